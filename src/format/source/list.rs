//! Brackets: rows, lists of rows, MATLAB's matrices and blocks, tuples and objects.

use super::evaluator::{Assignment, Evaluator};
use super::expression::Spaces;
use super::value::Value;
use crate::format::grid::{Cells, Grid};
use crate::format::refusal::{AtLine, ReadError, Reading, refuse};
use crate::format::scalar::Scalar;
use crate::format::sheet::{Layout, Sheet};
use crate::format::text::Kind;
use crate::memory;

/// More than the text that the lexer has at hand can hold.
const SKIMMED_AT_MOST: usize = 1 << 16;

/// What stands between two items.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    pub has_comma: bool,
    pub has_semicolon: bool,
    pub has_line_end: bool,
    has_bar: bool,
}

/// A list of entries, which line ends and semicolons may cut into rows.
#[derive(Default)]
struct Entries {
    cells: Cells,
    /// The first entry and the line of each piece.
    pieces: Vec<(usize, usize)>,
    has_commas: bool,
    has_spaces: bool,
    has_semicolons: bool,
    /// A piece ends without a comma.
    has_bare_line_end: bool,
    bars: Vec<usize>,
}

/// The rows and blocks of a matrix so far.
pub(super) struct Blocks {
    above: Option<Sheet>,
    last_row: Sheet,
    previous: Layout,
    is_block_matrix: bool,
}

impl Evaluator<'_> {
    /// Reads up to the next item or the closing bracket.
    pub(super) fn gap(&mut self, open_line: usize) -> Reading<Gap> {
        let mut gap = Gap::default();
        loop {
            let line = self.tokens.line();
            match self.tokens.kind().clone() {
                Kind::Symbol(',' | ';') if gap.has_comma || gap.has_semicolon => {
                    return refuse(line, "this row has an empty cell");
                }
                Kind::Symbol(',') => gap.has_comma = true,
                Kind::Symbol(';') => gap.has_semicolon = true,
                Kind::Symbol('|') => gap.has_bar = true,
                Kind::LineEnd => gap.has_line_end = true,
                Kind::Numeral(dots) if &*dots == "..." && *self.tokens.kind_at(1) == Kind::LineEnd => {
                    self.tokens.skip(1)
                }
                // The prompts of a statement that goes on.
                Kind::Numeral(dots)
                    if gap.has_line_end && &*dots == "...." && self.tokens.kind_at(1).is_symbol(":") =>
                {
                    self.tokens.skip(1)
                }
                Kind::Numeral(dots)
                    if gap.has_line_end && gap.has_comma && &*dots == "..." && self.has_prompts => {}
                Kind::Symbol('>') if gap.has_line_end => {}
                Kind::End => {
                    return refuse(
                        open_line,
                        "the bracket that opens here is never closed, so the input is cut short",
                    );
                }
                _ => return Ok(gap),
            }
            self.tokens.skip(1);
        }
    }

    pub(super) fn list(&mut self) -> Reading<Value> {
        let open = self.tokens.next();
        let close = if open.kind.is_symbol("[") {
            "]"
        } else if open.kind.is_symbol("(") {
            ")"
        } else {
            "}"
        };
        let outer_lists = self.current.open_lists;
        self.current.open_lists += 1;
        let value = self.items(close, open.line);
        self.current.open_lists = outer_lists;
        value
    }

    /// Quoted numbers and truth values are entries too.
    fn item(&mut self) -> Reading<Value> {
        let line = self.tokens.line();
        if let Some(number) =
            self.tokens.kind().whole_number().filter(|_| self.tokens.kind_at(1).is_symbol(",]"))
        {
            self.tokens.skip(1);
            return Ok(Value::Scalar(Scalar::Integer(number)));
        }
        Ok(match self.expression(Spaces::Separate)? {
            Value::Truth(Some(truth)) => Value::Scalar(Scalar::Integer(truth.into())),
            Value::Text(text) if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) => {
                let is_run = text.len() > 3 || text.len() > 1 && text.starts_with('0');
                match text.parse().ok().filter(|_| !is_run) {
                    Some(number) => Value::Scalar(Scalar::Integer(number)),
                    None => Value::Sheet(Sheet::of_run(&text, line)?),
                }
            }
            other => other,
        })
    }

    fn items(&mut self, close: &str, line: usize) -> Reading<Value> {
        if self.gap(line)?.has_comma {
            return refuse(line, "this row has an empty cell");
        }
        if self.tokens.take_symbol(close) {
            return Ok(Value::List(Vec::new()));
        }
        let first_line = self.tokens.line();
        let first = self.item()?;
        if close == ")" && self.tokens.take_symbol(close) {
            return Ok(first);
        }
        match first {
            // Magma's `[F | 1, 0]`.
            Value::Field(_) | Value::Space { .. } if self.tokens.take_symbol("|") => {
                let rest = self.items(close, line)?;
                self.apply(first, rest, line)
            }
            Value::Scalar(scalar) if !self.is_identity_block(&scalar, close) => {
                self.entries(scalar, close, first_line).map(Value::Sheet)
            }
            first => self.values(first, close, line),
        }
    }

    /// Julia's `[I P]`.
    fn is_identity_block(&mut self, scalar: &Scalar, close: &str) -> bool {
        let next = self.tokens.kind().word().map(String::from);
        *scalar == Scalar::root("I") && close == "]" && next.is_some_and(|name| self.names_matrix(&name))
    }

    fn entries(&mut self, first: Scalar, close: &str, line: usize) -> Reading<Sheet> {
        let mut entries = Entries { pieces: vec![(0, line)], ..Entries::default() };
        entries.cells.push(self.scalars.cell(first).at(line)?).at(line)?;
        loop {
            let gap = self.gap(line)?;
            if gap.has_semicolon && close != "]" {
                return refuse(self.tokens.line(), "a semicolon stands in this list");
            }
            entries.has_semicolons |= gap.has_semicolon;
            if self.tokens.take_symbol(close) {
                return self.cut_into_rows(entries);
            }
            let next = self.tokens.peek_at(0);
            let item_line = next.line;
            if gap.has_semicolon || gap.has_line_end {
                memory::reserve(&mut entries.pieces, 1).map_err(crate::Error::from).at(item_line)?;
                entries.pieces.push((entries.cells.len(), item_line));
                entries.has_bare_line_end |= !gap.has_comma && !gap.has_semicolon;
            } else if gap.has_bar {
                entries.bars.extend((entries.bars.len() < 2).then_some(entries.cells.len()));
            } else if gap.has_comma || next.is_spaced {
                entries.has_commas |= gap.has_comma;
                entries.has_spaces |= !gap.has_comma;
            } else {
                return self.tokens.unexpected(&format!("',' or '{close}'"));
            }
            if entries.cells.len() > 64 && entries.has_commas != entries.has_spaces {
                let skimmed = entries.cells.plain_entries(SKIMMED_AT_MOST).at(item_line)?;
                self.tokens.forget_mark();
                self.tokens.skim(if entries.has_commas { b',' } else { b' ' }, skimmed);
            }
            let Value::Scalar(scalar) = self.item()? else {
                return refuse(item_line, "entries and rows stand in one list");
            };
            entries.cells.push(self.scalars.cell(scalar).at(item_line)?).at(item_line)?;
        }
    }

    /// In MATLAB and Julia a line end ends a row. In a printout or a list with commas it only wraps one.
    fn cut_into_rows(&mut self, entries: Entries) -> Reading<Sheet> {
        let Entries { cells, pieces, has_commas, .. } = entries;
        let line = pieces[0].1;
        if has_commas && entries.has_spaces && !entries.has_semicolons && self.current.open_lists > 1 {
            return refuse(line, "this row has both commas and spaces between its entries");
        }
        let ends = pieces.iter().skip(1).map(|&(start, _)| start).chain([cells.len()]);
        let widths = pieces.iter().zip(ends).map(|(&(start, line), end)| (end - start, line));
        let width = pieces.get(1).map_or(cells.len(), |&(start, _)| start);
        let ragged = widths.clone().find(|&(found, _)| found != width);
        let is_outermost = self.current.open_lists == 1;
        let is_source = self.current.assignment == Assignment::Equals || self.current.depth > 1;
        let mut grid = Grid::row(cells, line);
        let is_listed =
            !is_outermost && (pieces.len() == 1 || self.tokens.kind().is_symbol(",") && has_commas);
        if entries.has_semicolons && is_listed {
            return refuse(line, "a semicolon stands in this row");
        }
        if entries.has_semicolons || entries.has_bare_line_end && is_outermost && is_source {
            if let Some((found, other_line)) = ragged {
                return refuse(
                    other_line,
                    format!("this row has {found} entries, but the one in line {line} has {width}"),
                );
            }
            grid.reshape(pieces.len(), width).at(line)?;
            grid.set_lines(pieces.iter().map(|&(_, line)| line).collect());
            return Ok(Sheet::new(grid, Layout::Block));
        }
        let mut sheet = Sheet::new(grid, Layout::Vector { has_commas });
        sheet.bar = entries.bars.first().copied().filter(|_| entries.bars.len() == 1);
        if pieces.len() > 1 && ragged.is_none() && is_outermost {
            let cause = "these lines may be several rows or one wrapped row; end each row with ';', or state the sizes";
            sheet.doubt = Some(Box::new(ReadError::new(line, cause)));
        }
        Ok(sheet)
    }

    /// A list whose items are no entries: a matrix if they are rows or blocks.
    fn values(&mut self, first: Value, close: &str, line: usize) -> Reading<Value> {
        let is_tuple = close == ")";
        let mut values = Vec::new();
        let mut blocks = None;
        let mut item = first;
        let mut gap = Gap::default();
        loop {
            let is_block = match (&item, &blocks) {
                (Value::Sheet(sheet), None) => {
                    values.is_empty() && (sheet.is_vector() || sheet.layout == Layout::Block && !is_tuple)
                }
                (Value::Sheet(_), Some(_)) => true,
                (_, Some(_)) => return refuse(self.tokens.line(), "entries and rows stand in one list"),
                (_, None) => false,
            };
            match item {
                Value::Sheet(sheet) if is_block => blocks = Some(self.add_block(blocks, gap, sheet)?),
                Value::Scalar(_) if values.is_empty() => {
                    let Value::Sheet(right) = self.item()? else { return self.tokens.unexpected("a matrix") };
                    let rows = right.grid.rows;
                    let identity =
                        Grid::from_fn(rows, rows, line, |row, column| (row == column).into()).at(line)?;
                    let left = self.add_block(None, gap, Sheet::new(identity, Layout::Block))?;
                    blocks = Some(self.add_block(Some(left), gap, right)?);
                }
                _ if !values.is_empty() && !gap.has_comma && !gap.has_line_end => {
                    return self.tokens.unexpected("','");
                }
                other => {
                    memory::reserve(&mut values, 1).map_err(crate::Error::from).at(line)?;
                    values.push(other);
                }
            }
            gap = self.gap(line)?;
            if self.tokens.take_symbol(close) {
                return blocks
                    .map_or(Ok(Value::List(values)), |blocks| self.finish_blocks(blocks).map(Value::Sheet));
            }
            item = self.item()?;
        }
    }

    pub(super) fn add_block(&mut self, blocks: Option<Blocks>, gap: Gap, sheet: Sheet) -> Reading<Blocks> {
        let line = sheet.line();
        if sheet.role.is_some() {
            return refuse(line, "a code stands where a row or a block should");
        }
        let Some(mut blocks) = blocks else {
            return Ok(Blocks {
                above: None,
                previous: sheet.layout,
                is_block_matrix: !sheet.is_vector(),
                last_row: sheet,
            });
        };
        let are_rows = matches!(blocks.previous, Layout::Vector { .. }) && sheet.is_vector();
        let has_commas = sheet.layout == Layout::Vector { has_commas: true };
        let is_on_one_line = !gap.has_semicolon && !gap.has_line_end;
        // MATLAB and Julia would put these side by side.
        let may_be_beside = if gap.has_comma {
            !has_commas && !self.current.used.is_empty() && sheet.grid.columns > 1
        } else {
            has_commas || self.current.assignment == Assignment::Equals
        };
        if are_rows && is_on_one_line && may_be_beside {
            return refuse(
                line,
                "these lists may stand side by side or one below the other; put ';' between rows",
            );
        }
        if !are_rows
            && gap.has_comma
            && (sheet.layout == Layout::Nested || has_commas && !blocks.is_block_matrix)
        {
            return refuse(line, "a list stands where a row should");
        }
        let is_column = |sheet: &Sheet| sheet.grid.columns == 1 && sheet.grid.rows > 1;
        if !is_on_one_line && is_column(&blocks.last_row) && is_column(&sheet) {
            return refuse(
                line,
                "these may be rows or parts of one column; put commas between a row's entries",
            );
        }
        blocks.is_block_matrix |= !are_rows || gap.has_semicolon;
        blocks.previous = sheet.layout;
        if !are_rows && is_on_one_line {
            blocks.last_row.append_columns(sheet, &mut self.scalars)?;
            return Ok(blocks);
        }
        let finished = std::mem::replace(&mut blocks.last_row, sheet);
        match &mut blocks.above {
            Some(above) => above.append_rows(finished, &mut self.scalars)?,
            None => blocks.above = Some(finished),
        }
        Ok(blocks)
    }

    pub(super) fn finish_blocks(&mut self, blocks: Blocks) -> Reading<Sheet> {
        let layout = if blocks.is_block_matrix { Layout::Block } else { Layout::Nested };
        let Some(mut above) = blocks.above else { return Ok(Sheet { layout, ..blocks.last_row }) };
        above.append_rows(blocks.last_row, &mut self.scalars)?;
        Ok(Sheet { layout, ..above })
    }
}
