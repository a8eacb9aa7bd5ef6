//! From timetables to centers.

use std::cmp::Reverse;

use super::{Layout, Packing};
use crate::seats::{Bays, ClaimWatch};
use crate::solver::model::{Applicant, Party};
use crate::zone::SmallSet;

/// The parties of one class are placed by turns, so that none gets all of the better centers.
const TURNS: u32 = 8;

/// Students whose timetable is chosen, and whose center is not.
#[derive(Clone, Copy, Debug)]
pub struct Timetabled {
    pub party: Party,
    pub timetable: SmallSet,
    /// Those that it should take in the centers of its scope, where they are chosen.
    pub bays: Option<Bays>,
    /// The place of the set of centers that has seats set aside for them.
    pub scope: usize,
}

/// Those who found no seat. It is empty where a layout failed as a whole.
#[derive(Clone, Debug, Default)]
pub struct Misfits(pub Vec<Party>);

/// Who is placed first.
#[derive(Clone, Copy)]
enum PlacingOrder {
    HighestClass,
    /// Those with several papers, needs or bars, whom the last seats would not serve.
    HardestToSeat,
}

/// A layout while it is filled.
pub(super) struct Filling<'a> {
    pub packing: Packing<'a>,
    pub layout: Layout,
    pub watch: ClaimWatch<'a>,
}

/// A center, and the bays to take there.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub hall: usize,
    pub bays: Bays,
}

impl Packing<'_> {
    /// Seats `unplaced`, who are the whole crowd. Each of `scopes` marks some of the centers.
    pub fn place(
        &self,
        unplaced: Vec<Timetabled>,
        scopes: &[Vec<bool>],
    ) -> Result<Layout, Misfits> {
        let arrivals = self.crowd.arrivals.iter().map(|party| party.students);
        let to_place = unplaced.iter().map(|timetabled| timetabled.party.students);
        if arrivals.sum::<u32>() != to_place.sum::<u32>() {
            return Err(Misfits::default());
        }
        self.place_all(&Layout::empty(self.centers), unplaced, scopes)
    }

    pub(super) fn place_all(
        &self,
        start: &Layout,
        unplaced: Vec<Timetabled>,
        scopes: &[Vec<bool>],
    ) -> Result<Layout, Misfits> {
        let is_in_scope =
            |hall: usize| self.centers[hall].is_held || scopes.iter().any(|it| it[hall]);
        let keeps_to_scopes = |layout: &Layout| {
            let mut halls = layout.halls.iter().enumerate();
            halls.all(|(place, hall)| hall.benches.is_empty() || is_in_scope(place))
        };
        let by_class = self.place_in(PlacingOrder::HighestClass, start, unplaced.clone(), scopes);
        if by_class.as_ref().is_ok_and(keeps_to_scopes) {
            return by_class;
        }
        match (
            by_class,
            self.place_in(PlacingOrder::HardestToSeat, start, unplaced, scopes),
        ) {
            (Ok(first), Ok(second)) if second.opened(self.centers) < first.opened(self.centers) => {
                Ok(second)
            }
            (Ok(first), _) => Ok(first),
            (Err(_), second) => second,
        }
    }

    fn place_in(
        &self,
        order: PlacingOrder,
        start: &Layout,
        mut unplaced: Vec<Timetabled>,
        scopes: &[Vec<bool>],
    ) -> Result<Layout, Misfits> {
        let wave = |timetabled: &Timetabled| self.wave(order, timetabled.party.applicant);
        unplaced.sort_by_cached_key(wave);
        let mut filling = Filling::new(*self, start.clone());
        let mut misfits = Vec::new();
        for wave in unplaced.chunk_by_mut(|a, b| wave(a) == wave(b)) {
            for turns_left in (1..=TURNS).rev() {
                for timetabled in wave
                    .iter_mut()
                    .filter(|timetabled| timetabled.party.students > 0)
                {
                    let mut part = *timetabled;
                    part.party.students = timetabled.party.students.div_ceil(turns_left);
                    timetabled.party.students -= part.party.students;
                    misfits.extend(filling.place(part, &scopes[timetabled.scope]));
                }
            }
        }
        let mut layout = filling.layout;
        if misfits.is_empty() && self.settle(&mut layout) {
            Ok(layout)
        } else {
            Err(Misfits(misfits))
        }
    }

    /// The lower is placed first.
    fn wave(&self, order: PlacingOrder, applicant: Applicant) -> impl Ord + use<> {
        let kind = self.kinds.get(applicant.kind);
        let class = applicant.class;
        let papers = Reverse(kind.papers.len());
        match order {
            PlacingOrder::HighestClass => {
                (class as usize, papers, Reverse(kind.needs.len()), class)
            }
            PlacingOrder::HardestToSeat => {
                let centers = self.centers.iter().filter(|center| kind.may_enter(center));
                let wings = centers.flat_map(|center| &center.wings);
                let suitable = wings.filter(|wing| kind.needs.is_subset(wing.features));
                (suitable.count(), papers, Reverse(0), class)
            }
        }
    }
}

impl<'a> Filling<'a> {
    pub fn new(packing: Packing<'a>, layout: Layout) -> Self {
        Self {
            watch: packing.watch(&layout),
            packing,
            layout,
        }
    }

    /// Returns those who find no seat.
    fn place(&mut self, timetabled: Timetabled, scope: &[bool]) -> Option<Party> {
        let mut party = timetabled.party;
        while party.students > 0 {
            let Some(opening) = self.opening_for(&timetabled, scope) else {
                return Some(party);
            };
            party.students -= self.seat(party, opening);
        }
        None
    }

    /// Seats as many of the party as the opening takes, and counts them.
    pub fn seat(&mut self, mut party: Party, Opening { hall, bays }: Opening) -> u32 {
        party.students = party
            .students
            .min(self.layout.halls[hall].free.room_for(bays));
        let kind = self.packing.kinds.get(party.applicant.kind);
        self.layout.halls[hall].seat(party, kind, bays);
        self.watch.note(hall, party.applicant.priority(), bays);
        party.students
    }

    /// They give up their timetable before they open a center outside their scope.
    fn opening_for(&self, timetabled: &Timetabled, scope: &[bool]) -> Option<Opening> {
        let applicant = timetabled.party.applicant;
        let in_scope = |hall: usize| scope[hall];
        let is_at_hand = |hall: usize| scope[hall] || self.is_used(hall);
        let as_planned = |hall: usize| {
            let wanted = timetabled.bays.filter(|_| scope[hall]).unwrap_or(Bays::ALL);
            self.bays_for(hall, applicant, timetabled.timetable, wanted)
        };
        let any_time = |hall: usize| self.roomiest_bays(hall, applicant);
        self.best_opening(applicant, in_scope, as_planned)
            .or_else(|| self.best_opening(applicant, is_at_hand, as_planned))
            .or_else(|| self.best_opening(applicant, is_at_hand, any_time))
            .or_else(|| self.best_opening(applicant, |_| true, as_planned))
            .or_else(|| self.best_opening(applicant, |_| true, any_time))
    }

    fn is_used(&self, hall: usize) -> bool {
        self.packing.centers[hall].is_held || !self.layout.halls[hall].benches.is_empty()
    }

    /// In the best-rated center that suits and has bays. Among equals, one in use wins.
    pub fn best_opening(
        &self,
        applicant: Applicant,
        may_use: impl Fn(usize) -> bool,
        bays_in: impl Fn(usize) -> Option<Bays>,
    ) -> Option<Opening> {
        let centers = self.packing.centers;
        let kind = self.packing.kinds.get(applicant.kind);
        let mut best: Option<Opening> = None;
        for (hall, center) in centers.iter().enumerate() {
            if best.is_some_and(|best| center.rating < centers[best.hall].rating) {
                break;
            }
            if self.layout.halls[hall].free.open().is_empty()
                || !may_use(hall)
                || !kind.suits(center)
            {
                continue;
            }
            let Some(bays) = bays_in(hall) else {
                continue;
            };
            let opening = Opening { hall, bays };
            if self.is_used(hall) {
                return Some(opening);
            }
            best.get_or_insert(opening);
        }
        best
    }

    /// Free ones among `wanted`, in these shifts, that suit the applicant and that rule 5 allows.
    pub fn bays_for(
        &self,
        hall: usize,
        applicant: Applicant,
        timetable: SmallSet,
        wanted: Bays,
    ) -> Option<Bays> {
        let free = &self.layout.halls[hall].free;
        let usable = self.usable_bays(hall, applicant, wanted & free.bays_in(timetable));
        let bays = free.first_bays(timetable, usable)?;
        (!self.watch.forbids(hall, applicant.priority(), bays)).then_some(bays)
    }

    /// The same, in the shifts with the most free seats.
    pub fn roomiest_bays(&self, hall: usize, applicant: Applicant) -> Option<Bays> {
        let kind = self.packing.kinds.get(applicant.kind);
        let free = &self.layout.halls[hall].free;
        let usable = self.usable_bays(hall, applicant, free.bays_in(kind.shifts()));
        let is_allowed = |bays| !self.watch.forbids(hall, applicant.priority(), bays);
        free.roomiest(&kind.papers, usable, is_allowed)
    }

    /// Those of `bays` in which they could take a seat, each by itself.
    fn usable_bays(&self, hall: usize, applicant: Applicant, bays: Bays) -> Bays {
        let kind = self.packing.kinds.get(applicant.kind);
        let suitable = kind.bays(&self.packing.centers[hall]);
        let open = bays & suitable & self.layout.halls[hall].free.open();
        self.watch.allowed(hall, applicant.priority(), open)
    }
}
