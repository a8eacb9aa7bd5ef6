//! An address of the operator's that hears when a job ends, by the Standard Webhooks convention.

use std::sync::Arc;
use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use jiff::fmt::rfc2822::DateTimeParser;
use percent_encoding::percent_decode_str;
use sha2::Sha256;
use ureq::Agent;
use ureq::http::{StatusCode, Uri};
use ureq::tls::TlsConfig;

use crate::support::hash::sha256_hex;

/// How long one try may take.
pub const SEND_TIMEOUT: Duration = Duration::from_secs(15);
/// The convention's shortest secret.
const MIN_SECRET_BYTES: usize = 24;

#[derive(Clone)]
pub struct Webhook {
    address: Uri,
    /// There are two while a secret is being replaced.
    signers: Vec<Hmac<Sha256>>,
}

/// Why a try failed.
pub struct Rebuff {
    /// It is safe to log.
    pub reason: String,
    /// Whether the address says that it is gone for good.
    pub is_final: bool,
    /// What its `Retry-After` asks for.
    pub pause: Duration,
}

impl Webhook {
    /// `secrets` has spaces between them. The error is for the operator, and quotes no argument.
    pub fn new(address: &str, secrets: &str) -> Result<Self, String> {
        let address = web_address(address).ok_or(
            "--webhook-url cannot be read. Give an address that starts with https:// or http://.",
        )?;
        let signers: Option<Vec<_>> = secrets.split_whitespace().map(signer).collect();
        let signers = signers.filter(|all| !all.is_empty()).ok_or(
            "--webhook-url needs a --webhook-secret of 24 bytes or more in base64. Make one with: \
             echo whsec_$(openssl rand -base64 32)",
        )?;
        Ok(Self { address, signers })
    }

    /// Names it in the store, which need not learn a token that stands in the address.
    pub(super) fn target(&self) -> String {
        sha256_hex(&[self.address.to_string().as_bytes()])
    }

    /// Names it in logs.
    pub(super) fn host(&self) -> &str {
        self.address.host().unwrap_or_default()
    }

    /// Blocks until the address has answered.
    pub(super) fn send(&self, id: &str, body: &str) -> Result<(), Rebuff> {
        let seconds = jiff::Timestamp::now().as_second();
        let mut request = agent().post(self.address.clone());
        if let Some(credentials) = basic_credentials(&self.address) {
            request = request.header("authorization", credentials);
        }
        let response = request
            .content_type("application/json")
            .header("webhook-id", id)
            .header("webhook-timestamp", seconds)
            .header("webhook-signature", self.signature(id, seconds, body))
            .send(body)
            .map_err(|error| Rebuff {
                reason: error.to_string(),
                is_final: false,
                pause: Duration::ZERO,
            })?;
        let status = response.status();
        if status.is_success() {
            return Ok(());
        }
        let retry_after = response.headers().get("retry-after");
        let pause = retry_after.and_then(|it| pause_until(it.to_str().ok()?, seconds));
        Err(Rebuff {
            reason: format!("status {}", status.as_u16()),
            is_final: status == StatusCode::GONE,
            pause: pause.unwrap_or_default(),
        })
    }

    /// One for each secret, with spaces between them.
    fn signature(&self, id: &str, seconds: i64, body: &str) -> String {
        let sign = |mut signer: Hmac<Sha256>| {
            signer.update(format!("{id}.{seconds}.{body}").as_bytes());
            format!("v1,{}", STANDARD.encode(signer.finalize().into_bytes()))
        };
        Vec::from_iter(self.signers.iter().cloned().map(sign)).join(" ")
    }
}

/// `Retry-After` is seconds or a date. `now` is in seconds since 1970.
fn pause_until(retry_after: &str, now: i64) -> Option<Duration> {
    if let Ok(seconds) = retry_after.trim().parse() {
        return Some(Duration::from_secs(seconds));
    }
    let date = DateTimeParser::new().parse_timestamp(retry_after).ok()?;
    Some(Duration::from_secs(
        (date.as_second() - now).try_into().ok()?,
    ))
}

fn web_address(text: &str) -> Option<Uri> {
    let address: Uri = text.parse().ok()?;
    if !matches!(address.scheme_str(), Some("http" | "https")) || address.host().is_none() {
        return None;
    }
    Some(address)
}

/// The address's user and password. ureq would send them without decoding them (RFC 3986, 3.2.1).
fn basic_credentials(address: &Uri) -> Option<String> {
    let (credentials, _host) = address.authority()?.as_str().rsplit_once('@')?;
    let colon = if credentials.contains(':') { "" } else { ":" };
    let decoded: Vec<u8> = percent_decode_str(credentials)
        .chain(colon.bytes())
        .collect();
    Some(format!("Basic {}", STANDARD.encode(decoded)))
}

fn signer(secret: &str) -> Option<Hmac<Sha256>> {
    let base64 = secret.trim().trim_start_matches("whsec_");
    let key = STANDARD.decode(base64).ok()?;
    if key.len() < MIN_SECRET_BYTES {
        return None;
    }
    Hmac::new_from_slice(&key).ok()
}

/// A client that calls the address that it is given, and no other.
fn agent() -> Agent {
    #[expect(
        deprecated,
        reason = "it has no post-quantum key exchange, but the database's TLS links it already"
    )]
    let crypto = Arc::new(rustls::crypto::ring::default_provider());
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(crypto)
        .build();
    Agent::config_builder()
        .max_redirects(0)
        .proxy(None)
        .http_status_as_error(false)
        .timeout_global(Some(SEND_TIMEOUT))
        .tls_config(tls)
        .user_agent("allot")
        .build()
        .new_agent()
}
