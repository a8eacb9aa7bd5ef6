//! Tries the flags that a message could suggest, and adds those that help.

use super::findings::Advice;
use super::{Flag, SheetKind};
use crate::draft::{Accepted, Fault, FaultCode, Faults};

/// Each reads the start of every file again.
const MAX_TRIALS: usize = 16;

/// The faults that are left with some flags, and the lists of which most rows are then flawed.
type FlagTrial = (Faults, Vec<SheetKind>);

/// `try_flags` gives `None` for flags that are refused outright.
pub fn give(
    advice: Vec<Advice>,
    outcome: &mut Result<Accepted, Faults>,
    try_flags: impl Fn(&[Flag]) -> Option<FlagTrial>,
) {
    let before: Vec<Fault> = outcome
        .as_ref()
        .err()
        .map_or(Vec::new(), |it| it.shown.clone());
    let mut messages: Vec<&mut String> = match outcome {
        Ok(accepted) => accepted
            .warnings
            .iter_mut()
            .map(|it| &mut it.message)
            .collect(),
        Err(faults) => faults.shown.iter_mut().map(|it| &mut it.message).collect(),
    };
    let mut trials = 0..MAX_TRIALS;
    for advice in advice {
        let Some(message) = messages
            .iter_mut()
            .find(|it| it.starts_with(&advice.message))
        else {
            continue;
        };
        let mut helpful = Vec::new();
        let choices = advice
            .offer
            .choices
            .iter()
            .filter(|flags| !flags.is_empty());
        for (flags, _) in choices.zip(&mut trials) {
            if try_flags(flags).is_some_and(|trial| helps(&advice, &trial, &before)) {
                helpful.push(Flag::spelt(flags));
            }
        }
        if !helpful.is_empty() {
            **message += &format!(" {} pass {}.", advice.offer.lead, helpful.join(", or "));
        }
    }
}

/// Flags help with a doubt if the files are still read. They help with a fault if it goes, and no
/// other comes of them. A list's other faults may stay, and some of its rows may prove flawed.
fn helps(advice: &Advice, (faults, mostly_flawed): &FlagTrial, before: &[Fault]) -> bool {
    let Some(target) = before
        .iter()
        .find(|it| it.message.starts_with(&advice.message))
    else {
        return faults.is_empty();
    };
    let is_in_the_way = |fault: &Fault| {
        let is_new = !before.iter().any(|it| it.message == fault.message);
        let is_of_list = fault.pointer.starts_with(&advice.kind.pointer());
        let is_like_target = fault.code == target.code || is_of_header(fault.code);
        is_of_list && (fault.message.starts_with(&advice.message) || (is_new && is_like_target))
    };
    // The wrong column of the centers shows in the students' choices.
    let names_no_city = mostly_flawed.contains(&SheetKind::Students)
        && faults
            .shown
            .iter()
            .any(|it| it.code == FaultCode::UnknownCity);
    // Some students answer twice, but a column of ids has few repeats.
    let of_list = faults
        .tables
        .iter()
        .filter(|it| it.holds == advice.kind.name());
    let rows: u64 = of_list.map(|table| table.rows).sum();
    let repeats = faults.count_of(FaultCode::DuplicateId);
    let has_no_ids = target.code == FaultCode::MissingColumn && rows > 0 && 2 * repeats >= rows;
    !has_no_ids
        && !faults.shown.iter().any(is_in_the_way)
        && !mostly_flawed.contains(&advice.kind)
        && !names_no_city
}

fn is_of_header(code: FaultCode) -> bool {
    use FaultCode::*;
    matches!(
        code,
        MissingTable | MissingColumn | AmbiguousColumn | InvalidPlan
    )
}
