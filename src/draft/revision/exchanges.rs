//! Making room for a student by a chain of moves: they take a guest's seat, who takes another's,
//! and the last takes a free one.
//!
//! The crowds of one-paper students that fit into a center form a matroid. So this is matroid
//! partitioning: a shortest chain always works, and a student who has none cannot be seated beside
//! those who are. With several papers a chain may fail, and a way may be missed.

use foldhash::{HashMap, HashSet};

use super::center_order::is_barred;
use super::hosting::Hosting;
use crate::zone::{CenterIx, CityIx, ProfileIx, Student, StudentIx};

/// A search tries so many centers in the student's own order, and the rest in the city's.
const PREFERRED_CENTERS: usize = 16;

/// What searches have seen. Students of one profile have the same moves, so one stands for all.
#[derive(Default)]
struct Seen {
    profiles: HashSet<ProfileIx>,
    /// By kind, the centers that no such student has tried, since they were barred to each.
    untried: HashMap<usize, Vec<CenterIx>>,
}

/// A student who needs a seat in the course of a chain.
#[derive(Clone, Copy)]
struct Link {
    student: StudentIx,
    /// The center that they leave, and the link that comes in their place. The first has none.
    ousted: Option<(CenterIx, usize)>,
}

struct ChainStep<'z> {
    student: Student<'z>,
    from: Option<CenterIx>,
    to: CenterIx,
}

pub struct Exchanges<'h, 'z> {
    hosting: &'h mut Hosting<'z>,
    city: CityIx,
    centers: Vec<CenterIx>,
    /// What a search saw that found no chain. No later chain passes through it.
    hopeless: Seen,
}

impl<'h, 'z> Exchanges<'h, 'z> {
    pub fn new(hosting: &'h mut Hosting<'z>, city: CityIx) -> Self {
        Self {
            centers: hosting.order.centers_of(city).to_vec(),
            hosting,
            city,
            hopeless: Seen::default(),
        }
    }

    /// Searches breadth first, for a student who found no free seat.
    pub fn seat(&mut self, student: &Student) -> bool {
        if self.hopeless.profiles.contains(&student.profile) {
            return false;
        }
        let mut search = ExchangeSearch {
            links: vec![Link {
                student: student.index,
                ousted: None,
            }],
            seen: Seen::default(),
        };
        search.seen.profiles.insert(student.profile);
        let mut next = 0;
        while next < search.links.len() {
            if self.extend(&mut search, next) {
                return true;
            }
            next += 1;
        }
        self.hopeless.profiles.extend(search.seen.profiles);
        self.hopeless.untried.extend(search.seen.untried);
        false
    }

    /// Tries the student of this link in each center. Returns whether a chain has been carried out.
    fn extend(&mut self, search: &mut ExchangeSearch, link: usize) -> bool {
        let zone = self.hosting.zone;
        let student = zone.students.get(search.links[link].student);
        let kind = self.hosting.kinds.place_of(&student);
        let known = search.seen.untried.get(&kind);
        let (first, rest) = match known.or(self.hopeless.untried.get(&kind)) {
            Some(untried) => (untried.clone(), 0..0),
            None => (self.preferred_centers(&student), 0..self.centers.len()),
        };
        let mut untried = Vec::new();
        for turn in 0..first.len() + rest.len() {
            let center = match first.get(turn) {
                Some(&center) => center,
                None => self.centers[turn - first.len()],
            };
            if is_barred(zone, &student, center) {
                untried.push(center);
            } else if self.oust_from(center, search, link) {
                return true;
            }
        }
        search.seen.untried.insert(kind, untried);
        false
    }

    fn preferred_centers(&self, student: &Student) -> Vec<CenterIx> {
        let hosting = &*self.hosting;
        let suits = |center: CenterIx| {
            let seats = hosting.occupancies[center.at()].center();
            hosting.kinds.of(student).suits(seats) && !is_barred(hosting.zone, student, center)
        };
        let order = &hosting.order;
        order.first_few(student, self.city, PREFERRED_CENTERS, suits)
    }

    /// Adds a link for each guest whose seat would do for the student of `link`, until one of them
    /// has a free seat to go to.
    fn oust_from(&mut self, center: CenterIx, search: &mut ExchangeSearch, link: usize) -> bool {
        let (zone, kinds) = (self.hosting.zone, self.hosting.kinds);
        let coming = kinds.of(&zone.students.get(search.links[link].student));
        if !coming.suits(self.hosting.occupancies[center.at()].center()) {
            return false;
        }
        let mut would_fit = HashMap::default();
        for guest in self.unseen_guests(center, &search.seen) {
            let guest = zone.students.get(guest);
            let occupancy = &mut self.hosting.occupancies[center.at()];
            let fits = would_fit.entry(kinds.place_of(&guest));
            if !*fits.or_insert_with(|| occupancy.has_room_instead_of(coming, kinds.of(&guest))) {
                continue;
            }
            search.seen.profiles.insert(guest.profile);
            search.links.push(Link {
                student: guest.index,
                ousted: Some((center, link)),
            });
            if let Some(free) = self.hosting.free_center(&guest, self.city)
                && self.carry_out(&search.links, free)
            {
                return true;
            }
        }
        false
    }

    /// The last of each profile to have come. The order of rows must not decide who moves.
    fn unseen_guests(&self, center: CenterIx, seen: &Seen) -> Vec<StudentIx> {
        let mut guests = Vec::new();
        for (profile, alike) in &self.hosting.guests[center.at()] {
            if !seen.profiles.contains(profile) && !self.hopeless.profiles.contains(profile) {
                guests.extend(alike.last());
            }
        }
        let zone = self.hosting.zone;
        zone.students
            .sort_by_priority(&mut guests, zone.options.seed);
        guests.reverse();
        guests
    }

    /// Makes the moves of the chain that ends with the last link, or none if they do not all fit.
    fn carry_out(&mut self, links: &[Link], free: CenterIx) -> bool {
        let zone = self.hosting.zone;
        let mut moves = Vec::new();
        let mut next = Some((free, links.len() - 1));
        while let Some((to, link)) = next {
            next = links[link].ousted;
            moves.push(ChainStep {
                student: zone.students.get(links[link].student),
                from: next.map(|(center, _)| center),
                to,
            });
        }
        let departures = || moves.iter().filter_map(|it| Some((&it.student, it.from?)));
        for (student, from) in departures() {
            self.hosting.leave(student, from);
        }
        let enters = |one: &&ChainStep| self.hosting.enter(&one.student, one.to);
        let entered = moves.iter().take_while(enters).count();
        if entered == moves.len() {
            return true;
        }
        for one in &moves[..entered] {
            self.hosting.leave(&one.student, one.to);
        }
        for (student, from) in departures() {
            self.hosting.enter(student, from);
        }
        false
    }
}

struct ExchangeSearch {
    links: Vec<Link>,
    seen: Seen,
}
