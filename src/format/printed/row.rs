//! A line of entries without brackets.

use crate::format::claims::Claims;
use crate::format::grid::{Cells, Grid, check_shape};
use crate::format::refusal::{AtLine, Reading, refuse};
use crate::format::scalar::{Scalar, Scalars};
use crate::format::sheet::{Layout, Sheet};
use crate::format::source::Evaluator;
use crate::format::text::{Kind, Token, Tokens};

/// No title starts with more entries.
const CERTAIN_ROW: usize = 4;
/// More than the text that the lexer has at hand can hold.
const SKIMMED_AT_MOST: usize = 1 << 16;

pub(in crate::format) struct Row {
    pub sheet: Sheet,
    pub is_bracketed: bool,
    /// Commas or semicolons stand between its entries.
    pub is_delimited: bool,
    pub has_commas: bool,
    /// What the text after its bracket says of the whole matrix.
    pub trailer: Option<Box<Claims>>,
}

impl Row {
    pub fn width(&self) -> usize {
        self.sheet.grid.columns
    }

    pub fn line(&self) -> usize {
        self.sheet.line()
    }

    pub fn of_numbers(tokens: &[Token], scalars: &mut Scalars) -> Reading<Row> {
        let line = tokens[0].line;
        let mut cells = Cells::default();
        for number in tokens.iter().filter_map(|token| token.kind.whole_number()) {
            cells.push(scalars.cell(Scalar::Integer(number)).at(line)?).at(line)?;
        }
        let sheet = Sheet::new(Grid::row(cells, line), Layout::Vector { has_commas: false });
        Ok(Row { is_bracketed: false, ..Row::bracketed(sheet) })
    }

    pub fn bracketed(sheet: Sheet) -> Row {
        Row { sheet, is_bracketed: true, is_delimited: false, has_commas: false, trailer: None }
    }
}

/// A run of digits is alone on its line, or has a bar and a second run after it.
fn run(tokens: &mut Tokens) -> Reading<Option<Sheet>> {
    let line = tokens.line();
    let digits = |kind: &Kind| match kind {
        Kind::Integer(value @ 10..) => Some(value.to_string()),
        Kind::Numeral(text) if text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_digit()) => {
            Some(text.to_string())
        }
        Kind::Numeral(text) if text.len() > 3 && !text.contains(['0', 'e', 'E']) => Some(text.to_string()),
        _ => None,
    };
    let Some(mut text) = digits(tokens.kind()) else { return Ok(None) };
    let second = tokens.kind_at(1).is_symbol("|").then(|| digits(tokens.kind_at(2))).flatten();
    let length = if second.is_some() { 3 } else { 1 };
    let has_mark = tokens.kind_at(length).is_symbol(",;");
    if !tokens.kind_at(length + usize::from(has_mark)).ends_line() {
        return Ok(None);
    }
    tokens.skip(length + usize::from(has_mark));
    let bar = second.is_some().then_some(text.len());
    text.extend(second);
    check_shape(1, text.len()).at(line)?;
    Ok(Some(Sheet { bar, ..Sheet::of_run(&text, line)? }))
}

/// An entry of a base matrix. A lone `-` is a zero block, as −1 is.
fn shift(tokens: &mut Tokens) -> Reading<Scalar> {
    let is_negative = tokens.take_symbol("-");
    let is_attached = !is_negative || !tokens.is_spaced();
    match tokens.kind().whole_number().filter(|_| is_attached) {
        Some(number) => {
            tokens.skip(1);
            Ok(Scalar::Integer(if is_negative { -number } else { number }))
        }
        None if is_negative => Ok(Scalar::Integer(-1)),
        None => tokens.unexpected("a shift"),
    }
}

/// Reads up to the end of the line.
pub(in crate::format) fn read(evaluator: &mut Evaluator, has_shifts: bool) -> Reading<Row> {
    evaluator.tokens.unquote();
    if let Some(sheet) = if has_shifts { None } else { run(&mut evaluator.tokens)? } {
        return Ok(Row { sheet, is_bracketed: false, is_delimited: false, has_commas: false, trailer: None });
    }
    let line = evaluator.tokens.line();
    let mut cells = Cells::default();
    let mut bars = Vec::new();
    let mut delimiter = None;
    let mut has_spaces = false;
    let mut has_numbers = false;
    evaluator.tokens.take_symbol("|");
    loop {
        let tokens = &mut evaluator.tokens;
        if tokens.kind().is_symbol(",;") {
            return refuse(line, "this row has an empty cell");
        }
        if cells.len() >= CERTAIN_ROW && has_numbers && delimiter.is_some() != has_spaces {
            tokens.forget_mark();
            tokens.skim(
                delimiter.map_or(b' ', |mark| mark as u8),
                cells.plain_entries(SKIMMED_AT_MOST.min(16 * cells.len())).at(line)?,
            );
        }
        let entry = if has_shifts { shift(tokens)? } else { evaluator.entry()? };
        has_numbers |= !matches!(entry, Scalar::Formal(_));
        cells.push(evaluator.scalars.cell(entry).at(line)?).at(line)?;
        check_shape(1, cells.len()).at(line)?;

        let tokens = &mut evaluator.tokens;
        let next = tokens.peek_at(0);
        match next.kind {
            Kind::LineEnd | Kind::End => break,
            Kind::Symbol(mark @ (',' | ';' | '|')) => {
                tokens.skip(1);
                if (0..)
                    .map(|index| tokens.kind_at(index).clone())
                    .take(3)
                    .find(|kind| !kind.is_symbol(",;"))
                    .is_some_and(|kind| kind.ends_line())
                {
                    while tokens.take_symbol(",;") {}
                    break;
                }
                if mark == '|' {
                    bars.extend((bars.len() < 2).then_some(cells.len()));
                } else if *delimiter.get_or_insert(mark) != mark {
                    return refuse(
                        line,
                        "this row has both commas and semicolons, so the commas may be decimal ones",
                    );
                }
            }
            _ if next.is_spaced => has_spaces = true,
            _ => return tokens.unexpected("a space or a comma"),
        }
    }
    if has_spaces && delimiter.is_some() {
        return refuse(
            line,
            "this row has both spaces and commas or semicolons between its entries; give one row a line",
        );
    }
    let has_commas = delimiter == Some(',');
    let bar = bars.first().copied().filter(|_| bars.len() == 1);
    let sheet = Sheet { bar, ..Sheet::new(Grid::row(cells, line), Layout::Vector { has_commas }) };
    Ok(Row { sheet, is_bracketed: false, is_delimited: delimiter.is_some(), has_commas, trailer: None })
}

/// The whole numbers of the next line that is not blank, and that line. `None` if it starts with something else.
pub(in crate::format) fn numbers(tokens: &mut Tokens, most: usize) -> Reading<Option<(usize, Vec<i64>)>> {
    tokens.skip_line_ends();
    let line = tokens.line();
    if !tokens.kind().is_number() && !tokens.kind().is_symbol("-") {
        return Ok(None);
    }
    let mut numbers = Vec::new();
    while !tokens.kind().ends_line() {
        let is_spaced = tokens.is_spaced();
        let sign = if tokens.take_symbol("-") { -1 } else { 1 };
        let Some(number) = tokens.kind().whole_number().filter(|_| is_spaced) else {
            return tokens.unexpected("a whole number");
        };
        if numbers.len() == most {
            return refuse(line, "this line has too many numbers");
        }
        numbers.push(sign * number);
        tokens.skip(1);
    }
    Ok(Some((line, numbers)))
}
