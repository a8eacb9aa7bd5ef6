//! The rules written once more, a student or a pair at a time, and an exhaustive search by them.

use std::collections::BTreeSet;

use crate::zone::{Allotment, Center, CenterIx, Hold, OnShortage, Student, WithinCity, Zone};

/// Each student's center.
pub type Seats = [Option<CenterIx>];

pub fn seats(allotment: &Allotment) -> Vec<Option<CenterIx>> {
    allotment.centers().collect()
}

pub fn centers(zone: &Zone) -> impl Iterator<Item = CenterIx> + use<> {
    (0..zone.centers.len() as u32).map(CenterIx)
}

pub fn rank_got(zone: &Zone, student: &Student, seats: &Seats) -> Option<u32> {
    let center = seats[student.index.at()]?;
    student.rank_of(zone.center(center).city)
}

fn load(seats: &Seats, center: CenterIx) -> u32 {
    seats.iter().filter(|&&seat| seat == Some(center)).count() as u32
}

/// Those whom rules 3 to 6 bind, each with their center.
fn seated<'z>(zone: &'z Zone, seats: &'z Seats) -> impl Iterator<Item = (Student<'z>, &'z Center)> {
    let free = zone.students.iter().filter(Student::is_free);
    free.filter_map(|student| Some((student, zone.center(seats[student.index.at()]?))))
}

pub fn breaks(zone: &Zone, seats: &Seats, rule: u8) -> bool {
    match rule {
        1 => someone_lacks_their_seat(zone, seats),
        2 => centers(zone).any(|center| load(seats, center) > zone.center(center).capacity),
        3 => someone_sits_outside_their_list(zone, seats),
        4 => a_better_center_has_a_seat(zone, seats),
        5 => a_city_passes_over_a_higher_class(zone, seats),
        6 => a_lower_class_has_a_better_center(zone, seats),
        _ => panic!("there is no rule {rule}"),
    }
}

fn someone_lacks_their_seat(zone: &Zone, seats: &Seats) -> bool {
    let all_must_sit = zone.options.on_shortage == OnShortage::Fail;
    let mut students = zone.students.iter().zip(seats);
    students.any(|(student, &seat)| match student.hold {
        Hold::Free => seat.is_none() && all_must_sit,
        Hold::Announced(city) => seat.map(|it| zone.center(it).city) != Some(city),
        Hold::Pinned(center) | Hold::Kept(center) => seat != Some(center),
    })
}

fn someone_sits_outside_their_list(zone: &Zone, seats: &Seats) -> bool {
    zone.options.on_shortage != OnShortage::NearestCity
        && seated(zone, seats).any(|(student, center)| student.rank_of(center.city).is_none())
}

fn a_better_center_has_a_seat(zone: &Zone, seats: &Seats) -> bool {
    for vacant in centers(zone) {
        let better = zone.center(vacant);
        if load(seats, vacant) >= better.capacity {
            continue;
        }
        for (_, center) in seated(zone, seats) {
            if center.city == better.city && center.rating < better.rating {
                return true;
            }
        }
    }
    false
}

fn a_city_passes_over_a_higher_class(zone: &Zone, seats: &Seats) -> bool {
    for student in zone.students.iter().filter(Student::is_free) {
        let got = rank_got(zone, &student, seats).unwrap_or(u32::MAX);
        for wanted in student.choices.iter().filter(|wanted| wanted.rank < got) {
            for (other, center) in seated(zone, seats) {
                let ranked_it_no_better = other.rank_of(wanted.city) >= Some(wanted.rank);
                if center.city == wanted.city && other.class > student.class && ranked_it_no_better
                {
                    return true;
                }
            }
        }
    }
    false
}

fn a_lower_class_has_a_better_center(zone: &Zone, seats: &Seats) -> bool {
    for (student, center) in seated(zone, seats) {
        for (other, theirs) in seated(zone, seats) {
            let is_better = theirs.city == center.city && theirs.rating > center.rating;
            if is_better && other.class > student.class {
                return true;
            }
        }
    }
    false
}

pub fn is_valid(zone: &Zone, seats: &Seats) -> bool {
    !(1..=6).any(|rule| breaks(zone, seats, rule))
}

/// The unallotted weight and the objective, which compare in that order.
pub fn value(zone: &Zone, seats: &Seats) -> (u32, f64) {
    let mut unallotted = 0;
    let mut penalty = 0;
    for student in zone.students.iter() {
        let weight = zone.classes + 1 - student.class;
        if seats[student.index.at()].is_none() {
            unallotted += weight;
        }
        if !matches!(student.hold, Hold::Pinned(_)) {
            penalty += weight * (rank_got(zone, &student, seats).unwrap_or(1) - 1);
        }
    }
    let mut used: BTreeSet<_> = seats.iter().flatten().collect();
    if zone.options.within_city == WithinCity::Nearest {
        used.clear();
    }
    (
        unallotted,
        used.len() as f64 + zone.alpha() * f64::from(penalty),
    )
}

/// Visits every way to give each student one of their `options` within the capacities. `seats`
/// are those given so far.
pub fn each_seating(
    zone: &Zone,
    options: &[Vec<Option<CenterIx>>],
    seats: &mut Vec<Option<CenterIx>>,
    visit: &mut impl FnMut(&Seats),
) {
    let Some(next_options) = options.get(seats.len()) else {
        return visit(seats);
    };
    for &seat in next_options {
        if seat.is_none_or(|center| load(seats, center) < zone.center(center).capacity) {
            seats.push(seat);
            each_seating(zone, options, seats, visit);
            seats.pop();
        }
    }
}

/// For each student: their held seat, or the centers of their list.
pub fn listed_seats(zone: &Zone, or_none: bool) -> Vec<Vec<Option<CenterIx>>> {
    let options = |student: Student| {
        if let Some(held) = student.hold.center() {
            return vec![Some(held)];
        }
        let is_listed = |&center: &CenterIx| student.rank_of(zone.center(center).city).is_some();
        let mut options: Vec<_> = centers(zone).filter(is_listed).map(Some).collect();
        if or_none {
            options.push(None);
        }
        options
    };
    zone.students.iter().map(options).collect()
}

/// The best [`value`] of any valid allotment within the lists.
pub fn optimum(zone: &Zone) -> Option<(u32, f64)> {
    let options = listed_seats(zone, zone.options.on_shortage != OnShortage::Fail);
    let mut best = None;
    each_seating(zone, &options, &mut Vec::new(), &mut |seats| {
        let value = value(zone, seats);
        if best.is_none_or(|best| value < best) && is_valid(zone, seats) {
            best = Some(value);
        }
    });
    best
}
