//! MatrixMarket files, with the `% Field:` line of the QDistRnd package.

use super::row::numbers;
use crate::format::claims::{Claims, Market, QuantumForm};
use crate::format::grid::{Cells, Grid, allocated, check_qudits, check_shape};
use crate::format::refusal::{AtLine, Reading, excerpt, refuse};
use crate::format::scalar::{Cell, Integers, NamedField, Outcome, Scalar, Scalars};
use crate::format::sheet::{Layout, Sheet, SparseTable, Table};
use crate::format::source::{Evaluator, polynomial};
use crate::memory;

/// How an integer stands for an element.
#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    /// The file does not say, so the integer is kept until the field is known.
    Unstated,
    /// `VectorInt`: its base-p digits are coefficients. A negative one is a residue modulo this p.
    Digits(i64),
    /// `AdditiveInt`: a residue modulo p.
    Residue(i64),
    /// `PowerInt`: an exponent of this root of GF(q), with −1 for zero.
    Power { q: usize, root: u16 },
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
    Ok(Form { is_sparse, is_pattern, is_complex, symmetry, encoding: Encoding::Unstated })
}

/// `text` has the records `Field:`, `PrimitiveP(x):` and `Format:`.
fn read_field(text: &str, line: usize, scalars: &mut Scalars) -> Reading<(NamedField, Encoding)> {
    let after = |mark: &str| text.split_once(mark).and_then(|(_, rest)| rest.split_whitespace().next());
    let name = after("Field:").unwrap_or("");
    // QDistRnd's Z(p) is the integers modulo p.
    let claims = Claims::of_title(&format!("Field: {}", name.replace("Z(", "Zmod(")), line);
    claims.mentions.refuse_ring(true, false)?;
    let Some(claim) = claims.field else { return refuse(line, "the field is named as in '% Field: GF(4)'") };
    let q = claim.field.q;
    let tables = scalars.field(q).at(line)?;
    let mut field = NamedField::conway(q, Integers::Digits);
    let format = after("Format:").unwrap_or(if tables.degree == 1 { "AdditiveInt" } else { "PowerInt" });
    if let Some(text) = after("PrimitiveP(x):").filter(|_| format != "AdditiveInt") {
        let Some(modulus) = polynomial(text) else {
            return refuse(line, format!("'{}' is no polynomial", excerpt(text)));
        };
        field = scalars.field_with_modulus(field, &modulus).at(line)?;
    }
    let root = field.root.unwrap_or(tables.root_power(1));
    let encoding = match format {
        "AdditiveInt" => Encoding::Residue(tables.p as i64),
        "VectorInt" => Encoding::Digits(tables.p as i64),
        "PowerInt" if (1..q as u64 - 1).any(|exponent| tables.pow(root, exponent) == 1) => {
            return refuse(
                line,
                format!("this polynomial is not primitive, so the powers of its root are not all of GF({q})"),
            );
        }
        "PowerInt" => Encoding::Power { q, root },
        other => {
            return refuse(
                line,
                format!("the format '{}' is none of AdditiveInt, PowerInt and VectorInt", excerpt(other)),
            );
        }
    };
    Ok((field, encoding))
}

impl Encoding {
    fn scalar(self, value: i64, scalars: &mut Scalars) -> Outcome<Scalar> {
        Ok(match self {
            Encoding::Residue(p) => Scalar::Integer(value.rem_euclid(p)),
            Encoding::Digits(p) if value < 0 => Scalar::Integer(value.rem_euclid(p)),
            Encoding::Unstated | Encoding::Digits(_) => Scalar::Integer(value),
            Encoding::Power { .. } if value == -1 => Scalar::Integer(0),
            Encoding::Power { q, root } => Scalar::Element {
                q,
                value: scalars.field(q)?.pow(root, value.rem_euclid(q as i64 - 1) as u64),
            },
        })
    }
}

/// Reads the integers of a file that has no `Field:` line, once something else has named the field. QDistRnd takes
/// them for powers over an extension field, while SciPy writes the integers of an array as they are.
pub(in crate::format) fn decode(table: &mut Table, field: NamedField, scalars: &mut Scalars) -> Reading<()> {
    if !table.claims.market.is_some_and(|market| market.has_bare_integers) {
        return Ok(());
    }
    let line = table.sheet.line();
    let q = field.q;
    let tables = scalars.field(q).at(line)?;
    let integer =
        |(cell, _)| if let Scalar::Integer(value) = scalars.scalar(cell) { Some(value) } else { None };
    let values: Vec<i64> = table.sheet.grid.distinct().into_iter().filter_map(integer).collect();
    let order = q as i64 - 1;
    let (encoding, note) = if tables.degree == 1 {
        let Some(value) = values.iter().find(|value| value.abs() > order || q == 2 && **value < 0) else {
            return Ok(());
        };
        (Encoding::Residue(q as i64), format!("entries such as {value} are taken modulo {q}"))
    } else if values.iter().all(|&value| value == 1) {
        // As powers these are one multiple of the same matrix.
        return Ok(());
    } else if values.iter().any(|&value| value <= 0) && values.iter().all(|value| (-1..order).contains(value))
    {
        // A list of the nonzero entries would have no zeros.
        let root = field.root.unwrap_or(tables.root_power(1));
        (Encoding::Power { q, root }, "the entries are read as powers of the root, with -1 for zero".into())
    } else {
        let cause = format!(
            "the entries may be powers of the root or its coefficients; add the line '% Field: GF({q})' below the \
             first for powers, or '% Field: GF({q}) Format: VectorInt' for coefficients"
        );
        return refuse(line, cause);
    };
    table.claims.notes.push(format!("the file has no line '% Field:', and {note}"));
    table.sheet.map(scalars, |scalars, scalar| match scalar {
        Scalar::Integer(value) => encoding.scalar(value, scalars),
        other => Ok(other),
    })
}

/// Adds up the entries of one place, as SciPy does. The sheet has been coerced to `field`.
pub(in crate::format) fn add_repeated_entries(
    table: &mut Table,
    field: NamedField,
    scalars: &mut Scalars,
) -> Reading<()> {
    let (Some(Market { repeat: Some(line), .. }), Some(places)) = (table.claims.market, &table.places) else {
        return Ok(());
    };
    let tables = scalars.field(field.q).at(line)?;
    let mut entries = allocated(memory::with_capacity(places.list.len())).at(line)?;
    entries.extend(places.list.iter().copied().zip(table.sheet.grid.cells.iter()));
    entries.sort_unstable();
    let mut sums = SparseTable::new(places.rows, places.columns, line)?;
    for same_place in entries.chunk_by(|a, b| a.0 == b.0) {
        let [row, column] = same_place[0].0;
        let sum = same_place.iter().fold(0, |sum, &(_, cell)| tables.add(sum, scalars.number(cell)));
        sums.push(row as usize, column as usize, scalars.cell(Scalar::Integer(sum.into())).at(line)?)
            .at(line)?;
    }
    let sums = sums.finish();
    (table.sheet.grid, table.places) = (sums.sheet.grid, sums.places);
    table.claims.notes.push(format!(
        "line {line} repeats the place of an earlier entry; such entries are added in GF({})",
        field.q
    ));
    Ok(())
}

impl Form {
    /// The cell of a value, and that of its mirror image.
    fn cells(&self, value: i64, scalars: &mut Scalars) -> Outcome<[Cell; 2]> {
        let scalar =
            if self.is_pattern { Scalar::Integer(1) } else { self.encoding.scalar(value, scalars)? };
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
    let mut records: Option<(String, usize)> = None;
    while let Some(comment) = tokens.take_comment(size_line) {
        let text = comment.text.trim_start_matches(['%', ' ', '\t']);
        let format = text.strip_prefix("Format:").is_some_and(|format| format.trim().ends_with("Int"));
        if format || text.starts_with("Field:") || text.starts_with("PrimitiveP(x):") {
            let (all, _) = records.get_or_insert((String::new(), comment.line));
            if all.contains("Field:") && text.starts_with("Field:") {
                return refuse(comment.line, "the field is named twice");
            }
            *all += &format!(" {text}");
        } else {
            claims.merge(Claims::of_comment(&comment.text, comment.line));
        }
    }
    let field = records.map(|(text, line)| read_field(&text, line, scalars)).transpose()?;
    form.encoding = field.map_or(Encoding::Unstated, |(_, encoding)| encoding);
    let mut repeat = None;
    let sizes: Option<Vec<usize>> = sizes.into_iter().map(|size| usize::try_from(size).ok()).collect();
    let mut table = match (sizes.as_deref(), form.is_sparse) {
        (Some(&[rows, columns, ..]), _) if rows != columns && form.symmetry != Symmetry::General => {
            return refuse(size_line, "a symmetric matrix is square");
        }
        (Some(&[rows, columns, count]), true) => {
            check_qudits(if form.is_complex { columns } else { 0 }).at(size_line)?;
            let table = SparseTable::new(rows, columns * (1 + usize::from(form.is_complex)), size_line)?;
            let (table, first_repeat) = coordinates(evaluator, &form, table, count, size_line)?;
            repeat = first_repeat;
            table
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
    field.into_iter().try_for_each(|(field, _)| table.sheet.coerce(field, &mut evaluator.scalars))?;
    claims.quantum_form = form.is_complex.then_some(QuantumForm::Halves);
    claims.market = Some(Market { has_bare_integers: form.is_sparse && field.is_none(), repeat });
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

/// Also returns a line that repeats the place of an earlier entry.
fn coordinates(
    evaluator: &mut Evaluator,
    form: &Form,
    mut table: SparseTable,
    count: usize,
    size_line: usize,
) -> Reading<(Table, Option<usize>)> {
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
    let repeat = sorted.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| {
        lines[table.places.list.iter().rposition(|place| *place == pair[0]).expect("it was copied")]
    });
    if let Some(line) = repeat.filter(|_| form.symmetry != Symmetry::General) {
        return refuse(
            line,
            "this place already has an entry; a symmetric matrix lists only one of its triangles",
        );
    }
    if count > 0 {
        table.values().set_lines(lines);
    }
    Ok((table.finish(), repeat))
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
