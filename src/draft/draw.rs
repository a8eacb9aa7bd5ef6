//! The seed of a zone that has `seed_from`.

use super::{FaultCode, Faults};
use crate::zone::{Options, Warning, WarningCode, Zone, drawn_seed};

/// Where a seed that `seed_from` does not give is refused.
pub const SEED_POINTER: &str = "/options/seed";

/// Draws the seed. `announced` is the problem whose hash counts if the options state none.
pub fn with_seed_drawn(mut options: Options, announced: &Zone, faults: &mut Faults) -> Options {
    // A zone with faults may have no hash.
    let Some(text) = options.seed_from.as_ref().filter(|_| faults.is_empty()) else {
        return options;
    };
    let hash = (options.announced_hash).get_or_insert_with(|| announced.signed_hash());
    let seed = drawn_seed(hash, text);
    if options.seed != 0 && options.seed != seed {
        let message = format!(
            "seed is {}, but seed_from gives {seed}. Leave seed out, or set it to 0.",
            options.seed
        );
        faults.add(FaultCode::InvalidOption, SEED_POINTER.into(), message);
    }
    options.seed = seed;
    options
}

/// A revision is meant to differ from what was announced.
pub fn not_as_announced(zone: &Zone) -> Option<Warning> {
    let announced = zone.options.announced_hash.as_ref()?;
    if zone.previous.is_some() {
        return None;
    }
    let hash = zone.signed_hash();
    if hash == *announced || zone.had_hash_before_added_seats(announced) {
        return None;
    }
    Some(Warning {
        code: WarningCode::NotAsAnnounced,
        message: format!(
            "The problem has the hash {hash}, and not the announced one, so allot verify will \
             fail it. Solve the problem that was announced, and make changes by a revision."
        ),
    })
}
