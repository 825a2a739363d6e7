//! A generator matrix in systematic form, without its identity part, laid out for exchanges on vector registers.
//!
//! Each *row* belongs to a column of the information set, and each *slot* to one of the other columns. Invariant: a row
//! stands for the codeword that is 1 on its own column, 0 on the rest of the information set, and has its entries in the
//! slots. After its entries a row has one more machine word, its *tag*, which is a linear function of that codeword.

use crate::code::Field;
use crate::kernel::Isa;
use crate::memory;
use crate::polling::Flow;
use crate::rng::Rng;

/// The rows of a *tile*. Their first machine words lie side by side, then their second ones, and so on.
const LANES: usize = 8;
type Lanes = [u64; LANES];

pub(super) struct Tableau {
    pub field: Field,
    pub rows: usize,
    pub slots: usize,
    /// The machine words of a row, its tag included.
    stride: usize,
    /// The tiles, end to end. The rows past the last are zero.
    words: Vec<u64>,
    /// The multiples of the row that is being exchanged.
    multiples: Vec<u64>,
    isa: Isa,
}

impl Tableau {
    pub fn zero(field: &Field, rows: usize, slots: usize, isa: Isa) -> Flow<Tableau> {
        let stride = field.stride(slots) + 1;
        let words = memory::zeroed(rows.next_multiple_of(LANES) * stride)?;
        let multiples = memory::zeroed(field.q * stride)?;
        Ok(Tableau { field: field.clone(), rows, slots, stride, words, multiples, isa })
    }

    pub fn bytes(field: &Field, rows: usize, slots: usize) -> usize {
        8 * (rows + LANES + field.q) * (field.stride(slots) + 1)
    }

    /// The machine words that hold the entries of a row.
    pub fn entry_words(&self) -> usize {
        self.stride - 1
    }

    #[inline(always)]
    fn start_of(&self, row: usize) -> usize {
        row / LANES * LANES * self.stride + row % LANES
    }

    #[inline(always)]
    pub fn word(&self, row: usize, index: usize) -> u64 {
        self.words[self.start_of(row) + LANES * index]
    }

    #[inline(always)]
    fn word_mut(&mut self, row: usize, index: usize) -> &mut u64 {
        let start = self.start_of(row);
        &mut self.words[start + LANES * index]
    }

    /// The machine word of a slot, and the shift of its entry.
    #[inline(always)]
    fn place_of(&self, slot: usize) -> (usize, usize) {
        if self.field.q == 2 { (slot / 64, slot % 64) } else { (slot / 8, slot % 8 * 8) }
    }

    #[inline(always)]
    pub fn get(&self, row: usize, slot: usize) -> u8 {
        let (index, shift) = self.place_of(slot);
        (self.word(row, index) >> shift) as u8 & if self.field.q == 2 { 1 } else { u8::MAX }
    }

    #[inline(always)]
    pub fn add(&mut self, row: usize, slot: usize, value: u8) {
        let ((index, shift), old) = (self.place_of(slot), self.get(row, slot));
        *self.word_mut(row, index) ^= u64::from(old ^ self.field.add(old, value)) << shift;
    }

    #[inline(always)]
    pub fn tag(&self, row: usize) -> u64 {
        self.word(row, self.stride - 1)
    }

    pub fn set_tag(&mut self, row: usize, tag: u64) {
        *self.word_mut(row, self.stride - 1) = tag;
    }

    /// Copies the entries and the tag of a row.
    #[inline(always)]
    pub fn copy_row(&self, row: usize, copy: &mut [u64]) {
        let words = self.words[self.start_of(row)..].iter().step_by(LANES);
        copy[..self.stride].iter_mut().zip(words).for_each(|(place, &word)| *place = word);
    }

    /// Removes a row, and puts the last one in its place.
    pub fn swap_remove(&mut self, row: usize) {
        self.rows -= 1;
        for index in 0..self.stride {
            *self.word_mut(row, index) = self.word(self.rows, index);
            *self.word_mut(self.rows, index) = 0;
        }
    }

    /// A slot where this row is not zero, by chance. `None` if there is none.
    #[inline(always)]
    pub fn random_nonzero_slot(&self, row: usize, rng: &mut Rng) -> Option<usize> {
        let (random, count) = (rng.next(), self.entry_words());
        let (mut index, turn) = ((((random >> 32) * count as u64) >> 32) as usize, random as u32 % 64);
        for _ in 0..count {
            let support = self.field.support_bits(self.word(row, index));
            if support != 0 {
                let bit = ((support.rotate_right(turn).trailing_zeros() + turn) % 64) as usize;
                return Some(if self.field.q == 2 { 64 * index + bit } else { 8 * index + bit / 8 });
            }
            index = if index + 1 == count { 0 } else { index + 1 };
        }
        None
    }

    /// The column of a `slot` where this `row` is not zero enters the information set, and the row's column takes its
    /// place. Returns the work.
    pub fn exchange(&mut self, row: usize, slot: usize) -> usize {
        if self.field.q == 2 { self.exchange_bits(row, slot) } else { self.exchange_bytes(row, slot) }
    }

    fn exchange_bits(&mut self, row: usize, slot: usize) -> usize {
        let (index, bit, stride) = (slot / 64, 1 << (slot % 64), self.stride);
        // Without its bit in the slot, the row leaves itself alone, and leaves that slot of the others as it must be.
        *self.word_mut(row, index) ^= bit;
        let mut pivot = std::mem::take(&mut self.multiples);
        self.copy_row(row, &mut pivot);
        let used = self.rows.div_ceil(LANES) * stride;
        let tiles = self.words.as_chunks_mut::<LANES>().0[..used].chunks_exact_mut(stride);
        let changed = self.isa.accelerate(
            #[inline(always)]
            || {
                let mut changed = 0;
                for tile in tiles {
                    let masks: Lanes = tile[index].map(|word| if word & bit != 0 { u64::MAX } else { 0 });
                    if stride > 8 && masks.iter().fold(0, |any, mask| any | mask) == 0 {
                        continue;
                    }
                    changed += 1;
                    for (lanes, &word) in tile.iter_mut().zip(&pivot) {
                        *lanes = std::array::from_fn(|lane| lanes[lane] ^ (masks[lane] & word));
                        // Otherwise the compiler takes a lane of many machine words for a vector, and gathers them.
                        std::hint::black_box(());
                    }
                }
                changed
            },
        );
        self.multiples = pivot;
        *self.word_mut(row, index) ^= bit;
        30 + self.rows / LANES + changed * stride * 2 / 3
    }

    fn exchange_bytes(&mut self, row: usize, slot: usize) -> usize {
        let (field, stride) = (&self.field.clone(), self.stride);
        let inverse = field.inv(self.get(row, slot));
        let mut multiples = std::mem::take(&mut self.multiples);
        let (scaled, others) = multiples.split_at_mut(stride);
        self.copy_row(row, scaled);
        field.scale(scaled, inverse);
        // Subtracting f times this row turns the entry f of the slot into -f times the inverse.
        field.set(scaled, slot, field.add(1, inverse));
        let (mut is_made, mut work) = ([false; 256], 50 + 2 * self.rows);
        for other in (0..self.rows).filter(|&other| other != row) {
            let entry = self.get(other, slot);
            let Some(place) = usize::from(entry).checked_sub(1) else { continue };
            let multiple = &mut others[place * stride..][..stride];
            if !std::mem::replace(&mut is_made[place], true) {
                multiple.copy_from_slice(scaled);
                field.scale(multiple, field.neg(entry));
                work += 4 * stride;
            }
            let start = self.start_of(other);
            let words = self.words[start..].iter_mut().step_by(LANES);
            words.zip(&*multiple).for_each(|(word, &term)| *word = field.add_bytes(*word, term));
            work += 4 + stride * if field.p == 2 || field.degree == 1 { 1 } else { 5 };
        }
        field.set(scaled, slot, inverse);
        (0..stride).for_each(|index| *self.word_mut(row, index) = scaled[index]);
        self.multiples = multiples;
        work
    }

    /// Overwrites `weights` with the number of nonzero entries of each row. Returns the work.
    pub fn weigh(&self, weights: &mut Vec<u32>) -> usize {
        weights.resize(self.rows.next_multiple_of(LANES), 0);
        let tiles = self.tiles().zip(weights.as_chunks_mut::<LANES>().0);
        self.isa.accelerate(
            #[inline(always)]
            || {
                for (tile, weights) in tiles {
                    let mut sums: Lanes = [0; LANES];
                    for lanes in &tile[..self.stride - 1] {
                        let count =
                            |lane: usize| u64::from(self.field.support_bits(lanes[lane]).count_ones());
                        sums = std::array::from_fn(|lane| sums[lane] + count(lane));
                        std::hint::black_box(());
                    }
                    *weights = sums.map(|sum| sum as u32);
                }
            },
        );
        weights.truncate(self.rows);
        self.rows * (self.stride + 2) / LANES
    }

    /// For a binary tableau, overwrites `keys` with a linear function of each row: the sum of the numbers that go with
    /// those of the given slots where the row is 1.
    pub fn hash_slots(&self, slots: &[(usize, u32)], keys: &mut Vec<u32>) {
        keys.resize(self.rows.next_multiple_of(LANES), 0);
        keys.fill(0);
        self.isa.accelerate(
            #[inline(always)]
            || {
                for &(slot, number) in slots {
                    let (column, bit) =
                        (self.words.as_chunks::<LANES>().0[slot / 64..].iter(), 1 << (slot % 64));
                    for (lanes, keys) in column.step_by(self.stride).zip(keys.as_chunks_mut::<LANES>().0) {
                        *keys = std::array::from_fn(|lane| {
                            keys[lane] ^ if lanes[lane] & bit != 0 { number } else { 0 }
                        });
                        std::hint::black_box(());
                    }
                }
            },
        );
        keys.truncate(self.rows);
    }

    #[inline(always)]
    fn tiles(&self) -> impl Iterator<Item = &[Lanes]> {
        self.words.as_chunks::<LANES>().0.chunks_exact(self.stride)
    }

    /// For a binary tableau, whether the sum of these rows has at most `most` nonzero entries.
    #[inline(always)]
    pub fn is_sum_within<const ROWS: usize>(&self, rows: [usize; ROWS], most: usize) -> bool {
        let rows = rows.map(|row| &self.words[self.start_of(row)..][..LANES * (self.stride - 1) + 1]);
        let mut weight = 0;
        for index in 0..self.stride - 1 {
            weight += rows.iter().fold(0, |sum, row| sum ^ row[LANES * index]).count_ones() as usize;
            // A test after every machine word would be mispredicted more often than it saves work.
            if index % 8 == 7 && weight > most {
                return false;
            }
        }
        weight <= most
    }

    pub fn isa(&self) -> Isa {
        self.isa
    }
}
