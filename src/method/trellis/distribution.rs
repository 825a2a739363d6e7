//! The whole weight distribution of a linear code with a narrow trellis.
//!
//! Invariant: each state of a cut has the number of the paths of each weight that reach it. No such number is greater than that
//! of all codewords, so it fits in the *limbs* of 64 bits that it is given.

use std::sync::Mutex;

use super::plan::Planner;
use super::sections::Trellis;
use crate::polling::Flow;
use crate::problem::Problem;
use crate::run::Runner;
use crate::tuning::Work;
use crate::tuning::trellis::{LEAST_PLANNING, LONGEST_FORCED_PLANNING, PER_LIMB, PLANNING_SHARE, SHARE};
use crate::{BigUint, memory};

/// A thread takes this many states at a time.
const PIECE: usize = 64;

/// The sizes of the numbers of one cut.
#[derive(Clone, Copy)]
struct Layout {
    weights: usize,
    limbs: usize,
}

impl Layout {
    fn at(trellis: &Trellis, dimension: usize, cut: usize) -> Layout {
        let bits = cut.min(dimension) as f64 * (trellis.field.q as f64).log2();
        Layout { weights: cut + 1, limbs: (bits + 1.5) as usize / 64 + 1 }
    }

    fn size(self) -> usize {
        self.weights * self.limbs
    }
}

/// The work of a pass. It is infinite if the numbers of two cuts do not fit in the `memory`.
fn cost(trellis: &Trellis, dimension: usize, memory: usize) -> Work {
    let sizes = (0..=trellis.last_cut())
        .map(|cut| trellis.states(cut) * Layout::at(trellis, dimension, cut).size() as f64);
    let fits = sizes.clone().all(|size| 16.0 * size <= memory as f64);
    if fits { PER_LIMB * trellis.values() as f64 * sizes.sum::<f64>() } else { Work::INFINITY }
}

/// The number of words of each weight from 0. `None` if no trellis is found that gives them with less than the `rival` work.
pub(crate) fn weight_distribution(
    problem: &Problem,
    rival: Work,
    runner: &mut Runner,
) -> Flow<Option<Vec<BigUint>>> {
    let (memory, dimension) = (runner.resources.memory, problem.dimension);
    let (mut planner, mut search) = (Planner::new(problem, memory), None);
    let cost_of = |planner: &Planner| {
        planner.best.as_ref().map_or(Work::INFINITY, |(trellis, _)| cost(trellis, dimension, memory))
    };
    while planner.can_reduce_checks() && planner.can_improve() {
        let work = planner.work.max(planner.least_work()).max(LEAST_PLANNING);
        let allowance = (SHARE * rival).min(PLANNING_SHARE * cost_of(&planner));
        if planner.work + work > allowance || planner.work > LONGEST_FORCED_PLANNING {
            break;
        }
        planner.improve(work, &mut search, &mut runner.poller())?;
    }
    let Some((trellis, _)) = planner.best.as_ref().filter(|_| cost_of(&planner) < rival) else {
        return Ok(None);
    };
    let (mut numbers, mut spare) = (vec![1], Vec::new());
    for cut in 1..=trellis.last_cut() {
        advance(trellis, dimension, cut, (&numbers, &mut spare), runner)?;
        std::mem::swap(&mut numbers, &mut spare);
    }
    let limbs = Layout::at(trellis, dimension, trellis.last_cut()).limbs;
    let number = |limbs: &[u64]| {
        BigUint::from_bytes_le(&Vec::from_iter(limbs.iter().flat_map(|limb| limb.to_le_bytes())))
    };
    Ok(Some(numbers.chunks(limbs).map(number).collect()))
}

/// Makes the numbers of a `cut` from those of the cut before.
fn advance(
    trellis: &Trellis,
    dimension: usize,
    cut: usize,
    (earlier, numbers): (&[u64], &mut Vec<u64>),
    runner: &mut Runner,
) -> Flow {
    let [before, layout] = [cut - 1, cut].map(|cut| Layout::at(trellis, dimension, cut));
    let size = trellis.states(cut) as usize * layout.size();
    numbers.clear();
    memory::reserve(numbers, size)?;
    numbers.resize(size, 0);
    let work_per_limb = PER_LIMB * trellis.values() as f64;
    let pieces = Mutex::new((0..).step_by(PIECE).zip(numbers.chunks_mut(PIECE * layout.size())));
    let next_piece = || pieces.lock().expect("no panic under the lock").next();
    runner.share(work_per_limb * size as f64, |worker| {
        while let Some((first, piece)) = next_piece() {
            worker.poller.add_work((work_per_limb * piece.len() as f64) as usize)?;
            for (place, sums) in (first..).zip(piece.chunks_mut(layout.size())) {
                for (value, state) in trellis.predecessors(cut, trellis.state_at(cut, place)) {
                    let terms = &earlier[trellis.place_of(cut - 1, state) * before.size()..][..before.size()];
                    let sums = &mut sums[usize::from(value > 0) * layout.limbs..];
                    if before.limbs == layout.limbs {
                        // No carry leaves a number, so all weights are added as one long number.
                        add(sums, terms);
                    } else {
                        sums.chunks_mut(layout.limbs)
                            .zip(terms.chunks(before.limbs))
                            .for_each(|(sum, term)| add(sum, term));
                    }
                }
            }
        }
        Ok(())
    })
}

/// `sum` is at least as long as `term`, and has room for the result.
fn add(sum: &mut [u64], term: &[u64]) {
    let mut carry = 0;
    for (limb, &other) in sum.iter_mut().zip(term) {
        let wide = u128::from(*limb) + u128::from(other) + carry;
        (*limb, carry) = (wide as u64, wide >> 64);
    }
    if carry > 0 {
        sum[term.len()] += 1;
    }
}
