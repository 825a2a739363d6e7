//! MacKay's alist form of a sparse binary parity-check matrix.
//!
//! Four lines give the columns and rows, their greatest weights, and the weight of each. Then a line lists the
//! rows of each column, and a line the columns of each row, from 1 and perhaps padded with zeros.

use super::cell::Cell;
use super::table::{Body, Table};
use super::text::Line;
use super::{Reading, refuse};

fn numbers(line: &Line) -> Option<Vec<usize>> {
    line.text.split_whitespace().map(|token| token.parse().ok()).collect()
}

/// `None` unless the first lines have the shape of an alist, which no matrix with a header has.
pub(super) fn read(lines: &[Line]) -> Reading<Option<Table>> {
    let mut lines = lines.iter().filter(|line| !line.is_blank()).skip_while(|line| numbers(line).is_none());
    let head: Vec<(usize, Vec<usize>)> =
        lines.by_ref().take(3).map_while(|line| Some((line.number, numbers(line)?))).collect();
    let [(first, sizes), (_, greatest), (weights_line, column_weights)] = &head[..] else { return Ok(None) };
    let (&[n, m], 2) = (&sizes[..], greatest.len()) else { return Ok(None) };
    if n < 3 || column_weights.len() != n {
        return Ok(None);
    }
    let mut table = Table::new(*first, m, n, Body::Sparse(Vec::new()))?;
    let mut last = *weights_line;
    let mut next = |what: &str| {
        let Some(line) = lines.next() else {
            return refuse(last, format!("the alist is cut short before {what}"));
        };
        last = line.number;
        numbers(line)
            .map_or_else(|| refuse(last, "an alist holds whole numbers only"), |numbers| Ok((last, numbers)))
    };
    let (line, row_weights) = next("the row weights")?;
    if row_weights.len() != m {
        return refuse(line, format!("the alist has {m} rows, but {} row weights", row_weights.len()));
    }
    let mut lists = |weights: &[usize], end: usize, what: &str| -> Reading<Vec<(usize, usize, usize)>> {
        let mut entries = Vec::new();
        for (index, &weight) in weights.iter().enumerate() {
            let (line, mut places) = next(&format!("the list of {what} {}", index + 1))?;
            places.retain(|&place| place > 0);
            places.sort_unstable();
            if places.len() != weight
                || !places.is_sorted_by(|a, b| a < b)
                || places.last().is_some_and(|&place| place > end)
            {
                return refuse(
                    line,
                    format!("{what} {} needs {weight} distinct places from 1 to {end}", index + 1),
                );
            }
            entries.extend(places.into_iter().map(|place| (index, place - 1, line)));
        }
        Ok(entries)
    };
    let mut by_column = lists(column_weights, m, "column")?;
    let by_row = lists(&row_weights, n, "row")?;
    by_column.sort_unstable_by_key(|&(column, row, _)| (row, column));
    let agreed = by_column.iter().zip(&by_row).take_while(|(a, b)| (a.1, a.0) == (b.0, b.1)).count();
    if let Some((.., line)) = by_row.get(agreed).or(by_column.get(agreed)) {
        return refuse(*line, "the lists of the rows and of the columns disagree");
    }
    if let Some(line) = lines.find(|line| numbers(line).is_some()) {
        return refuse(line.number, "the alist has ended before this line");
    }
    table.body = Body::Sparse(
        by_row.into_iter().map(|(row, column, line)| (line, row, column, Cell::Integer(1))).collect(),
    );
    Ok(Some(Table { field: Some(2), is_parity_check: true, ..table }))
}
