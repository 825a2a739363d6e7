//! Hands the parts of a code to the scheduler, under one limit, and keeps what they prove.

use std::sync::Arc;

use super::certifying::{Proved, Request};
use super::parts::Opened;
use crate::certificate::ProofStep;
use crate::error::Abort;
use crate::method::Count;
use crate::polling::{Flow, Halt, Poller};
use crate::problem::{Input, Problem, WholeProblem};
use crate::proof::{Argument, Subject};
use crate::reduction::{Mirror, ProvedParts, Summand};
use crate::run::{Closing, Counted, Listing, Runner};
use crate::scheduler::{Outlook, Scheduler};
use crate::tuning::Work;
use crate::tuning::light_words::sharing::{FIRST_BATCH, TURN_SHARE, WORK_OF_SMALL_PARTS};
use crate::tuning::scheduler::MOST_PARTS_IN_TURNS;
use crate::{Answer, BigUint, Error, Proof, Stop};

#[derive(Clone, Copy)]
pub(crate) enum Aim {
    Distance,
    /// The same, but a part may leave the end of its proof to the count that follows.
    DistanceBeforeCount,
    AtLeast(usize),
    /// With the work of the search.
    UpperBound(Work),
    Estimate,
    Count {
        words: Counted,
        is_listed: bool,
    },
}

/// What is proved so far, whether or not the work runs to its end.
#[derive(Default)]
pub(super) struct Findings {
    pub proofs: Vec<Proof>,
    /// Of the words within the limit, none that is lighter was missed, or left out of a count.
    pub lower: usize,
    /// Every part was reached, and none has a word that counts.
    pub is_empty: bool,
    /// For an estimate, the work on all parts. `None` unless all were reached.
    pub outlook: Option<Outlook>,
    /// For a count, the words of each weight. They are right from weight 1 to below `lower`.
    pub counts: Vec<BigUint>,
    /// For a count of fault sets, the sum of their probabilities.
    pub probability: f64,
    /// For a certificate, the proofs of the parts in full, and the reason why one is missing.
    proved_parts: ProvedParts,
    missing_proof: Option<Halt>,
}

impl Findings {
    pub fn new(lower: usize) -> Findings {
        Findings { lower, ..Findings::default() }
    }

    /// Searches one summand after the other. The largest few, such as the sectors of a CSS code, take turns, so that the
    /// bound on the whole rises from the start.
    pub fn search(&mut self, opened: &Opened, aim: Aim, runner: &mut Runner) -> Result<(), Abort> {
        let split = match aim {
            Aim::Count { words, is_listed } => opened.split_for_count(words, is_listed),
            _ => opened.split,
        };
        let summands = opened.summands(split, runner)?;
        runner.explain(|| format!("direct summands: {}", summands.len()));
        let first_in_turns = summands.len().saturating_sub(MOST_PARTS_IN_TURNS);
        let mut reached = Reached { bound: usize::MAX, parts: 0, outlook: Outlook::default() };
        for index in 0..=first_in_turns {
            let is_last = index == first_in_turns;
            let together = if is_last { &summands[index..] } else { &summands[index..=index] };
            let aim = match aim {
                Aim::UpperBound(work) if !is_last => {
                    Aim::UpperBound(work.min(WORK_OF_SMALL_PARTS) / first_in_turns as f64)
                }
                _ => aim,
            };
            let outcome = self.search_together(opened, (index, together), is_last, aim, &mut reached, runner);
            if is_last && outcome.is_ok() {
                self.lower = reached.bound;
                self.is_empty = reached.parts == 0;
            }
            outcome?;
            if !matches!(aim, Aim::Count { .. }) && runner.lightest().upper() == Some(1) {
                break;
            }
        }
        self.outlook = Some(reached.outlook);
        Ok(())
    }

    /// Searches these summands in turns, from the one with the index `first` on.
    fn search_together(
        &mut self,
        opened: &Opened,
        (first, summands): (usize, &[Summand]),
        is_last: bool,
        aim: Aim,
        reached: &mut Reached,
        runner: &mut Runner,
    ) -> Result<(), Abort> {
        let (words, is_listed) =
            if let Aim::Count { words, is_listed } = aim { (Some(words), is_listed) } else { (None, false) };
        // Each part has its index, and the later summands that are its mirror images.
        let mut parts: Vec<(usize, Problem, Images)> = Vec::with_capacity(summands.len());
        let mut last_image = None;
        for (index, summand) in (first..).zip(summands) {
            // Small summands are finished before any of their loops would poll.
            if index > 0 {
                runner.poller().poll()?;
            }
            let Some(part) = opened.part(summand, runner)? else { continue };
            if let Some((_, earlier, images)) =
                parts.last_mut().filter(|_| !opened.options.no_symmetry && !is_listed)
                && let Some(mirror) =
                    Mirror::find(&part, last_image.take().as_ref().unwrap_or(earlier), &mut runner.poller())?
            {
                images.push((summand, mirror));
                last_image = Some(part);
                runner.explain(|| {
                    format!("summand {} is the image of the one before it, and is not searched", index + 1)
                });
            } else {
                parts.push((index, part, Vec::new()));
            }
        }
        let (meter, memory) = (runner.meter(), opened.options.memory() / parts.len().max(1));
        let listings = Vec::from_iter(
            parts
                .iter()
                .filter(|_| is_listed)
                .map(|(_, part, _)| Listing::new(&part.embedding, meter, memory)),
        );
        // All that is known of the later summands is that they have no word of weight 0.
        let others = if is_last { reached.bound } else { 1 };
        let mut turns = Vec::with_capacity(parts.len());
        for (place, (index, part, _)) in parts.iter().enumerate() {
            let count = words.map(|words| Count { words, listing: listings.get(place) });
            let mut scheduler = opened.scheduler(part, *index, count, runner)?;
            scheduler.place.others = if parts.len() == 1 { others } else { 1 };
            scheduler.may_leave_rest_to_count = matches!(aim, Aim::DistanceBeforeCount);
            turns.push(Turn { scheduler, is_finished: false, forecast: 0.0 });
        }
        let outcome = match aim {
            Aim::UpperBound(work) => find_light_word_in_turns(&mut turns, work, runner),
            Aim::Estimate => estimate_each(&mut turns, &mut reached.outlook, runner),
            _ => finish_in_turns(&mut turns, others, runner),
        };
        for (Turn { scheduler, is_finished, .. }, (index, part, images)) in turns.iter_mut().zip(&parts) {
            // No snapshot is taken of a search that ends.
            if outcome.is_err() || !is_last || runner.monitor.is_count_to_follow {
                scheduler.record(runner);
            }
            scheduler.explain_work(runner);
            reached.parts += 1;
            reached.bound = reached.bound.min(if *is_finished && words.is_some() {
                usize::MAX
            } else {
                scheduler.bound()
            });
            self.keep(scheduler, images);
            if opened.options.certificate.is_some() && words.is_none() {
                self.keep_step(scheduler.proof_step(runner), |parts, proof| {
                    parts.add(opened.whole, &summands[index - first], part, proof);
                    images
                        .iter()
                        .for_each(|(summand, mirror)| parts.add_image(opened.whole, summand, mirror));
                });
            }
        }
        self.lower = reached.bound.min(others);
        outcome
    }

    /// Keeps the proof and the counts of a part, and those of its mirror `images`.
    pub fn keep(&mut self, scheduler: &Scheduler, images: &[(&Summand, Mirror)]) {
        if let Some(proof) = scheduler.proof() {
            let of_images = Vec::from_iter(images.iter().map(|(_, mirror)| mirror.proof(&proof)));
            self.proofs.extend([proof].into_iter().chain(of_images));
        }
        let counts = scheduler.counts();
        self.counts.resize(self.counts.len().max(counts.len()), BigUint::ZERO);
        let copies = 1 + images.len();
        self.probability += scheduler.probability();
        self.counts.iter_mut().zip(counts).skip(1).for_each(|(sum, count)| *sum += count * copies);
    }

    /// Lets `add` put the `proof` of a part among the others. If there was no memory for it, only the certificate is lost.
    pub fn keep_step(&mut self, proof: Flow<ProofStep>, add: impl FnOnce(&mut ProvedParts, ProofStep)) {
        match proof {
            Ok(proof) => add(&mut self.proved_parts, proof),
            Err(halt) => self.missing_proof = Some(halt),
        }
    }

    /// The answer after a search with this `outcome`. `whole` is absent if the search stopped in the row reduction.
    pub fn conclude(
        self,
        outcome: Result<(), Abort>,
        input: Input,
        whole: Option<&WholeProblem>,
        request: Option<&Request>,
        runner: &mut Runner,
    ) -> Result<Answer, Error> {
        // What was done before memory ran out is kept.
        let journal = runner.monitor.journal.take();
        let is_stopped = self.bounds(runner).stop.is_some()
            || runner.monitor.is_count_to_follow && runner.monitor.stop.is_some();
        let closing = journal.map_or_else(Closing::default, |journal| {
            journal.close(runner.lightest(), runner.ledger(), is_stopped)
        });
        if let Err(Abort::Failed(error)) = outcome {
            return Err(error);
        }
        let mut answer = self.answer(whole, request, runner);
        answer.snapshot = closing.snapshot;
        answer.warning = answer.warning.into_iter().chain(closing.warning).reduce(|a, b| format!("{a}; {b}"));
        // No word leaves the library unchecked.
        if let (Some(whole), Some(word)) = (whole, &answer.word) {
            let is_witness = Poller::unstoppable(|poller| whole.holds(word, poller));
            assert!(
                is_witness && whole.weight(word) == answer.upper,
                "the witness counts, and has its weight"
            );
        }
        answer.word = answer.word.map(|word| input.code.present(word.into()).into_owned());
        Ok(answer)
    }

    fn bounds(&self, runner: &Runner) -> Bounds {
        let lightest = runner.lightest();
        let goal = lightest.goal;
        let upper = lightest.upper().unwrap_or(lightest.n());
        // An at-least question looked at no heavier words.
        let proved = if self.is_empty {
            upper
        } else {
            self.lower.min(goal.at_least.unwrap_or(usize::MAX).max(1)).min(upper)
        };
        let is_assumed = proved < upper && lightest.upper().is_some() && goal.assumed == Some(upper);
        let lower = if is_assumed { upper } else { proved };
        let is_answered = lower == upper
            || goal.target.is_some_and(|target| upper <= target)
            || goal.at_least.is_some_and(|d| lower >= d || upper < d);
        Bounds { proved, lower, upper, stop: runner.monitor.stop.filter(|_| !is_answered) }
    }

    /// The bounds, with the word as the runner has it. Their certificate is written if there is a `request` for one.
    pub fn answer(self, whole: Option<&WholeProblem>, request: Option<&Request>, runner: &Runner) -> Answer {
        let Bounds { proved, lower, upper, stop } = self.bounds(runner);
        let mut answer = Answer {
            dimension: whole.map(|whole| whole.dimension),
            lower,
            upper,
            word: runner.lightest().witness(),
            history: runner.monitor.word_history(),
            stop,
            proofs: self.proofs,
            is_assumed: proved < lower,
            is_resumed: runner.monitor.is_resumed,
            kernel: runner.resources.isa.kernel(),
            warning: None,
            statement: None,
            snapshot: None,
        };
        if let Some(request) = request {
            // Below 2 some parts may not have been reached, and no proof is needed.
            let proof = whole.filter(|_| proved > 1).map(|whole| self.proved_parts.into_step(whole));
            let proof = self.missing_proof.map_or(Ok(proof.unwrap_or_default()), Err);
            request.fulfil(Proved { lower: proved, proof }, &mut answer);
        }
        answer
    }

    /// The zero code has distance n by convention, but no such convention holds where the caller left every word out.
    pub fn refuse_if_all_left_out(&self, input: Input) -> Result<(), Abort> {
        let cause = match input.left_out.filter(|_| self.is_empty) {
            None if self.is_empty && input.code.faults().is_some() => {
                "no set of faults flips an observable without flipping a detector"
            }
            None => return Ok(()),
            Some(other) if other.by_checks => {
                "no word of the code has a nonzero product with a row of the logicals"
            }
            Some(_) => "every word of the code is among the words to leave out",
        };
        Err(Error::invalid(format!("{cause}, so there is no distance")).into())
    }
}

/// An argument that is only told, for the searches that write no certificate.
#[derive(Debug)]
pub(super) struct Sentence(pub String);

impl Sentence {
    pub fn into_proof(self, length: usize, dimension: usize, bound: usize) -> Proof {
        Proof::new(Subject { length, dimension, modulus: 1, residues: &[0] }, bound, Arc::new(self))
    }
}

impl Argument for Sentence {
    fn summarise(&self, proof: &mut Proof) {
        proof.theorem = Some(self.0.clone());
    }
}

struct Bounds {
    proved: usize,
    /// It is above the proved bound if the caller has vouched for it.
    lower: usize,
    upper: usize,
    stop: Option<Stop>,
}

/// The summands that are images of a part, each of the one before it.
type Images<'a> = Vec<(&'a Summand, Mirror)>;

/// The parts that the search has been through.
struct Reached {
    /// The least of their bounds.
    bound: usize,
    parts: usize,
    outlook: Outlook,
}

struct Turn<'a> {
    scheduler: Scheduler<'a>,
    is_finished: bool,
    /// The work that was left when its last turn ended.
    forecast: f64,
}

/// The part with the least bound works until it has passed another. `others` is the least bound of all further parts.
fn finish_in_turns(turns: &mut [Turn], others: usize, runner: &mut Runner) -> Result<(), Abort> {
    loop {
        let open = (0..turns.len()).filter(|&index| !turns[index].is_finished);
        let Some(index) = open.min_by_key(|&index| turns[index].scheduler.bound()) else { return Ok(()) };
        let rest = || turns.iter().enumerate().filter(|(other, _)| *other != index).map(|(_, turn)| turn);
        let waiting = || rest().filter(|turn| !turn.is_finished);
        let least_of_rest = rest().map(|turn| turn.scheduler.bound()).fold(others, usize::min);
        let to_pass = waiting().map(|turn| turn.scheduler.bound()).min().unwrap_or(usize::MAX);
        runner.monitor.status.remaining_elsewhere = waiting().map(|turn| turn.forecast).sum();
        let Turn { scheduler, is_finished, forecast } = &mut turns[index];
        scheduler.place.others = least_of_rest;
        scheduler.work_past(to_pass, runner)?;
        *forecast = runner.monitor.status.remaining.unwrap_or(0.0);
        *is_finished = scheduler.is_finished(runner) || scheduler.is_left_to_count();
    }
}

/// The parts share the `work` equally. They take turns, since the search may be stopped at any time.
fn find_light_word_in_turns(turns: &mut [Turn], work: Work, runner: &mut Runner) -> Result<(), Abort> {
    let (whole, mut due) = (work / turns.len() as f64, 0.0);
    while turns.iter().any(|turn| !turn.is_finished) {
        due += FIRST_BATCH.max(TURN_SHARE * due);
        let waiting = turns.iter().filter(|turn| !turn.is_finished).count() - 1;
        runner.monitor.status.remaining_elsewhere = waiting as f64 * (whole - due).max(0.0);
        for turn in turns.iter_mut().filter(|turn| !turn.is_finished) {
            turn.is_finished = !turn.scheduler.find_light_word(due, whole, runner)?;
        }
    }
    Ok(())
}

/// The parts share the time up to the deadline.
fn estimate_each(turns: &mut [Turn], outlook: &mut Outlook, runner: &mut Runner) -> Result<(), Abort> {
    let deadline = runner.monitor.deadline.expect("an estimate has a deadline");
    for (later, turn) in (0..turns.len() as u32).rev().zip(turns) {
        let time_left = deadline.saturating_sub(runner.monitor.elapsed());
        runner.monitor.deadline = Some(deadline - time_left * later / (later + 1));
        let (own, outcome) = turn.scheduler.estimate(runner);
        outlook.add(own);
        if runner.monitor.stop.is_some() || matches!(outcome, Err(Abort::Failed(_))) {
            return outcome;
        }
    }
    Ok(())
}
