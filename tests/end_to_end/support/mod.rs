//! What the tests share.

mod checks;
mod command;
mod problems;
mod reply;
mod server;

pub use checks::{assert_contains, assert_lacks, eventually, field, until_true};
pub use command::{Ran, allot, folder, new_key, read, run, signal, write};
pub use problems::{
    CENTERS, CHANGES, EMPTY, ENDLESS, ENDLESS_STUDENTS, EXAM, EXAMPLE, NAMED, SILENT, STUDENTS,
    example, generated_zone, gzipped,
};
pub use reply::Reply;
pub use server::Server;
