//! The cities as the search sees them: with only the seats that anyone could take.

use crate::seats::{CenterSeats, CitySeats, Features, FreeSeats, Wing};
use crate::solver::index::{Ix, IxVec, NodeIx};
use crate::zone::{Annex, CenterIx, ShiftTable, SmallSet, Zone};

/// The index of a center that is not in the zone, and holds the seats that might be added to a
/// city.
pub const ANNEX: CenterIx = CenterIx::NONE;

/// A center with every feature, and room for everyone in each of `shifts`.
pub fn annex(zone: &Zone, features: &Features, shifts: SmallSet) -> CenterSeats {
    let seats_in = |shift| u32::from(shifts.contains(shift)) * zone.students.len() as u32;
    let by_shift = (0..zone.exam.shift_count()).map(seats_in).collect();
    CenterSeats {
        index: ANNEX,
        wings: vec![Wing {
            features: features.all(),
            rooms: Vec::new(),
        }],
        seats: FreeSeats::new(by_shift, Vec::new()),
        rating: Annex::RATING,
        is_held: false,
    }
}

/// The seats of some centers that meet these needs, as if they were one center's.
pub fn pooled_table<'c>(
    centers: impl Iterator<Item = &'c CenterSeats>,
    needs: SmallSet,
    shifts: usize,
) -> ShiftTable {
    let mut seats = vec![0; shifts];
    for center in centers {
        let bays = center.bays_meeting(needs);
        for (shift, sum) in seats.iter_mut().enumerate() {
            *sum += u64::from(center.seats.among(bays, shift));
        }
    }
    ShiftTable::new(seats)
}

/// In the order of their ids. `written` has the shifts in which somebody's paper is held. Each city
/// ends with `annex`, or else has only the centers with a free seat.
pub fn cities(
    zone: &Zone,
    mut centers: Vec<CenterSeats>,
    written: SmallSet,
    annex: Option<CenterSeats>,
) -> IxVec<NodeIx, CitySeats> {
    // More seats than students change nothing, and would swamp CBC's tolerances.
    let max_seats = zone.students.len() as u32 + 1;
    for center in &mut centers {
        for shift in 0..zone.exam.shift_count() {
            let is_written = written.contains(shift);
            center.seats.limit(shift, u32::from(is_written) * max_seats);
        }
    }
    centers.retain(|center| annex.is_some() || center.seats.total() > 0);
    let mut cities = Vec::new();
    for mut city in CitySeats::gather(zone, centers) {
        city.centers.extend(annex.clone());
        cities.push(CitySeats::new(city.index, city.centers));
    }
    cities.sort_by_key(|city| &zone.city(city.index).id);
    cities.into()
}
