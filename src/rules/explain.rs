//! Finds why a student did not get each city that they ranked above their seat.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use super::applicant::Applicant;
use super::cutoffs::Cutoff;
use super::exam_reasons::ExamCase;
use super::openings::Openings;
use super::reason::{Figures, Reason, ReasonCode, sentence, standing_in_words, with_reserve};
use super::seated::{Seated, everyone};
use super::tallies::Tallies;
use crate::zone::{Allotment, Choice, CityIx, Student, StudentIx, Zone};

/// The drop in rank of a student who has no seat to fall back on.
const NO_FALLBACK: u32 = u32::MAX;

#[derive(Clone, Default)]
struct CityFacts {
    /// Seats that pinned and kept students take.
    held: u64,
    /// Seats that `hold_back` keeps out of the solve.
    reserve: u64,
    /// In a single sitting. `None` in a full city.
    next_seat: Option<FreeSeat>,
}

/// The greatest is given next: rule 4 goes by rating, and among equals no center need be opened.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct FreeSeat {
    rating: u32,
    is_center_used: bool,
}

/// The same for students who are alike, and seldom for any others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Likeness(u64);

/// What explanations need to know of a result, gathered once.
pub struct Explainer {
    cities: Vec<CityFacts>,
    /// By city and class: the fewest ranks that a student who sits there would drop by leaving.
    least_drops: foldhash::HashMap<(CityIx, u32), u32>,
    /// Of the students who are alike and sit in one city: the one with the best ticket.
    winners: foldhash::HashMap<(CityIx, Likeness), StudentIx>,
    hasher: foldhash::fast::RandomState,
}

impl Explainer {
    pub fn new(zone: &Zone, allotment: &Allotment, tallies: &Tallies) -> Self {
        let mut explainer = Self {
            cities: city_facts(zone, tallies),
            least_drops: Default::default(),
            winners: Default::default(),
            hasher: Default::default(),
        };
        let is_single_sitting = zone.exam.is_single_sitting();
        for seated in everyone(zone, allotment) {
            // Nobody asks about a city that turned nobody away.
            if seated.student.is_free()
                && let Some(got) = seated.choice
                && tallies.cities[got.city.at()].turned_away > 0
            {
                if is_single_sitting {
                    explainer.note_drop(tallies, &seated.student, got);
                }
                explainer.note_ticket(zone, &seated.student, got.city);
            }
        }
        explainer
    }

    fn note_drop(&mut self, tallies: &Tallies, student: &Student, got: Choice) {
        let mut drop = NO_FALLBACK;
        for &other in student.choices {
            if other != got && tallies.has_seat_for(other, student.class) {
                drop = drop.min(other.rank.saturating_sub(got.rank));
            }
        }
        let key = (got.city, student.class);
        let least = self.least_drops.entry(key).or_insert(drop);
        *least = drop.min(*least);
    }

    fn note_ticket(&mut self, zone: &Zone, student: &Student, city: CityIx) {
        let key = (city, self.likeness(student));
        let winner = self.winners.entry(key).or_insert(student.index);
        if ticket(zone, student.index) < ticket(zone, *winner) {
            *winner = student.index;
        }
    }

    /// It must agree with [`are_alike`]. It is a sum, since the order of choices means nothing.
    fn likeness(&self, student: &Student) -> Likeness {
        let mut sum = self.hasher.hash_one(student.profile);
        for choice in student.choices {
            sum = sum.wrapping_add(self.hasher.hash_one((student.class, choice)));
        }
        Likeness(sum)
    }

    /// A reason for each city that the student ranked above their seat, best first. Only a single
    /// sitting has no `openings`.
    pub fn explain(
        &self,
        zone: &Zone,
        tallies: &Tallies,
        openings: Option<&Openings>,
        seated: &Seated,
    ) -> Vec<Reason> {
        let name = |choice: &Choice| &zone.city(choice.city).id;
        let mut missed: Vec<Choice> = seated.turned_away().collect();
        missed.sort_by_key(|choice| (choice.rank, name(choice)));
        let mut reasons = Vec::new();
        for choice in missed {
            let figures = self.figures(tallies, choice);
            let city = name(&choice);
            let worded = |code| (code, sentence(code, city, &figures));
            let (code, mut message) = match (settled_code(seated, &figures), openings) {
                (Some(code), _) => worded(code),
                (None, None) => worded(self.code(zone, tallies, seated, choice, &figures)),
                (None, Some(openings)) => {
                    let case = ExamCase {
                        applicant: Applicant::new(zone, openings, &seated.student, choice),
                        figures: &figures,
                        is_city_full: tallies.is_full(choice.city),
                        lost_lottery: self.lost_lottery(zone, &seated.student, choice.city),
                    };
                    case.reason()
                }
            };
            if code == ReasonCode::Kept && zone.notes.moves_up() {
                message = format!("{city} had no seat for you when free seats were given out.");
            }
            if code == ReasonCode::FilledByHigherPriority {
                message.extend(standing_in_words(zone, seated.student.class, &figures));
            }
            if self.cities[choice.city.at()].reserve > 0 && !seated.is_pinned() {
                message = with_reserve(code, city, &message);
            }
            reasons.push(Reason {
                city: city.clone(),
                rank: choice.rank,
                code,
                message,
                figures,
            });
        }
        reasons
    }

    fn figures(&self, tallies: &Tallies, missed: Choice) -> Figures {
        let tally = &tallies.cities[missed.city.at()];
        let cutoffs = tallies.binding.of(missed.city).iter();
        Figures {
            capacity: tally.capacity,
            allotted: tally.allotted,
            held: self.cities[missed.city.at()].held,
            turned_away: tally.turned_away,
            lowest_class_seated: cutoffs.filter_map(Cutoff::lowest_class_seated).max(),
            highest_class_turned_away: tallies.binding.highest_class_waiting(missed),
        }
    }

    /// The first reason that holds in a single sitting.
    fn code(
        &self,
        zone: &Zone,
        tallies: &Tallies,
        seated: &Seated,
        missed: Choice,
        figures: &Figures,
    ) -> ReasonCode {
        let student = &seated.student;
        let cutoffs = tallies.binding.of(missed.city).iter();
        let seated_by_the_rules: u64 = cutoffs.map(Cutoff::students_seated).sum();
        // Seats outside a list are given last, so they kept nobody out.
        let is_filled = figures.held + seated_by_the_rules >= figures.capacity;
        if figures.held >= figures.capacity {
            ReasonCode::SeatsHeld
        } else if is_filled && self.lost_lottery(zone, student, missed.city) {
            ReasonCode::LotteryLost
        } else if is_filled && figures.lowest_class_seated < Some(student.class) {
            ReasonCode::FilledByHigherPriority
        } else if tallies.binding.passes_over(missed, student.class) {
            ReasonCode::WouldPassOverHigherClass
        } else if is_filled && let Some(code) = self.code_among_peers(seated, missed) {
            code
        } else {
            match self.cities[missed.city.at()].next_seat {
                None => ReasonCode::CityFull,
                Some(seat) if seat.is_center_used => ReasonCode::SeatFree,
                Some(_) => ReasonCode::CenterKeptClosed,
            }
        }
    }

    fn lost_lottery(&self, zone: &Zone, student: &Student, city: CityIx) -> bool {
        let Some(&winner) = self.winners.get(&(city, self.likeness(student))) else {
            return false;
        };
        are_alike(&zone.students.get(winner), student)
            && ticket(zone, winner) < ticket(zone, student.index)
    }

    /// Sets the student beside those of their class who sit in the city. `None` if one of those
    /// would lose less by leaving.
    fn code_among_peers(&self, seated: &Seated, missed: Choice) -> Option<ReasonCode> {
        let Some(&least_drop) = self.least_drops.get(&(missed.city, seated.student.class)) else {
            return Some(ReasonCode::OthersRankedItHigher);
        };
        let own_drop = match seated.choice {
            Some(got) => got.rank - missed.rank,
            None => NO_FALLBACK,
        };
        match least_drop.cmp(&own_drop) {
            Ordering::Greater => Some(ReasonCode::NextChoiceWorse),
            Ordering::Equal => Some(ReasonCode::EqualClaim),
            Ordering::Less => None,
        }
    }
}

/// The reasons that hold whoever else sits in the city.
fn settled_code(seated: &Seated, figures: &Figures) -> Option<ReasonCode> {
    if seated.is_pinned() {
        Some(ReasonCode::Pinned)
    } else if figures.capacity == 0 {
        Some(ReasonCode::NoSeats)
    } else if seated.is_kept() {
        Some(ReasonCode::Kept)
    } else {
        None
    }
}

fn city_facts(zone: &Zone, tallies: &Tallies) -> Vec<CityFacts> {
    let mut cities = vec![CityFacts::default(); zone.cities.len()];
    for (at, center) in zone.centers.iter().enumerate() {
        let city = &mut cities[center.city.at()];
        city.reserve += center.held_back.iter().copied().map(u64::from).sum::<u64>();
        let allotted = tallies.centers[at].allotted;
        if allotted < center.capacity.into() {
            let seat = FreeSeat {
                rating: zone.rating(center),
                // Where seats go by distance, no center is kept closed.
                is_center_used: allotted > 0 || zone.options.seats_by_distance(),
            };
            city.next_seat = city.next_seat.max(Some(seat));
        }
    }
    for student in zone.students.iter() {
        if let Some(center) = student.hold.center() {
            let seats = zone.profile(&student).papers.len() as u64;
            cities[zone.center(center).city.at()].held += seats;
        }
    }
    cities
}

/// Whether only the lottery tells the two apart. A field that students gain must be weighed here.
fn are_alike(student: &Student, other: &Student) -> bool {
    let &Student {
        index: _,
        class,
        choices: _,
        hold: _,
        profile,
        // Neither bears on a city, but by the school's bars, which are in the profile.
        school: _,
        position: _,
        max_trip_meters: _,
    } = student;
    class == other.class && profile == other.profile && student.ranks_like(other)
}

fn ticket(zone: &Zone, student: StudentIx) -> u64 {
    zone.students.ticket(student, zone.options.seed)
}
