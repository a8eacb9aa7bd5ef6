//! Tiny zones that mix every feature, against a search of every allotment.

use std::collections::BTreeSet;
use std::ops::Range;

use serde_json::{Value, json};

use super::TOLERANCE;
use super::seat_plan::{assert_cures, plan_of};
use crate::draft::{FaultCode, Refusal};
use crate::rules;
use crate::testing::{
    Naive, Place, Run, Seat, accepted_draw, centers, exam_optimum, mixed_problem, read, solve, zone,
};
use crate::zone::{
    Allotment, Annex, Capacity, CityIx, Failure, FailureCode, Hold, OnShortage, SmallSet, Student,
    StudentIx, Zone,
};

/// How many zones ended in each way.
#[derive(Debug, Default)]
struct Endings {
    solved: u32,
    /// Of those: someone sits in a center whose rooms differ.
    among_unlike_rooms: u32,
    /// Of those: someone sits outside their list.
    outside_list: u32,
    by_distance: u32,
    failed: u32,
}

fn compare(seeds: Range<u64>) {
    let mut endings = Endings::default();
    for seed in seeds {
        let problem = mixed_problem(seed);
        let case = &format!("seed {seed}: {problem}");
        let Some(zone) = &accepted_draw(&problem) else {
            continue;
        };
        match (solve(zone), optimum_within_lists(zone)) {
            (Ok(run), Some(best)) => endings.assert_is_best(zone, &run, best, case),
            (Err(failure), None) => {
                assert_is_true(zone, &failure, case);
                endings.failed += 1;
            }
            (run, best) => panic!("{:?} against {best:?}: {case}", run.err()),
        }
    }
    assert!(endings.solved > 250, "{endings:?}");
    assert!(endings.among_unlike_rooms > 80, "{endings:?}");
    assert!(endings.outside_list > 5, "{endings:?}");
    assert!(endings.by_distance > 60, "{endings:?}");
    assert!(endings.failed > 10, "{endings:?}");
}

// The seeds are split so that two processes can share the work.

#[test]
fn solves_and_failures_agree_with_the_search() {
    compare(0..500);
}

#[test]
fn more_solves_and_failures_agree_with_the_search() {
    compare(500..1000);
}

fn optimum_within_lists(zone: &Zone) -> Option<(u32, f64)> {
    let mut zone = zone.clone();
    if zone.options.on_shortage == OnShortage::NearestCity {
        zone.options.on_shortage = OnShortage::LeaveUnallotted;
    }
    exam_optimum(&zone)
}

impl Endings {
    fn assert_is_best(&mut self, zone: &Zone, run: &Run, best: (u32, f64), case: &str) {
        for allotment in &run.allotments {
            assert!(Naive::of(zone, allotment).is_valid(), "{case}");
            let verdict = rules::check(zone, allotment);
            assert!(verdict.valid, "{:?}: {case}", verdict.violations);
            assert_rooms_are_dealt(zone, allotment, case);
        }
        let (weight, objective) = best;
        for progress in &run.progress {
            let proof = progress.proof;
            assert!(proof.objective_bound <= objective + TOLERANCE, "{case}");
            assert!(proof.unallotted_weight_bound <= weight.into(), "{case}");
        }
        assert!(run.progress.last().unwrap().proof.optimal, "{case}");

        let got = Naive::of(zone, run.best());
        if zone.options.on_shortage == OnShortage::NearestCity {
            assert_first_step_is_best(&got, best, case);
            assert_second_step_is_best(&got, case);
        } else {
            assert_eq!(got.value().0, weight, "{case}");
            assert!((got.value().1 - objective).abs() < TOLERANCE, "{case}");
        }
        if zone.options.seats_by_distance() {
            assert_eq!(got.nearness(), got.least_nearness(&[1, 2, 3, 5]), "{case}");
            self.by_distance += 1;
        }
        self.solved += 1;
        self.outside_list += u32::from(zone.students.iter().any(|it| is_outside(&got, &it)));
        let has_unlike_rooms = |place: &Place| wings_of(&got, place.seats().next().unwrap()) > 1;
        self.among_unlike_rooms += u32::from(got.places.iter().flatten().any(has_unlike_rooms));
    }
}

fn traits(naive: &Naive, seat: Seat) -> (SmallSet, SmallSet) {
    (naive.facilities_at(seat), naive.only_for_at(seat))
}

fn wings_of(naive: &Naive, seat: Seat) -> usize {
    let seats = naive.seats_of(seat.center).into_iter();
    let wings = BTreeSet::from_iter(seats.map(|it| traits(naive, it)));
    wings.len()
}

/// Seat numbers run from 1 through a center, room by room. No fewer like rooms would do.
fn assert_rooms_are_dealt(zone: &Zone, allotment: &Allotment, case: &str) {
    if !zone.has_sittings() {
        return;
    }
    let naive = Naive::of(zone, allotment);
    for seat in centers(zone).flat_map(|center| naive.seats_of(center)) {
        let mut numbered = Vec::new();
        for student in naive.sitting_in(seat.center, seat.shift) {
            let mut sittings = allotment.sittings.of(student.index).iter();
            let sitting = sittings.find(|it| it.shift == seat.shift).unwrap();
            numbered.push((sitting.room, sitting.seat));
        }
        numbered.sort();
        let numbers = numbered.iter().map(|&(_, number)| number);
        assert!(numbers.eq(1..=numbered.len() as u32), "{case}");

        let mut like = naive.seats_of(seat.center);
        like.retain(|&it| it.shift == seat.shift && traits(&naive, it) == traits(&naive, seat));
        let loads = Vec::from_iter(like.iter().map(|&it| naive.sitting_at(it).len() as i64));
        let used = loads.iter().filter(|&&load| load > 0).count();
        let mut sizes = Vec::from_iter(like.iter().map(|&it| naive.room_capacity(it)));
        sizes.sort();
        if used > 0 {
            let with_one_less: i64 = sizes.iter().rev().take(used - 1).sum();
            assert!(with_one_less < loads.iter().sum(), "{case}");
        }
    }
}

fn city_of(seating: &Naive, student: &Student) -> Option<CityIx> {
    Some(seating.zone.center(seating.place(student)?.center).city)
}

fn is_outside(seating: &Naive, student: &Student) -> bool {
    let is_unlisted = |city| student.rank_of(city).is_none();
    student.is_free() && city_of(seating, student).is_some_and(is_unlisted)
}

/// The second step may move students within their cities, so the centers of the first are not
/// known. Its penalty is, and can be compared where `alpha` puts that first.
fn assert_first_step_is_best(got: &Naive, (weight, objective): (u32, f64), case: &str) {
    let zone = got.zone;
    let mut within_lists = got.clone();
    let mut penalty = 0;
    for student in zone.students.iter().filter(Student::is_free) {
        match city_of(got, &student).and_then(|city| student.rank_of(city)) {
            Some(rank) => penalty += zone.weight(student.class) * (rank - 1),
            None => within_lists.places[student.index.at()] = None,
        }
    }
    assert_eq!(within_lists.value().0, weight, "{case}");
    if zone.options.alpha.is_none() {
        assert_eq!(penalty, (objective / zone.alpha()) as u32, "{case}");
    }
}

/// The unallotted weight and the weighted meters outside the lists, which compare in that order.
/// Those who listed nothing take what is left after that, and so do not count.
fn hardship(seating: &Naive) -> (u32, u64) {
    let zone = seating.zone;
    let (mut unallotted, mut weighted_meters) = (0, 0);
    for student in zone.students.iter().filter(|it| !it.choices.is_empty()) {
        let weight = zone.weight(student.class);
        match city_of(seating, &student) {
            None => unallotted += weight,
            Some(city) if is_outside(seating, &student) => {
                let meters = seating.meters_outside(&student, city).unwrap();
                weighted_meters += u64::from(weight) * u64::from(meters);
            }
            Some(_) => {}
        }
    }
    (unallotted, weighted_meters)
}

fn assert_second_step_is_best(got: &Naive, case: &str) {
    let zone = got.zone;
    let mut options = Vec::new();
    for student in zone.students.iter() {
        let city = |center| zone.center(center).city;
        let own_city = city_of(got, &student);
        if own_city.is_some() && !is_outside(got, &student) {
            options.push(got.places_in(&student, |center| Some(city(center)) == own_city));
            continue;
        }
        let mut places = got.places_in(&student, |center| {
            let is_unlisted = student.rank_of(city(center)).is_none();
            !student.choices.is_empty() && is_unlisted && got.may_go_to(&student, city(center))
        });
        places.push(None);
        options.push(places);
    }
    let reached = hardship(got);
    Naive::each_seating(zone, &options, &mut |other| {
        assert!(hardship(other) >= reached || !other.is_valid(), "{case}");
    });
}

/// Its cause is the true one, its seat plan is a cure, and fewer seats than its bound are none.
fn assert_is_true(zone: &Zone, failure: &Failure, case: &str) {
    let cause = if can_seat(zone, &Naive::nobody(zone).listed_places()) {
        FailureCode::PriorityConflict
    } else {
        FailureCode::NotEnoughSeats
    };
    assert_eq!(failure.code, cause, "{case}");
    assert_cures(zone, failure, case);
    let plan = plan_of(failure);
    assert!((1..=plan.seats).contains(&plan.lower_bound), "{case}");
    // Beyond one seat there are too many ways to add them.
    if plan.lower_bound > 1 {
        for enlarged in with_one_more_seat(zone) {
            assert_eq!(exam_optimum(&enlarged), None, "{case}");
        }
    }
}

/// By rules 1 to 3.
fn can_seat(zone: &Zone, options: &[Vec<Option<Place>>]) -> bool {
    let mut is_possible = false;
    Naive::each_seating(zone, options, &mut |_| is_possible = true);
    is_possible
}

/// In any room and shift of an old center, or of a new one that has every facility.
fn with_one_more_seat(zone: &Zone) -> Vec<Zone> {
    let shifts = 0..zone.exam.shift_count();
    let mut annexes = Vec::new();
    for city in (0..zone.cities.len() as u32).map(CityIx) {
        let mut annex = Annex::empty(city, zone);
        let facilities = SmallSet::first(zone.exam.facilities.len());
        annex.add(zone.exam.all_shifts(), facilities, 1);
        annexes.push(annex);
    }
    let mut open = zone.clone();
    open.add_seats(&zone.extra_seats(&annexes));
    for center in &mut open.centers[zone.centers.len()..] {
        center.set_shift_capacities(vec![0; shifts.len()]);
    }
    let mut zones = Vec::new();
    for seat in centers(&open).flat_map(|center| Naive::nobody(&open).seats_of(center)) {
        let added = |shift| u32::from(shift == seat.shift as usize);
        let mut enlarged = open.clone();
        let center = &mut enlarged.centers[seat.center.at()];
        let more = shifts.clone().map(|it| center.seats(it) + added(it));
        center.set_shift_capacities(more.collect());
        if let Some(room) = seat.room {
            let capacity = &mut center.rooms[room.at()].capacity;
            let more = shifts.clone().map(|it| capacity.seats(it) + added(it));
            *capacity = Capacity::by_shift(more.collect());
        }
        zones.push(enlarged);
    }
    zones
}

/// The problem as it would be read if nothing were refused. No seats are held back.
fn unchecked_zone(problem: &Value) -> Zone {
    let mut lenient = problem.clone();
    let keeps = &problem["options"]["keep_to_region"];
    lenient["options"] = json!({"on_shortage": "leave_unallotted", "keep_to_region": keeps});
    let mut pins = Vec::new();
    for student in lenient["students"].as_array_mut().unwrap() {
        pins.push(student.as_object_mut().unwrap().remove("pinned_center"));
    }
    let mut zone = zone(&lenient);
    for (pin, student) in pins.into_iter().zip(0..) {
        if let Some(Value::String(id)) = pin {
            let center = zone.centers_by_id()[&id];
            (zone.students).set_hold(StudentIx(student), Hold::Pinned(center));
        }
    }
    zone
}

#[test]
fn a_problem_is_refused_only_if_no_seating_could_meet_it() {
    let (mut for_pins, mut for_needs) = (0, 0);
    for seed in 0..1500 {
        let problem = mixed_problem(seed);
        let faults = match read(problem.to_string().as_bytes()) {
            Ok(_) => Vec::new(),
            Err(Refusal::Invalid(faults)) => faults.shown,
            Err(other) => panic!("{other:?}: seed {seed}"),
        };
        let has_fault = |code| faults.iter().any(|fault| fault.code == code);
        let case = format!("{faults:?} for seed {seed}: {problem}");
        let zone = unchecked_zone(&problem);
        let mut options = Naive::nobody(&zone).listed_places();
        if has_fault(FaultCode::UnmetNeed) {
            assert!(options.iter().any(|places| *places == [None]), "{case}");
            for_needs += 1;
            continue;
        }
        for student in zone.students.iter().filter(Student::is_free) {
            options[student.index.at()] = vec![None];
        }
        let do_pins_fit = can_seat(&zone, &options);
        assert_eq!(has_fault(FaultCode::TooManyPins), !do_pins_fit, "{case}");
        for_pins += u32::from(!do_pins_fit);
    }
    assert!(for_pins > 30 && for_needs > 30, "{for_pins}, {for_needs}");
}
