//! Rule 5.

use super::Setting;
use super::naming::{at, center_name, student_id, student_name};
use crate::rules::holders::Holders;
use crate::rules::kinds::{Kind, is_barred};
use crate::rules::rivals::{Rival, Rivals};
use crate::rules::verdict::{Violation, Violations};
use crate::rules::wings::Bays;
use crate::support::wording::{listed, quoted};
use crate::zone::{CenterIx, CityIx};

/// Finds at most one violation for each city, rank and kind.
pub fn priority_for_cities(
    setting: &Setting,
    holders: &Holders,
    rivals: Rivals,
    found: &mut Violations,
) {
    for (mut rivals, city) in rivals.by_city(setting.zone).into_iter().zip(0..) {
        rivals.sort_by_key(|rival| (rival.rank, rival.kind));
        for alike in rivals.chunk_by(|a, b| (a.rank, a.kind) == (b.rank, b.kind)) {
            let claims = Claims {
                setting,
                holders,
                kind: setting.kinds.get(alike[0].kind),
            };
            if let Some((wronged, center)) = claims.first(alike, CityIx(city)) {
                found.add(5, || claims.violation(wronged, center));
            }
        }
    }
}

/// What the students of one kind can claim.
struct Claims<'z> {
    setting: &'z Setting<'z>,
    holders: &'z Holders,
    kind: &'z Kind,
}

impl Claims<'_> {
    fn bays(&self, rival: Rival, center: CenterIx) -> Bays {
        let usable = self.kind.usable_in(self.setting.wings.of(center));
        (self.holders.of(center)).held_below(usable, rival.class, rival.rank)
    }

    /// The first of `alike`, by falling priority, who could sit in one of the city's centers.
    fn first(&self, alike: &[Rival], city: CityIx) -> Option<(Rival, CenterIx)> {
        let Setting { zone, wings, .. } = self.setting;
        let mut open = self.setting.centers.of(city).to_vec();
        for &rival in alike {
            // A center on which one student has no claim has none from those after them.
            open.retain(|&it| self.kind.fits_in(wings.of(it), self.bays(rival, it)));
            let suits = |&&center: &&CenterIx| !is_barred(zone, rival.student, center);
            // The worst-rated center has the lowest classes, and so shows the wrong most plainly.
            if let Some(&center) = open.iter().rfind(suits) {
                return Some((rival, center));
            }
        }
        None
    }

    fn violation(&self, wronged: Rival, center: CenterIx) -> Violation {
        let zone = self.setting.zone;
        let bays = self.bays(wronged, center);
        let holders = self.holders.of(center);
        let holder_in = |bay| holders.below(bay, wronged.class, wronged.rank);
        let favored = bays.iter().find_map(holder_in);
        let mut message = format!(
            "{} turns away student {} (class {}, rank {})",
            quoted(&zone.city(zone.center(center).city).id),
            student_name(zone, wronged.student),
            zone.stated_class(wronged.class),
            wronged.rank,
        );
        if let Some(favored) = favored {
            message += &format!(
                " and seats student {} (class {}, rank {})",
                student_name(zone, favored.student),
                zone.stated_class(favored.class),
                favored.rank
            );
        }
        if !zone.is_single_sitting() {
            message += &format!(
                ". The first could sit in {} on seats that lower classes hold",
                center_name(zone, center)
            );
        }
        if zone.exam.has_shifts() {
            let shifts = self.setting.wings.of(center).shifts_of(bays);
            message += &format!(" in {}", listed(zone.exam.shift_ids(shifts)));
        }
        Violation {
            message: message + ".",
            student: student_id(zone, wronged.student),
            other_student: favored.and_then(|favored| student_id(zone, favored.student)),
            ..at(zone, center)
        }
    }
}
