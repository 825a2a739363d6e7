//! Finds the trivial words of weight 3 and 4, and from them the *barred* pairs of columns.
//!
//! Invariant: the lexicographically least of the lightest words holds no barred pair. Adding a trivial word of weight 3 to a
//! word with two of its columns gives a lighter one. Adding one of weight 4 to a word with its first column and another gives
//! a lighter word, or a lexicographically lesser one.

use crate::code::{Observables, Sparse, Term};
use crate::memory;
use crate::polling::{Flow, Poller};
use crate::rng::Rng;
use crate::tuning::trellis::sparse::{MOST_EQUAL_PAIRS, MOST_PAIRS, MOST_PAIRS_OF_COLUMN};

/// Two columns, the lesser first. A single column is given twice.
pub(super) type Pair = [u32; 2];

/// Only pairs that share one of the `checks` are compared, so some may be missed.
pub(super) fn barred_pairs(
    checks: &Sparse,
    observables: &Observables,
    poller: &mut Poller,
) -> Flow<Vec<Pair>> {
    let pairs: usize = checks.iter().map(|row| row.len().pow(2) / 2).sum();
    if pairs > MOST_PAIRS.min(MOST_PAIRS_OF_COLUMN * checks.columns) {
        return Ok(Vec::new());
    }
    let mut rows = Sparse::of(&observables.rows, poller)?;
    rows.append(checks, Some, poller)?;
    let rows_of = rows.transposed(poller)?;
    let hash_of =
        |rows: &[Term]| rows.iter().fold(0, |hash, row| hash ^ Rng::stream(0, row.column.into()).next());
    let hashes = Vec::from_iter(rows_of.iter().map(hash_of));
    let mut sums: Vec<(u64, Pair)> = memory::with_capacity(pairs + checks.columns)?;
    sums.extend((0..).zip(&hashes).map(|(column, &hash)| (hash, [column; 2])));
    for row in checks.iter() {
        poller.add_work(15 * row.len().pow(2))?;
        for (place, first) in row.iter().enumerate() {
            for second in &row[..place] {
                let pair = [first.column.min(second.column), first.column.max(second.column)];
                sums.push((hashes[first.column()] ^ hashes[second.column()], pair));
            }
        }
    }
    sums.sort_unstable();
    sums.dedup();
    let (mut barred, mut equal, mut scratch) = (Vec::new(), Vec::new(), Vec::new());
    for alike in sums.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
        if barred.len() > 4 * MOST_PAIRS {
            break;
        }
        let pairs = alike.iter().map(|&(_, pair)| pair).take(MOST_EQUAL_PAIRS);
        equal.clear();
        equal.extend(pairs.filter(|&pair| have_equal_sums([alike[0].1, pair], &rows_of, &mut scratch)));
        poller.add_work(100 * equal.len())?;
        memory::reserve(&mut barred, 2 * equal.len().pow(2))?;
        for (place, &first) in equal.iter().enumerate() {
            equal[..place].iter().for_each(|&second| bar_within([first, second], &mut barred));
        }
    }
    Ok(barred)
}

fn columns_of(pair: Pair) -> impl Iterator<Item = u32> {
    pair.into_iter().take(if pair[0] == pair[1] { 1 } else { 2 })
}

fn have_equal_sums(pairs: [Pair; 2], rows_of: &Sparse, rows: &mut Vec<u32>) -> bool {
    rows.clear();
    let terms = pairs.into_iter().flat_map(columns_of).flat_map(|column| rows_of.row(column as usize));
    rows.extend(terms.map(|row| row.column));
    rows.sort_unstable();
    rows.chunk_by(|a, b| a == b).all(|same| same.len().is_multiple_of(2))
}

/// The two pairs together are a trivial word, unless they share a column.
fn bar_within(pairs: [Pair; 2], barred: &mut Vec<Pair>) {
    if pairs[0].iter().any(|column| pairs[1].contains(column)) {
        return;
    }
    let mut columns = [u32::MAX; 4];
    columns.iter_mut().zip(pairs.into_iter().flat_map(columns_of)).for_each(|(slot, column)| *slot = column);
    columns.sort_unstable();
    match columns {
        [_, _, u32::MAX, _] => {}
        [a, b, c, u32::MAX] => barred.extend([[a, b], [a, c], [b, c]]),
        [a, b, c, d] => barred.extend([[a, b], [a, c], [a, d]]),
    }
}
