//! A stable counting sort that orders indices, so that it serves entries of any width.

use crate::pulse::{Flow, Pulse};

/// Keys between two beats of the pulse.
const BATCH: usize = 1 << 16;

/// Invariant: every index in `order[..len]` is below `len`.
#[derive(Default)]
pub(crate) struct Sorter {
    starts: Vec<u32>,
    order: Vec<u32>,
    len: usize,
}

impl Sorter {
    /// Sorts the indices of `keys`, each of which is below `buckets`.
    pub fn sort(&mut self, keys: &[u32], buckets: usize, pulse: &mut Pulse) -> Flow {
        assert!(u32::try_from(keys.len()).is_ok());
        self.len = 0;
        if self.order.len() < keys.len() {
            self.order = vec![0; keys.len().max(self.order.len() / 4 * 5)];
        }
        self.starts.clear();
        self.starts.resize(buckets + 1, 0);
        let cursors = &mut self.starts[1..];
        for batch in keys.chunks(BATCH) {
            pulse.beat(batch.len())?;
            let (quads, rest) = batch.as_chunks::<4>();
            for quad in quads {
                quad.iter().for_each(|&key| cursors[key as usize] += 1);
            }
            rest.iter().for_each(|&key| cursors[key as usize] += 1);
        }
        let mut total = 0;
        for cursor in cursors.iter_mut() {
            total += std::mem::replace(cursor, total);
        }
        // Each cursor moves from the start of its bucket to the start of the next.
        let order = self.order.as_mut_slice();
        for (number, batch) in keys.chunks(BATCH).enumerate() {
            pulse.beat(2 * batch.len())?;
            for (offset, &key) in batch.iter().enumerate() {
                // SAFETY: the count above checked every key, and left each bucket room for its keys.
                unsafe {
                    let cursor = cursors.get_unchecked_mut(key as usize);
                    let place = *cursor;
                    *cursor = place + 1;
                    *order.get_unchecked_mut(place as usize) = (number * BATCH + offset) as u32;
                }
            }
        }
        self.len = keys.len();
        Ok(())
    }

    /// Bucket b holds the places `starts()[b]..starts()[b + 1]`.
    #[inline(always)]
    pub fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// The index at each place.
    #[inline(always)]
    pub fn order(&self) -> &[u32] {
        &self.order[..self.len]
    }

    /// Copies the values that belong to the keys into sorted order.
    #[inline(never)]
    pub fn gather(&self, values: &[u32], sorted: &mut [u32], pulse: &mut Pulse) -> Flow {
        let values = &values[..self.len];
        for (sorted, order) in sorted[..self.len].chunks_mut(BATCH).zip(self.order().chunks(BATCH)) {
            pulse.beat(order.len())?;
            for (value, &index) in sorted.iter_mut().zip(order) {
                // SAFETY: by the invariant the index is below `len`, the length of `values`.
                *value = unsafe { *values.get_unchecked(index as usize) };
            }
        }
        Ok(())
    }
}
