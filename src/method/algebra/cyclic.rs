//! Bounds from the zeros of a polynomial that divides every word.
//!
//! That is all that the patterns of zeros need, so cyclic and constacyclic codes, their shortenings at an end and all their
//! subcodes are one case. Punctured and extended codes are taken back to it.

use super::bound::Bound;
use super::effort::{Attempt, Effort};
use super::patterns::{Pattern, Zeros, gcd};
use super::roots::Roots;
use crate::certificate::ProofStep;
use crate::code::{Basis, Field, Matrix, Polynomial, complement, trimmed};
use crate::structure::Powers;

/// The greatest order of a root of unity.
const GREATEST_ORDER: usize = 1 << 17;
/// A code is taken to be shortened from one at most this many times as long.
const MOST_SHORTENING: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strength {
    Bch,
    Roos,
}

/// Some columns of a code, in the order of the powers of x.
#[derive(Clone, Copy)]
pub(super) struct CyclicOrder<'a> {
    pub code: &'a Basis,
    pub columns: &'a [usize],
    pub strength: Strength,
}

impl CyclicOrder<'_> {
    fn field(&self) -> &Field {
        &self.code.matrix.field
    }

    /// Adds this order of the columns to a `step`, unless it is their own. A column that is left out takes no number.
    fn with_order(&self, step: ProofStep) -> ProofStep {
        if self.columns.is_sorted() {
            return step;
        }
        let left_out = complement(self.columns, self.code.n());
        let renumbered = |column: &usize| column - left_out.partition_point(|other| other < column);
        step.with("columns", Vec::from_iter(self.columns.iter().map(renumbered)))
    }

    /// The bound on the nonzero words on these columns.
    pub fn multiples(&self, effort: &mut Effort) -> Attempt<Option<Bound>> {
        let divisor = self.common_divisor(&self.code.matrix, effort)?;
        let found = self.by_zeros(&divisor, self.columns.len(), effort)?;
        let found = found.map(|bound| Bound { proof: self.with_order(bound.proof), ..bound });
        Ok(found.map(|bound| bound.worded(|zeros| format!("every word vanishes {zeros}"))))
    }

    /// The bound on a code whose words are all the sequences with one recurrence, and so are the first entries of those of a
    /// constacyclic code. All columns are in the layout.
    pub fn punctured(&self, dual: &Basis, effort: &mut Effort) -> Attempt<Option<Bound>> {
        let field = self.field();
        let n = self.columns.len();
        let recurrence = self.common_divisor(&dual.matrix, effort)?;
        // The dual has as many words as the recurrence has multiples.
        if recurrence.len() != self.code.k() + 1 || recurrence[0] == 0 {
            return Ok(None);
        }
        let reciprocal = field.gcd(recurrence.iter().rev().copied().collect(), Vec::new());
        let Some((period, twist)) =
            period_of(field, &reciprocal, 2 * n, effort)?.filter(|&(period, _)| period > n)
        else {
            return Ok(None);
        };
        let mut binomial = vec![0; period + 1];
        binomial[0] = field.neg(twist);
        binomial[period] = 1;
        effort.spend(period * field.multiple_cost(reciprocal.len()))?;
        let generator = field.divide(&mut binomial, &reciprocal);
        let lost = period - n;
        let found = self.by_zeros(&generator, period, effort)?.filter(|bound| bound.weight > lost + 1);
        Ok(found.map(|bound| {
            let step = ProofStep::new("punctured").with("length", period).with("generator", &generator);
            let proof = self.with_order(step.with_step("proof", &bound.proof));
            Bound { weight: bound.weight - lost, proof, ..bound }.worded(|zeros| {
                format!("it is punctured from a code of length {period} whose words vanish {zeros}")
            })
        }))
    }

    /// The bound on a code with one more `column`. A word is either zero there, or one heavier than the rest of it.
    pub fn extended(&self, column: usize, effort: &mut Effort) -> Attempt<Option<Bound>> {
        let Some(of_all) = self.multiples(effort)? else { return Ok(None) };
        let field = self.field();
        let matrix = &self.code.matrix;
        effort.spend(2 * matrix.rows * field.addition_cost(matrix.stride))?;
        let mut unit = vec![0; matrix.stride];
        field.set(&mut unit, column, 1);
        let without = ProofStep::new("one-column").with("column", column).with_step("without", &of_all.proof);
        let Some(pivot) = (0..matrix.rows).find(|&row| matrix.get(row, column) != 0) else {
            return Ok(Some(Bound { proof: without.with_step("zero_there", &of_all.proof), ..of_all }));
        };
        // The rest of this word would be zero.
        if self.code.contains(unit, effort.poller)? {
            return Ok(None);
        }
        let mut shortened = matrix.copy(effort.poller)?;
        let scale = field.neg(field.inv(matrix.get(pivot, column)));
        for row in (0..matrix.rows).filter(|&row| row != pivot) {
            shortened.add_row(row, pivot, field.mul(scale, matrix.get(row, column)));
        }
        shortened.row_mut(pivot).fill(0);
        let divisor = self.common_divisor(&shortened, effort)?;
        let of_shortened = self.by_zeros(&divisor, self.columns.len(), effort)?;
        let place = column + 1;
        let powers = of_all.powers.clone().map(|powers| Powers { origin: Some(column), ..powers });
        Ok(Some(match of_shortened.filter(|bound| bound.weight > of_all.weight) {
            None => Bound { powers, proof: without.with_step("zero_there", &of_all.proof), ..of_all }
                .worded(|rest| format!("without column {place}, {rest}")),
            Some(Bound { theorem: zeros, proof, .. }) => {
                let proof = without.with_step("zero_there", &self.with_order(proof));
                Bound { weight: of_all.weight + 1, proof, powers, ..of_all }.worded(|rest| {
                    format!(
                        "without column {place}, {rest}; and the words that are zero there vanish {zeros}"
                    )
                })
            }
        }))
    }

    /// The greatest common divisor of `rows` on these columns.
    fn common_divisor(&self, rows: &Matrix, effort: &mut Effort) -> Attempt<Polynomial> {
        let field = self.field();
        let n = self.columns.len();
        let mut divisor = Polynomial::new();
        for row in (0..rows.rows).rev() {
            effort.spend(50 + 2 * n + (n + 1 - divisor.len()) * field.multiple_cost(divisor.len()))?;
            let mut rest = trimmed(self.columns.iter().map(|&column| rows.get(row, column)).collect());
            if !divisor.is_empty() {
                field.divide(&mut rest, &divisor);
            }
            if !rest.is_empty() {
                effort.spend(divisor.len() * (30 + field.multiple_cost(divisor.len() / 2)))?;
                divisor = field.gcd(divisor, rest);
            }
            if divisor == [1] {
                break;
            }
        }
        Ok(divisor)
    }

    /// The bound on the multiples of `divisor` of this `length`. Its theorem names the zeros.
    fn by_zeros(&self, divisor: &[u8], length: usize, effort: &mut Effort) -> Attempt<Option<Bound>> {
        let field = self.field();
        let divisor = &divisor[divisor.iter().take_while(|&&entry| entry == 0).count()..];
        if divisor.len() < 2 {
            return Ok(None);
        }
        let longest = GREATEST_ORDER.min(MOST_SHORTENING * length);
        let Some((period, twist)) = period_of(field, divisor, longest, effort)? else {
            return Ok(None);
        };
        let twists = std::iter::successors(Some(twist), |&last| (last != 1).then(|| field.mul(last, twist)));
        let mut order = period * twists.count();
        // Repeated zeros count once.
        while order.is_multiple_of(field.p) {
            order /= field.p;
        }
        if !(length..=GREATEST_ORDER).contains(&order) {
            return Ok(None);
        }
        let Some(roots) = Roots::new(field, order, effort)? else { return Ok(None) };
        let zeros = Zeros { is_zero: roots.zeros_of(divisor, effort)?, q: field.q, length };
        let Some(run) = zeros.bch(effort)? else { return Ok(None) };
        let stronger = if self.strength == Strength::Roos { zeros.roos(run.bound(), effort)? } else { None };
        let successors = if gcd(run.step, order) == 1 { roots.successors(run.step, effort)? } else { None };
        let powers = Powers { columns: self.columns.to_vec(), origin: None, order, successors };
        let pattern = stronger.unwrap_or(run);
        let (theorem, proof) = describe(&pattern, &roots, effort)?;
        Ok(Some(Bound { weight: pattern.bound(), theorem, proof, powers: Some(powers) }))
    }
}

/// The least power of x up to `most` that is a constant modulo `divisor`, and that constant. The divisor has a positive
/// degree, the leading coefficient 1, and no factor x.
fn period_of(
    field: &Field,
    divisor: &[u8],
    most: usize,
    effort: &mut Effort,
) -> Attempt<Option<(usize, u8)>> {
    let lower = &divisor[..divisor.len() - 1];
    let mut power = vec![0; lower.len()];
    power[0] = 1;
    for period in 1..=most {
        effort.spend(2 * field.multiple_cost(lower.len()))?;
        power.rotate_right(1);
        let carry = std::mem::take(&mut power[0]);
        field.add_multiple(&mut power, lower, field.neg(carry));
        if power[1..].iter().all(|&entry| entry == 0) {
            return Ok(Some((period, power[0])));
        }
    }
    Ok(None)
}

/// The pattern in words and as a step, in the powers of its own step where that generates all the roots.
fn describe(pattern: &Pattern, roots: &Roots, effort: &mut Effort) -> Attempt<(String, ProofStep)> {
    let order = roots.order();
    let inverse = (1..order).find(|inverse| inverse * pattern.step % order == 1);
    let base = if inverse.is_some() { pattern.step } else { 1 };
    let [start, step, stride] =
        [pattern.start, pattern.step, pattern.stride].map(|exponent| exponent * inverse.unwrap_or(1) % order);
    let minimal = roots.minimal_polynomial(base, effort)?;
    let proof = ProofStep::new("zeros")
        .described(if pattern.rows.len() == 1 { "the BCH bound" } else { "the Roos bound" })
        .with("polynomial", &minimal)
        .with("start", start)
        .with("step", step)
        .with("run", pattern.run)
        .with("stride", stride)
        .with("rows", &pattern.rows);
    let step = if step == 1 { String::new() } else { step.to_string() };
    let last = pattern.run - 1;
    let zeros = match &pattern.rows[..] {
        [_] => format!("a^({start} + {step}i) for i = 0..{last} (the BCH bound)"),
        rows => {
            format!("a^({start} + {step}i + {stride}j) for i = 0..{last} and j in {rows:?} (the Roos bound)")
        }
    };
    let term = |(degree, &coefficient): (usize, &u8)| match (coefficient, degree) {
        (0, _) => None,
        (_, 0) => Some(coefficient.to_string()),
        (1, _) => Some(format!("x^{degree}")),
        _ => Some(format!("{coefficient}x^{degree}")),
    };
    let terms: Vec<String> = minimal.iter().enumerate().rev().filter_map(term).collect();
    Ok((format!("at {zeros}, where a is a root of {} and has order {order}", terms.join(" + ")), proof))
}
