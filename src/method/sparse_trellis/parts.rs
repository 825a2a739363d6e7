//! The *parts* of one direction: the sets of columns that a lightest word can begin with.
//!
//! Invariant: every set that satisfies the checks which end within it, holds no barred pair, and has no codeword as a proper
//! beginning, is met once.

use std::ops::Range;

use super::direction::{Direction, Sums};
use crate::polling::{Flow, Poller};
use crate::rng::Rng;
use crate::tuning::trellis::sparse::{MOST_PARTS, PER_BEGINNING, PER_PART, SAMPLES};

/// The parts of one weight whose last position is in a range.
pub(super) struct Parts<'a> {
    direction: &'a Direction,
    sums: &'a [Sums],
    /// The least that the first, the second, … position of a part can be.
    earliest: Vec<usize>,
    end: usize,
}

/// A part, as its last position and those before it.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub before: &'a [usize],
    pub last: usize,
    pub sums: Sums,
}

/// A depth-first search, with the positions that it has taken and their syndrome.
struct Search<'a, V> {
    parts: &'a Parts<'a>,
    path: Vec<usize>,
    syndrome: Vec<u64>,
    /// The positions that are still to be tried, for all depths.
    waiting: Vec<usize>,
    visit: V,
}

impl<'a> Parts<'a> {
    /// The `weight` is not zero.
    pub fn new(direction: &'a Direction, sums: &'a [Sums], weight: usize, last: Range<usize>) -> Parts<'a> {
        let backwards =
            std::iter::successors(Some(last.start), |&next| Some(direction.first_reaching(next).min(next)));
        let mut earliest = Vec::from_iter(backwards.take(weight));
        earliest.reverse();
        Parts { direction, sums, earliest, end: last.end }
    }

    pub fn first_positions(&self) -> Range<usize> {
        self.earliest[0]..self.end
    }

    /// Visits those whose first position is `first`.
    #[inline(always)]
    pub fn for_each(&self, first: usize, poller: &mut Poller, mut visit: impl FnMut(Part)) -> Flow {
        if !self.direction.can_start(first) {
            return Ok(());
        }
        if self.earliest.len() == 1 {
            visit(Part { before: &[], last: first, sums: self.sums[first] });
            return poller.add_work(PER_PART as usize);
        }
        let (path, syndrome) = (Vec::new(), self.direction.zero_syndrome());
        Search { parts: self, path, syndrome, waiting: Vec::new(), visit }.go_on(
            first,
            Sums::default(),
            poller,
        )
    }
}

impl<V: FnMut(Part)> Search<'_, V> {
    /// Visits the parts that continue the path, which has these `sums`, with this `position`.
    fn go_on(&mut self, position: usize, sums: Sums, poller: &mut Poller) -> Flow {
        let Parts { direction, sums: sums_of, ref earliest, end } = *self.parts;
        let sums = sums.plus(sums_of[position]);
        self.path.push(position);
        direction.add_column(position, &mut self.syndrome);
        let (within, mut work) = (earliest[self.path.len()]..end, PER_BEGINNING as usize);
        if self.path.len() + 1 == earliest.len() {
            direction.for_each_next(&self.path, &self.syndrome, within, |last| {
                work += PER_PART as usize;
                (self.visit)(Part { before: &self.path, last, sums: sums.plus(sums_of[last]) });
            });
        } else {
            let others = self.waiting.len();
            direction.for_each_next(&self.path, &self.syndrome, within, |next| self.waiting.push(next));
            for place in others..self.waiting.len() {
                self.go_on(self.waiting[place], sums, poller)?;
            }
            self.waiting.truncate(others);
        }
        direction.add_column(position, &mut self.syndrome);
        self.path.pop();
        poller.add_work(work)
    }
}

/// About how many parts there are of each weight from 0. The list ends at the weight `limit`, or where there are too many.
pub(super) fn estimated_numbers(direction: &Direction, limit: usize, poller: &mut Poller) -> Flow<Vec<f64>> {
    let rng = &mut Rng::new(0);
    let (mut numbers, mut samples) = (vec![1.0], vec![Vec::new()]);
    while numbers.len() <= limit && numbers[numbers.len() - 1] < MOST_PARTS {
        let mut longer = 0;
        for_each_longer(direction, &samples, poller, |_, _| longer += 1)?;
        numbers.push(numbers[numbers.len() - 1] * longer as f64 / samples.len().max(1) as f64);
        let taken = longer.min(SAMPLES);
        let mut drawn = (0..taken).map(|index| (index * longer + rng.below(longer)) / taken).peekable();
        let (mut met, mut next_samples) = (0, Vec::new());
        for_each_longer(direction, &samples, poller, |path, next| {
            while drawn.next_if_eq(&met).is_some() {
                next_samples.push([path, &[next]].concat());
            }
            met += 1;
        })?;
        samples = next_samples;
    }
    Ok(numbers)
}

/// Passes `take` each of the `paths` with each position that may follow it.
fn for_each_longer(
    direction: &Direction,
    paths: &[Vec<usize>],
    poller: &mut Poller,
    mut take: impl FnMut(&[usize], usize),
) -> Flow {
    let n = direction.length();
    for path in paths {
        let (mut syndrome, mut work) = (direction.zero_syndrome(), 60 + 10 * path.len());
        path.iter().for_each(|&position| direction.add_column(position, &mut syndrome));
        let counted = |next: usize| {
            work += 1;
            take(path, next);
        };
        match path.is_empty() {
            true => (0..n).filter(|&first| direction.can_start(first)).for_each(counted),
            false => direction.for_each_next(path, &syndrome, 0..n, counted),
        }
        poller.add_work(work)?;
    }
    Ok(())
}
