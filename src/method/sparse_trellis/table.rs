//! A hash table of parts, which keeps only some bits of the hash of each syndrome, and a *label*.
//!
//! Invariant: `may_have_other_label` is true if a part was added with that hash and another label. It is seldom true otherwise.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::kernel::prefetch;
use crate::memory;
use crate::polling::Flow;

pub(super) const LABEL_BITS: usize = 24;
/// It stands for two or more labels, and no part has it.
const SEVERAL_LABELS: u64 = (1 << LABEL_BITS) - 1;
/// The entries of a bucket, which fill one line of the cache.
const BUCKET: usize = 8;
/// The table is full once an entry would be this many buckets from its own.
const LONGEST_OVERFLOW: usize = 64;
/// A bucket is fetched this many parts before it is read.
const LOOK_AHEAD: usize = 32;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Key {
    pub hash: u64,
    pub label: u32,
}

#[derive(Default)]
pub(super) struct Table {
    entries: Vec<AtomicU64>,
    /// The first entry that starts a line of the cache.
    start: usize,
    buckets: usize,
}

impl Key {
    /// It is never zero, which is an empty entry.
    #[inline(always)]
    fn entry(self) -> u64 {
        (self.hash | 1) << LABEL_BITS | u64::from(self.label)
    }
}

impl Table {
    /// Empties the table, and gives it this many `entries`.
    pub fn reset(&mut self, entries: usize) -> Flow {
        self.buckets = entries.div_ceil(BUCKET).max(1);
        let length = BUCKET * (self.buckets + LONGEST_OVERFLOW + 1);
        if length > self.entries.len() {
            self.entries = Vec::new();
            self.entries = memory::zeroed(length)?;
        } else {
            self.entries[..length].fill_with(AtomicU64::default);
        }
        self.start = self.entries.as_ptr().addr().wrapping_neg() / 8 % BUCKET;
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
    }

    #[inline(always)]
    fn place_of(&self, key: Key) -> usize {
        self.start + BUCKET * ((u128::from(key.hash) * self.buckets as u128) >> 64) as usize
    }

    /// Returns whether there was room.
    #[inline(always)]
    pub fn add(&self, key: Key) -> bool {
        let entry = key.entry();
        for slot in &self.entries[self.place_of(key)..][..BUCKET * LONGEST_OVERFLOW] {
            let mut held = slot.load(Relaxed);
            if held == 0 {
                let Err(other) = slot.compare_exchange(0, entry, Relaxed, Relaxed) else { return true };
                held = other;
            }
            if held ^ entry <= SEVERAL_LABELS {
                if held != entry {
                    slot.store(entry | SEVERAL_LABELS, Relaxed);
                }
                return true;
            }
        }
        false
    }

    #[inline(always)]
    pub fn may_have_other_label(&self, key: Key) -> bool {
        let entry = key.entry();
        for bucket in self.entries[self.place_of(key)..].as_chunks::<BUCKET>().0 {
            // The entry itself wraps round to the greatest number.
            let differences = bucket.iter().map(|slot| (slot.load(Relaxed) ^ entry).wrapping_sub(1));
            let is_met = differences.fold(u64::MAX, u64::min) < SEVERAL_LABELS;
            if is_met || bucket[BUCKET - 1].load(Relaxed) == 0 {
                return is_met;
            }
        }
        false
    }
}

/// Holds keys back until their buckets have come from the memory.
pub(super) struct Queue<'a> {
    table: &'a Table,
    keys: [Key; LOOK_AHEAD],
    pub taken: usize,
}

impl<'a> Queue<'a> {
    pub fn new(table: &'a Table) -> Queue<'a> {
        Queue { table, keys: [Key::default(); LOOK_AHEAD], taken: 0 }
    }

    /// Returns the key whose turn it is.
    #[inline(always)]
    pub fn exchange(&mut self, key: Key) -> Option<Key> {
        prefetch(&self.table.entries, self.table.place_of(key));
        let due = std::mem::replace(&mut self.keys[self.taken % LOOK_AHEAD], key);
        self.taken += 1;
        (self.taken > LOOK_AHEAD).then_some(due)
    }

    pub fn rest(&self) -> &[Key] {
        &self.keys[..self.taken.min(LOOK_AHEAD)]
    }
}
