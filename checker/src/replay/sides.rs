//! The patterns of one side of a join, which are too many to hold at once.
//!
//! Each pattern is in just one way a *head*, its first few points, plus a *tail* that starts after them. A *slice*
//! has the patterns with given first digits of the syndrome. The tails are sorted by those digits, so that each head
//! finds the tails that complete it to a slice without looking at the others.

use super::packing::Packing;
use super::staircase::Side;
use super::windows::Window;
use super::{Buckets, Outcome, Runner};

/// So many tails are always acceptable. Longer tails mean fewer heads, and so smaller slices.
const FEW_TAILS: f64 = 262_144.0;

#[derive(Clone, Copy)]
pub struct Pattern<const N: usize> {
    /// Its packed syndrome, and the first N words of its codeword outside the window. Both are linear.
    pub syndrome: u64,
    pub outside: [u64; N],
    /// The numbers of its head and its tail, from which its points can be found again.
    pub parts: [u32; 2],
}

impl<const N: usize> Pattern<N> {
    #[inline]
    fn plus(&self, other: &Self, parts: [u32; 2], packing: &Packing) -> Self {
        let outside = std::array::from_fn(|index| packing.add(self.outside[index], other.outside[index]));
        Self { syndrome: packing.add(self.syndrome, other.syndrome), outside, parts }
    }
}

/// A pattern of a table, with its number there. It lies within the symbols `start`..`end`.
#[derive(Clone, Copy)]
pub struct Entry<const N: usize> {
    pattern: Pattern<N>,
    number: u32,
    start: u32,
    end: u32,
}

/// The table w has patterns of weight w, in the order of their first symbols. The parts of each are its first point,
/// and a pattern of the table before. The last table has all patterns of a side, and the others only what it needs.
type Tables<const N: usize> = Vec<Vec<Entry<N>>>;

fn tables<const N: usize>(side: &Side, points: &[Pattern<N>], packing: &Packing) -> Tables<N> {
    let (zero, values) = (Pattern { syndrome: 0, outside: [0; N], parts: [0; 2] }, side.values as usize);
    let mut tables = vec![vec![Entry { pattern: zero, number: 0, start: u32::MAX, end: 0 }]];
    for earliest in (side.range.start..side.range.start + side.weight).rev() {
        let (rests, mut table) = (&tables[tables.len() - 1], Vec::new());
        for (point, first) in points[..side.range.end * values].iter().enumerate().skip(earliest * values) {
            let start = (point / values) as u32;
            for rest in &rests[rests.partition_point(|rest| rest.start <= start)..] {
                let pattern = first.plus(&rest.pattern, [point as u32, rest.number], packing);
                table.push(Entry {
                    pattern,
                    number: table.len() as u32,
                    start,
                    end: rest.end.max(start + 1),
                });
            }
        }
        tables.push(table);
    }
    tables
}

pub struct List<const N: usize> {
    packing: Packing,
    /// The tables of the heads and of the tails.
    tables: [Tables<N>; 2],
    pub heads: Vec<Entry<N>>,
    /// A slice is a value of these bits of the syndrome.
    mask: u64,
    tails: Buckets<Entry<N>>,
}

/// The heads and the tails of a side.
pub fn split(side: &Side) -> [Side; 2] {
    let split_at = |in_tail: usize| {
        let (start, end, in_head) = (side.range.start, side.range.end, side.weight - in_tail);
        let part = |range, weight| Side { range, weight, values: side.values, scalars: 1.0 };
        [part(start..end - in_tail, in_head), part(start + in_head..end, in_tail)]
    };
    let is_balanced = |[heads, tails]: &[Side; 2]| tails.patterns() <= FEW_TAILS.max(16.0 * heads.patterns());
    (1..side.weight).map(split_at).rfind(is_balanced).unwrap_or_else(|| split_at(0))
}

impl<const N: usize> List<N> {
    pub fn new(
        window: &Window,
        side: &Side,
        mask: u64,
        points: &[Pattern<N>],
        runner: &Runner,
    ) -> Outcome<Self> {
        let (packing, parts) = (Packing::new(window.problem), split(side));
        // This bounds the entries of all tables of a part. There are two sides, and the last tables are copied.
        let entries = |part: &Side| Side { range: 0..part.range.len() + 1, ..*part }.patterns();
        runner.allow(parts.iter().map(entries).sum::<f64>() * 4.0 * size_of::<Entry<N>>() as f64)?;
        let tables = parts.each_ref().map(|part| tables(part, points, &packing));
        // Where one multiple of each pattern is enough, it is the one whose first nonzero entry is 1.
        let mut heads = tables[0][parts[0].weight].clone();
        heads.retain(|head| side.scalars == 1.0 || window.entries(head.pattern.parts[0] as usize)[0].1 == 1);
        let slice_of = |tail: &Entry<N>| (tail.pattern.syndrome & mask) as usize;
        let tails = Buckets::new(&tables[1][parts[1].weight], mask as usize + 1, slice_of);
        Ok(Self { packing, tables, heads, mask, tails })
    }

    /// The patterns with this head in this slice.
    #[inline]
    pub fn patterns(&self, head: &Entry<N>, slice: u64) -> impl Iterator<Item = Pattern<N>> {
        let (head, packing) = (*head, self.packing);
        let tails = self.tails.get((packing.subtract(slice, head.pattern.syndrome) & self.mask) as usize);
        let after_head = tails.iter().rev().take_while(move |tail| tail.start >= head.end);
        after_head.map(move |tail| head.pattern.plus(&tail.pattern, [head.number, tail.number], &packing))
    }

    /// The points of a pattern of this side.
    pub fn points(&self, pattern: &Pattern<N>) -> Vec<usize> {
        let mut points = Vec::new();
        for (tables, mut number) in self.tables.iter().zip(pattern.parts) {
            for table in tables[1..].iter().rev() {
                let [point, rest] = table[number as usize].pattern.parts;
                points.push(point as usize);
                number = rest;
            }
        }
        points
    }
}
