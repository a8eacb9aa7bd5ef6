//! Finds a sheet's separator and its header.

use super::field::Field;
use super::form_rows::{filled_cells, is_answer_label, is_import_ids, is_wordy};
use super::meaning::{Meaning, Sureness, hints_at_choice};
use super::settings::TableSettings;
use super::words::{key, only_place, words};
use crate::formats::tables::grid::{Sheet, SheetRow, cell};
use crate::formats::tables::kind::SheetKind;

/// All that Excel holds.
pub const MAX_COLUMNS: usize = 16_384;
const SEPARATORS: &[u8] = b",;\t|";
/// A header is looked for in this many rows, and bytes.
const MAX_TOP_ROWS: usize = 100;
const MAX_TOP_BYTES: usize = 1 << 18;
/// A longer cell is prose.
const MAX_HEADER_BYTES: usize = 300;
/// A cell such as "2" or "IInd" says nothing without the header above it.
const MAX_BARE_PLACE_BYTES: usize = 4;

pub struct Column {
    /// Empty where there is none that could be one.
    pub header: String,
    pub meaning: Option<Meaning>,
    /// What else the user said that it holds.
    also: Vec<Field>,
    /// What the reader took it for.
    pub read_as: Option<Field>,
    /// Whether its cells are kept as they are, beside any use as a field.
    pub is_kept: bool,
}

impl Column {
    fn new(header: &str, kind: SheetKind, settings: &TableSettings) -> Self {
        let mut column = Self {
            header: String::new(),
            meaning: None,
            also: Vec::new(),
            read_as: None,
            is_kept: false,
        };
        if header.is_empty() || header.len() > MAX_HEADER_BYTES || cell::damage(header).is_some() {
            return column;
        }
        column.header = header.to_owned();
        column.also = settings.mapped_fields(header, kind);
        column.meaning = match column.also.pop() {
            Some(field) => Some(Meaning {
                field,
                sureness: Sureness::Mapped,
            }),
            None => meaning_under(settings, header, kind),
        };
        column
    }

    #[inline]
    pub fn has_header(&self) -> bool {
        !self.header.is_empty()
    }

    /// The field that its header means.
    pub fn field(&self) -> Option<Field> {
        Some(self.meaning?.field)
    }

    /// How surely its header means `field`, if at all.
    pub fn sureness_of(&self, field: Field) -> Option<Sureness> {
        match self.meaning {
            Some(meaning) if meaning.field == field => Some(meaning.sureness),
            _ if self.also.contains(&field) => Some(Sureness::Mapped),
            _ => None,
        }
    }

    /// Whether the user said what it holds.
    pub fn is_mapped(&self) -> bool {
        self.meaning
            .is_some_and(|meaning| meaning.sureness == Sureness::Mapped)
    }

    /// Whether it has a header that means no field, and no reader has taken it.
    pub fn is_unknown(&self) -> bool {
        self.has_header() && self.meaning.is_none() && self.read_as.is_none()
    }

    /// Its place, if its header is that of a numbered choice.
    pub fn choice_place(&self) -> Option<u32> {
        let Field::Choice(place) = self.field()? else {
            return None;
        };
        Some(place)
    }
}

fn meaning_under(settings: &TableSettings, header: &str, kind: SheetKind) -> Option<Meaning> {
    let meaning = Meaning::of(header, kind).filter(|it| settings.reads(it.field, kind))?;
    // Where there are schools, this heads their counts.
    let is_count =
        settings.has_schools && meaning.field == Field::Student && key(header) == "students";
    (!is_count).then_some(meaning)
}

/// How much a row looks like a header. Each of these counts for more than all that follow it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    /// Whether it names the id and another field.
    is_whole: bool,
    fields: usize,
    /// Of a title "Students" and a header "Student, Pune, Goa", the second is the header.
    has_several_headers: bool,
}

impl Likeness {
    fn of(columns: &[Column], kind: SheetKind) -> Self {
        let mut fields = Vec::new();
        for mut field in columns.iter().filter_map(Column::field) {
            // Cells such as "City 2" stand in students' rows too, so choices count once.
            if let Field::Choice(_) = field {
                field = Field::Choices;
            }
            if field != Field::Ignore && !fields.contains(&field) {
                fields.push(field);
            }
        }
        let headers = columns.iter().filter(|column| column.has_header()).count();
        Self {
            is_whole: fields.len() > 1 && fields.contains(&Field::id_of(kind)),
            fields: fields.len(),
            has_several_headers: headers > 1,
        }
    }
}

pub struct HeaderRow {
    pub separator: u8,
    /// That of its last row, if it has two.
    pub number: u32,
    pub columns: Vec<Column>,
    /// The first rows below it.
    pub sample: Vec<SheetRow>,
}

impl HeaderRow {
    /// Takes the separator and the first row that name the most fields of `kind`. Where no row
    /// names any, a row of words will do.
    pub fn find(sheet: &Sheet, kind: SheetKind, settings: &TableSettings) -> Option<Self> {
        let separators = match &sheet.separator {
            Some(known) => std::slice::from_ref(known),
            None => SEPARATORS,
        };
        let mut best: Option<(Likeness, Self)> = None;
        let mut wordy: Option<Self> = None;
        for &separator in separators {
            let top = top_rows(sheet, separator);
            let columns_at = |at: usize| as_columns(&top[at], kind, settings);
            let at_row = |at: usize, columns| Self {
                separator,
                number: top[at].number,
                columns,
                sample: top[at + 1..].to_vec(),
            };
            if let Some(below @ 1..) = top.iter().position(is_import_ids) {
                let mut header = at_row(below - 1, columns_at(below - 1));
                header.number = header.sample.remove(0).number;
                return Some(header);
            }
            let mut first_whole = None;
            for at in 0..top.len() {
                // Below a whole header and its second row stand entries, which a better header
                // must not hide.
                if first_whole.is_some_and(|first| at > first + 1) {
                    break;
                }
                let columns = columns_at(at);
                let likeness = Likeness::of(&columns, kind);
                if likeness.is_whole && first_whole.is_none() {
                    first_whole = Some(at);
                }
                if likeness.fields > 0 && best.as_ref().is_none_or(|(known, _)| likeness > *known) {
                    best = Some((likeness, at_row(at, columns)));
                }
            }
            let widest = top.iter().map(filled_cells).max().unwrap_or(0);
            let first_wide = top.iter().position(|row| 2 * filled_cells(row) > widest);
            if let Some(at) = first_wide.filter(|&at| is_wordy(&top[at]) && kind.is_required())
                && wordy
                    .as_ref()
                    .is_none_or(|known| top[at].width() > known.columns.len())
            {
                wordy = Some(at_row(at, columns_at(at)));
            }
        }
        let mut header = match (best, wordy) {
            (Some((_, best)), Some(wordy)) if best.is_answers_to(&wordy) => wordy,
            (Some((_, best)), _) => best,
            (None, wordy) => wordy?,
        };
        if header.has_second_row(kind) {
            header.join_second_row(kind, settings);
        }
        Some(header)
    }

    /// Whether this is only a row of cells such as "1st choice", under the `questions` of a form.
    fn is_answers_to(&self, questions: &Self) -> bool {
        let headers = |row: &Self| row.columns.iter().filter(|it| it.has_header()).count();
        let mut fields = self.columns.iter().filter_map(Column::field);
        self.number > questions.number
            && headers(self) <= headers(questions)
            && fields.all(|field| matches!(field, Field::Choice(_)))
    }

    fn header(&self, column: usize) -> &str {
        self.columns.get(column).map_or("", |it| &it.header)
    }

    fn width_with(&self, below: &SheetRow) -> usize {
        below.width().max(self.columns.len()).min(MAX_COLUMNS)
    }

    /// Whether the row `below` says something in this column that the header does not.
    fn is_added_to(&self, below: &SheetRow, column: usize) -> bool {
        let text = below.shown(column);
        !text.is_empty() && text != self.header(column) && !is_answer_label(&text)
    }

    /// Whether the next row only divides wide headers, as "1, 2, 3" under "Choice" does.
    fn has_second_row(&self, kind: SheetKind) -> bool {
        let Some(below) = self.sample.first() else {
            return false;
        };
        // Every response has its number in the first column.
        let labels = (0..below.width()).filter(|&at| is_answer_label(&below.shown(at)));
        if labels.count() > 0 && !below.is_filled(0) {
            return true;
        }
        let is_id = |column: &Column| column.field() == Some(Field::id_of(kind));
        let Some(id) = self.columns.iter().position(is_id) else {
            return false;
        };
        let is_added = |at: usize| self.is_added_to(below, at);
        if below.number - 1 != self.number || is_added(id) {
            return false;
        }
        let continues_header = |at: usize| is_added(at) && self.header(at).is_empty();
        let divides = |&at: &usize| continues_header(at) || continues_header(at + 1);
        let added: Vec<usize> = (0..self.width_with(below))
            .filter(|&at| is_added(at))
            .collect();
        !added.is_empty() && added.iter().all(divides)
    }

    fn join_second_row(&mut self, kind: SheetKind, settings: &TableSettings) {
        let below = self.sample.remove(0);
        let mut columns = Vec::new();
        let mut wide_header = "";
        for at in 0..self.width_with(&below) {
            if !self.header(at).is_empty() {
                wide_header = self.header(at);
            }
            let header = if self.is_added_to(&below, at) {
                divided_header(wide_header, &below.shown(at), kind, settings)
            } else {
                self.header(at).to_owned()
            };
            columns.push(Column::new(&header, kind, settings));
        }
        self.columns = columns;
        self.number = below.number;
    }
}

/// The header of the column that has `part` under `wide_header`.
fn divided_header(
    wide_header: &str,
    part: &str,
    kind: SheetKind,
    settings: &TableSettings,
) -> String {
    let field = |header| Meaning::of(header, kind).map(|meaning| meaning.field);
    if settings.is_exam && field(part) != Some(Field::Capacity) {
        if field(wide_header) == Some(Field::Capacity) {
            return format!("Seats {part}");
        }
        if field(wide_header) == Some(Field::Paper) {
            return format!("Paper {part}");
        }
    }
    if part.len() <= MAX_BARE_PLACE_BYTES
        && hints_at_choice(wide_header)
        && let Some(place) = only_place(&words(part))
    {
        return format!("Choice {place}");
    }
    part.to_owned()
}

fn top_rows(sheet: &Sheet, separator: u8) -> Vec<SheetRow> {
    let mut rows = sheet.rows(separator);
    let mut top = Vec::new();
    while top.len() < MAX_TOP_ROWS && rows.bytes_read() < MAX_TOP_BYTES {
        let Ok(Some(row)) = rows.advance() else {
            break;
        };
        top.push(row.clone());
    }
    top
}

fn as_columns(row: &SheetRow, kind: SheetKind, settings: &TableSettings) -> Vec<Column> {
    let column = |at| Column::new(&row.shown(at), kind, settings);
    (0..row.width().min(MAX_COLUMNS)).map(column).collect()
}
