//! The model of a city's seats: which are free, and who may take them.
//!
//! A **wing** is the rooms of one center that suit the same students. A center without rooms is one
//! wing. A **bay** is the seats of one wing in one shift. A student takes a bay for each paper, all
//! in one center and each in another shift.
//!
//! The solver and revisions both seat students by this model. The checker never does.

mod bays;
mod center;
mod city;
mod claims;
mod features;
mod fitting;
mod held_back;
mod kind;

pub use self::bays::{Bays, FreeSeats};
pub use self::center::{CenterSeats, Wing, like_sets};
pub use self::city::{CitySeats, after_holds, after_settled, is_settled};
pub use self::claims::{Claim, ClaimWatch, Priority, UNRANKED, claims_by_city};
pub use self::features::Features;
pub use self::fitting::Sitters;
pub use self::kind::{Bars, Kind};
