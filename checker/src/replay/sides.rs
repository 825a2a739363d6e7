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

pub struct List<const N: usize> {
    packing: Packing,
    /// The table w has all patterns of weight w on the side's range, in the order of their first symbols. The parts
    /// of each are its first point, and a pattern of the table before.
    tables: Vec<Vec<Entry<N>>>,
    /// The weights of a head and of a tail.
    weights: [usize; 2],
    pub heads: Vec<Entry<N>>,
}

impl<const N: usize> List<N> {
    pub fn new(window: &Window, side: &Side, points: &[Pattern<N>], runner: &Runner) -> Outcome<Self> {
        let count = |weight| Side { weight, scalars: 1.0, ..side.clone() }.patterns();
        let is_small = |&in_tail: &usize| (0..=in_tail).all(|weight| count(weight) <= FEW_TAILS);
        let in_tail = (side.weight / 2..side.weight).rfind(is_small).unwrap_or(side.weight / 2);
        let (weights, heaviest) = ([side.weight - in_tail, in_tail], in_tail.max(side.weight - in_tail));
        // There are two sides, and the heads and the tails are copied.
        runner.allow((0..=heaviest).map(count).sum::<f64>() * 6.0 * size_of::<Entry<N>>() as f64)?;

        let (packing, values) = (Packing::new(window.problem), window.problem.values() - 1);
        let zero = Pattern { syndrome: 0, outside: [0; N], parts: [0; 2] };
        let mut tables = vec![vec![Entry { pattern: zero, number: 0, start: u32::MAX, end: 0 }]];
        for weight in 0..heaviest {
            let (rests, mut table) = (&tables[weight], Vec::new());
            for point in side.range.start * values..side.range.end * values {
                let start = (point / values) as u32;
                for rest in &rests[rests.partition_point(|rest| rest.start <= start)..] {
                    let pattern = points[point].plus(&rest.pattern, [point as u32, rest.number], &packing);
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
        // Where one multiple of each pattern is enough, it is the one whose first nonzero entry is 1.
        let mut heads = tables[weights[0]].clone();
        heads.retain(|head| side.scalars == 1.0 || window.entries(head.pattern.parts[0] as usize)[0].1 == 1);
        Ok(Self { packing, tables, weights, heads })
    }

    /// Sorts the tails. A slice is a value of the bits in `mask`.
    pub fn sliced(&self, mask: u64) -> Sliced<N> {
        let slice_of = |tail: &Entry<N>| (tail.pattern.syndrome & mask) as usize;
        let tails = Buckets::new(&self.tables[self.weights[1]], mask as usize + 1, slice_of);
        Sliced { packing: self.packing, mask, tails }
    }

    /// The points of a pattern of this side.
    pub fn points(&self, pattern: &Pattern<N>) -> Vec<usize> {
        let mut points = Vec::new();
        for (weight, mut number) in self.weights.into_iter().zip(pattern.parts) {
            for table in self.tables[1..=weight].iter().rev() {
                let [point, rest] = table[number as usize].pattern.parts;
                points.push(point as usize);
                number = rest;
            }
        }
        points
    }
}

/// The tails of a side, sorted into slices.
pub struct Sliced<const N: usize> {
    packing: Packing,
    mask: u64,
    tails: Buckets<Entry<N>>,
}

impl<const N: usize> Sliced<N> {
    /// The patterns with this head in this slice.
    #[inline]
    pub fn patterns(&self, head: &Entry<N>, slice: u64) -> impl Iterator<Item = Pattern<N>> {
        let (head, packing) = (*head, self.packing);
        let tails = self.tails.get((packing.subtract(slice, head.pattern.syndrome) & self.mask) as usize);
        let after_head = tails.iter().rev().take_while(move |tail| tail.start >= head.end);
        after_head.map(move |tail| head.pattern.plus(&tail.pattern, [head.number, tail.number], &packing))
    }
}
