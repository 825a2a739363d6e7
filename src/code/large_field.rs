//! The fields GF(q), q ≤ 2¹⁶, by logarithms. The readers and the theorems use them, and so does the search past GF(256).

use std::sync::OnceLock;

use super::conway::{conway_polynomial, root_powers};
use crate::{Error, ErrorKind};

pub(crate) const LARGEST_FIELD: usize = 1 << 16;

/// An element is the number whose base-p digits are its coefficients in the Conway root, lowest first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LargeField {
    pub q: usize,
    pub p: usize,
    pub degree: usize,
    tables: &'static Tables,
}

#[derive(Debug)]
struct Tables {
    q: usize,
    /// The logarithm of zero is so large that every sum with it has the power zero. A product thus needs no branch.
    logarithms: Vec<u32>,
    powers: Vec<u16>,
    /// Each element plus 1.
    successors: Vec<u16>,
    /// The tables of the fields that have been used form a list.
    next: OnceLock<Box<Tables>>,
}

static TABLES: OnceLock<Box<Tables>> = OnceLock::new();

impl Tables {
    fn new(q: usize, p: usize) -> Tables {
        let once_round = root_powers(p, &conway_polynomial(p, q.ilog(p) as usize));
        let mut logarithms = vec![2 * q as u32; q];
        (0..).zip(&once_round).for_each(|(exponent, &power)| logarithms[usize::from(power)] = exponent);
        let mut powers = once_round.repeat(2);
        powers.resize(4 * q + 1, 0);
        let successors = (0..q).map(|element| (element - element % p + (element + 1) % p) as u16).collect();
        Tables { q, logarithms, powers, successors, next: OnceLock::new() }
    }
}

impl LargeField {
    pub fn new(q: usize) -> Result<LargeField, Error> {
        let refuse = |cause| Error::new(ErrorKind::InvalidField, format!("the field size {q} {cause}"));
        if q > LARGEST_FIELD {
            return Err(refuse("is past the limit of 65536"));
        }
        let p = (2..=q.isqrt()).find(|&p| q.is_multiple_of(p)).unwrap_or(q);
        if q < 2 || p.pow(q.ilog(p)) != q {
            return Err(refuse("is not a prime power"));
        }
        let mut place = &TABLES;
        loop {
            let tables = place.get_or_init(|| Box::new(Tables::new(q, p)));
            if tables.q == q {
                return Ok(LargeField { q, p, degree: q.ilog(p) as usize, tables });
            }
            place = &tables.next;
        }
    }

    /// The Conway polynomial, lowest coefficient first, less its leading 1.
    pub fn polynomial(&self) -> Vec<usize> {
        conway_polynomial(self.p, self.degree)
    }

    /// The exponent of a nonzero element.
    #[inline]
    pub fn log(&self, a: u16) -> usize {
        self.tables.logarithms[usize::from(a)] as usize
    }

    /// GAP's `Z(q)^exponent`.
    pub fn root_power(&self, exponent: usize) -> u16 {
        self.tables.powers[exponent % (self.q - 1)]
    }

    #[inline]
    pub fn mul(&self, a: u16, b: u16) -> u16 {
        self.tables.powers[self.log(a) + self.log(b)]
    }

    /// The divisor `b` is not zero.
    #[inline]
    pub fn div(&self, a: u16, b: u16) -> u16 {
        self.tables.powers[self.log(a) + self.q - 1 - self.log(b)]
    }

    #[inline]
    pub fn add(&self, a: u16, b: u16) -> u16 {
        if self.p == 2 {
            a ^ b
        } else if self.degree == 1 {
            let sum = usize::from(a) + usize::from(b);
            sum.min(sum.wrapping_sub(self.p)) as u16
        } else if a == 0 {
            b
        } else {
            self.mul(a, self.tables.successors[usize::from(self.div(b, a))])
        }
    }

    #[inline]
    pub fn neg(&self, a: u16) -> u16 {
        self.mul((self.p - 1) as u16, a)
    }

    pub fn pow(&self, base: u16, exponent: u64) -> u16 {
        match base {
            0 => (exponent == 0).into(),
            _ => self.root_power(self.log(base) * (exponent % (self.q as u64 - 1)) as usize),
        }
    }

    pub fn contains(&self, subfield: &LargeField) -> bool {
        self.p == subfield.p && self.degree.is_multiple_of(subfield.degree)
    }

    /// An element of a `subfield`, as one of this field. The Conway root of a subfield is a power of this field's.
    pub fn embedded(&self, element: u16, subfield: &LargeField) -> u16 {
        if element == 0 {
            0
        } else {
            self.root_power((self.q - 1) / (subfield.q - 1) * subfield.log(element))
        }
    }

    /// `sum += factor * vector`.
    pub fn add_scaled(&self, sum: &mut [u16], vector: &[u16], factor: u16) {
        if factor == 0 {
            return;
        }
        let multiples = &self.tables.powers[self.log(factor)..];
        let pairs = sum.iter_mut().zip(vector);
        if self.p == 2 {
            pairs.for_each(|(sum, &entry)| *sum ^= multiples[self.log(entry)]);
        } else {
            pairs.for_each(|(sum, &entry)| *sum = self.add(*sum, multiples[self.log(entry)]));
        }
    }

    /// Subtracts the multiple of `pivot_row` that makes `row` zero in a `column` where `pivot_row` is not.
    pub fn clear(&self, row: &mut [u16], pivot_row: &[u16], column: usize) {
        self.add_scaled(row, pivot_row, self.neg(self.div(row[column], pivot_row[column])));
    }

    pub fn inner_product(&self, a: &[u16], b: &[u16]) -> u16 {
        a.iter().zip(b).fold(0, |sum, (&a, &b)| self.add(sum, self.mul(a, b)))
    }

    /// Roughly the nanoseconds that `add_scaled` takes on this many entries.
    pub fn addition_cost(&self, entries: usize) -> usize {
        8 + if self.p == 2 || self.degree == 1 { entries } else { 3 * entries }
    }
}
