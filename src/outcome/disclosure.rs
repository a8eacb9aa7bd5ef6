//! How much of one student's answer a publication lets out.
//!
//! It works on the answer's JSON, since that is how a large job's answers are stored.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use serde_json::value::{Value, to_raw_value};
use utoipa::ToSchema;

use super::raw_object::RawObject;
use crate::zone::Owner;

/// All that an answer holds while only cities are out. A new field stays hidden until it is here.
const OF_A_CITY: [&str; 12] = [
    "student",
    "class",
    "standing",
    "city",
    "region",
    "school",
    "preference",
    "outside_list",
    "sittings",
    "reason",
    "columns",
    "explanation",
];
const OF_A_SHIFT: [&str; 3] = ["paper", "shift", "shift_name"];
/// The one reason whose message may name centers.
const NO_CENTER_SUITS: &str = "no_center_suits";

/// What candidates are told: their `city` and shifts, or their whole `seat`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Reveal {
    City,
    #[default]
    Seat,
}

impl Reveal {
    pub fn is_seat(&self) -> bool {
        *self == Self::Seat
    }
}

/// By default, everything.
#[derive(Clone, Copy, Default)]
pub struct Disclosure<'c> {
    pub reveal: Reveal,
    /// The kept columns that may be shown, as `Notes::columns_named` gives them. `None` for all.
    pub columns: Option<&'c [String]>,
}

impl Disclosure<'_> {
    fn shows_column(self, owner: Owner, header: &str) -> bool {
        let is_its_name = |name: &String| {
            let (only_in, named) = Owner::split(name);
            named == header && only_in.is_none_or(|it| it == owner)
        };
        self.columns.is_none_or(|all| all.iter().any(is_its_name))
    }

    /// `answer` is a [`super::StudentAnswer`] in JSON, and so is the outcome.
    pub fn applied_to(self, answer: Vec<u8>) -> serde_json::Result<Vec<u8>> {
        if self.reveal.is_seat() && self.columns.is_none() {
            return Ok(answer);
        }
        let mut fields: RawObject = serde_json::from_slice(&answer)?;
        if self.reveal == Reveal::City {
            hide_the_center(&mut fields)?;
        }
        if self.columns.is_some() {
            self.hide_columns(&mut fields, Owner::Students)?;
            self.hide_columns(&mut fields, Owner::Centers)?;
        }
        let mut disclosed = Vec::with_capacity(answer.len());
        serde_json::to_writer(&mut disclosed, &fields)?;
        Ok(disclosed)
    }

    fn hide_columns(self, fields: &mut RawObject, owner: Owner) -> serde_json::Result<()> {
        let key = match owner {
            Owner::Students => "columns",
            Owner::Centers => "center_columns",
        };
        let Some(field) = fields.get_mut(key) else {
            return Ok(());
        };
        let mut cells: RawObject<String> = serde_json::from_str(field.get())?;
        cells.retain(|header| self.shows_column(owner, header));
        if cells.is_empty() {
            fields.retain(|other| other != key);
        } else {
            *field = Cow::Owned(to_raw_value(&cells)?);
        }
        Ok(())
    }
}

fn hide_the_center(fields: &mut RawObject) -> serde_json::Result<()> {
    fields.retain(|key| OF_A_CITY.contains(&key));
    // Clients count on the key.
    fields.push("center", &Value::Null)?;
    if let Some(field) = fields.get_mut("sittings") {
        let mut sittings: Vec<RawObject> = serde_json::from_str(field.get())?;
        for sitting in &mut sittings {
            sitting.retain(|key| OF_A_SHIFT.contains(&key));
        }
        *field = Cow::Owned(to_raw_value(&sittings)?);
    }
    if let Some(field) = fields.get_mut("explanation")
        && field.get().contains(NO_CENTER_SUITS)
    {
        let mut reasons: Vec<Value> = serde_json::from_str(field.get())?;
        for reason in &mut reasons {
            if reason["code"] == NO_CENTER_SUITS {
                let city = reason["city"].as_str().unwrap_or_default();
                reason["message"] = format!("No center in {city} suits you.").into();
            }
        }
        *field = Cow::Owned(to_raw_value(&reasons)?);
    }
    Ok(())
}
