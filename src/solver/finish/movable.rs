//! From an allotment to a layout for each city, and back.

use std::cmp::Reverse;

use super::facts::ZoneFacts;
use crate::seats::{Bays, Claim, Priority, UNRANKED, claims_by_city};
use crate::solver::index::{CellIx, Interned, Ix, IxVec, PaperListIx};
use crate::solver::layout::{Layout, Packing};
use crate::solver::model::{Applicant, Crowd, Kinds, Party, papers_in_order};
use crate::solver::seating::lanes::Lanes;
use crate::zone::{
    Allotment, CenterIx, PaperIx, ProfileIx, SchoolIx, SmallSet, Student, StudentIx, Zone,
};

/// Students of one center whom nothing in this stage tells apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CenterCell {
    center: CenterIx,
    applicant: Applicant,
    papers: PaperListIx,
    /// Only one with limits.
    pub school: Option<SchoolIx>,
}

/// What students must share to be moved as one, by the zone's indices and not the solver's.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct BenchKey {
    center: CenterIx,
    bays: Bays,
    priority: Priority,
    profile: ProfileIx,
    is_free: bool,
    school: Option<SchoolIx>,
}

/// The students with one [`BenchKey`].
struct Alike {
    key: BenchKey,
    students: u32,
    /// The lowest among them.
    ticket: u64,
    /// Any one of them.
    sample: StudentIx,
    /// Where it stood when it was gathered.
    place: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct MovableStudent {
    /// An index of an [`Alike`] at first, and then of a [`CenterCell`].
    set: u32,
    ticket: u64,
    student: StudentIx,
}

/// The students of an allotment who may move, cell by cell.
pub struct MovableStudents<'r> {
    pub zone: &'r Zone,
    pub facts: &'r ZoneFacts<'r>,
    pub kinds: Kinds,
    paper_lists: Interned<PaperListIx, Vec<PaperIx>>,
    pub cells: Interned<CellIx, CenterCell>,
    /// By cell and ticket.
    members: Vec<MovableStudent>,
    /// For each city. They have only claims.
    crowds: Vec<Crowd>,
    /// For each city, the shifts in which a free seat might do for someone who has none.
    pub wanted: Vec<SmallSet>,
}

impl<'r> MovableStudents<'r> {
    /// Also returns each city's layout.
    pub fn new(facts: &'r ZoneFacts, allotment: &Allotment) -> (Self, Vec<Layout>) {
        let ZoneFacts { zone, cities, .. } = facts;
        let mut movable = Self {
            zone,
            facts,
            kinds: Kinds::new(zone.exam.shift_count()),
            paper_lists: Interned::default(),
            cells: Interned::default(),
            members: Vec::with_capacity(allotment.len()),
            crowds: Vec::new(),
            wanted: vec![SmallSet::EMPTY; cities.len()],
        };
        let claims = claims_by_city(zone, &facts.features, cities, allotment);
        let sets = movable.gather(allotment, &claims);
        let mut layouts = movable.lay_out(sets);
        for (layout, claims) in layouts.iter_mut().zip(claims) {
            layout.halls.iter_mut().for_each(|hall| hall.tidy());
            movable.add_crowd(layout, claims);
        }
        (movable, layouts)
    }

    pub fn packing(&self, city: usize) -> Packing<'_> {
        Packing {
            kinds: &self.kinds,
            centers: &self.facts.cities[city].centers,
            crowd: &self.crowds[city],
        }
    }

    /// In the order of their kind's `papers`.
    pub fn papers(&self, cell: CellIx) -> &[PaperIx] {
        &self.paper_lists[self.cells[cell].papers]
    }

    /// Gives each student one of the seats that the layouts have for their cell. The lower tickets
    /// get the centers that fill first.
    pub fn deal(&self, layouts: &[Layout], allotment: &mut Allotment) {
        let mut lanes = Lanes::new((0..self.cells.len()).map(Some).collect());
        for (city, layout) in self.facts.cities.iter().zip(layouts) {
            lanes.add(&city.centers, layout, |cell| self.papers(cell));
        }
        let mut place_of = IxVec::repeat(None, allotment.len());
        for member in &self.members {
            place_of[member.student] = lanes.take(CellIx::new(member.set as usize));
        }
        self.restore_order_of_tickets(&lanes, &mut place_of);
        let has_sittings = self.zone.has_sittings();
        for (student, &place) in place_of.entries() {
            let Some(place) = place.map(|place| lanes.place(place)) else {
                continue;
            };
            allotment.assign(student, place.center);
            if has_sittings {
                let sittings = allotment.sittings.of_mut(student);
                sittings.copy_from_slice(&place.sittings);
            }
        }
    }

    /// Rules 4 and 6 may have moved a cell to a better or a worse center, past students who are
    /// alike and started in another. Those then share their places anew, by their tickets.
    fn restore_order_of_tickets(
        &self,
        lanes: &Lanes,
        place_of: &mut IxVec<StudentIx, Option<u32>>,
    ) {
        let zone = self.zone;
        let rating = |center| zone.rating(zone.center(center));
        let rating_of = |place: Option<u32>| place.map(|it| rating(lanes.place(it).center));
        let cell_of = |member: &MovableStudent| self.cells[CellIx::new(member.set as usize)];
        let likeness = |cell: CenterCell| {
            let city = zone.center(cell.center).city;
            (city, cell.applicant, cell.papers, cell.school)
        };

        let mut disturbed = foldhash::HashMap::default();
        for member in &self.members {
            let cell = cell_of(member);
            if rating_of(place_of[member.student]) != Some(rating(cell.center)) {
                disturbed.insert(likeness(cell), Vec::new());
            }
        }
        if disturbed.is_empty() {
            return;
        }
        for member in &self.members {
            if let Some(alike) = disturbed.get_mut(&likeness(cell_of(member))) {
                alike.push(member);
            }
        }
        for mut alike in disturbed.into_values() {
            alike.sort_by_key(|member| member.ticket);
            let mut places = Vec::from_iter(alike.iter().map(|it| place_of[it.student]));
            places.sort_by_key(|&place| Reverse(rating_of(place)));
            for (member, place) in alike.into_iter().zip(places) {
                place_of[member.student] = place;
            }
        }
    }

    /// Gathers the members in the order of their rows, which is the quickest to read.
    fn gather(&mut self, allotment: &Allotment, claims: &[Vec<Claim>]) -> Vec<Alike> {
        let (zone, facts) = (self.zone, self.facts);
        let strongest: Vec<Vec<Priority>> = claims.iter().map(|it| strongest(it)).collect();
        let mut sets: Vec<Alike> = Vec::new();
        let mut known = foldhash::HashMap::default();
        for student in zone.students.iter().filter(|it| facts.may_move(it)) {
            let Some(center) = allotment.center_of(student.index) else {
                self.note_waiting(&student);
                continue;
            };
            let city = zone.center(center).city;
            let mut priority = Priority::of(&student, city);
            // A rank matters only to those who must yield to someone.
            if !strongest[city.at()].iter().any(|it| it.is_above(priority)) {
                priority.rank = UNRANKED;
            }
            let sittings = allotment.sittings.of(student.index);
            let key = BenchKey {
                center,
                bays: facts.center(center).bays_taken(sittings),
                priority,
                profile: student.profile,
                is_free: student.is_free(),
                school: facts.limited_school(&student),
            };
            let student = student.index;
            let ticket = zone.students.ticket(student, zone.options.seed);
            let set = *known.entry(key).or_insert(sets.len() as u32);
            match sets.get_mut(set as usize) {
                Some(alike) => alike.add(ticket),
                None => sets.push(Alike {
                    key,
                    students: 1,
                    ticket,
                    sample: student,
                    place: set,
                }),
            }
            self.members.push(MovableStudent {
                set,
                ticket,
                student,
            });
        }
        sets
    }

    /// Numbers the cells in the order of their tickets, since that of the rows must not count.
    fn lay_out(&mut self, mut sets: Vec<Alike>) -> Vec<Layout> {
        let (zone, facts) = (self.zone, self.facts);
        let cities = facts.cities.iter();
        let mut layouts: Vec<Layout> = cities.map(|city| Layout::empty(&city.centers)).collect();
        let mut cell_of = vec![0; sets.len()];
        let mut known = foldhash::HashMap::default();
        sets.sort_unstable_by_key(|alike| alike.ticket);
        for alike in sets {
            let BenchKey {
                center,
                bays,
                priority,
                profile,
                is_free,
                school,
            } = alike.key;
            let city = zone.center(center).city;
            let held_in = (!is_free).then_some(center);
            let (kind, papers) = *known.entry((city, profile, held_in)).or_insert_with(|| {
                let kind = facts.kind_of(&zone.students.get(alike.sample), center);
                let papers = papers_in_order(zone, zone.exam.profile(profile));
                (self.kinds.intern(&kind), self.paper_lists.intern(&papers))
            });
            let Priority { class, rank } = priority;
            let applicant = Applicant { class, rank, kind };
            let cell = self.cells.intern(&CenterCell {
                center,
                applicant,
                papers,
                school,
            });
            cell_of[alike.place as usize] = cell.at() as u32;
            let party = Party {
                cell,
                applicant,
                students: alike.students,
            };
            let hall = &mut layouts[city.at()].halls[facts.places[center]];
            hall.seat(party, self.kinds.get(kind), bays);
        }
        for member in &mut self.members {
            member.set = cell_of[member.set as usize];
        }
        self.members.sort_unstable();
        layouts
    }

    fn note_waiting(&mut self, student: &Student) {
        let papers = self.zone.exam.held_in(self.zone.profile(student));
        let shifts = SmallSet::union(papers.into_iter());
        for choice in student.choices {
            let wanted = &mut self.wanted[choice.city.at()];
            *wanted = *wanted | shifts;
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

impl Alike {
    fn add(&mut self, ticket: u64) {
        self.students += 1;
        self.ticket = self.ticket.min(ticket);
    }
}
