//! A matrix as it was written, and the choice of its field.

use super::cell::Cell;
use super::{Entry, Hints, Reading, refuse};
use crate::Code;
use crate::code::{Field, Matrix, check_size};

#[derive(Debug)]
pub(super) struct Row {
    pub line: usize,
    pub cells: Vec<Cell>,
    /// It was one run of digits.
    pub is_run: bool,
    /// Its entries were separated by commas.
    pub has_commas: bool,
}

pub(super) enum Body {
    Dense(Vec<Row>),
    /// The line, row, column and value of each entry that is given.
    Sparse(Vec<(usize, usize, usize, Cell)>),
}

pub(super) struct Table {
    pub line: usize,
    pub rows: usize,
    pub columns: usize,
    pub body: Body,
    pub field: Option<usize>,
    /// It stands in another language's source, where an integer is a multiple of 1.
    pub is_source: bool,
    pub is_parity_check: bool,
    pub may_be_parity_check: bool,
}

pub(super) fn field_at(line: usize, q: usize) -> Reading<Field> {
    Field::new(q).or_else(|error| refuse(line, error))
}

impl Table {
    /// Refuses sizes past the limits, before anything of that size is made.
    pub fn new(line: usize, rows: usize, columns: usize, body: Body) -> Reading<Table> {
        check_size(rows, columns).or_else(|error| refuse(line, error))?;
        if columns == 0 {
            return refuse(line, "the matrix has no columns");
        }
        Ok(Table {
            line,
            rows,
            columns,
            body,
            field: None,
            is_source: false,
            is_parity_check: false,
            may_be_parity_check: false,
        })
    }

    /// `rows` is not empty.
    pub fn of_rows(rows: Vec<Row>) -> Reading<Table> {
        let (line, columns) = (rows[0].line, rows[0].cells.len());
        if let Some(row) = rows.iter().find(|row| row.cells.len() != columns) {
            return refuse(
                row.line,
                format!("this row has {} entries, but the one in line {line} has {columns}", row.cells.len()),
            );
        }
        Table::new(line, rows.len(), columns, Body::Dense(rows))
    }

    /// The line, row, column and value of each entry.
    fn cells(&self) -> Box<dyn Iterator<Item = (usize, usize, usize, &Cell)> + '_> {
        match &self.body {
            Body::Sparse(entries) => {
                Box::new(entries.iter().map(|(line, row, column, cell)| (*line, *row, *column, cell)))
            }
            Body::Dense(rows) => Box::new(rows.iter().enumerate().flat_map(|(index, row)| {
                row.cells.iter().enumerate().map(move |(column, cell)| (row.line, index, column, cell))
            })),
        }
    }

    fn choose_field(&self, hints: Hints) -> Reading<Field> {
        match (self.field, hints.field) {
            (Some(named), Some(given)) if named != given => {
                return refuse(self.line, format!("the file names GF({named}), but --field is {given}"));
            }
            (Some(q), _) | (_, Some(q)) => return field_at(self.line, q),
            (None, None) => {}
        }
        // GAP writes each element in the least field that holds it.
        let mut field: Option<Field> = None;
        for (line, _, _, cell) in self.cells() {
            if let (&Cell::Root { q, .. }, true) =
                (cell, field.as_ref().is_none_or(|field| cell.value(field).is_err()))
            {
                let (own, degree) =
                    (field_at(line, q.into())?, field.as_ref().map_or(1, |field| field.degree));
                let common = (1..).map(|multiple| multiple * degree).find(|common| common % own.degree == 0);
                field =
                    Some(field_at(line, own.p.saturating_pow(common.expect("a common multiple") as u32))?);
            }
        }
        match (field, self.cells().find(|(.., cell)| !matches!(cell, Cell::Integer(0 | 1)))) {
            (Some(field), _) => Ok(field),
            (None, None) => field_at(self.line, 2),
            (None, Some((line, _, column, cell))) => {
                let entry = if let Cell::Integer(value) = cell {
                    format!("the entry {value}")
                } else {
                    "the entry".into()
                };
                refuse(
                    line,
                    format!(
                        "{entry} in column {} is not 0 or 1, and no field is named; give --field",
                        column + 1
                    ),
                )
            }
        }
    }

    fn matrix(&self, field: &Field) -> Reading<Matrix> {
        if let Body::Dense(rows) = &self.body
            && let Some(row) = rows.iter().find(|row| row.is_run && field.q > 10)
        {
            return refuse(
                row.line,
                format!("a run of digits is ambiguous over GF({}); separate the entries", field.q),
            );
        }
        let (mut matrix, mut root) = (
            Matrix::zero(field, self.rows, self.columns)
                .or_else(|halt| refuse(self.line, crate::Error::from(halt)))?,
            None,
        );
        for (line, row, column, cell) in self.cells() {
            match cell {
                Cell::Named(polynomial) if *root.get_or_insert(&polynomial.name) != &polynomial.name => {
                    return refuse(
                        line,
                        format!("'{}' is a second name for the root of the field", polynomial.name),
                    );
                }
                &Cell::Integer(value) if self.is_source && field.degree > 1 && value >= field.p as i32 => {
                    return refuse(
                        line,
                        format!(
                            "the integer {value} is ambiguous over GF({}); write powers of the root",
                            field.q
                        ),
                    );
                }
                _ => {}
            }
            let value = cell
                .value(field)
                .or_else(|cause| refuse(line, format!("in column {}, {cause}", column + 1)))?;
            matrix.set(row, column, value);
        }
        Ok(matrix)
    }

    /// The entries of the first row.
    pub fn entries(&self, field: &Field) -> Reading<Vec<u8>> {
        Ok(field.unpack(self.matrix(field)?.row(0), self.columns))
    }

    pub fn into_entry(self, hints: Hints) -> Reading<Entry> {
        let is_parity_check = self.is_parity_check || hints.parity_check;
        let code = Code::spanned_by(self.matrix(&self.choose_field(hints)?)?);
        let code =
            if is_parity_check { code.dual().or_else(|error| refuse(self.line, error))? } else { code };
        Ok(Entry {
            code,
            rows: self.rows,
            is_parity_check,
            may_be_parity_check: self.may_be_parity_check && !is_parity_check,
        })
    }
}
