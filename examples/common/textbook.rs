//! Binary codes of the textbooks, as rows.

use mindist::Code;

/// The powers of a primitive element of GF(2^m), as bit strings.
pub fn powers(m: u32) -> Vec<usize> {
    let orbit = |modulus: usize| {
        let times_x =
            move |&last: &usize| Some((2 * last).min((2 * last) ^ modulus)).filter(|&next| next != 1);
        std::iter::successors(Some(1), times_x).collect::<Vec<usize>>()
    };
    ((1 << m) + 1..).step_by(2).map(orbit).find(|powers| powers.len() == (1 << m) - 1).unwrap()
}

/// The checks of the primitive narrow-sense BCH code of length 2^m − 1.
pub fn bch_checks(m: u32, designed: usize) -> Vec<Vec<u8>> {
    let powers = powers(m);
    let n = powers.len();
    let is_least = |&zero: &usize| (0..m).all(|doublings| (zero << doublings) % n >= zero);
    let check =
        |zero: usize, bit: u32| (0..n).map(|column| (powers[zero * column % n] >> bit & 1) as u8).collect();
    (1..designed).filter(is_least).flat_map(|zero| (0..m).map(move |bit| check(zero, bit))).collect()
}

/// The values of these monomials in m variables, at the points in counting order. Reed-Muller and polar codes have such rows.
pub fn monomials(m: u32, is_taken: impl FnMut(&usize) -> bool) -> Vec<Vec<u8>> {
    let values = |monomial: usize| (0..1 << m).map(|point| u8::from(point & monomial == monomial)).collect();
    (0..1 << m).filter(is_taken).map(values).collect()
}

pub fn bch(m: u32, designed: usize) -> Code {
    Code::from_parity_check(2, (1 << m) - 1, &bch_checks(m, designed).concat()).unwrap()
}

pub fn reed_muller(order: u32, m: u32) -> Code {
    Code::from_generator(2, 1 << m, &monomials(m, |monomial| monomial.count_ones() <= order).concat())
        .unwrap()
}
