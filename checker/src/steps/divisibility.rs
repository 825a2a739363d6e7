//! The steps `odd` and `divisible`. They show that some weights cannot occur, so a lower claim suffices.

use super::reductions::over_gf4;
use super::{Goal, Goals};
use crate::algebra::{Dense, Field, Row, Space, row};
use crate::certificate::Step;
use crate::problem::Problem;
use crate::refusal::{Refusal, Result, require, well_formed};

pub fn odd<'a>(proof: &'a Step, problem: &Problem, claim: usize) -> Goals<'a> {
    require!(problem.is_plain_binary(), "this step is for GF(2) and a problem that is not paired");
    let even = Space::kernel(problem.field(), problem.length, vec![row::ones(0..problem.length)]);
    require!(problem.code.intersection(&even)?.is_within(&problem.trivial)?, "a word of even weight counts");
    Ok(lowered(proof, problem, claim, |weight| weight % 2 == 1))
}

pub fn divisible<'a>(
    modulus: usize,
    extended: bool,
    proof: &'a Step,
    problem: &Problem,
    claim: usize,
) -> Goals<'a> {
    let (field, n) = (problem.field(), problem.length);
    let can_occur = |weight: usize| (weight + usize::from(extended) * (weight % 2)).is_multiple_of(modulus);
    let basis = || problem.code.systematic_basis();
    let holds = match (field.size, problem.is_paired, modulus, extended) {
        (2, false, 2, false) => problem.is_even()?,
        (2, false, 4, _) | (3, false, 3, false) => holds_by_twos(field, n, &basis()?, can_occur)?,
        (4, false, 2, false) => {
            let multiples = |word: &Row| [word.clone(), row::scaled(field, 2, word).collect()];
            holds_by_twos(field, n, &basis()?.iter().flat_map(multiples).collect::<Vec<_>>(), can_occur)?
        }
        (2, true, 2, false) => {
            // Pairs of bits add and weigh as the elements of GF(4) do.
            let gf4 = Field::new(2, &[1, 1, 1])?;
            let words: Vec<Row> = basis()?.iter().map(|word| over_gf4(&gf4, word, n)).collect();
            holds_by_twos(&gf4, n, &words, can_occur)?
        }
        _ => {
            return Err(Refusal::Fails(format!("there is no rule for the modulus {modulus} in this problem")));
        }
    };
    require!(holds, "the weight of some word is not a multiple of {modulus}");
    Ok(lowered(proof, problem, claim, can_occur))
}

/// Whether these words, and the sums of any two of them, have weights that can occur.
fn holds_by_twos(field: &Field, n: usize, words: &[Row], can_occur: impl Fn(usize) -> bool) -> Result<bool> {
    well_formed!(
        words.len() * Dense::bytes(field, n) <= 1 << 30,
        "too large: the generators take over 1 GiB"
    );
    let words: Vec<Dense> = words.iter().map(|word| Dense::new(field, n, word)).collect();
    let sum_can_occur = |a: &Dense, b: &Dense| {
        let mut sum = a.clone();
        sum.add(field, 1, b);
        can_occur(sum.weight())
    };
    let holds_at =
        |(i, a): (usize, &Dense)| can_occur(a.weight()) && words[..i].iter().all(|b| sum_can_occur(a, b));
    Ok(words.iter().enumerate().all(holds_at))
}

/// The goal to rule out the greatest weight below the claim that can occur, and all lesser ones.
fn lowered<'a>(
    step: &'a Step,
    problem: &Problem,
    claim: usize,
    can_occur: impl Fn(usize) -> bool,
) -> Vec<Goal<'a>> {
    let greatest = (1..claim).rev().find(|&weight| can_occur(weight)).unwrap_or(0);
    vec![Goal { step, problem: problem.clone(), claim: greatest + 1 }]
}
