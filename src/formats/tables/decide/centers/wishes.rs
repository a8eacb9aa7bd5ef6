//! The names that students give, by which a table of centers shows where its cities are.

use foldhash::HashSet;

use crate::formats::tables::decide::column::Column;
use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::fields::hints_at_choice;
use crate::formats::tables::read::holds_ranks;
use crate::formats::tables::words::{key, last_part};
use crate::formats::tables::{Field, SheetRow, cell};
use crate::zone::loose_key;

/// Lists in one cell can all differ, and by this many every city has been seen.
const MAX_CELLS: usize = 200_000;
const MAX_CELL_BYTES: usize = 2000;
const SEPARATORS: [char; 4] = [';', '|', '\n', '>'];
/// They can stand within a name too.
const WEAK_SEPARATORS: [char; 2] = [',', '/'];

/// Shows some of a table's rows to a closure.
type EachRow = fn(&Survey, &mut dyn FnMut(&SheetRow));

/// Each is a [`key`]. Headers are among them, since a matrix names its cities there.
pub struct Wishes(HashSet<String>);

impl Wishes {
    pub fn of_first_rows(students: &[Survey], centers: &Survey) -> Self {
        Self::gather(students, centers, |table, look| {
            table.sample.iter().for_each(look)
        })
    }

    pub fn of_all_rows(students: &[Survey], centers: &Survey) -> Self {
        Self::gather(students, centers, |table, look| table.scan(|row| look(row)))
    }

    fn gather(students: &[Survey], centers: &Survey, each_row: EachRow) -> Self {
        let mut cells: HashSet<String> = HashSet::default();
        for table in students {
            let may_be_matrix = sure_columns(table).iter().all(|&at| holds_ranks(table, at));
            for column in table
                .columns
                .iter()
                .filter(|it| it.has_header() && may_be_matrix)
            {
                cells.extend(column.stated_subject(Field::RankOfCity).map(str::to_owned));
                cells.insert(column.header.clone());
                cells.extend(last_part(&column.header).map(|(_, name)| name.to_owned()));
            }
            let columns = wishing_columns(table, centers);
            each_row(table, &mut |row| {
                for &column in columns.iter().take_while(|&&at| at < row.width()) {
                    let text = row.shown(column);
                    let has_room = cells.len() < MAX_CELLS && text.len() < MAX_CELL_BYTES;
                    if has_room && !cells.contains(text.as_ref()) && !cell::is_placeholder(&text) {
                        cells.insert(text.into_owned());
                    }
                }
            });
        }
        let mut names: HashSet<&str> = HashSet::default();
        for name in cells.iter().flat_map(|text| text.split(SEPARATORS)) {
            names.insert(name.strip_suffix(".0").unwrap_or(name));
            names.extend(name.split(WEAK_SEPARATORS));
        }
        let mut keys: HashSet<String> = names.into_iter().map(key).collect();
        keys.remove("");
        Self(keys)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(&key(name))
    }
}

fn sure_columns(table: &Survey) -> Vec<usize> {
    table.columns_where(|_, it| it.choice_place().is_some() || it.field() == Some(Field::Choices))
}

/// Those that surely hold choices, or else those that may.
fn wishing_columns(table: &Survey, centers: &Survey) -> Vec<usize> {
    let sure = sure_columns(table);
    if !sure.is_empty() {
        return sure;
    }
    let is_hinted = |column: &Column| column.field().is_none() && hints_at_choice(&column.header);
    let mut columns = table.columns_where(|at, column| match column.field() {
        Some(Field::City) => true,
        field => table.counts(at).is_none() && (field == Some(Field::Rank) || is_hinted(column)),
    });
    // Cities may go by number, but so do ranks and marks. The centers must have those numbers.
    let mut coded = table.columns_where(|at, it| is_hinted(it) && table.counts(at).is_some());
    if columns.is_empty() && coded.len() > 1 {
        let known = all_cells(centers);
        coded.retain(|&at| table.mostly(at, |text| known.contains(text)));
        columns = coded;
    }
    columns
}

/// The [`loose_key`] of each of the centers' cells.
pub fn all_cells(centers: &Survey) -> HashSet<String> {
    let mut known = HashSet::default();
    centers.scan(|row| known.extend((0..row.width()).map(|at| loose_key(&row.shown(at)))));
    known
}
