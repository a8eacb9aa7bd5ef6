//! Waiting for work on another thread as if it ran on this one.

use std::any::Any;

use tokio::task::JoinHandle;

type AnyValue = Box<dyn Any + Send>;

/// Runs work that takes more than a moment off the threads that answer requests.
pub async fn blocking<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    // With one type of task for all callers, tokio's code for tasks is compiled once.
    let work: Box<dyn FnOnce() -> AnyValue + Send> = Box::new(|| Box::new(work()));
    let value = joined(tokio::task::spawn_blocking(work)).await;
    *value.downcast().expect("it is what `work` returned")
}

/// The task's value. If it panicked, so does the caller.
pub async fn joined<T>(task: JoinHandle<T>) -> T {
    match task.await {
        Ok(value) => value,
        Err(error) if error.is_panic() => std::panic::resume_unwind(error.into_panic()),
        // The runtime is shutting down, and is about to drop this task too.
        Err(_) => std::future::pending().await,
    }
}
