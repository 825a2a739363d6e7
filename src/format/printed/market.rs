//! MatrixMarket files, with the `% Field:` line of the QDistRnd package.

use super::row::numbers;
use crate::format::claims::{Claims, QuantumForm};
use crate::format::grid::{Cells, Grid, allocated, check_shape};
use crate::format::refusal::{AtLine, Reading, excerpt, refuse};
use crate::format::scalar::{Cell, Integers, NamedField, Outcome, Scalar, Scalars};
use crate::format::sheet::{Layout, Sheet, SparseTable, Table};
use crate::format::source::{Evaluator, polynomial};
use crate::memory;

/// How an integer stands for an element.
#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Plain,
    /// A residue modulo p.
    Residue(i64),
    /// An exponent of the root of GF(q), with −1 for zero.
    Power(usize),
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Form {
    is_sparse: bool,
    is_pattern: bool,
    /// An entry is the X and the Z of a qudit.
    is_complex: bool,
    symmetry: Symmetry,
    encoding: Encoding,
}

fn form(banner: &str, line: usize) -> Reading<Form> {
    let banner = banner.to_lowercase();
    let refusal =
        || refuse(line, "only MatrixMarket matrices of integer, real, complex or pattern entries are read");
    let [_, "matrix", storage @ ("coordinate" | "array"), entries, symmetry] =
        banner.split_whitespace().collect::<Vec<_>>()[..]
    else {
        return refusal();
    };
    let symmetry = match symmetry {
        "general" => Symmetry::General,
        "symmetric" => Symmetry::Symmetric,
        "skew-symmetric" => Symmetry::Skew,
        _ => return refusal(),
    };
    let is_sparse = storage == "coordinate";
    let is_pattern = entries == "pattern";
    let has_values = ["integer", "unsigned-integer", "real", "double"].contains(&entries);
    let is_complex = entries == "complex" && symmetry == Symmetry::General;
    if !(has_values || is_sparse && (is_pattern || is_complex)) {
        return refusal();
    }
    Ok(Form { is_sparse, is_pattern, is_complex, symmetry, encoding: Encoding::Plain })
}

fn read_field(text: &str, line: usize, scalars: &mut Scalars) -> Reading<(NamedField, Encoding)> {
    let after = |mark: &str| text.split_once(mark).and_then(|(_, rest)| rest.split_whitespace().next());
    let Some(claim) = Claims::of_title(&format!("Field: {}", after("Field:").unwrap_or("")), line).field
    else {
        return refuse(line, "the field is named as in '% Field: GF(4)'");
    };
    let q = claim.field.q;
    let is_prime = scalars.field(claim.field.q).at(line)?.degree == 1;
    let encoding = match after("Format:") {
        None | Some("AdditiveInt") if is_prime => Encoding::Residue(q as i64),
        None | Some("PowerInt") => Encoding::Power(q),
        Some("VectorInt") => Encoding::Plain,
        Some(other) => {
            return refuse(line, format!("the format '{}' is not read over GF({q})", excerpt(other)));
        }
    };
    let field = NamedField::conway(q, Integers::Digits);
    if let Some(text) = after("PrimitiveP(x):").filter(|_| !matches!(encoding, Encoding::Residue(_)))
        && polynomial(text).and_then(|modulus| scalars.field_with_modulus(field, &modulus).ok())
            != Some(field)
    {
        return refuse(
            line,
            format!(
                "'{}' is not the Conway polynomial of GF({q}), the only one that is read here",
                excerpt(text)
            ),
        );
    }
    Ok((field, encoding))
}

impl Form {
    /// The cell of a value, and that of its mirror image.
    fn cells(&self, value: i64, scalars: &mut Scalars) -> Outcome<[Cell; 2]> {
        let scalar = match self.encoding {
            _ if self.is_pattern => Scalar::Integer(1),
            Encoding::Plain => Scalar::Integer(value),
            Encoding::Residue(p) => Scalar::Integer(value.rem_euclid(p)),
            Encoding::Power(_) if value == -1 => Scalar::Integer(0),
            Encoding::Power(q) => Scalar::Element {
                q,
                value: scalars.field(q)?.root_power(value.rem_euclid(q as i64 - 1) as usize),
            },
        };
        let mirrored =
            if self.symmetry == Symmetry::Skew { scalars.negative(&scalar)? } else { scalar.clone() };
        Ok([scalars.cell(scalar)?, scalars.cell(mirrored)?])
    }
}

/// Starts after the banner, which stands in `line`.
pub(in crate::format) fn read(evaluator: &mut Evaluator, banner: &str, line: usize) -> Reading<Table> {
    let Evaluator { tokens, scalars, .. } = evaluator;
    let mut form = form(banner, line)?;
    let Some((size_line, sizes)) = numbers(tokens, 3)? else { return tokens.unexpected("the sizes") };
    let mut claims = Claims::default();
    let mut field = None;
    while let Some(comment) = tokens.take_comment(size_line) {
        if comment.text.trim_start_matches(['%', ' ', '\t']).starts_with("Field:") {
            let (named, encoding) = read_field(&comment.text, comment.line, scalars)?;
            field = Some(named);
            form.encoding = encoding;
        } else {
            claims.merge(Claims::of_comment(&comment.text, comment.line));
        }
    }
    let sizes: Option<Vec<usize>> = sizes.into_iter().map(|size| usize::try_from(size).ok()).collect();
    let mut table = match (sizes.as_deref(), form.is_sparse) {
        (Some(&[rows, columns, ..]), _) if rows != columns && form.symmetry != Symmetry::General => {
            return refuse(size_line, "a symmetric matrix is square");
        }
        (Some(&[rows, columns, count]), true) => {
            let columns = columns.saturating_mul(1 + usize::from(form.is_complex));
            coordinates(evaluator, &form, SparseTable::new(rows, columns, size_line)?, count, size_line)?
        }
        (Some(&[rows, columns]), false) => array(evaluator, &form, rows, columns, size_line)?,
        _ => {
            return refuse(
                size_line,
                "expected the rows, the columns and, for a coordinate matrix, the number of entries",
            );
        }
    };
    if let Some((line, _)) = numbers(&mut evaluator.tokens, 1 << 20)? {
        return refuse(line, format!("line {size_line} announces fewer entries, and this is one more"));
    }
    field.into_iter().try_for_each(|field| table.sheet.coerce(field, &mut evaluator.scalars))?;
    claims.quantum_form = form.is_complex.then_some(QuantumForm::Halves);
    Ok(Table { claims, ..table })
}

fn next_entry(
    evaluator: &mut Evaluator,
    found: usize,
    count: usize,
    size_line: usize,
) -> Reading<(usize, Vec<i64>)> {
    match numbers(&mut evaluator.tokens, 4)? {
        Some(entry) => Ok(entry),
        None => refuse(
            size_line,
            format!("{count} entries are announced, but {found} follow, so the file is cut short"),
        ),
    }
}

fn coordinates(
    evaluator: &mut Evaluator,
    form: &Form,
    mut table: SparseTable,
    count: usize,
    size_line: usize,
) -> Reading<Table> {
    let mut lines = Vec::new();
    for found in 0..count {
        let (line, numbers) = next_entry(evaluator, found, count, size_line)?;
        let (row, column, value) = match (&numbers[..], form.is_pattern) {
            (&[row, column, x, _], false) if form.is_complex => (row, column, x),
            (&[row, column, value], false) if !form.is_complex => (row, column, value),
            (&[row, column], true) => (row, column, 1),
            _ => return refuse(line, "this entry has the wrong number of fields"),
        };
        let [row, column] = [row, column].map(|place| usize::try_from(place - 1).unwrap_or(usize::MAX));
        let [cell, mirrored] = form.cells(value, &mut evaluator.scalars).at(line)?;
        table.push(row, column, cell).at(line)?;
        if form.is_complex {
            let [z, _] = form.cells(numbers[3], &mut evaluator.scalars).at(line)?;
            table.push(row, column + table.places.columns / 2, z).at(line)?;
        }
        if form.symmetry != Symmetry::General && row != column {
            table.push(column, row, mirrored).at(line)?;
        }
        allocated(memory::reserve(&mut lines, 2)).at(line)?;
        lines.resize(table.places.list.len(), line);
    }
    let mut sorted = allocated(memory::copy_of(&table.places.list)).at(size_line)?;
    sorted.sort_unstable();
    if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        let last = table.places.list.iter().rposition(|place| *place == pair[0]).expect("it was copied");
        return refuse(lines[last], "this place already has an entry");
    }
    if count > 0 {
        table.values().set_lines(lines);
    }
    Ok(table.finish())
}

/// The entries come column by column, and of a symmetric matrix only from the diagonal down.
fn array(
    evaluator: &mut Evaluator,
    form: &Form,
    rows: usize,
    columns: usize,
    size_line: usize,
) -> Reading<Table> {
    check_shape(rows, columns).at(size_line)?;
    let count = match form.symmetry {
        Symmetry::General => rows * columns,
        Symmetry::Symmetric => rows * (rows + 1) / 2,
        Symmetry::Skew => rows * rows.saturating_sub(1) / 2,
    };
    let mut lists = [Cells::default(), Cells::default()];
    for found in 0..count {
        let (line, numbers) = next_entry(evaluator, found, count, size_line)?;
        let &[value] = &numbers[..] else { return refuse(line, "this entry has the wrong number of fields") };
        let cells = form.cells(value, &mut evaluator.scalars).at(line)?;
        let kept = if form.symmetry == Symmetry::General { 1 } else { 2 };
        lists.iter_mut().zip(cells).take(kept).try_for_each(|(list, cell)| list.push(cell)).at(line)?;
    }
    let skipped = usize::from(form.symmetry == Symmetry::Skew);
    let cell = |row: usize, column: usize| {
        let high = row.max(column);
        let low = row.min(column);
        match form.symmetry {
            Symmetry::General => lists[0].get(column * rows + row),
            Symmetry::Skew if row == column => 0,
            _ => lists[usize::from(row < column)]
                .get(low * (rows - skipped) - low * low.saturating_sub(1) / 2 + high - low - skipped),
        }
    };
    Ok(Table::dense(Sheet::new(Grid::from_fn(rows, columns, size_line, cell).at(size_line)?, Layout::Nested)))
}
