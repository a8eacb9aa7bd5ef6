//! A result, a verdict and a student's answer, in words.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};

use crate::outcome::{Desk, MoveCounts, Outcome, RoomCounts, SittingRow, StudentAnswer};
use crate::rules::{Departures, PaperSpread, RegionTally, Score, Summary, UnallottedFor, Verdict};
use crate::support::wording::{code, counted, printable, quoted, thousands};

const MAX_SHOWN_RANKS: usize = 10;
const MAX_SHOWN_PAPERS: usize = 10;

fn line(label: &str, value: impl Display, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{label:<20}{value}")
}

fn score(score: &Score, causes: Option<UnallottedFor>, out: &mut impl Write) -> io::Result<()> {
    let allotted = thousands(score.allotted);
    let students = thousands(score.students);
    line(
        "Students allotted",
        format!("{allotted} of {students}"),
        out,
    )?;
    if score.unallotted > 0 {
        let mut words = thousands(score.unallotted);
        if let Some(causes) = causes {
            words += &format!(", {}", causes.in_words(thousands));
        }
        line("Unallotted", words, out)?;
    }
    for (label, count) in [
        ("Outside their list", score.outside_list),
        ("Pinned", score.pinned),
        ("Kept", score.kept),
        ("City announced", score.announced),
    ] {
        if count > 0 {
            line(label, thousands(count), out)?;
        }
    }
    line("Centers used", thousands(score.centers_used), out)?;
    let penalty = thousands(score.preference_penalty);
    line("Preference penalty", penalty, out)?;
    let objective = format!("{} at alpha {}", score.objective.rounded(), score.alpha.0);
    line("Objective", objective, out)?;
    if let Some(trips) = score.trips {
        line("Trips", trips.in_words(), out)?;
    }
    let Some(nearness) = score.nearness else {
        return Ok(());
    };
    for (label, count) in [
        ("Beyond max_trip_km", nearness.beyond_max_trip.unwrap_or(0)),
        ("Over max_per_center", nearness.over_max_per_center),
        ("Mutual pairs", nearness.mutual_pairs),
        ("Small batches", nearness.small_batches),
    ] {
        if count > 0 {
            line(label, thousands(count), out)?;
        }
    }
    line("Weighted meters", thousands(nearness.weighted_meters), out)
}

pub fn summary(outcome: &Outcome, summary: &Summary, out: &mut impl Write) -> io::Result<()> {
    match summary.unproven() {
        None => writeln!(out, "Proven optimal.")?,
        Some(unproven) => writeln!(out, "{}", unproven.on_terminal())?,
    }
    writeln!(out)?;
    score(&summary.score, summary.unallotted_for, out)?;
    if let Some(rooms) = RoomCounts::new(outcome) {
        let words = format!("{} of {}", thousands(rooms.used), thousands(rooms.offered));
        line("Rooms used", words, out)?;
    }
    if let Some(scale) = &outcome.zone.scale {
        line("Priority", scale.in_words(), out)?;
    }
    if let Some(moves) = outcome.move_count() {
        line("Moves", thousands(moves), out)?;
    }
    if let Some(moves) = outcome.moves() {
        move_counts(moves.counts(), out)?;
    }
    for change in &outcome.zone.notes.changes {
        writeln!(out, "{}", change.message)?;
    }
    if let Some(seats) = outcome.zone.seats_held_back() {
        line("Seats held back", thousands(seats), out)?;
    }
    writeln!(out)?;
    for (rank, students) in students_by_rank(outcome).into_iter().take(MAX_SHOWN_RANKS) {
        let share = 100.0 * students as f64 / summary.score.students as f64;
        let students = thousands(students);
        writeln!(out, "Choice {rank:<4}{students:>10}{share:>8.2}%")?;
    }
    regions(&outcome.tallies().regions, out)?;
    even_shifts(&outcome.tallies().even_shifts, out)
}

fn regions(regions: &[RegionTally], out: &mut impl Write) -> io::Result<()> {
    if regions.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n  Allotted  Unallotted  Centers used  Region")?;
    for region in regions {
        let [allotted, unallotted, centers] =
            [region.allotted, region.unallotted, region.centers_used].map(thousands);
        let id = printable(&region.region);
        writeln!(out, "{allotted:>10}{unallotted:>12}{centers:>14}  {id}")?;
    }
    Ok(())
}

pub fn move_counts(counts: MoveCounts, out: &mut impl Write) -> io::Result<()> {
    for (label, count) in [
        ("New admit cards", counts.new_cards),
        ("Lost seats", counts.lost_seats),
        ("Withdrawn", counts.withdrawn),
    ] {
        line(label, thousands(count), out)?;
    }
    if counts.corrected_cards > 0 {
        line("Corrected cards", thousands(counts.corrected_cards), out)?;
    }
    Ok(())
}

fn even_shifts(papers: &[PaperSpread], out: &mut impl Write) -> io::Result<()> {
    let Some(departures) = Departures::new(papers) else {
        return Ok(());
    };
    writeln!(out)?;
    for paper in papers.iter().take(MAX_SHOWN_PAPERS) {
        let name = paper.paper.as_deref().map_or("The exam".to_owned(), quoted);
        let counts = || paper.shifts.iter().map(|shift| shift.students);
        let fewest = counts().min().unwrap_or(0);
        let most = counts().max().unwrap_or(0);
        let mut students = counted(most, "student");
        if fewest < most {
            students = format!("{fewest} to {students}");
        }
        let shifts = paper.shifts.len();
        writeln!(out, "{name} has {students} in each of its {shifts} shifts.")?;
    }
    if papers.len() > MAX_SHOWN_PAPERS {
        writeln!(
            out,
            "The result lists all {} papers under even_shifts.",
            papers.len()
        )?;
    }
    writeln!(
        out,
        "The largest departure from an equal share is {} for a shift, and {} for a class in one.",
        departures.of_a_shift.rounded(),
        departures.of_a_class.rounded()
    )
}

fn students_by_rank(outcome: &Outcome) -> BTreeMap<u32, u64> {
    let everyone = outcome.class_tallies(1).next();
    everyone.unwrap_or_default().by_preference
}

pub fn verdict(verdict: &Verdict, out: &mut impl Write) -> io::Result<()> {
    match verdict.violation_count {
        0 => writeln!(out, "Valid: every rule holds.")?,
        count => writeln!(out, "Invalid: {}.", counted(count, "violation"))?,
    }
    let unallotted = verdict.summary.unallotted;
    if verdict.valid && unallotted > 0 {
        writeln!(
            out,
            "on_shortage allows the {} with no seat; --on-shortage fail would not.",
            counted(unallotted, "student")
        )?;
    }
    let held = verdict.summary.pinned + verdict.summary.kept;
    if held > 0 {
        let students = counted(held, "pinned or kept student");
        writeln!(out, "Rules 3 to 6 do not bind the {students}.")?;
    }
    for violation in &verdict.violations {
        writeln!(out, "Rule {}: {}", violation.rule, violation.message)?;
    }
    writeln!(out)?;
    score(&verdict.summary, None, out)
}

pub fn explanation(answer: &StudentAnswer, out: &mut impl Write) -> io::Result<()> {
    let mut priority = format!("class {}", answer.class);
    if let Some(standing) = answer.standing {
        priority += &format!(", {} {standing}", standing.noun());
    }
    let who = format!("{} ({priority})", quoted(answer.student));
    if let (Some(center), Some(city)) = (answer.center, answer.city) {
        let mut center = quoted(center);
        if let Some(name) = answer.center_name {
            center += &format!(" ({})", printable(name));
        }
        let city = quoted(city);
        let choice = match answer.terms.preference {
            Some(rank) => format!("their choice {rank}"),
            None => "which they did not list".to_owned(),
        };
        writeln!(out, "{who} sits at {center} in {city}, {choice}.")?;
    } else {
        writeln!(out, "{who} has no seat: {}.", code(&answer.reason))?;
    }
    for (header, cell) in answer.columns.filled() {
        writeln!(out, "{}: {}", printable(header), printable(cell))?;
    }
    for (header, cell) in answer.center_columns.filled() {
        writeln!(
            out,
            "{} of the center: {}",
            printable(header),
            printable(cell)
        )?;
    }
    if let Some(moved) = &answer.moved {
        let (center, city) = (quoted(moved.from), quoted(moved.from_city));
        let why = printable(&moved.message);
        writeln!(out, "They sat at {center} in {city} before. {why}")?;
    }
    if answer.desk != Desk::default() {
        writeln!(out, "They have {}.", desk_in_words(answer.desk).join(", "))?;
    }
    for sitting in &answer.sittings {
        writeln!(out, "{}", in_words(sitting))?;
    }
    for reason in &answer.explanation {
        let message = printable(&reason.message);
        writeln!(out, "Choice {}: {message}", reason.rank)?;
    }
    if let Some(kilometers) = answer
        .terms
        .distance_km
        .filter(|_| !answer.terms.outside_list)
    {
        writeln!(out, "It is {} km from their home.", kilometers.rounded())?;
    }
    for nearer in &answer.nearer_centers {
        let message = printable(&nearer.message);
        match nearer.distance_km {
            Some(distance) => writeln!(out, "At {} km: {message}", distance.rounded())?,
            None => writeln!(out, "Nearer: {message}")?,
        }
    }
    Ok(())
}

/// As in `Shift "FN" (7 February, 09:00): "Maths", seat 17.`
fn in_words(sitting: &SittingRow) -> String {
    let mut words = format!("Shift {}", quoted(sitting.shift));
    if let Some(name) = sitting.shift_name {
        words += &format!(" ({})", printable(name));
    }
    let mut details = Vec::from_iter(sitting.paper.map(quoted));
    let SittingRow { room, seat, .. } = *sitting;
    details.extend(desk_in_words(Desk { room, seat }));
    if !details.is_empty() {
        words += &format!(": {}", details.join(", "));
    }
    words + "."
}

fn desk_in_words(desk: Desk) -> Vec<String> {
    let room = desk.room.map(|room| format!("room {}", quoted(room)));
    let seat = desk.seat.map(|seat| format!("seat {seat}"));
    room.into_iter().chain(seat).collect()
}
