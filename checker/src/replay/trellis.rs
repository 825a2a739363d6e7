//! The search `trellis`: Viterbi's algorithm on the syndromes.
//!
//! A *cut* lies between two symbols of the order, and a *state* there is a syndrome on the checks that cross it.
//! Invariant: the table of a cut has for each state the least weight of a nonzero partial word that reaches it and
//! satisfies the checks that have ended.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Mutex;

use super::runner::go_on_if;
use super::{Outcome, Runner};
use crate::algebra::{Dense, Field, Row, row};
use crate::certificate::permutation;
use crate::problem::Problem;
use crate::refusal::{Result, require};

/// The weight in a table. It stops at its greatest value, which also stands for a state that is not reached.
type Weight = u16;

/// A table is filled in pieces of at most so many states.
const PIECE: usize = 1 << 13;
/// An index that lies outside every table, even after others are added to it.
const NOWHERE: usize = 1 << 56;

/// A check, with the range of the symbols in which it starts and ends.
pub struct Check {
    pub entries: Dense,
    pub span: Range<usize>,
}

/// A basis of the checks, for this order of the symbols, in which no two start and no two end in the same column.
pub fn minimal_span_checks(problem: &Problem, columns: &[usize]) -> Result<Vec<Check>> {
    let (field, per_symbol) = (problem.field(), problem.columns_per_symbol());
    let rows = problem.code.dual().echelon_in_order(columns)?;
    let (mut checks, mut ending_at) = (Vec::<Check>::new(), HashMap::<usize, usize>::new());
    // Only checks that start later are added to a check, so it keeps its start.
    for (start, mut entries) in rows.into_iter().rev() {
        let end = loop {
            let end = entries.last().expect("the entry at the start stays");
            let Some(&other) = ending_at.get(&end) else { break end };
            entries.eliminate(field, end, &checks[other].entries);
        };
        ending_at.insert(end, checks.len());
        checks.push(Check { entries, span: start / per_symbol..end / per_symbol + 1 });
    }
    Ok(checks)
}

pub fn trellis(order: &[u32], problem: &Problem, limit: usize, runner: &Runner) -> Outcome {
    let columns = problem.columns_of(&permutation(order, problem.length)?);
    runner.poll()?;
    go_on_if(limit < Weight::MAX as usize, "its weights would not fit in 16 bits")?;
    let mut checks = minimal_span_checks(problem, &columns)?;
    let are_heavy = |weights: &[Weight]| -> Outcome {
        require!(
            weights.iter().all(|&weight| weight as usize > limit),
            "a word within the limit {limit} counts"
        );
        Ok(())
    };
    if problem.trivial_code()?.dimension()? == 0 {
        return are_heavy(&last_table(problem, &checks, runner)?);
    }
    // An observable is carried along as a check that never ends, so that it makes the states of the last table.
    for observable in row::select(&problem.observables()?, &columns, columns.len()) {
        let Some(&(start, _)) = observable.first() else { continue };
        let entries = Dense::new(problem.field(), columns.len(), &observable);
        checks.push(Check { entries, span: start / problem.columns_per_symbol()..usize::MAX });
        are_heavy(&last_table(problem, &checks, runner)?[1..])?;
        checks.pop();
    }
    Ok(())
}

fn last_table(problem: &Problem, checks: &[Check], runner: &Runner) -> Outcome<Vec<Weight>> {
    let (field, n, per_symbol) = (problem.field(), problem.length, problem.columns_per_symbol());
    let at = |symbol: usize| checks.iter().filter(move |check| check.span.contains(&symbol));
    let states_after = |symbol: usize| {
        (field.size as f64).powi(at(symbol).filter(|check| check.span.end > symbol + 1).count() as i32)
    };
    // There are two tables, and for each value of a symbol there are two lists of indices.
    let states = (0..n).map(states_after).fold(1.0, f64::max);
    let indices = states.min(PIECE as f64) + states * field.size as f64 / PIECE as f64;
    runner.allow(4.0 * states + 8.0 * problem.values() as f64 * indices)?;

    let (mut old, mut new) = (vec![Weight::MAX], Vec::new());
    for symbol in 0..n {
        let checks: Vec<&Check> = at(symbol).collect();
        let step = |value: usize| {
            let entries: Row =
                row::moved(&problem.vector(0, value), |j| Some(symbol * per_symbol + usize::from(j > 0)));
            Step::new(field, &checks, symbol, &entries)
        };
        let steps: Vec<Step> = (0..problem.values()).map(step).collect();
        new.resize(states_after(symbol) as usize, 0);
        let nanoseconds = (new.len() * steps.len()) as f64;
        let pieces: Vec<_> = new.chunks_mut(steps[0].low.len()).map(Mutex::new).collect();
        runner.share(nanoseconds, |worker| {
            for (high, piece) in pieces.iter().enumerate() {
                let mut piece =
                    if worker.claims() { piece.lock().expect("no thread panics") } else { continue };
                piece.fill(Weight::MAX);
                steps.iter().for_each(|step| step.relax(&old, &mut piece, high));
                worker.tick(piece.len() * steps.len())?;
            }
            Ok(())
        })?;
        drop(pieces);
        // A nonzero partial word may also start at this symbol.
        steps[1..].iter().filter_map(|step| step.from_zero).for_each(|state| new[state] = 1);
        std::mem::swap(&mut old, &mut new);
    }
    Ok(old)
}

/// The way from one table to the next under one value of a symbol. A state is numbered by its digits in base q, one
/// for each check. The new state `high · low.len() + i` comes from the old one `highs[high] + low[i]`.
struct Step {
    low: Vec<usize>,
    highs: Vec<usize>,
    weight: Weight,
    /// The state that the value reaches alone, if it satisfies the checks that end.
    from_zero: Option<usize>,
}

impl Step {
    fn new(field: &Field, checks: &[&Check], symbol: usize, entries: &Row) -> Self {
        let q = field.size;
        let (mut low, mut highs) = (vec![0], vec![0]);
        let (mut from_zero, mut old_place, mut new_place) = (Some(0), 1, 1);
        for check in checks {
            let products =
                entries.iter().map(|&(column, entry)| field.multiply(entry, check.entries.get(column)));
            let product = products.fold(0, |sum, product| field.add(sum, product));
            let (starts, ends) = (check.span.start == symbol, check.span.end == symbol + 1);
            // A check is zero before it starts, and must be zero when it ends.
            let old_share = |new_digit: usize| match field.add(new_digit as u8, field.negative(product)) {
                old_digit if starts && old_digit != 0 => NOWHERE,
                old_digit => old_digit as usize * old_place,
            };
            let digits = if ends { 0..1 } else { 0..q };
            let part = if new_place * q <= PIECE { &mut low } else { &mut highs };
            let shares = digits.map(old_share);
            *part =
                shares.flat_map(|share| part.iter().map(move |&index| NOWHERE.min(index + share))).collect();
            from_zero =
                from_zero.filter(|_| !ends || product == 0).map(|state| state + product as usize * new_place);
            old_place *= if starts { 1 } else { q };
            new_place *= if ends { 1 } else { q };
        }
        Self { low, highs, weight: Weight::from(!entries.is_empty()), from_zero }
    }

    fn relax(&self, old: &[Weight], piece: &mut [Weight], high: usize) {
        let Some(old) = old.get(self.highs[high]..) else { return };
        for (weight, &index) in piece.iter_mut().zip(&self.low) {
            if let Some(before) = old.get(index) {
                *weight = before.saturating_add(self.weight).min(*weight);
            }
        }
    }
}
