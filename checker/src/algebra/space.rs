//! Linear spaces, each kept as the span or as the kernel of a sparse matrix.
//!
//! A long code has sparse checks or few generators, but hardly both. So each operation works on the form that it
//! is given. Only `generators` turns one form into the other.

use std::sync::Arc;

use super::{Field, Matrix, Row, limit_entries, row};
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
        if self.is_kernel { Ok(self.matrix.kernel()?.to_vec()) } else { self.matrix.echelon()?.sparse_rows() }
    }

    pub fn contains(&self, vector: &Row) -> Result<bool> {
        if self.is_kernel { Ok(self.matrix.times(vector).is_empty()) } else { self.matrix.spans(vector) }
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
        self.intersection(&Self::kernel(self.field(), self.width(), row::units(columns)))
    }

    /// All words cut down to a list of distinct columns, in the order of that list.
    pub fn punctured_to(&self, columns: &[usize]) -> Result<Self> {
        Ok(self.dual().shortened_to(columns)?.dual())
    }

    /// The words that are zero outside a list of distinct columns, cut down to that list.
    pub fn shortened_to(&self, columns: &[usize]) -> Result<Self> {
        let places = row::places(columns, self.width());
        let is_inside = |&(column, _): &(usize, u8)| places[column].is_some();
        let straddles = |row: &Row| row.iter().any(is_inside) && !row.iter().all(is_inside);
        let space = if self.is_kernel || !self.matrix.rows.iter().any(straddles) {
            self.clone()
        } else {
            self.zero_on((0..self.width()).filter(|&column| places[column].is_none()))?
        };
        let rows =
            nonzero_rows(space.matrix.rows.iter().map(|row| row::moved(row, |column| places[column])))?;
        Ok(Self {
            matrix: Arc::new(Matrix::new(self.field(), columns.len(), rows)),
            is_kernel: space.is_kernel,
        })
    }

    /// The space in `width` columns whose words have the old column j at `places[j]`, and are zero elsewhere.
    pub fn embedded(&self, places: &[usize], width: usize) -> Self {
        let mut rows: Vec<Row> =
            self.matrix.rows.iter().map(|row| row::moved(row, |j| Some(places[j]))).collect();
        if self.is_kernel {
            let sources = row::places(places, width);
            rows.extend(row::units((0..width).filter(|&column| sources[column].is_none())));
        }
        Self { matrix: Arc::new(Matrix::new(self.field(), width, rows)), is_kernel: self.is_kernel }
    }

    /// The image under the map that multiplies the column j by `factors[j]` ≠ 0 and moves it to `images[j]`.
    pub fn mapped(&self, images: &[usize], factors: &[u8]) -> Self {
        let field = self.field();
        let scale = if self.is_kernel { Field::divide } else { Field::multiply };
        let map = |row: &Row| {
            row::sum(field, row.iter().map(|&(j, entry)| (images[j], scale(field, entry, factors[j]))))
        };
        let matrix = Matrix::new(field, self.width(), self.matrix.rows.iter().map(map).collect());
        Self { matrix: Arc::new(matrix), is_kernel: self.is_kernel }
    }
}

/// The nonzero rows, unless they have too many entries in all.
pub fn nonzero_rows(rows: impl IntoIterator<Item = Row>) -> Result<Vec<Row>> {
    let mut entries = 0;
    let counted = |row: Row| {
        entries += row.len();
        limit_entries(entries).map(|()| row)
    };
    rows.into_iter().filter(|row| !row.is_empty()).map(counted).collect()
}
