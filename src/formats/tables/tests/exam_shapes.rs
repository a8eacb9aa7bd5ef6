//! One small exam, in each shape that tables can give it.

use super::*;

const CENTERS: &str = "\
Center,City,Seats FN,Seats AN,Accessible
K1,Kochi,2,3,Yes
K2,Kochi,2,0,No
";
/// The columns before those that a test tries out, for the students a, b and c.
const LEADS: [&str; 4] = [
    "Roll No,Class,Choice 1",
    "a,1,Kochi",
    "b,2,Kochi",
    "c,2,Kochi",
];
const PAPERS: [&str; 4] = ["FN,AN", "MA,", "MA,MS", ",MS"];
const NEEDS: [&str; 4] = ["Needs,Barred Centers", "accessible,", ",K2", ","];
const LIST_OF_PAPERS: &str = "Paper,Shifts\nMA,FN\nMS,AN\n";

fn exam() -> Value {
    let mut exam = json!({
        "shifts": [{"id": "FN"}, {"id": "AN"}],
        "papers": [{"id": "MA", "shifts": ["FN"]}, {"id": "MS", "shifts": ["AN"]}],
        "facilities": ["accessible"],
        "centers": [
            {"id": "K1", "city": "Kochi", "capacity": {"FN": 2, "AN": 3}},
            {"id": "K2", "city": "Kochi", "capacity": {"FN": 2}},
        ],
        "students": [
            {"id": "a", "class": 1, "preferences": ["Kochi"], "papers": ["MA"]},
            {"id": "b", "class": 2, "preferences": ["Kochi"], "papers": ["MA", "MS"]},
            {"id": "c", "class": 2, "preferences": ["Kochi"], "papers": ["MS"]},
        ],
    });
    exam["centers"][0]["facilities"] = json!(["accessible"]);
    exam["students"][0]["needs"] = json!(["accessible"]);
    exam["students"][1]["barred_centers"] = json!(["K2"]);
    exam
}

fn students(papers: [&str; 4], needs: [&str; 4]) -> String {
    let line = |at: usize| format!("{},{},{}\n", LEADS[at], papers[at], needs[at]);
    (0..LEADS.len()).map(line).collect()
}

#[track_caller]
fn assert_is(read: Read, problem: &Value) -> Accepted {
    let accepted = read.unwrap();
    let expected = testing::zone(problem);
    assert_same_records(&accepted.zone, &expected);
    assert_eq!(accepted.zone.signed_hash(), expected.signed_hash());
    let warnings = warnings(&accepted);
    assert!(!warnings.contains("ignored"), "{warnings}");
    accepted
}

fn read_with_papers(students: &str, papers: &str) -> Read {
    let parts = vec![
        (SheetKind::Students, file("s.csv", students)),
        (SheetKind::Centers, file("c.csv", CENTERS)),
        (SheetKind::Papers, file("p.csv", papers)),
    ];
    read_parts(parts, &[])
}

#[test]
fn the_example_in_two_files_is_the_example_in_json() {
    let accepted = assert_is(
        read_pair(EXAM_STUDENTS, EXAM_CENTERS, &[]),
        &testing::exam_example(),
    );
    assert_eq!(
        warnings(&accepted),
        "No table lists the papers, so they were taken from the students: \"Maths\" in \"FN\"; \
         \"Statistics\" in \"AN\"; \"English\" in \"FN\" and \"AN\"."
    );
}

#[test]
fn seats_and_facilities_in_each_shape() {
    for centers in [
        CENTERS,
        "Centre,City,FN Seats,AN Seats,Wheelchair access\nK1,Kochi,2,3,Y\nK2,Kochi,2,,\n",
        "Center,City,Capacity (FN),Capacity (AN),Facilities\nK1,Kochi,2,3,accessible\n\
         K2,Kochi,2,-,None\n",
        "Center,City,Seats,,Accessible (Y/N)\n,,FN,AN,\nK1,Kochi,2,3,y\nK2,Kochi,2,0,n\n",
        "Center,Seats in FN,Seats in AN,Kochi,Accessible\nK1,2,3,1,1\nK2,2,0,1,0\n",
        "Center,City,Shift,Seats,Accessible\nK1,Kochi,FN,2,Yes\nK2,Kochi,FN,2,No\nK1,Kochi,AN,3,\n",
    ] {
        println!("{centers}");
        assert_is(read_pair(students(PAPERS, NEEDS), centers, &[]), &exam());
    }
}

#[test]
fn a_row_can_give_seats_to_several_shifts() {
    let mut exam = exam();
    exam["centers"][1]["capacity"] = json!(2);
    for shifts in ["Both", "FN; AN", "FN+AN"] {
        let centers = format!(
            "Center,City,Session,Seats,Accessible\nK2,Kochi,{shifts},2,\nK1,Kochi,FN,2,Y\n\
             K1,Kochi,AN,3,Y\n"
        );
        assert_is(read_pair(students(PAPERS, NEEDS), centers, &[]), &exam);
    }
}

#[test]
fn papers_with_their_shifts_in_each_shape() {
    for papers in [
        ["Paper FN,Paper AN", "MA,-", "MA,MS", "NA,MS"],
        ["Paper (FN),Paper (AN)", "MA,", "MA,MS", ",MS"],
        ["FN Paper,AN Paper", "MA,", "ma,MS", ",MS"],
        [
            "Paper 1,Shift 1,Paper 2,Shift 2",
            "MA,FN,,",
            "MS,AN,MA,FN",
            "MS,,,",
        ],
        [
            "First Paper,Shift of Paper 1,Second Paper",
            "MA,FN,",
            "MA,FN,MS",
            "MS,AN,",
        ],
        ["Papers,Shifts", "MA,FN", "MA; MS,FN; AN", "MS,"],
        ["Subject,Session", "MA,FN", "MA+MS,Both", "MS,AN"],
    ] {
        println!("{papers:?}");
        assert_is(read_pair(students(papers, NEEDS), CENTERS, &[]), &exam());
    }
}

#[test]
fn papers_beside_a_list_of_them() {
    for papers in [
        ["Papers", "MA", "\"MA, MS\"", "MS"],
        ["Paper 1,Paper 2", "MA,", "MS,MA", "MS,"],
        ["MA,MS", "Yes,No", "1,1", ",x"],
        ["Paper: MA,Paper: MS", "Y,N", "Y,Y", "N,Y"],
        PAPERS,
    ] {
        let accepted = assert_is(
            read_with_papers(&students(papers, NEEDS), LIST_OF_PAPERS),
            &exam(),
        );
        assert_eq!(warnings(&accepted), "");
    }
}

#[test]
fn a_paper_can_have_a_row_for_each_shift() {
    let mut exam = exam();
    exam["papers"][1]["shifts"] = Value::Null;
    let students = students(["Papers", "MA", "MA/MS", "MS"], NEEDS);
    assert_is(
        read_with_papers(&students, "Code,Shift\nMS,FN\nMA,FN\nMS,AN\n"),
        &exam,
    );
}

#[test]
fn numbered_papers_with_a_yes_or_a_no_are_named_by_their_headers() {
    let students = students(["Paper I,Paper II", "Yes,No", "Yes,Yes", "No,Yes"], NEEDS);
    let exam = exam()
        .to_string()
        .replace("MA", "Paper I")
        .replace("MS", "Paper II");
    let papers = "Paper,Shift\nPaper I,FN\nPaper II,AN\n";
    assert_is(
        read_with_papers(&students, papers),
        &serde_json::from_str(&exam).unwrap(),
    );
}

#[test]
fn shift_2_and_2_are_one_shift() {
    let exam = exam()
        .to_string()
        .replace("FN", "Shift 1")
        .replace("AN", "Shift 2");
    let exam: Value = serde_json::from_str(&exam).unwrap();
    for header in ["Seats Shift 1,Seats Shift 2", "Shift 1,Shift 2"] {
        let centers = CENTERS.replace("Seats FN,Seats AN", header);
        for papers in [
            ["Paper,Shift", "MA,1", "MA;MS,1;2", "MS,shift 2"],
            ["Shift 1,Shift 2", "MA,", "MA,MS", ",MS"],
            ["Shift 1 Paper,Shift 2 Paper", "MA,", "MA,MS", ",MS"],
        ] {
            assert_is(read_pair(students(papers, NEEDS), &centers, &[]), &exam);
        }
    }
}

#[test]
fn a_paper_with_no_shift_is_held_in_all_and_the_user_is_told() {
    let mut exam = exam();
    exam["papers"][1]["shifts"] = Value::Null;
    let students = students(
        ["Paper 1,Shift 1,Paper 2", "MA,FN,", "MA,FN,MS", "MS,,"],
        NEEDS,
    );
    let accepted = assert_is(read_pair(students, CENTERS, &[]), &exam);
    assert!(warnings(&accepted).contains("No table gives a shift for \"MS\""));
}

#[test]
fn needs_in_each_shape() {
    for needs in [
        [
            "Needs accessible center,Barred Centre",
            "Yes,",
            "No,K2",
            ",-",
        ],
        [
            "Wheelchair,Barred Center 1,Barred Center 2",
            "1,,",
            "0,,K2",
            "0,,",
        ],
        [
            "Special needs,Excluded venues",
            "Accessible,",
            "No,K2",
            "None,",
        ],
    ] {
        assert_is(read_pair(students(PAPERS, needs), CENTERS, &[]), &exam());
    }
}

#[test]
fn a_column_can_give_both_the_class_and_the_need() {
    let students = "Roll No,Gender,PwD,Choice 1\na,F,Yes,Kochi\nb,M,No,Kochi\n";
    let options = [("paper_classes", "yes"), ("column", "PwD=needs_facility")];
    let zone = read_pair(students, CENTERS, &options).unwrap().zone;
    let students = zone.students.iter();
    let read: Vec<_> = students
        .map(|it| (it.class, zone.profile(&it).needs.len()))
        .collect();
    assert_eq!(read, [(1, 1), (4, 0)]);
}

#[test]
fn a_students_rows_may_each_give_a_part() {
    let students = "\
Roll No,Class,City,Rank,FN,AN,Needs,Barred Centers
a,1,Kochi,1,MA,,,
b,2,Kochi,1,MA,MS,,K2
c,2,Kochi,1,,MS,,
a,,,,,,accessible,
b,2,,,MA,MS,,K2
";
    assert_is(read_pair(students, CENTERS, &[]), &exam());
}

#[test]
fn a_workbook_names_its_own_facilities() {
    let exam = exam().to_string().replace("accessible", "lift");
    let students = students(PAPERS, ["Needs lift,Barred Centers", "Y,", "N,K2", "N,"]);
    let book = workbook(&[
        ("Students", &students),
        ("Centers", &CENTERS.replace("Accessible", "Lift")),
        ("Shifts", "Shift,Name\nFN,Morning\nAN,"),
        ("Facilities", "Facility\nlift"),
    ]);
    let accepted = assert_is(read_book(book), &serde_json::from_str(&exam).unwrap());
    assert_eq!(
        accepted.zone.exam.shifts[0].name.as_deref(),
        Some("Morning")
    );
}

#[test]
fn the_order_of_students_does_not_decide_that_of_papers() {
    let students = students(["FN,AN", ",MS", "MA,MS", "MA,"], NEEDS);
    let zone = read_pair(students, CENTERS, &[]).unwrap().zone;
    assert_eq!(zone.exam.papers, testing::zone(&exam()).exam.papers);
}

#[test]
fn changes_in_tables_are_the_changes_in_json() {
    let closing = json!({"close_shifts": [{"center": "K1", "shift": "AN"}]});
    let mut center = testing::exam_example()["centers"][2].clone();
    center["capacity"] = json!({"FN": 2, "AN": 6});
    let student = json!({"id": "2011", "class": 3, "preferences": ["Thrissur"],
        "papers": ["Maths", "English"], "needs": ["accessible"]});
    let csv = |name, text| whole(file(name, text));
    let by_line = Tables {
        removals: named(SheetKind::CloseShifts, "K1, AN"),
        ..Tables::default()
    };
    let by_pair = Tables {
        removals: NamedRemovals {
            closed_shifts: vec![("K1".into(), "an".into())],
            ..NamedRemovals::default()
        },
        ..Tables::default()
    };
    let seats = "Center Code,Name,City,Seats FN,Seats AN,Accessible\nT1,Town Hall,Thrissur,2,6,Y\n";
    let papers = "Roll No,Class,Choice 1,Papers,Needs\n2011,3,Thrissur,Maths;English,accessible\n";
    for (tables, changes) in [
        (
            csv("closed-shifts.csv", "Center,Shift\nK1,AN\n"),
            closing.clone(),
        ),
        (by_line, closing.clone()),
        (by_pair, closing),
        (csv("new.csv", seats), json!({"centers": [center]})),
        (csv("new.csv", papers), json!({"students": [student]})),
    ] {
        let parent = testing::zone(&testing::exam_example());
        let expected = testing::revised(&parent, &testing::exam_example_allotment(), &changes);
        assert_eq!(read_exam_changes(tables).unwrap().zone, expected.unwrap());
    }
}

#[test]
fn a_subject_beside_the_papers_is_no_paper() {
    let papers = ["FN,AN,Subject", "MA,,Botany", "MA,MS,", ",MS,"];
    let zone = read_pair(students(papers, NEEDS), CENTERS, &[])
        .unwrap()
        .zone;
    assert_same_records(&zone, &testing::zone(&exam()));
}

#[test]
fn codes_may_have_been_exported_with_a_point() {
    let exam = exam().to_string().replace("MS", "42").replace("K2", "102");
    let papers = ["Paper 1,Shift 1,Paper 2", "MA,FN,", "MA,FN,42.0", "42,AN,"];
    let students = students(papers, NEEDS).replace("K2", "102.0");
    let read = read_pair(students, CENTERS.replace("K2", "102"), &[]);
    assert_is(read, &serde_json::from_str(&exam).unwrap());
}

#[test]
fn a_blank_for_a_shifts_seats_is_none_and_the_user_is_told() {
    let read = read_pair(
        students(PAPERS, NEEDS),
        CENTERS.replace("2,0", "2,n/a"),
        &[],
    );
    assert!(warnings(&assert_is(read, &exam())).contains("1 center with no number"));
}
