//! MatrixMarket files, with the `% Field:` line of the QDistRnd package.

use std::collections::HashSet;

use super::cell::{Cell, integer, named_field};
use super::table::{Body, Table, field_at};
use super::text::excerpt;
use super::{Reading, refuse};

fn is_banner(line: &str) -> bool {
    line.trim_start().get(..14).is_some_and(|start| start.eq_ignore_ascii_case("%%MatrixMarket"))
}

pub(super) fn is_market(text: &str) -> bool {
    text.lines().any(is_banner)
}

pub(super) fn read(text: &str) -> Reading<Vec<Table>> {
    let lines: Vec<(usize, &str)> =
        (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty()).collect();
    let read_section = |section: &[(usize, &str)]| match section
        .iter()
        .find(|(_, line)| line.starts_with(|c: char| c.is_ascii_digit()))
    {
        _ if is_banner(section[0].1) => read_matrix(section).map(Some),
        Some(&(line, _)) => refuse(line, "numbers stand before the MatrixMarket banner"),
        None => Ok(None),
    };
    lines
        .chunk_by(|_, next| !is_banner(next.1))
        .filter_map(|section| read_section(section).transpose())
        .collect()
}

/// How an integer stands for an element.
#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Plain,
    /// A residue modulo p.
    Residue(i32),
    /// An exponent of the root of GF(q), with −1 for zero.
    Power(u16),
}

fn read_field(lines: &[(usize, &str)]) -> Reading<(Option<usize>, Encoding)> {
    let is_field_line =
        |text: &str| text.starts_with('%') && text.trim_start_matches(['%', ' ', '\t']).starts_with("Field:");
    let Some(&(line, text)) = lines.iter().find(|(_, text)| is_field_line(text)) else {
        return Ok((None, Encoding::Plain));
    };
    let Some(q) = named_field(text, line)? else {
        return refuse(line, "the field is named as in '% Field: GF(4)'");
    };
    let field = field_at(line, q)?;
    let after = |mark: &str| text.split_once(mark).and_then(|(_, rest)| rest.split_whitespace().next());
    let encoding = match after("Format:") {
        None | Some("AdditiveInt") if field.degree == 1 => Encoding::Residue(q as i32),
        None | Some("PowerInt") => Encoding::Power(q as u16),
        Some("VectorInt") => Encoding::Plain,
        Some(other) => {
            return refuse(line, format!("the format '{}' is not read over GF({q})", excerpt(other)));
        }
    };
    if let Some(polynomial) = after("PrimitiveP(x):").filter(|_| !matches!(encoding, Encoding::Residue(_))) {
        // The root is the Conway root if the polynomial has the field's degree and vanishes there.
        let term = |term: &str| {
            let (coefficient, power) =
                term.trim_start_matches('-').split_once('x').unwrap_or((term.trim_start_matches('-'), "^0"));
            let exponent = if power.is_empty() { 1 } else { power.strip_prefix('^')?.parse().ok()? };
            let coefficient: usize =
                if coefficient.is_empty() { 1 } else { coefficient.trim_end_matches('*').parse().ok()? };
            let value = field.mul((coefficient % field.p) as u8, field.root_power(exponent));
            (exponent <= field.degree).then(|| if term.starts_with('-') { field.neg(value) } else { value })
        };
        let terms = polynomial.replace('-', "+-");
        if terms
            .split('+')
            .filter(|part| !part.is_empty())
            .try_fold(0, |sum, part| Some(field.add(sum, term(part)?)))
            != Some(0)
        {
            return refuse(
                line,
                format!(
                    "'{}' is not the Conway polynomial of GF({q}), the only one that is read",
                    excerpt(polynomial)
                ),
            );
        }
    }
    Ok((Some(q), encoding))
}

fn read_matrix(lines: &[(usize, &str)]) -> Reading<Table> {
    let (banner_line, banner) = (lines[0].0, lines[0].1.to_lowercase());
    let (is_sparse, is_pattern) = match banner.split_whitespace().collect::<Vec<_>>()[1..] {
        ["matrix", "coordinate", kind @ ("integer" | "real" | "pattern"), "general"] => {
            (true, kind == "pattern")
        }
        ["matrix", "array", "integer" | "real", "general"] => (false, false),
        _ => {
            return refuse(
                banner_line,
                "only general MatrixMarket matrices of integer, real or pattern entries are read",
            );
        }
    };
    let (field, encoding) = read_field(lines)?;
    let mut data = lines
        .iter()
        .filter(|(_, text)| !text.starts_with(['%', '#']) && !text.starts_with("//"))
        .map(|&(line, text)| {
            let numbers = text.split_whitespace().map(integer).collect::<Option<Vec<i32>>>();
            numbers.map_or_else(
                || refuse(line, format!("'{}' is not a line of integers", excerpt(text))),
                |numbers| Ok((line, numbers)),
            )
        });
    let (size_line, sizes) =
        data.next().unwrap_or_else(|| refuse(banner_line, "the file is cut short before its sizes"))?;
    let sizes: Option<Vec<usize>> = sizes.into_iter().map(|size| usize::try_from(size).ok()).collect();
    let (rows, columns, count) = match (sizes.as_deref(), is_sparse) {
        (Some(&[rows, columns, count]), true) => (rows, columns, count),
        (Some(&[rows, columns]), false) => (rows, columns, rows.saturating_mul(columns)),
        _ => {
            return refuse(
                size_line,
                "expected the rows, the columns and, for a coordinate matrix, the number of entries",
            );
        }
    };
    let table = Table::new(size_line, rows, columns, Body::Sparse(Vec::new()))?;
    let (mut entries, mut seen) = (Vec::new(), HashSet::new());
    for entry in data {
        let (line, numbers) = entry?;
        let (row, column, value) = match (&numbers[..], is_sparse, is_pattern) {
            _ if entries.len() == count => {
                return refuse(
                    line,
                    format!("line {size_line} announces {count} entries, and this is one more"),
                );
            }
            (&[row, column, value], true, false) => (i64::from(row) - 1, i64::from(column) - 1, value),
            (&[row, column], true, true) => (i64::from(row) - 1, i64::from(column) - 1, 1),
            (&[value], false, _) => ((entries.len() % rows) as i64, (entries.len() / rows) as i64, value),
            _ => return refuse(line, "this entry has the wrong number of fields"),
        };
        if !(0..rows as i64).contains(&row) || !(0..columns as i64).contains(&column) {
            return refuse(line, format!("this entry lies outside the {rows} x {columns} matrix"));
        }
        if is_sparse && !seen.insert((row, column)) {
            return refuse(line, "this place already has an entry");
        }
        let cell = match encoding {
            _ if is_pattern => Cell::Integer(1),
            Encoding::Plain => Cell::Integer(value),
            Encoding::Residue(p) => Cell::Integer(value.rem_euclid(p)),
            Encoding::Power(_) if value == -1 => Cell::Integer(0),
            Encoding::Power(q) => Cell::Root { q, exponent: value.rem_euclid(i32::from(q) - 1) as u32 },
        };
        entries.push((line, row as usize, column as usize, cell));
    }
    if entries.len() < count {
        return refuse(
            size_line,
            format!("{count} entries are announced, but {} follow, so the file is cut short", entries.len()),
        );
    }
    Ok(Table { body: Body::Sparse(entries), field, ..table })
}
