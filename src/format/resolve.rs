//! Settles the role of a table, and makes its code.

use super::claims::Shape;
use super::entry::{Entry, RowKind};
use super::hints::Hints;
use super::names::Group;
use super::names::Role;
use super::over_field::matrix_of;
use super::printed::circulant;
use super::quantum::{self, CodeKind, first_rows_commute};
use super::refusal::{AtLine, Reading, refuse};
use super::scalar::Scalars;
use super::sheet::Table;
use super::z4;
use crate::Code;
use crate::code::check_size;

/// The code of a table that has no other parts.
pub(super) fn resolve_one(mut table: Table, hints: Hints, scalars: &mut Scalars) -> Reading<Entry> {
    let line = table.sheet.line();
    table.sheet.check_doubt()?;
    if hints.z4 {
        return z4::resolve(table, hints, scalars);
    }
    if hints.has_shifts() {
        table = circulant::expand(table, hints, scalars)?;
    }
    table.claims.mentions.refuse_ring(false, false)?;
    let kind = quantum::kind_of(&table, hints, scalars)?;
    if kind != CodeKind::Linear {
        return quantum::resolve(table, kind, hints, scalars);
    }
    let is_parity_check = role(&table, hints)? == Role::Checks;
    let (matrix, mut warnings) = matrix_of(&mut table, hints, scalars)?;
    let rows = matrix.count();
    let columns = matrix.columns();
    if table.places.is_some()
        && table.name().is_none()
        && is_parity_check
        && rows > columns
        && !hints.transpose
    {
        warnings.push(format!(
            "there are more checks ({rows}) than columns ({columns}); if the file lists its rows first, give --transpose"
        ));
    }
    if table.sheet.bar.is_some_and(|bar| 2 * bar == columns)
        && matrix.field_size() <= 256
        && first_rows_commute(&matrix)
    {
        warnings.push(
            "the rows look like the (X|Z) stabilizers of a quantum code, but are read as a classical code, \
             whose distance is another number; give --stabilizer if that is meant"
                .into(),
        );
    }
    if !is_parity_check {
        check_size(rows, columns).at(line)?;
    }
    let code = Code::spanned_by(matrix);
    let code = if is_parity_check { code.dual().at(line)? } else { code };
    if !hints.transpose && !hints.has_shifts() {
        check_shape(table.claims.shape, rows, &code, hints)?;
    }
    Ok(Entry {
        code,
        rows,
        kind: if is_parity_check { RowKind::Checks } else { RowKind::Generators },
        is_subsystem: false,
        warnings,
    })
}

fn role(table: &Table, hints: Hints) -> Reading<Role> {
    let Table { sheet, claims, .. } = table;
    if let Some(line) =
        claims.transposed.filter(|_| !hints.transpose && !hints.generator && !hints.parity_check)
    {
        return refuse(
            line,
            "this speaks of a transposed matrix; give --transpose, or --generator to read it as it stands",
        );
    }
    if hints.parity_check || hints.generator {
        return Ok(if hints.parity_check { Role::Checks } else { Role::Generators });
    }
    let is_half = table.name().is_some_and(|name| name.sector.is_some() && name.group != Group::Either);
    let titled = claims.role.map(|(role, _)| role);
    let role = match (sheet.role, sheet.named_role, titled) {
        (Some(stated), ..) => stated,
        (None, Some(Role::Generators), Some(Role::Checks))
        | (None, Some(Role::Checks), Some(Role::Generators)) => Role::Doubtful,
        (None, Some(Role::Doubtful) | None, Some(titled)) => titled,
        (None, named, _) => named.unwrap_or(if is_half { Role::Doubtful } else { Role::Generators }),
    };
    if role == Role::Doubtful {
        let line = claims.role.map_or(sheet.line(), |(_, line)| line);
        return refuse(
            line,
            "the rows may be parity checks, by their name or title; give --parity-check or --generator",
        );
    }
    Ok(role)
}

fn check_shape(shape: Shape, rows: usize, code: &Code, hints: Hints) -> Reading<()> {
    let n = code.length();
    let found = format!("the matrix has {rows} rows of {n} entries");
    if let Some(stated) = shape.length.filter(|&stated| stated != n) {
        return refuse(shape.line, format!("this states the length {stated}, but {found}"));
    }
    if let Some(stated) = shape.rows.filter(|&stated| stated != rows) {
        return refuse(shape.line, format!("this states {stated} rows, but {found}"));
    }
    let Some(k) = shape.dimension else { return Ok(()) };
    // With --parity-check, a printed code stands for its dual.
    let is_plausible =
        if code.by_checks { k + rows == n || k == rows && hints.parity_check } else { k == rows };
    if is_plausible || code.try_dimension().at(shape.line)? == k {
        return Ok(());
    }
    let advice = if k + rows >= n && !code.by_checks {
        "; if they are parity checks, give --parity-check"
    } else {
        ""
    };
    refuse(shape.line, format!("this states a [{n}, {k}] code, but {found}{advice}"))
}
