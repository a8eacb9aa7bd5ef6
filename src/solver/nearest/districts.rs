//! The parts of a zone that can be seated apart: its cities, but for those that mutual hosting
//! ties.

use petgraph::unionfind::UnionFind;

use crate::zone::{Allotment, CenterIx, MutualHosting, SchoolIx, StudentIx, Zone};

/// The centers and the students of one subproblem.
#[derive(Clone, Default)]
pub struct District {
    /// By their cities' ids, and then by their own.
    pub centers: Vec<CenterIx>,
    pub students: Vec<StudentIx>,
}

/// Those that have a student, the largest first, so that the cores end together.
pub fn districts(zone: &Zone, allotment: &Allotment) -> Vec<District> {
    let labels = tied_cities(zone, allotment).into_labeling();
    let label = |center: CenterIx| labels[zone.center(center).city.at()];
    let mut districts = vec![District::default(); zone.cities.len()];
    let mut centers: Vec<CenterIx> = (0..zone.centers.len() as u32).map(CenterIx).collect();
    centers.sort_by_key(|&at| (&zone.city(zone.center(at).city).id, &zone.center(at).id));
    for center in centers {
        districts[label(center)].centers.push(center);
    }
    for (center, student) in allotment.centers().zip(0..) {
        if let Some(center) = center {
            districts[label(center)].students.push(StudentIx(student));
        }
    }
    districts.retain(|district| !district.students.is_empty());
    districts.sort_by_key(|district| std::cmp::Reverse(district.students.len()));
    districts
}

/// Two cities are tied where one school could visit another in the first, and be visited in the
/// second.
fn tied_cities(zone: &Zone, allotment: &Allotment) -> UnionFind<usize> {
    let mut ties = UnionFind::new(zone.cities.len());
    if zone.options.mutual_hosting == MutualHosting::Allow {
        return ties;
    }
    let mut hosts_in: Vec<Vec<SchoolIx>> = vec![Vec::new(); zone.cities.len()];
    let mut hosting_cities = vec![Vec::new(); zone.schools.len()];
    for center in &zone.centers {
        if let Some(school) = center.school {
            hosts_in[center.city.at()].push(school);
            hosting_cities[school.at()].push(center.city);
        }
    }
    let mut sits_in = foldhash::HashSet::default();
    for student in zone.students.iter() {
        if let (Some(school), Some(center)) = (student.school, allotment.center_of(student.index)) {
            sits_in.insert((school, zone.center(center).city));
        }
    }
    for &(guest, away) in &sits_in {
        for &home in hosting_cities[guest.at()].iter().filter(|&&it| it != away) {
            let visits_back = |&host: &SchoolIx| sits_in.contains(&(host, home));
            if hosts_in[away.at()].iter().any(visits_back) {
                ties.union(home.at(), away.at());
            }
        }
    }
    ties
}
