//! A flag for each of a zone's options.

use clap::Args;

use crate::draft::{RequestName, Value, set_option};
use crate::zone::{OptionName, Options, Overrides};

#[derive(Args)]
#[command(
    next_help_heading = "Options of the zone, which win over the file's",
    allow_negative_numbers = true
)]
pub struct OptionFlags {
    /// What one point of penalty is worth in centers [default: 10 times the centers]
    #[arg(long, value_name = "A", value_parser = valid_for(OptionName::Alpha))]
    alpha: Option<String>,
    /// fail, leave_unallotted or nearest_city [default: fail]
    #[arg(long, value_name = "MODE")]
    #[arg(value_parser = valid_for(OptionName::OnShortage))]
    on_shortage: Option<String>,
    /// For nearest_city: the farthest seat from a student's best city
    #[arg(long, value_name = "KM")]
    #[arg(value_parser = valid_for(OptionName::MaxDistanceKm))]
    max_distance_km: Option<String>,
    /// Seconds after which the best allotment so far is taken [default: 300]
    #[arg(long, value_name = "S")]
    #[arg(value_parser = valid_for(OptionName::TimeLimitSeconds))]
    time_limit: Option<String>,
    /// The lottery's seed [default: 0]
    #[arg(long, value_name = "N", value_parser = valid_for(OptionName::Seed))]
    seed: Option<String>,
    /// A public number, from which and the problem's hash the seed is drawn
    #[arg(long, value_name = "TEXT", value_parser = valid_for(OptionName::SeedFrom))]
    seed_from: Option<String>,
    /// The problem's hash as it was announced [default: that of this problem]
    #[arg(long, value_name = "HASH", value_parser = valid_for(OptionName::AnnouncedHash))]
    announced_hash: Option<String>,
    /// compact, or paper for the paper's own equations [default: compact]
    #[arg(long, value_name = "M", value_parser = valid_for(OptionName::Model))]
    model: Option<String>,
    /// Seats that each center keeps free for pins and revisions: a share such as 5%, or a number
    #[arg(long, value_name = "SEATS", value_parser = valid_for(OptionName::HoldBack))]
    hold_back: Option<String>,
    /// What decides a center within a city: rating, or nearest to home [default: rating]
    #[arg(long, value_name = "WAY", value_parser = valid_for(OptionName::WithinCity))]
    within_city: Option<String>,
    /// For nearest: allow or avoid two schools that host each other [default: allow]
    #[arg(long, value_name = "MODE", value_parser = valid_for(OptionName::MutualHosting))]
    mutual_hosting: Option<String>,
    /// For nearest: shorter trips count as this long, and the seed decides among them
    #[arg(long, value_name = "KM", value_parser = valid_for(OptionName::NearEnoughKm))]
    near_enough_km: Option<String>,
    /// For rating: centers in use that share a rating fill in proportion to their seats
    #[arg(long, value_name = "YES", value_parser = valid_for(OptionName::EvenLoads))]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    even_loads: Option<String>,
    /// For nearest: the longest trip, where neither a student nor their school has a limit
    #[arg(long, value_name = "KM", value_parser = valid_for(OptionName::MaxTripKm))]
    max_trip_km: Option<String>,
    /// For nearest_city: distances count from a student's best city, or their home [default: city]
    #[arg(long, value_name = "PLACE", value_parser = valid_for(OptionName::DistanceFrom))]
    distance_from: Option<String>,
    /// Seat each student in the region of their first choice
    #[arg(long, value_name = "YES", value_parser = valid_for(OptionName::KeepToRegion))]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    keep_to_region: Option<String>,
    /// The exam's title, for printed papers and the report
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// One or more lines of the board's instructions, for printed papers; may be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    instructions: Vec<String>,
}

impl OptionFlags {
    /// The options whose flags were given.
    pub fn overrides(&self) -> Overrides {
        let mut overrides = Overrides::new();
        for &name in OptionName::NAMES {
            if let Ok(option) = name.parse()
                && let Some(text) = self.flag(option)
            {
                overrides.push((name.to_owned(), text.clone()));
            }
        }
        if let Some(title) = &self.title {
            overrides.push((RequestName::Title.name().into(), title.clone()));
        }
        if !self.instructions.is_empty() {
            let lines = self.instructions.join("\n");
            overrides.push((RequestName::Instructions.name().into(), lines));
        }
        overrides
    }

    /// A new option does not compile until it has a flag here.
    fn flag(&self, option: OptionName) -> &Option<String> {
        match option {
            OptionName::Alpha => &self.alpha,
            OptionName::OnShortage => &self.on_shortage,
            OptionName::MaxDistanceKm => &self.max_distance_km,
            OptionName::TimeLimitSeconds => &self.time_limit,
            OptionName::Seed => &self.seed,
            OptionName::Model => &self.model,
            OptionName::HoldBack => &self.hold_back,
            OptionName::WithinCity => &self.within_city,
            OptionName::MutualHosting => &self.mutual_hosting,
            OptionName::NearEnoughKm => &self.near_enough_km,
            OptionName::EvenLoads => &self.even_loads,
            OptionName::MaxTripKm => &self.max_trip_km,
            OptionName::DistanceFrom => &self.distance_from,
            OptionName::KeepToRegion => &self.keep_to_region,
            OptionName::SeedFrom => &self.seed_from,
            OptionName::AnnouncedHash => &self.announced_hash,
        }
    }
}

/// Checks a flag as the option that it sets, so that a wrong one is refused before a file is read.
fn valid_for(option: OptionName) -> impl Fn(&str) -> Result<String, String> + Clone {
    move |text| {
        let value = Value::Text(text.into());
        match set_option(&mut Options::default(), option.name(), &value) {
            Ok(()) => Ok(text.to_owned()),
            Err(fault) => Err(fault.message),
        }
    }
}
