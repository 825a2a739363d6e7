//! Probes: collision searches of random windows for a light word. They lower the limit, and prove nothing.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::method::{planner_for, reduced_offset};
use super::plan::{Planner, Probe, Task, Window};
use super::search::{Execution, Site};
use crate::method::finds::Finds;
use crate::method::interface::Context;
use crate::method::word_search::{Bid, Situation, WordSearch, WordSearchRegistration};
use crate::polling::{Flow, Poller, Ration};
use crate::rng::Rng;
use crate::run::{Hit, Runner, Sink, Worker};
use crate::tuning::Work;
use crate::tuning::light_words::probes::*;
use crate::tuning::light_words::shares;

pub(in crate::method) const PROBES: WordSearchRegistration = WordSearchRegistration {
    name: "random windows",
    may_find_any_word: true,
    start: |context| {
        Box::new(Probes { planner: planner_for(context), done: 0, work: 0.0, cost_if_random: None })
    },
};

struct Probes<'a> {
    planner: Planner<'a>,
    /// The windows that were searched, and their work.
    done: u64,
    work: Work,
    /// What the proof would cost for a random code, once a forecast has needed it.
    cost_if_random: Option<Work>,
}

impl<'a> WordSearch<'a> for Probes<'a> {
    fn bid(&mut self, situation: Situation, context: &Context<'a>) -> Option<Bid> {
        let problem = context.problem;
        self.planner.is_sparse = problem.known_checks().is_some_and(|checks| checks.are_sparse());
        let least_work = problem.generator_cost()? + LEAST_BATCH + 2.0 * self.planner.window_setup();
        let share = if self.planner.is_sparse { shares::UNLIKELY } else { shares::LIKELY };
        (least_work < LONGEST_SETUP || situation.is_alone).then_some(Bid { share, least_work })
    }

    fn run(
        &mut self,
        work: Work,
        finds: &Finds,
        context: &mut Context<'a>,
        runner: &mut Runner,
    ) -> Flow<Work> {
        let generators = context.problem.generator_cost().expect("there was a bid");
        let batch = (work - generators).max(LEAST_BATCH);
        let limit = finds.wanted_weight();
        self.planner.aim_at(limit);
        // Each thread has the tables of its own window, which take less than a byte for each nanosecond of work.
        let within_memory = context.resources.memory / 4 / context.resources.threads_for(batch);
        let probe = self.planner.probe((batch / 3.0).min(GREATEST_WINDOW).min(within_memory as Work));
        let chance = (probe.chance * context.group.orbits.longest() as f64).min(1.0);
        let windows = (batch / probe.cost).min(finds.wanted_meetings / chance).ceil().max(1.0);
        let counted_before = runner.meter().work();
        let given_up = run(&probe, self.done..self.done + windows as u64, limit, finds, context, runner)?;
        // A code with many light trivial words makes the windows dearer than the model says.
        let counted = (runner.meter().work() - counted_before) / COUNTING_TOLERANCE;
        let work = counted.max(generators + windows * probe.cost);
        self.done += windows as u64;
        self.work += work;
        context.expected_meetings += (windows - given_up as f64) * chance;
        Ok(work)
    }

    /// A lighter word is likely if a random code would have words within the limit that the probes cannot have met yet.
    fn hoped_for_work(&mut self, context: &Context<'a>, runner: &mut Runner) -> Flow<Option<Work>> {
        let limit = runner.lightest().limit();
        self.planner.aim_at(limit);
        let words = self.planner.expected_words(limit);
        let are_met = words < 1.0 || words * context.expected_meetings >= LIKELY_MEETINGS;
        if are_met || self.work >= LONGEST_WAIT || context.problem.generator_cost().is_none() {
            return Ok(None);
        }
        if self.cost_if_random.is_none() {
            self.cost_if_random =
                Some(self.planner.cost_if_random(&context.group.orbits, &mut runner.poller())?);
        }
        Ok(self.cost_if_random)
    }
}

/// The sink of one window. It passes on each word that is lighter than the earlier ones.
struct Attempt<'f> {
    finds: &'f Finds<'f>,
    limit: AtomicUsize,
}

impl Sink for Attempt<'_> {
    fn limit(&self) -> usize {
        self.limit.load(Relaxed)
    }

    fn accept(&self, hit: Hit, poller: &mut Poller) -> Flow {
        self.limit.fetch_min(hit.weight.saturating_sub(1), Relaxed);
        // The end of the ration must not come between finding a word and keeping it.
        let checker = &mut Poller::unlinked();
        self.finds.report(hit.word, hit.weight, checker)?;
        poller.add_work(checker.work() as usize)
    }
}

/// Searches the random windows with these `numbers` for words within the `limit`. Returns how many it gave up.
fn run(
    probe: &Probe,
    numbers: Range<u64>,
    limit: usize,
    finds: &Finds,
    context: &Context,
    runner: &mut Runner,
) -> Flow<u64> {
    let Context { problem, resources, .. } = *context;
    let code = problem.generators(&mut runner.poller())?;
    let (next, given_up) = (AtomicU64::new(numbers.start), AtomicU64::new(0));
    let cost = probe.cost * (numbers.end - numbers.start) as f64;
    // Each thread reduces a copy of the matrix.
    let bytes = 8 * code.matrix.words().len() + 64 * code.n();
    runner.share(runner.within_memory(cost, bytes), |worker| {
        loop {
            let number = next.fetch_add(1, Relaxed);
            if number >= numbers.end {
                return Ok(());
            }
            worker.poller.add_work(10 * code.n())?;
            let order = Rng::stream(finds.seed, number).permutation(problem.length());
            let width = problem.symbols().width();
            let (window, basis) =
                Window::along_symbols(code, width, &order, probe.width, 0, &mut worker.poller)?;
            let offset = reduced_offset(problem, &basis, &mut worker.poller)?;
            let site = Site::new(&basis, &window.checks, offset.as_deref()).of(problem);
            let attempt = Attempt { finds, limit: AtomicUsize::new(limit.min(finds.wanted_weight())) };
            // A window that meets very many trivial words is given up.
            let left = Some((GREATEST_OVERRUN * (probe.cost + LEAST_BATCH)) as usize);
            let mut ration = Ration { outer: &mut worker.poller, left };
            let mut rationed =
                Worker { isa: worker.isa, poller: Poller::new(&mut ration), scratch: worker.scratch };
            let flow = [&Task::Rows { lowest: 0, level: 1 }, &probe.task].into_iter().try_for_each(|task| {
                Execution::new(site, task, |_| probe.pair_test, resources, &mut rationed.poller)?
                    .run_alone(&attempt, &mut rationed)
            });
            let unreported = rationed.poller.unpolled();
            match ration.left {
                Some(_) => flow?,
                None => _ = given_up.fetch_add(1, Relaxed),
            }
            worker.poller.add_work(unreported)?;
        }
    })?;
    Ok(given_up.into_inner())
}
