//! How evenly each paper's students are spread over the shifts that it is held in.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::Serialize;
use utoipa::ToSchema;

use super::figure::Figure;
use super::shares::{ShiftGroup, shares};
use crate::zone::{Allotment, PaperIx, SmallSet, Zone};

/// With more classes than this, neighboring ones are counted together.
const MAX_BANDS: u32 = 20;

/// A paper that is held in several shifts. A shift's share is an equal part of its students, or as
/// near to that as their barred shifts allow.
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
    let mut restricted = vec![BTreeMap::new(); counts.len()];
    for student in zone.students.iter() {
        let band = (student.class - 1) / band_width;
        let barred = zone.profile(&student).barred_shifts;
        for sitting in allotment.sittings.of(student.index) {
            let of_paper = counts.get_mut(sitting.paper.at());
            if let Some(bands) = of_paper.and_then(|it| it.get_mut(sitting.shift as usize)) {
                bands[band as usize] += 1;
                let held_in = exam.shifts_of(sitting.paper);
                if held_in.meets(barred) {
                    let of_paper = &mut restricted[sitting.paper.at()];
                    let bands: &mut Bands = of_paper.entry(held_in.minus(barred)).or_default();
                    bands[band as usize] += 1;
                }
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
            restricted: &restricted[paper.at()],
            band_width,
        };
        if counted.held_in.len() > 1 && counted.students() > 0 {
            spreads.push(counted.spread());
        }
    }
    spreads
}

struct Shares {
    students: u64,
    by_shift: Vec<f64>,
}

struct CountedPaper<'z> {
    zone: &'z Zone,
    paper: PaperIx,
    held_in: SmallSet,
    by_shift: &'z [Bands],
    /// Those who have some of the paper's shifts barred, by the shifts that they have left.
    restricted: &'z BTreeMap<SmallSet, Bands>,
    band_width: u32,
}

impl CountedPaper<'_> {
    fn students(&self) -> u64 {
        self.by_shift.iter().flatten().sum()
    }

    /// Each shift's share of the students in these bands.
    fn shares(&self, bands: Range<usize>) -> Shares {
        let count = |all: &Bands| all[bands.clone()].iter().sum::<u64>();
        let students = self.by_shift.iter().map(count).sum();
        let mut unrestricted = students;
        let mut groups = Vec::new();
        for (&shifts, all) in self.restricted {
            let students = count(all);
            unrestricted -= students;
            groups.push(ShiftGroup { shifts, students });
        }
        groups.push(ShiftGroup {
            shifts: self.held_in,
            students: unrestricted,
        });
        groups.retain(|group| group.students > 0);
        Shares {
            students,
            by_shift: shares(&groups, self.by_shift.len()),
        }
    }

    fn spread(&self) -> PaperSpread {
        let bands = 0..MAX_BANDS as usize;
        let of_all = self.shares(bands.clone());
        let of_bands: Vec<Shares> = bands.map(|band| self.shares(band..band + 1)).collect();
        let shifts: Vec<ShiftSpread> = self
            .held_in
            .iter()
            .map(|shift| self.in_shift(shift, &of_all, &of_bands))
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

    fn in_shift(&self, shift: usize, of_all: &Shares, of_bands: &[Shares]) -> ShiftSpread {
        let bands = &self.by_shift[shift];
        let mut classes = Vec::new();
        for band in (0..of_bands.len()).filter(|&band| of_bands[band].students > 0) {
            let class = band as u32 * self.band_width + 1;
            let last_class = self.zone.classes.min(class + self.band_width - 1);
            classes.push(ClassSpread {
                class,
                last_class: (last_class > class).then_some(last_class),
                students: bands[band],
                share: in_hundredths(of_bands[band].by_shift[shift]),
            });
        }
        ShiftSpread {
            shift: self.zone.exam.shifts[shift].id.clone(),
            students: bands.iter().sum(),
            share: in_hundredths(of_all.by_shift[shift]),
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
