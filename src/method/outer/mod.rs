//! Bounds on a code that holds the words of the problem: an outer code that the caller names, or the code as it was given.
//!
//! The code as it was given may hold more than the problem, which is one summand of it. Its rows are also in their first order,
//! which the order bound needs.
//!
//! Invariant: every word of the problem, put on its columns of a zero vector, is a word of that code.

use std::sync::Arc;

use super::algebra::bound_from_given_rows;
use super::interface::{Context, Forecast, Method, Registration, Rival, Started};
use crate::certificate::{Json, ProofStep};
use crate::code::{Code, Kind, LargeField, Rows};
use crate::error::Abort;
use crate::polling::{Flow, Halt, Poller};
use crate::proof::{Argument, Proof};
use crate::run::{Runner, Step};
use crate::tuning::Work;
use crate::tuning::order_bound::{FIRST_BUDGET, RETRY_RATIO, SHARE, SHARE_OF_OUTER_CODE, SHORTEST};

pub(super) const OUTER_CODE: Registration = Registration {
    name: "outer code",
    tag: 13,
    is_allowed: |options| options.allows_any_method() && !options.forced.no_theorems,
    is_decisive: false,
    meets_words: false,
    start: start_on_outer_code,
    read_job: None,
};

pub(super) const ORDER_BOUND: Registration =
    Registration { name: "order bound", tag: 14, start: start_on_given_rows, ..OUTER_CODE };

struct HoldingCode {
    code: Code,
    /// The caller has named it, so its distance is worth a search too.
    is_outer: bool,
    are_theorems_tried: bool,
    /// What the next step may take. `None` once no step is left.
    budget: Option<Work>,
    best: HeldArgument,
    /// The step that bounds the holding code.
    proof: ProofStep,
    spent: Work,
}

#[derive(Clone, Debug, Default)]
struct HeldArgument {
    bound: usize,
    sentence: String,
}

/// The linear code that the problem of the `context` is a summand of.
fn origin<'a>(context: &Context<'a>) -> Option<&'a Code> {
    let code = context.problem.origin.as_ref()?;
    (code.kind == Kind::Linear && context.count.is_none() && context.problem.is_linear()).then_some(code)
}

fn start_on_outer_code<'a>(context: &mut Context<'a>, _: Option<&[u8]>, _: &mut Runner) -> Started<'a> {
    let outer = origin(context).and_then(|code| code.provenance.as_ref()?.outer.as_ref());
    Ok(outer.map(|outer| HoldingCode::boxed(Code::of_given_rows(outer), true)))
}

fn start_on_given_rows<'a>(context: &mut Context<'a>, _: Option<&[u8]>, _: &mut Runner) -> Started<'a> {
    // The first function of an evaluation code has no zero.
    let is_plausible = |code: &&Code| {
        let n = code.length();
        n >= SHORTEST
            && match &code.rows {
                Rows::Dense(rows) => rows.rows > 2 && rows.field.weight(rows.row(0)) == n,
                Rows::Sparse(rows) => rows.rows() > 2 && rows.row(0).len() == n,
                _ => false,
            }
    };
    Ok(origin(context).filter(is_plausible).map(|code| HoldingCode::boxed(code.clone(), false)))
}

impl HoldingCode {
    fn boxed<'a>(code: Code, is_outer: bool) -> Box<dyn Method<'a> + 'a> {
        let budget = Some(FIRST_BUDGET + 8.0 * (code.rows.count() * code.length()) as Work);
        let (best, proof) = Default::default();
        Box::new(HoldingCode { code, is_outer, are_theorems_tried: false, budget, best, proof, spent: 0.0 })
    }

    fn keep(&mut self, bound: usize, reason: &str, proof: ProofStep) {
        if bound > self.best.bound {
            let sentence = match self.is_outer {
                true => format!(
                    "it lies in the outer code over GF({}), for which {reason}",
                    self.code.field_size()
                ),
                false => reason.into(),
            };
            (self.best, self.proof) = (HeldArgument { bound, sentence }, proof);
        }
    }

    /// Returns whether nothing is left to do.
    fn work(&mut self, budget: Work, context: &Context, runner: &mut Runner) -> Flow<bool> {
        if !self.are_theorems_tried {
            let outcome = bound_from_given_rows(&self.code, budget, &mut runner.poller())?;
            self.spent += outcome.work;
            self.are_theorems_tried = outcome.is_final;
            outcome.bound.into_iter().for_each(|found| self.keep(found.weight, &found.theorem, found.proof));
            return Ok(outcome.is_final && (!self.is_outer || self.code.kind != Kind::Linear));
        }
        let basis = match self.code.basis(&mut runner.poller()) {
            Ok(basis) => basis,
            Err(Abort::Stopped) => return Err(Halt::Stopped),
            Err(Abort::Failed(_)) => return Ok(true),
        };
        let found = (context.search_factor)(&basis, budget, context.options, runner)?;
        self.spent += found.work;
        self.keep(found.lower, "that bound was proved", found.proof);
        Ok(found.is_exact || found.lower > context.limit(runner))
    }
}

impl<'a> Method<'a> for HoldingCode {
    fn bound(&self) -> usize {
        self.best.bound
    }

    fn spent(&self) -> Work {
        self.spent
    }

    fn forecast(&mut self, _: &mut Context<'a>, _: Option<Rival>, _: &mut Runner) -> Flow<Option<Forecast>> {
        // Once a theorem has spoken, a search of the outer code seldom says more.
        let share = if self.is_outer && self.best.bound == 0 { SHARE_OF_OUTER_CODE } else { SHARE };
        Ok(self.budget.map(|budget| Forecast::of_attempt(budget, share, false)))
    }

    fn next_step(&mut self, _: &Context<'a>, allowance: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        if !self.are_theorems_tried {
            self.budget = self.budget.map(|budget| budget.max(allowance.min(1e15)));
        }
        Ok(Some(Step { units: 0, cost: 0.0, level: runner.monitor.status.level }))
    }

    fn run_step(&mut self, _: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        let (budget, were_tried) = (self.budget.expect("there was a forecast"), self.are_theorems_tried);
        self.budget = match self.work(budget, context, runner) {
            // Another method may need less memory.
            Ok(true) | Err(Halt::OutOfMemory) => None,
            Ok(false) if were_tried == self.are_theorems_tried => Some(RETRY_RATIO * budget),
            Ok(false) => Some(FIRST_BUDGET + self.spent),
            Err(halt) => return Err(halt),
        };
        Ok(())
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        Arc::new(self.best.clone())
    }

    fn proof_step(&mut self, context: &mut Context<'a>, _: &mut Poller) -> Flow<ProofStep> {
        let problem = context.problem;
        if !self.is_outer && problem.embedding.columns.is_none() {
            return Ok(self.proof.clone());
        }
        let [own, outer] = [problem.field(), self.code.rows.field()];
        let [subfield, extension] =
            [own, outer].map(|field| LargeField::new(field.q).expect("a small field"));
        let root = if own.degree == 1 { 0 } else { extension.embedded(subfield.root_power(1), &subfield) };
        let step = ProofStep::new("inside")
            .with("polynomial", outer.polynomial())
            .with("root", usize::from(root))
            .with("length", self.code.length())
            .with("columns", &problem.coordinates)
            .with("rows", Json::of_matrix(&*self.code.rows.sparse(&mut Poller::unlinked())?)?)
            .with("are_checks", self.code.by_checks);
        Ok(if self.is_outer { step.described("an outer code") } else { step }.with_step("proof", &self.proof))
    }

    fn lacks_witness(&self) -> bool {
        self.best.bound > 1
    }
}

impl Argument for HeldArgument {
    fn summarise(&self, proof: &mut Proof) {
        proof.theorem = Some(self.sentence.clone());
    }
}
