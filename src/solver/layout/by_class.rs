//! A layout that is valid whatever the crowd, at the price of turning some of it away.
//!
//! The classes choose in turn, each student a best-rated center that has room, and nobody moves
//! afterward. Seats only run out, so whatever a lower class gets, a higher one could have had.

use super::placing::{Filling, Opening};
use super::{Hall, Layout, Packing};
use crate::seats::UNRANKED;
use crate::solver::model::{Applicant, Party};

/// Students take this share of a shift's free seats at a time, which keeps the shifts level.
const STEPS_TO_FILL: u32 = 4;

impl Packing<'_> {
    /// Also returns those who are turned away.
    pub fn by_class(&self) -> (Layout, Vec<Party>) {
        let mut filling = Filling::new(*self, self.pinned_only());
        let mut turned_away = Vec::new();
        for mut party in self.crowd.arrivals.iter().copied() {
            if self.kinds.get(party.applicant.kind).is_pinned() {
                continue;
            }
            party.students -= self.seat_in_best(&mut filling, party);
            if party.students > 0 {
                turned_away.push(party);
                if party.applicant.rank != UNRANKED {
                    let kind = self.kinds.get(party.applicant.kind);
                    filling.watch.add(party.applicant.priority(), kind);
                }
            }
        }
        filling.layout.halls.iter_mut().for_each(Hall::tidy);
        (filling.layout, turned_away)
    }

    /// The layout with as many of each party in it as the rules let in, and how many those are.
    /// `None` if rules 4 and 6 then move someone against rule 5.
    pub fn admit(
        &self,
        layout: &Layout,
        parties: impl Iterator<Item = Party>,
    ) -> Option<(Layout, Vec<u32>)> {
        let mut filling = Filling::new(*self, layout.clone());
        let seated = parties.map(|party| self.seat_in_best(&mut filling, party));
        let seated = seated.collect();
        let mut layout = filling.layout;
        self.settle(&mut layout).then_some((layout, seated))
    }

    /// Returns how many found a seat.
    fn seat_in_best(&self, filling: &mut Filling, party: Party) -> u32 {
        let mut seated = 0;
        while seated < party.students
            && let Some(opening) = self.choice_of(filling, party.applicant)
        {
            let room = filling.layout.halls[opening.hall]
                .free
                .room_for(opening.bays);
            let students = (party.students - seated).min(room.div_ceil(STEPS_TO_FILL));
            seated += filling.seat(Party { students, ..party }, opening);
        }
        seated
    }

    /// `None` also where rule 5 forbids the seats that rule 4 would have them take.
    fn choice_of(&self, filling: &Filling, applicant: Applicant) -> Option<Opening> {
        let kind = self.kinds.get(applicant.kind);
        let mut halls = filling.layout.halls.iter().zip(self.centers);
        let (_, best) = halls.find(|(hall, center)| kind.can_sit(center, hall.free.open()))?;
        let is_as_good = |hall: usize| self.centers[hall].rating == best.rating;
        let bays_in = |hall: usize| filling.roomiest_bays(hall, applicant);
        filling.best_opening(applicant, is_as_good, bays_in)
    }
}
