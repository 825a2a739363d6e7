//! The search `windows`: Brouwer and Zimmermann's bound, with automorphisms.
//!
//! The replay shows that a lightest word that counts within the limit, and so each of its images, has more than
//! `level` nonzero symbols in each window. The conditions in this file show that no word can.

use super::window::Window;
use super::{Outcome, Runner, binomial, joins, limit_depth, rank_tests};
use crate::certificate::{Windows, positions};
use crate::problem::Problem;
use crate::refusal::{Result, require, well_formed};
use crate::symmetry::{automorphisms, orbits, permutations};

/// The symbols of a window, and its level.
type Level = (Vec<usize>, usize);

/// The greatest length at which the sets of three symbols are gone through.
const MAX_MOMENTS_LENGTH: usize = 512;

pub fn windows(step: &Windows, problem: &Problem, limit: usize, runner: &Runner) -> Outcome {
    let n = problem.length;
    let maps = automorphisms(&step.automorphisms, problem)?;
    let group = permutations(&maps);
    let read =
        |window: &crate::certificate::Window| Ok((positions(&window.symbols, n)?, window.level as usize));
    let windows = step.windows.iter().map(read).collect::<Result<Vec<Level>>>()?;
    require!(
        windows.iter().any(|(symbols, level)| *level >= symbols.len())
            || loads_suffice(&windows, &orbits(n, &group), n, limit)
            || step.moments && moments_suffice(&windows, &group, problem, limit)?,
        "the levels do not rule out the weight {limit}"
    );

    for (symbols, level) in &windows {
        runner.poll()?;
        let level = limit.min(*level).min(symbols.len());
        limit_depth(level, 256)?;
        let window = Window::new(problem, symbols, level, limit)?;
        let plan = joins::Plan::new(&window);
        match rank_tests::nanoseconds(&window) {
            Some(nanoseconds) if nanoseconds < plan.nanoseconds => {
                rank_tests::run(&window, nanoseconds, runner)?
            }
            _ => plan.run(&window, runner)?,
        }
    }
    Ok(())
}

/// Whether the `limit` greatest loads add up to less than Σ (level + 1), in exact arithmetic.
fn loads_suffice(windows: &[Level], orbits: &[Vec<usize>], n: usize, limit: usize) -> bool {
    let mut windows_at = vec![0_u128; n];
    windows.iter().flat_map(|(symbols, _)| symbols).for_each(|&symbol| windows_at[symbol] += 1);
    // Each symbol of an orbit has the load hits / size.
    let load =
        |orbit: &Vec<usize>| (orbit.iter().map(|&symbol| windows_at[symbol]).sum(), orbit.len() as u128);
    let mut loads: Vec<(u128, u128)> = orbits.iter().map(load).collect();
    loads.sort_by(|a, b| (b.0 * a.1).cmp(&(a.0 * b.1)));
    let needed: u128 = windows.iter().map(|&(_, level)| level as u128 + 1).sum();
    let (mut total, mut left) = (0, limit as u128);
    for (hits, size) in loads {
        if left < size {
            return total * size + left * hits < needed * size;
        }
        (total, left) = (total + hits, left - size);
    }
    total < needed
}

/// Whether the first three moments of a word's weight on the window rule out each weight up to the limit.
fn moments_suffice(windows: &[Level], group: &[&[usize]], problem: &Problem, limit: usize) -> Result<bool> {
    let [(symbols, level)] = windows else { return Ok(false) };
    well_formed!(
        problem.length <= MAX_MOMENTS_LENGTH,
        "too large: moments serve lengths up to {MAX_MOMENTS_LENGTH}"
    );
    require!(is_transitive_on_small_sets(problem.length, group), "the group is not transitive on triples");
    let (n, width, a) = (problem.length as i128, symbols.len() as i128, *level as i128 + 1);
    let has_negative_mean = |w: i128, b: i128| {
        // The means of 1, X, X(X − 1) and X(X − 1)(X − 2), each times n(n − 1)(n − 2).
        let mean = |t| (0..3).map(|i| if i < t { (w - i) * (width - i) } else { n - i }).product::<i128>();
        let (first, second, third) = (mean(1), mean(2) + mean(1), mean(3) + 3 * mean(2) + mean(1));
        let c = b + 1;
        third - (a + b + c) * second + (a * b + a * c + b * c) * first - a * b * c * mean(0) < 0
    };
    let is_even = problem.is_even()?;
    let mut weights = (1..=limit as i128).filter(|w| !is_even || w % 2 == 0);
    Ok(weights.all(|w| a > w || (a..=w).any(|b| has_negative_mean(w, b))))
}

/// Whether the group is transitive on the sets of one, of two and of three symbols.
fn is_transitive_on_small_sets(n: usize, group: &[&[usize]]) -> bool {
    let is_transitive = |size: usize| {
        let mut is_seen = vec![false; n.pow(size as u32)];
        let mut is_new = |set: &[usize; 3]| {
            !std::mem::replace(
                &mut is_seen[set[..size].iter().fold(0, |index, symbol| index * n + symbol)],
                true,
            )
        };
        // Only the first `size` members of each array belong to the set.
        let (mut waiting, mut count) = (Vec::from_iter([[0, 1, 2]].into_iter().filter(&mut is_new)), 0);
        while let Some(set) = waiting.pop() {
            count += 1;
            for images in group {
                let mut image = set.map(|symbol| images[symbol]);
                image[..size].sort_unstable();
                waiting.extend(Some(image).filter(&mut is_new));
            }
        }
        count == binomial(n, size).round() as usize
    };
    n >= 3 && (1..=3).all(is_transitive)
}
