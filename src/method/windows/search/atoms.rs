//! What each position of a window adds to a list entry: a syndrome, and the words that the kernel reads.
//!
//! A pivot contributes its row, and a check minus its unit vector. Summed over a word's entries on the window,
//! with the offset of a coset, that gives zero on the checks and the word itself on the payload.
//!
//! Checkpoints depend on the order of the positions and on the mixing of the syndromes.

use super::Site;
use super::bitplanes::encode;
use super::digits::Digits;
use crate::code::{Matrix, complement};
use crate::kernel::Shape;
use crate::memory;
use crate::pulse::{Flow, Pulse};
use crate::rng::Rng;

#[derive(Clone, Copy)]
pub(super) enum Position {
    Row(usize),
    /// With its column.
    Check(usize),
}

/// Atom `position * (q − 1) + coefficient − 1` is a position with a coefficient. The last is the offset.
pub(super) struct Atoms {
    pub positions: Vec<Position>,
    pub shape: Shape,
    pub digits: Digits,
    pub syndromes: Vec<u64>,
    words: Vec<u32>,
}

impl Atoms {
    pub fn new(site: Site, shape: Shape, bucket_digits: usize, pulse: &mut Pulse) -> Flow<Atoms> {
        let field = site.field();
        let matrix = &site.basis.matrix;
        let width = site.width();
        // The checks are spread evenly, so that every range of positions reaches every syndrome.
        let checks_below = |position: usize| position * site.checks.len() / width;
        let position = |index: usize| match checks_below(index) {
            before if checks_below(index + 1) > before => Position::Check(site.checks[before]),
            before => Position::Row(index - before),
        };
        let positions: Vec<Position> = (0..width).map(position).collect();
        let entry = |index: usize, column: usize| match positions.get(index) {
            Some(&Position::Row(row)) => matrix.get(row, column),
            Some(&Position::Check(check)) => field.neg(u8::from(check == column)),
            None => site.offset.map_or(0, |offset| field.get(offset, column)),
        };

        let mut rng = Rng::new(0);
        let mut mixed = Matrix::from_fn(field, site.checks.len(), width + 1, |check, index| {
            entry(index, site.checks[check])
        })?;
        for target in 0..mixed.rows {
            for source in (0..mixed.rows).filter(|&source| source != target) {
                mixed.add_row(target, source, rng.below(field.q) as u8);
            }
        }
        // Neighbouring columns are often alike, which would weaken the filter.
        let mut columns = complement(&[&site.basis.pivots, site.checks].concat(), matrix.columns);
        rng.shuffle(&mut columns);
        columns.extend(site.checks);
        columns.truncate(32 * shape.blocks);

        let digits = Digits::new(field, bucket_digits);
        let count = width * (field.q - 1) + 1;
        let mut syndromes = memory::with_capacity(count)?;
        let mut words = memory::zeroed(count * shape.words())?;
        for (atom, words) in words.chunks_mut(shape.words()).enumerate() {
            pulse.beat(3 * columns.len())?;
            let index = atom / (field.q - 1);
            let multiples = field.multiples((atom % (field.q - 1) + 1) as u8);
            let symbol = |check| u64::from(multiples[usize::from(mixed.get(check, index))]);
            syndromes.push(digits.pack(
                (0..mixed.rows).rev().fold(0, |number, check| number * field.q as u64 + symbol(check)),
            ));
            encode(field, columns.iter().map(|&column| multiples[usize::from(entry(index, column))]), words);
        }
        Ok(Atoms { positions, shape, digits, syndromes, words })
    }

    pub fn offset(&self) -> usize {
        self.syndromes.len() - 1
    }

    #[inline(always)]
    pub fn words(&self, atom: usize) -> &[u32] {
        &self.words[atom * self.shape.words()..][..self.shape.words()]
    }
}
