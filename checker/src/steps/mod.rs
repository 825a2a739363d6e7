//! The walk through the proof.
//!
//! The function of each step checks its conditions and returns the goals that it hands on. The invariant: if it
//! returns without an error, and the claims of those goals hold, then every word that counts in its own problem
//! weighs at least its own claim.

mod cycles;
mod divisibility;
mod order;
mod products;
mod reductions;
mod theorems;
mod zeros;

pub use reductions::sum_detectors;

use crate::Report;
use crate::algebra::Space;
use crate::certificate::Step;
use crate::problem::Problem;
use crate::refusal::{Refusal, Result, require};
use crate::replay::{self, Halt, Outcome, Runner};

/// The task to show, by `step`, that every word that counts in `problem` weighs at least `claim`.
pub struct Goal<'a> {
    step: &'a Step,
    problem: Problem,
    claim: usize,
    /// For a part whose step is a mirror, the problem of the earlier part. That has the same claim.
    mirrored: Option<Problem>,
}

impl<'a> Goal<'a> {
    pub fn new(step: &'a Step, problem: Problem, claim: usize) -> Self {
        Self { step, problem, claim, mirrored: None }
    }

    /// The goal to bound every nonzero word of a code that is not paired.
    fn plain(step: &'a Step, code: Space, claim: usize) -> Self {
        let zero = Space::span(code.field(), code.width(), Vec::new());
        Self::new(step, Problem::new(code, zero, false), claim)
    }
}

type Goals<'a> = Outcome<Vec<Goal<'a>>>;

/// Checks the step of a goal and all steps below it, with a line in the report for each.
pub fn prove(goal: Goal, indent: &str, runner: &Runner, report: &mut Report) -> Result<()> {
    let heading = format!("{indent}d >= {} at length {}", goal.claim, goal.problem.length);
    if goal.claim <= 1 {
        report.lines.push(format!("{heading}: the zero word is trivial"));
        return Ok(());
    }
    let (name, outcome) = apply(&goal, runner)?;
    let (goals, verdict) = match outcome {
        Ok(goals) if is_search(goal.step) => (goals, "checked and replayed".into()),
        Ok(goals) => (goals, "checked".into()),
        Err(Halt::Refused(refusal)) => return Err(refusal.within(name)),
        Err(Halt::Unfinished(reason)) => {
            report.is_complete = false;
            (Vec::new(), format!("conditions checked, but NOT REPLAYED: {reason}"))
        }
    };
    report.lines.push(format!("{heading}: {name}, {verdict}"));
    drop(goal);
    let mut prove_below = |goal| prove(goal, &format!("{indent}  "), runner, report);
    goals.into_iter().try_for_each(|goal| prove_below(goal).map_err(|refusal| refusal.within(name)))
}

fn is_search(step: &Step) -> bool {
    use Step::*;
    matches!(step, Windows(_) | Clusters(_) | Lifts(_) | Trellis { .. } | SparseTrellis(_))
}

/// Applies the step of a goal, and returns its name too.
fn apply<'a>(goal: &Goal<'a>, runner: &Runner) -> Result<(&'static str, Goals<'a>)> {
    use Step::*;
    let &Goal { step, ref problem, claim, ref mirrored } = goal;
    let serves_pairs = matches!(step, None | NoWord | Summands { .. } | Mirror { .. } | Gf4 { .. })
        || matches!(step, Divisible(_) | Windows(_) | Clusters(_) | Trellis { .. });
    require!(serves_pairs || !problem.is_paired, "the step is for a problem that is not paired");
    // A search rules out the words up to the limit.
    let (code, limit) = (&problem.code, problem.length.min(claim - 1));
    let done = |outcome: Outcome| outcome.map(|()| Vec::new());
    Ok(match step {
        None => ("none", Err(Refusal::Fails(format!("nothing proves the claim {claim}")).into())),
        NoWord => ("no-word", done(reductions::no_word(problem))),
        Summands { parts } => ("summands", reductions::summands(parts, problem, claim)),
        Detectors { parts } => ("detectors", reductions::detectors(parts, problem, claim)),
        Mirror { images, .. } => ("mirror", done(reductions::mirror(images, problem, mirrored))),
        Gf4 { proof } => ("gf4", reductions::gf4(proof, problem, claim)),
        Divisible(step) => ("divisible", divisibility::divisible(step, problem, claim)),
        Odd { proof } => ("odd", divisibility::odd(proof, problem, claim)),
        Systematic => ("systematic", done(theorems::systematic(code, claim))),
        Cauchy => ("cauchy", done(theorems::cauchy(code, claim))),
        Zeros(step) => ("zeros", done(zeros::zeros(step, code, claim))),
        OneColumn(step) => ("one-column", theorems::one_column(step, code, claim)),
        ParityColumn { place, proof } => {
            ("parity-column", theorems::parity_column(*place, proof, code, claim))
        }
        Punctured(step) => ("punctured", theorems::punctured(step, code, claim)),
        AddedColumns { forms, proof } => {
            ("added-columns", theorems::added_columns(forms, proof, code, claim))
        }
        Tail(step) => ("tail", theorems::tail(step, code, claim)),
        Halves { differences, doubled } => ("halves", theorems::halves(differences, doubled, code, claim)),
        Inside(step) => ("inside", theorems::inside(step, code, claim)),
        Order(step) => ("order", done(order::order(step, code, claim))),
        Tensor(step) => ("tensor", products::tensor(step, code, claim)),
        Subsystem(step) => ("subsystem", products::subsystem(step, problem, claim)),
        Hypergraph { factors, columns } => {
            ("hypergraph", products::hypergraph(factors, columns, problem, claim))
        }
        Representatives { groups } => {
            ("representatives", done(products::representatives(groups, problem, claim)))
        }
        Cycles { checks, sources } => ("cycles", done(cycles::cycles(checks, sources, problem, limit))),
        Windows(step) => ("windows", done(replay::windows(step, problem, limit, runner))),
        Clusters(step) => ("clusters", done(replay::clusters(step, problem, limit, runner))),
        Lifts(step) => ("lifts", done(replay::lifts(step, problem, limit, runner))),
        Trellis { order } => ("trellis", done(replay::trellis(order, problem, limit, runner))),
        SparseTrellis(step) => ("sparse-trellis", done(replay::sparse_trellis(step, problem, limit, runner))),
    })
}
