//! What a board calls a job.

use utoipa::IntoParams;

use crate::http::error::ApiError;
use crate::zone::Overrides;

const MAX_CHARS: usize = 100;

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub struct JobName {
    /// What to call the job, such as "After the flood".
    #[param(max_length = 100)]
    pub name: Option<String>,
}

impl JobName {
    /// Takes it out of a query whose other parameters are options. Of several, the last counts.
    pub fn take_from(query: &mut Overrides) -> Self {
        let given = query.extract_if(.., |(key, _)| key == "name");
        let name = given.last().map(|(_, text)| text);
        Self { name }
    }

    /// `None` where it is absent or blank.
    pub fn checked(&self) -> Result<Option<String>, ApiError> {
        let name = self.name.as_deref().unwrap_or_default().trim();
        if name.chars().count() > MAX_CHARS || name.contains(char::is_control) {
            return Err(ApiError::invalid_request(format!(
                "A job's name is one line of at most {MAX_CHARS} characters. Shorten it."
            )));
        }
        Ok((!name.is_empty()).then(|| name.to_owned()))
    }
}
