//! Version 2 of a zone's packed notes: those of version 1, and the moves of earlier revisions.
//! **Its types are frozen.**

use serde::{Deserialize, Serialize};

use super::notes_v1;
use crate::support::wording::code;
use crate::zone::{self as live, CenterIx, StudentIx};

pub const VERSION: u8 = 2;

#[derive(Serialize, Deserialize)]
pub struct Notes<'z> {
    earlier_moves: Vec<EarlierMove>,
    rest: notes_v1::Notes<'z>,
}

#[derive(Serialize, Deserialize)]
struct EarlierMove {
    student: u32,
    from: u32,
    /// Its code, so that a later release can add some.
    reason: String,
}

pub fn store_notes(notes: &live::Notes) -> Notes<'_> {
    let store = |one: &live::EarlierMove| EarlierMove {
        student: one.student.0,
        from: one.from.0,
        reason: code(&one.reason),
    };
    Notes {
        earlier_moves: notes.earlier_moves.iter().map(store).collect(),
        rest: notes_v1::store_notes(notes),
    }
}

pub fn load_notes(notes: Notes) -> live::Notes {
    let load = |one: EarlierMove| live::EarlierMove {
        student: StudentIx(one.student),
        from: CenterIx(one.from),
        reason: serde_json::from_value(one.reason.into()).unwrap_or(live::MoveReason::SolvedAgain),
    };
    live::Notes {
        earlier_moves: notes.earlier_moves.into_iter().map(load).collect(),
        ..notes_v1::load_notes(notes.rest)
    }
}
