//! A choice of open centers, judged by the class-by-class plan on them, which meets rule 5.

use crate::solver::cities::start;
use crate::solver::incumbent::Incumbent;
use crate::solver::incumbent::Measures;
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::market::Plan;
use crate::solver::model::ZoneModel;

/// Trials times arcs.
const WORK_TO_ADJUST: usize = 100_000_000;

/// How many centers are open in each city.
pub type OpenCenters = IxVec<NodeIx, usize>;

#[derive(Clone, Copy)]
enum Adjustment {
    Close,
    Open,
}

pub struct Trial {
    open: OpenCenters,
    /// The seats of each city's open centers.
    pub seats: IxVec<NodeIx, u32>,
    pub plan: Plan,
    measures: Measures,
}

impl Trial {
    pub fn new(model: &ZoneModel, open: OpenCenters) -> Self {
        let seats_in = |city: NodeIx| model.ladders[city].reach[open[city]];
        let seats = open.indices().map(seats_in).collect();
        let plan = start::class_by_class(&model.market, &seats);
        Self {
            open,
            seats,
            measures: Measures::on_ladders(model, &plan),
            plan,
        }
    }

    /// Opens centers until at most `max_unallotted` weight is left out, or none would help.
    pub fn reopen_for_the_stranded(&mut self, incumbent: &Incumbent, max_unallotted: u64) {
        let model = incumbent.model;
        while self.measures.unallotted > max_unallotted && !incumbent.is_late() {
            let wanted = self.wanted_by_the_stranded(model);
            let most_wanted = wanted.iter().copied().max().unwrap_or(0);
            if most_wanted == 0 {
                return;
            }
            // One center often frees seats for its neighbors too, so only the most wanted open.
            let mut open = self.open.clone();
            for (city, &students) in wanted.entries() {
                if students > most_wanted / 2 {
                    open[city] += 1;
                }
            }
            *self = Self::new(model, open);
        }
    }

    /// For each city, the stranded for whom it is the best that has a closed center.
    fn wanted_by_the_stranded(&self, model: &ZoneModel) -> IxVec<NodeIx, u32> {
        let market = &model.market;
        let mut wanted = market.seats.map(|_| 0);
        for group in market.groups.iter() {
            let stranded = self.plan[group.last_arc()];
            if stranded == 0 {
                continue;
            }
            let mut cities = market.slots_of(group).iter().map(|slot| slot.node);
            if let Some(city) = cities.find(|&city| self.has_closed_center(model, city)) {
                wanted[city] += stranded;
            }
        }
        wanted
    }

    fn has_closed_center(&self, model: &ZoneModel, node: NodeIx) -> bool {
        node != model.market.outside() && self.open[node] < model.ladders[node].max_opened()
    }

    /// Closes or opens one center at a time, city after city, until a whole round brings nothing.
    pub fn adjust(&mut self, incumbent: &mut Incumbent) {
        let model = incumbent.model;
        let alpha = incumbent.alpha;
        incumbent.offer_plan(&self.plan);

        let mut round = Vec::new();
        for city in model.market.nodes() {
            round.push((city, Adjustment::Close));
            round.push((city, Adjustment::Open));
        }
        let mut trials_left = WORK_TO_ADJUST / model.market.arc_count();
        let mut turns_in_vain = 0;
        let mut loads = model.market.loads(&self.plan);
        for &(city, adjustment) in round.iter().cycle() {
            turns_in_vain += 1;
            if turns_in_vain > round.len() || trials_left == 0 || incumbent.is_late() {
                return;
            }
            let Some(trial) = self.adjusted(model, city, loads[city], adjustment) else {
                continue;
            };
            trials_left -= 1;
            let pays = match adjustment {
                Adjustment::Open => trial.measures.beat(self.measures, alpha),
                // Closing a center that stood empty changes nothing, but frees the way to the next.
                Adjustment::Close => !self.measures.beat(trial.measures, alpha),
            };
            if pays {
                *self = trial;
                loads = model.market.loads(&self.plan);
                turns_in_vain = 0;
                incumbent.offer_plan(&self.plan);
            }
        }
    }

    /// The trial with one center more or less in `city`, if that is possible and could help.
    fn adjusted(
        &self,
        model: &ZoneModel,
        city: NodeIx,
        load: u32,
        adjustment: Adjustment,
    ) -> Option<Self> {
        let centers = match adjustment {
            Adjustment::Close => self.open[city].checked_sub(1)?,
            Adjustment::Open => {
                let is_full = load == self.seats[city];
                if !is_full || !self.has_closed_center(model, city) {
                    return None;
                }
                self.open[city] + 1
            }
        };
        let mut open = self.open.clone();
        open[city] = centers;
        Some(Self::new(model, open))
    }
}
