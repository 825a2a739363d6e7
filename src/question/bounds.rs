//! The questions whose answer is a pair of bounds.

use super::Call;
use super::findings::{Aim, Findings, Forms};
use crate::code::check_entries;
use crate::error::Abort;
use crate::method::{self, Target};
use crate::pulse::Pulse;
use crate::run::{Closing, Goal, Runner};
use crate::{Algorithm, Answer, Error, Estimate};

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
            let mut forms = Forms::default();
            runner.monitor.status.lower = 1;
            if let Err(Abort::Failed(error)) = findings.search(given, &mut forms, aim, options, runner) {
                // What was done before memory ran out is kept.
                close_journal(false, runner);
                return Err(error.into());
            }
            let seconds = seconds_for(findings.cost, runner);
            let mut bounds = findings.conclude(forms.words(), runner);
            // No word leaves the library unchecked.
            if let (Some(space), Some(word)) = (forms.words(), &bounds.word) {
                let is_witness = Pulse::unstoppable(|pulse| space.holds(word, pulse));
                assert!(
                    is_witness && space.weight(word) == bounds.upper,
                    "the witness counts, and has its weight"
                );
            }
            bounds.word = bounds.word.map(|word| given.code.present(word.into()).into_owned());
            let closing = close_journal(bounds.stop.is_some(), runner);
            bounds.snapshot = closing.snapshot;
            bounds.warning = closing.warning;
            Ok(Estimate { seconds, bounds })
        })
    }

    pub fn distance_to(self, word: &[u8]) -> Result<Answer, Error> {
        let options = self.options;
        let field = self.given.code.rows.field();
        let n = self.given.code.length();
        self.refuse_proof_options("the distance to a word")?;
        self.refuse_unless_linear("the distance to a word")?;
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
        self.with_runner(Goal::default(), None, |given, runner| {
            let mut findings = Findings::new(0);
            let mut space = None;
            runner.lightest().offer(&offset, field.weight(&offset));
            let outcome = given.space(runner).and_then(|code| {
                let target = Target { offset: Some(&offset), ..Target::plain(&space.insert(code).basis) };
                Ok(findings.search_coset(target, options, runner)?)
            });
            // A stop leaves the bounds so far, which are the answer.
            if let Err(Abort::Failed(error)) = outcome {
                return Err(error.into());
            }
            let mut answer = findings.conclude(space.as_ref().map(|space| space as _), runner);
            let nearest = answer.word.as_mut().expect("the word itself was offered");
            for (entry, &given) in nearest.iter_mut().zip(word) {
                *entry = field.add(given, field.neg(*entry));
            }
            if let Some(space) = &space {
                let is_codeword =
                    Pulse::unstoppable(|pulse| space.basis.contains(field.pack(nearest), pulse));
                assert!(is_codeword, "the nearest word is a codeword");
            }
            Ok(answer)
        })
    }
}

fn close_journal(is_stopped: bool, runner: &mut Runner) -> Closing {
    let journal = runner.monitor.journal.take();
    journal.map_or_else(Closing::default, |journal| {
        journal.close(runner.lightest(), runner.ledger(), is_stopped)
    })
}

/// The probes of an estimate show how this processor and these threads compare with the model.
fn seconds_for(cost: f64, runner: &Runner) -> f64 {
    if cost == 0.0 {
        return runner.monitor.elapsed().as_secs_f64();
    }
    let probed = runner.monitor.status.spent;
    let threads = runner.resources.threads_for(cost) as f64;
    let prior = 2e8;
    let pace = (runner.monitor.elapsed().as_secs_f64() * 1e9 * threads + prior) / (probed + prior);
    cost * 1e-9 * pace.clamp(0.5, 2.0) / threads
}
