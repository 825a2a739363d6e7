//! Polynomials in x and y, whose exponents may be negative.

use std::collections::BTreeMap;

use super::Outcome;
use crate::code::LargeField;

const GREATEST_EXPONENT: i64 = 1 << 40;
/// The most products of two terms that one line may take.
const MOST_PRODUCTS: usize = 1 << 22;
const TOO_LARGE: &str = "this polynomial is too large";

/// The nonzero coefficient of each pair of exponents.
pub(super) type Laurent = BTreeMap<[i64; 2], u16>;

pub(super) fn monomial(exponents: [i64; 2], coefficient: u16) -> Laurent {
    Laurent::from_iter((coefficient != 0).then_some((exponents, coefficient)))
}

pub(super) struct Arithmetic {
    pub field: LargeField,
    products: usize,
}

impl Arithmetic {
    pub fn new(field: LargeField) -> Arithmetic {
        Arithmetic { field, products: 0 }
    }

    /// Adds to `sum` the product of a polynomial and one term.
    pub fn add_multiple(
        &mut self,
        sum: &mut Laurent,
        polynomial: &Laurent,
        ([x, y], factor): ([i64; 2], u16),
    ) -> Outcome<()> {
        self.products += polynomial.len() + 1;
        for (&[own_x, own_y], &coefficient) in polynomial {
            let exponents = [x + own_x, y + own_y];
            if self.products > MOST_PRODUCTS
                || exponents.iter().any(|exponent| exponent.abs() > GREATEST_EXPONENT)
            {
                return Err(TOO_LARGE.into());
            }
            let total = sum.entry(exponents).or_insert(0);
            *total = self.field.add(*total, self.field.mul(factor, coefficient));
            if *total == 0 {
                sum.remove(&exponents);
            }
        }
        Ok(())
    }

    pub fn product(&mut self, a: &Laurent, b: &Laurent) -> Outcome<Laurent> {
        let mut product = Laurent::new();
        b.iter()
            .try_for_each(|(&exponents, &factor)| self.add_multiple(&mut product, a, (exponents, factor)))?;
        Ok(product)
    }

    pub fn power(&mut self, base: &Laurent, exponent: i64) -> Outcome<Laurent> {
        if let Some((exponents, &coefficient)) = base.first_key_value().filter(|_| base.len() == 1) {
            let scaled = exponents.map(|own| own.saturating_mul(exponent));
            let coefficient =
                self.field.pow(coefficient, exponent.rem_euclid(self.field.q as i64 - 1) as u64);
            let fits = scaled.iter().all(|own| own.unsigned_abs() <= GREATEST_EXPONENT as u64);
            return if fits { Ok(monomial(scaled, coefficient)) } else { Err(TOO_LARGE.into()) };
        } else if exponent < 0 {
            return Err("only a single term has a negative power".into());
        }
        let mut power = monomial([0, 0], 1);
        for bit in (0..i64::BITS - exponent.leading_zeros()).rev() {
            power = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, base)?;
            }
        }
        Ok(power)
    }

    /// The division must leave no remainder.
    pub fn quotient(&mut self, mut dividend: Laurent, divisor: &Laurent) -> Outcome<Laurent> {
        let (Some((least, _)), Some((leading, &factor))) =
            (divisor.first_key_value(), divisor.last_key_value())
        else {
            return Err("this divides by zero".into());
        };
        let over = |a: &[i64; 2], b: &[i64; 2]| [a[0] - b[0], a[1] - b[1]];
        let (last, mut quotient) =
            (dividend.first_key_value().map(|(lowest, _)| over(lowest, least)), Laurent::new());
        while let Some((exponents, &coefficient)) = dividend.last_key_value() {
            let (exponents, coefficient) = (over(exponents, leading), self.field.div(coefficient, factor));
            if Some(exponents) < last {
                return Err("this division leaves a remainder".into());
            }
            quotient.insert(exponents, coefficient);
            self.add_multiple(&mut dividend, divisor, (exponents, self.field.neg(coefficient)))?;
        }
        Ok(quotient)
    }
}
