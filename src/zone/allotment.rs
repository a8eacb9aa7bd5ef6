//! Who sits where, and what is proven about it.

use serde::{Deserialize, Serialize};

use super::{CenterIx, PaperIx, RoomIx, StudentIx};

/// Half the size of an `Option`, which counts with millions of students.
const NO_CENTER: CenterIx = CenterIx(u32::MAX);

/// Each student's center and sittings, in the problem's order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Allotment {
    centers: Vec<CenterIx>,
    pub sittings: Sittings,
    /// In rising order: those whom the solver freed from their announced city and shifts.
    pub released: Vec<StudentIx>,
}

/// When and where in their center a student writes one paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sitting {
    pub paper: PaperIx,
    /// A place in the exam's shifts.
    pub shift: u32,
    /// From 1 in each center and shift. It is 0 in someone's allotment that gives no numbers.
    pub seat: u32,
    /// `None` in a center that has no rooms.
    pub room: Option<RoomIx>,
}

/// The sittings of one student after another. It is empty in a zone with neither shifts nor rooms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sittings {
    pub all: Vec<Sitting>,
    /// Where each student's sittings end.
    pub ends: Vec<usize>,
}

impl Sittings {
    /// Adds those of the next student.
    pub fn push(&mut self, sittings: &[Sitting]) {
        self.all.extend_from_slice(sittings);
        self.ends.push(self.all.len());
    }

    /// The solver gives them in the order of their shifts.
    #[inline]
    pub fn of(&self, student: StudentIx) -> &[Sitting] {
        let at = student.at();
        let Some(&end) = self.ends.get(at) else {
            return &[];
        };
        let start = if at == 0 { 0 } else { self.ends[at - 1] };
        &self.all[start..end]
    }

    /// The student must have an entry.
    pub fn of_mut(&mut self, student: StudentIx) -> &mut [Sitting] {
        let at = student.at();
        let start = if at == 0 { 0 } else { self.ends[at - 1] };
        &mut self.all[start..self.ends[at]]
    }

    /// Roughly the memory that they take.
    pub fn bytes(&self) -> usize {
        size_of_val(self.all.as_slice()) + size_of_val(self.ends.as_slice())
    }
}

impl Allotment {
    pub fn nobody(students: usize) -> Self {
        Self {
            centers: vec![NO_CENTER; students],
            sittings: Sittings::default(),
            released: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.centers.len()
    }

    /// `None` for an unallotted student.
    pub fn center_of(&self, student: StudentIx) -> Option<CenterIx> {
        if_any(self.centers[student.at()])
    }

    pub fn assign(&mut self, student: StudentIx, center: CenterIx) {
        self.centers[student.at()] = center;
    }

    pub fn centers(&self) -> impl ExactSizeIterator<Item = Option<CenterIx>> + Clone + '_ {
        self.centers.iter().copied().map(if_any)
    }
}

fn if_any(center: CenterIx) -> Option<CenterIx> {
    if center == NO_CENTER {
        None
    } else {
        Some(center)
    }
}

impl FromIterator<Option<CenterIx>> for Allotment {
    fn from_iter<I: IntoIterator<Item = Option<CenterIx>>>(centers: I) -> Self {
        let centers = centers.into_iter();
        Self {
            centers: centers.map(|center| center.unwrap_or(NO_CENTER)).collect(),
            sittings: Sittings::default(),
            released: Vec::new(),
        }
    }
}

/// What the solver has proven about its latest allotment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    pub optimal: bool,
    /// The optimum's objective is at least this.
    pub objective_bound: f64,
    /// Every allotment leaves at least this much weight without a seat.
    pub unallotted_weight_bound: u64,
    /// `None` until the solver has counted them.
    pub want_of_seats: Option<WantOfSeats>,
    /// Where seats go by distance: with these cities, the optimum has at least these weighted
    /// meters.
    pub meters_bound: u64,
}

/// The fewest students who must go without a seat, even if rule 5 were dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WantOfSeats {
    pub students: u64,
    /// If not, the fewest may be more.
    pub is_exact: bool,
}

/// An unallotted weight that is not proven the least, and the least that it could be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WeightGap {
    pub weight: u64,
    pub bound: u64,
}

impl WeightGap {
    /// `None` where the bound has met the weight.
    pub fn between(weight: u64, bound: u64) -> Option<Self> {
        (bound < weight).then_some(Self { weight, bound })
    }

    /// The part of the weight that might still be seated, from 0 to 1.
    pub fn share(self) -> f64 {
        (self.weight - self.bound) as f64 / self.weight as f64
    }
}
