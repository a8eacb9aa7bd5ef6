//! Why a student did not get a center that is nearer to their home. No reason names anyone else.

use serde::Serialize;
use strum::VariantArray;
use utoipa::ToSchema;

use super::applicant::Applicant;
use super::batches::{Batches, is_beyond_max_trip};
use super::figure::Figure;
use super::kinds::{Kind, is_barred};
use super::openings::Openings;
use super::seated::{Seated, shifts_taken};
use crate::zone::{Allotment, CenterIx, CityIx, Nearby, Position, SmallSet, Zone};

/// A student hears of this many of the nearest centers.
const MAX_CENTERS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum NearerCode {
    Pinned,
    OwnSchool,
    Barred,
    LacksFacility,
    NoSeats,
    Kept,
    NearEnough,
    CenterFull,
    MaxPerCenter,
    MutualHosting,
    MinPerCenter,
    WouldPassOverHigherClass,
    SeatFree,
    OnlyForOthers,
}

/// A center of the student's city that is nearer than theirs, and why they do not sit there.
#[derive(Debug, Serialize, ToSchema)]
pub struct NearerCenter {
    pub center: String,
    /// Left out where the student has a position of their own, which three distances would give
    /// away.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_km: Option<Figure>,
    pub code: NearerCode,
    /// Words that a help desk can read out.
    pub message: String,
}

/// Each city's centers, so that an answer need not measure the way to them all.
pub struct CityMaps(Vec<CityMap>);

struct CityMap {
    /// By their ids.
    centers: Vec<CenterIx>,
    nearby: Nearby,
}

impl CityMaps {
    pub fn new(zone: &Zone) -> Self {
        let mut by_city = vec![Vec::new(); zone.cities.len()];
        for (center, index) in zone.centers.iter().zip(0..) {
            by_city[center.city.at()].push(CenterIx(index));
        }
        let map = |mut centers: Vec<CenterIx>| {
            centers.sort_unstable_by_key(|&center| &zone.center(center).id);
            let nearby = Nearby::new(centers.iter().map(|&it| zone.center(it).position));
            CityMap { centers, nearby }
        };
        Self(by_city.into_iter().map(map).collect())
    }

    /// Each after its meters, the nearest first.
    fn nearest(&self, city: CityIx, home: Position) -> Vec<(u32, CenterIx)> {
        let map = &self.0[city.at()];
        let nearest = map.nearby.nearest(home, MAX_CENTERS, |_, _| true);
        let with_center = |(meters, place): (u32, usize)| (meters, map.centers[place]);
        nearest.into_iter().map(with_center).collect()
    }
}

/// What the reasons are read from.
#[derive(Clone, Copy)]
pub struct Surroundings<'z> {
    pub zone: &'z Zone,
    pub allotment: &'z Allotment,
    pub openings: &'z Openings,
    pub batches: &'z Batches,
    pub maps: &'z CityMaps,
}

impl Surroundings<'_> {
    pub fn nearer_centers(&self, seated: &Seated) -> Vec<NearerCenter> {
        let zone = self.zone;
        let student = &seated.student;
        let (Some(own), Some(home)) = (seated.center, zone.home(student)) else {
            return Vec::new();
        };
        let Some(own_meters) = zone.meters_from_home(student, own) else {
            return Vec::new();
        };
        let mut nearer = self.maps.nearest(zone.center(own).city, home);
        nearer.retain(|&(meters, _)| meters < own_meters);
        let is_home_private = student.position.is_some();
        if is_home_private {
            // Their order by distance would narrow the home down too.
            nearer.sort_unstable_by_key(|&(_, center)| &zone.center(center).id);
        }
        let is_beyond = |center| is_beyond_max_trip(zone, student, center);
        let counts_the_same = |center| {
            own_meters <= zone.options.near_enough_meters() && is_beyond(own) == is_beyond(center)
        };
        let mut reasons = Vec::new();
        for (meters, center) in nearer {
            let code = match self.settled_code(seated, center) {
                Some(code) => code,
                None if counts_the_same(center) => NearerCode::NearEnough,
                None => self.code(seated, own, center),
            };
            reasons.push(NearerCenter {
                center: zone.center(center).id.clone(),
                distance_km: (!is_home_private).then(|| Figure::kilometers(meters)),
                code,
                message: self.message(code, seated, center),
            });
        }
        reasons
    }

    /// The code's plain sentence, unless that would be true only of some shifts or rooms.
    fn message(&self, code: NearerCode, seated: &Seated, at: CenterIx) -> String {
        let center = self.zone.center(at);
        let name = center.name.as_ref().unwrap_or(&center.id);
        let profile = self.zone.profile(&seated.student);
        let has_rooms = !center.rooms.is_empty();
        let open = self.openings.open_bays[at.at()];
        // The student would fit these bays if only any room would do.
        let is_for_rooms = |bays| {
            let shifts = self.openings.wings.of(at).shifts_of(bays);
            self.kind(seated).fits(shifts)
        };
        match code {
            NearerCode::CenterFull | NearerCode::NoSeats
                if self.has_room_in_reserve(seated, at) =>
            {
                format!("{name} has no open seat for you. The board keeps the rest in reserve.")
            }
            NearerCode::CenterFull if !open.now.is_empty() => {
                let what = if is_for_rooms(open.now) {
                    "rooms and shifts"
                } else {
                    "shifts"
                };
                format!(
                    "{name} has free seats, but not in the {what} that you need. To seat you \
                     there, another student would have had to give up their seat."
                )
            }
            NearerCode::NoSeats if is_for_rooms(open.at_first) => {
                format!("{name} has no seats for your papers in the rooms that suit you.")
            }
            NearerCode::NoSeats if !profile.barred_shifts.is_empty() => {
                format!("{name} has no seats for your papers in the shifts that you may sit in.")
            }
            NearerCode::LacksFacility if has_rooms => {
                format!("No room of {name} has all the facilities that you need.")
            }
            NearerCode::OnlyForOthers if profile.passes(center.only_for) => {
                format!("Each room of {name} that could serve you is only for other students.")
            }
            NearerCode::MaxPerCenter if self.zone.exam.shift_count() > 1 => format!(
                "{name} already has as many students of your school as it should, in a shift that \
                 you would need."
            ),
            _ => sentence(code, name),
        }
    }

    fn kind(&self, seated: &Seated) -> &Kind {
        self.openings.kinds.of(&seated.student)
    }

    /// Whether the student would fit into the center with the seats that it holds back.
    fn has_room_in_reserve(&self, seated: &Seated, center: CenterIx) -> bool {
        let open = self.openings.open_shifts(&seated.student, center);
        self.kind(seated).fits(open.with_reserve)
    }

    /// The reasons that hold whoever else sits in the center.
    fn settled_code(&self, seated: &Seated, at: CenterIx) -> Option<NearerCode> {
        let (student, center) = (&seated.student, self.zone.center(at));
        let kind = self.kind(seated);
        if seated.is_pinned() {
            Some(NearerCode::Pinned)
        } else if center.school.is_some() && center.school == student.school {
            Some(NearerCode::OwnSchool)
        } else if is_barred(self.zone, student.index, at) {
            Some(NearerCode::Barred)
        } else if !self.openings.has_needs_met(student, at) {
            Some(NearerCode::LacksFacility)
        } else if kind.served_in(self.openings.wings.of(at)).is_empty() {
            Some(NearerCode::OnlyForOthers)
        } else if !kind.fits(self.openings.open_shifts(student, at).at_first) {
            Some(NearerCode::NoSeats)
        } else if seated.is_kept() {
            Some(NearerCode::Kept)
        } else {
            None
        }
    }

    /// What stands against this one student's move from `own` to `center`.
    fn code(&self, seated: &Seated, own: CenterIx, center: CenterIx) -> NearerCode {
        let (zone, batches) = (self.zone, self.batches);
        let kind = self.kind(seated);
        let mut open = self.openings.open_shifts(&seated.student, center).now;
        if !kind.fits(open) {
            return NearerCode::CenterFull;
        }
        if let Some(school) = seated.student.school {
            let joined = |shift| batches.students(school, center, shift) + 1;
            let most = zone.school(school).max_per_center.unwrap_or(u32::MAX);
            open = only(open, |shift| joined(shift) <= most.into());
            if !kind.fits(open) {
                return NearerCode::MaxPerCenter;
            }
            if batches.would_be_mutual(zone, school, center) {
                return NearerCode::MutualHosting;
            }
            let turns_small = |before, after| {
                batches.is_small(zone, school, after) && !batches.is_small(zone, school, before)
            };
            open = only(open, |it| !turns_small(joined(it) - 1, joined(it)));
            let own_shifts = shifts_taken(zone, self.allotment, seated.student.index).iter();
            let mut left_behind = own_shifts.map(|shift| batches.students(school, own, shift));
            if !kind.fits(open) || left_behind.any(|it| turns_small(it, it.saturating_sub(1))) {
                return NearerCode::MinPerCenter;
            }
        }
        let applicant = |choice| Applicant::new(zone, self.openings, &seated.student, choice);
        if seated
            .choice
            .is_some_and(|it| !applicant(it).may_take(center, open))
        {
            return NearerCode::WouldPassOverHigherClass;
        }
        NearerCode::SeatFree
    }
}

fn only(shifts: SmallSet, is_wanted: impl Fn(usize) -> bool) -> SmallSet {
    shifts.iter().filter(|&shift| is_wanted(shift)).collect()
}

/// For a center in which any student can take any seat.
fn sentence(code: NearerCode, center: &str) -> String {
    match code {
        NearerCode::Pinned => {
            format!("The board set your center itself, so {center} was not considered for you.")
        }
        NearerCode::OwnSchool => format!("{center} is in your own school."),
        NearerCode::Barred => format!("The board has barred {center} to you or to your school."),
        NearerCode::LacksFacility => format!("{center} lacks a facility that you need."),
        NearerCode::OnlyForOthers => format!("{center} is only for other students."),
        NearerCode::NoSeats => format!("{center} has no seats for your papers."),
        NearerCode::Kept => format!(
            "You keep the seat from the earlier allotment, so {center} was not considered again."
        ),
        NearerCode::NearEnough => format!(
            "Your center is near enough to count the same as {center}, and the board draws lots \
             among such centers."
        ),
        NearerCode::CenterFull => format!(
            "{center} is full. To seat you there, another student would have had to give up their \
             seat."
        ),
        NearerCode::MaxPerCenter => {
            format!("{center} already has as many students of your school as one center should.")
        }
        NearerCode::MutualHosting => format!(
            "Your school hosts students of the school that houses {center}, and no two schools \
             should host each other."
        ),
        NearerCode::MinPerCenter => format!(
            "If you sat in {center}, too few students of your school would sit together there, or \
             in your center."
        ),
        NearerCode::WouldPassOverHigherClass => format!(
            "A student of higher priority, whom the city had no seat for, could then have claimed \
             your seat in {center}."
        ),
        NearerCode::SeatFree => format!(
            "{center} has a free seat that you could be given. Please ask the board about it."
        ),
    }
}
