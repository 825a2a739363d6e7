//! Pauli strings such as `-XZZX_`: one a line, with or without a label, or in a list. Signs and phases play no part.

use crate::format::claims::{Claims, QuantumForm};
use crate::format::grid::{Cells, Grid, check_shape};
use crate::format::refusal::{AtLine, Reading, excerpt, refuse};
use crate::format::scalar::{Integers, NamedField};
use crate::format::sheet::{Layout, Sheet, Table};
use crate::format::text::{Kind, Token, Tokens, spell};

const LETTERS: &str = "IXYZ_.";
/// A letter, or a string, may have a comma after it.
const MOST_TOKENS: usize = 3 << 20;
/// Stim writes each string inside a call.
const WRAPPERS: [&str; 2] = ["stim.PauliString", "PauliString"];

#[derive(Default)]
struct Line {
    /// Their letters.
    operators: Vec<String>,
    /// The brackets that it opens, less those that it closes.
    depth: isize,
}

/// The letters of one operator.
fn letters(text: &str) -> Option<&str> {
    let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
    let letters = unsigned.strip_prefix('i').unwrap_or(unsigned);
    (!letters.is_empty() && letters.chars().all(|letter| LETTERS.contains(letter))).then_some(letters)
}

/// `None` unless the line holds nothing but a label, operators, and the marks of a list.
fn parse(tokens: &[Token]) -> Option<Line> {
    let tokens = match tokens {
        [label, mark, rest @ ..]
            if label.kind.word().is_some() && (mark.kind.is_symbol("=:") || mark.kind == Kind::Assign) =>
        {
            rest
        }
        all => all,
    };
    let mut line = Line::default();
    for piece in tokens.split(|token| token.kind.is_symbol(",;")) {
        let mut text = String::new();
        for token in piece {
            match &token.kind {
                Kind::Symbol('[' | '(') => line.depth += 1,
                Kind::Symbol(']' | ')') => line.depth -= 1,
                Kind::Text(quoted) if text.is_empty() || WRAPPERS.contains(&text.as_str()) => {
                    text = quoted.replace(' ', "")
                }
                // Two strings that only a space parts may as well be one.
                Kind::Word(word) if token.is_spaced && word.len() > 1 && letters(&text).is_some() => {
                    return None;
                }
                other => text.push_str(&other.to_string()),
            }
        }
        if !text.is_empty() {
            line.operators.push(letters(&text)?.to_string());
        }
    }
    if line.operators.len() > 1 && line.operators.iter().all(|operator| operator.len() == 1) {
        line.operators = vec![line.operators.concat()];
    }
    Some(line)
}

/// The line that starts `start` tokens ahead, and where the next one does.
fn line_at(tokens: &mut Tokens, start: usize) -> (Option<Line>, usize) {
    let end = start + tokens.line_length(start, MOST_TOKENS);
    // Most lines are ruled out without a copy.
    let has_number =
        (start..end.min(start + 4)).any(|index| matches!(tokens.kind_at(index), Kind::Integer(_)));
    (if has_number { None } else { parse(&tokens.look(end)[start..]) }, end + 1)
}

/// Whether Pauli strings start here. A single word such as `XYZ` above rows of numbers is their title.
pub(in crate::format) fn is_next(tokens: &mut Tokens) -> bool {
    // A row of numbers must not make the reader wait for the line after it.
    let length = tokens.line_length(0, 6);
    if (0..length).any(|index| matches!(tokens.kind_at(index), Kind::Integer(_))) {
        return false;
    }
    let mut operators = Vec::new();
    let mut start = 0;
    for _ in 0..3 {
        let (line, next) = line_at(tokens, start);
        // A slip in the second line is then refused with its own number.
        let Some(line) = line else {
            return !operators.is_empty() && is_near(&tokens.look(next - 1)[start..]);
        };
        operators.extend(line.operators);
        let is_last = *tokens.kind_at(next - 1) == Kind::End || *tokens.kind_at(next) == Kind::End;
        if operators.len() > 1 || is_last {
            break;
        }
        start = next;
    }
    operators.iter().any(|operator| operator.contains(['X', 'Y', 'Z', 'I']))
}

/// Keeps a generator from being lost, as a title or as a code of its own.
#[derive(Default)]
pub(in crate::format) struct Watch {
    /// A line that passed as a title, and may be a string with a slip in it.
    suspect: Option<usize>,
    /// The rows and the columns of the last block of strings.
    last_shape: Option<(usize, usize)>,
}

impl Watch {
    pub fn has_begun(&self) -> bool {
        self.last_shape.is_some()
    }

    pub fn pass_title(&mut self, tokens: &[Token]) -> Reading<()> {
        if self.suspect.is_none() && is_near(tokens) {
            self.suspect = Some(tokens[0].line);
        }
        self.check()
    }

    pub fn read(&mut self, tokens: &mut Tokens) -> Reading<Table> {
        let table = read(tokens)?;
        let (rows, columns) = table.shape();
        let may_be_one = |(last_rows, last_columns)| last_columns == columns || rows.min(last_rows) == 1;
        if self.last_shape.replace((rows, columns)).is_some_and(may_be_one) {
            let cause =
                "these strings may go with those above or be another code; remove the gap, or use two files";
            return refuse(table.sheet.line(), cause);
        }
        self.check().map(|()| table)
    }

    fn check(&self) -> Reading<()> {
        match self.suspect.filter(|_| self.has_begun()) {
            Some(line) => {
                refuse(line, "this may be a Pauli string with a slip in it; mend it, or make it a comment")
            }
            None => Ok(()),
        }
    }
}

fn is_near(tokens: &[Token]) -> bool {
    let label =
        tokens.iter().position(|token| token.kind.is_symbol("=:")).filter(|&at| at + 1 < tokens.len());
    let text = spell(&tokens[label.map_or(0, |at| at + 1)..]).to_uppercase().replace([' ', '"'], "");
    text.contains(['X', 'Y', 'Z', 'I'])
        && 2 * text.matches(|letter| LETTERS.contains(letter)).count() >= text.len()
}

/// Reads up to a blank line, as rows (X|Z).
fn read(tokens: &mut Tokens) -> Reading<Table> {
    let first_line = tokens.line();
    let mut grid: Option<Grid> = None;
    let mut depth = 0;
    while *tokens.kind() != Kind::End && (depth > 0 || *tokens.kind() != Kind::LineEnd) {
        let number = tokens.line();
        let (line, next) = line_at(tokens, 0);
        let Some(line) = line else {
            let text = excerpt(spell(&tokens.look(next - 1)));
            return refuse(
                number,
                format!("'{text}' is no Pauli string: those are of I, X, Y, Z, _ and . only"),
            );
        };
        depth += line.depth;
        for operator in line.operators {
            let row = row_of(&operator, number)?;
            let grid = grid.get_or_insert_with(|| Grid::empty(row.columns, number));
            if row.columns != grid.columns {
                let cause = format!(
                    "this string has {} qubits, and the first has {}",
                    operator.len(),
                    grid.columns / 2
                );
                return refuse(number, cause);
            }
            grid.append_rows(&row).at(number)?;
        }
        tokens.skip(next - 1);
        let has_line_end = *tokens.kind() == Kind::LineEnd;
        tokens.skip(has_line_end.into());
    }
    let Some(grid) = grid.filter(|_| depth == 0) else {
        return refuse(first_line, "the brackets from here on do not match, so the input may be cut short");
    };
    let sheet =
        Sheet { field: Some(NamedField::conway(2, Integers::Digits)), ..Sheet::new(grid, Layout::Nested) };
    Ok(Table {
        claims: Claims { quantum_form: Some(QuantumForm::Halves), ..Claims::default() },
        ..Table::dense(sheet)
    })
}

fn row_of(operator: &str, line: usize) -> Reading<Grid> {
    check_shape(1, 2 * operator.len()).at(line)?;
    let mut cells = Cells::default();
    let bits = |own: u8| operator.bytes().map(move |letter| u8::from(letter == own || letter == b'Y'));
    cells.plain_entries(2 * operator.len()).at(line)?.extend(bits(b'X').chain(bits(b'Z')));
    Ok(Grid::row(cells, line))
}
