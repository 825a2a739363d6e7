//! The whole weight distribution: a sweep over the code, or over its dual with the MacWilliams identities.

use std::sync::Mutex;

use num_bigint::{BigInt, BigUint};

use super::{Abort, Call, whole};
use crate::code::{Basis, Field};
use crate::kernel::Isa;
use crate::plan::{Planner, Resources, Task};
use crate::pulse::{Flow, Pulse};
use crate::run::{Crew, Goal};
use crate::search::{Site, Sweep};
use crate::{Error, memory};

/// Counting one word of a sweep, and one step of the MacWilliams identities, in nanoseconds.
const TALLY: f64 = 0.6;
const KRAWTCHOUK_STEP: f64 = 400.0;

impl Call<'_> {
    pub fn weight_distribution(self) -> Result<Vec<BigUint>, Error> {
        self.refuse_proof_options("a weight distribution")?;
        let (n, field) = (self.code.length(), &self.code.matrix.field);
        let code = self.code;
        self.with_crew(Goal::default(), None, |crew| {
            let mut work = || -> Result<Vec<BigUint>, Abort> {
                let reduced = code.reduce(&mut crew.pulse())?;
                let (k, q) = (reduced.dimension(), field.q);
                let smaller = k.min(n - k);
                if sweep_cost(field, n, smaller, crew.resources).is_none() {
                    let message = format!(
                        "the smaller of the code and its dual has {q}^{smaller} words, past the limit of 2^62"
                    );
                    return Err(Error::too_large(message).into());
                }
                // The identities take longer than a sweep over a few thousand words.
                if k == smaller || (q as f64).powi(k as i32) < 5e3 {
                    let basis = reduced.into_basis(&mut crew.pulse())?;
                    return Ok(histogram(&basis, crew)?.into_iter().map(BigUint::from).collect());
                }
                let bytes = n as f64 * k as f64 * (q as f64).log2() / 8.0;
                if bytes > crew.resources.memory as f64 {
                    let message =
                        format!("the weight distribution takes {bytes:.0} bytes, past the memory budget");
                    return Err(Error::too_large(message).into());
                }
                memory::ensure(2 * bytes as usize)?;
                let checks = reduced.into_checks(&mut crew.pulse())?;
                Ok(macwilliams(&histogram(&checks, crew)?, q, n, &mut crew.pulse())?)
            };
            let result = work();
            whole(result, crew)
        })
    }
}

/// The cost of `histogram` for an [n, k] code, unless its words cannot be numbered.
pub(super) fn sweep_cost(field: &Field, n: usize, k: usize, resources: &Resources) -> Option<f64> {
    if k == 0 {
        return Some(n as f64);
    }
    let (_, cost) = Planner::new(field, n, k, resources).sweep()?;
    Some(cost + TALLY * (field.q as f64).powi(k as i32) / (field.q - 1) as f64)
}

/// The cost of `counts_by_dual`, unless the words of the dual cannot be numbered.
pub(super) fn dual_cost(code: &Basis, limit: usize, resources: &Resources) -> Option<f64> {
    let (n, k) = (code.n(), code.k());
    let sweep = sweep_cost(&code.matrix.field, n, n - k, resources)?;
    // The weights that occur lie within a few deviations of their mean.
    let weights = (n as f64).min(6.0 * (n as f64).sqrt());
    Some(sweep + 4.0 * (k * (n - k)) as f64 + KRAWTCHOUK_STEP * weights * (limit + 2) as f64)
}

/// The number of words of each weight from 0 to `limit`, by a sweep over the dual.
pub(super) fn counts_by_dual(code: &Basis, limit: usize, crew: &mut Crew) -> Flow<Vec<BigUint>> {
    let dual = code.dual(&mut crew.pulse())?;
    macwilliams(&histogram(&dual, crew)?, code.matrix.field.q, limit.min(code.n()), &mut crew.pulse())
}

/// The number of words of each weight from 0 to n. The code has a `sweep_cost`.
pub(super) fn histogram(code: &Basis, crew: &mut Crew) -> Flow<Vec<u64>> {
    let (n, k, q) = (code.n(), code.k(), code.matrix.field.q);
    let totals = Mutex::new(vec![0u64; n + 1]);
    if k == 0 {
        return Ok((0..=n).map(|weight| u64::from(weight == 0)).collect());
    }
    let planner = Planner::new(&code.matrix.field, n, k, crew.resources);
    let (plan, cost) = planner.sweep().expect("the sweep was priced");
    let sweep = Sweep::new(Site { basis: code, checks: &[], offset: None }, &plan, &mut crew.pulse())?;
    let ledger = &crew.monitor.board.ledger;
    ledger.open(planner.units(&Task::Sweep(plan.clone())), &[]);
    crew.monitor.status.remaining = Some(cost);
    crew.monitor.begin_task(0, cost);
    crew.share(cost, |worker| {
        memory::ensure(16 * n)?;
        let (mut tally, isa) = (Tally::new(n, cost > 1e6), worker.isa);
        let mut inner = vec![0; n + 1];
        while let Some(unit) = ledger.take(&(0..u64::MAX), 1) {
            sweep.weigh(unit.start, worker, |outer, weights, _| {
                match outer {
                    0 => weights.iter().for_each(|&weight| inner[weight as usize] += 1),
                    _ => tally.add(weights, isa),
                }
                Ok(())
            })?;
            ledger.finish(unit);
        }
        // Each block but the first stands for all its multiples.
        let mut totals = totals.lock().expect("no panic under the lock");
        for (total, (outer, inner)) in totals.iter_mut().zip(tally.into_counts().into_iter().zip(inner)) {
            *total += outer * (q as u64 - 1) + inner;
        }
        Ok(())
    })?;
    crew.monitor.end_task();
    let totals = totals.into_inner().expect("no panic under the lock");
    assert_eq!(totals.iter().sum::<u64>(), (q as u64).pow(k as u32), "every word is counted once");
    Ok(totals)
}

/// Counting is the slow part of a sweep, so short codes count two words with one addition.
struct Tally {
    singles: Vec<u64>,
    /// By `ROW` times one weight plus the other.
    pairs: Option<Box<[u64; 1 << 16]>>,
    indices: Vec<u16>,
}

impl Tally {
    fn new(n: usize, is_long_run: bool) -> Tally {
        let pairs =
            (n < ROW as usize && is_long_run).then(|| vec![0; 1 << 16].try_into().expect("the length fits"));
        Tally { singles: vec![0; n + 1], pairs, indices: Vec::new() }
    }

    fn add(&mut self, weights: &[u32], isa: Isa) {
        let mut rest = weights;
        if let Some(pairs) = &mut self.pairs {
            let half = weights.len() / 8 * 4;
            let (first, second) = weights[..2 * half].split_at(half);
            self.indices.resize(half, 0);
            let indices = &mut self.indices[..];
            isa.accelerate(
                #[inline(always)]
                || {
                    indices
                        .iter_mut()
                        .zip(first.iter().zip(second))
                        .for_each(|(index, (a, b))| *index = (a * ROW + b) as u16)
                },
            );
            for quad in indices.as_chunks::<4>().0 {
                quad.iter().for_each(|&index| pairs[usize::from(index)] += 1);
            }
            rest = &weights[2 * half..];
        }
        rest.iter().for_each(|&weight| self.singles[weight as usize] += 1);
    }

    fn into_counts(mut self) -> Vec<u64> {
        let pairs = self.pairs.iter().flat_map(|pairs| pairs.iter().enumerate());
        for (index, count) in pairs.filter(|(_, count)| **count > 0) {
            self.singles[index / ROW as usize] += count;
            self.singles[index % ROW as usize] += count;
        }
        self.singles
    }
}

/// Not a power of two, which would put the common weights in the same cache sets.
const ROW: u32 = 248;

/// The distribution up to weight `limit` of the dual of a code with the distribution `counts`.
fn macwilliams(counts: &[u64], q: usize, limit: usize, pulse: &mut Pulse) -> Flow<Vec<BigUint>> {
    let (n, q) = (counts.len() as i64 - 1, q as i64);
    let mut sums = vec![BigInt::ZERO; limit + 1];
    for (weight, &count) in (0i64..).zip(counts).filter(|(_, count)| **count > 0) {
        // `count` times the Krawtchouk polynomials at `weight`, by their three-term recurrence.
        let (mut previous, mut current) = (BigInt::ZERO, BigInt::from(count));
        for (degree, sum) in (0i64..).zip(&mut sums) {
            pulse.beat(200 + current.bits() as usize / 4)?;
            *sum += &current;
            let next = &current * ((n - degree) * (q - 1) + degree - q * weight)
                - previous * ((q - 1) * (n - degree + 1));
            previous = std::mem::replace(&mut current, next / (degree + 1));
        }
    }
    let size: u64 = counts.iter().sum();
    Ok(sums.into_iter().map(|sum| BigUint::try_from(sum / size).expect("counts are not negative")).collect())
}
