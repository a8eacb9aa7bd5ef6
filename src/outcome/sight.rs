//! The regions that a reader may see, and what is left of one student's answer for them.

use std::borrow::Cow;
use std::sync::Arc;

use serde_json::value::to_raw_value;

use super::raw_object::RawObject;
use crate::rules::ReasonCode;
use crate::zone::{SmallSet, Zone, loose_key};

#[derive(Clone, Debug, Default)]
pub enum Sight {
    #[default]
    All,
    /// The ids of some regions, in any case and spacing.
    Only(Arc<[String]>),
}

impl Sight {
    pub fn is_all(&self) -> bool {
        matches!(self, Self::All)
    }

    /// What is in no region is seen only by those who see all.
    pub fn sees(&self, region: Option<&str>) -> bool {
        let Self::Only(ids) = self else { return true };
        region.is_some_and(|region| ids.iter().any(|id| loose_key(id) == loose_key(region)))
    }

    /// Whether anything is seen of a zone that has these regions.
    pub fn sees_any(&self, regions: &[String]) -> bool {
        self.is_all() || regions.iter().any(|region| self.sees(Some(region)))
    }

    /// `None` for all.
    pub fn regions_of(&self, zone: &Zone) -> Option<SmallSet> {
        let is_seen = |&place: &usize| self.sees(Some(&zone.regions[place].id));
        (!self.is_all()).then(|| (0..zone.regions.len()).filter(is_seen).collect())
    }

    /// `answer` is a [`super::StudentAnswer`] in JSON, since that is how a large job's answers are
    /// stored. `None` for a student of another region.
    pub fn applied_to(&self, answer: Vec<u8>) -> serde_json::Result<Option<Vec<u8>>> {
        if self.is_all() {
            return Ok(Some(answer));
        }
        let mut fields: RawObject = serde_json::from_slice(&answer)?;
        if !self.sees_region_at(&fields, "region")? {
            return Ok(None);
        }
        if let Some(moved) = fields.get("moved")
            && !self.sees_region_at(&serde_json::from_str(moved.get())?, "from_region")?
        {
            fields.retain(|key| key != "moved");
        }
        if let Some(explanation) = fields.get_mut("explanation") {
            let mut reasons: Vec<RawObject> = serde_json::from_str(explanation.get())?;
            for reason in &mut reasons {
                if !self.sees_region_at(reason, "region")? {
                    hide_the_cause(reason)?;
                }
            }
            *explanation = Cow::Owned(to_raw_value(&reasons)?);
        }
        serde_json::to_vec(&fields).map(Some)
    }

    fn sees_region_at(&self, object: &RawObject, key: &str) -> serde_json::Result<bool> {
        Ok(self.sees(text_at(object, key)?.as_deref()))
    }
}

fn text_at(object: &RawObject, key: &str) -> serde_json::Result<Option<String>> {
    let value = object.get(key);
    value.map(|it| serde_json::from_str(it.get())).transpose()
}

/// A reason's code and message tell of the city's seats, as its figures do.
fn hide_the_cause(reason: &mut RawObject) -> serde_json::Result<()> {
    reason.retain(|key| matches!(key, "city" | "region" | "rank"));
    let city = text_at(reason, "city")?.unwrap_or_default();
    let message = format!("{city} is in another region. The board can say why you are not there.");
    reason.push("code", &ReasonCode::OtherRegion)?;
    reason.push("message", &message)
}
