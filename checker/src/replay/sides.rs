//! The patterns of one side of a join, which are too many to hold at once.
//!
//! Each pattern is in just one way a *head*, its first few points, plus a *tail* that starts after them. A *slice*
//! has the patterns with given first digits of the syndrome. The tails are sorted by those digits, so that each head
//! finds the tails that complete it to a slice without looking at the others.

use super::packing::Packing;
use super::staircase::{Side, Sizes};
use super::window::Window;
use super::{Outcome, Runner};

/// So many tails are always acceptable. Longer tails mean fewer heads, and so smaller slices.
const FEW_TAILS: f64 = 262_144.0;

/// The packed syndrome of a pattern, and the first N words of its codeword outside the window. Both are linear.
#[derive(Clone, Copy)]
pub struct Sum<const N: usize> {
    pub syndrome: u64,
    pub outside: [u64; N],
}

impl<const N: usize> Sum<N> {
    pub const ZERO: Self = Self { syndrome: 0, outside: [0; N] };

    #[inline]
    fn plus(&self, other: &Self, packing: &Packing) -> Self {
        let outside = std::array::from_fn(|index| packing.add(self.outside[index], other.outside[index]));
        Self { syndrome: packing.add(self.syndrome, other.syndrome), outside }
    }
}

/// A whole pattern, with the numbers of its head and its tail.
#[derive(Clone, Copy)]
pub struct Entry<const N: usize> {
    pub sum: Sum<N>,
    head: u32,
    tail: u32,
}

/// A head or a tail.
#[derive(Clone, Copy)]
struct Part<const N: usize> {
    sum: Sum<N>,
    /// The symbol after the last one of a head, or the first symbol of a tail.
    edge: u32,
    number: u32,
}

/// All heads or all tails.
struct Table<const N: usize> {
    parts: Vec<Part<N>>,
    weight: usize,
    /// The points of the parts, one part after the other in the order of their numbers.
    points: Vec<u32>,
}

pub struct List<const N: usize> {
    packing: Packing,
    heads: Table<N>,
    tails: Table<N>,
    /// The number of digits that tell the slice, and where the tails with each value of them start.
    digits: usize,
    starts: Vec<u32>,
}

impl<const N: usize> List<N> {
    /// The patterns of a side, each added to `start`. `slice_by` must be called before they are read.
    pub fn new(
        window: &Window,
        sizes: &Sizes,
        side: &Side,
        start: Sum<N>,
        points: &[Sum<N>],
        runner: &Runner,
    ) -> Outcome<Self> {
        let Side { range, weight, is_normalised } = side.clone();
        let split = |in_head: usize| {
            let in_tail = weight - in_head;
            let head = Side { range: range.start..range.end - in_tail, weight: in_head, is_normalised };
            (head, Side { range: range.start + in_head..range.end, weight: in_tail, is_normalised: false })
        };
        let is_balanced =
            |(head, tail): &(Side, Side)| sizes.patterns(tail) <= FEW_TAILS.max(16.0 * sizes.patterns(head));
        let (head, tail) = (1..weight).map(split).find(is_balanced).unwrap_or_else(|| split(weight));
        // There are two sides, and sorting copies the tails. Parts are numbered in 32 bits.
        let parts = sizes.patterns(&head) + 2.0 * sizes.patterns(&tail);
        let bytes = 2.0 * parts * (size_of::<Part<N>>() + 4 * weight) as f64;
        runner.allow(if parts < 4e9 { bytes } else { f64::INFINITY })?;

        let packing = Packing::new(window.problem);
        let table = |side: &Side, start: Sum<N>, is_head: bool| {
            let mut table = Table { parts: Vec::new(), weight: side.weight, points: Vec::new() };
            let maker = Maker { window, packing, points, side, is_head };
            maker.extend(&mut table, &mut Vec::new(), start, side.range.start);
            table
        };
        let (heads, tails) = (table(&head, start, true), table(&tail, Sum::ZERO, false));
        Ok(Self { packing, heads, tails, digits: 0, starts: Vec::new() })
    }

    /// Sorts the tails by so many digits of their syndromes. Those that agree keep the order of their first symbols.
    pub fn slice_by(&mut self, digits: usize) {
        let (unsorted, packing) = (std::mem::take(&mut self.tails.parts), self.packing);
        let slice_of = |tail: &Part<N>| packing.gather(tail.sum.syndrome, digits);
        let slices = (packing.characteristic as usize).pow(digits as u32);
        sort_into_buckets(&unsorted, slices, slice_of, &mut self.tails.parts, &mut self.starts);
        self.digits = digits;
    }

    pub fn head_count(&self) -> usize {
        self.heads.parts.len()
    }

    /// The patterns with this head whose syndromes start with the packed digits `slice`.
    #[inline]
    pub fn patterns(&self, head: usize, slice: u64) -> impl Iterator<Item = Entry<N>> {
        let (head, packing) = (self.heads.parts[head], self.packing);
        let index = packing.gather(packing.subtract(slice, head.sum.syndrome), self.digits);
        let tails = &self.tails.parts[self.starts[index] as usize..self.starts[index + 1] as usize];
        let after_head = tails.iter().rev().take_while(move |tail| tail.edge >= head.edge);
        after_head.map(move |tail| Entry {
            sum: head.sum.plus(&tail.sum, &packing),
            head: head.number,
            tail: tail.number,
        })
    }

    pub fn points(&self, entry: &Entry<N>) -> impl Iterator<Item = usize> {
        let parts = [(&self.heads, entry.head as usize), (&self.tails, entry.tail as usize)];
        let points = parts
            .into_iter()
            .flat_map(|(table, number)| &table.points[number * table.weight..][..table.weight]);
        points.map(|&point| point as usize)
    }
}

/// What is fixed while a table is made.
struct Maker<'a, const N: usize> {
    window: &'a Window<'a>,
    packing: Packing,
    points: &'a [Sum<N>],
    side: &'a Side,
    is_head: bool,
}

impl<const N: usize> Maker<'_, N> {
    /// Adds, in lexicographic order, each part that continues `chosen` with symbols from `next` on.
    fn extend(&self, table: &mut Table<N>, chosen: &mut Vec<u32>, sum: Sum<N>, next: usize) {
        let values = self.window.problem.values() - 1;
        let missing = self.side.weight - chosen.len();
        if missing == 0 {
            let first = chosen.first().map_or(u32::MAX, |&point| point / values as u32);
            let edge = if self.is_head { next as u32 } else { first };
            table.parts.push(Part { sum, edge, number: table.parts.len() as u32 });
            table.points.extend_from_slice(chosen);
            return;
        }
        for symbol in next..=self.side.range.end - missing {
            for point in symbol * values..(symbol + 1) * values {
                // The multiple that is taken is the one whose first nonzero entry is 1.
                if !(self.side.is_normalised && chosen.is_empty()) || self.window.pattern(point)[0].1 == 1 {
                    chosen.push(point as u32);
                    self.extend(table, chosen, sum.plus(&self.points[point], &self.packing), symbol + 1);
                    chosen.pop();
                }
            }
        }
    }
}

/// A stable counting sort. The bucket i is then `sorted[starts[i]..starts[i + 1]]`.
pub fn sort_into_buckets<T: Copy>(
    items: &[T],
    buckets: usize,
    bucket_of: impl Fn(&T) -> usize,
    sorted: &mut Vec<T>,
    starts: &mut Vec<u32>,
) {
    starts.clear();
    starts.resize(buckets + 1, 0);
    items.iter().for_each(|item| starts[bucket_of(item)] += 1);
    let mut end = 0;
    for count in starts.iter_mut() {
        end += *count;
        *count = end;
    }
    sorted.clear();
    sorted.extend_from_slice(items);
    for item in items.iter().rev() {
        let start = &mut starts[bucket_of(item)];
        *start -= 1;
        sorted[*start as usize] = *item;
    }
}
