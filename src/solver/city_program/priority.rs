//! Rule 5, for one guard at a time.

use std::collections::BTreeMap;

use good_lp::{Expression, Variable};

use super::{CityProgram, Guard, Headcount, HeadcountSum, Placement, add_binary, load};
use crate::seats::Bays;
use crate::solver::cbc::Milp;
use crate::solver::index::KindIx;

/// The students of one pool whom a guard is above.
struct Below<'p> {
    pool: usize,
    placements: Vec<&'p Placement>,
    /// In a pool of one center: whether any of them sits in each bay.
    holds: BTreeMap<usize, Variable>,
}

impl CityProgram<'_> {
    /// `place` is that of the guard among the city's.
    pub(super) fn add_guard(
        &self,
        guard: Guard,
        place: usize,
        turned_away: &[Headcount],
        milp: &mut Milp,
    ) {
        let mut pools = Vec::new();
        for (pool, placements) in self.placements.iter().enumerate() {
            let is_below =
                |placement: &&Placement| self.categories[placement.category].key.below[place];
            let placements: Vec<&Placement> = placements.iter().filter(is_below).collect();
            if !placements.is_empty() {
                pools.push(Below {
                    pool,
                    placements,
                    holds: BTreeMap::new(),
                });
            }
        }
        if pools.is_empty() {
            return;
        }
        for (kind, is_claimed) in self.claims(guard, turned_away, milp) {
            for below in &mut pools {
                let mut centers = self.pool_centers(below.pool);
                if centers.all(|center| self.kinds.get(kind).suits(center)) {
                    self.forbid_whole_seats(kind, is_claimed, below, milp);
                    self.forbid_joint_seats(kind, is_claimed, below, milp);
                }
            }
        }
    }

    /// For each kind, a binary that is set if someone whom the guard protects is turned away.
    fn claims(
        &self,
        guard: Guard,
        turned_away: &[Headcount],
        milp: &mut Milp,
    ) -> BTreeMap<KindIx, Variable> {
        let mut protected: BTreeMap<KindIx, HeadcountSum> = BTreeMap::new();
        for headcount in turned_away {
            let applicant = headcount.applicant;
            if guard.protects(applicant) && self.kinds.get(applicant.kind).is_known() {
                protected.entry(applicant.kind).or_default().add(headcount);
            }
        }
        let mut claims = BTreeMap::new();
        for (kind, HeadcountSum { students, most }) in protected {
            let is_claimed = add_binary(milp);
            milp.rows.push(students.leq(most * is_claimed));
            claims.insert(kind, is_claimed);
        }
        claims
    }

    /// Nobody below holds seats that would do for the claimant by themselves. For a claimant with
    /// one paper, that is all of the rule.
    fn forbid_whole_seats(
        &self,
        kind: KindIx,
        is_claimed: Variable,
        below: &Below,
        milp: &mut Milp,
    ) {
        let claimant = self.kinds.get(kind);
        let center = self.first_center(below.pool);
        for category in below.placements.chunk_by(|a, b| a.category == b.category) {
            let mut holders = Expression::default();
            let mut most = 0.0;
            for placement in category {
                for seat_use in &placement.uses {
                    if claimant.can_sit(center, seat_use.bays) {
                        holders += seat_use.students;
                        most += placement.most;
                    }
                }
            }
            if category[0].way.is_some() {
                most = self.categories[category[0].category].most.min(most);
            }
            if most > 0.0 {
                milp.rows.push((holders + most * is_claimed).leq(most));
            }
        }
    }

    /// Nor do several of them in one center hold such seats between them.
    fn forbid_joint_seats(
        &self,
        kind: KindIx,
        is_claimed: Variable,
        below: &mut Below,
        milp: &mut Milp,
    ) {
        let ways = self.kinds.ways(kind, self.first_center(below.pool));
        for way in ways.into_iter().flatten().filter(|way| way.len() > 1) {
            let centers = self.pool_centers(below.pool);
            let denied: f64 = centers
                .map(|center| f64::from(center.seats.room_for(way)))
                .sum();
            if denied == 0.0 {
                continue;
            }
            if self.pools[below.pool].len() == 1 {
                let held = self.held_bays(way, below, milp);
                milp.rows.push((held + is_claimed).leq(way.len() as f64));
                continue;
            }
            // In each center they must leave one of its bays alone, at best its smallest.
            let mut loads = Expression::default();
            let mut seats = 0.0;
            for bay in way.iter() {
                loads += load(below.placements.iter().copied(), Bays::only(bay));
                seats += self.seats(below.pool, bay);
            }
            milp.rows.push((loads + denied * is_claimed).leq(seats));
        }
    }

    /// In how many bays of the way someone below sits.
    fn held_bays(&self, way: Bays, below: &mut Below, milp: &mut Milp) -> Expression {
        let mut held = Expression::default();
        for bay in way.iter() {
            held += *below.holds.entry(bay).or_insert_with(|| {
                let holds = add_binary(milp);
                let load = load(below.placements.iter().copied(), Bays::only(bay));
                milp.rows
                    .push(load.leq(self.seats(below.pool, bay) * holds));
                holds
            });
        }
        held
    }
}
