//! A PostgreSQL address as libpq takes it, which may list several servers.

use std::str::FromStr;

use sqlx::Result;
use sqlx::postgres::PgConnectOptions;

/// The parameters that sqlx reads. It would log any other with its value, which may be a password.
const KNOWN_PARAMETERS: [&str; 18] = [
    "application_name",
    "dbname",
    "host",
    "hostaddr",
    "options",
    "password",
    "port",
    "ssl-ca",
    "ssl-cert",
    "ssl-key",
    "ssl-mode",
    "ssl-root-cert",
    "sslcert",
    "sslkey",
    "sslmode",
    "sslrootcert",
    "statement-cache-capacity",
    "user",
];
/// allot always goes to the server that takes writes.
const NEEDLESS_PARAMETER: &str = "target_session_attrs";

/// One for each server, in their order.
pub fn servers(address: &str) -> Result<Vec<PgConnectOptions>> {
    let mut servers = Vec::new();
    for address in one_for_each_host(address) {
        // PgBouncer refuses a client that sends it, and allot stores no floats.
        servers.push(PgConnectOptions::from_str(&address)?.extra_float_digits(None));
    }
    Ok(servers)
}

fn one_for_each_host(address: &str) -> Vec<String> {
    let (address, query) = address.split_once('?').unwrap_or((address, ""));
    let query = Vec::from_iter(query.split('&').filter(|it| is_known(it))).join("&");
    let (scheme, rest) = address.split_once("://").unwrap_or_default();
    let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    let (user, hosts) = authority.split_at(authority.rfind('@').map_or(0, |at| at + 1));
    let with_host = |host| format!("{scheme}://{user}{host}{path}?{query}");
    hosts.split(',').map(with_host).collect()
}

fn is_known(parameter: &str) -> bool {
    let (name, _value) = parameter.split_once('=').unwrap_or_default();
    let is_known = KNOWN_PARAMETERS.contains(&name) || name.starts_with("options");
    if !is_known && !name.is_empty() && name != NEEDLESS_PARAMETER {
        tracing::warn!(name, "a parameter of the database's address is passed over");
    }
    is_known
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_host_gets_the_user_the_name_and_the_known_parameters() {
        let address = "postgres://me:a,b@one:1,[::1]:2/jobs?sslpassword=x&sslmode=require";
        assert_eq!(
            super::one_for_each_host(address),
            [
                "postgres://me:a,b@one:1/jobs?sslmode=require",
                "postgres://me:a,b@[::1]:2/jobs?sslmode=require",
            ]
        );
    }
}
