//! `allot revise`.

use std::path::{Path, PathBuf};

use clap::{ArgAction, Args};

use super::files::{ProblemFiles, read_earlier};
use super::flags::RevealFlag;
use super::output::keep_apart;
use super::solve::{ResultFlags, solve_and_write};
use super::trouble::Trouble;
use crate::draft::{Accepted, Draft, RequestName};

#[derive(Args)]
#[command(override_usage = "allot revise [OPTIONS] [PROBLEM] <RESULT> [CHANGES]")]
pub struct ReviseFlags {
    /// The zone as it was solved; not needed with --students and --centers
    problem: Option<PathBuf>,
    /// Its result
    #[arg(value_name = "RESULT")]
    parent: Option<PathBuf>,
    /// The changes in JSON, a workbook or one table; not needed with --close-shift, --close-room
    /// or --move-up
    changes: Option<PathBuf>,
    /// Close one shift of one center; may be repeated
    #[arg(long, num_args = 2, value_names = ["CENTER", "SHIFT"])]
    close_shift: Vec<String>,
    /// Close one room of one center; may be repeated
    #[arg(long, num_args = 2, value_names = ["CENTER", "ROOM"])]
    close_room: Vec<String>,
    /// Move students up into free seats of cities that they ranked better, in order of priority
    #[arg(long)]
    move_up: bool,
    /// What students have been told. With city, they keep their city and shifts, and the centers
    /// are dealt anew
    #[arg(long, value_name = "WHAT", default_value = "seat")]
    announced: RevealFlag,
    /// With --announced city: let students leave a city that can no longer hold them
    #[arg(long)]
    allow_moves: bool,
    /// The earlier zone and result whose admit cards are out, if RESULT's are not. Students keep
    /// those seats, and the moves start from them
    #[arg(long, num_args = 2, value_names = ["PROBLEM", "RESULT"], action = ArgAction::Set)]
    in_force: Vec<PathBuf>,
    #[command(flatten)]
    result: ResultFlags,
}

impl ReviseFlags {
    /// PROBLEM, RESULT and CHANGES.
    fn files(&self) -> Result<(ProblemFiles<'_>, &Path, Option<&Path>), Trouble> {
        let given = [&self.problem, &self.parent, &self.changes];
        let tables = &self.result.tables;
        let without_changes = if tables.are_whole_problem() { 1 } else { 2 };
        let count = given.iter().filter(|path| path.is_some()).count();
        let has_change =
            self.move_up || !self.close_shift.is_empty() || !self.close_room.is_empty();
        if has_change && count <= without_changes {
            let (problem, [parent]) = tables.arguments(&given, ["RESULT"])?;
            return Ok((problem, parent, None));
        }
        let (problem, [parent, changes]) = tables.arguments(&given, ["RESULT", "CHANGES"])?;
        Ok((problem, parent, Some(changes)))
    }
}

/// The values of a flag that takes a center and one of its shifts or rooms.
fn in_pairs(values: &[String]) -> Vec<(String, String)> {
    let (pairs, _) = values.as_chunks();
    let pair = |[center, part]: &[String; 2]| (center.clone(), part.clone());
    pairs.iter().map(pair).collect()
}

pub fn revise(flags: &ReviseFlags) -> Result<(), Trouble> {
    let (problem, parent, changes) = flags.files()?;

    // The new result may replace the old one, and the revised problem the first.
    let output = flags.result.output.as_deref();
    keep_apart(output, &problem.paths())?;
    keep_apart(output, changes.as_slice())?;
    flags
        .result
        .check_revised_problem(&[&[parent], changes.as_slice()].concat())?;
    for path in &flags.in_force {
        keep_apart(output, &[path])?;
        flags.result.check_revised_problem(&[path])?;
    }
    let mut inputs = problem.paths();
    inputs.extend([parent].into_iter().chain(changes));
    inputs.extend(flags.in_force.iter().map(PathBuf::as_path));
    flags.result.check_audit(&inputs)?;
    let delivery = flags.result.delivery()?;

    let accepted = read_revision(&problem, parent, changes, flags)?;
    solve_and_write(accepted, &flags.result, delivery)
}

fn read_revision(
    problem: &ProblemFiles,
    parent: &Path,
    changes: Option<&Path>,
    flags: &ReviseFlags,
) -> Result<Accepted, Trouble> {
    let limits = flags.result.limits.limits();
    let outcome = problem.seats_of(parent, limits)?;
    let in_force = read_earlier(&flags.in_force, limits)?;
    let mut overrides = flags.result.overrides();
    if flags.move_up {
        overrides.push((RequestName::MoveUp.name().into(), "true".into()));
    }
    if flags.allow_moves {
        overrides.push((RequestName::AllowMoves.name().into(), "true".into()));
    }
    let draft = Draft::revising(&outcome.zone, &outcome.allotment, limits, overrides);
    let mut draft = draft.map_err(Trouble::refused(parent))?;
    if let Some(in_force) = &in_force {
        let kept = draft.keep_seats_of(&in_force.zone, &in_force.allotment);
        kept.map_err(Trouble::refused(Path::new("--in-force")))?;
    }
    if flags.announced == RevealFlag::City {
        draft.keep_only_cities();
    }
    let (shifts, rooms) = (in_pairs(&flags.close_shift), in_pairs(&flags.close_room));
    problem.read_changes(changes, shifts, rooms, draft)
}
