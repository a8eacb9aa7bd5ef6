//! Rooms and limits on trips, through the commands and the service.

use serde_json::json;

use crate::support::{Server, assert_contains, assert_lacks, field, folder, read, run, write};

/// Only the three men's seats are in doubt, since G2 is for women. Two rooms are the fewest that
/// hold six, and those are G1 and G2. So the men have G1, with seats 1 to 3, and the women G2.
const CENTERS: &str = include_str!("../../examples/rooms/centers.csv");
const STUDENTS: &str = include_str!("../../examples/rooms/students.csv");
const TABLES: &str = "--students students.csv --centers centers.csv --keep Name";

/// A degree of latitude is 111.195 km. X has one seat, so one of the two goes 11 km to Y. Only
/// the boy may.
const HOMES: &str = "Roll No,Lat,Long,Max Trip km\ngirl,27,85,7\nboy,27,85,\n";
const NEAR_AND_FAR: &str = "Code,Seats,Lat,Long\nX,1,27,85\nY,1,27.1,85\n";

#[test]
fn the_commands_name_print_check_and_close_a_room() {
    let folder = folder(&[("students.csv", STUDENTS), ("centers.csv", CENTERS)]);
    let allot = |command: &str, rest: &str| run(&folder, &format!("{command} {TABLES} {rest}"));
    for result in ["r.csv", "r.xlsx", "r.json"] {
        allot("solve", &format!("-o {result}")).assert_status(0);
        allot("check", result).assert_status(0);
    }
    assert_contains(&read(&folder, "r.csv"), ",reason,room,seat,Name\r\n");
    let cards = allot("print admit-cards", "r.xlsx --center K1 --room G2").out;
    assert_contains(&cards, "student,center,center_name,city,room,seat,Name\r\n");
    assert_eq!(cards.matches(",G2,").count(), 3);
    assert_lacks(&cards, "Bala");

    let sheets = allot("print attendance", "r.csv").out;
    let sheets: Vec<&str> = sheets.split("<section>").skip(1).collect();
    let [of_men, of_women] = sheets[..] else {
        panic!("{sheets:?}")
    };
    assert_contains(of_men, "Bala");
    assert_lacks(of_men, "Asha");
    assert_contains(of_women, "room G2</bdi>, only for <bdi>Women");
    assert_contains(
        &allot("print door-list", "r.csv").out,
        "<td>A2</td><td><bdi>G1</bdi></td>",
    );
    assert_contains(&allot("explain --format text", "r.json A1").out, "\"G2\"");
    allot("roll", "r.json --center K1 --room G9").assert_refused("Its rooms are");

    // Bala's row is the first in G1.
    let misplaced = read(&folder, "r.csv").replacen(",G1,", ",G2,", 1);
    write(&folder, "theirs.csv", misplaced);
    allot("check", "theirs.csv").assert_status(1);

    // G3 has two seats for the three women. The men stay.
    let rest = "r.json --close-room K1 G2 --on-shortage leave_unallotted";
    let revised = allot("revise", rest).json();
    let mut rooms = field(&revised["allotments"], "room");
    rooms.sort_by_key(ToString::to_string);
    assert_eq!(rooms, ["G1", "G1", "G1", "G3", "G3"]);
    assert_eq!(field(&revised["moves"], "student"), ["A1", "A3", "A5"]);
}

#[test]
fn the_service_lists_prints_and_closes_a_room() {
    let server = Server::start("");
    let rooms = "Center Code,Room,Seats,Only For\nK1,G1,3,\nK1,G2,3,Women\nK1,G3,2,\n";
    let parts = [
        ("students", "students.csv", STUDENTS.as_bytes()),
        ("centers", "centers.csv", b"Center Code,City\nK1,Kochi\n"),
        ("rooms", "rooms.csv", rooms.as_bytes()),
    ];
    let reply = server.form("/zones/school/solve?wait=120", &[], &parts);
    let job = reply.header("location");
    let get = |route: &str| server.get(&format!("{job}/{route}"));
    assert_eq!(
        get("overview").json()["rooms"],
        json!({"offered": 3, "used": 2})
    );
    assert_eq!(
        field(&get("rooms?center=K1").json()["rooms"], "allotted"),
        [3, 3, 0]
    );
    assert_contains(&get("rooms?format=csv").text, "K1,G2,3,3,,Women\r\n");
    assert_contains(
        &get("result?format=html").text,
        "<dt>Rooms used</dt><dd>2</dd>",
    );

    let roll = get("roll?center=K1&room=G2").json();
    assert_eq!(field(&roll["items"], "seat"), [4, 5, 6]);
    assert_eq!(field(&roll["items"], "room"), ["G2"; 3]);
    let sheet = get("print/attendance?center=K1&room=G1").text;
    assert_contains(&sheet, "A2");
    assert_lacks(&sheet, "<td>A1");
    get("print/attendance?room=G1").assert_problem(404, "not_found");

    let fields = [
        ("close_rooms", "", "K1, G1".as_bytes()),
        ("on_shortage", "", b"leave_unallotted"),
    ];
    let revision = server.form(&format!("{job}/revise?wait=120"), &[], &fields);
    let moves = server.get(&format!("{}/moves?format=csv", revision.header("location")));
    assert_contains(&moves.text, "student,from,to,from_sittings,to_sittings,");
    assert_eq!(moves.text.matches("K1,K1,\"room G1, seat").count(), 2);
    assert_eq!(moves.text.matches("room_closed").count(), 3);
}

#[test]
fn those_beyond_their_limit_are_listed() {
    let folder = folder(&[("students.csv", HOMES), ("centers.csv", NEAR_AND_FAR)]);
    let tables = "--students students.csv --centers centers.csv --within-city nearest";
    run(
        &folder,
        &format!("solve {tables} --max-trip-km 10 -o r.json"),
    )
    .assert_status(0);
    let server = Server::start("");
    let parts = [
        ("students", "students.csv", HOMES.as_bytes()),
        ("centers", "centers.csv", NEAR_AND_FAR.as_bytes()),
    ];
    let beyond = |limit: &str| {
        let path = format!("/zones/b/solve?wait=120&within_city=nearest&max_trip_km={limit}");
        let reply = server.form(&path, &[], &parts);
        let list = format!(
            "{}/allotments?beyond_max_trip=true",
            reply.header("location")
        );
        field(&server.get(&list).json()["items"], "center")
    };
    assert!(beyond("12").is_empty());
    assert_eq!(beyond("10"), ["Y"]);
    let roll = run(&folder, &format!("roll {tables} r.json --beyond-max-trip")).out;
    assert_contains(&roll, ",Y,,All,1,allotted,11.12,");
    assert_lacks(&roll, ",X,");
}
