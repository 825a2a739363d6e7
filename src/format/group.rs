//! Gathers rows into matrices, and tells a header from a row by the shape of what follows it.

use std::collections::VecDeque;

use super::cell::Cell;
use super::lines::{Item, Title};
use super::table::{Body, Row, Table};
use super::{Hints, Reading, refuse};
use crate::code::Field;

struct Header {
    line: usize,
    rows: usize,
    columns: usize,
    field: Option<usize>,
}

pub(super) fn group(items: Vec<Item>, hints: Hints) -> Reading<Vec<Table>> {
    let (mut items, mut tables) = (VecDeque::from(items), Vec::<Table>::new());
    let (mut titles, mut lasting_field): (Vec<Title>, _) = (Vec::new(), None);
    // Whether only blank lines ended the last matrix, and whether one was an empty row of a spreadsheet.
    let (mut was_bare, mut had_empty_row) = (false, false);
    while let Some(item) = items.pop_front() {
        let field = titles.iter().rev().find_map(|title| title.field).or(lasting_field);
        let mut is_bare = false;
        let mut table = match item {
            Item::Blank(empty_row) => {
                had_empty_row |= empty_row;
                continue;
            }
            Item::Title(title) | Item::Trailer(title) => {
                lasting_field = title.field.filter(|_| title.is_lasting).or(lasting_field);
                titles.push(title);
                continue;
            }
            Item::Matrix(rows) => Table::of_rows(rows)?,
            Item::Header(row) => match header(&row, &items) {
                Some(header) => under_header(header, &mut items, field.or(hints.field))?,
                None => return refuse(row.line, "these numbers are no header"),
            },
            Item::Row(row) => match bare_header(&row, &items, field.or(hints.field))? {
                Some(header) => under_header(header, &mut items, field.or(hints.field))?,
                None => {
                    let rows: Vec<Row> =
                        [row].into_iter().chain(std::iter::from_fn(|| pop_row(&mut items))).collect();
                    is_bare = true;
                    Table::of_rows(rows)?
                }
            },
        };
        if let Some(last) = tables
            .last()
            .filter(|last| is_bare && was_bare && titles.is_empty() && last.columns == table.columns)
            && (had_empty_row || last.rows == 1 || table.rows == 1)
        {
            return refuse(
                table.line,
                "the rows around this gap may be one matrix or several; remove the gap, or add headers",
            );
        }
        (was_bare, had_empty_row) = (is_bare, false);
        if let Some(Item::Trailer(trailer)) = items.front() {
            table.field = trailer.field.or(table.field);
            table.is_source = trailer.field.is_some();
            items.pop_front();
        }
        apply_titles(&mut table, &std::mem::take(&mut titles), lasting_field)?;
        tables.push(table);
    }
    match titles.iter().find(|title| title.parameters.is_some()) {
        Some(title) => refuse(title.line, "no matrix follows this title, so the input is cut short"),
        None => Ok(tables),
    }
}

fn apply_titles(table: &mut Table, titles: &[Title], lasting_field: Option<usize>) -> Reading<()> {
    let named = titles.iter().rev().find_map(|title| title.field);
    if let (Some(own), Some(named)) = (table.field, named)
        && own != named
    {
        return refuse(table.line, format!("both GF({named}) and GF({own}) are named for this matrix"));
    }
    table.field = table.field.or(named).or(lasting_field);
    for title in titles {
        table.is_source |= title.is_source && title.field.is_some();
        table.is_parity_check |= title.is_parity_check;
        table.may_be_parity_check |= title.mentions_parity;
        if let Some((n, k)) = title.parameters.filter(|&stated| stated != (table.columns, table.rows)) {
            let (rows, columns) = (table.rows, table.columns);
            return refuse(
                title.line,
                format!("the title says [{n}, {k}], but the matrix has {rows} rows of {columns} entries"),
            );
        }
    }
    Ok(())
}

fn pop_row(items: &mut VecDeque<Item>) -> Option<Row> {
    match items.pop_front()? {
        Item::Row(row) => Some(row),
        other => {
            items.push_front(other);
            None
        }
    }
}

/// The first row after a header, past blank lines and a caption.
fn next_row(items: &VecDeque<Item>) -> Option<&Row> {
    match items.iter().find(|item| !matches!(item, Item::Blank(_) | Item::Title(_)))? {
        Item::Row(row) => Some(row),
        Item::Matrix(rows) => rows.first(),
        _ => None,
    }
}

/// Reads `k n`, `k n q`, `n k` or `n,k,d`, whichever has the width of the next row.
fn header(row: &Row, items: &VecDeque<Item>) -> Option<Header> {
    let number =
        |cell: &Cell| if let &Cell::Integer(value) = cell { usize::try_from(value).ok() } else { None };
    let numbers: Vec<usize> =
        row.cells.iter().take(4).map(number).collect::<Option<_>>().filter(|_| !row.is_run)?;
    let (&[first, second], third) = numbers.split_first_chunk().filter(|(_, rest)| rest.len() <= 1)?;
    let width = next_row(items).map(|next| next.cells.len());
    // A square matrix has distance 1, which is no field size.
    let is_length_first = match width {
        _ if first == second => third == [1] || row.has_commas,
        _ if first == 0 => false,
        Some(width) if width == first || width == second => width == first,
        _ => first > second,
    };
    Some(if is_length_first {
        Header { line: row.line, rows: second, columns: first, field: None }
    } else {
        Header { line: row.line, rows: first, columns: second, field: third.first().copied() }
    })
}

fn is_within(row: &Row, q: usize) -> bool {
    row.cells.iter().all(|cell| !matches!(cell, &Cell::Integer(value) if value >= q as i32))
}

/// A line of numbers is a header if it cannot be a row, and ambiguous if it could be either.
fn bare_header(row: &Row, items: &VecDeque<Item>, field: Option<usize>) -> Reading<Option<Header>> {
    let Some(header) = header(row, items) else { return Ok(None) };
    let adjacent = || items.iter().map_while(|item| if let Item::Row(row) = item { Some(row) } else { None });
    let fits_width = next_row(items).is_some_and(|next| next.cells.len() == header.columns);
    let names_field =
        header.field.is_none_or(|q| Field::new(q).is_ok() && field.is_none_or(|field| field == q));
    let fits = fits_width && names_field && adjacent().count() == header.rows;
    let is_like_next =
        adjacent().next().is_none_or(|next| next.cells.len() == row.cells.len() && !next.is_run);
    match (is_within(row, field.unwrap_or(2)), is_like_next) {
        (true, true) if fits => refuse(
            row.line,
            "this line may be a header or a row; put a word after a header, or the rows in brackets",
        ),
        (true, true) => Ok(None),
        // Entries of a field that was not named.
        (false, true)
            if !fits
                && is_within(row, 256)
                && adjacent().next().is_some()
                && (field.is_none() || !fits_width) =>
        {
            Ok(None)
        }
        (true, false) if !fits_width => Ok(None),
        _ => Ok(Some(header)),
    }
}

fn under_header(header: Header, items: &mut VecDeque<Item>, known_field: Option<usize>) -> Reading<Table> {
    let Header { line, rows: count, columns, field } = header;
    let mut table = Table::new(line, count, columns, Body::Dense(Vec::new()))?;
    let mut rows = Vec::new();
    while rows.len() < count {
        match items.pop_front() {
            Some(Item::Blank(_)) => {}
            Some(Item::Title(title)) if rows.is_empty() && title.field.is_none() => {}
            Some(Item::Matrix(all)) if rows.is_empty() && all.len() >= count => rows = all,
            Some(Item::Row(row)) => rows.push(row),
            _ => {
                let cause = format!(
                    "the header announces {count} rows of {columns} entries, but {} follow, so the matrix is cut short",
                    rows.len()
                );
                return refuse(line, cause);
            }
        }
        if let Some(row) = rows.last().filter(|row| row.cells.len() != columns) {
            return refuse(
                row.line,
                format!(
                    "this row has {} entries, but the header in line {line} announces {columns}",
                    row.cells.len()
                ),
            );
        }
    }
    let surplus = match items.front() {
        Some(Item::Row(row)) if row.is_run || row.cells.len() > 3 => Some(row),
        Some(Item::Row(row))
            if row.cells.len() == columns && is_within(row, field.or(known_field).unwrap_or(2)) =>
        {
            Some(row)
        }
        _ => rows.get(count),
    };
    if let Some(row) = surplus {
        return refuse(
            row.line,
            format!("the header in line {line} announces {count} rows, and this is one more"),
        );
    }
    if count > 0 {
        table = Table { line, ..Table::of_rows(rows)? };
    }
    Ok(Table { field, ..table })
}
