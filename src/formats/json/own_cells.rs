//! The keys of a row that `keep` names.

use std::borrow::Cow;

use super::scan::Member;
use crate::draft::{Draft, FaultCode, Listing, MAX_OWN_CELL_BYTES, RowPointer, Value};
use crate::zone::Owner;

/// They may also stand together under this key, as results have them.
pub const COLUMNS_KEY: &str = "columns";

/// Those of one row.
pub struct RowCells<'b> {
    owner: Option<Owner>,
    at: RowPointer,
    cells: Vec<(usize, Cow<'b, str>)>,
}

impl<'b> RowCells<'b> {
    /// `owner` is `None` in a list that can have no such columns.
    #[inline]
    pub fn new(owner: Option<Owner>, at: RowPointer, draft: &Draft) -> Self {
        Self {
            owner: owner.filter(|_| draft.keeps_columns()),
            at,
            cells: Vec::new(),
        }
    }

    /// Takes the key's value, if it is to be kept.
    #[inline]
    pub fn take(&mut self, draft: &mut Draft, key: &str, member: Member<'b>) -> bool {
        if self.owner.is_none() {
            return false;
        }
        match member.listing() {
            Listing::Map(entries) if key == COLUMNS_KEY => {
                for (header, value) in entries {
                    let header = header.name().unwrap_or_default();
                    if !self.take_value(draft, header, value) {
                        draft.ignore(header, &[]);
                    }
                }
                true
            }
            listing => self.take_value(draft, key, listing.value()),
        }
    }

    fn take_value(&mut self, draft: &mut Draft, header: &str, value: Value<'b>) -> bool {
        let Some(column) = self.owner.and_then(|owner| draft.own_column(owner, header)) else {
            return false;
        };
        let text = match value {
            Value::Absent => Some("".into()),
            Value::Text(text) => Some(text),
            Value::Number(word) | Value::Other(word @ ("true" | "false")) => Some(word.into()),
            Value::Count(_) | Value::Other(_) => None,
        };
        match text {
            Some(text) if text.len() <= MAX_OWN_CELL_BYTES => self.cells.push((column, text)),
            Some(_) | None => {
                let message = format!(
                    "This cannot be kept. Give a number, or text of at most {MAX_OWN_CELL_BYTES} \
                     bytes."
                );
                let pointer = self.at.field(header);
                draft.faults().add(FaultCode::WrongType, pointer, message);
            }
        }
        true
    }

    #[inline]
    pub fn submit(self, id: impl FnOnce() -> Value<'b>, draft: &mut Draft) {
        if let Some(owner) = self.owner {
            draft.own_cells(owner, id().name().unwrap_or_default(), &self.cells);
        }
    }
}
