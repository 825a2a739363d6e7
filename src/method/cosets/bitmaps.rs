//! The cosets of a binary code, by a breadth-first search on sets of syndromes that have one bit for each.
//!
//! Invariant: after step w, the set holds the sums of at most w columns. A step unites its translates by all columns, one
//! *tile* of consecutive syndromes at a time.

use std::sync::Mutex;

use crate::memory;
use crate::polling::{Flow, Poller};
use crate::run::Runner;

/// Two sets, and the lists of the sparse tiles.
pub(super) const BYTES_PER_SYNDROME: f64 = 0.27;
/// The words of a tile, which stays in the first cache.
const TILE: usize = 1 << 11;
/// A tile is sparse if it has at most one syndrome for this many words.
const SPARSENESS: usize = 4;
/// For each bit of a place within a word, the places where that bit is 0.
const LOWER_HALVES: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0f0f_0f0f_0f0f_0f0f,
    0x00ff_00ff_00ff_00ff,
    0x0000_ffff_0000_ffff,
    0x0000_0000_ffff_ffff,
];

struct Set {
    words: Vec<u64>,
    /// For each tile, the places of its syndromes if they are few.
    sparse: Vec<Option<Vec<u32>>>,
}

pub(super) fn count(redundancy: usize, mut columns: Vec<usize>, runner: &mut Runner) -> Flow<Vec<u64>> {
    // In the order of a Gray code, neighbours need nearly the same permutation within a word.
    columns.sort_by_key(|&column| (0..6).fold(0, |rank, shift| rank ^ (column % 64) >> shift));
    let size = (1usize << redundancy).div_ceil(64);
    let tile = TILE.min(size);
    memory::ensure(17 * size)?;
    let empty =
        || memory::zeroed(size).map(|words| Set { words, sparse: vec![Some(Vec::new()); size / tile] });
    let (mut reached, mut next) = (empty()?, empty()?);
    (reached.words[0], reached.sparse[0]) = (1, Some(vec![0]));
    let (mut counts, mut total) = (vec![1], 1);
    while total < 1 << redundancy {
        runner.monitor.status.level = counts.len();
        let waiting = Mutex::new(next.words.chunks_mut(tile).zip(&mut next.sparse).enumerate());
        let take = || waiting.lock().expect("no panic under the lock").next();
        let members = Mutex::new(0);
        runner.share((size * columns.len()) as f64, |worker| {
            while let Some((index, (words, sparse))) = take() {
                reached.unite_translates(index, &columns, words, &mut worker.poller)?;
                let count: usize = words.iter().map(|word| word.count_ones() as usize).sum();
                *sparse = (SPARSENESS * count <= tile).then(|| places(words));
                *members.lock().expect("no panic under the lock") += count as u64;
            }
            Ok(())
        })?;
        let members = members.into_inner().expect("no panic under the lock");
        counts.push(members - std::mem::replace(&mut total, members));
        std::mem::swap(&mut reached, &mut next);
    }
    Ok(counts)
}

impl Set {
    /// Writes the tile with this `index` of the union of the set and its translates.
    fn unite_translates(
        &self,
        index: usize,
        columns: &[usize],
        union: &mut [u64],
        poller: &mut Poller,
    ) -> Flow {
        let tile = union.len();
        union.copy_from_slice(&self.words[index * tile..][..tile]);
        // The union is kept translated by this much within each word, so that the translates need not be.
        let mut displacement = 0;
        for &column in columns {
            let (source, within) = (index ^ (column / (64 * tile)), column % (64 * tile));
            if let Some(places) = &self.sparse[source] {
                poller.add_work(10 + 2 * places.len())?;
                for place in places.iter().map(|&place| place as usize ^ within ^ displacement) {
                    union[place / 64] |= 1 << (place % 64);
                }
            } else if union.iter().all(|&word| word == u64::MAX) {
                break;
            } else {
                poller.add_work(tile)?;
                translate_within_words(
                    union,
                    std::mem::replace(&mut displacement, within % 64) ^ (within % 64),
                );
                let words = &self.words[source * tile..][..tile];
                union
                    .iter_mut()
                    .enumerate()
                    .for_each(|(place, word)| *word |= words[(place ^ (within / 64)) & (tile - 1)]);
            }
        }
        translate_within_words(union, displacement);
        Ok(())
    }
}

fn translate_within_words(words: &mut [u64], displacement: usize) {
    for (bit, lower) in LOWER_HALVES.into_iter().enumerate().filter(|(bit, _)| displacement >> bit & 1 == 1) {
        words.iter_mut().for_each(|word| *word = (*word & lower) << (1 << bit) | *word >> (1 << bit) & lower);
    }
}

fn places(words: &[u64]) -> Vec<u32> {
    let of_word = |(index, &word): (u32, &u64)| {
        (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| 64 * index + bit)
    };
    (0..).zip(words).filter(|(_, word)| **word != 0).flat_map(of_word).collect()
}
