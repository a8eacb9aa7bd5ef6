//! A PostgreSQL address as libpq takes it, which may list several servers.

use std::str::FromStr;

use sqlx::postgres::{PgConnectOptions, PgSslMode};
use sqlx::{Error, Result};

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
/// Each has one value for all servers, or a list with one for each.
const LISTS: [&str; 3] = ["host", "hostaddr", "port"];
/// sqlx trusts the public authorities anyway, and would look for a file of this name.
const PUBLIC_AUTHORITIES: &str = "sslrootcert=system";

/// One for each server, in their order.
pub fn servers(address: &str) -> Result<Vec<PgConnectOptions>> {
    let mut servers = Vec::new();
    for address in one_for_each_host(address)? {
        // PgBouncer refuses a client that sends it, and allot stores no floats.
        servers.push(PgConnectOptions::from_str(&address)?.extra_float_digits(None));
    }
    let checks_no_name = |it: &PgConnectOptions| matches!(it.get_ssl_mode(), PgSslMode::VerifyCa);
    if servers.iter().any(checks_no_name) {
        tracing::warn!(
            "sslmode=verify-ca accepts any public certificate for any name, whatever sslrootcert \
             says; use verify-full"
        );
    }
    Ok(servers)
}

fn one_for_each_host(address: &str) -> Result<Vec<String>> {
    let (address, query) = address.split_once('?').unwrap_or((address, ""));
    let (scheme, rest) = address.split_once("://").unwrap_or_default();
    let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    let (user, hosts) = authority.split_at(authority.rfind('@').map_or(0, |at| at + 1));
    let hosts = Vec::from_iter(hosts.split(','));
    let parameters = parameters(query);
    let lengths = parameters.iter().map(|parameter| parameter.values.len());
    let count = lengths.fold(hosts.len(), usize::max);

    let mut addresses = Vec::new();
    for server in 0..count {
        let mut pairs = Vec::new();
        let host = *nth(&hosts, server, count)?;
        let authority = if host.is_empty() || host.starts_with(':') {
            // A URL has no user or port without a host, so they go into the query.
            pairs.extend(as_parameters(user, host));
            String::new()
        } else {
            format!("{user}{host}")
        };
        for Parameter { name, values } in &parameters {
            pairs.push(format!("{name}={}", nth(values, server, count)?));
        }
        addresses.push(format!("{scheme}://{authority}{path}?{}", pairs.join("&")));
    }
    Ok(addresses)
}

struct Parameter<'a> {
    name: &'a str,
    values: Vec<String>,
}

fn parameters(query: &str) -> Vec<Parameter<'_>> {
    let mut parameters = Vec::new();
    for pair in query.split('&') {
        let (name, value) = pair.split_once('=').unwrap_or_default();
        if pair == PUBLIC_AUTHORITIES {
            // It comes first, so that a stated mode wins.
            let (name, values) = ("sslmode", vec!["verify-full".into()]);
            parameters.insert(0, Parameter { name, values });
        } else if LISTS.contains(&name) {
            let list = value.replace("%2C", ",").replace("%2c", ",");
            let values = list.split(',').map(String::from).collect();
            parameters.push(Parameter { name, values });
        } else if is_known(name) {
            let values = vec![value.into()];
            parameters.push(Parameter { name, values });
        }
    }
    parameters
}

/// That of one of `count` servers.
fn nth<T>(values: &[T], server: usize, count: usize) -> Result<&T> {
    match values {
        [for_all] => Ok(for_all),
        _ if values.len() == count => Ok(&values[server]),
        _ => Err(Error::Configuration(
            "its lists of hosts and ports differ in length; give one port, or one for each host"
                .into(),
        )),
    }
}

/// `me:secret@` and `:5433` as the parameters `user`, `password` and `port`.
fn as_parameters(user: &str, port: &str) -> Vec<String> {
    let user = user.strip_suffix('@').unwrap_or(user);
    let (user, password) = user.split_once(':').unwrap_or((user, ""));
    let port = port.trim_start_matches(':');
    let mut pairs = Vec::new();
    for (name, value) in [("user", user), ("password", password), ("port", port)] {
        if !value.is_empty() {
            let escaped = value.replace('+', "%2B").replace('&', "%26");
            pairs.push(format!("{name}={escaped}"));
        }
    }
    pairs
}

fn is_known(name: &str) -> bool {
    let is_known = KNOWN_PARAMETERS.contains(&name) || name.starts_with("options");
    if !is_known && !name.is_empty() && name != NEEDLESS_PARAMETER {
        tracing::warn!(name, "a parameter of the database's address is passed over");
    }
    is_known
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    #[test]
    fn each_host_gets_the_user_the_name_and_the_known_parameters() {
        let address = "postgres://me:a,b@one:1,[::1]:2/jobs?sslpassword=x&sslmode=require";
        assert_eq!(
            one_for_each_host(address).unwrap(),
            [
                "postgres://me:a,b@one:1/jobs?sslmode=require",
                "postgres://me:a,b@[::1]:2/jobs?sslmode=require",
            ]
        );
    }

    #[test]
    fn a_socket_needs_no_host_before_the_name() {
        let address = "postgres://me+you:a&b@:5433/jobs?host=/run/postgresql";
        let [server] = &servers(address).unwrap()[..] else {
            panic!("it names one server");
        };
        assert_eq!(server.get_socket().unwrap(), Path::new("/run/postgresql"));
        assert_eq!(server.get_username(), "me+you");
        assert_eq!(server.get_port(), 5433);
        assert_eq!(server.get_database(), Some("jobs"));
        assert!(one_for_each_host(address).unwrap()[0].contains("password=a%26b&"));
    }

    #[test]
    fn the_query_may_list_the_servers() {
        let places = |query: &str| -> Result<Vec<String>> {
            let all = servers(&format!("postgres://me@/jobs?{query}"))?;
            let place = |it: &PgConnectOptions| format!("{}:{}", it.get_host(), it.get_port());
            Ok(all.iter().map(place).collect())
        };
        assert_eq!(places("host=a,b&port=1").unwrap(), ["a:1", "b:1"]);
        assert_eq!(places("host=a%2Cb&port=1,2").unwrap(), ["a:1", "b:2"]);
        assert!(places("host=a,b,c&port=1,2").is_err());
    }

    #[test]
    fn the_public_authorities_are_no_file() {
        assert_eq!(
            one_for_each_host("postgres://db/jobs?sslrootcert=system").unwrap(),
            ["postgres://db/jobs?sslmode=verify-full"]
        );
    }
}
