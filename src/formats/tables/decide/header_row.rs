//! Finds a sheet's separator and its header.

use super::column::Column;
use super::survey::Survey;
use super::switches::Switches;
use crate::formats::tables::table::{Frame, adds_to, as_headers, is_answer_label};
use crate::formats::tables::{Field, Sheet, SheetKind, SheetRow, Table, numbers};

const SEPARATORS: &[u8] = b",;\t|";

/// How much a row looks like a header. Each of these counts for more than all that follow it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HeaderScore {
    /// Whether it names the id and another field.
    is_whole: bool,
    fields: usize,
    /// Of a title "Students" and a header "Student, Pune, Goa", the second is the header.
    has_several_headers: bool,
}

/// A row that may be the header.
struct HeaderCandidate {
    separator: u8,
    number: u32,
    columns: Vec<Column>,
    below: Option<SheetRow>,
}

impl<'s> Survey<'s> {
    /// `None` if no row near the top can be the header of a table of `kind`.
    pub fn find(sheet: &'s Sheet, kind: SheetKind, switches: Switches<'s>) -> Option<Self> {
        let separators = sheet
            .separator
            .as_ref()
            .map_or(SEPARATORS, std::slice::from_ref);
        let frame = find_frame(sheet, kind, separators, switches)?;
        Some(Self::in_frame(sheet, kind, frame, switches))
    }

    pub fn in_frame(
        sheet: &'s Sheet,
        kind: SheetKind,
        frame: Frame,
        switches: Switches<'s>,
    ) -> Self {
        Self::new(Table::new(sheet, kind, frame, switches.is_exam), switches)
    }
}

/// The separator that makes the most cells, for where no header tells it.
pub fn likely_separator(sheet: &Sheet) -> u8 {
    if let Some(known) = sheet.separator {
        return known;
    }
    let cells = |&separator: &u8| {
        let rows = sheet.top_rows(separator);
        rows.iter().map(SheetRow::width).sum::<usize>()
    };
    let last_first = SEPARATORS.iter().copied().rev();
    last_first.max_by_key(cells).unwrap_or(SEPARATORS[0])
}

/// Takes the separator and the first row that name the most fields of `kind`. Where no row names
/// any, a row of words will do.
pub fn find_frame(
    sheet: &Sheet,
    kind: SheetKind,
    separators: &[u8],
    switches: Switches,
) -> Option<Frame> {
    let mut best: Option<(HeaderScore, HeaderCandidate)> = None;
    let mut wordy: Option<HeaderCandidate> = None;
    for &separator in separators {
        let top = sheet.top_rows(separator);
        let candidate = |at: usize| {
            let headers = as_headers(&top[at]);
            HeaderCandidate {
                separator,
                number: top[at].number,
                columns: Column::all(&headers, &headers, kind, switches),
                below: top.get(at + 1).cloned(),
            }
        };
        // Qualtrics has such a row below its questions.
        let is_import_ids = |row: &SheetRow| row.shown(0).starts_with("{\"ImportId\"");
        if let Some(below @ 1..) = top.iter().position(is_import_ids) {
            let mut frame = Frame::under(vec![top[below - 1].number], separator);
            frame.first_row = top[below].number.saturating_add(1);
            return Some(frame);
        }
        let mut first_whole = None;
        for at in 0..top.len() {
            // Below a whole header and its second row stand entries, which a better header must
            // not hide.
            if first_whole.is_some_and(|first| at > first + 1) {
                break;
            }
            let row = candidate(at);
            let likeness = row.likeness(kind);
            if likeness.is_whole {
                first_whole.get_or_insert(at);
            }
            if likeness.fields > 0 && best.as_ref().is_none_or(|(known, _)| likeness > *known) {
                best = Some((likeness, row));
            }
        }
        let widest = top.iter().map(SheetRow::filled_cells).max().unwrap_or(0);
        let known_width = wordy.as_ref().map_or(0, |known| known.columns.len());
        if let Some(at) = top.iter().position(|row| 2 * row.filled_cells() > widest)
            && kind.is_required()
            && is_wordy(&top[at])
            && top[at].width() > known_width
        {
            wordy = Some(candidate(at));
        }
    }
    let header = match (best, wordy) {
        (Some((_, best)), Some(wordy)) if best.is_answers_to(&wordy) => wordy,
        (Some((_, best)), _) => best,
        (None, wordy) => wordy?,
    };
    let second = header
        .below
        .as_ref()
        .filter(|it| header.goes_on_in(it, kind));
    let rows = [header.number]
        .into_iter()
        .chain(second.map(|row| row.number));
    Some(Frame::under(rows.collect(), header.separator))
}

/// Whether it could be a header whose every cell is unknown, as a form's questions are.
fn is_wordy(row: &SheetRow) -> bool {
    let is_number = |at: usize| numbers::count(&row.shown(at)).is_ok();
    row.filled_cells() > 1 && !(0..row.width()).any(is_number)
}

impl HeaderCandidate {
    fn headers(&self) -> usize {
        self.columns.iter().filter(|it| it.has_header()).count()
    }

    fn likeness(&self, kind: SheetKind) -> HeaderScore {
        let mut fields = foldhash::HashSet::default();
        for field in self.columns.iter().filter_map(Column::field) {
            match field {
                Field::Ignore => {}
                // Cells such as "City 2" stand in students' rows too, so choices count once.
                Field::Choice(_) => _ = fields.insert(Field::Choices),
                other => _ = fields.insert(other),
            }
        }
        HeaderScore {
            is_whole: fields.len() > 1 && fields.contains(&Field::id_of(kind)),
            fields: fields.len(),
            has_several_headers: self.headers() > 1,
        }
    }

    /// Whether this is only a row of cells such as "1st choice", under the `questions` of a form.
    fn is_answers_to(&self, questions: &Self) -> bool {
        let mut fields = self.columns.iter().filter_map(Column::field);
        self.number > questions.number
            && self.headers() <= questions.headers()
            && fields.all(|field| matches!(field, Field::Choice(_)))
    }

    /// Whether the row `below` only divides wide headers, as "1, 2, 3" under "Choice" does.
    fn goes_on_in(&self, below: &SheetRow, kind: SheetKind) -> bool {
        // Every response has its number in the first column.
        if !below.is_filled(0) && (0..below.width()).any(|at| is_answer_label(&below.shown(at))) {
            return true;
        }
        let header = |at: usize| self.columns.get(at).map_or("", |it| &it.header);
        let is_added = |at: usize| adds_to(header(at), &below.shown(at));
        let is_id = |column: &Column| column.field() == Some(Field::id_of(kind));
        let id = self.columns.iter().position(is_id);
        if below.number - 1 != self.number || id.is_none_or(is_added) {
            return false;
        }
        let continues_header = |at: usize| is_added(at) && header(at).is_empty();
        let mut added = (0..below.width()).filter(|&at| is_added(at)).peekable();
        added.peek().is_some() && added.all(|at| continues_header(at) || continues_header(at + 1))
    }
}
