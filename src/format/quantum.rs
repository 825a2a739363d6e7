//! Makes a quantum or an additive code of one table.

use super::claims::{Claims, QuantumForm};
use super::entry::{Entry, RowKind};
use super::grid::check_qudits;
use super::hints::Hints;
use super::names::Group;
use super::names::Role;
use super::over_field::{field, matrix_of};
use super::refusal::{AtLine, Reading, refuse};
use super::scalar::{Outcome, Scalars};
use super::sheet::Table;
use crate::Code;
use crate::code::{Field, Generators, Matrix, Rows, check_size, first_anticommuting};
use crate::error::Abort;
use crate::polling::Poller;

/// Past this many entries, other readings of the rows are not tried for the sake of advice.
const LARGEST_REREAD: usize = 1 << 22;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum CodeKind {
    Linear,
    Additive,
    Quantum,
}

/// What the options say the rows are, or else the file. A file that only speaks of a quantum code is refused.
pub(super) fn kind_of(table: &Table, hints: Hints, scalars: &mut Scalars) -> Reading<CodeKind> {
    let Table { sheet, claims, .. } = table;
    let columns = table.shape().1;
    if claims.quantum_form.is_some() || hints.stabilizer || hints.subsystem {
        return Ok(CodeKind::Quantum);
    } else if hints.additive {
        return Ok(CodeKind::Additive);
    }
    let name = table.name().filter(|name| name.sector.is_none());
    let mention = claims.mentions.quantum.or(claims.mentions.gauge).map(|mention| mention.line);
    if let Some(line) = mention.or(name.map(|_| sheet.line())).filter(|_| !hints.names_role()) {
        let length = claims.quantum_shape.and_then(|shape| shape.length);
        let is_plain = claims.mentions.gauge.is_none()
            && (name.is_some() || length.is_some_and(|n| n.checked_mul(2) == Some(columns)));
        if has_bar(table) || is_plain || claims.names_pair_field && length == Some(columns) {
            return Ok(CodeKind::Quantum);
        }
        let option = if claims.mentions.gauge.is_some() { "--subsystem" } else { "--stabilizer" };
        let cause = format!(
            "this speaks of a quantum code; give {option} if the rows are (X|Z), --hx and --hz for the two matrices of \
             a CSS code, or --generator or --parity-check to read a classical code"
        );
        return refuse(line, cause);
    }
    let Some(mention) = claims.mentions.additive.filter(|mention| mention.is_firm || !hints.names_role())
    else {
        return Ok(CodeKind::Linear);
    };
    let q = field(table, hints, scalars)?.q;
    let has_checks = hints.parity_check
        || sheet.role.or(claims.role.map(|(role, _)| role)).is_some_and(|role| role != Role::Generators);
    match q {
        _ if scalars.field(q).at(mention.line)?.degree == 1 => Ok(CodeKind::Linear),
        4 if has_checks => refuse(mention.line, "an additive code is read from its generators only"),
        4 if mention.is_firm => Ok(CodeKind::Additive),
        4 => refuse(
            mention.line,
            "this speaks of an additive code; give --additive, or --generator for a linear code",
        ),
        _ => refuse(
            mention.line,
            format!("additive codes are supported over GF(4) only, and this is over GF({q})"),
        ),
    }
}

fn has_bar(table: &Table) -> bool {
    table.sheet.bar.is_some_and(|bar| 2 * bar == table.shape().1)
}

pub(super) fn resolve(
    mut table: Table,
    kind: CodeKind,
    hints: Hints,
    scalars: &mut Scalars,
) -> Reading<Entry> {
    let line = table.sheet.line();
    let stated_form = table.claims.quantum_form;
    if stated_form.is_some() && hints.transpose {
        return refuse(line, "this file says how its operators are written; leave out --transpose");
    }
    if stated_form.is_some() && (hints.additive || hints.interleaved) {
        return refuse(
            line,
            "this file says how its operators are written; leave out --additive and --interleaved",
        );
    }
    if let Some(line) = table.claims.transposed.filter(|_| !hints.transpose) {
        return refuse(line, "this speaks of a transposed matrix; give --transpose, or remove it");
    }
    if table.name().is_some_and(|name| name.is_transposed) && !hints.transpose {
        return refuse(line, "this is named as a transposed matrix; give --transpose, or rename it");
    }
    if has_bar(&table) && table.claims.names_pair_field {
        // The code tables name GF(q²), and print (X|Z) over GF(q).
        table.claims.field.iter_mut().for_each(|claim| claim.field.q = claim.field.q.isqrt());
    }
    let names_field = table.sheet.field.is_some()
        || table.claims.field.is_some_and(|claim| claim.is_firm && claim.field.q > 2);
    let field = hints.field.or((hints.additive && !names_field).then_some(4));
    let (matrix, mut warnings) = matrix_of(&mut table, Hints { field, ..hints }, scalars)?;
    if matrix.field_size() > 256 {
        return refuse(line, "a quantum or an additive code needs a field up to GF(256)");
    }
    let rows = matrix.count();
    if rows == 0 && stated_form.is_none() {
        return refuse(line, "no generators follow this header, so the input is cut short");
    }
    let is_gauge = table.name().is_some_and(|name| name.group == Group::Gauge);
    let hints = Hints { subsystem: hints.subsystem || is_gauge, ..hints };
    let mut entry = match stated_form {
        Some(form) => make_as_claimed(matrix, form, &table.claims, hints, line)?,
        None if kind == CodeKind::Additive => {
            check_qudits(matrix.columns()).at(line)?;
            let code =
                Code::additive(&matrix, &mut Poller::unlinked()).map_err(Abort::into_error).at(line)?;
            if is_linear_code(&table) {
                warnings.push(
                    "the file speaks of a linear code, but --additive takes only the sums of the rows".into(),
                );
            }
            Entry { code, rows, kind: RowKind::Additive, is_subsystem: false, warnings: Vec::new() }
        }
        None => make_of_rows(matrix, &table, hints)?,
    };
    check_shape(&table.claims, rows, &entry.code)?;
    entry.warnings.extend(warnings);
    Ok(entry)
}

/// The file says that the rows span a linear code, as Magma's printout of one does. A key "generators" does not.
fn is_linear_code(table: &Table) -> bool {
    table.claims.mentions.additive.is_none()
        && table.claims.quantum_shape.is_none()
        && (table.claims.is_linear || table.sheet.role == Some(Role::Generators) && !table.is_complete)
}

/// The code of rows that do not say themselves how their operators are written.
fn make_of_rows(matrix: Rows, table: &Table, hints: Hints) -> Reading<Entry> {
    let line = table.sheet.line();
    let claims = &table.claims;
    let (q, columns) = (matrix.field().q, matrix.columns());
    let make_in = |form| make_as_claimed(matrix.clone(), form, claims, hints, line);
    let commutes = |form| make(matrix.clone(), form, Hints::default()).ok();
    let is_linear = is_linear_code(table);
    let linear = QuantumForm::Compact { is_linear: true };
    let compact = QuantumForm::Compact { is_linear };
    let may_be_compact = q.isqrt().pow(2) == q && !has_bar(table);
    let has_compact_length = claims.quantum_shape.is_some_and(|shape| shape.length == Some(columns));
    let is_called_compact =
        has_compact_length && (claims.names_pair_field || q == 4) || claims.mentions.additive.is_some();
    if hints.additive || may_be_compact && is_called_compact && !hints.interleaved {
        return make_in(compact);
    } else if may_be_compact && !columns.is_multiple_of(2) && (q == 4 || is_linear) {
        let entry = make_in(compact)?;
        let dimension = |entry: &Entry| entry.code.try_dimension().at(line);
        if !is_linear
            && let Some(other) = commutes(linear)
            && dimension(&other)? != dimension(&entry)?
        {
            let cause = "the stabilizers may be the sums of these rows or all their combinations over GF(4); give \
                         --additive too for the sums, or put the title 'Linear code' above the rows";
            return refuse(line, cause);
        }
        return Ok(entry);
    } else if hints.interleaved {
        return make_in(QuantumForm::Interleaved);
    } else if may_be_compact && is_linear && commutes(linear).is_some() {
        if commutes(QuantumForm::Halves).is_some() {
            let cause = format!(
                "these rows commute both as (X|Z) over GF({q}) and as X + wZ; put a bar between X and Z, or for the \
                 second reading give --additive too"
            );
            return refuse(line, cause);
        }
        return make_in(linear);
    }
    let other_form = if has_bar(table) { None } else { other_commuting_form(&matrix) };
    match (make_as_claimed(matrix, QuantumForm::Halves, claims, hints, line), other_form) {
        (entry, None) => entry,
        (Err(error), Some((name, option))) => {
            Err(error.followed_by(format!("; they all commute as {name}, for which give {option}")))
        }
        (Ok(_), Some((name, option))) if !hints.stabilizer && !hints.subsystem => refuse(
            line,
            format!(
                "the rows commute both as (X|Z) and as {name}; give --stabilizer, and for the second {option}"
            ),
        ),
        (Ok(mut entry), Some((name, option))) => {
            entry.warnings.push(format!(
                "the rows are read as (X|Z), but also commute as {name}; give {option} if that is meant"
            ));
            Ok(entry)
        }
    }
}

/// Obeys a title or a key that speaks of a subsystem code. Gauge generators that all commute are probably only its
/// stabilizers, whose code has another distance.
pub(super) fn make_as_claimed(
    matrix: Rows,
    form: QuantumForm,
    claims: &Claims,
    hints: Hints,
    line: usize,
) -> Reading<Entry> {
    let Some(mention) = claims.mentions.gauge.filter(|_| !hints.subsystem) else {
        return make(matrix, form, hints).at(line);
    };
    let doubt = "a subsystem code is spoken of, but these operators all commute, so its gauge generators may be missing";
    match make(matrix.clone(), form, hints) {
        Err(_) if mention.is_firm => make(matrix, form, Hints { subsystem: true, ..hints }).at(line),
        Ok(_) if mention.is_firm && !hints.stabilizer => refuse(
            mention.line,
            format!("{doubt}; add them, or give --stabilizer for the code of these alone"),
        ),
        entry => entry.map(|entry| Entry { warnings: vec![doubt.into()], ..entry }).at(line),
    }
}

pub(super) fn make(matrix: Rows, form: QuantumForm, hints: Hints) -> Outcome<Entry> {
    let poller = &mut Poller::unlinked();
    let generators = Generators::new(hints.subsystem);
    let rows = matrix.count();
    let is_paired = matches!(form, QuantumForm::Halves | QuantumForm::Interleaved);
    check_qudits(if is_paired { matrix.columns() / 2 } else { matrix.columns() })?;
    let (code, kind) = match form {
        QuantumForm::Css { x_rows } => {
            (Code::css(&matrix, x_rows, generators, poller), RowKind::Css { x_rows })
        }
        _ => (
            halves(matrix, form).and_then(|rows| Code::stabilizer(rows, generators, poller)),
            RowKind::Operators,
        ),
    };
    let code = code.map_err(|abort| abort.into_error().to_string()).map_err(|cause| {
        if cause.ends_with("commute") { cause + " (gauge generators need --subsystem)" } else { cause }
    })?;
    Ok(Entry { code, rows, kind, is_subsystem: hints.subsystem, warnings: Vec::new() })
}

/// The rows as (X|Z).
fn halves(matrix: Rows, form: QuantumForm) -> Result<Rows, Abort> {
    let poller = &mut Poller::unlinked();
    let n = matrix.columns();
    Ok(match form {
        QuantumForm::Compact { is_linear } => split_entries(&*matrix.dense(poller)?, is_linear)?.into(),
        QuantumForm::Interleaved => {
            let columns: Vec<usize> = (0..n).step_by(2).chain((1..n).step_by(2)).collect();
            matrix.dense(poller)?.select(&Vec::from_iter(0..matrix.count()), &columns, poller)?.into()
        }
        QuantumForm::Halves | QuantumForm::Css { .. } => matrix,
    })
}

/// The rows (X|Z) over GF(p) of the rows X + ωZ over GF(p²), and those of their multiples by ω if `is_linear`. Any other
/// element outside GF(p) in place of ω gives the same weights, and the same operators commute.
fn split_entries(rows: &Matrix, is_linear: bool) -> Result<Matrix, Abort> {
    let field = &rows.field;
    let (n, p) = (rows.columns, field.p as u8);
    if field.degree != 2 {
        let cause = format!(
            "rows X + wZ are read over GF(p^2) for a prime p, and not over GF({}); give the rows (X|Z)",
            field.q
        );
        return Err(crate::Error::invalid(cause).into());
    }
    let factors = if is_linear { &[1, p][..] } else { &[1] };
    check_size(factors.len() * rows.rows, 2 * n)?;
    let mut halves = Matrix::zero(&Field::new(field.p)?, factors.len() * rows.rows, 2 * n)?;
    for row in 0..halves.rows {
        for column in 0..n {
            let entry = field.mul(factors[row / rows.rows], rows.get(row % rows.rows, column));
            halves.set(row, column, entry % p);
            halves.set(row, n + column, entry / p);
        }
    }
    Ok(halves)
}

/// Another way to read rows (X|Z) under which they commute, and its option.
fn other_commuting_form(rows: &Rows) -> Option<(&'static str, &'static str)> {
    let poller = &mut Poller::unlinked();
    if rows.count() * rows.columns() > LARGEST_REREAD
        || rows.columns() < 4
        || !rows.columns().is_multiple_of(2)
    {
        return None;
    }
    let has_root =
        rows.field().q == 4 && rows.sparse(poller).ok()?.iter().flatten().any(|term| term.value > 1);
    let mut commutes =
        |form| first_anticommuting(&halves(rows.clone(), form).ok()?, poller).ok().filter(Option::is_none);
    if has_root && commutes(QuantumForm::Compact { is_linear: false }).is_some() {
        return Some(("qubit operators X + wZ", "--additive too"));
    }
    commutes(QuantumForm::Interleaved).map(|_| ("x1 z1 x2 z2 …", "--interleaved"))
}

/// Whether the rows of a classical matrix look like stabilizers. A few rows tell those from a matrix `[I|P]`.
pub(super) fn first_rows_commute(rows: &Rows) -> bool {
    let poller = &mut Poller::unlinked();
    rows.first(16, poller).and_then(|rows| first_anticommuting(&rows, poller)) == Ok(None)
}

/// A stated length may count the qudits or the columns.
pub(super) fn check_shape(claims: &Claims, rows: usize, code: &Code) -> Reading<()> {
    let shape = claims.quantum_shape.unwrap_or(claims.shape);
    let n = code.length();
    if let Some(stated) = shape.length.filter(|&stated| stated != n && stated != code.rows.columns()) {
        return refuse(shape.line, format!("this states the length {stated}, but the code has {n}"));
    }
    if let Some(stated) = shape.rows.filter(|&stated| stated != rows) {
        return refuse(shape.line, format!("this states {stated} rows, but there are {rows}"));
    }
    let is_of_rows = claims.quantum_shape.is_none() && shape.dimension == Some(rows);
    let Some(stated) = shape.dimension.filter(|_| !is_of_rows) else { return Ok(()) };
    match code.try_dimension().at(shape.line)? {
        k if k == stated => Ok(()),
        k => refuse(shape.line, format!("this states k = {stated}, but the rows give k = {k}")),
    }
}
