//! The words that a question is about: those of a linear code, less the trivial ones of a quantum code.

use super::quantum::{Kind, Sector, twisted};
use super::{Basis, Code, Field, Matrix, Subcode, check_generator_size};
use crate::error::Abort;
use crate::pulse::{Flow, Pulse};

/// What an answer and a checkpoint need to know of them, however they are held.
pub(crate) trait Words {
    fn field(&self) -> &Field;

    /// The greatest weight.
    fn length(&self) -> usize;

    /// What an answer calls the dimension: the logical qudits of a quantum code.
    fn dimension(&self) -> usize;

    /// Whether there is no word that counts.
    fn is_empty(&self) -> bool;

    /// Whether these entries are a word that counts: a codeword that is not zero and not trivial.
    fn holds(&self, entries: &[u8], pulse: &mut Pulse) -> Flow<bool>;

    /// What tells these words from all others over their field and of their size.
    fn defining_words(&self) -> Box<dyn Iterator<Item = u64> + '_>;

    fn weight(&self, entries: &[u8]) -> usize {
        let is_nonzero =
            |place: usize| entries[place..].iter().step_by(self.length()).any(|&entry| entry != 0);
        (0..self.length()).filter(|&place| is_nonzero(place)).count()
    }
}

/// The words by a generator matrix.
pub(crate) struct Space {
    /// In echelon form. Unless the `kind` is linear, its columns are (X|Z).
    pub basis: Basis,
    pub kind: Kind,
    /// It depends on the code alone, and not on its generators.
    pub subcode: Option<Subcode>,
    pub dimension: usize,
    /// The rows that the code was given by, if they are checks or stabilizers.
    pub given: Option<Code>,
}

impl Space {
    /// `code` is linear or additive.
    pub fn spanned(code: &Code, basis: Basis) -> Space {
        let given = code.by_checks.then(|| code.clone());
        Space { dimension: basis.k(), basis, kind: code.kind, subcode: None, given }
    }

    pub fn of(code: &Code, pulse: &mut Pulse) -> Result<Space, Abort> {
        if matches!(code.kind, Kind::Linear | Kind::Additive) {
            return Ok(Space::spanned(code, code.basis(pulse)?));
        }
        let given = code.by_checks.then(|| code.clone());
        let group = Basis::echelon(&*code.rows.dense(pulse)?, pulse)?;
        check_generator_size(2 * code.length() - group.k(), 2 * code.length())?;
        // All that commutes with the centre of the group is the group, and what commutes with all of it.
        let both = commutant(&group.matrix, pulse)?.matrix.above(&group.matrix, pulse)?;
        let normaliser = Basis::echelon(&both, pulse)?;
        drop(both);
        let dimension = (normaliser.k() - group.k()) / 2;
        let sector = if let Kind::Css(sector) = code.kind { sector } else { None };
        if dimension == 0 {
            let stabilizers = Basis::echelon(&commutant(&normaliser.matrix, pulse)?.matrix, pulse)?;
            let basis = in_sector(stabilizers, sector, pulse)?;
            return Ok(Space { basis, kind: code.kind, subcode: None, dimension, given });
        }
        let basis = in_sector(normaliser, sector, pulse)?;
        let subcode = Subcode::within(&basis, &in_sector(group, sector, pulse)?, pulse)?;
        Ok(Space { basis, kind: code.kind, subcode: Some(subcode), dimension, given })
    }
}

impl Words for Space {
    fn field(&self) -> &Field {
        &self.basis.matrix.field
    }

    fn length(&self) -> usize {
        if self.kind == Kind::Linear { self.basis.n() } else { self.basis.n() / 2 }
    }

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn is_empty(&self) -> bool {
        self.basis.k() == 0
    }

    fn holds(&self, entries: &[u8], pulse: &mut Pulse) -> Flow<bool> {
        let field = &self.basis.matrix.field;
        if entries.len() != self.basis.n() || entries.iter().any(|&entry| usize::from(entry) >= field.q) {
            return Ok(false);
        }
        let word = field.pack(entries);
        let is_trivial =
            field.weight(&word) == 0 || self.subcode.as_ref().is_some_and(|subcode| subcode.holds(&word));
        Ok(!is_trivial && self.basis.contains(word, pulse)?)
    }

    fn defining_words(&self) -> Box<dyn Iterator<Item = u64> + '_> {
        let checks = self.subcode.iter().flat_map(|subcode| subcode.checks.words());
        let counts_pairs = (self.kind != Kind::Linear).then_some(2);
        Box::new(self.basis.matrix.words().iter().chain(checks).copied().chain(counts_pairs))
    }
}

fn commutant(rows: &Matrix, pulse: &mut Pulse) -> Flow<Basis> {
    Basis::echelon(&twisted(rows, pulse)?, pulse)?.dual(pulse)
}

/// Each row of `group` is all X or all Z, if there is a `sector`.
fn in_sector(group: Basis, sector: Option<Sector>, pulse: &mut Pulse) -> Flow<Basis> {
    let Some(sector) = sector else { return Ok(group) };
    let is_kept = |&row: &usize| (2 * group.pivots[row] < group.n()) == (sector == Sector::X);
    let rows: Vec<usize> = (0..group.k()).filter(is_kept).collect();
    let all_columns: Vec<usize> = (0..group.n()).collect();
    let pivots = rows.iter().map(|&row| group.pivots[row]).collect();
    Ok(Basis { matrix: group.matrix.select(&rows, &all_columns, pulse)?, pivots })
}
