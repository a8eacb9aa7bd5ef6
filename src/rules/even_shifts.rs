//! How evenly each paper's students are spread over the shifts that it is held in.

use serde::Serialize;
use utoipa::ToSchema;

use super::figure::Figure;
use crate::zone::{Allotment, PaperIx, SmallSet, Zone};

/// With more classes than this, neighboring ones are counted together.
const MAX_BANDS: u32 = 20;

/// A paper that is held in several shifts. A shift's share is an equal part of its students.
#[derive(Debug, Serialize, ToSchema)]
pub struct PaperSpread {
    /// Absent where no papers are declared.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paper: Option<String>,
    /// Those who have a seat.
    pub students: u64,
    /// In students: the farthest that a shift's count lies from its share.
    pub largest_departure: Figure,
    /// The same for a shift's count of one class.
    pub largest_class_departure: Figure,
    pub shifts: Vec<ShiftSpread>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct ShiftSpread {
    pub shift: String,
    pub students: u64,
    pub share: Figure,
    /// Those of which someone writes the paper.
    pub classes: Vec<ClassSpread>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct ClassSpread {
    pub class: u32,
    /// In a zone of more than 20 classes: the row counts the classes from `class` up to this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub last_class: Option<u32>,
    pub students: u64,
    pub share: Figure,
}

/// The largest of any paper.
pub struct Departures {
    pub of_a_shift: Figure,
    pub of_a_class: Figure,
}

impl Departures {
    /// `None` if there are no papers.
    pub fn new(papers: &[PaperSpread]) -> Option<Self> {
        let of_shifts = papers.iter().map(|paper| paper.largest_departure.0);
        let of_classes = papers.iter().map(|paper| paper.largest_class_departure.0);
        Some(Self {
            of_a_shift: Figure(of_shifts.reduce(f64::max)?),
            of_a_class: Figure(of_classes.reduce(f64::max)?),
        })
    }
}

/// A shift's students in each band of classes.
type Bands = [u64; MAX_BANDS as usize];

pub fn even_shifts(zone: &Zone, allotment: &Allotment) -> Vec<PaperSpread> {
    let exam = &zone.exam;
    if exam.shift_count() == 1 {
        return Vec::new();
    }
    let band_width = zone.classes.div_ceil(MAX_BANDS);
    let mut counts = vec![vec![Bands::default(); exam.shift_count()]; exam.all_papers().count()];
    for student in zone.students.iter() {
        let band = (student.class - 1) / band_width;
        for sitting in allotment.sittings.of(student.index) {
            let of_paper = counts.get_mut(sitting.paper.at());
            if let Some(bands) = of_paper.and_then(|it| it.get_mut(sitting.shift as usize)) {
                bands[band as usize] += 1;
            }
        }
    }
    let mut spreads = Vec::new();
    for (paper, by_shift) in exam.all_papers().zip(&counts) {
        let counted = CountedPaper {
            zone,
            paper,
            held_in: exam.shifts_of(paper),
            by_shift,
            band_width,
        };
        if counted.held_in.len() > 1 && counted.students() > 0 {
            spreads.push(counted.spread());
        }
    }
    spreads
}

struct CountedPaper<'z> {
    zone: &'z Zone,
    paper: PaperIx,
    held_in: SmallSet,
    by_shift: &'z [Bands],
    band_width: u32,
}

impl CountedPaper<'_> {
    fn students(&self) -> u64 {
        self.by_shift.iter().flatten().sum()
    }

    fn share(&self, students: u64) -> Figure {
        in_hundredths(students as f64 / self.held_in.len() as f64)
    }

    fn spread(&self) -> PaperSpread {
        let mut totals = Bands::default();
        for (band, total) in totals.iter_mut().enumerate() {
            *total = self.by_shift.iter().map(|bands| bands[band]).sum();
        }
        let shifts: Vec<ShiftSpread> = self
            .held_in
            .iter()
            .map(|shift| self.in_shift(shift, &totals))
            .collect();
        let classes = shifts.iter().flat_map(|shift| &shift.classes);
        PaperSpread {
            paper: self.zone.exam.paper_id(self.paper).map(str::to_owned),
            students: self.students(),
            largest_departure: largest_departure(shifts.iter().map(|it| (it.students, it.share))),
            largest_class_departure: largest_departure(classes.map(|it| (it.students, it.share))),
            shifts,
        }
    }

    fn in_shift(&self, shift: usize, totals: &Bands) -> ShiftSpread {
        let bands = &self.by_shift[shift];
        let mut classes = Vec::new();
        for band in (0..totals.len()).filter(|&band| totals[band] > 0) {
            let class = band as u32 * self.band_width + 1;
            let last_class = self.zone.classes.min(class + self.band_width - 1);
            classes.push(ClassSpread {
                class,
                last_class: (last_class > class).then_some(last_class),
                students: bands[band],
                share: self.share(totals[band]),
            });
        }
        ShiftSpread {
            shift: self.zone.exam.shifts[shift].id.clone(),
            students: bands.iter().sum(),
            share: self.share(totals.iter().sum()),
            classes,
        }
    }
}

fn largest_departure(counts_and_shares: impl Iterator<Item = (u64, Figure)>) -> Figure {
    let departures = counts_and_shares.map(|(count, share)| (count as f64 - share.0).abs());
    in_hundredths(departures.fold(0.0, f64::max))
}

fn in_hundredths(number: f64) -> Figure {
    Figure((100.0 * number).round() / 100.0)
}
