//! Who may ask what: by keys, or with no keys, by the site that a request comes from.

mod access;
mod key_file;
mod keyring;
mod origin;

pub use self::access::{Authenticator, KeyName, LookupScope, ReadScope, WriteScope, require_zone};
pub use self::key_file::{ALL_ZONES, Access, KeyEntry};
pub use self::keyring::{Grant, Keyring};
pub use self::origin::{OwnSite, refuse_other_sites};
