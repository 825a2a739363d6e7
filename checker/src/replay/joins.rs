//! Searching a window by joins.
//!
//! A *pattern* is a vector on the window. Its pivots select a combination of rows, and its *syndrome* is what that
//! codeword differs from it by. The pattern of a codeword is the difference of two patterns with one syndrome, one
//! from each side of some join of the [staircase](super::staircase).
//!
//! Invariant: each such pair is compared. It is passed over only if its codewords differ in too many symbols
//! outside the window. Otherwise their difference is made from the rows and weighed.

use super::packing::Packing;
use super::sides::{Entry, List, Sum, sort_into_buckets};
use super::staircase::{Side, Sizes};
use super::window::Window;
use super::{Outcome, Runner};
use crate::algebra::Dense;

/// The number of patterns in a slice that suits the cache.
const SLICE_PATTERNS: f64 = 16384.0;
/// The most patterns that a thread holds at once.
const MAX_HELD: usize = 1 << 20;
/// A slice that takes longer than this is shared among several units of work.
const UNIT_NANOSECONDS: f64 = 2e7;

/// The joins for all weights up to the level of a window.
pub struct Plan {
    joins: Vec<[Side; 2]>,
    sizes: Sizes,
    packing: Packing,
    /// The number of digits of a syndrome that are used. Ignoring the others only lets more pairs through.
    digits: usize,
    pub nanoseconds: f64,
}

impl Plan {
    pub fn new(window: &Window) -> Self {
        let (field, packing) = (window.problem.field(), Packing::new(window.problem));
        let digits = window.syndrome_columns().count().min(packing.columns) * field.degree;
        let sizes = Sizes {
            window: window.size,
            values: (window.problem.values() - 1) as f64,
            scalars: (field.size - 1) as f64,
            syndromes: (field.characteristic as f64).powi(digits as i32),
        };
        let (joins, times): (Vec<_>, Vec<f64>) =
            (0..=window.level).map(|weight| sizes.staircase(weight)).unzip();
        let setup = window.size as f64 * sizes.values * (100.0 + 4.0 * window.problem.width() as f64);
        Self { joins: joins.concat(), sizes, packing, digits, nanoseconds: setup + times.iter().sum::<f64>() }
    }

    pub fn run(&self, window: &Window, runner: &Runner) -> Outcome {
        // Pairs are compared on so many words outside the window that few random ones come close enough.
        let problem = window.problem;
        let (per_word, outside) =
            (self.packing.columns / problem.columns_per_symbol(), problem.length - window.size);
        let suffices = |words: usize| {
            let mean = (words * per_word) as f64 * (1.0 - 1.0 / problem.values() as f64);
            let deviation = (mean / problem.values() as f64).sqrt();
            words * per_word >= outside || mean - 3.0 * deviation > (window.limit - window.level) as f64
        };
        match [1, 2, 4].into_iter().find(|&words| suffices(words)) {
            Some(1) => self.run_with::<1>(window, runner),
            Some(2) => self.run_with::<2>(window, runner),
            Some(_) => self.run_with::<4>(window, runner),
            None => self.run_with::<16>(window, runner),
        }
    }

    fn run_with<const N: usize>(&self, window: &Window, runner: &Runner) -> Outcome {
        let (field, values) = (window.problem.field(), window.problem.values() - 1);
        let count = if window.level == 0 { 0 } else { window.size * values };
        runner.allow(count as f64 * size_of::<Sum<N>>() as f64)?;
        let points: Vec<Sum<N>> =
            (0..count).map(|point| self.sum(window, &window.zero(), Some(point))).collect();

        // Any combination of the free rows may be added to a word. The left side starts from each in turn.
        let mut coefficients = vec![0_u8; window.free_rows.len()];
        loop {
            let mut offset = window.zero();
            coefficients
                .iter()
                .zip(&window.free_rows)
                .for_each(|(&factor, row)| offset.add(field, factor, row));
            let starts = [self.sum(window, &offset, None), Sum::ZERO];
            for sides in &self.joins {
                Join::new(self, window, &offset, sides, starts, &points, runner)?.run(runner)?;
            }
            let Some(place) = coefficients.iter().position(|&factor| factor as usize + 1 < field.size) else {
                return Ok(());
            };
            coefficients[..place].fill(0);
            coefficients[place] += 1;
        }
    }

    /// The packed form of a point, or of a codeword that is zero on the window.
    fn sum<const N: usize>(&self, window: &Window, offset: &Dense, point: Option<usize>) -> Sum<N> {
        let (field, mut word) = (window.problem.field(), offset.clone());
        let pattern = point.map_or_else(Vec::new, |point| window.pattern(point));
        window.add_rows(&mut word, 1, &pattern);
        let in_pattern = |column| pattern.iter().find(|entry| entry.0 == column).map_or(0, |entry| entry.1);
        let syndrome =
            window.syndrome_columns().map(|column| field.subtract(word.get(column), in_pattern(column)));
        let outside = |index: usize| {
            let columns = window.pivot_rows.len() + index * self.packing.columns..window.problem.width();
            self.packing.pack(columns.map(|column| word.get(column)))
        };
        Sum { syndrome: self.packing.pack(syndrome), outside: std::array::from_fn(outside) }
    }
}

struct Join<'a, const N: usize> {
    window: &'a Window<'a>,
    packing: Packing,
    offset: &'a Dense,
    /// The shorter side, whose slices are held in buckets, and the other, which streams past them.
    held: List<N>,
    streamed: List<N>,
    is_left_held: bool,
    /// The most symbols outside the window in which a pair may differ.
    allowed: u32,
    slices: usize,
    nanoseconds: f64,
}

/// A thread's memory for the held patterns.
#[derive(Default)]
struct Buckets<const N: usize> {
    unsorted: Vec<Entry<N>>,
    sorted: Vec<Entry<N>>,
    starts: Vec<u32>,
}

impl<'a, const N: usize> Join<'a, N> {
    fn new(
        plan: &Plan,
        window: &'a Window<'a>,
        offset: &'a Dense,
        sides: &[Side; 2],
        starts: [Sum<N>; 2],
        points: &[Sum<N>],
        runner: &Runner,
    ) -> Outcome<Self> {
        let (packing, p) = (plan.packing, plan.packing.characteristic as usize);
        let list =
            |index: usize| List::new(window, &plan.sizes, &sides[index], starts[index], points, runner);
        let (left_count, right_count) = (plan.sizes.patterns(&sides[0]), plan.sizes.patterns(&sides[1]));
        let is_left_held = left_count <= right_count;
        let (mut held, mut streamed) = (list(usize::from(!is_left_held))?, list(usize::from(is_left_held))?);
        // Each slice takes a look-up for each head, which must not outweigh its patterns.
        let heads = (held.head_count() + streamed.head_count()) as f64;
        let wanted = ((left_count + right_count) / SLICE_PATTERNS.max(8.0 * heads)).clamp(1.0, 1e6);
        let digits = plan.digits.min((wanted as usize).ilog(p) as usize);
        held.slice_by(digits);
        streamed.slice_by(digits);
        Ok(Self {
            window,
            packing,
            offset,
            held,
            streamed,
            is_left_held,
            allowed: (window.limit - sides[0].weight - sides[1].weight) as u32,
            slices: p.pow(digits as u32),
            nanoseconds: plan.sizes.nanoseconds(left_count, right_count),
        })
    }

    fn run(&self, runner: &Runner) -> Outcome {
        let shares = (self.nanoseconds / self.slices as f64 / UNIT_NANOSECONDS) as usize;
        let shares = shares.clamp(1, self.streamed.head_count().max(1));
        runner.for_each(self.slices * shares, self.nanoseconds, Buckets::default, |buckets, unit| {
            let slice = self.packing.spread(unit / shares);
            let streamed_heads = (unit % shares..self.streamed.head_count()).step_by(shares);
            for head in 0..self.held.head_count() {
                buckets.unsorted.extend(self.held.patterns(head, slice));
                if buckets.unsorted.len() >= MAX_HELD || head + 1 == self.held.head_count() {
                    self.compare(buckets, slice, streamed_heads.clone(), runner)?;
                    buckets.unsorted.clear();
                }
            }
            Ok(())
        })
    }

    /// Compares the held patterns with the streamed ones that have these heads and lie in this slice.
    fn compare(
        &self,
        buckets: &mut Buckets<N>,
        slice: u64,
        heads: impl Iterator<Item = usize>,
        runner: &Runner,
    ) -> Outcome {
        let Buckets { unsorted, sorted, starts } = buckets;
        let bits = (2 * unsorted.len()).next_power_of_two().ilog2().max(1);
        let bucket_of = |entry: &Entry<N>| {
            (entry.sum.syndrome.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)) as usize
        };
        sort_into_buckets(unsorted, 1 << bits, bucket_of, sorted, starts);
        let (packing, allowed, mut work) = (self.packing, self.allowed, 0);
        for head in heads {
            for streamed in self.streamed.patterns(head, slice) {
                let index = bucket_of(&streamed);
                let bucket = &sorted[starts[index] as usize..starts[index + 1] as usize];
                for held in bucket {
                    if packing.distance(&held.sum.outside, &streamed.sum.outside) <= allowed
                        && held.sum.syndrome == streamed.sum.syndrome
                    {
                        self.weigh(held, &streamed)?;
                        work += 256;
                    }
                }
                work += 1 + bucket.len();
                if work > 1 << 20 {
                    work = 0;
                    runner.poll()?;
                }
            }
        }
        Ok(())
    }

    /// Makes the codeword of a pair from the rows, and weighs it.
    #[cold]
    fn weigh(&self, held: &Entry<N>, streamed: &Entry<N>) -> Outcome {
        let minus_one = self.window.problem.field().negative(1);
        let (held_sign, streamed_sign) = if self.is_left_held { (1, minus_one) } else { (minus_one, 1) };
        let mut word = self.offset.clone();
        for (list, entry, sign) in [(&self.held, held, held_sign), (&self.streamed, streamed, streamed_sign)]
        {
            list.points(entry)
                .for_each(|point| self.window.add_rows(&mut word, sign, &self.window.pattern(point)));
        }
        self.window.weigh(&word)
    }
}
