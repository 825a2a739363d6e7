//! The search that found the paper's codes, at a small length: matrix products of two cyclic codes with random
//! units. A candidate is dropped at its first light word, and only the survivors are proved.
//!
//!     cargo run --release --example search_codes [CANDIDATES]

use mindist::{Code, Error, Search};

const M: usize = 51;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let candidates: u64 = std::env::args().nth(1).map_or(Ok(10_000), |count| count.parse())?;
    // The words whose zeros include the cyclotomic cosets of 1, 3, 5 and 9, and the repetition code within them.
    let first = cyclic_with_zeros(&[1, 3, 5, 9])?;
    let second = Code::cyclic(2, M, &[1; M])?;
    let mut best = 0;
    let mut units = 0;
    for seed in 0..candidates {
        let unit = Code::random(2, M, 1, seed)?.generator_matrix();
        if Code::cyclic(2, M, &unit)?.dimension() < M {
            continue;
        }
        units += 1;
        let code = Code::matrix_product(&first, &second, &unit)?;
        if Search::new(&code).at_least(best + 1)?.is_at_least(best + 1) == Some(true) {
            best = Search::new(&code).distance()?.upper();
            let exponents: Vec<usize> = (0..M).filter(|&exponent| unit[exponent] == 1).collect();
            println!(
                "[{},{},{best}] from the unit with exponents {exponents:?}",
                code.length(),
                code.dimension()
            );
        }
    }
    println!("{units} of {candidates} polynomials were units");
    Ok(())
}

/// The binary cyclic code that vanishes at these powers of an element of order 51 in GF(256).
fn cyclic_with_zeros(exponents: &[usize]) -> Result<Code, Error> {
    let times_root = |&x: &u8| Some(x << 1 ^ if x >= 0x80 { 0x1d } else { 0 });
    let powers: Vec<u8> = std::iter::successors(Some(1), times_root).step_by(255 / M).take(M).collect();
    let powers = &powers;
    let check = |exponent: usize, bit: usize| (0..M).map(move |j| powers[exponent * j % M] >> bit & 1);
    let checks: Vec<u8> =
        exponents.iter().flat_map(|&exponent| (0..8).flat_map(move |bit| check(exponent, bit))).collect();
    Code::from_parity_check(2, M, &checks)
}
