//! The walks as searches for light words: where each applies, and how the threads take up one walk after another.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::columns::Columns;
use super::subcode::Subcode;
use super::tableau::Tableau;
use super::walk::{Settings, Walk};
use super::{folds, local, rounds};
use crate::method::finds::Finds;
use crate::method::interface::Context;
use crate::method::word_search::{Bid, Situation, WordSearch, WordSearchRegistration};
use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::rng::Rng;
use crate::run::{Runner, Sink};
use crate::tuning::Work;
use crate::tuning::light_words::{shares, walks::*};

pub(in crate::method) const WALKS_WITH_TWO_ROWS: WordSearchRegistration = WordSearchRegistration {
    name: "walks with two rows",
    may_find_any_word: true,
    start: |_| Walks::on(Ground::Whole { adds_four_rows: false }),
};
pub(in crate::method) const WALKS_WITH_FOUR_ROWS: WordSearchRegistration = WordSearchRegistration {
    name: "walks with four rows",
    may_find_any_word: true,
    start: |_| Walks::on(Ground::Whole { adds_four_rows: true }),
};
pub(in crate::method) const FOLDS: WordSearchRegistration =
    WordSearchRegistration { name: "folds", may_find_any_word: false, start: |_| Walks::on(Ground::Folds) };
pub(in crate::method) const LOCAL_WINDOWS: WordSearchRegistration = WordSearchRegistration {
    name: "local windows",
    may_find_any_word: false,
    start: |_| Walks::on(Ground::LocalWindows),
};
pub(in crate::method) const WINDOWS_IN_TIME: WordSearchRegistration = WordSearchRegistration {
    name: "windows in time",
    may_find_any_word: true,
    start: |_| Walks::on(Ground::Rounds),
};

/// The subcodes that the walks run on.
#[derive(Clone, Copy, PartialEq)]
enum Ground {
    Whole { adds_four_rows: bool },
    Folds,
    LocalWindows,
    Rounds,
}

struct Walks<'a> {
    ground: Ground,
    columns: Option<Columns<'a>>,
    /// The walks that are under way, one for each thread that has worked, each with the seed of its subcode.
    unfinished: Mutex<Vec<(Walk, u64)>>,
    /// The subcodes that gave the lightest words: that weight, and the seed. They are searched again, and for longer.
    best_subcodes: Mutex<Vec<(usize, u64)>>,
    walks_begun: AtomicU64,
}

impl<'a> Walks<'a> {
    fn on(ground: Ground) -> Box<dyn WordSearch<'a> + 'a> {
        let (unfinished, best_subcodes, walks_begun) = Default::default();
        Box::new(Walks { ground, columns: None, unfinished, best_subcodes, walks_begun })
    }

    /// The bytes of the largest tableau that a walk may need.
    fn bytes(&self, problem: &Problem) -> usize {
        let (field, length) = (problem.field(), Subcode::length_for(problem, problem.length()));
        let checks =
            problem.known_checks().map_or(problem.columns() - problem.dimension, |checks| checks.rows.rows());
        let slots = checks + length - problem.columns();
        match self.ground {
            Ground::Whole { .. } if problem.known_generators().is_some() => {
                Tableau::bytes(field, problem.dimension, length - problem.dimension)
            }
            Ground::Whole { .. } | Ground::Folds => Tableau::bytes(field, problem.columns(), slots),
            Ground::Rounds => {
                let columns = rounds::largest_window(problem);
                Tableau::bytes(field, columns, (2 * slots * columns / problem.columns()).min(slots))
            }
            Ground::LocalWindows => {
                let columns = Subcode::length_for(problem, largest_window(problem));
                let per_column = problem
                    .known_checks()
                    .map_or(0, |checks| checks.rows.nonzeros().div_ceil(problem.columns()));
                Tableau::bytes(field, columns, slots.min(columns * (1 + per_column)))
            }
        }
    }

    /// Replaces a walk that has ended. `None` if the subcode that was drawn is of no use.
    fn next_walk(
        &self,
        ended: Option<(Walk, u64)>,
        context: &Context<'a>,
        finds: &Finds,
        poller: &mut Poller,
    ) -> Flow<Option<(Walk, u64)>> {
        let (problem, isa) = (context.problem, context.resources.isa);
        let columns = self.columns.as_ref().expect("the columns were made");
        let number = self.walks_begun.fetch_add(1, Relaxed);
        let mut rng = Rng::stream(finds.seed, number);
        let adds_four_rows = self.ground == Ground::Whole { adds_four_rows: true };
        let mut settings = Settings::random(adds_four_rows, problem.known_checks().is_some(), &mut rng);
        let mut seed = rng.next();
        let subcode = match (self.ground, ended) {
            (Ground::Whole { .. }, Some((mut walk, seed))) => {
                walk.start_afresh(settings);
                return Ok(Some((walk, seed)));
            }
            (Ground::Whole { .. }, None) => Some(Subcode::whole(problem)?),
            (ground, ended) => {
                let mut best = self.best_subcodes.lock().expect("no panic under the lock");
                if let Some((walk, seed)) = ended.filter(|(walk, _)| walk.least_weight < usize::MAX) {
                    remember(&mut best, walk.least_weight, seed);
                }
                if number % 4 == 3 && !best.is_empty() {
                    seed = best[rng.below(best.len())].1;
                    settings.patience = settings.patience.min(16 * number as usize);
                } else {
                    // A new subcode is only glanced at, since some give their word at once.
                    settings.patience = (4 + number as usize / 8).min(LONGEST_GLANCE);
                }
                drop(best);
                let rng = &mut Rng::new(seed);
                if ground == Ground::Rounds {
                    rounds::draw(problem, rng, poller)?
                } else if ground == Ground::Folds {
                    let maps = (context.powers.as_ref(), &context.group.generators[..]);
                    folds::draw(problem, maps, finds.limit() + 1, rng, poller)?
                } else {
                    let (orbits, lightest) = (&context.group.orbits, finds.lightest_word());
                    local::draw(columns, orbits, lightest.as_deref(), largest_window(problem), rng, poller)?
                }
            }
        };
        let Some(subcode) = subcode else { return Ok(None) };
        let set = match (self.ground, problem.known_generators()) {
            (Ground::Whole { .. }, Some(basis)) => subcode.on_pivots_of(basis, columns, isa, poller)?,
            _ => subcode.unreduced(columns, isa, poller)?,
        };
        Ok(Some((Walk::new(subcode, set, columns.has_tags(), settings, rng), seed)))
    }
}

/// Keeps the few subcodes that have given the lightest words.
fn remember(best: &mut Vec<(usize, u64)>, weight: usize, seed: u64) {
    if !best.iter().any(|&(least, known)| known == seed && least <= weight) {
        best.retain(|&(_, known)| known != seed);
        best.insert(best.partition_point(|&(least, _)| least < weight), (weight, seed));
        best.truncate(BEST_SUBCODES);
    }
}

/// The symbols of the largest local window.
fn largest_window(problem: &Problem) -> usize {
    let columns = if problem.field().q == 2 { LARGEST_BINARY_WINDOW } else { LARGEST_WINDOW };
    (columns / Subcode::length_for(problem, 1)).min(problem.length() * 3 / 4)
}

impl<'a> WordSearch<'a> for Walks<'a> {
    fn bid(&mut self, situation: Situation, context: &Context<'a>) -> Option<Bid> {
        let problem = context.problem;
        let is_sparse = problem.known_checks().is_some_and(|checks| checks.are_sparse());
        // On a dense code the random windows do best as a rule, so they get a head start.
        let is_long = situation.is_alone
            || situation.work > LEAST_WORK_FOR_DENSE_CODES && context.expected_meetings < FEW_MEETINGS;
        // On a short sparse code the walks of the whole code get one instead.
        let is_too_early = is_sparse
            && !situation.is_alone
            && problem.length() <= LONGEST_WITH_HEAD_START
            && situation.work < HEAD_START_OF_WHOLE_WALKS;
        let share = match self.ground {
            _ if problem.offset.is_some() => None,
            Ground::Rounds => problem.timeline.as_ref().map(|_| shares::DOMINANT),
            Ground::Whole { adds_four_rows: false } if is_sparse || situation.is_alone => {
                Some(shares::LIKELY)
            }
            Ground::Whole { adds_four_rows } if adds_four_rows && problem.field().q > 2 => None,
            Ground::Whole { .. } => {
                is_long.then_some(if is_sparse { shares::POSSIBLE } else { shares::UNLIKELY })
            }
            Ground::Folds if problem.length() < SHORTEST_FOLDED => None,
            Ground::Folds if context.powers.is_some() => {
                situation.is_witness_missing.then_some(shares::LIKELY)
            }
            Ground::Folds if context.group.generators.is_empty() => None,
            Ground::Folds | Ground::LocalWindows if is_too_early => None,
            Ground::Folds => (is_sparse || is_long).then_some(shares::LIKELY),
            Ground::LocalWindows if !is_sparse || problem.length() < SHORTEST_FOLDED => None,
            Ground::LocalWindows if problem.length() > 2 * largest_window(problem) => Some(shares::LIKELY),
            Ground::LocalWindows => Some(shares::UNLIKELY),
        }?;
        let bytes = self.bytes(problem);
        let most_bytes = if self.ground == Ground::Folds { LARGEST_FOLD } else { LARGEST_TABLEAU };
        let setup = if self.columns.is_some() { 0 } else { Columns::cost(problem) + bytes };
        (bytes <= most_bytes.min(context.resources.memory / 4))
            .then_some(Bid { share, least_work: LEAST_BATCH + setup as Work })
    }

    fn run(
        &mut self,
        work: Work,
        finds: &Finds,
        context: &mut Context<'a>,
        runner: &mut Runner,
    ) -> Flow<Work> {
        let (context, mut setup) = (&*context, 0);
        if self.columns.as_ref().is_none_or(|columns| columns.are_outdated()) {
            self.columns = Some(Columns::new(context.problem, &mut runner.poller())?);
            setup = Columns::cost(context.problem);
        }
        let done = AtomicU64::new(setup as u64);
        runner.share(runner.within_memory(work, self.bytes(context.problem)), |worker| {
            let poller = &mut worker.poller;
            let mut current = self.unfinished.lock().expect("no panic under the lock").pop();
            let mut reported = poller.work();
            loop {
                match &mut current {
                    Some((walk, _)) if !walk.has_ended() => walk.step(finds, poller)?,
                    _ => current = self.next_walk(current.take(), context, finds, poller)?,
                }
                // The threads would slow each other down if they added up their work after every step.
                let fresh = poller.work() - reported;
                if fresh as Work >= LEAST_BATCH {
                    reported += fresh;
                    if (done.fetch_add(fresh, Relaxed) + fresh) as Work >= work {
                        break;
                    }
                }
            }
            self.unfinished.lock().expect("no panic under the lock").extend(current);
            Ok(())
        })?;
        Ok(done.into_inner() as Work)
    }
}
