//! The questions whose answer is a pair of bounds.

use super::prover::Prover;
use super::subject::Subject;
use super::{Abort, Call, given_automorphisms};
use crate::checkpoint::Saver;
use crate::code::{Basis, check_entries};
use crate::options::Options;
use crate::plan::Track;
use crate::pulse::{Flow, Pulse};
use crate::run::{Crew, Goal};
use crate::structure::{Automorphism, Summand};
use crate::{Answer, Error, Proof, paper};

#[derive(Clone, Copy)]
pub(crate) enum Aim {
    Distance,
    AtLeast(usize),
    UpperBound(u64),
    Estimate,
}

/// What is known so far, whether or not the work runs to its end.
pub(super) struct Findings {
    pub basis: Option<Basis>,
    pub proofs: Vec<Proof>,
    /// Of the words within the board's limit, none that is lighter was missed.
    pub lower: usize,
    /// The model's cost of the proof, for an estimate.
    cost: f64,
}

impl Findings {
    pub fn new(lower: usize) -> Findings {
        Findings { basis: None, proofs: Vec::new(), lower, cost: 0.0 }
    }
}

impl Call<'_> {
    /// The bounds, and for an estimate the seconds.
    pub fn bounds(self, aim: Aim) -> Result<(Answer, f64), Error> {
        let (code, options) = (self.code, self.options);
        let goal = match aim {
            Aim::Distance => {
                Goal { at_least: None, assumed: Some(options.lower_bound).filter(|&bound| bound > 0) }
            }
            Aim::AtLeast(d) => Goal { at_least: Some(d), assumed: None },
            Aim::UpperBound(_) => self.refuse_proof_options("an upper bound").map(|()| Goal::default())?,
            Aim::Estimate => self.refuse_proof_options("an estimate").map(|()| Goal::default())?,
        };
        if options.algorithm.is_from_paper() {
            paper::check(code, options)?;
        }
        self.with_crew(goal, None, |crew| {
            let mut findings = Findings::new(1);
            crew.monitor.status.lower = 1;
            let mut work = || -> Result<(), Abort> {
                let stored = Saver::open(options)?;
                if !code.by_checks {
                    crew.monitor.board.offer_lightest(code.matrix.iter(), &mut crew.pulse())?;
                }
                let basis = code.basis(&mut crew.pulse())?;
                let basis = &*findings.basis.insert(basis);
                let given = given_automorphisms(basis, options, crew)?;
                let outcome = (&mut findings.proofs, &mut findings.lower);
                if options.algorithm.is_from_paper() {
                    return paper::prove(basis, options, outcome, crew);
                }
                let summands = Summand::split(basis, &mut crew.pulse())?;
                let tracks = Saver::attach(stored, basis, &summands, options, crew)?;
                findings.cost =
                    prove_summands((basis, &summands, &given), aim, tracks, options, outcome, crew)?;
                Ok(())
            };
            if let Err(Abort::Failed(error)) = work() {
                // What was done before memory ran out is kept.
                crew.monitor.saver.take().map(|saver| saver.close(crew.monitor.board, false));
                return Err(error);
            }
            let seconds = seconds_for(findings.cost, crew);
            let mut answer = conclude(&findings, code.length(), crew);
            if let (Some(basis), Some(word)) = (&findings.basis, &answer.word) {
                assert_codeword(basis, word);
            }
            if let Some(saver) = crew.monitor.saver.take() {
                (answer.snapshot, answer.warning) = saver.close(crew.monitor.board, answer.stop.is_some());
            }
            Ok((answer, seconds))
        })
    }

    pub fn distance_to(self, target: &[u8]) -> Result<Answer, Error> {
        let (code, options, field, n) =
            (self.code, self.options, &self.code.matrix.field, self.code.length());
        self.refuse_proof_options("the distance to a word")?;
        if target.len() != n {
            return Err(Error::invalid(format!("the word has length {}, and the code {n}", target.len())));
        }
        check_entries(field, target, || "the word".into())?;
        let offset = field.pack(target);
        self.with_crew(Goal::default(), None, |crew| {
            let mut findings = Findings::new(0);
            crew.monitor.board.offer(&offset, field.weight(&offset));
            let outcome = code.basis(&mut crew.pulse()).and_then(|basis| {
                let basis = &*findings.basis.insert(basis);
                let mut prover = Prover::new(
                    Subject::coset(basis, &offset, options, crew.resources),
                    Track::default(),
                    0,
                    usize::MAX,
                );
                // The coset of the zero code is the word alone.
                let flow = if basis.k() == 0 { Ok(()) } else { prover.prove(crew) };
                findings.lower = if basis.k() == 0 { n } else { prover.bound() };
                findings.proofs.push(Proof {
                    bound: findings.lower,
                    exhaustive: basis.k() == 0 || prover.proof().exhaustive,
                    ..prover.proof()
                });
                Ok(flow?)
            });
            // A stop leaves the bounds so far, which are the answer.
            if let Err(Abort::Failed(error)) = outcome {
                return Err(error);
            }
            let mut answer = conclude(&findings, n, crew);
            let word = answer.word.as_mut().expect("the word itself was offered");
            word.iter_mut()
                .zip(target)
                .for_each(|(entry, &target)| *entry = field.add(target, field.neg(*entry)));
            findings.basis.iter().for_each(|basis| assert_codeword(basis, word));
            Ok(answer)
        })
    }
}

/// Searches each summand in turn under the one limit. Returns the estimated cost, if that is the aim.
pub(super) fn prove_summands(
    (basis, summands, given): (&Basis, &[Summand], &[Automorphism]),
    aim: Aim,
    tracks: Vec<Track>,
    options: &Options,
    (proofs, lower): (&mut Vec<Proof>, &mut usize),
    crew: &mut Crew,
) -> Flow<f64> {
    let (mut tracks, mut earlier, mut cost) = (tracks.into_iter(), usize::MAX, 0.0);
    for (index, summand) in summands.iter().enumerate() {
        let part = summand.basis(basis, &mut crew.pulse())?;
        let subject =
            Subject::summand(part.as_ref().unwrap_or(basis), (basis, summand, given), options, crew)?;
        crew.monitor.board.focus(&summand.coordinates, subject.divisibility);
        // All that is known of the later summands is that they have no word of weight 0.
        let others = if index + 1 < summands.len() { 1 } else { earlier };
        let mut prover = Prover::new(subject, tracks.next().unwrap_or_default(), index, others);
        let flow = match aim {
            Aim::Distance | Aim::AtLeast(_) => prover.prove(crew),
            Aim::UpperBound(rounds) => prover.probe_only(rounds, crew),
            Aim::Estimate => prover.estimate(crew).map(|more| cost += more),
        };
        earlier = earlier.min(prover.bound());
        *lower = earlier.min(others);
        proofs.push(prover.proof());
        flow?;
    }
    Ok(cost)
}

pub(super) fn conclude(findings: &Findings, n: usize, crew: &Crew) -> Answer {
    let (board, dimension) = (crew.monitor.board, findings.basis.as_ref().map(Basis::k));
    let upper = board.upper().unwrap_or(n);
    // An at-least question looked at no heavier words.
    let proved = findings.lower.min(board.goal.at_least.unwrap_or(usize::MAX).max(1)).min(upper);
    let proved = if dimension == Some(0) { upper } else { proved };
    let is_assumed = proved < upper && board.upper().is_some() && board.goal.assumed == Some(upper);
    let lower = if is_assumed { upper } else { proved };
    let is_answered = lower == upper || board.goal.at_least.is_some_and(|d| lower >= d || upper < d);
    Answer {
        dimension,
        lower,
        upper,
        word: board.witness(),
        stop: crew.monitor.stop.filter(|_| !is_answered),
        proofs: findings.proofs.clone(),
        is_assumed,
        kernel: crew.resources.isa.kernel(),
        warning: None,
        snapshot: None,
    }
}

/// No word leaves the library unchecked.
fn assert_codeword(basis: &Basis, word: &[u8]) {
    let word = basis.matrix.field.pack(word);
    assert!(Pulse::unstoppable(|pulse| basis.contains(word, pulse)), "the witness is a codeword");
}

/// The probes of an estimate show how this processor and these threads compare with the model.
fn seconds_for(cost: f64, crew: &Crew) -> f64 {
    if cost == 0.0 {
        return crew.monitor.elapsed().as_secs_f64();
    }
    let (probed, threads) = (crew.monitor.status.spent, crew.threads_for(cost) as f64);
    let prior = 2e8;
    let pace = (crew.monitor.elapsed().as_secs_f64() * 1e9 * threads + prior) / (probed + prior);
    cost * 1e-9 * pace.clamp(0.5, 2.0) / threads
}
