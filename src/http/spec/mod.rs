//! The parts of the OpenAPI document that no handler's types give.

mod document;
mod parameters;
mod shapes;
#[cfg(test)]
mod tests;

pub use self::document::{BaseDocument, complete};
pub use self::parameters::{AllowMovesParameter, NotesParameters, OptionParameters, RetryHeader};
pub use self::shapes::{
    ChangesBody, ChangesForm, CheckBody, CheckForm, ProblemBody, ProblemForm, ResultBody, Upload,
};
