//! The record codes of Hernando, Igual and Quintana-Ortí (arXiv:1603.06757), from their polynomials.

use mindist::{Code, Error};

const M: usize = 117;
const F1: &[usize] = &[
    67, 59, 54, 51, 49, 42, 39, 36, 35, 34, 33, 31, 30, 29, 27, 26, 25, 24, 22, 21, 19, 17, 16, 15, 14, 13,
    11, 6, 5, 3, 2, 0,
];
const FIRST_UNIT: &[usize] = &[
    117, 116, 115, 111, 110, 109, 103, 102, 98, 95, 94, 92, 88, 85, 83, 81, 74, 72, 70, 68, 66, 65, 64, 62,
    61, 58, 56, 55, 54, 51, 49, 45, 43, 39, 38, 37, 36, 35, 34, 28, 27, 23, 22, 20, 19, 16, 14, 9, 7, 6, 5,
    4, 3, 2, 0,
];
const SECOND_UNIT: &[usize] = &[
    217, 214, 213, 211, 210, 209, 207, 205, 203, 202, 200, 198, 195, 194, 193, 192, 190, 189, 186, 185, 183,
    182, 180, 176, 175, 173, 172, 171, 169, 167, 165, 164, 161, 160, 159, 155, 154, 151, 150, 148, 147, 144,
    143, 142, 141, 140, 137, 135, 132, 130, 129, 128, 127, 125, 124, 122, 121, 119, 118, 116, 112, 107, 105,
    103, 102, 99, 97, 90, 89, 88, 87, 82, 76, 74, 71, 69, 68, 66, 64, 60, 53, 51, 50, 47, 45, 43, 40, 39, 37,
    36, 35, 34, 33, 31, 30, 29, 28, 26, 24, 21, 20, 18, 17, 15, 14, 12, 8, 5, 4, 3, 0,
];

/// The constructions read exponents modulo 117.
fn polynomial(exponents: &[usize]) -> Vec<u8> {
    (0..=exponents[0]).map(|exponent| exponents.contains(&exponent).into()).collect()
}

/// The paper's seven codes, each with its published distance.
pub fn record_codes() -> Result<Vec<(Code, usize)>, Error> {
    let c1 = Code::cyclic(2, M, &polynomial(F1))?;
    // (x^117 - 1)/(x + 1) and (x^117 - 1)/(x^2 + x + 1).
    let first = Code::matrix_product(&c1, &Code::cyclic(2, M, &[1; M])?, &polynomial(FIRST_UNIT))?;
    let second =
        Code::matrix_product(&c1, &Code::cyclic(2, M, &[1, 1, 0].repeat(M / 3))?, &polynomial(SECOND_UNIT))?;
    let derived = [
        (first.extend()?, 64),
        (first.extend()?.extend()?, 64),
        (first.puncture(&[233])?, 62),
        (first.puncture(&[232, 233])?, 61),
        (second.puncture(&[233])?, 61),
    ];
    Ok([(first, 63), (second, 62)].into_iter().chain(derived).collect())
}
