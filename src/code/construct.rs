//! Codes from quadratic residues, from seeds and from other codes.

use std::sync::Arc;

use super::circulants::residue;
use super::{Basis, Code, Field, Matrix, Provenance, Shifts, check_size, complement};
use crate::Error;
use crate::error::Abort;
use crate::polling::Poller;
use crate::rng::Rng;

/// Constructions. A polynomial is its coefficients, lowest first, and is read modulo x^m − 1.
impl Code {
    /// The quadratic residue code of odd prime length `n` and dimension (n + 1)/2, from its idempotent.
    /// `q` must be a nonzero square modulo `n`.
    pub fn quadratic_residue(q: usize, n: usize) -> Result<Code, Error> {
        let field = Field::new(q)?;
        check_size(n, n)?;
        if n < 3 || (2..=n.isqrt()).any(|divisor| n.is_multiple_of(divisor)) {
            return Err(Error::invalid(format!(
                "a quadratic residue code needs an odd prime length, not {n}"
            )));
        }
        let mut is_square = vec![false; n];
        (1..n).for_each(|root| is_square[root * root % n] = true);
        if !is_square[q % n] {
            return Err(Error::invalid(format!("{q} is not a nonzero square modulo {n}")));
        }
        // The Gauss periods are the roots of x^2 + x + (1 ∓ n)/4, and n times the idempotent has them
        // on the squares and the non-squares.
        let integer = |value: usize| (value % field.p) as u8;
        let product = if n % 4 == 3 { integer((n + 1) / 4) } else { field.neg(integer((n - 1) / 4)) };
        let period = (0..=(q - 1) as u8)
            .find(|&x| field.add(field.mul(x, field.add(x, 1)), product) == 0)
            .expect("the periods lie in GF(q) when q is a square modulo n");
        let coefficient = |exponent: usize| match exponent {
            0 => integer(n.div_ceil(2)),
            _ if is_square[exponent] => field.add(period, 1),
            _ => field.neg(period),
        };
        Code::cyclic(q, n, &(0..n).map(coefficient).collect::<Vec<_>>())
    }

    /// The matrix-product code {(a, a·`unit` + b) : a ∈ `first`, b ∈ `second`} of two codes of one length m.
    /// The codes need not be nested, and `unit` need not be invertible.
    pub fn matrix_product(first: &Code, second: &Code, unit: &[u8]) -> Result<Code, Error> {
        let (top, bottom) = (first.generators()?, second.generators()?);
        let (field, m) = (&top.field, first.length());
        if (second.length(), second.field_size()) != (m, field.q) || m == 0 {
            return Err(Error::invalid(
                "a matrix product needs two codes of one field and one positive length",
            ));
        }
        let unit = residue(field, m, unit)?;
        check_size(top.rows + bottom.rows, 2 * m)?;
        let entry = |row: usize, column: usize| match (row.checked_sub(top.rows), column.checked_sub(m)) {
            (None, None) => top.get(row, column),
            (None, Some(power)) => {
                (0..m).fold(0, |sum, i| field.add(sum, field.mul(top.get(row, i), unit[(power + m - i) % m])))
            }
            (Some(_), None) => 0,
            (Some(row), Some(column)) => bottom.get(row, column),
        };
        Ok(Code::spanned_by(Matrix::from_fn(field, top.rows + bottom.rows, 2 * m, entry)?))
    }

    /// A uniformly random [`n`, `k`] code. A seed gives the same code in every release.
    pub fn random(q: usize, n: usize, k: usize, seed: u64) -> Result<Code, Error> {
        let field = Field::new(q)?;
        check_size(k, n)?;
        if k > n {
            return Err(Error::invalid(format!("the dimension {k} exceeds the length {n}")));
        }
        let mut rng = Rng::new(seed);
        loop {
            let code = Code::spanned_by(Matrix::from_fn(&field, k, n, |_, _| rng.below(q) as u8)?);
            if code.try_dimension()? == k {
                return Ok(code);
            }
        }
    }

    /// Appends the coordinate that makes the entries of every word sum to zero.
    pub fn extend(&self) -> Result<Code, Error> {
        let rows = self.generators()?;
        let n = self.length();
        let field = &rows.field;
        check_size(rows.rows, n + 1)?;
        Ok(Code::spanned_by(Matrix::from_fn(field, rows.rows, n + 1, |row, column| {
            if column < n {
                rows.get(row, column)
            } else {
                field.neg((0..n).fold(0, |sum, j| field.add(sum, rows.get(row, j))))
            }
        })?))
    }

    /// Keeps the words that are zero on the given coordinates (from 0), and deletes those.
    pub fn shorten(&self, coordinates: &[usize]) -> Result<Code, Error> {
        let kept = self.other_coordinates(coordinates)?;
        let rows = self.generators()?;
        let poller = &mut Poller::unlinked();
        let basis = Basis::on(&rows, coordinates.iter().chain(&kept).copied(), poller)?;
        let vanishes = |&row: &usize| kept.binary_search(&basis.pivots[row]).is_ok();
        let kept_rows: Vec<usize> = (0..basis.k()).filter(vanishes).collect();
        Ok(Code::spanned_by(basis.matrix.select(&kept_rows, &kept, poller)?))
    }

    /// The dual code. Of sparse checks, its generator matrix must be within the limits.
    pub fn dual(&self) -> Result<Code, Error> {
        if self.by_checks {
            check_size(self.rows.count(), self.length())?;
        }
        let shifts = match self.provenance.as_ref().and_then(|provenance| provenance.shifts) {
            Some(Shifts::Twisted { size, twist }) => {
                Some(Shifts::Twisted { size, twist: self.rows.field().inv(twist) })
            }
            _ => None,
        };
        let provenance = shifts.map(|_| Arc::new(Provenance { shifts, ..Provenance::default() }));
        Ok(Code { by_checks: !self.by_checks, provenance, ..self.clone() })
    }

    fn generators(&self) -> Result<Matrix, Error> {
        Ok(self.basis(&mut Poller::unlinked()).map_err(Abort::into_error)?.matrix)
    }

    pub(super) fn other_coordinates(&self, coordinates: &[usize]) -> Result<Vec<usize>, Error> {
        let n = self.length();
        match coordinates.iter().find(|&&coordinate| coordinate >= n) {
            Some(outside) => Err(Error::invalid(format!("a code of length {n} has no coordinate {outside}"))),
            None => Ok(complement(coordinates, n)),
        }
    }
}
