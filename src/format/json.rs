//! JSON objects such as `{"q": 3, "generator": [[1, 2]]}`, one after another. Bare arrays are read as brackets.

use serde_json::{Deserializer, Map, Value};

use super::cell::Cell;
use super::table::{Row, Table};
use super::{Reading, refuse};

const GENERATOR_KEYS: [&str; 4] = ["generator", "generator_matrix", "matrix", "G"];
const CHECK_KEYS: [&str; 3] = ["parity_check", "parity_check_matrix", "H"];

pub(super) fn read(text: &str) -> Reading<Vec<Table>> {
    let (mut objects, mut tables, mut line) = (Deserializer::from_str(text).into_iter(), Vec::new(), 1);
    loop {
        let start = objects.byte_offset();
        let Some(object) = objects.next() else { return Ok(tables) };
        let object = object
            .or_else(|error| refuse(error.line().max(1), format!("this is not valid JSON: {error}")))?;
        let source = &text[start..objects.byte_offset()];
        tables.push(table(
            &object,
            line + source[..source.len() - source.trim_start().len()].matches('\n').count(),
        )?);
        line += source.matches('\n').count();
    }
}

fn table(object: &Map<String, Value>, line: usize) -> Reading<Table> {
    let found: Vec<&str> =
        GENERATOR_KEYS.into_iter().chain(CHECK_KEYS).filter(|key| object.contains_key(*key)).collect();
    let [key] = found[..] else {
        return refuse(line, "the object needs exactly one matrix, as \"generator\" or \"parity_check\"");
    };
    let row = |(index, row): (usize, &Value)| {
        let Some(entries) = row.as_array() else {
            return refuse(line, format!("row {} of \"{key}\" is not an array", index + 1));
        };
        let cells =
            entries.iter().map(|entry| Cell::read(&entry.to_string(), line)).collect::<Reading<_>>()?;
        Ok(Row { line, cells, is_run: false, has_commas: true })
    };
    let Some(rows) = object[key].as_array().filter(|rows| !rows.is_empty()) else {
        return refuse(line, format!("\"{key}\" is not an array of rows"));
    };
    let field = match object
        .get("q")
        .or(object.get("field"))
        .map(|q| q.as_u64().and_then(|q| usize::try_from(q).ok()))
    {
        Some(None) => return refuse(line, "the field is given by its size, as in \"q\": 4"),
        size => size.flatten(),
    };
    let table = Table::of_rows(rows.iter().enumerate().map(row).collect::<Reading<_>>()?)?;
    Ok(Table { field, is_parity_check: CHECK_KEYS.contains(&key), ..table })
}
