//! The parts of a request, with errors that say what to send.

mod accept;
mod form;
mod idempotency_key;
mod job_name;
mod meter;
mod query;
mod upload;
mod wait;
mod zone_name;

pub use self::accept::accepted_format;
pub use self::form::{Form, Purpose};
pub use self::idempotency_key::IdempotencyKey;
pub use self::job_name::JobName;
pub use self::query::QueryParameters;
pub use self::upload::{Admission, Content};
pub use self::wait::Wait;
pub use self::zone_name::ZoneName;
