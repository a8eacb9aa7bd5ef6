//! Finds why a student did not get each city that they ranked above their seat.

use std::hash::BuildHasher;

use super::applicant::Applicant;
use super::city_reasons::Case;
use super::cutoffs::Cutoff;
use super::openings::Openings;
use super::reason::{Figures, Reason, ReasonCode};
use super::seated::{Seated, everyone};
use super::sentences::Wording;
use super::tallies::Tallies;
use crate::zone::{Allotment, Choice, CityIx, Hold, Student, StudentIx, Zone};

/// The drop in rank of a student who has no seat to fall back on.
const NO_FALLBACK: u32 = u32::MAX;

/// A hash that is the same for students who are alike, and seldom for any others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Likeness(u64);

/// What explanations need to know of a result, gathered once.
pub struct Explainer {
    /// For each city, the seats that pinned and kept students take.
    held: Vec<u64>,
    /// By city and class: the fewest ranks that a student who sits there would drop by leaving.
    least_drops: foldhash::HashMap<(CityIx, u32), u32>,
    /// Of the students who are alike and sit in one city: the one with the best ticket.
    winners: foldhash::HashMap<(CityIx, Likeness), StudentIx>,
    hasher: foldhash::fast::RandomState,
}

impl Explainer {
    pub fn new(zone: &Zone, allotment: &Allotment, tallies: &Tallies, openings: &Openings) -> Self {
        let mut explainer = Self {
            held: held_seats(zone),
            least_drops: Default::default(),
            winners: Default::default(),
            hasher: Default::default(),
        };
        for seated in everyone(zone, allotment) {
            // Nobody asks about a city that turned nobody away.
            if seated.student.is_free()
                && let Some(got) = seated.choice
                && tallies.cities[got.city.at()].turned_away > 0
            {
                explainer.note_drop(zone, openings, &seated.student, got);
                explainer.note_ticket(zone, &seated.student, got.city);
            }
        }
        explainer
    }

    fn note_drop(&mut self, zone: &Zone, openings: &Openings, student: &Student, got: Choice) {
        let key = (got.city, student.class);
        let least = self.least_drops.entry(key).or_insert(NO_FALLBACK);
        for &other in student.choices.iter().filter(|&&other| other != got) {
            let drop = other.rank.saturating_sub(got.rank);
            let applicant = Applicant::new(zone, openings, student, other);
            if drop < *least && applicant.prospect().is_seat() {
                *least = drop;
            }
        }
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

    /// A reason for each city that the student ranked above their seat, best first.
    pub fn explain(
        &self,
        zone: &Zone,
        tallies: &Tallies,
        openings: &Openings,
        seated: &Seated,
    ) -> Vec<Reason> {
        let name = |choice: &Choice| &zone.city(choice.city).id;
        let rank_got = seated.choice.map_or(u32::MAX, |choice| choice.rank);
        let mut missed = seated.student.listed.to_vec();
        missed.retain(|choice| choice.rank < rank_got);
        missed.sort_by_key(|choice| (choice.rank, name(choice)));
        let mut reasons = Vec::new();
        for choice in missed {
            let applicant = &Applicant::new(zone, openings, &seated.student, choice);
            let figures = self.figures(tallies, choice);
            let code = settled_code(seated, choice, &figures);
            let code = code.unwrap_or_else(|| self.case(applicant, seated).code());
            let wording = Wording {
                applicant,
                figures: &figures,
                has_reserve: tallies.cities[choice.city.at()].held_back > Some(0),
            };
            reasons.push(Reason {
                city: name(&choice).clone(),
                region: zone
                    .region_id(zone.city(choice.city).region)
                    .map(str::to_owned),
                rank: choice.rank,
                code,
                message: wording.message(code),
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
            held: self.held[missed.city.at()],
            turned_away: tally.turned_away,
            lowest_class_seated: cutoffs.filter_map(Cutoff::lowest_class_seated).max(),
            highest_class_turned_away: tallies.binding.highest_class_waiting(missed),
        }
    }

    fn case<'z>(&self, applicant: &'z Applicant, seated: &Seated) -> Case<'z> {
        let (student, missed) = (&seated.student, applicant.wanted);
        let own_drop = match seated.choice {
            Some(got) => got.rank - missed.rank,
            None => NO_FALLBACK,
        };
        let least_drop = self.least_drops.get(&(missed.city, student.class));
        Case {
            applicant,
            lost_lottery: self.lost_lottery(applicant.zone, student, missed.city),
            peers_drop: least_drop.map(|least| least.cmp(&own_drop)),
        }
    }

    fn lost_lottery(&self, zone: &Zone, student: &Student, city: CityIx) -> bool {
        let Some(&winner) = self.winners.get(&(city, self.likeness(student))) else {
            return false;
        };
        are_alike(&zone.students.get(winner), student)
            && ticket(zone, winner) < ticket(zone, student.index)
    }
}

/// The reasons that hold whoever else sits in the city.
fn settled_code(seated: &Seated, missed: Choice, figures: &Figures) -> Option<ReasonCode> {
    if seated.is_pinned() {
        Some(ReasonCode::Pinned)
    } else if !seated.student.choices.contains(&missed) {
        Some(ReasonCode::OtherRegion)
    } else if figures.capacity == 0 {
        Some(ReasonCode::NoSeats)
    } else if seated.is_kept() || seated.student.is_announced() {
        Some(ReasonCode::Kept)
    } else {
        None
    }
}

fn held_seats(zone: &Zone) -> Vec<u64> {
    let mut held = vec![0; zone.cities.len()];
    for student in zone.students.iter() {
        let city = match student.hold {
            Hold::Free => continue,
            Hold::Pinned(center) | Hold::Kept(center) => zone.center(center).city,
            Hold::Announced(city) => city,
        };
        held[city.at()] += zone.profile(&student).papers.len() as u64;
    }
    held
}

/// Whether only the lottery tells the two apart. A field that students gain must be weighed here.
fn are_alike(student: &Student, other: &Student) -> bool {
    let &Student {
        index: _,
        class,
        // The choices that are set aside bear on nothing.
        listed: _,
        choices: _,
        hold: _,
        profile,
        // None bears on a city, but by the school's bars, which are in the profile.
        school: _,
        position: _,
        max_trip_meters: _,
    } = student;
    class == other.class && profile == other.profile && student.ranks_like(other)
}

fn ticket(zone: &Zone, student: StudentIx) -> u64 {
    zone.students.ticket(student, zone.options.seed)
}
