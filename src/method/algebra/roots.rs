//! The roots of unity of one order, in the field that they generate.
//!
//! Invariant: `powers` are those of an element of exactly that order, modulo an irreducible polynomial.

use std::collections::HashMap;

use num_bigint::BigUint;

use super::effort::{Attempt, Effort};
use crate::code::{Field, Polynomial, trimmed};
use crate::memory;
use crate::rng::Rng;

/// Past this degree there are so few classes of zeros that their patterns prove little.
const GREATEST_DEGREE: usize = 128;

pub(super) struct Roots<'a> {
    extension: Extension<'a>,
    powers: Vec<Polynomial>,
}

struct Extension<'a> {
    field: &'a Field,
    modulus: Polynomial,
}

impl<'a> Extension<'a> {
    /// Draws moduli until one passes Ben-Or's test: it shares no factor with x^(q^i) − x up to half its degree.
    fn new(field: &'a Field, degree: usize, rng: &mut Rng, effort: &mut Effort) -> Attempt<Extension<'a>> {
        'draws: loop {
            let lower = (0..degree).map(|_| rng.below(field.q) as u8);
            let extension = Extension { field, modulus: lower.chain([1]).collect() };
            let mut power = vec![0, 1];
            for _ in 0..degree / 2 {
                power = extension.power(&power, &field.q.into(), effort)?;
                let mut difference = power.clone();
                difference.resize(degree, 0);
                difference[1] = field.add(difference[1], field.neg(1));
                if field.gcd(extension.modulus.clone(), trimmed(difference)) != [1] {
                    continue 'draws;
                }
            }
            return Ok(extension);
        }
    }

    fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    fn times(&self, a: &[u8], b: &[u8], effort: &mut Effort) -> Attempt<Polynomial> {
        effort.spend(60 + 2 * self.degree() * self.field.multiple_cost(self.degree()))?;
        Ok(self.field.remainder(self.field.times(a, b), &self.modulus))
    }

    fn power(&self, base: &[u8], exponent: &BigUint, effort: &mut Effort) -> Attempt<Polynomial> {
        let mut power = vec![1];
        for bit in (0..exponent.bits()).rev() {
            power = self.times(&power, &power, effort)?;
            if exponent.bit(bit) {
                power = self.times(&power, base, effort)?;
            }
        }
        Ok(power)
    }
}

impl<'a> Roots<'a> {
    /// `order` is prime to q. `None` if their field is too large.
    pub fn new(field: &'a Field, order: usize, effort: &mut Effort) -> Attempt<Option<Roots<'a>>> {
        let degree = class_of(1 % order, field.q, order).count();
        if degree > GREATEST_DEGREE {
            return Ok(None);
        }
        memory::ensure(order * (2 * degree + 100))?;
        let mut rng = Rng::new(0);
        let extension = Extension::new(field, degree, &mut rng, effort)?;
        let cofactor = (BigUint::from(field.q).pow(degree as u32) - 1u8) / order;
        loop {
            let element = trimmed((0..degree).map(|_| rng.below(field.q) as u8).collect());
            let root = extension.power(&element, &cofactor, effort)?;
            let mut powers = vec![vec![1]];
            let mut next = root.clone();
            while next != [1] && !element.is_empty() {
                let after = extension.times(&next, &root, effort)?;
                powers.push(std::mem::replace(&mut next, after));
            }
            if powers.len() == order {
                return Ok(Some(Roots { extension, powers }));
            }
        }
    }

    pub fn order(&self) -> usize {
        self.powers.len()
    }

    /// For each exponent, whether that power is a zero of `polynomial`.
    pub fn zeros_of(&self, polynomial: &[u8], effort: &mut Effort) -> Attempt<Vec<bool>> {
        let field = self.extension.field;
        let order = self.order();
        let mut is_zero = vec![None; order];
        for exponent in 0..order {
            if is_zero[exponent].is_some() {
                continue;
            }
            effort.spend(polynomial.len() * (4 + field.multiple_cost(self.extension.degree())))?;
            let mut value = vec![0; self.extension.degree()];
            for (degree, &coefficient) in polynomial.iter().enumerate() {
                field.add_multiple(&mut value, &self.powers[degree * exponent % order], coefficient);
            }
            let vanishes = value.iter().all(|&entry| entry == 0);
            class_of(exponent, field.q, order).for_each(|conjugate| is_zero[conjugate] = Some(vanishes));
        }
        Ok(is_zero.into_iter().flatten().collect())
    }

    /// The minimal polynomial of the power with this `exponent`.
    pub fn minimal_polynomial(&self, exponent: usize, effort: &mut Effort) -> Attempt<Polynomial> {
        let field = self.extension.field;
        let mut coefficients = vec![vec![1]];
        for conjugate in class_of(exponent, field.q, self.order()) {
            coefficients.insert(0, Vec::new());
            for degree in 0..coefficients.len() - 1 {
                let product =
                    self.extension.times(&coefficients[degree + 1], &self.powers[conjugate], effort)?;
                let mut difference = std::mem::take(&mut coefficients[degree]);
                difference.resize(self.extension.degree(), 0);
                field.add_multiple(&mut difference, &product, field.neg(1));
                coefficients[degree] = trimmed(difference);
            }
        }
        Ok(coefficients.iter().map(|constant| constant.first().copied().unwrap_or(0)).collect())
    }

    /// With b the power `step` and of full order: for each j, the logarithm of bʲ + 1 to the base b, where that of zero
    /// is the order. `None` unless the roots are all the units of their field.
    pub fn successors(&self, step: usize, effort: &mut Effort) -> Attempt<Option<Vec<usize>>> {
        let field = self.extension.field;
        let order = self.order();
        if field.q.checked_pow(self.extension.degree() as u32) != Some(order + 1) {
            return Ok(None);
        }
        effort.spend(100 * order)?;
        let power = |exponent: usize| &self.powers[exponent * step % order];
        let logarithms: HashMap<&Polynomial, usize> =
            (0..order).map(|exponent| (power(exponent), exponent)).collect();
        let successor = |exponent| {
            let mut sum = power(exponent).clone();
            sum[0] = field.add(sum[0], 1);
            logarithms.get(&trimmed(sum)).copied().unwrap_or(order)
        };
        Ok(Some((0..order).map(successor).collect()))
    }
}

/// The exponents of the conjugates of a power.
pub(super) fn class_of(exponent: usize, q: usize, order: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(exponent), move |last| Some(last * q % order).filter(|&next| next != exponent))
}
