//! Makes a whole exam of a generated zone.
//!
//! A city keeps its share of the seats, and divides them between the shifts as the students who
//! chose it first need them. So each shift is about as crowded as the single sitting was.

use fastrand::Rng;

use super::{
    CenterIx, Exam, Paper, PaperIx, Profile, ProfileIx, Shift, SmallSet, Student, Students, Zone,
};

const TWO_PAPER_SHARE: f64 = 0.1;
const NEED_SHARE: f64 = 0.01;
const BARRED_SHARE: f64 = 0.01;
/// Of the centers beside each city's largest, which always is.
const ACCESSIBLE_SHARE: f64 = 0.5;
const ACCESSIBLE: SmallSet = SmallSet(1);

#[derive(Clone, Copy, Debug)]
pub struct ExamRecipe {
    pub shifts: usize,
    pub papers: usize,
    pub seed: u64,
}

/// `zone` is a single sitting in which every student lists a city.
pub fn spread_over_shifts(mut zone: Zone, recipe: &ExamRecipe) -> Zone {
    // The zone was drawn from the seed itself.
    let rng = &mut Rng::with_seed(!recipe.seed);
    let shift = |number| Shift {
        id: format!("Shift {number}"),
        name: None,
    };
    zone.exam = Exam {
        shifts: (1..=recipe.shifts).map(shift).collect(),
        papers: papers(recipe),
        facilities: vec!["accessible".into()],
        tags: Vec::new(),
        profiles: Vec::new(),
    };
    let mut centers_of = vec![Vec::new(); zone.cities.len()];
    for (center, index) in zone.centers.iter().zip(0..) {
        centers_of[center.city.at()].push(CenterIx(index));
    }
    give_access(&mut zone, &centers_of, rng);
    give_profiles(&mut zone, &centers_of, rng);
    divide_seats(&mut zone);
    zone
}

/// Papers and shifts are dealt to each other in turn, until each has one at least.
fn papers(recipe: &ExamRecipe) -> Vec<Paper> {
    let paper = |number| Paper {
        id: format!("Paper {number}"),
        shifts: SmallSet::EMPTY,
    };
    let mut papers: Vec<Paper> = (1..=recipe.papers).map(paper).collect();
    for turn in 0..recipe.papers.max(recipe.shifts) {
        let paper = &mut papers[turn % recipe.papers];
        paper.shifts = paper.shifts.with(turn % recipe.shifts);
    }
    papers
}

fn give_access(zone: &mut Zone, centers_of: &[Vec<CenterIx>], rng: &mut Rng) {
    for centers in centers_of {
        let largest = centers
            .iter()
            .max_by_key(|&&center| zone.center(center).capacity);
        for center in centers {
            if Some(center) == largest || rng.f64() < ACCESSIBLE_SHARE {
                zone.centers[center.at()].facilities = ACCESSIBLE;
            }
        }
    }
}

fn give_profiles(zone: &mut Zone, centers_of: &[Vec<CenterIx>], rng: &mut Rng) {
    let mut profiles = Vec::new();
    let mut places = foldhash::HashMap::default();
    let mut students = Students::default();
    for student in zone.students.iter() {
        let home = student.choices[0].city;
        let drawn = draw_profile(&zone.exam, &centers_of[home.at()], rng);
        let profile = *places.entry(drawn).or_insert_with_key(|drawn: &Profile| {
            profiles.push(drawn.clone());
            ProfileIx(profiles.len() as u32 - 1)
        });
        students.push(
            zone.students.id(student.index),
            Student { profile, ..student },
        );
    }
    if profiles.is_empty() {
        profiles.push(Profile::default());
    }
    zone.students = students;
    zone.exam.profiles = profiles;
}

fn draw_profile(exam: &Exam, home_centers: &[CenterIx], rng: &mut Rng) -> Profile {
    let count = exam.papers.len() as u32;
    let first = PaperIx(rng.u32(..count));
    let mut profile = Profile {
        papers: vec![first],
        ..Profile::default()
    };
    // As in real exams, only some pairs of papers are offered.
    let second = PaperIx((first.0 + 1) % count);
    if !exam.shifts_of(first).meets(exam.shifts_of(second)) && rng.f64() < TWO_PAPER_SHARE {
        profile.papers.push(second);
        profile.papers.sort_unstable();
    }
    if rng.f64() < NEED_SHARE {
        profile.needs = ACCESSIBLE;
    } else if home_centers.len() > 1 && rng.f64() < BARRED_SHARE {
        profile
            .barred_centers
            .push(home_centers[rng.usize(..home_centers.len())]);
    }
    profile
}

fn divide_seats(zone: &mut Zone) {
    let shift_count = zone.exam.shift_count();
    // Each city starts with one student who is spread over all shifts, so that none is left bare.
    let mut students = vec![1.0; zone.cities.len()];
    let mut sittings = vec![vec![1.0 / shift_count as f64; shift_count]; zone.cities.len()];
    for student in zone.students.iter() {
        let home = student.choices[0].city.at();
        students[home] += 1.0;
        for &paper in &zone.profile(&student).papers {
            let shifts = zone.exam.shifts_of(paper);
            for shift in shifts.iter() {
                sittings[home][shift] += 1.0 / shifts.len() as f64;
            }
        }
    }
    for center in &mut zone.centers {
        let city = center.city.at();
        let seats_per_student = f64::from(center.capacity) / students[city];
        let seats = |sittings: &f64| (sittings * seats_per_student).ceil() as u32;
        center.set_shift_capacities(sittings[city].iter().map(seats).collect());
    }
}
