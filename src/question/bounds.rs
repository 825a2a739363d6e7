//! The questions whose answer is a pair of bounds.

use super::parts::Parts;
use super::{Call, Given};
use crate::checkpoint::Checkpoint;
use crate::code::{Basis, check_entries};
use crate::error::Abort;
use crate::method::{self, Place, Prover, Resumed, Target};
use crate::options::Options;
use crate::pulse::{Flow, Pulse};
use crate::run::{Closing, Goal, Runner};
use crate::structure::{Divisibility, Group, Summand};
use crate::{Answer, Error, Estimate, Proof};

#[derive(Clone, Copy)]
pub(crate) enum Aim {
    Distance,
    AtLeast(usize),
    UpperBound(u64),
    Estimate,
}

/// What is proved so far, whether or not the work runs to its end.
pub(super) struct Findings {
    proofs: Vec<Proof>,
    /// Of the words within the runner's limit, none that is lighter was missed.
    lower: usize,
    /// The model's cost of the proof, for an estimate.
    cost: f64,
}

impl Call<'_> {
    /// The bounds. The seconds mean something for an estimate only.
    pub fn bounds(self, aim: Aim) -> Result<Estimate, Error> {
        let options = self.options;
        let goal = match aim {
            Aim::Distance => {
                Goal { at_least: None, assumed: Some(options.lower_bound).filter(|&bound| bound > 0) }
            }
            Aim::AtLeast(d) => Goal { at_least: Some(d), assumed: None },
            Aim::UpperBound(_) => self.refuse_proof_options("an upper bound").map(|()| Goal::default())?,
            Aim::Estimate => self.refuse_proof_options("an estimate").map(|()| Goal::default())?,
        };
        method::check_options(self.given.code, options)?;
        self.with_runner(goal, None, |given, runner| {
            let mut findings = Findings::new(1);
            let mut basis = None;
            runner.monitor.status.lower = 1;
            if let Err(Abort::Failed(error)) = findings.search(given, &mut basis, aim, options, runner) {
                // What was done before memory ran out is kept.
                close_journal(false, runner);
                return Err(error.into());
            }
            let seconds = seconds_for(findings.cost, runner);
            let mut bounds = findings.conclude(basis.as_ref(), runner);
            if let (Some(basis), Some(word)) = (&basis, &bounds.word) {
                assert_codeword(basis, word);
            }
            let closing = close_journal(bounds.stop.is_some(), runner);
            bounds.snapshot = closing.snapshot;
            bounds.warning = closing.warning;
            Ok(Estimate { seconds, bounds })
        })
    }

    pub fn distance_to(self, word: &[u8]) -> Result<Answer, Error> {
        let options = self.options;
        let field = &self.given.code.matrix.field;
        let n = self.given.code.length();
        self.refuse_proof_options("the distance to a word")?;
        if word.len() != n {
            return Err(Error::invalid(format!("the word has length {}, and the code {n}", word.len())));
        }
        check_entries(field, word, || "the word".into())?;
        let offset = field.pack(word);
        self.with_runner(Goal::default(), None, |given, runner| {
            let mut findings = Findings::new(0);
            let mut basis = None;
            runner.lightest().offer(&offset, field.weight(&offset));
            let outcome = given.basis(runner).and_then(|code| {
                let target = Target {
                    code: basis.insert(code),
                    offset: Some(&offset),
                    divisibility: Divisibility::NONE,
                };
                Ok(findings.search_coset(target, options, runner)?)
            });
            // A stop leaves the bounds so far, which are the answer.
            if let Err(Abort::Failed(error)) = outcome {
                return Err(error.into());
            }
            let mut answer = findings.conclude(basis.as_ref(), runner);
            let nearest = answer.word.as_mut().expect("the word itself was offered");
            for (entry, &given) in nearest.iter_mut().zip(word) {
                *entry = field.add(given, field.neg(*entry));
            }
            basis.iter().for_each(|basis| assert_codeword(basis, nearest));
            Ok(answer)
        })
    }
}

impl Findings {
    pub fn new(lower: usize) -> Findings {
        Findings { proofs: Vec::new(), lower, cost: 0.0 }
    }

    /// Leaves the code's `basis` with the caller, once it is known.
    fn search(
        &mut self,
        given: &mut Given,
        basis: &mut Option<Basis>,
        aim: Aim,
        options: &Options,
        runner: &mut Runner,
    ) -> Result<(), Abort> {
        let checkpoint = Checkpoint::open(options)?;
        if !given.code.by_checks {
            runner.lightest().offer_lightest(given.code.matrix.iter(), &mut runner.pulse())?;
        }
        let basis = basis.insert(given.basis(runner)?);
        let mut parts = Parts::new(basis, options, runner)?;
        if options.algorithm.is_from_paper() {
            return if basis.k() == 0 { Ok(()) } else { self.search_by_paper(basis, options, runner) };
        }
        parts.summands = Summand::split(basis, &mut runner.pulse())?;
        let resumed = checkpoint.attach(basis, |saved| parts.resume(saved), runner)?;
        Ok(self.search_parts(&parts, resumed, aim, runner)?)
    }

    fn search_by_paper(&mut self, code: &Basis, options: &Options, runner: &mut Runner) -> Result<(), Abort> {
        let mut prover = Prover::by_paper(code, options, runner)?;
        let flow = prover.prove(runner);
        self.lower = prover.bound();
        self.proofs.push(prover.proof());
        Ok(flow?)
    }

    fn search_coset(&mut self, target: Target, options: &Options, runner: &mut Runner) -> Flow {
        let code = target.code;
        let group = Group::trivial(code.n());
        let mut prover =
            Prover::new(target, group, Resumed::default(), Place::ALONE, options, runner.resources);
        if code.k() == 0 {
            // The coset of the zero code is the word alone.
            self.lower = code.n();
            self.proofs.push(Proof { bound: code.n(), exhaustive: true, ..prover.proof() });
            return Ok(());
        }
        let flow = prover.prove(runner);
        self.lower = prover.bound();
        self.proofs.push(prover.proof());
        flow
    }

    /// Searches each summand in turn under the one limit.
    pub fn search_parts(
        &mut self,
        parts: &Parts,
        resumed: Vec<Resumed>,
        aim: Aim,
        runner: &mut Runner,
    ) -> Flow {
        let mut resumed = resumed.into_iter();
        let mut earlier = usize::MAX;
        for (index, summand) in parts.summands.iter().enumerate() {
            let is_last = index + 1 == parts.summands.len();
            // All that is known of the later summands is that they have no word of weight 0.
            let place = Place { index, others: if is_last { earlier } else { 1 } };
            parts.with_target(summand, runner, |target, group, runner| {
                runner.lightest().focus(&summand.coordinates, target.divisibility);
                let resumed = resumed.next().unwrap_or_default();
                let mut prover = Prover::new(target, group, resumed, place, parts.options, runner.resources);
                let flow = match aim {
                    Aim::Distance | Aim::AtLeast(_) => prover.prove(runner),
                    Aim::UpperBound(rounds) => prover.probe_only(rounds, runner),
                    Aim::Estimate => prover.estimate(runner).map(|cost| self.cost += cost),
                };
                // No snapshot is taken of a search that ends.
                if flow.is_err() || !is_last {
                    prover.record(runner);
                }
                earlier = earlier.min(prover.bound());
                self.lower = earlier.min(place.others);
                self.proofs.push(prover.proof());
                flow
            })?;
        }
        Ok(())
    }

    /// `basis` is the code's, unless the search stopped in the row reduction.
    pub fn conclude(self, basis: Option<&Basis>, runner: &Runner) -> Answer {
        let lightest = runner.lightest();
        let goal = lightest.goal;
        let dimension = basis.map(Basis::k);
        let upper = lightest.upper().unwrap_or(lightest.n());
        // An at-least question looked at no heavier words.
        let proved = self.lower.min(goal.at_least.unwrap_or(usize::MAX).max(1)).min(upper);
        let proved = if dimension == Some(0) { upper } else { proved };
        let is_assumed = proved < upper && lightest.upper().is_some() && goal.assumed == Some(upper);
        let lower = if is_assumed { upper } else { proved };
        let is_answered = lower == upper || goal.at_least.is_some_and(|d| lower >= d || upper < d);
        Answer {
            dimension,
            lower,
            upper,
            word: lightest.witness(),
            stop: runner.monitor.stop.filter(|_| !is_answered),
            proofs: self.proofs,
            is_assumed,
            kernel: runner.resources.isa.kernel(),
            warning: None,
            snapshot: None,
        }
    }
}

fn close_journal(is_stopped: bool, runner: &mut Runner) -> Closing {
    let journal = runner.monitor.journal.take();
    journal.map_or_else(Closing::default, |journal| {
        journal.close(runner.lightest(), runner.ledger(), is_stopped)
    })
}

/// No word leaves the library unchecked.
fn assert_codeword(basis: &Basis, word: &[u8]) {
    let word = basis.matrix.field.pack(word);
    assert!(Pulse::unstoppable(|pulse| basis.contains(word, pulse)), "the witness is a codeword");
}

/// The probes of an estimate show how this processor and these threads compare with the model.
fn seconds_for(cost: f64, runner: &Runner) -> f64 {
    if cost == 0.0 {
        return runner.monitor.elapsed().as_secs_f64();
    }
    let probed = runner.monitor.status.spent;
    let threads = runner.threads_for(cost) as f64;
    let prior = 2e8;
    let pace = (runner.monitor.elapsed().as_secs_f64() * 1e9 * threads + prior) / (probed + prior);
    cost * 1e-9 * pace.clamp(0.5, 2.0) / threads
}
