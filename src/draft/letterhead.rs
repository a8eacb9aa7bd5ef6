//! The exam's title and the board's instructions, while they are being read.

use super::{FaultCode, Faults, Value, pointer_step};
use crate::zone::Letterhead;

/// The title stands at the head of every page.
const TITLE: TextLimits = TextLimits {
    name: "title",
    max_chars: 200,
    max_lines: 1,
};
/// About as much as fits on an admit card. Both texts must end within `packed::LETTERHEAD_BYTES`.
const INSTRUCTIONS: TextLimits = TextLimits {
    name: "instructions",
    max_chars: 3000,
    max_lines: 30,
};

#[derive(Clone, Copy)]
struct TextLimits {
    name: &'static str,
    max_chars: usize,
    max_lines: usize,
}

#[derive(Clone)]
pub(super) struct LetterheadDraft {
    pub title: TextDraft,
    pub instructions: TextDraft,
}

#[derive(Clone)]
pub(super) struct TextDraft {
    bounds: TextLimits,
    /// The parent's, until the problem gives another.
    stated: String,
    /// That of a query, a form or a flag, which wins though it is read first.
    pub overriding: Option<String>,
}

impl LetterheadDraft {
    pub fn new(inherited: &Letterhead) -> Self {
        let draft = |bounds, text: &str| TextDraft {
            bounds,
            stated: text.to_owned(),
            overriding: None,
        };
        Self {
            title: draft(TITLE, &inherited.title),
            instructions: draft(INSTRUCTIONS, &inherited.instructions),
        }
    }

    pub fn settle(&self, faults: &mut Faults) -> Letterhead {
        Letterhead {
            title: self.title.settle(faults),
            instructions: self.instructions.settle(faults),
        }
    }
}

impl TextDraft {
    pub fn read(&mut self, value: &Value, faults: &mut Faults) {
        match value.name() {
            Some(text) => text.clone_into(&mut self.stated),
            None => self.refuse(&format!("is {}. Give a string.", value.type_name()), faults),
        }
    }

    /// With no blank line and no stray space, so that it is the same from a cell, a form and JSON.
    fn settle(&self, faults: &mut Faults) -> String {
        let given = self.overriding.as_ref().unwrap_or(&self.stated);
        let TextLimits {
            name: _,
            max_chars,
            max_lines,
        } = self.bounds;
        let mut lines = Vec::new();
        for line in given.split(['\n', '\r']) {
            let words: Vec<&str> = line.split_whitespace().collect();
            if !words.is_empty() {
                lines.push(words.join(" "));
            }
        }
        let text = lines.join(if max_lines == 1 { " " } else { "\n" });
        if text.chars().count() > max_chars {
            let cure = format!("is too long. Shorten it to {max_chars} characters.");
            self.refuse(&cure, faults);
        } else if text.lines().count() > max_lines {
            let cure = format!("has {} lines. Give {max_lines} at most.", lines.len());
            self.refuse(&cure, faults);
        }
        text
    }

    fn refuse(&self, why: &str, faults: &mut Faults) {
        let name = self.bounds.name;
        let message = format!("{name} {why}");
        faults.add(FaultCode::InvalidOption, pointer_step(name), message);
    }
}
