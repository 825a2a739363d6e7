//! Matrices in square brackets: JSON, GAP, Magma, Sage, NumPy, MATLAB and Julia.

use super::cell::Cell;
use super::lines::{Item, Title, tokens};
use super::table::Row;
use super::text::{Line, excerpt};
use super::{Reading, refuse};

/// A list of matrices.
const DEEPEST: usize = 3;
/// Calls that leave a matrix as it is. Any other would change the code.
const WRAPPERS: [&str; 15] = [
    "GF",
    "gf",
    "Z",
    "One",
    "FiniteField",
    "GaloisField",
    "Matrix",
    "matrix",
    "array",
    "ImmutableMatrix",
    "KMatrixSpace",
    "MatrixSpace",
    "LinearCode",
    "GeneratorMatCode",
    "CheckMatCode",
];

pub(super) fn opens_statement(text: &str) -> bool {
    text.contains('[') || text.contains("LinearCode<")
}

/// What one pair of brackets holds: other pairs, or else pieces of text with their lines.
#[derive(Default)]
struct List<'a> {
    line: usize,
    lists: Vec<List<'a>>,
    pieces: Vec<(usize, &'a str)>,
}

/// Reads up to the end of the first line that leaves no bracket open, and returns the lines after it.
pub(super) fn read_statement<'a, 'l>(
    lines: &'a [Line<'l>],
    items: &mut Vec<Item>,
) -> Reading<&'a [Line<'l>]> {
    let (mut open, mut before, mut after) = (vec![List::default()], String::new(), String::new());
    let mut parentheses = 0i64;
    for (index, line) in lines.iter().enumerate() {
        for piece in line.text.split_inclusive(['[', ']']) {
            let text = piece.trim_end_matches(['[', ']']);
            if let [outside] = &open[..] {
                parentheses += text.matches(['(', '<']).count() as i64
                    - text.replace("gap>", "").matches([')', '>']).count() as i64;
                let place = if outside.lists.is_empty() { &mut before } else { &mut after };
                place.extend([text, " "]);
            } else if !text.trim().is_empty() {
                open.last_mut().expect("the outside").pieces.push((line.number, text));
            }
            if piece.ends_with('[') {
                if open.len() > DEEPEST {
                    return refuse(line.number, "the brackets are nested too deeply for a matrix");
                }
                if open.len() == 1 && !after.chars().all(|c| " \t,".contains(c)) {
                    return refuse(
                        line.number,
                        format!("'{}' stands between two lists", excerpt(after.trim())),
                    );
                }
                open.push(List { line: line.number, ..List::default() });
            } else if piece.ends_with(']') {
                let (Some(list), Some(outer)) = (open.pop(), open.last_mut()) else {
                    return refuse(line.number, "this ']' closes no bracket");
                };
                outer.lists.push(list);
            }
        }
        if open.len() == 1 && parentheses <= 0 {
            let is_last = lines[index + 1..].iter().all(Line::is_blank);
            if is_last && after.trim_end().ends_with(',') {
                return refuse(line.number, "the input is cut short after a comma");
            }
            interpret(open.remove(0).lists, (&before, &after), (lines[0].number, line.number), items)?;
            return Ok(&lines[index + 1..]);
        }
    }
    refuse(lines[0].number, "the bracket that opens here is never closed, so the input is cut short")
}

fn interpret(
    lists: Vec<List>,
    (before, after): (&str, &str),
    (first, last): (usize, usize),
    items: &mut Vec<Item>,
) -> Reading<()> {
    check_wrappers(before, after, first)?;
    let is_named = !before.trim().is_empty();
    if is_named {
        items.push(Item::Title(Title::new(before, first)?));
    }
    let trailer = after.contains(char::is_alphabetic).then(|| Title::new(after, last)).transpose()?;
    let is_flat = |list: &List| list.lists.is_empty();
    let mut matrices = Vec::new();
    match &lists[..] {
        [] => {}
        [list] if is_flat(list) => match flat_rows(list, before)? {
            // One row of Magma's or Sage's printout.
            mut rows if rows.len() == 1 && !is_named => items.extend(rows.pop().map(Item::Row)),
            rows => matrices.push(rows),
        },
        _ if lists.iter().all(is_flat) => matrices.push(rows_of(&lists)?),
        _ => {
            for list in &lists {
                check_separators(list)?;
                if list.lists.iter().all(is_flat) {
                    matrices.push(rows_of(&list.lists)?);
                    continue;
                }
                for matrix in &list.lists {
                    check_separators(matrix)?;
                    matrices.push(rows_of(&matrix.lists)?);
                }
            }
        }
    }
    for rows in matrices {
        items.push(Item::Matrix(rows));
        items.extend(trailer.clone().map(Item::Trailer));
    }
    items.extend(trailer.filter(|_| matches!(items.last(), Some(Item::Row(_)))).map(Item::Trailer));
    Ok(())
}

fn check_wrappers(before: &str, after: &str, line: usize) -> Reading<()> {
    let calls = [before, after]
        .into_iter()
        .flat_map(|text| text.match_indices(['(', '<']).map(|(at, _)| &text[..at]));
    let names = calls
        .filter_map(|text| text.rsplit(|c: char| !c.is_alphanumeric()).next())
        .filter(|name| !name.is_empty());
    let is_transposed =
        after.trim_start_matches([')', ' ']).starts_with(['\'', '.', '^', '+', '-']) || after.contains('%');
    let is_zeroed =
        before.trim_end().ends_with(['+', '-']) || [before, after].iter().any(|text| text.contains("0*Z"));
    match names.into_iter().find(|name| !WRAPPERS.contains(name)) {
        Some(name) => {
            refuse(line, format!("'{}' would change the matrix; give the matrix itself", excerpt(name)))
        }
        None if is_transposed || is_zeroed => {
            refuse(line, "the matrix is part of an expression; give the matrix itself")
        }
        None => Ok(()),
    }
}

/// A list of lists holds nothing else.
fn check_separators(list: &List) -> Reading<()> {
    let stray = list
        .pieces
        .iter()
        .find_map(|&(line, text)| tokens(text).into_iter().next().map(|token| (line, token)));
    match stray {
        _ if list.lists.is_empty() => refuse(list.line, "this list holds no rows"),
        Some((line, token)) => {
            Cell::read(token, line).and_then(|_| refuse(line, "entries and rows stand in one list"))
        }
        None => Ok(()),
    }
}

fn row_of(line: usize, pieces: &[(usize, &str)]) -> Reading<Row> {
    let mut cells = Vec::new();
    for &(line, text) in pieces {
        if text.split(',').rev().skip(1).any(|field| field.trim().is_empty())
            && !text.trim_start().starts_with(',')
        {
            return refuse(line, "this row has an empty cell");
        }
        for token in tokens(text) {
            cells.push(Cell::read(token, line)?);
        }
    }
    Ok(Row { line, cells, is_run: false, has_commas: pieces.iter().any(|(_, text)| text.contains(',')) })
}

fn rows_of(lists: &[List]) -> Reading<Vec<Row>> {
    let row = |list: &List| match list.lists.first() {
        Some(inner) => refuse(inner.line, "a list stands where an entry should"),
        None if list.pieces.iter().any(|(_, text)| text.contains(';')) => {
            refuse(list.line, "a block matrix is not read")
        }
        None => row_of(list.line, &list.pieces),
    };
    lists.iter().map(row).collect()
}

/// The rows in a single pair of brackets: MATLAB's, Magma's flat list of stated sizes, or just one.
fn flat_rows(list: &List, before: &str) -> Reading<Vec<Row>> {
    let words = before.replace("Space(", " ").replace("atrix(", " ").replace(")!", " ").replace(") !", " ");
    let sizes: Vec<usize> = tokens(&words).iter().filter_map(|word| word.parse().ok()).collect();
    if let (&[rows, columns], true) = (&sizes[..], before.contains("atrix")) {
        let all = row_of(list.line, &list.pieces)?;
        if columns == 0 || rows.checked_mul(columns) != Some(all.cells.len()) || rows == 0 {
            return refuse(
                list.line,
                format!("{} entries do not fill the stated {rows} x {columns} matrix", all.cells.len()),
            );
        }
        return Ok(all.cells.chunks(columns).map(|cells| Row { cells: cells.to_vec(), ..all }).collect());
    }
    let is_assigned = before.contains('=') && !before.contains(":=") && !before.contains('(');
    let has_semicolons = list.pieces.iter().any(|(_, text)| text.contains(';'));
    let wraps_at_comma = list.pieces.first().is_some_and(|(_, text)| text.trim_end().ends_with(','));
    if has_semicolons || (is_assigned && !wraps_at_comma) {
        // In MATLAB a line break ends a row too, unless three dots come before it.
        let (mut rows, mut pieces) = (Vec::new(), Vec::new());
        for (line, part) in
            list.pieces.iter().flat_map(|&(line, text)| text.split(';').map(move |part| (line, part.trim())))
        {
            pieces.push((line, part.strip_suffix("...").unwrap_or(part)));
            if !part.ends_with("...") {
                rows.push(row_of(pieces[0].0, &std::mem::take(&mut pieces))?);
            }
        }
        rows.retain(|row| !row.cells.is_empty());
        return if rows.is_empty() || !pieces.is_empty() {
            refuse(list.line, "this matrix is empty or cut short")
        } else {
            Ok(rows)
        };
    }
    let widths: Vec<usize> = list.pieces.iter().map(|(_, text)| tokens(text).len()).collect();
    if widths.len() > 1 && !wraps_at_comma && widths.iter().all(|&width| width == widths[0]) && widths[0] < 32
    {
        return refuse(
            list.line,
            "these lines may be several rows or one wrapped row; end each row with ';'",
        );
    }
    Ok(vec![row_of(list.line, &list.pieces)?])
}
