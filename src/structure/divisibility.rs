//! The weights that cannot occur.
//!
//! Invariant: the weight of every word that counts is one of `residues` modulo `modulus`.

use crate::code::{Elimination, Field, Matrix, Observables, Symbols};
use crate::polling::{Flow, Poller};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Divisibility {
    pub modulus: usize,
    pub residues: &'static [usize],
}

impl Divisibility {
    pub const NONE: Divisibility = Divisibility::multiples_of(1);
    pub const EVEN: Divisibility = Divisibility::multiples_of(2);
    pub const ODD: Divisibility = Divisibility { modulus: 2, residues: &[1] };

    const fn multiples_of(modulus: usize) -> Divisibility {
        Divisibility { modulus, residues: &[0] }
    }

    /// The weights of the words that count, in the code with these `generators`.
    pub fn of(
        generators: &Matrix,
        symbols: Symbols,
        observables: Option<&Observables>,
        poller: &mut Poller,
    ) -> Flow<Divisibility> {
        let of_all = Divisibility::of_all_words(generators, symbols, poller)?;
        Ok(observables.map_or(of_all, |observables| of_all.outside(observables, generators, symbols)))
    }

    /// The same from `checks`. The weight of a binary word is its product with all ones, which may be a check, or the
    /// only observable.
    pub fn of_checks(
        checks: &Elimination,
        observables: Option<&Observables>,
        field: &Field,
        poller: &mut Poller,
    ) -> Flow<Divisibility> {
        if field.q != 2 {
            return Ok(Divisibility::NONE);
        }
        let mut ones = field.pack(&vec![1; checks.columns()]);
        if checks.spans(ones.clone(), poller)? {
            return Ok(Divisibility::EVEN);
        }
        let Some(observables) = observables.filter(|observables| observables.rows.rows == 1) else {
            return Ok(Divisibility::NONE);
        };
        field.add_scaled(&mut ones, observables.rows.row(0), 1);
        Ok(if checks.spans(ones, poller)? { Divisibility::ODD } else { Divisibility::NONE })
    }

    fn of_all_words(generators: &Matrix, symbols: Symbols, poller: &mut Poller) -> Flow<Divisibility> {
        let field = &generators.field;
        if symbols.is_paired() {
            return Divisibility::of_pairs(generators, symbols, poller);
        }
        // The weight is x·x modulo 3 over GF(3), and the Hermitian x·x modulo 2 over GF(4).
        let (modulus, conjugate): (usize, &dyn Fn(u8) -> u8) = match field.q {
            2 => return Divisibility::of_binary(generators, poller),
            3 => (3, &|entry| entry),
            4 => (2, &|entry| field.mul(entry, entry)),
            _ => return Ok(Divisibility::NONE),
        };
        let is_self_orthogonal = all_pairs(generators, poller, |a, b| {
            let product = |column| field.mul(field.get(a, column), conjugate(field.get(b, column)));
            field.support(a).fold(0, |sum, column| field.add(sum, product(column))) == 0
        })?;
        Ok(if is_self_orthogonal { Divisibility::multiples_of(modulus) } else { Divisibility::NONE })
    }

    /// The same for the words that are not trivial. If the trivial ones are the even half of a binary code, they are odd.
    fn outside(self, observables: &Observables, generators: &Matrix, symbols: Symbols) -> Divisibility {
        let field = &generators.field;
        let is_half = field.q == 2 && !symbols.is_paired() && observables.rows.rows == 1;
        if !is_half
            || generators.iter().any(|row| observables.vanish_on(row) != field.weight(row).is_multiple_of(2))
        {
            self
        } else if self.residues == [0, 3] {
            Divisibility { modulus: 4, residues: &[3] }
        } else {
            Divisibility::ODD
        }
    }

    /// On binary pairs the parity of the weight is a quadratic form, so it vanishes if it does on the rows and their sums
    /// by twos.
    fn of_pairs(generators: &Matrix, symbols: Symbols, poller: &mut Poller) -> Flow<Divisibility> {
        let field = &generators.field;
        let is_even = |a: &[u64], b: &[u64]| {
            let of_sum: usize = a.iter().zip(b).map(|(a, b)| symbols.count(field, a ^ b)).sum();
            symbols.weight(field, a).is_multiple_of(2) && of_sum.is_multiple_of(2)
        };
        let is_even = field.q == 2 && all_pairs(generators, poller, is_even)?;
        Ok(if is_even { Divisibility::multiples_of(2) } else { Divisibility::NONE })
    }

    /// The extended code is doubly even if its rows are, and are orthogonal to each other.
    fn of_binary(generators: &Matrix, poller: &mut Poller) -> Flow<Divisibility> {
        let mut row_residues = [false; 4];
        for row in generators.iter() {
            poller.add_work(row.len())?;
            row_residues[generators.field.weight(row) % 4] = true;
        }
        let is_even = !row_residues[1] && !row_residues[3];
        let extends_to_doubly_even = !row_residues[1]
            && !row_residues[2]
            && all_pairs(generators, poller, |a, b| {
                let sums = a.iter().zip(b).fold([0; 3], |[x, y, xy], (a, b)| [x ^ a, y ^ b, xy ^ (a & b)]);
                let [a_parity, b_parity, product] = sums.map(|sum: u64| sum.count_ones() % 2);
                product == a_parity & b_parity
            })?;
        Ok(match (is_even, extends_to_doubly_even) {
            (true, true) => Divisibility::multiples_of(4),
            (false, true) => Divisibility { modulus: 4, residues: &[0, 3] },
            (true, false) => Divisibility::multiples_of(2),
            (false, false) => Divisibility::NONE,
        })
    }

    pub fn is_even(self) -> bool {
        self.modulus.is_multiple_of(2) && self.residues.iter().all(|residue| residue.is_multiple_of(2))
    }

    fn allows(self, weight: usize) -> bool {
        self.modulus == 1 || self.residues.contains(&(weight % self.modulus))
    }

    /// The greatest possible weight up to `weight`.
    pub fn round_down(self, weight: usize) -> usize {
        (0..=weight).rev().find(|&weight| self.allows(weight)).unwrap_or(0)
    }

    /// The least possible weight from `weight` on.
    pub fn round_up(self, weight: usize) -> usize {
        (weight..weight + self.modulus).find(|&weight| self.allows(weight)).unwrap_or(weight)
    }
}

/// Whether `holds` for every two rows, equal ones included.
fn all_pairs(matrix: &Matrix, poller: &mut Poller, holds: impl Fn(&[u64], &[u64]) -> bool) -> Flow<bool> {
    for first in 0..matrix.rows {
        for second in 0..=first {
            poller.add_work(8 * matrix.field.addition_cost(matrix.stride))?;
            if !holds(matrix.row(first), matrix.row(second)) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
