//! Searching a window by joins.
//!
//! A *pattern* is a vector on the window. Its pivots select a codeword, and its *syndrome* is what that codeword
//! differs from it by. Up to a factor, the pattern of a codeword is the difference of two patterns with one syndrome,
//! one from each side of some join of the [staircase](super::staircase).
//!
//! Invariant: each such pair is compared. It is passed over only if its codewords differ in too many symbols
//! outside the window. Otherwise their difference is made from the rows and weighed.

use super::packing::Packing;
use super::sides::{List, Pattern, split};
use super::staircase::{Side, nanoseconds, staircase};
use super::windows::Window;
use super::{Buckets, Outcome, Runner, Worker};
use crate::algebra::Dense;

/// The number of patterns in a slice that suits the cache.
const SLICE_PATTERNS: f64 = 16384.0;
/// A thread holds about so many patterns at most.
const MAX_HELD: usize = 1 << 18;
/// So many pairs are compared at once.
const BLOCK: usize = 8;

/// The joins for all weights up to the level of a window.
pub struct Plan<'a> {
    window: &'a Window<'a>,
    packing: Packing,
    joins: Vec<[Side; 2]>,
    /// The number of values of the digits of a syndrome that are packed. Ignoring others only lets more pairs through.
    syndromes: f64,
    pub nanoseconds: f64,
}

impl<'a> Plan<'a> {
    pub fn new(window: &'a Window, runner: &Runner) -> Outcome<Self> {
        let (problem, packing, mut joins) = (window.problem, Packing::new(window.problem), Vec::new());
        let syndromes = (problem.field().size as f64)
            .powi(window.syndrome_columns().take(packing.columns).count() as i32);
        for weight in 1..=window.level {
            runner.poll()?;
            joins.extend(staircase(window, weight, syndromes));
        }
        let setup = (window.size * problem.values()) as f64 * (100.0 + problem.width() as f64);
        let times =
            joins.iter().map(|[left, right]| nanoseconds(left.patterns(), right.patterns(), syndromes));
        Ok(Self { window, packing, nanoseconds: setup + times.sum::<f64>(), joins, syndromes })
    }

    /// Compares pairs on so many words outside the window that few random ones come close enough.
    pub fn run(&self, runner: &Runner) -> Outcome {
        let Window { problem, size, level, limit, .. } = *self.window;
        let suffices = |words: usize| {
            let symbols = words * self.packing.columns / problem.columns_per_symbol();
            let mean = symbols as f64 * (1.0 - 1.0 / problem.values() as f64);
            let deviation = (mean / problem.values() as f64).sqrt();
            size + symbols >= problem.length || mean - 3.5 * deviation > (limit - level) as f64
        };
        match [1, 3, 6].into_iter().find(|&words| suffices(words)) {
            _ if level == 0 => Ok(()),
            Some(1) => self.run_with::<1>(runner),
            Some(3) => self.run_with::<3>(runner),
            Some(_) => self.run_with::<6>(runner),
            None => self.run_with::<18>(runner),
        }
    }

    fn run_with<const N: usize>(&self, runner: &Runner) -> Outcome {
        let (window, packing, field) = (self.window, self.packing, self.window.problem.field());
        let (width, count) = (window.problem.width(), window.size * (window.problem.values() - 1));
        runner.allow(count as f64 * size_of::<Pattern<N>>().max(32) as f64)?;
        let syndrome_columns: Vec<usize> = window.syndrome_columns().take(packing.columns).collect();
        let pattern = |point: usize| {
            let mut word = window.codeword([(1, point)]);
            word.add(field, field.negative(1), &Dense::new(field, width, &window.entries(point)));
            let outside =
                |i| packing.pack((window.rows.len() + i * packing.columns..width).map(|j| word.get(j)));
            let syndrome = packing.pack(syndrome_columns.iter().map(|&column| word.get(column)));
            runner.poll().map(|()| Pattern { syndrome, outside: std::array::from_fn(outside), parts: [0; 2] })
        };
        let points = (0..count).map(pattern).collect::<Outcome<Vec<Pattern<N>>>>()?;
        self.joins.iter().try_for_each(|sides| self.join(sides, &points, runner))
    }

    /// In each slice, the patterns of the shorter side are held in buckets, and those of the other stream past them.
    fn join<const N: usize>(&self, sides: &[Side; 2], points: &[Pattern<N>], runner: &Runner) -> Outcome {
        let (window, packing, counts) = (self.window, self.packing, sides.each_ref().map(Side::patterns));
        // Each slice takes a look-up for each head, which must not outweigh its patterns.
        let heads = sides.iter().map(|side| split(side)[0].patterns() / side.scalars).sum::<f64>();
        let wanted = ((counts[0] + counts[1]) / SLICE_PATTERNS.max(4.0 * heads)).clamp(1.0, self.syndromes);
        let p = packing.characteristic;
        let digits = ((wanted as u64).max(1).ilog(p) as usize).min(22 / packing.lane_bits);
        let (slices, mask) = (p.pow(digits as u32), (1 << (digits * packing.lane_bits)) - 1);
        let list = |index: usize| List::new(window, &sides[index], mask, points, runner);
        let shorter = usize::from(counts[1] < counts[0]);
        let (held, streamed) = (list(shorter)?, list(1 - shorter)?);
        let time = nanoseconds(counts[0], counts[1], self.syndromes);
        // Threads may share a slice. Each then makes its held patterns, which must take little of the time.
        let shares = ((time / 500.0 / counts[shorter]) as usize).min(streamed.heads.len()).max(1);

        let allowed = (window.limit - sides[0].weight - sides[1].weight) as u64;
        let weigh = |a: &Pattern<N>, b: &Pattern<N>| {
            let minus_one = window.problem.field().negative(1);
            let added = held.points(a).into_iter().map(|point| (1, point));
            let subtracted = streamed.points(b).into_iter().map(|point| (minus_one, point));
            window.weigh(&window.codeword(added.chain(subtracted)))
        };
        runner.share(time, |worker| {
            let mut batch = Vec::new();
            for (slice, share) in (0..slices).flat_map(|slice| (0..shares).map(move |share| (slice, share))) {
                let slice = if worker.claims() { packing.spread(slice, digits) } else { continue };
                for (index, head) in held.heads.iter().enumerate() {
                    batch.extend(held.patterns(head, slice));
                    if batch.len() >= MAX_HELD || index + 1 == held.heads.len() {
                        let heads = streamed.heads.iter().skip(share).step_by(shares);
                        let stream = heads.map(|head| streamed.patterns(head, slice));
                        compare(&batch, stream, packing, allowed, &weigh, worker)?;
                        batch.clear();
                    }
                }
            }
            Ok(())
        })
    }
}

/// Weighs each pair of a held and a streamed pattern that have one syndrome and differ in at most `allowed` symbols.
#[inline(never)]
fn compare<const N: usize>(
    held: &[Pattern<N>],
    stream: impl Iterator<Item: Iterator<Item = Pattern<N>>>,
    packing: Packing,
    allowed: u64,
    weigh: &dyn Fn(&Pattern<N>, &Pattern<N>) -> Outcome,
    worker: &mut Worker,
) -> Outcome {
    let bits = (2 * held.len()).next_power_of_two().ilog2().max(1);
    let hash = |a: &Pattern<N>| (a.syndrome.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)) as usize;
    let buckets = Buckets::new(held, 1 << bits, hash);
    // A block may reach past the end of its bucket. Comparing further pairs does no harm.
    let planes: [Vec<u64>; N] =
        std::array::from_fn(|word| buckets.items.iter().map(|a| a.outside[word]).chain([0; BLOCK]).collect());
    for patterns in stream {
        for b in patterns {
            let bucket = buckets.range(hash(&b));
            worker.tick(4 + bucket.len())?;
            for start in bucket.step_by(BLOCK) {
                // Laying the words over each other can only lower the weight, and is a quick first test.
                let mut overlaid = [0; BLOCK];
                for (plane, word) in planes.iter().zip(b.outside) {
                    let block = &plane[start..start + BLOCK];
                    overlaid.iter_mut().zip(block).for_each(|(all, other)| *all |= other ^ word);
                }
                // An excess is negative for a pair that passes. Testing the sign bits compiles to vector code.
                let excess = |word: u64| packing.weight(word) as i64 - allowed as i64 - 1;
                if overlaid.iter().fold(0, |signs, &word| signs | excess(word)) >= 0 {
                    continue;
                }
                for a in buckets.items[start..].iter().take(BLOCK).filter(|a| a.syndrome == b.syndrome) {
                    let distances = (0..N).map(|word| packing.weight(a.outside[word] ^ b.outside[word]));
                    if distances.sum::<u64>() <= allowed {
                        weigh(a, &b).and(worker.tick(1000))?;
                    }
                }
            }
        }
    }
    worker.tick(100 + held.len())
}
