//! What the routes that list things share.

use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;
use uuid::fmt::Hyphenated;

use crate::http::error::ApiError;
use crate::jobs::Page;
use crate::outcome::Publication;

/// The size of a page of jobs or zones, unless `limit` says otherwise.
pub const DEFAULT_JOBS: u32 = 100;
/// Likewise, of students.
pub const DEFAULT_STUDENTS: u32 = 1000;
pub const MAX_ITEMS: u32 = 10_000;

#[derive(Serialize, ToSchema)]
#[schema(as = Page)]
pub struct PageBody<T> {
    items: Vec<T>,
    /// Send it as `cursor` for the next page; `null` on the last.
    #[schema(required)]
    next_cursor: Option<String>,
    /// In a list of a job's students, where its zone has ever published a job.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    publication: Option<Publication>,
}

impl<T> PageBody<T> {
    pub fn of_job(page: Page<T>, publication: Option<Publication>) -> Self {
        Self {
            items: page.items,
            next_cursor: page.next,
            publication,
        }
    }
}

impl<T> From<Page<T>> for PageBody<T> {
    fn from(page: Page<T>) -> Self {
        Self::of_job(page, None)
    }
}

pub fn checked_limit(asked: Option<u32>, default: u32) -> Result<u32, ApiError> {
    let limit = asked.unwrap_or(default);
    if !(1..=MAX_ITEMS).contains(&limit) {
        let detail = format!("limit is {limit}. Give a number from 1 to {MAX_ITEMS}.");
        return Err(ApiError::invalid_request(detail));
    }
    Ok(limit)
}

/// The cursor of a list of jobs or zones, which is a job's id.
pub fn checked_cursor(cursor: Option<&str>) -> Result<Option<&str>, ApiError> {
    if let Some(text) = cursor
        && (text.len() != Hyphenated::LENGTH || text.parse::<Uuid>().is_err())
    {
        let detail = "cursor must be a page's next_cursor.";
        return Err(ApiError::invalid_request(detail));
    }
    Ok(cursor)
}
