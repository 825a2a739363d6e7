//! A binary trellis as it is seen from one of its ends. A *position* is the number of columns that come before one.

use std::ops::Range;

use super::exchanges::Pair;
use crate::code::Matrix;
use crate::memory;
use crate::polling::{Flow, Poller};
use crate::problem::Problem;
use crate::rng::Rng;
use crate::structure::Spans;

pub(super) struct Direction {
    /// For each position, the column of the problem.
    pub columns: Vec<usize>,
    /// A row for each position, with its entries in the checks. Those are numbered in the order in which they end.
    entries: Matrix,
    /// The words of each row that are not all zero.
    bands: Vec<Range<usize>>,
    /// For each check, the position where it ends.
    ends: Vec<usize>,
    /// For each position, the number of checks that end before it.
    ended: Vec<usize>,
    /// For each position, the latest end of a check that starts there or before.
    reach: Vec<usize>,
    /// A bit for each position where no check ends.
    is_free: Vec<u64>,
    /// For each position, a bit for each later one that it bars, from its own word on. It is empty if no pair is barred.
    barred: Vec<Vec<u64>>,
    /// For each check, a random number that is the same in both directions.
    check_hashes: Vec<u64>,
    /// For each position, a bit for each observable.
    observed: Vec<u32>,
}

/// What is summed over the columns of a part.
#[derive(Clone, Copy, Default)]
pub(super) struct Sums {
    /// A linear hash of the syndrome.
    pub hash: u64,
    /// Another, of the checks that end early.
    pub early_hash: u32,
    pub observed: u32,
}

impl Sums {
    #[inline(always)]
    pub fn plus(self, other: Sums) -> Sums {
        Sums {
            hash: self.hash ^ other.hash,
            early_hash: self.early_hash ^ other.early_hash,
            observed: self.observed ^ other.observed,
        }
    }
}

impl Direction {
    /// `spans` are for this `order` of the columns, which it follows or reverses.
    pub fn new(
        problem: &Problem,
        (order, spans): (&[usize], &Spans),
        is_reversed: bool,
        barred_pairs: &[Pair],
        poller: &mut Poller,
    ) -> Flow<Direction> {
        let (n, field) = (order.len(), problem.field());
        let turned = |place: usize| if is_reversed { n - 1 - place } else { place };
        let columns = Vec::from_iter((0..n).map(|position| order[turned(position)]));
        let mut checks = Vec::from_iter(spans.of_checks().map(|(row, first, last)| {
            (turned(first).max(turned(last)), turned(first).min(turned(last)), row)
        }));
        checks.sort_unstable();
        let mut entries = Matrix::zero(field, n, checks.len().max(1))?;
        let (mut reach, mut is_free) = (vec![0; n], vec![u64::MAX; n.div_ceil(64)]);
        for (check, &(end, start, row)) in checks.iter().enumerate() {
            poller.add_work(20 + 2 * (end - start))?;
            field.support(spans.rows.row(row)).for_each(|place| entries.set(turned(place), check, 1));
            reach[start] = end;
            is_free[end / 64] &= !(1 << (end % 64));
        }
        (1..n).for_each(|position| reach[position] = reach[position].max(reach[position - 1]));
        let band = |row: &[u64]| {
            row.iter().position(|&word| word != 0).unwrap_or(0)
                ..row.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1)
        };
        let observed = |&column: &usize| {
            let rows = problem.observables.iter().flat_map(|observables| observables.rows.iter());
            rows.fold(0, |bits, row| 2 * bits + u32::from(field.get(row, column)))
        };
        let ends = Vec::from_iter(checks.iter().map(|&(end, ..)| end));
        poller.add_work(100 * n + entries.words().len() + 3 * barred_pairs.len())?;
        Ok(Direction {
            bands: entries.iter().map(band).collect(),
            ended: (0..n).map(|position| ends.partition_point(|&end| end < position)).collect(),
            barred: barred_positions(&columns, barred_pairs)?,
            check_hashes: checks.iter().map(|&(.., row)| Rng::stream(1, row as u64).next()).collect(),
            observed: columns.iter().map(observed).collect(),
            columns,
            entries,
            ends,
            reach,
            is_free,
        })
    }

    pub fn length(&self) -> usize {
        self.columns.len()
    }

    /// The sums of each position. A check ends early if it ends before the position `early`.
    pub fn sums(&self, early: usize) -> Vec<Sums> {
        let of_position = |(position, band): (usize, &Range<usize>)| {
            let checks = self.entries.field.support(&self.entries.row(position)[band.clone()]);
            let own = Sums { observed: self.observed[position], ..Sums::default() };
            checks.map(|check| 64 * band.start + check).fold(own, |sums, check| {
                let hash = self.check_hashes[check];
                let early_hash = if self.ends[check] < early { (hash >> 16) as u32 } else { 0 };
                sums.plus(Sums { hash, early_hash, observed: 0 })
            })
        };
        self.bands.iter().enumerate().map(of_position).collect()
    }

    /// The first position with an entry in a check that ends at `position` or later.
    pub fn first_reaching(&self, position: usize) -> usize {
        self.reach.partition_point(|&end| end < position)
    }

    /// The mean number of positions from one to the end of the last check that has begun.
    pub fn usual_reach(&self) -> usize {
        let ahead = self.reach.iter().enumerate().map(|(position, end)| end.saturating_sub(position));
        ahead.sum::<usize>() / self.length()
    }

    /// Whether a word can start at this position.
    pub fn can_start(&self, position: usize) -> bool {
        self.is_free[position / 64] >> (position % 64) & 1 == 1
    }

    pub fn zero_syndrome(&self) -> Vec<u64> {
        vec![0; self.entries.stride]
    }

    #[inline(always)]
    pub fn add_column(&self, position: usize, syndrome: &mut [u64]) {
        let band = self.bands[position].clone();
        let entries = &self.entries.row(position)[band.clone()];
        syndrome[band].iter_mut().zip(entries).for_each(|(word, entry)| *word ^= entry);
    }

    /// Passes `take` each position `within` the range that can come next after those of the `path`, which have this
    /// `syndrome`. The first check that the path violates must be mended where it ends, or before. Nothing follows a path that
    /// is a codeword, since no lightest word has a codeword as a proper subset.
    #[inline(always)]
    pub fn for_each_next(
        &self,
        path: &[usize],
        syndrome: &[u64],
        within: Range<usize>,
        mut take: impl FnMut(usize),
    ) {
        let last = path[path.len() - 1];
        let first_word = self.ended[last] / 64;
        let Some(word) = (first_word..syndrome.len()).find(|&word| syndrome[word] != 0) else { return };
        let deadline = self.ends[64 * word + syndrome[word].trailing_zeros() as usize];
        let (start, end) = (within.start.max(last + 1), within.end.min(deadline + 1));
        if start >= end {
            return;
        }
        for word in start / 64..end.div_ceil(64) {
            let mut bits = self.is_free[word] | u64::from(word == deadline / 64) << (deadline % 64);
            bits &= u64::MAX << start.saturating_sub(64 * word)
                & u64::MAX >> (64 * word + 64).saturating_sub(end);
            if !self.barred.is_empty() {
                bits &= !path.iter().fold(0, |barred, &earlier| {
                    barred | self.barred[earlier].get(word - earlier / 64).unwrap_or(&0)
                });
            }
            while bits != 0 {
                take(64 * word + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
    }
}

fn barred_positions(columns: &[usize], pairs: &[Pair]) -> Flow<Vec<Vec<u64>>> {
    let mut positions = vec![0; columns.len()];
    columns.iter().enumerate().for_each(|(position, &column)| positions[column] = position);
    let mut barred = vec![Vec::new(); if pairs.is_empty() { 0 } else { columns.len() }];
    for pair in pairs {
        let [first, second] = pair.map(|column| positions[column as usize]);
        let (earlier, later) = (first.min(second), first.max(second));
        let (bits, word) = (&mut barred[earlier], later / 64 - earlier / 64);
        if let Some(more) = (word + 1).checked_sub(bits.len()) {
            memory::reserve(bits, more)?;
            bits.resize(word + 1, 0);
        }
        bits[word] |= 1 << (later % 64);
    }
    Ok(barred)
}
