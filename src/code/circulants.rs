//! Codes from polynomials: cyclic, constacyclic, quasi-cyclic and quasi-twisted codes, and bivariate bicycle codes.

use std::sync::Arc;

use super::{Code, Field, Generators, LargeField, Matrix, Provenance, Rows, Shifts, Sparse, Term};
use super::{check_entries, check_size, check_sparse_size};
use crate::Error;
use crate::error::Abort;
use crate::polling::Poller;

/// Constructions from polynomials. A polynomial is its coefficients, lowest first, and is read modulo x^m − 1.
impl Code {
    /// The cyclic code of length `n` that `polynomial` generates.
    pub fn cyclic(q: usize, n: usize, polynomial: &[u8]) -> Result<Code, Error> {
        Code::quasi_cyclic(q, n, &[&[polynomial]])
    }

    /// The code spanned by a block matrix of `m` × `m` circulants, each given by its first row.
    pub fn quasi_cyclic(q: usize, m: usize, blocks: &[&[&[u8]]]) -> Result<Code, Error> {
        let field = Field::new(q)?;
        let index = blocks.first().map_or(0, |row| row.len());
        if m == 0 || index == 0 || blocks.iter().any(|row| row.len() != index) {
            return Err(Error::invalid("circulants need a positive size, in rows of one positive length"));
        }
        check_size(m.saturating_mul(blocks.len()), m.saturating_mul(index))?;
        let mut first_rows = vec![Vec::new(); blocks.len()];
        for (first_row, polynomials) in first_rows.iter_mut().zip(blocks) {
            for polynomial in *polynomials {
                first_row.extend(residue(&field, m, polynomial)?.into_iter().map(u16::from));
            }
        }
        Code::quasi_twisted(LargeField::new(q)?, m, 1, first_rows)
    }

    /// The code of all shifts of `first_rows`, which consist of blocks of `size` entries. A shift multiplies each block by x
    /// modulo x^`size` − `twist`. There is a row, and the matrix is within the limits.
    pub(crate) fn quasi_twisted(
        field: LargeField,
        size: usize,
        twist: u16,
        first_rows: Vec<Vec<u16>>,
    ) -> Result<Code, Error> {
        let (count, n) = (size * first_rows.len(), first_rows[0].len());
        let Ok(small) = Field::new(field.q) else {
            let entry = |row: usize, column: usize| {
                let (shift, place) = (row % size, column % size);
                let entry = first_rows[row / size][column - place + (place + size - shift) % size];
                if place < shift { field.mul(twist, entry) } else { entry }
            };
            return Ok(Code::spanned_by(Rows::from_fn(field, count, n, entry)?));
        };
        let (mut matrix, twist) = (Matrix::zero(&small, count, n)?, twist as u8);
        for (index, first_row) in first_rows.iter().enumerate() {
            let mut row = Vec::from_iter(first_row.iter().map(|&entry| entry as u8));
            for shift in 0..size {
                small.pack_into(matrix.row_mut(index * size + shift), &row);
                for block in row.chunks_mut(size) {
                    block.rotate_right(1);
                    block[0] = small.mul(twist, block[0]);
                }
            }
        }
        Ok(Code::spanned_by(matrix).with_shifts(Shifts::Twisted { size, twist }))
    }

    /// The CSS code with Hx = (A | B) and Hz = (Bᵀ | −Aᵀ). Each term of a polynomial has the exponents of x and y, which are
    /// less than the `orders` of those, and a coefficient. No exponents occur twice.
    pub(crate) fn bivariate_bicycle(
        field: &Field,
        orders: [usize; 2],
        [a, b]: [&[([usize; 2], u8)]; 2],
    ) -> Result<Code, Error> {
        let ([l, m], block) = (orders, orders[0].saturating_mul(orders[1]));
        check_sparse_size(block.saturating_mul(2), block.saturating_mul(4))?;
        check_size(a.len() + b.len(), 4 * block)?;
        let mut checks = Sparse::empty(field, 2 * block);
        for row in 0..2 * block {
            let (is_z, i, j) = (row >= block, row % block / m, row % m);
            let term = |half: usize, &([x, y], value): &([usize; 2], u8)| {
                let [x, y] = if is_z { [l - x, m - y] } else { [x, y] };
                let value = if is_z && half == 1 { field.neg(value) } else { value };
                Term::new(half * block + (i + x) % l * m + (j + y) % m, value)
            };
            let (left, right) = if is_z { (b, a) } else { (a, b) };
            let mut terms =
                Vec::from_iter(left.iter().map(|t| term(0, t)).chain(right.iter().map(|t| term(1, t))));
            terms.sort_unstable();
            checks.push(terms)?;
        }
        let code = Code::css(&checks.into(), block, Generators::Stabilizers, &mut Poller::unlinked());
        Ok(code.map_err(Abort::into_error)?.with_shifts(Shifts::Torus(orders)))
    }

    fn with_shifts(self, shifts: Shifts) -> Code {
        Code {
            provenance: Some(Arc::new(Provenance { shifts: Some(shifts), ..Provenance::default() })),
            ..self
        }
    }
}

/// The `m` coefficients of `polynomial` modulo x^m − 1.
pub(super) fn residue(field: &Field, m: usize, polynomial: &[u8]) -> Result<Vec<u8>, Error> {
    check_entries(field, polynomial, || "a polynomial".into())?;
    let mut coefficients = vec![0; m];
    for (exponent, &coefficient) in polynomial.iter().enumerate() {
        coefficients[exponent % m] = field.add(coefficients[exponent % m], coefficient);
    }
    Ok(coefficients)
}
