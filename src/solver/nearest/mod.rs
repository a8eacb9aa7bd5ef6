//! `within_city: nearest`: with everyone's city settled, the nearest seats in it.
//! `docs/internals/nearest-method.md` argues each step.

mod builder;
mod dealing;
mod districts;
mod greedy;
mod layer;
mod per_paper_relaxation;
mod pooled;
mod pools;
mod program;
mod score;
mod search;
mod subproblem;
mod transport;

use std::time::Instant;

use self::builder::SubproblemBuilder;
use self::dealing::Seat;
use self::districts::{District, districts};
use self::score::{Criterion, Score};
use self::search::SubproblemSearch;
use crate::solver::progress::{Event, Progress, Stage, after_share};
use crate::support::parallel;
use crate::zone::{Allotment, Failure, Zone};

/// The choice of cities gets at most this share of the time.
const CITIES_SHARE: f64 = 0.7;
/// A subproblem with fewer students than this to a cluster is built anew after its first seats. To
/// hold all such at once would take more memory than the zone itself.
const MIN_STUDENTS_PER_PARTY: usize = 8;

pub type OnEvent<'l> = dyn FnMut(Event) + Send + 'l;

/// `choose_cities` is the stage before. Each of its allotments is valid as it is, but has no regard
/// for homes.
pub fn solve(
    zone: &Zone,
    deadline: Instant,
    listen: &mut OnEvent,
    choose_cities: impl FnOnce(Instant, &mut OnEvent) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut start = None;
    let mut of_cities = Progress::default();
    choose_cities(after_share(CITIES_SHARE, deadline), &mut |mut event| {
        match &mut event {
            Event::Allotment(allotment) => {
                let (near, tasks) = seated_greedily(zone, allotment);
                *allotment = near.clone();
                start = Some((near, tasks));
            }
            Event::Progress(progress) => {
                of_cities = *progress;
                progress.proof.optimal = false;
            }
            Event::Failing(_) | Event::Certificate(_) => {}
        }
        listen(event);
    })?;
    if let Some((start, tasks)) = start {
        choose_seats(zone, &start, tasks, of_cities, deadline, listen);
    }
    Ok(())
}

/// `start` with near seats, in case the solve goes no further, and the tasks that go on from those.
fn seated_greedily(zone: &Zone, start: &Allotment) -> (Allotment, Vec<Task>) {
    let builder = SubproblemBuilder::new(zone, start);
    let mut tasks: Vec<Task> = districts(zone, start).into_iter().map(Task::new).collect();
    parallel::for_each(&mut tasks, |task| task.seat_greedily(&builder));
    let near = allotment(&builder, &tasks);
    for task in &mut tasks {
        task.seats = Vec::new();
    }
    (near, tasks)
}

/// A district's search, with each student's cluster.
fn started(builder: &SubproblemBuilder, district: &mut District) -> (SubproblemSearch, Vec<u32>) {
    let built = builder.build(district);
    (
        SubproblemSearch::new(built.subproblem, built.plan),
        built.cluster_of,
    )
}

fn allotment(builder: &SubproblemBuilder, tasks: &[Task]) -> Allotment {
    let seats = tasks.iter().flat_map(|task| {
        let students = task.district.students.iter().copied();
        students.zip(task.seats.iter().copied())
    });
    dealing::allotment(builder, seats)
}

/// Takes all subproblems through one round at a time, and reports after each.
fn choose_seats(
    zone: &Zone,
    start: &Allotment,
    mut tasks: Vec<Task>,
    of_cities: Progress,
    deadline: Instant,
    listen: &mut OnEvent,
) {
    let progress = |tasks: &[Task]| {
        let sum = |of: fn(&Task) -> u64| tasks.iter().map(of).fold(0, u64::saturating_add);
        let mut progress = of_cities;
        progress.stage = Stage::Nearest;
        progress.proof.optimal &= tasks.iter().all(|task| task.is_proven);
        progress.proof.meters_bound = sum(|task| task.meters_bound);
        progress.meters = Some(sum(|task| task.meters));
        Event::Progress(progress)
    };
    listen(progress(&tasks));
    let builder = SubproblemBuilder::new(zone, start);
    loop {
        parallel::for_each(&mut tasks, |task| task.advance(&builder, deadline));
        if tasks.iter().any(|task| task.has_improved) {
            listen(Event::Allotment(allotment(&builder, &tasks)));
        }
        listen(progress(&tasks));
        if tasks.iter().all(|task| task.is_over) || Instant::now() >= deadline {
            return;
        }
    }
}

/// One district, and how far it has come.
#[derive(Default)]
struct Task {
    district: District,
    /// With each student's cluster. It is dropped once it is over, since most are at once.
    search: Option<(SubproblemSearch, Vec<u32>)>,
    /// For each of the district's students. It is empty while they sit as at the start.
    seats: Vec<Seat>,
    score: Option<Score>,
    meters: u64,
    meters_bound: u64,
    has_improved: bool,
    is_proven: bool,
    is_over: bool,
}

impl Task {
    fn new(district: District) -> Self {
        Self {
            district,
            ..Self::default()
        }
    }

    fn seat_greedily(&mut self, builder: &SubproblemBuilder) {
        let (mut search, cluster_of) = started(builder, &mut self.district);
        search.seat_greedily();
        self.meters = search.score[Criterion::Meters];
        self.seats = dealing::deal(&search.subproblem, &search.plan, &cluster_of);
        if search.subproblem.clusters.len() * MIN_STUDENTS_PER_PARTY <= cluster_of.len() {
            self.search = Some((search, cluster_of));
        }
    }

    fn advance(&mut self, builder: &SubproblemBuilder, deadline: Instant) {
        self.has_improved = false;
        if self.is_over || Instant::now() >= deadline {
            return;
        }
        let build = || started(builder, &mut self.district);
        let (search, cluster_of) = self.search.get_or_insert_with(build);
        search.advance(deadline);
        self.has_improved = self.score.replace(search.score) != Some(search.score);
        if self.has_improved {
            self.seats = dealing::deal(&search.subproblem, &search.plan, cluster_of);
        }
        self.meters = search.score[Criterion::Meters];
        self.meters_bound = search.meters_bound();
        self.is_proven = search.is_proven();
        self.is_over = search.is_over();
        if self.is_over {
            self.search = None;
        }
    }
}
