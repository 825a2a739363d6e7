//! Generalised Reed-Solomon codes, in any order of the columns.
//!
//! Let the redundancy part of a systematic form have no zero, and let its entries' inverses have rank 2, with no two rows
//! and no two columns proportional. Then the entries are 1/det(xᵢ, yⱼ) for distinct points of the projective line: a
//! scaled Cauchy matrix, whose square submatrices are all regular. So the distance is n − k + 1.

use super::bound::Bound;
use super::effort::{Attempt, Effort};
use crate::certificate::ProofStep;
use crate::code::Basis;

pub(super) fn bound(code: &Basis, effort: &mut Effort) -> Attempt<Option<Bound>> {
    // With fewer rows or checks the search is immediate.
    if code.n() > code.matrix.field.q + 1 || code.k().min(code.n() - code.k()) < 2 {
        return Ok(None);
    }
    let field = &code.matrix.field;
    let free = code.free_columns();
    // Zero has the inverse zero.
    let inverse = |row: usize, column: usize| field.inv(code.matrix.get(row, free[column]));
    let minor = |rows: [usize; 2], columns: [usize; 2]| {
        let product =
            |first: usize| field.mul(inverse(rows[0], columns[first]), inverse(rows[1], columns[1 - first]));
        field.add(product(0), field.neg(product(1)))
    };
    let corner = minor([0, 1], [0, 1]);
    if corner == 0 {
        return Ok(None);
    }
    for row in 0..code.k() {
        effort.spend(6 * free.len())?;
        // By Cramer's rule, these are its coefficients in the first two rows.
        let [first, second] =
            [[row, 1], [0, row]].map(|rows| field.mul(minor(rows, [0, 1]), field.inv(corner)));
        let fits = |column| {
            let combined =
                field.add(field.mul(first, inverse(0, column)), field.mul(second, inverse(1, column)));
            combined != 0 && combined == inverse(row, column)
        };
        if !(0..free.len()).all(fits) {
            return Ok(None);
        }
    }
    let ratio = |above: u8, below: u8| field.mul(above, field.inv(below));
    let is_cauchy = are_distinct((0..code.k()).map(|row| ratio(inverse(row, 0), inverse(row, 1))))
        && are_distinct((0..free.len()).map(|column| ratio(inverse(0, column), inverse(1, column))));
    Ok(is_cauchy.then(|| {
        let shape = format!("{} x {}", code.k(), free.len());
        let theorem = format!(
            "it is a generalised Reed-Solomon code, since the redundancy part of its systematic form is a scaled {shape} \
             Cauchy matrix"
        );
        let proof = ProofStep::new("cauchy").described("the minors of a Cauchy matrix");
        Bound { weight: free.len() + 1, theorem, proof, powers: None }
    }))
}

fn are_distinct(mut elements: impl Iterator<Item = u8>) -> bool {
    let mut is_new = [true; 256];
    elements.all(|element| std::mem::take(&mut is_new[usize::from(element)]))
}
