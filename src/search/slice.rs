//! Generates the entries of one side that lie in one slice, sorted by bucket.
//!
//! Each short entry adds itself to a run of its table. A slice that outgrows its room, as those of sparse and
//! structured codes can, comes in several pieces.

use std::array::from_fn;
use std::ops::Range;

use super::atoms::Atoms;
use super::side::{Shorts, Side};
use super::slicer::{Adder, with_digit_bits};
use crate::kernel::{Buckets, CHUNK, Isa, Planes, Sorter, prefetch};
use crate::pulse::{Flow, Pulse};

/// How many runs ahead the tables are fetched.
const LOOKAHEAD: usize = 6;

/// Up to `CHUNK` table entries from `source` become the entries from `target`.
#[derive(Clone, Copy)]
struct Chunk {
    source: u32,
    target: u32,
    short: u32,
    table: u32,
}

#[derive(Default)]
pub(crate) struct Slice {
    pub(super) shorts: Shorts,
    /// For each short entry, the part of its table that is still to be read.
    runs: Vec<Range<u32>>,
    next_run: usize,
    chunks: Vec<Chunk>,
    keys: Vec<u32>,
    /// The entries in the current piece.
    len: usize,
    sorter: Sorter,
    /// The one bucket of a side that has no bucket digits, and so is not sorted.
    unsorted_starts: Option<[u32; 2]>,
    unsorted: Planes,
    planes: Planes,
}

impl Slice {
    /// Starts on the slice with these packed digits.
    pub(super) fn begin(&mut self, side: &Side, atoms: &Atoms, slice: u64) {
        self.runs.clear();
        self.runs.extend(self.shorts.entries.iter().map(|short| {
            let index = atoms.digits.number(atoms.digits.add(slice, short.slice));
            let starts = &side.table(short.table.into()).sorter.starts()[index..index + 2];
            starts[0]..starts[1]
        }));
        self.next_run = 0;
    }

    /// Generates the next piece of at most `capacity` entries. Returns false if nothing was left.
    pub(super) fn advance(&mut self, side: &Side, atoms: &Atoms, capacity: usize, isa: Isa, pulse: &mut Pulse) -> Flow<bool> {
        (self.len, self.unsorted_starts) = (0, None);
        self.chunks.clear();
        while self.next_run < self.runs.len() && self.len + CHUNK <= capacity {
            // Room comes in steps, so that a small slice touches little memory and a large one can be stopped.
            let room = capacity.min(self.len + (1 << 14).min(256 + 4 * self.len));
            if self.keys.len() < room {
                self.keys.resize(room, 0);
            }
            let (before, add) = (self.next_run, atoms.digits.bucket_adder());
            match side.field.p {
                2 => isa.accelerate(#[inline(always)] || self.list_keys(side, room, |a, b| a ^ b)),
                _ => isa.accelerate(#[inline(always)] || self.list_keys(side, room, add)),
            }
            pulse.beat(2000 + 10 * (self.next_run - before))?;
        }
        if self.len == 0 {
            return Ok(false);
        }
        if side.bucket_digits == 0 {
            self.unsorted_starts = Some([0, self.len as u32]);
        } else {
            atoms.digits.number_buckets(&mut self.keys[..self.len]);
            self.sorter.sort(&self.keys[..self.len], side.field.p.pow(side.bucket_digits as u32), pulse)?;
        }
        with_digit_bits!(side.field, BITS => self.list_planes::<BITS>(side, atoms.shape.words(), isa, pulse))?;
        Ok(true)
    }

    /// Lists the buckets of further entries, and where they come from, until `room` is used up.
    #[inline(always)]
    fn list_keys(&mut self, side: &Side, room: usize, add: impl Fn(u32, u32) -> u32) {
        let (shorts, runs, keys) = (&self.shorts.entries[..], &mut self.runs[..], &mut self.keys[..room]);
        let (mut len, mut index) = (self.len, self.next_run);
        'runs: while index < runs.len() {
            if let Some(ahead) = runs.get(index + LOOKAHEAD) {
                let table = side.table(shorts[index + LOOKAHEAD].table.into());
                for line in [0, CHUNK] {
                    prefetch(&table.keys, ahead.start as usize + line);
                    prefetch(table.planes.plane(0), ahead.start as usize + line);
                }
            }
            let (short, Range { mut start, end }) = (shorts[index], runs[index].clone());
            let (table, beyond) = (&side.table(short.table.into()).keys[..], (u32::from(short.places) + 1) << 16);
            while start < end {
                let Some(out) = keys[len..].first_chunk_mut::<CHUNK>() else {
                    runs[index].start = start;
                    break 'runs;
                };
                let found: [u32; CHUNK] = *table[start as usize..].first_chunk().expect("a spare chunk");
                let mut count = 0;
                for lane in 0..CHUNK {
                    out[lane] = add(found[lane] & 0xffff, short.bucket);
                    count += u32::from((found[lane] < beyond) & ((lane as u32) < end - start));
                }
                self.chunks.push(Chunk { source: start, target: len as u32, short: index as u32, table: short.table.into() });
                len += count as usize;
                start += CHUNK as u32;
                if count < CHUNK as u32 {
                    break;
                }
            }
            index += 1;
        }
        (self.len, self.next_run) = (len, index);
    }

    /// One digit at a time, so that what the sort reads at random stays in the nearest cache.
    fn list_planes<const BITS: usize>(&mut self, side: &Side, words: usize, isa: Isa, pulse: &mut Pulse) -> Flow {
        let adder = Adder::<BITS>::new(&side.field);
        self.planes.reshape(words, self.len);
        self.unsorted.reshape(BITS, self.len);
        let mut sources: Vec<[&[u32]; BITS]> = Vec::with_capacity(side.tables.len());
        for first in (0..words).step_by(BITS) {
            pulse.beat(self.chunks.len() * 4)?;
            sources.clear();
            sources.extend((0..side.tables.len()).map(|table| side.table(table).planes.planes(first)));
            let is_sorted = self.unsorted_starts.is_none();
            let mut out = if is_sorted { self.unsorted.planes_mut(0) } else { self.planes.planes_mut(first) };
            let (chunks, addends) = (&self.chunks[..], &self.shorts.words[..]);
            isa.accelerate(
                #[inline(always)]
                || {
                    for chunk in chunks {
                        let addend = &addends[chunk.short as usize * words + first..][..BITS];
                        let source = (&sources[chunk.table as usize], chunk.source as usize);
                        adder.add_chunk(source, from_fn(|bit| addend[bit]), (&mut out, chunk.target as usize));
                    }
                },
            );
            for bit in (0..BITS).filter(|_| is_sorted) {
                self.sorter.gather(self.unsorted.plane(bit), self.planes.plane_mut(first + bit), pulse)?;
            }
        }
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn buckets(&self) -> Buckets<'_> {
        let starts = self.unsorted_starts.as_ref().map_or(self.sorter.starts(), |starts| starts);
        Buckets { planes: &self.planes, starts }
    }

    /// The rank of the subset at this index of the piece.
    pub(super) fn rank(&self, side: &Side, index: usize) -> u64 {
        let index = if self.unsorted_starts.is_some() { index as u32 } else { self.sorter.order()[index] };
        let chunk = self.chunks[self.chunks.partition_point(|chunk| chunk.target <= index) - 1];
        let in_table = side.table(chunk.table as usize).sorter.order()[(chunk.source + index - chunk.target) as usize];
        self.shorts.entries[chunk.short as usize].first_rank + u64::from(in_table)
    }
}
