//! From an allotment to a layout for each city, and back.

use crate::seats::{
    CenterSeats, CitySeats, Claim, Features, Kind, Priority, UNRANKED, claims_by_city, is_settled,
};
use crate::solver::index::{CellIx, Interned, Ix, IxVec, KindIx, PaperListIx};
use crate::solver::layout::{Layout, Packing};
use crate::solver::model::{Applicant, Crowd, Kinds, Party, papers_in_order};
use crate::solver::seating::lanes::Lanes;
use crate::solver::seating::lottery;
use crate::zone::{
    Allotment, CenterIx, PaperIx, ProfileIx, SchoolIx, SmallSet, Student, StudentIx, Zone,
};

pub fn only_shift(zone: &Zone) -> Option<usize> {
    (zone.exam.shift_count() == 1).then_some(0)
}

/// How large a school's batches should be.
#[derive(Clone, Copy)]
pub struct BatchLimits {
    /// At most the size of the school.
    pub least: u32,
    pub most: u32,
}

/// What the rolls of one zone share.
pub struct Register {
    features: Features,
    /// In the zone's order.
    pub cities: Vec<CitySeats>,
    /// Each center's place in its city.
    places: IxVec<CenterIx, usize>,
    /// Those whose bays are not settled, by class and ticket.
    queue: Vec<StudentIx>,
    /// For each school that has any which count.
    limits: Vec<Option<BatchLimits>>,
}

impl Register {
    pub fn new(zone: &Zone, features: &Features, centers: &[CenterSeats]) -> Self {
        let cities = CitySeats::gather(zone, centers.iter().cloned());
        let mut places = IxVec::repeat(0, centers.len());
        for (place, center) in cities.iter().flat_map(|it| it.centers.iter().enumerate()) {
            places[center.index] = place;
        }
        let may_move = |student: &Student| match student.hold.center() {
            Some(held) => !is_settled(zone, student.index, &centers[held.at()], only_shift(zone)),
            None => true,
        };
        let mut limits = Vec::new();
        for (school, size) in zone.schools.iter().zip(zone.school_sizes()) {
            let least = school.min_per_center.unwrap_or(0).min(size);
            let most = school.max_per_center.unwrap_or(u32::MAX);
            let counts = zone.options.seats_by_distance() && (least > 1 || most < size);
            limits.push(counts.then_some(BatchLimits { least, most }));
        }
        Self {
            features: features.clone(),
            cities,
            places,
            queue: lottery::in_turn(zone, may_move),
            limits,
        }
    }

    pub fn limits(&self, school: SchoolIx) -> Option<BatchLimits> {
        self.limits[school.at()]
    }
}

/// Students of one center whom nothing in this stage tells apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell {
    center: CenterIx,
    applicant: Applicant,
    papers: PaperListIx,
    /// Only one with limits.
    pub school: Option<SchoolIx>,
}

/// The students of an allotment who may move, cell by cell.
pub struct Roll<'r> {
    pub zone: &'r Zone,
    pub register: &'r Register,
    pub kinds: Kinds,
    paper_lists: Interned<PaperListIx, Vec<PaperIx>>,
    pub cells: Interned<CellIx, Cell>,
    /// Each student who has a seat, in the order of the queue.
    members: Vec<(StudentIx, CellIx)>,
    /// For each city. They have only claims.
    crowds: Vec<Crowd>,
    /// For each city, the shifts in which a free seat might do for someone who has none.
    pub wanted: Vec<SmallSet>,
}

impl<'r> Roll<'r> {
    /// Also returns each city's layout.
    pub fn new(zone: &'r Zone, register: &'r Register, seats: &Allotment) -> (Self, Vec<Layout>) {
        let cities = &register.cities;
        let mut roll = Self {
            zone,
            register,
            kinds: Kinds::new(zone.exam.shift_count()),
            paper_lists: Interned::default(),
            cells: Interned::default(),
            members: Vec::with_capacity(register.queue.len()),
            crowds: Vec::new(),
            wanted: vec![SmallSet::EMPTY; cities.len()],
        };
        let claims = claims_by_city(zone, &register.features, cities, seats);
        let mut caller = Caller {
            strongest: claims.iter().map(|claims| strongest(claims)).collect(),
            known: foldhash::HashMap::default(),
        };
        let mut layouts: Vec<Layout> = cities.iter().map(|it| Layout::empty(&it.centers)).collect();
        let mut benches: foldhash::HashMap<(CellIx, Vec<usize>), u32> = Default::default();
        let mut bench = (CellIx::NONE, Vec::new());
        for student in register.queue.iter().map(|&it| zone.students.get(it)) {
            let Some(center) = seats.center_of(student.index) else {
                roll.note_waiting(&student);
                continue;
            };
            bench.0 = caller.cell_of(&mut roll, &student, center);
            roll.members.push((student.index, bench.0));
            roll.read_bays(bench.0, seats, student.index, &mut bench.1);
            match benches.get_mut(&bench) {
                Some(students) => *students += 1,
                None => _ = benches.insert(bench.clone(), 1),
            }
        }
        for ((cell, papers), students) in benches {
            let Cell {
                center, applicant, ..
            } = roll.cells[cell];
            let layout = &mut layouts[zone.center(center).city.at()];
            let party = Party {
                cell,
                applicant,
                students,
            };
            layout.halls[register.places[center]].seat_in(party, papers);
        }
        for (layout, claims) in layouts.iter_mut().zip(claims) {
            layout.halls.iter_mut().for_each(|hall| hall.tidy());
            roll.add_crowd(layout, claims);
        }
        (roll, layouts)
    }

    pub fn packing(&self, city: usize) -> Packing<'_> {
        Packing {
            kinds: &self.kinds,
            centers: &self.register.cities[city].centers,
            crowd: &self.crowds[city],
        }
    }

    /// In the order of their kind's `papers`.
    pub fn papers(&self, cell: CellIx) -> &[PaperIx] {
        &self.paper_lists[self.cells[cell].papers]
    }

    /// Gives each student a place of their cell. The lower tickets get the centers that fill first.
    pub fn deal(&self, layouts: &[Layout], allotment: &mut Allotment) {
        let mut lanes = Lanes::new((0..self.cells.len()).map(Some).collect());
        for (city, layout) in self.register.cities.iter().zip(layouts) {
            lanes.add(&city.centers, layout, |cell| self.papers(cell));
        }
        let has_sittings = self.zone.has_sittings();
        for &(student, cell) in &self.members {
            let Some(place) = lanes.take(cell) else {
                continue;
            };
            let place = lanes.place(place);
            allotment.assign(student, place.center);
            if has_sittings {
                let sittings = allotment.sittings.of_mut(student);
                sittings.copy_from_slice(&place.sittings);
            }
        }
    }

    fn note_waiting(&mut self, student: &Student) {
        let papers = self.zone.exam.held_in(self.zone.profile(student));
        let shifts = SmallSet::union(papers.into_iter());
        for choice in student.choices {
            let wanted = &mut self.wanted[choice.city.at()];
            *wanted = *wanted | shifts;
        }
    }

    /// Puts the bay of each of the student's papers into `bays`.
    fn read_bays(
        &self,
        cell: CellIx,
        seats: &Allotment,
        student: StudentIx,
        bays: &mut Vec<usize>,
    ) {
        let center = self.cells[cell].center;
        let city = &self.register.cities[self.zone.center(center).city.at()];
        let center = &city.centers[self.register.places[center]];
        let sittings = seats.sittings.of(student);
        bays.clear();
        for &paper in self.papers(cell) {
            let sitting = sittings.iter().find(|sitting| sitting.paper == paper);
            bays.push(sitting.map_or(0, |&sitting| center.bay_of(sitting)));
        }
    }

    fn add_crowd(&mut self, layout: &Layout, claims: Vec<Claim>) {
        let benches = layout.halls.iter().flat_map(|hall| &hall.benches);
        let arrivals = benches.map(|bench| bench.party(bench.students)).collect();
        let mut turned_away = Vec::new();
        for Claim { priority, kind } in claims {
            let Priority { class, rank } = priority;
            let kind = self.kinds.intern(&kind);
            turned_away.push(Applicant { class, rank, kind });
        }
        let claims = Crowd::new(arrivals, turned_away).claims;
        let arrivals = Vec::new();
        self.crowds.push(Crowd { arrivals, claims });
    }
}

/// Those of a city's claims, by falling priority, that have a better rank than all before them.
fn strongest(claims: &[Claim]) -> Vec<Priority> {
    let mut priorities: Vec<Priority> = claims.iter().map(|claim| claim.priority).collect();
    priorities.dedup_by(|later, kept| later.rank >= kept.rank);
    priorities
}

/// What decides a student's kind and papers.
#[derive(PartialEq, Eq, Hash)]
struct Circumstances {
    city: usize,
    profile: ProfileIx,
    held_in: Option<CenterIx>,
}

/// Finds each student's cell.
struct Caller {
    /// For each city.
    strongest: Vec<Vec<Priority>>,
    known: foldhash::HashMap<Circumstances, (KindIx, PaperListIx)>,
}

impl Caller {
    fn cell_of(&mut self, roll: &mut Roll, student: &Student, center: CenterIx) -> CellIx {
        let (zone, register) = (roll.zone, roll.register);
        let city = zone.center(center).city;
        let circumstances = Circumstances {
            city: city.at(),
            profile: student.profile,
            held_in: student.hold.center(),
        };
        let (kind, papers) = *self.known.entry(circumstances).or_insert_with(|| {
            let profile = zone.profile(student);
            let kind = if student.is_free() {
                register.cities[city.at()].kind_of(zone, &register.features, profile)
            } else {
                Kind::pinned(zone, &register.features, profile, center)
            };
            let papers = papers_in_order(zone, profile);
            (roll.kinds.intern(&kind), roll.paper_lists.intern(&papers))
        });

        // A rank matters only to those who must yield to someone.
        let priority = Priority::of(student, city);
        let mut claims = self.strongest[city.at()].iter();
        let yields = claims.any(|claim| claim.is_above(priority));
        let applicant = Applicant {
            class: student.class,
            rank: if yields { priority.rank } else { UNRANKED },
            kind,
        };
        let school = student.school.filter(|&it| register.limits(it).is_some());
        roll.cells.intern(&Cell {
            center,
            applicant,
            papers,
            school,
        })
    }
}
