//! Every clause that is true of one student and one city. A message must consist of these alone.

use super::case::Case;
use crate::rules::reason::ReasonCode;
use crate::support::wording::{counted, listed, quoted};
use crate::testing::{Naive, Seat};
use crate::zone::{CenterIx, SmallSet, Student};

const JOINTS: [&str; 4] = [", and ", ". ", ": ", "."];

type IsSuch<'f> = &'f dyn Fn(&Student) -> bool;

pub struct Truths<'z> {
    case: Case<'z>,
    city: &'z str,
    clauses: Vec<String>,
}

impl<'z> Truths<'z> {
    pub fn new(case: Case<'z>) -> Self {
        let mut truths = Self {
            case,
            city: &case.naive.zone.city(case.wanted.city).id,
            clauses: Vec::new(),
        };
        truths.of_the_board();
        truths.of_needs();
        truths.of_bars_and_tags();
        truths.of_free_seats();
        truths.of_shifts();
        truths.of_who_sits_there();
        truths.of_claims();
        truths
    }

    /// What is left of the message from the first clause that is not true.
    pub fn doubt<'m>(&self, mut message: &'m str) -> &'m str {
        loop {
            let known = self.clauses.iter().map(String::as_str).chain(JOINTS);
            let rests = known.filter_map(|clause| message.strip_prefix(clause));
            match rests.min_by_key(|rest| rest.len()) {
                Some(rest) => message = rest,
                None => return message,
            }
        }
    }

    fn add(&mut self, is_true: bool, clause: &str) {
        if is_true {
            self.clauses.push(clause.replace("CITY", self.city));
        }
    }

    fn of_the_board(&mut self) {
        let case = self.case;
        let held_back = |&center: &CenterIx| {
            let held_back = &case.naive.zone.center(center).held_back;
            held_back.iter().any(|&seats| seats > 0)
        };
        let has_reserve = case.centers().iter().any(held_back);
        let has_none = case.seats().is_empty();
        self.add(
            case.bears_out(ReasonCode::Pinned),
            "The board chose your center itself, so CITY was not considered for you",
        );
        self.add(
            case.bears_out(ReasonCode::Kept),
            "You keep the seat from the earlier allotment, so CITY was not considered again",
        );
        self.add(has_none && !has_reserve, "CITY has no seats for this exam");
        self.add(
            has_none && has_reserve,
            "The board keeps every seat in CITY in reserve",
        );
        self.add(
            has_reserve,
            "The board keeps some more seats there in reserve",
        );
    }

    fn of_needs(&mut self) {
        let case = self.case;
        let (naive, seats) = (case.naive, case.seats());
        let needs = naive.zone.profile(&case.student).needs;
        let names = |needs| listed(naive.zone.exam.facility_ids(needs));
        self.add(
            case.suitable_seats().is_empty(),
            "No center in CITY suits you",
        );
        let facilities = |seat: &Seat| naive.facilities_at(*seat);
        let unmet = needs.minus(SmallSet::union(seats.iter().map(facilities)));
        let clause = format!("you need {}, which none with seats has", names(unmet));
        self.add(!unmet.is_empty(), &clause);

        let has_all = |center: &CenterIx| {
            let own = seats.iter().filter(|seat| seat.center == *center);
            needs.is_subset(SmallSet::union(own.map(facilities)))
        };
        let clause = format!(
            "you need {}, which none with seats has together",
            names(needs)
        );
        self.add(!case.centers().iter().any(has_all), &clause);
        let is_in_one_room = seats.iter().any(|it| needs.is_subset(facilities(it)));
        self.add(!is_in_one_room, &format!("{clause} in one room"));
    }

    fn of_bars_and_tags(&mut self) {
        let Case { naive, student, .. } = self.case;
        let (zone, exam) = (naive.zone, &naive.zone.exam);
        let needs = zone.profile(&student).needs;
        let mut seats = self.case.seats();
        seats.retain(|&seat| needs.is_subset(naive.facilities_at(seat)));
        // The seats that meet the needs: those that only a bar denies them, and the others.
        let mut barred = Vec::new();
        let mut only_for = SmallSet::EMPTY;
        for seat in seats {
            let mut lists = vec![zone.center(seat.center).only_for, naive.only_for_at(seat)];
            lists.retain(|&list| !naive.passes(&student, list));
            if lists.is_empty() && !naive.is_barred(&student, seat.center) {
                return;
            }
            if lists.is_empty() {
                barred.push(zone.center(seat.center).id.as_str());
            }
            only_for = only_for | SmallSet::union(lists.into_iter());
        }
        barred.dedup();
        let need_names = listed(exam.facility_ids(needs));
        let seats = if barred.is_empty() {
            "the seats"
        } else {
            "the other seats"
        };
        let that_have = if needs.is_empty() {
            String::new()
        } else {
            format!(" that have {need_names}")
        };
        let tags = listed(exam.tag_ids(only_for));
        let clause = format!("{seats}{that_have} there are only for other students: {tags}");
        self.add(!only_for.is_empty(), &clause);

        let has_bars = !barred.is_empty();
        let barred = listed(barred);
        self.add(has_bars, &format!("you are barred from {barred}"));
        let clause =
            format!("you need {need_names}, and are barred from {barred}, where that need is met");
        self.add(has_bars, &clause);
    }

    fn of_free_seats(&mut self) {
        let case = self.case;
        let suitable = case.suitable_seats();
        let mut in_suitable_centers = case.seats();
        in_suitable_centers.retain(|seat| suitable.iter().any(|it| it.center == seat.center));
        self.add(case.is_full(), "CITY is full");
        self.add(
            case.are_taken(&suitable),
            "CITY has no free seat that suits you",
        );
        self.add(
            case.are_taken(&in_suitable_centers),
            "Every center in CITY that suits you is full",
        );
        self.add(
            case.has_free_seat(),
            "CITY has a free seat that you could be given. Please ask the board about it",
        );
        self.add(
            case.is_kept_closed(),
            "The next seat that you could be given in CITY is in a center that nobody uses, and \
             the board did not open it",
        );
    }

    fn of_shifts(&mut self) {
        let case = self.case;
        let suitable = case.suitable_seats();
        let mut in_suitable_centers = case.seats();
        in_suitable_centers.retain(|seat| suitable.iter().any(|it| it.center == seat.center));
        let subjects = [
            ("No center in CITY has SEATS", case.seats()),
            (
                "No center in CITY that suits you has SEATS",
                in_suitable_centers,
            ),
            ("No center in CITY has SEATS that suit you", suitable),
        ];
        for (subject, mut seats) in subjects {
            self.of_shifts_among(&subject.replace("SEATS", "seats"), &seats);
            seats.retain(|&seat| case.naive.free_at(seat) > 0);
            self.of_shifts_among(&subject.replace("SEATS", "free seats"), &seats);
        }
    }

    fn of_shifts_among(&mut self, subject: &str, seats: &[Seat]) {
        let Case { naive, student, .. } = self.case;
        let (exam, profile) = (&naive.zone.exam, naive.zone.profile(&student));
        for &paper in &profile.papers {
            let name = exam.paper_id(paper).map_or("the exam".to_owned(), quoted);
            let held_in = exam.shifts_of(paper);
            let unbarred = held_in.minus(profile.barred_shifts);
            let ways = [
                (held_in, format!("{name} is held")),
                (unbarred, format!("you may write {name}")),
            ];
            for (shifts, clause) in ways {
                let has_none = !seats.iter().any(|it| shifts.contains(it.shift as usize));
                let which = ["shift", "the shifts"][usize::from(shifts.len() > 1)];
                let ids = listed(exam.shift_ids(shifts));
                self.add(
                    has_none,
                    &format!("{subject} in {which} {ids}, in which {clause}"),
                );
            }
        }
        let papers = listed(profile.papers.iter().filter_map(|&it| exam.paper_id(it)));
        let clause = format!("{subject} for all of {papers}, each in a shift of its own");
        self.add(!has_timetable(naive, &student, seats), &clause);
        let mut unbarred = seats.to_vec();
        unbarred.retain(|seat| !profile.barred_shifts.contains(seat.shift as usize));
        self.add(
            !has_timetable(naive, &student, &unbarred),
            &format!("{clause} that is not barred to you"),
        );
    }

    fn of_who_sits_there(&mut self) {
        let case = self.case;
        let (zone, seated) = (case.naive.zone, case.seated());
        let given = "already given, by the board or by the earlier allotment";
        let is_all_held = case.is_full() && !seated.iter().any(Student::is_free);
        self.add(is_all_held, &format!("Every seat in CITY was {given}"));
        self.add(
            case.bears_out(ReasonCode::SeatsHeld),
            &format!("the seats that you would need were {given}"),
        );

        let has_holds = !seated.iter().all(Student::is_free);
        let seat = if has_holds { "open seat" } else { "seat" };
        let seats_of = |it: &Student| zone.profile(it).papers.len() as u64;
        let won = counted(case.winners().iter().map(seats_of).sum(), seat);
        let groups: [(&str, IsSuch); 2] = [
            ("students of higher priority", &|it| case.is_ahead(it)),
            (
                "students who have higher priority or who ranked it higher than you did",
                &|it| case.is_ahead_or_keener(it),
            ),
        ];
        for (students, is_such) in groups {
            self.add(
                case.is_full() && seated.iter().all(is_such),
                &format!("CITY filled its {won} with {students}"),
            );
            self.add(
                case.is_kept_out_by(is_such),
                &format!("the {seat}s that you would need went to {students}"),
            );
        }

        let last_class = case.winners().iter().map(|it| it.class).max();
        let last = last_class.and_then(|class| zone.standing(class));
        if let (Some(last), Some(own)) = (last, zone.standing(case.student.class)) {
            let scores = format!("has the score {last}, and yours is {own}");
            self.add(case.is_full(), &format!("The last of them {scores}"));
            self.add(
                true,
                &format!("The last to win a seat in the city {scores}"),
            );
        }
    }

    fn of_claims(&mut self) {
        let case = self.case;
        let lost_lottery = case.bears_out(ReasonCode::LotteryLost);
        self.add(
            lost_lottery && case.is_full(),
            "CITY could not seat everyone with your class and your choices, and the lottery among \
             you went to others",
        );
        self.add(
            lost_lottery,
            "the lottery among the students who are like you went to others",
        );
        for (rival, _) in case.rivals() {
            for class in [String::new(), format!(" (class {})", rival.class)] {
                let clause = format!(
                    "CITY turned away a student of higher priority{class} who wanted it at least \
                     as much as you did"
                );
                self.add(true, &clause);
            }
        }
        self.add(
            case.would_pass_over(),
            "You cannot be seated there ahead of them",
        );
        self.add(
            case.peers_drop() > Some(case.own_drop()),
            "Each student of your priority who won a seat there would have to drop more places on \
             their list than you did to reach a free seat, or would find none",
        );
        self.add(
            case.is_kept_out_by_equal_claims(),
            "To seat you there, a student whose claim is at least as good as yours would have had \
             to make way",
        );
        self.add(
            case.has_no_room() && !case.is_kept_out_by(|_| false),
            "To seat you there, another student would have had to give up their seat",
        );
    }
}

/// Whether one center has one of these seats for each of the student's papers.
fn has_timetable(naive: &Naive, student: &Student, seats: &[Seat]) -> bool {
    let is_listed = |seat| seats.contains(&seat);
    let mut centers = seats.iter().map(|seat| seat.center);
    centers.any(|center| !naive.ways_in(student, center, is_listed).is_empty())
}
