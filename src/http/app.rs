//! What every handler is given.

use std::io::{self, Write};
use std::sync::Arc;

use axum::body::Body;
use axum::extract::FromRef;

use super::auth::Authenticator;
use super::error::ApiError;
use super::settings::HttpSettings;
use super::transport::{Limiter, download};
use crate::jobs::{Jobs, Scope};

pub type App = Arc<AppState>;

pub struct AppState {
    pub jobs: Arc<Jobs>,
    pub settings: HttpSettings,
    pub authenticator: Authenticator,
    pub uploads: Limiter,
    downloads: Limiter,
    /// For event streams and waits.
    pub streams: Limiter,
}

impl AppState {
    pub fn new(jobs: Arc<Jobs>, settings: HttpSettings) -> App {
        Arc::new(Self {
            jobs,
            authenticator: Authenticator::new(settings.keys.clone()),
            uploads: Limiter::new("uploads", settings.most_uploads),
            downloads: Limiter::new("downloads", settings.most_downloads),
            streams: Limiter::new("streams", settings.most_streams),
            settings,
        })
    }

    /// A body that `write` makes as the client takes it, once it has a place among the downloads.
    pub async fn download(
        &self,
        scope: &Scope,
        write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()> + Send + 'static,
    ) -> Result<Body, ApiError> {
        let pass = self.downloads.enter(scope).await?;
        download::body(Box::new(write), pass, self.settings.patience).await
    }
}

impl FromRef<App> for Authenticator {
    fn from_ref(app: &App) -> Self {
        app.authenticator.clone()
    }
}
