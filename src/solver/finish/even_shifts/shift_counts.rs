//! How many write each paper in each shift, and how uneven that is.

use crate::solver::finish::movable::MovableStudents;
use crate::solver::layout::Layout;
use crate::zone::PaperIx;

/// The weight of a class of one student. It keeps the weights of all classes whole.
const FULL_WEIGHT: i128 = 1 << 48;

/// A paper's students: those of one class, or all of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RowKey {
    paper: PaperIx,
    class: Option<u32>,
}

struct CountRow {
    counts: Vec<i64>,
    weight: i128,
}

/// A value for the papers' totals, and one for their classes. The first outweighs the second.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct TotalAndClass<T> {
    pub totals: T,
    pub classes: T,
}

/// What `n` students who change shifts take off half the unevenness: `n × lead - n² × weight`.
#[derive(Clone, Copy, Default)]
pub struct Parabola {
    pub lead: i128,
    pub weight: i128,
}

pub struct ShiftCounts {
    shift_count: usize,
    rows: foldhash::HashMap<RowKey, CountRow>,
    /// How the weighted sums of the squared counts have changed. They are least where counts are
    /// equal.
    pub unevenness: TotalAndClass<i128>,
}

impl ShiftCounts {
    pub fn new(shift_count: usize) -> Self {
        Self {
            shift_count,
            rows: foldhash::HashMap::default(),
            unevenness: TotalAndClass::default(),
        }
    }

    /// To be called once everyone is counted. A class weighs one over its size, as in a chi-square,
    /// so that where the totals must differ, each class differs in the same proportion.
    pub fn weigh_classes(&mut self) {
        for (key, row) in &mut self.rows {
            if key.class.is_some() {
                let students: i64 = row.counts.iter().sum();
                row.weight = FULL_WEIGHT / i128::from(students.max(1));
            }
        }
        self.unevenness = TotalAndClass::default();
    }

    /// `students` may be negative.
    pub fn add(&mut self, paper: PaperIx, class: u32, shift: usize, students: i64) {
        self.unevenness.totals += self.add_to(RowKey { paper, class: None }, shift, students);
        let class = Some(class);
        self.unevenness.classes += self.add_to(RowKey { paper, class }, shift, students);
    }

    /// Returns the change in the count's weighted square.
    fn add_to(&mut self, key: RowKey, shift: usize, students: i64) -> i128 {
        let row = self.rows.entry(key).or_insert_with(|| CountRow {
            counts: vec![0; self.shift_count],
            weight: 1,
        });
        let before = row.counts[shift];
        row.counts[shift] += students;
        row.weight * i128::from(row.counts[shift].pow(2) - before.pow(2))
    }

    pub fn add_layout(&mut self, movable: &MovableStudents, layout: &Layout) {
        self.add_times(1, movable, layout);
    }

    pub fn remove_layout(&mut self, movable: &MovableStudents, layout: &Layout) {
        self.add_times(-1, movable, layout);
    }

    fn add_times(&mut self, times: i64, movable: &MovableStudents, layout: &Layout) {
        for hall in &layout.halls {
            for bench in &hall.benches {
                let students = times * i64::from(bench.students);
                for (&paper, &bay) in movable.papers(bench.cell).iter().zip(&bench.papers) {
                    self.add(
                        paper,
                        bench.applicant.class,
                        hall.free.shift_of(bay),
                        students,
                    );
                }
            }
        }
    }

    /// What students gain who take a paper from one shift to another.
    pub fn gains(
        &self,
        paper: PaperIx,
        class: u32,
        from: usize,
        to: usize,
    ) -> TotalAndClass<Parabola> {
        let gains = |class| match self.rows.get(&RowKey { paper, class }) {
            Some(CountRow { counts, weight }) => Parabola {
                lead: weight * i128::from(counts[from] - counts[to]),
                weight: *weight,
            },
            None => Parabola::default(),
        };
        TotalAndClass {
            totals: gains(None),
            classes: gains(Some(class)),
        }
    }
}

impl Parabola {
    pub fn plus(self, other: Self) -> Self {
        Self {
            lead: self.lead + other.lead,
            weight: self.weight + other.weight,
        }
    }

    /// The best `n`, rounded to the nearest.
    pub fn peak(self) -> i128 {
        let doubled = self.lead + self.weight;
        doubled.checked_div(2 * self.weight).unwrap_or(0)
    }

    pub fn at(self, students: i128) -> i128 {
        students * self.lead - students.pow(2) * self.weight
    }
}
