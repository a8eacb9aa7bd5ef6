//! A zone with regions, through the commands and the lists of the API.

use serde_json::{Value, json};

use crate::support::{Server, assert_contains, assert_lacks, field, folder, run};

/// Kochi's one seat goes to Asha. Bala would go to Pune, but under `keep_to_region` sits in Salem.
/// Esha lists only Kochi, and so has no seat.
const ZONE: &str = include_str!("../../examples/regions.json");

#[test]
fn the_commands_count_check_and_select_by_region() {
    let folder = folder(&[("zone.json", ZONE)]);
    let solved = run(&folder, "solve zone.json --keep-to-region").out;
    let result: Value = serde_json::from_str(&solved).unwrap();
    let south = json!({
        "region": "south", "name": "South India", "cities": 2, "centers": 2, "centers_used": 2,
        "capacity": 2, "first_choice": 3, "allotted": 2, "unallotted": 1,
    });
    assert_eq!(result["regions"][0], south);
    assert_eq!(
        field(&result["allotments"], "region"),
        ["south", "south", "west"]
    );

    for list in ["kept.json", "kept.csv", "kept.xlsx"] {
        run(
            &folder,
            &format!("solve zone.json --keep-to-region -o {list}"),
        );
        let checked = run(&folder, &format!("check zone.json {list}"));
        assert_eq!((checked.status, checked.err.as_str()), (0, ""));
    }
    let explained = run(&folder, "explain zone.json kept.json Bala").out;
    assert_contains(&explained, "other_region");
    let roll = run(&folder, "roll zone.json kept.csv --region South").out;
    assert_contains(&roll, "Esha");
    assert_lacks(&roll, "Dev");

    run(&folder, "solve zone.json -o free.json");
    let checked = run(&folder, "check zone.json free.json --keep-to-region");
    assert_contains(&checked.out, "not in the region of their first choice");
}

#[test]
fn a_region_selects_where_a_city_does() {
    let server = Server::start("");
    let job = server.submit("wait=120", ZONE);
    for list in [
        "allotments?",
        "roll?",
        "result?format=csv&",
        "print/attendance?",
        "print/city-slips?",
    ] {
        let west = server.get(&format!("{job}/{list}region=west")).text;
        assert_contains(&west, "Bala");
        assert_lacks(&west, "Asha");
    }
    let left_out = |region| server.get(&format!("{job}/unallotted?region={region}"));
    assert_contains(&left_out("south").text, "Esha");
    assert_lacks(&left_out("west").text, "Esha");
    left_out("wist").assert_problem(404, "not_found");
    let report = server.get(&format!("{job}/result?format=html")).text;
    assert_contains(&report, "South India");
}
