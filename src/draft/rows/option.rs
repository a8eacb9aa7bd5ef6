//! An entry of `options`, `number_of_classes` and `priority_by`.

use serde::Serialize;
use strum::VariantArray;

use crate::draft::{Draft, Fault, FaultCode, Value, pointer_step};
use crate::support::hash::is_sha256_hex;
use crate::support::wording::{code, quoted, suggestion};
use crate::zone::{HoldBack, OptionName, Options};

const MAX_ALPHA: f64 = 1e15;
/// No two places are farther apart.
pub const MAX_KM: f64 = 20_000.0;
const MAX_SECONDS: f64 = 7.0 * 24.0 * 3600.0;
const MAX_PUBLIC_NUMBER_CHARS: usize = 500;

impl Draft<'_> {
    pub fn option(&mut self, name: &str, value: &Value) {
        self.schools.is_way_stated |= name == OptionName::WithinCity.name() && !value.is_absent();
        if let Err(fault) = set_option(&mut self.options, name, value) {
            self.faults.add_with(|| *fault);
        }
    }

    pub fn number_of_classes(&mut self, value: &Value) {
        let max = self.limits.classes;
        if let Some(classes) = value.whole(1..=max.into()) {
            self.declared_classes = Some(classes as u32);
        } else if !value.is_absent() {
            let message =
                format!("number_of_classes is {value}. Give a whole number from 1 to {max}.");
            self.faults.add(
                FaultCode::InvalidClass,
                "/number_of_classes".into(),
                message,
            );
        }
    }

    pub fn read_priority_by(&mut self, value: &Value) {
        match one_of(value) {
            Ok(by) => self.set_priority_by(by),
            Err(wanted) => {
                let message = format!("priority_by is {value}. Give {wanted}.");
                self.refuse_priority_by(FaultCode::InvalidOption, message);
            }
        }
    }
}

/// Sets one option, or says what is wrong and how to mend it.
pub fn set_option(options: &mut Options, name: &str, value: &Value) -> Result<(), Box<Fault>> {
    let fault = |code, message| {
        let pointer = format!("/options{}", pointer_step(name));
        Box::new(Fault::new(code, pointer, message))
    };
    let Ok(option) = name.parse() else {
        let message = format!(
            "There is no option {}.{} The options are {}.",
            quoted(name),
            suggestion(name, OptionName::NAMES.iter().copied()),
            OptionName::NAMES.join(", ")
        );
        return Err(fault(FaultCode::UnknownKey, message));
    };
    if value.is_absent() {
        return Ok(());
    }
    set(options, option, value).map_err(|wanted| {
        let message = format!("{name} is {value}. Give {wanted}.");
        fault(FaultCode::InvalidOption, message)
    })
}

/// An error says what the option takes.
fn set(options: &mut Options, option: OptionName, value: &Value) -> Result<(), String> {
    match option {
        OptionName::Alpha => options.alpha = Some(positive(value, MAX_ALPHA)?),
        OptionName::OnShortage => options.on_shortage = one_of(value)?,
        OptionName::MaxDistanceKm => options.max_distance_km = Some(not_negative(value)?),
        OptionName::TimeLimitSeconds => options.time_limit_seconds = positive(value, MAX_SECONDS)?,
        OptionName::Seed => {
            let seed = value.whole(0..=u64::MAX);
            options.seed = seed.ok_or("a whole number from 0 to 2^64 - 1")?;
        }
        OptionName::SeedFrom => {
            let text = public_number(value)?;
            // The seed that an earlier number gave goes with it.
            if options.seed_from.as_ref().is_some_and(|it| *it != text) {
                options.seed = 0;
            }
            options.seed_from = Some(text);
        }
        OptionName::AnnouncedHash => {
            let hash = value.written().filter(|text| is_sha256_hex(text));
            let hash = hash.ok_or("the 64 hexadecimal digits that allot hash prints")?;
            options.announced_hash = Some(hash.to_ascii_lowercase());
        }
        OptionName::WithinCity => options.within_city = one_of(value)?,
        OptionName::MutualHosting => options.mutual_hosting = one_of(value)?,
        OptionName::NearEnoughKm => {
            let kilometers = value.real().filter(|it| (0.0..=MAX_KM).contains(it));
            let kilometers = kilometers.ok_or(format!("a number from 0 to {MAX_KM}"))?;
            // So that 0 can turn it off in a revision.
            options.near_enough_km = Some(kilometers).filter(|&it| it > 0.0);
        }
        OptionName::EvenLoads => options.even_loads = value.yes_or_no().ok_or("true or false")?,
        OptionName::MaxTripKm => options.max_trip_km = Some(positive(value, MAX_KM)?),
        OptionName::DistanceFrom => options.distance_from = one_of(value)?,
        OptionName::KeepToRegion => {
            options.keep_to_region = value.yes_or_no().ok_or("true or false")?;
        }
        OptionName::Model => options.model = one_of(value)?,
        OptionName::HoldBack => {
            let wanted = "a share of each center's seats such as 5% or 0.05, or a number of seats";
            let hold_back = value.written().and_then(HoldBack::parse).ok_or(wanted)?;
            options.hold_back = Some(hold_back).filter(|it| !it.is_nothing());
        }
    }
    Ok(())
}

/// Its words with one space between them, so that spaces are no way to another seed.
fn public_number(value: &Value) -> Result<String, String> {
    let words = value.written().unwrap_or_default().split_whitespace();
    let text = Vec::from_iter(words).join(" ");
    let has_length = (1..=MAX_PUBLIC_NUMBER_CHARS).contains(&text.chars().count());
    if !has_length || text.contains(char::is_control) {
        return Err(format!(
            "the public number as text of 1 to {MAX_PUBLIC_NUMBER_CHARS} printable characters"
        ));
    }
    Ok(text)
}

fn positive(value: &Value, max: f64) -> Result<f64, String> {
    match value.real() {
        Some(number) if number > 0.0 && number <= max => Ok(number),
        Some(_) | None => Err(format!("a number above 0 and at most {max}")),
    }
}

fn not_negative(value: &Value) -> Result<f64, String> {
    match value.real() {
        Some(number) if number >= 0.0 => Ok(number),
        Some(_) | None => Err("a number of 0 or more".into()),
    }
}

/// The variant that `value` names. An error lists them all.
pub fn one_of<Word: Copy + Serialize + VariantArray>(value: &Value) -> Result<Word, String> {
    let written = value.name().unwrap_or_default().trim();
    let mut words: Vec<String> = Word::VARIANTS.iter().map(code).collect();
    if let Some(place) = words.iter().position(|word| word == written) {
        return Ok(Word::VARIANTS[place]);
    }
    let last = words.pop().unwrap_or_default();
    Err(format!("{} or {last}", words.join(", ")))
}
