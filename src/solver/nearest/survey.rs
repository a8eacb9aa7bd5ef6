//! From a district of the zone to its town, in an order that does not depend on that of the rows.

use std::collections::BTreeMap;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::districts::District;
use super::town::{Claim, Kind, Limits, Party, Plan, Seating, Town, Venue};
use crate::solver::seating::claims::{Claimant, Claims, timetable};
use crate::zone::{
    Allotment, CenterIx, CityIx, MutualHosting, ProfileIx, SchoolIx, SmallSet, Student, UnitVector,
    Zone, timetable_within,
};

/// What all districts are surveyed with.
pub struct Surveyor<'z> {
    pub zone: &'z Zone,
    /// A valid allotment, whose cities stay.
    pub start: &'z Allotment,
    pub claims: Claims<'z>,
    school_sizes: Vec<u32>,
}

pub struct Surveyed {
    pub town: Town,
    /// The seats of the start.
    pub plan: Plan,
    /// For each of the district's students.
    pub party_of: Vec<u32>,
}

/// All that decides a student's kind.
#[derive(PartialEq, Eq, Hash)]
struct Circumstances {
    city: CityIx,
    profile: ProfileIx,
    held: Option<CenterIx>,
    /// Their class and rank, if they yield to anyone.
    footing: Option<(u32, Option<u32>)>,
}

/// All that puts students into one party.
#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    home: Option<[u64; 2]>,
    school: Option<u32>,
    kind: u32,
    class: u32,
    is_fixed: bool,
}

impl<'z> Surveyor<'z> {
    pub fn new(zone: &'z Zone, start: &'z Allotment) -> Self {
        Self {
            zone,
            start,
            claims: Claims::new(zone, start),
            school_sizes: zone.school_sizes(),
        }
    }

    pub fn limits(&self, school: SchoolIx) -> Limits {
        let size = self.school_sizes[school.at()];
        let school = self.zone.school(school);
        Limits {
            least: school.min_per_center.unwrap_or(0).min(size),
            most: school.max_per_center.unwrap_or(u32::MAX),
        }
    }

    pub fn has_limits(&self, school: SchoolIx) -> bool {
        let limits = self.limits(school);
        limits.least > 1 || limits.most < self.school_sizes[school.at()]
    }

    /// It puts the district's students into the order of their tickets.
    pub fn survey(&self, district: &mut District) -> Surveyed {
        let zone = self.zone;
        let students = &zone.students;
        let seed = zone.options.seed;
        let by_ticket = |&student: &_| (students.ticket(student, seed), students.id(student));
        district.students.sort_by_cached_key(by_ticket);
        let mut survey = Survey {
            surveyor: self,
            centers: &district.centers,
            venue_of: district.centers.iter().copied().zip(0..).collect(),
            town: Town {
                shift_count: zone.exam.shift_count(),
                near_enough: zone.options.near_enough_meters(),
                ..Town::default()
            },
            schools: foldhash::HashMap::default(),
            kinds: foldhash::HashMap::default(),
            distinct_kinds: foldhash::HashMap::default(),
            claims: foldhash::HashMap::default(),
            parties: foldhash::HashMap::default(),
        };
        survey.add_schools(district);
        survey.add_venues();
        let mut party_of = Vec::with_capacity(district.students.len());
        let mut seats: BTreeMap<(u32, u32, SmallSet), u32> = BTreeMap::new();
        for &student in &district.students {
            let center = self.start.center_of(student).unwrap_or(district.centers[0]);
            let party = survey.add_student(&students.get(student), center);
            let shifts = timetable(zone, self.start, student);
            *seats
                .entry((party, survey.venue_of[&center], shifts))
                .or_default() += 1;
            party_of.push(party);
        }
        let seating = |((party, venue, shifts), students)| Seating {
            party,
            venue,
            shifts,
            students,
        };
        let plan: Plan = seats.into_iter().map(seating).collect();
        let mut town = survey.town;
        narrow_to_safe_shifts(&mut town, &plan);
        Surveyed {
            town,
            plan,
            party_of,
        }
    }
}

struct Survey<'s> {
    surveyor: &'s Surveyor<'s>,
    centers: &'s [CenterIx],
    venue_of: foldhash::HashMap<CenterIx, u32>,
    town: Town,
    // The places that things have in the town.
    schools: foldhash::HashMap<SchoolIx, u32>,
    kinds: foldhash::HashMap<Circumstances, u32>,
    distinct_kinds: foldhash::HashMap<Kind, u32>,
    claims: foldhash::HashMap<(CityIx, usize), usize>,
    parties: foldhash::HashMap<Likeness, u32>,
}

impl Survey<'_> {
    fn host_of(&self, center: CenterIx) -> Option<SchoolIx> {
        let zone = self.surveyor.zone;
        match zone.options.mutual_hosting {
            MutualHosting::Allow => None,
            MutualHosting::Avoid => zone.center(center).school,
        }
    }

    fn add_schools(&mut self, district: &District) {
        let surveyor = self.surveyor;
        let hosts = self.centers.iter().filter_map(|&it| self.host_of(it));
        let hosts: foldhash::HashSet<SchoolIx> = hosts.collect();
        for &student in &district.students {
            if let Some(school) = surveyor.zone.students.get(student).school
                && (surveyor.has_limits(school) || hosts.contains(&school))
            {
                self.schools.entry(school).or_insert_with(|| {
                    self.town.schools.push(surveyor.limits(school));
                    self.town.schools.len() as u32 - 1
                });
            }
        }
    }

    fn add_venues(&mut self) {
        let zone = self.surveyor.zone;
        for &at in self.centers {
            let center = zone.center(at);
            let shifts = 0..self.town.shift_count;
            let host = self.host_of(at).and_then(|host| self.schools.get(&host));
            self.town.venues.push(Venue {
                spot: center.position.map(UnitVector::new),
                seats: shifts.map(|shift| center.seats(shift)).collect(),
                host: host.copied(),
                lot: xxh3_64_with_seed(center.id.as_bytes(), zone.options.seed),
            });
        }
    }

    /// Returns their party.
    fn add_student(&mut self, student: &Student, center: CenterIx) -> u32 {
        let zone = self.surveyor.zone;
        let kind = self.kind_of(student, zone.center(center).city);
        let has_no_choice = !zone.kept_sittings.of(student.index).is_empty()
            || self.town.kinds[kind as usize].forced_timetable().is_some();
        let home = zone.home(student);
        let likeness = Likeness {
            home: home.map(|it| [it.latitude.to_bits(), it.longitude.to_bits()]),
            school: student.school.and_then(|it| self.schools.get(&it).copied()),
            kind,
            class: student.class,
            is_fixed: !student.is_free() && has_no_choice,
        };
        let parties = &mut self.town.parties;
        let party = *self.parties.entry(likeness).or_insert_with_key(|likeness| {
            parties.push(Party {
                home: home.map(UnitVector::new),
                school: likeness.school,
                kind,
                weight: zone.weight(student.class),
                size: 0,
                lot: zone.students.ticket(student.index, zone.options.seed),
                is_fixed: likeness.is_fixed,
            });
            parties.len() as u32 - 1
        });
        parties[party as usize].size += 1;
        party
    }

    fn kind_of(&mut self, student: &Student, city: CityIx) -> u32 {
        let yields = self.surveyor.claims.above(student, city).next().is_some();
        let circumstances = Circumstances {
            city,
            profile: student.profile,
            held: student.hold.center(),
            footing: yields.then(|| (student.class, student.rank_of(city))),
        };
        if let Some(&known) = self.kinds.get(&circumstances) {
            return known;
        }
        let kind = self.new_kind(student, city);
        let place = *self.distinct_kinds.entry(kind).or_insert_with_key(|kind| {
            self.town.kinds.push(kind.clone());
            self.town.kinds.len() as u32 - 1
        });
        self.kinds.insert(circumstances, place);
        place
    }

    fn new_kind(&mut self, student: &Student, city: CityIx) -> Kind {
        let Surveyor { zone, claims, .. } = self.surveyor;
        let profile = zone.profile(student);
        let is_in_city = |&&center: &&CenterIx| zone.center(center).city == city;
        let mut open = Vec::new();
        for &center in self.centers.iter().filter(is_in_city) {
            let may_sit = match student.hold.center() {
                Some(held) => held == center,
                None => zone.suits(profile, center),
            };
            let mut shifts = SmallSet::EMPTY;
            if may_sit {
                shifts = zone.exam.all_shifts();
            }
            // One seat is all that a claimant with one paper needs.
            for (_, claimant) in claims.above(student, city) {
                if claimant.papers.len() == 1 && zone.suits(claimant.profile, center) {
                    shifts = shifts.minus(claimant.shifts());
                }
            }
            open.push(shifts);
        }
        let mut yields_to = Vec::new();
        for (place, claimant) in claims.above(student, city) {
            if claimant.papers.len() > 1 {
                yields_to.push(self.claim_of(city, place, claimant));
            }
        }
        let mut papers = zone.exam.held_in(profile);
        papers.sort_unstable();
        let first_venue = self.centers.iter().take_while(|it| !is_in_city(it)).count();
        Kind::new(papers, first_venue, open, yields_to)
    }

    fn claim_of(&mut self, city: CityIx, place: usize, claimant: &Claimant) -> usize {
        let zone = self.surveyor.zone;
        *self.claims.entry((city, place)).or_insert_with(|| {
            let centers = self.centers.iter();
            self.town.claims.push(Claim {
                papers: claimant.papers.clone(),
                suits: centers
                    .map(|&it| zone.suits(claimant.profile, it))
                    .collect(),
            });
            self.town.claims.len() - 1
        })
    }
}

/// For each claim and venue, the safe shifts are those that `plan` gives to the students who yield
/// to it, and as many more as leave the claimant without a timetable.
fn narrow_to_safe_shifts(town: &mut Town, plan: &[Seating]) {
    let held = town.held_against_claims(plan);
    for (place, claim) in town.claims.iter().enumerate() {
        for venue in (0..town.venues.len()).filter(|&venue| claim.suits[venue]) {
            let mut safe = held.get(&(place, venue)).copied().unwrap_or_default();
            for shift in 0..town.shift_count {
                if timetable_within(&claim.papers, safe.with(shift)).is_none() {
                    safe = safe.with(shift);
                }
            }
            for kind in &mut town.kinds {
                if kind.yields_to.contains(&place) {
                    kind.narrow(venue, safe);
                }
            }
        }
    }
}
