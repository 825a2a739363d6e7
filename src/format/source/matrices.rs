//! The calls that make matrices.

use super::evaluator::{Assignment, Evaluator};
use super::value::{Call, Value};
use crate::format::grid::Grid;
use crate::format::refusal::{AtLine, Reading, refuse};
use crate::format::scalar::{Cell, Scalar};
use crate::format::sheet::{Layout, Sheet};

impl Evaluator<'_> {
    /// Cuts a flat list into rows, or checks a matrix against stated sizes.
    pub(super) fn shape(
        &mut self,
        sheet: &mut Sheet,
        rows: Option<usize>,
        columns: Option<usize>,
    ) -> Reading<()> {
        let line = sheet.line();
        let entries = sheet.grid.cells.len();
        if rows.is_none() && columns.is_none() {
            return Ok(());
        }
        if !sheet.is_vector() {
            let found = (sheet.grid.rows, sheet.grid.columns);
            let stated = (rows.unwrap_or(found.0), columns.unwrap_or(found.1));
            if stated == found {
                return Ok(());
            }
            return refuse(
                line,
                format!(
                    "a {} x {} matrix is stated, but this is {} x {}",
                    stated.0, stated.1, found.0, found.1
                ),
            );
        }
        let rows = rows.unwrap_or_else(|| entries / columns.unwrap_or(1).max(1));
        let columns = columns.unwrap_or(entries / rows.max(1));
        sheet.grid_mut()?.reshape(rows, columns).at(line)?;
        sheet.layout = Layout::Nested;
        sheet.doubt = None;
        Ok(())
    }

    /// NumPy gives a shape as a pair.
    fn spread_shape(&self, call: &mut Call) {
        let Some(Value::Sheet(pair)) =
            call.arguments.last().filter(|_| call.module != "." || call.arguments.len() > 1)
        else {
            return;
        };
        let sizes: Vec<Value> =
            pair.grid.cells.iter().take(3).map(|cell| Value::Scalar(self.scalars.scalar(cell))).collect();
        if pair.is_vector() && sizes.len() == 2 {
            call.arguments.pop();
            call.arguments.extend(sizes);
        }
    }

    /// A field, up to two sizes and the entries, in any order.
    pub(super) fn matrix(&mut self, call: &mut Call) -> Reading<Value> {
        if call.name == "reshape" {
            self.spread_shape(call);
        }
        while call.keyword(&["sparse", "dtype", "immutable"]).is_some() {}
        let more = [call.keyword(&["ring", "base_ring"]), call.keyword(&["entries"])];
        call.arguments.extend(more.into_iter().flatten());
        let mut field = call.take_field().map(Value::Field);
        let is_size_first = call.arguments.first().is_some_and(|value| value.size().is_some());
        let mut sheet = call.take_matrix()?;
        let stated = |value: Option<Value>| value.and_then(|value| value.size());
        let (rows, columns) = match (call.take_size(), call.take_size()) {
            (None, _) => (stated(call.keyword(&["nrows"])), stated(call.keyword(&["ncols"]))),
            (Some(q), None) if call.name == "ImmutableMatrix" => {
                call.arguments.push(Value::Scalar(Scalar::Integer(q as i64)));
                field = Some(self.field(call)?);
                (None, None)
            }
            (Some(size), None) => self.one_size(call, size, is_size_first, &sheet)?,
            both => both,
        };
        self.shape(&mut sheet, rows, columns)?;
        if !["vector", "Vector", "Codeword"].contains(&call.name.as_str()) {
            sheet.check_doubt()?;
            // In Julia, a matrix over a field is still a block.
            sheet.layout = if sheet.layout == Layout::Block { Layout::Block } else { Layout::Nested };
        } else if rows.or(columns).is_some() {
            return call.unread();
        }
        self.apply(field.unwrap_or(Value::Numbers), Value::Sheet(sheet), call.line)
    }

    /// A single size counts the rows in Sage, and the columns in Magma and GAP.
    fn one_size(
        &self,
        call: &Call,
        size: usize,
        is_first: bool,
        sheet: &Sheet,
    ) -> Reading<(Option<usize>, Option<usize>)> {
        let is_square = size.checked_mul(size) == Some(sheet.grid.cells.len());
        match (call.name.as_str(), self.current.assignment) {
            ("Matrix", Assignment::Colon) => Ok((None, Some(size))),
            ("matrix", _) | ("Matrix", Assignment::Equals) if is_first => Ok((Some(size), None)),
            ("Matrix", _) if is_square => Ok((Some(size), Some(size))),
            _ => refuse(
                call.line,
                format!("'{}' with one size may count rows or columns; state both", call.name),
            ),
        }
    }

    pub(super) fn cast(&mut self, call: &mut Call) -> Reading<Value> {
        call.drop_texts();
        call.keyword(&["dtype"]);
        let field = call.take_field().map_or(Value::Numbers, Value::Field);
        let is_truth = ["logical", "BitMatrix"].contains(&call.name.as_str());
        let sheet = call.take_matrix()?;
        if is_truth && sheet.grid.distinct().iter().any(|&(cell, _)| cell > 1) {
            return call.unread();
        }
        self.apply(field, Value::Sheet(sheet), call.line)
    }

    /// An identity, zero or all-ones matrix.
    pub(super) fn pattern(&mut self, call: &mut Call, cell: fn(usize, usize) -> Cell) -> Reading<Value> {
        call.keyword(&["dtype"]);
        self.spread_shape(call);
        let field = call.take_field().map_or(Value::Numbers, Value::Field);
        let is_from_numpy = !call.module.is_empty();
        let (rows, columns) = match (call.take_size(), call.take_size()) {
            (Some(rows), Some(columns)) => (rows, columns),
            // `zeros(3)` is a square in MATLAB, and a vector in NumPy and Julia.
            (Some(size), None) if !["zeros", "ones"].contains(&call.name.as_str()) => (size, size),
            _ => return call.unread(),
        };
        let layout = if is_from_numpy || self.current.assignment == Assignment::Colon {
            Layout::Nested
        } else {
            Layout::Block
        };
        let grid = Grid::from_fn(rows, columns, call.line, cell).at(call.line)?;
        self.apply(field, Value::Sheet(Sheet::new(grid, layout)), call.line)
    }

    pub(super) fn join(&mut self, call: &mut Call, is_beside: bool) -> Reading<Value> {
        call.keyword(&["subdivide"]);
        if let [Value::List(blocks)] = &mut call.arguments[..] {
            call.arguments = std::mem::take(blocks);
        }
        // Whether a vector is a row or a column differs between the languages.
        let is_matrix = |value: &Value| matches!(value, Value::Sheet(sheet) if !sheet.is_vector());
        if call.arguments.len() < 2 || !call.arguments.iter().all(is_matrix) {
            return call.unread();
        }
        let mut joined = call.take_matrix()?;
        while !call.arguments.is_empty() {
            let block = call.take_matrix()?;
            if is_beside {
                joined.append_columns(block, &mut self.scalars)?;
            } else {
                joined.append_rows(block, &mut self.scalars)?;
            }
        }
        Ok(Value::Sheet(joined))
    }
}
