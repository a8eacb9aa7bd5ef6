//! What a caller asks of one reading, beside the options that stay with the zone.

use strum::{EnumString, IntoStaticStr, VariantNames};

use super::{Draft, FaultCode, Value, pointer_step};

/// Queries, forms, flags and the sheet Options give them as they give options.
#[derive(Clone, Copy, EnumString, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum RequestName {
    Keep,
    MoveUp,
    Title,
    Instructions,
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
            (RequestName::MoveUp, _) => self.read_move_up(value),
            (RequestName::Title, _) => self.letterhead.title.read(value, &mut self.faults),
            (RequestName::Instructions, _) => {
                self.letterhead.instructions.read(value, &mut self.faults);
            }
        }
    }

    /// Overrides are read first, and so win.
    fn read_move_up(&mut self, value: &Value) {
        let word = match value {
            Value::Other(word) => word.to_string(),
            other => other.name().unwrap_or_default().trim().to_lowercase(),
        };
        let message = match (word.as_str(), &mut self.revision) {
            ("true" | "yes" | "on" | "1", Some(revision)) => {
                revision.moves_up.get_or_insert(true);
                return;
            }
            ("false" | "no" | "off" | "0", Some(revision)) => {
                revision.moves_up.get_or_insert(false);
                return;
            }
            (_, Some(_)) => format!("move_up is {value}. Give true or false."),
            (_, None) => "move_up is for a revision. Leave it out.".to_owned(),
        };
        let pointer = pointer_step(RequestName::MoveUp.name());
        self.faults.add(FaultCode::InvalidOption, pointer, message);
    }
}
