//! `allot print`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::is_standard_stream;
use super::judged_flags::{AgainstFlag, JudgedFlags};
use super::output::{Output, format_of};
use super::selection_flags::{SeatFlags, select};
use super::trouble::Trouble;
use crate::draft::{Value, one_of};
use crate::formats::Format;
use crate::formats::print::{PrintJob, Printout, card_holder};
use crate::zone::NameColumns;

const NO_NAMES: &str = "These papers have no names. To print them, give --keep HEADER, and \
                        --name HEADER if the header is not like Name.";

#[derive(Args)]
#[command(override_usage = "allot print [OPTIONS] <WHAT> [PROBLEM] <RESULT>")]
pub struct PrintFlags {
    /// attendance, door-list, city-slips, admit-cards, or all for a ZIP of the sheets and of the
    /// cards' rows
    #[arg(value_name = "WHAT", value_parser = printout)]
    printout: Printout,
    #[command(flatten)]
    place: SeatFlags,
    /// Only this student's city slip or admit card
    #[arg(long, value_name = "ID")]
    student: Option<String>,
    #[command(flatten)]
    against: AgainstFlag,
    /// The kept column that papers print as the name; by default its header tells
    #[arg(long, value_name = "HEADER")]
    name: Option<String>,
    /// For admit-cards: csv, tsv or xlsx for a mail merge, or html to print them [default: as OUT
    /// ends, or csv]
    #[arg(long, value_name = "F")]
    format: Option<Format>,
    /// Write to this file instead of standard output: .html for papers, .csv, .tsv or .xlsx for the
    /// rows of admit cards, and .zip for all
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    files: JudgedFlags,
}

fn printout(text: &str) -> Result<Printout, String> {
    one_of(&Value::Text(text.into())).map_err(|wanted| format!("Give {wanted}."))
}

pub fn print(flags: &PrintFlags) -> Result<(), Trouble> {
    let PrintFlags { against, files, .. } = flags;
    let output = flags.output.as_deref();
    let format = checked_format(flags, output)?;
    if flags.student.is_some() && !flags.printout.is_personal() {
        let message = "Only city-slips and admit-cards take --student. Leave it out.";
        return Err(Trouble::usage(message));
    }
    let outcome = files.outcome_for(output, &against.against, "nothing is printed of it")?;
    let earlier = against.outcome(files)?;
    let columns = &outcome.zone.notes.student_columns;
    let names = NameColumns::choose(columns, flags.name.as_deref()).map_err(Trouble::Usage)?;
    let selection = select(&outcome, flags.place.filters())?;
    let student = flags.student.as_ref();
    let student = student.map(|id| card_holder(&outcome, selection, id));
    let student = student
        .transpose()
        .map_err(|why| Trouble::usage(why.message()))?;
    if names.is_empty() && format == Format::Html && flags.printout != Printout::DoorList {
        _ = writeln!(io::stderr(), "{NO_NAMES}");
    }
    let job = PrintJob {
        names,
        outcome: &outcome,
        selection,
        student,
        origin: None,
        reissue: outcome.moves_since(earlier.as_ref()),
    };
    Output::open(output)?.write(|out| job.write(flags.printout, format, out))
}

/// That of the papers, be they in a ZIP. Refuses a file whose name promises another format than it
/// would get.
fn checked_format(flags: &PrintFlags, output: Option<&Path>) -> Result<Format, Trouble> {
    let (wanted, cure) = match flags.printout {
        Printout::AdmitCards => {
            let offered = [Format::Csv, Format::Tsv, Format::Xlsx, Format::Html];
            return Ok(format_of(output, flags.format, &offered)?.unwrap_or(Format::Csv));
        }
        Printout::Attendance | Printout::DoorList | Printout::CitySlips => (
            "html",
            "Give -o FILE.html. A browser prints that, also to PDF.",
        ),
        Printout::All => ("zip", "Give -o FILE.zip."),
    };
    if flags.format.is_some_and(|it| it.extension() != wanted) {
        let message = "Only admit-cards takes --format. Leave it out.";
        return Err(Trouble::usage(message));
    }
    let is_on_terminal = output.is_none_or(is_standard_stream) && io::stdout().is_terminal();
    let extension = output.and_then(Path::extension);
    if is_on_terminal || extension.is_some_and(|it| !it.eq_ignore_ascii_case(wanted)) {
        return Err(Trouble::Usage(format!(
            "These papers come as {wanted}. {cure}"
        )));
    }
    Ok(Format::Html)
}
