//! The clusters as a method. A step is one search up to some weight, and the weights rise from step to step.

use std::sync::Arc;

use super::certificate::{clusters_step, grow_for_replay};
use super::counting::ClusterCounter;
use super::fault_sets::FaultSetCounter;
use super::growth::{Growth, MeasuredSearch};
use super::job::{JOB_TAG, with_units_of};
use super::points::Points;
use super::search::{Aim, Graph, Search};
use super::splitting::Outline;
use super::state::State;
use super::trials::{History, Trials};
use crate::BigUint;
use crate::certificate::ProofStep;
use crate::code::Checks;
use crate::error::Abort;
use crate::method::interface::{Context, Forecast, Method, Registration, Rival, Started, damaged};
use crate::options::Options;
use crate::polling::{Flow, Poller};
use crate::problem::{Group, Lifting, Problem};
use crate::proof::{Argument, Proof};
use crate::rng::Rng;
use crate::run::{Lighter, Runner, Sink, Step};
use crate::stored::Stored;
use crate::tuning::Work;
use crate::tuning::clusters::*;
use crate::tuning::scheduler::{ELABORATE_WORK, INTERRUPTION_RATIO, LONG_FORECAST};

pub(in crate::method) const REGISTRATION: Registration = Registration {
    name: "clusters",
    tag: JOB_TAG,
    is_allowed: Options::allows_clusters,
    is_decisive: false,
    meets_words: true,
    start,
    read_job: Some(with_units_of),
};

pub(super) struct Clusters<'a> {
    /// That of the context, or its relaxation.
    problem: &'a Problem,
    /// The words that each search must meet.
    aim: Aim,
    graph: Graph<'a>,
    /// They are made for the first search.
    points: Option<Arc<Points>>,
    trials: Trials,
    /// The version of the group that the trials have.
    group_version: usize,
    /// It takes the place of the trials, for tests.
    picker: Option<Rng>,
    state: State,
    /// That of the open step.
    search: Option<Search<'a>>,
    growth: Growth,
    /// The roots of the last search.
    roots: Option<usize>,
    spent: Work,
}

fn start<'a>(context: &mut Context<'a>, saved: Option<&[u8]>, runner: &mut Runner) -> Started<'a> {
    let (problem, poller) = (context.problem, &mut runner.poller());
    let checks =
        if saved.is_some() { Some(problem.any_checks(poller)?) } else { context.tanner_checks(poller)? };
    let Some(checks) = checks.filter(|_| problem.offset.is_none()) else { return Ok(None) };
    Ok(Some(Box::new(Clusters::new((problem, checks), None, saved, context, poller)?)))
}

impl<'a> Clusters<'a> {
    /// With a `lifting`, the problem is a relaxation of that of the context.
    pub fn new(
        (problem, checks): (&'a Problem, &'a Checks),
        lifting: Option<&'a Lifting>,
        saved: Option<&[u8]>,
        context: &Context<'a>,
        poller: &mut Poller,
    ) -> Result<Clusters<'a>, Abort> {
        let Context { options, count, .. } = *context;
        let state = saved
            .map_or_else(|| Some(State::default()), State::from_bytes)
            .filter(|state| state.fits(problem));
        let state = state.ok_or_else(|| damaged("its plan does not fit the code"))?;
        if let Some(tree) = &state.open
            && problem.verified(tree.generators.clone(), poller)?.len() < tree.generators.len()
        {
            return Err(damaged("one of its automorphisms does not preserve the code"));
        }
        let graph =
            Graph { observables: problem.observables.as_ref(), lifting, ..Graph::of(checks, context) };
        let graph = graph.with_weightless(problem.weightless);
        let mut growth = Growth::new(graph);
        if state.searched > 0 {
            growth.restart(MeasuredSearch { weight: state.searched, cost: state.cost.max(1.0) });
            growth.rate = state.rate.max(1.0);
        }
        Ok(Clusters {
            problem,
            aim: match count.map(|count| count.words.lighter) {
                None => Aim::Lightest,
                Some(Lighter::Counted) => Aim::AllWords,
                Some(Lighter::Absent | Lighter::Unknown) => Aim::LightestWords,
            },
            graph,
            points: None,
            trials: Trials::default(),
            group_version: 0,
            picker: options.forced.elaborate.then(|| Rng::new(options.seed)),
            spent: state.cost.max(0.0),
            state,
            search: None,
            growth,
            roots: None,
        })
    }

    pub fn length(&self) -> usize {
        self.problem.length()
    }

    /// `group` is that of its own problem.
    pub fn forecast_with(&mut self, group: &Group, limit: usize) -> Forecast {
        self.adopt(group);
        let total = self.cost_to(limit);
        // The growth is measured on light searches, and carried on from there.
        let spread = (total / self.growth.last().cost.max(LEAST_EXTRAPOLATED)).max(1.0).powf(SPREAD_EXPONENT);
        Forecast { total: Some(total), share: SHARE, spread, ..Forecast::of_one_step(self.next_cost(limit)) }
    }

    /// Uses the best checks and the whole group from the next search on.
    fn adopt(&mut self, group: &Group) {
        if let Some(checks) =
            self.problem.known_checks().filter(|checks| !std::ptr::eq(*checks, self.graph.checks))
        {
            assert!(
                self.graph.lifting.is_none(),
                "the lifts rest on the triples being the only trivial rows"
            );
            self.graph.checks = checks;
            self.points = None;
            self.growth.restart(self.growth.last());
        }
        if std::mem::replace(&mut self.group_version, group.version) != group.version
            && self.trials.adopt(&group.generators)
        {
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
        let limit = limit.min(self.problem.length());
        let next = self.problem.divisibility.round_up(searched + 1).min(limit);
        let cost = self.growth.cost_at(next);
        let is_near = |weight: usize| self.growth.cost_at(weight) <= JUMP * cost;
        if self.graph.lifting.is_some() {
            // How far the lifts reach depends on the lightest summed word, so no weight is passed over.
            next
        } else if self.aim != Aim::Lightest {
            // A count starts afresh at each weight. The lighter searches only give the forecast, and something to show
            // after a stop.
            if !self.growth.is_telling()
                || self.spent + cost < SHARE_BEFORE_COUNT * self.growth.cost_at(limit)
            {
                next
            } else {
                limit
            }
        } else if cost > LONGEST_SKIPPED || !self.growth.is_telling() {
            next
        } else if is_near(limit) {
            limit
        } else {
            // Where the cost grows slowly, each search costs about twice the last.
            let doubling = (2f64.ln() / self.growth.rate.ln()) as usize;
            self.problem.divisibility.round_down(searched + doubling.min(searched)).clamp(next, limit)
        }
    }

    fn next_weight(&self, limit: usize) -> usize {
        self.state
            .open
            .as_ref()
            .map_or_else(|| self.weight_after(self.state.searched, limit), |tree| tree.weight)
    }

    fn next_cost(&self, limit: usize) -> f64 {
        let first_setup =
            if self.points.is_none() { 80.0 * self.graph.checks.rows.nonzeros() as f64 } else { 0.0 };
        first_setup + self.growth.cost_at(self.next_weight(limit).min(limit))
    }

    /// The cost of all searches up to `limit`.
    fn cost_to(&self, limit: usize) -> f64 {
        let limit = limit.min(self.problem.length());
        let mut weight = self.next_weight(limit);
        let mut cost = self.next_cost(limit);
        if self.aim != Aim::Lightest && weight < limit {
            return cost + self.growth.cost_at(limit);
        }
        while weight < limit && cost < 1e300 {
            weight = self.weight_after(weight, limit);
            cost += self.growth.cost_at(weight);
        }
        cost
    }

    fn points(&mut self, poller: &mut Poller) -> Flow<Arc<Points>> {
        let points = self.points.take().map_or_else(|| self.graph.points(poller), Ok)?;
        Ok(self.points.insert(points).clone())
    }

    fn new_search(&mut self, weight: usize, poller: &mut Poller) -> Flow<Search<'a>> {
        let points = self.points(poller)?;
        let outline = Outline {
            aim: self.aim,
            weight,
            generators: &self.trials.generators,
            order: self.trials.order,
            cost: if self.picker.is_some() { ELABORATE_WORK } else { self.growth.cost_at(weight) },
        };
        Search::new(self.graph, points, outline, poller)
    }

    /// The time for work on this process alone, while the others wait.
    fn side_allowance(&self, runner: &Runner) -> f64 {
        let limit = runner.lightest().limit();
        let near = self.spent + self.next_cost(limit);
        (SIDE_SHARE * (self.spent + self.cost_to(limit))).min(NEAR_SHARE * near)
            / runner.monitor.processes() as f64
    }

    fn run_trials(&mut self, runner: &mut Runner) -> Flow {
        let budget = self.side_allowance(runner).min(LONGEST_TRIALS);
        let points = self.points(&mut runner.poller())?;
        if let Some(rng) = &mut self.picker {
            return self.trials.pick(rng, &points, &mut runner.poller());
        }
        let history =
            History { graph: self.graph, points, growth: &self.growth, searched: self.state.searched };
        if let Some(outcome) = self.trials.run(history, budget, runner)? {
            self.spent += outcome.spent;
            self.growth.scale(outcome.ratio);
        }
        Ok(())
    }
}

impl<'a> Method<'a> for Clusters<'a> {
    fn bound(&self) -> usize {
        self.state.searched + 1
    }

    fn spent(&self) -> Work {
        self.spent
    }

    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        _: Option<Rival>,
        runner: &mut Runner,
    ) -> Flow<Option<Forecast>> {
        Ok(Some(self.forecast_with(&context.group, context.limit(runner))))
    }

    fn next_step(&mut self, context: &Context<'a>, _: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        let search = match self.state.open.clone() {
            Some(tree) => {
                let poller = &mut runner.poller();
                Search::of_tree(self.graph, self.points(poller)?, self.aim, tree, poller)?
            }
            None => {
                if self.aim == Aim::Lightest {
                    self.run_trials(runner)?;
                }
                self.new_search(self.next_weight(context.limit(runner)), &mut runner.poller())?
            }
        };
        self.state.open = Some(search.tree.clone());
        let cost = self.growth.cost_at(search.tree.weight.min(context.limit(runner)));
        Ok(Some(self.search.insert(search).step(cost)))
    }

    fn run_step(&mut self, step: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        let mut search = self.search.take().expect("the step was fixed");
        let work_before = runner.meter().work();
        let counter = context
            .count
            .map(|count| ClusterCounter::new(&search, self.state.searched, count, runner.lightest()));
        let mut totals = (Vec::new(), 0.0);
        let flow = match (counter, context.problem.fault_sets.as_deref()) {
            (None, _) => runner.run_everywhere(&mut search, step.cost),
            (Some(counter), None) => runner
                .count_here(&mut search, step.cost, &counter)
                .map(|()| totals.0 = counter.counts(runner.ledger().finished().sums)),
            (Some(words), Some(fault_sets)) => {
                let counter = FaultSetCounter { words, fault_sets, lifting: self.graph.lifting };
                let flow = runner.count_here(&mut search, step.cost, &counter);
                flow.map(|()| totals = counter.totals(&runner.ledger().finished().sums))
            }
        };
        let work = runner.meter().work() - work_before;
        // A search that was expected to be short has few units. If none was finished, it is better planned afresh.
        if flow.is_err() && work > INTERRUPTION_RATIO * step.cost && runner.ledger().share_finished() == 0.0 {
            self.growth
                .expect(MeasuredSearch { weight: search.tree.weight, cost: INTERRUPTION_RATIO * work });
            self.state.open = None;
        }
        flow?;
        let (counts, probability) = totals;
        let weight = search.tree.weight.min(context.limit(runner));
        let cost = search.measured_cost().unwrap_or(step.cost);
        self.spent += cost + self.growth.setup();
        self.growth.record(MeasuredSearch { weight, cost });
        self.roots = Some(search.orbits.count());
        self.state = State {
            searched: weight.max(self.state.searched),
            cost,
            rate: self.growth.rate,
            open: None,
            counts,
            probability,
        };
        Ok(())
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        Arc::new(ClusterArgument {
            checks: self.graph.checks.rows.rows(),
            weight: self.state.searched,
            roots: self.roots,
        })
    }

    fn proof_step(&mut self, context: &mut Context<'a>, poller: &mut Poller) -> Flow<ProofStep> {
        grow_for_replay(&mut context.group, self.state.cost, poller)?;
        clusters_step(self.problem, self.problem.known_checks().unwrap_or(self.graph.checks), &context.group)
    }

    fn open_units(&self) -> Option<u64> {
        self.state.open.as_ref().map(|tree| tree.units())
    }

    fn save(&self) -> Option<Vec<u8>> {
        (self.state.searched > 0 || self.state.open.is_some()).then(|| self.state.to_bytes())
    }

    fn counts(&self) -> Vec<BigUint> {
        self.state.counts.iter().map(|&count| count.into()).collect()
    }

    fn probability(&self) -> f64 {
        self.state.probability
    }

    fn later_steps(&self, limit: usize) -> Vec<(usize, Work)> {
        let is_possible = |&weight: &usize| self.problem.divisibility.round_up(weight) == weight;
        let weights = (self.bound()..=limit).filter(|_| self.growth.is_telling()).filter(is_possible);
        weights.map(|weight| (weight, self.growth.cost_at(weight))).collect()
    }

    /// Nothing says how light the lightest word is, so the next search may be the last.
    fn hoped_for_work(&self, word_work: Work, runner: &Runner) -> Option<Work> {
        let (lightest, is_early) = (runner.lightest(), self.spent + word_work < LONGEST_WAIT);
        let is_open = self.aim == Aim::Lightest
            && lightest.goal.at_least.is_none()
            && self.cost_to(lightest.limit()) > LONG_FORECAST;
        (is_early && is_open).then(|| self.next_cost(lightest.limit()))
    }
}

#[derive(Debug)]
struct ClusterArgument {
    checks: usize,
    weight: usize,
    /// `None` if the last search was made by an earlier run.
    roots: Option<usize>,
}

impl Argument for ClusterArgument {
    fn summarise(&self, proof: &mut Proof) {
        let ClusterArgument { checks, weight, roots } = *self;
        let roots = roots.map_or(String::new(), |roots| {
            format!(", from {roots} {}", if roots == 1 { "root" } else { "roots" })
        });
        proof.theorem =
            Some(format!("the clusters of its {checks} checks were grown up to weight {weight}{roots}"));
    }
}
