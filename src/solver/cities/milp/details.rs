//! How closely the MILPs see each city. They only ever see more.

use super::close_up::FewestCenters;
use super::piece::Piece;
use crate::solver::cbc::Effort;
use crate::solver::city_program::{Detail, Guard, Level};
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::model::{Crowd, ZoneModel};
use crate::solver::schedule::Schedule;

pub struct Details {
    /// `None` for a city that is seen only by its load, on its ladder.
    details: IxVec<NodeIx, Option<Detail>>,
    /// Each with the level at which it was found.
    fewest_centers: IxVec<NodeIx, Option<(Level, FewestCenters)>>,
}

impl Details {
    /// Where centers count, a city whose load says little of its count of centers gets rows of its
    /// own at once.
    pub fn new(model: &ZoneModel, counts_centers: bool) -> Self {
        let is_weak = model.ladders.iter().map(|ladder| !ladder.follows_ratings);
        let details = is_weak.map(|is_weak| (counts_centers && is_weak).then(Detail::default));
        Self {
            details: details.collect(),
            fewest_centers: model.cities.map(|_| None),
        }
    }

    pub fn of(&self, city: NodeIx) -> Option<&Detail> {
        self.details.get(city)?.as_ref()
    }

    pub fn fewest_centers(&self, city: NodeIx) -> Option<&FewestCenters> {
        self.fewest_centers[city].as_ref().map(|(_, fewest)| fewest)
    }

    /// Finds the fewest centers of each city that has rows of its own in the piece. They still hold
    /// when the pieces are cut anew.
    pub fn bound_cities(&mut self, piece: &mut Piece, effort: Effort) {
        for city in piece.cities.iter_mut() {
            let Some(close_up) = &mut city.close_up else {
                continue;
            };
            let level = close_up.detail.level;
            let known = &mut self.fewest_centers[city.node];
            match known {
                Some((found_at, fewest)) if *found_at == level || fewest.least >= city.opened => {
                    close_up.fewest = fewest.clone();
                }
                Some(_) | None => {
                    close_up.bound(piece.model, city.opened, effort);
                    *known = Some((level, close_up.fewest.clone()));
                }
            }
        }
    }

    /// The load alone will not do for a city whose layout opens more centers than that load needs.
    pub fn see_beyond_ladders(&mut self, model: &ZoneModel, schedule: &Schedule) {
        if model.is_plain() {
            return;
        }
        let loads = model.market.loads(&schedule.plan);
        for (city, &opened) in schedule.opened(model).entries() {
            if opened > model.ladders[city].opened(loads[city]) as u64 {
                self.details[city].get_or_insert_default();
            }
        }
    }

    /// Looks closer at a city for which no layout was found. Returns whether it could.
    pub fn sharpen(&mut self, model: &ZoneModel, city: NodeIx, crowd: &Crowd) -> bool {
        let before = self.details[city].clone();
        let detail = self.details[city].get_or_insert_default();
        let guards = crowd.claims.iter().copied().map(Guard::of);
        detail.guards.extend(guards);
        if before.as_ref() != Some(detail) {
            return true;
        }
        let Some(level) = detail.level.next() else {
            return false;
        };
        let closer = Detail {
            level,
            guards: detail.guards.clone(),
        };
        let cells = model.cells_at[city].iter();
        let applicants = cells.map(|&cell| model.cells[cell].applicant);
        let centers = &model.cities[city].centers;
        let is_affordable = closer.is_affordable(&model.kinds, centers, applicants);
        if is_affordable {
            *detail = closer;
        }
        is_affordable
    }
}
