//! The walk through the proof.
//!
//! The function of each step checks its conditions and returns the goals that it hands on. The invariant: if it
//! returns without an error, and the claims of those goals hold, then every word that counts in its own problem
//! weighs at least its own claim.

mod cycles;
mod divisibility;
mod products;
mod reductions;
mod theorems;
mod zeros;

pub use reductions::{Summed, sum_detectors};

use crate::Report;
use crate::certificate::Step;
use crate::problem::Problem;
use crate::refusal::{Refusal, Result, require};
use crate::replay::{self, Halt, Runner};

/// The task to show, by `step`, that every word that counts in `problem` weighs at least `claim`.
pub struct Goal<'a> {
    pub step: &'a Step,
    pub problem: Problem,
    pub claim: usize,
}

type Goals<'a> = Result<Vec<Goal<'a>>>;

/// Checks the step of a goal and all steps below it, with a line in the report for each.
pub fn prove(goal: &Goal, depth: usize, runner: &Runner, report: &mut Report) -> Result<()> {
    let Goal { step, problem, claim } = goal;
    let heading = format!("{}d >= {claim} at length {}", "  ".repeat(depth), problem.length);
    if *claim <= 1 {
        report.lines.push(format!("{heading}: the zero word is trivial"));
        return Ok(());
    }
    let name = step.name();
    let (goals, verdict) = match apply(step, problem, *claim, runner) {
        Ok(Applied::Checked(goals)) => (goals, "checked".into()),
        Ok(Applied::Replayed) => (Vec::new(), "checked and replayed".into()),
        Err(Halt::Refused(refusal)) => return Err(refusal.within(name)),
        Err(Halt::Unfinished(reason)) => {
            report.is_complete = false;
            (Vec::new(), format!("conditions checked, but NOT REPLAYED: {reason}"))
        }
    };
    report.lines.push(format!("{heading}: {name}, {verdict}"));
    goals
        .iter()
        .try_for_each(|goal| prove(goal, depth + 1, runner, report).map_err(|error| error.within(name)))
}

enum Applied<'a> {
    Checked(Vec<Goal<'a>>),
    Replayed,
}

fn apply<'a>(step: &'a Step, problem: &Problem, claim: usize, runner: &Runner) -> Result<Applied<'a>, Halt> {
    // A search rules out the words up to this weight.
    let limit = problem.length.min(claim - 1);
    match step {
        Step::Windows(step) => replay::windows(step, problem, limit, runner)?,
        Step::Clusters(step) => replay::clusters(step, problem, limit, runner)?,
        Step::Lifts(step) => replay::lifts(step, problem, limit, runner)?,
        Step::Trellis { order } => replay::trellis(order, problem, limit, runner)?,
        Step::SparseTrellis { order, first_weight } => {
            replay::sparse_trellis(order, *first_weight as usize, problem, limit, runner)?
        }
        _ => return Ok(Applied::Checked(reduce(step, problem, claim)?)),
    }
    Ok(Applied::Replayed)
}

/// Applies a step that is no search.
fn reduce<'a>(step: &'a Step, problem: &Problem, claim: usize) -> Goals<'a> {
    match step {
        Step::None => Err(Refusal::Fails(format!("nothing proves the claim {claim}"))),
        Step::NoWord => {
            require!(!problem.has_word()?, "some word counts");
            Ok(Vec::new())
        }
        Step::Summands { parts } => reductions::summands(parts, problem, claim),
        Step::Detectors { parts } => reductions::detectors(parts, problem, claim),
        // A mirror that is the proof of a part was checked together with its list of parts.
        Step::Mirror { .. } => Err(Refusal::Malformed("this step may only be the proof of a part".into())),
        Step::Gf4 { proof } => reductions::gf4(proof, problem, claim),
        Step::Divisible { modulus, extended, proof } => {
            divisibility::divisible(*modulus as usize, *extended, proof, problem, claim)
        }
        Step::Odd { proof } => divisibility::odd(proof, problem, claim),
        _ => {
            require!(!problem.is_paired, "a theorem is for a problem that is not paired");
            theorem(step, problem, claim)
        }
    }
}

fn theorem<'a>(step: &'a Step, problem: &Problem, claim: usize) -> Goals<'a> {
    let code = &problem.code;
    let no_goals = |()| Vec::new();
    match step {
        Step::Systematic => theorems::systematic(code, claim).map(no_goals),
        Step::Cauchy => theorems::cauchy(code, claim).map(no_goals),
        Step::Zeros(step) => zeros::zeros(step, code, claim).map(no_goals),
        Step::OneColumn { column, without, zero_there } => {
            theorems::one_column(*column as usize, without, zero_there, code, claim)
        }
        Step::ParityColumn { place, proof } => theorems::parity_column(*place as usize, proof, code, claim),
        Step::Punctured(step) => theorems::punctured(step, code, claim),
        Step::Halves { differences, doubled } => theorems::halves(differences, doubled, code, claim),
        Step::Tensor { row_length, claims, proofs } => {
            products::tensor(*row_length as usize, *claims, proofs, code, claim)
        }
        Step::Subsystem { lines, inner, proof } => products::subsystem(lines, inner, proof, problem, claim),
        Step::Hypergraph { factors, columns } => products::hypergraph(factors, columns, problem, claim),
        Step::Representatives { groups } => products::representatives(groups, problem, claim).map(no_goals),
        Step::Cycles { checks, sources } => cycles::cycles(checks, sources, problem, claim).map(no_goals),
        _ => unreachable!("the other steps are no theorems"),
    }
}
