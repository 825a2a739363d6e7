//! Linear spaces, each kept as the span or as the kernel of a sparse matrix.
//!
//! A long code has sparse checks or few generators, but hardly both. So each operation works on the form that it
//! is given. Only `generators` turns one form into the other.

use std::sync::Arc;

use super::{Dense, Field, Matrix, Row, limit_bytes, nonzero_rows, row};
use crate::refusal::Result;

#[derive(Clone)]
pub struct Space {
    pub matrix: Arc<Matrix>,
    /// Whether the space is the kernel of the matrix, and not the span of its rows.
    pub is_kernel: bool,
}

impl Space {
    pub fn span(field: &Arc<Field>, width: usize, rows: Vec<Row>) -> Self {
        Self { matrix: Arc::new(Matrix::new(field, width, rows)), is_kernel: false }
    }

    pub fn kernel(field: &Arc<Field>, width: usize, rows: Vec<Row>) -> Self {
        Self::span(field, width, rows).dual()
    }

    pub fn field(&self) -> &Arc<Field> {
        &self.matrix.field
    }

    pub fn width(&self) -> usize {
        self.matrix.width
    }

    /// The space of the checks.
    pub fn dual(&self) -> Self {
        Self { matrix: self.matrix.clone(), is_kernel: !self.is_kernel }
    }

    pub fn dimension(&self) -> Result<usize> {
        let rank = self.matrix.rank()?;
        Ok(if self.is_kernel { self.width() - rank } else { rank })
    }

    /// Rows that span the space. They need not be independent.
    pub fn generators(&self) -> Result<&[Row]> {
        if self.is_kernel { self.matrix.kernel() } else { Ok(&self.matrix.rows) }
    }

    /// A basis in which each row is 1 in some column where the others are zero.
    pub fn systematic_basis(&self) -> Result<Vec<Row>> {
        if self.is_kernel { Ok(self.matrix.kernel()?.to_vec()) } else { self.matrix.reduced_rows() }
    }

    /// The reduced echelon form of the generators, with all columns in a new order. Each row comes with its pivot.
    pub fn echelon_in_order(&self, order: &[usize]) -> Result<Vec<(usize, Dense)>> {
        let (field, width) = (self.field(), self.width());
        let rows = Matrix::new(field, width, row::select(self.generators()?, order, width)).reduced_rows()?;
        limit_bytes(rows.len(), Dense::bytes(field, width), "a dense matrix")?;
        Ok(rows.iter().map(|row| (row[0].0, Dense::new(field, width, row))).collect())
    }

    pub fn contains(&self, vector: &Row) -> Result<bool> {
        if self.is_kernel { Ok(self.matrix.times(vector).is_empty()) } else { self.matrix.spans(vector) }
    }

    /// As `contains`, but quicker for a single vector in a large kernel, whose matrix it does not transpose.
    pub fn contains_once(&self, vector: &Row) -> Result<bool> {
        let (field, entries) = (self.field(), Dense::new(self.field(), self.width(), vector));
        let product =
            |row: &Row| row.iter().fold(0, |sum, &(j, a)| field.add(sum, field.multiply(a, entries.get(j))));
        if self.is_kernel {
            Ok(self.matrix.rows.iter().all(|row| product(row) == 0))
        } else {
            self.contains(vector)
        }
    }

    pub fn contains_all(&self, vectors: &[Row]) -> Result<bool> {
        vectors.iter().try_fold(true, |all, vector| Ok(all && self.contains(vector)?))
    }

    pub fn is_within(&self, other: &Self) -> Result<bool> {
        match (self.is_kernel, other.is_kernel) {
            (false, _) => other.contains_all(&self.matrix.rows),
            (true, true) => self.dual().contains_all(&other.matrix.rows),
            (true, false) => Ok(other.intersection(self)?.dimension()? == self.dimension()?),
        }
    }

    pub fn intersection(&self, other: &Self) -> Result<Self> {
        let (field, rows) = (self.field(), &self.matrix.rows);
        match (self.is_kernel, other.is_kernel) {
            (true, true) => Ok(Self::kernel(field, self.width(), [&rows[..], &other.matrix.rows].concat())),
            (true, false) => other.intersection(self),
            (false, _) if self.is_within(other)? => Ok(self.clone()),
            (false, false) if other.is_within(self)? => Ok(other.clone()),
            (false, _) => {
                // The coefficients of the wanted combinations of the rows make a kernel.
                let products =
                    nonzero_rows(other.dual().generators()?.iter().map(|check| self.matrix.times(check)))?;
                let products = Matrix::new(field, rows.len(), products);
                let common = products.kernel()?.iter().map(|factors| row::combination(field, factors, rows));
                Ok(Self::span(field, self.width(), nonzero_rows(common)?))
            }
        }
    }

    /// The span of this space and one more vector.
    pub fn with(&self, vector: Row) -> Result<Self> {
        Ok(self.dual().intersection(&Self::kernel(self.field(), self.width(), vec![vector]))?.dual())
    }

    /// The words that are zero in these columns.
    pub fn zero_on(&self, columns: impl IntoIterator<Item = usize>) -> Result<Self> {
        let units = columns.into_iter().map(|column| vec![(column, 1)]).collect();
        self.intersection(&Self::kernel(self.field(), self.width(), units))
    }

    /// All words cut down to a list of distinct columns, in the order of that list.
    pub fn punctured_to(&self, columns: &[usize]) -> Result<Self> {
        Ok(self.dual().shortened_to(columns)?.dual())
    }

    /// The words that are zero outside a list of distinct columns, cut down to that list.
    pub fn shortened_to(&self, columns: &[usize]) -> Result<Self> {
        let (field, matrix) = (self.field(), &self.matrix);
        let terms =
            |place: usize| matrix.columns()[columns[place]].iter().map(move |&(i, a)| (i, (place, a)));
        let rows = row::gather(field, (0..columns.len()).flat_map(terms));
        // Checks are just cut down. So are generators, unless one lies partly inside the list and partly outside.
        if self.is_kernel || rows.iter().all(|(index, row)| row.len() == matrix.rows[*index].len()) {
            return Ok(self.alike(columns.len(), rows.into_iter().map(|(_, row)| row).collect()));
        }
        let inside = self.zero_on(row::complement(columns, self.width()))?;
        Ok(Self::span(field, columns.len(), row::select(inside.generators()?, columns, self.width())))
    }

    /// The image in `width` columns under the map that multiplies the column j by `factor(j)` ≠ 0 and moves it to
    /// `images[j]`. These are distinct, and the other columns are zero.
    pub fn mapped(&self, images: &[usize], width: usize, factor: impl Fn(usize) -> u8) -> Self {
        let (field, scale) = (self.field(), if self.is_kernel { Field::divide } else { Field::multiply });
        let term = |&(j, entry): &(usize, u8)| (images[j], scale(field, entry, factor(j)));
        let mut rows: Vec<Row> =
            self.matrix.rows.iter().map(|row| row::sum(field, row.iter().map(term))).collect();
        if self.is_kernel {
            rows.extend(row::complement(images, width).into_iter().map(|column| vec![(column, 1)]));
        }
        self.alike(width, rows)
    }

    /// The kernel of these rows if this space is a kernel, and otherwise their span.
    pub fn alike(&self, width: usize, rows: Vec<Row>) -> Self {
        Self { is_kernel: self.is_kernel, ..Self::span(self.field(), width, rows) }
    }
}
