//! The steps `odd` and `divisible`. They show that some weights cannot occur, so a lower claim suffices.

use super::reductions::over_gf4;
use super::{Goal, Goals};
use crate::algebra::{Dense, Field, Row, Space, limit_bytes, row};
use crate::certificate::{Divisible, Step};
use crate::problem::Problem;
use crate::refusal::{Refusal, Result, require};

pub fn odd<'a>(proof: &'a Step, problem: &Problem, claim: usize) -> Goals<'a> {
    require!(problem.is_plain_binary(), "this step is for GF(2)");
    let even = Space::kernel(problem.field(), problem.length, vec![row::ones(0..problem.length)]);
    require!(problem.code.intersection(&even)?.is_within(&problem.trivial)?, "a word of even weight counts");
    lowered(proof, problem, claim, |weight| weight % 2 == 1)
}

pub fn divisible<'a>(step: &'a Divisible, problem: &Problem, claim: usize) -> Goals<'a> {
    let (field, modulus, extended) = (problem.field(), step.modulus as usize, step.extended);
    let can_occur = |weight: usize| (weight + usize::from(extended) * (weight % 2)).is_multiple_of(modulus);
    let by_twos = |field: &Field, words: Vec<Row>| holds_by_twos(field, problem.length, &words, can_occur);
    let basis = || problem.code.systematic_basis();
    let multiples = |word: Row| [row::scaled(field, 2, &word).collect(), word];
    let holds = match (field.size, problem.is_paired, modulus, extended) {
        (2, false, 2, false) => problem.is_even()?,
        (2, false, 4, _) | (3, false, 3, false) => by_twos(field, basis()?)?,
        (4, false, 2, false) => by_twos(field, basis()?.into_iter().flat_map(multiples).collect())?,
        // Pairs of bits add and weigh as the elements of GF(4) do.
        (2, true, 2, false) => by_twos(&Field::new(2, &[1, 1, 1])?, over_gf4(problem, &basis()?))?,
        _ => Err(Refusal::Fails(format!("there is no rule for the modulus {modulus} in this problem")))?,
    };
    require!(holds, "the weight of some word is not a multiple of {modulus}");
    lowered(&step.proof, problem, claim, can_occur)
}

/// Whether these words, and the sums of any two of them, have weights that can occur.
fn holds_by_twos(field: &Field, n: usize, words: &[Row], can_occur: impl Fn(usize) -> bool) -> Result<bool> {
    limit_bytes(words.len(), Dense::bytes(field, n), "the generators")?;
    // With the zero word, each word is itself a sum of two.
    let words: Vec<Dense> =
        words.iter().chain([&Row::new()]).map(|word| Dense::new(field, n, word)).collect();
    Ok((0..words.len()).flat_map(|i| (0..i).map(move |j| (i, j))).all(|(i, j)| {
        let mut sum = words[i].clone();
        sum.add(field, 1, &words[j]);
        can_occur(sum.weight())
    }))
}

/// The goal to rule out the greatest weight below the claim that can occur, and all lesser ones.
fn lowered<'a>(
    step: &'a Step,
    problem: &Problem,
    claim: usize,
    can_occur: impl Fn(usize) -> bool,
) -> Goals<'a> {
    let greatest = (1..claim).rev().find(|&weight| can_occur(weight)).unwrap_or(0);
    Ok(vec![Goal::new(step, problem.clone(), greatest + 1)])
}
