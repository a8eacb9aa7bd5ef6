//! Attendance sheets, door lists and admit cards, from the API and the command.

use std::io::{Cursor, Read};

use serde_json::{Value, json};
use zip::ZipArchive;

use crate::support::{EXAM, NAMED, Server, assert_contains, assert_lacks, folder, read, run};

/// The text of each row of the tables' bodies, with `|` after each cell.
fn lines(html: &str) -> Vec<String> {
    let bodies = html.split("<tbody>").skip(1);
    let bodies = bodies.map(|body| body.split("</tbody>").next().unwrap());
    let text = |row: &str| {
        let pieces = row.replace("</td>", "|");
        let pieces = pieces.split('<').map(|it| it.rsplit('>').next().unwrap());
        pieces.collect::<String>()
    };
    let rows = bodies.flat_map(|body| body.split("<tr>").skip(1));
    let of_students = rows.filter(|row| !row.contains("Invigilator"));
    of_students.map(text).collect()
}

pub fn unzipped(bytes: Vec<u8>) -> Vec<(String, String)> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut files = Vec::new();
    for at in 0..archive.len() {
        let mut file = archive.by_index(at).unwrap();
        let mut text = String::new();
        file.read_to_string(&mut text).unwrap();
        let name = file.enclosed_name().unwrap();
        files.push((name.to_string_lossy().into_owned(), text));
    }
    files
}

#[test]
fn a_sheet_has_one_center_and_shift_by_seat() {
    let server = Server::start("");
    let job = server.submit("wait=120", EXAM);
    let sheet = server.get(&format!("{job}/print/attendance?center=K1&shift=AN"));
    assert_eq!(
        lines(&sheet.text),
        ["1|2004||Statistics||", "2|2003||Statistics||"]
    );
    assert_contains(&sheet.text, "7 February, 14:00");
    let door = server.get(&format!("{job}/print/door-list?center=K1&shift=AN"));
    assert_eq!(lines(&door.text), ["2003|2|2004|1|"]);

    let roll = server.get(&format!("{job}/roll")).json();
    let all = server.get(&format!("{job}/print/attendance"));
    assert_eq!(
        lines(&all.text).len(),
        roll["items"].as_array().unwrap().len()
    );

    let cards = server.get(&format!("{job}/print/admit-cards")).text;
    assert_eq!(cards.lines().count(), 1 + 12);
    let card = "2003,K1,North Hall,Kochi,FN,\"7 February, 09:00\",2,Maths,\
                AN,\"7 February, 14:00\",2,Statistics\r\n";
    assert_contains(&cards, card);
}

#[test]
fn the_archive_has_a_file_for_each_center_whatever_their_ids() {
    let server = Server::start("");
    let ids = ["../a", "A", "/a", "केंद्र"];
    let center = |id| json!({"id": id, "city": "Kochi", "capacity": 1});
    let student = |id| json!({"id": id, "pinned_center": id});
    let problem = json!({"centers": (ids.map(center)), "students": (ids.map(student))});
    let job = server.submit("wait=120", &problem.to_string());
    let files = unzipped(server.get(&format!("{job}/print/all")).bytes);
    let mut names: Vec<String> = files.iter().map(|(name, _)| name.to_lowercase()).collect();
    names.sort();
    names.dedup();
    assert_eq!(names.len(), 1 + 2 * ids.len());
    assert!(names.contains(&"attendance/center-केंद्र.html".to_owned()));
    for (sheets, id) in files[1..].chunks(2).zip(ids) {
        assert_eq!(lines(&sheets[0].1), [format!("1|{id}|||")]);
    }
}

#[test]
fn a_download_keeps_the_letters_of_any_script_in_its_name() {
    let server = Server::start("");
    let job = server.submit("wait=120", &NAMED.replace("Kochi", "गोवा"));
    let city = "%E0%A4%97%E0%A5%8B%E0%A4%B5%E0%A4%BE";
    let papers = server.get(&format!("{job}/print/all?city={city}"));
    assert_eq!(
        papers.header("content-disposition"),
        format!(
            "attachment; filename=\"papers-west.zip\"; filename*=UTF-8''papers-west-{city}.zip"
        )
    );
}

#[test]
fn a_reissue_has_only_what_changed() {
    let server = Server::start("");
    let first = server.submit("wait=120", NAMED);
    let second = server.revise(&first, json!({"close_centers": ["T1"]}));
    let files = unzipped(
        server
            .get(&format!("{second}/print/all?reissue=true"))
            .bytes,
    );
    let cards = "\u{feff}student,center,center_name,city,name,center_address\r\n\
                 A3,N1,Fort College,Kannur,சித்ரா,3 Fort Lane\r\n";
    assert_eq!(files[0].1, cards);
    assert_eq!(files.len(), 3);
    assert_eq!(lines(&files[1].1), ["1|A3|சித்ரா||", "2|A4|ദേവ്||"]);
    assert_lacks(&files[2].1, "சித்ரா");
}

#[test]
fn what_cannot_be_printed_is_refused() {
    let server = Server::start("");
    let job = server.submit("wait=120", NAMED);
    let ask = |path: &str| server.get(&format!("{job}/print/{path}"));
    ask("posters").assert_problem(404, "not_found");
    ask("attendance?center=K9").assert_problem(404, "not_found");
    ask("attendance?format=csv").assert_problem(400, "invalid_request");
    ask("admit-cards?format=json").assert_problem(400, "invalid_request");
    ask("city-slips?format=csv").assert_problem(400, "invalid_request");
    ask("attendance?student=A1").assert_problem(400, "invalid_request");
}

#[test]
fn the_commands_go_through_a_flood() {
    let flood = include_str!("../../examples/exam-day/flood.json");
    let hall = include_str!("../../examples/exam-day/hall.json");
    let folder = folder(&[
        ("z.json", NAMED),
        ("flood.json", flood),
        ("hall.json", hall),
    ]);
    for line in [
        "solve z.json -o r.json",
        "revise z.json r.json flood.json -o r2.json --revised-problem z2.json",
        "revise z2.json r2.json hall.json --in-force z.json r.json -o r3.json \
         --revised-problem z3.json",
        "print attendance z3.json r3.json --center K2 -o k2.html",
        "print all z3.json r3.json --against z.json r.json -o new.zip",
    ] {
        run(&folder, line).assert_status(0);
    }
    assert_eq!(
        lines(&read(&folder, "k2.html")),
        ["1|A1|Asha||", "2|A2|बाला||"]
    );
    let files = unzipped(std::fs::read(folder.path().join("new.zip")).unwrap());
    assert_eq!(files.len(), 3);
    let moves = run(&folder, "moves z3.json r3.json --against z.json r.json");
    let row = "A1,K1,K2,North Hall,Kochi,Hill School,Kochi,new_card,center_closed,";
    assert_contains(&moves.out, row);
    let seat: Value = run(
        &folder,
        "explain z3.json r3.json a1 --against z.json r.json",
    )
    .json();
    assert_eq!(seat["moved"]["from"], "K1");
    run(&folder, "print attendance z.json r.json -o k.pdf").assert_refused("A browser prints");
}

#[test]
fn a_reissue_has_the_cards_of_a_center_with_a_new_address() {
    let server = Server::start("");
    let first = server.submit("wait=120", NAMED);
    let moved_house = json!({"centers": [{"id": "T1", "address": "9 New Road"}]});
    let second = server.revise(&first, moved_house);
    let cards = server
        .get(&format!("{second}/print/admit-cards?reissue=true"))
        .text;
    let rows: Vec<&str> = cards.lines().skip(1).collect();
    assert_eq!(rows.len(), 1);
    assert!(
        rows[0].starts_with("A3,T1,") && rows[0].ends_with("9 New Road"),
        "{cards}"
    );
}

#[test]
fn a_column_is_printed_as_the_name_only_by_its_header_or_on_request() {
    let server = Server::start("");
    let spanish = NAMED.replace(r#""name""#, r#""nombre""#);
    let job = server.submit("wait=120", &spanish);
    let sheet = |query: &str| server.get(&format!("{job}/print/attendance?center=K1&{query}"));
    assert_eq!(lines(&sheet("").text)[0], "1|A1|||");
    assert_eq!(lines(&sheet("name=nombre").text)[0], "1|A1|Asha||");
    sheet("name=nom").assert_problem(400, "invalid_request");
}
