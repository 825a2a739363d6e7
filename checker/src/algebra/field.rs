//! The field GF(pᵉ), as tables. An element is the number whose digits in base p are its coefficients.

use crate::refusal::{Result, well_formed};

pub struct Field {
    /// The number q of elements.
    pub size: usize,
    pub characteristic: usize,
    pub degree: usize,
    pub polynomial: Vec<u32>,
    sums: Vec<[u8; 256]>,
    products: Vec<[u8; 256]>,
    inverses: [u8; 256],
}

impl Field {
    pub fn new(characteristic: u32, polynomial: &[u32]) -> Result<Self> {
        let (p, degree) = (characteristic as usize, polynomial.len().saturating_sub(1));
        let is_small = (2..256).contains(&p) && (1..=8).contains(&degree) && p.pow(degree as u32) <= 256;
        well_formed!(is_small, "the field is not one from GF(2) to GF(256)");
        let is_monic = polynomial[degree] == 1 && polynomial.iter().all(|&digit| digit < characteristic);
        well_formed!(is_monic, "the field's polynomial is not a monic one over GF({p})");
        well_formed!(degree > 1 || polynomial[0] == 0, "the polynomial of a prime field must be [0, 1]");
        let q = p.pow(degree as u32);
        // The value of xᵉ, where x is the root of the polynomial.
        let carry = polynomial[..degree].iter().rfold(0, |high, &digit| high * p + (p - digit as usize) % p);

        let (mut sums, mut products) = (vec![[0; 256]; q], vec![[0; 256]; q]);
        let pairs = (0..q).flat_map(|a| (0..q).map(move |b| (a, b)));
        pairs.clone().for_each(|(a, b)| sums[a][b] = ((a + b) % p) as u8 + p as u8 * sums[a / p][b / p]);
        let mut inverses = [0; 256];
        for (a, b) in pairs.skip(q) {
            // Either ab = (a − 1)b + b, or x divides a and ab = (a/x)(xb).
            products[a][b] = if a % p > 0 {
                sums[products[a - 1][b] as usize][b]
            } else {
                products[a / p][sums[b * p % q][products[b * p / q][carry] as usize] as usize]
            };
            if products[a][b] == 1 {
                inverses[a] = b as u8;
            }
        }
        well_formed!(!inverses[1..q].contains(&0), "{p} is no prime, or the field's polynomial is reducible");
        Ok(Self {
            size: q,
            characteristic: p,
            degree,
            polynomial: polynomial.to_vec(),
            sums,
            products,
            inverses,
        })
    }

    /// An element whose powers are all the nonzero elements.
    pub fn primitive(&self) -> u8 {
        let powers = |a| std::iter::successors(Some(a), move |&power| Some(self.multiply(power, a)));
        (1..=255).find(|&a| powers(a).take(self.size - 2).all(|power| power != 1)).expect("a field has one")
    }

    pub fn add(&self, a: u8, b: u8) -> u8 {
        if self.characteristic == 2 { a ^ b } else { self.sums[a as usize][b as usize] }
    }

    pub fn negative(&self, a: u8) -> u8 {
        self.multiply(self.characteristic as u8 - 1, a)
    }

    pub fn multiply(&self, a: u8, b: u8) -> u8 {
        self.products[a as usize][b as usize]
    }

    /// The quotient of `a` by `b`, which is not zero.
    pub fn divide(&self, a: u8, b: u8) -> u8 {
        self.multiply(self.inverses[b as usize], a)
    }
}
