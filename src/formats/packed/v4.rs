//! Version 4 of a packed zone: the seats that are held back, and then the zone with its open seats
//! in an earlier version. **Its types are frozen**, as those of version 1 are.

use serde::{Deserialize, Serialize};

use crate::zone as live;

pub const VERSION: u8 = 4;

#[derive(Serialize, Deserialize)]
pub struct Head {
    hold_back: HoldBack,
    /// By center and then by shift.
    held_back: Vec<Vec<u32>>,
}

#[derive(Serialize, Deserialize)]
enum HoldBack {
    Seats(u32),
    Share(u32),
}

pub fn store_head(zone: &live::Zone, hold_back: live::HoldBack) -> Head {
    Head {
        hold_back: match hold_back {
            live::HoldBack::Seats(count) => HoldBack::Seats(count),
            live::HoldBack::Share(parts) => HoldBack::Share(parts),
        },
        held_back: zone.centers.iter().map(|it| it.held_back.clone()).collect(),
    }
}

pub fn load_zone(head: Head, mut zone: live::Zone) -> live::Zone {
    zone.options.hold_back = Some(match head.hold_back {
        HoldBack::Seats(count) => live::HoldBack::Seats(count),
        HoldBack::Share(parts) => live::HoldBack::Share(parts),
    });
    for (center, held_back) in zone.centers.iter_mut().zip(head.held_back) {
        center.held_back = held_back;
    }
    zone
}
