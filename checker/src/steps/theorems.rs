//! Theorems that bound the weight of every nonzero word of a code, whichever words are trivial.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Goal, Goals};
use crate::algebra::{Field, MAX_LENGTH, Matrix, Row, Space, nonzero_rows, row};
use crate::certificate::{
    Inside, OneColumn, Punctured, Step, Tail, WrittenRow, elements, optional_permutation, polynomial,
    positions, read_rows,
};
use crate::refusal::{require, well_formed};
use crate::replay::Outcome;

pub fn systematic(code: &Space, claim: usize) -> Outcome {
    let bound = match &code.systematic_basis()?[..] {
        [] => claim,
        [word] => word.len(),
        // A word of weight 1 would be a multiple of a row.
        rows => 1 + usize::from(rows.iter().all(|row| row.len() > 1)),
    };
    require!(claim <= bound, "the echelon form shows the bound {bound}, not {claim}");
    Ok(())
}

pub fn cauchy(code: &Space, claim: usize) -> Outcome {
    let (field, n) = (code.field(), code.width());
    let rows = Matrix::new(field, n, code.generators()?.to_vec()).reduced_rows()?;
    let others = row::complement(&rows.iter().map(|row| row[0].0).collect::<Vec<_>>(), n);
    require!(claim <= others.len() + 1, "the claim {claim} exceeds n - k + 1");
    let mut inverses = row::select(&rows, &others, n);
    require!(inverses.iter().all(|row| row.len() == others.len()), "there is a zero off the pivots");
    inverses.iter_mut().flatten().for_each(|(_, entry)| *entry = field.divide(1, *entry));
    let inverses = Matrix::new(field, others.len(), inverses);
    require!(inverses.rank()? <= 2, "the inverses have a rank above 2");
    for lines in [&inverses.rows, inverses.columns()] {
        let mut seen = HashSet::<Row>::new();
        let is_new = |line: &Row| seen.insert(row::scaled(field, field.divide(1, line[0].1), line).collect());
        let are_distinct = lines.iter().filter(|line| !line.is_empty()).all(is_new);
        require!(are_distinct, "two rows or two columns of the inverses are proportional");
    }
    Ok(())
}

pub fn one_column<'a>(step: &'a OneColumn, code: &Space, claim: usize) -> Goals<'a> {
    let column = step.column as usize;
    well_formed!(column < code.width(), "there is no column {column}");
    require!(!code.contains(&vec![(column, 1)])?, "a word of weight 1 lies on the column {column}");
    let others = row::complement(&[column], code.width());
    Ok(vec![
        Goal::plain(&step.without, code.punctured_to(&others)?, claim - 1),
        Goal::plain(&step.zero_there, code.shortened_to(&others)?, claim),
    ])
}

pub fn parity_column<'a>(place: u32, proof: &'a Step, code: &Space, claim: usize) -> Goals<'a> {
    let (field, n, place) = (code.field(), code.width(), place as usize);
    well_formed!(place <= n, "the place {place} is beyond the length");
    // The extended code is the old one with any entry at the new place, less the words whose sum is not zero.
    let free = code.dual().mapped(&row::complement(&[place], n + 1), n + 1, |_| 1).dual();
    let extended = free.intersection(&Space::kernel(field, n + 1, vec![row::ones(0..=n)]))?;
    Ok(vec![Goal::plain(proof, extended, claim + 1)])
}

pub fn punctured<'a>(step: &'a Punctured, code: &Space, claim: usize) -> Goals<'a> {
    let (field, n, length) = (code.field(), code.width(), step.length as usize);
    well_formed!((n..=MAX_LENGTH).contains(&length), "the parent's length is not from {n} to {MAX_LENGTH}");
    let generator = row::from_entries(polynomial(&step.generator, field)?);
    let shifts = 0..(length + 1).saturating_sub(step.generator.len());
    let multiples = nonzero_rows(shifts.map(|shift| row::moved(&generator, |power| Some(power + shift))))?;
    let columns = optional_permutation(&step.columns, n)?;
    let beginnings = multiples.iter().map(|word| row::moved(word, |power| columns.get(power).copied()));
    require!(code.is_within(&Space::span(field, n, beginnings.collect()))?, "a word is not from the parent");
    Ok(vec![Goal::plain(&step.proof, Space::span(field, length, multiples), claim + length - n)])
}

pub fn added_columns<'a>(forms: &[WrittenRow], proof: &'a Step, code: &Space, claim: usize) -> Goals<'a> {
    let (field, n, length) = (code.field(), code.width(), code.width() + forms.len());
    well_formed!(length <= MAX_LENGTH, "too large: the length exceeds {MAX_LENGTH}");
    // Allow any entries in the new columns, and then tie each to its form f by the check (f | −1).
    let free = code.dual().mapped(&Vec::from_iter(0..n), length, |_| 1).dual();
    let mut checks = read_rows(forms, field, n)?;
    checks.iter_mut().zip(n..).for_each(|(check, column)| check.push((column, field.negative(1))));
    let longer = free.intersection(&Space::kernel(field, length, checks))?;
    Ok(vec![Goal::plain(proof, longer, claim + forms.len())])
}

pub fn tail<'a>(step: &'a Tail, code: &Space, claim: usize) -> Goals<'a> {
    let (tail, gain) = (positions(&step.columns, code.width())?, step.gain as usize);
    well_formed!(!tail.is_empty(), "the tail has no column");
    well_formed!(gain <= tail.len(), "the gain {gain} exceeds the length of the tail");
    require!(code.shortened_to(&tail)?.dimension()? == 0, "a nonzero word lies within the tail");
    let others = row::complement(&tail, code.width());
    Ok(vec![
        Goal::plain(&step.on_tail, code.punctured_to(&tail)?, gain),
        Goal::plain(&step.without, code.punctured_to(&others)?, claim.saturating_sub(gain)),
        Goal::plain(&step.zero_there, code.shortened_to(&others)?, claim),
    ])
}

pub fn inside<'a>(step: &'a Inside, code: &Space, claim: usize) -> Goals<'a> {
    let (inner, p, length) = (code.field(), code.field().characteristic, step.length as usize);
    let field = &Arc::new(Field::new(p as u32, &step.polynomial)?);
    let root = elements(&[step.root], field)?[0];
    // An element of GF(p) is the same number in both fields.
    let horner = |high: u8, digit: u8| field.add(field.multiply(high, root), digit);
    let value = inner.polynomial.iter().rfold(0, |high, &digit| horner(high, digit as u8));
    require!(value == 0, "`root` is no root of the polynomial of the problem");
    let mut images = vec![0];
    (1..inner.size).for_each(|a| images.push(horner(images[a / p], (a % p) as u8)));

    well_formed!(length <= MAX_LENGTH, "too large: the length exceeds {MAX_LENGTH}");
    let columns = positions(&step.columns, length)?;
    well_formed!(columns.len() == code.width(), "`columns` must be as long as the code");
    let span = Space::span(field, length, read_rows(&step.rows, field, length)?);
    let outer = if step.are_checks { span.dual() } else { span };
    for word in code.generators()? {
        let image = row::sum(field, word.iter().map(|&(j, entry)| (columns[j], images[entry as usize])));
        require!(outer.contains(&image)?, "a word is not in the outer code");
    }
    Ok(vec![Goal::plain(&step.proof, outer, claim)])
}

pub fn halves<'a>(differences: &'a Step, doubled: &'a Step, code: &Space, claim: usize) -> Goals<'a> {
    let (field, half) = (code.field(), code.width() / 2);
    require!(code.width() == 2 * half, "the length is odd");
    // Write each word (a | b) as (b − a | a).
    let terms = |&(j, entry): &(usize, u8)| {
        if j < half { [(j, field.negative(entry)), (half + j, entry)] } else { [(j - half, entry), (j, 0)] }
    };
    let words = code.generators()?.iter().map(|word| row::sum(field, word.iter().flat_map(terms)));
    let (code, columns) = (Space::span(field, 2 * half, words.collect()), Vec::from_iter(0..2 * half));
    Ok(vec![
        Goal::plain(differences, code.punctured_to(&columns[..half])?, claim),
        Goal::plain(doubled, code.shortened_to(&columns[half..])?, claim.div_ceil(2)),
    ])
}
