//! Reads a matrix in plain rows, or in MatrixMarket's coordinate form.

use crate::algebra::{Field, Row, row};
use crate::refusal::{Refusal, Result, require, well_formed};

/// The number of a line, from 1, and its words.
type Line<'a> = (usize, Vec<&'a str>);

/// The rows of a matrix that must have `width` columns.
pub fn read(text: &str, field: &Field, width: usize) -> Result<Vec<Row>> {
    let lines: Vec<Line> =
        (1..).zip(super::lines(text).map(words)).filter(|(_, words)| !words.is_empty()).collect();
    if text.trim_start_matches('\u{feff}').trim_start().starts_with("%%MatrixMarket") {
        return read_coordinates(text, &lines, field, width);
    }
    well_formed!(!lines.is_empty(), "the file has no matrix");
    let rows = match header(&lines[0], field, width) {
        Some((k, n, q)) => {
            require!(n == width, "the matrix has {n} columns, and the problem has {width}");
            require!(q == field.size, "the matrix is over GF({q}), and the problem over GF({})", field.size);
            well_formed!(
                k == lines.len() - 1,
                "the header announces {k} rows, and {} follow",
                lines.len() - 1
            );
            &lines[1..]
        }
        None => &lines[..],
    };
    let rows = rows.iter().map(|line| entries(line, field, width)).collect::<Result<Vec<_>>>()?;
    well_formed!(rows.iter().all(|row| row.len() == rows[0].len()), "the rows have unequal lengths");
    let columns = rows.first().map_or(width, Vec::len);
    require!(columns == width, "the matrix has {columns} columns, and the problem has {width}");
    Ok(rows.into_iter().map(row::from_entries).collect())
}

/// The words of a line before any comment. Brackets, bars and quotes count as spaces.
fn words(line: &str) -> Vec<&str> {
    let content = line.split(['#', '%']).next().unwrap_or_default();
    content
        .split(|c: char| c.is_whitespace() || ",;[]|\"".contains(c))
        .filter(|word| !word.is_empty())
        .collect()
}

/// The numbers of a header `k n` or `k n q`, which a remark may follow. A line that is a row is no header.
fn header(line: &Line, field: &Field, width: usize) -> Option<(usize, usize, usize)> {
    if entries(line, field, width).is_ok_and(|row| row.len() == width) {
        return None;
    }
    match line.1.iter().map_while(|word| word.parse().ok()).collect::<Vec<usize>>()[..] {
        [k, n] => Some((k, n, field.size)),
        [k, n, q] => Some((k, n, q)),
        _ => None,
    }
}

/// The entries of a row. Up to GF(9) they need no separators. A dot is zero.
fn entries((number, words): &Line, field: &Field, width: usize) -> Result<Vec<u8>> {
    let is_run = field.size <= 9
        && words.len() != width
        && words.concat().bytes().all(|c| c.is_ascii_digit() || c == b'.');
    let letters = words.iter().flat_map(|word| (0..word.len()).map(|index| &word[index..=index]));
    let words = if is_run { letters.collect() } else { words.clone() };
    words.iter().map(|&word| if word == "." { Ok(0) } else { element(word, *number, field) }).collect()
}

fn element(word: &str, line: usize, field: &Field) -> Result<u8> {
    let q = field.size;
    let refusal =
        || Refusal::Malformed(format!("line {line}: `{word}` is not an integer from 0 to {}", q - 1));
    // NumPy and MATLAB write integers as in 1.0e+00.
    let is_element = |number: &f64| number.fract() == 0.0 && (0.0..q as f64).contains(number);
    word.parse().ok().filter(is_element).map(|number| number as u8).ok_or_else(refusal)
}

fn read_coordinates(text: &str, lines: &[Line], field: &Field, width: usize) -> Result<Vec<Row>> {
    let banner: Vec<&str> = text.split_whitespace().take(5).collect();
    let is_known = matches!(banner[..], [_, "matrix", "coordinate", "integer" | "pattern", "general"]);
    well_formed!(is_known, "only MatrixMarket's general coordinate form with integers or a pattern is read");
    well_formed!(
        field.degree == 1,
        "MatrixMarket is read over prime fields only, since its entries may be exponents"
    );
    let numbers = |(number, words): &Line| -> Result<Vec<i64>> {
        let refusal = |word| Refusal::Malformed(format!("line {number}: `{word}` is not an integer"));
        words.iter().map(|word| word.parse().map_err(|_| refusal(word))).collect()
    };
    let [height, columns, count] = lines.first().map(numbers).transpose()?.unwrap_or_default()[..] else {
        return Err(Refusal::Malformed("the numbers of rows, columns and entries are missing".into()));
    };
    require!(columns == width as i64, "the matrix has {columns} columns, and the problem has {width}");
    well_formed!(
        count == lines.len() as i64 - 1,
        "{count} entries are announced, and {} follow",
        lines.len() - 1
    );
    let mut terms = Vec::new();
    for line in &lines[1..] {
        let (i, j, entry) = match (banner[3], &numbers(line)?[..]) {
            ("pattern", &[i, j]) => (i, j, 1),
            ("integer", &[i, j, entry]) => (i, j, entry.rem_euclid(field.size as i64)),
            _ => return Err(Refusal::Malformed(format!("line {}: this is no entry", line.0))),
        };
        well_formed!(
            (1..=height).contains(&i) && (1..=columns).contains(&j),
            "line {}: no such place",
            line.0
        );
        terms.push((i as usize, (j as usize - 1, entry as u8)));
    }
    Ok(row::gather(field, terms.into_iter()).into_iter().map(|(_, row)| row).collect())
}
