//! What single headers mean.

use strum::{IntoEnumIterator, VariantArray};

use crate::formats::tables::SheetKind;
use crate::formats::tables::fields::spellings::spellings;
use crate::formats::tables::fields::{Field, Meaning};

#[track_caller]
fn assert_mean(kind: SheetKind, headers: &[&str], expected: Option<Field>) {
    for header in headers {
        let field = Meaning::of(header, kind).map(|meaning| meaning.field);
        assert_eq!(field, expected, "{header} among {}", kind.name());
    }
}

#[test]
fn a_student_s_id() {
    let headers = [
        "Roll No",
        "roll_no.",
        "Registration Number",
        "Candidate ID",
        "Candidate's Roll #",
        "अनुक्रमांक",
    ];
    assert_mean(SheetKind::Students, &headers, Some(Field::Student));
}

#[test]
fn a_second_choice() {
    let headers = [
        "Choice 2",
        "PREF2",
        "2nd Choice",
        "Second preference",
        "Exam City II",
        "Choice (2)",
        "विकल्प २",
    ];
    assert_mean(SheetKind::Students, &headers, Some(Field::Choice(2)));
}

#[test]
fn what_else_a_board_knows_of_a_student() {
    let headers = [
        "Name",
        "Address 2",
        "PIN",
        "Home City",
        "Phone No",
        "Class 12 Marks",
    ];
    assert_mean(SheetKind::Students, &headers, None);
}

#[test]
fn of_centers_and_cities() {
    let centers = SheetKind::Centers;
    assert_mean(centers, &["Centre Code"], Some(Field::Center));
    assert_mean(centers, &["No. of Seats (max)"], Some(Field::Capacity));
    assert_mean(SheetKind::Cities, &["Lat"], Some(Field::Latitude));
}

#[test]
fn a_bare_code_is_a_center_s_only_in_a_list_of_centers() {
    assert_mean(SheetKind::Centers, &["Code"], Some(Field::Center));
    assert_mean(SheetKind::Allotments, &["Code"], None);
}

/// So a new field cannot be hidden by a spelling of an earlier one.
#[test]
fn each_field_s_own_name_heads_it() {
    for field in Field::iter() {
        // A facility's own name heads its column.
        let others = [Field::Ignore, Field::HasFacility, Field::NeedsFacility];
        // Among centers and schools, "School" is a name.
        let is_named_so =
            !others.contains(&field) && field != Field::School && field.number().is_none();
        if is_named_so && !spellings(field).is_empty() {
            for &kind in field.kinds() {
                assert_mean(kind, &[field.name()], Some(field));
            }
        }
    }
}

#[test]
fn each_kind_s_example_is_understood() {
    for &kind in SheetKind::VARIANTS {
        for header in kind.example_header().split(", ") {
            assert!(Meaning::of(header, kind).is_some(), "{header}");
        }
    }
}
