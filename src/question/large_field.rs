//! The distance of a linear code over a field past GF(256): theorems first, and then rank tests.

use super::call::Call;
use super::findings::{Findings, Sentence};
use crate::code::LargeMatrix;
use crate::error::Abort;
use crate::method::bound_from_given_rows;
use crate::method::rank_tests::{self, LargeProblem};
use crate::polling::Poller;
use crate::problem::Input;
use crate::run::{Goal, Runner};
use crate::tuning::rank_tests::LONGEST_THEOREMS;
use crate::{Answer, Code, Error};

impl Call<'_> {
    pub(super) fn bounds_over_large_field(self, goal: Goal) -> Result<Answer, Error> {
        let input = self.input;
        input.check_left_out()?;
        self.run(goal, None, |_, runner| {
            let (mut findings, mut problem) = (Findings::new(1), None);
            runner.monitor.status.lower = 1;
            let outcome = set_up(input, &mut runner.poller())
                .and_then(|made| search(input.code, problem.insert(made), &mut findings, runner))
                .and_then(|()| findings.refuse_if_all_left_out(input));
            if let Err(Abort::Failed(error)) = outcome {
                return Err(error.into());
            }
            findings.lower = runner.monitor.status.lower;
            let answer = findings.answer(None, None, runner);
            if let Some((problem, bytes)) = problem.as_ref().zip(answer.word()) {
                let word = Vec::from_iter(bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)));
                let is_witness =
                    problem.counts(&word) && word.iter().filter(|&&entry| entry != 0).count() == answer.upper;
                assert!(
                    is_witness && Poller::unstoppable(|poller| problem.generators.contains(word, poller)),
                    "the witness counts"
                );
            }
            Ok(Answer { dimension: problem.map(|problem| problem.generators.k()), ..answer })
        })
    }
}

fn set_up(input: Input, poller: &mut Poller) -> Result<LargeProblem, Abort> {
    let observables = input.left_out.map(|other| other.large_basis(true, poller)).transpose()?;
    let observables = observables.map(|checks| checks.matrix.rows);
    Ok(LargeProblem { generators: input.code.large_basis(false, poller)?, observables })
}

fn search(
    code: &Code,
    problem: &LargeProblem,
    findings: &mut Findings,
    runner: &mut Runner,
) -> Result<(), Abort> {
    let (lightest, LargeMatrix { rows, .. }) = (runner.lightest(), &problem.generators.matrix);
    let given = code.large_rows(&mut runner.poller())?;
    for row in rows.iter().chain(given.rows.iter().filter(|_| !code.by_checks)) {
        // The offer halts only to say that the question is answered, which the limit shows too.
        let _ = problem.offer(row, lightest, &mut Poller::unlinked());
        runner.poller().poll()?;
    }
    findings.is_empty = lightest.upper().is_none();
    let outer =
        code.provenance.as_ref().and_then(|provenance| provenance.outer.as_ref()).map(Code::of_given_rows);
    let mut reason = None;
    for (prefix, holder) in [("", Some(code)), ("it lies in the outer code, for which ", outer.as_ref())] {
        let limit = problem.limit(lightest);
        let Some(holder) = holder.filter(|_| !findings.is_empty && runner.monitor.status.lower <= limit)
        else {
            continue;
        };
        let outcome = bound_from_given_rows(
            holder,
            rank_tests::cost(problem, limit).min(LONGEST_THEOREMS),
            &mut runner.poller(),
        )?;
        if let Some(bound) = outcome.bound.filter(|bound| bound.weight > runner.monitor.status.lower) {
            (runner.monitor.status.lower, reason) =
                (bound.weight, Some(format!("{prefix}{}", bound.theorem)));
        }
    }
    if findings.is_empty {
        return Ok(());
    }
    let by_theorems = runner.monitor.status.lower;
    let outcome = rank_tests::search(problem, runner);
    let bound = runner.monitor.status.lower;
    let sentence = reason
        .filter(|_| bound == by_theorems)
        .unwrap_or("sets of columns were tested for their rank".into());
    findings.proofs.push(Sentence(sentence).into_proof(code.length(), rows.len(), bound));
    outcome
}
