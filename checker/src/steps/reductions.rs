//! The steps that pass to smaller problems: `summands`, `detectors`, `mirror` and `gf4`.
//!
//! Each word that counts yields a word that counts in one of the new problems, and that is no heavier.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::{Goal, Goals};
use crate::algebra::{Field, Row, Space, limit_bytes, row};
use crate::certificate::{DetectorPart, Step, Summand, permutation, positions};
use crate::problem::Problem;
use crate::refusal::{Refusal, Result, require, well_formed};
use crate::replay::Outcome;
use crate::symmetry::Map;

pub fn no_word(problem: &Problem) -> Outcome {
    require!(!problem.has_word()?, "some word counts");
    Ok(())
}

pub fn summands<'a>(parts: &'a [Summand], problem: &Problem, claim: usize) -> Goals<'a> {
    let width = problem.width();
    let lists = parts.iter().map(|part| positions(&part.columns, width)).collect::<Result<Vec<_>>>()?;
    let mut owners = vec![None; width];
    for (index, &column) in lists.iter().enumerate().flat_map(|(i, list)| list.iter().map(move |j| (i, j))) {
        require!(owners[column].replace(index).is_none(), "the column {column} lies in two parts");
    }
    // A code splits if and only if its dual does, so it does not matter which of them the rows span.
    let straddles = |row: &Row| row.iter().any(|&(column, _)| owners[column] != owners[row[0].0]);
    let mut problem = problem.clone();
    if problem.code.matrix.rows.iter().any(straddles) {
        problem.code = problem.code.alike(width, problem.code.matrix.reduced_rows()?);
        require!(!problem.code.matrix.rows.iter().any(straddles), "the code is not this direct sum");
    }
    let rest = summand(&problem, &row::complement(&lists.concat(), width))?;
    require!(!rest.has_word()?, "a word outside all parts counts");
    let goal =
        |(part, list): (&'a Summand, &Vec<_>)| Ok(Goal::new(&part.proof, summand(&problem, list)?, claim));
    link_mirrors(parts.iter().zip(&lists).map(goal).collect::<Result<_>>()?)
}

/// The problem of the words that are zero outside these columns.
fn summand(problem: &Problem, columns: &[usize]) -> Result<Problem> {
    let (code, trivial) = (problem.code.shortened_to(columns)?, problem.trivial.shortened_to(columns)?);
    let n = problem.length;
    let symbols = Vec::from_iter(columns.iter().map(|column| column % n).collect::<BTreeSet<_>>());
    if symbols.len() == columns.len() {
        return Ok(Problem::new(code, trivial, false));
    }
    let place = |column: &usize| column / n * symbols.len() + symbols.partition_point(|&j| j < column % n);
    let (places, width) = (columns.iter().map(place).collect::<Vec<_>>(), 2 * symbols.len());
    Ok(Problem::new(code.mapped(&places, width, |_| 1), trivial.mapped(&places, width, |_| 1), true))
}

pub fn detectors<'a>(parts: &'a [DetectorPart], problem: &Problem, claim: usize) -> Goals<'a> {
    let (mut is_covered, mut goals) = (vec![false; problem.trivial.matrix.rows.len()], Vec::new());
    require!(problem.has_lists, "the problem is not given by binary lists of checks and observables");
    for part in parts {
        let observables = positions(&part.observables, is_covered.len())?;
        observables.iter().for_each(|&observable| is_covered[observable] = true);
        let (summed, _) = sum_detectors(problem, &part.checks, &observables, &part.columns)?;
        goals.push(Goal::new(&part.proof, summed, claim));
    }
    require!(!is_covered.contains(&false), "an observable lies in no part");
    link_mirrors(goals)
}

/// For a problem that has lists, makes the problem of these sums of its checks on the kept columns. Also returns
/// what each old column *becomes*: the first new column with its symptoms, or nothing if it has no symptoms.
pub fn sum_detectors(
    old: &Problem,
    sums: &[Vec<u32>],
    observables: &[usize],
    kept: &[u32],
) -> Result<(Problem, Vec<Option<usize>>)> {
    let (field, old_checks, kept) = (old.field(), &old.code.matrix.rows, positions(kept, old.width())?);
    let sums = sums.iter().map(|sum| positions(sum, old_checks.len())).collect::<Result<Vec<_>>>()?;
    let lengths = sums.iter().flatten().map(|&check| old_checks[check].len());
    limit_bytes(lengths.sum(), 16, "the sums of the checks")?;
    let new_checks = sums.iter().map(|sum| row::combination(field, &row::ones(sum.clone()), old_checks));
    let rows = new_checks.chain(observables.iter().map(|&i| old.trivial.matrix.rows[i].clone()));

    // Columns are of one kind if they have the same symptoms so far. Each row gives its columns new kinds.
    let (mut kinds, mut next_kinds, places) =
        (vec![0; old.width()], vec![0], row::places(&kept, old.width()));
    let mut checks = Vec::from_iter(rows.map(|row| {
        let old_kinds = next_kinds.len();
        for &(column, _) in &row {
            if next_kinds[kinds[column]] < old_kinds {
                next_kinds[kinds[column]] = next_kinds.len();
                next_kinds.push(0);
            }
            kinds[column] = next_kinds[kinds[column]];
        }
        row::moved(&row, |column| places[column])
    }));
    // In reverse, so that the first of several equal columns is the one that stays.
    let first_of: HashMap<_, _> = (0..kept.len()).rev().map(|new| (kinds[kept[new]], new)).collect();
    let becomes: Vec<_> =
        kinds.iter().map(|kind| first_of.get(kind).copied().filter(|_| *kind > 0)).collect();
    let are_kept = kinds.iter().zip(&becomes).all(|(&kind, new)| kind == 0 || new.is_some());
    require!(are_kept, "some column has symptoms that no kept column has");
    let trivial = Space::kernel(field, kept.len(), checks.split_off(sums.len()));
    let problem = Problem::new(Space::kernel(field, kept.len(), checks), trivial, false);
    Ok((Problem { has_lists: true, ..problem }, becomes))
}

/// Tells each part whose step is a mirror the problem of the part that it names.
fn link_mirrors(mut goals: Vec<Goal>) -> Goals {
    for index in 0..goals.len() {
        if let &Step::Mirror { part, .. } = goals[index].step {
            well_formed!((part as usize) < index, "the part {index} mirrors no earlier part");
            goals[index].mirrored = Some(goals[part as usize].problem.clone());
        }
    }
    Ok(goals)
}

pub fn mirror(images: &[u32], this: &Problem, earlier: &Option<Problem>) -> Outcome {
    let earlier =
        earlier.as_ref().ok_or(Refusal::Malformed("this may only be the proof of a part".into()))?;
    require!(
        this.length == earlier.length && this.is_paired == earlier.is_paired,
        "the parts differ in shape"
    );
    let map = Map { images: permutation(images, this.length)?, factors: vec![1; this.length] };
    require!(map.image(&this.code).is_within(&earlier.code)?, "the code is not sent into the earlier one");
    let reflects_trivial_words = earlier.trivial_code()?.is_within(&map.image(&this.trivial))?;
    require!(reflects_trivial_words, "a trivial word of the earlier part is no image of a trivial vector");
    Ok(())
}

pub fn gf4<'a>(proof: &'a Step, problem: &Problem, claim: usize) -> Goals<'a> {
    require!(problem.is_paired && problem.field().size == 2, "this step is for a paired problem over GF(2)");
    let (n, trivial_code) = (problem.length, problem.trivial_code()?);
    for word in trivial_code.generators()? {
        // In GF(4), 2(x + 2z) = z + 2(x + z).
        let terms = word.iter().flat_map(|&(j, _)| [(n + j % n, 1), (j % n, u8::from(j >= n))]);
        let doubled = row::sum(problem.field(), terms);
        require!(problem.trivial.contains(&doubled)?, "a multiple of a trivial word is not trivial");
    }
    let gf4 = Arc::new(Field::new(2, &[1, 1, 1])?);
    let span = |words: &[Row]| Space::span(&gf4, n, over_gf4(problem, words));
    let new = Problem::new(span(problem.code.generators()?), span(trivial_code.generators()?), false);
    Ok(vec![Goal::new(proof, new, claim)])
}

/// The words of a paired binary problem, with each pair (x, z) read as the element x + 2z of GF(4).
pub fn over_gf4(problem: &Problem, words: &[Row]) -> Vec<Row> {
    let read = |word| problem.symbols_of(word).iter().map(|&(symbol, value)| (symbol, value as u8)).collect();
    words.iter().map(read).collect()
}
