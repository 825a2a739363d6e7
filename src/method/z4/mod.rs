//! The words of a code over Z4 that have one residue.
//!
//! Such a word is 1 or 3 on the support of the residue, and 0 or 2 elsewhere. Its *twos* are the columns where it is 2. The sets of
//! twos that occur are a coset of the torsion code, once that support is deleted.

use crate::code::{Basis, Matrix, Z4Basis, complement};
use crate::polling::{Flow, Poller};
use crate::tuning::z4::MOST_PLAIN_SETS;

/// The columns of a parity-check matrix of the torsion code. `None` if they are too long for one number each.
pub(crate) struct TorsionChecks(Option<Vec<u128>>);

impl TorsionChecks {
    pub fn of(torsion: &Basis, poller: &mut Poller) -> Flow<TorsionChecks> {
        if torsion.n() - torsion.k() > 128 {
            return Ok(TorsionChecks(None));
        }
        let checks = torsion.dual(poller)?.matrix;
        let column =
            |column| (0..checks.rows).fold(0, |bits, row| bits << 1 | u128::from(checks.get(row, column)));
        Ok(TorsionChecks(Some((0..checks.columns).map(column).collect())))
    }
}

pub(crate) struct Lifts<'a> {
    code: &'a Z4Basis,
    residue: Vec<u64>,
    /// Those of one word with this residue.
    high_bits: Vec<u64>,
}

/// The numbers of the sets of twos of each size, and one of the smallest.
#[derive(Default)]
pub(crate) struct SetsOfTwos {
    pub counts: Vec<u64>,
    pub smallest: Option<Vec<usize>>,
    /// Each set belongs to this power of 2 words, which differ in their signs.
    pub free_signs: usize,
}

/// The sets of twos are the words of `offset` plus the span of `torsion`, on these `columns`.
pub(crate) struct CosetOfTwos {
    pub columns: Vec<usize>,
    pub torsion: Basis,
    pub offset: Vec<u64>,
    pub free_signs: usize,
}

impl<'a> Lifts<'a> {
    pub fn new(code: &'a Z4Basis, residue: &[u8]) -> Lifts<'a> {
        let residue = code.high_bits.field.pack(residue);
        Lifts { code, high_bits: code.lift(&residue), residue }
    }

    fn outside(&self) -> Vec<usize> {
        complement(&Vec::from_iter(self.code.high_bits.field.support(&self.residue)), self.code.residue.n())
    }

    /// Tries every set of at most `most` twos. `None` if those are too many.
    pub fn try_each_set(&self, checks: &TorsionChecks, most: usize) -> Option<SetsOfTwos> {
        let (columns, binary) = (checks.0.as_ref()?, &self.code.high_bits.field);
        let weight = binary.weight(&self.residue);
        let (others, most) = (columns.len() - weight, most.min(columns.len() - weight));
        let sets = (0..most.min(others / 2))
            .fold(1.0, |sets, taken| sets * (others - taken) as f64 / (taken + 1) as f64);
        if sets > MOST_PLAIN_SETS {
            return None;
        }
        // The signs on the support are free, so syndromes count modulo its columns.
        let reduced =
            |span: &[u128], syndrome: u128| span.iter().fold(syndrome, |rest, &other| rest.min(rest ^ other));
        let mut span = Vec::with_capacity(weight);
        for column in binary.support(&self.residue) {
            span.extend(Some(reduced(&span, columns[column])).filter(|&rest| rest != 0));
        }
        let syndrome =
            reduced(&span, binary.support(&self.high_bits).fold(0, |sum, column| sum ^ columns[column]));
        let outside = if most == 0 { Vec::new() } else { self.outside() };
        let rests =
            Vec::from_iter(outside.into_iter().map(|column| (column, reduced(&span, columns[column]))));
        let mut found =
            SetsOfTwos { counts: vec![0; most + 1], smallest: None, free_signs: weight - span.len() };
        found.extend(&mut Vec::new(), syndrome, &rests);
        Some(found)
    }

    /// The same sets as a coset, for the binary engine to search.
    pub fn coset(&self, poller: &mut Poller) -> Flow<CosetOfTwos> {
        let (columns, Z4Basis { torsion, high_bits: Matrix { field, .. }, .. }) = (self.outside(), self.code);
        let shorter = Basis::echelon(
            &torsion.matrix.select(&Vec::from_iter(0..torsion.k()), &columns, poller)?,
            poller,
        )?;
        let offset =
            field.pack(&Vec::from_iter(columns.iter().map(|&column| field.get(&self.high_bits, column))));
        Ok(CosetOfTwos { free_signs: torsion.k() - shorter.k(), columns, torsion: shorter, offset })
    }

    /// A word with these `twos`, which are one of the sets that occur.
    pub fn word(&self, twos: &[usize], poller: &mut Poller) -> Flow<Vec<u8>> {
        let (binary, mut signs) = (&self.code.high_bits.field, self.high_bits.clone());
        twos.iter().for_each(|&column| signs[column / 64] ^= 1 << (column % 64));
        Basis::on(&self.code.torsion.matrix, self.outside(), poller)?.reduce(&mut signs, poller)?;
        let entry = |column| binary.get(&self.residue, column) + 2 * binary.get(&signs, column);
        let mut word = Vec::from_iter((0..self.code.residue.n()).map(entry));
        twos.iter().for_each(|&column| word[column] = 2);
        Ok(word)
    }
}

impl SetsOfTwos {
    /// Counts the sets that hold the `chosen` columns, and others of the `later` ones that add up to the `syndrome`.
    fn extend(&mut self, chosen: &mut Vec<usize>, syndrome: u128, later: &[(usize, u128)]) {
        if syndrome == 0 {
            self.counts[chosen.len()] += 1;
            if self.smallest.as_ref().is_none_or(|smallest| chosen.len() < smallest.len()) {
                self.smallest = Some(chosen.clone());
            }
        }
        let room = self.counts.len() - 1 - chosen.len();
        for (place, &(column, rest)) in later.iter().enumerate().take_while(|_| room > 0) {
            if room > 1 || rest == syndrome {
                chosen.push(column);
                self.extend(chosen, syndrome ^ rest, &later[place + 1..]);
                chosen.pop();
            }
        }
    }
}
