//! Finds the functions with the lowest poles among rows that come in any order.
//!
//! The *growth* of a function f is the dimension that the products of f with the codewords add to the code. For a code on a curve
//! that is the order of the pole of f, as long as that order is small. The growth only steers the choice of a basis.

use super::effort::{Attempt, Effort};
use super::ordered_basis::{OrderedBasis, product};
use crate::code::LargeMatrix;
use crate::rng::Rng;
use crate::tuning::order_bound::{GREATEST_GROWTH_RATIO, MISSES_IN_GROWTH};

/// The `functions` of the least growth, ascending, for as long as no two have the same. The first function is all ones.
pub(super) fn lowest_functions(functions: &LargeMatrix, effort: &mut Effort) -> Attempt<LargeMatrix> {
    let (field, n, mut rng) = (functions.field, functions.columns, Rng::new(0));
    let mut span = OrderedBasis::new(field);
    for function in &functions.rows {
        span.insert(function.clone(), effort)?;
    }
    let (k, mut words, mut growths, mut greatest) = (span.vectors.len(), Vec::new(), Vec::new(), n);
    for (index, function) in functions.rows.iter().enumerate().skip(1) {
        let (mut tried, mut growth) = (0, 0);
        while tried < growth + MISSES_IN_GROWTH && growth < greatest {
            if tried == words.len() {
                effort.spend(k * field.addition_cost(n))?;
                let mut word = vec![0; n];
                span.vectors[..k]
                    .iter()
                    .for_each(|row| field.add_scaled(&mut word, row, rng.below(field.q) as u16));
                words.push(word);
            }
            growth += usize::from(span.insert(product(field, function, &words[tried]), effort)?.is_none());
            tried += 1;
        }
        span.truncate(k);
        if growth > 0 {
            greatest = greatest.min(GREATEST_GROWTH_RATIO * growth);
            growths.push((growth, index));
        }
    }
    growths.sort_unstable();
    let distinct =
        growths.chunk_by(|a, b| a.0 == b.0).take_while(|alike| alike.len() == 1 && alike[0].0 < greatest);
    let rows =
        [0].into_iter().chain(distinct.map(|alike| alike[0].1)).map(|index| functions.rows[index].clone());
    Ok(LargeMatrix { field, columns: n, rows: rows.collect() })
}
