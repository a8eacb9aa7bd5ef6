//! Which columns give a student's class, and where they are missing or may hold something else.

use std::ops::RangeInclusive;

use super::standings;
use crate::draft::{Draft, FaultCode};
use crate::formats::tables::decide::evidence::Clue;
use crate::formats::tables::decide::scale::{ScaleEnd, note_reversal};
use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::fields::Meaning;
use crate::formats::tables::words::{has_key, has_word, key};
use crate::formats::tables::{Field, Flaw, numbers};
use crate::support::wording::code;
use crate::zone::loose_key;

const SCHOOL_YEARS: RangeInclusive<u64> = 5..=12;
const BESIDE_A_YEAR: &str = "section sec division div";
/// Classes that nobody has headed so are few.
const MAX_UNHEADED_CLASS: u64 = 20;

const CLASS: Clue = Clue {
    field: Field::Class,
    fits: |table, at| {
        let counts = table.counts(at).unwrap_or_default();
        let counts_up = counts.is_sorted_by(|a, b| a < b) && counts.len() > 2;
        let is_numbering = counts_up || has_word(table.header(at), "id");
        let are_few = counts.iter().all(|&count| count <= MAX_UNHEADED_CLASS);
        are_few && !is_numbering && counts.contains(&1) && counts.iter().any(|&count| count > 1)
    },
    reason: "",
    hints: &[],
};

pub fn take(table: &mut Survey, draft: &Draft) {
    let settings = table.switches.settings;
    if let Some(by) = settings.priority_by {
        return standings::take(table, by);
    }
    if let Some(&at) = table
        .columns_where(|_, it| it.field().is_some_and(Field::is_standing))
        .first()
    {
        let message = "Nothing says who comes first in this column. Say it with --priority-by: \
                       highest_score, lowest_score, earliest_time or latest_time.";
        table.refuse(Flaw::at(at, FaultCode::InvalidOption, message));
    }
    if settings.reddy_goel_classes {
        return take_gender_and_disability(table);
    }
    // A "Group" that a form has for everyone, and that is empty, says nothing of classes.
    for at in table.surest(Field::Class) {
        if !table.has_plainly(Field::Class) && table.is_empty(at) {
            table.columns[at].meaning = None;
        }
    }
    if !settings.class_labels.is_empty() {
        follow_labels(table);
        table.take(Field::Class);
    } else if let Some(at) = table.take(Field::Class) {
        if !draft.is_revision() {
            doubt_school_years(table, at);
        }
        note_reversal(table, at, Field::Class, ScaleEnd::Low, draft);
    }
}

fn take_gender_and_disability(table: &mut Survey) {
    if !table.has(Field::Gender) && !table.has(Field::Disability) {
        return;
    }
    // Beside gender and disability, a "Category" is something else than the class.
    if table.has_plainly(Field::Class) {
        table.take(Field::Class);
    }
    table.require(Field::Gender, "Gender");
    // A column "PwD" that the user has made a need gives the class too.
    let is_disability =
        |&at: &usize| Meaning::field_of(table.header(at), table.kind) == Some(Field::Disability);
    match table
        .surest(Field::NeedsFacility)
        .into_iter()
        .find(is_disability)
    {
        Some(need) if !table.has(Field::Disability) => _ = table.use_as(need, Field::Disability),
        Some(_) | None => _ = table.require(Field::Disability, "PwD"),
    }
}

/// Has the column with the board's labels give the class, if the one that is headed so has none.
fn follow_labels(table: &mut Survey) {
    let labels = &table.switches.settings.class_labels;
    let is_label = |text: &str| labels.contains_key(&loose_key(text));
    let has_labels = |&at: &usize| table.cells(at).any(|text| is_label(&text));
    if table.has_stated(Field::Class) || table.surest(Field::Class).iter().any(has_labels) {
        return;
    }
    let mut labelled = table.spare_columns();
    labelled.retain(|&at| table.mostly(at, is_label) && table.counts(at).is_none());
    if let [only] = labelled[..] {
        table.assume(
            &[(only, Field::Class)],
            "they are the labels of --class-order",
        );
    }
}

/// At a school, "Class" is the year, and the youngest would always come first.
fn doubt_school_years(table: &mut Survey, at: usize) {
    if table.columns[at].is_stated() || key(table.header(at)) != "class" {
        return;
    }
    let is_year = |text: &str| numbers::count(text).is_ok_and(|it| SCHOOL_YEARS.contains(&it));
    let mut only_years = table.mostly(at, is_year);
    if only_years {
        table.scan(|row| only_years &= is_year(&row.shown(at)));
    }
    if only_years || table.headers.iter().any(|it| has_key(it, BESIDE_A_YEAR)) {
        let message = format!(
            "The column {} was read as the priority, with the lowest number first, but it looks \
             like the year at school.",
            table.listed(&[at])
        );
        let other = table
            .fitting(&CLASS)
            .0
            .first()
            .map(|&it| table.flag(it, Field::Class));
        table.doubt(
            message,
            "If it is,",
            vec![other.unwrap_or(table.flag(at, Field::Ignore))],
        );
    }
}

/// With no classes all students are equal. That is refused where the options or the `table` speak
/// of a priority.
pub fn refuse_equality(table: &mut Survey) {
    let settings = table.switches.settings;
    let (candidates, _) = table.fitting(&CLASS);
    table.note_candidates(&candidates, Field::Class);
    // A score has no meaning until its direction is given.
    let is_score = |at| Meaning::field_of(table.header(at), table.kind) == Some(Field::Score);
    let has_sign =
        !candidates.is_empty() || table.spare(is_score).is_some() || table.has(Field::Disability);
    let has_more_classes =
        settings.number_of_classes.is_some() || !settings.class_labels.is_empty();
    if let Some(by) = settings.priority_by {
        let field = Field::standing(by);
        let example = if by.is_by_time() { "Time" } else { "Score" };
        let message = format!(
            "The zone goes by {}, and no column holds the {field}. Head one \"{example}\", or name \
             yours with --column \"HEADER={field}\".",
            code(&by)
        );
        table.ask_for(field, message);
    } else if settings.reddy_goel_classes {
        let message = "No columns hold gender and disability. Head them \"Gender\" and \"PwD\", or \
                       name yours with --column \"HEADER=gender\" and --column \
                       \"HEADER=disability\".";
        table.ask_for(Field::Gender, message.into());
    } else if (has_sign || has_more_classes) && settings.number_of_classes.as_deref() != Some("1") {
        let message = "No column holds the class. Head one \"Class\", name yours with --column \
                       \"HEADER=class\", or have gender and disability give the classes with \
                       --paper-classes. To go by marks or by the time of application, say who \
                       comes first with --priority-by. If all are equal, pass \
                       --number-of-classes 1.";
        table.ask_for(Field::Class, message.into());
    }
}
