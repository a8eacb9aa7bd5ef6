//! Certificates against a search of every allotment: the solver's own, and forged ones.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{Unsound, certify, proven_bound};
use crate::solver;
use crate::testing::{
    Naive, Run, Shape, accepted_draw, exam_optimum, hold_some, mixed_problem_of, mixed_zone,
    no_hurry, random_exam_problem, random_problem, revised, revised_under_cities, with,
};
use crate::zone::certificate::{Certificate, Decision, Example, Leaf, Part, Pool, Step};
use crate::zone::{Allotment, CenterIx, Hold, OnShortage, ProfileIx, Zone};

/// More than any tiny zone's centers, so that its objective tells the penalty.
const ALPHA: f64 = 1000.0;

/// The least unallotted weight, and then the least penalty.
fn optimum(zone: &Zone) -> (u64, u64) {
    let mut zone = zone.clone();
    zone.options.on_shortage = OnShortage::LeaveUnallotted;
    zone.options.alpha = Some(ALPHA);
    let (weight, objective) = exam_optimum(&zone).unwrap();
    (weight.into(), (objective / ALPHA) as u64)
}

/// Whether it ends in an allotment or not.
fn run(zone: &Zone) -> Run {
    let mut run = Run::default();
    _ = solver::solve(zone, no_hurry(), &mut |event| run.hear(event));
    run
}

fn bound(zone: &Zone, certificate: &Certificate) -> Result<(u64, u64), Unsound> {
    let bound = proven_bound(zone, certificate)?;
    Ok((bound.weight, bound.penalty))
}

fn has_decisions(certificate: &Certificate) -> bool {
    certificate.parts.iter().any(|part| part.steps.len() > 1)
}

/// Few seats and long lists, so that rule 5 often costs something.
fn crowded_zone(seed: u64, students: usize) -> Option<Zone> {
    let rng = &mut Rng::with_seed(seed);
    let cities = rng.usize(2..=4);
    let shape = Shape {
        cities,
        centers: cities + rng.usize(0..=2),
        students,
        classes: 4,
        seats: 0.7 + 0.6 * rng.f64(),
        choices: 1..=3,
    };
    let problem = match seed % 3 {
        0 => random_problem(rng, &shape),
        1 => random_exam_problem(rng, &shape),
        _ => return accepted_draw(&mixed_problem_of(seed, students..=students)),
    };
    let mode = ["fail", "leave_unallotted"][rng.usize(..2)];
    accepted_draw(&with(problem, json!({"on_shortage": mode})))
}

#[derive(Debug, Default)]
struct Tally {
    solves: u32,
    certified: u32,
    by_decisions: u32,
    failures: u32,
}

impl Tally {
    /// Each certificate must pass, since one that fails would cost its job the solver's proof.
    fn count(&mut self, zone: &Zone, seed: u64) -> Run {
        let run = run(zone);
        let mut is_least = false;
        for certificate in &run.certificates {
            let bytes = serde_json::to_vec(certificate).unwrap();
            let certified = certify(zone, run.allotments.last(), &bytes);
            let certified = certified.unwrap_or_else(|it| panic!("seed {seed}: {it}"));
            is_least = certified.is_least;
        }
        let has_low_alpha = zone.alpha() < zone.centers.len() as f64;
        self.solves += u32::from(!has_low_alpha);
        if is_least && !has_low_alpha {
            self.certified += 1;
            self.by_decisions += u32::from(run.certificates.last().is_some_and(has_decisions));
            self.failures += u32::from(run.allotments.is_empty());
        }
        run
    }

    fn assert_most_are_certified(&self, percent: u32) {
        assert!(100 * self.certified >= percent * self.solves, "{self:?}");
        assert!(self.by_decisions > 5 && self.failures > 5, "{self:?}");
    }
}

#[test]
fn the_solvers_certificates_pass_and_prove_no_more_than_the_optimum() {
    let mut tally = Tally::default();
    for seed in 0..300 {
        let zone = if seed % 2 == 0 {
            mixed_zone(seed)
        } else {
            crowded_zone(seed, 5)
        };
        let Some(zone) = zone else { continue };
        let best = optimum(&zone);
        for certificate in tally.count(&zone, seed).certificates {
            assert!(bound(&zone, &certificate).unwrap() <= best, "seed {seed}");
        }
    }
    tally.assert_most_are_certified(97);
}

#[test]
fn those_of_larger_zones_and_of_their_revisions_pass() {
    let mut tally = Tally::default();
    let mut under_cities = Tally::default();
    for seed in 0..120 {
        let Some(zone) = crowded_zone(seed, 14) else {
            continue;
        };
        let Some(allotment) = tally.count(&zone, seed).allotments.pop() else {
            continue;
        };
        if let Ok(revision) = revised(&zone, &allotment, &json!({"close_centers": ["E0"]})) {
            tally.count(&revision, seed);
        }
        let late = |id| json!({"id": id, "class": 1, "preferences": ["C0", "C1"]});
        let changes = json!({"students": [late("L1"), late("L2")]});
        if let Ok(revision) = revised_under_cities(&zone, &allotment, &changes) {
            under_cities.count(&revision, seed);
        }
        let mut with_holds = zone.clone();
        let places = Naive::of(&zone, &allotment).places;
        hold_some(&mut with_holds, &places, &mut Rng::with_seed(seed));
        tally.count(&with_holds, seed);
    }
    tally.assert_most_are_certified(95);
    assert!(under_cities.certified > 20, "{under_cities:?}");
}

/// Looks for a proof of a claim by trial and error. The checker's refusals say which leaf to mend.
struct Forger<'z> {
    zone: &'z Zone,
    rng: Rng,
}

impl Forger<'_> {
    const TRIES: usize = 40;
    /// Large beside any penalty, and small beside the solver's own.
    const PER_WEIGHT: u128 = 1000;

    fn some_of<'i>(&mut self, ids: impl Iterator<Item = &'i String>, share: f64) -> Vec<String> {
        ids.filter(|_| self.rng.f64() < share).cloned().collect()
    }

    fn pool(&mut self) -> Pool {
        let zone = self.zone;
        let center = &zone.centers[self.rng.usize(..zone.centers.len())];
        let mut pool = Pool {
            centers: self.some_of(zone.centers.iter().map(|it| &it.id), 0.2),
            shifts: self.some_of(zone.exam.shifts.iter().map(|it| &it.id), 0.3),
            ..Pool::default()
        };
        pool.centers.push(center.id.clone());
        let rooms = self.some_of(center.rooms.iter().map(|it| &it.id), 0.4);
        if !rooms.is_empty() {
            pool.rooms.insert(center.id.clone(), rooms);
        }
        pool
    }

    fn decision(&mut self, part: &Part) -> Step {
        let Zone { exam, centers, .. } = self.zone;
        let like = Example {
            papers: self.some_of(exam.papers.iter().map(|it| &it.id), 0.4),
            needs: self.some_of(exam.facilities.iter(), 0.2),
            tags: self.some_of(exam.tags.iter(), 0.5),
            barred_centers: self.some_of(centers.iter().map(|it| &it.id), 0.1),
            barred_shifts: self.some_of(exam.shifts.iter().map(|it| &it.id), 0.1),
        };
        Step::Decision(Box::new(Decision {
            city: self.rng.choice(&part.cities).cloned().unwrap_or_default(),
            rank: self.rng.u32(1..=3),
            class: self.rng.u32(0..=4),
            like,
        }))
    }

    fn reprice(&mut self, leaf: &mut Leaf) {
        if self.rng.bool() {
            leaf.per_weight = Self::PER_WEIGHT;
            leaf.per_penalty = 1;
            for price in &mut leaf.prices {
                let of_weight = self.rng.u128(..=4) * Self::PER_WEIGHT;
                let choices = [0, 0, *price, *price, self.rng.u128(..=6), of_weight];
                *price = choices[self.rng.usize(..choices.len())];
            }
        } else {
            // That some pools have too few seats, at any cost.
            (leaf.per_weight, leaf.per_penalty) = (0, 0);
            leaf.prices.fill_with(|| self.rng.bool().into());
        }
    }

    /// One part with all cities, a pool for each, and no proof yet of this bound.
    fn blank(&mut self, (weight, penalty): (u64, u64)) -> Certificate {
        let zone = self.zone;
        let mut pools = vec![Pool::default(); zone.cities.len()];
        for center in &zone.centers {
            pools[center.city.at()].centers.push(center.id.clone());
        }
        pools.push(self.pool());
        let leaf = Leaf {
            per_weight: Self::PER_WEIGHT,
            per_penalty: 1,
            prices: vec![0; pools.len()],
        };
        let mut blank = Certificate::new(vec![Part {
            cities: zone.cities.iter().map(|it| it.id.clone()).collect(),
            unallotted_weight: 0,
            penalty: 0,
            pools,
            steps: vec![Step::Leaf(leaf)],
        }]);
        let beside_part = bound(zone, &blank).unwrap();
        blank.parts[0].unallotted_weight = weight - beside_part.0;
        blank.parts[0].penalty = penalty - beside_part.1;
        blank
    }

    /// Changes the parts themselves: their cities, their pools, or their number.
    fn regroup(&mut self, parts: &mut Vec<Part>) {
        let at = self.rng.usize(..parts.len());
        match self.rng.usize(..6) {
            0 => parts.push(parts[at].clone()),
            1 => {
                let mut other = parts[at].clone();
                let middle = self.rng.usize(..=other.cities.len());
                other.cities = parts[at].cities.split_off(middle);
                parts.push(other);
            }
            2 => parts[at].cities = self.some_of(self.zone.cities.iter().map(|it| &it.id), 0.8),
            3 | 4 => {
                parts[at].pools.push(self.pool());
                for step in &mut parts[at].steps {
                    if let Step::Leaf(leaf) = step {
                        leaf.prices.push(0);
                    }
                }
            }
            _ => {}
        }
    }

    /// The bound of the first change to the certificate that passes, if any does.
    fn forge(&mut self, mut certificate: Certificate) -> Option<(u64, u64)> {
        for _ in 0..Self::TRIES {
            let refusal = match bound(self.zone, &certificate) {
                Ok(bound) => return Some(bound),
                Err(Unsound::Untrue(refusal)) => refusal,
                Err(Unsound::Malformed(_) | Unsound::TooLarge) => return None,
            };
            let words = refusal.split([' ', ',']);
            let places: Vec<usize> = words.filter_map(|it| it.parse().ok()).collect();
            let part = &mut certificate.parts[places[0] - 1];
            let at = places[1] - 1;
            if self.rng.usize(..5) == 0 {
                let split = [self.decision(part), part.steps[at].clone()];
                part.steps.splice(at..at, split);
            } else if let Step::Leaf(leaf) = &mut part.steps[at] {
                self.reprice(leaf);
            }
        }
        None
    }
}

#[test]
fn no_forgery_proves_more_than_the_optimum() {
    let mut proofs = 0;
    for seed in 0..60 {
        let Some(zone) = &crowded_zone(seed, 4) else {
            continue;
        };
        let best = optimum(zone);
        let rng = Rng::with_seed(seed);
        let mut forger = Forger { zone, rng };
        let beside_parts = bound(zone, &Certificate::new(Vec::new())).unwrap();
        // The true claim shows that the forger can find a proof where there is one.
        if best > beside_parts {
            let truth = forger.blank(best);
            proofs += u32::from(forger.forge(truth) == Some(best));
        }

        let mut forgeries = vec![forger.blank((best.0, best.1 + 1))];
        let mut altered = run(zone).certificates.pop().unwrap();
        if !altered.parts.is_empty() {
            forgeries.push(altered.clone());
            forger.regroup(&mut altered.parts);
            forgeries.push(altered.clone());
            altered.parts[0].penalty += 1;
            forgeries.push(altered);
            forgeries[1].parts[0].unallotted_weight += 1;
            forgeries[1].parts[0].penalty = 0;
        }
        for forgery in forgeries {
            let passed = forger.forge(forgery);
            assert!(passed <= Some(best), "seed {seed}: {passed:?} > {best:?}");
        }
    }
    assert!(proofs > 1, "{proofs}");
}

/// The zone with one student's class, rank or profile changed, or with one seat more.
fn neighbor(zone: &Zone, rng: &mut Rng) -> Zone {
    let mut zone = zone.clone();
    let students = &mut zone.students;
    let student = rng.usize(..students.len());
    match rng.usize(..4) {
        0 => students.classes[student] = rng.u32(1..=zone.classes),
        1 if !students.choices.is_empty() => {
            let choice = rng.usize(..students.choices.len());
            students.choices[choice].rank = rng.u32(1..=3);
            zone.open_choices();
        }
        2 if students.holds[student] == Hold::Free => {
            students.profiles.resize(students.len(), ProfileIx(0));
            students.profiles[student] = ProfileIx(rng.u32(..zone.exam.profiles.len() as u32));
        }
        _ => {
            let at = rng.usize(..zone.centers.len());
            let seats = zone.seats_of(&zone.centers[at]).map(|it| it as u32 + 1);
            let seats = seats.collect();
            if zone.centers[at].rooms.is_empty() {
                zone.centers[at].set_shift_capacities(seats);
            }
        }
    }
    zone
}

/// Such a certificate is as near to a false proof as one can be.
#[test]
fn nor_does_the_certificate_of_a_zone_that_is_nearly_the_same() {
    let (mut passed, mut refused) = (0, 0);
    for seed in 0..500 {
        let Some(zone) = &crowded_zone(seed, 5) else {
            continue;
        };
        let Some(certificate) = run(zone).certificates.pop().filter(has_decisions) else {
            continue;
        };
        let rng = &mut Rng::with_seed(seed);
        for _ in 0..25 {
            let other = neighbor(zone, rng);
            let Ok(bound) = bound(&other, &certificate) else {
                refused += 1;
                continue;
            };
            assert!(bound <= optimum(&other), "seed {seed}: {other:?}");
            passed += 1;
        }
    }
    assert!(passed > 100 && refused > 100, "{passed} and {refused}");
}

/// The zone of `docs/internals/method.md`, whose optimum is a weight of 1 and a penalty of 4.
fn worked_zone() -> Zone {
    crate::testing::zone(&json!({
        "options": {"on_shortage": "leave_unallotted"},
        "centers": [
            {"id": "a", "city": "A", "capacity": 1},
            {"id": "b", "city": "B", "capacity": 1},
            {"id": "c", "city": "C", "capacity": 2},
        ],
        "students": [
            {"id": 1, "class": 1, "preferences": ["A", "B", "C"]},
            {"id": 2, "class": 1, "preferences": ["A", "B", "C"]},
            {"id": 3, "class": 2, "preferences": ["A"]},
            {"id": 4, "class": 2, "preferences": ["B"]},
        ],
    }))
}

/// If A turns away nobody of class 1, it has one seat for two. Otherwise student 3 is out. Students
/// 1 and 2 then pay 4 each at these prices, student 4 pays 2, and the seats are worth 6.
fn worked_certificate() -> Value {
    json!({"version": 1, "parts": [{
        "cities": ["A", "B"], "unallotted_weight": 1, "penalty": 4,
        "pools": [{"centers": ["a"]}, {"centers": ["b"]}],
        "steps": [
            {"decision": {"city": "A", "rank": 1, "class": 1}},
            {"leaf": {"per_weight": 0, "per_penalty": 0, "prices": [1, 0]}},
            {"leaf": {"per_weight": 100, "per_penalty": 1, "prices": [4, 2]}},
        ],
    }]})
}

#[test]
fn each_fault_is_named() {
    let zone = worked_zone();
    let check = |json: &str| certify(&zone, None, json.as_bytes());
    let sound = worked_certificate().to_string();
    let bound = check(&sound).unwrap().bound;
    assert_eq!((bound.weight, bound.penalty), (1, 4));

    let first_leaf = r#"{"leaf":{"per_penalty":0,"per_weight":0,"prices":[1,0]}},"#;
    let like_one_barred = r#""rank":1,"like":{"barred_centers":["a"]}"#;
    let largest = format!("[{0},{0}]", u128::MAX);
    for (old, new, named) in [
        (first_leaf, "", "a branch is missing: it has 1 of 2 leaves"),
        (first_leaf, &*first_leaf.repeat(2), "step 4 comes after"),
        (
            r#""penalty":4"#,
            r#""penalty":5"#,
            "prices of step 3 do not",
        ),
        // Neither of these decisions closes A to student 3.
        (r#""rank":1"#, r#""rank":2"#, "prices of step 3 do not"),
        (r#""rank":1"#, like_one_barred, "prices of step 3 do not"),
        ("[1,0]", "[0,1]", "prices of step 2 do not"),
        ("[4,2]", &largest, "prices of step 3 do not"),
        ("[4,2]", "[4]", "step 3 does not have one price for each"),
        ("[4,2]", "[4,-2]", "cannot be read"),
        (r#""city":"A""#, r#""city":"C""#, "a city outside the part"),
        (r#"["A","B"]"#, r#"["A","A"]"#, "\"A\" is in a part already"),
        (r#"["b"]"#, r#"["z"]"#, "center \"z\" is not in the problem"),
        (r#""version":1"#, r#""version":2"#, "has version 2"),
    ] {
        assert!(sound.contains(old), "{old}");
        let refusal = check(&sound.replace(old, new)).unwrap_err().to_string();
        assert!(refusal.contains(named), "{refusal}");
    }
}

#[test]
fn an_allotment_below_the_bound_is_a_contradiction() {
    let zone = worked_zone();
    // Everyone has a seat, which breaks rule 5.
    let centers = [2, 2, 0, 1].map(|at| Some(CenterIx(at)));
    let allotment: Allotment = centers.into_iter().collect();
    let bytes = worked_certificate().to_string();
    let refusal = certify(&zone, Some(&allotment), bytes.as_bytes());
    assert!(matches!(refusal, Err(Unsound::Untrue(_))), "{refusal:?}");
}

#[test]
fn one_that_would_take_too_long_is_refused() {
    // Twelve papers fit into a hundred shifts in 10¹⁵ ways.
    let named = |count| (0..count).map(|id| json!({"id": id})).collect::<Value>();
    let zone = crate::testing::zone(&json!({
        "shifts": named(100),
        "papers": named(12),
        "centers": [{"id": "a", "city": "A", "capacity": 1}],
        "students": [{"id": 1, "class": 1, "preferences": ["A"]}],
    }));
    let certificate = json!({"version": 1, "parts": [{
        "cities": ["A"], "unallotted_weight": 0, "penalty": 1, "pools": [],
        "steps": [{"leaf": {"per_weight": 0, "per_penalty": 1, "prices": []}}],
    }]});
    let refusal = certify(&zone, None, certificate.to_string().as_bytes());
    assert!(matches!(refusal, Err(Unsound::TooLarge)), "{refusal:?}");
}
