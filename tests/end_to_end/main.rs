//! The real binary, on real files and a real socket.

mod commands;
#[cfg(target_os = "linux")]
mod faults;
mod refusals;
mod service;
mod stored;
mod support;
mod tables;
