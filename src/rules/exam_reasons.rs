//! Why a city of an exam turned a student away, in terms of the seats that they could take.

use super::applicant::{Applicant, Prospect};
use super::openings::Openings;
use super::reason::{Figures, ReasonCode, UnallottedReason};
use super::tallies::Tallies;
use crate::support::wording::{listed, quoted};
use crate::zone::{CenterIx, PaperIx, Profile, SmallSet, Student, Zone};

/// A student who is neither pinned nor kept, and a city with seats that turned them away.
pub struct ExamCase<'z> {
    pub applicant: Applicant<'z>,
    pub figures: &'z Figures,
    pub is_city_full: bool,
    /// Whether a student who is like them but for a better ticket sits there.
    pub lost_lottery: bool,
}

impl ExamCase<'_> {
    /// The first reason that holds, and its sentence.
    pub fn reason(&self) -> (ReasonCode, String) {
        let applicant = &self.applicant;
        let city = self.city();
        if applicant.suitable().next().is_none() {
            let message = format!("No center in {city} suits you: {}.", self.why_none_suits());
            return (ReasonCode::NoCenterSuits, message);
        }
        let at_first = |center| applicant.open_shifts(center).at_first;
        if !applicant.fits(at_first) {
            return (
                ReasonCode::NoRoomInShift,
                self.lack_of("seats", at_first) + ".",
            );
        }
        match applicant.prospect() {
            Prospect::NoRoom => self.why_no_room(),
            Prospect::PassesOver => {
                let message = format!(
                    "{city} had no seat for a student of higher priority who wanted it as much as \
                     you did. You cannot be seated there ahead of them."
                );
                (ReasonCode::WouldPassOverHigherClass, message)
            }
            Prospect::InUnusedCenter => {
                let message = format!(
                    "The centers in use in {city} have no room for you, and the board did not open \
                     another there."
                );
                (ReasonCode::CenterKeptClosed, message)
            }
            Prospect::InUsedCenter => {
                let message = format!(
                    "{city} has a free seat that you could be given. Please ask the board about it."
                );
                (ReasonCode::SeatFree, message)
            }
        }
    }

    fn city(&self) -> &str {
        &self.applicant.zone.city(self.applicant.wanted.city).id
    }

    fn profile(&self) -> &Profile {
        self.applicant.zone.profile(&self.applicant.student)
    }

    fn do_all_suit(&self) -> bool {
        self.applicant.suitable().count() == self.applicant.offered().count()
    }

    fn why_none_suits(&self) -> String {
        let zone = self.applicant.zone;
        let needs = self.profile().needs;
        let names = |needs| listed(zone.exam.facility_ids(needs));
        let mut unmet = needs;
        let mut barred = Vec::new();
        for center in self.applicant.offered().map(|center| zone.center(center)) {
            unmet = unmet.minus(center.facilities);
            if needs.is_subset(center.facilities) {
                barred.push(center.id.as_str());
            }
        }
        if !unmet.is_empty() {
            format!("you need {}, which none with seats has", names(unmet))
        } else if barred.is_empty() {
            format!(
                "you need {}, which none with seats has together",
                names(needs)
            )
        } else if needs.is_empty() {
            format!("you are barred from {}", listed(barred))
        } else {
            format!(
                "you need {}, and are barred from {}, where that need is met",
                names(needs),
                listed(barred)
            )
        }
    }

    /// Says which seats are lacking, and then who has them.
    fn why_no_room(&self) -> (ReasonCode, String) {
        let applicant = &self.applicant;
        let open = |center| applicant.open_shifts(center);
        let city = self.city();
        let plain_code = if self.is_city_full {
            ReasonCode::CityFull
        } else if applicant
            .suitable()
            .all(|center| open(center).now.is_empty())
        {
            ReasonCode::SuitableCentersFull
        } else {
            ReasonCode::NoRoomInShift
        };
        let lack = if plain_code == ReasonCode::NoRoomInShift {
            self.lack_of("room", |center| open(center).now)
        } else if self.do_all_suit() {
            format!("{city} is full")
        } else {
            format!("Every center in {city} that suits you is full")
        };
        let seats = if self.figures.held > 0 {
            "open seats"
        } else {
            "seats"
        };
        let went_to = format!("the {seats} that you would need went to students");
        let (code, cause) = if !applicant.fits(|center| open(center).after_holds) {
            let cause = "the seats that you would need were already given, by the board or by the \
                         earlier allotment";
            (ReasonCode::SeatsHeld, cause.to_owned())
        } else if self.lost_lottery && !applicant.fits(|center| open(center).after_lists) {
            let cause = "the lottery among the students who are like you went to others";
            (ReasonCode::LotteryLost, cause.to_owned())
        } else if !applicant.fits_in_place_of_peers(1) {
            (
                ReasonCode::FilledByHigherPriority,
                format!("{went_to} of higher priority"),
            )
        } else if !applicant.fits_in_place_of_peers(applicant.wanted.rank) {
            let cause = format!("{went_to} who have higher priority or ranked it higher than you");
            (ReasonCode::OthersRankedItHigher, cause)
        } else {
            let cause = "another student would have had to give up their seat for you";
            (plain_code, cause.to_owned())
        };
        (code, format!("{lack}, and {cause}."))
    }

    /// Names the paper that has no seat in the `open` shifts of any suitable center. If each has
    /// one somewhere, it names them all.
    fn lack_of(&self, noun: &str, open: impl Fn(CenterIx) -> SmallSet) -> String {
        let applicant = &self.applicant;
        let exam = &applicant.zone.exam;
        let papers = &self.profile().papers;
        let mut subject = format!("No center in {}", self.city());
        if !self.do_all_suit() {
            subject += " that suits you";
        }
        let anywhere = applicant
            .suitable()
            .fold(SmallSet::EMPTY, |all, it| all | open(it));
        let lacks_seat = |&&paper: &&PaperIx| !exam.shifts_of(paper).meets(anywhere);
        let Some(&paper) = papers.iter().find(lacks_seat) else {
            let names = listed(papers.iter().filter_map(|&paper| exam.paper_id(paper)));
            return format!("{subject} has {noun} for all of {names}, each in a shift of its own");
        };
        let shifts = exam.shifts_of(paper);
        let which = if shifts.len() == 1 {
            "shift"
        } else {
            "the shifts"
        };
        format!(
            "{subject} has {noun} in {which} {}, in which {} is held",
            listed(exam.shift_ids(shifts)),
            exam.paper_id(paper).map_or("the exam".to_owned(), quoted)
        )
    }
}

/// For a student who has no seat in an exam.
pub fn why_unallotted(
    zone: &Zone,
    tallies: &Tallies,
    openings: &Openings,
    student: &Student,
) -> UnallottedReason {
    let choices = student.choices;
    if choices.is_empty() {
        return UnallottedReason::NoPreferences;
    }
    let applicants = || {
        choices
            .iter()
            .map(|&choice| Applicant::new(zone, openings, student, choice))
    };
    let has_seats = applicants().any(|it| it.offered().next().is_some());
    if has_seats && applicants().all(|it| it.suitable().next().is_none()) {
        return UnallottedReason::NoCenterSuits;
    }
    let mut reason = UnallottedReason::CitiesFull;
    for applicant in applicants().filter(|it| !tallies.is_full(it.wanted.city)) {
        match applicant.prospect() {
            Prospect::InUsedCenter | Prospect::InUnusedCenter => {
                return UnallottedReason::SeatFree;
            }
            Prospect::PassesOver => reason = UnallottedReason::WouldPassOverHigherClass,
            Prospect::NoRoom if reason == UnallottedReason::CitiesFull => {
                reason = UnallottedReason::NoRoom;
            }
            Prospect::NoRoom => {}
        }
    }
    reason
}
