//! What a request's key allows. A route that takes none of the scopes of this file is public.

use std::sync::Arc;

use axum::extract::{FromRef, FromRequestParts};
use axum::http::request::Parts;
use axum::http::{HeaderMap, header};

use super::key_file::Access;
use super::keyring::{Grant, Keyring};
use crate::http::error::{ApiError, ErrorCode};
use crate::jobs::{Columns, Scope};

/// The zones in whose job in force the caller may look up a student.
pub struct LookupScope {
    pub scope: Scope,
    pub columns: Columns,
}
/// The zones that the caller may read.
pub struct ReadScope(pub Scope);
/// The zones that the caller may change.
pub struct WriteScope(pub Scope);
/// The name of the caller's key, for a zone's log. `None` where there are no keys.
pub struct KeyName(pub Option<String>);

#[derive(Clone)]
pub struct Authenticator {
    keyring: Option<Arc<Keyring>>,
}

impl Authenticator {
    /// With no keyring, every request may do everything.
    pub fn new(keyring: Option<Arc<Keyring>>) -> Self {
        Self { keyring }
    }

    pub fn needs_key(&self) -> bool {
        self.keyring.is_some()
    }

    pub fn grant(&self, headers: &HeaderMap) -> Result<Grant, ApiError> {
        let Some(keyring) = &self.keyring else {
            return Ok(Grant {
                name: "".into(),
                scope: Scope::All,
                access: Access::Write,
            });
        };
        let Some(key) = bearer_key(headers) else {
            let detail = "Send a key, as Authorization: Bearer KEY.";
            return Err(ApiError::new(ErrorCode::Unauthorized, detail));
        };
        keyring.grant(key).ok_or_else(|| {
            let detail = "The key is not known. Ask the operator for a new one.";
            ApiError::new(ErrorCode::Unauthorized, detail)
        })
    }

    /// Also puts the key's name in the request's log lines.
    fn logged_grant(&self, headers: &HeaderMap) -> Result<Grant, ApiError> {
        let grant = self.grant(headers)?;
        if !grant.name.is_empty() {
            tracing::Span::current().record("key", &*grant.name);
        }
        Ok(grant)
    }
}

fn bearer_key(headers: &HeaderMap) -> Option<&str> {
    let authorization = headers.get(header::AUTHORIZATION)?.to_str().ok()?;
    let (scheme, key) = authorization.split_once(' ')?;
    if !scheme.eq_ignore_ascii_case("bearer") {
        return None;
    }
    Some(key.trim())
}

impl<S: Sync> FromRequestParts<S> for LookupScope
where
    Authenticator: FromRef<S>,
{
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, ApiError> {
        let grant = Authenticator::from_ref(state).logged_grant(&parts.headers)?;
        let columns = match grant.access {
            Access::Lookup => Columns::Published,
            Access::Read | Access::Write => Columns::All,
        };
        let scope = grant.scope;
        Ok(Self { scope, columns })
    }
}

impl<S: Sync> FromRequestParts<S> for ReadScope
where
    Authenticator: FromRef<S>,
{
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, ApiError> {
        let grant = Authenticator::from_ref(state).logged_grant(&parts.headers)?;
        match grant.access {
            Access::Read | Access::Write => Ok(Self(grant.scope)),
            Access::Lookup => Err(only_for_lookups()),
        }
    }
}

impl<S: Sync> FromRequestParts<S> for WriteScope
where
    Authenticator: FromRef<S>,
{
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, ApiError> {
        let grant = Authenticator::from_ref(state).logged_grant(&parts.headers)?;
        match grant.access {
            Access::Write => Ok(Self(grant.scope)),
            Access::Lookup => Err(only_for_lookups()),
            Access::Read => {
                let detail = "The key may only read. Use one with write access.";
                Err(ApiError::new(ErrorCode::Forbidden, detail))
            }
        }
    }
}

impl<S: Sync> FromRequestParts<S> for KeyName
where
    Authenticator: FromRef<S>,
{
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, ApiError> {
        let name = Authenticator::from_ref(state).grant(&parts.headers)?.name;
        Ok(Self((!name.is_empty()).then(|| name.to_string())))
    }
}

fn only_for_lookups() -> ApiError {
    let detail = "The key may only ask for one student, at /zones/{zone}/students/{student}.";
    ApiError::new(ErrorCode::Forbidden, detail)
}

/// The answer is the same whether or not the zone has jobs.
pub fn require_zone(scope: &Scope, zone_name: &str) -> Result<(), ApiError> {
    if !scope.has(zone_name) {
        let detail = "The key is not for this zone.";
        return Err(ApiError::new(ErrorCode::Forbidden, detail));
    }
    Ok(())
}
