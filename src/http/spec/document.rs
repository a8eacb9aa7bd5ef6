//! The document's head, and what its operations share.

use utoipa::OpenApi;
use utoipa::openapi::path::Operation;
use utoipa::openapi::schema::AdditionalProperties;
use utoipa::openapi::security::{HttpAuthScheme, HttpBuilder, SecurityRequirement, SecurityScheme};
use utoipa::openapi::{self, Content, Ref, RefOr, ResponseBuilder, Schema};

use crate::http::error::ApiError;

const KEY_SCHEME: &str = "key";
/// The paths that start with one of these ask for a key.
const GUARDED_PATHS: [&str; 4] = ["/zones", "/jobs", "/metrics", "/samples"];
/// Their rows can have the board's own keys, which a generated client would otherwise drop.
const OPEN_SCHEMAS: [&str; 2] = ["Student", "Center"];

#[derive(OpenApi)]
#[openapi(
    info(
        title = "allot",
        description = "Gives every exam candidate a center. Post a zone, poll its job, fetch the \
                       result.",
    ),
    components(schemas(ApiError)),
    tags(
        (name = "zones", description = "Post problems, and check allotments made elsewhere"),
        (name = "jobs", description = "Follow, end and revise solves"),
        (name = "results", description = "Read the allotment of a job that succeeded"),
        (name = "service", description = "Probes, metrics, samples and this document"),
    )
)]
pub struct BaseDocument;

/// Adds what no attribute can say: the key that all but a few operations ask for, the one body of
/// every error, and which rows take any key.
pub fn complete(document: &mut openapi::OpenApi) {
    let bearer = HttpBuilder::new()
        .scheme(HttpAuthScheme::Bearer)
        .description(Some("Needed where the service has keys."))
        .build();
    let components = document.components.get_or_insert_default();
    components.add_security_scheme(KEY_SCHEME, SecurityScheme::Http(bearer));
    for name in OPEN_SCHEMAS {
        if let Some(RefOr::T(Schema::Object(row))) = components.schemas.get_mut(name) {
            row.additional_properties = Some(AdditionalProperties::FreeForm(true).into());
        }
    }

    for (path, item) in &mut document.paths.paths {
        let is_guarded = GUARDED_PATHS.iter().any(|start| path.starts_with(start));
        let operations = [
            &mut item.get,
            &mut item.post,
            &mut item.patch,
            &mut item.delete,
        ];
        for operation in operations.into_iter().flatten() {
            if is_guarded {
                ask_for_key(operation);
            }
            add_response(operation, "default", "Any other error; `code` says which.");
            add_error_bodies(operation);
            list_form_twice(operation);
        }
    }
}

fn ask_for_key(operation: &mut Operation) {
    let with_key = SecurityRequirement::new(KEY_SCHEME, Vec::<&str>::new());
    let without_key = SecurityRequirement::default();
    operation.security = Some(vec![with_key, without_key]);
    add_response(operation, "401", "`unauthorized`");
    add_response(operation, "403", "`forbidden`");
}

fn add_response(operation: &mut Operation, status: &str, description: &str) {
    let response = ResponseBuilder::new().description(description);
    let responses = &mut operation.responses.responses;
    responses.insert(status.into(), response.into());
}

/// openapi-generator writes no model for a schema that only plain forms use. Where a form stands
/// beside JSON, it imports that model all the same, and the client does not compile.
fn list_form_twice(operation: &mut Operation) {
    if let Some(RefOr::T(body)) = &mut operation.request_body
        && body.content.contains_key("application/json")
        && let Some(form) = body.content.get("multipart/form-data").cloned()
    {
        let media_type = "multipart/form-data; charset=utf-8";
        body.content.insert(media_type.into(), form);
    }
}

fn add_error_bodies(operation: &mut Operation) {
    for (status, response) in &mut operation.responses.responses {
        if !status.starts_with('2')
            && let RefOr::T(response) = response
        {
            let error = Content::new(Some(Ref::from_schema_name("Error")));
            let media_type = "application/problem+json".into();
            response.content.insert(media_type, error.into());
        }
    }
}
