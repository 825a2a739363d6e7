//! Automorphisms: the usual shifts are tried, and the caller may give more.
//!
//! Invariant: an [`Automorphism`] leaves this layer only after the image of every row was found in the code, or
//! likewise for the dual.

use super::orbits::Partition;
use crate::code::{Basis, Field, Symbols, Term};
use crate::pulse::{Flow, Pulse};
use crate::rng::Rng;
use crate::stored::stored_by_fields;

/// The most fixed coordinates that are tried at either end.
const MOST_FIXED: usize = 3;

/// Sends the entry at coordinate j, times `factors[j]`, to coordinate `images[j]`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Automorphism {
    pub images: Vec<usize>,
    factors: Vec<u8>,
}

stored_by_fields! {
    Automorphism { images, factors }
}

impl Automorphism {
    /// `images` must be a permutation of the coordinates.
    pub fn from_permutation(
        basis: &Basis,
        images: &[usize],
        pulse: &mut Pulse,
    ) -> Flow<Option<Automorphism>> {
        Automorphism::unchecked(images.to_vec()).verified(basis, pulse)
    }

    pub(super) fn unchecked(images: Vec<usize>) -> Automorphism {
        Automorphism { factors: vec![1; images.len()], images }
    }

    /// Whether a stored one moves the symbols of a code with this many `columns`, each with one factor.
    pub fn fits(&self, field: &Field, columns: usize, width: usize) -> bool {
        let is_symbol =
            |images: &[usize]| images[0].is_multiple_of(width) && images[width - 1] == images[0] + width - 1;
        is_permutation(&self.images, columns)
            && self.images.chunks(width).all(is_symbol)
            && self.factors.len() == columns
            && self.factors.chunks(width).all(|factors| factors[0] == factors[width - 1])
            && self.factors.iter().all(|&factor| (1..field.q).contains(&factor.into()))
    }

    pub(super) fn verified(self, basis: &Basis, pulse: &mut Pulse) -> Flow<Option<Automorphism>> {
        let is_preserved = if has_small_dual(basis) {
            // The dual is preserved by the same permutation with the inverse factors.
            let field = &basis.matrix.field;
            let factors = self.factors.iter().map(|&factor| field.inv(factor)).collect();
            Automorphism { images: self.images.clone(), factors }.preserves(&basis.dual(pulse)?, pulse)?
        } else {
            self.preserves(basis, pulse)?
        };
        Ok(is_preserved.then_some(self))
    }

    fn preserves(&self, basis: &Basis, pulse: &mut Pulse) -> Flow<bool> {
        for row in basis.matrix.iter() {
            pulse.beat(2 * basis.n())?;
            if !basis.contains(self.apply(&basis.matrix.field, row), pulse)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn apply(&self, field: &Field, word: &[u64]) -> Vec<u64> {
        let mut image = vec![0; word.len()];
        for from in field.support(word) {
            field.set(&mut image, self.images[from], field.mul(self.factors[from], field.get(word, from)));
        }
        image
    }

    /// This one, and then `next`.
    pub(super) fn then(&self, next: &Automorphism, field: &Field) -> Automorphism {
        let moves = self.images.iter().zip(&self.factors);
        let (images, factors) =
            moves.map(|(&to, &factor)| (next.images[to], field.mul(factor, next.factors[to]))).unzip();
        Automorphism { images, factors }
    }

    /// The terms of the image ascend.
    pub fn apply_to_terms(&self, field: &Field, word: &[Term]) -> Vec<Term> {
        let moved = |term: &Term| {
            Term::new(self.images[term.column()], field.mul(self.factors[term.column()], term.value))
        };
        let mut image: Vec<Term> = word.iter().map(moved).collect();
        image.sort_unstable();
        image
    }

    /// The action on a summand with these ascending coordinates, if it maps the summand to itself.
    pub fn restrict(&self, coordinates: &[usize]) -> Option<Automorphism> {
        let images = coordinates.iter().map(|&from| coordinates.binary_search(&self.images[from]).ok());
        let factors = coordinates.iter().map(|&from| self.factors[from]).collect();
        Some(Automorphism { images: images.collect::<Option<_>>()?, factors })
    }

    /// The same moves, each of a symbol's columns together.
    pub(super) fn of_symbols(self, symbols: Symbols) -> Automorphism {
        if !symbols.is_paired() {
            return self;
        }
        let images = self.images.iter().flat_map(|&image| [2 * image, 2 * image + 1]).collect();
        Automorphism { images, factors: self.factors.iter().flat_map(|&factor| [factor; 2]).collect() }
    }

    /// Roughly the nanoseconds that `detect` takes where it finds one shift.
    pub fn detection_cost(basis: &Basis) -> f64 {
        let rows = if has_small_dual(basis) { basis.n() - basis.k() } else { basis.k() };
        let per_row = 6 * basis.n() + rows * basis.matrix.field.addition_cost(basis.matrix.stride);
        (rows * per_row + 1500 * basis.k()) as f64
    }

    /// Finds the cyclic, constacyclic, quasi-cyclic and quasi-twisted shifts that enlarge the orbits.
    pub fn detect(basis: &Basis, symbols: Symbols, pulse: &mut Pulse) -> Flow<Vec<Automorphism>> {
        let n = basis.n();
        let mut screen = Screen::new(basis, pulse)?;
        let mut found = Vec::new();
        let mut partition = Partition::singletons(n);
        let mut orbits = n;
        for shift in Shift::candidates(n / symbols.width()) {
            let shift = shift.widened(symbols.width());
            for twist in screen.twists(shift, pulse)? {
                pulse.beat(10 * n)?;
                if (0..n).all(|from| partition.root(from) == partition.root(shift.image(from).0)) {
                    break;
                }
                let moves = (0..n).map(|from| shift.image(from));
                let (images, factors) = moves.map(|(to, wraps)| (to, if wraps { twist } else { 1 })).unzip();
                if let Some(automorphism) = (Automorphism { images, factors }).verified(basis, pulse)? {
                    orbits -= (0..n).filter(|&from| partition.merge(from, automorphism.images[from])).count();
                    found.push(automorphism);
                }
            }
            if orbits == symbols.width() {
                break;
            }
        }
        Ok(found)
    }
}

/// A permutation of the coordinates, or of the qudits on both halves of (X|Z).
pub(crate) fn on_columns(images: &[usize], columns: usize) -> Vec<usize> {
    let n = images.len();
    (0..columns).map(|column| column / n * n + images[column % n]).collect()
}

pub(crate) fn is_permutation(images: &[usize], n: usize) -> bool {
    let mut is_free = vec![true; n];
    images.len() == n && images.iter().all(|&image| is_free.get_mut(image).is_some_and(std::mem::take))
}

fn has_small_dual(basis: &Basis) -> bool {
    3 * basis.k() > 2 * basis.n()
}

/// In each block of `block` coordinates, rotates those from `front` to `front + moving` by `step`.
#[derive(Clone, Copy)]
struct Shift {
    block: usize,
    front: usize,
    moving: usize,
    step: usize,
    /// The blocks fill the coordinates `start..end`.
    start: usize,
    end: usize,
}

impl Shift {
    /// Long cycles first.
    fn candidates(n: usize) -> Vec<Shift> {
        let mut shifts = Vec::new();
        for (start, back) in
            (0..=MOST_FIXED).flat_map(|start| (0..=MOST_FIXED).map(move |back| (start, back)))
        {
            let end = n.saturating_sub(back);
            let length = n.saturating_sub(start + back);
            let small = (1..=length.isqrt()).filter(|&divisor| length.is_multiple_of(divisor));
            for m in small.flat_map(|divisor| [divisor, length / divisor]).filter(|&m| m > 1) {
                let blocks = Shift { block: m, front: 0, moving: m, step: 1, start, end };
                shifts.push(blocks);
                if m < length {
                    shifts.push(Shift { block: length, moving: length, step: length / m, ..blocks });
                }
                if m < length && m > 2 && length == n {
                    shifts.extend([0, 1].map(|front| Shift { front, moving: m - 1, ..blocks }));
                }
            }
        }
        shifts.sort_by_key(|shift| std::cmp::Reverse(shift.moving / shift.step));
        shifts
    }

    /// The same shift of symbols that have `width` columns each.
    fn widened(self, width: usize) -> Shift {
        let Shift { block, front, moving, step, start, end } = self;
        let [block, front, moving, step, start, end] =
            [block, front, moving, step, start, end].map(|size| size * width);
        Shift { block, front, moving, step, start, end }
    }

    /// Where a coordinate goes, and whether it wraps around.
    fn image(self, from: usize) -> (usize, bool) {
        if from < self.start || from >= self.end {
            return (from, false);
        }
        match ((from - self.start) as u32 % self.block as u32).checked_sub(self.front as u32) {
            Some(place) if place as usize + self.step < self.moving => (from + self.step, false),
            Some(place) if (place as usize) < self.moving => (from + self.step - self.moving, true),
            _ => (from, false),
        }
    }
}

/// Rules shifts out after a few parity checks on one word, so that a random code costs next to nothing.
struct Screen<'a> {
    basis: &'a Basis,
    word: Vec<u8>,
    free_columns: Vec<usize>,
    rng: Rng,
}

impl<'a> Screen<'a> {
    fn new(basis: &'a Basis, pulse: &mut Pulse) -> Flow<Screen<'a>> {
        let field = &basis.matrix.field;
        let mut rng = Rng::new(0);
        let mut word = vec![0; basis.matrix.stride];
        for row in basis.matrix.iter() {
            pulse.beat(field.addition_cost(row.len()))?;
            field.add_scaled(&mut word, row, rng.below(field.q) as u8);
        }
        Ok(Screen { basis, word: field.unpack(&word, basis.n()), free_columns: basis.free_columns(), rng })
    }

    /// The factors at the wrap with which the word's preimage under `shift` may be a codeword.
    fn twists(&mut self, shift: Shift, pulse: &mut Pulse) -> Flow<Vec<u8>> {
        let matrix = &self.basis.matrix;
        let field = &self.basis.matrix.field;
        let mut twists: Vec<u8> = field.units().collect();
        for _ in 0..self.free_columns.len().min(32) {
            pulse.beat(5 * matrix.rows)?;
            let column = self.free_columns[self.rng.below(self.free_columns.len())];
            let entries =
                self.basis.pivots.iter().enumerate().map(|(row, &pivot)| (pivot, matrix.get(row, column)));
            let mut sums = [0; 2];
            for (coordinate, coefficient) in entries.chain([(column, field.neg(1))]) {
                let (to, wraps) = shift.image(coordinate);
                let sum = &mut sums[usize::from(wraps)];
                *sum = field.add(*sum, field.mul(coefficient, self.word[to]));
            }
            twists.retain(|&twist| field.add(field.mul(twist, sums[0]), sums[1]) == 0);
            if twists.is_empty() {
                break;
            }
        }
        Ok(twists)
    }
}
