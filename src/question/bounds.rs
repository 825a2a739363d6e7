//! The questions whose answer is a pair of bounds.

use super::call::Call;
use super::certifying::{GivenWord, Request};
use super::findings::{Aim, Findings};
use super::parts::Opened;
use super::z4::Counted;
use crate::certificate::ProofStep;
use crate::checkpoint::SavedQuestion;
use crate::code::{Kind, check_entries};
use crate::error::Abort;
use crate::method;
use crate::options::Options;
use crate::polling::Poller;
use crate::problem::{Form, Group, WholeProblem};
use crate::reduction::{Summand, undivided};
use crate::run::{Goal, Runner};
use crate::scheduler::{Outlook, Scheduler};
use crate::tuning::estimate::*;
use crate::{Algorithm, Answer, Error, Estimate};

impl Call<'_> {
    /// The bounds. The seconds mean something for an estimate only.
    pub fn bounds(self, aim: Aim) -> Result<Estimate, Error> {
        let (input, options) = (self.input, self.options);
        let (goal, question) = match aim {
            Aim::Distance => {
                let assumed = Some(options.lower_bound).filter(|&bound| bound > 0);
                (Goal { assumed, ..Goal::default() }, Some(SavedQuestion::Distance))
            }
            Aim::AtLeast(d) => {
                (Goal { at_least: Some(d), ..Goal::default() }, Some(SavedQuestion::AtLeast(d)))
            }
            Aim::UpperBound(_) => {
                self.refuse_proof_options("an upper bound")?;
                (Goal { target: Some(options.target), ..Goal::default() }, None)
            }
            _ => {
                self.refuse_proof_options("an estimate")?;
                self.refuse_certificate("an estimate")?;
                Default::default()
            }
        };
        if question.is_some() && self.refuse_unless_lowerable().is_err() {
            self.refuse_options_of_small_fields()?;
            let bounds = match input.code.kind {
                Kind::Z4(metric) => self.over_z4(metric, goal, Counted::None)?.0,
                _ => self.bounds_over_large_field(goal)?,
            };
            return Ok(Estimate { seconds: 0.0, range: None, bounds });
        }
        self.refuse_unless_lowerable()?;
        method::check_options(input.code, input.left_out.is_some(), options)?;
        let given_word = input.refinement.and_then(|refinement| refinement.word.as_deref());
        let request = Request::open(input, given_word.map(GivenWord::EquivalentTo), options)?;
        self.with_runner(goal, None, |mut lowered, runner| {
            // The result of a seed must not depend on whether the dimension was asked for first.
            lowered.take_if(|_| goal.target.is_some());
            let mut findings = Findings::new(1);
            runner.monitor.status.lower = 1;
            if matches!(aim, Aim::Estimate) {
                runner.monitor.deadline = Some(DEADLINE.max(runner.monitor.elapsed() + LEAST_TIME));
            }
            let outcome = Opened::new(input, &mut lowered, question, options, runner)
                .and_then(|opened| findings.search(&opened, aim, runner))
                .and_then(|()| findings.refuse_if_all_left_out(input));
            let outlook = findings.outlook.unwrap_or(Outlook::UNKNOWN);
            let bounds = findings.conclude(outcome, input, lowered.as_ref(), request.as_ref(), runner)?;
            Ok(match aim {
                Aim::Estimate if bounds.distance().is_none() => estimate(outlook, bounds, runner),
                _ => Estimate { seconds: runner.monitor.elapsed().as_secs_f64(), range: None, bounds },
            })
        })
    }

    pub fn distance_to(self, word: &[u8]) -> Result<Answer, Error> {
        let (input, options) = (self.input, self.options);
        self.refuse_proof_options("the distance to a word")?;
        self.refuse_unless_linear("the distance to a word")?;
        let (field, n) = (input.code.rows.field(), input.code.length());
        if options.algorithm == Algorithm::Clusters {
            return Err(Error::invalid(
                "the clusters algorithm does not compute the distance to a word; use auto",
            ));
        }
        if word.len() != n {
            return Err(Error::invalid(format!("the word has length {}, and the code {n}", word.len())));
        }
        check_entries(field, word, || "the word".into())?;
        let offset = field.pack(word);
        let request = Request::open(input, Some(GivenWord::NearestTo(word)), options)?;
        self.with_runner(Goal::default(), None, |lowered, runner| {
            let mut findings = Findings::new(0);
            runner.lightest().offer(&offset, field.weight(&offset));
            let lowered = lowered.filter(|whole| whole.generators.is_some());
            let mut whole = None;
            let outcome = lowered
                .map_or_else(|| input.lower(Form::Generators, options, &mut runner.poller()), Ok)
                .and_then(|lowered| {
                    search_coset(whole.insert(lowered), offset, &mut findings, options, runner)
                });
            // A stop leaves the bounds so far, which are the answer.
            if let Err(Abort::Failed(error)) = outcome {
                return Err(error.into());
            }
            let mut answer = findings.answer(whole.as_ref(), request.as_ref(), runner);
            let nearest = answer.word.as_mut().expect("the word itself was offered");
            nearest
                .iter_mut()
                .zip(word)
                .for_each(|(entry, &given)| *entry = field.add(given, field.neg(*entry)));
            if let Some(code) = whole.and_then(|whole| whole.generators) {
                let is_codeword = Poller::unstoppable(|poller| code.contains(field.pack(nearest), poller));
                assert!(is_codeword, "the nearest word is a codeword");
            }
            Ok(answer)
        })
    }
}

/// The weights of a coset add up over the summands, so the code is searched whole.
fn search_coset(
    whole: &WholeProblem,
    offset: Vec<u64>,
    findings: &mut Findings,
    options: &Options,
    runner: &mut Runner,
) -> Result<(), Abort> {
    let mut coset = undivided(whole);
    coset.offset = Some(offset);
    let mut scheduler = Scheduler::new(&coset, Group::trivial(whole.length), None, &[], options, runner)?;
    // The coset of the zero code is the word alone.
    let is_one_word = whole.dimension == 0;
    let outcome = if is_one_word { Ok(()) } else { scheduler.work_past(usize::MAX, runner) };
    scheduler.explain_work(runner);
    findings.keep(&scheduler, &[]);
    if options.certificate.is_some() {
        let proof = if is_one_word { Ok(ProofStep::new("systematic")) } else { scheduler.proof_step(runner) };
        findings.keep_step(proof, |parts, proof| parts.add(whole, &Summand::default(), &coset, proof));
    }
    findings.lower = if is_one_word { whole.length } else { scheduler.bound() };
    for proof in findings.proofs.iter_mut().filter(|_| is_one_word) {
        (proof.bound, proof.exhaustive) = (whole.length, true);
    }
    outcome
}

/// The work that an estimate has done shows how this processor and these threads compare with the model.
fn estimate(outlook: Outlook, bounds: Answer, runner: &Runner) -> Estimate {
    let elapsed = runner.monitor.elapsed().as_secs_f64();
    let threads = runner.resources.threads_for(outlook.expected) as f64;
    let pace = (elapsed * 1e9 * threads + PRIOR_WORK) / (runner.monitor.status.spent + PRIOR_WORK);
    let seconds = |work: f64| work * 1e-9 * pace.clamp(1.0 / GREATEST_PACE, GREATEST_PACE) / threads;
    let (least, most) = (seconds(outlook.least).max(elapsed), seconds(outlook.most).max(elapsed));
    let range = (most > WIDEST_FIRM_RANGE * least).then_some((least, most));
    Estimate { seconds: seconds(outlook.expected).clamp(least, most), range, bounds }
}
