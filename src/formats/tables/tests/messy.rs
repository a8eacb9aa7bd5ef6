//! Seeded tables that need many guesses. Each must give the zone that it was written from, with no
//! plan and by its saved one.

use fastrand::Rng;

use super::kerala::{centers_of, students_of};
use super::*;

const CITIES: [&str; 4] = ["Kochi", "Kannur", "Thrissur", "Kollam"];
const SEEDS: u64 = 300;

/// Each column is its header and its cells.
#[derive(Default)]
struct Columns(Vec<(String, Vec<String>)>);

impl Columns {
    fn add(&mut self, header: impl Into<String>, cells: impl Iterator<Item = impl ToString>) {
        self.0
            .push((header.into(), cells.map(|it| it.to_string()).collect()));
    }

    fn into_text(mut self, rng: &mut Rng) -> String {
        rng.shuffle(&mut self.0);
        let separator = pick(rng, &[",", ";", "\t"]);
        let headers: Vec<&str> = self.0.iter().map(|(header, _)| &**header).collect();
        let mut lines = vec![
            pick(rng, &["", "Exam of 2027"]).into(),
            headers.join(separator),
        ];
        for row in 0..self.0[0].1.len() {
            let cells: Vec<&str> = self.0.iter().map(|(_, cells)| &*cells[row]).collect();
            lines.push(cells.join(separator));
        }
        lines.join("\n")
    }
}

fn pick<'w>(rng: &mut Rng, words: &[&'w str]) -> &'w str {
    words[rng.usize(..words.len())]
}

/// The table, and its centers as [`centers_of`] gives them.
fn centers(rng: &mut Rng, options: &mut Vec<(&str, &str)>) -> (String, Vec<String>) {
    let all = || 0..CITIES.len();
    let halves = [(); 4].map(|()| (rng.u32(10..50), rng.u32(10..50)));
    let closed = rng.usize(..2 * CITIES.len());
    let mut table = Columns::default();
    table.add(
        pick(rng, &["Center Code", "Venue ID", "Hall Ref"]),
        all().map(|it| format!("C{it}")),
    );
    table.add(pick(rng, &["City", "District", "Area"]), CITIES.iter());
    if rng.bool() {
        table.add(
            pick(rng, &["Seats", "Max Cand"]),
            halves.iter().map(|(a, b)| a + b),
        );
    } else {
        table.add("Front", halves.iter().map(|it| it.0));
        table.add("Back", halves.iter().map(|it| it.1));
        options.push(("column", "Front+Back=capacity"));
    }
    let out = pick(rng, &["Closed", "Struck off"]);
    table.add(
        "Status",
        all().map(|it| if it == closed { out } else { "Open" }),
    );
    options.push(("word", "Status:Struck off=out"));
    table.add("PIN", all().map(|it| 682_001 + it));
    let seats = |at: usize| {
        if at == closed {
            0
        } else {
            halves[at].0 + halves[at].1
        }
    };
    let expected = all().map(|at| format!("C{at} {} {}", CITIES[at], seats(at)));
    (table.into_text(rng), expected.collect())
}

/// The table, and its students as [`students_of`] gives them.
fn students(rng: &mut Rng, options: &mut Vec<(&str, &str)>) -> (String, Vec<String>) {
    let count = rng.usize(4..30);
    let all = || 0..count;
    let mut lists = vec![CITIES; count];
    lists.iter_mut().for_each(|list| rng.shuffle(list));
    let classes: Vec<usize> = all().map(|it| 1 + it % 2).collect();
    let mut table = Columns::default();
    table.add(
        pick(rng, &["Roll No", "Your roll number?"]),
        all().map(|it| format!("00{it}")),
    );
    if rng.bool() {
        table.add("Class", classes.iter());
    } else {
        table.add("Quota", classes.iter().map(|&it| ["PwD", "Open"][it - 1]));
        options.push(("class_order", "PwD,Open"));
    }
    let header = pick(
        rng,
        &[
            "Choice #",
            "Where is your no. # city?",
            "#",
            "Rank these [#]",
        ],
    );
    for (at, city) in CITIES.into_iter().enumerate() {
        let rank = |list: &[&str; 4]| list.iter().position(|&it| it == city).unwrap() + 1;
        if ["#", "Rank these [#]"].contains(&header) {
            table.add(header.replace('#', city), lists.iter().map(rank));
        } else {
            table.add(
                header.replace('#', &(at + 1).to_string()),
                lists.iter().map(|it| it[at]),
            );
        }
    }
    let withdrawn = rng.usize(2..2 * count);
    table.add(
        "Withdrawn",
        all().map(|it| if it == withdrawn { "Yes" } else { "No" }),
    );
    table.add("Gender", all().map(|_| pick(rng, &["F", "M"])));
    let described = |at: usize| {
        let choices = lists[at]
            .iter()
            .zip(1..)
            .map(|(city, rank)| format!(" {city}={rank}"));
        format!("00{at} {}:{}", classes[at], choices.collect::<String>())
    };
    let expected = all().filter(|&at| at != withdrawn).map(described).collect();
    (table.into_text(rng), expected)
}

#[test]
fn messy_tables_give_their_zone_with_and_without_a_plan() {
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let mut options = Vec::new();
        let (centers, expected_centers) = centers(rng, &mut options);
        let (students, expected_students) = students(rng, &mut options);
        println!("seed {seed}\n{centers}\n{students}");
        let read = read_pair(students, centers, &options).unwrap();
        assert_eq!(centers_of(&read), expected_centers);
        assert_eq!(students_of(&read), expected_students);
    }
}
