//! The most even spread of a paper's students over its shifts that their barred shifts allow.

use crate::zone::SmallSet;

/// In students. Shares are shown in hundredths.
const PRECISION: f64 = 1e-6;
/// The groups that are spread anew, in all. Only thousands of different bars can use it up.
const MAX_STEPS: usize = 200_000;

/// Students who may write the paper in the same shifts.
pub struct ShiftGroup {
    pub shifts: SmallSet,
    pub students: u64,
}

/// Each shift's share. With no bars, it is an equal part of the students.
///
/// One group after another is poured over its shifts anew, until none moves. Each pouring lowers
/// the sum of the squared shares, which has no other minimum than the least.
pub fn shares(groups: &[ShiftGroup], shift_count: usize) -> Vec<f64> {
    let mut shares = vec![0.0; shift_count];
    let mut parts: Vec<Vec<f64>> = groups.iter().map(|it| vec![0.0; it.shifts.len()]).collect();
    for _ in 0..(MAX_STEPS / groups.len().max(1)).max(1) {
        let mut largest_move: f64 = 0.0;
        for (group, parts) in groups.iter().zip(&mut parts) {
            let of_others = |(shift, part): (usize, &f64)| shares[shift] - part;
            let floors: Vec<f64> = group.shifts.iter().zip(&*parts).map(of_others).collect();
            let level = level(floors.clone(), group.students as f64);
            for (at, shift) in group.shifts.iter().enumerate() {
                let part = (level - floors[at]).max(0.0);
                largest_move = largest_move.max((part - parts[at]).abs());
                parts[at] = part;
                shares[shift] = floors[at] + part;
            }
        }
        if largest_move < PRECISION {
            break;
        }
    }
    shares
}

/// The height to which `students` fill the lowest of the `floors`.
fn level(mut floors: Vec<f64>, students: f64) -> f64 {
    floors.sort_by(f64::total_cmp);
    let mut level = f64::INFINITY;
    let mut total = students;
    for (covered, floor) in floors.into_iter().enumerate() {
        if floor >= level {
            break;
        }
        total += floor;
        level = total / (covered + 1) as f64;
    }
    level
}
