//! A shortcut past the students who can show nothing that earlier ones of their center did not.
//!
//! In a zone without shifts that is most of them, and it spares each a look into several large
//! tables.

use crate::zone::{CenterIx, ProfileIx, Student, Zone};

/// Students of one profile who have been counted in a center, and whom it suits.
#[derive(Clone, Copy)]
struct Counted {
    profile: ProfileIx,
    highest_class: u32,
    lowest_class: u32,
    /// The worst that one of the lowest class gave the city.
    rank: u32,
}

/// By center, for its latest profile. It holds only where a center's students all have one bay.
pub struct Repeats(Vec<Option<Counted>>);

impl Repeats {
    pub fn new(zone: &Zone) -> Self {
        Self(vec![None; zone.centers.len()])
    }

    /// Rules 4 and 6 ask only for the ends of the classes, and rule 5 for the weakest holders.
    #[inline]
    pub fn has(&self, student: &Student, center: CenterIx, rank: u32) -> bool {
        self.0[center.at()].is_some_and(|counted| {
            counted.profile == student.profile
                && (counted.highest_class..=counted.lowest_class).contains(&student.class)
                && rank <= counted.rank
        })
    }

    pub fn add(&mut self, student: &Student, center: CenterIx, rank: u32) {
        let entry = &mut self.0[center.at()];
        let known = entry.filter(|counted| counted.profile == student.profile);
        let mut counted = known.unwrap_or(Counted {
            profile: student.profile,
            highest_class: student.class,
            lowest_class: student.class,
            rank,
        });
        counted.highest_class = counted.highest_class.min(student.class);
        if (student.class, rank) > (counted.lowest_class, counted.rank) {
            counted.lowest_class = student.class;
            counted.rank = rank;
        }
        *entry = Some(counted);
    }
}
