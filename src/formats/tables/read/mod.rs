//! The second step: it gives a draft the rows of each table, as the plan says. It guesses nothing,
//! and takes for granted that `decide` found no fault with the plan.

mod allotments;
mod centers;
mod damage;
mod declarations;
mod derived;
mod facility_columns;
mod kept_columns;
mod name_cell;
mod options;
mod origins;
mod planned;
mod position_columns;
mod regions;
mod removals;
mod scale;
mod schools;
mod students;
mod tags;
mod totals;
mod vocabulary;
mod walk;

pub use self::allotments::read_result_table;
pub use self::centers::{OF_CITY, full_name};
pub use self::derived::SHIFT_SEPARATORS;
pub use self::kept_columns::kept_place;
pub use self::name_cell::split_names;
pub use self::origins::{ListTables, locate};
pub use self::planned::{IGNORED, PlannedTable};
pub use self::removals::NamedRemovals;
pub use self::schools::SchoolCities;
use self::schools::SchoolCounts;
pub use self::students::{holds_ranks, is_ordinal, is_rank};
pub use self::tags::find_tag;
use self::vocabulary::Vocabulary;
pub use self::vocabulary::find_shift;
use super::{Files, Findings, SheetKind, TablePlan, TableSettings};
use crate::draft::{DeclaredList, Draft, Refusal, Value};

/// Takes the lists in the order of [`SheetKind::OF_REVISION`].
pub struct Reader<'s, 'p> {
    files: &'s Files,
    /// The sheet Options may add to them. No later list does.
    pub settings: TableSettings,
    /// Whether the plan has a table of rooms, so that a center needs no seats of its own.
    pub has_rooms: bool,
    pub draft: Draft<'p>,
    pub findings: Findings,
    /// Those that have been read.
    pub lists: Vec<ListTables<'s>>,
    pub school_cities: SchoolCities,
    counts: SchoolCounts,
    /// Whether the facilities were listed before any center or room could name one.
    has_facility_list: bool,
    /// It is closed if they were listed before any city or center could name one.
    regions: Vocabulary,
}

impl<'s, 'p> Reader<'s, 'p> {
    pub fn new(files: &'s Files, settings: TableSettings, mut draft: Draft<'p>) -> Self {
        if let Some(classes) = settings.implied_classes() {
            draft.number_of_classes(&Value::Count(classes.into()));
        }
        let with_schools = draft.zone_before().filter(|zone| !zone.schools.is_empty());
        Self {
            files,
            settings,
            has_rooms: false,
            school_cities: with_schools.map(SchoolCities::shown_in).unwrap_or_default(),
            draft,
            findings: Findings::default(),
            lists: Vec::new(),
            counts: SchoolCounts::default(),
            has_facility_list: false,
            regions: Vocabulary::open(DeclaredList::Regions),
        }
    }

    /// Reads no row once a list is missing or has a faulty header.
    pub fn read(&mut self, kind: SheetKind, plans: &[TablePlan]) -> Result<(), Refusal> {
        let bind = |plan| PlannedTable::new(self.files, plan, &self.settings);
        let mut list = ListTables::new(kind, plans.iter().filter_map(bind).collect());
        if !self.findings.is_stuck {
            self.read_rows(&mut list)?;
            damage::warn(&list, &mut self.findings);
        }
        self.lists.push(list);
        Ok(())
    }

    fn read_rows(&mut self, list: &mut ListTables) -> Result<(), Refusal> {
        let (draft, findings) = (&mut self.draft, &mut self.findings);
        let cities = &mut self.school_cities;
        match list.kind {
            SheetKind::Options => options::read(list, &mut self.settings, draft, findings),
            SheetKind::Shifts => declarations::read_shifts(list, draft, findings),
            SheetKind::Papers => declarations::read_papers(list, draft, findings),
            SheetKind::Facilities => {
                declarations::read_facilities(list, draft, findings)?;
                self.has_facility_list = !draft.declared(DeclaredList::Facilities).is_empty();
                Ok(())
            }
            SheetKind::Cities => {
                self.regions = Vocabulary::of(DeclaredList::Regions, draft);
                declarations::read_cities(list, self.regions, draft, findings)
            }
            SheetKind::Schools => schools::read(list, &mut self.counts, cities, draft, findings),
            SheetKind::Centers | SheetKind::Rooms => {
                centers::read(
                    list,
                    self.has_rooms,
                    self.has_facility_list,
                    self.regions,
                    draft,
                    findings,
                )?;
                cities.settle(draft, findings);
                if !self.files.is_empty() {
                    centers::alias_numbers(draft);
                }
                Ok(())
            }
            SheetKind::BarredPairs => schools::barred_pairs::read(list, draft, findings),
            SheetKind::Students => students::read(list, cities, &self.settings, draft, findings),
            _ => removals::read(list, draft, findings),
        }
    }

    /// For when every list has been read: gives the draft what stands in no table's row.
    /// `counts_students` is false for a trial, which need not make the schools' counts students.
    pub fn finish(&mut self, named: &NamedRemovals, counts_students: bool) -> Result<(), Refusal> {
        let (draft, findings) = (&mut self.draft, &mut self.findings);
        for list in &self.lists {
            named.submit(list, draft)?;
        }
        if counts_students {
            self.counts
                .submit(&self.lists, &self.school_cities, named, draft, findings)?;
        }
        draft.fill_school_limits(self.settings.min_per_center, self.settings.max_per_center);
        if let Some(classes) = &self.settings.number_of_classes {
            draft.number_of_classes(&Value::Text(classes.into()));
        }
        Ok(())
    }
}
