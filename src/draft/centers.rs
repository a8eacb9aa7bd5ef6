//! The centers that have been read so far.

use super::fault::{Fault, FaultCode};
use super::pointer::RowPointer;
use super::suggester::Suggester;
use crate::support::wording::quoted;
use crate::zone::{Center, CenterIx, Zone, canonical};

#[derive(Default)]
pub struct CenterDrafts {
    pub all: Vec<Center>,
    /// The row that last changed each; none for one that a revision inherits as it was.
    pub rows: Vec<Option<RowPointer>>,
    by_id: foldhash::HashMap<String, CenterIx>,
    suggester: Suggester,
}

impl CenterDrafts {
    pub fn inherited(parent: &Zone) -> Self {
        Self {
            all: parent.centers.iter().map(Center::as_stated).collect(),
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
