//! The step `zeros`: Roos's bound, of which the BCH bound is the case of one row.

use crate::algebra::{Field, Space, limit_bytes, row};
use crate::certificate::{Zeros, optional_permutation, polynomial};
use crate::refusal::{require, well_formed};
use crate::replay::Outcome;

/// Coefficients, lowest first, of which the last is not zero.
type Polynomial = Vec<u8>;

/// The most products of coefficients that the step may need, which take some minutes.
const MAX_WORK: f64 = 1e11;

pub fn zeros(step: &Zeros, code: &Space, claim: usize) -> Outcome {
    let (field, n) = (code.field(), code.width());
    let ring = Ring { field, modulus: polynomial(&step.polynomial, field)? };
    let columns = optional_permutation(&step.columns, n)?;
    let (degree, run, rows) = (ring.modulus.len() - 1, step.run as usize, &step.rows);
    well_formed!(!rows.is_empty() && rows.is_sorted_by(|a, b| a < b), "`rows` must ascend and not be empty");
    let work = (run * rows.len() + 2) as f64 * (n + 64) as f64 * (degree as f64 + 4.0).powi(2);
    well_formed!(work <= MAX_WORK, "too large: there are too many zeros, or their degree is too high");
    limit_bytes(n * degree, 32, "the powers of a zero")?;

    require!(degree > 0 && ring.modulus[degree] == 1, "the polynomial is not monic of a positive degree");
    require!(ring.modulus[0] != 0, "the polynomial is a multiple of x");
    require!(claim <= run + rows.len(), "the zeros show the bound {}, not {claim}", run + rows.len());
    let missing = (rows[rows.len() - 1] - rows[0]) as usize + 1 - rows.len();
    require!(missing < run, "{missing} rows are missing, and the run is only {run}");
    let [start, along, across] =
        [step.start, step.step, step.stride].map(|exponent| ring.power(&[0, 1], exponent));
    require!(ring.has_distinct_powers(&along, n), "the powers for `step` repeat within the length");
    require!(rows.len() == 1 || ring.has_distinct_powers(&across, n), "the powers for `stride` repeat");

    for &j in rows {
        let mut zero = ring.product(&start, &ring.power(&across, j));
        for i in 0..run {
            // A word vanishes at `zero` if each coefficient of its value does, and each of those is linear in it.
            let powers: Vec<_> = ring.powers(&zero).take(n).map(row::from_entries).collect();
            for check in row::transpose(&powers, degree) {
                let is_check = code.dual().contains(&row::moved(&check, |m| Some(columns[m])))?;
                require!(is_check, "some word does not vanish at the zero {i} of the row {j}");
            }
            zero = ring.product(&zero, &along);
        }
    }
    Ok(())
}

/// The polynomials modulo one of positive degree.
struct Ring<'a> {
    field: &'a Field,
    modulus: Polynomial,
}

impl Ring<'_> {
    fn product(&self, a: &[u8], b: &[u8]) -> Polynomial {
        let mut product = vec![0; a.len() + b.len()];
        a.iter().enumerate().for_each(|(shift, &factor)| self.add_multiple(&mut product[shift..], factor, b));
        self.remainder(product, &self.modulus)
    }

    fn power(&self, base: &[u8], exponent: u32) -> Polynomial {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(vec![1], |power, bit| {
            let square = self.product(&power, &power);
            if exponent >> bit & 1 == 1 { self.product(&square, base) } else { square }
        })
    }

    fn powers(&self, base: &[u8]) -> impl Iterator<Item = Polynomial> {
        std::iter::successors(Some(vec![1]), move |power| Some(self.product(power, base)))
    }

    /// Whether baseᵐ − 1 is prime to the modulus for each m from 1 to n − 1. That holds if it does for their product.
    fn has_distinct_powers(&self, base: &[u8], n: usize) -> bool {
        let product = self.powers(base).take(n).skip(1).fold(vec![1], |product, mut power| {
            power.resize(power.len().max(1), 0);
            power[0] = self.field.add(power[0], self.field.negative(1));
            self.product(&product, &power)
        });
        let (mut a, mut b) = (self.modulus.clone(), product);
        while !b.is_empty() {
            let rest = self.remainder(a, &b);
            (a, b) = (b, rest);
        }
        a.len() == 1
    }

    fn remainder(&self, mut dividend: Vec<u8>, divisor: &[u8]) -> Polynomial {
        while let Some(&last) = dividend.last().filter(|&&last| last == 0 || dividend.len() >= divisor.len())
        {
            if last != 0 {
                let factor = self.field.negative(self.field.divide(last, divisor[divisor.len() - 1]));
                let shift = dividend.len() - divisor.len();
                self.add_multiple(&mut dividend[shift..], factor, divisor);
            }
            dividend.pop();
        }
        dividend
    }

    fn add_multiple(&self, sum: &mut [u8], factor: u8, other: &[u8]) {
        if factor != 0 {
            for (coefficient, &term) in sum.iter_mut().zip(other) {
                *coefficient = self.field.add(*coefficient, self.field.multiply(factor, term));
            }
        }
    }
}
