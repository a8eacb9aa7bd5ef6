//! Rows that a column marks as withdrawn, closed or inactive.

use foldhash::HashSet;

use crate::formats::tables::columns::words::{has_stem, has_word, key};
use crate::formats::tables::columns::{Field, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{SheetRow, cell};
use crate::formats::tables::kind::SheetKind;
use crate::support::wording::{counted, listed, quoted};
use crate::zone::WarningCode;

/// A cell that is only one of these takes its row out.
const OUT: &[&str] = &[
    "withdrawn",
    "withdrew",
    "cancelled",
    "canceled",
    "rejected",
    "deleted",
    "removed",
    "dropped",
    "debarred",
    "disqualified",
    "ineligible",
    "noteligible",
    "inactive",
    "notactive",
    "closed",
    "unavailable",
    "notavailable",
    "notinuse",
    "रद्द",
    "निरस्त",
];
/// A cell that speaks of one of these among other words draws a warning.
const OUT_STEMS: &[&str] = &[
    "withdr",
    "cancel",
    "reject",
    "debar",
    "disqualif",
    "inactive",
    "closed",
    "duplicate",
    "suspend",
    "refund",
    "blacklist",
    "disabled",
];
/// A no under one of these may take a row out.
const IN_USE: &[&str] = &[
    "available",
    "open",
    "approved",
    "confirmed",
    "selected",
    "use",
    "include",
    "operational",
    "valid",
];
const REMARK_STEMS: &[&str] = &["remark", "comment", "note", "status", "flag"];
/// A longer cell is prose.
const MAX_MARK_BYTES: usize = 200;
const MAX_REMEMBERED_CELLS: usize = 1000;
const MAX_WATCHED_COLUMNS: usize = 20;
const MIN_ROWS_FOR_A_MAJORITY: usize = 10;
const MAX_NAMED_ROWS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    In,
    Out,
    Doubtful,
}

/// The rows that have a mark, and the ids of the first.
#[derive(Default)]
struct Marked {
    rows: Vec<u32>,
    ids: Vec<String>,
}

impl Marked {
    fn add(&mut self, row: &SheetRow, id: usize) {
        self.rows.push(row.number);
        if self.ids.len() < MAX_NAMED_ROWS {
            self.ids.push(row.shown(id).into_owned());
        }
    }

    fn in_words(&self) -> String {
        let ids = listed(self.ids.iter().map(String::as_str));
        let lead = if self.rows.len() > self.ids.len() {
            "among them "
        } else {
            ""
        };
        format!("{} ({lead}{ids})", counted(self.rows.len() as u64, "row"))
    }
}

struct Watched {
    column: usize,
    /// `None` for remarks, which take no row out.
    field: Option<Field>,
    /// What a yes or a no does, by which of the two it is. Under "Status", 0 can mean anything.
    telling_answer: Option<(bool, Mark)>,
    /// A million rows have few different cells here.
    known_cells: foldhash::HashMap<String, Mark>,
    out: Marked,
    doubtful: Marked,
}

impl Watched {
    fn new(table: &Table, column: usize) -> Option<Self> {
        let header = table.header(column);
        let field = table.columns[column].field();
        let is_vague = has_word(header, &["status"]) && !table.columns[column].is_mapped();
        let says_yes = || {
            table
                .cells(column)
                .any(|it| cell::yes_or_no(&it) == Some(true))
        };
        let telling_answer = match field {
            Some(Field::Withdrawn) => Some((true, Mark::Out)),
            Some(Field::Active) if !is_vague => Some((false, Mark::Out)),
            Some(Field::Active) if says_yes() => Some((false, Mark::Doubtful)),
            Some(Field::Active) => None,
            None if IN_USE.contains(&key(header).as_str()) => Some((false, Mark::Doubtful)),
            None if has_stem(header, REMARK_STEMS) => None,
            _ => return None,
        };
        Some(Self {
            column,
            field,
            telling_answer,
            known_cells: foldhash::HashMap::default(),
            out: Marked::default(),
            doubtful: Marked::default(),
        })
    }

    fn mark(&mut self, text: &str) -> Mark {
        if text.is_empty() || text.len() > MAX_MARK_BYTES {
            return Mark::In;
        }
        if let Some(&mark) = self.known_cells.get(text) {
            return mark;
        }
        let mark = self.make_out(text);
        if self.known_cells.len() < MAX_REMEMBERED_CELLS {
            self.known_cells.insert(text.to_owned(), mark);
        }
        mark
    }

    fn make_out(&self, text: &str) -> Mark {
        let is_unsaid = text != "0" && cell::is_placeholder(text);
        if let Some((answer, mark)) = self.telling_answer
            && !is_unsaid
            && cell::yes_or_no(text) == Some(answer)
        {
            return mark;
        }
        let is_out = OUT.contains(&key(text).as_str());
        if is_out && self.field.is_some() {
            Mark::Out
        } else if is_out || has_stem(text, OUT_STEMS) {
            Mark::Doubtful
        } else {
            Mark::In
        }
    }

    /// A column that would take out most of a list's `rows` is more likely to mean something else.
    fn doubt_majority(&mut self, rows: usize, table: &Table) {
        let is_most = rows >= MIN_ROWS_FOR_A_MAJORITY && 2 * self.out.rows.len() > rows;
        if is_most && !table.columns[self.column].is_mapped() {
            self.doubtful = std::mem::take(&mut self.out);
        }
    }

    fn warn(&self, table: &Table, findings: &mut Findings) {
        let header = quoted(table.header(self.column));
        if !self.out.rows.is_empty() {
            let fate = match table.kind {
                SheetKind::Centers => "was given no seats",
                SheetKind::Schools => "loses its counted students, though none listed by id",
                _ => "was left out",
            };
            let message = format!(
                "The column {header} marks {} as not taking part, and each {fate}. To keep them, \
                 pass {}.",
                self.out.in_words(),
                table.flags(&[(self.column, Field::Ignore)])
            );
            findings.warn(WarningCode::Assumed, message);
        }
        if !self.doubtful.rows.is_empty() {
            let message = format!(
                "The column {header} may mark {} as not taking part, but they were kept. If it \
                 does, delete them, or for plain marks pass {}.",
                self.doubtful.in_words(),
                table.flags(&[(self.column, self.field.unwrap_or(Field::Active))])
            );
            findings.warn(WarningCode::Suspect, message);
        }
    }
}

/// The numbers of the rows that are out. `id` is the column that names a row in a warning.
pub fn find(table: &mut Table, id: usize, findings: &mut Findings) -> HashSet<u32> {
    let unread = table.columns_where(|_, column| column.read_as.is_none());
    let watched = unread.into_iter().filter_map(|at| Watched::new(table, at));
    let mut watched: Vec<Watched> = watched.take(MAX_WATCHED_COLUMNS).collect();
    let mut rows = HashSet::default();
    if watched.is_empty() {
        return rows;
    }
    let mut all_rows = 0;
    table.scan(|row| {
        all_rows += 1;
        for column in &mut watched {
            match column.mark(&row.shown(column.column)) {
                Mark::In => {}
                Mark::Doubtful => column.doubtful.add(row, id),
                Mark::Out => column.out.add(row, id),
            }
        }
    });
    for column in &mut watched {
        column.doubt_majority(all_rows, table);
        rows.extend(&column.out.rows);
        column.warn(table, findings);
        if let Some(field) = column.field {
            table.read_as(column.column, field);
        }
    }
    rows
}
