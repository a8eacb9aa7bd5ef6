//! A school exam through the service: its lists, its reasons and its charts.

use serde_json::json;

use crate::support::{Server, assert_contains, assert_lacks, field};

/// A degree of latitude is 111.195 km. Only three of A may sit together, and X is A's own.
const SCHOOLS: &str = "Code,Students,Lat,Long,Max per Center\nA,7,27.00,85,3\n";
const CENTERS: &str =
    "Code,Seats,Lat,Long,Host School\nX,9,27.00,85,A\nY,9,27.01,85,\nZ,3,27.10,85,\n";

#[test]
fn two_tables_give_seats_near_home_and_a_list_by_school() {
    let server = Server::start("");
    let parts = [
        ("schools", "schools.csv", SCHOOLS.as_bytes()),
        ("centers", "centers.csv", CENTERS.as_bytes()),
    ];
    let reply = server.form("/zones/board/solve?wait=120", &[], &parts);
    let (job, path) = (reply.json(), reply.header("location"));
    // Four go 1,112 m and three go 11,120 m.
    let trips = json!({"students": 7, "mean_km": 5.401, "longest_km": 11.12});
    assert_eq!(job["summary"]["trips"], trips);
    assert_eq!(job["summary"]["nearness"]["over_max_per_center"], 1);
    assert_eq!(job["summary"]["weighted_meters_bound"], 37_808);
    assert_eq!(job["summary"]["optimal"], true);
    assert!(field(&job["warnings"], "code").contains(&json!("over_max_per_center")));

    let list = server.get(&format!("{path}/batches?format=csv")).text;
    assert_contains(&list, "A,,Y,,4,1.112,1 too many\r\nA,,Z,,3,11.12,\r\n");
    let batches = server.get(&format!("{path}/batches?center=Z")).json();
    assert_eq!(field(&batches["batches"], "students"), [3]);
    server
        .get(&format!("{path}/batches?school=B"))
        .assert_problem(404, "not_found");

    let far = server
        .get(&format!("{path}/allotments?school=A&center=Z"))
        .json();
    let student = far["items"][0]["student"].as_str().unwrap();
    let answer = server.get(&format!("{path}/students/{student}")).json();
    assert_eq!(
        field(&answer["nearer_centers"], "code"),
        ["own_school", "max_per_center"]
    );
}

#[test]
fn a_students_position_is_in_no_log_and_no_result() {
    let server = Server::start("");
    let problem = json!({
        "centers": [{"id": "X", "city": "C", "capacity": 1, "latitude": 27, "longitude": 85}],
        "students": [{"id": "1", "preferences": ["C"], "latitude": 27.123456, "longitude": 85}],
        "options": {"within_city": "nearest"},
    });
    let job = server.submit("", &problem.to_string());
    assert_eq!(server.ended(&job)["summary"]["trips"]["students"], 1);
    for route in [
        "/result",
        "/result?format=csv",
        "/result?format=html",
        "/overview",
    ] {
        assert_lacks(&server.get(&format!("{job}{route}")).text, "123456");
    }
    assert_lacks(&server.log(), "123456");
}
