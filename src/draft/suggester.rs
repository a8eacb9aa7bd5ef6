//! "Did you mean …?", for as long as it is affordable.

use std::cell::Cell;

use crate::support::wording::suggestion;

/// Each compares a name with all that are known, and an input can hold a million wrong names.
const MAX_SUGGESTIONS: u32 = 300;

#[derive(Clone, Default)]
pub struct Suggester {
    made: Cell<u32>,
}

impl Suggester {
    pub fn suggest<'a>(&self, name: &str, known: impl Iterator<Item = &'a str>) -> String {
        if self.made.get() >= MAX_SUGGESTIONS {
            return String::new();
        }
        self.made.set(self.made.get() + 1);
        suggestion(name, known)
    }
}
