//! The centers that have been read so far.

use super::fault::{Fault, FaultCode};
use super::pointer::RowPointer;
use super::suggester::Suggester;
use crate::support::wording::quoted;
use crate::zone::{Capacity, Center, CenterIx, Zone, canonical};

/// The center with the seats that its own row stated, whatever its rooms have.
pub fn with_own_seats(center: &Center) -> Center {
    let mut center = center.as_stated();
    match center.own_capacity.clone() {
        Some(Capacity::Always(seats)) => center.set_shift_capacities(vec![seats]),
        Some(Capacity::ByShift(seats)) => center.set_shift_capacities(seats),
        None => {}
    }
    center
}

#[derive(Clone, Default)]
pub struct CenterDrafts {
    pub all: Vec<Center>,
    /// The row that last changed each; none for one that a revision inherits as it was.
    pub rows: Vec<Option<RowPointer>>,
    /// Whether each has a capacity of its own. Only one with rooms may do without.
    pub has_capacity: Vec<bool>,
    /// The rows that name no city, each with its center.
    pub cityless: Vec<(RowPointer, CenterIx)>,
    by_id: foldhash::HashMap<String, CenterIx>,
    suggester: Suggester,
}

impl CenterDrafts {
    pub fn inherited(parent: &Zone) -> Self {
        let has_capacity = |it: &Center| it.rooms.is_empty() || it.own_capacity.is_some();
        Self {
            all: parent.centers.iter().map(with_own_seats).collect(),
            has_capacity: parent.centers.iter().map(has_capacity).collect(),
            cityless: Vec::new(),
            rows: vec![None; parent.centers.len()],
            by_id: parent.centers_by_id(),
            suggester: Suggester::default(),
        }
    }

    pub fn find(&self, id: &str) -> Option<CenterIx> {
        self.by_id.get(&*canonical(id)).copied()
    }

    pub fn add(&mut self, center: Center, row: RowPointer) -> CenterIx {
        let index = CenterIx(self.all.len() as u32);
        self.by_id.insert(canonical(&center.id).into_owned(), index);
        self.all.push(center);
        self.has_capacity.push(true);
        self.rows.push(Some(row));
        index
    }

    /// The fault for a name that is no center's.
    pub fn unknown(&self, name: &str, pointer: String) -> Fault {
        let ids = self.all.iter().map(|center| center.id.as_str());
        let message = format!(
            "No center is called {}.{} Give the id of one of the centers.",
            quoted(name),
            self.suggester.suggest(name, ids)
        );
        Fault::new(FaultCode::UnknownCenter, pointer, message)
    }
}
