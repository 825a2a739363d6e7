//! The order bound, of Andersen and Geil for generators, and of Feng and Rao for checks.
//!
//! Fix an ordered basis w₀, w₁, … of all vectors. The *order* of a vector is the index of its last nonzero coordinate. A pair
//! (i, j) *behaves* if the product wᵢwⱼ, entry by entry, has a greater order than each wₛwⱼ with s < i. A word of order i
//! weighs at least the number of the orders of the products wᵢwⱼ that behave. A word that is orthogonal to all w before wₗ, and
//! not to wₗ, weighs at least the number of the i that have a pair (i, j) of order l that behaves.
//! `docs/certificate-format.md` has the proofs.

use super::bound::Bound;
use super::effort::{Attempt, Effort};
use super::growth::lowest_functions;
use super::monomials::{Monomials, basis_for};
use super::ordered_basis::{Coordinates, product};
use crate::certificate::{ProofStep, Row};
use crate::code::{LargeField, LargeMatrix};
use crate::tuning::order_bound::LONGEST;

/// Raises the `best` bound on the code that the `given` rows span, or on its dual if they `are_checks`.
pub(super) fn improve(
    best: &mut Option<Bound>,
    given: &LargeMatrix,
    are_checks: bool,
    effort: &mut Effort,
) -> Attempt<()> {
    let (field, n) = (given.field, given.columns);
    let Some(scale) = given.rows.first().filter(|first| !first.contains(&0) && n <= LONGEST) else {
        return Ok(());
    };
    effort.spend(3 * n * given.rows.len())?;
    let entry = |row: usize, column: usize| field.div(given.rows[row][column], scale[column]);
    let functions = LargeMatrix::from_fn(field, given.rows.len(), n, entry)?;
    for are_in_order in [true, false] {
        let lowest = if are_in_order { None } else { Some(lowest_functions(&functions, effort)?) };
        if let Some(monomials) = basis_for(lowest.as_ref().unwrap_or(&functions), effort)? {
            let found = bound(&functions, scale, are_checks, &monomials, effort)?;
            *best = found.into_iter().chain(best.take()).max_by_key(|bound| bound.weight);
        }
    }
    Ok(())
}

/// The given rows are the `functions` times the `scale`.
fn bound(
    functions: &LargeMatrix,
    scale: &[u16],
    are_checks: bool,
    monomials: &Monomials,
    effort: &mut Effort,
) -> Attempt<Option<Bound>> {
    let (field, n) = (functions.field, functions.columns);
    let is_order = orders_in_span(functions, monomials, effort)?;
    let [by_factor, by_order] = count_pairs(field, monomials, effort)?;
    let counts = if are_checks { by_order } else { by_factor };
    let Some(weight) = (0..n).filter(|&order| is_order[order] != are_checks).map(|order| counts[order]).min()
    else {
        return Ok(None);
    };
    let authors = if are_checks { "Feng and Rao" } else { "Andersen and Geil" };
    let theorem = format!(
        "the order bound of {authors}, on the monomials in {} of its {}",
        monomials.generators.len(),
        if are_checks { "checks" } else { "rows" }
    );
    // A certificate is refused past GF(256), before any search.
    let row = |entries: &[u16]| Row::of_entries(&Vec::from_iter(entries.iter().map(|&entry| entry as u8)));
    let proof = ProofStep::new("order")
        .described("the order bound")
        .with("scale", row(scale))
        .with("functions", Vec::from_iter(monomials.generators.iter().map(|function| row(function))))
        .with("products", Vec::from_iter(monomials.factors.iter().map(|factors| factors.to_vec())))
        .with("dual", are_checks);
    Ok(Some(Bound { weight, theorem, proof, powers: None }))
}

/// For each order, whether a vector in the span of the `functions` has it.
fn orders_in_span(functions: &LargeMatrix, monomials: &Monomials, effort: &mut Effort) -> Attempt<Vec<bool>> {
    let (field, n) = (functions.field, functions.columns);
    let mut backwards = LargeMatrix::from_fn(field, functions.rows.len(), n, |_, _| 0)?;
    for (row, function) in backwards.rows.iter_mut().zip(&functions.rows) {
        let coordinates =
            monomials.basis.coordinates(function, effort)?.expect("the basis spans all vectors");
        coordinates.into_iter().for_each(|(order, coefficient)| row[n - 1 - order] = coefficient);
    }
    let mut is_order = vec![false; n];
    backwards.echelon(effort.poller)?.pivots.into_iter().for_each(|pivot| is_order[n - 1 - pivot] = true);
    Ok(is_order)
}

/// Counts the distinct (i, l) for which some pair (i, j) behaves and has the order l: for each i, and for each l.
fn count_pairs(field: LargeField, monomials: &Monomials, effort: &mut Effort) -> Attempt<[Vec<usize>; 2]> {
    let Monomials { generators, factors, basis } = monomials;
    let n = basis.vectors.len();
    // Multiplication by a generator is nearly a permutation of the monomials, so all products are found in coordinates.
    let mut multiples: Vec<Vec<Coordinates>> = vec![Vec::new(); generators.len()];
    for (multiples, generator) in multiples.iter_mut().zip(generators) {
        for vector in &basis.vectors {
            let coordinates = basis.coordinates(&product(field, generator, vector), effort)?;
            multiples.push(coordinates.expect("the basis spans all vectors"));
        }
    }
    let (mut by_factor, mut by_order, mut greatest_order) = (vec![0; n], vec![0; n], vec![None; n]);
    for (i, of_factor) in by_factor.iter_mut().enumerate() {
        let mut products: Vec<Coordinates> = vec![vec![(i, 1)]];
        for &[parent, generator] in factors {
            let scaled = |&(order, factor): &(usize, u16)| {
                multiples[generator][order]
                    .iter()
                    .map(move |&(order, value)| (order, field.mul(factor, value)))
            };
            let mut terms = Vec::from_iter(products[parent].iter().flat_map(scaled));
            effort.spend(100 + 20 * terms.len())?;
            terms.sort_unstable();
            let sum =
                |run: &[(usize, u16)]| (run[0].0, run.iter().fold(0, |sum, term| field.add(sum, term.1)));
            products.push(terms.chunk_by(|a, b| a.0 == b.0).map(sum).filter(|term| term.1 != 0).collect());
        }
        let mut is_counted = vec![false; n];
        for (product, greatest) in products.iter().zip(&mut greatest_order) {
            if let Some(&(order, _)) = product.last().filter(|term| Some(term.0) > *greatest) {
                *greatest = Some(order);
                let is_new = usize::from(!std::mem::replace(&mut is_counted[order], true));
                *of_factor += is_new;
                by_order[order] += is_new;
            }
        }
    }
    Ok([by_factor, by_order])
}
