//! What the words mean in a column that marks rows as withdrawn, closed or inactive.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::survey::Survey;
use crate::draft::FaultCode;
use crate::formats::tables::plan::{IN, OUT};
use crate::formats::tables::words::{has_key, has_stem, has_word};
use crate::formats::tables::{Field, Flag, FlagOffer, Flaw, SheetKind, SheetRow, cell};
use crate::support::wording::{counted, listed, quoted};
use crate::zone::loose_key;

/// A cell that is only one of these takes its row out.
const OUT_WORDS: &str = "out withdrawn withdrew cancelled canceled rejected deleted removed \
                         dropped debarred disqualified ineligible noteligible inactive \
                         notactive closed \
                         unavailable notavailable notinuse रद्द निरस्त";
const IN_WORDS: &str = "in ok active enabled eligible inuse open available operational working \
                        approved accepted confirmed selected valid verified registered enrolled \
                        paid complete completed submitted live functional new existing सक्रिय";
/// A cell that speaks of one of these among other words draws a warning.
const OUT_STEMS: &str = "withdr cancel reject debar disqualif inactive closed duplicate suspend \
                         refund blacklist disabled";
/// A no under one of these may take a row out.
const IN_USE: &str = "available open approved confirmed selected use include operational valid";
const REMARK_STEMS: &str = "remark comment note status flag";
/// A longer cell is prose.
const MAX_MARK_BYTES: usize = 200;
const MAX_REMEMBERED_WORDS: usize = 1000;
/// Beside all that are out, a plan lists no more words than this.
const MAX_PLANNED_WORDS: usize = 30;
const MAX_WATCHED_COLUMNS: usize = 20;
const MIN_ROWS_FOR_A_MAJORITY: usize = 10;
const MAX_NAMED_ROWS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mark {
    In,
    Out,
    /// It speaks of being out, but not plainly.
    Doubtful,
    Unknown,
}

/// How many rows have a mark, and the ids of the first.
#[derive(Default)]
struct MarkedRows {
    count: usize,
    ids: Vec<String>,
}

impl MarkedRows {
    fn in_words(&self) -> String {
        let ids = listed(self.ids.iter().map(String::as_str));
        let lead = if self.count > self.ids.len() {
            "among them "
        } else {
            ""
        };
        format!("{} ({lead}{ids})", counted(self.count as u64, "row"))
    }
}

struct WatchedColumn {
    column: usize,
    /// `None` for remarks, which take no row out.
    field: Option<Field>,
    /// What a yes or a no does, by which of the two it is. Under "Status", 0 can mean anything.
    telling_answer: Option<(bool, Mark)>,
    /// Whether a word that is neither in nor out is asked about.
    asks: bool,
    /// What the user said, by each word's [`loose_key`].
    stated: HashMap<String, Mark>,
    /// A million rows have few different cells here.
    words: HashMap<String, Mark>,
    rows: HashMap<Mark, MarkedRows>,
}

impl WatchedColumn {
    fn new(table: &Survey, at: usize) -> Option<Self> {
        let (column, header) = (&table.columns[at], table.header(at));
        let field = column.field();
        let is_about_status = has_word(header, "status approval");
        let is_vague = has_word(header, "status") && !column.is_stated();
        let says_yes = || table.cells(at).any(|it| cell::yes_or_no(&it) == Some(true));
        let telling_answer = match field {
            Some(Field::Withdrawn) => Some((true, Mark::Out)),
            Some(Field::Active) if !is_vague => Some((false, Mark::Out)),
            Some(Field::Active) => says_yes().then_some((false, Mark::Doubtful)),
            None if has_key(header, IN_USE) => Some((false, Mark::Doubtful)),
            None if has_stem(header, REMARK_STEMS) || is_about_status => None,
            _ => return None,
        };
        let mut stated = HashMap::default();
        for (word, meaning) in field
            .and_then(|it| column.details(it))
            .iter()
            .flat_map(|it| &it.words)
        {
            let mark = match meaning.as_deref() {
                Some(IN) => Mark::In,
                Some(OUT) => Mark::Out,
                Some(_) | None => Mark::Unknown,
            };
            stated.insert(loose_key(word), mark);
        }
        Some(Self {
            column: at,
            field,
            telling_answer,
            asks: field.is_some() || is_about_status || has_key(header, IN_USE),
            stated,
            words: HashMap::default(),
            rows: HashMap::default(),
        })
    }

    fn watch(&mut self, row: &SheetRow, id: usize) {
        let text = row.shown(self.column);
        if (text.is_empty() && !self.stated.contains_key("")) || text.len() > MAX_MARK_BYTES {
            return;
        }
        let mark = self.words.get(&*text).copied().unwrap_or_else(|| {
            let mark = self.make_out(&text);
            if self.words.len() < MAX_REMEMBERED_WORDS || mark == Mark::Out {
                self.words.insert(text.to_string(), mark);
            }
            mark
        });
        if mark != Mark::In {
            let rows = self.rows.entry(mark).or_default();
            rows.count += 1;
            if rows.ids.len() < MAX_NAMED_ROWS {
                rows.ids.push(row.shown(id).into_owned());
            }
        }
    }

    fn make_out(&self, text: &str) -> Mark {
        let answer = cell::yes_or_no(text);
        let is_out = has_key(text, OUT_WORDS);
        let speaks_of_out = is_out || has_stem(text, OUT_STEMS);
        match (self.stated.get(&loose_key(text)), self.telling_answer) {
            (Some(Mark::Unknown), _) if speaks_of_out || answer.is_some() => Mark::Doubtful,
            (Some(&mark), _) => mark,
            _ if cell::is_unsaid(text) => Mark::In,
            (None, Some((telling, mark))) if answer == Some(telling) => mark,
            _ if is_out && self.field.is_some() => Mark::Out,
            _ if speaks_of_out => Mark::Doubtful,
            _ if !self.asks || answer.is_some() || has_key(text, IN_WORDS) => Mark::In,
            _ => Mark::Unknown,
        }
    }

    /// A column that would take out most of a list's rows is more likely to mean something else.
    fn doubt_majority(&mut self, all_rows: usize) {
        let is_most =
            |out: &MarkedRows| all_rows >= MIN_ROWS_FOR_A_MAJORITY && 2 * out.count > all_rows;
        if self.stated.is_empty() && self.rows.get(&Mark::Out).is_some_and(is_most) {
            let out = self.rows.remove(&Mark::Out).unwrap_or_default();
            self.rows.insert(Mark::Doubtful, out);
            for mark in self.words.values_mut().filter(|it| **it == Mark::Out) {
                *mark = Mark::Doubtful;
            }
        }
    }

    fn words_with(&self, wanted: Mark) -> Vec<&str> {
        let marked = self.words.iter().filter(|(_, mark)| **mark == wanted);
        let mut words: Vec<&str> = marked.map(|(word, _)| word.as_str()).collect();
        words.sort_unstable();
        words
    }

    /// The flags that take the doubtful rows out.
    fn confirming_flags(&self, table: &Survey) -> Vec<Flag> {
        // A remark may be personal, and a warning is stored.
        if self.field.is_none() {
            return vec![table.flag(self.column, Field::Active)];
        }
        let words = self
            .words_with(Mark::Doubtful)
            .into_iter()
            .take(MAX_NAMED_ROWS);
        words
            .map(|word| word_flag(&table.label(self.column), word, OUT))
            .collect()
    }

    fn tell(&self, table: &mut Survey) {
        let header = quoted(&table.label(self.column));
        if let Some(rows) = self.rows.get(&Mark::Out) {
            let fate = match table.kind {
                SheetKind::Centers => "was given no seats",
                SheetKind::Schools => "loses its counted students, though none listed by id",
                _ => "was left out",
            };
            table.findings.assume(format!(
                "The column {header} marks {} as not taking part, and each {fate}. To keep them, \
                 pass {}.",
                rows.in_words(),
                Flag::spelt(&[table.flag(self.column, Field::Ignore)])
            ));
        }
        if let Some(rows) = self.rows.get(&Mark::Doubtful) {
            let rows = rows.in_words();
            let message = format!(
                "The column {header} may mark {rows} as not taking part, but they were kept."
            );
            table.doubt(message, "If it does,", self.confirming_flags(table));
        }
        if let Some(rows) = self.rows.get(&Mark::Unknown) {
            self.ask(table, &header, rows);
        }
    }

    /// Beside a word for in, and none for out, an unknown word is likely to be that one. Students
    /// have many words for in, such as Pending, so only for a center is that a fault.
    fn ask(&self, table: &mut Survey, header: &str, rows: &MarkedRows) {
        let is_word = |word: &&str| has_key(word, IN_WORDS);
        let has_in = self.words_with(Mark::In).iter().any(is_word);
        if self.field.is_none() && !has_in {
            return;
        }
        let (words, label) = (self.words_with(Mark::Unknown), table.label(self.column));
        let mut message = format!(
            "The column {header} seems to say whether a row takes part, and allot does not know \
             what it means by {}. That is in {}.",
            listed(words.iter().copied()),
            rows.in_words()
        );
        let mut choices = Vec::new();
        if let [word] = words[..] {
            choices.extend([OUT, IN].map(|it| vec![word_flag(&label, word, it)]));
        } else {
            let example = Flag::spelt(&[word_flag(&label, "WORD", OUT)]);
            message += &format!(" Say it of each word with {example}, or with in for out.");
        }
        let is_of_seats = matches!(table.kind, SheetKind::Centers | SheetKind::Rooms);
        if has_in && is_of_seats && self.field.is_some() && !self.rows.contains_key(&Mark::Out) {
            let lead = "To say it,".into();
            let flaw = Flaw::at(self.column, FaultCode::UnknownWord, message);
            return table.ask(flaw, FlagOffer { lead, choices });
        }
        let flags = choices.into_iter().next().unwrap_or_default();
        table.doubt(message + " They were kept.", "To leave them out,", flags);
    }

    fn planned_words(&self) -> BTreeMap<String, Option<String>> {
        let mut planned = BTreeMap::new();
        for (mark, meaning, most) in [
            (Mark::Out, Some(OUT), usize::MAX),
            (Mark::In, Some(IN), MAX_PLANNED_WORDS),
            (Mark::Doubtful, None, usize::MAX),
            (Mark::Unknown, None, MAX_PLANNED_WORDS),
        ] {
            let words = self.words_with(mark).into_iter().take(most);
            planned.extend(words.map(|word| (word.to_owned(), meaning.map(str::to_owned))));
        }
        planned
    }
}

fn word_flag(header: &str, word: &str, meaning: &str) -> Flag {
    Flag::new("word", format!("{header}:{word}={meaning}"))
}

/// Takes each such column, with what its words mean. `id` is the column that names a row.
pub fn take(table: &mut Survey, id: usize) {
    let untaken = table.columns_where(|_, column| !column.is_taken());
    let watched = untaken
        .into_iter()
        .filter_map(|at| WatchedColumn::new(table, at));
    let mut watched: Vec<WatchedColumn> = watched.take(MAX_WATCHED_COLUMNS).collect();
    if watched.is_empty() {
        return;
    }
    let mut all_rows = 0;
    table.scan(|row| {
        all_rows += 1;
        watched.iter_mut().for_each(|column| column.watch(row, id));
    });
    for column in &mut watched {
        if !table.columns[column.column].is_stated() {
            column.doubt_majority(all_rows);
        }
        column.tell(table);
        if let Some(field) = column.field {
            let words = &mut table.use_as(column.column, field).words;
            for (word, meaning) in column.planned_words() {
                words.entry(word).or_insert(meaning);
            }
        }
    }
}
