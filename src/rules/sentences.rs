//! The wording of a reason. Each sentence must be true of the seats, and none names anyone else.

use super::applicant::Applicant;
use super::city_reasons::what_is_full;
use super::openings::{LikeCenters, OpenBays};
use super::reason::{Figures, ReasonCode};
use super::wings::Bays;
use crate::support::wording::{counted, listed, quoted};
use crate::zone::{PaperIx, Profile, SmallSet};

/// How much of a city that has seats suits a student, whatever the shift.
#[derive(Clone, Copy, PartialEq)]
enum Suiting {
    Everything,
    SomeCenters,
    /// A center suits them in only some of its rooms.
    SomeRooms,
}

/// A student, and a city that turned them away.
pub struct Wording<'z> {
    pub applicant: &'z Applicant<'z>,
    pub figures: &'z Figures,
    /// Whether `hold_back` keeps seats of the city out of the solve.
    pub has_reserve: bool,
}

impl Wording<'_> {
    pub fn message(&self, code: ReasonCode) -> String {
        let mut message = self.sentence(code);
        let needs_no_remark = matches!(
            code,
            ReasonCode::Pinned | ReasonCode::NoSeats | ReasonCode::OtherRegion
        );
        if self.has_reserve && !needs_no_remark {
            message += " The board keeps some more seats there in reserve.";
        }
        message
    }

    fn sentence(&self, code: ReasonCode) -> String {
        let city = self.city();
        match code {
            ReasonCode::Pinned => {
                format!("The board chose your center itself, so {city} was not considered for you.")
            }
            ReasonCode::OtherRegion => format!(
                "Every student sits in the region of their first choice, and {city} is in another."
            ),
            ReasonCode::Kept if self.applicant.zone.notes.moves_up() => {
                format!("{city} had no seat for you when free seats were given out.")
            }
            ReasonCode::Kept if self.applicant.student.is_announced() => {
                format!("You keep the city that was announced, so {city} was not considered again.")
            }
            ReasonCode::Kept => format!(
                "You keep the seat from the earlier allotment, so {city} was not considered again."
            ),
            ReasonCode::NoSeats if self.has_reserve => {
                format!("The board keeps every seat in {city} in reserve.")
            }
            ReasonCode::NoSeats => format!("{city} has no seats for this exam."),
            ReasonCode::NoCenterSuits => {
                format!("No center in {city} suits you: {}.", self.why_none_suits())
            }
            ReasonCode::NoRoomInShift if !self.applicant.fits(|open| open.at_first) => {
                self.lack_of("seats", |open| open.at_first) + "."
            }
            ReasonCode::SeatsHeld => self.seats_held(),
            ReasonCode::LotteryLost => self.lottery_lost(),
            ReasonCode::FilledByHigherPriority => {
                self.filled_with("students of higher priority") + &self.standings()
            }
            ReasonCode::OthersRankedItHigher => self.filled_with(
                "students who have higher priority or who ranked it higher than you did",
            ),
            ReasonCode::WouldPassOverHigherClass => {
                let class = self.applicant.class_ahead();
                let class = class.map_or(String::new(), |class| format!(" (class {class})"));
                format!(
                    "{city} turned away a student of higher priority{class} who wanted it at least \
                     as much as you did. You cannot be seated there ahead of them."
                )
            }
            ReasonCode::NextChoiceWorse => format!(
                "{}. Each student of your priority who won a seat there would have to drop more \
                 places on their list than you did to reach a free seat, or would find none.",
                self.lack()
            ),
            ReasonCode::EqualClaim => format!(
                "{}. To seat you there, a student whose claim is at least as good as yours would \
                 have had to make way.",
                self.lack()
            ),
            ReasonCode::CityFull | ReasonCode::SuitableCentersFull | ReasonCode::NoRoomInShift => {
                format!(
                    "{}. To seat you there, another student would have had to give up their seat.",
                    self.lack()
                )
            }
            ReasonCode::CenterKeptClosed => format!(
                "The next seat that you could be given in {city} is in a center that nobody uses, \
                 and the board did not open it."
            ),
            ReasonCode::SeatFree => format!(
                "{city} has a free seat that you could be given. Please ask the board about it."
            ),
        }
    }

    fn city(&self) -> &str {
        &self.applicant.zone.city(self.applicant.wanted.city).id
    }

    fn profile(&self) -> &Profile {
        self.applicant.zone.profile(&self.applicant.student)
    }

    fn suiting(&self) -> Suiting {
        let applicant = self.applicant;
        let suits_wholly = |like: &LikeCenters| {
            let served = applicant.kind.served_in(applicant.wings(like));
            like.open.at_first.is_subset(served)
        };
        if !applicant.suitable().all(suits_wholly) {
            Suiting::SomeRooms
        } else if applicant.offered().iter().all(suits_wholly)
            && applicant.barred().next().is_none()
        {
            Suiting::Everything
        } else {
            Suiting::SomeCenters
        }
    }

    /// If so, a sentence can speak of the city's seats as a whole.
    fn would_any_seat_do(&self) -> bool {
        let applicant = self.applicant;
        let is_all_usable = |like: &LikeCenters| {
            let usable = applicant.kind.usable_in(applicant.wings(like));
            like.open.at_first.is_subset(usable)
        };
        applicant.kind.paper_count() == 1
            && applicant.offered().iter().all(is_all_usable)
            && applicant.barred().next().is_none()
    }

    fn seats_held(&self) -> String {
        let given = "already given, by the board or by the earlier allotment";
        if self.would_any_seat_do() {
            return format!("Every seat in {} was {given}.", self.city());
        }
        let lack = self.lack();
        format!("{lack}, and the seats that you would need were {given}.")
    }

    fn lottery_lost(&self) -> String {
        if self.would_any_seat_do() {
            return format!(
                "{} could not seat everyone with your class and your choices, and the lottery \
                 among you went to others.",
                self.city()
            );
        }
        let lack = self.lack();
        format!("{lack}, and the lottery among the students who are like you went to others.")
    }

    fn filled_with(&self, students: &str) -> String {
        let Figures { capacity, held, .. } = *self.figures;
        let seat = if held > 0 { "open seat" } else { "seat" };
        if self.would_any_seat_do() {
            let seats = counted(capacity.saturating_sub(held), seat);
            return format!("{} filled its {seats} with {students}.", self.city());
        }
        let lack = self.lack();
        format!("{lack}, and the {seat}s that you would need went to {students}.")
    }

    /// What it took to get a seat, where the zone goes by scores or times.
    fn standings(&self) -> String {
        let zone = self.applicant.zone;
        let class = self.applicant.student.class;
        // A lower class may have seats that are of no use to this student.
        let last_class = self.figures.lowest_class_seated.filter(|&it| it < class);
        let last = last_class.and_then(|last_class| zone.standing(last_class));
        let (Some(last), Some(own)) = (last, zone.standing(class)) else {
            return String::new();
        };
        let who = if self.would_any_seat_do() {
            "of them"
        } else {
            "to win a seat in the city"
        };
        let noun = own.noun();
        format!(" The last {who} has the {noun} {last}, and yours is {own}.")
    }

    fn why_none_suits(&self) -> String {
        let applicant = self.applicant;
        let (zone, profile) = (applicant.zone, self.profile());
        let mut unmet = profile.needs;
        let mut are_met_together = false;
        let mut do_rooms_differ = false;
        // The lists that keep the student out of rooms that meet their needs.
        let mut only_for = SmallSet::EMPTY;
        for like in applicant.offered() {
            let wings = applicant.wings(like);
            do_rooms_differ |= wings.all.len() > 1;
            for wing in wings.having(like.open.at_first) {
                unmet = unmet.minus(wing.facilities);
                if applicant.kind.has_needs_met_in(wing) {
                    are_met_together = true;
                    let lists = [wings.only_for, wing.only_for].into_iter();
                    let failed = lists.filter(|&list| !applicant.kind.passes(list));
                    only_for = only_for | SmallSet::union(failed);
                }
            }
        }
        let names = |needs| listed(zone.exam.facility_ids(needs));
        if !unmet.is_empty() {
            return format!("you need {}, which none with seats has", names(unmet));
        }
        let needs = names(profile.needs);
        if !are_met_together {
            let place = if do_rooms_differ { " in one room" } else { "" };
            return format!("you need {needs}, which none with seats has together{place}");
        }
        let barred = applicant.barred().filter(|&it| applicant.is_served_in(it));
        let barred = listed(barred.map(|center| zone.center(center).id.as_str()));
        if only_for.is_empty() && profile.needs.is_empty() {
            return format!("you are barred from {barred}");
        }
        if only_for.is_empty() {
            return format!(
                "you need {needs}, and are barred from {barred}, where that need is met"
            );
        }
        let mut words = "the seats".to_owned();
        if !barred.is_empty() {
            words = format!("you are barred from {barred}, and the other seats");
        }
        if !profile.needs.is_empty() {
            words += &format!(" that have {needs}");
        }
        let tags = listed(zone.exam.tag_ids(only_for));
        format!("{words} there are only for other students: {tags}")
    }

    /// Says which free seats the city lacks.
    fn lack(&self) -> String {
        let city = self.city();
        let code = what_is_full(self.applicant);
        if code == ReasonCode::CityFull {
            format!("{city} is full")
        } else if code == ReasonCode::NoRoomInShift {
            self.lack_of("free seats", |open| open.now)
        } else if self.suiting() == Suiting::SomeRooms {
            format!("{city} has no free seat that suits you")
        } else {
            format!("Every center in {city} that suits you is full")
        }
    }

    /// Names the paper that has no seat in the `open` bays of any suitable center. If each has
    /// one somewhere, it names them all.
    fn lack_of(&self, seats: &str, open: impl Fn(&OpenBays) -> Bays) -> String {
        let applicant = self.applicant;
        let (exam, profile, city) = (&applicant.zone.exam, self.profile(), self.city());
        let lack = match self.suiting() {
            Suiting::Everything => format!("No center in {city} has {seats}"),
            Suiting::SomeCenters => format!("No center in {city} that suits you has {seats}"),
            Suiting::SomeRooms => format!("No center in {city} has {seats} that suit you"),
        };
        let shifts_in =
            |like| (applicant.kind).shifts_among(applicant.wings(like), open(&like.open));
        let anywhere = SmallSet::union(applicant.suitable().map(shifts_in));
        let lacks_seat = |&&paper: &&PaperIx| !exam.shifts_of(paper).meets(anywhere);
        let Some(&paper) = profile.papers.iter().find(lacks_seat) else {
            let names = listed(profile.papers.iter().filter_map(|&it| exam.paper_id(it)));
            let unbarred = if profile.barred_shifts.is_empty() {
                ""
            } else {
                " that is not barred to you"
            };
            return format!("{lack} for all of {names}, each in a shift of its own{unbarred}");
        };
        let shifts = exam.shifts_of(paper).minus(profile.barred_shifts);
        let which = if shifts.len() == 1 {
            "shift"
        } else {
            "the shifts"
        };
        let paper_name = exam.paper_id(paper).map_or("the exam".to_owned(), quoted);
        let clause = if shifts == exam.shifts_of(paper) {
            format!("{paper_name} is held")
        } else {
            format!("you may write {paper_name}")
        };
        let names = listed(exam.shift_ids(shifts));
        format!("{lack} in {which} {names}, in which {clause}")
    }
}
