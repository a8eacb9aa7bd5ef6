//! The headers of an answer that is a file.

use axum::body::Body;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::formats::print::ZIP_MEDIA_TYPE;
use crate::formats::{Format, report};
use crate::jobs::Job;
use crate::outcome::Origin;
use crate::support::wording::{code, hyphenated};

const MAX_FILE_STEM_BYTES: usize = 100;
/// The end of a job's id is its random part.
const SHORT_ID_BYTES: usize = 8;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-');

pub struct Attachment {
    pub media_type: &'static str,
    pub extension: &'static str,
    /// A browser saves a file, unless it can show it.
    pub is_shown: bool,
    pub policy: String,
}

impl Attachment {
    pub fn new(format: Format) -> Self {
        Self {
            media_type: format.media_type(),
            extension: format.extension(),
            is_shown: !format.has_rolls(),
            policy: report::policy(),
        }
    }

    pub fn zip() -> Self {
        Self {
            media_type: ZIP_MEDIA_TYPE,
            extension: "zip",
            ..Self::new(Format::Csv)
        }
    }

    pub fn with(self, stem: &str, body: Body) -> Response {
        let handling = if self.is_shown {
            "inline"
        } else {
            "attachment"
        };
        let extension = self.extension;
        let in_ascii = hyphenated(&stem.replace(|c: char| !c.is_ascii(), " "));
        let mut disposition = format!("{handling}; filename=\"{in_ascii}.{extension}\"");
        // RFC 6266. Without it, the files of two cities could have one name.
        if !stem.is_ascii() {
            let escaped = utf8_percent_encode(stem, ESCAPED);
            disposition += &format!("; filename*=UTF-8''{escaped}.{extension}");
        }
        let headers = [
            (header::CONTENT_TYPE, self.media_type),
            (header::CONTENT_DISPOSITION, &disposition),
            (header::CONTENT_SECURITY_POLICY, &self.policy),
            (header::VARY, "accept"),
        ];
        (headers, body).into_response()
    }
}

/// `what`, the zone and the `filters`, in a form that any file system can hold.
/// Where the file could be taken for another job's, the job's state and short id follow.
pub fn file_stem(what: &str, job: &Job, origin: &Origin, filters: &[&str]) -> String {
    let mut names = vec![what, &job.zone_name];
    names.extend(filters);
    let mut stem = hyphenated(&names.join(" "));
    stem.truncate(stem.floor_char_boundary(MAX_FILE_STEM_BYTES));
    if let Some(caveat) = origin.caveat() {
        stem += &format!("-{}", code(&caveat.state));
    }
    if job.parent.is_some() || origin.publication.is_some() {
        let start = job.id.len().saturating_sub(SHORT_ID_BYTES);
        stem += &format!("-{}", job.id.get(start..).unwrap_or_default());
    }
    stem
}
