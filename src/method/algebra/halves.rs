//! The (u | u + v) recursion, which is exact on Reed-Muller and polar codes.
//!
//! Write the words of any code as (a | b). Let V hold their differences b − a, and U the a with (a | a) in the code. A word
//! weighs at least as much as its difference, and if that is zero it is a word of U twice. So d ≥ min(d(V), 2 d(U)).

use std::collections::HashMap;

use super::bound::Bound;
use super::cauchy;
use super::cyclic::{CyclicOrder, Strength};
use super::effort::{Attempt, Effort};
use crate::certificate::ProofStep;
use crate::code::{Basis, Matrix};

/// The distance of the zero code, which can be doubled.
const INFINITE: usize = usize::MAX / 4;

/// The bounds of the codes that were met, by their lengths and echelon forms.
#[derive(Default)]
struct Recursion(HashMap<(usize, Vec<u64>), (usize, ProofStep)>);

/// A code of odd length is given a parity column first.
pub(super) fn bound(code: &Basis, effort: &mut Effort) -> Attempt<Option<Bound>> {
    let n = code.n();
    if n.is_multiple_of(2) {
        return Recursion::default().of_halves(code, effort).map(Some);
    }
    // Only at such lengths does the recursion go deep.
    if !(n + 1).is_multiple_of(8) {
        return Ok(None);
    }
    let field = &code.matrix.field;
    let ones = field.pack(&vec![1; n]);
    let parity = |row| field.neg(field.product(code.matrix.row(row), &ones));
    let mut best: Option<Bound> = None;
    for (place, name) in [(0, "first"), (n, "last")] {
        effort.spend(6 * code.k() * n)?;
        let entry = |row, column: usize| {
            if column == place {
                parity(row)
            } else {
                code.matrix.get(row, column - usize::from(column > place))
            }
        };
        let extended = reduced(&Matrix::from_fn(field, code.k(), n + 1, entry)?, effort)?;
        let found = Recursion::default().of_halves(&extended, effort)?;
        if best.as_ref().is_none_or(|best| found.weight - 1 > best.weight) {
            let proof = ProofStep::new("parity-column").with("place", place).with_step("proof", &found.proof);
            let found = Bound { weight: found.weight - 1, proof, ..found };
            best = Some(found.worded(|rest| format!("with a parity column as its {name}, {rest}")));
        }
    }
    Ok(best)
}

fn reduced(matrix: &Matrix, effort: &mut Effort) -> Attempt<Basis> {
    effort.spend(matrix.rows * matrix.rows * matrix.field.addition_cost(matrix.stride))?;
    Ok(Basis::echelon(matrix, effort.poller)?)
}

impl Recursion {
    /// The length is even.
    fn of_halves(&mut self, code: &Basis, effort: &mut Effort) -> Attempt<Bound> {
        let field = &code.matrix.field;
        let half = code.n() / 2;
        effort.spend(1000 + 7 * code.k() * code.n())?;
        let entry = |row, column: usize| match column.checked_sub(half) {
            None => field.add(code.matrix.get(row, half + column), field.neg(code.matrix.get(row, column))),
            Some(column) => code.matrix.get(row, column),
        };
        // The rows are (b − a | a), so those without a pivot in the first half have no difference.
        let both = reduced(&Matrix::from_fn(field, code.k(), code.n(), entry)?, effort)?;
        let split = both.pivots.partition_point(|&pivot| pivot < half);
        let mut part = |rows: std::ops::Range<usize>, first: usize| -> Attempt<(usize, ProofStep, String)> {
            let pivots = both.pivots[rows.clone()].iter().map(|pivot| pivot - first).collect();
            let matrix = both.matrix.select(
                &Vec::from_iter(rows),
                &Vec::from_iter(first..first + half),
                effort.poller,
            )?;
            let rows = matrix.rows;
            let (weight, proof) = self.of_part(&Basis { matrix, pivots }, effort)?;
            Ok((
                weight,
                proof,
                if rows == 0 { "zero".into() } else { format!("a [{half},{rows}] code with d >= {weight}") },
            ))
        };
        let (of_differences, proof_of_differences, differences) = part(0..split, 0)?;
        let (of_doubled, proof_of_doubled, doubled) = part(split..both.k(), half)?;
        let theorem = format!("the (u | u + v) recursion, where U is {doubled} and V is {differences}");
        let proof = ProofStep::new("halves")
            .described("the (u | u + v) recursion")
            .with_step("differences", &proof_of_differences)
            .with_step("doubled", &proof_of_doubled);
        Ok(Bound { weight: of_differences.min(2 * of_doubled), theorem, proof, powers: None })
    }

    fn of_part(&mut self, code: &Basis, effort: &mut Effort) -> Attempt<(usize, ProofStep)> {
        let field = &code.matrix.field;
        let lightest_row = code.matrix.iter().map(|row| field.weight(row)).min().unwrap_or(INFINITE);
        // Every word of weight 1 is a row of a systematic form.
        let by_rows = ProofStep::new("systematic");
        if code.k() <= 1 || lightest_row <= 2 {
            return Ok((lightest_row, by_rows));
        }
        let key = (code.n(), code.matrix.words().to_vec());
        if let Some(known) = self.0.get(&key) {
            return Ok(known.clone());
        }
        let better = |best: (usize, ProofStep), found: Option<Bound>| {
            found.filter(|found| found.weight > best.0).map_or(best, |found| (found.weight, found.proof))
        };
        let mut best = better((2, by_rows), cauchy::bound(code, effort)?);
        if best.0 < lightest_row && code.n().is_multiple_of(2) {
            best = better(best, Some(self.of_halves(code, effort)?));
        }
        if best.0 < lightest_row {
            let layout = CyclicOrder { code, columns: &Vec::from_iter(0..code.n()), strength: Strength::Bch };
            best = better(best, layout.multiples(effort)?);
        }
        self.0.insert(key, best.clone());
        Ok(best)
    }
}
