//! Reading the files that a command is given.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::is_standard_stream;
use super::trouble::Trouble;
use crate::draft::{Accepted, Draft, Footprint, Limits};
use crate::formats::input::{Input, read_result};
use crate::formats::tables::{self, Preview, ReadingPlan, SheetKind, TableSettings, Tables};
use crate::formats::{Judged, Trusting};
use crate::outcome::Outcome;
use crate::zone::Overrides;

/// A plan for thousands of columns is far shorter.
const MAX_PLAN_BYTES: u64 = 16 << 20;

#[derive(Args, Default)]
#[command(next_help_heading = "Tables, in CSV, TSV, XLSX, XLS or ODS")]
pub struct TableFlags {
    /// The students, in place of PROBLEM's
    #[arg(long, value_name = "F")]
    students: Option<PathBuf>,
    /// The centers, in place of PROBLEM's
    #[arg(long, value_name = "F", alias = "centres")]
    centers: Option<PathBuf>,
    /// The centers' rooms, in place of PROBLEM's
    #[arg(long, value_name = "F")]
    rooms: Option<PathBuf>,
    /// The cities' positions, in place of PROBLEM's
    #[arg(long, value_name = "F")]
    cities: Option<PathBuf>,
    /// The shifts, in place of PROBLEM's
    #[arg(long, value_name = "F")]
    shifts: Option<PathBuf>,
    /// The papers and the shifts that each is held in, in place of PROBLEM's
    #[arg(long, value_name = "F")]
    papers: Option<PathBuf>,
    /// The facilities that a center can have, in place of PROBLEM's
    #[arg(long, value_name = "F")]
    facilities: Option<PathBuf>,
    /// The schools; without --students, each with its count of students
    #[arg(long, value_name = "F")]
    schools: Option<PathBuf>,
    /// Pairs of a school and a center where its students may not sit
    #[arg(long, value_name = "F")]
    barred_pairs: Option<PathBuf>,
    /// The most of a school's students in one center and shift, for schools that state none
    #[arg(long, value_name = "N")]
    max_per_center: Option<String>,
    /// The fewest of a school's students in one center and shift, for schools that state none
    #[arg(long, value_name = "N")]
    min_per_center: Option<String>,
    /// Read the columns and sheets of shifts, papers and needs; seats by shift imply it
    #[arg(long)]
    exam: bool,
    /// How to read the tables, as allot plan writes it; the other flags win over it
    #[arg(long, value_name = "FILE")]
    plan: Option<PathBuf>,
    /// What a sheet lists, as in "Halls=centers" or "Old=ignore"; may be repeated
    #[arg(long, value_name = "SHEET=LIST")]
    sheet: Vec<String>,
    /// What a header means, as in "Badge=student", "students:City=ignore" or
    /// "Boys+Girls=students"; may be repeated
    #[arg(long, value_name = "HEADER=FIELD")]
    column: Vec<String>,
    /// What a cell means, as in "Status:Delisted=out"; may be repeated
    #[arg(long, value_name = "HEADER:WORD=MEANING")]
    word: Vec<String>,
    /// A student has a row for each of their papers
    #[arg(long)]
    row_per_paper: bool,
    /// Columns of the students or the centers to carry into lists and printed papers, as in
    /// "Name,Address"; also for keys in JSON
    #[arg(long, value_name = "HEADERS")]
    keep: Vec<String>,
    /// The board's own labels from the highest priority down, as in "PwD,SC|ST,General"
    #[arg(long, value_name = "LABELS")]
    class_order: Option<String>,
    /// Take the classes from gender and disability: women with one, men with one, women, men
    #[arg(long)]
    paper_classes: bool,
    /// Take the classes from a column of marks or times: highest_score, lowest_score,
    /// earliest_time or latest_time comes first
    #[arg(long, value_name = "ORDER")]
    priority_by: Option<String>,
    /// How to read a date such as 03/04/2026: day_first or month_first
    #[arg(long, value_name = "ORDER")]
    date_order: Option<String>,
    /// Which row counts of a student who answered twice: first or latest
    #[arg(long, value_name = "WHICH")]
    on_repeat: Option<String>,
    /// The numbers under the cities are scores, and not ranks
    #[arg(long)]
    higher_is_better: bool,
    /// The encoding of text files that are not Unicode, such as windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// How many classes there are [default: the highest present]
    #[arg(long, value_name = "N")]
    number_of_classes: Option<String>,
}

impl TableFlags {
    fn tables(&self) -> Vec<(SheetKind, &Path)> {
        let mut tables = Vec::new();
        for (kind, path) in [
            (SheetKind::Students, &self.students),
            (SheetKind::Centers, &self.centers),
            (SheetKind::Rooms, &self.rooms),
            (SheetKind::Cities, &self.cities),
            (SheetKind::Shifts, &self.shifts),
            (SheetKind::Papers, &self.papers),
            (SheetKind::Facilities, &self.facilities),
            (SheetKind::Schools, &self.schools),
            (SheetKind::BarredPairs, &self.barred_pairs),
        ] {
            if let Some(path) = path {
                tables.push((kind, path.as_path()));
            }
        }
        tables
    }

    fn settings(&self) -> Result<TableSettings, Trouble> {
        let mut settings = TableSettings::default();
        if let Some(path) = &self.plan {
            let mut bytes = Vec::new();
            let read = open(path)?.take(MAX_PLAN_BYTES).read_to_end(&mut bytes);
            let set = read
                .map_err(|error| error.to_string())
                .and_then(|_| settings.set("plan", &ReadingPlan::decode(&bytes)));
            set.map_err(|why| Trouble::Usage(format!("{}: {why}", path.display())))?;
        }
        let mut set = |name, text| settings.set(name, text).map_err(Trouble::Usage);
        for (name, given) in [
            ("sheet", &self.sheet),
            ("column", &self.column),
            ("word", &self.word),
        ] {
            for text in given {
                set(name, text)?;
            }
        }
        for (name, given) in [
            ("class_order", &self.class_order),
            ("priority_by", &self.priority_by),
            ("date_order", &self.date_order),
            ("on_repeat", &self.on_repeat),
            ("max_per_center", &self.max_per_center),
            ("min_per_center", &self.min_per_center),
            ("encoding", &self.encoding),
            ("number_of_classes", &self.number_of_classes),
        ] {
            if let Some(text) = given {
                set(name, text)?;
            }
        }
        for (name, is_on) in [
            ("paper_classes", self.paper_classes),
            ("exam", self.exam),
            ("row_per_paper", self.row_per_paper),
            ("higher_is_better", self.higher_is_better),
        ] {
            if is_on {
                set(name, "true")?;
            }
        }
        Ok(settings)
    }

    /// For a command that reads a result or changes too. A `--column` may then be for any of them.
    fn shared_settings(&self) -> Result<TableSettings, Trouble> {
        let mut settings = self.settings()?;
        settings.are_shared = true;
        Ok(settings)
    }

    /// Whether the tables can stand in for PROBLEM.
    pub fn are_whole_problem(&self) -> bool {
        (self.students.is_some() || self.schools.is_some()) && self.centers.is_some()
    }

    /// Splits a command's arguments into PROBLEM and those that `names` lists. Tables can stand in
    /// for PROBLEM, so the others are counted from the end.
    pub fn arguments<'a, const N: usize>(
        &'a self,
        given: &[&'a Option<PathBuf>],
        names: [&str; N],
    ) -> Result<(ProblemFiles<'a>, [&'a Path; N]), Trouble> {
        let given: Vec<&Path> = given.iter().filter_map(|path| path.as_deref()).collect();
        if let Some((before, &named)) = given.split_last_chunk() {
            let problem = ProblemFiles {
                whole: before.first().copied(),
                flags: self,
            };
            if !problem.paths().is_empty() {
                return Ok((problem, named));
            }
        }
        let others = names.map(|name| format!(", then {name}")).concat();
        Err(Trouble::Usage(format!(
            "Give PROBLEM, or --students and --centers{others}. --help says more."
        )))
    }
}

/// The files that make up one problem. There is at least one.
pub struct ProblemFiles<'a> {
    /// JSON or a workbook.
    whole: Option<&'a Path>,
    flags: &'a TableFlags,
}

impl<'a> ProblemFiles<'a> {
    pub fn paths(&self) -> Vec<&'a Path> {
        let mut paths = Vec::from_iter(self.whole);
        for (_, path) in self.flags.tables() {
            paths.push(path);
        }
        paths
    }

    /// What to call it in a message.
    pub fn label(&self) -> &Path {
        match self.paths()[..] {
            [only] => only,
            _ => Path::new("The input"),
        }
    }

    fn input(&self, settings: TableSettings, limits: Limits) -> Result<Input<'static>, Trouble> {
        let mut input = empty_input(settings);
        for (kind, path) in self.flags.tables() {
            let name = path.display().to_string();
            let file = tables::File::read(name, open(path)?, limits.body_bytes);
            let file = file.map_err(Trouble::refused(path))?;
            input.tables.parts.push((kind, file));
        }
        if let Some(path) = self.whole {
            add_whole(&mut input, path, limits)?;
        }
        Ok(input)
    }

    /// `draft`, told of `--keep`.
    fn keeping<'p>(&self, mut draft: Draft<'p>) -> Draft<'p> {
        for headers in &self.flags.keep {
            draft.keep_all(headers);
        }
        draft
    }

    pub fn read(&self, draft: Draft) -> Result<Accepted, Trouble> {
        let draft = self.keeping(draft);
        let input = self.input(self.flags.settings()?, draft.limits())?;
        input.read(draft).map_err(Trouble::refused(self.label()))
    }

    pub fn preview(&self, draft: Draft) -> Result<Preview, Trouble> {
        let draft = self.keeping(draft);
        let input = self.input(self.flags.settings()?, draft.limits())?;
        input.preview(draft).map_err(Trouble::refused(self.label()))
    }

    /// Reads changes to this problem, under the same flags: a file, and shifts and rooms that
    /// close.
    pub fn read_changes(
        &self,
        changes: Option<&Path>,
        closed_shifts: Vec<(String, String)>,
        closed_rooms: Vec<(String, String)>,
        draft: Draft,
    ) -> Result<Accepted, Trouble> {
        let mut input = empty_input(self.flags.shared_settings()?.for_other_files());
        let flag = if closed_rooms.is_empty() {
            "--close-shift"
        } else {
            "--close-room"
        };
        input.tables.removals.closed_shifts = closed_shifts;
        input.tables.removals.closed_rooms = closed_rooms;
        if let Some(path) = changes {
            add_whole(&mut input, path, draft.limits())?;
        }
        let label = changes.unwrap_or(Path::new(flag));
        input
            .read(self.keeping(draft))
            .map_err(Trouble::refused(label))
    }

    /// The problem with a result to go on from. A board may have changed seats by hand since. So
    /// only rules 1 and 2 must hold, which a result of another zone would break.
    pub fn seats_of(&self, result: &Path, limits: Limits) -> Result<Outcome, Trouble> {
        let Judged {
            outcome, verdict, ..
        } = self.judge(result, limits, Trusting::Result, Overrides::new())?;
        if let Some(violation) = verdict.violations.iter().find(|it| it.rule <= 2) {
            return Err(Trouble::Usage(format!(
                "{} is not a result of this problem. {} Give the problem that it was made from.",
                result.display(),
                violation.message
            )));
        }
        Ok(outcome)
    }

    /// Reads the problem and a result for it. `overrides` win over the options of both.
    pub fn judge(
        &self,
        result: &Path,
        limits: Limits,
        trusting: Trusting,
        overrides: Overrides,
    ) -> Result<Judged, Trouble> {
        let source = open(result)?;
        let settings = self.flags.shared_settings()?;
        let file = read_result(
            &result.to_string_lossy(),
            source,
            limits,
            &settings,
            &mut Footprint::default(),
        );
        let file = file.map_err(Trouble::refused(result))?;
        let input = self.input(settings, limits)?;
        match file.judge(
            |draft| input.read(self.keeping(draft)),
            limits,
            trusting,
            overrides,
        ) {
            Ok(Some(judged)) => Ok(judged),
            Ok(None) => Err(Trouble::Usage(format!(
                "{} is a revision, and {} is not the problem as it was revised. Give the file \
                 that allot revise wrote with --revised-problem.",
                result.display(),
                self.paths()[0].display()
            ))),
            Err(refusal) => Err(Trouble::Refused(self.label().to_owned(), refusal)),
        }
    }
}

/// An earlier state of a zone, from a whole problem and its result, with no flags for tables.
pub fn read_earlier(files: &[PathBuf], limits: Limits) -> Result<Option<Outcome>, Trouble> {
    let [problem, result] = files else {
        return Ok(None);
    };
    let problem = ProblemFiles {
        whole: Some(problem),
        flags: &TableFlags::default(),
    };
    problem.seats_of(result, limits).map(Some)
}

fn empty_input(settings: TableSettings) -> Input<'static> {
    Input::new(Tables {
        settings,
        ..Tables::default()
    })
}

fn add_whole(input: &mut Input, path: &Path, limits: Limits) -> Result<(), Trouble> {
    let added = input.add_whole(&path.to_string_lossy(), open(path)?, limits);
    added.map_err(Trouble::refused(path))
}

/// A file, or standard input for `-`.
pub fn open(path: &Path) -> Result<Box<dyn Read>, Trouble> {
    if is_standard_stream(path) {
        return Ok(Box::new(io::stdin().lock()));
    }
    let unreadable =
        |error: io::Error| Trouble::Usage(format!("{} cannot be read: {error}.", path.display()));
    if path.is_dir() {
        return Err(unreadable(io::ErrorKind::IsADirectory.into()));
    }
    Ok(Box::new(File::open(path).map_err(unreadable)?))
}
