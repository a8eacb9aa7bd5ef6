//! What a zone holds for people alone. It is stored apart from the rest, and no solver gets it.

use serde::{Deserialize, Serialize};
use strum::VariantArray;
use utoipa::ToSchema;

use super::{CenterIx, MoveReason, OwnColumns, Owner, StudentIx, loose_key};
use crate::support::wording::{listed, quoted};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Notes {
    pub letterhead: Letterhead,
    pub student_columns: OwnColumns,
    pub center_columns: OwnColumns,
    /// In a revision: how it differs from the zone that had the `previous` seats.
    pub changes: Vec<Change>,
    /// In a revision: how its students differ from those who had the `previous` seats.
    pub turnover: Turnover,
    /// In a revision: how students came to their `previous` seats, in the students' order.
    pub earlier_moves: Vec<EarlierMove>,
}

impl Notes {
    pub fn has_columns(&self) -> bool {
        !self.student_columns.is_empty() || !self.center_columns.is_empty()
    }

    /// The kept columns that have these names, in any case. Each is given by its header, and by
    /// its list too where the header alone would not tell it.
    pub fn columns_named(&self, names: &[String]) -> Result<Vec<String>, String> {
        let mut columns = Vec::new();
        for name in names {
            let (owner, header) = self.column_named(name)?;
            if self.column_named(header) == Ok((owner, header)) {
                columns.push(header.to_owned());
            } else {
                columns.push(owner.name_of(header));
            }
        }
        columns.sort();
        columns.dedup();
        Ok(columns)
    }

    /// A header of both lists is refused, or a hall's address would let out each student's.
    fn column_named(&self, name: &str) -> Result<(Owner, &str), String> {
        let (only_in, wanted) = Owner::split(name.trim());
        let mut found = self.kept_columns().filter(|&(owner, header)| {
            only_in.is_none_or(|it| it == owner) && loose_key(header) == loose_key(wanted)
        });
        match (found.next(), found.next()) {
            (Some(column), None) => Ok(column),
            (Some((one, header)), Some((other, _))) => Err(format!(
                "Both the students and the centers have a kept column {}. Give {}, {} or both.",
                quoted(header),
                quoted(&one.name_of(header)),
                quoted(&other.name_of(header))
            )),
            (None, _) => {
                let cure = if self.has_columns() {
                    let headers = self.kept_columns().map(|(_, header)| header);
                    format!("Give some of {}.", listed(headers))
                } else {
                    "Post the zone with keep.".to_owned()
                };
                Err(format!("No kept column is called {}. {cure}", quoted(name)))
            }
        }
    }

    fn kept_columns(&self) -> impl Iterator<Item = (Owner, &str)> {
        let of_students = self.student_columns.headers();
        let of_centers = self.center_columns.headers();
        let of_students = of_students.map(|header| (Owner::Students, header));
        of_students.chain(of_centers.map(|header| (Owner::Centers, header)))
    }

    pub fn earlier_move(&self, student: StudentIx) -> Option<EarlierMove> {
        let moves = &self.earlier_moves;
        let place = moves.binary_search_by_key(&student, |it| it.student);
        Some(moves[place.ok()?])
    }

    pub fn moves_up(&self) -> bool {
        let mut changes = self.changes.iter();
        changes.any(|change| change.code == ChangeCode::MoveUp)
    }
}

/// What the board has printed on every paper. A text that it did not give is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Letterhead {
    /// The exam's, in one line.
    pub title: String,
    /// One to a line, with no blank line.
    pub instructions: String,
}

impl Letterhead {
    pub fn is_empty(&self) -> bool {
        self.title.is_empty() && self.instructions.is_empty()
    }
}

/// A student had to leave a center.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EarlierMove {
    pub student: StudentIx,
    pub from: CenterIx,
    pub reason: MoveReason,
}

/// The lists are in rising order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Turnover {
    pub added: Vec<StudentIx>,
    /// Those whose record is not the same.
    pub changed: Vec<StudentIx>,
    /// They are only counted, since a revision holds nothing of them.
    pub withdrawn: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum ChangeCode {
    CentersClosed,
    CentersAdded,
    SeatsChanged,
    CentersChanged,
    Relocated,
    StudentsAdded,
    StudentsPinned,
    StudentsChanged,
    StudentsWithdrawn,
    ColumnsChanged,
    ListsChanged,
    OptionsChanged,
    MoveUp,
    RoomsClosed,
    RoomsAdded,
    RoomsChanged,
    LetterheadChanged,
    CentersDealtAnew,
}

/// One thing that a revision changed. It names no student.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Change {
    pub code: ChangeCode,
    /// How many centers, students or other things it concerns.
    pub count: u64,
    #[schema(example = "Closed 1 center: \"K1\" (North Hall).")]
    pub message: String,
}
