//! `priority_by` and each student's `standing`, from which the classes then follow.

use jiff::fmt::temporal::Pieces;

use super::{Draft, Fault, FaultCode, Faults, RowPointer, Value};
use crate::support::wording::code;
use crate::zone::{PriorityBy, RecordField, Standing, StudentField, StudentIx, Zone};

/// What a row has for `standing`.
pub enum GivenStanding<'a> {
    Absent,
    Read(Standing),
    Unreadable(Value<'a>),
}

impl<'a> GivenStanding<'a> {
    /// A number is a score, and a time is in ISO 8601.
    #[inline]
    pub fn new(value: Value<'a>) -> Self {
        if value.is_absent() {
            return Self::Absent;
        }
        let standing = match value.real() {
            Some(number) => Standing::score(number),
            None => value.name().and_then(iso_time),
        };
        standing.map_or(Self::Unreadable(value), Self::Read)
    }

    pub fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }
}

fn iso_time(text: &str) -> Option<Standing> {
    let pieces = Pieces::parse(text.trim()).ok()?;
    let time = pieces.date().to_datetime(pieces.time().unwrap_or_default());
    Standing::time(time, pieces.to_numeric_offset())
}

#[derive(Clone, Copy)]
enum Noted {
    Absent,
    Read(Standing),
    /// It has its fault in [`Standings::unreadable`].
    Unreadable,
}

/// `priority_by` may come after the students, so their standings are judged only at the end.
#[derive(Clone, Default)]
pub struct Standings {
    by: Option<PriorityBy>,
    /// Whether `priority_by` has a fault, so that the students draw no more.
    is_refused: bool,
    /// It ends with the last student who has one, so most zones have none.
    noted: Vec<Noted>,
    unreadable: Faults,
    /// Whether a student with a standing has a class too, and whether one has none.
    has_class: bool,
    lacks_class: bool,
}

impl Standings {
    pub fn of_revision(parent: &Zone) -> Self {
        Self {
            by: parent.priority_by(),
            ..Self::default()
        }
    }

    #[inline]
    pub fn note(&mut self, student: StudentIx, given: &GivenStanding, class: &Value) {
        let noted = match given {
            GivenStanding::Absent => return,
            GivenStanding::Read(standing) => Noted::Read(*standing),
            GivenStanding::Unreadable(value) => {
                self.unreadable.add_with(|| unreadable(student, value));
                Noted::Unreadable
            }
        };
        self.noted.resize(student.at(), Noted::Absent);
        self.noted.push(noted);
        self.has_class |= !class.is_absent();
        self.lacks_class |= class.is_absent();
    }
}

impl Draft<'_> {
    pub fn priority_by(&self) -> Option<PriorityBy> {
        self.standings.by
    }

    /// A revision must keep its parent's, since it has no other standing of the earlier students.
    pub fn set_priority_by(&mut self, by: PriorityBy) {
        let Some(revision) = &self.revision else {
            self.standings.by = Some(by);
            return;
        };
        let cure = match revision.parent.zone.priority_by() {
            Some(earlier) if earlier == by => return,
            Some(earlier) => format!("by {}. Leave priority_by out", code(&earlier)),
            None => "by classes. Give classes".to_owned(),
        };
        let message = format!("The zone was solved {cure}, or post the whole problem again.");
        self.refuse_priority_by(FaultCode::ConflictingChange, message);
    }

    pub(super) fn refuse_priority_by(&mut self, code: FaultCode, message: String) {
        self.standings.is_refused = true;
        self.faults.add(code, "/priority_by".into(), message);
    }

    /// Each student's standing, if `priority_by` is set. One with a fault has a stand-in.
    pub(super) fn resolve_standings(&mut self) -> Option<(PriorityBy, Vec<Standing>)> {
        let standings = std::mem::take(&mut self.standings);
        let Some(by) = standings.by else {
            self.pass_over(&standings);
            return None;
        };
        if self.declared_classes.is_some() {
            let message = "priority_by makes the classes itself, so number_of_classes, \
                           class_order and paper_classes cannot go with it. Keep one.";
            self.refuse_priority_by(FaultCode::InvalidOption, message.into());
        }
        if standings.has_class {
            self.ignore(StudentField::Class.key(), &[]);
        }
        self.faults.nest("", standings.unreadable);

        let parent = self.revision.as_ref().map(|revision| revision.parent.zone);
        let scale = parent.and_then(|parent| parent.scale.as_ref());
        let mut model = scale.and_then(|scale| scale.standings.first().copied());
        let mut resolved = vec![Standing::Score(0.0); self.students.len()];
        for (resolved, student) in resolved.iter_mut().zip((0..).map(StudentIx)) {
            // An empty id stands for a row that was already refused.
            let is_refused = || self.students.id(student).is_empty();
            match standings.noted.get(student.at()) {
                Some(&Noted::Read(standing)) => {
                    *resolved = standing;
                    if let Some(cure) = misfit(standing, by, &mut model) {
                        self.faults.add_with(|| invalid(student, &standing, cure));
                    }
                }
                Some(Noted::Unreadable) => {}
                Some(Noted::Absent) | None if is_refused() => {}
                Some(Noted::Absent) | None => self.faults.add_with(|| missing(student, by)),
            }
        }
        Some((by, resolved))
    }

    /// Without `priority_by`, a standing is no more than an unknown key.
    fn pass_over(&mut self, standings: &Standings) {
        if standings.lacks_class && !standings.is_refused {
            let message = if self.is_revision() {
                "The zone was solved by classes, so a standing cannot take the place of one. Give \
                 each student a class."
            } else {
                "Students have a standing and no class. Say who comes first: set priority_by to \
                 highest_score, lowest_score, earliest_time or latest_time."
            };
            self.refuse_priority_by(FaultCode::MissingField, message.into());
        } else if standings.has_class {
            self.ignore(StudentField::Standing.key(), &[]);
        }
    }
}

/// Why `standing` cannot be compared with the others. The first that fits `by` is the `model`.
fn misfit(
    standing: Standing,
    by: PriorityBy,
    model: &mut Option<Standing>,
) -> Option<&'static str> {
    if standing.noun() != by.noun() {
        return Some(if by.is_by_time() {
            "priority_by asks for a time. Give one such as \"2026-03-04T10:15:00\"."
        } else {
            "priority_by asks for a score. Give a number."
        });
    }
    match (*model.get_or_insert(standing), standing) {
        (Standing::UtcTime(_), Standing::LocalTime(_)) => {
            Some("earlier students' times have a time zone. Add its own, such as +05:30.")
        }
        (Standing::LocalTime(_), Standing::UtcTime(_)) => {
            Some("earlier students' times have no time zone. Give it by their clock, with none.")
        }
        _ => None,
    }
}

fn pointer(student: StudentIx) -> String {
    RowPointer::student(student).field(StudentField::Standing.key())
}

fn invalid(student: StudentIx, standing: &Standing, cure: &str) -> Fault {
    let message = format!("The {} is {standing}, but {cure}", standing.noun());
    Fault::new(FaultCode::InvalidStanding, pointer(student), message)
}

fn unreadable(student: StudentIx, value: &Value) -> Fault {
    let message = format!(
        "standing is {value}. Give a number below 10^15, or a time such as \
         \"2026-03-04T10:15:00+05:30\"."
    );
    Fault::new(FaultCode::InvalidStanding, pointer(student), message)
}

fn missing(student: StudentIx, by: PriorityBy) -> Fault {
    let message = format!(
        "standing is missing, and the zone goes by {}. Give the student's {} there.",
        code(&by),
        by.noun()
    );
    Fault::new(FaultCode::MissingField, pointer(student), message)
}
