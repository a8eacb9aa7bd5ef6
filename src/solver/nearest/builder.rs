//! From a district of the zone to its subproblem, in an order that does not depend on that of the
//! rows.

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::districts::District;
use super::subproblem::{
    Cluster, Eligibility, Location, NO_LIMIT, Plan, Restriction, Seating, Subproblem,
    SubproblemCity,
};
use crate::seats::{
    Bars, Bays, CenterSeats, CitySeats, Claim, Features, Kind, Priority, claims_by_city,
};
use crate::solver::batch_limits::BatchLimits;
use crate::zone::{
    Allotment, CenterIx, CityIx, MutualHosting, Nearby, ProfileIx, SchoolIx, Student, StudentIx,
    UnitVector, Zone,
};

/// What all districts are built with.
pub struct SubproblemBuilder<'z> {
    pub zone: &'z Zone,
    /// A valid allotment, whose cities stay.
    pub start: &'z Allotment,
    /// In the zone's order, with nobody in them.
    pub centers: Vec<CenterSeats>,
    features: Features,
    cities: Vec<CitySeats>,
    /// For each city.
    claims: Vec<Vec<Claim>>,
    /// For each school.
    limits: Vec<BatchLimits>,
}

pub struct BuiltSubproblem {
    pub subproblem: Subproblem,
    /// The seats of the start.
    pub plan: Plan,
    /// For each of the district's students.
    pub cluster_of: Vec<u32>,
}

/// All that decides which centers and bays a student may take.
#[derive(PartialEq, Eq, Hash)]
struct Circumstances {
    city: CityIx,
    profile: ProfileIx,
    held: Option<CenterIx>,
    restriction: Option<usize>,
}

/// All that puts students into one cluster.
#[derive(PartialEq, Eq, Hash)]
struct ClusterKey {
    home: Option<[u64; 2]>,
    max_trip: u32,
    school: Option<u32>,
    access: u32,
    class: u32,
    is_fixed: bool,
}

impl<'z> SubproblemBuilder<'z> {
    pub fn new(zone: &'z Zone, start: &'z Allotment) -> Self {
        let features = Features::new(zone);
        let center = |at| CenterSeats::new(zone, &features, CenterIx(at));
        let centers: Vec<CenterSeats> = (0..zone.centers.len() as u32).map(center).collect();
        let cities = CitySeats::gather(zone, centers.iter().cloned());
        Self {
            zone,
            start,
            centers,
            claims: claims_by_city(zone, &features, &cities, start),
            features,
            cities,
            limits: BatchLimits::of_schools(zone),
        }
    }

    /// It puts the district's students into the order of their tickets.
    pub fn build(&self, district: &mut District) -> BuiltSubproblem {
        let tickets = self.sort_by_ticket(&mut district.students);
        let mut partial = PartialSubproblem::new(self, &district.centers);
        partial.add_schools(district);
        partial.add_locations();
        let mut cluster_of = Vec::with_capacity(district.students.len());
        let mut plan = Plan::with_capacity(district.students.len());
        for (&student, ticket) in district.students.iter().zip(tickets) {
            let center = self.start.center_of(student).unwrap_or(district.centers[0]);
            let cluster = partial.add_student(&self.zone.students.get(student), center, ticket);
            cluster_of.push(cluster);
            plan.push(Seating {
                cluster,
                center: partial.center_at[&center] as u32,
                bays: self.centers[center.at()].bays_taken(self.start.sittings.of(student)),
                students: 1,
            });
        }
        merge(&mut plan);
        let mut subproblem = partial.subproblem;
        subproblem.restrictions = with_their_bays(&subproblem, &plan);
        BuiltSubproblem {
            subproblem,
            plan,
            cluster_of,
        }
    }

    /// Returns the tickets, in the new order.
    fn sort_by_ticket(&self, students: &mut Vec<StudentIx>) -> Vec<u64> {
        let all = &self.zone.students;
        // In the order of their rows, their ids are quickest to read.
        students.sort_unstable();
        let with_ticket = |&student| (all.ticket(student, self.zone.options.seed), student);
        let mut sorted: Vec<(u64, StudentIx)> = students.iter().map(with_ticket).collect();
        sorted.sort_unstable_by(|one, other| {
            let by_id = || all.id(one.1).cmp(all.id(other.1));
            one.0.cmp(&other.0).then_with(by_id)
        });
        let tickets;
        (tickets, *students) = sorted.into_iter().unzip();
        tickets
    }

    /// Those of one city, in an order that the order of the centers' rows does not change.
    fn claims_of(&self, city: CityIx) -> Vec<Claim> {
        let mut claims = self.claims[city.at()].clone();
        claims.sort_by_cached_key(|Claim { priority, kind }| {
            let mut barred = Vec::new();
            if let Bars::These(centers) = &kind.bars {
                barred.extend(centers.iter().map(|&it| &self.zone.center(it).id));
            }
            barred.sort_unstable();
            (*priority, kind.papers.clone(), kind.needs, barred)
        });
        claims
    }
}

/// Makes one seating of those that differ only in their counts.
fn merge(plan: &mut Plan) {
    plan.sort_unstable();
    plan.dedup_by(|next, kept| {
        let is_same =
            (next.cluster, next.center, next.bays) == (kept.cluster, kept.center, kept.bays);
        if is_same {
            kept.students += next.students;
        }
        is_same
    });
    plan.shrink_to_fit();
}

/// A subproblem in the making, with the places that things have in it.
struct PartialSubproblem<'b> {
    builder: &'b SubproblemBuilder<'b>,
    subproblem: Subproblem,
    center_at: foldhash::HashMap<CenterIx, usize>,
    cities: foldhash::HashMap<CityIx, usize>,
    schools: foldhash::HashMap<SchoolIx, u32>,
    restrictions: foldhash::HashMap<(usize, Priority), Option<usize>>,
    /// By city and the claims that are above them.
    distinct_restrictions: foldhash::HashMap<(usize, Vec<usize>), usize>,
    accesses: foldhash::HashMap<Circumstances, u32>,
    distinct_accesses: foldhash::HashMap<Eligibility, u32>,
    clusters: foldhash::HashMap<ClusterKey, u32>,
}

impl<'b> PartialSubproblem<'b> {
    fn new(builder: &'b SubproblemBuilder, centers: &[CenterIx]) -> Self {
        let zone = builder.zone;
        let stated = || centers.iter().map(|&center| zone.center(center));
        let mut cities: Vec<SubproblemCity> = Vec::new();
        let mut city_at = foldhash::HashMap::default();
        for (at, center) in stated().enumerate() {
            let city = *city_at.entry(center.city).or_insert_with(|| {
                cities.push(SubproblemCity {
                    centers: at..at,
                    claims: builder.claims_of(center.city),
                });
                cities.len() - 1
            });
            cities[city].centers.end = at + 1;
        }
        let seats = |center: &CenterIx| builder.centers[center.at()].clone();
        Self {
            builder,
            subproblem: Subproblem {
                shift_count: zone.exam.shift_count(),
                centers: centers.iter().map(seats).collect(),
                locations: Vec::new(),
                nearby: Nearby::new(stated().map(|center| center.position)),
                is_mapped: stated().all(|it| it.position.is_some() || it.capacity == 0),
                cities,
                schools: Vec::new(),
                accesses: Vec::new(),
                restrictions: Vec::new(),
                clusters: Vec::new(),
                near_enough: zone.options.near_enough_meters(),
            },
            center_at: centers.iter().copied().zip(0..).collect(),
            cities: city_at,
            schools: foldhash::HashMap::default(),
            restrictions: foldhash::HashMap::default(),
            distinct_restrictions: foldhash::HashMap::default(),
            accesses: foldhash::HashMap::default(),
            distinct_accesses: foldhash::HashMap::default(),
            clusters: foldhash::HashMap::default(),
        }
    }

    fn host_of(&self, center: CenterIx) -> Option<SchoolIx> {
        let zone = self.builder.zone;
        match zone.options.mutual_hosting {
            MutualHosting::Allow => None,
            MutualHosting::Avoid => zone.center(center).school,
        }
    }

    fn add_schools(&mut self, district: &District) {
        let builder = self.builder;
        if builder.zone.schools.is_empty() {
            return;
        }
        let hosts = district.centers.iter().filter_map(|&it| self.host_of(it));
        let hosts: foldhash::HashSet<SchoolIx> = hosts.collect();
        let schools = &mut self.subproblem.schools;
        for &student in &district.students {
            if let Some(school) = builder.zone.students.get(student).school
                && (builder.limits[school.at()].can_bind || hosts.contains(&school))
            {
                self.schools.entry(school).or_insert_with(|| {
                    schools.push(builder.limits[school.at()]);
                    schools.len() as u32 - 1
                });
            }
        }
    }

    fn add_locations(&mut self) {
        let zone = self.builder.zone;
        let location = |seats: &CenterSeats| {
            let center = zone.center(seats.index);
            let host = self.host_of(seats.index);
            Location {
                position: center.position.map(UnitVector::new),
                host: host.and_then(|host| self.schools.get(&host).copied()),
                lot: xxh3_64_with_seed(center.id.as_bytes(), zone.options.seed),
            }
        };
        self.subproblem.locations = self.subproblem.centers.iter().map(location).collect();
    }

    /// Returns their cluster. `center` is where they sit at the start.
    fn add_student(&mut self, student: &Student, center: CenterIx, ticket: u64) -> u32 {
        let zone = self.builder.zone;
        let access = self.access_of(student, zone.center(center).city);
        let home = zone.home(student);
        let max_trip = home.and_then(|_| zone.max_trip_meters(student));
        let key = ClusterKey {
            home: home.map(|it| [it.latitude.to_bits(), it.longitude.to_bits()]),
            max_trip: max_trip.unwrap_or(NO_LIMIT),
            school: student.school.and_then(|it| self.schools.get(&it).copied()),
            access,
            class: student.class,
            is_fixed: !student.is_free() && self.has_no_choice(student, center, access),
        };
        let clusters = &mut self.subproblem.clusters;
        let cluster = *self.clusters.entry(key).or_insert_with_key(|key| {
            clusters.push(Cluster {
                home: home.map(UnitVector::new),
                max_trip: key.max_trip,
                school: key.school,
                access,
                weight: zone.stated_weight(student.class),
                size: 0,
                lot: ticket,
                is_fixed: key.is_fixed,
            });
            clusters.len() as u32 - 1
        });
        clusters[cluster as usize].size += 1;
        cluster
    }

    /// For a student who is held in `center`.
    fn has_no_choice(&self, student: &Student, center: CenterIx, access: u32) -> bool {
        let kind = &self.subproblem.accesses[access as usize].kind;
        let has_one_timetable = kind.shifts().len() == kind.papers.len();
        let has_one_wing = self.builder.centers[center.at()].wings.len() == 1;
        let kept = self.builder.zone.kept_sittings.of(student.index);
        !kept.is_empty() || (has_one_timetable && has_one_wing)
    }

    fn access_of(&mut self, student: &Student, city: CityIx) -> u32 {
        let place = self.cities[&city];
        let circumstances = Circumstances {
            city,
            profile: student.profile,
            held: student.hold.center(),
            restriction: self.restriction_of(place, student, city),
        };
        if let Some(&known) = self.accesses.get(&circumstances) {
            return known;
        }
        let SubproblemBuilder { zone, features, .. } = self.builder;
        let profile = zone.profile(student);
        let access = match circumstances.held {
            Some(center) => Eligibility {
                kind: Kind::pinned(zone, features, profile, center),
                centers: self.center_at[&center]..self.center_at[&center] + 1,
                restriction: None,
            },
            None => Eligibility {
                kind: self.builder.cities[city.at()].kind_of(zone, features, profile),
                centers: self.subproblem.cities[place].centers.clone(),
                restriction: circumstances.restriction,
            },
        };
        let accesses = &mut self.subproblem.accesses;
        let known = self.distinct_accesses.entry(access);
        let known = *known.or_insert_with_key(|access| {
            accesses.push(access.clone());
            accesses.len() as u32 - 1
        });
        self.accesses.insert(circumstances, known);
        known
    }

    /// `place` is that of `city` in the subproblem.
    fn restriction_of(&mut self, place: usize, student: &Student, city: CityIx) -> Option<usize> {
        let Subproblem {
            cities,
            restrictions,
            ..
        } = &mut self.subproblem;
        let claims = &cities[place].claims;
        if claims.first()?.priority.class >= student.class {
            return None;
        }
        let priority = Priority::of(student, city);
        *self
            .restrictions
            .entry((place, priority))
            .or_insert_with(|| {
                let is_above = |&claim: &usize| claims[claim].priority.is_above(priority);
                let above: Vec<usize> = (0..claims.len()).filter(is_above).collect();
                if above.is_empty() {
                    return None;
                }
                let known = self.distinct_restrictions.entry((place, above));
                Some(*known.or_insert_with(|| {
                    restrictions.push(Restriction {
                        city: place,
                        priority,
                        open: Vec::new(),
                        safe: Vec::new(),
                    });
                    restrictions.len() - 1
                }))
            })
    }
}

/// The subproblem's restrictions, with their bays filled in. The safe ones are those that `plan`
/// uses, and as many more as still leave no turned-away student a seat for each paper.
fn with_their_bays(subproblem: &Subproblem, plan: &[Seating]) -> Vec<Restriction> {
    if subproblem.restrictions.is_empty() {
        return Vec::new();
    }
    let with_nobody = subproblem.watches(&[]);
    let mut with_all = subproblem.watches(plan);
    let mut restrictions = Vec::new();
    for &Restriction { city, priority, .. } in &subproblem.restrictions {
        let mut open = vec![Bays::NONE; subproblem.centers.len()];
        let mut safe = open.clone();
        for center in subproblem.cities[city].centers.clone() {
            let bays = subproblem.centers[center].seats.open();
            open[center] = with_nobody[city].allowed(center, priority, bays);
            for bay in open[center].iter() {
                if !with_all[city].forbids(center, priority, Bays::only(bay)) {
                    with_all[city].note(center, priority, Bays::only(bay));
                    safe[center] = safe[center].with(bay);
                }
            }
        }
        restrictions.push(Restriction {
            city,
            priority,
            open,
            safe,
        });
    }
    restrictions
}
