//! An allotment in JSON that is to be checked: a result file, or the body of a check.

use std::io::Read;

use serde::Deserialize;
use serde_json::value::RawValue;
use strum::{IntoStaticStr, VariantArray};

use super::keys::{Container, ObjectKeys};
use super::read_problem::read_object;
use super::scan::{self, Member, Record, Stream};
use crate::draft::{
    Accepted, Draft, FaultCode, Faults, Limits, Listing, Refusal, RowPointer, Value,
};
use crate::formats::result_file::ResultFile;
use crate::rules::{Carried, MAX_SITTINGS, Proposal, WrittenSitting};
use crate::zone::Zone;

#[derive(Clone, Copy, PartialEq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
enum CheckKey {
    Problem,
    Allotments,
}

/// The lists of a result that name students.
#[derive(Clone, Copy, PartialEq, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
enum StudentList {
    Allotments,
    Unallotted,
}

/// Passes over whatever the checker counts for itself.
pub fn read_result(source: impl Read, limits: Limits) -> Result<ResultFile, Refusal> {
    let mut stream = Stream::new(source, limits.body_bytes)?;
    let mut file = ResultFile::default();
    let mut rows = ProposalReader::new(limits);
    let mut has_allotments = false;
    stream.start("allotments")?;
    stream.members(|stream, key| match key {
        "allotments" => {
            has_allotments = true;
            rows.read(stream, StudentList::Allotments)
        }
        "unallotted" if Container::List.is_next(stream)? => {
            rows.read(stream, StudentList::Unallotted)
        }
        "revised_problem" => {
            if let Some(text) = stream.value()?.name() {
                file.note(key, text);
            }
            Ok(())
        }
        "options" if Container::Object.is_next(stream)? => read_options(stream, &mut file),
        _ => stream.skip(),
    })?;
    stream.end()?;
    if !has_allotments {
        let message = "allotments is missing. Give a result of allot solve.";
        rows.faults.add(
            FaultCode::MissingField,
            "/allotments".into(),
            message.into(),
        );
    }
    file.proposal = rows.proposal;
    rows.faults.or_accept(file)
}

fn read_options(stream: &mut Stream, file: &mut ResultFile) -> Result<(), Refusal> {
    stream.members(|stream, name| {
        match stream.value()? {
            Value::Text(text) => file.note(name, &text),
            Value::Number(word) | Value::Other(word @ ("true" | "false")) => file.note(name, word),
            Value::Absent | Value::Count(_) | Value::Other(_) => {}
        }
        Ok(())
    })
}

/// The result in an audit file, which may also be a failure. What it lacks is `None`.
#[derive(Default)]
pub struct StatedResult {
    /// As JSON.
    pub summary: Option<String>,
    pub error: Option<StatedError>,
    pub proposal: Option<Proposal>,
}

pub struct StatedError {
    pub is_certified: bool,
}

pub fn read_stated_result(source: impl Read, limits: Limits) -> Result<StatedResult, Refusal> {
    const KEYS: [&str; 4] = ["summary", "error", "allotments", "unallotted"];
    let mut stream = Stream::new(source, limits.body_bytes)?;
    let mut keys = ObjectKeys::new(KEYS);
    let mut rows = ProposalReader::new(limits);
    let mut stated = StatedResult::default();
    let mut has_allotments = false;
    stream.start("summary and allotments")?;
    stream.members(|stream, key| {
        if !KEYS.contains(&key) {
            return stream.skip();
        }
        match keys.accept(key, &mut rows.faults) {
            Some("summary" | "error") if stream.peek()? == Some(b'n') => stream.skip()?,
            Some("summary") => stated.summary = Some(stream.raw_value()?.to_owned()),
            Some("error") => {
                if Container::Object.expect(stream, key, &mut rows.faults)? {
                    stated.error = Some(read_error(stream)?);
                }
            }
            Some("allotments") => {
                has_allotments = true;
                rows.read(stream, StudentList::Allotments)?;
            }
            Some("unallotted") if Container::List.is_next(stream)? => {
                rows.read(stream, StudentList::Unallotted)?;
            }
            _ => stream.skip()?,
        }
        Ok(())
    })?;
    stream.end()?;
    stated.proposal = has_allotments.then_some(rows.proposal);
    rows.faults.or_accept(stated)
}

/// Its lists of cities may be longer than a row can be.
fn read_error(stream: &mut Stream) -> Result<StatedError, Refusal> {
    let mut certified = None;
    stream.members(|stream, key| {
        if key != "certified" {
            return stream.skip();
        }
        let stated = serde_json::from_str::<Option<bool>>(stream.raw_value()?);
        let (None, Ok(stated)) = (certified, stated) else {
            let message = "certified must stand once, as true or false. Ask for a new copy.";
            return Err(Refusal::Malformed(message.into()));
        };
        certified = Some(stated == Some(true));
        Ok(())
    })?;
    let is_certified = certified.unwrap_or(false);
    Ok(StatedError { is_certified })
}

/// An object with `problem` and `allotments`.
pub fn read_check<'p>(
    source: impl Read,
    mut draft: Draft<'p>,
    finish: impl FnOnce(Draft<'p>) -> Result<Accepted, Refusal>,
) -> Result<(Zone, Proposal), Refusal> {
    let limits = draft.limits();
    let mut stream = Stream::new(source, limits.body_bytes)?;
    let mut keys = ObjectKeys::new(CheckKey::VARIANTS.iter().copied());
    let mut rows = ProposalReader::new(limits);
    stream.start("problem and allotments")?;
    stream.members(|stream, key| match keys.accept(key, &mut rows.faults) {
        Some(CheckKey::Allotments) => rows.read(stream, StudentList::Allotments),
        Some(CheckKey::Problem) => {
            if Container::Object.expect(stream, "problem", &mut rows.faults)? {
                read_object(stream, &mut draft, &|_| false)?;
            }
            Ok(())
        }
        None => stream.skip(),
    })?;
    stream.end()?;
    let mut faults = rows.faults;
    for &key in CheckKey::VARIANTS {
        keys.require(key, &mut faults);
    }
    match finish(draft) {
        Ok(accepted) => faults.or_accept((accepted.zone, rows.proposal)),
        Err(Refusal::Invalid(within)) => {
            faults.nest("/problem", within);
            Err(Refusal::Invalid(faults))
        }
        Err(other) => Err(other),
    }
}

#[derive(Deserialize)]
struct SittingFields<'t> {
    #[serde(borrow)]
    paper: Option<&'t RawValue>,
    #[serde(borrow)]
    shift: Option<&'t RawValue>,
    #[serde(borrow)]
    room: Option<&'t RawValue>,
    #[serde(borrow)]
    seat: Option<&'t RawValue>,
}

/// Empty for what is neither text nor a number. It is no fault, since a board's rows may have these
/// keys in a zone that has no use for them.
fn label<'v>(value: &'v Value) -> &'v str {
    match value {
        Value::Text(text) => text.trim(),
        Value::Number(digits) => digits,
        Value::Absent | Value::Count(_) | Value::Other(_) => "",
    }
}

struct ProposalReader {
    limits: Limits,
    proposal: Proposal,
    faults: Faults,
}

impl ProposalReader {
    fn new(limits: Limits) -> Self {
        Self {
            limits,
            proposal: Proposal::default(),
            faults: Faults::default(),
        }
    }

    fn read(&mut self, stream: &mut Stream, list: StudentList) -> Result<(), Refusal> {
        if !Container::List.expect(stream, list.into(), &mut self.faults)? {
            return Ok(());
        }
        stream.records(|row, record| {
            if self.proposal.len().max(row) >= self.limits.students {
                return Err(Refusal::too_many("students", self.limits.students));
            }
            if self.proposal.sitting_count() >= MAX_SITTINGS {
                return Err(Refusal::too_many("sittings", MAX_SITTINGS));
            }
            let at = RowPointer {
                list: list.into(),
                row,
            };
            match record {
                Some(record) => self.read_row(record, list, at),
                None => Container::Object.was_wanted(at.pointer(), &mut self.faults),
            }
            Ok(())
        })
    }

    fn read_row(&mut self, record: &Record, list: StudentList, at: RowPointer) {
        let mut student = Value::Absent;
        let mut center = None;
        let mut carried = Carried::Nothing;
        let mut sittings = None;
        let (mut room, mut seat) = (Value::Absent, Value::Absent);
        for member in record.members() {
            let value = member.listing().value();
            match member.key().name() {
                Some("student") => student = value,
                Some("center" | "centre") => center = Some(value),
                Some("kept") if value == Value::Other("true") => carried = Carried::Seat,
                Some("announced") if value == Value::Other("true") => carried = Carried::City,
                Some("sittings") => sittings = Some(member),
                Some("room") => room = value,
                Some("seat") => seat = value,
                _ => {}
            }
        }
        // An explicit null says that the student has no seat. A missing key is likely a mistake.
        let has_no_seat = match &center {
            Some(center) => center.is_absent(),
            None => list == StudentList::Unallotted,
        };
        let mut name = |value, key| {
            let pointer = || at.field(key);
            self.limits.name(value, key, pointer, &mut self.faults)
        };
        let id = name(&student, "student").unwrap_or_default();
        let center = center.unwrap_or_default();
        let center = if has_no_seat {
            None
        } else {
            name(&center, "center")
        };
        self.proposal.push(id, center, carried);
        let before = self.proposal.sitting_count();
        if let Some(sittings) = sittings {
            self.read_sittings(sittings, label(&room), at);
        }
        if self.proposal.sitting_count() == before {
            self.proposal.push_desk(label(&room), label(&seat));
        }
    }

    /// `room` is the row's, and holds for each sitting that names none.
    fn read_sittings(&mut self, sittings: Member, room: &str, at: RowPointer) {
        match sittings.listing() {
            Listing::List(items) => {
                for (place, text) in items.texts().enumerate() {
                    self.read_sitting(text, room, || format!("{}/{place}", at.field("sittings")));
                }
            }
            Listing::Neither(Value::Absent) => {}
            Listing::Map(_) | Listing::Neither(_) => {
                Container::List.was_wanted(at.field("sittings"), &mut self.faults);
            }
        }
    }

    fn read_sitting(&mut self, text: &str, room_of_row: &str, pointer: impl Fn() -> String) {
        // serde would take a list for the fields in their order.
        let fields = text.starts_with('{').then(|| serde_json::from_str(text));
        let Some(Ok(SittingFields {
            paper,
            shift,
            room,
            seat,
        })) = fields
        else {
            let message = "This is no sitting. Give an object with paper, shift, room and seat, \
                           each at most once.";
            self.faults
                .add(FaultCode::WrongType, pointer(), message.into());
            return;
        };
        let [paper, shift, room, seat] = [paper, shift, room, seat]
            .map(|raw| raw.map_or(Value::Absent, |raw| scan::value(raw.get())));
        let mut name = |value, key| {
            if Value::is_absent(value) {
                return "";
            }
            let pointer = || format!("{}/{key}", pointer());
            self.limits
                .name(value, key, pointer, &mut self.faults)
                .unwrap_or_default()
        };
        let sitting = WrittenSitting {
            paper: name(&paper, "paper"),
            shift: name(&shift, "shift"),
            room: match name(&room, "room") {
                "" => room_of_row,
                own => own,
            },
            seat: match seat {
                Value::Number(digits) => digits,
                Value::Absent | Value::Text(_) | Value::Count(_) | Value::Other(_) => {
                    name(&seat, "seat")
                }
            },
        };
        self.proposal.push_sitting(sitting);
    }
}
