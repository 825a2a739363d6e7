//! The trellis as a method. It looks for an order within a small share of the work, and competes once it has a good one.
//!
//! For the distance, one pass over the tables gives the least weight. The way back follows only if no word of that weight
//! has been found otherwise. A count goes the way back at once.

use std::sync::Arc;

use super::guide::Guide;
use super::paths::Paths;
use super::plan::Planner;
use super::sections::{TOO_HEAVY, Trellis};
use super::table::{Table, sweep_cost};
use crate::certificate::ProofStep;
use crate::error::Abort;
use crate::method::interface::{Context, Forecast, Method, Registration, Rival, Started, damaged};
use crate::polling::{Flow, Halt, Poller};
use crate::proof::{Argument, Proof};
use crate::run::{Hit, Runner, Sink, Step};
use crate::stored::{Stored, stored_by_fields};
use crate::structure::is_permutation;
use crate::tuning::Work;
use crate::tuning::trellis::*;
use crate::{Algorithm, BigUint, Error};

pub(in crate::method) const REGISTRATION: Registration = Registration {
    name: "trellis",
    tag: 9,
    is_allowed: |options| options.algorithm == Algorithm::Trellis || options.allows_any_method(),
    is_decisive: false,
    meets_words: false,
    start,
    read_job: None,
};

struct TrellisMethod<'a> {
    planner: Planner<'a>,
    stage: Stage,
    bound: usize,
    counts: Vec<BigUint>,
    /// That of the tables and the paths.
    work: Work,
    /// The work that the next step may take, if it is to look for a better order.
    planning: Option<Work>,
    saved: Option<Saved>,
}

enum Stage {
    Planning,
    /// With the least weight of a word that ends before the cut of the table.
    Forwards(Table, usize),
    Backwards(Guide, Paths),
    /// It has finished, or has found that its paths do not fit in the memory.
    Ended,
}

/// The first pass at one of its cuts. At the last cut, `least` is the bound.
#[derive(Clone)]
struct Saved {
    order: Vec<usize>,
    fingerprint: u64,
    cut: usize,
    least: usize,
    /// Eight weights in each number.
    weights: Vec<u64>,
}

stored_by_fields! {
    Saved { order, fingerprint, cut, least, weights }
}

fn start<'a>(context: &mut Context<'a>, saved: Option<&[u8]>, runner: &mut Runner) -> Started<'a> {
    let (problem, is_forced) = (context.problem, context.options.algorithm == Algorithm::Trellis);
    let serves = problem.offset.is_none() && context.listing().is_none() && problem.fault_sets.is_none();
    if !serves && is_forced {
        let cause = "the trellis algorithm does not list words, count fault sets or find the distance to a word; use auto";
        return Err(Error::invalid(cause).into());
    }
    if !serves || problem.length() < SHORTEST && !is_forced && saved.is_none() {
        return Ok(None);
    }
    let planner = Planner::new(
        problem,
        if context.options.forced.sparse_trellis { 0 } else { context.resources.memory },
    );
    if is_forced {
        problem.sparse_checks(Work::INFINITY, &mut runner.poller())?;
    }
    // The run that saved a trellis may have known sparser checks than this one does yet.
    if saved.is_none() && !planner.can_reduce_checks() {
        let refusal = || Error::too_large("the code has too many checks for the trellis algorithm; use auto");
        return if is_forced { Err(refusal().into()) } else { Ok(None) };
    }
    let (stage, counts) = (Stage::Planning, Vec::new());
    let mut method =
        TrellisMethod { planner, stage, bound: 0, counts, work: 0.0, planning: None, saved: None };
    if let Some(bytes) = saved {
        method.resume(bytes, context, runner)?;
    }
    while is_forced
        && method.planner.best.is_none()
        && method.planner.can_improve()
        && method.planner.work < LONGEST_FORCED_PLANNING
    {
        method.planner.improve(method.planner.work, &mut context.order_search, &mut runner.poller())?;
    }
    Ok(Some(Box::new(method)))
}

/// The sections that are taken together. The paths that end within them are few.
fn segment_length(trellis: &Trellis) -> usize {
    (SEGMENT_PATHS.ilog(trellis.values()) as usize).max(1)
}

/// The other half of the memory is for the paths.
fn new_guide(trellis: &Trellis, context: &Context) -> Guide {
    Guide::new(trellis, segment_length(trellis), context.resources.memory / 2)
}

impl<'a> TrellisMethod<'a> {
    fn resume(&mut self, bytes: &[u8], context: &Context<'a>, runner: &mut Runner) -> Result<(), Abort> {
        let (problem, poller) = (context.problem, &mut runner.poller());
        let fits = |saved: &Saved| {
            is_permutation(&saved.order, problem.length())
                && saved.least <= TOO_HEAVY.into()
                && context.count.is_none()
        };
        let saved = Saved::from_bytes(bytes)
            .filter(fits)
            .ok_or_else(|| damaged("its trellis does not fit the code"))?;
        self.bound = if saved.cut == problem.length() { saved.least } else { 0 };
        // The memory budget may differ from that of the earlier run, and the checks too. The pass then starts afresh.
        self.planner.adopt(&saved.order, poller)?;
        if let Some((trellis, _)) = self.planner.best.as_ref().filter(|_| self.bound == 0)
            && trellis.fingerprint() == saved.fingerprint
            && saved.cut < trellis.last_cut()
        {
            let bytes = saved.weights.iter().flat_map(|eight| eight.to_le_bytes());
            let table =
                Table::at(trellis, saved.cut, bytes.take(trellis.states(saved.cut) as usize).collect());
            self.stage = Stage::Forwards(
                table.ok_or_else(|| damaged("its trellis does not fit the code"))?,
                saved.least,
            );
        }
        self.saved = Some(saved);
        Ok(())
    }

    /// The work that is left with the best trellis so far.
    fn work_left(&self, context: &Context, limit: usize) -> Option<Work> {
        let (trellis, one_pass) = self.planner.best.as_ref()?;
        let per_bundle = PER_PATH + 4.0 * trellis.values() as f64;
        // The tables rule out few of the paths of a count that goes far past the distance.
        let paths_at = |cut: usize| (trellis.states(cut) * (limit + 1) as f64).min(USUAL_BUNDLES);
        let way_back = || new_guide(trellis, context).cost(trellis, trellis.last_cut());
        match &self.stage {
            Stage::Planning if context.count.is_some() => {
                Some(way_back() + per_bundle * (0..trellis.last_cut()).map(paths_at).sum::<f64>())
            }
            Stage::Planning => Some(if self.bound > 0 { way_back() } else { *one_pass }),
            Stage::Forwards(table, _) => Some(sweep_cost(trellis, table.cut..trellis.last_cut())),
            Stage::Backwards(guide, paths) => {
                Some(guide.cost(trellis, paths.cut) + per_bundle * (paths.bundles() * paths.cut) as f64)
            }
            Stage::Ended => None,
        }
    }

    fn go_on(&mut self, context: &Context, runner: &mut Runner) -> Flow {
        let (trellis, _) = self.planner.best.as_ref().expect("there was a forecast");
        let (memory, work_before) = (context.resources.memory, self.work);
        // A step that is halted leaves a table that is half made.
        let flow = match std::mem::replace(&mut self.stage, Stage::Ended) {
            Stage::Planning if context.count.is_none() && self.bound == 0 => {
                self.go_forwards(Table::first(trellis)?, TOO_HEAVY.into(), runner)
            }
            Stage::Planning => {
                let guide = new_guide(trellis, context);
                let paths = Paths::ending_at(trellis.last_cut(), context.count.is_none(), memory);
                self.go_backwards(guide, paths, context, runner)
            }
            Stage::Forwards(table, least) => self.go_forwards(table, least, runner),
            Stage::Backwards(guide, paths) => self.go_backwards(guide, paths, context, runner),
            Stage::Ended => unreachable!("there was no forecast"),
        };
        runner.monitor.status.spent += self.work - work_before;
        flow
    }

    /// Advances the first pass by about one step's work.
    fn go_forwards(&mut self, mut table: Table, mut least: usize, runner: &mut Runner) -> Flow {
        let (trellis, _) = self.planner.best.as_ref().expect("there was a forecast");
        let until = self.work + STEP;
        while table.cut < trellis.last_cut() && self.work < until {
            let cut = (table.cut + segment_length(trellis)).min(trellis.last_cut());
            // These are the words whose last nonzero symbol lies in the segment.
            let mut ends = Paths::ending_at(cut, false, 0);
            ends.go_back(trellis, table.cut, least, &mut runner.poller())?;
            least = ends.least_weight(trellis, &table).map_or(least, |weight| weight.min(least));
            self.work += sweep_cost(trellis, table.cut..cut);
            table = table.advanced(trellis, cut, runner)?;
        }
        if runner.monitor.journal.is_some() && table.weights(trellis).len() <= LARGEST_SAVED_TABLE {
            let number =
                |bytes: &[u8]| bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte));
            self.saved = Some(Saved {
                order: trellis.sections.iter().map(|section| section.symbol).collect(),
                fingerprint: trellis.fingerprint(),
                cut: table.cut,
                least,
                weights: table.weights(trellis).chunks(8).map(number).collect(),
            });
        }
        if table.cut < trellis.last_cut() {
            self.stage = Stage::Forwards(table, least);
        } else {
            (self.stage, self.bound) = (Stage::Planning, least);
        }
        Ok(())
    }

    /// Follows the paths back for about one step's work.
    fn go_backwards(
        &mut self,
        mut guide: Guide,
        mut paths: Paths,
        context: &Context,
        runner: &mut Runner,
    ) -> Flow {
        let (trellis, _) = self.planner.best.as_ref().expect("there was a forecast");
        let is_exact = context.count.is_none() && self.bound < TOO_HEAVY.into();
        let limit = if is_exact { self.bound } else { context.limit(runner) };
        let started = runner.meter().work();
        while paths.cut > 0 && runner.meter().work() < started + STEP {
            let cut = (paths.cut - 1) / guide.spacing * guide.spacing;
            paths.go_back(trellis, cut, limit, &mut runner.poller())?;
            paths.prune(trellis, &guide.table(trellis, cut, runner)?, limit);
            if is_exact {
                paths.keep_one();
            }
            runner.meter().add((PER_PATH * paths.bundles() as f64 + PER_SECTION) as usize);
            runner.poller().poll()?;
        }
        self.work += runner.meter().work() - started;
        if paths.cut > 0 {
            self.stage = Stage::Backwards(guide, paths);
        } else if context.count.is_some() {
            (self.counts, self.bound) = (paths.counts(trellis, limit), limit + 1);
        } else if let Some((word, weight)) = paths.lightest_word(trellis) {
            self.bound = weight;
            runner.lightest().accept(Hit { word: &word, weight, is_first: true }, &mut runner.poller())?;
        } else {
            assert!(!is_exact, "the tables lead back to a word of their least weight");
            self.bound = limit + 1;
        }
        Ok(())
    }
}

impl<'a> Method<'a> for TrellisMethod<'a> {
    fn bound(&self) -> usize {
        self.bound
    }

    fn spent(&self) -> Work {
        self.planner.work + self.work
    }

    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        rival: Option<Rival>,
        runner: &mut Runner,
    ) -> Flow<Option<Forecast>> {
        let (planner, total) = (&self.planner, self.work_left(context, context.limit(runner)));
        let leads = total.is_some_and(|total| rival.is_none_or(|rival| total < rival.total));
        let may_plan =
            matches!(self.stage, Stage::Planning) && planner.can_improve() && planner.work < LONGEST_PLANNING;
        let planning = planner.work.max(planner.least_work()).max(LEAST_PLANNING);
        let is_worth_planning =
            !leads || total.is_some_and(|total| planner.work + planning < PLANNING_SHARE * total);
        self.planning = (may_plan && is_worth_planning).then_some(planning);
        Ok(match (total, self.planning) {
            (Some(total), _) if leads || self.planning.is_none() => Some(Forecast {
                next: self.planning.unwrap_or(total.min(STEP)),
                ..Forecast::of_one_step(total)
            }),
            // The other threads wait while this one looks for an order.
            (_, planning) => planning.map(|work| {
                let threads = rival.map_or(1, |rival| context.resources.threads_for(rival.total));
                let states = context.order_search.as_ref().and_then(|search| search.least_states());
                let is_long_shot = states.is_none_or(|states| states > PROMISING_STATES);
                match context.count {
                    None => Forecast::of_attempt(work, SHARE / threads as f64, is_long_shot),
                    Some(_) => Forecast::of_attempt(work, SHARE_IN_COUNT / threads as f64, false),
                }
            }),
        })
    }

    fn next_step(&mut self, _: &Context<'a>, _: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        Ok(Some(Step { units: 0, cost: 0.0, level: runner.monitor.status.level }))
    }

    fn run_step(&mut self, _: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        let flow = match self.planning {
            Some(work) => self.planner.improve(work, &mut context.order_search, &mut runner.poller()),
            None => self.go_on(context, runner),
        };
        // Another method may need less memory.
        if flow == Err(Halt::OutOfMemory) && context.options.allows_any_method() {
            self.stage = Stage::Ended;
            return Ok(());
        }
        flow
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        Arc::new(TrellisArgument { width: self.planner.best.as_ref().map(|(trellis, _)| trellis.width()) })
    }

    fn proof_step(&mut self, _: &mut Context<'a>, _: &mut Poller) -> Flow<ProofStep> {
        let order = match (&self.planner.best, &self.saved) {
            (Some((trellis, _)), _) => trellis.sections.iter().map(|section| section.symbol).collect(),
            (None, saved) => saved.as_ref().expect("an earlier run has proved the bound").order.clone(),
        };
        Ok(ProofStep::new("trellis").described("a pass through a trellis").with("order", order))
    }

    fn save(&self) -> Option<Vec<u8>> {
        self.saved.as_ref().map(Saved::to_bytes)
    }

    fn counts(&self) -> Vec<BigUint> {
        self.counts.clone()
    }

    fn held_bytes(&self) -> usize {
        match &self.stage {
            Stage::Forwards(table, _) => table.bytes(),
            Stage::Backwards(guide, _) => guide.bytes(),
            Stage::Planning | Stage::Ended => 0,
        }
    }

    fn lacks_witness(&self) -> bool {
        self.bound > 0
    }
}

#[derive(Debug)]
struct TrellisArgument {
    /// `None` if an earlier run had more memory for it.
    width: Option<usize>,
}

impl Argument for TrellisArgument {
    fn summarise(&self, proof: &mut Proof) {
        let width = self
            .width
            .map_or(String::new(), |width| format!(", whose cuts are crossed by at most {width} checks"));
        proof.theorem = Some(format!("the least weights were carried through a trellis{width}"));
    }
}
