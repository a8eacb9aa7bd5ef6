//! What a linear program has to show for its bound.

use crate::solver::index::NodeIx;
use crate::solver::market::Cost;

#[derive(Default)]
pub struct Prices {
    /// What a unit of cost counts for beside them. It is 0 where they prove that there is no plan
    /// at any cost.
    pub scale: Cost,
    /// Only those above 0.
    pub of_pools: Vec<(NodeIx, Cost)>,
}

impl Prices {
    pub fn new(scale: Cost, of_pools: impl Iterator<Item = (NodeIx, Cost)>) -> Self {
        let of_pools = of_pools.filter(|&(_, price)| price > 0).collect();
        Self { scale, of_pools }
    }
}
