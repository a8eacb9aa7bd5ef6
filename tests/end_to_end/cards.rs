//! City slips and admit cards, and the title and instructions that every printout shows.

use std::sync::Arc;

use serde_json::{Value, json};

use crate::printing::unzipped;
use crate::support::{
    EXAM, NAMED, Server, assert_contains, assert_lacks, field, folder, new_key, read, run,
};

/// The text of each page, with `|` after each cell, heading and paragraph.
pub fn pages(html: &str) -> Vec<String> {
    let text = |page: &str| {
        let mut page = format!("<{page}");
        for end in ["</td>", "</th>", "</h1>", "</h3>", "</p>"] {
            page = page.replace(end, "|");
        }
        let pieces = page.split('<').map(|it| it.rsplit('>').next().unwrap());
        pieces.collect::<String>()
    };
    html.split("<section").skip(1).map(text).collect()
}

fn with(problem: &str, keys: Value) -> String {
    let (_, rest) = problem.split_once('{').unwrap();
    let keys = keys.to_string();
    format!("{},{rest}", keys.strip_suffix('}').unwrap())
}

fn titled(problem: &str) -> String {
    let instructions = " Bring  a pen.\r\n\r\nNo <b>phones</b>.";
    with(
        problem,
        json!({"title": "JAM & co", "instructions": instructions}),
    )
}

const INSTRUCTIONS: &str = "Instructions|Bring a pen.|No &lt;b&gt;phones&lt;/b&gt;.|";

#[test]
fn a_card_has_the_center_and_each_sitting() {
    let server = Server::start("");
    let job = server.submit("wait=120", EXAM);
    let all = server.get(&format!("{job}/print/admit-cards?format=html"));
    assert_eq!(pages(&all.text).len(), 12);
    let one = server.get(&format!("{job}/print/admit-cards?format=html&student=2003"));
    let [card] = &pages(&one.text)[..] else {
        panic!("{}", one.text);
    };
    assert_contains(card, "City|Kochi|Center|K1, North Hall|");
    let sittings = "Paper|Shift|Seat|Maths|FN, 7 February, 09:00|2|\
                    Statistics|AN, 7 February, 14:00|2|";
    assert_contains(card, sittings);
    let rows = server.get(&format!("{job}/print/admit-cards?student=2003"));
    assert_eq!(rows.text.lines().count(), 2);
}

/// The two results differ in every center, room and seat, and in nothing else.
#[test]
fn slips_are_the_same_whatever_the_centers() {
    let center = |id| json!({"id": id, "city": "Kochi", "name": id, "address": id});
    let room = |id| json!({"id": format!("Room of {id}"), "center": id, "capacity": 2});
    let student = |id| json!({"id": id, "name": "Asha"});
    let problem = json!({
        "shifts": [{"id": "FN", "name": "7 February"}],
        "centers": (["K1", "K2"].map(center)),
        "rooms": (["K1", "K2"].map(room)),
        "students": (["A", "B", "C", "D"].map(student)),
    });
    let folder = folder(&[
        ("z.json", &problem.to_string()),
        (
            "1.csv",
            &seats([("K1", 1), ("K2", 1), ("K1", 2), ("K2", 2)]),
        ),
        (
            "2.csv",
            &seats([("K2", 2), ("K1", 2), ("K2", 1), ("K1", 1)]),
        ),
    ]);
    let print = |what: &str| {
        let ran = run(&folder, &format!("print {what} --keep name,address"));
        ran.assert_status(0);
        ran.out
    };
    let slips = print("city-slips z.json 1.csv");
    assert_eq!(slips, print("city-slips z.json 2.csv"));
    assert_eq!(pages(&slips).len(), 4);
    assert_contains(
        &pages(&slips)[0],
        "Name|Asha||City|Kochi||Shift|FN, 7 February|",
    );
    let card = print("admit-cards z.json 2.csv --format html --student a");
    assert_contains(
        &pages(&card)[0],
        "address|K2||Shift|Room|Seat|FN, 7 February|Room of K2|2|",
    );
}

fn seats(seats: [(&str, u32); 4]) -> String {
    let mut list = "student,center,shift,room,seat\n".to_owned();
    for (student, (center, seat)) in ["A", "B", "C", "D"].into_iter().zip(seats) {
        list += &format!("{student},{center},FN,Room of {center},{seat}\n");
    }
    list
}

#[test]
fn a_student_without_a_seat_gets_no_paper() {
    let server = Server::start("");
    // Three seats are left for four students, and A4 is the last by class.
    let problem = NAMED.replace(r#""capacity": 4"#, r#""capacity": 0"#);
    let job = server.submit("wait=120&on_shortage=leave_unallotted", &problem);
    for what in ["city-slips?", "admit-cards?format=html&"] {
        let ask = |query: &str| server.get(&format!("{job}/print/{what}{query}"));
        assert_eq!(pages(&ask("").text).len(), 3);
        ask("student=A4").assert_problem(409, "no_seat");
        ask("student=A9").assert_problem(404, "not_found");
        ask("student=A3&city=Kochi").assert_problem(404, "not_found");
    }
}

#[test]
fn every_printout_shows_the_title_and_the_instructions() {
    let server = Server::start("");
    let job = server.submit("wait=120", &titled(NAMED));
    let get = |path: &str| server.get(&format!("{job}/{path}"));
    let mut documents = unzipped(get("print/all").bytes).split_off(1);
    for what in [
        "attendance",
        "door-list",
        "city-slips",
        "admit-cards?format=html",
    ] {
        documents.push((what.into(), get(&format!("print/{what}")).text));
    }
    for (name, document) in documents {
        assert!(!pages(&document).is_empty(), "{name}");
        for page in pages(&document) {
            assert!(page.starts_with("JAM &amp; co|"), "{name}: {page}");
            assert_contains(&page, INSTRUCTIONS);
        }
    }
    assert_contains(&get("print/admit-cards").text, "Kochi,JAM & co,Asha");
    assert_contains(&get("result?format=html").text, "JAM &amp; co");
}

#[test]
fn a_query_wins_over_a_form_and_that_over_the_problem() {
    let server = Server::start("");
    let problem = titled(NAMED);
    let parts = [
        ("problem", "zone.json", problem.as_bytes()),
        ("title", "", b"Of the form"),
        ("instructions", "", b"One\r\nTwo"),
    ];
    let reply = server.form("/zones/west/solve?wait=120&title=Of+the+query", &[], &parts);
    let overview = server.get(&format!("{}/overview", reply.header("location")));
    assert_eq!(overview.json()["title"], "Of the query");
    assert_eq!(overview.json()["instructions"], "One\nTwo");
}

#[test]
fn they_are_written_back_with_the_problem() {
    let folder = folder(&[("z.json", &titled(NAMED)), ("none.json", "{}")]);
    run(&folder, "solve z.json -o r.json").assert_status(0);
    let revise = "revise z.json r.json none.json --revised-problem z2.json -o r2.json";
    run(&folder, &format!("{revise} --title Later")).assert_status(0);
    assert_contains(&read(&folder, "r2.json"), "Changed the title,");
    let slips = run(&folder, "print city-slips z2.json r2.json");
    assert_contains(&pages(&slips.out)[0], "Later|City slip: A1|");
    assert_contains(&pages(&slips.out)[0], INSTRUCTIONS);
    let line = "print city-slips z.json r.json --instructions -One --instructions Two";
    assert_contains(&pages(&run(&folder, line).out)[0], "Instructions|-One|Two|");
}

#[test]
fn a_revision_inherits_them_or_corrects_every_card() {
    let server = Server::start("");
    let first = server.submit("wait=120", &titled(NAMED));
    let reissued = |job: &str, what: &str| {
        let papers = server.get(&format!("{job}/print/{what}?format=html&reissue=true"));
        pages(&papers.text)
    };

    // A1 and A2 stay in Kochi, and A3 goes from Thrissur to Kannur.
    let hall = json!({"id": "K2", "city": "Kochi", "capacity": 2});
    let moved = server.revise(
        &first,
        json!({"close_centers": ["K1", "T1"], "centers": [hall]}),
    );
    assert_eq!(reissued(&moved, "admit-cards").len(), 3);
    let slips = reissued(&moved, "city-slips");
    assert_eq!(slips.len(), 1);
    assert_contains(&slips[0], "JAM &amp; co|City slip: A3|");

    let corrected = server.revise(&first, json!({"instructions": ""}));
    let changes = &server.get(&corrected).json()["changes"];
    assert_eq!(field(changes, "code"), ["letterhead_changed"]);
    let moves = server.get(&format!("{corrected}/moves?against=in_force"));
    assert_eq!(
        field(&moves.json()["items"], "reason"),
        ["letterhead_changed"; 4]
    );
    for what in ["admit-cards", "city-slips"] {
        let papers = reissued(&corrected, what);
        assert_eq!(papers.len(), 4);
        assert_lacks(&papers[0], "Instructions");
    }
}

#[test]
fn the_portal_gets_the_printed_paper_that_the_stage_allows() {
    let server = Server::start("");
    // Each of these characters takes four bytes, so no letterhead is longer.
    let longest = json!({"title": "𑀓".repeat(200), "instructions": "𑀓".repeat(3000)});
    let rooms = json!({"rooms": [{"id": "G1", "center": "K1", "capacity": 2}]});
    for (zone, problem, student) in [
        ("exam", with(EXAM, longest), "2003"),
        ("rooms", with(NAMED, rooms), "a2"),
    ] {
        let solved = server.post(&format!("/zones/{zone}/solve?wait=120"), &problem);
        let job = solved.header("location");
        let card = || server.get(&format!("/zones/{zone}/students/{student}/card"));
        card().assert_problem(404, "not_found");
        for (reveal, what) in [("city", "city-slips"), ("seat", "admit-cards")] {
            server.post(&format!("{job}/publish?reveal={reveal}"), "");
            let printed = server.get(&format!("{job}/print/{what}?format=html&student={student}"));
            assert_eq!(pages(&printed.text).len(), 1);
            assert_eq!(card().text, printed.text);
        }
    }
}

#[test]
fn a_paper_that_names_a_center_is_provisional_while_only_cities_are_out() {
    let server = Server::start("");
    let job = server.submit("wait=120", NAMED);
    let marked = || {
        ["city-slips", "admit-cards", "attendance", "door-list"].map(|what| {
            let printed = server.get(&format!("{job}/print/{what}?format=html"));
            printed.text.contains("Provisional.")
        })
    };
    let marked_rows = || {
        let rows = server.get(&format!("{job}/print/admit-cards?format=csv"));
        let lines = rows.text.lines();
        lines.filter(|row| row.ends_with(",provisional")).count()
    };
    assert_eq!((marked(), marked_rows()), ([false; 4], 0));
    server.post(&format!("{job}/publish?reveal=city"), "");
    assert_eq!((marked(), marked_rows()), ([false, true, true, true], 4));
    server.publish(&job);
    assert_eq!((marked(), marked_rows()), ([false; 4], 0));
}

#[test]
fn a_lookup_key_gets_only_the_published_columns_on_a_card() {
    let folder = Arc::new(folder(&[]));
    let board = new_key(&folder, "board");
    let portal = new_key(&folder, "portal --access lookup");
    let server = Server::start_in(folder.clone(), "--keys-file keys.json");
    let send = |key: &str, method, path: &str, body: &str| {
        server.send(method, path, &[("authorization", key)], body.as_bytes())
    };
    let problem = NAMED.replace(r#""capacity": 4"#, r#""capacity": 0"#);
    let path = "/zones/west/solve?wait=120&on_shortage=leave_unallotted";
    let solved = send(&board, "POST", path, &problem);
    let job = solved.header("location");
    let card = |student| {
        send(
            &portal,
            "GET",
            &format!("/zones/west/students/{student}/card"),
            "",
        )
    };
    for (query, expected) in [
        ("reveal=city&columns=name,address", [true, false, false]),
        ("columns=address", [false, true, true]),
        ("", [false, true, false]),
    ] {
        send(&board, "POST", &format!("{job}/publish?{query}"), "");
        let text = card("A1").text;
        let shown = ["Asha", "North Hall", "Harbour Road"].map(|it| text.contains(it));
        assert_eq!(shown, expected, "{query}");
        card("A4").assert_problem(409, "no_seat");
        card("A9").assert_problem(404, "not_found");
    }
}

#[test]
fn a_retry_with_another_title_is_another_request() {
    let server = Server::start("");
    let post = |title: &str| {
        let path = format!("/zones/west/solve?title={title}");
        server.send("POST", &path, &[("idempotency-key", "k")], EXAM.as_bytes())
    };
    assert_eq!(post("A").header("location"), post("A").header("location"));
    post("B").assert_problem(422, "idempotency_key_reused");
}

#[test]
fn what_would_not_fit_is_refused() {
    let server = Server::start("");
    let post = |keys| server.post("/zones/west/solve", &with(NAMED, keys));
    let longest = json!({"title": "क".repeat(200), "instructions": "क\n".repeat(30)});
    assert_eq!(post(longest).status, 202);
    for (key, value, cure) in [
        ("title", json!("क".repeat(201)), "200 characters"),
        ("title", json!("क\r".repeat(101)), "200 characters"),
        ("title", json!(["JAM"]), "Give a string"),
        ("instructions", json!("क".repeat(3001)), "3000 characters"),
        ("instructions", json!("क\n".repeat(31)), "30 at most"),
    ] {
        let fault = &post(json!({key: value})).json()["errors"][0];
        assert_eq!(fault["pointer"], format!("/{key}"));
        assert_contains(fault["message"].as_str().unwrap(), cure);
    }
}
