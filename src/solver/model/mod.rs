//! A zone as the solver sees it: cities with their seats, and groups of students with an arc to
//! each city that could seat them. Nothing here depends on the order of the zone's rows.

mod cities;
mod crowd;
mod enrolment;
mod grouping;
mod kinds;
pub mod ladder;
mod plan_counts;
mod profiles;

pub use self::cities::{ANNEX, pooled_table};
pub use self::crowd::{Applicant, Cell, Crowd, Party, strongest};
pub use self::enrolment::KnownKinds;
pub use self::kinds::Kinds;
use self::ladder::Ladders;
pub use self::plan_counts::PlanCounts;
use self::profiles::Profiles;
pub use self::profiles::papers_in_order;
use crate::seats::{CitySeats, Features, Kind};
use crate::solver::index::{ArcIx, CellIx, GroupIx, Interned, Ix, IxVec, NodeIx};
use crate::solver::market::{Market, Plan};
use crate::zone::{CityIx, OnShortage, StudentIx, Zone};

#[derive(Clone)]
pub struct ZoneModel<'z> {
    pub zone: &'z Zone,
    /// In the order of their ids.
    pub cities: IxVec<NodeIx, CitySeats>,
    pub ladders: Ladders,
    pub features: Features,
    pub kinds: Kinds,
    pub profiles: Profiles,
    /// It has a node for each city, with the seats of all shifts, and its groups are in class
    /// order. A group that may go without a seat has a last arc to nowhere.
    pub market: Market,
    /// That of each student but those whose very seats are settled.
    pub group_of: IxVec<StudentIx, GroupIx>,
    /// The pinned students whose bays are still to be chosen, by ticket.
    pub pinned: Vec<StudentIx>,
    /// The one shift in which anyone can sit, unless there are several.
    pub only_shift: Option<usize>,
    /// Whether any student could take any seat of the zone.
    pub is_uniform: bool,
    /// What layouts are made of. A uniform zone has none.
    pub cells: Interned<CellIx, Cell>,
    pub cells_at: IxVec<NodeIx, Vec<CellIx>>,
    pub cell_of: IxVec<ArcIx, CellIx>,
    pub arcs_at: IxVec<NodeIx, Vec<ArcIx>>,
    /// Those whom each city has turned away for good, in an earlier step.
    pub earlier_claims: IxVec<NodeIx, Vec<Applicant>>,
    pub on_shortage: OnShortage,
    /// Whether the centers in use are part of the objective.
    pub counts_centers: bool,
    /// The centers that pinned and kept students use.
    pub held_centers: u64,
    /// The penalty of the students whom a revision keeps.
    pub held_penalty: u64,
}

impl<'z> ZoneModel<'z> {
    /// Whether any student can take any seat of a city that they have an arc to.
    pub fn is_plain(&self) -> bool {
        self.cities.iter().all(|city| city.is_plain)
    }

    pub fn city_id(&self, city: NodeIx) -> &'z str {
        &self.zone.city(self.cities[city].index).id
    }

    #[inline]
    pub fn applicant(&self, arc: ArcIx) -> Applicant {
        self.cells[self.cell_of[arc]].applicant
    }

    #[inline]
    pub fn kind(&self, applicant: Applicant) -> &Kind {
        self.kinds.get(applicant.kind)
    }

    /// Some students who take the arc.
    pub fn party(&self, arc: ArcIx, students: u32) -> Party {
        Party {
            cell: self.cell_of[arc],
            applicant: self.applicant(arc),
            students,
        }
    }

    pub fn nodes_by_city(&self) -> IxVec<CityIx, NodeIx> {
        let mut nodes = IxVec::repeat(NodeIx::NONE, self.cities.len());
        for (node, city) in self.cities.entries() {
            nodes[city.index] = node;
        }
        nodes
    }

    /// How many of the group the plan sends nowhere.
    pub fn left_out(&self, plan: &Plan, group: GroupIx) -> u32 {
        let last_arc = self.market.groups[group].last_arc();
        if self.market.slots[last_arc].is_nowhere() {
            plan[last_arc]
        } else {
            0
        }
    }
}
