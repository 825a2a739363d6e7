//! Polynomials over a field, as their coefficients, lowest first. Zero has none, and no other ends in a zero.

use super::Field;

pub(crate) type Polynomial = Vec<u8>;

/// Drops the zeros at the high end.
pub(crate) fn trimmed(mut coefficients: Vec<u8>) -> Polynomial {
    coefficients.truncate(coefficients.iter().rposition(|&entry| entry != 0).map_or(0, |last| last + 1));
    coefficients
}

impl Field {
    /// `sum += factor * entries`, a byte for each entry.
    pub fn add_multiple(&self, sum: &mut [u8], entries: &[u8], factor: u8) {
        let multiples = self.multiples(factor);
        let pairs = sum.iter_mut().zip(entries);
        match (self.p, factor) {
            (_, 0) => {}
            (2, 1) => pairs.for_each(|(sum, entry)| *sum ^= entry),
            (2, _) => pairs.for_each(|(sum, &entry)| *sum ^= multiples[usize::from(entry)]),
            _ => pairs.for_each(|(sum, &entry)| *sum = self.add(*sum, multiples[usize::from(entry)])),
        }
    }

    /// Roughly the nanoseconds that `add_multiple` takes.
    pub fn multiple_cost(&self, entries: usize) -> usize {
        6 + if self.q == 2 { entries / 24 } else { entries }
    }

    pub fn times(&self, a: &[u8], b: &[u8]) -> Polynomial {
        let mut product = vec![0; a.len() + b.len()];
        for (degree, &factor) in a.iter().enumerate() {
            self.add_multiple(&mut product[degree..], b, factor);
        }
        trimmed(product)
    }

    /// Leaves the remainder in `dividend`, and returns the quotient. The `divisor` is not zero.
    pub fn divide(&self, dividend: &mut Polynomial, divisor: &[u8]) -> Polynomial {
        let (&leading, lower) = divisor.split_last().expect("a nonzero divisor");
        let inverse = self.inv(leading);
        for top in (lower.len()..dividend.len()).rev() {
            let factor = self.mul(dividend[top], inverse);
            dividend[top] = factor;
            self.add_multiple(&mut dividend[top - lower.len()..top], lower, self.neg(factor));
        }
        let quotient = dividend.split_off(lower.len().min(dividend.len()));
        *dividend = trimmed(std::mem::take(dividend));
        quotient
    }

    pub fn remainder(&self, mut dividend: Polynomial, divisor: &[u8]) -> Polynomial {
        self.divide(&mut dividend, divisor);
        dividend
    }

    /// Its leading coefficient is 1.
    pub fn gcd(&self, mut a: Polynomial, mut b: Polynomial) -> Polynomial {
        while !b.is_empty() {
            self.divide(&mut a, &b);
            std::mem::swap(&mut a, &mut b);
        }
        let inverse = a.last().map_or(1, |&leading| self.inv(leading));
        a.iter().map(|&entry| self.mul(inverse, entry)).collect()
    }
}
