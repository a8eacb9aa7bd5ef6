//! The lottery: among students who are alike, no lower ticket fares worse than a higher one.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;
use serde::Serialize;
use utoipa::ToSchema;

use super::seated::{Seated, everyone};
use crate::support::parallel;
use crate::support::wording::{counted, quoted};
use crate::zone::{
    Allotment, Choice, CityIx, DistanceFrom, Formulation, ProfileIx, SchoolIx, Student, StudentIx,
    Zone,
};

const MAX_SHOWN: usize = 100;
/// Worse than any rank. The meters to the city are added.
const OUTSIDE_LIST: u64 = 1 << u32::BITS;
const NO_SEAT: u64 = u64::MAX;

/// The judgement of an allotment's lottery.
#[derive(Debug, Serialize, ToSchema)]
pub struct LotteryVerdict {
    pub valid: bool,
    /// False under `model: paper`, whose equations go by no tickets. Nothing is then tested.
    pub drawn: bool,
    pub seed: u64,
    /// The sets of alike students who did not all fare alike, so that tickets had to decide.
    pub contests: u64,
    /// One for each contest that went against the tickets, and at most 100.
    pub violations: Vec<Upset>,
    pub violation_count: u64,
}

/// A contest that went against the tickets.
#[derive(Debug, Serialize, ToSchema)]
pub struct Upset {
    pub message: String,
    /// The student who is wronged.
    pub student: String,
    /// The student who is favored.
    pub other_student: String,
}

impl LotteryVerdict {
    pub fn in_words(&self) -> String {
        if !self.drawn {
            return "The model paper goes by no tickets, so there is no lottery to test."
                .to_owned();
        }
        let (seed, contests) = (self.seed, counted(self.contests, "contest"));
        match (self.contests, self.violation_count) {
            (0, _) => "Students who are alike fare alike, so no ticket had to decide.".to_owned(),
            (_, 0) => format!("The lower tickets of seed {seed} won, in {contests}."),
            (_, lost) => format!("A higher ticket of seed {seed} won in {lost} of {contests}."),
        }
    }
}

/// Pinned and kept students stand outside it.
pub fn check_lottery(zone: &Zone, allotment: &Allotment) -> LotteryVerdict {
    if zone.is_announced() {
        by_the_tickets(&zone.bound(), allotment)
    } else {
        by_the_tickets(zone, allotment)
    }
}

fn by_the_tickets(zone: &Zone, allotment: &Allotment) -> LotteryVerdict {
    let mut verdict = LotteryVerdict {
        valid: true,
        drawn: zone.options.model != Formulation::ReddyGoel,
        seed: zone.options.seed,
        contests: 0,
        violations: Vec::new(),
        violation_count: 0,
    };
    if !verdict.drawn {
        return verdict;
    }
    let is_single_sitting = zone.is_single_sitting();
    let (for_cities, for_centers) = parallel::join(
        || {
            let contested = contested_for_cities(zone, allotment);
            entrants(zone, allotment, |it| {
                let may_be_contested = contested.contains(&likeness_hash(&it.student));
                may_be_contested.then(|| for_a_city(zone, it))
            })
        },
        || {
            entrants(zone, allotment, |it| {
                for_a_center(zone, it, is_single_sitting)
            })
        },
    );
    for (entrants, prize) in [(for_cities, "city"), (for_centers, "center")] {
        for alike in entrants.chunk_by(|one, other| one.set == other.set) {
            verdict.contests += u64::from(alike.iter().any(|it| it.fate != alike[0].fate));
            let Some((wronged, favored)) = upset(alike) else {
                continue;
            };
            verdict.valid = false;
            verdict.violation_count += 1;
            if verdict.violations.len() < MAX_SHOWN {
                let upset = in_words(zone, wronged, favored, prize);
                verdict.violations.push(upset);
            }
        }
    }
    verdict
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entrant {
    /// Those who are alike have the same.
    set: usize,
    ticket: u64,
    /// What they got. Lower is better.
    fate: u64,
    student: StudentIx,
}

/// By set, and then by ticket. `entry` gives a student's likeness and fate, if they take part.
fn entrants<Likeness: Hash + Eq>(
    zone: &Zone,
    allotment: &Allotment,
    entry: impl Fn(&Seated) -> Option<(Likeness, u64)>,
) -> Vec<Entrant> {
    let mut sets = foldhash::HashMap::default();
    let mut entrants = Vec::new();
    for seated in everyone(zone, allotment).filter(|it| it.student.is_free()) {
        let Some((likeness, fate)) = entry(&seated) else {
            continue;
        };
        let student = seated.student.index;
        let next = sets.len();
        entrants.push(Entrant {
            set: *sets.entry(likeness).or_insert(next),
            ticket: zone.students.ticket(student, zone.options.seed),
            fate,
            student,
        });
    }
    entrants.sort_unstable();
    entrants
}

#[derive(PartialEq, Eq, Hash)]
struct CityLikeness {
    class: u32,
    profile: ProfileIx,
    choices: Vec<Choice>,
}

/// The same for all of one [`CityLikeness`], and far quicker to find. Others may share it.
fn likeness_hash(student: &Student) -> u64 {
    let hasher = FixedState::default();
    let mut sum = hasher.hash_one((student.class, student.profile));
    for choice in student.choices {
        sum = sum.wrapping_add(hasher.hash_one(choice));
    }
    sum
}

/// By [`likeness_hash`]. Most students get a best choice, and there is no contest where all who are
/// alike do.
fn contested_for_cities(zone: &Zone, allotment: &Allotment) -> foldhash::HashSet<u64> {
    let mut contested = foldhash::HashSet::default();
    for seated in everyone(zone, allotment) {
        let best_rank = seated.student.choices.iter().map(|it| it.rank).min();
        let has_best = seated.choice.is_some_and(|it| Some(it.rank) == best_rank);
        if !has_best {
            contested.insert(likeness_hash(&seated.student));
        }
    }
    contested
}

fn for_a_city(zone: &Zone, seated: &Seated) -> (CityLikeness, u64) {
    let student = &seated.student;
    // From their homes, students with one list have different cities within reach.
    let counts_from_city = zone.options.distance_from == DistanceFrom::City;
    let fate = match (seated.choice, seated.center) {
        (Some(choice), _) => choice.rank.into(),
        (None, Some(center)) if counts_from_city => {
            let meters = zone.meters_outside_list(student, zone.center(center).city);
            OUTSIDE_LIST + u64::from(meters.unwrap_or(0))
        }
        (None, Some(_) | None) => NO_SEAT,
    };
    let mut choices = student.choices.to_vec();
    choices.sort_unstable();
    let likeness = CityLikeness {
        class: student.class,
        profile: student.profile,
        choices,
    };
    (likeness, fate)
}

#[derive(PartialEq, Eq, Hash)]
struct CenterLikeness {
    city: CityIx,
    class: u32,
    profile: ProfileIx,
    /// Where seats differ, rule 5 can keep one rank from seats that another may have.
    rank: Option<u32>,
    /// Only where seats go by distance.
    traveler: Option<Traveler>,
}

#[derive(PartialEq, Eq, Hash)]
struct Traveler {
    /// The bits of its latitude and longitude.
    home: [u64; 2],
    school: Option<SchoolIx>,
    max_trip_meters: Option<u32>,
}

fn for_a_center(
    zone: &Zone,
    seated: &Seated,
    is_single_sitting: bool,
) -> Option<(CenterLikeness, u64)> {
    let (student, center) = (&seated.student, seated.center?);
    let mut likeness = CenterLikeness {
        city: zone.center(center).city,
        class: student.class,
        profile: student.profile,
        rank: seated.choice.map(|choice| choice.rank),
        traveler: None,
    };
    if zone.options.seats_by_distance() {
        let home = zone.home(student)?;
        likeness.traveler = Some(Traveler {
            home: [home.latitude, home.longitude].map(f64::to_bits),
            school: student.school,
            max_trip_meters: zone.max_trip_meters(student),
        });
        let meters = zone.meters_from_home(student, center)?;
        let counted = meters.max(zone.options.near_enough_meters());
        return Some((likeness, counted.into()));
    }
    if is_single_sitting {
        likeness.rank = None;
    }
    Some((likeness, (u32::MAX - zone.center(center).rating).into()))
}

/// The lowest ticket that a higher one beats, and the highest ticket that beats it.
fn upset(alike: &[Entrant]) -> Option<(Entrant, Entrant)> {
    let mut best_later = u64::MAX;
    let mut wronged = None;
    for entrant in alike.iter().rev() {
        if entrant.fate > best_later {
            wronged = Some(*entrant);
        }
        best_later = best_later.min(entrant.fate);
    }
    let wronged = wronged?;
    let favored = alike.iter().rfind(|it| it.fate < wronged.fate)?;
    Some((wronged, *favored))
}

fn in_words(zone: &Zone, wronged: Entrant, favored: Entrant, prize: &str) -> Upset {
    let [student, other] = [wronged, favored].map(|it| zone.students.id(it.student));
    Upset {
        message: format!(
            "Student {} has the ticket {}, and student {}, who is alike, has the higher ticket {} \
             and the better {prize}.",
            quoted(student),
            wronged.ticket,
            quoted(other),
            favored.ticket
        ),
        student: student.to_owned(),
        other_student: other.to_owned(),
    }
}
