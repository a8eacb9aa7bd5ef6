//! How closely the search looks at each city. It only ever looks closer.

use std::time::Instant;

use super::pools::{CityView, Grain, Pooled};
use crate::seats::CitySeats;
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::market::{Cost, Market, Plan, taken};
use crate::solver::model::{Kinds, ZoneModel};

/// No city is refined that would then have more arcs, or pools.
const MAX_CITY_ARCS: usize = 400_000;
const MAX_CITY_POOLS: usize = 1000;

/// A market of cities, and the seats behind it.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// Nodes beyond `cities` have seats that anyone can take.
    pub market: &'a Market,
    pub cities: &'a IxVec<NodeIx, CitySeats>,
    pub kinds: &'a Kinds,
    /// The most that an acceptable plan costs.
    pub limit: Cost,
    /// Only CBC heeds it. The rest of the search goes by work, until its listener ends it.
    pub deadline: Instant,
}

#[derive(Clone)]
pub struct Resolution {
    /// The cities that may fill. The rest are loose, and so is the outside.
    pub tight: IxVec<NodeIx, bool>,
    /// The tight cities beyond which lists go on. Whomever any other tight city turns away is taken
    /// to get their next choice.
    pub followed: IxVec<NodeIx, bool>,
    grains: IxVec<NodeIx, Grain>,
    /// If not, each city keeps the coarsest grain.
    pub may_refine: bool,
}

impl Resolution {
    /// The cities that any of these plans fills are tight, and so are those that turn anyone away.
    pub fn new(market: &Market, plans: &[&Plan]) -> Self {
        let mut tight = market.per_node(false);
        for plan in plans {
            let loads = market.loads(plan);
            for (city, &seats) in market.seats.entries() {
                tight[city] |= loads[city] >= seats;
            }
            for better in taken(plan).flat_map(|arc| market.passed_over(arc)) {
                tight[market.node_of(better)] = true;
            }
        }
        Self {
            tight,
            followed: market.seats.map(|_| true),
            grains: market.seats.map(|_| Grain::default()),
            may_refine: true,
        }
    }

    /// The same for a zone's own market. With several papers, each part rounds its own bound up, so
    /// small parts prove more, and no city is followed at first.
    pub fn of_zone(model: &ZoneModel, plans: &[&Plan]) -> Self {
        let mut resolution = Self::new(&model.market, plans);
        let mut papers = model.profiles.paper_lists.iter();
        resolution.followed.fill(papers.all(|it| it.len() == 1));
        resolution
    }

    pub fn view<'a>(&self, problem: Problem<'a>, city: NodeIx) -> CityView<'a> {
        match problem.cities.get(city) {
            Some(seats) if !seats.is_plain => CityView {
                centers: &seats.centers,
                grain: self.grains[city],
            },
            Some(_) | None => CityView::default(),
        }
    }

    /// Returns whether that is new.
    pub fn tighten(&mut self, city: NodeIx) -> bool {
        !std::mem::replace(&mut self.tight[city], true)
    }

    /// Tightens the loose ones, and follows the tight. Returns whether any of that is new.
    pub fn widen(&mut self, cities: &[NodeIx]) -> bool {
        let mut is_wider = false;
        for &city in cities {
            is_wider |= self.tighten(city) || !std::mem::replace(&mut self.followed[city], true);
        }
        is_wider
    }

    /// Tells all centers of a part with several papers apart, unless it would then have more than
    /// `max_arcs`. Returns whether that is new.
    /// `cities` has the whole market's node for each of the part's.
    pub fn refine_all(
        &mut self,
        part: &Pooled,
        cities: &IxVec<NodeIx, NodeIx>,
        max_arcs: usize,
    ) -> bool {
        let is_coarse = |&city: &NodeIx| self.grains[city] < Grain::Centers;
        if !self.may_refine || !part.has_several_papers() || !cities.iter().any(is_coarse) {
            return false;
        }
        let mut arcs = 0;
        for city in cities.indices() {
            arcs += part.size_at(city, Grain::Centers).arcs;
            if arcs > max_arcs {
                return false;
            }
        }
        for &city in cities.iter() {
            self.grains[city] = Grain::Centers;
        }
        true
    }

    /// Gives one of a part's cities the next grain with more pools. Returns whether it could.
    pub fn refine(&mut self, part: &Pooled, cities: &IxVec<NodeIx, NodeIx>, city: NodeIx) -> bool {
        let present = part.cities[city].grain;
        let pools = part.size_at(city, present).pools;
        for grain in present.finer().filter(|_| self.may_refine) {
            let size = part.size_at(city, grain);
            if size.pools > MAX_CITY_POOLS || size.arcs > MAX_CITY_ARCS {
                return false;
            }
            if size.pools > pools {
                let known = &mut self.grains[cities[city]];
                *known = grain.max(*known);
                return true;
            }
        }
        false
    }
}
