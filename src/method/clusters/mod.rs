//! A method for sparse checks, whose cost depends on the weight and hardly on the length.
//!
//! A lightest wanted word holds no other codeword. So each proper part of it, a cluster, leaves some check open, and
//! that check holds another symbol of the word. The search starts from one symbol and branches on those of an open check.
//!
//! Invariant: if a wanted word is within the weight of a search, then the search meets one that is as light as any.

mod bans;
mod bars;
mod crowd;
mod dives;
mod growth;
mod halves;
mod job;
mod lanes;
mod last;
mod lists;
mod prices;
mod rays;
mod search;
mod state;
mod tally;
mod tree;
mod trials;
mod walk;

pub(super) use job::with_units_of;
pub(super) use state::State;
pub(super) use tally::Tally;

use std::sync::Arc;

use self::dives::Dives;
use self::growth::{Growth, Level};
use self::rays::Rays;
use self::search::{Aim, Graph, Outline, Search};
use self::trials::{Course, Trials};
use super::{GraphTarget, Method};
use crate::Proof;
use crate::code::Checks;
use crate::options::Options;
use crate::pulse::{Flow, Pulse};
use crate::rng::Rng;
use crate::run::{Resources, Runner, Sink, Step};
use crate::structure::Group;

/// The search goes straight to the limit if that costs at most this many times the next weight.
const JUMP: f64 = 12.0;
/// A weight that takes more nanoseconds is never passed over, since its bound is worth having.
const LONGEST_SKIPPED: f64 = 1e10;
/// The rest of a search is taken to be at most this many times its next step, since the limit may yet fall.
const LOOK_AHEAD: f64 = 30.0;
/// Trials and dives each get this share of the whole search at most.
const SIDE_SHARE: f64 = 0.04;
/// While the limit may yet fall, they get this share of the past and next steps.
const NEAR_SHARE: f64 = 0.3;
/// Longer trials tell nothing more.
const LONGEST_TRIALS: f64 = 2e9;
/// A forecast of more than an hour waits this long for the dives, in nanoseconds.
const HOUR: f64 = 3.6e12;
const LONGEST_WAIT: f64 = 1e10;
/// What a search is taken to cost where it is forced to be elaborate.
const ELABORATE_COST: f64 = 5e7;

pub(super) struct Clusters<'a> {
    target: GraphTarget<'a>,
    graph: Graph<'a>,
    /// They are made for the first search.
    rays: Option<Arc<Rays>>,
    trials: Trials,
    dives: Dives,
    may_dive: bool,
    /// It takes the place of the trials, for tests.
    picker: Option<Rng>,
    state: State,
    /// That of the open step.
    search: Option<Search<'a>>,
    growth: Growth,
    /// The roots of the last search.
    roots: Option<usize>,
    spent: f64,
    /// They will be given up rather than cost more.
    pub budget: f64,
}

impl<'a> Graph<'a> {
    fn of(target: GraphTarget<'a>, options: &Options, resources: &Resources) -> Graph<'a> {
        let GraphTarget { checks, symbols, subcode, .. } = target;
        Graph { checks, width: symbols.width(), subcode, without: options.forced.without, isa: resources.isa }
    }
}

impl<'a> Clusters<'a> {
    pub fn new(
        target: GraphTarget<'a>,
        state: State,
        options: &Options,
        resources: &Resources,
    ) -> Clusters<'a> {
        let graph = Graph::of(target, options, resources);
        let mut growth = Growth::new(graph);
        if state.searched > 0 {
            growth.restart(Level { weight: state.searched, cost: state.cost.max(1.0) });
            growth.rate = state.rate.max(1.0);
        }
        Clusters {
            target,
            graph,
            rays: None,
            trials: Trials::default(),
            dives: Dives::new(),
            may_dive: !options.forced.no_probes,
            picker: options.forced.elaborate.then(|| Rng::new(options.seed)),
            state,
            search: None,
            growth,
            roots: None,
            spent: 0.0,
            budget: f64::INFINITY,
        }
    }

    pub fn save(&self) -> Vec<u8> {
        self.state.save()
    }

    pub fn has_open_step(&self) -> bool {
        self.state.is_open()
    }

    pub fn spent(&self) -> f64 {
        self.spent
    }

    /// Uses these checks and this group from the next search on.
    pub fn adopt(&mut self, checks: &'a Checks, group: &Group) {
        if !std::ptr::eq(checks, self.graph.checks) {
            self.graph.checks = checks;
            self.rays = None;
            self.growth.restart(self.growth.last());
        }
        if self.trials.adopt(&group.generators) {
            let last = self.growth.last();
            self.growth.set_roots(group.orbits.count());
            // A resumed cost was measured with the group already.
            if self.roots.is_none() && self.state.searched > 0 {
                self.growth.restart(last);
            }
        }
    }

    /// The weight of the search that follows one up to `searched`.
    fn weight_after(&self, searched: usize, limit: usize) -> usize {
        let limit = limit.min(self.target.length());
        let next = self.target.divisibility.round_up(searched + 1).min(limit);
        let cost = self.growth.cost_at(next);
        let is_near = |weight: usize| self.growth.cost_at(weight) <= JUMP * cost;
        if cost > LONGEST_SKIPPED || !self.growth.is_telling() {
            next
        } else if is_near(limit) {
            limit
        } else {
            // Where the cost grows slowly, each search costs about twice the last.
            let doubling = (2f64.ln() / self.growth.rate.ln()) as usize;
            self.target.divisibility.round_down(searched + doubling.min(searched)).clamp(next, limit)
        }
    }

    fn next_weight(&self, limit: usize) -> usize {
        self.state
            .open
            .as_ref()
            .map_or_else(|| self.weight_after(self.state.searched, limit), |tree| tree.weight)
    }

    pub fn next_cost(&self, limit: usize) -> f64 {
        let first_setup =
            if self.rays.is_none() { 80.0 * self.graph.checks.rows.nonzeros() as f64 } else { 0.0 };
        first_setup + self.growth.cost_at(self.next_weight(limit).min(limit))
    }

    /// The cost of all searches up to `limit`.
    pub fn cost_to(&self, limit: usize) -> f64 {
        let limit = limit.min(self.target.length());
        let mut weight = self.next_weight(limit);
        let mut cost = self.next_cost(limit);
        while weight < limit && cost < 1e300 {
            weight = self.weight_after(weight, limit);
            cost += self.growth.cost_at(weight);
        }
        cost
    }

    /// The work that better checks or a larger group would shorten.
    pub fn worth_of_structure(&self, limit: usize) -> f64 {
        if self.picker.is_some() {
            return ELABORATE_COST;
        }
        self.cost_to(limit).min(LOOK_AHEAD * (self.spent + self.next_cost(limit))).min(self.budget)
    }

    fn rays(&mut self, pulse: &mut Pulse) -> Flow<Arc<Rays>> {
        let rays = self.rays.take().map_or_else(|| self.graph.rays(pulse), Ok)?;
        Ok(self.rays.insert(rays).clone())
    }

    fn new_search(&mut self, weight: usize, pulse: &mut Pulse) -> Flow<Search<'a>> {
        let rays = self.rays(pulse)?;
        let outline = Outline {
            aim: Aim::Lightest,
            weight,
            generators: &self.trials.generators,
            order: self.trials.order,
            cost: if self.picker.is_some() { ELABORATE_COST } else { self.growth.cost_at(weight) },
        };
        Search::new(self.graph, rays, outline, pulse)
    }

    /// The time for work on this process alone, while the others wait.
    fn side_allowance(&self, runner: &Runner) -> f64 {
        let limit = runner.lightest().limit();
        let near = (self.spent + self.next_cost(limit)).min(self.budget);
        (SIDE_SHARE * (self.spent + self.cost_to(limit))).min(NEAR_SHARE * near)
            / runner.monitor.processes() as f64
    }

    /// Looks for a lighter word, if that is due before the next search. Returns whether it did.
    pub fn dive(&mut self, runner: &mut Runner) -> Flow<bool> {
        self.dive_within(self.side_allowance(runner), runner)
    }

    /// The same with an `allowance` for all dives.
    pub fn dive_within(&mut self, allowance: f64, runner: &mut Runner) -> Flow<bool> {
        if self.has_open_step() || !self.may_dive {
            return Ok(false);
        }
        let rays = self.rays(&mut runner.pulse())?;
        let course = Course { graph: self.graph, rays, growth: &self.growth, searched: self.state.searched };
        self.dives.run(course, &self.trials, allowance, runner)
    }

    /// Whether a long forecast may well fall, since the dives have hardly begun.
    pub fn is_premature(&self, runner: &Runner) -> bool {
        let lightest = runner.lightest();
        let is_early = self.spent + self.dives.spent < LONGEST_WAIT;
        is_early && self.may_dive && lightest.goal.at_least.is_none() && self.cost_to(lightest.limit()) > HOUR
    }

    fn run_trials(&mut self, runner: &mut Runner) -> Flow {
        let budget = self.side_allowance(runner).min(LONGEST_TRIALS);
        let rays = self.rays(&mut runner.pulse())?;
        if let Some(rng) = &mut self.picker {
            return self.trials.pick(rng, &rays, &mut runner.pulse());
        }
        let course = Course { graph: self.graph, rays, growth: &self.growth, searched: self.state.searched };
        if let Some(outcome) = self.trials.run(course, budget, runner)? {
            self.spent += outcome.spent;
            self.growth.scale(outcome.ratio);
        }
        Ok(())
    }
}

impl Method for Clusters<'_> {
    fn bound(&self) -> usize {
        self.state.searched + 1
    }

    fn price(&mut self, _: f64, runner: &mut Runner) -> Flow<Option<f64>> {
        Ok(Some(self.cost_to(runner.lightest().limit())))
    }

    fn next_step(&mut self, runner: &mut Runner) -> Flow<Step> {
        let search = match self.state.open.clone() {
            Some(tree) => {
                let pulse = &mut runner.pulse();
                Search::of_tree(self.graph, self.rays(pulse)?, Aim::Lightest, tree, pulse)?
            }
            None => {
                self.run_trials(runner)?;
                self.new_search(self.next_weight(runner.lightest().limit()), &mut runner.pulse())?
            }
        };
        self.state.open = Some(search.tree.clone());
        let cost = self.growth.cost_at(search.tree.weight.min(runner.lightest().limit()));
        Ok(self.search.insert(search).step(cost))
    }

    fn run_step(&mut self, step: Step, runner: &mut Runner) -> Flow {
        let mut search = self.search.take().expect("the step was fixed");
        runner.run_everywhere(&mut search, step.cost)?;
        let weight = search.tree.weight.min(runner.lightest().limit());
        let cost = search.measured_cost().unwrap_or(step.cost);
        self.spent += cost + self.growth.setup();
        self.growth.record(Level { weight, cost });
        self.roots = Some(search.orbits.count());
        self.state =
            State { searched: weight.max(self.state.searched), cost, rate: self.growth.rate, open: None };
        Ok(())
    }

    fn is_saved(&self) -> bool {
        true
    }

    fn explain(&self) -> Proof {
        let checks = self.graph.checks.rows.rows();
        let mut theorem =
            format!("the clusters of its {checks} checks were grown up to weight {}", self.state.searched);
        if let Some(roots) = self.roots {
            theorem += &format!(", from {roots} {}", if roots == 1 { "root" } else { "roots" });
        }
        self.target.proof(theorem, self.bound())
    }
}
