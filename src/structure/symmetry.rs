//! Automorphisms, and their check against a code.
//!
//! Invariant: an [`Automorphism`] leaves this layer only after the image of every row was found in the code, or
//! likewise for the dual.

use std::collections::{HashMap, HashSet};

use crate::code::{Basis, Elimination, Field, Observables, Shifts, Sparse, Symbols, Term};
use crate::polling::{Flow, Poller};
use crate::stored::stored_by_fields;

/// Sends the entry at coordinate j, times `factors[j]`, to coordinate `images[j]`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Automorphism {
    pub images: Vec<usize>,
    pub factors: Vec<u8>,
}

/// Sparse checks with their row reduction, and the observables that go with them.
#[derive(Clone, Copy)]
pub(crate) struct CheckSpace<'a> {
    pub rows: &'a Sparse,
    pub span: &'a Elimination,
    pub observables: Option<&'a Observables>,
}

stored_by_fields! {
    Automorphism { images, factors }
}

impl Automorphism {
    /// `images` must be a permutation of the coordinates.
    pub fn from_permutation(
        basis: &Basis,
        images: &[usize],
        poller: &mut Poller,
    ) -> Flow<Option<Automorphism>> {
        Automorphism::unchecked(images.to_vec()).verified(basis, poller)
    }

    pub(crate) fn unchecked(images: Vec<usize>) -> Automorphism {
        Automorphism { factors: vec![1; images.len()], images }
    }

    /// The maps that a construction from polynomials suggests for this many `columns`. They are not yet checked.
    pub fn of_shifts(shifts: Shifts, columns: usize) -> Vec<Automorphism> {
        // Each run of `period` columns is turned by `step` places.
        let turn = |period: usize, step: usize, twist: u8| {
            let image = |from: usize| from - from % period + (from + step) % period;
            let factors = (0..columns).map(|from| if image(from) <= from { twist } else { 1 }).collect();
            (period > step).then(|| Automorphism { images: (0..columns).map(image).collect(), factors })
        };
        let turns = match shifts {
            Shifts::Twisted { size, twist } => [turn(size, 1, twist), None],
            Shifts::Torus([l, m]) => [turn(l * m, m, 1), turn(m, 1, 1)],
        };
        turns.into_iter().flatten().collect()
    }

    /// The one with these `images`, if some factors make it one. The code is no direct sum.
    pub(crate) fn with_any_factors(
        basis: &Basis,
        images: Vec<usize>,
        poller: &mut Poller,
    ) -> Flow<Option<Automorphism>> {
        let field = &basis.matrix.field;
        let mut sources = vec![0; images.len()];
        (0..images.len()).for_each(|from| sources[images[from]] = from);
        let moved = basis.matrix.select(&Vec::from_iter(0..basis.k()), &sources, poller)?;
        let moved = Basis::on(&moved, basis.pivots.iter().copied(), poller)?;
        if moved.k() < basis.k() {
            return Ok(None);
        }
        // An entry of the systematic form changes by the factor of its column over that of its pivot.
        let mut factors = vec![0; images.len()];
        factors[basis.pivots[0]] = 1;
        let mut waiting: Vec<usize> = (0..basis.k()).collect();
        while let Some(index) = waiting
            .iter()
            .position(|&row| field.support(basis.matrix.row(row)).any(|column| factors[column] != 0))
        {
            poller.add_work(10 * basis.n())?;
            let row = waiting.swap_remove(index);
            let ratio =
                |column| field.mul(basis.matrix.get(row, column), field.inv(moved.matrix.get(row, column)));
            let support = || field.support(basis.matrix.row(row));
            let known = support().find(|&column| factors[column] != 0).expect("it was found");
            let of_pivot = field.mul(factors[known], field.inv(ratio(known)));
            support().for_each(|column| factors[column] = field.mul(of_pivot, ratio(column)));
        }
        if factors.contains(&0) {
            return Ok(None);
        }
        let factors = images.iter().map(|&to| factors[to]).collect();
        Automorphism { images, factors }.verified(basis, poller)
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

    pub fn verified(self, basis: &Basis, poller: &mut Poller) -> Flow<Option<Automorphism>> {
        Ok(self.preserves(basis, poller)?.then_some(self))
    }

    /// The map that preserves the dual of each code that this one preserves.
    pub fn dual(&self, field: &Field) -> Automorphism {
        let factors = self.factors.iter().map(|&factor| field.inv(factor)).collect();
        Automorphism { images: self.images.clone(), factors }
    }

    pub fn preserves(&self, basis: &Basis, poller: &mut Poller) -> Flow<bool> {
        if has_small_dual(basis) {
            self.dual(&basis.matrix.field).maps_rows_into(&basis.dual(poller)?, poller)
        } else {
            self.maps_rows_into(basis, poller)
        }
    }

    /// Whether it maps the checks of `source` into the span of those of `target`, and its observables into the span of the
    /// checks and the observables of `target`.
    pub fn maps_checks(&self, source: CheckSpace, target: CheckSpace, poller: &mut Poller) -> Flow<bool> {
        let (field, columns) = (&source.rows.field, source.rows.columns);
        let known: HashSet<&[Term]> = target.rows.iter().collect();
        for row in source.rows.iter() {
            poller.add_work(100 + 40 * row.len())?;
            let image = self.apply_to_terms(field, row);
            if !known.contains(&image[..]) && !target.span.spans(field.pack_terms(&image, columns), poller)? {
                return Ok(false);
            }
        }
        let Some((observables, of_target)) = source.observables.zip(target.observables) else {
            return Ok(source.observables.is_none());
        };
        let reduced = Observables { rows: of_target.rows.copy(poller)? }.modulo(target.span, poller)?;
        let reduced = Basis::echelon(&reduced.rows, poller)?;
        for row in observables.rows.iter() {
            poller.add_work(2 * columns)?;
            let mut image = self.apply(field, row);
            target.span.reduce(&mut image, poller)?;
            if !reduced.contains(image, poller)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn maps_rows_into(&self, basis: &Basis, poller: &mut Poller) -> Flow<bool> {
        for row in basis.matrix.iter() {
            poller.add_work(2 * basis.n())?;
            if !basis.contains(self.apply(&basis.matrix.field, row), poller)? {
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
    pub(crate) fn then(&self, next: &Automorphism, field: &Field) -> Automorphism {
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

    /// The action on a summand with these coordinates, if it maps the summand to itself.
    pub fn restrict(&self, coordinates: &[usize]) -> Option<Automorphism> {
        let places: HashMap<usize, usize> = coordinates.iter().copied().zip(0..).collect();
        let images = coordinates.iter().map(|&from| places.get(&self.images[from]).copied());
        let factors = coordinates.iter().map(|&from| self.factors[from]).collect();
        Some(Automorphism { images: images.collect::<Option<_>>()?, factors })
    }

    /// The same moves, each of a symbol's columns together.
    pub(crate) fn of_symbols(self, symbols: Symbols) -> Automorphism {
        if !symbols.is_paired() {
            return self;
        }
        let images = self.images.iter().flat_map(|&image| [2 * image, 2 * image + 1]).collect();
        Automorphism { images, factors: self.factors.iter().flat_map(|&factor| [factor; 2]).collect() }
    }

    /// Roughly the nanoseconds that it takes to find and check one shift.
    pub fn detection_cost(basis: &Basis) -> f64 {
        let rows = if has_small_dual(basis) { basis.n() - basis.k() } else { basis.k() };
        let per_row = 6 * basis.n() + rows * basis.matrix.field.addition_cost(basis.matrix.stride);
        (rows * per_row + 1500 * basis.k()) as f64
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

/// Each starts at its least member.
pub(crate) fn cycles_of(images: &[usize]) -> Vec<Vec<usize>> {
    let mut is_free = vec![true; images.len()];
    let mut cycle_from = |first: usize| {
        let members = std::iter::successors(Some(first), |&member| Some(images[member]));
        members.take_while(|&member| std::mem::take(&mut is_free[member])).collect::<Vec<usize>>()
    };
    (0..images.len()).map(&mut cycle_from).filter(|cycle| !cycle.is_empty()).collect()
}

fn has_small_dual(basis: &Basis) -> bool {
    3 * basis.k() > 2 * basis.n()
}
