//! An allotment in JSON that is to be checked: a result file, or the body of a check.

use std::io::Read;

use super::problem::{Keys, opens, read_members};
use super::record::{Record, value};
use super::stream::Stream;
use crate::rules::Claims;
use crate::zone::{Draft, FaultCode, Faults, Limits, Options, Overrides, Place, Refusal, Value, Zone};

/// A result's seats, and the options that it says it was made with.
pub fn read_result(source: impl Read, limits: Limits) -> Result<(Claims, Overrides), Refusal> {
    let mut stream = Stream::new(source, limits.body_bytes)?;
    let (mut claims, mut options, mut faults) = (None, Overrides::new(), Faults::default());
    stream.start("allotments")?;
    stream.members(|stream, key| match key {
        "allotments" => read_rows(stream, "allotments", claims.get_or_insert_default(), limits, &mut faults),
        "unallotted" if stream.peek()? == Some(b'[') => {
            read_rows(stream, "unallotted", claims.get_or_insert_default(), limits, &mut faults)
        }
        "options" if stream.peek()? == Some(b'{') => stream.members(|stream, name| {
            if let Value::Text(text) = stream.value().map(as_text)? {
                options.retain(|(earlier, _)| earlier != name);
                options.extend(Options::NAMES.contains(&name).then(|| (name.to_owned(), text.into_owned())));
            }
            Ok(())
        }),
        _ => stream.skip(),
    })?;
    stream.end()?;
    if claims.is_none() {
        faults.add(
            FaultCode::MissingField,
            "/allotments".into(),
            "allotments is missing. Give a result of allot solve.".into(),
        );
    }
    if faults.is_empty() { Ok((claims.unwrap_or_default(), options)) } else { Err(Refusal::Invalid(faults)) }
}

fn as_text(value: Value) -> Value {
    if let Value::Number(digits) = value { Value::Text(digits.into()) } else { value }
}

/// An object with `problem` and `allotments`.
pub fn read_check(source: impl Read, mut draft: Draft) -> Result<(Zone, Claims), Refusal> {
    let limits = draft.limits();
    let mut stream = Stream::new(source, limits.body_bytes)?;
    let mut keys = Keys::new(&["problem", "allotments"]);
    let (mut claims, mut faults) = (Claims::default(), Faults::default());
    stream.start("problem and allotments")?;
    stream.members(|stream, key| match keys.accept(key, &mut faults) {
        Some("allotments") => read_rows(stream, "allotments", &mut claims, limits, &mut faults),
        Some(_) if opens(stream, b'{', false, || "/problem".into(), &mut faults)? => read_members(stream, &mut draft),
        Some(_) => Ok(()),
        None => stream.skip(),
    })?;
    stream.end()?;
    keys.require(&["problem", "allotments"], &mut faults);
    match draft.finish() {
        Ok(accepted) if faults.is_empty() => return Ok((accepted.zone, claims)),
        Ok(_) => {}
        Err(Refusal::Invalid(within)) => faults.nest("/problem", within),
        Err(other) => return Err(other),
    }
    Err(Refusal::Invalid(faults))
}

fn read_rows(
    stream: &mut Stream,
    list: &'static str,
    claims: &mut Claims,
    limits: Limits,
    faults: &mut Faults,
) -> Result<(), Refusal> {
    if !opens(stream, b'[', false, || Place::step(list), faults)? {
        return Ok(());
    }
    let mut record = Record::default();
    stream.elements(|stream, row| {
        let place = Place { list, row };
        if claims.len() >= limits.students {
            return Err(Refusal::too_many("students", limits.students));
        }
        if !opens(stream, b'{', false, || place.pointer(), faults)? {
            return Ok(());
        }
        let text = stream.record(&mut record)?;
        let (mut student, mut center, mut kept) = (Value::Absent, None, false);
        for (key, json) in record.fields(text) {
            match key.name() {
                Some("student") => student = value(json),
                Some("center" | "centre") => center = Some(value(json)),
                Some("kept") => kept = json == "true",
                _ => {}
            }
        }
        let id = limits.name(&student, "student", || place.field("student"), faults);
        let center = match &center {
            // An explicit null says that the student has no seat; a missing key is more likely a mistake.
            Some(Value::Absent) => None,
            None if list == "unallotted" => None,
            center => {
                limits.name(center.as_ref().unwrap_or(&Value::Absent), "center", || place.field("center"), faults)
            }
        };
        claims.push(id.unwrap_or_default(), center, kept);
        Ok(())
    })
}
