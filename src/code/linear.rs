//! The public [`Code`]: a matrix as the caller gave it, and what its rows stand for.

use std::sync::Arc;

use super::entries::{check_entries, count_rows, sparse_rows};
use super::{
    Basis, Elimination, Field, GivenRows, Kind, Matrix, Observables, Provenance, Reduced, Rows, Z4Basis,
    check_generator_size, twisted,
};
use crate::error::Abort;
use crate::polling::Poller;
use crate::{Error, memory};

/// A linear code over GF(q).
///
/// A field element is the byte whose base-p digits are its coefficients in the root of the Conway
/// polynomial (GAP's `Z(q)`), lowest first. In a prime field that is the residue itself.
///
/// Rows may be dependent or zero. The length is at most 2^20, and a dense matrix has at most 2^31 entries.
#[derive(Clone, Debug)]
pub struct Code {
    pub(crate) rows: Rows,
    /// The rows are parity checks, or stabilizers. Row reduction is left to the search, which can be stopped.
    pub(crate) by_checks: bool,
    /// A code that the caller holds as a `Code` is always linear.
    pub(crate) kind: Kind,
    pub(crate) provenance: Option<Arc<Provenance>>,
}

impl Code {
    /// The code of length `n` over GF(`q`), q ≤ 256, that is spanned by the rows in `entries` (row-major).
    pub fn from_generator(q: usize, n: usize, entries: &[u8]) -> Result<Code, Error> {
        Code::pack_entries(q, n, entries, &mut Poller::unlinked()).map_err(Abort::into_error)
    }

    pub(crate) fn pack_entries(
        q: usize,
        n: usize,
        entries: &[u8],
        poller: &mut Poller,
    ) -> Result<Code, Abort> {
        let field = Field::new(q)?;
        let mut matrix = Matrix::zero(&field, count_rows(entries.len(), n, n)?, n)?;
        for (row, entries) in entries.chunks(n.max(1)).enumerate() {
            poller.add_work(n)?;
            check_entries(&field, entries, || format!("row {}", row + 1))?;
            field.pack_into(matrix.row_mut(row), entries);
        }
        Ok(Code::spanned_by(matrix))
    }

    /// The code whose parity checks are the rows in `entries` (row-major).
    pub fn from_parity_check(q: usize, n: usize, entries: &[u8]) -> Result<Code, Error> {
        Code::from_generator(q, n, entries)?.dual()
    }

    /// The code of length `n` whose parity checks have these entries: (row, column, value), from 0 and in any order.
    /// The matrix stays sparse, so that it may be far larger than a dense one.
    pub fn from_sparse_checks(q: usize, n: usize, entries: &[(usize, usize, u8)]) -> Result<Code, Error> {
        Code::spanned_by(sparse_rows(&Field::new(q)?, n, entries)?).dual()
    }

    /// A binary code from rows of ⌈n/32⌉ words: coordinate j is bit j % 32 of word j / 32.
    /// Bits past `n` are ignored.
    pub fn from_packed_bits(n: usize, words: &[u32]) -> Result<Code, Error> {
        Code::pack_bits(n, words, &mut Poller::unlinked()).map_err(Abort::into_error)
    }

    pub(crate) fn pack_bits(n: usize, words: &[u32], poller: &mut Poller) -> Result<Code, Abort> {
        let rows = count_rows(words.len(), n.div_ceil(32), n)?;
        let mut matrix = Matrix::zero(&Field::new(2)?, rows, n)?;
        for (row, halves) in words.chunks(n.div_ceil(32).max(1)).enumerate() {
            poller.add_work(2 * halves.len())?;
            let row = matrix.row_mut(row);
            for (word, pair) in row.iter_mut().zip(halves.chunks(2)) {
                *word = pair.iter().rev().fold(0, |word, &half| word << 32 | u64::from(half));
            }
            row[(n - 1) / 64] &= u64::MAX >> (n.wrapping_neg() % 64);
        }
        Ok(Code::spanned_by(matrix))
    }

    /// The length n.
    pub fn length(&self) -> usize {
        let is_paired = matches!(self.kind, Kind::Quantum | Kind::Css(_) | Kind::Additive);
        if is_paired { self.rows.columns() / 2 } else { self.rows.columns() }
    }

    /// The bytes of a word in an answer.
    pub(crate) fn word_bytes(&self) -> usize {
        match self.kind {
            Kind::Additive => self.length(),
            Kind::LargeField => 2 * self.length(),
            _ => self.rows.columns(),
        }
    }

    /// The greatest weight that a vector can have.
    pub(crate) fn greatest_weight(&self) -> usize {
        self.length() * if let Kind::Z4(metric) = self.kind { metric.weight_of_two() } else { 1 }
    }

    /// The field size q.
    pub fn field_size(&self) -> usize {
        if self.kind == Kind::Additive { 4 } else { self.rows.field_size() }
    }

    /// The dimension k, by a row reduction. Panics if there is no memory for a copy of the matrix.
    pub fn dimension(&self) -> usize {
        self.try_dimension().expect("there is not enough memory")
    }

    /// The generator matrix in reduced row echelon form, row-major. Equal codes have equal ones.
    /// Panics if there is no memory for it, if the checks are so few that it is past the limits, or past GF(256).
    pub fn generator_matrix(&self) -> Vec<u8> {
        let entries = |poller: &mut Poller| -> Result<Vec<u8>, Abort> {
            self.check_fewest_generators()?;
            let Basis { matrix, .. } = self.reduce(poller)?.into_basis(poller)?;
            let mut entries = memory::with_capacity(matrix.rows * matrix.columns)?;
            matrix.iter().for_each(|row| entries.extend(matrix.field.unpack(row, matrix.columns)));
            Ok(entries)
        };
        entries(&mut Poller::unlinked()).unwrap_or_else(|abort| panic!("{}", abort.into_error()))
    }

    pub(crate) fn try_dimension(&self) -> Result<usize, Error> {
        let poller = &mut Poller::unlinked();
        let dimension = match (&self.rows, self.kind) {
            (Rows::Sparse(rows), Kind::Linear | Kind::Css(_) | Kind::Quantum) if self.by_checks => {
                Elimination::of(rows, poller).map(|elimination| self.length() - elimination.rank())
            }
            (Rows::Large(matrix), _) => {
                let rank = matrix.echelon(poller)?.k();
                Ok(if self.by_checks { matrix.columns - rank } else { rank })
            }
            (rows, Kind::Z4(_)) => Z4Basis::of(rows, poller).map(|basis| basis.dimension()),
            (Rows::Faults(faults), _) => Ok(faults.chosen.len()),
            (_, Kind::Linear | Kind::Additive) => self.reduce(poller).map(|reduced| reduced.dimension()),
            _ => self.logical_qudits(poller),
        };
        dimension.map_err(Abort::into_error)
    }

    /// With g independent generators whose commutators have rank c, there are c/2 gauge qudits and g − c stabilizers.
    fn logical_qudits(&self, poller: &mut Poller) -> Result<usize, Abort> {
        let group = Basis::echelon(&*self.rows.dense(poller)?, poller)?;
        let mut commutator_rank = 0;
        if !self.by_checks {
            let checks = Observables { rows: twisted(&group.matrix, poller)? };
            commutator_rank = checks.in_normal_form(&group, poller)?.rows.rows;
        }
        Ok(self.length() + commutator_rank / 2 - group.k())
    }

    /// The dual of a linear code, whatever its size. Any other kind stays as it is, for the search to refuse.
    pub(crate) fn as_checks(&self) -> Code {
        Code {
            by_checks: self.by_checks != self.is_linear_over_any_field(),
            provenance: None,
            ..self.clone()
        }
    }

    /// Whether the rows are parity checks, or generate a stabilizer or a gauge group.
    pub(crate) fn has_checks(&self) -> bool {
        self.by_checks || matches!(self.kind, Kind::Quantum | Kind::Css(_))
    }

    pub(crate) fn spanned_by(rows: impl Into<Rows>) -> Code {
        let rows = rows.into();
        let kind = if let Rows::Large(_) = rows { Kind::LargeField } else { Kind::Linear };
        Code { rows, by_checks: false, kind, provenance: None }
    }

    pub(crate) fn of_given_rows(given: &GivenRows) -> Code {
        Code { by_checks: given.are_checks, ..Code::spanned_by(given.rows.clone()) }
    }

    pub(crate) fn given_rows(&self) -> GivenRows {
        GivenRows { rows: self.rows.clone(), are_checks: self.by_checks }
    }

    /// Whether it is a linear code over a field of any size.
    pub(crate) fn is_linear_over_any_field(&self) -> bool {
        matches!(self.kind, Kind::Linear | Kind::LargeField)
    }

    /// Of a linear or an additive code.
    pub(crate) fn reduce(&self, poller: &mut Poller) -> Result<Reduced, Abort> {
        let matrix = self.rows.dense(poller)?;
        Ok(if self.by_checks {
            Reduced::of_checks(&matrix, poller)?
        } else {
            Reduced::Generators(Basis::echelon(&matrix, poller)?)
        })
    }

    pub(crate) fn basis(&self, poller: &mut Poller) -> Result<Basis, Abort> {
        self.check_fewest_generators()?;
        self.reduce(poller)?.into_checked_basis(poller)
    }

    /// Refuses checks whose generator matrix is past the limits whatever their rank.
    fn check_fewest_generators(&self) -> Result<(), Error> {
        let fewest = if self.by_checks { self.length().saturating_sub(self.rows.count()) } else { 0 };
        check_generator_size(fewest, self.length())
    }
}
