//! From the ids in a certificate to places in the zone.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::unsound::{Unsound, WorkLimit};
use crate::rules::check::Setting;
use crate::rules::wings::Bays;
use crate::support::wording::quoted;
use crate::zone::certificate::{Example, Pool};
use crate::zone::{CenterIx, CityIx, PaperIx, Profile, RoomIx, SmallSet};

/// The work of counting a center's seats in a pool, which may have 128 bays.
const WORK_FOR_A_CENTER: usize = 256;

/// The ids of one sort of thing.
struct Places<'z> {
    noun: &'static str,
    by_id: HashMap<&'z str, usize>,
}

impl<'z> Places<'z> {
    fn new(noun: &'static str, ids: impl IntoIterator<Item = &'z String>) -> Self {
        let by_id = ids.into_iter().map(String::as_str).zip(0..).collect();
        Self { noun, by_id }
    }

    fn of(&self, id: &str) -> Result<usize, Unsound> {
        let unknown = || format!("the {} {} is not in the problem", self.noun, quoted(id));
        let place = self.by_id.get(id).copied();
        place.ok_or_else(|| Unsound::Malformed(unknown()))
    }

    /// In rising order, and each once.
    fn of_all(&self, ids: &[String]) -> Result<Vec<usize>, Unsound> {
        let mut places = Vec::new();
        for id in ids {
            places.push(self.of(id)?);
        }
        places.sort_unstable();
        places.dedup();
        Ok(places)
    }

    fn set_of(&self, ids: &[String]) -> Result<SmallSet, Unsound> {
        Ok(self.of_all(ids)?.into_iter().collect())
    }
}

pub struct DeclaredIds<'z> {
    setting: &'z Setting<'z>,
    cities: Places<'z>,
    centers: Places<'z>,
    shifts: Places<'z>,
    papers: Places<'z>,
    facilities: Places<'z>,
    tags: Places<'z>,
}

impl<'z> DeclaredIds<'z> {
    pub fn new(setting: &'z Setting<'z>) -> Self {
        let zone = setting.zone;
        Self {
            setting,
            cities: Places::new("city", zone.cities.iter().map(|it| &it.id)),
            centers: Places::new("center", zone.centers.iter().map(|it| &it.id)),
            shifts: Places::new("shift", zone.exam.shifts.iter().map(|it| &it.id)),
            papers: Places::new("paper", zone.exam.papers.iter().map(|it| &it.id)),
            facilities: Places::new("facility", &zone.exam.facilities),
            tags: Places::new("tag", &zone.exam.tags),
        }
    }

    pub fn city(&self, id: &str) -> Result<CityIx, Unsound> {
        Ok(CityIx(self.cities.of(id)? as u32))
    }

    /// The pool's bays in each of its centers.
    pub fn pool(
        &self,
        pool: &Pool,
        work_limit: &mut WorkLimit,
    ) -> Result<BTreeMap<CenterIx, Bays>, Unsound> {
        let Setting { zone, wings, .. } = self.setting;
        let shifts = match pool.shifts.as_slice() {
            [] => zone.exam.all_shifts(),
            ids => self.shifts.set_of(ids)?,
        };
        work_limit.spend(pool.centers.len(), WORK_FOR_A_CENTER)?;
        let mut bays_in = BTreeMap::new();
        for place in self.centers.of_all(&pool.centers)? {
            let center = CenterIx(place as u32);
            let stated = zone.center(center);
            let mut bays = wings.of(center).bays_in(shifts);
            if let Some(ids) = pool.rooms.get(&stated.id) {
                work_limit.spend(stated.rooms.len(), WORK_FOR_A_CENTER)?;
                let rooms = Places::new("room", stated.rooms.iter().map(|it| &it.id));
                bays = Bays::EMPTY;
                for room in rooms.of_all(ids)? {
                    let bay_in = |shift| wings.bay(center, Some(RoomIx(room as u32)), shift);
                    bays = bays | shifts.iter().filter_map(bay_in).collect();
                }
            }
            bays_in.insert(center, bays);
        }
        Ok(bays_in)
    }

    pub fn profile(&self, example: &Example) -> Result<Profile, Unsound> {
        let papers = self.papers.of_all(&example.papers)?;
        let mut papers: Vec<PaperIx> = papers.into_iter().map(|it| PaperIx(it as u32)).collect();
        if papers.is_empty() {
            papers.extend(self.setting.zone.exam.all_papers());
        }
        let barred = self.centers.of_all(&example.barred_centers)?;
        Ok(Profile {
            papers,
            needs: self.facilities.set_of(&example.needs)?,
            barred_centers: barred.into_iter().map(|it| CenterIx(it as u32)).collect(),
            lent_bars: Vec::new(),
            tags: self.tags.set_of(&example.tags)?,
            barred_shifts: self.shifts.set_of(&example.barred_shifts)?,
        })
    }
}
