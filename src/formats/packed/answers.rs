//! Every student's answer to a lookup, in parts that are small enough to read for one student.
//!
//! A part is a version byte and then, deflated, each of its students' ids with their answer in
//! JSON. **That form and [`part_of`] are frozen**, as a packed zone's types are.

use std::cell::RefCell;
use std::ops::Range;

use flate2::{Compress, Compression, Decompress, FlushCompress, FlushDecompress, Status};

use super::PackError;
use crate::outcome::Outcome;
use crate::zone::{StudentIx, canonical, folded};

const VERSION: u8 = 1;
/// On average. Such a part stays within one page of either database.
const STUDENTS_IN_A_PART: usize = 40;
const USUAL_PART_BYTES: usize = 16 << 10;
const HAS_ZLIB_HEADER: bool = false;

/// Ids that differ only in case or in outer spaces are in one part.
pub fn part_of(id: &str, parts: u32) -> u32 {
    let hash = xxhash_rust::xxh3::xxh3_64(folded(id).as_bytes());
    (hash % u64::from(parts.max(1))) as u32
}

/// The students of each part.
pub struct Parts(Vec<Vec<StudentIx>>);

impl Parts {
    pub fn new(outcome: &Outcome) -> Self {
        let ids = outcome.zone.students.ids();
        let count = ids.len() / STUDENTS_IN_A_PART + 1;
        let mut parts = vec![Vec::new(); count];
        for (id, student) in ids.iter().zip(0..) {
            parts[part_of(id, count as u32) as usize].push(StudentIx(student));
        }
        Self(parts)
    }

    pub fn count(&self) -> u32 {
        self.0.len() as u32
    }

    pub fn pack(&self, outcome: &Outcome, numbers: Range<u32>) -> Result<Vec<Vec<u8>>, PackError> {
        let mut deflater = Compress::new(Compression::new(2), HAS_ZLIB_HEADER);
        let (mut plain, mut json) = (Vec::new(), Vec::new());
        let mut packed = Vec::new();
        for number in numbers {
            plain.clear();
            for &student in &self.0[number as usize] {
                let id = outcome.zone.students.id(student);
                json.clear();
                serde_json::to_writer(&mut json, &outcome.student(id)).map_err(|_| damaged())?;
                postcard::to_io(&(id, json.len()), &mut plain)?;
                plain.extend_from_slice(&json);
            }
            packed.push(deflated(&plain, &mut deflater)?);
        }
        Ok(packed)
    }
}

fn damaged() -> PackError {
    postcard::Error::DeserializeBadEncoding.into()
}

fn deflated(plain: &[u8], deflater: &mut Compress) -> Result<Vec<u8>, PackError> {
    deflater.reset();
    let mut part = vec![VERSION];
    loop {
        part.reserve(plain.len() / 2 + 64);
        let rest = &plain[deflater.total_in() as usize..];
        let status = deflater.compress_vec(rest, &mut part, FlushCompress::Finish);
        if status.map_err(|_| damaged())? == Status::StreamEnd {
            return Ok(part);
        }
    }
}

fn inflated(packed: &[u8]) -> Result<Vec<u8>, PackError> {
    thread_local! {
        // Setting one up takes longer than using it.
        static INFLATER: RefCell<Decompress> = RefCell::new(Decompress::new(HAS_ZLIB_HEADER));
    }
    INFLATER.with_borrow_mut(|inflater| {
        inflater.reset(HAS_ZLIB_HEADER);
        let mut plain = Vec::new();
        loop {
            plain.reserve(USUAL_PART_BYTES);
            let rest = &packed[inflater.total_in() as usize..];
            match inflater.decompress_vec(rest, &mut plain, FlushDecompress::None) {
                Ok(Status::StreamEnd) => return Ok(plain),
                Ok(Status::Ok) => {}
                Ok(Status::BufError) | Err(_) => return Err(damaged()),
            }
        }
    })
}

/// Finds an id as a result in memory does: whatever its case, unless two differ by nothing else.
pub fn find_answer(part: &[u8], wanted: &str) -> Result<Option<Vec<u8>>, PackError> {
    let plain = match part.split_first() {
        Some((&VERSION, packed)) => inflated(packed)?,
        Some((&newer, _)) => return Err(PackError::Newer(newer)),
        None => return Err(damaged()),
    };
    let loosely = folded(wanted);
    let mut candidates = Vec::new();
    let mut rest = plain.as_slice();
    while !rest.is_empty() {
        let ((id, length), after): ((&str, usize), _) = postcard::take_from_bytes(rest)?;
        let (answer, next) = after.split_at_checked(length).ok_or_else(damaged)?;
        if folded(id) == loosely {
            candidates.push((id, answer));
        }
        rest = next;
    }
    if candidates.len() > 1 {
        candidates.retain(|(id, _)| canonical(id) == canonical(wanted));
    }
    Ok(candidates.first().map(|(_, answer)| answer.to_vec()))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::testing::{random_exam, solve, zone};
    use crate::zone::Zone;

    fn assert_answers_as_in_memory(zone: Zone, other_ids: &[&str]) {
        let allotment = solve(&zone).unwrap().best().clone();
        let outcome = Outcome::new(zone, allotment);
        let parts = Parts::new(&outcome);
        let packed = parts.pack(&outcome, 0..parts.count()).unwrap();
        for id in outcome
            .zone
            .students
            .ids()
            .iter()
            .chain(other_ids.iter().copied())
        {
            let expected = outcome
                .student(id)
                .map(|it| serde_json::to_vec(&it).unwrap());
            let part = &packed[part_of(id, parts.count()) as usize];
            assert_eq!(find_answer(part, id).unwrap(), expected, "{id}");
        }
        for length in 0..packed[0].len() {
            assert!(find_answer(&packed[0][..length], "S1").is_err(), "{length}");
        }
    }

    #[test]
    fn every_answer_is_that_of_the_result_in_memory() {
        for seed in 0..4 {
            assert_answers_as_in_memory(random_exam(seed, 130), &[" s7", "S1000", ""]);
        }
        let student = |id| json!({"id": id, "preferences": ["C"]});
        let twins = zone(&json!({
            "centers": [{"id": "K", "city": "C", "capacity": 3}],
            "students": (["ab", "AB", "é"].map(student)),
        }));
        assert_answers_as_in_memory(twins, &["Ab", "E\u{301}"]);
    }

    #[test]
    fn an_id_keeps_its_part() {
        // Python's xxhash gives 10901721736812056360 for "1006".
        assert_eq!(part_of(" 1006", 1000), 360);
    }
}
