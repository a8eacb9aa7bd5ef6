//! Rooms, seats for some only, limits on trips, and lists with no choices.

use fastrand::Rng;

use super::kerala::*;
use super::*;
use crate::formats::export::write_problem_workbook;
use crate::zone::{Allotment, CenterIx, PaperIx, RoomIx, Sitting, StudentIx};

const ONE_STUDENT: &str = "Roll No,Choice 1\n71,Kochi";
const WITH_ROOMS: &str = "Code,City,Room,Seats,Only For\nK1,Kochi,G1,3,\nK1,Kochi,G2,2,Women";

/// As in `K1 G2 2 accessible Women`, with the seats of each shift.
fn rooms_of(read: &Accepted) -> Vec<String> {
    let exam = &read.zone.exam;
    let mut lines = Vec::new();
    for center in &read.zone.centers {
        for room in &center.rooms {
            let mut words = vec![center.id.clone(), room.id.clone()];
            words.extend((0..exam.shift_count()).map(|it| room.capacity.seats(it).to_string()));
            words.extend(exam.facility_ids(room.facilities).map(str::to_owned));
            words.extend(exam.tag_ids(room.only_for).map(str::to_owned));
            lines.push(words.join(" "));
        }
    }
    lines
}

fn tags_of(read: &Accepted) -> Vec<String> {
    let zone = &read.zone;
    let tags = |student| Vec::from_iter(zone.exam.tag_ids(zone.profile(&student).tags)).join("+");
    zone.students.iter().map(tags).collect()
}

fn read_three(centers: &str, rooms: &str) -> Read {
    let parts = vec![
        (SheetKind::Students, file("s.csv", ONE_STUDENT)),
        (SheetKind::Centers, file("c.csv", centers)),
        (SheetKind::Rooms, file("r.csv", rooms)),
    ];
    read_parts(parts, &[])
}

/// Reads changes to a zone whose one student has the first seat of its first room.
fn revised(centers: &str, changes: Tables) -> Read {
    let parent = accepted(ONE_STUDENT, centers, &[]).zone;
    let mut allotment = Allotment::nobody(1);
    allotment.assign(StudentIx(0), CenterIx(0));
    allotment.sittings.push(&[Sitting {
        paper: PaperIx(0),
        shift: 0,
        seat: 1,
        room: Some(RoomIx(0)),
    }]);
    let draft = Draft::revising(&parent, &allotment, Limits::DEFAULT, Overrides::new())?;
    read_into(changes, draft)
}

#[test]
fn each_room_has_its_own_facilities_and_only_for() {
    let centers = "Code,City,Room,Seats,Accessible,Only For\n\
                   K1,Kochi,G1,1,Yes,All\nK2,Kochi,,9,Yes,Women\nK1,Kochi,T1,5,,Girls";
    let read = accepted(ONE_STUDENT, centers, &[("exam", "true")]);
    assert_eq!(rooms_of(&read), ["K1 G1 1 accessible", "K1 T1 5 Women"]);
    assert_eq!(centers_of(&read), ["K1 Kochi 6", "K2 Kochi 9"]);
    let is_plain = |it: &Center| it.facilities.is_empty() && it.only_for.is_empty();
    let plain: Vec<bool> = read.zone.centers.iter().map(is_plain).collect();
    assert_eq!(plain, [true, false]);
    assert_warns(&read, &["No column holds the students' tags"]);
}

#[test]
fn a_room_may_have_a_row_or_a_column_for_each_shift() {
    for centers in [
        "Code,City,Room,Seats FN,Seats AN\nK1,Kochi,A,30,1\nK1,Kochi,B,12,12",
        "Code,City,Room,Shift,Seats\nK1,Kochi,A,FN,30\nK1,Kochi,B,All,12\nK1,Kochi,a,AN,1",
    ] {
        let read = accepted(ONE_STUDENT, centers, &[]);
        assert_eq!(rooms_of(&read), ["K1 A 30 1", "K1 B 12 12"]);
    }
}

#[test]
fn a_count_of_rooms_numbers_them() {
    let centers = "Code,City,No. of Rooms,Seats per Room\nK1,Kochi,2,24\nK2,Kochi,0,";
    let read = accepted(ONE_STUDENT, centers, &[]);
    assert_eq!(rooms_of(&read), ["K1 1 24", "K1 2 24"]);
    assert_eq!(centers_of(&read), ["K1 Kochi 48", "K2 Kochi 0"]);
    for slip in [",,24", ",2400,24"] {
        let read = read_pair(ONE_STUDENT, centers.replace(",2,24", slip), &[]);
        assert!(places(read)[0].ends_with("c.csv C2"));
    }
}

#[test]
fn a_capacity_beside_the_seats_of_a_room_is_the_center_s() {
    for centers in [
        "Code,City,Capacity,Rooms,Room Capacity\nK1,Kochi,40,2,24",
        "Code,City,Capacity,Room,Room Capacity\nK1,Kochi,40,1,24\nK1,Kochi,40,2,24",
    ] {
        let read = accepted(ONE_STUDENT, centers, &[]);
        assert_eq!(rooms_of(&read), ["K1 1 24", "K1 2 24"]);
        assert_eq!(centers_of(&read), ["K1 Kochi 40"]);
    }
}

#[test]
fn columns_and_sheets_that_ask_for_nothing_change_nothing() {
    let plain = accepted(ONE_STUDENT, "Code,City,Seats\nK1,Kochi,40", &[]).zone;
    let students = "Roll No,Gender,Tags,Max Trip km,Barred Shifts,Choice 1\n71,F,vip,7,FN,Kochi";
    let centers = "Code,City,Seats,No. of Rooms\nK1,Kochi,40,2";
    assert_eq!(accepted(students, centers, &[]).zone, plain);
    let for_people = "Center Code,Room,Invigilator\nK1,G1,Asha";
    let book = workbook(&[
        ("Students", students),
        ("Centers", centers),
        ("Rooms", for_people),
    ]);
    assert_eq!(read_book(book).unwrap().zone, plain);
    let book = workbook(&[("Students", students), ("Rooms", centers)]);
    assert_eq!(read_book(book).unwrap().zone, plain);
}

#[test]
fn a_table_of_rooms_gives_the_seats_of_their_centers() {
    let centers = "Code,City\nK1,Kochi";
    let rooms = "Center Code,Room No,Seats FN,Seats AN,Facilities\nK1,G1,3,,lift\nK1,G2,2,2,";
    let expected = ["K1 G1 3 0 lift", "K1 G2 2 2"];
    assert_eq!(rooms_of(&read_three(centers, rooms).unwrap()), expected);
    let book = workbook(&[
        ("Students", ONE_STUDENT),
        ("Centers", centers),
        ("Rooms", rooms),
    ]);
    assert_eq!(rooms_of(&read_book(book).unwrap()), expected);

    for (row, place) in [
        ("K9,G1,1,1,", "unknown_center r.csv A4"),
        ("K1,g1,1,1,", "duplicate_id r.csv B4"),
        ("K1,,1,1,", "missing_field r.csv B4"),
        ("K1,Total,5,2,", "total_row r.csv B4"),
    ] {
        assert_eq!(
            places(read_three(centers, &format!("{rooms}\n{row}"))),
            [place]
        );
    }
}

#[test]
fn seats_beside_rooms_are_not_lost_for_want_of_a_name() {
    let read = accepted(ONE_STUDENT, &format!("{WITH_ROOMS}\nK1,Kochi,,7,"), &[]);
    assert_eq!(centers_of(&read), ["K1 Kochi 12"]);
    assert_warns(&read, &["Unnamed"]);
}

#[test]
fn a_kept_column_holds_only_what_a_center_s_rooms_agree_in() {
    let centers = "Code,City,Room,Seats,Address\nK1,Kochi,G1,3,Fort\nK1,Kochi,G2,2,Fort";
    let read = accepted(ONE_STUDENT, centers, &[("keep", "Room,Address")]);
    let cells = Vec::from_iter(read.zone.notes.center_columns.of(0).filled());
    assert_eq!(cells, [("Address", "Fort")]);
    assert_warns(&read, &["differs from room to room"]);
}

#[test]
fn gender_and_marks_give_tags() {
    let students = "Roll No,Gender,Choice 1\n71,F,Kochi\n72,Male,Kochi\n73,,Kochi\n74,girl,Kochi";
    let read = accepted(students, WITH_ROOMS, &[]);
    assert_eq!(tags_of(&read), ["Women", "Male", "", "Women"]);
    assert_warns(&read, &["\"Gender\" gave the students' tags"]);

    let centers = format!("{WITH_ROOMS}\nK1,Kochi,G3,1,Scribe");
    let students = "Roll No,Tags,Scribe,Choice 1\n71,women,Yes,Kochi\n72,wimen,No,Kochi";
    let read = accepted(students, &centers, &[("column", "Scribe=tags")]);
    assert_eq!(tags_of(&read), ["Women+Scribe", "wimen"]);
    assert_warns(&read, &["wimen", "spelt right"]);
}

#[test]
fn barred_shifts_and_longest_trips_are_judged_in_their_cells() {
    let centers = "Code,Seats FN,Seats AN,Lat,Long\nK1,2,2,10,76";
    let students = "Roll No,Barred Shifts,Lat,Long,Max Trip km\n71,AN,10,76,\"7,5 km\"\n72,,10,76,";
    let nearest = [("within_city", "nearest")];
    let zone = accepted(students, centers, &nearest).zone;
    let barred = |it| Vec::from_iter(zone.exam.shift_ids(zone.profile(&it).barred_shifts));
    let read: Vec<_> = zone
        .students
        .iter()
        .map(|it| (barred(it), it.max_trip_meters))
        .collect();
    assert_eq!(read, [(vec!["AN"], Some(7500)), (vec![], None)]);
    for (good, bad, cell) in [
        ("AN", "EVE", "B2"),
        ("7,5", "far", "E2"),
        ("7,5", "-1", "E2"),
    ] {
        let read = read_pair(students.replace(good, bad), centers, &nearest);
        assert!(places(read)[0].ends_with(cell), "{bad}");
    }
}

#[test]
fn a_list_of_candidates_and_a_list_of_halls_are_enough() {
    let halls = "Hall No,Hall Name,Capacity,CCTV\nH1,Main,3,Yes\nH2,Annex,1,No";
    let read = accepted("Roll No,Name\n71,Asha\n72,Bala", halls, &[]);
    assert_eq!(centers_of(&read), ["H1 All 3", "H2 All 1"]);
    assert_eq!(students_of(&read), ["71 1: All=1", "72 1: All=1"]);
    assert_warns(&read, &["all in one"]);
    assert_warns(&read, &["each student lists the one city"]);
    assert_refuses(read_pair("Roll No\n71\n71", halls, &[]), &["row 2"]);
    assert_refuses(
        read_pair(ONE_STUDENT, "Hall No,Capacity\nH1,3", &[]),
        &["city"],
    );
}

#[test]
fn choices_and_districts_under_unknown_headers_are_not_passed_over() {
    let centers = "Code,District,Seats\n1,Kochi,3\n2,Kannur,3";
    for students in ["ID,Wish 1\n71,2\n72,1", "ID,Taluk\n71,Kannur\n72,Kochi"] {
        assert_refuses(
            read_pair(students, centers, &[]),
            &["No column holds the city"],
        );
    }
}

#[test]
fn a_revision_changes_adds_and_closes_rooms() {
    let changes = "Code,Room,Seats,Only For\nK1,G2,4,\nK1,G3,1,Women";
    let read = revised(WITH_ROOMS, whole(file("rooms.csv", changes))).unwrap();
    assert_eq!(
        rooms_of(&read),
        ["K1 G1 3", "K1 G2 4 Women", "K1 G3 1 Women"]
    );

    let opened = whole(file("centers.csv", "Code,Room,Only For\nK1,G2,All"));
    assert_eq!(
        rooms_of(&revised(WITH_ROOMS, opened).unwrap()),
        ["K1 G1 3", "K1 G2 2"]
    );

    let closures = "Center Code,Room\nK1,G2";
    let read = revised(WITH_ROOMS, whole(file("close-rooms.csv", closures))).unwrap();
    assert_eq!(rooms_of(&read), ["K1 G1 3", "K1 G2 0 Women"]);
    let too_much = revised(WITH_ROOMS, whole(file("closed.csv", closures)));
    assert_refuses(too_much, &["Close rooms"]);

    let counted = "Code,City,Rooms,Seats per Room\nK1,Kochi,3,24";
    let fewer = whole(file("c.csv", counted.replace(",3,", ",2,")));
    let read = revised(counted, fewer).unwrap();
    assert_eq!(rooms_of(&read), ["K1 1 24", "K1 2 24", "K1 3 0"]);
}

fn random_zone(rng: &mut Rng) -> Zone {
    // Among them are stock words, and two words for one gender.
    const NAMES: [&str; 7] = ["woman", "F", "All", "No", "a, b", "007", "NA"];
    let some = |names: &[&'static str], rng: &mut Rng| -> Vec<&str> {
        names.iter().copied().filter(|_| rng.u8(..3) == 0).collect()
    };
    let shifts = &["FN", "AN"][..2 * rng.usize(..2)];
    let (tags, facilities) = (some(&NAMES, rng), some(&["lift", "ramp"], rng));
    let seats = |rng: &mut Rng| match shifts {
        [_, _] if rng.bool() => json!({"FN": rng.u8(..4), "AN": rng.u8(..4)}),
        _ => json!(rng.u8(..4)),
    };
    let (mut centers, mut rooms, mut students) = (Vec::new(), Vec::new(), Vec::new());
    for center in ["K1", "K2", "K3"] {
        let own_rooms = some(&NAMES, rng);
        let capacity = (own_rooms.is_empty() || rng.bool()).then(|| seats(rng));
        centers.push(json!({
            "id": center, "city": "Kochi", "capacity": capacity, "latitude": 10, "longitude": 76,
            "only_for": some(&tags, rng), "facilities": some(&facilities, rng),
        }));
        for room in own_rooms {
            rooms.push(json!({
                "id": room, "center": center, "capacity": seats(rng),
                "only_for": some(&tags, rng), "facilities": some(&facilities, rng),
            }));
        }
    }
    for id in 0..5 {
        students.push(json!({
            "id": id, "class": 1, "preferences": ["Kochi"], "school": "S", "tags": some(&tags, rng),
            "barred_shifts": some(&shifts[..shifts.len() / 2], rng),
            "max_trip_km": rng.bool().then(|| f64::from(rng.u16(1..)) / 1000.0),
        }));
    }
    let shifts: Vec<Value> = shifts.iter().map(|id| json!({"id": id})).collect();
    testing::zone(&json!({
        "shifts": shifts, "tags": tags, "facilities": facilities,
        "schools": [{"id": "S", "latitude": 10, "longitude": 76.1, "max_trip_km": 12.5}],
        "centers": centers, "rooms": rooms, "students": students,
        "options": {"within_city": "nearest", "max_trip_km": 30, "on_shortage": "leave_unallotted"},
    }))
}

#[test]
fn rooms_tags_and_limits_come_back_from_a_workbook() {
    let oddly_named = (0..30).map(|seed| (seed, random_zone(&mut Rng::with_seed(seed))));
    let mixed = (0..30).filter_map(|seed| Some((seed, testing::mixed_zone(seed)?)));
    for (seed, zone) in oddly_named.chain(mixed) {
        let mut book = Vec::new();
        write_problem_workbook(&zone, &mut book).unwrap();
        let read = read_book(book)
            .unwrap_or_else(|it| panic!("seed {seed}: {it:?}"))
            .zone;
        assert_same_records(&read, &zone);
        assert_eq!(read.signed_hash(), zone.signed_hash(), "seed {seed}");
        assert_eq!(read.options, zone.options);
    }
}
