//! From any plan to one that seats everyone and meets rule 5, with no regard for seats.

use crate::solver::index::{ArcIx, KindIx};
use crate::solver::market::rule5::{Application, Precedents};
use crate::solver::market::{Market, Plan};

/// The stranded are let in, and so is everyone who is passed over. Each move is to a better rank,
/// so this ends.
pub fn admit_everyone(market: &Market, mut plan: Plan) -> Plan {
    // Whatever their kind, each is taken to have a claim on every seat.
    let mut market = market.clone();
    market.slots.iter_mut().for_each(|it| it.kind = KindIx::ANY);
    let market = &market;
    let mut precedents = Precedents::of(market, &plan);
    loop {
        let mut has_moved = false;
        for arc in market.arcs().rev() {
            if plan[arc] > 0
                && let Some(better) = admission(market, &precedents, arc)
            {
                plan[better] += plan[arc];
                plan[arc] = 0;
                precedents.seat(Application::of(market, better));
                has_moved = true;
            }
        }
        if !has_moved {
            return plan;
        }
    }
}

/// The better arc to which the students of `arc` must move, if there is one.
fn admission(market: &Market, precedents: &Precedents, arc: ArcIx) -> Option<ArcIx> {
    let is_owed = |&better: &ArcIx| precedents.forbid_turning_away(Application::of(market, better));
    if let Some(owed) = market.passed_over(arc).find(is_owed) {
        return Some(owed);
    }
    if !market.slots[arc].is_nowhere() {
        return None;
    }
    // The stranded go where they pass nobody over, and failing that to their first choice.
    let is_harmless = |&better: &ArcIx| !precedents.forbid_seating(Application::of(market, better));
    let harmless = market.passed_over(arc).find(is_harmless);
    harmless.or(market.passed_over(arc).next())
}
