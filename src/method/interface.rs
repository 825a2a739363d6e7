//! What the scheduler asks of an exact method.
//!
//! The *limit* is the greatest weight that is still wanted. In the search for a lightest word it is one less than the
//! weight of the lightest word so far, and so it only falls. In a count it is fixed.

use std::sync::Arc;
use std::time::Duration;

use crate::certificate::ProofStep;
use crate::code::{Basis, Checks};
use crate::error::Abort;
use crate::options::{Algorithm, Options};
use crate::polling::{Flow, Halt, Poller};
use crate::problem::{Group, Problem};
use crate::proof::Argument;
use crate::run::{
    Counted, Hit, Lighter, Lightest, Listing, Resources, Runner, SavedState, Sink, Step, UnitsWork,
};
use crate::structure::{Automorphism, OrderSearch, Powers};
use crate::tuning::{Ratio, Work};
use crate::{BigUint, Error, ErrorKind};

/// What the methods that work on one problem have in common.
pub(crate) struct Context<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub resources: &'a Resources,
    pub group: Group<'a>,
    /// `None` in the search for a lightest word.
    pub count: Option<Count<'a>>,
    /// An order of the columns that a theorem has found. Light words are often fixed by its affine maps.
    pub powers: Option<Powers>,
    /// The search for an order of the columns in which few checks cross any cut, once a trellis has begun it.
    pub order_search: Option<Box<OrderSearch>>,
    /// How often the random searches so far would have met a given word within the limit.
    pub expected_meetings: f64,
    /// Bounds the distance of another code that is not zero, with this much work for each method.
    pub search_factor: fn(&Basis, Work, &Options, &mut Runner) -> Flow<FactorDistance>,
    /// Goes on with the search of another code that is not zero, for this much work in all.
    pub continue_search: fn(OtherCode, Work, &Options, &mut Runner) -> Result<OtherProgress, Abort>,
}

pub(crate) struct OtherCode<'c> {
    pub code: &'c Basis,
    /// They have been checked.
    pub automorphisms: &'c [Automorphism],
    /// Only lighter words matter. From one call to the next it may only fall, and must fall to the weight of the word found.
    pub ceiling: Option<usize>,
    /// The states of the last call.
    pub saved: &'c [SavedState],
    /// The call returns after this time, so that its states reach a checkpoint.
    pub pause_after: Option<Duration>,
}

pub(crate) struct OtherProgress {
    /// A lower bound on the distance, and its step if the options ask for a certificate.
    pub lower: usize,
    pub proof: ProofStep,
    /// The lightest word that this call has found.
    pub word: Option<Vec<u8>>,
    pub work: Work,
    /// The work that is left, and that of the next step.
    pub forecast: Option<[Work; 2]>,
    pub states: Vec<SavedState>,
}

pub(crate) struct FactorDistance {
    pub lower: usize,
    /// The lightest word that was found, and whether it attains that bound.
    pub word: Vec<u8>,
    pub is_exact: bool,
    /// It proves that bound, if the options ask for a certificate.
    pub proof: ProofStep,
    pub work: Work,
}

#[derive(Clone, Copy)]
pub(crate) struct Count<'a> {
    pub words: Counted,
    /// `None` if the words are only counted.
    pub listing: Option<&'a Listing<'a>>,
}

impl Count<'_> {
    /// Halts if `hit` is lighter than the words that the count took for the lightest. The runner then keeps it.
    pub(super) fn end_if_lighter(&self, hit: &Hit, lightest: &Lightest) -> Flow {
        if self.words.lighter == Lighter::Unknown && hit.weight < self.words.limit {
            lightest.offer(hit.word, hit.weight);
            return Err(Halt::Stopped);
        }
        Ok(())
    }
}

impl<'a> Context<'a> {
    pub fn limit(&self, runner: &Runner) -> usize {
        let Some(Count { words, .. }) = self.count else { return runner.lightest().limit() };
        let limit = self.problem.divisibility.round_down(words.limit.min(self.problem.length()));
        if limit < words.limit && words.lighter == Lighter::Absent { 0 } else { limit }
    }

    pub fn listing(&self) -> Option<&'a Listing<'a>> {
        self.count?.listing
    }

    /// The checks for a search of the Tanner graph: sparse ones, or any if the caller demands such a search.
    pub fn tanner_checks(&self, poller: &mut Poller) -> Flow<Option<&'a Checks>> {
        if self.options.algorithm == Algorithm::Clusters {
            return self.problem.any_checks(poller).map(Some);
        }
        Ok(self.problem.known_checks())
    }
}

/// The error for a saved state that cannot be right. The cause completes "the checkpoint is damaged:".
pub(crate) fn damaged(cause: &str) -> Abort {
    Error::new(ErrorKind::Checkpoint, cause).into()
}

/// What a method expects to cost. A wrong forecast can make a search slow, but never wrong.
#[derive(Clone, Copy)]
pub(crate) struct Forecast {
    /// The work that is left until the bound passes the limit. `None` if the method can only try its luck.
    pub total: Option<Work>,
    /// The work of its next step.
    pub next: Work,
    /// The method may use this share of the work of another that leads.
    pub share: Ratio,
    /// The step looks for a structure that most codes lack, and no sign of it has been seen. Its share is then of work that
    /// has been done, and hardly of work that is forecast.
    pub is_long_shot: bool,
    /// It leads only if it would lead with this many times the total.
    pub handicap: Ratio,
    /// The true total may well be this many times as large, or as small. It is infinite for no forecast at all.
    pub spread: Ratio,
}

impl Forecast {
    /// For one step that settles the question.
    pub fn of_one_step(work: Work) -> Forecast {
        Forecast {
            total: Some(work),
            next: work,
            share: 0.0,
            is_long_shot: false,
            handicap: 1.0,
            spread: 1.0,
        }
    }

    /// For a step of a method that cannot tell whether it will succeed.
    pub fn of_attempt(work: Work, share: Ratio, is_long_shot: bool) -> Forecast {
        Forecast { total: None, share, is_long_shot, ..Forecast::of_one_step(work) }
    }
}

/// The method with the best forecast among those that were asked before.
#[derive(Clone, Copy)]
pub(crate) struct Rival {
    pub total: Work,
    /// The work that it will have done after its next step.
    pub soon_spent: Work,
    pub meets_words: bool,
}

/// Raises the lower bound on one problem, or counts its words, a step at a time.
///
/// Invariant: of the words within the limit, the runner has been offered all that are lighter than `bound`, or one that
/// is as light as each. In a count, all that are lighter than `bound` have been counted.
pub(crate) trait Method<'a> {
    fn bound(&self) -> usize;

    /// The work of its finished steps, in this run and earlier ones.
    fn spent(&self) -> Work;

    /// `None` if the method has nothing to add, or sees at once that it cannot beat the `rival`.
    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        rival: Option<Rival>,
        runner: &mut Runner,
    ) -> Flow<Option<Forecast>>;

    /// Fixes the next batch of units, which may take this `allowance` of work. A step that was left open is given again,
    /// with the same units. `None` if the time went into planning, so that the forecast may have changed.
    fn next_step(
        &mut self,
        context: &Context<'a>,
        allowance: Work,
        runner: &mut Runner,
    ) -> Flow<Option<Step>>;

    /// Runs the units of that step which wait in the runner's ledger, and then raises the bound.
    fn run_step(&mut self, step: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow;

    /// The reasoning behind the bound.
    fn argument(&self, context: &Context<'a>) -> Arc<dyn Argument>;

    /// The same reasoning in full, for a certificate. Its bound is above 1. The `poller` halts if the search was stopped, so
    /// it serves only work that the step can do without.
    fn proof_step(&mut self, context: &mut Context<'a>, poller: &mut Poller) -> Flow<ProofStep>;

    /// The number of units of the step that it has fixed and not finished, if it will give that step again. Only such a
    /// step can be interrupted, and be resumed in its middle.
    fn open_units(&self) -> Option<u64> {
        None
    }

    /// Its state as whole numbers of 8 bytes. `None` if it starts afresh after a stop.
    fn save(&self) -> Option<Vec<u8>> {
        None
    }

    /// In a count, the words of each weight from 0. They are right from weight 1 to below the bound, and later weights may
    /// be missing if they have no words.
    fn counts(&self) -> Vec<BigUint> {
        Vec::new()
    }

    /// In a count of the fault sets of an error model, the sum of the probabilities of those that it has counted.
    fn probability(&self) -> f64 {
        0.0
    }

    /// For the explanation, the weights up to the `limit` that it has still to rule out, each with the work of that step.
    fn later_steps(&self, _limit: usize) -> Vec<(usize, Work)> {
        Vec::new()
    }

    /// Whether it has proved a bound without meeting a word, where a search would take long to come as far.
    fn lacks_witness(&self) -> bool {
        false
    }

    /// The bytes of a table that it must keep until its next step.
    fn held_bytes(&self) -> usize {
        0
    }

    /// Whether a count by this method meets all that the rest of its proof would, at little more cost.
    fn count_replaces_proof(&self, _: &Context<'a>) -> bool {
        false
    }

    /// What the proof would take after a lighter word, if nothing yet says that there is none. `word_work` has gone into
    /// looking for one.
    fn hoped_for_work(&self, _word_work: Work, _: &Runner) -> Option<Work> {
        None
    }
}

pub(super) type Started<'a> = Result<Option<Box<dyn Method<'a> + 'a>>, Abort>;

/// A method, as the scheduler knows it before there is a problem.
pub(crate) struct Registration {
    pub name: &'static str,
    /// Its number in checkpoints and in jobs for other processes. It never changes.
    pub tag: u64,
    /// Whether the caller's options let it work. One that may not still keeps the bound that a checkpoint has for it.
    pub is_allowed: fn(&Options) -> bool,
    /// Where it applies, no other method is weighed and no light word is searched for.
    pub is_decisive: bool,
    /// Whether it meets the words that it bounds.
    pub meets_words: bool,
    /// Sets it up, from its saved state if there is one. `None` if it does not apply, and then it is asked again once
    /// better checks are known.
    pub start: for<'a> fn(&mut Context<'a>, Option<&[u8]>, &mut Runner) -> Started<'a>,
    /// Turns a job for another process back into its units.
    pub read_job: Option<ReadJob>,
}

type ReadJob = fn(&[u8], &Resources, UnitsWork) -> Result<(), Error>;
