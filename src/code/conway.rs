//! The Conway polynomials, from their definition.
//!
//! The Conway polynomial of GF(pᵉ) is the first primitive one, in a fixed order, whose root has norms that are the roots of the
//! Conway polynomials of the subfields. GAP, Magma and Sage all number their field elements by it.

/// The polynomial of degree `e` over GF(`p`), lowest coefficient first, less the leading 1. Its field has at most 2¹⁶ elements.
pub(super) fn conway_polynomial(p: usize, e: usize) -> Vec<usize> {
    let order = p.pow(e as u32) - 1;
    let divisors = (1..=order.isqrt()).filter(|&small| order.is_multiple_of(small));
    let is_prime =
        |&number: &usize| number > 1 && (2..=number.isqrt()).all(|other| !number.is_multiple_of(other));
    let primes = Vec::from_iter(divisors.flat_map(|small| [small, order / small]).filter(is_prime));
    let subfields = (1..e).filter(|&degree| e.is_multiple_of(degree));
    let subfields = Vec::from_iter(subfields.map(|degree| conway_polynomial(p, degree)));
    // The order is lexicographic from the highest coefficient down, once every other coefficient is negated.
    let candidate = |number: usize| {
        let coefficient = |i: usize| number / p.pow(i as u32) % p;
        let signed =
            |i: usize| if (e - i).is_multiple_of(2) { coefficient(i) } else { (p - coefficient(i)) % p };
        Residues { p, modulus: (0..e).map(signed).collect() }
    };
    let is_conway = |ring: &Residues| {
        let is_root_of = |lower: &Vec<usize>| {
            let norm = ring.power_of_x(order / (p.pow(lower.len() as u32) - 1));
            let horner = |value: Vec<usize>, coefficient: &usize| {
                let mut value = ring.product(&value, &norm);
                value[0] = (value[0] + coefficient) % p;
                value
            };
            lower.iter().rev().fold(ring.one(), horner).iter().all(|&coefficient| coefficient == 0)
        };
        ring.power_of_x(order) == ring.one()
            && subfields.iter().all(is_root_of)
            && primes.iter().all(|prime| ring.power_of_x(order / prime) != ring.one())
    };
    (1..=order).map(candidate).find(is_conway).expect("every finite field has a Conway polynomial").modulus
}

/// The polynomials over GF(p) modulo a monic one, which is given less its leading 1.
struct Residues {
    p: usize,
    modulus: Vec<usize>,
}

impl Residues {
    fn one(&self) -> Vec<usize> {
        (0..self.modulus.len()).map(|i| usize::from(i == 0)).collect()
    }

    fn times_x(&self, value: &mut [usize]) {
        value.rotate_right(1);
        let top = std::mem::take(&mut value[0]);
        for (coefficient, lower) in value.iter_mut().zip(&self.modulus) {
            *coefficient = (*coefficient + top * (self.p - lower)) % self.p;
        }
    }

    fn product(&self, a: &[usize], b: &[usize]) -> Vec<usize> {
        let mut product = vec![0; a.len()];
        for factor in b.iter().rev() {
            self.times_x(&mut product);
            product.iter_mut().zip(a).for_each(|(sum, term)| *sum = (*sum + factor * term) % self.p);
        }
        product
    }

    fn power_of_x(&self, exponent: usize) -> Vec<usize> {
        let mut power = self.one();
        for bit in (0..=exponent.ilog2()).rev() {
            power = self.product(&power, &power);
            if exponent >> bit & 1 == 1 {
                self.times_x(&mut power);
            }
        }
        power
    }
}

/// The powers of the root of that polynomial. Each is the number whose base-p digits are its coefficients.
pub(super) fn root_powers(p: usize, modulus: &[usize]) -> Vec<u16> {
    let ring = Residues { p, modulus: modulus.to_vec() };
    let mut power = ring.one();
    let next = |_| {
        let number = power.iter().rev().fold(0, |number, digit| number * p + digit);
        ring.times_x(&mut power);
        number as u16
    };
    (1..p.pow(modulus.len() as u32)).map(next).collect()
}
