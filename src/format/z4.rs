//! Reads a table as the generators of a code over Z4.

use super::entry::{Entry, RowKind};
use super::hints::Hints;
use super::names::Role;
use super::over_field::matrix;
use super::refusal::{AtLine, Reading, refuse};
use super::scalar::{Scalar, Scalars};
use super::sheet::Table;
use crate::Code;

pub(super) fn resolve(mut table: Table, hints: Hints, scalars: &mut Scalars) -> Reading<Entry> {
    let (line, claims) = (table.sheet.line(), &table.claims);
    claims.mentions.refuse_ring(false, true)?;
    let named = table
        .sheet
        .field
        .or(claims.field.filter(|claim| claim.is_firm && claim.field.q != 4).map(|claim| claim.field));
    if let Some(field) = named {
        return refuse(
            line,
            format!("the file names the field GF({}), which does not go with --z4", field.q),
        );
    }
    let role = table.sheet.role.or(table.sheet.named_role).or(claims.role.map(|(role, _)| role));
    if claims.quantum_form.is_some() || role.is_some_and(|role| role != Role::Generators) && !hints.generator
    {
        return refuse(
            line,
            "a code over Z4 is read from its generators only; give --generator if the rows are those",
        );
    }
    if claims.market.is_some_and(|market| market.repeat.is_some()) {
        return refuse(line, "this file has two entries in one place");
    }
    table.sheet.map(scalars, |_, scalar| match scalar {
        Scalar::Integer(value @ -3..=3) => Ok(Scalar::Integer(value.rem_euclid(4))),
        _ => Err("the entry is no integer from -3 to 3, as those of a code over Z4 are".into()),
    })?;
    let rows = matrix(&table, scalars.field(4).at(line)?, hints, scalars)?;
    let stated = table.claims.shape;
    if !hints.transpose
        && (stated.length.is_some_and(|n| n != rows.columns())
            || stated.rows.is_some_and(|count| count != rows.count()))
    {
        return refuse(
            stated.line,
            format!(
                "the matrix has {} rows of {} entries, which is not what this states",
                rows.count(),
                rows.columns()
            ),
        );
    }
    let (count, code) = (rows.count(), Code::over_z4(rows).at(line)?);
    Ok(Entry { code, rows: count, kind: RowKind::Z4, is_subsystem: false, warnings: table.claims.notes })
}
