//! Version 3 of a zone's packed notes: the letterhead, and then those of version 2.
//! **Its types are frozen.**

use serde::{Deserialize, Serialize};

use super::notes_v2;
use crate::zone as live;

pub const VERSION: u8 = 3;

#[derive(Serialize, Deserialize)]
pub struct Notes<'z> {
    title: String,
    instructions: String,
    rest: notes_v2::Notes<'z>,
}

/// The fields that [`Notes`] start with.
pub fn load_letterhead((title, instructions): (String, String)) -> live::Letterhead {
    live::Letterhead {
        title,
        instructions,
    }
}

pub fn store_notes(notes: &live::Notes) -> Notes<'_> {
    let live::Letterhead {
        title,
        instructions,
    } = notes.letterhead.clone();
    Notes {
        title,
        instructions,
        rest: notes_v2::store_notes(notes),
    }
}

pub fn load_notes(notes: Notes) -> live::Notes {
    live::Notes {
        letterhead: load_letterhead((notes.title, notes.instructions)),
        ..notes_v2::load_notes(notes.rest)
    }
}
