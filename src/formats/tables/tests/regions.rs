//! A column of regions, beside the centers or the cities.

use super::*;

const PUPILS: &str = "Roll No,Class,Choice 1,Choice 2\n1,1,Kochi,Pune\n2,1,Pune,Salem\n";
const HALLS: &str = "\
Center Code,City,Seats,Region
K1,Kochi,5,South
K2,Kochi,5,
S1,Salem,5,south
P1,Pune,5,West
";
const ASKED: &[(&str, &str)] = &[("column", "Region=region")];

fn regions_of(read: Read) -> Vec<String> {
    let zone = read.unwrap().zone;
    let cities = zone.cities.iter();
    let region = |city: &crate::zone::City| zone.region_id(city.region).unwrap_or("-");
    let mut pairs = Vec::from_iter(cities.map(|it| format!("{} {}", it.id, region(it))));
    pairs.sort();
    pairs
}

/// Its code and its row.
fn only_fault(read: Read) -> (String, Option<u32>) {
    let Err(Refusal::Invalid(faults)) = read else {
        panic!("{read:?}");
    };
    assert_eq!(faults.total, 1, "{faults:?}");
    (code(&faults.shown[0].code), faults.shown[0].cell.row)
}

#[test]
fn the_column_is_read_only_on_request() {
    let unasked = read_pair(PUPILS, HALLS, &[]).unwrap();
    assert!(!unasked.zone.has_regions());
    let warning = &unasked.warnings.last().unwrap().message;
    assert!(warning.contains("Region=region"), "{warning}");

    let expected = ["Kochi South", "Pune West", "Salem South"];
    assert_eq!(regions_of(read_pair(PUPILS, HALLS, ASKED)), expected);
    let kept = [("keep_to_region", "true")];
    assert_eq!(regions_of(read_pair(PUPILS, HALLS, &kept)), expected);
}

#[test]
fn it_may_stand_beside_the_cities() {
    let mut parts = pair(PUPILS, HALLS.replace("Region", "Notes"));
    let cities = "City,Zone,Zone Name\nKochi,7,Madras\nSalem,7,\nPune,2,Bombay\n";
    parts.push((SheetKind::Cities, file("cities.csv", cities)));
    let read = read_parts(parts, &[("column", "Zone=region")]);
    let name = read.as_ref().unwrap().zone.regions[0].name.clone();
    assert_eq!(name.as_deref(), Some("Madras"));
    assert_eq!(regions_of(read), ["Kochi 7", "Pune 2", "Salem 7"]);
}

#[test]
fn each_fault_has_its_row() {
    let in_two = read_pair(
        PUPILS,
        HALLS.replace("K2,Kochi,5,", "K2,Kochi,5,West"),
        ASKED,
    );
    assert_eq!(only_fault(in_two), ("conflicting_region".into(), Some(3)));
    let in_none = read_pair(PUPILS, HALLS.replace(",south", ","), ASKED);
    assert_eq!(only_fault(in_none), ("missing_region".into(), Some(4)));
    let options = "Option,Value\nregion,South\nregion,East";
    let book = workbook(&[
        ("Students", PUPILS),
        ("Centers", HALLS),
        ("Options", options),
    ]);
    assert_eq!(
        only_fault(read_book(book)),
        ("unknown_region".into(), Some(5))
    );
}

fn warnings_with(halls: &str, options: &[(&str, &str)]) -> String {
    let warnings = read_pair(PUPILS, halls, options).unwrap().warnings;
    warnings.into_iter().map(|it| it.message).collect()
}

#[test]
fn a_misspelt_region_is_doubted() {
    let is_doubted = |one: &str, other: &str| {
        let halls = HALLS.replace("South", one).replace("south", other);
        warnings_with(&halls, ASKED).contains("two regions")
    };
    for (one, other) in [
        ("South", "South."),
        ("South", "Suoth"),
        ("North East", "North-East"),
        ("North East", "Northeast"),
        ("IIT Guwahati", "IIT Guwhati"),
    ] {
        assert!(is_doubted(one, other), "{other}");
    }
    for (one, other) in [
        ("South", "North"),
        ("South", "South East"),
        ("Region1", "Region2"),
        ("Zone II", "Zone III"),
        ("IITB", "IITD"),
    ] {
        assert!(!is_doubted(one, other), "{other}");
    }
}

#[test]
fn a_city_that_is_listed_only_from_another_region_is_not_taken_for_misspelt() {
    // Only the student whose first choice is Pune lists Salem.
    assert_eq!(warnings_with(HALLS, &[("keep_to_region", "true")]), "");
}
