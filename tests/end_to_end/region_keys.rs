//! Every route of the spec, tried with a regional office's key and with a portal's.
//!
//! The office is that of the east. All that belongs to the west has "Hidden" in its name.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::access::{Operation, ask, guarded_operations};
use crate::postgres::Database;
use crate::printing::unzipped;
use crate::support::{
    EXAMPLE, Reply, Server, assert_contains, assert_lacks, field, folder, new_key, run,
};

const HIDDEN: &str = "Hidden";
const PORTAL_ROUTES: [&str; 2] = [
    "/zones/{zone}/students/{student}",
    "/zones/{zone}/students/{student}/card",
];
/// Beside the portal's.
const OFFICE_ROUTES: [&str; 17] = [
    "/jobs",
    "/jobs/{id}",
    "/jobs/{id}/allotments",
    "/jobs/{id}/batches",
    "/jobs/{id}/charts/{chart}",
    "/jobs/{id}/moves",
    "/jobs/{id}/overview",
    "/jobs/{id}/print/{printout}",
    "/jobs/{id}/result",
    "/jobs/{id}/roll",
    "/jobs/{id}/rooms",
    "/jobs/{id}/students",
    "/jobs/{id}/students/{student}",
    "/jobs/{id}/unallotted",
    "/zones",
    "/zones/{zone}",
    "/zones/{zone}/publications",
];
/// Each route gets those that it takes. The misspelt names ask for a suggestion.
const QUERIES: [&str; 15] = [
    "",
    "format=csv",
    "format=xlsx",
    "format=html",
    "against=in_force",
    "search=e",
    "student=Hidden0",
    "center=HiddenHaven",
    "center=HidenHaven",
    "city=HiddenTown",
    "city=HidenTown",
    "school=HiddenSchool",
    "school=HidenSchool",
    "region=west",
    "region=east",
];

fn queries_of(pattern: &str) -> impl Iterator<Item = &'static str> {
    let spec = include_str!("../../openapi.yaml");
    let (_, rest) = spec.split_once(&format!("\n  {pattern}:\n")).unwrap();
    let (parameters, _) = rest.split_once("responses:").unwrap();
    QUERIES.into_iter().filter(move |query| {
        let name = query.split_once('=').map(|(name, _)| name);
        name.is_none_or(|name| parameters.contains(&format!("- name: {name}\n")))
    })
}

/// `more` changes only the west: its seats, its centers and its students.
fn problem(more: usize) -> Value {
    let student = |id: &str, class: u32, cities: &[&str], school: &str| {
        json!({"id": id, "class": class, "preferences": cities, "school": school,
               "Name": format!("Name of {id}"), "Phone": "Private"})
    };
    let center = |id: &str, city: &str, seats: usize| {
        json!({"id": id, "city": city, "capacity": seats,
               "latitude": 20, "longitude": 80})
    };
    let mut students = vec![
        student("Refused", 2, &["Full", "Puri"], "Own"),
        student("Comer", 2, &["Border", "Puri"], "Own"),
        student("Leaver", 2, &["Konark", "Haven"], "Own"),
        student("Seatless", 2, &["Empty"], "Own"),
    ];
    let mut centers = vec![
        center("PuriHall", "Puri", 9),
        center("KonarkHall", "Konark", 1),
        center("HiddenFull", "Full", 1 + more),
        center("HiddenBorder", "Border", 1),
        center("HiddenHaven", "Haven", 5 + more),
    ];
    for number in 0..=more {
        let [seated, left_out] = ["", "Out"].map(|it| format!("Hidden{it}{number}"));
        students.push(student(&seated, 1, &["Full"], "HiddenSchool"));
        students.push(student(&left_out, 2, &["HiddenTown"], "HiddenSchool"));
        centers.push(center(&format!("HiddenSpare{number}"), "Haven", 0));
    }
    let east = ["Puri", "Konark", "Empty"].map(|city| (city, "east"));
    let west = ["Full", "Border", "Haven", "HiddenTown"].map(|city| (city, "west"));
    let cities = east.into_iter().chain(west).zip(0..).map(|((id, region), place)| {
        json!({"id": id, "region": region, "latitude": 20 + place, "longitude": 80})
    });
    let home = |id| json!({"id": id, "latitude": 20.1, "longitude": 80});
    json!({
        "regions": [{"id": "east"}, {"id": "west", "name": "Hidden West"}],
        "cities": Vec::from_iter(cities),
        "schools": [home("Own"), home("HiddenSchool")],
        "centers": centers,
        "rooms": [
            {"id": "G1", "center": "PuriHall", "capacity": 9},
            {"id": "HiddenRoom", "center": "HiddenHaven", "capacity": 20},
        ],
        "students": students,
        "options": {"on_shortage": "leave_unallotted"},
    })
}

/// One zone, with keys for it alone.
struct Season<'s> {
    server: &'s Server,
    zone: &'static str,
    board: String,
    office: String,
    portal: String,
    jobs: Vec<String>,
}

fn keys_for(folder: &TempDir, zone: &str) -> [String; 3] {
    ["", "--regions East", "--access lookup"].map(|flags| {
        let name = format!("{zone}{}", flags.replace(' ', ""));
        new_key(folder, &format!("{name} --zones {zone} {flags}"))
    })
}

impl<'s> Season<'s> {
    fn new(server: &'s Server, zone: &'static str, [board, office, portal]: [String; 3]) -> Self {
        let jobs = Vec::new();
        Self {
            server,
            zone,
            board,
            office,
            portal,
            jobs,
        }
    }

    fn post(&self, path: &str, body: &str) -> String {
        let key = [("authorization", self.board.as_str())];
        let reply = self.server.send("POST", path, &key, body.as_bytes());
        assert_eq!(reply.status, 200, "{}", reply.text);
        reply.json()["id"].as_str().unwrap().to_owned()
    }

    fn solve(&mut self, query: &str, problem: &str) {
        let path = format!("/zones/{}/solve?wait=120&{query}", self.zone);
        self.jobs.push(self.post(&path, problem));
    }

    fn publish(&self, query: &str) {
        self.post(&self.of_last_job(&format!("/publish?{query}")), "");
    }

    /// Comer comes to the east, and Leaver leaves it. The west has changes of its own.
    fn go_through(&mut self, more: usize, reveal: &str) {
        let release = format!("reveal={reveal}&columns=Name");
        self.solve("keep=Name,Phone", &problem(more).to_string());
        self.publish(&release);
        let withdrawn = Vec::from_iter((0..more).map(|it| format!("HiddenOut{it}")));
        let changes = json!({
            "close_cities": ["Konark", "Border"], "remove_students": withdrawn,
            "allow_moves": (reveal == "city").then_some(true),
        });
        let revision = self.post(&self.of_last_job("/revise?wait=120"), &changes.to_string());
        self.jobs.push(revision);
        self.publish(&release);
    }

    fn of_last_job(&self, rest: &str) -> String {
        format!("/jobs/{}{rest}", self.jobs.last().unwrap())
    }

    fn office_gets(&self, rest: &str) -> Value {
        ask(self.server, &self.office, "GET", &self.of_last_job(rest)).json()
    }

    fn paths(&self, pattern: &str) -> Vec<String> {
        let values: [(&str, &[&str]); 6] = [
            ("{zone}", &[self.zone]),
            ("{id}", &[self.jobs.last().unwrap()]),
            (
                "{student}",
                &["Refused", "Comer", "Seatless", "Hidden0", "Hiden0"],
            ),
            (
                "{chart}",
                &[
                    "choices",
                    "demand",
                    "centers",
                    "map",
                    "distances",
                    "schools",
                ],
            ),
            (
                "{printout}",
                &[
                    "attendance",
                    "door-list",
                    "city-slips",
                    "admit-cards",
                    "all",
                ],
            ),
            ("{name}", &["example.json"]),
        ];
        let mut paths = vec![pattern.to_owned()];
        for (slot, values) in values.into_iter().filter(|it| pattern.contains(it.0)) {
            let filled = |value| paths.iter().map(move |path| path.replace(slot, value));
            paths = values.iter().copied().flat_map(filled).collect();
        }
        assert_lacks(&paths[0], "{");
        paths
    }

    /// The replies of the routes that are `open` to the key. Every other must refuse it.
    fn try_all(&self, key: &str, open: &[&str]) -> Vec<Tried> {
        let mut all = Vec::new();
        for Operation { method, pattern } in guarded_operations() {
            for path in self.paths(pattern) {
                if method != "GET" || !open.contains(&pattern) {
                    ask(self.server, key, &method, &path).assert_problem(403, "forbidden");
                    continue;
                }
                for query in queries_of(pattern) {
                    let path = format!("{path}?{query}");
                    let reply = ask(self.server, key, "GET", &path);
                    assert!(reply.status < 500, "{path}: {}", reply.text);
                    all.push(Tried {
                        pattern,
                        path,
                        reply,
                    });
                }
            }
        }
        all
    }

    fn try_as_office(&self) -> Vec<Tried> {
        self.try_all(&self.office, &[&OFFICE_ROUTES[..], &PORTAL_ROUTES].concat())
    }

    /// Without what differs between any two zones: their names, their jobs' ids, and times.
    fn comparable(&self, text: &str) -> String {
        let mut text = text.replace(self.zone, "ZONE");
        for job in &self.jobs {
            text = text.replace(job, "JOB");
        }
        let is_time = |part: &str| part.parse::<jiff::Timestamp>().is_ok();
        text.split('"').filter(|part| !is_time(part)).collect()
    }
}

struct Tried {
    pattern: &'static str,
    path: String,
    reply: Reply,
}

impl Tried {
    /// With the files of a ZIP or a workbook.
    fn text(&self) -> String {
        if !self.reply.bytes.starts_with(b"PK") {
            return self.reply.text.clone();
        }
        let files = unzipped(self.reply.bytes.clone());
        files.into_iter().map(|(name, text)| name + &text).collect()
    }

    /// A refusal may repeat the name that it was asked for.
    #[track_caller]
    fn assert_tells_nothing_of_the_west(&self) {
        let repeats = usize::from(self.reply.status == 404 && self.path.contains(HIDDEN));
        let text = self.text();
        assert!(
            text.matches(HIDDEN).count() <= repeats,
            "{}: {text}",
            self.path
        );
    }
}

fn served(all: &[Tried]) -> BTreeSet<&str> {
    let served = all.iter().filter(|it| it.reply.status == 200);
    served.map(|it| it.pattern).collect()
}

#[test]
fn an_office_and_a_portal_learn_nothing_beyond_their_own() {
    try_every_route("");
}

#[test]
#[ignore = "needs ALLOT_TEST_POSTGRES"]
fn nor_do_they_on_postgres() {
    let database = Database::create();
    try_every_route(&format!("--database {}", database.address));
}

fn try_every_route(flags: &str) {
    let folder = Arc::new(folder(&[]));
    let zones = ["first-zone", "twin-zone", "cities-zone", "plain-zone"];
    let keys = zones.map(|zone| (zone, keys_for(&folder, zone)));
    let server = Server::start_in(folder, &format!("--keys-file keys.json {flags}"));
    let seasons = keys.map(|(zone, keys)| Season::new(&server, zone, keys));
    let [mut first, mut twin, mut of_cities, mut plain] = seasons;
    first.go_through(0, "seat");
    twin.go_through(3, "seat");
    of_cities.go_through(0, "city");
    plain.solve("", EXAMPLE);
    plain.publish("");

    assert_the_office_sees_its_own(&first);
    assert_the_west_makes_no_difference(&first, &twin);
    for tried in of_cities.try_as_office() {
        tried.assert_tells_nothing_of_the_west();
    }
    assert_the_portal_sees_what_is_published(&first, true);
    assert_the_portal_sees_what_is_published(&of_cities, false);
    let without_regions = plain.try_as_office();
    let lists = ["/jobs", "/zones", "/zones/{zone}/publications"];
    assert_eq!(served(&without_regions), lists.into());
    for tried in without_regions {
        assert_lacks(&tried.text(), &plain.jobs[0]);
    }
}

fn assert_the_office_sees_its_own(season: &Season) {
    let seated = season.office_gets("/allotments");
    assert_eq!(field(&seated["items"], "student"), ["Refused", "Comer"]);
    let left_out = season.office_gets("/unallotted");
    assert_eq!(field(&left_out["items"], "student"), ["Seatless"]);
    let overview = season.office_gets("/overview");
    assert_eq!(overview["summary"]["students"], 3);
    assert_eq!(field(&overview["regions"], "region"), ["east"]);
    assert_eq!(
        field(&overview["centers"], "center"),
        ["PuriHall", "KonarkHall"]
    );
    // Each move has only its eastern end.
    let moves = &season.office_gets("/moves")["items"];
    assert_eq!(field(moves, "student"), ["Comer", "Leaver"]);
    assert_eq!(field(moves, "from"), [Value::Null, json!("KonarkHall")]);
    assert_eq!(field(moves, "to"), [json!("PuriHall"), Value::Null]);
    let reason = &season.office_gets("/students/Refused")["explanation"][0];
    assert_eq!(
        (&reason["city"], reason.get("figures")),
        (&json!("Full"), None)
    );
    let nobody = season.office_gets("/students/Nobody");
    assert_eq!(
        season.office_gets("/students/Leaver")["detail"],
        nobody["detail"]
    );
    let about = ask(season.server, &season.office, "GET", "/about").json();
    assert_eq!(about["key"]["regions"], json!(["East"]));
}

/// So no figure of the west gets out either.
fn assert_the_west_makes_no_difference(first: &Season, twin: &Season) {
    let replies = first.try_as_office();
    assert_eq!(
        served(&replies).len(),
        OFFICE_ROUTES.len() + PORTAL_ROUTES.len()
    );
    for (one, other) in replies.iter().zip(twin.try_as_office()) {
        one.assert_tells_nothing_of_the_west();
        assert_eq!(one.reply.status, other.reply.status, "{}", one.path);
        // Workbooks hold the time at which they were made, and errors their request's id.
        if one.reply.status == 200 && !one.path.ends_with("xlsx") {
            let texts = (
                first.comparable(&one.text()),
                twin.comparable(&other.text()),
            );
            assert_eq!(texts.0, texts.1, "{}", one.path);
        }
    }
}

fn assert_the_portal_sees_what_is_published(season: &Season, are_seats_out: bool) {
    let replies = season.try_all(&season.portal, &PORTAL_ROUTES);
    assert_eq!(served(&replies), PORTAL_ROUTES.into());
    for tried in replies {
        let text = tried.text();
        assert_lacks(&text, "Private");
        if tried.path.contains("Refused") {
            assert_contains(&text, "Name of Refused");
            assert_lacks(&text, HIDDEN);
            assert_eq!(text.contains("PuriHall"), are_seats_out, "{text}");
        }
        if !are_seats_out {
            for center in ["Hall", "G1", "HiddenFull", "HiddenBorder"] {
                assert_lacks(&text, center);
            }
        }
    }
}

#[test]
fn a_key_for_regions_cannot_write() {
    let ran = run(&folder(&[]), "key new office --regions east --access write");
    assert_eq!((ran.status, ran.out.as_str()), (2, ""));
}
