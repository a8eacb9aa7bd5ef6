//! What a plan can say, and how a saved one meets another year's files.

use super::kerala::*;
use super::*;

const EACH_TWO: [&str; 3] = ["K1 Kochi 2", "T1 Thrissur 2", "N1 Kannur 2"];

fn plan_of(students: &str, centers: &str, options: &[(&str, &str)]) -> String {
    let (tables, draft) = request(pair(students, centers), options).unwrap();
    let has_json = false;
    tables
        .preview(draft, has_json)
        .unwrap()
        .plan
        .unwrap()
        .to_text()
}

fn by_plan(students: &str, centers: &str, plan: Value) -> Read {
    read_pair(students, centers, &[("plan", &plan.to_string())])
}

fn centers_by(centers: &str, mut table: Value) -> Read {
    table["list"] = json!("centers");
    by_plan(PUPILS, centers, json!({"tables": [table]}))
}

fn book_by(sheets: &[(&str, &str)], plan: Value) -> Read {
    let mut tables = whole(file("book", workbook(sheets)));
    tables.settings.set("plan", &plan.to_string()).unwrap();
    read_into(tables, Draft::new(Limits::DEFAULT, Overrides::new()))
}

#[test]
fn a_plan_names_any_sheet_and_header_row() {
    // Each decoy would be taken for the centers, by its name or by its header.
    let decoy = "Code,City,Seats\nX1,Kochi,9";
    let below_a_decoy = format!("{decoy}\n\n{HALLS}");
    let sheets = [
        ("Centers", decoy),
        ("Tab A", PUPILS),
        ("Tab B", &below_a_decoy),
    ];
    let tables = json!([
        {"list": "ignore", "sheet": "Centers"},
        {"list": "centers", "sheet": "tab b", "header_rows": [4]},
    ]);
    let read = book_by(&sheets, json!({"tables": tables})).unwrap();
    assert_eq!(centers_of(&read), EACH_TWO);
    assert_eq!(students_of(&read), BOTH);
    assert_eq!(warnings(&read), "");
}

#[test]
fn a_table_with_no_header() {
    let columns = json!([
        {"column": "A", "field": "center"},
        {"column": "B", "field": "city"},
        {"column": "D", "field": "capacity"},
    ]);
    let centers = "K1;Kochi;x;2\nT1;Thrissur;y;2\nN1;Kannur;z;2";
    let read = centers_by(centers, json!({"header_rows": [], "columns": columns})).unwrap();
    assert_eq!(centers_of(&read), EACH_TWO);
    assert_eq!((read.tables[0].header_row, read.tables[0].rows), (0, 3));
}

#[test]
fn rows_between_the_header_and_the_first_are_passed_over() {
    let centers = HALLS.replace("Seats\n", "Seats\n(code),(town),(count)\n");
    let read = centers_by(&centers, json!({"header_rows": [1], "first_row": 3})).unwrap();
    assert_eq!(centers_of(&read), EACH_TWO);
}

#[test]
fn columns_are_added_or_multiplied() {
    let centers = "Code,City,Left,Right\nK1,Kochi,3,4\nT1,Thrissur,2,5\nN1,Kannur,1,1";
    for (mapping, seats, totals) in [
        ("Left+Right=capacity", [7, 7, 2], "added, which gives 16"),
        (
            "Left * Right=capacity",
            [12, 10, 1],
            "multiplied, which gives 23",
        ),
    ] {
        let read = accepted(PUPILS, centers, &[("column", mapping)]);
        assert_eq!([0, 1, 2].map(|at| read.zone.centers[at].capacity), seats);
        assert!(read.tables[0].totals.as_ref().unwrap().contains(totals));
    }
    let added = [("column", "Left+Right=capacity")];
    let damaged = centers.replace("2,5", "2,five");
    assert_eq!(
        places(read_pair(PUPILS, damaged, &added))[0],
        "wrong_type c.csv D3"
    );
    // A header may hold the sign itself.
    let with_sum = "Code,City,Left,Right,Left+Right\nK1,Kochi,3,4,6";
    let read = accepted("Roll No,Choice 1\n71,Kochi", with_sum, &added);
    assert_eq!(centers_of(&read), ["K1 Kochi 6"]);
}

#[test]
fn a_date_and_a_time_of_day_make_one_time() {
    let students =
        "Roll No,Clock,On,Choice 1\n71,10:00,2026-03-04,Kochi\n72,09:00,2026-03-04,Kochi";
    let options = [
        ("column", "On+Clock=time"),
        ("priority_by", "earliest_time"),
    ];
    let expected = ["71 2: Kochi=1", "72 1: Kochi=1"];
    assert_eq!(students_of(&accepted(students, HALLS, &options)), expected);
}

#[test]
fn a_board_s_own_words_stand_for_others() {
    let students = "Roll No,Class,Choice 1,Choice 2\n71,top,COCHIN,Thrissur\n72,2,Kannur,Kochi";
    let options = [("word", "Choice 1:Cochin=Kochi"), ("word", "Class:Top=1")];
    assert_eq!(students_of(&accepted(students, HALLS, &options)), BOTH);
    let misspelt = read_pair(students, HALLS, &[("word", "Choise 1:Cochin=Kochi")]);
    assert!(
        faults(misspelt)
            .shown
            .iter()
            .any(|it| it.message.contains("Correct --word"))
    );
}

#[test]
fn a_plan_says_which_city_or_shift_a_column_is_about() {
    let columns = json!([
        {"header": "Roll No"},
        {"header": "Q1", "field": "rank_of_city", "of": "Kochi", "format": "highest_is_best"},
        {"header": "Q2", "field": "rank_of_city", "of": "Kannur"},
    ]);
    let seats = json!([
        {"header": "Code"},
        {"header": "City"},
        {"header": "Early", "field": "seats_in_shift", "of": "FN"},
        {"header": "Late", "field": "seats_in_shift"},
    ]);
    let tables =
        json!([{"list": "students", "columns": columns}, {"list": "centers", "columns": seats}]);
    let centers = "Code,City,Early,Late\nK1,Kochi,1,2\nN1,Kannur,3,4";
    let read = by_plan("Roll No,Q1,Q2\n71,1,5", centers, json!({"tables": tables})).unwrap();
    assert_eq!(students_of(&read), ["71 1: Kannur=1 Kochi=2"]);
    let shifts: Vec<&str> = read.zone.exam.shifts.iter().map(|it| &*it.id).collect();
    assert_eq!(shifts, ["FN", "Late"]);
    assert_eq!(read.zone.centers[1].shift_capacities, [3, 4]);
}

const ODD_PUPILS: &str =
    "Badge,Quota,Name,Go,Else\n71,PwD,Asha,Kochi,Thrissur\n72,Open,Ravi,Kannur,Kochi";

fn odd_plan() -> String {
    let options = [
        ("column", "Badge=student"),
        ("column", "Go=choice1"),
        ("column", "Else=choice2"),
        ("class_order", "PwD,Open"),
        ("keep", "Name"),
    ];
    plan_of(ODD_PUPILS, HALLS, &options)
}

#[test]
fn a_saved_plan_reads_next_year_s_file() {
    let plan = odd_plan();
    let reordered =
        "Else,Go,Name,BADGE,Quota\nThrissur,Kochi,Asha,71,PwD\nKochi,Kannur,Ravi,72,Open";
    let read = read_pair(reordered, HALLS, &[("plan", &plan)]).unwrap();
    assert_eq!(students_of(&read), BOTH);
    assert_eq!(warnings(&read), "");
    assert!(read.zone.notes.student_columns.headers().eq(["Name"]));

    let titled = format!("List of 2028\n{}", ODD_PUPILS.replace(',', ";"));
    let read = read_pair(titled, HALLS, &[("plan", &plan)]).unwrap();
    assert_eq!(students_of(&read), BOTH);
    assert_warns(&read, &["not where the plan has it", "row 2"]);
}

#[test]
fn other_headers_are_refused_and_a_new_column_is_told_of() {
    let plan = odd_plan();
    let renamed = read_pair(
        ODD_PUPILS.replace("Else", "Backup"),
        HALLS,
        &[("plan", &plan)],
    );
    assert_refuses(
        renamed,
        &["The plan reads \"Else\"", "New in it: \"Backup\""],
    );
    let other = read_pair(PUPILS, HALLS, &[("plan", &plan)]);
    assert_eq!(places(other), ["missing_column s.csv 1"]);

    let rated = "Code,City,Seats,Rating\nK1,Kochi,2,5\nT1,Thrissur,2,5\nN1,Kannur,2,5";
    let read = read_pair(ODD_PUPILS, rated, &[("plan", &plan)]).unwrap();
    assert_eq!(read.zone.centers[0].rating, 1);
    assert_warns(&read, &["no entry for \"Rating\""]);
}

#[test]
fn a_missing_sheet_or_file_is_refused() {
    let plan = json!({"tables": [{"list": "centers", "file": "workbook", "sheet": "Halls"}]});
    let read = book_by(&[("Students", PUPILS), ("Hals", HALLS)], plan);
    assert_refuses(read, &["sheet \"Halls\"", "Did you mean \"Hals\"?"]);
    let plan = json!({"tables": [{"list": "cities", "file": "cities"}]});
    assert_refuses(
        by_plan(PUPILS, HALLS, plan),
        &["given as \"cities\"", "there is none"],
    );
}

#[test]
fn a_sheet_that_is_named_for_a_list_and_is_not_in_the_plan_is_asked_about() {
    let plan = json!({"tables": [{"list": "students", "sheet": "Students"}]});
    let more = "Roll No,Class,Choice 1\n73,1,Kochi";
    let read = book_by(
        &[
            ("Students", PUPILS),
            ("Students 2", more),
            ("Centers", HALLS),
        ],
        plan,
    );
    assert_refuses(
        read,
        &[r#"--sheet "Students 2=students", or --sheet "Students 2=ignore""#],
    );
}

#[test]
fn flags_win_over_the_plan() {
    let students = "Roll No,Gender,PwD,Class,Choice 1\n71,M,No,1,Kochi\n72,F,Yes,1,Kochi";
    let centers = "Code,City,Seats,Spare\nK1,Kochi,2,7";
    let plan = plan_of(students, centers, &[]);
    let options = [
        ("column", "Spare=capacity"),
        ("paper_classes", "true"),
        ("plan", &plan),
    ];
    let read = read_pair(students, centers, &options).unwrap();
    assert_eq!(centers_of(&read), ["K1 Kochi 7"]);
    assert_eq!(students_of(&read), ["71 4: Kochi=1", "72 1: Kochi=1"]);
}

#[test]
fn a_plan_gives_the_headers_of_a_revision_their_meanings() {
    let columns = json!([
        {"header": "Badge", "field": "student"},
        {"header": "Go", "field": "choice1"},
        {"header": "Else", "field": "choice2"},
    ]);
    let plan = json!({"tables": [{"list": "students", "file": "students", "columns": columns}]});
    let mut changes = whole(file("late.csv", "Badge,Class,Go\nLate 1,4,City 2"));
    changes.settings.set("plan", &plan.to_string()).unwrap();
    let parent = testing::zone(&testing::example());
    let run = testing::solve(&parent).unwrap();
    let draft = Draft::revising(&parent, run.best(), Limits::DEFAULT, Overrides::new()).unwrap();
    let read = read_into(changes, draft).unwrap();
    assert_eq!(students_of(&read)[8], "Late 1 4: City 2=1");
}

#[test]
fn a_field_that_has_no_effect_draws_a_warning() {
    let students = "Roll No,Sex,Choice 1\n71,F,Kochi";
    let columns = json!([
        {"header": "Roll No"},
        {"header": "Sex", "field": "gender"},
        {"header": "Choice 1"},
    ]);
    let plan = json!({"tables": [{"list": "students", "columns": columns}]});
    assert_warns(
        &by_plan(students, HALLS, plan).unwrap(),
        &["\"Sex\"", "no effect"],
    );
}

#[test]
fn a_faulty_plan_is_refused_with_its_place() {
    let table = |table: Value| json!({"tables": [table]});
    let column = |column: Value| table(json!({"list": "centers", "columns": [column]}));
    for (plan, words) in [
        (json!([1]), "cannot be read"),
        (json!({"version": 2}), "version 1"),
        (
            json!({"settings": {"exams": true}}),
            "Did you mean \"exam\"?",
        ),
        (json!({"settings": {"plan": "{}"}}), "no setting \"plan\""),
        (json!({"settings": {"on_repeat": "last"}}), "on_repeat is"),
        (
            table(json!({"list": "halls"})),
            "There is no list \"halls\"",
        ),
        (
            table(json!({"list": "centers", "shet": "A"})),
            "unknown field `shet`",
        ),
        (
            table(json!({"list": "centers", "header_rows": [2, 1]})),
            "rising order",
        ),
        (
            table(json!({"list": "centers", "separator": "é"})),
            "Give a separator",
        ),
        (column(json!({"field": "city"})), "Give its header"),
        (
            column(json!({"header": "A", "field": "capcity"})),
            "Did you mean \"capacity\"",
        ),
        (
            column(json!({"header": "A", "field": "class"})),
            "The centers have no class",
        ),
        (
            column(json!({"header": "A", "field": "city", "combine": "add"})),
            "can be added",
        ),
        (
            column(json!({"header": "A", "field": "city", "format": "day_first"})),
            "that format",
        ),
        (
            column(json!({"header": "A", "field": "active", "words": {"x": "y"}})),
            "in or out",
        ),
    ] {
        let fault = &faults(by_plan(PUPILS, HALLS, plan)).shown[0];
        assert_eq!(code(&fault.code), "invalid_plan");
        assert!(fault.message.contains(words), "{}", fault.message);
    }
}
