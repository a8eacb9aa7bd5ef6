//! The solver's prices and decisions as a certificate, which names everything by its id.

use std::collections::{BTreeMap, BTreeSet};

use crate::seats::{Bays, CenterSeats};
use crate::solver::index::{Ix, KindIx, NodeIx};
use crate::solver::lp::Prices;
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Cost, UNSEATED, split};
use crate::solver::model::ZoneModel;
use crate::solver::search::{PartProof, ProofStep};
use crate::zone::certificate::{self as format, Certificate, Decision, Example, Leaf, Part, Pool};
use crate::zone::{Center, SmallSet, Student};

/// The bound of step 3. `relaxed` is the market's solved flow.
pub fn of_flow(model: &ZoneModel, relaxed: &Flow) -> Certificate {
    let market = &model.market;
    let has_price = |city: NodeIx| relaxed.price(city) > 0;
    let mut claim = relaxed.cost();
    for group in market.groups.iter() {
        let slots = market.slots_of(group);
        let best = slots[0].unit_cost;
        let mut favorites = slots.iter().take_while(|slot| slot.unit_cost == best);
        if !favorites.any(|slot| has_price(slot.node)) {
            claim -= group.cost(best) * Cost::from(group.size);
        }
    }
    let cities = market.nodes().filter(|&city| has_price(city));
    let mut writer = PartWriter::new(model, cities, claim);
    writer.add_leaf(&relaxed.prices(), |city| whole_city(model, city));
    certificate(model, vec![writer])
}

/// That someone must go without a seat, since these cities have too few in these shifts that meet
/// these needs. Each student must have some city that could seat them.
pub fn of_shortage(
    model: &ZoneModel,
    cities: &BTreeSet<NodeIx>,
    shifts: SmallSet,
    needs: SmallSet,
) -> Certificate {
    let mut writer = PartWriter::new(model, cities.iter().copied(), UNSEATED);
    let prices = Prices {
        scale: 0,
        of_pools: cities.iter().map(|&city| (city, 1)).collect(),
    };
    writer.add_leaf(&prices, |city| {
        let centers = model.cities[city].centers.iter();
        pool(model, centers, shifts, |it| it.bays_meeting(needs))
    });
    certificate(model, vec![writer])
}

/// The bound of steps 4 and 5.
pub fn of_search(model: &ZoneModel, parts: &[PartProof]) -> Certificate {
    let mut writers = Vec::new();
    for part in parts {
        let mut writer = PartWriter::new(model, part.cities.iter().copied(), part.claim);
        let places = &part.pooled.places;
        let pool_of = |node: NodeIx| {
            let place = &places[node];
            let city = part.cities[place.city];
            if place.centers.is_empty() {
                return whole_city(model, city);
            }
            let centers = place.centers.iter();
            let centers = centers.map(|&at| &model.cities[city].centers[at]);
            pool(model, centers, place.shifts, |_| place.bays)
        };
        for step in &part.steps {
            match *step {
                ProofStep::Decision { slot, class } => {
                    let city = part.cities[places[slot.node].city];
                    writer.add_decision(city, slot.kind, slot.unit_cost + 1, class);
                }
                ProofStep::Leaf(ref prices) => writer.add_leaf(prices, pool_of),
            }
        }
        writers.push(writer);
    }
    certificate(model, writers)
}

fn certificate(model: &ZoneModel, mut writers: Vec<PartWriter>) -> Certificate {
    writers.retain(|writer| writer.claim > 0);
    if has_settled_more_than_a_certificate(model) {
        writers.clear();
    }
    Certificate::new(writers.into_iter().map(PartWriter::finish).collect())
}

/// The model also takes a held student's seat off a center if their choice of shifts or rooms makes
/// no difference. Its prices then say nothing of the seats that a certificate counts.
fn has_settled_more_than_a_certificate(model: &ZoneModel) -> bool {
    let zone = model.zone;
    let has_like_rooms = |center: &Center| {
        let traits = |room| {
            (
                center.facilities_in(room),
                room.map(|it| center.room(it).only_for),
            )
        };
        let first = center.rooms_or_whole().map(traits).next();
        center.rooms_or_whole().all(|it| Some(traits(it)) == first)
    };
    let are_rooms_alike: Vec<bool> = zone.centers.iter().map(has_like_rooms).collect();
    let is_in_doubt = |student: Student| {
        let Some(center) = student.hold.center() else {
            return false;
        };
        let is_settled = model.group_of[student.index] == Ix::NONE;
        let kept = zone.kept_sittings.of(student.index);
        let has_shifts = !kept.is_empty() || zone.exam.shift_count() == 1;
        let has_rooms = !kept.is_empty() && kept.iter().all(|it| it.room.is_some());
        is_settled && !(has_shifts && (has_rooms || are_rooms_alike[center.at()]))
    };
    zone.has_sittings() && zone.students.iter().any(is_in_doubt)
}

fn whole_city(model: &ZoneModel, city: NodeIx) -> Pool {
    let city = &model.cities[city];
    pool(model, city.centers.iter(), city.shifts, |_| Bays::ALL)
}

fn pool<'c>(
    model: &ZoneModel,
    centers: impl Iterator<Item = &'c CenterSeats>,
    shifts: SmallSet,
    bays_in: impl Fn(&CenterSeats) -> Bays,
) -> Pool {
    let zone = model.zone;
    let mut pool = Pool::default();
    if shifts != zone.exam.all_shifts() {
        pool.shifts = owned(zone.exam.shift_ids(shifts));
    }
    for center in centers {
        let stated = zone.center(center.index);
        let mut wings = Vec::new();
        for (place, wing) in center.wings.iter().enumerate() {
            if !(center.seats.bays_of(place, shifts) & bays_in(center)).is_empty() {
                wings.push(wing);
            }
        }
        if wings.is_empty() {
            continue;
        }
        pool.centers.push(stated.id.clone());
        if wings.len() < center.wings.len() {
            let rooms = wings.iter().flat_map(|wing| &wing.rooms);
            let rooms = owned(rooms.map(|&room| stated.room(room).id.as_str()));
            pool.rooms.insert(stated.id.clone(), rooms);
        }
    }
    pool
}

fn owned<'z>(ids: impl Iterator<Item = &'z str>) -> Vec<String> {
    let mut ids: Vec<String> = ids.map(str::to_owned).collect();
    ids.sort_unstable();
    ids
}

struct PartWriter<'m> {
    model: &'m ZoneModel<'m>,
    cities: Vec<String>,
    claim: Cost,
    /// Only those that have a price at some leaf, and their places by node.
    pools: Vec<Pool>,
    places: BTreeMap<NodeIx, usize>,
    examples: BTreeMap<(NodeIx, KindIx), Example>,
    steps: Vec<format::Step>,
}

impl<'m> PartWriter<'m> {
    fn new(model: &'m ZoneModel, cities: impl Iterator<Item = NodeIx>, claim: Cost) -> Self {
        Self {
            model,
            cities: owned(cities.map(|city| model.city_id(city))),
            claim,
            pools: Vec::new(),
            places: BTreeMap::new(),
            examples: BTreeMap::new(),
            steps: Vec::new(),
        }
    }

    fn add_decision(&mut self, city: NodeIx, kind: KindIx, rank: u32, class: u32) {
        let known = self.examples.entry((city, kind));
        let like = known.or_insert_with(|| example(self.model, city, kind));
        self.steps.push(format::Step::Decision(Box::new(Decision {
            city: self.model.city_id(city).to_owned(),
            rank,
            class,
            like: like.clone(),
        })));
    }

    fn add_leaf(&mut self, prices: &Prices, pool_of: impl Fn(NodeIx) -> Pool) {
        let mut by_place = vec![0; self.pools.len()];
        for &(node, price) in &prices.of_pools {
            let place = *self.places.entry(node).or_insert_with(|| {
                self.pools.push(pool_of(node));
                by_place.push(0);
                self.pools.len() - 1
            });
            by_place[place] = price as u128;
        }
        // Where every better plan seats everyone, nobody pays for going without.
        let per_weight = if self.claim > UNSEATED { UNSEATED } else { 0 };
        self.steps.push(format::Step::Leaf(Leaf {
            per_weight: (prices.scale * per_weight) as u128,
            per_penalty: prices.scale as u64,
            prices: by_place,
        }));
    }

    fn finish(mut self) -> Part {
        for step in &mut self.steps {
            if let format::Step::Leaf(leaf) = step {
                leaf.prices.resize(self.pools.len(), 0);
            }
        }
        Part {
            cities: self.cities,
            unallotted_weight: split(self.claim).unallotted,
            penalty: split(self.claim).penalty,
            pools: self.pools,
            steps: self.steps,
        }
    }
}

/// The first of the zone's profiles that is of this kind in the city.
fn example(model: &ZoneModel, city: NodeIx, kind: KindIx) -> Example {
    let zone = model.zone;
    let exam = &zone.exam;
    let city = &model.cities[city];
    let mut profiles = model.profiles.samples.iter().map(|&it| exam.profile(it));
    let kind = model.kinds.get(kind);
    let Some(profile) = profiles.find(|it| city.kind_of(zone, &model.features, it) == *kind) else {
        return Example::default();
    };
    let barred = profile.barred_centers.iter().map(|&it| zone.center(it));
    let barred = barred.filter(|center| center.city == city.index);
    Example {
        papers: owned(profile.papers.iter().filter_map(|&it| exam.paper_id(it))),
        needs: owned(exam.facility_ids(profile.needs)),
        tags: owned(exam.tag_ids(profile.tags)),
        barred_centers: owned(barred.map(|center| center.id.as_str())),
        barred_shifts: owned(exam.shift_ids(profile.barred_shifts)),
    }
}
