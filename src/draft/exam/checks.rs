//! Students whom no seat could serve, however many there were, and seats too varied to count.

use crate::draft::fault::{Fault, FaultCode, Faults};
use crate::draft::origins::RowOrigins;
use crate::draft::pointer::RowPointer;
use crate::seats::Features;
use crate::support::wording::{listed, quoted};
use crate::zone::{
    Center, Exam, OnShortage, PaperIx, Profile, SmallSet, Student, Warning, WarningCode, Zone,
    timetable_within,
};

pub fn check_exam(zone: &Zone, origins: &RowOrigins, faults: &mut Faults) {
    if zone.exam.is_single_sitting() {
        return;
    }
    // A misspelt city or facility would make a need seem unmet.
    let is_sound = faults.is_empty();
    check_clashes(zone, origins, faults);
    check_barred_shifts(zone, origins, faults);
    if is_sound && zone.options.on_shortage == OnShortage::Fail {
        check_needs(zone, origins, faults);
    }
}

fn can_sit(exam: &Exam, papers: &[PaperIx]) -> bool {
    let held_in: Vec<SmallSet> = papers.iter().map(|&paper| exam.shifts_of(paper)).collect();
    timetable_within(&held_in, exam.all_shifts()).is_some()
}

fn check_clashes(zone: &Zone, origins: &RowOrigins, faults: &mut Faults) {
    let exam = &zone.exam;
    let clashes: Vec<bool> = exam
        .profiles
        .iter()
        .map(|profile| !can_sit(exam, &profile.papers))
        .collect();
    for student in zone
        .students
        .iter()
        .filter(|student| clashes[student.profile.at()])
    {
        faults.add_with(|| {
            let clash = clash_in(exam, zone.profile(&student));
            match origins.of_student(student.index) {
                Some(row) => Fault::new(FaultCode::ClashingPapers, row.field("papers"), clash),
                None => {
                    let id = quoted(zone.students.id(student.index));
                    let message = format!("The student {id} could no longer sit. {clash}");
                    Fault::new(FaultCode::ClashingPapers, "/papers".into(), message)
                }
            }
        });
    }
}

/// Names only papers that are needed for the clash.
fn clash_in(exam: &Exam, profile: &Profile) -> String {
    let mut clashing = profile.papers.clone();
    // More papers than there can be shifts clash already, and fewer are quicker to try.
    clashing.truncate(exam.shift_count() + 1);
    for place in (0..clashing.len()).rev() {
        let paper = clashing.remove(place);
        if can_sit(exam, &clashing) {
            clashing.insert(place, paper);
        }
    }
    let papers = listed(clashing.iter().filter_map(|&paper| exam.paper_id(paper)));
    if !exam.has_shifts() {
        return format!(
            "The papers {papers} clash, since the exam has one sitting. Declare its shifts, or \
             give the student only one of the papers."
        );
    }
    let shifts = clashing
        .iter()
        .flat_map(|&paper| exam.shifts_of(paper).iter())
        .collect();
    format!(
        "The papers {papers} clash, since they are held only in {}. List the papers that the \
         student writes, or hold one of these in another shift too.",
        listed(exam.shift_ids(shifts))
    )
}

fn check_barred_shifts(zone: &Zone, origins: &RowOrigins, faults: &mut Faults) {
    let exam = &zone.exam;
    let is_shut_out = |profile: &Profile| {
        let timetable = || timetable_within(&exam.held_in(profile), exam.all_shifts());
        // Papers that clash anyway have a fault of their own.
        !profile.barred_shifts.is_empty() && timetable().is_none() && can_sit(exam, &profile.papers)
    };
    let shut_out: Vec<bool> = exam.profiles.iter().map(is_shut_out).collect();
    for student in zone.students.iter().filter(|it| shut_out[it.profile.at()]) {
        faults.add_with(|| {
            let (who, pointer) = match origins.of_student(student.index) {
                Some(row) => (String::new(), row.field("barred_shifts")),
                None => {
                    let id = quoted(zone.students.id(student.index));
                    (format!(" {id}"), "/papers".into())
                }
            };
            let message = format!(
                "The student{who} cannot write all their papers outside {}. Bar fewer shifts, or \
                 hold a paper in another shift too.",
                listed(exam.shift_ids(zone.profile(&student).barred_shifts))
            );
            Fault::new(FaultCode::NoTimetable, pointer, message)
        });
    }
}

/// Seats that are only for a tag which nobody has would stay empty.
pub fn unused_tags_warning(zone: &Zone) -> Option<Warning> {
    let carried = SmallSet::union(zone.exam.profiles.iter().map(|profile| profile.tags));
    let offers = zone.centers.iter().flat_map(SeatAttributes::all_of);
    let reserved = SmallSet::union(offers.flat_map(|offer| offer.only_for));
    let unused = reserved.minus(carried);
    (!unused.is_empty()).then(|| Warning {
        code: WarningCode::Suspect,
        message: format!(
            "Some seats are only for {}, which no student has. See that the students have their \
             tags.",
            listed(zone.exam.tag_ids(unused))
        ),
    })
}

/// What some seats have, and whom their center and their room are for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SeatAttributes {
    facilities: SmallSet,
    only_for: [SmallSet; 2],
}

impl SeatAttributes {
    fn all_of(center: &Center) -> Vec<Self> {
        let offer = |facilities, only_for| Self {
            facilities: center.facilities | facilities,
            only_for: [center.only_for, only_for],
        };
        if center.rooms.is_empty() {
            return vec![offer(SmallSet::EMPTY, SmallSet::EMPTY)];
        }
        let rooms = center.rooms.iter();
        rooms.map(|it| offer(it.facilities, it.only_for)).collect()
    }

    fn admits(&self, profile: &Profile) -> bool {
        self.only_for.iter().all(|&tags| profile.passes(tags))
    }
}

fn check_needs(zone: &Zone, origins: &RowOrigins, faults: &mut Faults) {
    const CURE: &str =
        "Add a city or a pinned_center, or set on_shortage to leave_unallotted or nearest_city.";
    let mut offered = vec![Vec::new(); zone.cities.len()];
    let mut seen = foldhash::HashSet::default();
    for center in &zone.centers {
        let mut offers = SeatAttributes::all_of(center);
        offers.retain(|&offer| seen.insert((center.city, offer)));
        offered[center.city.at()].extend(offers);
    }
    for student in zone.students.iter().filter(Student::is_free) {
        let profile = zone.profile(&student);
        let needs = profile.needs;
        let cities = || student.choices.iter().map(|choice| choice.city);
        let offers = || cities().flat_map(|city| &offered[city.at()]);
        let meets_needs = |offer: &&SeatAttributes| needs.is_subset(offer.facilities);
        let is_served = offers().filter(meets_needs).any(|it| it.admits(profile));
        // Cities with no center at all are a shortage, which has a seat plan.
        let is_shortage = || needs.is_empty() && offers().next().is_none();
        if is_served || student.choices.is_empty() || is_shortage() {
            continue;
        }
        // The solver names the need of a student whom a revision displaces.
        let Some(row) = origins.of_student(student.index) else {
            continue;
        };
        faults.add_with(|| {
            let cities = listed(cities().map(|city| zone.city(city).id.as_str()));
            let needed = listed(zone.exam.facility_ids(needs));
            let (key, cause) = if needs.is_empty() {
                let cause =
                    format!("Every seat in {cities} is only for tags that the student lacks");
                ("tags", cause)
            } else if offers().any(|offer| meets_needs(&offer)) {
                let cause = format!(
                    "The student needs {needed}, and every such seat in {cities} is only for tags \
                     that they lack"
                );
                ("needs", cause)
            } else {
                let place = if zone.has_rooms() { "room" } else { "center" };
                let cause = format!("The student needs {needed}, which no {place} in {cities} has");
                ("needs", cause)
            };
            Fault::new(
                FaultCode::UnmetNeed,
                row.field(key),
                format!("{cause}. {CURE}"),
            )
        });
    }
}

/// Whether the kinds of seat fit into the sets that hold them. `center_rows` has the row of each
/// center.
pub fn check_kinds_of_seat(
    zone: &Zone,
    center_rows: &[Option<RowPointer>],
    faults: &mut Faults,
) -> bool {
    const MAX: usize = SmallSet::CAPACITY;
    let faults_before = faults.total;
    for (center, row) in zone.centers.iter().zip(center_rows) {
        let kinds = center.rooms.iter().map(|it| (it.facilities, it.only_for));
        let wings = kinds.collect::<foldhash::HashSet<_>>().len();
        let max_wings = MAX / zone.exam.shift_count();
        if wings > max_wings {
            let message = format!(
                "The center {} has {wings} kinds of room that differ in facilities or only_for, \
                 and with this many shifts it can have {max_wings}. Make more of its rooms alike, \
                 or split it into two centers.",
                quoted(&center.id)
            );
            let pointer = row.map_or("/rooms".into(), RowPointer::pointer);
            faults.add(FaultCode::TooManyKindsOfSeat, pointer, message);
        }
    }
    let features = Features::count(zone);
    if features > MAX {
        let message = format!(
            "The zone's facilities, its centers' different lists in only_for and its rooms' are \
             {features} in all, and can be {MAX}. Use fewer facilities, or fewer different lists."
        );
        faults.add(FaultCode::TooManyKindsOfSeat, "/tags".into(), message);
    }
    faults.total == faults_before
}
