//! Running the solver within a test.

use std::time::{Duration, Instant};

use crate::solver::{self, Event, Progress};
use crate::zone::certificate::Certificate;
use crate::zone::{Allotment, Failure, Zone};

/// Everything that the solver reported.
#[derive(Default)]
pub struct Run {
    pub allotments: Vec<Allotment>,
    pub progress: Vec<Progress>,
    pub certificates: Vec<Certificate>,
}

impl Run {
    pub fn best(&self) -> &Allotment {
        self.allotments.last().unwrap()
    }

    pub fn hear(&mut self, event: Event) {
        match event {
            Event::Allotment(allotment) => self.allotments.push(allotment),
            Event::Progress(progress) => self.progress.push(progress),
            Event::Certificate(certificate) => self.certificates.push(certificate),
            Event::Failing(_) => {}
        }
    }
}

/// A deadline that no test reaches.
pub fn no_hurry() -> Instant {
    Instant::now() + Duration::from_secs(3600)
}

pub fn solve(zone: &Zone) -> Result<Run, Failure> {
    let mut run = Run::default();
    solver::solve(zone, no_hurry(), &mut |event| run.hear(event))?;
    Ok(run)
}
