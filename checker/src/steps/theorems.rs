//! Theorems that bound the weight of every nonzero word of a code, whichever words are trivial.

use std::collections::HashSet;

use super::{Goal, Goals};
use crate::algebra::{Echelon, Field, MAX_LENGTH, Row, Space, limit_entries, nonzero_rows, row};
use crate::certificate::{Punctured, Step, optional_permutation, polynomial};
use crate::problem::Problem;
use crate::refusal::{Result, require, well_formed};

/// The goal to bound every nonzero word of `code`.
pub fn plain(step: &Step, code: Space, claim: usize) -> Goal<'_> {
    Goal { step, problem: Problem::plain(code), claim }
}

pub fn systematic(code: &Space, claim: usize) -> Result<()> {
    let bound = match &code.systematic_basis()?[..] {
        [] => claim,
        [word] => word.len(),
        // A word of weight 1 would be a multiple of a row.
        rows => 1 + usize::from(rows.iter().all(|row| row.len() > 1)),
    };
    require!(claim <= bound, "the echelon form shows the bound {bound}, not {claim}");
    Ok(())
}

pub fn cauchy(code: &Space, claim: usize) -> Result<()> {
    let (field, n) = (code.field(), code.width());
    let echelon = Echelon::new(field, n, code.generators()?)?;
    let others: Vec<usize> = (0..n).filter(|column| echelon.pivots.binary_search(column).is_err()).collect();
    require!(claim <= others.len() + 1, "the claim {claim} exceeds n - k + 1");
    let mut inverses = row::select(&echelon.sparse_rows()?, &others, n);
    require!(inverses.iter().all(|row| row.len() == others.len()), "there is a zero off the pivots");
    inverses.iter_mut().flatten().for_each(|(_, entry)| *entry = field.divide(1, *entry));
    require!(
        Echelon::new(field, others.len(), &inverses)?.rows.len() <= 2,
        "the inverses have a rank above 2"
    );
    require!(
        are_pairwise_independent(field, &inverses)
            && are_pairwise_independent(field, &row::transpose(&inverses, others.len())),
        "two rows or two columns of the inverses are proportional"
    );
    Ok(())
}

/// Whether no two of the nonzero rows are proportional.
fn are_pairwise_independent(field: &Field, rows: &[Row]) -> bool {
    let mut seen = HashSet::<Row>::new();
    let mut nonzero = rows.iter().filter(|row| !row.is_empty());
    nonzero.all(|row| seen.insert(row::scaled(field, field.divide(1, row[0].1), row).collect()))
}

pub fn one_column<'a>(
    column: usize,
    without: &'a Step,
    zero_there: &'a Step,
    code: &Space,
    claim: usize,
) -> Goals<'a> {
    well_formed!(column < code.width(), "there is no column {column}");
    require!(!code.contains(&vec![(column, 1)])?, "a word of weight 1 lies on the column {column}");
    let others: Vec<usize> = (0..code.width()).filter(|&other| other != column).collect();
    Ok(vec![
        plain(without, code.punctured_to(&others)?, claim - 1),
        plain(zero_there, code.shortened_to(&others)?, claim),
    ])
}

pub fn parity_column<'a>(place: usize, proof: &'a Step, code: &Space, claim: usize) -> Goals<'a> {
    let (field, n) = (code.field(), code.width());
    well_formed!(place <= n, "the place {place} is beyond the length");
    // The extended code is the old one with any entry at the new place, less the words whose sum is not zero.
    let places: Vec<usize> = (0..=n).filter(|&other| other != place).collect();
    let free = code.dual().embedded(&places, n + 1).dual();
    let extended = free.intersection(&Space::kernel(field, n + 1, vec![row::ones(0..=n)]))?;
    Ok(vec![plain(proof, extended, claim + 1)])
}

pub fn punctured<'a>(step: &'a Punctured, code: &Space, claim: usize) -> Goals<'a> {
    let (field, n, length) = (code.field(), code.width(), step.length as usize);
    well_formed!((n..=MAX_LENGTH).contains(&length), "the parent's length is not from {n} to {MAX_LENGTH}");
    let coefficients = polynomial(&step.generator, field)?;
    let shifts = 0..(length + 1).saturating_sub(coefficients.len());
    let generator = row::from_entries(coefficients);
    limit_entries(shifts.len() * generator.len())?;
    let multiples: Vec<Row> =
        shifts.map(|shift| row::moved(&generator, |power| Some(power + shift))).collect();
    let columns = optional_permutation(&step.columns, n)?;
    let beginnings =
        multiples.iter().map(|word| row::moved(word, |power| columns.get(power).copied())).collect();
    require!(
        code.is_within(&Space::span(field, n, beginnings))?,
        "a word is no beginning of a word of the parent"
    );
    Ok(vec![plain(&step.proof, Space::span(field, length, multiples), claim + length - n)])
}

pub fn halves<'a>(differences: &'a Step, doubled: &'a Step, code: &Space, claim: usize) -> Goals<'a> {
    let (field, half) = (code.field(), code.width() / 2);
    require!(code.width() == 2 * half, "the length is odd");
    // Write each word (a | b) as (b − a | a). The rows of the echelon form that start in the first half then
    // give the differences, and the other rows give the words (a | a).
    let terms = |&(j, entry): &(usize, u8)| {
        if j < half { [(j, field.negative(entry)), (half + j, entry)] } else { [(j - half, entry), (j, 0)] }
    };
    let words =
        nonzero_rows(code.generators()?.iter().map(|word| row::sum(field, word.iter().flat_map(terms))))?;
    let rows = Echelon::new(field, 2 * half, &words)?.sparse_rows()?;
    let (first, second) = rows.split_at(rows.partition_point(|row| row[0].0 < half));
    let span = |rows: &[Row], start: usize| {
        Space::span(field, half, row::select(rows, &(start..start + half).collect::<Vec<_>>(), 2 * half))
    };
    Ok(vec![plain(differences, span(first, 0), claim), plain(doubled, span(second, half), claim.div_ceil(2))])
}
