//! The order bound of Feng and Rao, and its form for generators by Andersen and Geil.

use crate::algebra::{Matrix, Row, Space, limit_bytes, row};
use crate::certificate::{Order, read_rows};
use crate::refusal::{require, well_formed};
use crate::replay::Outcome;

pub fn order(step: &Order, code: &Space, claim: usize) -> Outcome {
    let (field, n) = (code.field(), code.width());
    limit_bytes(n * n, 16 * (step.functions.len() + 6), "the tables of the order bound")?;
    let (scale, functions) = (step.scale.read(field, n)?, read_rows(&step.functions, field, n)?);
    require!(scale.len() == n, "`scale` has a zero");
    well_formed!(step.products.len() + 1 == n, "`products` must have one pair less than the length {n}");
    let products = Vec::from_iter(step.products.iter().map(|&[i, g]| (i as usize, g as usize)));
    let are_known = products.iter().enumerate().all(|(last, &(i, g))| i <= last && g < functions.len());
    well_formed!(are_known, "a pair of `products` names no earlier vector, or no function");

    // Each function is a linear map, given by the images of the unit vectors. This makes all v·wₗ from v.
    let multiples = |v: Row, maps: &[Vec<Row>]| {
        let mut all = vec![v];
        products.iter().for_each(|&(i, g)| all.push(row::combination(field, &all[i], &maps[g])));
        all
    };
    let diagonal = |function: &Row| {
        let mut images = vec![Row::new(); n];
        function.iter().for_each(|&(j, entry)| images[j].push((j, entry)));
        images
    };
    let maps = Vec::from_iter(functions.iter().map(diagonal));
    let basis = multiples(row::ones(0..n), &maps);

    // The reduced form of (W | I) is (I | W⁻¹).
    let beside_units = basis.iter().zip(n..).map(|(w, unit)| [&w[..], &[(unit, 1)]].concat()).collect();
    let reduced = Matrix::new(field, 2 * n, beside_units).reduced_rows()?;
    require!(reduced[n - 1][0].0 == n - 1, "the vectors w are dependent");
    let inverse = row::select(&reduced, &Vec::from_iter(n..2 * n), 2 * n);

    // The same maps in the basis w, where they are sparse. There the order is the last column.
    let in_basis = |map: &Vec<Row>| {
        let image = |w| row::combination(field, &row::combination(field, w, map), &inverse);
        Vec::from_iter(basis.iter().map(image))
    };
    let maps = Vec::from_iter(maps.iter().map(in_basis));
    let (mut is_member, mut counts) = (vec![false; n * n], vec![0; n]);
    for j in 0..n {
        let mut least_new = 0;
        for (i, product) in multiples(vec![(j, 1)], &maps).iter().enumerate() {
            if let Some(&(l, _)) = product.last().filter(|&&(l, _)| l >= least_new) {
                least_new = l + 1;
                let is_new = !std::mem::replace(&mut is_member[i * n + l], true);
                counts[if step.dual { l } else { i }] += usize::from(is_new);
            }
        }
    }

    // The first syndromes that occur are the pivots of the syndromes. The orders are those of the coordinates, reversed.
    let (change, places) = match step.dual {
        true => (row::transpose(&basis, n), Vec::from_iter(0..n)),
        false => (inverse, Vec::from_iter((0..n).rev())),
    };
    let factor = |j: usize| if step.dual { scale[j].1 } else { field.divide(1, scale[j].1) };
    let words = Space::span(field, n, code.systematic_basis()?).mapped(&Vec::from_iter(0..n), n, factor);
    let words = words.generators()?.iter().map(|word| row::combination(field, word, &change)).collect();
    for (pivot, _) in Space::span(field, n, words).echelon_in_order(&places)? {
        let (index, count) = (places[pivot], counts[places[pivot]]);
        require!(count >= claim, "the index {index} occurs, and has the bound {count}, not {claim}");
    }
    Ok(())
}
