//! What a revision took over from the allotment before it. It is part of the problem as it was
//! solved, but no board states it, so a problem's JSON has no place for it.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Read, Write};

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::manifest::KEPT;
use super::read::{MAX_SMALL_BYTES, damaged, within};
use crate::draft::{Limits, Refusal};
use crate::formats::json::{Stream, write_list};
use crate::outcome::SittingRow;
use crate::support::wording::quoted;
use crate::zone::{
    Announcement, CenterIx, CityIx, Hold, NameIndex, Room, RoomIx, Sitting, Student, StudentIx,
    Zone, canonical,
};

#[derive(Serialize, Deserialize)]
struct KeptRow<'t> {
    #[serde(borrow)]
    student: Cow<'t, str>,
    /// A pinned student has neither this nor `city`, and keeps only their sittings.
    #[serde(skip_serializing_if = "Option::is_none")]
    center: Option<Cow<'t, str>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    sittings: Vec<KeptSitting<'t>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    city: Option<Cow<'t, str>>,
    /// The papers and shifts that were announced.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    told: Vec<KeptSitting<'t>>,
}

#[derive(Serialize, Deserialize)]
struct KeptSitting<'t> {
    #[serde(skip_serializing_if = "Option::is_none")]
    paper: Option<Cow<'t, str>>,
    /// Empty where no shifts are declared.
    shift: Cow<'t, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    room: Option<Cow<'t, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    seat: Option<u32>,
}

pub fn write_kept(zone: &Zone, out: &mut impl Write) -> io::Result<()> {
    let allows_moves = zone.announcement.as_ref().map(|it| it.allows_moves);
    write!(out, "{{\"allows_moves\":{}", json!(allows_moves))?;
    let rows = zone.students.iter().filter_map(|it| row_of(zone, &it));
    write_list(out, "students", rows)?;
    out.write_all(b"}\n")
}

fn row_of<'z>(zone: &'z Zone, student: &Student) -> Option<KeptRow<'z>> {
    let (center, city) = match student.hold {
        Hold::Free | Hold::Pinned(_) => (None, None),
        Hold::Kept(center) => (Some(Cow::from(&zone.center(center).id)), None),
        Hold::Announced(city) => (None, Some(Cow::from(&zone.city(city).id))),
    };
    let kept = zone.kept_sittings.of(student.index);
    let announcement = zone.announcement.as_ref();
    let told = announcement.map_or(&[][..], |it| it.sittings.of(student.index));
    if center.is_none() && city.is_none() && kept.is_empty() && told.is_empty() {
        return None;
    }
    Some(KeptRow {
        student: zone.students.id(student.index).into(),
        center,
        sittings: named(zone, rooms_of(zone, student), kept),
        city,
        told: named(zone, &[], told),
    })
}

fn rooms_of<'z>(zone: &'z Zone, student: &Student) -> &'z [Room] {
    let held = student.hold.center();
    held.map_or(&[], |center| &zone.center(center).rooms)
}

fn named<'z>(zone: &'z Zone, rooms: &'z [Room], sittings: &[Sitting]) -> Vec<KeptSitting<'z>> {
    let mut named = Vec::new();
    for &sitting in sittings {
        let row = SittingRow::new(&zone.exam, rooms, sitting);
        named.push(KeptSitting {
            paper: row.paper.map(Cow::from),
            shift: row.shift.into(),
            room: row.room.map(Cow::from),
            seat: row.seat,
        });
    }
    named
}

/// One student's.
#[derive(Clone, Default)]
struct CarriedSittings {
    sittings: Vec<Sitting>,
    told: Vec<Sitting>,
}

/// Makes a zone that was read from `problem.json` the revision that it was.
pub fn read_kept(source: impl Read, zone: &mut Zone, limits: Limits) -> Result<(), Refusal> {
    zone.open_all_seats();
    let kept = read_keys(source, zone, limits).map_err(|refusal| within(KEPT, refusal))?;
    let Some(carried) = kept.students else {
        return Err(damaged(KEPT, "it has no list of students"));
    };
    let allows_moves = kept.allows_moves.flatten();
    zone.announcement = allows_moves.map(|allows_moves| Announcement {
        allows_moves,
        ..Announcement::default()
    });
    let has_told = carried.iter().flatten().any(|it| !it.told.is_empty());
    let has_announced = has_told || zone.students.iter().any(|it| it.is_announced());
    if has_announced && !zone.is_announced() {
        let cause = "it tells of announced cities, but lacks allows_moves";
        return Err(damaged(KEPT, cause));
    }
    let has_sittings = zone.has_sittings();
    for CarriedSittings { sittings, told } in carried.into_iter().map(Option::unwrap_or_default) {
        if has_sittings {
            zone.kept_sittings.push(&sittings);
        }
        if let Some(announcement) = &mut zone.announcement {
            announcement.sittings.push(&told);
        }
    }
    Ok(())
}

/// Each field is `None` until its key is read.
#[derive(Default)]
struct Kept {
    /// It is null unless cities were announced.
    allows_moves: Option<Option<bool>>,
    students: Option<Vec<Option<CarriedSittings>>>,
}

fn read_keys(source: impl Read, zone: &mut Zone, limits: Limits) -> Result<Kept, Refusal> {
    let mut stream = Stream::new(source, limits.body_bytes)?;
    let mut kept = Kept::default();
    stream.start("students")?;
    stream.members(|stream, key| {
        match key {
            "allows_moves" if kept.allows_moves.is_none() => {
                kept.allows_moves = Some(parsed(stream.raw_value()?)?);
            }
            "students" if kept.students.is_none() && stream.peek()? == Some(b'[') => {
                kept.students = Some(read_rows(stream, zone)?);
            }
            "allows_moves" | "students" => {
                let cause = format!("{key} stands twice, or has the wrong type");
                return Err(unusable(cause));
            }
            _ => stream.skip()?,
        }
        Ok(())
    })?;
    stream.end()?;
    Ok(kept)
}

/// Gives each row's student their hold.
fn read_rows(
    stream: &mut Stream,
    zone: &mut Zone,
) -> Result<Vec<Option<CarriedSittings>>, Refusal> {
    let places = Places::new(zone);
    let mut carried = vec![None; zone.students.len()];
    stream.elements(|stream, _| {
        let row: KeptRow = parsed(stream.raw_value()?)?;
        let (student, own) = places.carry_over(zone, &row).ok_or_else(|| unfit(&row))?;
        match carried[student.at()].replace(own) {
            Some(_) => Err(unfit(&row)),
            None => Ok(()),
        }
    })?;
    Ok(carried)
}

fn parsed<'t, T: Deserialize<'t>>(json: &'t str) -> Result<T, Refusal> {
    // Parsed, it takes many times the memory of its text.
    if json.len() > MAX_SMALL_BYTES {
        return Err(unusable("a row is too long"));
    }
    serde_json::from_str(json).map_err(unusable)
}

fn unfit(row: &KeptRow) -> Refusal {
    let student = quoted(&row.student);
    unusable(format!("the row of {student} does not fit the problem"))
}

fn unusable(cause: impl Display) -> Refusal {
    damaged("It", cause)
}

struct Places {
    students: NameIndex,
    centers: foldhash::HashMap<String, CenterIx>,
    cities: foldhash::HashMap<String, CityIx>,
}

impl Places {
    fn new(zone: &Zone) -> Self {
        let cities = zone.cities.iter().map(|city| city.id.clone());
        Self {
            students: NameIndex::new(zone.students.ids()),
            centers: zone.centers_by_id(),
            cities: cities.zip((0..).map(CityIx)).collect(),
        }
    }

    /// Gives the row's student their hold. `None` if the row does not fit.
    fn carry_over(&self, zone: &mut Zone, row: &KeptRow) -> Option<(StudentIx, CarriedSittings)> {
        let place = self.students.find(zone.students.ids(), &row.student)?;
        let student = StudentIx(place as u32);
        let hold = self.hold(zone.students.get(student).hold, row)?;
        zone.students.set_hold(student, hold);
        let sittings = resolved(zone, student, &row.sittings)?;
        let told = resolved(zone, student, &row.told)?;
        Some((student, CarriedSittings { sittings, told }))
    }

    /// `stated` is the student's in the problem.
    fn hold(&self, stated: Hold, row: &KeptRow) -> Option<Hold> {
        match (stated, &row.center, &row.city) {
            (Hold::Pinned(_), None, None) => Some(stated),
            (Hold::Free, Some(id), None) => Some(Hold::Kept(*self.centers.get(&*canonical(id))?)),
            (Hold::Free, None, Some(id)) if row.sittings.is_empty() => {
                Some(Hold::Announced(*self.cities.get(&**id)?))
            }
            _ => None,
        }
    }
}

/// `None` unless they are none, or one for each of the student's papers.
fn resolved(zone: &Zone, student: StudentIx, named: &[KeptSitting]) -> Option<Vec<Sitting>> {
    let (exam, student) = (&zone.exam, zone.students.get(student));
    let rooms = rooms_of(zone, &student);
    let mut papers = zone.profile(&student).papers.clone();
    let mut sittings = Vec::new();
    for kept in named {
        let is_its_paper = |&paper: &_| exam.paper_id(paper) == kept.paper.as_deref();
        let paper = papers.swap_remove(papers.iter().position(is_its_paper)?);
        let mut shift = 0;
        if exam.has_shifts() {
            shift = exam.shifts.iter().position(|it| it.id == kept.shift)?;
        }
        let mut room = None;
        if let Some(id) = &kept.room {
            room = Some(RoomIx(rooms.iter().position(|it| it.id == *id)? as u32));
        }
        sittings.push(Sitting {
            paper,
            shift: shift as u32,
            seat: kept.seat.unwrap_or(0),
            room,
        });
    }
    (sittings.is_empty() || papers.is_empty()).then_some(sittings)
}
