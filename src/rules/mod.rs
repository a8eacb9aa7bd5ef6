//! Checks, scores and explains an allotment.
//!
//! It shares no code with the solver, so that it can catch the solver out.

mod applicant;
mod batches;
mod certificate;
mod check;
mod city_reasons;
mod class_counts;
mod cutoffs;
mod even_shifts;
mod explain;
mod figure;
mod holders;
mod kinds;
mod lottery;
mod nearer;
mod openings;
mod proposal;
mod proposed_batches;
mod proposed_sittings;
mod reason;
mod region_tallies;
mod rivals;
mod score;
mod seated;
mod sentences;
mod shares;
mod shift_loads;
mod summary;
mod tallies;
#[cfg(test)]
mod tests;
mod transfers;
mod trips;
mod unproven;
mod verdict;
mod what_if;
mod wings;

pub use batches::{Batch, BatchRow, Batches};
pub use certificate::{Certified, Uncovered, Unsound, certify};
pub use check::check;
pub use city_reasons::why_unallotted;
pub use class_counts::ClassTally;
pub use even_shifts::{Departures, PaperSpread};
pub use explain::Explainer;
pub use figure::Figure;
pub use lottery::{LotteryVerdict, check_lottery};
pub use nearer::{CityMaps, NearerCenter, Surroundings};
pub use openings::Openings;
pub use proposal::{Carried, Proposal};
pub use proposed_batches::WrittenBatch;
pub use proposed_sittings::{MAX_SITTINGS, WrittenSitting};
pub use reason::{Reason, ReasonCode, UnallottedReason};
pub use region_tallies::RegionTally;
pub use score::Score;
pub use seated::Seated;
pub use summary::{Summary, UnallottedFor};
pub use tallies::{CenterTally, CityTally, Tallies, rooms_offered};
pub use transfers::{Transfer, transfers};
pub use trips::trips;
pub use unproven::Unproven;
pub use verdict::Verdict;
pub use what_if::WhatIf;
