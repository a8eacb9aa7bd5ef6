//! The order in which students are served.

use crate::zone::{Student, StudentIx, Zone};

/// A student's class, ticket and index in one number, from the high bits down, which sorts fast.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct QueueKey(u128);

impl QueueKey {
    fn new(class: u32, ticket: u64, student: StudentIx) -> Self {
        let class = u128::from(class) << (u64::BITS + u32::BITS);
        let ticket = u128::from(ticket) << u32::BITS;
        Self(class | ticket | u128::from(student.0))
    }

    fn class_and_ticket(self) -> u128 {
        self.0 >> u32::BITS
    }

    fn student(self) -> StudentIx {
        StudentIx(self.0 as u32)
    }
}

/// The free students by class and then by ticket. The earlier get the better city of their group,
/// and the better center of their city, which meets rule 6.
pub fn queue(zone: &Zone) -> Vec<StudentIx> {
    let students = &zone.students;
    let mut turns = Vec::new();
    for student in students.iter().filter(Student::is_free) {
        let ticket = students.ticket(student.index, zone.options.seed);
        turns.push(QueueKey::new(student.class, ticket, student.index));
    }
    turns.sort_unstable();
    // Between equal tickets the id decides, since the order of rows must not.
    for tied in turns.chunk_by_mut(|a, b| a.class_and_ticket() == b.class_and_ticket()) {
        if tied.len() > 1 {
            tied.sort_by_key(|turn| students.id(turn.student()));
        }
    }
    turns.iter().map(|turn| turn.student()).collect()
}
