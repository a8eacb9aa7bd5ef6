//! Revisions of zones that mix every feature, against the oracle. Parents are seated at random.

use super::*;
use crate::formats::json::write_problem;
use crate::formats::packed::{pack_allotment, pack_zone, unpack_allotment, unpack_zone};
use crate::testing::{Naive, Place, accepted_draw, mixed_problem_of};
use crate::zone::{Allotment, CenterIx, Hold, Notes, RoomIx, Student};

/// Whether all but `spare` of the students can be added to the seating, in any of their `centers`.
/// Pins must be seated.
fn can_seat(seating: &mut Naive, students: &[Student], centers: &[CenterIx], spare: usize) -> bool {
    let Some((student, rest)) = students.split_first() else {
        return true;
    };
    let held = Vec::from_iter(student.hold.center());
    let is_open = |seat| seating.may_take(student, seat) && seating.free_at(seat) > 0;
    let mut ways = Vec::new();
    for &center in if student.is_free() { centers } else { &held } {
        ways.extend(seating.ways_in(student, center, is_open));
    }
    for way in ways {
        seating.places[student.index.at()] = Some(way);
        let fits = can_seat(seating, rest, centers, spare);
        seating.places[student.index.at()] = None;
        if fits {
            return true;
        }
    }
    spare > 0 && student.is_free() && can_seat(seating, rest, centers, spare - 1)
}

/// Whether the zone's pins fit, and all but `spare` of the free students in `centers` beside them.
fn has_room(zone: &Zone, parent: &Allotment, centers: &[CenterIx], spare: usize) -> bool {
    let mut seating = Naive::nobody(zone);
    let earlier = Naive::of(zone, parent);
    let mut students = Vec::new();
    for student in zone.students.iter() {
        if zone.kept_sittings.of(student.index).is_empty() {
            students.push(student);
        } else {
            seating.places[student.index.at()] = earlier.place(&student).cloned();
        }
    }
    // The order changes only how soon the search ends.
    students.sort_by_cached_key(|student| {
        let suiting = centers.iter().filter(|&&it| seating.suits(student, it));
        (student.is_free(), suiting.count())
    });
    can_seat(&mut seating, &students, centers, spare)
}

/// All the drawn centers are in C0, and a last one in the city "Old" seats whoever has no pin.
fn flooded(seed: u64) -> Option<(Zone, Allotment)> {
    let mut problem = mixed_problem_of(seed, 4..=6);
    let rng = &mut Rng::with_seed(seed);
    let centers = problem["centers"].as_array_mut().unwrap();
    let ids: Vec<Value> = centers.iter().map(|center| center["id"].clone()).collect();
    for center in centers.iter_mut() {
        center["city"] = json!("C0");
    }
    centers.push(json!({"id": "Old", "city": "Old", "capacity": 9, "latitude": 1, "longitude": 1}));
    let cities = problem["cities"].as_array_mut().unwrap();
    cities.push(json!({"id": "Old", "region": "G0"}));
    for student in problem["students"].as_array_mut().unwrap() {
        let barred = ids.iter().filter(|_| rng.f64() < 0.2);
        student["barred_centers"] = barred.cloned().collect();
    }
    problem["options"]["on_shortage"] = json!("leave_unallotted");
    let zone = accepted_draw(&problem)?;
    let mut seating = Naive::seated_at_random(&zone, rng);
    for student in zone.students.iter().filter(Student::is_free) {
        let shifts = seating.timetables(&student).remove(0);
        seating.places[student.index.at()] = Some(Place::new(CenterIx(ids.len() as u32), shifts));
    }
    let allotment = seating.allotment();
    Some((zone, allotment))
}

#[test]
fn a_relocation_is_refused_only_if_exhaustive_search_finds_no_way() {
    let (mut made, mut counted, mut disproven) = (0, 0, 0);
    for seed in 0..800 {
        let Some((parent, seats)) = flooded(seed) else {
            continue;
        };
        let centers = Vec::from_iter((0..parent.centers.len() as u32 - 1).map(CenterIx));
        let closed = testing::revised(&parent, &seats, &json!({"close_cities": ["Old"]})).unwrap();
        let sent = closed.students.iter().filter(Student::is_free).count();
        let changes = json!({"relocate": [{"city": "Old", "to": "C0"}]});
        let message = match testing::revised(&parent, &seats, &changes) {
            Ok(zone) => {
                assert!(has_room(&zone, &seats, &[], 0), "seed {seed}");
                for student in closed.students.iter().filter(Student::is_free) {
                    let center = zone.students.get(student.index).hold.center().unwrap();
                    let suits = Naive::nobody(&closed).can_sit(&student, center, |_| true);
                    assert!(suits, "seed {seed}");
                }
                made += 1;
                continue;
            }
            Err(Refusal::Invalid(mut faults)) => faults.shown.remove(0).message,
            Err(other) => panic!("{other:?}"),
        };
        let fits = |spare| has_room(&closed, &seats, &centers, spare);
        if message.contains("they cannot all fit") {
            assert!(!fits(0), "seed {seed}");
            disproven += 1;
        } else {
            let fewest_out = (0..=sent).find(|&spare| fits(spare)).unwrap();
            let expected = format!("has room for {} of", sent - fewest_out);
            assert!(fewest_out > 0 && message.contains(&expected), "seed {seed}");
            counted += 1;
        }
    }
    assert!(
        made.min(counted).min(disproven) > 30,
        "{made} {counted} {disproven}"
    );
}

/// `None` unless every pinned student has found a seat, and the zone has rooms.
fn seated_in_rooms(seed: u64) -> Option<(Zone, Allotment)> {
    let mut problem = mixed_problem_of(seed, 8..=14);
    if problem["options"]["on_shortage"].is_null() {
        problem["options"]["on_shortage"] = json!("leave_unallotted");
    }
    let zone = accepted_draw(&problem).filter(Zone::has_rooms)?;
    let allotment = Naive::seated_at_random(&zone, &mut Rng::with_seed(seed)).allotment();
    let is_served = |it: Student| it.is_free() || allotment.center_of(it.index).is_some();
    let are_served = zone.students.iter().all(is_served);
    are_served.then_some((zone, allotment))
}

fn closing_a_room(zone: &Zone) -> (CenterIx, Value) {
    let center = zone.centers.iter().position(|it| !it.rooms.is_empty());
    let center = CenterIx(center.unwrap() as u32);
    let row = json!({"center": zone.center(center).id, "room": "R0"});
    (center, json!({"close_rooms": [row]}))
}

#[test]
fn a_closed_room_frees_its_own_students_and_nobody_else() {
    let mut freed = 0;
    for seed in 0..400 {
        let Some((parent, seats)) = seated_in_rooms(seed) else {
            continue;
        };
        let (center, changes) = closing_a_room(&parent);
        // A pin would take another's seat.
        if parent.students.holds().contains(&Hold::Pinned(center)) {
            continue;
        }
        let zone = testing::revised(&parent, &seats, &changes).unwrap();
        for student in zone.students.iter() {
            let (had, sittings) = (
                seats.center_of(student.index),
                seats.sittings.of(student.index),
            );
            let in_first_room = sittings.iter().any(|it| it.room == Some(RoomIx(0)));
            let kept = (student.hold.center(), zone.kept_sittings.of(student.index));
            if had == Some(center) && in_first_room {
                assert_eq!(kept, (None, &[][..]), "seed {seed}");
                freed += 1;
            } else {
                assert_eq!(kept, (had, sittings), "seed {seed}");
            }
        }
    }
    assert!(freed > 100, "{freed}");
}

/// What `--revised-problem` writes must be the problem that a result names.
#[track_caller]
fn assert_reads_back(zone: &Zone, seed: u64) {
    let mut written = Vec::new();
    write_problem(zone, &mut written).unwrap();
    let read = testing::read(&written);
    let mut read = read.unwrap_or_else(|it| panic!("seed {seed}: {it:?}")).zone;
    if zone.previous.is_none() {
        assert_eq!(read.signed_hash(), zone.signed_hash(), "seed {seed}");
        assert_eq!(read.centers, zone.centers, "seed {seed}");
    } else {
        read.open_all_seats();
        assert_eq!(read.fingerprint(), zone.fingerprint(), "seed {seed}");
    }
    assert_eq!(read.options, zone.options, "seed {seed}");
    let notes = Notes::default();
    let unpacked = unpack_zone(&pack_zone(zone).unwrap()).unwrap();
    assert_eq!(
        unpacked,
        Zone {
            notes,
            ..zone.clone()
        },
        "seed {seed}"
    );
}

#[test]
fn a_zone_and_its_revision_read_back_as_written_and_as_packed() {
    let mut revised = 0;
    for seed in 0..400 {
        let Some((parent, seats)) = seated_in_rooms(seed) else {
            continue;
        };
        assert_reads_back(&parent, seed);
        assert_eq!(
            unpack_allotment(&pack_allotment(&seats).unwrap()).unwrap(),
            seats
        );
        let (_, mut changes) = closing_a_room(&parent);
        let last = &parent.centers[parent.centers.len() - 1].id;
        changes["rooms"] = json!([{"id": "new", "center": last, "capacity": 2}]);
        changes["students"] = json!([{"id": "S0", "preferences": ["C0"]}]);
        changes["move_up"] = json!(seed % 2 == 0);
        match parent.exam.shifts.first() {
            Some(shift) => changes["close_shifts"] = json!([{"center": "E0", "shift": shift.id}]),
            None => changes["close_centers"] = json!(["E0"]),
        }
        // Pins may no longer fit.
        if let Ok(zone) = testing::revised(&parent, &seats, &changes) {
            assert_reads_back(&zone, seed);
            revised += 1;
        }
    }
    assert!(revised > 100, "{revised}");
}

#[test]
fn a_zone_with_the_seats_of_its_plan_reads_back() {
    let mut enlarged = 0;
    for seed in 0..300 {
        let mut problem = mixed_problem_of(seed, 3..=6);
        problem["options"]["on_shortage"] = json!("fail");
        // A city with neither a center nor a position.
        problem["cities"]
            .as_array_mut()
            .unwrap()
            .push(json!({"id": "New", "region": "G0"}));
        problem["students"][0]["preferences"] = json!(["New"]);
        let Some(mut zone) = accepted_draw(&problem) else {
            continue;
        };
        if let Err(failure) = solve(&zone) {
            zone.add_seats(&failure.extra_seats);
            assert_reads_back(&zone, seed);
            enlarged += u32::from(!failure.extra_seats.is_empty());
        }
    }
    assert!(enlarged > 50, "{enlarged}");
}

#[test]
fn a_solved_revision_passes_the_checker_and_moves_only_those_who_keep_nothing() {
    let mut moved = 0;
    for seed in 0..300 {
        let Some((parent, seats)) = seated_in_rooms(seed) else {
            continue;
        };
        let (_, mut changes) = closing_a_room(&parent);
        let last = &parent.centers[parent.centers.len() - 1].id;
        changes["rooms"] = json!([{"id": "new", "center": last, "capacity": 2}]);
        changes["move_up"] = json!(seed % 2 == 0);
        if seed % 3 == 0 && parent.cities.len() > 1 {
            changes["relocate"] = json!([{"center": "E0", "to": "C1"}]);
        }
        let Ok(zone) = testing::revised(&parent, &seats, &changes) else {
            continue;
        };
        let outcome = solved(zone);
        let moves = outcome.moves().unwrap();
        for student in outcome.zone.students.iter() {
            let kept = outcome.zone.kept_sittings.of(student.index);
            let keeps_a_room = kept.iter().any(|sitting| sitting.room.is_some());
            let has_moved = moves.of(student.index).is_some();
            assert!(!(keeps_a_room && has_moved), "seed {seed}");
            moved += u32::from(has_moved);
        }
    }
    assert!(moved > 100, "{moved}");
}
