//! A zone with its allotment, and the rows that are read off the two.

use std::cell::LazyCell;
use std::sync::OnceLock;

use super::move_rows::{MoveKind, Moved};
use super::moves::{Fate, Moves, Side};
use super::rows::{AllotmentRow, Desk, StudentAnswer, Terms, UnallottedRow};
use super::sitting_rows::{SittingRow, SittingRows};
use crate::rules::{
    BatchRow, Batches, CityMaps, CityTally, ClassTally, Explainer, Figure, NearerCenter, Openings,
    Seated, Surroundings, Tallies, Transfer, UnallottedReason, transfers, why_unallotted,
};
use crate::support::parallel;
use crate::zone::{
    Allotment, Center, EarlierMove, LooseIndex, NameIndex, OwnCells, SmallSet, Student, StudentIx,
    Zone,
};

/// A student's seat, and their place in the index of ids.
const BYTES_PER_STUDENT: usize = 32;
/// Its standing and its counts. There may be one for each student.
const BYTES_PER_CLASS: usize = 32;
/// The center or city itself, with its names and its tally.
const BYTES_PER_CENTER_OR_CITY: usize = 400;
/// With its names and a few batches.
const BYTES_PER_SCHOOL: usize = 600;
/// Its tally, and who holds its seats.
const BYTES_PER_SHIFT_OF_ONE: usize = 160;
/// With its name and its tally.
const BYTES_PER_ROOM: usize = 200;
/// Its tally.
const BYTES_PER_SHIFT_OF_A_ROOM: usize = 60;
/// With its lists of papers and barred centers. There may be one for each student.
const BYTES_PER_PROFILE: usize = 130;

/// A zone with its allotment. What is derived from the two is computed when it is first asked for.
pub struct Outcome {
    pub zone: Zone,
    pub allotment: Allotment,
    tallies: OnceLock<Tallies>,
    transfers: OnceLock<Vec<Transfer>>,
    batches: OnceLock<Batches>,
    openings: OnceLock<Openings>,
    city_maps: OnceLock<CityMaps>,
    fates: OnceLock<Vec<Fate>>,
    answerer: OnceLock<Answerer>,
    /// Whether it is only some regions of a zone.
    is_excerpt: bool,
}

/// What it takes to answer for one student at once.
struct Answerer {
    ids: LooseIndex,
    explainer: Explainer,
}

impl Outcome {
    pub fn new(mut zone: Zone, allotment: Allotment) -> Self {
        zone.release(&allotment.released);
        Self {
            zone,
            allotment,
            tallies: OnceLock::new(),
            transfers: OnceLock::new(),
            batches: OnceLock::new(),
            openings: OnceLock::new(),
            city_maps: OnceLock::new(),
            fates: OnceLock::new(),
            answerer: OnceLock::new(),
            is_excerpt: false,
        }
    }

    /// Only the centers and students of these regions, for figures and charts. Its cities and
    /// regions have the figures that they have in the whole.
    pub fn excerpt(&self, regions: SmallSet) -> Self {
        let (zone, allotment) = self.zone.excerpt(&self.allotment, regions);
        let mut tallies = Tallies::new(&zone, &allotment);
        let whole = self.tallies();
        tallies.regions = regions.iter().map(|it| whole.regions[it].clone()).collect();
        for (tally, whole) in tallies.cities.iter_mut().zip(&whole.cities) {
            if tally.region.is_some() {
                tally.clone_from(whole);
            }
        }
        Self {
            tallies: tallies.into(),
            is_excerpt: true,
            ..Self::new(zone, allotment)
        }
    }

    pub fn tallies(&self) -> &Tallies {
        let count = || Tallies::new(&self.zone, &self.allotment);
        self.tallies.get_or_init(count)
    }

    /// In the order of their first centers and then by name, so that it does not matter which of
    /// the problem's keys came first.
    pub fn city_tallies(&self) -> impl Iterator<Item = &CityTally> {
        let tallies = &self.tallies().cities;
        let mut first_centers = vec![usize::MAX; tallies.len()];
        for (at, center) in self.zone.centers.iter().enumerate() {
            let first = &mut first_centers[center.city.at()];
            *first = at.min(*first);
        }
        let mut order: Vec<usize> = (0..tallies.len()).collect();
        order.retain(|&city| !self.is_excerpt || tallies[city].region.is_some());
        order.sort_by_key(|&city| (first_centers[city], &tallies[city].city));
        order.into_iter().map(|city| &tallies[city])
    }

    /// Beyond `max_rows`, neighboring classes are counted together.
    pub fn class_tallies(&self, max_rows: usize) -> impl Iterator<Item = ClassTally> {
        self.tallies().classes.rows(&self.zone, max_rows)
    }

    /// By first choices for each seat, the most first.
    pub fn tightest_cities(&self) -> Vec<&CityTally> {
        let mut cities: Vec<&CityTally> = self.city_tallies().collect();
        cities.sort_by(|a, b| {
            let by_demand = b.demand().total_cmp(&a.demand());
            by_demand.then(b.first_choice.cmp(&a.first_choice))
        });
        cities
    }

    /// The largest first.
    pub fn transfers(&self) -> &[Transfer] {
        let count = || transfers(&self.zone, &self.allotment);
        self.transfers.get_or_init(count)
    }

    pub fn batches(&self) -> &Batches {
        let count = || Batches::new(&self.zone, &self.allotment);
        self.batches.get_or_init(count)
    }

    /// Those that go against a school's limits, or against `mutual_hosting`.
    pub fn batches_amiss(&self) -> impl Iterator<Item = BatchRow<'_>> {
        let amiss = self.batches().all.iter().filter(|batch| batch.is_amiss());
        amiss.map(|batch| BatchRow::new(&self.zone, batch))
    }

    /// Whether any city has a position, so that there is a map.
    pub fn has_positions(&self) -> bool {
        self.zone.cities.iter().any(|city| city.position.is_some())
    }

    /// Roughly the memory that it takes, once a student has been looked up.
    pub fn bytes(&self) -> usize {
        let zone = &self.zone;
        let per_place = BYTES_PER_CENTER_OR_CITY + BYTES_PER_SHIFT_OF_ONE * zone.exam.shifts.len();
        let per_room = BYTES_PER_ROOM + BYTES_PER_SHIFT_OF_A_ROOM * zone.exam.shifts.len();
        let previous = zone.previous.as_ref();
        let announcement = zone.announcement.as_ref();
        zone.students.bytes()
            + BYTES_PER_STUDENT * zone.students.len()
            + BYTES_PER_CLASS * zone.students.len().min(zone.classes as usize)
            + per_place * (zone.centers.len() + zone.cities.len())
            + per_room * Center::rooms_in_all(&zone.centers)
            + BYTES_PER_SCHOOL * zone.schools.len()
            + BYTES_PER_PROFILE * zone.exam.profiles.len()
            + self.allotment.sittings.bytes()
            + zone.kept_sittings.bytes()
            + announcement.map_or(0, |announcement| announcement.sittings.bytes())
            + zone.notes.student_columns.bytes()
            + zone.notes.center_columns.bytes()
            + size_of_val(zone.notes.earlier_moves.as_slice())
            + previous.map_or(0, |previous| previous.sittings.bytes())
    }

    /// The centers that have a seat.
    pub fn centers_offered(&self) -> u64 {
        let centers = self.zone.centers.iter();
        centers.filter(|center| center.capacity > 0).count() as u64
    }

    pub fn has_seat(&self, student: &Student) -> bool {
        self.allotment.center_of(student.index).is_some()
    }

    /// `None` for an unallotted student.
    pub fn row(&self, student: Student) -> Option<AllotmentRow<'_>> {
        let mut row = self.row_with_sittings(student)?;
        if !self.zone.exam.has_shifts()
            && let Some(SittingRow { room, seat, .. }) = row.sittings.iter().next()
        {
            row.desk = Desk { room, seat };
            row.sittings.sittings = &[];
        }
        Some(row)
    }

    /// The same with an empty desk, and with the student's sitting even in a zone without shifts.
    #[inline]
    pub fn row_with_sittings(&self, student: Student) -> Option<AllotmentRow<'_>> {
        let zone = &self.zone;
        let seated = Seated::new(zone, &self.allotment, student);
        let center = zone.center(seated.center?);
        let sittings = SittingRows {
            exam: &zone.exam,
            rooms: &center.rooms,
            sittings: self.allotment.sittings.of(student.index),
        };

        Some(AllotmentRow {
            student: zone.students.id(student.index),
            center: &center.id,
            city: &zone.city(center.city).id,
            region: zone.region_id(zone.city(center.city).region),
            school: zone.school_id(student.school),
            terms: self.terms(&seated),
            desk: Desk::default(),
            sittings,
            columns: self.columns(student.index),
        })
    }

    /// The student's cells in the board's own columns.
    pub fn columns(&self, student: StudentIx) -> OwnCells<'_> {
        self.zone.notes.student_columns.of(student.at())
    }

    fn terms(&self, seated: &Seated) -> Terms {
        let outside_list = seated.choice.is_none() && !seated.is_pinned();
        Terms {
            preference: seated.choice.map(|choice| choice.rank),
            outside_list,
            distance_km: seated.trip_meters(&self.zone).map(Figure::kilometers),
            beyond_max_trip: seated.is_beyond_max_trip(&self.zone),
            pinned: seated.is_pinned(),
            kept: seated.is_kept(),
            announced: seated.student.is_announced(),
        }
    }

    /// In the problem's order.
    pub fn unallotted(&self) -> impl Iterator<Item = UnallottedRow<'_>> {
        let students = &self.zone.students;
        let indices = (0..students.len() as u32).map(StudentIx);
        let left_out = indices.filter(|&index| self.allotment.center_of(index).is_none());
        left_out.map(|index| self.unallotted_row(students.get(index)))
    }

    /// For a student who has no seat.
    pub fn unallotted_row(&self, student: Student) -> UnallottedRow<'_> {
        let zone = &self.zone;
        UnallottedRow {
            student: zone.students.id(student.index),
            reason: self.why_unallotted(&student),
            region: zone.region_id(zone.region_of(&student, None)),
            columns: self.columns(student.index),
        }
    }

    /// For a student who has no seat.
    pub fn why_unallotted(&self, student: &Student) -> UnallottedReason {
        why_unallotted(&self.zone, self.openings(), student)
    }

    fn openings(&self) -> &Openings {
        let gather = || Openings::new(&self.zone, &self.allotment);
        self.openings.get_or_init(gather)
    }

    fn nearer_centers(&self, seated: &Seated) -> Vec<NearerCenter> {
        if !self.zone.options.seats_by_distance() {
            return Vec::new();
        }
        let surroundings = Surroundings {
            zone: &self.zone,
            allotment: &self.allotment,
            openings: self.openings(),
            batches: self.batches(),
            maps: self.city_maps.get_or_init(|| CityMaps::new(&self.zone)),
        };
        surroundings.nearer_centers(seated)
    }

    /// From the seats that a revision started from. `None` unless this is one.
    pub fn moves(&self) -> Option<Moves<'_>> {
        Moves::of_revision(self.side(), &self.fates)
    }

    /// From the seats of `earlier`, or without it as [`Outcome::moves`].
    pub fn moves_since<'z>(&'z self, earlier: Option<&'z Outcome>) -> Option<Moves<'z>> {
        match earlier {
            Some(earlier) => Some(Moves::between(earlier.side(), self.side())),
            None => self.moves(),
        }
    }

    fn side(&self) -> Side<'_> {
        Side {
            zone: &self.zone,
            seats: &self.allotment,
        }
    }

    /// The last time that the student had to leave a center, whether by `moves` or before them.
    fn last_move(&self, student: StudentIx, moves: Option<&Moves>) -> Option<EarlierMove> {
        // Nobody was told of an earlier center.
        if self.zone.is_announced() {
            return None;
        }
        let departure = moves?.departure(student);
        departure.or_else(|| self.zone.notes.earlier_move(student))
    }

    fn moved(&self, student: StudentIx, moves: Option<&Moves>) -> Option<Moved<'_>> {
        let EarlierMove { from, reason, .. } = self.last_move(student, moves)?;
        let from = self.zone.center(from);
        let kind = MoveKind::of_seat(self.allotment.center_of(student).is_some());
        Some(Moved {
            from: &from.id,
            from_name: from.name.as_deref(),
            from_city: &self.zone.city(from.city).id,
            from_region: self.zone.region_id(self.zone.city(from.city).region),
            reason,
            message: reason.in_words(kind, Some(from)),
        })
    }

    /// Has a revision that starts from these seats remember who was moved to them, and why.
    pub fn pass_moves_to(&self, revised: &mut Zone) {
        let Some(moves) = self.moves() else { return };
        let ids = revised.students.ids();
        let index = LazyCell::new(|| NameIndex::new(ids));
        let mut passed = Vec::new();
        for student in (0..self.allotment.len() as u32).map(StudentIx) {
            if let Some(last) = self.last_move(student, Some(&moves))
                && let Some(place) = index.find(ids, self.zone.students.id(student))
            {
                let student = StudentIx(place as u32);
                passed.push(EarlierMove { student, ..last });
            }
        }
        passed.sort_unstable_by_key(|it| it.student);
        revised.notes.earlier_moves = passed;
    }

    /// How many [`Outcome::moves`] there are.
    pub fn move_count(&self) -> Option<u64> {
        Some(self.moves()?.iter().count() as u64)
    }

    /// Does now the work that the first call of [`Outcome::student`] would do.
    pub fn index(&self) {
        self.answerer();
    }

    /// Whether [`Outcome::student`] takes only a moment, as it does after [`Outcome::index`].
    pub fn is_indexed(&self) -> bool {
        self.answerer.get().is_some()
    }

    fn answerer(&self) -> &Answerer {
        self.answerer.get_or_init(|| {
            self.batches();
            self.moves();
            let (ids, explainer) = parallel::join(
                || LooseIndex::new(self.zone.students.ids()),
                || Explainer::new(&self.zone, &self.allotment, self.tallies(), self.openings()),
            );
            Answerer { ids, explainer }
        })
    }

    /// The student with this id, whatever its case and its outer spaces.
    pub fn find_student(&self, id: &str) -> Option<Student<'_>> {
        let students = &self.zone.students;
        let place = self.answerer().ids.find(students.ids(), id)?;
        Some(students.get(StudentIx(place as u32)))
    }

    /// One student's seat with its reasons. `None` if the zone has no such student.
    pub fn student(&self, id: &str) -> Option<StudentAnswer<'_>> {
        self.student_since(id, self.moves())
    }

    /// [`Outcome::student`], where `moves` say whether they were moved.
    pub fn student_since<'z>(
        &'z self,
        id: &str,
        moves: Option<Moves<'z>>,
    ) -> Option<StudentAnswer<'z>> {
        let zone = &self.zone;
        let tallies = self.tallies();
        let explainer = &self.answerer().explainer;
        let student = self.find_student(id)?;
        let seated = Seated::new(zone, &self.allotment, student);
        let mut answer = StudentAnswer {
            student: zone.students.id(student.index),
            class: student.class,
            standing: zone.standing(student.class),
            center: None,
            center_name: None,
            city: None,
            region: zone.region_id(zone.region_of(&student, seated.center)),
            school: zone.school_id(student.school),
            terms: Terms::default(),
            desk: Desk::default(),
            sittings: Vec::new(),
            reason: None,
            columns: self.columns(student.index),
            center_columns: OwnCells::default(),
            moved: self.moved(student.index, moves.as_ref()),
            explanation: explainer.explain(zone, tallies, self.openings(), &seated),
            nearer_centers: self.nearer_centers(&seated),
        };
        if let Some(center) = seated.center {
            answer.center_name = zone.center(center).name.as_deref();
            answer.center_columns = zone.notes.center_columns.of(center.at());
        }
        match self.row(student) {
            Some(row) => {
                answer.center = Some(row.center);
                answer.city = Some(row.city);
                answer.terms = row.terms;
                answer.desk = row.desk;
                answer.sittings = row.sittings.with_shift_names();
            }
            None => answer.reason = Some(self.why_unallotted(&student)),
        }
        Some(answer)
    }
}
