//! The literals here never change. Those of version 1 were stored and reported by the release
//! 564d5f5.

use serde_json::{Value, json};

use super::*;
use crate::testing::{exam_example, exam_example_allotment, revised, with, zone};
use crate::zone::{
    CenterIx, EarlierMove, MoveReason, PaperIx, Region, RegionIx, RoomIx, Sitting, StudentIx,
};

/// It has every optional field, a pin, a gap in ranks, and numbers of more than one byte.
fn full_problem() -> Value {
    json!({
        "number_of_classes": 3,
        "cities": [
            {"id": "Pune", "latitude": 18.5, "longitude": 73.75},
            {"id": "Goa", "latitude": 15.25, "longitude": 74},
        ],
        "centers": [
            {"id": "P1", "city": "Pune", "capacity": 1, "rating": 2, "name": "Hall"},
            {"id": "G1", "city": "Goa", "capacity": 200},
        ],
        "students": [
            {"id": "a", "class": 1, "preferences": ["Pune", "Goa"]},
            {"id": "b", "class": 2, "preferences": {"Goa": 3}},
            {"id": "é", "class": 3, "pinned_center": "G1"},
            {"id": "d", "class": 3, "preferences": ["Pune"]},
        ],
        "options": {
            "alpha": 2.5,
            "on_shortage": "nearest_city",
            "max_distance_km": 100,
            "time_limit_seconds": 60,
            "seed": 300,
        },
    })
}

fn full_allotment() -> Allotment {
    let pune = Some(CenterIx(0));
    let goa = Some(CenterIx(1));
    [pune, goa, goa, None].into_iter().collect()
}

/// It adds a kept seat and a previous allotment.
fn full_revision() -> Zone {
    let changes = json!({"students": [{"id": "b", "class": 1, "preferences": ["Goa"]}]});
    revised(&zone(&full_problem()), &full_allotment(), &changes).unwrap()
}

fn least_zone(options: Value) -> Zone {
    let problem = json!({
        "centers": [{"id": "E", "city": "C", "capacity": 1}],
        "students": [{"id": "s", "class": 1, "preferences": ["C"]}],
    });
    zone(&with(problem, options))
}

#[track_caller]
fn assert_packs_as(zone: &Zone, stored: &str) {
    assert_eq!(hex::encode(pack_zone(zone).unwrap()), stored);
    let unpacked = unpack_zone(&hex::decode(stored).unwrap()).unwrap();
    assert_eq!(unpacked, without_notes(zone));
}

fn without_notes(zone: &Zone) -> Zone {
    let notes = Notes::default();
    Zone {
        notes,
        ..zone.clone()
    }
}

#[test]
fn version_4_of_a_zone_keeps_its_bytes() {
    // A share of 500 is f403, and the one center holds back its one seat. Version 1 follows, with
    // a capacity of 0.
    assert_packs_as(
        &least_zone(json!({"hold_back": "5%"})),
        "0401f403010101\
         0101014300010145000001000173010101010100010101010001000000000000000000c07240000000",
    );
}

#[test]
fn version_7_of_a_zone_keeps_its_bytes() {
    let mut zone = least_zone(json!({"keep_to_region": true}));
    let (id, name) = ("R".into(), Some("N".into()));
    zone.regions.push(Region { id, name });
    zone.cities[0].region = Some(RegionIx(0));
    zone.open_choices();
    // Two sections: 8 has the region "R" with the name "N" and one city in it, and 9 has a yes.
    assert_packs_as(
        &zone,
        "0702080901015201014e010100090101\
         0101014300010145000101000173010101010100010101010001000000000000000000c07240000000",
    );
}

#[test]
fn version_1_of_notes_keeps_its_bytes() {
    let changes = json!({"keep": ["n"], "students": [{"id": "t", "preferences": ["C"], "n": "T"}]});
    let seated: Allotment = [Some(CenterIx(0))].into_iter().collect();
    let notes = revised(&least_zone(json!({})), &seated, &changes)
        .unwrap()
        .notes;
    let change = r#"{"code":"students_added","count":1,"message":"Added 1 student."}"#;
    // One column "n" with the cells "" and "T", and none of centers. Then one change, the added
    // student 1, and nobody changed or withdrawn.
    let before = [1, 1, 1, b'n', 1, b'T', 2, 0, 1, 0, 1, change.len() as u8];
    let stored = [&before, change.as_bytes(), &[1, 1, 0, 0]].concat();
    assert_eq!(pack_notes(&notes).unwrap(), stored);
    assert_eq!(unpack_notes(&stored).unwrap(), notes);
    assert!(pack_notes(&Notes::default()).unwrap().is_empty());
}

#[test]
fn version_2_of_notes_keeps_its_bytes() {
    let one = EarlierMove {
        student: StudentIx(7),
        from: CenterIx(3),
        reason: MoveReason::Displaced,
    };
    let notes = Notes {
        earlier_moves: vec![one],
        ..Notes::default()
    };
    // One move, and then the six empty fields of version 1.
    let stored = [&[2, 1, 7, 3, 9][..], b"displaced", &[0; 6]].concat();
    assert_eq!(pack_notes(&notes).unwrap(), stored);
    assert_eq!(unpack_notes(&stored).unwrap(), notes);
}

#[test]
fn version_3_of_notes_keeps_its_bytes() {
    let mut notes = Notes::default();
    notes.letterhead.title = "JAM".into();
    notes.letterhead.instructions = "a\nb".into();
    // Two texts, and then the seven empty fields of version 2.
    let stored = [&[3, 3][..], b"JAM", &[3], b"a\nb", &[0; 7]].concat();
    assert_eq!(pack_notes(&notes).unwrap(), stored);
    assert_eq!(unpack_notes(&stored).unwrap(), notes);
}

#[test]
fn version_1_of_a_zone_keeps_its_bytes() {
    assert_packs_as(
        &zone(&full_problem()),
        "01020450756e65010000000000803240000000000070524003476f61010000000000802e4000000000008052\
         4002025031000102010448616c6c02473101c8010100056162c3a96404010204050401020303040001010201\
         03000104020303040400000101000301010000000000000440020100000000000059400000000000004e40ac\
         020000",
    );
    assert_packs_as(
        &full_revision(),
        "01020450756e65010000000000803240000000000070524003476f61010000000000802e4000000000008052\
         4002025031000102010448616c6c02473101c8010100056162c3a96404010204050401010303040001010201\
         0100010402030304040200000101000301010000000000000440020100000000000059400000000000004e40\
         ac0200010401020200",
    );
    assert_packs_as(
        &least_zone(json!({"model": "paper"})),
        "0101014300010145000101000173010101010100010101010001000000000000000000c07240000100",
    );
    assert_packs_as(
        &least_zone(json!({"on_shortage": "leave_unallotted"})),
        "0101014300010145000101000173010101010100010101010001000001000000000000c07240000000",
    );
}

#[test]
fn version_1_of_an_allotment_keeps_its_bytes() {
    let stored = [1, 4, 1, 2, 2, 0];
    assert_eq!(pack_allotment(&full_allotment()).unwrap(), stored);
    assert_eq!(unpack_allotment(&stored).unwrap(), full_allotment());
}

#[test]
fn the_hashes_in_users_files_stay() {
    assert_eq!(
        zone(&full_problem()).signed_hash(),
        "a6987b801d369a4f2c80ea209f4a67cc9e30d5c54715b52af1fde8c9039f34d0"
    );
    assert_eq!(
        full_revision().signed_hash(),
        "86d3d7436b41f93f598811251b2cb416c929d9a5ca5abcfa98b57663cd127f66"
    );
    assert_eq!(full_revision().fingerprint(), "637b1c4b09d5bcbe");
}

#[test]
fn a_newer_version_is_told_from_damage() {
    let packed = pack_zone(&full_revision()).unwrap();
    let newer = [&[NEWEST_VERSION + 1], &packed[1..]].concat();
    assert!(matches!(unpack_zone(&newer), Err(PackError::Newer(_))));
}

#[test]
fn bytes_that_are_cut_or_added_are_damage() {
    let changes = json!({"close_shifts": [{"center": "K1", "shift": "AN"}]});
    let exam = revised(&zone(&exam_example()), &exam_example_allotment(), &changes).unwrap();
    let held_back = least_zone(json!({"hold_back": 1}));
    for zone in [full_revision(), exam, held_back, zone_with_every_section()] {
        let packed = pack_zone(&zone).unwrap();
        assert_eq!(unpack_zone(&packed).unwrap(), without_notes(&zone));
        assert_is_damaged_by_any_cut(&packed, |bytes| unpack_zone(bytes).err());
    }
    let packed = pack_allotment(&exam_example_allotment()).unwrap();
    assert_is_damaged_by_any_cut(&packed, |bytes| unpack_allotment(bytes).err());
}

fn assert_is_damaged_by_any_cut(packed: &[u8], error: impl Fn(&[u8]) -> Option<PackError>) {
    let longer = [packed, &[0]].concat();
    assert!(matches!(error(&longer), Some(PackError::Damaged(_))));
    for length in 0..packed.len() {
        let cut = error(&packed[..length]);
        assert!(matches!(cut, Some(PackError::Damaged(_))), "{length} bytes");
    }
}

fn least_exam_allotment() -> Allotment {
    let mut allotment: Allotment = [Some(CenterIx(0))].into_iter().collect();
    allotment.sittings.push(&[Sitting {
        paper: PaperIx(0),
        shift: 1,
        seat: 200,
        room: None,
    }]);
    allotment
}

/// One sitting of paper 0 in shift 1 at seat 200, and one student whose sittings end at 1.
const STORED_SITTINGS: &str = "010001c8010101";

#[test]
fn version_2_of_a_zone_keeps_its_bytes() {
    let parent = zone(&json!({
        "shifts": [{"id": "F", "name": "9"}, {"id": "A"}],
        "papers": [{"id": "M", "shifts": ["A"]}],
        "facilities": ["r"],
        "centers": [
            {"id": "E", "city": "C", "capacity": {"A": 200}, "facilities": ["r"]},
            {"id": "G", "city": "C", "capacity": 1},
        ],
        "students": [
            {"id": "s", "class": 1, "preferences": ["C"], "needs": ["r"], "barred_centers": ["G"]},
        ],
    }));
    let revision = revised(&parent, &least_exam_allotment(), &json!({})).unwrap();
    let parts = [
        // The version, and the fields of version 1.
        "02",
        "01014300",
        "02014500c8010100014700010100",
        "017301010101010001010101020001000000000000000000c072400000010101",
        // Shifts, papers and facilities.
        "020146010139014100",
        "01014d02",
        "010172",
        // The profile, the centers, and no student with another profile than the first.
        "010100010101",
        "020200c801010000",
        "00",
        // The previous sittings, and those that are kept.
        STORED_SITTINGS,
        STORED_SITTINGS,
    ];
    assert_packs_as(&revision, &parts.concat());
}

#[test]
fn version_2_of_an_allotment_keeps_its_bytes() {
    let stored = hex::decode(format!("020101{STORED_SITTINGS}")).unwrap();
    assert_eq!(pack_allotment(&least_exam_allotment()).unwrap(), stored);
    assert_eq!(unpack_allotment(&stored).unwrap(), least_exam_allotment());
}

#[test]
fn version_3_of_a_zone_keeps_its_bytes() {
    let second_version = [
        "01014300010145000101000173010101010100010101010001000000000000000000c07240000000",
        // No exam: the one profile, the one center, and no sittings.
        "000000010100000001000000",
        "00000000",
    ];
    // The order, one class, and the kind and the value of its standing.
    for (by, standing, scale) in [
        ("highest_score", json!(2.5), "0001000000000000000440"),
        ("lowest_score", json!(0), "0101000000000000000000"),
        (
            "earliest_time",
            json!("1970-01-01T00:00:00.000003"),
            "02010106",
        ),
        (
            "latest_time",
            json!("1970-01-01T00:00:00.000003Z"),
            "03010206",
        ),
    ] {
        let zone = zone(&json!({
            "priority_by": by,
            "centers": [{"id": "E", "city": "C", "capacity": 1}],
            "students": [{"id": "s", "standing": standing, "preferences": ["C"]}],
        }));
        assert_packs_as(&zone, &format!("03{}{scale}", second_version.concat()));
    }
}

#[test]
fn version_5_of_a_zone_keeps_its_bytes() {
    let zone = zone(&json!({
        "schools": [{"id": "K", "name": "N", "latitude": 2, "longitude": 1, "max_per_center": 300}],
        "centers": [{
            "id": "E", "city": "C", "capacity": 1, "school": "K", "latitude": 1, "longitude": 2,
        }],
        "students": [{
            "id": "s", "class": 1, "preferences": ["C"],
            "school": "K", "latitude": 1, "longitude": 1,
        }],
        "options": {"within_city": "nearest", "near_enough_km": 2, "even_loads": true},
    }));
    let (one, two) = ("000000000000f03f", "0000000000000040");
    let parts = [
        "05",
        // The four options, and the school.
        &format!("010001{two}01"),
        &format!("01014b01014e01{two}{one}01ac020000"),
        // The position and the school of the center and of the student, and the bar that is lent.
        &format!("0101{one}{two}010100"),
        &format!("0101{one}{one}010100"),
        "010100",
        // The rest in version 2, whose one profile has that bar.
        "0201014300010145000101000173010101010100010101010001000000000000000000c07240000000",
        "00000001010000010001000000",
        "00000000",
    ];
    assert_packs_as(&zone, &parts.concat());
}

/// Its one sitting is in the second room.
fn allotment_with_a_room() -> Allotment {
    let mut allotment = least_exam_allotment();
    allotment.sittings.all[0].room = Some(RoomIx(1));
    allotment
}

fn zone_with_every_section() -> Zone {
    let parent = zone(&json!({
        "shifts": [{"id": "F"}, {"id": "A"}],
        "facilities": ["r"],
        "tags": ["w"],
        "schools": [{"id": "K", "max_trip_km": 0.002}],
        "centers": [{"id": "E", "city": "C", "capacity": 3, "only_for": "w"}],
        "rooms": [
            {"id": "1", "center": "E", "capacity": {"F": 4}, "facilities": "r"},
            {"id": "2", "center": "E", "capacity": 5, "only_for": "w"},
        ],
        "students": [{
            "id": "s", "class": 1, "preferences": ["C"],
            "tags": "w", "barred_shifts": "F", "max_trip_km": 0.3,
        }],
        "options": {"max_trip_km": 2, "distance_from": "home"},
    }));
    revised(&parent, &allotment_with_a_room(), &json!({})).unwrap()
}

#[test]
fn version_6_of_a_zone_keeps_its_bytes() {
    // Each section has its tag, its length and its bytes.
    let parts = [
        "0607",
        // One center, its own capacity, and two rooms.
        concat!(
            "0113",
            "01",
            "010003",
            "02",
            "0131010204000100",
            "013200050001"
        ),
        // The tag, the profile that has it, and the center that is only for it.
        concat!("0207", "010177", "0101", "0101"),
        // The barred shift.
        "03020101",
        // The limits of the zone, the school and the student.
        concat!("0410", "010000000000000040", "010102", "0101ac02"),
        // Distance counts from home.
        "050101",
        // The rooms of the previous sittings, and of those that are kept.
        "06020102",
        "07020102",
        // Version 5 with the school, and the rest in version 2.
        "050000000001014b00000000000000000000",
        "0201014300010145000301000173010101010100010101010200",
        "01000000000000000000c072400000010101",
        "0201460001410000010172010100000001000000",
        STORED_SITTINGS,
        STORED_SITTINGS,
    ];
    assert_packs_as(&zone_with_every_section(), &parts.concat());
}

#[test]
fn version_6_of_an_allotment_keeps_its_bytes() {
    let stored = hex::decode(format!("060106020102020101{STORED_SITTINGS}")).unwrap();
    assert_eq!(pack_allotment(&allotment_with_a_room()).unwrap(), stored);
    assert_eq!(unpack_allotment(&stored).unwrap(), allotment_with_a_room());
}

#[test]
fn a_section_of_a_newer_release_is_refused() {
    let empty_section = [6, 1, 99, 0];
    let zone = [&empty_section[..], &pack_zone(&full_revision()).unwrap()].concat();
    let refusal = unpack_zone(&zone);
    assert!(matches!(refusal, Err(PackError::UnknownSection(99))));
    let allotment = [&empty_section[..], &[1, 0]].concat();
    let refusal = unpack_allotment(&allotment);
    assert!(matches!(refusal, Err(PackError::UnknownSection(99))));
}

#[test]
fn a_drawn_seed_is_a_section_of_version_8() {
    let plain = zone(&crate::testing::example());
    let mut drawn = plain.clone();
    drawn.options.seed_from = Some("7".into());
    drawn.options.announced_hash = Some("ab".into());
    // One section, with the tag 11 and 7 bytes: two texts that are there, each with its length.
    let section = b"\x08\x01\x0b\x07\x01\x017\x01\x02ab";
    let packed = [section, &pack_zone(&plain).unwrap()[..]].concat();
    assert_eq!(pack_zone(&drawn).unwrap(), packed);
    assert_eq!(unpack_zone(&packed).unwrap(), drawn);
}
