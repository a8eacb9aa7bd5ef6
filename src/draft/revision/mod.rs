//! Late changes to a finished zone: who keeps their seat, and who is solved again.

mod announcing;
mod backtracking;
mod center_order;
mod changes;
mod closing;
mod doubts;
mod exchanges;
mod hosting;
mod keeping;
mod merge;
mod moving_up;
mod occupancy;
mod relocation;
mod removals;
#[cfg(test)]
mod tests;
mod vacancies;

use self::removals::Removals;
pub use self::removals::{RelocationRow, Removal};
use super::centers::CenterDrafts;
use super::cities::Mention;
use super::exam::ExamDraft;
use super::footprint::SMALL_ROW_BYTES;
use super::letterhead::LetterheadDraft;
use super::origins::RowOrigins;
use super::own_columns::OwnDraft;
use super::schools::SchoolDrafts;
use super::standings::Standings;
use super::{Draft, FaultCode, Faults, Limits, Refusal, RowPointer, Value, pointer_step};
use crate::zone::{Allotment, ChangeCode, Exam, Matching, NameIndex, Overrides, Zone};

/// A zone with its seats.
#[derive(Clone, Copy)]
pub struct SeatedZone<'p> {
    pub zone: &'p Zone,
    pub allotment: &'p Allotment,
}

/// What a draft holds beside its rows, where they are changes to a solved zone.
#[derive(Clone)]
pub struct Revision<'p> {
    pub parent: SeatedZone<'p>,
    /// The earlier result whose cards are out, where those of the parent are not.
    published: Option<SeatedZone<'p>>,
    /// Of the parent's students, once a row needs it.
    pub index: Option<NameIndex>,
    removals: Removals,
    pub moves_up: Option<bool>,
    /// Whether students have been told only their cities and shifts.
    keeps_only_cities: bool,
    pub allows_moves: Option<bool>,
}

impl<'p> Draft<'p> {
    /// A draft that starts as `parent`. Its rows add to the parent's, or replace them by id.
    pub fn revising(
        parent: &'p Zone,
        allotment: &'p Allotment,
        limits: Limits,
        overrides: Overrides,
    ) -> Result<Self, Refusal> {
        let mut draft = Draft::blank(limits, overrides);
        draft.options = parent.options.clone();
        if parent.classes_declared {
            draft.declared_classes = Some(parent.classes);
        }
        draft.standings = Standings::of_revision(parent);
        for city in &parent.cities {
            let index = draft
                .cities
                .intern(&city.id, Mention::Parent, limits.cities)?;
            draft.cities.all[index.at()].position = city.position;
            draft.cities.all[index.at()].region = city.region;
        }
        draft.exam = ExamDraft::new(&parent.exam, &parent.regions);
        draft.centers = CenterDrafts::inherited(parent);
        draft.schools = SchoolDrafts::new(&parent.schools);
        draft.own = OwnDraft::inherited(&parent.notes);
        draft.letterhead = LetterheadDraft::new(&parent.notes.letterhead);
        draft.revision = Some(Revision {
            parent: SeatedZone {
                zone: parent,
                allotment,
            },
            published: None,
            index: None,
            removals: Removals::default(),
            moves_up: None,
            keeps_only_cities: false,
            allows_moves: None,
        });
        draft.take_requests();
        Ok(draft)
    }

    /// Has students keep these seats, which have been published, in place of the parent's. So any
    /// seat that was given since is given anew. The parent must have come from `zone` by revisions.
    pub fn keep_seats_of(
        &mut self,
        zone: &'p Zone,
        allotment: &'p Allotment,
    ) -> Result<(), Refusal> {
        let Some(revision) = &mut self.revision else {
            return Ok(());
        };
        if !has_grown_from(revision.parent.zone, zone) {
            return Err(Refusal::Malformed(
                "The zone that is revised does not come from the one in force: it lacks some of \
                 that one's centers, rooms, shifts or papers. Give an earlier state of the same \
                 zone."
                    .into(),
            ));
        }
        revision.published = Some(SeatedZone { zone, allotment });
        Ok(())
    }

    /// Has students keep their city and shifts, and not their seats.
    pub fn keep_only_cities(&mut self) {
        if let Some(revision) = &mut self.revision {
            revision.keeps_only_cities = true;
        }
    }

    pub fn is_revision(&self) -> bool {
        self.revision.is_some()
    }

    /// `to` is the city that the students of a center or a city are sent to, if any.
    pub fn remove(
        &mut self,
        removal: Removal,
        at: RowPointer,
        id: &Value,
        to: &Value,
    ) -> Result<(), Refusal> {
        let (limits, faults) = (self.limits, &mut self.faults);
        if at.row >= limits.students {
            return Err(Refusal::too_many("students", limits.students));
        }
        let name = limits.name(id, "The id", || at.pointer(), faults);
        let mut destination = None;
        if !to.is_absent() {
            destination = limits.name(to, "to", || at.field("to"), faults);
        }
        if let (Some(name), Some(revision)) = (name, &mut self.revision) {
            revision.removals.push(removal, at, name, destination);
        }
        self.footprint.add(SMALL_ROW_BYTES)
    }

    pub fn relocate(&mut self, at: RowPointer, row: &RelocationRow) -> Result<(), Refusal> {
        if row.to.is_absent() || row.city.is_absent() == row.center.is_absent() {
            let message = "Give either the city or the center that closes, and in to the city \
                           that its students go to.";
            self.faults
                .add(FaultCode::MissingField, at.pointer(), message.into());
            return Ok(());
        }
        if row.city.is_absent() {
            self.remove(Removal::Center, at, &row.center, &row.to)
        } else {
            self.remove(Removal::City, at, &row.city, &row.to)
        }
    }
}

impl Revision<'_> {
    /// Turns `zone`, which holds only the added and changed students, into the whole revised zone.
    pub fn apply(mut self, zone: &mut Zone, draft: &mut Draft) -> Result<RowOrigins, Refusal> {
        let parent = self.parent.zone;
        refuse_new_lists(&parent.exam, &zone.exam, &mut draft.faults);
        let closed = closing::close(&self.removals, zone, draft);
        let is_withdrawn = merge::withdrawn(
            &self.removals,
            &parent.students,
            &mut self.index,
            &zone.students,
            &mut draft.faults,
        );
        let merged = merge::merge(parent, zone, &is_withdrawn);
        if merged.students.len() > draft.limits.students {
            return Err(Refusal::too_many("students", draft.limits.students));
        }
        zone.students = merged.students;
        draft.expect_products(zone)?;
        zone.lend_school_bars();
        zone.open_choices();
        zone.classes = zone.classes.max(parent.classes);
        if let Some(by) = zone.priority_by() {
            zone.rank_students(by, &merged.standings);
        }

        let with_parent = &merged.with_parent;
        let inherited = Some((&parent.notes, with_parent.places.as_slice()));
        std::mem::take(&mut draft.own).settle(zone, inherited);
        draft.doubts.extend(doubts::of_new_ids(zone, with_parent));
        draft.doubts.extend(doubts::of_new_pins(zone, &merged.rows));

        let with_published = self.published.map(|it| Matching::between(it.zone, zone));
        let earlier = self.published.unwrap_or(self.parent);
        let with_earlier = with_published.as_ref().unwrap_or(with_parent);
        zone.notes.changes = changes::between(earlier.zone, zone, with_earlier);
        keeping::offer(zone, earlier.allotment, with_earlier);
        if self.published.is_some() {
            // The parent has pinned them, which is all that the records show of it.
            let drafted = parent.notes.changes.iter();
            let relocations = drafted.filter(|change| change.code == ChangeCode::Relocated);
            zone.notes.changes.extend(relocations.cloned());
        }
        let groups = relocation::call_out(zone, &closed.relocations, self.parent, with_parent);
        keeping::settle(zone);
        // Seats are counted only in a zone that is sound.
        if draft.faults.is_empty() {
            relocation::send(zone, groups, &mut draft.faults);
            // The parent's own moves up are among the seats that are given anew.
            let by_default = self.published.is_some() && parent.notes.moves_up();
            if self.moves_up.unwrap_or(by_default) {
                let moved = moving_up::move_up(zone);
                zone.notes.changes.push(changes::moved_up(moved));
            }
        }
        if self.keeps_only_cities {
            // The parent's moves are among the seats that are given anew.
            let by_default = self.published.is_some() && parent.allows_moves();
            let allows_moves = self.allows_moves.unwrap_or(by_default);
            announcing::announce(zone, earlier, with_earlier, allows_moves);
        } else if self.allows_moves == Some(true) {
            draft.doubts.push(doubts::of_moves_allowed());
        }
        Ok(RowOrigins::Changed {
            students: merged.rows,
            centers: closed.changed_by,
        })
    }
}

/// Whether the centers, rooms, shifts and papers of `earlier` have the same places in `zone`.
fn has_grown_from(zone: &Zone, earlier: &Zone) -> bool {
    fn starts_with<T>(list: &[T], start: &[T], id: fn(&T) -> &str) -> bool {
        start.len() <= list.len() && list.iter().zip(start).all(|(a, b)| id(a) == id(b))
    }
    let mut centers = zone.centers.iter().zip(&earlier.centers);
    starts_with(&zone.centers, &earlier.centers, |center| &center.id)
        && centers.all(|(now, before)| starts_with(&now.rooms, &before.rooms, |room| &room.id))
        && starts_with(&zone.exam.shifts, &earlier.exam.shifts, |shift| &shift.id)
        && starts_with(&zone.exam.papers, &earlier.exam.papers, |paper| &paper.id)
        && zone.exam.has_shifts() == earlier.exam.has_shifts()
}

/// Kept students would have no shift, or the wrong papers.
fn refuse_new_lists(parent: &Exam, exam: &Exam, faults: &mut Faults) {
    let lists = [
        ("shifts", parent.shifts.len(), exam.shifts.len()),
        ("papers", parent.papers.len(), exam.papers.len()),
    ];
    for (list, before, now) in lists {
        if before == 0 && now > 0 {
            let message = format!(
                "The zone was solved without {list}, so a revision cannot add any. Post the whole \
                 problem again, with its {list}."
            );
            faults.add(FaultCode::ConflictingChange, pointer_step(list), message);
        }
    }
}
