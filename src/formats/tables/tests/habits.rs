//! Unknown words are asked about, sums are told, and nonsense is not solved in silence.

use super::kerala::*;
use super::*;

const ONE_PUPIL: &str = "Roll No,Choice 1\n71,Kochi";

fn read_schools(schools: &str, centers: &str, options: &[(&str, &str)]) -> Read {
    let parts = vec![
        (SheetKind::Schools, file("s.csv", schools)),
        (SheetKind::Centers, file("c.csv", centers)),
    ];
    read_parts(parts, options)
}

fn shifts_of(read: &Accepted) -> Vec<&str> {
    read.zone.exam.shifts.iter().map(|it| &*it.id).collect()
}

#[test]
fn an_unknown_word_beside_one_for_in_is_asked_about() {
    let centers = "Code,City,Seats,Status\nK1,Kochi,2,Delisted\nK2,Kochi,3,Active";
    let flags = r#"pass --word "Status:Delisted=out", or --word "Status:Delisted=in"."#;
    assert_refuses(read_pair(ONE_PUPIL, centers, &[]), &["\"K1\"", flags]);
    for (meaning, first) in [("out", "K1 Kochi 0"), ("in", "K1 Kochi 2")] {
        let word = format!("status:DELISTED={meaning}");
        let read = accepted(ONE_PUPIL, centers, &[("word", &word)]);
        assert_eq!(centers_of(&read), [first, "K2 Kochi 3"]);
    }
}

#[test]
fn other_unknown_words_keep_their_rows_and_draw_a_warning() {
    let centers = "Code,City,Seats,Status\nK1,Kochi,2,Aided\nK2,Kochi,3,Private";
    let read = accepted(ONE_PUPIL, centers, &[]);
    assert_eq!(centers_of(&read), ["K1 Kochi 2", "K2 Kochi 3"]);
    assert_warns(&read, &["\"Aided\" and \"Private\"", "were kept"]);
    let students = "Roll No,Choice 1,Status\n71,Kochi,Paid\n72,Kochi,Pending";
    assert_warns(
        &accepted(students, HALLS, &[]),
        &["\"Pending\"", "were kept"],
    );

    let centers = "Code,City,Seats,Approval\nK1,Kochi,2,Refused\nK2,Kochi,3,Approved";
    assert_warns(
        &accepted(ONE_PUPIL, centers, &[]),
        &["Approval:Refused=out"],
    );
    let told = accepted(ONE_PUPIL, centers, &[("word", "Approval:Refused=out")]);
    assert_eq!(centers_of(&told), ["K1 Kochi 0", "K2 Kochi 3"]);
}

#[test]
fn rows_that_are_merged_are_told_with_their_totals() {
    let centers = "Code,City,Room,Seats\nK1,Kochi,1,30\nK1,Kochi,2,12\nK2,Kochi,1,5";
    let students = "Roll No,City,Rank\n71,Kochi,1\n71,Kannur,2\n72,Kochi,1";
    let read = accepted(students, &format!("{centers}\nN1,Kannur,1,1"), &[]);
    let totals: Vec<_> = read.tables.iter().map(|it| it.totals.as_deref()).collect();
    let expected = [
        "4 rows make 3 centers, with 48 seats in all.",
        "3 rows make 2 students.",
    ];
    assert_eq!(totals, expected.map(Some));

    let counted = "Code,City,Rooms,Seats per Room\nK1,Kochi,3,10\nK2,Kochi,1,5";
    let totals = accepted(ONE_PUPIL, counted, &[]).tables.remove(0).totals;
    assert_eq!(
        totals.unwrap(),
        "The counts give 4 rooms, with 35 seats in all."
    );
}

#[test]
fn a_center_s_seats_in_each_room_s_row_are_not_added() {
    let joined = "Code,City,Capacity,Room,PCs\nK1,Kochi,30,A,10\nK1,Kochi,30,B,20\nK2,Kochi,4,A,4";
    let expected = ["K1 Kochi 30", "K2 Kochi 4"];
    assert_eq!(centers_of(&accepted(ONE_PUPIL, joined, &[])), expected);

    let bare = "Code,City,Seats,Room\nK1,Kochi,30,A\nK1,Kochi,30,B\nK2,Kochi,4,A\nK2,Kochi,4,B";
    let words = ["60 and not 30", "Seats=center_seats"];
    assert_warns(&accepted(ONE_PUPIL, bare, &[]), &words);
    let told = accepted(ONE_PUPIL, bare, &[("column", "Seats=center_seats")]);
    assert_eq!(centers_of(&told), expected);
    // Two sit on each bench.
    let benches = "Code,City,Room,Seats,Benches\nK1,Kochi,A,30,15\nK1,Kochi,B,30,15";
    assert_eq!(
        centers_of(&accepted(ONE_PUPIL, benches, &[])),
        ["K1 Kochi 60"]
    );
    // Rooms of one size everywhere are no cause for doubt.
    assert_eq!(warnings(&accepted(PUPILS, &alike_rooms(), &[])), "");
}

fn alike_rooms() -> String {
    let rooms = HALLS
        .lines()
        .skip(1)
        .flat_map(|hall| [1, 2].map(|it| format!("{hall},{it}\n")));
    format!("Code,City,Seats,Room\n{}", rooms.collect::<String>())
}

#[test]
fn a_room_that_is_the_sum_of_the_others_may_be_a_total() {
    let centers = "Code,City,Room,Seats\nK1,Kochi,1,30\nK1,Kochi,2,12\nK1,Kochi,Overall,42";
    assert_warns(
        &accepted(ONE_PUPIL, centers, &[]),
        &["\"Overall\" in row 4", "total"],
    );
    let schools = "School Code,Students\nS1,3\nS2,4\nJamma,7";
    let read = read_schools(schools, "Center Code,Seats\nC1,20", &[]).unwrap();
    assert_warns(&read, &["\"Jamma\" in row 4", "total"]);
}

#[test]
fn numbered_cities_under_numbered_headers() {
    let centers = "Code,City,Seats\nA,1,5\nB,2,5\nC,3,5";
    let places = accepted("ID,town_1,town_2\n71,3,1\n72,2,3.0", centers, &[]);
    assert_eq!(students_of(&places), ["71 1: 3=1 1=2", "72 1: 2=1 3=2"]);
    let ranks = accepted("ID,Q_1,Q_2,Q_3\n71,3,1,2", centers, &[]);
    assert_eq!(students_of(&ranks), ["71 1: 2=1 3=2 1=3"]);
    assert_warns(&ranks, &["read as the ranks", "Q_1=choice1"]);
}

#[test]
fn choices_that_leave_most_seats_and_most_students_apart_are_refused() {
    let centers = "Code,City,Seats\nK1,Kochi,5\nN1,Kannur,100";
    let rows: String = (0..30).map(|id| format!("{id},Kochi\n")).collect();
    let students = format!("Roll No,Test Town\n{rows}");
    let words = [
        "30 students",
        "only 5 seats",
        "100 of the 105",
        "Test Town=choice1",
    ];
    assert_refuses(read_pair(&students, centers, &[]), &words);
    let confirmed = accepted(&students, centers, &[("column", "Test Town=choice1")]);
    assert_warns(&confirmed, &["\"Kannur\"", "100 of the 105"]);
}

#[test]
fn a_code_that_lost_its_zeros_in_one_table_is_the_same() {
    for (school, center) in [("0901", "901"), ("901", "00901")] {
        let centers = format!("Center Code,Seats\n{center},5\n1002,5");
        let read =
            read_schools(&format!("School Code,Students\n{school},1"), &centers, &[]).unwrap();
        assert_eq!(
            read.zone.school_id(read.zone.centers[0].school),
            Some(school)
        );
        assert_warns(&read, &["zeros", school, center]);
    }
}

#[test]
fn a_position_in_one_cell_and_a_count_in_two_columns() {
    let schools = "School Code,Girls,Boys,Location\nS1,2,1,\"18.5, 73.8\"";
    let centers = "Center Code,Seats,Long Lat\nC1,5,(-73.5 18.25)";
    let zone = read_schools(schools, centers, &[]).unwrap().zone;
    assert_eq!(zone.students.len(), 3);
    let position = zone.centers[0].position.unwrap();
    assert_eq!((position.latitude, position.longitude), (18.25, -73.5));
    assert_eq!(zone.schools[0].position.unwrap().longitude, 73.8);
}

#[test]
fn a_position_is_guessed_only_where_every_row_can_be_placed() {
    let placed_schools = "School Code,Students,GPS\nS1,1,\"18.5, 73.8\"\nS2,1,\"18.6, 73.8\"";
    let placed_centers = "Center Code,Seats,GPS\nC1,5,\"18.4, 73.8\"\nC2,5,\"18.7, 73.8\"";
    for (schools, centers) in [
        (placed_schools, "Center Code,Seats\nC1,5"),
        ("School Code,Students\nS1,1", placed_centers),
        (placed_schools, &format!("{placed_centers}\nC3,5,")),
        (&format!("{placed_schools}\nS3,1,not known"), placed_centers),
    ] {
        let read = read_schools(schools, centers, &[]).unwrap();
        assert!(read.zone.schools[0].position.is_none());
        assert!(read.zone.centers[0].position.is_none());
        assert_warns(&read, &["seems to hold positions"]);
    }
}

#[test]
fn every_gender_is_counted_and_no_teacher() {
    let schools = "School Code,Boys,Girls,Others,Male Teachers\nS1,4,2,1,8";
    let read = read_schools(schools, "Center Code,Seats\nC1,20", &[]).unwrap();
    assert_eq!(read.zone.students.len(), 7);
}

#[test]
fn seats_that_most_centers_repeat_are_doubted() {
    let centers = "Code,City,Room,Seats\nK1,Kochi,1,50\nK1,Kochi,2,50\nK2,Kochi,1,70\n\
                   K2,Kochi,2,70\nK3,Kochi,1,90\nK3,Kochi,2,9";
    assert_warns(
        &accepted(ONE_PUPIL, centers, &[]),
        &["most centers", "100 and not 50"],
    );
}

#[test]
fn districts_that_are_passed_over_draw_a_warning() {
    let schools = "School Code,Taluk,Students\nS1,Kochi,1\nS2,Kannur,1";
    let centers = "Center Code,Block,Seats\nC1,Kochi,5\nC2,Kannur,5";
    let flags = r#"--column "Taluk=city" --column "Block=city""#;
    assert_warns(&read_schools(schools, centers, &[]).unwrap(), &[flags]);
    let options = [("column", "Taluk=city"), ("column", "Block=city")];
    let expected = ["S1-1 1: Kochi=1", "S2-1 1: Kannur=1"];
    assert_eq!(
        students_of(&read_schools(schools, centers, &options).unwrap()),
        expected
    );
}

#[test]
fn a_day_and_a_session_make_one_shift() {
    let centers =
        "Code,City,Session,Date,Seats\nK1,Kochi,AM,03/05/2027,1\nK1,Kochi,AM; PM,04/05/2027,2";
    let students = "Roll No,Choice 1,Paper,Date,Session\n71,Kochi,Art,04/05/2027,PM";
    let read = accepted(students, centers, &[]);
    assert_eq!(
        shifts_of(&read),
        ["03-05-2027 AM", "04-05-2027 AM", "04-05-2027 PM"]
    );
    assert_eq!(read.zone.centers[0].shift_capacities, [1, 2, 2]);
    assert!(read.zone.exam.papers[0].shifts.iter().eq([2]));
    let all_day = centers.replace("AM; PM", "All") + "\nK1,Kochi,AM,05/05/2027,2";
    assert_eq!(
        places(read_pair(ONE_PUPIL, all_day, &[])),
        ["ambiguous_cell c.csv C3"]
    );
    // The centers' FN has seats for one morning, so the timetable's two are told of.
    let students = "ID,Choice 1,Paper,Date,Shift\n1,Kochi,Art,3 May,FN\n2,Kochi,Law,4 May,FN";
    let read = accepted(students, "Code,City,Seats FN,Seats AN\nK1,Kochi,2,2", &[]);
    assert_eq!(shifts_of(&read), ["FN", "AN"]);
    assert_warns(&read, &["several days", "one shift"]);
    // On one day, the names are enough.
    let one_day = "Code,City,Date,Shift,Seats\nK1,Kochi,3 May,AM,1\nK1,Kochi,3 May,PM,2";
    assert_eq!(shifts_of(&accepted(ONE_PUPIL, one_day, &[])), ["AM", "PM"]);
}

#[test]
fn seats_under_the_bare_names_of_shifts() {
    let read = accepted(ONE_PUPIL, "Code,City,PIN,FN,AN\nK1,Kochi,682001,1,2", &[]);
    assert_eq!(shifts_of(&read), ["FN", "AN"]);
    assert_eq!(read.zone.centers[0].shift_capacities, [1, 2]);
    let with_total = accepted(
        ONE_PUPIL,
        "Code,City,FN,AN,Total Seats\nK1,Kochi,1,2,3",
        &[],
    );
    assert_warns(&with_total, &["passed over", "FN=seats_in_shift"]);
}

#[test]
fn a_row_for_each_paper() {
    let centers = "Code,City,Seats FN,Seats AN\nK1,Kochi,5,5\nN1,Kannur,5,5";
    let students = "Roll No,Class,Choice 1,Paper\n71,1,Kochi,Maths\n72,2,Kannur,Art\n71,,,Art";
    let read = accepted(students, centers, &[]);
    assert_eq!(students_of(&read), ["71 1: Kochi=1", "72 2: Kannur=1"]);
    let papers = read
        .zone
        .students
        .iter()
        .map(|it| read.zone.exam.profiles[it.profile.at()].papers.len());
    assert!(papers.eq([2, 1]));
    let two_people = "Roll No,Name,Choice 1,Paper\n71,Asha,Kochi,Maths\n71,Ravi,Kochi,Art";
    assert_eq!(
        places(read_pair(two_people, centers, &[])),
        ["duplicate_id s.csv A3"]
    );
    let torn = students.replace("71,,,", "71,1,Kannur,");
    assert_refuses(
        read_pair(torn, centers, &[]),
        &["another list of choices", "row 2"],
    );
}
