//! The real binary, on real files and a real socket.

mod access;
mod audit;
mod bodies;
mod cards;
mod commands;
mod copying;
mod draining;
mod exam_refusals;
mod exams;
#[cfg(target_os = "linux")]
mod faults;
mod growth;
mod kept_columns;
mod limits;
mod lookups;
mod postgres;
mod preview;
mod printing;
mod publishing;
mod refusals;
#[cfg(target_os = "linux")]
mod region_keys;
mod regions;
mod replicas;
mod reports;
mod rooms;
mod schools;
mod seat_plan;
mod service;
mod spec;
mod stages;
mod stored;
mod support;
mod tables;
mod webhooks;
mod what_if;
