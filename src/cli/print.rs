//! `allot print`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::is_standard_stream;
use super::judged_flags::{AgainstFlag, JudgedFlags};
use super::output::{Output, list_format_of};
use super::selection_flags::{SeatFlags, select};
use super::trouble::Trouble;
use crate::draft::{Value, one_of};
use crate::formats::export::ListFormat;
use crate::formats::print::{PrintJob, Printout};
use crate::zone::NameColumns;

const NO_NAMES: &str = "The attendance sheets have no names. To print them, give --keep HEADER, \
                        and --name HEADER if the header is not like Name.";

#[derive(Args)]
#[command(override_usage = "allot print [OPTIONS] <WHAT> [PROBLEM] <RESULT>")]
pub struct PrintFlags {
    /// attendance, door-list, admit-cards, or all for a ZIP of the three
    #[arg(value_name = "WHAT", value_parser = printout)]
    printout: Printout,
    #[command(flatten)]
    place: SeatFlags,
    #[command(flatten)]
    against: AgainstFlag,
    /// The kept column that attendance sheets print as the name; by default its header tells
    #[arg(long, value_name = "HEADER")]
    name: Option<String>,
    /// Write to this file instead of standard output: .html for sheets, .csv, .tsv or .xlsx for
    /// admit cards, and .zip for all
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
    let format = checked_format(flags.printout, output)?;
    let outcome = files.outcome_for(output, &against.against, "nothing is printed of it")?;
    let earlier = against.outcome(files)?;
    let columns = &outcome.zone.notes.student_columns;
    let names = NameColumns::choose(columns, flags.name.as_deref()).map_err(Trouble::Usage)?;
    if names.is_empty() && matches!(flags.printout, Printout::Attendance | Printout::All) {
        _ = writeln!(io::stderr(), "{NO_NAMES}");
    }
    let job = PrintJob {
        names,
        outcome: &outcome,
        selection: select(&outcome.zone, flags.place.filters())?,
        origin: None,
        reissue: outcome.moves_since(earlier.as_ref()),
    };
    Output::open(output)?.write(|out| job.write(flags.printout, format, out))
}

/// That of the admit cards. Refuses a file whose name promises another format than it would get.
fn checked_format(printout: Printout, output: Option<&Path>) -> Result<ListFormat, Trouble> {
    let (wanted, cure) = match printout {
        Printout::AdmitCards => {
            return Ok(list_format_of(output)?
                .of_lists()
                .unwrap_or(ListFormat::CSV));
        }
        Printout::Attendance | Printout::DoorList => (
            "html",
            "Give -o FILE.html. A browser prints that, also to PDF.",
        ),
        Printout::All => ("zip", "Give -o FILE.zip."),
    };
    let is_on_terminal = output.is_none_or(is_standard_stream) && io::stdout().is_terminal();
    let extension = output.and_then(Path::extension);
    if is_on_terminal || extension.is_some_and(|it| !it.eq_ignore_ascii_case(wanted)) {
        return Err(Trouble::Usage(format!(
            "These papers come as {wanted}. {cure}"
        )));
    }
    Ok(ListFormat::CSV)
}
