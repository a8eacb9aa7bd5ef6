//! What a caller asks of one reading, beside the options that stay with the zone.

use strum::{EnumString, IntoStaticStr, VariantNames};

use super::revision::Revision;
use super::{Draft, FaultCode, Value, pointer_step};

/// Queries, forms, flags and the sheet Options give them as they give options.
#[derive(Clone, Copy, EnumString, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum RequestName {
    Keep,
    MoveUp,
    Title,
    Instructions,
    AllowMoves,
}

impl RequestName {
    pub const NAMES: &[&str] = <Self as VariantNames>::VARIANTS;

    pub fn name(self) -> &'static str {
        self.into()
    }
}

impl Draft<'_> {
    /// Takes the requests out of the overrides, since they bear on how rows are read.
    pub(super) fn take_requests(&mut self) {
        for (name, text) in std::mem::take(&mut self.overrides) {
            match name.parse() {
                Ok(RequestName::Title) => self.letterhead.title.overriding = Some(text),
                Ok(RequestName::Instructions) => {
                    self.letterhead.instructions.overriding = Some(text);
                }
                Ok(request) => self.request(request, &Value::Text(text.into())),
                Err(_) => self.overrides.push((name, text)),
            }
        }
    }

    pub fn request(&mut self, request: RequestName, value: &Value) {
        match (request, value) {
            (RequestName::Keep, Value::Text(text)) => self.keep_all(text),
            (RequestName::Keep, other) => self.keep(other),
            (RequestName::Title, _) => self.letterhead.title.read(value, &mut self.faults),
            (RequestName::Instructions, _) => {
                self.letterhead.instructions.read(value, &mut self.faults);
            }
            (RequestName::MoveUp, _) => self.read_switch(request, value, |it| &mut it.moves_up),
            (RequestName::AllowMoves, _) => {
                self.read_switch(request, value, |it| &mut it.allows_moves);
            }
        }
    }

    /// Overrides are read first, and so win.
    fn read_switch(
        &mut self,
        request: RequestName,
        value: &Value,
        switch: for<'r> fn(&'r mut Revision) -> &'r mut Option<bool>,
    ) {
        let name = request.name();
        let message = match (is_on(value), &mut self.revision) {
            (Some(is_on), Some(revision)) => {
                switch(revision).get_or_insert(is_on);
                return;
            }
            (None, Some(_)) => format!("{name} is {value}. Give true or false."),
            (_, None) => format!("{name} is for a revision. Leave it out."),
        };
        let pointer = pointer_step(name);
        self.faults.add(FaultCode::InvalidOption, pointer, message);
    }
}

pub(super) fn is_on(value: &Value) -> Option<bool> {
    let word = match value {
        Value::Other(word) => word.to_string(),
        other => other.name().unwrap_or_default().trim().to_lowercase(),
    };
    match word.as_str() {
        "true" | "yes" | "on" | "1" => Some(true),
        "false" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}
