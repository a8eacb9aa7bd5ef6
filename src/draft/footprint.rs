//! The memory that an input takes as it is read, which its size does not tell: one cell can count
//! a million students. A server must have reserved it before it is taken.
//!
//! Each figure is for the peak of reading, checking and packing, with the allocator's overhead.

use std::sync::Arc;

use super::fault::Refusal;
use super::value::{Items, Listing};

pub const STUDENT_BYTES: usize = 96;
pub const CHOICE_BYTES: usize = 12;
/// A set of papers, needs, tags and bars that no earlier student had.
pub const PROFILE_BYTES: usize = 600;
/// A center, a room or a school.
pub const PLACE_BYTES: usize = 800;
/// A bar, a closure, a removal or a batch.
pub const SMALL_ROW_BYTES: usize = 200;
/// A name in a list, beside its text.
pub const NAME_BYTES: usize = 72;
/// The seats and the load of a center or a room in one shift.
pub const SHIFT_BYTES: usize = 32;
/// A student's cell in a kept column, even an empty one.
pub const CELL_BYTES: usize = 16;
/// A school's bar, in one profile of its students.
pub const LENT_BAR_BYTES: usize = 32;
/// A text is held in a row, in the zone, and in the packed form.
const TEXT_COPIES: usize = 3;

/// Reserves memory for one request. Each call may block, and returns all that is then reserved.
pub trait MemoryGrant: Send + Sync {
    /// For work that holds `bytes`, and does not know how much more it will need.
    fn grow_to(&self, bytes: usize) -> Result<usize, Refusal>;

    /// For work that holds `bytes`, and may need `more` for a while. It gets all there is at most.
    fn make_room(&self, bytes: usize, more: usize) -> Result<usize, Refusal>;
}

/// By default nobody is asked, as in a command.
#[derive(Clone, Default)]
pub struct Footprint {
    grant: Option<Arc<dyn MemoryGrant>>,
    bytes: usize,
    granted: usize,
}

impl Footprint {
    /// For an input of which `held_bytes` lie in memory.
    pub fn new(grant: Arc<dyn MemoryGrant>, held_bytes: usize) -> Self {
        Self {
            grant: Some(grant),
            bytes: held_bytes,
            granted: 0,
        }
    }

    pub fn is_bounded(&self) -> bool {
        self.grant.is_some()
    }

    #[inline]
    pub fn add(&mut self, bytes: usize) -> Result<(), Refusal> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > self.granted {
            self.granted = match &self.grant {
                Some(grant) => grant.grow_to(self.bytes)?,
                None => usize::MAX,
            };
        }
        Ok(())
    }

    /// For work that follows the reading, which a copy of this footprint has counted.
    pub fn add_to_all_granted(&mut self, bytes: usize) -> Result<(), Refusal> {
        if let Some(grant) = self.grant.as_ref().filter(|_| bytes > 0) {
            self.bytes = grant.grow_to(self.bytes)?;
        }
        self.add(bytes)
    }

    /// For memory that is free again before anything is added.
    pub fn make_room(&mut self, bytes: usize) -> Result<(), Refusal> {
        if let Some(grant) = &self.grant {
            self.granted = grant.make_room(self.bytes, bytes)?;
        }
        Ok(())
    }
}

#[inline]
pub fn of_text(text: &str) -> usize {
    TEXT_COPIES * text.len()
}

pub fn of_names(names: &Items) -> usize {
    let (Listing::List(entries) | Listing::Map(entries)) = names else {
        return 0;
    };
    let texts = entries.iter().filter_map(|(name, _)| name.name());
    NAME_BYTES * entries.len() + texts.map(str::len).sum::<usize>()
}
