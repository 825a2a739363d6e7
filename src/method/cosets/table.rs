//! The cosets of a code over a field with more than two elements, from a table with one byte for each syndrome.
//!
//! Invariant: the table has the least number of the columns so far that combine to each syndrome. A further column h lowers
//! each entry to at most one more than the least on its *line*, which holds its sums with the multiples of h.

use crate::code::Field;
use crate::memory;
use crate::polling::{Flow, Poller};

/// The most consecutive syndromes that are worked on together.
const LARGEST_TILE: usize = 1 << 12;

/// The `columns` hold the unit vectors.
pub(super) fn count(
    field: &Field,
    redundancy: usize,
    columns: &[usize],
    poller: &mut Poller,
) -> Flow<Vec<u64>> {
    let q = field.q;
    let mut weights: Vec<u8> = memory::with_capacity(q.pow(redundancy as u32))?;
    weights.push(0);
    for digit in 0..redundancy {
        for lower in (1..q).flat_map(|_| 0..q.pow(digit as u32)) {
            poller.add_work(2)?;
            weights.push(weights[lower] + 1);
        }
    }
    let tile = q.pow(LARGEST_TILE.ilog(q)).min(weights.len());
    let mut least = vec![0; tile];
    for &column in columns.iter().filter(|&&column| q.pow(column.ilog(q)) != column) {
        poller.add_work(20 * q * tile)?;
        let factors = (0..q).map(|factor| factor as u8);
        let moves = |factor| {
            Vec::from_iter((0..tile).map(|place| add_multiple(field, place, column % tile, factor) as u16))
        };
        let moves = Vec::from_iter(factors.clone().map(moves));
        for first in 0..weights.len() / tile {
            poller.add_work(100)?;
            let starts =
                factors.clone().map(|factor| tile * add_multiple(field, first, column / tile, factor));
            // The lines through this tile were done with an earlier one.
            if starts.clone().any(|start| start < tile * first) {
                continue;
            }
            poller.add_work(2 * q * tile)?;
            least.fill(u8::MAX);
            for (start, moves) in starts.clone().zip(&moves) {
                let weights = &weights[start..][..tile];
                least
                    .iter_mut()
                    .zip(moves)
                    .for_each(|(least, &place)| *least = weights[usize::from(place)].min(*least));
            }
            for (start, moves) in starts.zip(&moves) {
                let weights = &mut weights[start..][..tile];
                for (least, &place) in least.iter().zip(moves) {
                    weights[usize::from(place)] = weights[usize::from(place)].min(least + 1);
                }
            }
        }
    }
    let mut counts = vec![0; redundancy + 1];
    for weights in weights.chunks(tile) {
        poller.add_work(2 * tile)?;
        weights.iter().for_each(|&weight| counts[usize::from(weight)] += 1);
    }
    counts.retain(|&count| count > 0);
    Ok(counts)
}

/// `syndrome + factor * column`, where each vector is the number that has its entries as digits.
fn add_multiple(field: &Field, mut syndrome: usize, mut column: usize, factor: u8) -> usize {
    let (q, mut sum, mut unit) = (field.q, 0, 1);
    while syndrome > 0 || column > 0 {
        sum += unit * usize::from(field.add((syndrome % q) as u8, field.mul(factor, (column % q) as u8)));
        (syndrome, column, unit) = (syndrome / q, column / q, unit * q);
    }
    sum
}
