//! The options `column` and `word`, which edit what a plan says of columns.

use foldhash::HashMap;

use super::columns::{ColumnPlan, Combine};
use crate::formats::tables::words::key;
use crate::formats::tables::{Field, SheetKind};
use crate::support::wording::quoted;
use crate::zone::loose_key;

const MAX_MAPPINGS: usize = 1000;

/// What the user said that one header means, or several with `+` or `*` between them.
#[derive(Clone, Debug)]
pub struct Mapping {
    pub header: String,
    /// The header's [`loose_key`].
    key: String,
    /// The only kind of table that it is for, if the user named one.
    only_in: Option<SheetKind>,
    /// `None` for whatever names the rows of the table that has the header.
    pub field: Option<Field>,
}

impl Mapping {
    /// The columns that it names, each by its place. `columns` has them by their keys.
    pub fn columns(&self, columns: &HashMap<String, Vec<usize>>) -> (Vec<usize>, Option<char>) {
        if let Some(own) = columns.get(&self.key) {
            return (own.clone(), None);
        }
        let sign = if self.key.contains('*') { '*' } else { '+' };
        let part = |key: &str| columns.get(key.trim())?.first().copied();
        let parts: Option<Vec<usize>> = self.key.split(sign).map(part).collect();
        (parts.unwrap_or_default(), Some(sign))
    }

    /// Whether its column can hold nothing else.
    fn stands_alone(&self) -> bool {
        let is_alone = |field: Field| field == Field::Ignore || field.number().is_some();
        self.field.is_some_and(is_alone)
    }
}

/// What the user said that a cell of one column means.
#[derive(Clone, Debug)]
pub struct Word {
    pub header: String,
    pub word: String,
    pub meaning: String,
}

#[derive(Clone, Debug, Default)]
pub struct Mappings {
    pub columns: Vec<Mapping>,
    pub words: Vec<Word>,
}

impl Mappings {
    /// `HEADER=FIELD`. `students:City` is the header "City" in the students alone.
    pub fn add_column(&mut self, text: &str) -> Result<(), String> {
        let parts = text.rsplit_once('=');
        let Some((header, name)) = parts.filter(|_| self.columns.len() < MAX_MAPPINGS) else {
            let text = quoted(text);
            return Err(format!(
                "column is {text}. Give HEADER=FIELD, as in Badge=student."
            ));
        };
        let scoped = header.split_once(':');
        let scoped = scoped.and_then(|(list, own)| Some((Some(SheetKind::named(list)?), own)));
        let (only_in, header) = scoped.unwrap_or((None, header));
        let is_id = key(name) == "id";
        let mapping = Mapping {
            header: header.trim().to_owned(),
            key: loose_key(header),
            only_in,
            field: (!is_id).then(|| Field::named(name)).transpose()?,
        };
        self.columns.retain(|earlier| {
            let is_rival = earlier.key == mapping.key && earlier.only_in == only_in;
            !is_rival || !(earlier.stands_alone() || mapping.stands_alone())
        });
        self.columns.push(mapping);
        Ok(())
    }

    /// `HEADER:WORD=MEANING`.
    pub fn add_word(&mut self, text: &str) -> Result<(), String> {
        let (cell, meaning) = text.rsplit_once('=').unwrap_or_default();
        let parts = cell.rsplit_once(':');
        let Some((header, word)) = parts.filter(|_| self.words.len() < MAX_MAPPINGS) else {
            let text = quoted(text);
            return Err(format!(
                "word is {text}. Give HEADER:WORD=MEANING, as in Status:Delisted=out."
            ));
        };
        let [header, word, meaning] = [header, word, meaning].map(|it| it.trim().to_owned());
        self.words.push(Word {
            header,
            word,
            meaning,
        });
        Ok(())
    }

    /// What the options say of each column with these headers, in a table of this kind. What they
    /// say of this kind alone wins.
    pub fn of_columns(&self, headers: &[String], kind: SheetKind) -> Vec<Vec<ColumnPlan>> {
        let mut entries = vec![Vec::new(); headers.len()];
        if self.columns.is_empty() {
            return entries;
        }
        let columns = by_key(headers);
        for only_in in [Some(kind), None] {
            let is_settled: Vec<bool> = entries.iter().map(|it| !it.is_empty()).collect();
            for mapping in self.columns.iter().filter(|it| it.only_in == only_in) {
                let field = mapping.field.unwrap_or(Field::id_of(kind));
                let (places, sign) = mapping.columns(&columns);
                let combine = sign.map(|sign| match sign {
                    _ if !field.is_count() => Combine::Join,
                    '*' => Combine::Multiply,
                    _ => Combine::Add,
                });
                for (turn, at) in places.into_iter().enumerate() {
                    if field.belongs_to(kind) && !is_settled[at] {
                        entries[at].push(ColumnPlan {
                            field: Some(field),
                            combine,
                            turn,
                            ..ColumnPlan::default()
                        });
                    }
                }
            }
        }
        entries
    }
}

/// The places of the headers, by their [`loose_key`].
pub fn by_key(headers: &[String]) -> HashMap<String, Vec<usize>> {
    let mut columns: HashMap<String, Vec<usize>> = HashMap::default();
    for (at, header) in headers.iter().enumerate() {
        columns.entry(loose_key(header)).or_default().push(at);
    }
    columns
}
