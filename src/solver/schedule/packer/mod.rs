//! Finds each city's layout by the cheapest means that works, and remembers it.

mod by_program;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Instant;

use self::by_program::{LayoutAnswer, LayoutSearch};
use crate::seats::CenterSeats;
use crate::solver::city_program::Level;
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::layout::{Layout, Misfits, Packing, Placements};
use crate::solver::model::{Crowd, ZoneModel};
use crate::support::parallel;

/// How many of a city's latest crowds are remembered.
const MEMORY: usize = 4;

/// What is asked of a layout.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LayoutRequest {
    /// The most centers that it may open.
    pub max_opened: Option<u64>,
    /// How closely CBC may look, if the greedy layout fails or opens too many.
    pub max_level: Level,
}

impl LayoutRequest {
    pub const ANY_LAYOUT: Self = Self {
        max_opened: None,
        max_level: Level::Pools,
    };

    pub fn is_met_by(self, layout: &Layout, centers: &[CenterSeats]) -> bool {
        let opened = layout.opened(centers);
        self.max_opened.is_none_or(|most| opened <= most)
    }

    /// Asks CBC for a layout, one level after another.
    pub fn search(self, packing: Packing, deadline: Instant) -> Option<Layout> {
        let search = LayoutSearch {
            packing,
            max_opened: self.max_opened,
            deadline,
        };
        for level in Level::ALL.into_iter().filter(|&it| it <= self.max_level) {
            match search.at(level) {
                LayoutAnswer::Found(layout) => return Some(layout),
                LayoutAnswer::Impossible => return None,
                LayoutAnswer::Undecided => {}
            }
        }
        None
    }
}

/// All that is known of one crowd in one city.
struct LayoutMemo {
    crowd: Crowd,
    /// The one with the fewest centers so far.
    layout: Result<Arc<Layout>, Misfits>,
    searched: Vec<LayoutRequest>,
}

impl LayoutMemo {
    fn greedy(model: &ZoneModel, city: NodeIx, crowd: Crowd) -> Self {
        Self {
            layout: Packing::new(model, city, &crowd).greedily().map(Arc::new),
            crowd,
            searched: Vec::new(),
        }
    }
}

pub struct Packer<'r> {
    model: &'r ZoneModel<'r>,
    deadline: Instant,
    /// Where the search has put the students of its latest plan.
    pub placements: Placements,
    /// The latest is first.
    memos: IxVec<NodeIx, VecDeque<LayoutMemo>>,
}

impl<'r> Packer<'r> {
    pub fn new(model: &'r ZoneModel<'r>, deadline: Instant) -> Self {
        Self {
            model,
            deadline,
            placements: Placements::default(),
            memos: model.cities.map(|_| VecDeque::new()),
        }
    }

    /// Lays out many cities greedily, side by side, so that [`Packer::pack`] finds them done.
    pub fn prepare(&mut self, crowds: &IxVec<NodeIx, Option<Crowd>>) {
        let model = self.model;
        let mut work: Vec<_> = crowds.entries().zip(self.memos.iter_mut()).collect();
        parallel::for_each(&mut work, |((city, crowd), memos)| {
            if let Some(crowd) = crowd.as_ref().filter(|_| !model.cities[*city].is_plain) {
                recall(model, *city, crowd, memos);
            }
        });
    }

    /// A valid layout of the whole crowd. It opens more centers than asked for if it must.
    pub fn pack(
        &mut self,
        city: NodeIx,
        crowd: &Crowd,
        request: LayoutRequest,
    ) -> Result<Arc<Layout>, Misfits> {
        if self.model.cities[city].is_plain {
            let keeps_rule_5 = crowd.claims.is_empty();
            return keeps_rule_5.then(Arc::default).ok_or_else(Misfits::default);
        }
        let packing = Packing::new(self.model, city, crowd);
        let memo = recall(self.model, city, crowd, &mut self.memos[city]);
        if memo.layout.is_err()
            && let Some(layout) = self
                .placements
                .get(city)
                .and_then(|it| packing.as_placed(it))
        {
            memo.layout = Ok(Arc::new(layout));
        }
        let will_do = |layout: &Arc<Layout>| request.is_met_by(layout, packing.centers);
        if !memo.layout.as_ref().is_ok_and(will_do) && !memo.searched.contains(&request) {
            memo.searched.push(request);
            if let Some(layout) = request.search(packing, self.deadline) {
                memo.layout = Ok(Arc::new(layout));
            }
        }
        memo.layout.clone()
    }
}

/// The crowd's memo, which is then the latest.
fn recall<'m>(
    model: &ZoneModel,
    city: NodeIx,
    crowd: &Crowd,
    memos: &'m mut VecDeque<LayoutMemo>,
) -> &'m mut LayoutMemo {
    let place = memos.iter().position(|memo| memo.crowd == *crowd);
    let known = place.and_then(|place| memos.remove(place));
    memos.push_front(known.unwrap_or_else(|| LayoutMemo::greedy(model, city, crowd.clone())));
    memos.truncate(MEMORY);
    &mut memos[0]
}
