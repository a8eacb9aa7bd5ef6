//! Whose seats differ between an earlier allotment and a later one, and why.

use std::borrow::Cow;

use super::corrected_cards::CorrectedCards;
use super::move_rows::{MoveCounts, MoveKind, MoveRow};
use super::sitting_rows::SittingRows;
use crate::zone::{
    Allotment, Center, CenterIx, EarlierMove, Hold, Matching, MoveReason, OwnCells, RoomIx,
    Sitting, Student, StudentIx, Turnover, Zone, canonical,
};

/// A zone with its seats.
#[derive(Clone, Copy)]
pub(super) struct Side<'z> {
    pub zone: &'z Zone,
    pub seats: &'z Allotment,
}

impl<'z> Side<'z> {
    fn center(self, student: Option<StudentIx>) -> Option<&'z Center> {
        Some(self.zone.center(self.seats.center_of(student?)?))
    }

    fn city(self, center: Option<&Center>) -> Option<&'z str> {
        Some(&self.zone.city(center?.city).id)
    }

    fn sittings(self, student: Option<StudentIx>) -> SittingRows<'z> {
        SittingRows {
            exam: &self.zone.exam,
            rooms: self.center(student).map_or(&[], |center| &center.rooms),
            sittings: student.map_or(&[], |student| self.seats.sittings.of(student)),
        }
    }

    fn columns(self, student: StudentIx) -> OwnCells<'z> {
        self.zone.notes.student_columns.of(student.at())
    }
}

/// What has become of one of the earlier centers.
#[derive(Clone, Default)]
pub(super) struct Fate {
    /// Its place in the later zone.
    center: Option<CenterIx>,
    /// By the earlier shifts: its seats now.
    seats: Vec<u32>,
    /// Whether its earlier students no longer fit.
    has_shrunk: bool,
    /// Whether they no longer fit beside the students who have since been pinned there.
    is_crowded_by_pins: bool,
    /// By its earlier rooms.
    rooms: Vec<RoomFate>,
}

#[derive(Clone)]
struct RoomFate {
    /// Its place in the later center.
    room: Option<RoomIx>,
    /// By the earlier shifts: its seats now, and its earlier students who are still in the exam.
    seats: Vec<u32>,
    loads: Vec<u32>,
}

impl RoomFate {
    /// `shifts` has the later place of each earlier shift.
    fn all_of(earlier: &Center, later: Option<&Center>, shifts: &[Option<usize>]) -> Vec<Self> {
        let rooms = later.map_or(&[][..], |center| &center.rooms);
        let ids = rooms.iter().map(|room| canonical(&room.id));
        let places: foldhash::HashMap<_, u32> = ids.zip(0..).collect();
        let mut fates = Vec::new();
        for room in &earlier.rooms {
            let room = places.get(&canonical(&room.id)).copied().map(RoomIx);
            let seats = |shift: &Option<usize>| Some(rooms[room?.at()].capacity.seats((*shift)?));
            fates.push(Self {
                room,
                seats: shifts.iter().map(|it| seats(it).unwrap_or(0)).collect(),
                loads: vec![0; shifts.len()],
            });
        }
        fates
    }
}

impl Fate {
    /// The room of each of a student's earlier sittings that has one, with the sitting's shift.
    fn rooms_of(&self, sittings: &[Sitting]) -> impl Iterator<Item = (&RoomFate, usize)> {
        let with_shift = |it: &Sitting| Some((&self.rooms[it.room?.at()], it.shift as usize));
        sittings.iter().filter_map(with_shift)
    }
}

/// One student whose seat differs.
#[derive(Clone, Copy)]
pub struct Move {
    /// Of the later zone, unless they were withdrawn.
    student: StudentIx,
    before: Option<StudentIx>,
    pub kind: MoveKind,
    pub reason: MoveReason,
}

impl Move {
    fn now(self) -> Option<StudentIx> {
        (self.kind != MoveKind::Withdrawn).then_some(self.student)
    }
}

pub struct Moves<'z> {
    before: Side<'z>,
    now: Side<'z>,
    /// `None` where both sides are of one zone.
    matching: Option<Matching>,
    turnover: Cow<'z, Turnover>,
    fates: Cow<'z, [Fate]>,
    corrected: CorrectedCards<'z>,
}

impl<'z> Moves<'z> {
    /// Those of a revision from the seats that it started from. `fates` keeps what was worked out.
    pub(super) fn of_revision(
        now: Side<'z>,
        fates: &'z std::sync::OnceLock<Vec<Fate>>,
    ) -> Option<Self> {
        let mut moves = Self {
            before: Side {
                zone: now.zone,
                seats: now.zone.previous.as_ref()?,
            },
            now,
            matching: None,
            turnover: Cow::Borrowed(&now.zone.notes.turnover),
            fates: Cow::default(),
            corrected: CorrectedCards::default(),
        };
        moves.fates = Cow::Borrowed(fates.get_or_init(|| moves.find_fates()));
        Some(moves)
    }

    /// Students and centers are matched by their ids.
    pub(super) fn between(before: Side<'z>, now: Side<'z>) -> Self {
        let matching = Matching::between(before.zone, now.zone);
        let mut moves = Self {
            before,
            now,
            turnover: Cow::Owned(matching.turnover()),
            matching: Some(matching),
            fates: Cow::default(),
            corrected: CorrectedCards::between(before.zone, now.zone),
        };
        moves.fates = Cow::Owned(moves.find_fates());
        moves
    }

    fn place_before(&self, student: StudentIx) -> Option<StudentIx> {
        match &self.matching {
            Some(matching) => matching.places[student.at()],
            None => Some(student),
        }
    }

    fn find_fates(&self) -> Vec<Fate> {
        let (earlier, later) = (self.before.zone, self.now.zone);
        let centers = later.centers_by_id();
        let shift_now = |shift: usize| match earlier.exam.shifts.get(shift) {
            Some(shift) => later.exam.shifts.iter().position(|it| it.id == shift.id),
            None => Some(0),
        };
        let shifts: Vec<_> = (0..earlier.exam.shift_count()).map(shift_now).collect();
        let mut fates = Vec::new();
        for before in &earlier.centers {
            let center = centers.get(&*canonical(&before.id)).copied();
            let seats = |shift: &Option<usize>| Some(later.center(center?).seats((*shift)?));
            fates.push(Fate {
                center,
                seats: shifts.iter().map(|it| seats(it).unwrap_or(0)).collect(),
                rooms: RoomFate::all_of(before, center.map(|it| later.center(it)), &shifts),
                ..Fate::default()
            });
        }
        let (loads, new_pins) = self.demand(&mut fates);
        for (fate, loads) in fates.iter_mut().zip(loads) {
            let pins = fate.center.map_or(0, |center| new_pins[center.at()]);
            for (load, &seats) in loads.into_iter().zip(&fate.seats) {
                fate.has_shrunk |= load > seats;
                fate.is_crowded_by_pins |= pins > 0 && load + pins > seats;
            }
        }
        fates
    }

    /// By earlier center and shift, the students who sat there and are still in the exam. And by
    /// later center, those who have since been pinned there. It also fills in the rooms' loads.
    fn demand(&self, fates: &mut [Fate]) -> (Vec<Vec<u32>>, Vec<u32>) {
        let mut loads = vec![vec![0; self.before.zone.exam.shift_count()]; fates.len()];
        let mut new_pins = vec![0; self.now.zone.centers.len()];
        for student in self.now.zone.students.iter() {
            let before = self.place_before(student.index);
            let from = before.and_then(|before| self.before.seats.center_of(before));
            if let Hold::Pinned(center) = student.hold
                && from.and_then(|from| fates[from.at()].center) != Some(center)
            {
                new_pins[center.at()] += 1;
            }
            if let Some(from) = from {
                let sittings = self.before.sittings(before).sittings;
                loads[from.at()][0] += u32::from(sittings.is_empty());
                for sitting in sittings {
                    loads[from.at()][sitting.shift as usize] += 1;
                    if let Some(room) = sitting.room {
                        fates[from.at()].rooms[room.at()].loads[sitting.shift as usize] += 1;
                    }
                }
            }
        }
        (loads, new_pins)
    }

    /// `None` if the student's card is as it was.
    pub fn of(&self, student: StudentIx) -> Option<Move> {
        let before = self.place_before(student);
        let from = before.and_then(|before| self.before.seats.center_of(before));
        let to = self.now.seats.center_of(student);
        if self.now.zone.is_announced() {
            return self.of_announced(student, before);
        }
        let is_same_center = match from {
            Some(from) => to.is_some() && self.fates[from.at()].center == to,
            None => to.is_none(),
        };
        let sittings = self.now.sittings(Some(student)).iter();
        if is_same_center && sittings.eq(self.before.sittings(before).iter()) {
            let sittings = self.now.seats.sittings.of(student);
            let reason = self.corrected.reason(before?, student, to?, sittings)?;
            return Some(Move {
                student,
                before,
                kind: MoveKind::CorrectedCard,
                reason,
            });
        }
        Some(Move {
            student,
            before,
            kind: MoveKind::of_seat(to.is_some()),
            reason: self.reason(&self.now.zone.students.get(student), before, from),
        })
    }

    /// Whether a student who has a seat needs another city slip. Another center in the same city
    /// and shifts needs none.
    pub fn changes_slip(&self, student: StudentIx) -> bool {
        let Some(before) = self.place_before(student) else {
            return true;
        };
        let sittings = self.now.seats.sittings.of(student);
        !self.keeps_city_and_shifts(student, Some(before))
            || self.corrected.include_slip(before, student, sittings)
    }

    fn keeps_city_and_shifts(&self, student: StudentIx, before: Option<StudentIx>) -> bool {
        let city = |side: Side<'z>, student| side.city(side.center(student));
        let shifts = |side: Side<'z>, student| {
            let sittings = side.sittings(student).iter();
            let in_shifts = sittings.filter(|sitting| !sitting.shift.is_empty());
            in_shifts.map(|sitting| (sitting.paper, sitting.shift))
        };
        city(self.before, before) == city(self.now, Some(student))
            && shifts(self.before, before).eq(shifts(self.now, Some(student)))
    }

    /// Where only cities were out, a change of center is no move.
    fn of_announced(&self, student: StudentIx, before: Option<StudentIx>) -> Option<Move> {
        if self.keeps_city_and_shifts(student, before) {
            return None;
        }
        let (from, to) = (self.before.center(before), self.now.center(Some(student)));
        let is_among = |students: &[StudentIx]| students.binary_search(&student).is_ok();
        let reason = match self.now.zone.students.get(student).hold {
            _ if is_among(&self.turnover.added) => MoveReason::Added,
            _ if from.is_none() => MoveReason::HadNoSeat,
            Hold::Pinned(_) => MoveReason::PlacedByBoard,
            _ if is_among(&self.turnover.changed) => MoveReason::RecordChanged,
            Hold::Free => MoveReason::CityShrank,
            _ if self.before.city(from) != self.now.city(to) => MoveReason::MovedUp,
            Hold::Announced(_) | Hold::Kept(_) => MoveReason::SolvedAgain,
        };
        Some(Move {
            student,
            before,
            kind: MoveKind::of_seat(to.is_some()),
            reason,
        })
    }

    fn reason(
        &self,
        student: &Student,
        before: Option<StudentIx>,
        from: Option<CenterIx>,
    ) -> MoveReason {
        let is_among = |students: &[StudentIx]| students.binary_search(&student.index).is_ok();
        let Some(from) = from else {
            if is_among(&self.turnover.added) {
                return MoveReason::Added;
            }
            return MoveReason::HadNoSeat;
        };
        let fate = &self.fates[from.at()];
        let sittings = self.before.sittings(before).sittings;
        let rooms = || fate.rooms_of(sittings);
        let zone = self.now.zone;
        let is_unsuitable = |center| !zone.suits(zone.profile(student), center);
        let is_unsuitable_room = |(room, _): (&RoomFate, usize)| {
            let suits = |center| zone.suits_room(zone.profile(student), center, room.room);
            fate.center.is_some_and(|center| !suits(center))
        };
        if fate.seats.iter().all(|&seats| seats == 0) {
            MoveReason::CenterClosed
        } else if matches!(student.hold, Hold::Pinned(center) if Some(center) != fate.center) {
            MoveReason::PlacedByBoard
        } else if is_among(&self.turnover.changed) {
            MoveReason::RecordChanged
        } else if sittings.iter().any(|it| fate.seats[it.shift as usize] == 0) {
            MoveReason::ShiftClosed
        } else if rooms().any(|(room, shift)| room.seats[shift] == 0) {
            MoveReason::RoomClosed
        } else if fate.center.is_some_and(is_unsuitable) {
            MoveReason::CenterUnsuitable
        } else if rooms().any(is_unsuitable_room) {
            MoveReason::RoomUnsuitable
        } else if self.has_moved_up(student, fate) {
            MoveReason::MovedUp
        } else if self.has_first_room(student, fate, sittings) {
            MoveReason::RoomsAdded
        } else if rooms().any(|(room, shift)| room.loads[shift] > room.seats[shift]) {
            MoveReason::RoomShrank
        } else if fate.has_shrunk {
            MoveReason::CenterShrank
        } else if fate.is_crowded_by_pins {
            MoveReason::Displaced
        } else {
            MoveReason::SolvedAgain
        }
    }

    /// Whether the student is in the same center, and their `earlier` sittings lack the room or the
    /// seat number that they have now.
    fn has_first_room(&self, student: &Student, fate: &Fate, earlier: &[Sitting]) -> bool {
        let now = self.now.seats.sittings.of(student.index);
        let has_room = |sittings: &[Sitting]| sittings.iter().any(|it| it.room.is_some());
        let is_first = earlier.is_empty() || (has_room(now) && !has_room(earlier));
        is_first && !now.is_empty() && self.now.seats.center_of(student.index) == fate.center
    }

    fn has_moved_up(&self, student: &Student, fate: &Fate) -> bool {
        let (Hold::Kept(to), Some(from)) = (student.hold, fate.center) else {
            return false;
        };
        let rank = |center| student.rank_of(self.now.zone.center(center).city);
        rank(to).unwrap_or(u32::MAX) < rank(from).unwrap_or(u32::MAX)
    }

    /// In the later zone's order, and then the withdrawn, where the earlier zone is at hand.
    pub fn iter(&self) -> impl Iterator<Item = Move> {
        let students = (0..self.now.seats.len() as u32).map(StudentIx);
        let withdrawn = self.matching.iter().flat_map(|it| &it.withdrawn);
        let withdrawals = withdrawn.map(|&student| Move {
            student,
            before: Some(student),
            kind: MoveKind::Withdrawn,
            reason: MoveReason::Withdrawn,
        });
        students.filter_map(|it| self.of(it)).chain(withdrawals)
    }

    /// The center of the later zone that a student had to leave, and why.
    pub fn departure(&self, student: StudentIx) -> Option<EarlierMove> {
        let one = self.of(student)?;
        if one.kind == MoveKind::CorrectedCard {
            return None;
        }
        let from = self.before.seats.center_of(one.before?)?;
        Some(EarlierMove {
            student,
            from: self.fates[from.at()].center?,
            reason: one.reason,
        })
    }

    pub fn rows(&self) -> impl Iterator<Item = MoveRow<'z>> {
        self.iter().map(|it| self.row(it))
    }

    pub fn row(&self, one: Move) -> MoveRow<'z> {
        let (from, to) = (self.before.center(one.before), self.now.center(one.now()));
        let side = match one.now() {
            Some(_) => self.now,
            None => self.before,
        };
        MoveRow {
            student: side.zone.students.id(one.student),
            from: from.map(|center| center.id.as_str()),
            to: to.map(|center| center.id.as_str()),
            from_sittings: self.before.sittings(one.before),
            to_sittings: self.now.sittings(one.now()),
            from_name: from.and_then(|center| center.name.as_deref()),
            from_city: self.before.city(from),
            to_name: to.and_then(|center| center.name.as_deref()),
            to_city: self.now.city(to),
            kind: one.kind,
            reason: one.reason,
            message: one.reason.in_words(one.kind, from),
            columns: side.columns(one.student),
        }
    }

    /// For each center of the later zone, whether its roll is not what it was.
    pub fn changed_centers(&self) -> Vec<bool> {
        // Without the earlier zone, nothing tells where the withdrawn sat.
        let is_unknown = self.matching.is_none() && self.turnover.withdrawn > 0;
        let mut has_changed = vec![is_unknown; self.now.zone.centers.len()];
        for one in self.iter() {
            let from = one.before.and_then(|it| self.before.seats.center_of(it));
            let left = from.and_then(|from| self.fates[from.at()].center);
            let joined = one.now().and_then(|it| self.now.seats.center_of(it));
            for center in [left, joined].into_iter().flatten() {
                has_changed[center.at()] = true;
            }
        }
        has_changed
    }

    pub fn counts(&self) -> MoveCounts {
        let mut counts = MoveCounts {
            withdrawn: self.turnover.withdrawn,
            ..MoveCounts::default()
        };
        for one in self.iter() {
            counts.new_cards += u64::from(one.kind == MoveKind::NewCard);
            counts.lost_seats += u64::from(one.kind == MoveKind::LostSeat);
            counts.corrected_cards += u64::from(one.kind == MoveKind::CorrectedCard);
            counts.displaced += u64::from(one.reason.is_displacement());
        }
        counts
    }
}
