//! Regions: what is read, their faults, and what a revision does with them.

use serde_json::{Value, json};

use super::rooms::{changed, faults};
use crate::testing::{read, revised, solve, with, zone};
use crate::zone::{Hold, StudentIx, Zone};

/// Kochi has one seat. Whoever loses it can go to Pune, in another region, or else to Salem.
fn problem() -> Value {
    json!({
        "cities": [
            {"id": "Kochi", "region": "south", "latitude": 10, "longitude": 76},
            {"id": "Salem", "region": "South"},
            {"id": "Pune", "region": "west"},
        ],
        "centers": [
            {"id": "K1", "city": "Kochi", "capacity": 1},
            {"id": "S1", "city": "Salem", "capacity": 2},
            {"id": "P1", "city": "Pune", "capacity": 2},
        ],
        "students": [
            {"id": "Asha", "class": 1, "preferences": ["Kochi"]},
            {"id": "Bala", "class": 2, "preferences": ["Kochi", "Pune", "Salem"]},
        ],
        "regions": [{"id": "south", "name": "South India"}, {"id": "west"}],
    })
}

const BALA: StudentIx = StudentIx(1);

fn center_of_bala(zone: &Zone) -> &str {
    let center = solve(zone).unwrap().best().center_of(BALA);
    &zone.center(center.unwrap()).id
}

#[test]
fn each_fault_has_its_code_and_place() {
    for (pointer, value, expected) in [
        ("/cities/1/region", json!("east"), "unknown_region"),
        ("/cities/1/region", json!(null), "missing_region"),
        ("/regions/1/name", json!([]), "wrong_type"),
    ] {
        let found = faults(&changed(problem(), pointer, value));
        assert_eq!(found, [format!("{expected} {pointer}")]);
    }
    let mut problem = problem();
    // Goa has no center, so it needs a region only once a student lists it.
    problem["cities"][2] = json!({"id": "Goa"});
    assert_eq!(faults(&problem), ["missing_region /centers/2/city"]);
    problem["students"][0]["preferences"] = json!(["Goa"]);
    assert!(faults(&problem).contains(&"missing_region /cities/2/region".into()));
}

#[test]
fn a_region_counts_only_where_regions_are_declared() {
    let mut undeclared = problem();
    undeclared["regions"] = json!(null);
    undeclared["cities"][1]["region"] = json!({"any": "thing"});
    let accepted = read(undeclared.to_string().as_bytes()).unwrap();
    assert!(accepted.warnings[0].message.contains("a list of regions"));
    for city in undeclared["cities"].as_array_mut().unwrap() {
        city["region"] = json!(null);
    }
    assert_eq!(accepted.zone, zone(&undeclared));

    let declared = zone(&problem());
    let moved = zone(&changed(problem(), "/cities/1/region", json!("west")));
    assert_ne!(declared.fingerprint(), moved.fingerprint());
    assert_ne!(declared.signed_hash(), moved.signed_hash());
}

#[test]
fn a_student_is_kept_to_the_region_of_any_best_choice() {
    assert_eq!(center_of_bala(&zone(&problem())), "P1");
    let mut kept = with(problem(), json!({"keep_to_region": true}));
    assert_eq!(center_of_bala(&zone(&kept)), "S1");
    kept["students"][1]["preferences"] = json!({"Kochi": 1, "Pune": 1, "Salem": 2});
    assert_eq!(center_of_bala(&zone(&kept)), "P1");
}

#[test]
fn a_revision_takes_only_the_seats_that_are_outside_their_region() {
    let parent = zone(&problem());
    let seats = solve(&parent).unwrap().best().clone();
    let mut changes = json!({"options": {"keep_to_region": true}});
    let kept = revised(&parent, &seats, &changes).unwrap();
    assert!(matches!(kept.students.holds(), [Hold::Kept(_), Hold::Free]));
    assert_eq!(center_of_bala(&kept), "S1");

    // Once Kochi is in the west too, Pune is open to him.
    changes["cities"] = json!([{"id": "Kochi", "region": "west"}]);
    let redrawn = revised(&parent, &seats, &changes).unwrap();
    assert!(matches!(redrawn.students.get(BALA).hold, Hold::Kept(_)));
    assert_eq!(redrawn.cities[0].position, parent.cities[0].position);
}
