//! The students that each school has before its count is read.

use foldhash::{HashMap, HashSet};

use crate::draft::Draft;
use crate::zone::canonical;

/// The id of a student who was made from their school's count.
pub fn counted_id(school: &str, number: u64) -> String {
    format!("{school}-{number}")
}

fn number_in(id: &str, school: &str) -> Option<u64> {
    let (_, digits) = id.rsplit_once('-')?;
    let number = digits.parse::<u32>().ok()?.into();
    (id == counted_id(school, number)).then_some(number)
}

#[derive(Default)]
pub struct Roll {
    pub size: u64,
    /// Those of its students who were made from a count, in rising order.
    pub numbers: Vec<u64>,
    /// It may be that of a student who is being withdrawn.
    pub highest_number: u64,
}

pub struct Rolls {
    by_school: HashMap<String, Roll>,
    /// Whether the zone has students, and all have ids of the board's.
    has_only_own_ids: bool,
    /// Those of a revision's parent.
    earlier_schools: HashSet<String>,
}

impl Rolls {
    /// `withdrawn` are the students whom the same revision takes out by their ids.
    pub fn new(draft: &Draft, withdrawn: &HashSet<String>) -> Self {
        let mut by_school: HashMap<String, Roll> = HashMap::default();
        for enrolled in draft.enrolled() {
            let school = canonical(enrolled.school).into_owned();
            let student = canonical(enrolled.student);
            let number = number_in(&student, &school);
            let roll = by_school.entry(school).or_default();
            roll.highest_number = roll.highest_number.max(number.unwrap_or(0));
            if !withdrawn.contains(&*student) {
                roll.size += 1;
                roll.numbers.extend(number);
            }
        }
        for roll in by_school.values_mut() {
            roll.numbers.sort_unstable();
        }
        let before = draft.zone_before();
        let had_students = before.is_some_and(|zone| zone.students.len() > 0);
        let schools = before.iter().flat_map(|zone| &zone.schools);
        Self {
            has_only_own_ids: had_students && by_school.values().all(|it| it.highest_number == 0),
            by_school,
            earlier_schools: schools.map(|it| canonical(&it.id).into_owned()).collect(),
        }
    }

    /// The school's roll, and whether a count may change it. It may not where the board lists the
    /// students by their own ids.
    pub fn take(&mut self, school: &str) -> (Roll, bool) {
        let school = canonical(school);
        if let Some(roll) = self.by_school.remove(&*school) {
            let is_counted = roll.highest_number > 0;
            return (roll, is_counted);
        }
        let is_new = !self.earlier_schools.contains(&*school);
        (Roll::default(), is_new || !self.has_only_own_ids)
    }
}
