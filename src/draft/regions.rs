//! From the regions that cities name to places among the declared ones.
//!
//! A city's `region` counts only if the problem has `regions`, which may come last.

use std::cell::LazyCell;

use super::cities::CityDraft;
use super::{DeclaredList, Draft, FaultCode, Faults, RowPointer};
use crate::support::wording::{clipped, quoted};
use crate::zone::{CityIx, Region, RegionIx, Zone, loose_key};

/// A written problem must read back, and its JSON takes 1,024 bytes.
const MAX_NAME_CHARS: usize = 250;

impl Draft<'_> {
    /// Whether the problem so far has regions, or an option that needs them.
    pub fn wants_regions(&self) -> bool {
        !self.exam.regions.is_empty() || self.options_so_far().keep_to_region
    }

    /// For tables, which give a city's region beside each of its centers. An error says what is
    /// wrong, and the cure.
    pub fn put_in_region(&mut self, city: &str, region: &str) -> Result<(), String> {
        let Some(city) = self.cities.find(city) else {
            return Ok(());
        };
        let city = &mut self.cities.all[city.at()];
        let earlier = city.written_region.get_or_insert_with(|| region.to_owned());
        if loose_key(earlier) == loose_key(region) {
            return Ok(());
        }
        Err(format!(
            "{} is in the region {} here, and in {} in another row. Give a city one region.",
            quoted(&city.name),
            quoted(region),
            quoted(earlier)
        ))
    }

    pub fn name_region(&mut self, place: usize, name: &str) {
        self.exam.region_names[place] = Some(clipped(name, MAX_NAME_CHARS));
    }

    pub(super) fn resolve_regions(&mut self) -> Vec<Region> {
        let faults = std::mem::take(&mut self.cities.region_faults);
        let declared = &self.exam.regions;
        if declared.is_empty() {
            let mut cities = self.cities.all.iter();
            if !faults.is_empty() || cities.any(|city| city.written_region.is_some()) {
                self.note_idle_key("region", "give the problem a list of regions");
            }
            return Vec::new();
        }
        self.faults.nest("", faults);
        for city in &mut self.cities.all {
            let Some(name) = &city.written_region else {
                continue;
            };
            city.region = declared.find(name).map(|place| RegionIx(place as u32));
            if city.region.is_none() {
                let pointer = city.entry.map(|entry| entry.field("region"));
                self.faults
                    .add_with(|| declared.unknown(name, pointer.unwrap_or_default()));
            }
        }
        let ids = self.declared(DeclaredList::Regions).iter().cloned();
        let names = self.exam.region_names.iter().cloned();
        ids.zip(names)
            .map(|(id, name)| Region { id, name })
            .collect()
    }
}

/// A city needs a region if it has a center, or if a student lists it. `drafts` and
/// `center_rows` are empty for a zone that was read earlier.
pub fn check_regions(
    zone: &Zone,
    drafts: &[CityDraft],
    center_rows: &[Option<RowPointer>],
    faults: &mut Faults,
) {
    if !zone.has_regions() {
        return;
    }
    let mut first_centers = vec![None; zone.cities.len()];
    for (at, center) in zone.centers.iter().enumerate() {
        first_centers[center.city.at()].get_or_insert(at);
    }
    let listed_cities = LazyCell::new(|| {
        let choices = zone.students.iter().flat_map(|student| student.listed);
        foldhash::HashSet::from_iter(choices.map(|choice| choice.city))
    });
    for (at, city) in zone.cities.iter().enumerate() {
        let draft = drafts.get(at);
        let has_other_fault = city.id.is_empty()
            || draft.is_some_and(|draft| !draft.exists() || draft.written_region.is_some());
        if city.region.is_some() || has_other_fault {
            continue;
        }
        let name = quoted(&city.id);
        let cause = if first_centers[at].is_some() {
            format!("{name} has a center, and is in no region.")
        } else if listed_cities.contains(&CityIx(at as u32)) {
            format!("A student lists {name}, which is in no region.")
        } else {
            continue;
        };
        let message = format!("{cause} Give the city one of the regions.");
        let center_row = first_centers[at].and_then(|center| *center_rows.get(center)?);
        let pointer = match (draft.and_then(|draft| draft.entry), center_row) {
            (Some(entry), _) => entry.field("region"),
            (None, Some(center)) => center.field("city"),
            (None, None) => "/cities".into(),
        };
        faults.add(FaultCode::MissingRegion, pointer, message);
    }
}
