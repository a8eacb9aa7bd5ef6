//! The OpenAPI document, beside the code and the docs.

use crate::support::{Server, assert_contains, assert_lacks, folder, run};

const SPEC: &str = include_str!("../../openapi.yaml");
const INDEX_OF_CODES: &str = include_str!("../../docs/reference/errors.md");

#[test]
fn the_committed_spec_is_current() {
    // `assert_eq!` would print both, whole.
    let is_current = run(&folder(&[]), "openapi").out == SPEC;
    assert!(is_current, "run: cargo run -- openapi > openapi.yaml");
}

#[test]
fn the_service_gives_the_spec_and_a_viewer_that_needs_no_other_site() {
    let server = Server::start("");
    let is_the_same = server.get("/openapi.yaml").text == SPEC;
    assert!(is_the_same);
    let page = server.get("/docs");
    assert_eq!(page.status, 200);
    assert_contains(&page.text, "swagger-ui-bundle.js");
    assert_lacks(&page.text, "//");
    assert_eq!(server.get("/docs/swagger-ui-bundle.js").status, 200);
}

fn values_of(schema: &str) -> Vec<&'static str> {
    let (_, definition) = SPEC.split_once(&format!("    {schema}:\n")).unwrap();
    let (_, values) = definition.split_once("enum:\n").unwrap();
    let lines = values.lines().map(str::trim);
    lines.map_while(|line| line.strip_prefix("- ")).collect()
}

#[test]
fn the_docs_index_every_code() {
    for schema in [
        "ErrorCode",
        "FaultCode",
        "FailureCode",
        "WarningCode",
        "ReasonCode",
        "UnallottedReason",
        "MoveReason",
        "ChangeCode",
    ] {
        let codes = values_of(schema);
        assert!(codes.len() > 3, "{schema}");
        for code in codes {
            let has_row = INDEX_OF_CODES.contains(&format!("| `{code}` |"));
            assert!(has_row, "{schema}: {code}");
        }
    }
}
