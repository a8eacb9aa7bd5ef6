//! Schools in the checker, and each reason for a farther center against the seats.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::json;

use super::{broken_rules, in_centers};
use crate::outcome::Outcome;
use crate::rules::nearer::NearerCode;
use crate::rules::{Summary, check};
use crate::testing::{Naive, Place, Seat, accepted_draw, mixed_problem_of, solve, with, zone};
use crate::zone::{CenterIx, Proof, RoomIx, Student, WarningCode};

#[test]
fn ones_own_school_breaks_rule_3_and_ratings_count_only_by_rating() {
    let center = |id, rating| {
        json!({
            "id": id, "city": "C", "capacity": 1, "rating": rating, "latitude": 27, "longitude": 85,
        })
    };
    let mut problem = json!({
        "schools": [{"id": "A"}],
        "centers": [center("X", 1), center("Y", 1), center("Z", 2)],
        "students": [{"id": "1", "class": 1, "preferences": ["C"], "school": "A"}],
    });
    problem["centers"][0]["school"] = json!("A");
    assert_eq!(
        broken_rules(&check(&zone(&problem), &in_centers(&[2]))),
        [4]
    );
    let zone = zone(&with(problem, json!({"within_city": "nearest"})));
    assert!(check(&zone, &in_centers(&[2])).valid);
    let verdict = check(&zone, &in_centers(&[1]));
    assert_eq!(broken_rules(&verdict), [3]);
    assert!(verdict.violations[0].message.contains("their own school"));
}

#[test]
fn distances_show_no_gap_while_a_limit_might_be_kept_better() {
    let center = |id| json!({"id": id, "city": "C", "capacity": 2, "latitude": 1, "longitude": 1});
    let student = |id| json!({"id": id, "class": 1, "preferences": ["C"], "school": "A"});
    let zone = zone(&json!({
        "schools": [{"id": "A", "max_per_center": 1}],
        "centers": [center("X"), center("Y")],
        "students": [student("1"), student("2")],
        "options": {"within_city": "nearest"},
    }));
    for (seats, is_open) in [([1, 1], true), ([1, 2], false)] {
        let score = check(&zone, &in_centers(&seats)).summary;
        let summary = Summary::new(&zone, score, Proof::default()).unwrap();
        assert_eq!(summary.weighted_meters_gap.is_none(), is_open);
    }
}

/// One student, and what would happen if they alone moved to a center.
struct Mover<'a> {
    now: &'a Naive<'a>,
    student: Student<'a>,
    center: CenterIx,
}

impl<'a> Mover<'a> {
    fn fits(&self, is_open: impl Fn(Seat) -> bool) -> bool {
        let ways = self.now.ways_in(&self.student, self.center, is_open);
        !ways.is_empty()
    }

    fn suits(&self, seat: Seat) -> bool {
        self.now.suits_seat(&self.student, seat)
    }

    fn is_free(&self, seat: Seat) -> bool {
        self.now.free_at(seat) > 0
    }

    fn exists(&self, seat: Seat) -> bool {
        Naive::nobody(self.now.zone).free_at(seat) > 0
    }

    fn is_unbarred(&self, seat: Seat) -> bool {
        let profile = self.now.zone.profile(&self.student);
        !profile.barred_shifts.contains(seat.shift as usize)
    }

    fn any_seat(&self, holds: impl Fn(Seat) -> bool) -> bool {
        self.now.seats_of(self.center).into_iter().any(holds)
    }

    fn meets_needs(&self, seat: Seat) -> bool {
        let needs = self.now.zone.profile(&self.student).needs;
        needs.is_subset(self.now.facilities_at(seat))
    }

    /// The seats after each move to free seats that suit them.
    fn moves(&self) -> Vec<Naive<'a>> {
        let is_open = |seat| self.suits(seat) && self.is_free(seat);
        let moved = |place: Place| {
            let mut moved = self.now.clone();
            moved.places[self.student.index.at()] = Some(place);
            moved
        };
        let ways = self.now.ways_in(&self.student, self.center, is_open);
        ways.into_iter().map(moved).collect()
    }

    fn is_over_max(&self, moved: &Naive) -> bool {
        let school = self.student.school;
        let most = school.and_then(|it| moved.zone.school(it).max_per_center);
        let mut shifts = moved.place(&self.student).unwrap().shifts.iter();
        shifts.any(|&shift| {
            let there = moved.sitting_in(self.center, shift);
            let schoolmates = there.iter().filter(|it| it.school == school).count();
            most.is_some_and(|most| schoolmates > most as usize)
        })
    }

    fn bears_out_code(&self, code: NearerCode) -> bool {
        let Self { now, student, .. } = self;
        let moves = self.moves();
        let each_move =
            |holds: &dyn Fn(&Naive) -> bool| !moves.is_empty() && moves.iter().all(holds);
        let is_small = |moved: &Naive| self.is_over_max(moved) || moved.nearness()[3] > 0;
        let would_fit = self.fits(|seat| self.suits(seat) && self.exists(seat));
        match code {
            NearerCode::Pinned | NearerCode::Kept => !student.is_free(),
            NearerCode::OwnSchool => now.zone.center(self.center).school == student.school,
            NearerCode::Barred => now.is_barred(student, self.center),
            NearerCode::LacksFacility => !self.any_seat(|seat| self.meets_needs(seat)),
            NearerCode::OnlyForOthers => {
                self.any_seat(|seat| self.meets_needs(seat)) && !now.suits(student, self.center)
            }
            NearerCode::NoSeats => !would_fit,
            NearerCode::CenterFull => would_fit && moves.is_empty(),
            NearerCode::NearEnough => {
                let mut moved = (*now).clone();
                moved.places[student.index.at()].as_mut().unwrap().center = self.center;
                let trips = |seats: &Naive| [0, 4].map(|step| seats.nearness()[step]);
                trips(&moved) == trips(now)
            }
            NearerCode::MaxPerCenter => each_move(&|moved| self.is_over_max(moved)),
            NearerCode::MutualHosting => each_move(&|moved| moved.nearness()[2] > 0),
            NearerCode::MinPerCenter => each_move(&is_small),
            NearerCode::WouldPassOverHigherClass => {
                moves.iter().any(|moved| moved.breaks(5))
                    && each_move(&|moved| moved.breaks(5) || is_small(moved))
            }
            NearerCode::SeatFree => {
                let is_no_worse = |moved: &Naive| moved.nearness() <= now.nearness();
                moves.iter().any(|it| !it.breaks(5) && is_no_worse(it))
            }
        }
    }

    /// Each of the words that say more than their code, with whether they are true.
    fn claims(&self) -> [(&'static str, bool); 7] {
        let has_free = self.any_seat(|seat| self.is_free(seat));
        let center = self.now.zone.center(self.center);
        let is_admitted = self.now.passes(&self.student, center.only_for);
        let in_own_shifts = |holds: fn(&Self, Seat) -> bool| {
            self.fits(|seat| self.is_unbarred(seat) && holds(self, seat))
        };
        [
            (" is full.", !has_free),
            (
                "not in the shifts",
                has_free && !in_own_shifts(Self::is_free),
            ),
            ("not in the rooms", in_own_shifts(Self::is_free)),
            ("for your papers.", !self.fits(|seat| self.exists(seat))),
            ("in the rooms that suit", in_own_shifts(Self::exists)),
            ("that you may sit in", !in_own_shifts(Self::exists)),
            ("could serve you", is_admitted),
        ]
    }
}

#[test]
fn each_reason_for_a_farther_center_is_true() {
    let (mut codes, mut phrases) = (BTreeSet::new(), BTreeSet::new());
    for seed in 0..900 {
        let rng = &mut Rng::with_seed(seed);
        let problem = mixed_problem_of(seed, 6..=10);
        let zone = accepted_draw(&problem).filter(|zone| zone.options.seats_by_distance());
        let Some(zone) = zone else { continue };
        let now = Naive::seated_at_random(&zone, rng);
        if now.breaks(1) || now.breaks(5) {
            continue;
        }
        let outcome = Outcome::new(zone.clone(), now.allotment());
        for student in zone.students.iter() {
            let answer = outcome.student(zone.students.id(student.index)).unwrap();
            for nearer in answer.nearer_centers {
                let center = zone.centers_by_id()[&nearer.center];
                let case = format!("{nearer:?} for {}: {problem}", answer.student);
                let now = &now;
                let mover = Mover {
                    now,
                    student,
                    center,
                };
                assert!(mover.bears_out_code(nearer.code), "{case}");
                for (phrase, is_true) in mover.claims() {
                    if nearer.message.contains(phrase) {
                        assert!(is_true, "{case}");
                        phrases.insert(phrase);
                    }
                }
                let meters = zone.meters_from_home(&student, center).unwrap();
                let distance = f64::from(meters) / 1000.0;
                assert!(distance < answer.terms.distance_km.unwrap().0, "{case}");
                let shown = student.position.is_none().then_some(distance);
                assert_eq!(json!(nearer)["distance_km"].as_f64(), shown, "{case}");
                codes.insert(nearer.code);
            }
        }
    }
    assert!(
        codes.len() >= 11 && phrases.len() >= 5,
        "{codes:?} {phrases:?}"
    );
}

#[test]
fn a_center_is_not_called_full_where_only_the_students_shift_is() {
    let center = |id, capacity, latitude| {
        json!({
            "id": id, "city": "C", "capacity": capacity,
            "latitude": latitude, "longitude": 76,
        })
    };
    let student = |id, class| {
        json!({
            "id": id, "class": class, "preferences": ["C"], "latitude": 10, "longitude": 76,
            "papers": ["P"],
        })
    };
    let zone = zone(&json!({
        "shifts": [{"id": "FN"}, {"id": "AN"}],
        "papers": [{"id": "P", "shifts": ["FN"]}, {"id": "Q", "shifts": ["AN"]}],
        "centers": [
            center("Near", json!({"FN": 1, "AN": 100}), 10.0),
            center("Far", json!(9), 10.1),
        ],
        "students": [student("first", 1), student("asks", 2)],
        "options": {"within_city": "nearest"},
    }));
    let outcome = Outcome::new(zone.clone(), solve(&zone).unwrap().best().clone());
    let nearer = &outcome.student("asks").unwrap().nearer_centers[0];
    let expected = "Near has free seats, but not in the shifts that you need.";
    assert!(nearer.message.starts_with(expected), "{nearer:?}");
}

#[test]
fn a_center_with_rooms_says_what_stands_against_the_student() {
    // He sits in Far. Near has a room for women, and an open one that the other man takes if it
    // can.
    let reason = |seats: u32, options| {
        let center = |id, latitude| {
            json!({
                "id": id, "city": "C", "capacity": 9,
                "latitude": latitude, "longitude": 76,
            })
        };
        let man = |id| json!({"id": id, "preferences": ["C"], "latitude": 10, "longitude": 76});
        let problem = json!({
            "tags": ["woman"],
            "centers": [center("Near", 10.01), center("Far", 10.02)],
            "rooms": [
                {"id": "W", "center": "Near", "capacity": 5, "only_for": "woman"},
                {"id": "A", "center": "Near", "capacity": seats},
            ],
            "students": [man("other"), man("he")],
            "options": {"within_city": "nearest"},
        });
        let zone = zone(&with(problem, options));
        let mut seats_taken = Naive::nobody(&zone);
        let mut in_near = Place::new(CenterIx(0), vec![0]);
        in_near.rooms = vec![Some(RoomIx(1))];
        let in_far = Place::new(CenterIx(1), vec![0]);
        seats_taken.places = vec![(seats > 0).then_some(in_near), Some(in_far)];
        let outcome = Outcome::new(zone.clone(), seats_taken.allotment());
        let nearer = outcome.student("he").unwrap().nearer_centers.remove(0);
        (nearer.code, nearer.message)
    };
    let nearest = json!({"within_city": "nearest"});
    let (code, message) = reason(1, nearest.clone());
    assert_eq!(code, NearerCode::CenterFull);
    assert!(message.starts_with("Near has free seats, but not in the rooms"));
    let (code, message) = reason(0, nearest);
    assert_eq!(code, NearerCode::NoSeats);
    assert!(message.ends_with("in the rooms that suit you."));
    // Both are near enough, but only Near is within a limit of 2 km.
    let mut options = json!({"within_city": "nearest", "near_enough_km": 3});
    assert_eq!(reason(2, options.clone()).0, NearerCode::NearEnough);
    options["max_trip_km"] = json!(2);
    assert_eq!(reason(2, options).0, NearerCode::SeatFree);
}

#[test]
fn those_beyond_their_limit_are_counted_marked_and_warned_of() {
    // X is 1.112 km from the school, and Y twice that. The option allows 1 km, the school 2 km, and
    // the third student's own row 3 km. So the second is beyond, and the fourth, who has no school.
    let center = |id, latitude| {
        json!({
            "id": id, "city": "C", "capacity": 2,
            "latitude": latitude, "longitude": 85,
        })
    };
    let student = |id| json!({"id": id, "preferences": ["C"], "school": "A"});
    let mut problem = json!({
        "schools": [{"id": "A", "latitude": 27, "longitude": 85, "max_trip_km": 2}],
        "centers": [center("X", 27.01), center("Y", 27.02)],
        "students": [
            student("1"), student("2"), student("3"),
            {"id": "4", "preferences": ["C"], "latitude": 27, "longitude": 85},
        ],
        "options": {"within_city": "nearest", "max_trip_km": 1},
    });
    problem["students"][2]["max_trip_km"] = json!(3);
    let outcome = Outcome::new(zone(&problem), in_centers(&[1, 2, 2, 1]));
    let is_marked = |id| json!(outcome.student(id).unwrap())["beyond_max_trip"] == true;
    assert_eq!(
        ["1", "2", "3", "4"].map(is_marked),
        [false, true, false, true]
    );
    let batches = outcome.batches().all.iter();
    assert_eq!(Vec::from_iter(batches.map(|it| it.beyond_max_trip)), [0, 1]);
    let score = check(&outcome.zone, &outcome.allotment).summary;
    assert_eq!(score.nearness.unwrap().beyond_max_trip, Some(2));
    let summary = Summary::new(&outcome.zone, score, Proof::default()).unwrap();
    assert_eq!(
        summary.warnings(&outcome.zone)[0].code,
        WarningCode::BeyondMaxTrip
    );
    assert!(summary.weighted_meters_gap.is_none());
}

#[test]
fn those_who_listed_nothing_are_not_out_for_want_of_seats() {
    let causes = |listing: usize, on_shortage: &str| {
        let mut students = vec![json!({"id": "none", "preferences": []})];
        students.extend((0..listing).map(|id| json!({"id": id, "preferences": ["C"]})));
        let zone = zone(&json!({
            "cities": [{"id": "C", "latitude": 27, "longitude": 85}],
            "centers": [{"id": "X", "city": "C", "capacity": 2}],
            "students": students,
            "options": {"on_shortage": on_shortage},
        }));
        let run = solve(&zone).unwrap();
        let score = check(&zone, run.best()).summary;
        let summary = Summary::new(&zone, score, run.progress.last().unwrap().proof).unwrap();
        let warning = summary.warnings(&zone).remove(0).message;
        (json!(summary.unallotted_for), warning)
    };
    let (figures, warning) = causes(1, "leave_unallotted");
    let expected = json!({"no_preferences": 1, "want_of_seats": 0, "priority": 0, "exact": true});
    assert_eq!(figures, expected);
    assert!(warning.contains("all because they listed no city."));
    let (_, warning) = causes(4, "leave_unallotted");
    assert!(warning.contains("1 because they listed no city and 2 for want of seats."));
    // They could have had any seat, and there are two for three.
    let (figures, _) = causes(2, "nearest_city");
    assert_eq!(
        figures,
        json!({"want_of_seats": 1, "priority": 0, "exact": true})
    );
}

#[test]
fn a_center_with_seats_in_reserve_is_not_called_full() {
    // X is nearer and has two seats, of which one is held back. So one of the two sits in Y.
    let center = |id, latitude| {
        json!({
            "id": id, "city": "C", "capacity": 2, "latitude": latitude, "longitude": 85,
        })
    };
    let student = |id| json!({"id": id, "preferences": ["C"], "latitude": 27, "longitude": 85});
    let zone = zone(&json!({
        "centers": [center("X", 27.1), center("Y", 27.2)],
        "students": [student("1"), student("2")],
        "options": {"within_city": "nearest", "hold_back": 1},
    }));
    let outcome = Outcome::new(zone, in_centers(&[1, 2]));
    let expected = json!([{
        "center": "X",
        "code": "center_full",
        "message": "X has no open seat for you. The board keeps the rest in reserve.",
    }]);
    assert_eq!(
        json!(outcome.student("2").unwrap().nearer_centers),
        expected
    );
}
