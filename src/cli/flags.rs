//! Flags that several commands share.

use std::io::{self, IsTerminal};
use std::path::Path;

use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueEnum};

use crate::draft::Limits;

/// Takes a whole number from 1 to `max`.
pub fn up_to<T: TryFrom<u64>>(max: u64) -> RangedU64ValueParser<T> {
    RangedU64ValueParser::new().range(1..=max)
}

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitFlags {
    /// The largest input, after decompression [default: 1073741824]
    #[arg(long, env = "ALLOT_MAX_BODY_BYTES", value_name = "N")]
    max_body_bytes: Option<u64>,
    /// The most students in a zone [default: 5000000]
    #[arg(long, env = "ALLOT_MAX_STUDENTS", value_name = "N")]
    #[arg(value_parser = up_to::<usize>(100_000_000))]
    max_students: Option<usize>,
    /// The most centers in a zone
    #[arg(long, env = "ALLOT_MAX_CENTERS", value_name = "N")]
    #[arg(default_value_t = Limits::DEFAULT.centers, value_parser = up_to::<usize>(10_000_000))]
    max_centers: usize,
    /// The most cities in a zone
    #[arg(long, env = "ALLOT_MAX_CITIES", value_name = "N")]
    #[arg(default_value_t = Limits::DEFAULT.cities, value_parser = up_to::<usize>(1_000_000))]
    max_cities: usize,
    /// The most cities that one student lists
    #[arg(long, env = "ALLOT_MAX_CHOICES", value_name = "N")]
    #[arg(default_value_t = Limits::DEFAULT.choices, value_parser = up_to::<usize>(10_000))]
    max_choices: usize,
    /// The highest class
    #[arg(long, env = "ALLOT_MAX_CLASSES", value_name = "N")]
    #[arg(default_value_t = Limits::DEFAULT.classes, value_parser = up_to::<u32>(10_000_000))]
    max_classes: u32,
    /// The longest id
    #[arg(long, env = "ALLOT_MAX_ID_BYTES", value_name = "N")]
    #[arg(default_value_t = Limits::DEFAULT.id_bytes, value_parser = up_to::<usize>(65_536))]
    max_id_bytes: usize,
}

impl LimitFlags {
    pub fn limits(&self) -> Limits {
        self.limits_within(u64::MAX, usize::MAX)
    }

    /// The defaults are lowered to these. A flag that is given stands.
    pub fn limits_within(&self, body_bytes: u64, students: usize) -> Limits {
        let body_bytes = body_bytes.min(Limits::DEFAULT.body_bytes);
        let students = students.min(Limits::DEFAULT.students);
        Limits {
            body_bytes: self.max_body_bytes.unwrap_or(body_bytes),
            students: self.max_students.unwrap_or(students),
            centers: self.max_centers,
            cities: self.max_cities,
            choices: self.max_choices,
            classes: self.max_classes,
            id_bytes: self.max_id_bytes,
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum AnswerFormat {
    Json,
    /// A summary to read
    Text,
}

impl AnswerFormat {
    pub fn for_standard_output() -> Self {
        if io::stdout().is_terminal() {
            Self::Text
        } else {
            Self::Json
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum RevealFlag {
    City,
    Seat,
}
