//! A result as a workbook.

use std::io::{self, Write};

use strum::VariantArray;

use super::batches::BatchList;
use super::cell_value::CellValue;
use super::list::{Headers, caveat, kept_cells};
use super::moves::MoveList;
use super::rooms::RoomList;
use super::seats::{SEAT_COLUMNS, school_cell, school_header, seat_cells, solved_with};
use super::sheets::{self, Book, MAX_SHEET_ROWS, Written};
use super::shifts::{write_even_shifts, write_seats_by_shift};
use super::sitting_columns::SittingColumns;
use crate::formats::tables::own_lists::COLUMNS;
use crate::outcome::{Origin, Outcome, RollLine, RoomCounts, Selection};
use crate::rules::{Departures, Summary, UnallottedReason};
use crate::support::wording::{code, counted};
use crate::zone::Scale;

pub fn write_result_workbook(
    outcome: &Outcome,
    summary: &Summary,
    origin: Option<&Origin>,
    out: &mut (impl Write + Send),
) -> io::Result<()> {
    sheets::write(out, MAX_SHEET_ROWS, |book| {
        write_result_sheets(book, outcome, summary, origin)
    })
}

pub(super) fn write_result_sheets(
    book: &mut Book,
    outcome: &Outcome,
    summary: &Summary,
    origin: Option<&Origin>,
) -> Written {
    let everyone = Selection::default();
    book.title = caveat(origin).unwrap_or_default();
    write_summary(book, outcome, summary, origin)?;
    write_seats(book, "Allotments", outcome, everyone, origin)?;
    write_unallotted(book, outcome, everyone)?;
    if summary.score.nearness.and_then(|it| it.beyond_max_trip) > Some(0) {
        write_seats(
            book,
            "Beyond max trip",
            outcome,
            Selection::beyond_max_trip(),
            origin,
        )?;
    }
    if !outcome.zone.schools.is_empty() {
        BatchList::new(outcome, everyone, origin).write_sheet(book)?;
    }
    write_centers(book, outcome)?;
    write_cities(book, outcome)?;
    write_seats_by_shift(book, outcome)?;
    if outcome.zone.has_rooms() {
        RoomList::new(outcome, everyone, origin).write_sheet(book)?;
    }
    write_even_shifts(book, outcome)?;
    write_cutoffs(book, outcome)?;
    if let Some(moves) = outcome.moves() {
        MoveList::new(&outcome.zone, moves.rows(), origin).write_sheet(book)?;
    }
    write_options(book, outcome)
}

pub fn write_roll_workbook(
    outcome: &Outcome,
    selection: Selection,
    origin: Option<&Origin>,
    out: &mut (impl Write + Send),
) -> io::Result<()> {
    let students = || selection.students(outcome, 0);
    sheets::write(out, MAX_SHEET_ROWS, |book| {
        let count = counted(students().count() as u64, "student");
        book.title = format!("{}: {count}", selection.name(&outcome.zone));
        write_seats(book, "Allotments", outcome, selection, origin)?;
        if students().any(|student| !outcome.has_seat(&student)) {
            write_unallotted(book, outcome, selection)?;
        }
        Ok(())
    })
}

/// The cells of a row that lie beyond the `headers` must be empty.
fn write_list<'c, const COLUMN_COUNT: usize>(
    book: &mut Book,
    name: &str,
    headers: &[&str],
    rows: impl Iterator<Item = [CellValue<'c>; COLUMN_COUNT]>,
) -> Written {
    Headers::new(headers).write_sheet(book, name, rows)
}

fn write_summary(
    book: &mut Book,
    outcome: &Outcome,
    summary: &Summary,
    origin: Option<&Origin>,
) -> Written {
    use CellValue::{Number, Share, Text};
    let count = |count: u64| CellValue::count(count);
    let score = &summary.score;
    let is_proven = if summary.optimal { "yes" } else { "no" };
    let first_choice_share = score.first_choice as f64 / score.students.max(1) as f64;
    let mut figures = vec![
        ("Proven optimal", Text(is_proven)),
        ("Students", count(score.students)),
        ("Allotted", count(score.allotted)),
        ("Unallotted", count(score.unallotted)),
        ("At their first choice", count(score.first_choice)),
        ("Share at their first choice", Share(first_choice_share)),
        ("Outside their list", count(score.outside_list)),
        ("Pinned", count(score.pinned)),
        ("Kept by a revision", count(score.kept + score.announced)),
        ("Centers used", count(score.centers_used)),
        ("Centers offered", count(outcome.centers_offered())),
        ("Preference penalty", count(score.preference_penalty)),
        ("Alpha", Number(score.alpha.0)),
        ("Objective", Number(score.objective.0)),
    ];
    if let Some(rooms) = RoomCounts::new(outcome) {
        figures.push(("Rooms used", count(rooms.used)));
        figures.push(("Rooms offered", count(rooms.offered)));
    }
    if let Some(trips) = score.trips {
        figures.push(("Mean trip in km", Number(trips.mean_km.0)));
        figures.push(("Longest trip in km", Number(trips.longest_km.0)));
    }
    if let Some(students) = score.nearness.and_then(|it| it.beyond_max_trip) {
        figures.push(("Beyond max_trip_km", count(students)));
    }
    if let Some(nearness) = score.nearness {
        figures.extend([
            ("Beyond max_per_center", count(nearness.over_max_per_center)),
            ("Mutual pairs", count(nearness.mutual_pairs)),
            ("Small batches", count(nearness.small_batches)),
            ("Weighted meters", count(nearness.weighted_meters)),
        ]);
    }
    if let Some(bound) = summary.weighted_meters_bound.filter(|_| !summary.optimal) {
        figures.push(("Lower bound on those meters", count(bound)));
    }
    if let Some(publication) = origin.and_then(|origin| origin.publication.as_ref()) {
        figures.insert(0, ("Publication", Text(&publication.message)));
    }
    if let Some(seats) = outcome.zone.seats_held_back() {
        figures.push(("Seats held back", count(seats)));
    }
    if let Some(counts) = outcome.moves().map(|moves| moves.counts()) {
        figures.push(("New admit cards", count(counts.new_cards)));
        figures.push(("Lost seats", count(counts.lost_seats)));
        figures.push(("Withdrawn", count(counts.withdrawn)));
    }
    for change in &outcome.zone.notes.changes {
        figures.push(("Change", Text(&change.message)));
    }
    let priority = outcome.zone.scale.as_ref().map(Scale::in_words);
    if let Some(priority) = &priority {
        figures.push(("Priority", Text(priority)));
    }
    let certificate = summary.certificate_in_words();
    if let Some(words) = &certificate {
        figures.push(("Certified", Text(words)));
    }
    if !summary.optimal {
        figures.push(("Lower bound", Number(summary.lower_bound.0)));
    }
    if let Some(gap) = summary.weight_gap() {
        figures.push(("Unallotted weight", count(gap.weight)));
        figures.push(("Lower bound on that weight", count(gap.bound)));
    }
    if let Some(causes) = summary.unallotted_for {
        let (seats, priority) = if causes.exact {
            ("Out for want of seats", "Out for the order of priority")
        } else {
            (
                "Out for want of seats, at least",
                "Out for the order of priority, at most",
            )
        };
        if causes.no_preferences > 0 {
            figures.push(("Out for listing no city", count(causes.no_preferences)));
        }
        figures.push((seats, count(causes.want_of_seats)));
        figures.push((priority, count(causes.priority)));
    }
    if let Some(departures) = Departures::new(&outcome.tallies().even_shifts) {
        figures.push((
            "Largest departure from even shifts",
            Number(departures.of_a_shift.0),
        ));
        figures.push((
            "Largest departure of one class",
            Number(departures.of_a_class.0),
        ));
    }
    let rows = figures.iter().map(|&(label, value)| [Text(label), value]);
    write_list(book, "Summary", &["figure", "value"], rows)
}

fn write_seats(
    book: &mut Book,
    sheet: &str,
    outcome: &Outcome,
    selection: Selection,
    origin: Option<&Origin>,
) -> Written {
    let zone = &outcome.zone;
    let sittings = SittingColumns::of_lists(zone);
    let caveat = caveat(origin);
    let mut headers = Headers::new(
        &[
            &COLUMNS[..SEAT_COLUMNS],
            &sittings.headers(),
            school_header(zone),
        ]
        .concat(),
    );
    headers.add_kept("student", zone.notes.student_columns.headers());
    headers.add_caveat(caveat.as_deref());
    let has_seat = |line: &RollLine| outcome.allotment.center_of(line.student).is_some();
    let rows = selection.lines(outcome).filter(has_seat).map(|line| {
        let mut cells = Vec::with_capacity(headers.names.len());
        cells.extend(seat_cells(outcome, zone.students.get(line.student)));
        cells.extend(sittings.cells(outcome, line));
        cells.extend(school_cell(zone, &zone.students.get(line.student)));
        cells.extend(kept_cells(outcome.columns(line.student)));
        cells.extend(caveat.as_deref().map(CellValue::Text));
        cells
    });
    headers.write_sheet(book, sheet, rows)
}

fn write_unallotted(book: &mut Book, outcome: &Outcome, selection: Selection) -> Written {
    // In the order of the variants, so that a reason is its own index.
    let mut in_words = Vec::new();
    for reason in UnallottedReason::VARIANTS {
        in_words.push(code(reason).replace('_', " "));
    }
    let [student_header, class_header, .., reason_header] = COLUMNS;
    let mut headers = Headers::new(&[student_header, class_header, reason_header]);
    headers.add_kept("student", outcome.zone.notes.student_columns.headers());
    let students = selection.students(outcome, 0);
    let left_out = students.filter(|student| !outcome.has_seat(student));
    let rows = left_out.map(|student| {
        let reason = outcome.why_unallotted(&student);
        let mut cells = vec![
            CellValue::Text(outcome.zone.students.id(student.index)),
            CellValue::count(student.class),
            CellValue::Text(&in_words[reason as usize]),
        ];
        cells.extend(kept_cells(outcome.columns(student.index)));
        cells
    });
    headers.write_sheet(book, "Unallotted", rows)
}

/// `headers`, and after them those that only an exam with shifts has.
fn with_shifts<'h>(outcome: &Outcome, headers: &[&'h str], more: &[&'h str]) -> Vec<&'h str> {
    if outcome.zone.exam.has_shifts() {
        [headers, more].concat()
    } else {
        headers.to_vec()
    }
}

fn write_centers(book: &mut Book, outcome: &Outcome) -> Written {
    let headers = [
        "center",
        "center_name",
        "city",
        "rating",
        "capacity",
        "allotted",
        "full",
    ];
    let rows = outcome.tallies().centers.iter().map(|center| {
        [
            CellValue::Text(&center.center),
            CellValue::text_if_any(center.name.as_deref()),
            CellValue::Text(&center.city),
            CellValue::count(center.rating),
            CellValue::count(center.capacity),
            CellValue::count(center.allotted),
            CellValue::fullness(center.taken(), center.capacity),
            center
                .seats_taken
                .map_or(CellValue::Empty, CellValue::count),
        ]
    });
    let headers = with_shifts(outcome, &headers, &["seats_taken"]);
    write_list(book, "Centers", &headers, rows)
}

fn write_cities(book: &mut Book, outcome: &Outcome) -> Written {
    let headers = [
        "city",
        "capacity",
        "first_choice",
        "allotted",
        "turned_away",
        "full",
    ];
    let rows = outcome.city_tallies().map(|city| {
        [
            CellValue::Text(&city.city),
            CellValue::count(city.capacity),
            CellValue::count(city.first_choice),
            CellValue::count(city.allotted),
            CellValue::count(city.turned_away),
            CellValue::fullness(city.taken(), city.capacity),
            city.seats_taken.map_or(CellValue::Empty, CellValue::count),
        ]
    });
    let headers = with_shifts(outcome, &headers, &["seats_taken"]);
    write_list(book, "Cities", &headers, rows)
}

fn write_cutoffs(book: &mut Book, outcome: &Outcome) -> Written {
    let mut headers = vec![
        "city",
        "preference",
        "seated",
        "last_class_seated",
        "turned_away",
        "first_class_turned_away",
    ];
    headers.extend(match outcome.zone.priority_by() {
        Some(by) if by.is_by_time() => &["last_time_seated", "first_time_turned_away"][..],
        Some(_) => &["last_score_seated", "first_score_turned_away"],
        None => &[],
    });
    let standing = |standing: Option<_>| standing.map_or(CellValue::Empty, CellValue::Standing);
    let rows = outcome.city_tallies().flat_map(|city| {
        city.cutoffs.iter().map(move |cutoff| {
            [
                CellValue::Text(&city.city),
                CellValue::count(cutoff.rank),
                CellValue::count(cutoff.students_seated()),
                CellValue::count_if_any(cutoff.lowest_class_seated()),
                CellValue::count(cutoff.students_turned_away()),
                CellValue::count_if_any(cutoff.highest_class_turned_away()),
                standing(cutoff.seated.and_then(|range| range.last_standing)),
                standing(cutoff.turned_away.and_then(|range| range.first_standing)),
            ]
        })
    });
    write_list(book, "Cut-offs", &headers, rows)
}

fn write_options(book: &mut Book, outcome: &Outcome) -> Written {
    // It is text, since a number would not keep all the digits of a seed.
    const VALUE_COLUMN: u16 = 1;
    let settings = solved_with(&outcome.zone);
    let rows = settings
        .iter()
        .map(|(name, text)| [CellValue::Text(name), CellValue::Text(text)]);
    book.list("Options", &["option", "value"], &[VALUE_COLUMN], rows)
}
