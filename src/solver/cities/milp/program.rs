//! One piece as an integer program: the variables, and the rows of rules 1 to 6.
//!
//! The binaries say which centers open and which applications are turned away. With them fixed the
//! rest is a flow, so students are continuous here, and the whole-numbered plan comes from a last
//! flow. Only where a city is seen close up are they integers.
//!
//! The order of variables and rows decides which of several optima CBC finds.

use std::collections::BTreeMap;

use good_lp::{Expression, Variable, constraint, variable};

use super::piece::{Piece, PieceCity};
use crate::solver::cbc::{Milp, Solution};
use crate::solver::city_program::{CityProgram, Headcount};
use crate::solver::index::{ArcIx, IxVec, NodeIx};
use crate::solver::lp::flow::Flow;
use crate::solver::market::rule5::{Application, Precedents};
use crate::solver::market::{Cost, Plan, Slot, SplitCost, split};

/// Arcs, in order, for each of some applications.
type ArcsByApplication = BTreeMap<Application, Vec<ArcIx>>;

/// What the variables of a piece's [`Milp`] stand for.
pub struct PieceProgram<'p> {
    piece: &'p Piece<'p>,
    close_ups: BTreeMap<NodeIx, CityProgram<'p>>,
    /// The students on each allowed arc.
    students: IxVec<ArcIx, Option<Variable>>,
    /// For each city, whether each of its uncertain centers opens.
    opens: IxVec<NodeIx, Vec<Variable>>,
    /// Whether someone of an application, or of a higher class in its slot, is turned away.
    turns_away: BTreeMap<Application, Variable>,
}

impl<'p> PieceProgram<'p> {
    /// Adds the piece's variables and rules to `milp`.
    pub fn new(piece: &'p Piece, counts_centers: bool, milp: &mut Milp) -> Self {
        let mut program = Self {
            piece,
            close_ups: BTreeMap::new(),
            students: piece.market.per_arc(None),
            opens: IxVec::default(),
            turns_away: BTreeMap::new(),
        };
        program.add_students(milp);
        program.add_cities(milp);
        program.add_priority(milp);
        program.add_close_ups(counts_centers, milp);
        program
    }

    /// The uncertain centers that open.
    pub fn centers(&self) -> Expression {
        let on_ladders: Expression = self.opens.iter().flatten().sum();
        let close_ups = self.close_ups.values();
        on_ladders + close_ups.map(CityProgram::opened).sum::<Expression>()
    }

    /// The same for each city, in a solution with this plan.
    pub fn opened(&self, solution: &Solution, plan: &Plan) -> IxVec<NodeIx, u64> {
        let loads = self.piece.market.loads(plan);
        let opened = |(node, city): (NodeIx, &PieceCity)| match self.close_ups.get(&node) {
            Some(program) => program.opened_in(solution),
            None => city.reach.partition_point(|&seats| seats < loads[node]) as u64,
        };
        self.piece.cities.entries().map(opened).collect()
    }

    /// The arcs' variables, each with one half of its [`Piece::extra_cost`], where that is not 0.
    pub fn extra_costs(&self, half: impl Fn(SplitCost) -> u64) -> Vec<(Variable, u64)> {
        let mut costs = Vec::new();
        for (arc, &students) in self.students.entries() {
            let Some(students) = students else { continue };
            let cost = half(split(self.piece.extra_cost(arc)));
            if cost > 0 {
                costs.push((students, cost));
            }
        }
        costs
    }

    fn students_on(&self, arcs: &[ArcIx]) -> Expression {
        arcs.iter().filter_map(|&arc| self.students[arc]).sum()
    }

    /// The most students that these arcs, in order, can carry: each of their groups once.
    fn max_students_on(&self, arcs: &[ArcIx]) -> u32 {
        let market = &self.piece.market;
        arcs.chunk_by(|&a, &b| market.owner(a) == market.owner(b))
            .map(|same_group| market.group_of(same_group[0]).size)
            .sum()
    }

    /// Rules 1 and 3: each student takes one allowed arc.
    fn add_students(&mut self, milp: &mut Milp) {
        let piece = self.piece;
        let has_close_ups = piece.close_ups().next().is_some();
        milp.is_nearly_whole = has_close_ups;
        for arc in piece.allowed_arcs() {
            let size = piece.market.group_of(arc).size;
            let mut students = variable().min(0).max(size);
            if has_close_ups {
                students = students.integer();
            }
            self.students[arc] = Some(milp.variables.add(students));
        }
        for group in piece.market.groups.iter() {
            let placed: Expression = self.students[group.arcs()].iter().flatten().sum();
            milp.rows.push(placed.eq(f64::from(group.size)));
        }
    }

    fn add_cities(&mut self, milp: &mut Milp) {
        let piece = self.piece;
        let mut arcs_at = piece.market.per_node(Vec::new());
        for arc in piece.allowed_arcs() {
            arcs_at[piece.market.node_of(arc)].push(arc);
        }
        for (node, city) in piece.cities.entries() {
            self.add_city(milp, city, &arcs_at[node]);
        }
    }

    /// Rules 2, 4 and 6: a city's load is within the centers that open, and they open in order.
    fn add_city(&mut self, milp: &mut Milp, city: &PieceCity, arcs: &[ArcIx]) {
        let range = city.range;
        let binary = variable().binary();
        let opens = milp.variables.add_vector(binary, city.uncertain_centers());
        for pair in opens.windows(2) {
            milp.rows.push(constraint!(pair[1] <= pair[0]));
        }
        if range.binds || !opens.is_empty() {
            let seats = open_seats(city, &opens, range.most);
            milp.rows.push(self.students_on(arcs).leq(seats));
        }
        if range.binds && range.least > 0 {
            let least = f64::from(range.least);
            milp.rows.push(self.students_on(arcs).geq(least));
        }

        // The row of seats again, for those who like the city best. It is implied, but far
        // tighter: a sliver of a center no longer holds all its own students.
        let mut own = arcs.to_vec();
        own.retain(|&arc| self.piece.extra_cost(arc) == 0);
        let demand = self.max_students_on(&own);
        if !opens.is_empty() && city.reach[0] < demand && demand < range.most {
            let seats = open_seats(city, &opens, demand);
            milp.rows.push(self.students_on(&own).leq(seats));
        }
        self.opens.push(opens);
    }

    /// Rule 5, in rows that grow linearly with the classes.
    fn add_priority(&mut self, milp: &mut Milp) {
        let market = &self.piece.market;
        let mut possible = Precedents::new(market);
        let mut seating = ArcsByApplication::new();
        let mut passing = ArcsByApplication::new();
        for arc in self.piece.allowed_arcs() {
            let application = Application::of(market, arc);
            possible.seat(application);
            seating.entry(application).or_default().push(arc);
            for better in market.passed_over(arc) {
                let passed = Application::of(market, better);
                passing.entry(passed).or_default().push(arc);
            }
        }
        // To turn an application away matters only where a weaker application could be seated.
        passing.retain(|&application, _| possible.forbid_turning_away(application));
        let turning_slots = self.add_turning_away(milp, passing);
        self.add_keeping_out(milp, seating, &turning_slots);
    }

    /// Gives each application a binary that is 1 if any of it takes an arc that passes its slot
    /// over. Returns, for each city, the slots that have binaries.
    fn add_turning_away(
        &mut self,
        milp: &mut Milp,
        passing: ArcsByApplication,
    ) -> IxVec<NodeIx, Vec<Slot>> {
        let mut turning_slots = self.piece.market.per_node(Vec::new());
        for (application, arcs) in passing {
            let turns_away = milp.variables.add(variable().binary());
            let max_students = f64::from(self.max_students_on(&arcs));
            let passers = self.students_on(&arcs);
            milp.rows.push(passers.leq(max_students * turns_away));
            match self.turns_away_above(application) {
                Some(higher) => milp.rows.push(constraint!(higher <= turns_away)),
                None => turning_slots[application.slot.node].push(application.slot),
            }
            self.turns_away.insert(application, turns_away);
        }
        turning_slots
    }

    /// Keeps each application out of its slot if a higher class is turned away there or at a better
    /// one.
    fn add_keeping_out(
        &self,
        milp: &mut Milp,
        seating: ArcsByApplication,
        turning_slots: &IxVec<NodeIx, Vec<Slot>>,
    ) {
        for (application, arcs) in seating {
            for &slot in &turning_slots[application.slot.node] {
                if slot.unit_cost <= application.slot.unit_cost
                    && let Some(turns_away) = self.turns_away_above(Application {
                        slot,
                        ..application
                    })
                {
                    let seats = self.piece.market.seats[slot.node];
                    let max_seated = f64::from(self.max_students_on(&arcs).min(seats));
                    let seated = self.students_on(&arcs);
                    let row = (seated + max_seated * turns_away).leq(max_seated);
                    milp.rows.push(row);
                }
            }
        }
    }

    /// The binary of the nearest class above the application's that its slot may turn away.
    fn turns_away_above(&self, application: Application) -> Option<Variable> {
        let highest = Application {
            class: 0,
            ..application
        };
        let (_, &binary) = self.turns_away.range(highest..application).next_back()?;
        Some(binary)
    }

    fn add_close_ups(&mut self, counts_centers: bool, milp: &mut Milp) {
        let piece = self.piece;
        let market = &piece.market;
        let mut requests = BTreeMap::new();
        for (city, close_up) in piece.close_ups() {
            requests.insert(city, close_up.request(piece.model, counts_centers));
        }
        for arc in market.arcs() {
            let Some(request) = requests.get_mut(&market.node_of(arc)) else {
                continue;
            };
            let headcount = |arcs: &[ArcIx]| Headcount {
                applicant: piece.applicant(arc),
                students: self.students_on(arcs),
                most: market.group_of(arc).size.into(),
            };
            if piece.allowed[arc] {
                request.arrivals.push(headcount(&[arc]));
            }
            let worse: Vec<ArcIx> = market.worse_arcs(arc).collect();
            if !worse.is_empty() {
                request.turned_away.push(headcount(&worse));
            }
        }
        for ((city, close_up), request) in piece.close_ups().zip(requests.into_values()) {
            self.close_ups
                .insert(city, close_up.add_rows(request, milp));
        }
    }

    /// The whole-numbered plan of a solution.
    pub fn plan(&self, solution: &Solution) -> Option<Plan> {
        if self.close_ups.is_empty() {
            return self.last_flow(solution);
        }
        let on_arc = |it: &Option<Variable>| it.map_or(0, |it| solution.integer(it) as u32);
        let plan = self.students.map(on_arc);
        let mut groups = self.piece.market.groups.iter();
        let is_whole = groups.all(|group| plan[group.arcs()].iter().sum::<u32>() == group.size);
        is_whole.then_some(plan)
    }

    /// The cheapest plan under the binaries of `solution`.
    fn last_flow(&self, solution: &Solution) -> Option<Plan> {
        let piece = self.piece;
        let market = &piece.market;
        let mut flow = Flow::new(market);
        for (node, opens) in self.opens.entries() {
            let opened = opens.iter().filter(|&&open| solution.is_set(open)).count();
            flow.set_seats(node, piece.cities[node].reach[opened]);
        }

        let mut chosen = Precedents::new(market);
        for (&application, &binary) in &self.turns_away {
            if solution.is_set(binary) {
                chosen.turn_away(application);
            }
        }
        let may_pass = |better: ArcIx| {
            let binary = self.turns_away.get(&Application::of(market, better));
            binary.is_none_or(|&binary| solution.is_set(binary))
        };
        for group in market.groups.indices() {
            flow.restrict(group, |arc| {
                piece.allowed[arc]
                    && !chosen.forbid_seating(Application::of(market, arc))
                    && market.passed_over(arc).all(may_pass)
            });
        }
        flow.solve(Cost::MAX)?;
        Some(flow.into_plan())
    }
}

/// The seats of the city's open centers, with none counted beyond `max_seats`.
fn open_seats(city: &PieceCity, opens: &[Variable], max_seats: u32) -> Expression {
    let reach = |opened: usize| city.reach[opened].min(max_seats);
    let mut seats = Expression::from(f64::from(reach(0)));
    for (before, &open) in opens.iter().enumerate() {
        seats.add_mul(reach(before + 1) - reach(before), open);
    }
    seats
}
