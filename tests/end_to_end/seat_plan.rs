//! From a failure to the zone solved with its seat plan, by command and by route.

use serde_json::{Value, json};

use crate::support::{EXAM, EXAMPLE, Server, assert_contains, field, folder, read, run};

/// Seven students listed only Kochi and Thrissur, which have six seats. A seat in either would do,
/// and one in Kochi gives one more student their first choice.
const SHORT: &str = include_str!("../../examples/season/zone.json");

fn extra_centers(result: &Value) -> Value {
    let centers = result["centers"].as_array().unwrap().iter();
    let extra = centers.filter(|center| center["name"] == "Extra seats");
    extra
        .map(|center| json!([center["center"], center["city"], center["capacity"]]))
        .collect()
}

#[test]
fn a_failure_lists_its_plan_on_the_terminal() {
    let failed = run(&folder(&[("zone.json", SHORT)]), "solve zone.json");
    failed.assert_status(1);
    let plan = &failed.json()["error"]["seat_plan"];
    assert_eq!(*plan, json!({"seats": 1, "lower_bound": 1}));
    assert_contains(&failed.err, "as --add-seats does:\n  1  Kochi\n");
}

#[test]
fn a_flag_solves_with_the_seats_and_writes_the_zone_that_has_them() {
    let folder = folder(&[("zone.json", SHORT)]);
    let solve = "solve zone.json --add-seats -o result.json";
    assert_contains(&run(&folder, solve).err, "--revised-problem");
    let solved = run(&folder, &format!("{solve} --revised-problem larger.json"));
    solved.assert_status(0);
    assert_contains(&solved.err, r#"given 1 seat in "Kochi""#);
    let result = serde_json::from_str(&read(&folder, "result.json")).unwrap();
    assert_eq!(extra_centers(&result), json!([["extra-1", "Kochi", 1]]));
    run(&folder, "check larger.json result.json").assert_status(0);

    let overwriting = run(&folder, &format!("{solve} --revised-problem zone.json"));
    overwriting.assert_refused("given twice");
    let lenient = run(&folder, &format!("{solve} --on-shortage nearest_city"));
    lenient.assert_refused("cannot be used with");
}

#[test]
fn the_flag_changes_nothing_where_the_seats_suffice() {
    let folder = folder(&[("zone.json", EXAMPLE)]);
    let with_flag = run(&folder, "solve zone.json --add-seats");
    assert_eq!(with_flag.out, run(&folder, "solve zone.json").out);
    assert_eq!(with_flag.err, "");
}

#[test]
fn a_revision_that_adds_seats_moves_only_the_displaced() {
    let folder = folder(&[("exam.json", EXAM)]);
    let solve = "solve exam.json --on-shortage leave_unallotted -o first.json";
    run(&folder, solve).assert_status(0);
    let revise = "revise exam.json first.json --close-shift K1 AN --add-seats";
    let result = run(&folder, revise).json();
    assert_eq!(result["unallotted"], json!([]));
    let mut moved = field(&result["moves"], "student");
    moved.sort_by_key(Value::to_string);
    assert_eq!(moved, ["2003", "2004"]);
    assert_eq!(field(&result["moves"], "to"), ["extra-1", "extra-1"]);
}

#[test]
fn a_route_solves_a_failed_job_with_its_seats() {
    let server = Server::start("");
    let failed = server.submit("wait=120", SHORT);
    let reply = server.post(&format!("{failed}/add-seats?wait=120&seed=5"), "");
    assert_eq!(field(&reply.json()["warnings"], "code"), ["seats_added"]);
    let job = reply.header("location");
    let result = server.get(&format!("{job}/result")).json();
    assert_eq!(extra_centers(&result), json!([["extra-1", "Kochi", 1]]));
    assert_eq!(result["summary"]["unallotted"], 0);
    assert_eq!(result["options"]["seed"], 5);

    // The seats are the zone's from now on, and so is the warning.
    let again = server.post(&format!("{job}/rerun?wait=120"), "").json();
    assert_eq!(field(&again["warnings"], "code"), ["seats_added"]);
}

#[test]
fn a_job_that_left_students_out_is_one_rerun_from_a_plan() {
    let server = Server::start("");
    let job = server.submit("wait=120&on_shortage=leave_unallotted", SHORT);
    let refused = server.post(&format!("{job}/add-seats"), "");
    refused.assert_problem(409, "no_seat_plan");
    let failed = server.post(&format!("{job}/rerun?on_shortage=fail&wait=120"), "");
    assert_eq!(failed.json()["error"]["seat_plan"]["seats"], 1);
    let unknown = server.post("/jobs/none/add-seats", "");
    unknown.assert_problem(404, "not_found");
}

#[test]
fn seats_in_a_city_with_no_position_are_amid_those_who_listed_it() {
    let problem = json!({
        "cities": [{"id": "B"}],
        "centers": [{"id": "A1", "city": "A", "capacity": 1, "latitude": 27, "longitude": 85}],
        "students": [
            {"id": "1", "class": 1, "preferences": ["A"], "latitude": 27.1, "longitude": 85},
            {"id": "2", "class": 1, "preferences": ["B"], "latitude": 28, "longitude": 85},
        ],
        "options": {"within_city": "nearest"},
    });
    let folder = folder(&[("zone.json", &problem.to_string())]);
    let solve = "solve zone.json --add-seats -o result.json --revised-problem larger.json";
    run(&folder, solve).assert_status(0);
    run(&folder, "check larger.json result.json").assert_status(0);
    let larger: Value = serde_json::from_str(&read(&folder, "larger.json")).unwrap();
    assert_eq!(larger["centers"][1]["latitude"], 28.0);
}

#[test]
fn a_limit_per_center_comes_by_query_and_a_rerun_warns_as_its_own_options_do() {
    let student = |id| json!({"id": id, "class": 1, "preferences": ["X"], "school": "S"});
    let problem = json!({
        "schools": [{"id": "S", "latitude": 27, "longitude": 85}],
        "centers": [
            {"id": "C1", "city": "X", "capacity": 2, "latitude": 27.01, "longitude": 85},
            {"id": "C2", "city": "X", "capacity": 2, "latitude": 27.02, "longitude": 85},
        ],
        "students": [student("1"), student("2")],
    });
    let server = Server::start("");
    let query = "wait=120&within_city=nearest&max_per_center=1";
    let job = server.submit(query, &problem.to_string());
    assert_eq!(server.ended(&job)["summary"]["centers_used"], 2);

    let together =
        ["1", "2"].map(|id| json!({"student": id, "center": problem["centers"][0]["id"]}));
    let check = json!({"problem": problem, "allotments": together}).to_string();
    let verdict = server
        .post(
            "/zones/z/check?within_city=nearest&max_per_center=1",
            &check,
        )
        .json();
    assert_eq!(verdict["summary"]["nearness"]["over_max_per_center"], 1);

    let by_rating = server.post(&format!("{job}/rerun?wait=120&within_city=rating"), "");
    let codes = field(&by_rating.json()["warnings"], "code");
    assert_eq!(codes, ["ignored_option"]);
    let job = by_rating.header("location");
    let back = server.post(&format!("{job}/rerun?wait=120&within_city=nearest"), "");
    assert_eq!(back.json()["warnings"], json!([]));
}
