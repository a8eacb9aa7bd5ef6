//! Where a city's name alone misleads: two cities share it, or one city has several.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use super::wishes::Wishes;
use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::read::full_name;
use crate::formats::tables::words::{has_key, has_word};
use crate::formats::tables::{Field, Findings, cell};
use crate::support::wording::{listed, quoted};
use crate::zone::loose_key;

/// One name in two of these is likely to be two cities.
const STATES: &str = "state statename stateut province country राज्य";
/// A large city can lie in several of these.
const DISTRICTS: &str = "district districtname region जिला";
const MAX_WARNINGS: usize = 10;

/// A city's name and what stands beside it, as the first such row spells the two.
struct Town {
    name: String,
    detail: String,
}

impl Town {
    fn full_name(&self) -> String {
        full_name(&self.name, &self.detail)
    }
}

/// The towns in groups that agree in the column `by`, which is one of the other two.
fn towns(table: &Survey, city: usize, detail: usize, by: usize) -> Vec<Vec<Town>> {
    let mut all: BTreeMap<String, BTreeMap<String, Town>> = BTreeMap::new();
    table.scan(|row| {
        let [name, detail] = [city, detail].map(|at| row.shown(at).into_owned());
        if !cell::is_placeholder(&name) && !cell::is_placeholder(&detail) {
            let town = Town { name, detail };
            let group = all.entry(loose_key(&row.shown(by))).or_default();
            group.entry(loose_key(&town.full_name())).or_insert(town);
        }
    });
    Vec::from_iter(all.into_values().map(|it| it.into_values().collect()))
}

/// Takes the state and the code where students give them, and has the column `city` read some
/// towns as other cities. `sample` has the wishes of the `students`' first rows.
pub fn take(table: &mut Survey, city: usize, students: &[Survey], sample: &Wishes) {
    let mut findings = Findings::default();
    let mut taken = Vec::new();
    let mut renamed = Vec::new();
    let all = LazyCell::new(|| Wishes::of_all_rows(students, table));
    let stated = |field| table.surest(field).first().copied();

    let headed = |names| table.spare(|at| has_key(table.header(at), names));
    let state = stated(Field::State).or(headed(STATES));
    if let Some(region) = state.or(headed(DISTRICTS)) {
        let cities = towns(table, city, region, city);
        let is_the_custom = cities
            .iter()
            .flatten()
            .any(|it| sample.has(&it.full_name()));
        let (split, merged): (Vec<_>, Vec<_>) = (cities.iter().filter(|it| it.len() > 1))
            .partition(|twins| twins.iter().any(|it| all.has(&it.full_name())));
        renamed.extend(
            split
                .iter()
                .copied()
                .flatten()
                .map(|it| (it.full_name(), it.full_name())),
        );
        if is_the_custom || !split.is_empty() || table.has(Field::State) {
            taken.push((region, Field::State));
        }
        for twins in merged.iter().take(MAX_WARNINGS).filter(|_| state.is_some()) {
            warn_of_twins(twins, &mut findings);
        }
    }

    let is_code = |at: usize| {
        table.columns[at].field() == Some(Field::City) && has_word(table.header(at), "code id")
    };
    if let Some(code) = stated(Field::CityCode).or(table.spare(is_code)) {
        let codes = towns(table, city, code, code);
        // Forms offer "11 - Pune" or "Pune (11)".
        let is_coded =
            |it: &Town| sample.has(&it.full_name()) || sample.has(&full_name(&it.detail, &it.name));
        let mut joined = 0;
        // Towns with one code are one city, if the students name just one of them.
        for towns in codes.iter().filter(|towns| towns.len() > 1) {
            let (wished, others): (Vec<&Town>, Vec<&Town>) =
                towns.iter().partition(|it| all.has(&it.name));
            let [main] = wished[..] else { continue };
            renamed.extend(others.iter().map(|it| (it.full_name(), main.name.clone())));
            joined += 1;
            if joined <= MAX_WARNINGS {
                findings.assume(format!(
                    "The centers in {} were counted to {}: the column {} has one code for them, \
                     and students name only that city.",
                    listed(others.iter().map(|town| town.name.as_str())),
                    quoted(&main.name),
                    table.listed(&[code])
                ));
            }
        }
        if joined > 0 || table.has(Field::CityCode) || codes.iter().flatten().any(is_coded) {
            taken.push((code, Field::CityCode));
        }
    }

    for (at, field) in taken {
        table.use_as(at, field);
    }
    let words = &mut table.use_as(city, Field::City).words;
    for (town, city) in renamed {
        words.entry(town).or_insert(Some(city));
    }
    table.findings.absorb(findings);
}

fn warn_of_twins(twins: &[Town], findings: &mut Findings) {
    findings.suspect(format!(
        "{} has centers in {}, and was read as one city. If these are different cities, have the \
         students' choices say which, as in {}.",
        quoted(&twins[0].name),
        listed(twins.iter().map(|town| town.detail.as_str())),
        quoted(&twins[0].full_name())
    ));
}
