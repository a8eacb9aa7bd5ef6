//! Each school's students in each center and shift, and where the schools' wishes are not met.

use std::collections::BTreeSet;

use serde::Serialize;
use utoipa::ToSchema;

use super::figure::Figure;
use super::seated::shifts_taken;
use crate::zone::{Allotment, CenterIx, MutualHosting, SchoolIx, Student, Zone};

/// One school's students in one center and shift.
#[derive(Clone, Copy)]
pub struct Batch {
    pub school: SchoolIx,
    pub center: CenterIx,
    pub shift: usize,
    pub students: u64,
    /// This and the next three are set only where the options ask to avoid them.
    pub beyond_max_trip: u64,
    pub over_max: u64,
    pub is_small: bool,
    pub is_mutual: bool,
}

impl Batch {
    pub fn is_amiss(&self) -> bool {
        self.beyond_max_trip > 0 || self.over_max > 0 || self.is_small || self.is_mutual
    }
}

/// One school's students in one center and shift.
#[derive(Debug, Serialize, ToSchema)]
pub struct BatchRow<'z> {
    pub school: &'z str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub school_name: Option<&'z str>,
    pub center: &'z str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub center_name: Option<&'z str>,
    /// Where there are shifts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift: Option<&'z str>,
    pub students: u64,
    /// From the school to the center, where both have a position.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_km: Option<Figure>,
    /// The students who are farther from home than their `max_trip_km`, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beyond_max_trip: Option<u64>,
    /// The students beyond the school's `max_per_center`, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub over_max_per_center: Option<u64>,
    /// Present on a batch below the school's `min_per_center`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub small: bool,
    /// Under `mutual_hosting: avoid`: the center's school, if this school hosts its students too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mutual_with: Option<&'z str>,
    /// The last four in words, where any is present.
    #[serde(rename = "remarks", skip_serializing_if = "Option::is_none")]
    in_words: Option<String>,
}

impl<'z> BatchRow<'z> {
    pub fn new(zone: &'z Zone, batch: &Batch) -> Self {
        let (school, center) = (zone.school(batch.school), zone.center(batch.center));
        let ends = school.position.zip(center.position);
        let mut row = Self {
            school: &school.id,
            school_name: school.name.as_deref(),
            center: &center.id,
            center_name: center.name.as_deref(),
            shift: zone.exam.shifts.get(batch.shift).map(|it| it.id.as_str()),
            students: batch.students,
            distance_km: ends.map(|(from, to)| Figure::kilometers(from.meters_to(to))),
            beyond_max_trip: Some(batch.beyond_max_trip).filter(|&beyond| beyond > 0),
            over_max_per_center: Some(batch.over_max).filter(|&over| over > 0),
            small: batch.is_small,
            mutual_with: zone.school_id(center.school.filter(|_| batch.is_mutual)),
            in_words: None,
        };
        row.in_words = batch.is_amiss().then(|| row.remarks());
        row
    }

    /// What is amiss with it, in words. It is empty if nothing is.
    pub fn remarks(&self) -> String {
        let mut remarks = Vec::new();
        remarks.extend(
            self.beyond_max_trip
                .map(|it| format!("{it} too far from home")),
        );
        remarks.extend(self.over_max_per_center.map(|it| format!("{it} too many")));
        remarks.extend(self.small.then(|| "too few".to_owned()));
        remarks.extend(self.mutual_with.map(|it| format!("hosts {it} too")));
        remarks.join(", ")
    }
}

pub struct Batches {
    /// By school, center and shift, each in the zone's order.
    pub all: Vec<Batch>,
    /// Each guest school with its host.
    visits: BTreeSet<(SchoolIx, SchoolIx)>,
    school_sizes: Vec<u32>,
}

impl Batches {
    pub fn new(zone: &Zone, allotment: &Allotment) -> Self {
        let mut batches = Self {
            all: Vec::new(),
            visits: BTreeSet::new(),
            school_sizes: zone.school_sizes(),
        };
        let counts = counts(zone, allotment);
        for &((school, center, _), _) in &counts {
            let host = zone.center(center).school;
            batches.visits.extend(host.map(|host| (school, host)));
        }
        let is_heeded = zone.options.seats_by_distance();
        for ((school, center, shift), count) in counts {
            let students = count.students;
            let most = zone.school(school).max_per_center.filter(|_| is_heeded);
            batches.all.push(Batch {
                school,
                center,
                shift,
                students,
                beyond_max_trip: count.beyond_max_trip,
                over_max: most.map_or(0, |most| students.saturating_sub(most.into())),
                is_small: is_heeded && batches.is_small(zone, school, students),
                is_mutual: is_heeded && batches.would_be_mutual(zone, school, center),
            });
        }
        batches
    }

    /// Whether so many of a school are too few to sit together.
    pub fn is_small(&self, zone: &Zone, school: SchoolIx, students: u64) -> bool {
        let least = zone.school(school).min_per_center.unwrap_or(0);
        let is_whole_school = students == u64::from(self.school_sizes[school.at()]);
        students > 0 && students < least.into() && !is_whole_school
    }

    /// Whether a student of the school in this center is part of a mutual pair that is to be
    /// avoided.
    pub fn would_be_mutual(&self, zone: &Zone, school: SchoolIx, center: CenterIx) -> bool {
        let is_guest_too = |host| host != school && self.visits.contains(&(host, school));
        zone.options.mutual_hosting == MutualHosting::Avoid
            && zone.center(center).school.is_some_and(is_guest_too)
    }

    /// The pairs of schools that each host students of the other, whatever the options say.
    pub fn mutual_pairs(&self) -> u64 {
        let is_mutual = |&&(guest, host): &&(SchoolIx, SchoolIx)| {
            guest < host && self.visits.contains(&(host, guest))
        };
        self.visits.iter().filter(is_mutual).count() as u64
    }

    pub fn students(&self, school: SchoolIx, center: CenterIx, shift: usize) -> u64 {
        let key = |batch: &Batch| (batch.school, batch.center, batch.shift);
        let found = self.all.binary_search_by_key(&(school, center, shift), key);
        found.map_or(0, |at| self.all[at].students)
    }
}

/// Whether seats go by distance, and the center is farther from the student's home than their
/// limit.
#[inline]
pub fn is_beyond_max_trip(zone: &Zone, student: &Student, center: CenterIx) -> bool {
    let is_beyond = |most| zone.meters_from_home(student, center) > Some(most);
    zone.options.seats_by_distance() && zone.max_trip_meters(student).is_some_and(is_beyond)
}

#[derive(Clone, Copy, Default)]
struct BatchCount {
    students: u64,
    beyond_max_trip: u64,
}

/// The students by school, center and shift, in that order.
fn counts(zone: &Zone, allotment: &Allotment) -> Vec<((SchoolIx, CenterIx, usize), BatchCount)> {
    if zone.schools.is_empty() {
        return Vec::new();
    }
    let mut counts = foldhash::HashMap::default();
    for student in zone.students.iter() {
        if let (Some(school), Some(center)) = (student.school, allotment.center_of(student.index)) {
            let is_beyond = is_beyond_max_trip(zone, &student, center);
            for shift in shifts_taken(zone, allotment, student.index).iter() {
                let count: &mut BatchCount = counts.entry((school, center, shift)).or_default();
                count.students += 1;
                count.beyond_max_trip += u64::from(is_beyond);
            }
        }
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_unstable_by_key(|&(key, _)| key);
    counts
}
