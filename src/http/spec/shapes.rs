//! The bodies that `formats` streams, as types that only describe them.
//!
//! They are written for the generators of clients. Those fail on a `oneOf` of scalars, lists and
//! maps, so a field with several forms has no type. And their clients send a `default` as if it had
//! been given, which would undo a parent's value in a revision.

#![expect(dead_code, reason = "only the spec reads these types")]

use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use crate::formats::tables::{DateOrder, OnRepeat};
use crate::outcome::{AllotmentRow, MoveRow, OptionsRow, Publication, RoomTally, UnallottedRow};
use crate::rules::{BatchRow, CenterTally, CityTally, ClassTally, PaperSpread, Summary};
use crate::zone::{Change, PriorityBy, Standing};

/// An integer is read too. It comes back as a string.
#[derive(ToSchema)]
struct Id(String);

/// A list of cities, best first. Or a map from each city to its rank, where ties and gaps are
/// allowed and 0 means not listed.
#[derive(ToSchema)]
#[schema(examples(json!(["Pune", "Nashik"]), json!({"Pune": 1, "Nashik": 1})))]
struct Preferences(Value);

/// A number, up to 1,000,000,000: the seats in every shift. Or a map from each shift to its seats,
/// where one that is left out has none.
#[derive(ToSchema)]
#[schema(examples(300, json!({"FN": 300, "AN": 200})))]
struct Capacity(Value);

#[derive(ToSchema)]
#[schema(as = Shift)]
pub struct ShiftShape {
    id: Id,
    /// What an admit card would say, such as `7 February, 09:00`.
    name: Option<String>,
}

#[derive(ToSchema)]
#[schema(as = Paper)]
pub struct PaperShape {
    id: Id,
    /// Those that it is held in; by default all. A student writes it in one of them.
    shifts: Option<Vec<Id>>,
}

/// One shift of one center.
#[derive(ToSchema)]
#[schema(as = ClosedShift)]
struct ClosureShape {
    center: Id,
    shift: Id,
}

/// One room of one center.
#[derive(ToSchema)]
#[schema(as = ClosedRoom)]
struct RoomClosureShape {
    center: Id,
    room: Id,
}

/// A list of tags, of which a student must have one. A single one needs no brackets.
#[derive(ToSchema)]
#[schema(examples(json!(["woman"]), "woman"))]
struct OnlyFor(Value);

/// A city or a center that closes, and where its students go. Give one of `city` and `center`.
#[derive(ToSchema)]
#[schema(as = Relocation)]
struct RelocationShape {
    city: Option<Id>,
    center: Option<Id>,
    /// A city with room for them all.
    to: Id,
}

#[derive(ToSchema)]
#[schema(as = Region)]
pub struct RegionShape {
    id: Id,
    name: Option<String>,
}

#[derive(ToSchema)]
#[schema(as = City)]
pub struct CityShape {
    id: Id,
    /// One of the problem's `regions`. In a revision, it stays as it was if it is left out.
    region: Option<Id>,
    #[schema(minimum = -90, maximum = 90)]
    latitude: Option<f64>,
    #[schema(minimum = -180, maximum = 180)]
    longitude: Option<f64>,
}

#[derive(ToSchema)]
#[schema(as = Center)]
pub struct CenterShape {
    id: Id,
    /// If no center has one, all are in the city `All`. A revision's row that leaves it out changes
    /// only what it gives.
    city: Option<Id>,
    /// A center with rooms needs none, and where it has both the lesser holds. A revision's row
    /// with no `city` needs none either.
    #[schema(nullable = false)]
    capacity: Option<Capacity>,
    /// Higher is better. Ratings are compared only within a city. By default 1.
    #[schema(minimum = 1)]
    rating: Option<u32>,
    name: Option<String>,
    /// Those of the problem's `facilities` that it has.
    facilities: Option<Vec<Id>>,
    #[schema(nullable = false)]
    only_for: Option<OnlyFor>,
    /// The one of the problem's `schools` that houses it. Its students do not sit here.
    school: Option<Id>,
    /// It is read where there are `schools`, or under `within_city: nearest`.
    #[schema(minimum = -90, maximum = 90)]
    latitude: Option<f64>,
    #[schema(minimum = -180, maximum = 180)]
    longitude: Option<f64>,
}

/// In a revision, what a row leaves out stays as it was.
#[derive(ToSchema)]
#[schema(as = Room)]
pub struct RoomShape {
    /// Unique within its center.
    id: Id,
    center: Id,
    /// Only a revision's row for a known room may leave it out.
    #[schema(nullable = false)]
    capacity: Option<Capacity>,
    /// Those of the problem's `facilities` that it has, beside its center's.
    facilities: Option<Vec<Id>>,
    #[schema(nullable = false)]
    only_for: Option<OnlyFor>,
}

/// In a revision, what a row leaves out stays as it was.
#[derive(ToSchema)]
#[schema(as = School)]
pub struct SchoolShape {
    id: Id,
    name: Option<String>,
    #[schema(minimum = -90, maximum = 90)]
    latitude: Option<f64>,
    #[schema(minimum = -180, maximum = 180)]
    longitude: Option<f64>,
    /// The most of its students who should sit in one center and shift.
    #[schema(minimum = 1, maximum = 1_000_000_000)]
    max_per_center: Option<u32>,
    /// The fewest, unless they are the whole school.
    #[schema(minimum = 1, maximum = 1_000_000_000)]
    min_per_center: Option<u32>,
    /// Centers that its students may not sit in, beside those that it houses.
    barred_centers: Option<Vec<Id>>,
    /// Under `nearest`: the longest trip of its students, in place of the option's.
    #[schema(exclusive_minimum = 0, maximum = 20000)]
    max_trip_km: Option<f64>,
}

/// Other keys draw one warning and are never stored or logged, unless `keep` names them.
#[derive(ToSchema)]
#[schema(as = Student)]
pub struct StudentShape {
    id: Id,
    /// 1 is the highest priority. Give every student one, or none. A revision may leave it as it
    /// was.
    #[schema(minimum = 1)]
    class: Option<u32>,
    #[schema(nullable = false)]
    standing: Option<Standing>,
    #[schema(nullable = false)]
    preferences: Option<Preferences>,
    /// The student takes this seat before anyone else, listed or not.
    pinned_center: Option<Id>,
    /// Those of the problem's `papers` that they write; by default all.
    papers: Option<Vec<Id>>,
    /// Those of the problem's `facilities` that their room or center must have.
    needs: Option<Vec<Id>>,
    /// Centers that they may not sit in.
    barred_centers: Option<Vec<Id>>,
    /// Shifts that they may not sit in.
    barred_shifts: Option<Vec<Id>>,
    /// Those of the problem's `tags` that they have.
    tags: Option<Vec<Id>>,
    /// Under `nearest`: their longest trip, in place of their school's or the option's.
    #[schema(exclusive_minimum = 0, maximum = 20000)]
    max_trip_km: Option<f64>,
    /// One of the problem's `schools`. Its position is theirs, unless they have their own.
    school: Option<Id>,
    /// It is read where there are `schools`, or under `within_city: nearest`.
    #[schema(minimum = -90, maximum = 90)]
    latitude: Option<f64>,
    #[schema(minimum = -180, maximum = 180)]
    longitude: Option<f64>,
}

/// A zone to solve. `centres` and `pinned_centre` are read too.
#[derive(ToSchema)]
#[schema(as = Problem, example = example_problem)]
pub struct ProblemBody {
    /// The exam's, for printed papers and the report.
    #[schema(max_length = 200)]
    title: Option<String>,
    /// The board's own, for printed papers: up to 30 lines.
    #[schema(max_length = 3000)]
    instructions: Option<String>,
    /// Keys of students and centers to store with the job. It must come before those lists.
    keep: Option<Vec<String>>,
    /// By default the highest class present.
    #[schema(minimum = 1)]
    number_of_classes: Option<u32>,
    /// Has each student's `standing` give their class.
    priority_by: Option<PriorityBy>,
    /// By default there is one, and the result has no `sittings`.
    #[schema(max_items = 128)]
    shifts: Option<Vec<ShiftShape>>,
    /// By default there is one, which is held in every shift.
    #[schema(max_items = 1000)]
    papers: Option<Vec<PaperShape>>,
    /// What a center can have and a student can need, such as `accessible`.
    #[schema(max_items = 128)]
    facilities: Option<Vec<Id>>,
    /// What a student can be, and a center or a room can be only for, such as `woman`.
    #[schema(max_items = 128)]
    tags: Option<Vec<Id>>,
    /// Groups of cities. Each city that has a center or is listed then needs a `region`.
    #[schema(max_items = 1000)]
    regions: Option<Vec<RegionShape>>,
    /// Needed only for positions, for regions, and for cities with no center.
    cities: Option<Vec<CityShape>>,
    schools: Option<Vec<SchoolShape>>,
    centers: Vec<CenterShape>,
    rooms: Option<Vec<RoomShape>>,
    students: Vec<StudentShape>,
    options: Option<OptionsRow>,
}

/// Changes to a job's zone. Rows are added, or replace those with the same id.
#[derive(ToSchema)]
#[schema(as = Changes, example = example_changes)]
pub struct ChangesBody {
    /// In place of the parent's. An empty one takes that away.
    #[schema(max_length = 200)]
    title: Option<String>,
    /// In place of the parent's. Empty ones take those away.
    #[schema(max_length = 3000)]
    instructions: Option<String>,
    /// More keys to store, beside those that the parent keeps.
    keep: Option<Vec<String>>,
    #[schema(minimum = 1)]
    number_of_classes: Option<u32>,
    shifts: Option<Vec<ShiftShape>>,
    papers: Option<Vec<PaperShape>>,
    facilities: Option<Vec<Id>>,
    tags: Option<Vec<Id>>,
    regions: Option<Vec<RegionShape>>,
    cities: Option<Vec<CityShape>>,
    schools: Option<Vec<SchoolShape>>,
    centers: Option<Vec<CenterShape>>,
    rooms: Option<Vec<RoomShape>>,
    students: Option<Vec<StudentShape>>,
    remove_students: Option<Vec<Id>>,
    close_centers: Option<Vec<Id>>,
    close_cities: Option<Vec<Id>>,
    close_shifts: Option<Vec<ClosureShape>>,
    close_rooms: Option<Vec<RoomClosureShape>>,
    relocate: Option<Vec<RelocationShape>>,
    /// Move students up into free seats of cities that they ranked better, in order of priority.
    move_up: Option<bool>,
    /// While only cities are published: let students leave a city that can no longer hold them.
    allow_moves: Option<bool>,
    /// Those that are left out stay as in the parent.
    options: Option<OptionsRow>,
}

#[derive(ToSchema)]
#[schema(as = Claim)]
struct ProposedSeatShape {
    student: Id,
    /// `null` for a student with no seat.
    #[schema(required)]
    center: Option<Id>,
    /// Where there are rooms and no shifts.
    room: Option<Id>,
    #[schema(minimum = 1)]
    seat: Option<u32>,
    /// Where there are shifts: one for each paper.
    sittings: Option<Vec<ProposedSittingShape>>,
}

#[derive(ToSchema)]
#[schema(as = ClaimedSitting)]
struct ProposedSittingShape {
    /// It may be left out where only one of the student's papers is held in the shift.
    paper: Option<Id>,
    /// It may be left out where the paper is held in only one.
    shift: Option<Id>,
    /// In a center that has rooms.
    room: Option<Id>,
    #[schema(minimum = 1)]
    seat: Option<u32>,
}

#[derive(ToSchema)]
#[schema(as = CheckRequest, example = example_check)]
pub struct CheckBody {
    problem: ProblemBody,
    allotments: Vec<ProposedSeatShape>,
}

/// The bytes of a file.
#[derive(Serialize, ToSchema)]
#[schema(value_type = String, format = Binary)]
pub struct Upload(Vec<u8>);

/// Tables in CSV, TSV, XLSX, XLS or ODS. The solver's options can be fields too, and the
/// fields below can be query parameters.
#[derive(Serialize, ToSchema)]
pub struct ProblemForm {
    #[schema(value_type = Option<String>, format = Binary, nullable = false)]
    students: Option<Upload>,
    #[schema(value_type = Option<String>, format = Binary, nullable = false)]
    centers: Option<Upload>,
    #[schema(value_type = Option<String>, format = Binary, nullable = false)]
    rooms: Option<Upload>,
    #[schema(value_type = Option<String>, format = Binary, nullable = false)]
    cities: Option<Upload>,
    #[schema(value_type = Option<String>, format = Binary, nullable = false)]
    shifts: Option<Upload>,
    #[schema(value_type = Option<String>, format = Binary, nullable = false)]
    papers: Option<Upload>,
    #[schema(value_type = Option<String>, format = Binary, nullable = false)]
    facilities: Option<Upload>,
    #[schema(value_type = Option<String>, format = Binary, nullable = false)]
    schools: Option<Upload>,
    #[schema(value_type = Option<String>, format = Binary, nullable = false)]
    barred_pairs: Option<Upload>,
    /// One file with a sheet for each table, or JSON. It gives the lists that have no file of
    /// their own.
    #[schema(value_type = Option<String>, format = Binary, nullable = false)]
    workbook: Option<Upload>,
    /// A `ReadingPlan` in JSON, as a preview gives it. The fields below win over it.
    #[schema(nullable = false)]
    plan: Option<String>,
    #[schema(max_length = 200, nullable = false)]
    title: Option<String>,
    #[schema(max_length = 3000, nullable = false)]
    instructions: Option<String>,
    /// What a sheet lists, as `SHEET=LIST`.
    #[schema(nullable = false)]
    sheet: Option<Vec<String>>,
    /// What a cell means, as `HEADER:WORD=MEANING`.
    #[schema(nullable = false)]
    word: Option<Vec<String>>,
    /// A student has a row for each of their papers.
    #[schema(nullable = false)]
    row_per_paper: Option<bool>,
    /// What a header means, as `HEADER=FIELD`. Headers with `+` or `*` between them make one value.
    #[schema(nullable = false)]
    column: Option<Vec<String>>,
    /// The board's own labels from the highest priority down, as in `PwD,SC|ST,General`.
    #[schema(nullable = false)]
    class_order: Option<String>,
    /// Take the paper's four classes from columns of gender and disability.
    #[schema(nullable = false)]
    paper_classes: Option<bool>,
    /// Take the classes from a column of scores or times.
    #[schema(nullable = false)]
    priority_by: Option<PriorityBy>,
    #[schema(nullable = false)]
    date_order: Option<DateOrder>,
    #[schema(nullable = false)]
    on_repeat: Option<OnRepeat>,
    /// The numbers under the cities are scores, and not ranks.
    #[schema(nullable = false)]
    higher_is_better: Option<bool>,
    /// That of text files that are not Unicode.
    #[schema(nullable = false, example = "windows-1251")]
    encoding: Option<String>,
    /// Read the columns and sheets of shifts, papers and needs. Seats by shift imply it, and so
    /// does a file of shifts, papers or facilities.
    #[schema(nullable = false)]
    exam: Option<bool>,
    #[schema(minimum = 1, nullable = false)]
    number_of_classes: Option<u32>,
    /// For the schools that have none of their own.
    #[schema(minimum = 1, nullable = false)]
    max_per_center: Option<u32>,
    /// For the schools that have none of their own.
    #[schema(minimum = 1, nullable = false)]
    min_per_center: Option<u32>,
}

/// Each of the five lists is a field with one entry to a line, or a file with a table.
#[derive(Serialize, ToSchema)]
pub struct ChangesForm {
    #[serde(flatten)]
    added: ProblemForm,
    #[schema(nullable = false)]
    remove_students: Option<String>,
    #[schema(nullable = false)]
    close_centers: Option<String>,
    #[schema(nullable = false)]
    close_cities: Option<String>,
    /// An entry is a center and a shift, as in `K1, AN`.
    #[schema(nullable = false)]
    close_shifts: Option<String>,
    /// An entry is a center and a room, as in `K1, G1`.
    #[schema(nullable = false)]
    close_rooms: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct CheckForm {
    #[serde(flatten)]
    problem: ProblemForm,
    /// A result in any format, or any table with columns for the student and the center.
    #[schema(value_type = String, format = Binary)]
    allotments: Upload,
}

#[derive(ToSchema)]
#[schema(as = AllotmentResult)]
pub struct ResultBody<'z> {
    summary: Summary,
    /// The options that the zone was solved with.
    options: OptionsRow,
    /// Where the zone has ever published a job.
    publication: Option<Publication>,
    /// Where scores or times give the classes.
    priority_by: Option<PriorityBy>,
    /// In a revision: a fingerprint of the revised problem, by which the commands know its file.
    revised_problem: Option<String>,
    /// In the problem's order of students.
    allotments: Vec<AllotmentRow<'z>>,
    unallotted: Vec<UnallottedRow<'z>>,
    /// Present in a revision.
    moves: Option<Vec<MoveRow<'z>>>,
    /// In a revision: how it differs from its parent.
    changes: Option<Vec<Change>>,
    centers: Vec<CenterTally>,
    /// Present where there are rooms.
    rooms: Option<Vec<RoomTally<'z>>>,
    cities: Vec<CityTally>,
    classes: Vec<ClassTally>,
    /// Present where someone writes a paper that is held in several shifts.
    even_shifts: Option<Vec<PaperSpread>>,
    /// Present where there are schools: by school, center and shift.
    batches: Option<Vec<BatchRow<'z>>>,
}

fn example_problem() -> Value {
    json!({
        "centers": [
            {"id": "E1", "city": "Pune", "capacity": 1, "rating": 2},
            {"id": "E2", "city": "Nashik", "capacity": 2},
        ],
        "students": [
            {"id": "S1", "class": 1, "preferences": ["Pune", "Nashik"]},
            {"id": "S2", "class": 4, "preferences": {"Pune": 1, "Nashik": 2}},
        ],
    })
}

fn example_changes() -> Value {
    json!({
        "close_centers": ["E1"],
        "students": [{"id": "S3", "class": 2, "preferences": ["Nashik"]}],
    })
}

fn example_check() -> Value {
    json!({
        "problem": example_problem(),
        "allotments": [{"student": "S1", "center": "E2"}, {"student": "S2", "center": "E1"}],
    })
}
