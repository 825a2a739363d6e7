//! Settles the field of a table, and makes its matrix over that field.

use super::claims::{Claims, FieldClaim};
use super::grid::allocated;
use super::hints::Hints;
use super::printed::market;
use super::refusal::{AtLine, Reading, refuse};
use super::scalar::{Integers, NamedField, Scalar, Scalars};
use super::sheet::{Sheet, Table};
use crate::code::{Field, LargeField, LargeMatrix, Matrix, Rows, Sparse, check_size};
use crate::error::Abort;
use crate::polling::Poller;

/// The matrix over its field, and what the user should know of how it was read.
pub(super) fn matrix_of(
    table: &mut Table,
    hints: Hints,
    scalars: &mut Scalars,
) -> Reading<(Rows, Vec<String>)> {
    let named = field(table, hints, scalars)?;
    let is_stated = table.sheet.field.is_some() || table.claims.field.is_some_and(|claim| claim.is_firm);
    let is_modulus = table.claims.mentions.ring.is_some_and(|(_, modulus)| modulus == named.q);
    table.claims.mentions.refuse_ring(is_modulus || !is_stated && named.q > 2, false)?;
    market::decode(table, named, scalars)?;
    table.sheet.coerce(named, scalars)?;
    market::add_repeated_entries(table, named, scalars)?;
    let matrix = matrix(table, scalars.field(named.q).at(table.sheet.line())?, hints, scalars)?;
    let mut warnings = std::mem::take(&mut table.claims.notes);
    if named.root.is_some() {
        warnings.push(
            "the field has a polynomial of its own, but words are written for the Conway polynomial".into(),
        );
    }
    Ok((matrix, warnings))
}

pub(super) fn word(mut sheet: Sheet, q: usize, scalars: &mut Scalars) -> Reading<Vec<u8>> {
    Field::new(q).at(sheet.line())?;
    sheet.coerce(NamedField::conway(q, Integers::Digits), scalars)?;
    Ok(sheet.grid.cells.iter().map(|cell| cell as u8).collect())
}

pub(super) fn field(table: &Table, hints: Hints, scalars: &mut Scalars) -> Reading<NamedField> {
    let Table { sheet, claims, .. } = table;
    let line = sheet.line();
    let of_entries = sheet.field_of_entries(scalars)?;
    let holds_entries = |claim: &FieldClaim, scalars: &mut Scalars| {
        of_entries.is_none_or(|q| scalars.common_field(claim.field.q, q) == Ok(claim.field.q))
    };
    let claim = match claims.field {
        Some(claim) if claim.is_firm || holds_entries(&claim, scalars) => Some(claim),
        _ => claims.inherited_field.filter(|claim| holds_entries(claim, scalars)),
    };
    if let Some(own) = sheet.field {
        // In source, the last field that was defined need not be that of this matrix.
        let titled = claims.field.filter(|claim| claim.is_firm && !claim.is_source);
        return match (titled.map(|claim| claim.field.q), hints.field) {
            (Some(q), _) if q != own.q => {
                refuse(line, format!("both GF({q}) and GF({}) are named for this matrix", own.q))
            }
            (_, Some(q)) if q != own.q => {
                refuse(line, format!("the file names GF({}), but --field is {q}", own.q))
            }
            _ => Ok(own),
        };
    }
    if let Some(doubt) = claims.field_doubt.as_ref().filter(|_| hints.field.is_none() && of_entries.is_none())
    {
        return Err(doubt.clone());
    }
    let plain = |q| NamedField::conway(q, Integers::Digits);
    let named = match (claim, hints.field, of_entries) {
        (Some(claim), Some(q), _) if claim.field.q != q && claim.is_firm && claims.field_doubt.is_none() => {
            return refuse(line, format!("the file names GF({}), but --field is {q}", claim.field.q));
        }
        (Some(claim), Some(q), _) if claim.field.q != q => plain(q),
        (Some(claim), ..) => {
            scalars.field(claim.field.q).at(claim.line)?;
            claim.field
        }
        (None, Some(q), _) => plain(q),
        (None, None, Some(q)) if scalars.field(q).at(line)?.degree == 1 => plain(q),
        (None, None, Some(q)) => NamedField::conway(q, Integers::Multiples),
        (None, None, None) => binary_by_default(table, scalars)?,
    };
    with_modulus(named, claims, line, scalars)
}

fn with_modulus(
    named: NamedField,
    claims: &Claims,
    line: usize,
    scalars: &mut Scalars,
) -> Reading<NamedField> {
    // GF(4) has one polynomial only.
    let has_choice = scalars.field(named.q).at(line)?.degree > 1 && named.q > 4;
    match (&claims.modulus, &claims.modulus_doubt) {
        (Some(modulus), _) => scalars.field_with_modulus(named, modulus).at(line),
        (None, Some(doubt)) if has_choice && named.root.is_none() => Err(doubt.clone()),
        _ => Ok(named),
    }
}

fn binary_by_default(table: &Table, scalars: &Scalars) -> Reading<NamedField> {
    let grid = &table.sheet.grid;
    let distinct = grid.distinct();
    // QDistRnd reads a file that names no field over GF(2), and its entries may have signs.
    let has_signs = table.claims.market.is_some_and(|market| market.has_bare_integers);
    let is_bit = |cell| cell < 2 || has_signs && scalars.scalar(cell) == Scalar::Integer(-1);
    let Some(&(cell, index)) = distinct.iter().find(|&&(cell, _)| !is_bit(cell)) else {
        return Ok(NamedField::conway(2, Integers::Digits));
    };
    let entry = match scalars.scalar(cell) {
        Scalar::Integer(value) => format!("the entry {value}"),
        _ => "the entry".into(),
    };
    let column = table.places.as_ref().map_or(index % grid.columns, |places| places.list[index][1] as usize);
    let has_shifts = distinct.iter().any(|&(cell, _)| scalars.scalar(cell) == Scalar::Integer(-1));
    let other_option = match table.name() {
        _ if has_shifts => ", or --circulant if these are the shifts of a base matrix",
        Some(_) => ", or if these are lists of qubits, give them in JSON as \"checks\": {\"X\": …, \"Z\": …}",
        None => "",
    };
    refuse(
        grid.line(index / grid.columns),
        format!(
            "{entry} in column {} is not 0 or 1, and no field is named; give --field{other_option}",
            column + 1
        ),
    )
}

/// The sheet has been coerced.
pub(super) fn matrix(table: &Table, field: LargeField, hints: Hints, scalars: &Scalars) -> Reading<Rows> {
    let grid = &table.sheet.grid;
    let line = table.sheet.line();
    let (rows, columns) = table.shape();
    let (rows, columns) = if hints.transpose { (columns, rows) } else { (rows, columns) };
    if columns == 0 {
        return refuse(line, "the matrix has no columns");
    }
    let Ok(field) = &Field::new(field.q) else {
        check_size(rows, columns).at(line)?;
        let mut matrix = allocated(LargeMatrix::from_fn(field, rows, columns, |_, _| 0)).at(line)?;
        for (index, cell) in grid.cells.iter().enumerate() {
            let place = table.places.as_ref().map(|places| places.list[index].map(|number| number as usize));
            let [row, column] = place.unwrap_or([index / grid.columns, index % grid.columns]);
            let [row, column] = if hints.transpose { [column, row] } else { [row, column] };
            if std::mem::replace(&mut matrix.rows[row][column], scalars.number(cell)) != 0 {
                return refuse(line, format!("row {}, column {} has two entries", row + 1, column + 1));
            }
        }
        return Ok(Rows::Large(matrix.into()));
    };
    let entries = grid.cells.as_plain().expect("the cells are bytes of the field");
    if let Some(places) = &table.places {
        let entries = places.list.iter().zip(entries).map(|(&[row, column], &entry)| match hints.transpose {
            true => (column as usize, row as usize, entry),
            false => (row as usize, column as usize, entry),
        });
        let matrix = Sparse::from_entries(field, [rows, columns], entries, &mut Poller::unlinked());
        return Ok(matrix.map_err(Abort::into_error).at(line)?.into());
    }
    check_size(rows, columns).at(line)?;
    let mut matrix = allocated(Matrix::zero(field, rows, columns)).at(line)?;
    if hints.transpose {
        entries
            .iter()
            .enumerate()
            .for_each(|(index, &entry)| matrix.set(index % grid.columns, index / grid.columns, entry));
    } else {
        entries
            .chunks(columns)
            .enumerate()
            .for_each(|(row, entries)| field.pack_into(matrix.row_mut(row), entries));
    }
    Ok(matrix.into())
}
