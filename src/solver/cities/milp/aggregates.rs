//! The students who can still move, once the rest of a plan is held fixed.

use crate::solver::index::{ArcIx, IxVec, NodeIx};
use crate::solver::market::rule5::{Application, Precedents};
use crate::solver::market::{Market, Plan, Slot};

/// Students of one group, and the arcs of the whole market among which they may move.
pub struct Movers {
    pub size: u32,
    /// At least two, by rising cost.
    pub arcs: Vec<ArcIx>,
}

/// A slot that matters to an aggregate.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AggregateSlot {
    pub slot: Slot,
    /// One that is not allowed matters only to rule 5, by turning the aggregate away.
    pub is_allowed: bool,
}

/// Students who may still move, and whom no row of the MILP can tell apart.
pub struct Aggregate {
    pub class: u32,
    pub weight: u32,
    pub slots: Vec<AggregateSlot>,
    /// For each of `slots`, the arc of the first movers.
    pub arcs: Vec<ArcIx>,
    /// The students now in each of `slots`.
    pub students: Vec<u32>,
    pub movers: Vec<Movers>,
}

impl Aggregate {
    pub fn size(&self) -> u32 {
        self.students.iter().sum()
    }

    /// Each city where the aggregate may sit, with its students who sit there now.
    pub fn allowed_cities(&self) -> impl Iterator<Item = (NodeIx, u32)> {
        let slots = self.slots.iter().zip(&self.students);
        slots
            .filter(|(own, _)| own.is_allowed)
            .map(|(own, &students)| (own.slot.node, students))
    }

    fn add(&mut self, movers: Movers, plan: &Plan) {
        let allowed = (0..self.slots.len()).filter(|&at| self.slots[at].is_allowed);
        for (at, &arc) in allowed.zip(&movers.arcs) {
            self.students[at] += plan[arc];
        }
        self.movers.push(movers);
    }
}

/// A plan, as those who may move and those who may not.
pub struct Aggregates {
    pub aggregates: Vec<Aggregate>,
    /// The students in each city who do not move.
    pub fixed_loads: IxVec<NodeIx, u32>,
    /// The cities where one aggregate's move can break rule 5 against another's.
    pub contested: IxVec<NodeIx, bool>,
}

impl Aggregates {
    /// Students on `allowed` arcs may move among their group's allowed arcs. `plan` is valid.
    /// A city that `has_guards` learns of everyone whom it turns away.
    pub fn new(
        market: &Market,
        plan: &Plan,
        allowed: &IxVec<ArcIx, bool>,
        has_guards: impl Fn(NodeIx) -> bool,
    ) -> Self {
        let mut fixed = Fixed {
            market,
            loads: market.per_node(0),
            precedents: Precedents::new(market),
        };
        let mut all_movers = fixed.fix_the_choiceless(plan, allowed);
        fixed.fix_by_rule_5(&mut all_movers);

        let mut aggregates = Self {
            aggregates: Vec::new(),
            fixed_loads: fixed.loads,
            contested: market.per_node(false),
        };
        aggregates.merge(market, plan, all_movers, has_guards);
        aggregates
    }

    /// `plan` without those who may move.
    pub fn fixed_plan(&self, plan: &Plan) -> Plan {
        let mut fixed = plan.clone();
        for movers in self.aggregates.iter().flat_map(|it| &it.movers) {
            movers.arcs.iter().for_each(|&arc| fixed[arc] = 0);
        }
        fixed
    }

    /// Makes one aggregate of the movers who agree in class, weight and the slots that matter.
    fn merge(
        &mut self,
        market: &Market,
        plan: &Plan,
        all_movers: Vec<Movers>,
        has_guards: impl Fn(NodeIx) -> bool,
    ) {
        let mut possible = Precedents::new(market);
        for &arc in all_movers.iter().flat_map(|movers| &movers.arcs) {
            possible.take(market, arc);
        }
        // Whether to pass the arc over could break rule 5 against a move of others.
        let is_contested = |arc: ArcIx| {
            possible.forbid_turning_away(Application::of(market, arc))
                || has_guards(market.node_of(arc))
        };
        let mut known = foldhash::HashMap::default();
        for movers in all_movers {
            let group = market.group_of(movers.arcs[0]);
            let mut arcs = movers.arcs.clone();
            for better in market.passed_over(arcs[arcs.len() - 1]) {
                if is_contested(better) {
                    self.contested[market.node_of(better)] = true;
                    arcs.push(better);
                }
            }
            arcs.sort_unstable();
            arcs.dedup();
            let slot = |arc: &ArcIx| AggregateSlot {
                slot: market.slots[*arc],
                is_allowed: movers.arcs.contains(arc),
            };
            let slots: Vec<AggregateSlot> = arcs.iter().map(slot).collect();
            let entry = known.entry((group.class, group.weight, slots));
            let aggregate = *entry.or_insert_with_key(|(.., slots)| {
                self.aggregates.push(Aggregate {
                    class: group.class,
                    weight: group.weight,
                    slots: slots.clone(),
                    arcs,
                    students: vec![0; slots.len()],
                    movers: Vec::new(),
                });
                self.aggregates.len() - 1
            });
            self.aggregates[aggregate].add(movers, plan);
        }
    }
}

/// What is certain about the students who do not move.
struct Fixed<'m> {
    market: &'m Market,
    loads: IxVec<NodeIx, u32>,
    precedents: Precedents,
}

impl Fixed<'_> {
    /// Fixes those who are on no allowed arc, or on their only one. Returns the rest.
    fn fix_the_choiceless(&mut self, plan: &Plan, allowed: &IxVec<ArcIx, bool>) -> Vec<Movers> {
        let mut all_movers = Vec::new();
        for group in self.market.groups.iter() {
            let arcs = group.arcs().filter(|&arc| allowed[arc]);
            let size: u32 = arcs.clone().map(|arc| plan[arc]).sum();
            let can_move = size > 0 && arcs.clone().count() > 1;
            for arc in group.arcs() {
                if !can_move || !allowed[arc] {
                    self.fix(arc, plan[arc]);
                }
            }
            if can_move {
                let arcs = arcs.collect();
                all_movers.push(Movers { size, arcs });
            }
        }
        all_movers
    }

    /// Drops the arcs that break rule 5 against a fixed student. That can fix more students,
    /// which can drop more arcs.
    fn fix_by_rule_5(&mut self, all_movers: &mut Vec<Movers>) {
        loop {
            let before = all_movers.len();
            all_movers.retain_mut(|movers| {
                movers.arcs.retain(|&arc| self.allows(arc));
                let [only] = movers.arcs[..] else { return true };
                self.fix(only, movers.size);
                false
            });
            if all_movers.len() == before {
                return;
            }
        }
    }

    fn fix(&mut self, arc: ArcIx, students: u32) {
        if students > 0 {
            self.loads[self.market.node_of(arc)] += students;
            self.precedents.take(self.market, arc);
        }
    }

    fn allows(&self, arc: ArcIx) -> bool {
        let application = |arc: ArcIx| Application::of(self.market, arc);
        if self.precedents.forbid_seating(application(arc)) {
            return false;
        }
        let mut passed_over = self.market.passed_over(arc).map(application);
        !passed_over.any(|better| self.precedents.forbid_turning_away(better))
    }
}
