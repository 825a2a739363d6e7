//! The field GF(pᵉ). An element is the number whose digits in base p are its coefficients.

use crate::refusal::{Refusal, Result, well_formed};

pub struct Field {
    /// The number q of elements.
    pub size: usize,
    pub characteristic: usize,
    pub degree: usize,
    /// The first 2(q − 1) powers of a primitive element, so that a sum of two logarithms needs no reduction.
    powers: Vec<u8>,
    logarithms: [u8; 256],
    /// The table of sums, for the extensions of odd characteristic only.
    sums: Vec<u8>,
}

impl Field {
    pub fn new(characteristic: u32, polynomial: &[u32]) -> Result<Self> {
        let (p, degree) = (characteristic as usize, polynomial.len().saturating_sub(1));
        let is_prime = (2..256).contains(&p) && (2..p).all(|divisor| !p.is_multiple_of(divisor));
        well_formed!(is_prime, "the characteristic {p} is not a prime below 256");
        well_formed!(
            (1..=8).contains(&degree) && p.pow(degree as u32) <= 256,
            "the field is not one up to GF(256)"
        );
        let is_monic = polynomial[degree] == 1 && polynomial.iter().all(|&digit| digit < characteristic);
        well_formed!(is_monic, "the field's polynomial is not a monic one over GF({p})");
        well_formed!(degree > 1 || polynomial[0] == 0, "the polynomial of a prime field must be [0, 1]");
        let size = p.pow(degree as u32);

        // An element of order q − 1 makes every nonzero residue a unit, so it proves that the ring is a field.
        let powers_of = |element: usize| {
            let next =
                |&power: &usize| Some(long_product(power, element, p, polynomial)).filter(|&next| next != 1);
            std::iter::successors(Some(1), next).take(size).map(|power| power as u8).collect::<Vec<_>>()
        };
        let Some(powers) = (1..size).map(powers_of).find(|powers| powers.len() == size - 1) else {
            return Err(Refusal::Malformed("the field's polynomial is reducible".into()));
        };
        let mut logarithms = [0; 256];
        for (exponent, &power) in powers.iter().enumerate() {
            logarithms[power as usize] = exponent as u8;
        }
        let mut sums = vec![0; if p > 2 && degree > 1 { size * size } else { 0 }];
        for index in 0..sums.len() {
            let (a, b) = (index / size, index % size);
            sums[index] = ((a + b) % p) as u8 + p as u8 * sums[a / p * size + b / p];
        }
        Ok(Self { size, characteristic: p, degree, powers: powers.repeat(2), logarithms, sums })
    }

    /// An element whose powers are all the nonzero elements.
    pub fn primitive(&self) -> u8 {
        self.powers[1]
    }

    #[inline]
    pub fn add(&self, a: u8, b: u8) -> u8 {
        if self.characteristic == 2 {
            a ^ b
        } else if self.degree == 1 {
            let sum = a as usize + b as usize;
            (if sum < self.size { sum } else { sum - self.size }) as u8
        } else {
            self.sums[a as usize * self.size + b as usize]
        }
    }

    #[inline]
    pub fn negative(&self, a: u8) -> u8 {
        if self.characteristic == 2 { a } else { self.multiply(a, self.characteristic as u8 - 1) }
    }

    #[inline]
    pub fn subtract(&self, a: u8, b: u8) -> u8 {
        self.add(a, self.negative(b))
    }

    #[inline]
    pub fn multiply(&self, a: u8, b: u8) -> u8 {
        if a == 0 || b == 0 { 0 } else { self.powers[self.logarithm(a) + self.logarithm(b)] }
    }

    /// The quotient of `a` by `b`, which is not zero.
    #[inline]
    pub fn divide(&self, a: u8, b: u8) -> u8 {
        self.multiply(a, self.powers[self.size - 1 - self.logarithm(b)])
    }

    #[inline]
    fn logarithm(&self, a: u8) -> usize {
        self.logarithms[a as usize] as usize
    }
}

/// The product of two elements by long multiplication, modulo p and the monic polynomial.
fn long_product(a: usize, b: usize, p: usize, polynomial: &[u32]) -> usize {
    let degree = polynomial.len() - 1;
    let digits_of = |number: usize| {
        let quotients = std::iter::successors(Some(number), move |rest| Some(rest / p));
        quotients.take_while(|&rest| rest > 0).map(move |rest| rest % p).enumerate()
    };
    let mut digits = [0; 16];
    for (i, x) in digits_of(a) {
        digits_of(b).for_each(|(j, y)| digits[i + j] += x * y);
    }
    for top in (degree..2 * degree - 1).rev() {
        let factor = p - digits[top] % p;
        for (digit, &coefficient) in digits[top - degree..].iter_mut().zip(polynomial) {
            *digit += factor * coefficient as usize;
        }
    }
    digits[..degree].iter().rev().fold(0, |number, digit| number * p + digit % p)
}
