//! The basic variables, and the inverse of their matrix in exact fractions.

use crate::solver::index::{ArcIx, IxVec, NodeIx};

/// Far beyond what exams reach, and far from overflow.
const MAX_ENTRY: i64 = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variable {
    /// The free seats of a pool.
    Slack(NodeIx),
    /// The students on an arc that is not their group's key.
    Arc(ArcIx),
    /// It holds a place in the basis, and must be 0.
    Artificial,
}

/// One row of the inverse. Times the seats that the keys leave, it is its variable's value.
#[derive(Clone)]
pub struct InverseRow {
    pub variable: Variable,
    /// Numerators, by rising pool. None is 0.
    pub entries: Vec<(NodeIx, i64)>,
    /// Positive.
    pub denominator: i64,
}

impl InverseRow {
    pub fn unit(variable: Variable, pool: NodeIx) -> Self {
        Self {
            variable,
            entries: vec![(pool, 1)],
            denominator: 1,
        }
    }

    /// The numerator of its product with a column.
    #[inline]
    pub fn times(&self, column: &IxVec<NodeIx, i64>) -> i64 {
        let products = self.entries.iter().map(|&(pool, it)| it * column[pool]);
        products.sum()
    }

    pub fn negate(&mut self) {
        for (_, entry) in &mut self.entries {
            *entry = -*entry;
        }
    }

    /// Adds `numerator / denominator` times `other`. `denominator` is positive.
    pub fn add(&mut self, other: &Self, numerator: i64, denominator: i64) {
        let own_factor = denominator * other.denominator;
        let other_factor = numerator * self.denominator;
        for (_, entry) in &mut self.entries {
            *entry *= own_factor;
        }
        let added = other.entries.iter();
        self.entries
            .extend(added.map(|&(pool, entry)| (pool, entry * other_factor)));
        // A stable sort only merges the two runs.
        self.entries.sort_by_key(|&(pool, _)| pool);
        self.entries.dedup_by(|later, kept| {
            if later.0 == kept.0 {
                kept.1 += later.1;
            }
            later.0 == kept.0
        });
        self.entries.retain(|&(_, entry)| entry != 0);
        self.denominator *= own_factor;
        self.reduce();
    }

    fn reduce(&mut self) {
        let mut divisor = self.denominator;
        for &(_, entry) in &self.entries {
            if divisor == 1 {
                return;
            }
            divisor = greatest_common_divisor(divisor, entry.abs());
        }
        self.denominator /= divisor;
        for (_, entry) in &mut self.entries {
            *entry /= divisor;
        }
    }

    pub fn is_too_large(&self) -> bool {
        let mut entries = self.entries.iter();
        self.denominator > MAX_ENTRY || entries.any(|&(_, entry)| entry.abs() > MAX_ENTRY)
    }
}

fn greatest_common_divisor(one: i64, other: i64) -> i64 {
    if other == 0 {
        return one;
    }
    greatest_common_divisor(other, one % other)
}

/// Gauss-Jordan elimination: `entering`, with this column, takes the place of row `leaving`.
/// Returns whether the numbers have stayed small.
pub fn pivot(
    rows: &mut [InverseRow],
    leaving: usize,
    entering: Variable,
    column: &IxVec<NodeIx, i64>,
) -> bool {
    let mut pivot_row = rows[leaving].clone();
    let pivot = pivot_row.times(column);
    if pivot < 0 {
        pivot_row.negate();
    }
    pivot_row.variable = entering;
    pivot_row.denominator = pivot.abs();
    pivot_row.reduce();
    if pivot_row.is_too_large() {
        return false;
    }
    for (at, row) in rows.iter_mut().enumerate() {
        let share = row.times(column);
        if share == 0 || at == leaving {
            continue;
        }
        // The row's own denominator cancels, so it is left out of the sum.
        let denominator = std::mem::replace(&mut row.denominator, 1);
        row.add(&pivot_row, -share, 1);
        row.denominator *= denominator;
        row.reduce();
        if row.is_too_large() {
            return false;
        }
    }
    rows[leaving] = pivot_row;
    true
}
