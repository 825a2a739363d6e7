//! A matrix with all that its own text says of it.

use std::rc::Rc;

use super::claims::Claims;
use super::grid::{Cells, Grid, allocated};
use super::names::OperatorName;
use super::names::Role;
use super::refusal::{AtLine, ReadError, Reading, refuse};
use super::scalar::{Cell, Integers, NamedField, Outcome, Scalar, Scalars};
use crate::code::check_sparse_size;
use crate::memory;

#[derive(Clone)]
pub(super) struct Sheet {
    /// Shared with the names that stand for it.
    pub grid: Rc<Grid>,
    /// Once this is set, the cells are the library's numbers of the elements of that field.
    pub field: Option<NamedField>,
    /// It is the matrix of a code, so that its rows can be in no other role.
    pub role: Option<Role>,
    /// What its name suggests.
    pub named_role: Option<Role>,
    /// It is named as operators of a quantum code, such as Hx.
    pub name: Option<OperatorName>,
    pub layout: Layout,
    /// The number of columns before a vertical bar, if every row has one there.
    pub bar: Option<usize>,
    /// Its rows were runs of digits.
    pub is_run: bool,
    /// Why it cannot be taken as a single row, unless sizes are stated or other rows go with it.
    pub doubt: Option<Box<ReadError>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// A list of entries.
    Vector { has_commas: bool },
    /// A list of rows, so that a list of such matrices is a list.
    Nested,
    /// As in MATLAB and Julia, where a list of matrices is a block matrix.
    Block,
}

impl Sheet {
    pub fn new(grid: Grid, layout: Layout) -> Sheet {
        Sheet {
            grid: Rc::new(grid),
            field: None,
            role: None,
            named_role: None,
            name: None,
            layout,
            bar: None,
            is_run: false,
            doubt: None,
        }
    }

    /// A row that is written without separators. GAP has `.` for zero.
    pub fn of_run(digits: &str, line: usize) -> Reading<Sheet> {
        let mut cells = Cells::default();
        cells
            .plain_entries(digits.len())
            .at(line)?
            .extend(digits.bytes().map(|digit| digit.saturating_sub(b'0')));
        Ok(Sheet { is_run: true, ..Sheet::new(Grid::row(cells, line), Layout::Vector { has_commas: true }) })
    }

    pub fn line(&self) -> usize {
        self.grid.line(0)
    }

    pub fn is_vector(&self) -> bool {
        matches!(self.layout, Layout::Vector { .. })
    }

    pub fn grid_mut(&mut self) -> Reading<&mut Grid> {
        if Rc::get_mut(&mut self.grid).is_none() {
            self.grid = Rc::new(self.grid.copy().at(self.line())?);
        }
        Ok(Rc::get_mut(&mut self.grid).expect("a fresh copy"))
    }

    pub fn check_doubt(&self) -> Reading<()> {
        self.doubt.as_deref().cloned().map_or(Ok(()), Err)
    }

    /// Replaces each entry by its image. A refusal names the first place of its entry.
    pub fn map(
        &mut self,
        scalars: &mut Scalars,
        mut image: impl FnMut(&mut Scalars, Scalar) -> Outcome<Scalar>,
    ) -> Reading<()> {
        let mut images = Vec::new();
        for (cell, index) in self.grid.distinct() {
            let scalar = match self.field {
                Some(field) => Scalar::Element { q: field.q, value: scalars.number(cell) },
                None => scalars.scalar(cell),
            };
            let row = index / self.grid.columns;
            let column = index % self.grid.columns;
            let found = image(scalars, scalar).and_then(|image| scalars.cell(image));
            let found = found.map_err(|cause| format!("in column {}, {cause}", column + 1));
            images.push((cell, found.at(self.grid.line(row))?));
        }
        self.field = None;
        if images.iter().all(|(cell, image)| cell == image) {
            return Ok(());
        }
        let line = self.line();
        self.grid_mut()?.map(&images).at(line)
    }

    /// Reads the entries as elements of `field`.
    pub fn coerce(&mut self, field: NamedField, scalars: &mut Scalars) -> Reading<()> {
        scalars.field(field.q).at(self.line())?;
        if self.is_run && field.q > 10 {
            return refuse(
                self.line(),
                format!("a run of digits is ambiguous over GF({}); separate the entries", field.q),
            );
        }
        if self.field.is_some_and(|own| own.q == field.q) {
            return Ok(());
        }
        let mut root_name = None;
        self.map(scalars, |scalars, scalar| {
            if let Scalar::Formal(polynomial) = &scalar
                && *root_name.get_or_insert_with(|| polynomial.name.clone()) != polynomial.name
            {
                return Err(format!("'{}' is a second name for the root of the field", polynomial.name));
            }
            Ok(Scalar::Integer(scalars.value(&scalar, field)?.into()))
        })?;
        self.field = Some(field);
        self.is_run = false;
        Ok(())
    }

    /// The least field that holds those entries that name one.
    pub fn field_of_entries(&self, scalars: &mut Scalars) -> Reading<Option<usize>> {
        let mut field = self.field.map(|field| field.q);
        if self.grid.cells.as_plain().is_some() {
            return Ok(field);
        }
        for (cell, index) in self.grid.distinct() {
            if let Scalar::Element { q, .. } = scalars.scalar(cell) {
                field = Some(
                    scalars
                        .common_field(field.unwrap_or(q), q)
                        .at(self.grid.line(index / self.grid.columns))?,
                );
            }
        }
        Ok(field)
    }

    /// Brings two parts of a matrix into one field, if either has one.
    pub fn unify(&mut self, other: &mut Sheet, scalars: &mut Scalars) -> Reading<()> {
        let field = match (self.field, other.field) {
            (None, None) => return Ok(()),
            (Some(own), Some(theirs)) if own.q != theirs.q => NamedField::conway(
                scalars.common_field(own.q, theirs.q).at(other.line())?,
                Integers::Multiples,
            ),
            (Some(field), _) | (_, Some(field)) => field,
        };
        self.coerce(field, scalars)?;
        other.coerce(field, scalars)
    }

    pub fn append_rows(&mut self, mut other: Sheet, scalars: &mut Scalars) -> Reading<()> {
        self.unify(&mut other, scalars)?;
        self.grid_mut()?.append_rows(&other.grid).at(other.line())?;
        self.bar = self.bar.filter(|&bar| other.bar == Some(bar));
        self.is_run |= other.is_run;
        self.named_role = self.named_role.filter(|&role| other.named_role == Some(role));
        self.name = self.name.filter(|&name| other.name == Some(name));
        self.doubt = None;
        Ok(())
    }

    pub fn append_columns(&mut self, mut other: Sheet, scalars: &mut Scalars) -> Reading<()> {
        self.unify(&mut other, scalars)?;
        let left = &self.grid;
        let right = &other.grid;
        if left.rows != right.rows {
            return refuse(
                other.line(),
                format!("a block of {} rows stands beside one of {}", right.rows, left.rows),
            );
        }
        let cell = |row, column: usize| match column.checked_sub(left.columns) {
            None => left.get(row, column),
            Some(column) => right.get(row, column),
        };
        let joined =
            Grid::from_fn(left.rows, left.columns + right.columns, self.line(), cell).at(other.line())?;
        *self = Sheet {
            field: self.field,
            is_run: self.is_run || other.is_run,
            ..Sheet::new(joined, self.layout)
        };
        Ok(())
    }

    pub fn transposed(&self) -> Reading<Sheet> {
        self.check_doubt()?;
        let layout = if self.is_vector() { Layout::Block } else { self.layout };
        let grid = self.grid.transposed().at(self.line())?;
        Ok(Sheet { field: self.field, is_run: self.is_run, ..Sheet::new(grid, layout) })
    }
}

/// Where the entries of a sparse matrix stand. The entries themselves are a sheet of one column.
pub(super) struct Places {
    pub rows: usize,
    pub columns: usize,
    /// The row and the column of each entry.
    pub list: Vec<[u32; 2]>,
}

impl Places {
    /// Refuses sizes past the limits, before anything of that size is made.
    pub fn new(rows: usize, columns: usize) -> Outcome<Places> {
        check_sparse_size(rows, columns).map_err(|error| error.to_string())?;
        Ok(Places { rows, columns, list: Vec::new() })
    }

    pub fn push(&mut self, row: usize, column: usize) -> Outcome<()> {
        if row >= self.rows || column >= self.columns {
            return Err(format!("this entry lies outside the {} x {} matrix", self.rows, self.columns));
        }
        allocated(memory::reserve(&mut self.list, 1))?;
        self.list.push([row as u32, column as u32]);
        Ok(())
    }
}

/// A whole matrix of a file, with what the text around it says.
pub(super) struct Table {
    pub sheet: Sheet,
    pub places: Option<Places>,
    pub claims: Claims,
    /// Further matrices of the same quantum code, for which the claims hold too.
    pub others: Vec<Table>,
    /// It comes from an object with keys, so that no later matrix belongs to its code.
    pub is_complete: bool,
}

impl Table {
    pub fn dense(sheet: Sheet) -> Table {
        Table { sheet, places: None, claims: Claims::default(), others: Vec::new(), is_complete: false }
    }

    /// There must be a part.
    pub fn of_parts(mut parts: Vec<Table>) -> Table {
        let first = parts.remove(0);
        Table { others: parts, ..first }
    }

    pub fn into_parts(mut self) -> Vec<Table> {
        let mut parts = std::mem::take(&mut self.others);
        for part in &mut parts {
            let own = std::mem::take(&mut part.claims);
            part.claims = Claims { quantum_form: own.quantum_form, notes: own.notes, ..self.claims.clone() };
        }
        parts.insert(0, self);
        parts
    }

    pub fn name(&self) -> Option<OperatorName> {
        // A code that was made of such a matrix is a code of its own.
        self.sheet.name.or(self.claims.name).filter(|_| self.sheet.role.is_none())
    }

    /// Whether the matrices beside it in the file may be other operators of the same code.
    pub fn may_have_partner(&self) -> bool {
        self.name().is_some() && !self.is_complete
    }

    /// The rows and the columns.
    pub fn shape(&self) -> (usize, usize) {
        match &self.places {
            Some(places) => (places.rows, places.columns),
            None => (self.sheet.grid.rows, self.sheet.grid.columns),
        }
    }
}

/// Builds a sparse table, entry by entry.
pub(super) struct SparseTable {
    pub places: Places,
    values: Grid,
}

impl SparseTable {
    pub fn new(rows: usize, columns: usize, line: usize) -> Reading<SparseTable> {
        Ok(SparseTable { places: Places::new(rows, columns).at(line)?, values: Grid::empty(1, line) })
    }

    pub fn push(&mut self, row: usize, column: usize, cell: Cell) -> Outcome<()> {
        self.places.push(row, column)?;
        self.values.rows += 1;
        self.values.cells.push(cell)
    }

    pub fn values(&mut self) -> &mut Grid {
        &mut self.values
    }

    pub fn finish(self) -> Table {
        Table { places: Some(self.places), ..Table::dense(Sheet::new(self.values, Layout::Nested)) }
    }
}
