//! Independent work on all cores.

use std::sync::{Mutex, OnceLock, PoisonError};

/// Asked once, since the answer takes reading several files.
pub fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}

/// Calls `work` on each item. The items share nothing, so the outcome is the same on any number
/// of cores.
pub fn for_each<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Sync) {
    let threads = cores().min(items.len());
    let queue = Mutex::new(items.iter_mut());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || {
        while let Some(item) = next() {
            work(item);
        }
    };
    on_threads(threads, &drain);
}

/// It is not generic, so that the code for threads is compiled once and not for each caller.
fn on_threads(threads: usize, work: &(dyn Fn() + Sync)) {
    std::thread::scope(|scope| {
        for _ in 1..threads {
            scope.spawn(work);
        }
        work();
    });
}

/// Runs both side by side, always on two threads. Some callers pass a producer and its consumer,
/// which a thread pool could run in turn and so deadlock.
pub fn join<A, B: Send>(first: impl FnOnce() -> A, second: impl FnOnce() -> B + Send) -> (A, B) {
    let (mut of_first, mut of_second) = (None, None);
    on_two_threads(
        Box::new(|| of_first = Some(first())),
        Box::new(|| of_second = Some(second())),
    );
    of_first.zip(of_second).expect("both have run")
}

fn on_two_threads(first: Box<dyn FnOnce() + '_>, second: Box<dyn FnOnce() + Send + '_>) {
    std::thread::scope(|scope| {
        let second = scope.spawn(second);
        first();
        if let Err(panic) = second.join() {
            std::panic::resume_unwind(panic);
        }
    });
}
