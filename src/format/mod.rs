//! Reads matrices as people hold them, and tells the form from the content.
//!
//! Whatever could be read in two ways is refused, with its line and the cause.

mod alist;
mod brackets;
mod cell;
mod group;
mod json;
mod lines;
mod market;
mod table;
mod text;

use std::fmt;

use table::Table;

use crate::Code;

/// What the command line says about the matrices.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints {
    /// The field size.
    pub field: Option<usize>,
    /// The rows are parity checks.
    pub parity_check: bool,
}

/// One code of a file.
#[derive(Debug)]
pub struct Entry {
    /// The code.
    pub code: Code,
    /// The rows of its matrix.
    pub rows: usize,
    /// The rows were read as parity checks.
    pub is_parity_check: bool,
    /// A title speaks of parity checks, but the rows were read as generators.
    pub may_be_parity_check: bool,
}

/// Why a file cannot be read.
#[derive(Debug)]
pub struct ReadError {
    line: usize,
    cause: String,
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)
    }
}

impl std::error::Error for ReadError {}

type Reading<T> = Result<T, ReadError>;

fn refuse<T>(line: usize, cause: impl fmt::Display) -> Reading<T> {
    Err(ReadError { line, cause: cause.to_string() })
}

/// Every code in a file. There is at least one.
pub fn read_codes(bytes: &[u8], hints: Hints) -> Reading<Vec<Entry>> {
    let text = text::decode(bytes)?;
    let tables: Vec<Table> = if market::is_market(&text) {
        market::read(&text)?
    } else if text.trim_start().starts_with('{') {
        json::read(&text)?
    } else {
        let lines = text::without_comments(&text)?;
        match alist::read(&lines)? {
            Some(table) => vec![table],
            None => group::group(lines::scan(&lines)?, hints)?,
        }
    };
    if tables.is_empty() {
        return refuse(text.lines().count().max(1), "the input ends without a matrix");
    }
    tables.into_iter().map(|table| table.into_entry(hints)).collect()
}

/// One vector over GF(`q`), written as a row of a matrix is.
pub fn read_word(text: &str, q: usize) -> Reading<Vec<u8>> {
    let mut items = lines::scan(&text::without_comments(text)?)?;
    items.retain(|item| !matches!(item, lines::Item::Blank(_)));
    match items.pop() {
        Some(lines::Item::Row(row)) if items.is_empty() => {
            Table::of_rows(vec![row])?.entries(&table::field_at(1, q)?)
        }
        _ => refuse(1, "a word is one row of entries"),
    }
}

/// Permutations of 1..=`n`, one a line, as cycles `(1,2,3)(4,5)` or as images `2 3 1 5 4`. Returns images from 0.
pub fn read_permutations(bytes: &[u8], n: usize) -> Reading<Vec<Vec<usize>>> {
    let text = text::decode(bytes)?;
    let read_line = |line: &text::Line| {
        let points = |part: &str| -> Reading<Vec<usize>> {
            let point = |token: &str| match token.parse::<usize>() {
                Ok(point) if (1..=n).contains(&point) => Ok(point - 1),
                _ => refuse(
                    line.number,
                    format!("'{}' is not a coordinate from 1 to {n}", text::excerpt(token)),
                ),
            };
            part.split(|c: char| c.is_whitespace() || ",;[]".contains(c))
                .filter(|token| !token.is_empty())
                .map(point)
                .collect()
        };
        if !line.text.contains('(') {
            return points(&line.text);
        }
        let (mut images, mut is_free): (Vec<usize>, _) = ((0..n).collect(), vec![true; n]);
        for part in line.text.trim().trim_end_matches([',', ';']).split_inclusive(')') {
            let Some(inside) = part.trim().strip_prefix('(').and_then(|part| part.strip_suffix(')')) else {
                return refuse(line.number, "a line holds one permutation, as cycles in brackets");
            };
            let cycle = points(inside)?;
            for (index, &point) in cycle.iter().enumerate() {
                if !std::mem::take(&mut is_free[point]) {
                    return refuse(line.number, format!("the cycles name {} twice", point + 1));
                }
                images[point] = cycle[(index + 1) % cycle.len()];
            }
        }
        Ok(images)
    };
    text::without_comments(&text)?.iter().filter(|line| !line.is_blank()).map(read_line).collect()
}
