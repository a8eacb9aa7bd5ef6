//! A student's papers, needs, tags, and barred centers and shifts.
//!
//! A million rows have few different cells for these, so each combination is made out only once.

use super::papers::{NamedPapers, PaperCell, PaperColumn};
use crate::draft::footprint::{NAME_BYTES, PROFILE_BYTES};
use crate::draft::{DeclaredList, Draft, FaultCode, Given, Listing, Refusal, Value};
use crate::formats::tables::read::facility_columns::FacilityColumns;
use crate::formats::tables::read::planned::PlannedTable;
use crate::formats::tables::read::tags::{TagColumn, warn_of_new_tags};
use crate::formats::tables::read::vocabulary::{Vocabulary, ids_of, names_in};
use crate::formats::tables::read::walk::Stop;
use crate::formats::tables::{Field, Findings, Flaw, SheetRow};
use crate::support::wording::listed;
use crate::zone::{ProfileIx, RecordField, SmallSet, StudentField, loose_key};

/// Ends each cell in a key. UTF-8 has no such byte.
const END_OF_CELL: u8 = 0xFF;

pub struct ProfileColumns {
    papers: Vec<PaperColumn>,
    needs: FacilityColumns,
    barred: Vec<usize>,
    barred_shifts: Option<usize>,
    tags: Vec<TagColumn>,
    /// Every column that these read.
    all: Vec<usize>,
}

impl ProfileColumns {
    pub fn of(table: &PlannedTable, draft: &Draft) -> Self {
        let needs = FacilityColumns::of(table, Field::Needs, Field::NeedsFacility);
        let barred = Vec::from_iter(table.all(Field::BarredCenters).map(|it| it.column));
        let barred_shifts = table.column(Field::BarredShifts);
        let tags = TagColumn::all(table, draft);
        let papers = PaperColumn::all(table);
        let mut all: Vec<usize> = needs.columns().chain(barred.iter().copied()).collect();
        all.extend(barred_shifts);
        all.extend(tags.iter().map(|tag| tag.column));
        for paper in &papers {
            all.push(paper.column);
            if let PaperCell::Names { shift_column } = paper.shape {
                all.extend(shift_column);
            }
        }
        Self {
            papers,
            needs,
            barred,
            barred_shifts,
            tags,
            all,
        }
    }

    /// The column to blame for the whole of it.
    pub fn main_column(&self) -> Option<usize> {
        let first_paper = self.papers.first().map(|paper| paper.column);
        first_paper.or(self.all.first().copied())
    }

    /// A template's column of papers may be left empty, for an exam that has only one.
    fn names_any_paper(&self, table: &PlannedTable) -> bool {
        let names_one = |row: &SheetRow| self.papers.iter().any(|it| row.is_filled(it.column));
        let mut is_found = table.sample.iter().any(names_one);
        if !is_found && !self.papers.is_empty() {
            table.scan(|row| is_found |= names_one(row));
        }
        is_found
    }
}

/// A place among the [`Profiles`]. By default, that of a row which says nothing.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ProfileKey(u32);

#[derive(Clone, Default)]
struct NamedProfile {
    papers: Vec<String>,
    needs: Vec<String>,
    barred: Vec<String>,
    barred_shifts: SmallSet,
    tags: SmallSet,
    /// Once the draft has it.
    submitted: Option<ProfileIx>,
}

/// Those of all the tables of students.
pub struct Profiles {
    papers: NamedPapers,
    all: Vec<NamedProfile>,
    by_cells: foldhash::HashMap<Vec<u8>, Result<ProfileKey, Flaw>>,
    joins: foldhash::HashMap<(ProfileKey, ProfileKey, bool), ProfileKey>,
    /// The cells of the row that is being read. They are kept only to save allocations.
    cells: Vec<u8>,
    /// Whether a student with no paper is a slip.
    wants_papers: bool,
    /// Whether every row of the centers was read, so that an unknown one is a slip.
    knows_centers: bool,
    /// How many tags there were before any student's.
    known_tags: usize,
}

impl Profiles {
    /// `is_partial` says that the rows only change students, who keep what they leave out.
    pub fn new<'c>(
        tables: impl Iterator<Item = (&'c PlannedTable<'c>, &'c ProfileColumns)>,
        is_partial: bool,
        draft: &Draft,
        findings: &mut Findings,
    ) -> Self {
        let tables: Vec<(&PlannedTable, &ProfileColumns)> = tables.collect();
        let has_papers = tables.iter().any(|(_, columns)| !columns.papers.is_empty());
        let has_needs = tables.iter().any(|(_, columns)| !columns.needs.is_empty());
        if !is_partial {
            warn_of_missing_columns(has_papers, has_needs, draft, findings);
            if tables.iter().all(|(_, columns)| columns.tags.is_empty()) {
                warn_of_missing_tags(draft, findings);
            }
        }
        let wants_papers = match draft.declared(DeclaredList::Papers) {
            [] => tables
                .iter()
                .any(|(table, columns)| columns.names_any_paper(table)),
            [_only] => false,
            [_, _, ..] => has_papers,
        };
        Self {
            papers: NamedPapers::new(draft),
            all: vec![NamedProfile::default()],
            by_cells: foldhash::HashMap::default(),
            joins: foldhash::HashMap::default(),
            cells: Vec::new(),
            wants_papers: wants_papers && !is_partial,
            knows_centers: findings.is_clean(),
            known_tags: draft.declared(DeclaredList::Tags).len(),
        }
    }

    /// `table` is the place of the row's table.
    #[inline]
    pub fn read(
        &mut self,
        row: &SheetRow,
        table: u32,
        columns: &ProfileColumns,
        draft: &mut Draft,
    ) -> Result<ProfileKey, Stop> {
        if columns.all.is_empty() {
            return Ok(ProfileKey::default());
        }
        self.cells.clear();
        self.cells.extend(table.to_le_bytes());
        for &column in &columns.all {
            self.cells.extend(row.raw(column).as_bytes());
            self.cells.push(END_OF_CELL);
        }
        if let Some(known) = self.by_cells.get(&self.cells) {
            return Ok(known.clone()?);
        }
        draft.footprint.add(PROFILE_BYTES + self.cells.len())?;
        let outcome = match self.make_out(row, columns, draft) {
            Ok(profile) => {
                let names = profile.papers.len() + profile.needs.len() + profile.barred.len();
                draft.footprint.add(NAME_BYTES * names)?;
                Ok(self.add(profile))
            }
            Err(stop) => Err(stop.flaw()?),
        };
        self.by_cells.insert(self.cells.clone(), outcome.clone());
        Ok(outcome?)
    }

    fn add(&mut self, profile: NamedProfile) -> ProfileKey {
        self.all.push(profile);
        ProfileKey(self.all.len() as u32 - 1)
    }

    fn make_out(
        &mut self,
        row: &SheetRow,
        columns: &ProfileColumns,
        draft: &mut Draft,
    ) -> Result<NamedProfile, Stop> {
        let mut profile = NamedProfile::default();
        for column in &columns.papers {
            profile.papers.extend(self.papers.read(row, column, draft)?);
        }
        let facilities = Vocabulary::closed(DeclaredList::Facilities);
        let needs = columns
            .needs
            .read(row, SmallSet::EMPTY, facilities, draft)?;
        profile.needs = ids_of(needs.unwrap_or_default(), DeclaredList::Facilities, draft);
        for &column in &columns.barred {
            for center in names_in(row, column, |name| draft.knows_center(name))? {
                if self.knows_centers && !draft.knows_center(&center) {
                    let fault = draft.unknown_center(&center);
                    return Err(Flaw::at(column, fault.code, fault.message).into());
                }
                profile.barred.push(center);
            }
        }
        if let Some(column) = columns.barred_shifts {
            let shifts = Vocabulary::closed(DeclaredList::Shifts);
            profile.barred_shifts = shifts.set_in(row, column, draft)? & draft.all_shifts();
        }
        for column in &columns.tags {
            profile.tags = profile.tags | column.read(row, draft)?;
        }
        Ok(profile)
    }

    /// What two rows of one student say together. `None` if they disagree. `adds_papers` says that
    /// each row has papers of its own.
    pub fn join(
        &mut self,
        one: ProfileKey,
        other: ProfileKey,
        adds_papers: bool,
    ) -> Option<ProfileKey> {
        if one == other || other == ProfileKey::default() {
            return Some(one);
        }
        if one == ProfileKey::default() {
            return Some(other);
        }
        if let Some(&known) = self.joins.get(&(one, other, adds_papers)) {
            return Some(known);
        }
        let (first, second) = (&self.all[one.0 as usize], &self.all[other.0 as usize]);
        let mut papers = first.papers.clone();
        if adds_papers {
            let is_new = |paper: &&String| {
                !first
                    .papers
                    .iter()
                    .any(|it| loose_key(it) == loose_key(paper))
            };
            papers.extend(second.papers.iter().filter(is_new).cloned());
        } else {
            papers = agreed(&first.papers, &second.papers)?;
        }
        let joined = self.add(NamedProfile {
            papers,
            needs: agreed(&first.needs, &second.needs)?,
            barred: agreed(&first.barred, &second.barred)?,
            barred_shifts: agreed_set(first.barred_shifts, second.barred_shifts)?,
            tags: agreed_set(first.tags, second.tags)?,
            submitted: None,
        });
        self.joins.insert((one, other, adds_papers), joined);
        Some(joined)
    }

    /// The draft's place for the profile of a student whose rows have all been read.
    #[inline]
    pub fn submit(
        &mut self,
        key: ProfileKey,
        columns: &ProfileColumns,
        draft: &mut Draft,
    ) -> Result<ProfileIx, Flaw> {
        let profile = &mut self.all[key.0 as usize];
        if let Some(place) = profile.submitted {
            return Ok(place);
        }
        if self.wants_papers && profile.papers.is_empty() {
            let message = "The student has no paper. Fill it in, or delete the row.";
            return Err(Flaw::near(
                columns.main_column(),
                FaultCode::MissingField,
                message,
            ));
        }
        let place = profile.submit(draft);
        profile.submitted = Some(place);
        Ok(place)
    }

    pub fn finish(self, draft: &mut Draft, findings: &mut Findings) -> Result<(), Refusal> {
        warn_of_new_tags(self.known_tags, draft, findings);
        self.papers.submit(draft, findings)
    }
}

impl NamedProfile {
    fn submit(&self, draft: &mut Draft) -> ProfileIx {
        let barred_shifts = ids_of(self.barred_shifts, DeclaredList::Shifts, draft);
        let tags = ids_of(self.tags, DeclaredList::Tags, draft);
        draft.profile(|field| {
            let names: &[String] = match field {
                StudentField::Papers => &self.papers,
                StudentField::Needs => &self.needs,
                StudentField::BarredCenters => &self.barred,
                StudentField::BarredShifts => &barred_shifts,
                StudentField::Tags => &tags,
                StudentField::Id
                | StudentField::Class
                | StudentField::Standing
                | StudentField::Preferences
                | StudentField::PinnedCenter
                | StudentField::School
                | StudentField::Latitude
                | StudentField::Longitude
                | StudentField::MaxTripKm => &[],
            };
            let items = names
                .iter()
                .map(|name| (Value::Text(name.into()), Value::Absent));
            let listing = if names.is_empty() {
                Listing::Neither(Value::Absent)
            } else {
                Listing::List(items)
            };
            let key = field.key();
            Given { key, listing }
        })
    }
}

/// One row is enough to give a list.
fn agreed(one: &[String], other: &[String]) -> Option<Vec<String>> {
    let given = if one.is_empty() { other } else { one };
    (other.is_empty() || given == other).then(|| given.to_vec())
}

fn agreed_set(one: SmallSet, other: SmallSet) -> Option<SmallSet> {
    (one.is_empty() || other.is_empty() || one == other).then_some(one | other)
}

fn warn_of_missing_tags(draft: &Draft, findings: &mut Findings) {
    let tags = draft.declared(DeclaredList::Tags);
    if !tags.is_empty() {
        let message = format!(
            "No column holds the students' tags, so nobody gets a seat that is only for {}. Head \
             one \"Tags\", or name yours with --column \"HEADER=tags\".",
            listed(tags.iter().map(String::as_str))
        );
        findings.assume(message);
    }
}

fn warn_of_missing_columns(
    has_papers: bool,
    has_needs: bool,
    draft: &Draft,
    findings: &mut Findings,
) {
    let all = |list| listed(draft.declared(list).iter().map(String::as_str));
    if !has_papers && draft.declared(DeclaredList::Papers).len() > 1 {
        let message = format!(
            "No column holds the students' papers, so each writes all of them: {}. If not, head \
             one \"Papers\".",
            all(DeclaredList::Papers)
        );
        findings.assume(message);
    }
    if !has_needs && !draft.declared(DeclaredList::Facilities).is_empty() {
        let message = format!(
            "No column holds the students' needs, so none of them needs {}. If some do, head one \
             \"Needs\", or name a column of yes and no with --column \"HEADER={}\".",
            all(DeclaredList::Facilities),
            Field::NeedsFacility
        );
        findings.assume(message);
    }
}
