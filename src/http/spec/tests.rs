//! The types that serve only the spec name all that the real readers take.

use std::collections::BTreeSet;

use serde_json::Value;
use utoipa::{IntoParams, PartialSchema};

use super::parameters::OptionParameters;
use super::shapes::{
    CenterShape, CityShape, PaperShape, RegionShape, RoomShape, SchoolShape, ShiftShape,
    StudentShape,
};
use crate::outcome::OptionsRow;
use crate::zone::{
    CenterField, CityField, OptionName, PaperField, RecordField, RegionField, RoomField,
    SchoolField, ShiftField, StudentField,
};

fn properties<Shape: PartialSchema>() -> BTreeSet<String> {
    let schema = serde_json::to_value(Shape::schema()).unwrap();
    let properties = schema["properties"].as_object().unwrap();
    properties.keys().cloned().collect()
}

fn keys<Field: RecordField>() -> BTreeSet<String> {
    let fields = Field::VARIANTS.iter();
    fields.map(|field| field.key().to_owned()).collect()
}

fn option_names() -> BTreeSet<String> {
    OptionName::NAMES.iter().map(|&name| name.into()).collect()
}

/// Calls `look` with each object within `value`, and within the schemas that it refers to.
fn walk(value: &Value, document: &Value, look: &impl Fn(&Value)) {
    match value {
        Value::Array(items) => items.iter().for_each(|it| walk(it, document, look)),
        Value::Object(members) => {
            look(value);
            if let Some(Value::String(address)) = members.get("$ref") {
                walk(document.pointer(&address[1..]).unwrap(), document, look);
            }
            members.values().for_each(|it| walk(it, document, look));
        }
        _ => {}
    }
}

/// The trial `clients` runs the clients themselves.
#[test]
fn the_spec_has_nothing_that_breaks_a_generated_client() {
    // Another test holds this file to the routes. Calling them here would compile them twice.
    let document: Value = yaml_serde::from_str(include_str!("../../../openapi.yaml")).unwrap();
    let schemas = &document["components"]["schemas"];
    assert!(schemas["Changes"].is_object());
    walk(schemas, &document, &|schema| {
        let forms = schema["oneOf"].as_array().into_iter().flatten();
        let forms = forms.filter(|form| form["type"] != "null");
        assert!(forms.count() <= 1, "{schema}");
    });
    walk(&schemas["Changes"], &document, &|schema| {
        assert!(schema.get("default").is_none(), "{schema}");
    });
}

#[test]
fn every_option_is_a_query_parameter() {
    let parameters = OptionParameters::into_params(|| None);
    let names: BTreeSet<String> = parameters.into_iter().map(|it| it.name).collect();
    assert_eq!(names, option_names());
}

#[test]
fn every_option_is_in_the_body() {
    assert_eq!(properties::<OptionsRow>(), option_names());
}

#[test]
fn every_field_of_a_record_is_in_its_shape() {
    assert_eq!(properties::<CityShape>(), keys::<CityField>());
    assert_eq!(properties::<RegionShape>(), keys::<RegionField>());
    assert_eq!(properties::<CenterShape>(), keys::<CenterField>());
    assert_eq!(properties::<RoomShape>(), keys::<RoomField>());
    assert_eq!(properties::<StudentShape>(), keys::<StudentField>());
    assert_eq!(properties::<SchoolShape>(), keys::<SchoolField>());
    assert_eq!(properties::<ShiftShape>(), keys::<ShiftField>());
    assert_eq!(properties::<PaperShape>(), keys::<PaperField>());
}
