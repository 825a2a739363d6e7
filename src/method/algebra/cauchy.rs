//! Generalised Reed-Solomon codes, in any order of the columns.
//!
//! Let the redundancy part of a systematic form have no zero, and let its entries' inverses have rank 2, with no two rows
//! and no two columns proportional. Then the entries are 1/det(xᵢ, yⱼ) for distinct points of the projective line: a
//! scaled Cauchy matrix, whose square submatrices are all regular. So the distance is n − k + 1.

use super::bound::Bound;
use super::effort::{Attempt, Effort};
use crate::certificate::ProofStep;
use crate::code::{Basis, LargeBasis, LargeField, complement};

pub(super) fn bound(code: &Basis, effort: &mut Effort) -> Attempt<Option<Bound>> {
    let q = code.matrix.field.q;
    if code.n() > q + 1 {
        return Ok(None);
    }
    let (field, free) =
        (LargeField::new(q).expect("every small field is also a large one"), code.free_columns());
    let entry = |row, column: usize| code.matrix.get(row, free[column]).into();
    Ok(is_cauchy(field, [code.k(), free.len()], entry, effort)?.then(|| theorem([code.k(), free.len()])))
}

/// The same over any field. The `basis` spans the code, or its dual if its rows `are_checks`.
pub(super) fn bound_over_any_field(
    basis: &LargeBasis,
    are_checks: bool,
    effort: &mut Effort,
) -> Attempt<Option<Bound>> {
    let free = complement(&basis.pivots, basis.n());
    let (shape, entry) =
        ([basis.k(), free.len()], |row: usize, column: usize| basis.matrix.rows[row][free[column]]);
    let is_met = is_cauchy(basis.matrix.field, shape, entry, effort)?;
    Ok(is_met.then(|| theorem(if are_checks { [shape[1], shape[0]] } else { shape })))
}

fn is_cauchy(
    field: LargeField,
    [rows, columns]: [usize; 2],
    entry: impl Fn(usize, usize) -> u16,
    effort: &mut Effort,
) -> Attempt<bool> {
    // With fewer rows or checks the search is immediate.
    if rows.min(columns) < 2 {
        return Ok(false);
    }
    let inverse = |row, column| {
        Some(entry(row, column)).filter(|&entry| entry != 0).map_or(0, |entry| field.div(1, entry))
    };
    let minor = |rows: [usize; 2]| {
        let product = |first: usize| field.mul(inverse(rows[0], first), inverse(rows[1], 1 - first));
        field.add(product(0), field.neg(product(1)))
    };
    let corner = minor([0, 1]);
    if corner == 0 {
        return Ok(false);
    }
    for row in 0..rows {
        effort.spend(6 * columns)?;
        // By Cramer's rule, these are its coefficients in the first two rows.
        let [first, second] = [[row, 1], [0, row]].map(|rows| field.div(minor(rows), corner));
        let fits = |column| {
            let combined =
                field.add(field.mul(first, inverse(0, column)), field.mul(second, inverse(1, column)));
            combined != 0 && combined == inverse(row, column)
        };
        if !(0..columns).all(fits) {
            return Ok(false);
        }
    }
    Ok(are_distinct((0..rows).map(|row| field.div(entry(row, 0), entry(row, 1))))
        && are_distinct((0..columns).map(|column| field.div(entry(0, column), entry(1, column)))))
}

fn theorem([k, redundancy]: [usize; 2]) -> Bound {
    let theorem = format!(
        "it is a generalised Reed-Solomon code, since the redundancy part of its systematic form is a scaled {k} x {redundancy} \
         Cauchy matrix"
    );
    let proof = ProofStep::new("cauchy").described("the minors of a Cauchy matrix");
    Bound { weight: redundancy + 1, theorem, proof, powers: None }
}

fn are_distinct(elements: impl Iterator<Item = u16>) -> bool {
    let mut elements = Vec::from_iter(elements);
    elements.sort_unstable();
    elements.windows(2).all(|pair| pair[0] != pair[1])
}
