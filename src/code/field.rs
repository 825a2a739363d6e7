//! The fields GF(q), q ≤ 256, by tables.

use std::sync::OnceLock;

use super::conway::{conway_polynomial, root_powers};
use crate::{Error, ErrorKind};

/// An element is the byte whose base-p digits are its coefficients in the Conway root, lowest first.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub q: usize,
    pub p: usize,
    pub degree: usize,
    tables: &'static Tables,
}

#[derive(Debug)]
struct Tables {
    sums: Vec<[u8; 256]>,
    products: Vec<[u8; 256]>,
    inverses: [u8; 256],
}

/// The tables of each field are made once, since that takes longer than the search of a small code.
static TABLES: [OnceLock<Box<Tables>>; 257] = [const { OnceLock::new() }; 257];

impl Tables {
    fn new(q: usize, p: usize) -> Tables {
        let mut sums = vec![[0u8; 256]; q];
        for a in 0..q {
            for b in 0..q {
                let high = if a == 0 { b / p } else { usize::from(sums[a / p][b / p]) };
                sums[a][b] = (high * p + (a + b) % p) as u8;
            }
        }
        let powers = root_powers(p, &conway_polynomial(p, q.ilog(p) as usize));
        let powers = Vec::from_iter(powers.into_iter().map(|power| power as u8));
        let mut products = vec![[0u8; 256]; q];
        let mut inverses = [0; 256];
        for (i, &a) in powers.iter().enumerate() {
            inverses[usize::from(a)] = powers[(q - 1 - i) % (q - 1)];
            for (&b, &product) in powers.iter().zip(powers.iter().cycle().skip(i)) {
                products[usize::from(a)][usize::from(b)] = product;
            }
        }
        Tables { sums, products, inverses }
    }
}

impl Field {
    pub fn new(q: usize) -> Result<Field, Error> {
        let refuse = |cause| Error::new(ErrorKind::InvalidField, format!("the field size {q} {cause}"));
        if q > 256 {
            return Err(refuse("is past the limit of 256"));
        }
        let p = (2..=q).find(|&p| q.is_multiple_of(p)).filter(|p| p.pow(q.ilog(*p)) == q);
        let p = p.ok_or_else(|| refuse("is not a prime power"))?;

        let tables = TABLES[q].get_or_init(|| Box::new(Tables::new(q, p)));
        Ok(Field { q, p, degree: q.ilog(p) as usize, tables })
    }

    /// The polynomial whose root the digits of an element refer to, lowest coefficient first. It is x for a prime field.
    pub fn polynomial(&self) -> Vec<usize> {
        let lower = if self.degree == 1 { vec![0] } else { conway_polynomial(self.p, self.degree) };
        [lower, vec![1]].concat()
    }

    #[inline]
    pub fn add(&self, a: u8, b: u8) -> u8 {
        self.tables.sums[usize::from(a)][usize::from(b)]
    }

    #[inline]
    pub fn mul(&self, a: u8, b: u8) -> u8 {
        self.multiples(a)[usize::from(b)]
    }

    #[inline]
    pub fn neg(&self, a: u8) -> u8 {
        self.mul((self.p - 1) as u8, a)
    }

    /// The inverse of a nonzero element.
    #[inline]
    pub fn inv(&self, a: u8) -> u8 {
        self.tables.inverses[usize::from(a)]
    }

    /// The products of `a` with every element.
    #[inline]
    pub fn multiples(&self, a: u8) -> &[u8; 256] {
        &self.tables.products[usize::from(a)]
    }

    pub fn units(&self) -> impl Iterator<Item = u8> + use<> {
        (1..self.q).map(|unit| unit as u8)
    }
}

/// How the search stores elements and syndromes.
impl Field {
    /// The bit planes of one base-p digit.
    pub fn digit_bits(&self) -> usize {
        (self.p - 1).ilog2() as usize + 1
    }

    /// The bit planes of one element.
    pub fn planes(&self) -> usize {
        self.degree * self.digit_bits()
    }

    /// The bits of a digit in a packed syndrome: odd p needs one for the carry.
    pub fn packed_digit_bits(&self) -> usize {
        if self.p == 2 { 1 } else { self.digit_bits() + 1 }
    }

    /// The most digits that name a bucket.
    pub fn bucket_digit_limit(&self) -> usize {
        15 / self.packed_digit_bits()
    }

    /// The width of a record that holds a tag and this many words, where they add by exclusive or.
    pub fn record_width(&self, words: usize) -> Option<usize> {
        [4, 8].into_iter().find(|&width| self.p == 2 && words < width)
    }

    /// The digits of the syndrome on this many `checks`, where a symbol of this field has `symbol_width` columns.
    pub fn syndrome_digits(&self, checks: usize, symbol_width: usize) -> usize {
        let degree = self.degree / symbol_width;
        checks.min(self.digit_limit() / degree) * degree
    }

    fn digit_limit(&self) -> usize {
        (63 / self.packed_digit_bits()).min(44)
    }

    /// The most check columns that make a syndrome.
    pub fn check_limit(&self) -> usize {
        self.digit_limit() / self.degree
    }
}
