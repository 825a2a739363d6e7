//! Chooses how much of the payload the kernel reads.
//!
//! Any shape is sound, since its distance never exceeds the true one. A narrow one is cheap, but lets
//! pairs through that must then be rebuilt and weighed.

use super::cost::{HIT, Model};
use super::{Prefix, Profile};
use crate::kernel::Shape;

/// The binary shapes (blocks, groups) for which the kernel is unrolled, cheapest first.
const FOLDED: [(usize, usize); 10] =
    [(1, 1), (2, 1), (3, 1), (2, 2), (3, 2), (4, 2), (5, 2), (4, 3), (5, 3), (6, 3)];

/// What the kernel reads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lens {
    pub shape: Shape,
    /// It reads only within this prefix of a ring, and holds the pairs to its bound.
    pub prefix: Option<Prefix>,
}

impl From<Shape> for Lens {
    fn from(shape: Shape) -> Lens {
        Lens { shape, prefix: None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Filter {
    pub lens: Lens,
    /// The time for a pair, leaks included.
    pub pair: f64,
}

impl Model<'_> {
    /// The best filter for the words up to `limit` at this level, with room for payloads that are lighter by `margin`.
    pub fn filter(&self, profile: Profile, level: usize, limit: usize, margin: usize) -> Filter {
        let width = profile.width;
        let threshold = limit.saturating_sub(level) + margin;
        let payload = self.n - width;
        let q = self.field.q as f64;
        let planes = self.field.planes();
        let sets = self.subsets(width, level).min(1e200) / (q - 1.0);
        let entries = (level + 1) as f64 * sets.sqrt();
        let pairs_per_entry = (1.5 * sets / q.powi((width - self.k) as i32) / entries).max(4.0);
        let score = |filter: &Filter| filter.pair * pairs_per_entry + self.entry(filter.lens.shape.words());

        // With every check and payload column unfolded, whatever passes is a light word.
        let whole = (self.n - self.k).div_ceil(32).max(1);
        let rate = |blocks: usize, groups: usize| {
            let shape = Shape { blocks, groups, planes };
            let leak = if groups == whole { 0.0 } else { leak(shape, payload, q, threshold) };
            Filter { lens: shape.into(), pair: self.pair(shape) + leak * HIT }
        };
        let mean = 1.0 - 1.0 / q;
        let deviation = (q - 1.0).sqrt() / q;
        let root = (4.0 * deviation + (16.0 * deviation * deviation + 4.0 * mean * threshold as f64).sqrt())
            / (2.0 * mean);
        let enough = (root * root / 32.0) as usize;
        let folded = if planes == 1 { &FOLDED[..] } else { &[] };
        let outside = profile.outside();
        let fewest = if outside.is_empty() { enough.max(1) } else { 1 };
        let unfolded = (fewest..enough + 3).map(|blocks| (blocks, blocks));
        let mut best = rate(whole, whole);
        for (blocks, groups) in folded.iter().copied().chain(unfolded) {
            let shape = Shape { blocks, groups, planes };
            let floor = Filter { lens: shape.into(), pair: self.pair(shape) };
            if blocks > whole || score(&floor) >= score(&best) {
                continue;
            }
            let within = |&prefix: &Prefix| {
                let leak = leak(shape, prefix.length - width, q, prefix.most.saturating_sub(level) + margin);
                Filter { lens: Lens { shape, prefix: Some(prefix) }, pair: floor.pair + leak * HIT }
            };
            // The prefixes that just fall short of filling the shape, and just fill it.
            let filling = outside.partition_point(|prefix| prefix.length < width + 32 * blocks);
            let near = outside.iter().skip(filling.saturating_sub(1)).take(2).map(within);
            for filter in near.chain((32 * groups > threshold).then(|| rate(blocks, groups))) {
                best = std::cmp::min_by(best, filter, |a, b| score(a).total_cmp(&score(b)));
            }
        }
        best
    }
}

/// About the chance that a random payload shows a distance of at most `threshold`.
fn leak(shape: Shape, payload: usize, q: f64, threshold: usize) -> f64 {
    let columns = payload.min(32 * shape.blocks);
    let lanes = columns.min(32 * shape.groups);
    if threshold >= lanes {
        return 1.0;
    }
    let depth = columns / lanes;
    let deeper = (columns % lanes) as f64 / lanes as f64;
    let agree = q.powi(-(depth as i32)) * (1.0 - deeper + deeper / q);
    let lanes = lanes as f64;
    let share = (threshold as f64).max(0.2) / lanes;
    let ratio = share * agree / ((1.0 - share) * (1.0 - agree));
    if ratio >= 0.9 {
        return 1.0;
    }
    // The last term of the binomial tail, by Stirling, and the others as a geometric series.
    let divergence = share * (share / (1.0 - agree)).ln() + (1.0 - share) * ((1.0 - share) / agree).ln();
    let last = (-lanes * divergence).exp() / (std::f64::consts::TAU * lanes * share * (1.0 - share)).sqrt();
    (last / (1.0 - ratio)).min(1.0)
}
