//! The windows as a method: their forecast, their cover, and its steps.

use std::sync::Arc;

use super::certificate::step_of;
use super::counting::WordCounter;
use super::plan::{Cover, Outline, Planner, Profile, Triples};
use super::resume;
use super::search::{Execution, JOB_TAG, Site, with_units_of};
use super::state::{OpenTask, State, argument_of};
use crate::certificate::ProofStep;
use crate::code::{Basis, check_generator_size};
use crate::method::interface::{Context, Forecast, Method, Registration, Rival, Started};
use crate::polling::{Flow, Poller};
use crate::problem::{Group, Problem};
use crate::proof::{Argument, CoverDetails};
use crate::rng::Rng;
use crate::run::{Counter, Lighter, Runner, Step};
use crate::stored::Stored;
use crate::structure::Automorphism;
use crate::tuning::Work;
use crate::tuning::cost_model::times::HIT;
use crate::tuning::scheduler::LOOK_AHEAD_FOR_STRUCTURE;
use crate::tuning::windows::*;
use crate::{Algorithm, BigUint};

pub(in crate::method) const REGISTRATION: Registration = Registration {
    name: "windows",
    tag: JOB_TAG,
    is_allowed: |options| matches!(options.algorithm, Algorithm::Auto | Algorithm::Windows | Algorithm::Bz),
    is_decisive: false,
    meets_words: true,
    start,
    read_job: Some(with_units_of),
};

struct Windows<'a> {
    problem: &'a Problem,
    /// A count walks through the images of each word, and so uses only this subgroup.
    cyclic_group: Option<Box<Group<'a>>>,
    /// The element that would turn a ring.
    rotation: Option<Automorphism>,
    state: State,
    planner: Planner<'a>,
    /// Promising covers, cheapest first.
    outlines: Vec<Outline>,
    /// The limit and the version of the group that the outlines were made for.
    outlined_for: Option<(usize, usize)>,
    /// The same when the cover was last held against the outlines.
    reconsidered_for: Option<(usize, usize)>,
    /// The code's basis on the first windows of the current cover.
    bases: Vec<Basis>,
}

fn start<'a>(context: &mut Context<'a>, saved: Option<&[u8]>, runner: &mut Runner) -> Started<'a> {
    let problem = context.problem;
    let state = saved.map(|bytes| resume::checked_state(bytes, context, &mut runner.poller())).transpose()?;
    if problem.generator_cost().is_none() && state.is_none() {
        // Only a checkpoint of the checks brings such a code here without the clusters.
        if !context.options.allows_clusters() {
            check_generator_size(problem.columns(), problem.columns())?;
        }
        return Ok(None);
    }
    Ok(Some(Box::new(Windows {
        problem,
        cyclic_group: None,
        rotation: None,
        state: state.unwrap_or_default(),
        planner: planner_for(context),
        outlines: Vec::new(),
        outlined_for: None,
        reconsidered_for: None,
        bases: Vec::new(),
    })))
}

pub(super) fn planner_for<'a>(context: &Context<'a>) -> Planner<'a> {
    let Context { problem, options, resources, count, .. } = *context;
    let mut planner = Planner::on_symbols(
        problem.field(),
        problem.symbols(),
        problem.columns(),
        problem.dimension,
        resources,
    );
    planner.is_coset = problem.offset.is_some();
    planner.classic = options.algorithm == Algorithm::Bz;
    planner.minimal_words_suffice = count.is_none_or(|count| count.words.lighter != Lighter::Counted);
    planner.forced = options.forced;
    planner
}

impl<'a> Windows<'a> {
    /// Makes the outlines for the present limit, with the symmetry that they repay if they save at most `most`.
    fn outline(&mut self, context: &mut Context<'a>, most: Work, runner: &mut Runner) -> Flow {
        let limit = context.limit(runner);
        if self.outlined_for == Some((limit, context.group.version)) {
            return Ok(());
        }
        let poller = &mut runner.poller();
        self.planner.is_sparse = self.problem.known_checks().is_some_and(|checks| checks.are_sparse());
        self.planner.aim_at(limit);
        self.make_outlines(context, poller)?;
        let version = context.group.version;
        let work = if self.planner.forced.joins { Work::INFINITY } else { self.outlines[0].cost }.min(most);
        context.group.grow(work, context.resources.threads_for(work), poller)?;
        if context.group.version != version {
            self.make_outlines(context, poller)?;
        }
        self.outlined_for = Some((limit, context.group.version));
        Ok(())
    }

    fn make_outlines(&mut self, context: &Context<'a>, poller: &mut Poller) -> Flow {
        let n = self.problem.length();
        self.cyclic_group = context.count.map(|_| Box::new(context.group.cyclic_subgroup()));
        let group = self.cyclic_group.as_deref().unwrap_or(&context.group);
        let inversion = group.inversion.as_ref().filter(|_| !self.planner.classic);
        let points = inversion.map(|inversion| inversion.images.len());
        self.planner.triples = points.map(|points| Triples { points, is_extended: points > n, reach: n });
        let rotation = group.rotation(self.problem.field());
        let (automorphism, cycles) =
            rotation.map(|rotation| (rotation.automorphism, rotation.cycles)).unzip();
        self.rotation = automorphism;
        self.planner.cycles = cycles.unwrap_or_default();
        self.outlines = self.planner.outlines(&group.orbits, poller)?;
        Ok(())
    }

    /// After a change of the limit or the group, starts afresh on another cover if that is clearly cheaper than going on.
    fn reconsider_cover(&mut self, context: &Context<'a>, runner: &mut Runner) -> Flow {
        let limit = context.limit(runner);
        let mut is_outgrown = false;
        if let Some(cover) = &mut self.state.cover {
            let searched = cover.searched();
            cover.ring.iter_mut().for_each(|ring| ring.tighten(&searched, limit));
            is_outgrown = cover.ring.as_ref().is_some_and(|ring| !ring.covers(&ring.goals(&searched), limit));
        }
        if self.state.cover.is_none() || is_outgrown || !self.outlines[0].is_negligible() {
            let to_beat =
                self.state.cover.as_ref().map(|cover| NEW_COVER_RATIO * self.planner.remaining(cover));
            if let Some(cover) = self.new_cover(context, to_beat, &mut runner.poller())? {
                self.state.retired = self.state.best_cover().cloned();
                self.state.cover = Some(cover);
            }
        }
        self.reconsidered_for = self.outlined_for;
        Ok(())
    }

    /// A cover that costs less than `to_beat`. The caller must search on it from now on.
    fn new_cover(
        &mut self,
        context: &Context<'a>,
        to_beat: Option<Work>,
        poller: &mut Poller,
    ) -> Flow<Option<Cover>> {
        let mut rng = Rng::stream(context.options.seed, u64::MAX);
        let group = self.cyclic_group.as_deref().unwrap_or(&context.group);
        let code = self.problem.generators(poller)?;
        let found = self.planner.cover(code, &self.outlines, &group.orbits, to_beat, &mut rng, poller)?;
        Ok(found.map(|(mut cover, bases)| {
            self.bases = bases;
            cover.generators.clone_from(&group.generators);
            if cover.ring.is_some() {
                cover
                    .generators
                    .extend(self.rotation.clone().filter(|rotation| !group.generators.contains(rotation)));
            }
            if cover.triples.is_some_and(|triples| triples.is_extended) {
                cover.generators.extend(group.inversion.clone());
            }
            cover
        }))
    }

    /// The parity of every word that the next step must meet, where that is a linear condition which half of the words fail.
    fn known_parity(&self, context: &Context, limit: usize) -> Option<u8> {
        let problem = self.problem;
        let has_no_lighter_word = match context.count.map(|count| count.words.lighter) {
            Some(Lighter::Counted) => false,
            Some(Lighter::Absent) => true,
            // A word lighter than the bound would have been met, and would have lowered the limit or ended the count.
            Some(Lighter::Unknown) | None => problem.divisibility.round_up(self.bound()) == limit,
        };
        let is_useful = problem.field().q == 2 && problem.is_linear() && !problem.divisibility.is_even();
        (has_no_lighter_word && is_useful && !self.planner.classic).then_some((limit % 2) as u8)
    }

    /// Runs the units of the open task that wait in the ledger. Without a `counter`, the lightest word is sought.
    fn search(
        &mut self,
        cover: &Cover,
        open: &OpenTask,
        cost: Work,
        counter: Option<&dyn Counter>,
        runner: &mut Runner,
    ) -> Flow {
        let code = self.problem.generators(&mut runner.poller())?;
        let window = &cover.windows[open.window];
        let reduced_afresh;
        let basis = match self.bases.iter().chain([code]).find(|basis| basis.pivots == window.pivots) {
            Some(basis) => basis,
            None => {
                reduced_afresh = code.along(&window.pivots, &mut runner.poller())?;
                &reduced_afresh
            }
        };
        assert_eq!(basis.pivots, window.pivots, "a window holds an information set");
        let offset = reduced_offset(self.problem, basis, &mut runner.poller())?;
        let ring_order = cover.ring.as_ref().map(|ring| ring.ring_order(open.window));
        let mut site = Site::new(basis, &window.checks, offset.as_deref()).of(self.problem);
        site.ring_order = ring_order.as_deref();
        let prefixes = cover.prefixes(open.window);
        let pair_test =
            |level| self.planner.pair_test(Profile { width: window.width(), prefixes: &prefixes }, level);
        let mut execution =
            Execution::new(site, &open.task, pair_test, runner.resources, &mut runner.poller())?;
        let flow = match counter {
            Some(counter) => runner.count_here(&mut execution, cost, counter),
            None => runner.run_everywhere(&mut execution, cost),
        };
        // An interrupted step may owe its overrun to a narrow filter.
        self.planner.learn_from_leaks(execution.leaks(), cost * runner.ledger().share_finished());
        flow
    }

    /// The work of the words that a count meets, as many as a random code would have.
    fn work_of_words(&self, limit: usize) -> Work {
        let Some(group) = &self.cyclic_group else { return 0.0 };
        let field = self.problem.field();
        let additions =
            self.problem.dimension.min(limit) * field.addition_cost(field.stride(self.problem.columns()));
        (HIT + additions as f64) * self.planner.expected_words(limit) / group.orbits.longest() as f64
    }
}

impl<'a> Method<'a> for Windows<'a> {
    fn bound(&self) -> usize {
        self.state.best_cover().map_or(self.planner.first_level(), Cover::bound)
    }

    fn spent(&self) -> Work {
        self.state.spent
    }

    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        rival: Option<Rival>,
        runner: &mut Runner,
    ) -> Flow<Option<Forecast>> {
        let (setup, limit) = (self.planner.window_setup(), context.limit(runner));
        let generators = self.problem.generator_cost().unwrap_or(Work::INFINITY);
        // A rival that is under way goes on alone while that is quicker than planning would be.
        let is_outrun = |rival: Rival| {
            let head_start = (REDUCTIONS_BEFORE_PLANNING * setup).min(LONGEST_PLANNING + setup);
            rival.total < LEAST_WORTH_PLANNING || rival.meets_words && rival.soon_spent < head_start
        };
        if self.state.task.is_none() && rival.is_some_and(is_outrun) {
            return Ok(None);
        }
        // The rival's total may rest on a limit that is about to fall.
        let of_rival = |rival: Rival| rival.total.min(LOOK_AHEAD_FOR_STRUCTURE * rival.soon_spent);
        self.outline(context, rival.map_or(Work::INFINITY, of_rival), runner)?;
        let outline = self.outlines[0];
        let (rest, next) = match &self.state.cover {
            Some(cover) if outline.is_negligible() && rival.is_none() => (outline.cost, outline.cost),
            Some(cover) => (self.planner.remaining(cover), self.planner.next_cost(cover)),
            None => (outline.cost, outline.windows as f64 * setup),
        };
        let is_stale = self.reconsidered_for != self.outlined_for
            && self.state.task.is_none()
            && context.count.is_none();
        let rest = if is_stale { rest.min(outline.cost / NEW_COVER_RATIO) } else { rest };
        let total = generators + rest + self.work_of_words(limit);
        Ok(Some(Forecast {
            is_long_shot: false,
            total: Some(total),
            next: generators + next,
            share: if rival.is_some_and(|rival| !rival.meets_words) { SHARE_BESIDE_SWEEP } else { SHARE },
            handicap: match context.count {
                Some(_) if self.problem.has_trivial_word_within(limit) => TRIVIAL_WORD_HANDICAP,
                _ if total > LARGE_TABLES => LARGE_TABLE_HANDICAP,
                _ => 1.0,
            },
            spread: 1.0,
        }))
    }

    /// A step is one level of one window.
    fn next_step(&mut self, context: &Context<'a>, _: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        // The counts so far belong to their cover.
        let is_settled = self.state.task.is_some() || context.count.is_some() && self.state.cover.is_some();
        if self.reconsidered_for != self.outlined_for && !is_settled {
            return self.reconsider_cover(context, runner).map(|()| None);
        }
        let parity = self.known_parity(context, context.limit(runner));
        let cover = self.state.cover.as_ref().expect("a cover was chosen");
        let window = self.state.task.as_ref().map_or_else(|| cover.next_window(), |open| open.window);
        let (task, cost) = self.planner.next_task(cover, window, parity);
        let open = self.state.task.get_or_insert(OpenTask { window, task });
        Ok(Some(Step { units: self.planner.units(&open.task), cost, level: cover.windows[window].searched }))
    }

    fn run_step(&mut self, step: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        // The state is set aside, so that the search can learn from its leaks.
        let mut state = std::mem::take(&mut self.state);
        let open = state.task.as_ref().expect("a step is open");
        let cover = state.cover.as_mut().expect("a cover was chosen");
        let counter =
            context.count.map(|count| WordCounter::new(self.problem, count, cover, open, runner.lightest()));
        let flow = self.search(cover, open, step.cost, counter.as_ref().map(|counter| counter as _), runner);
        if flow.is_ok() {
            cover.complete(open.window, &open.task, context.limit(runner));
            if let Some(count) = context.count {
                state.counts.resize(count.words.limit + 1, 0);
                let sums = runner.ledger().finished().sums;
                (0..)
                    .zip(&mut state.counts)
                    .for_each(|(weight, count)| *count += sums.get(&weight).unwrap_or(&0));
            }
            state.spent += step.cost;
            state.task = None;
        }
        self.state = state;
        flow
    }

    fn argument(&self, context: &Context<'a>) -> Arc<dyn Argument> {
        let cover = self.state.best_cover();
        let mut argument = cover.map(argument_of).unwrap_or_default();
        argument.details = cover
            .filter(|_| context.options.wants_details)
            .map(|cover| CoverDetails::of(self.problem, cover));
        Arc::new(argument)
    }

    fn proof_step(&mut self, _: &mut Context<'a>, _: &mut Poller) -> Flow<ProofStep> {
        Ok(self.state.best_cover().map(step_of).unwrap_or_default())
    }

    fn open_units(&self) -> Option<u64> {
        self.state.task.as_ref().map(|open| self.planner.units(&open.task))
    }

    fn save(&self) -> Option<Vec<u8>> {
        self.state.cover.is_some().then(|| self.state.to_bytes())
    }

    fn counts(&self) -> Vec<BigUint> {
        self.state.counts.iter().map(|&count| count.into()).collect()
    }

    /// That is unless the proof uses far more symmetry than a count could.
    fn count_replaces_proof(&self, Context { group, .. }: &Context<'a>) -> bool {
        group.inversion.is_none() && group.cyclic_subgroup().orbits.count() <= 2 * group.orbits.count()
    }
}

/// The word of the coset that is zero on the pivots of `basis`.
pub(super) fn reduced_offset(
    problem: &Problem,
    basis: &Basis,
    poller: &mut Poller,
) -> Flow<Option<Vec<u64>>> {
    let Some(mut word) = problem.offset.clone() else { return Ok(None) };
    basis.reduce(&mut word, poller)?;
    Ok(Some(word))
}
