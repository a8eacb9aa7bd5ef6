//! Why a request about a job is not met.

use super::job::Status;
use crate::formats::packed::PackError;

#[derive(Debug, thiserror::Error)]
pub enum JobError {
    #[error("there is no such job")]
    NoJob,
    #[error("the job has no result")]
    NoResult(Status),
    #[error("the job has already ended")]
    Ended,
    #[error("the job has no seat plan")]
    NoSeatPlan,
    #[error("the job is in force")]
    InForce,
    #[error("the job is not in force")]
    NotInForce,
    #[error("the job does not build on the one in force")]
    Outdated,
    #[error("the seats have been revealed")]
    SeatsRevealed,
    #[error("other work has the memory")]
    NoMemory,
    #[error("the work needs more than --max-memory-bytes")]
    BeyondMemory,
    #[error("the queue is full")]
    QueueFull,
    #[error("the idempotency key belongs to another request")]
    KeyTaken,
    #[error(transparent)]
    Store(#[from] sqlx::Error),
    #[error("the job is from a newer release of allot")]
    Newer,
    #[error(transparent)]
    Damaged(PackError),
}

impl From<PackError> for JobError {
    fn from(error: PackError) -> Self {
        match error {
            PackError::Newer(_) | PackError::UnknownSection(_) => Self::Newer,
            PackError::Damaged(_) => Self::Damaged(error),
        }
    }
}
