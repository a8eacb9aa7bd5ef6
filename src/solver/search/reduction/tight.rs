//! How a group's list looks once the loose cities are taken never to fill.

use crate::solver::index::ArcIx;
use crate::solver::market::{Group, Market, NOWHERE};
use crate::solver::search::resolution::Resolution;

/// The cities of a market that may fill.
#[derive(Clone, Copy)]
pub struct Tight<'m> {
    pub market: &'m Market,
    pub resolution: &'m Resolution,
}

/// Where a group's list ends, by unit costs.
#[derive(Clone, Copy)]
struct ListEnd {
    last_kept: u32,
    exit: u32,
}

impl<'m> Tight<'m> {
    pub fn leads_to_tight(self, arc: ArcIx) -> bool {
        self.resolution.tight[self.market.node_of(arc)]
    }

    fn end(self, group: &Group) -> ListEnd {
        let mut last_kept = NOWHERE;
        for slot in self.market.slots_of(group) {
            let exit = slot.unit_cost;
            if exit > last_kept || !self.resolution.tight[slot.node] {
                let last_kept = last_kept.min(exit);
                return ListEnd { last_kept, exit };
            }
            if !self.resolution.followed[slot.node] {
                last_kept = slot.unit_cost;
            }
        }
        let exit = NOWHERE;
        ListEnd { last_kept, exit }
    }

    /// The unit cost at which the group's list ends: that of its best loose city, of the next after
    /// one that is not followed, or [`NOWHERE`].
    pub fn exit(self, group: &Group) -> u32 {
        self.end(group).exit
    }

    /// The group's arcs up to its exit, and whether each is kept.
    fn up_to_exit(self, group: &Group) -> impl Iterator<Item = (ArcIx, bool)> + use<'m> {
        let ListEnd { last_kept, exit } = self.end(group);
        let unit_cost = move |arc: ArcIx| self.market.slots[arc].unit_cost;
        let arcs = group.arcs().take_while(move |&arc| unit_cost(arc) <= exit);
        arcs.map(move |arc| (arc, unit_cost(arc) <= last_kept && self.leads_to_tight(arc)))
    }

    /// The group's arcs to tight cities that its part has.
    pub fn kept_arcs(self, group: &Group) -> impl Iterator<Item = ArcIx> + use<'m> {
        let arcs = self.up_to_exit(group);
        arcs.filter_map(|(arc, is_kept)| is_kept.then_some(arc))
    }

    /// The arcs that the group's exit stands for: several where cities tie.
    pub fn exit_arcs(self, group: &Group) -> impl Iterator<Item = ArcIx> + use<'m> {
        let arcs = self.up_to_exit(group);
        arcs.filter_map(|(arc, is_kept)| (!is_kept).then_some(arc))
    }
}
