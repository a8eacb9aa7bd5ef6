//! What more seats would gain, in words.

use std::io::{self, Write};

use crate::rules::WhatIf;
use crate::support::wording::{counted, printable, quoted, thousands};
use crate::zone::{OnShortage, Zone};

pub fn what_if(zone: &Zone, answer: &WhatIf, out: &mut impl Write) -> io::Result<()> {
    gains(zone, answer, out)?;
    writeln!(out)?;
    unused_centers(answer, out)
}

fn gains(zone: &Zone, answer: &WhatIf, out: &mut impl Write) -> io::Result<()> {
    if answer.full_cities.is_empty() {
        return writeln!(out, "No city lacks room for a student who is free to move.");
    }
    let mut seats = counted(answer.seats.into(), "more seat");
    if zone.exam.has_shifts() {
        seats += " in each shift";
    }
    writeln!(out, "One of these cities, with {seats}, can gain:\n")?;
    writeln!(out, "  Seated  First choices  City")?;
    for gain in &answer.full_cities {
        let seated = thousands(gain.seated);
        let first_choices = thousands(gain.first_choices);
        let city = printable(gain.city);
        writeln!(out, "{seated:>8}{first_choices:>15}  {city}")?;
    }
    if zone.options.on_shortage == OnShortage::NearestCity {
        writeln!(out, "\nSeated counts those who get a city of their list.")?;
    }
    Ok(())
}

fn unused_centers(answer: &WhatIf, out: &mut impl Write) -> io::Result<()> {
    let unused = &answer.unused_centers;
    if unused.is_empty() {
        return writeln!(out, "Every center is in use.");
    }
    let centers = counted(unused.len() as u64, "unused center");
    let seats = counted(unused.iter().map(|center| center.capacity).sum(), "seat");
    writeln!(out, "{centers} with {seats} can be released:")?;
    for center in unused {
        let seats = counted(center.capacity, "seat");
        let city = quoted(center.city);
        writeln!(out, "{} in {city}, {seats}", quoted(center.center))?;
    }
    Ok(())
}
