//! Who is in which school, while a revision is being read.

use crate::draft::Draft;
use crate::zone::canonical;

/// A student with a school.
pub struct Enrolled<'d> {
    pub student: &'d str,
    pub school: &'d str,
}

impl Draft<'_> {
    /// Those of a revision's parent, as the rows so far have changed them. Nobody is withdrawn yet.
    pub fn enrolled(&self) -> Vec<Enrolled<'_>> {
        let mut enrolled = Vec::new();
        let mut changed = foldhash::HashSet::default();
        for row in self.students.iter() {
            if let Some(mention) = row.school {
                let student = self.students.id(row.index);
                let school = self.schools.mentions.get(mention.at());
                changed.insert(canonical(student));
                enrolled.push(Enrolled { student, school });
            }
        }
        let Some(parent) = self.zone_before() else {
            return enrolled;
        };
        for before in parent.students.iter() {
            let student = parent.students.id(before.index);
            if let Some(school) = parent.school_id(before.school)
                && !changed.contains(&canonical(student))
            {
                enrolled.push(Enrolled { student, school });
            }
        }
        enrolled
    }
}
