//! Sparse vectors.

use super::Field;

/// The pairs (column, entry) of a vector. The columns ascend strictly, and no entry is zero.
pub type Row = Vec<(usize, u8)>;

/// The row with these entries in the columns 0, 1, 2 and so on.
pub fn from_entries(entries: impl IntoIterator<Item = u8>) -> Row {
    entries.into_iter().enumerate().filter(|&(_, entry)| entry != 0).collect()
}

/// The row with a 1 in each of these distinct columns.
pub fn ones(columns: impl IntoIterator<Item = usize>) -> Row {
    let mut row: Row = columns.into_iter().map(|column| (column, 1)).collect();
    row.sort_unstable();
    row
}

/// The sum of terms (column, entry), which may come in any order, repeat a column or be zero.
pub fn sum(field: &Field, terms: impl IntoIterator<Item = (usize, u8)>) -> Row {
    let mut terms: Vec<_> = terms.into_iter().collect();
    let width = terms.iter().map(|&(column, _)| column + 1).max().unwrap_or(0);
    if width <= 4 * terms.len() {
        let mut entries = vec![0; width];
        terms.iter().for_each(|&(column, entry)| entries[column] = field.add(entries[column], entry));
        return from_entries(entries);
    }
    terms.sort_unstable_by_key(|&(column, _)| column);
    let total = |run: &[(usize, u8)]| (run[0].0, run.iter().fold(0, |total, term| field.add(total, term.1)));
    terms.chunk_by(|a, b| a.0 == b.0).map(total).filter(|&(_, entry)| entry != 0).collect()
}

pub fn scaled<'a>(field: &'a Field, factor: u8, row: &'a Row) -> impl Iterator<Item = (usize, u8)> + 'a {
    row.iter().map(move |&(column, entry)| (column, field.multiply(factor, entry)))
}

/// The linear combination of `rows` with these coefficients.
pub fn combination(field: &Field, coefficients: &Row, rows: &[Row]) -> Row {
    sum(field, coefficients.iter().flat_map(|&(index, factor)| scaled(field, factor, &rows[index])))
}

/// Moves each entry to the place of its column, or drops it if there is none. No two columns share a place.
pub fn moved(row: &Row, place: impl Fn(usize) -> Option<usize>) -> Row {
    let mut row: Row = row.iter().filter_map(|&(column, entry)| Some((place(column)?, entry))).collect();
    row.sort_unstable();
    row
}

/// The columns below `width` that are not in the list.
pub fn complement(columns: &[usize], width: usize) -> Vec<usize> {
    let places = places(columns, width);
    (0..width).filter(|&column| places[column].is_none()).collect()
}

/// Sorts terms (row, (column, entry)) into rows. Returns the rows that have a term, with their numbers.
pub fn gather(field: &Field, terms: impl Iterator<Item = (usize, (usize, u8))>) -> Vec<(usize, Row)> {
    let mut terms: Vec<_> = terms.collect();
    terms.sort_unstable();
    terms
        .chunk_by(|a, b| a.0 == b.0)
        .map(|row| (row[0].0, sum(field, row.iter().map(|term| term.1))))
        .collect()
}

/// The place of each of `width` columns in a list of distinct columns.
pub fn places(columns: &[usize], width: usize) -> Vec<Option<usize>> {
    let mut places = vec![None; width];
    columns.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
    places
}

/// The rows cut down to a list of distinct columns, in the order of that list.
pub fn select(rows: &[Row], columns: &[usize], width: usize) -> Vec<Row> {
    let places = places(columns, width);
    rows.iter().map(|row| moved(row, |column| places[column])).collect()
}

pub fn transpose(rows: &[Row], width: usize) -> Vec<Row> {
    let mut columns = vec![Row::new(); width];
    for (index, row) in rows.iter().enumerate() {
        row.iter().for_each(|&(column, entry)| columns[column].push((index, entry)));
    }
    columns
}
