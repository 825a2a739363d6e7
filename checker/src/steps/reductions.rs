//! The steps that pass to smaller problems: `summands`, `detectors`, `mirror` and `gf4`.
//!
//! Each word that counts yields a word that counts in one of the new problems, and that is no heavier.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Goal, Goals};
use crate::algebra::{Field, Row, Space, limit_entries, row};
use crate::certificate::{DetectorPart, Step, Summand, positions};
use crate::problem::Problem;
use crate::refusal::{Result, require, well_formed};
use crate::symmetry::Map;

pub fn summands<'a>(parts: &'a [Summand], problem: &Problem, claim: usize) -> Goals<'a> {
    let mut owners = vec![None; problem.width()];
    let mut goals = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let columns = positions(&part.columns, problem.width())?;
        for &column in &columns {
            require!(owners[column].replace(index).is_none(), "the column {column} lies in two parts");
        }
        goals.push(Goal { step: &part.proof, problem: summand(problem, &columns)?, claim });
    }
    // A code splits if and only if its dual does, so it does not matter which of them the rows span.
    let splits = |rows: &[Row]| rows.iter().all(|row| row.is_sorted_by(|a, b| owners[a.0] == owners[b.0]));
    let matrix = &problem.code.matrix;
    require!(
        splits(&matrix.rows) || splits(&matrix.echelon()?.sparse_rows()?),
        "the code is not the direct sum of the parts and the rest"
    );
    let rest: Vec<usize> = (0..problem.width()).filter(|&column| owners[column].is_none()).collect();
    require!(!summand(problem, &rest)?.has_word()?, "a word outside all parts counts");
    settle_mirrors(goals)
}

/// The problem of the words that are zero outside these columns.
fn summand(problem: &Problem, columns: &[usize]) -> Result<Problem> {
    let (code, trivial) = (problem.code.shortened_to(columns)?, problem.trivial.shortened_to(columns)?);
    let n = problem.length;
    let mut symbols: Vec<usize> = columns.iter().map(|column| column % n).collect();
    symbols.sort_unstable();
    symbols.dedup();
    if symbols.len() == columns.len() {
        return Ok(Problem::new(code, trivial, false));
    }
    let place =
        |column: &usize| column / n * symbols.len() + symbols.partition_point(|&other| other < column % n);
    let (places, width) = (columns.iter().map(place).collect::<Vec<_>>(), 2 * symbols.len());
    Ok(Problem::new(code.embedded(&places, width), trivial.embedded(&places, width), true))
}

pub fn detectors<'a>(parts: &'a [DetectorPart], problem: &Problem, claim: usize) -> Goals<'a> {
    require!(problem.has_lists, "the problem is not given by binary lists of checks and observables");
    let mut is_covered = vec![false; problem.trivial.matrix.rows.len()];
    let mut goals = Vec::new();
    for part in parts {
        let observables = positions(&part.observables, is_covered.len())?;
        observables.iter().for_each(|&observable| is_covered[observable] = true);
        let summed = sum_detectors(problem, &part.checks, &observables, &part.columns)?;
        goals.push(Goal { step: &part.proof, problem: summed.problem, claim });
    }
    require!(!is_covered.contains(&false), "an observable lies in no part");
    settle_mirrors(goals)
}

/// A problem whose checks are sums of the checks of an older one.
pub struct Summed {
    pub problem: Problem,
    /// For each old column, the first new one with its symptoms. `None` if it has no symptoms.
    pub becomes: Vec<Option<usize>>,
}

/// Makes the summed problem of one that has lists, and checks that the kept columns stand for all.
pub fn sum_detectors(
    old: &Problem,
    sums: &[Vec<u32>],
    observables: &[usize],
    kept: &[u32],
) -> Result<Summed> {
    let (field, old_checks) = (old.field(), &old.code.matrix.rows);
    let kept = positions(kept, old.width())?;
    let (mut rows, mut entries) = (Vec::new(), 0);
    for sum in sums {
        let check = row::combination(field, &row::ones(positions(sum, old_checks.len())?), old_checks);
        entries += check.len();
        limit_entries(entries)?;
        rows.push(check);
    }
    rows.extend(observables.iter().map(|&observable| old.trivial.matrix.rows[observable].clone()));

    let symptoms = row::transpose(&rows, old.width());
    // In reverse, so that the first of several equal columns is the one that stays.
    let first_with: HashMap<&Row, usize> =
        kept.iter().enumerate().rev().map(|(new, &j)| (&symptoms[j], new)).collect();
    let mut becomes = vec![None; old.width()];
    for (column, symptoms) in symptoms.iter().enumerate().filter(|(_, symptoms)| !symptoms.is_empty()) {
        becomes[column] = first_with.get(symptoms).copied();
        require!(becomes[column].is_some(), "no kept column has the symptoms of the column {column}");
    }
    let mut checks = row::select(&rows, &kept, old.width());
    let trivial = Space::kernel(field, kept.len(), checks.split_off(sums.len()));
    let problem = Problem::new(Space::kernel(field, kept.len(), checks), trivial, false);
    Ok(Summed { problem: Problem { has_lists: true, ..problem }, becomes })
}

/// Checks the parts that mirror earlier ones, and returns the others. All have the same claim.
fn settle_mirrors(mut goals: Vec<Goal>) -> Goals {
    for (index, goal) in goals.iter().enumerate() {
        if let Step::Mirror { part, images } = goal.step {
            well_formed!((*part as usize) < index, "the part {index} mirrors no earlier part");
            let earlier = &goals[*part as usize].problem;
            mirror(images, &goal.problem, earlier).map_err(|refusal| refusal.within("mirror"))?;
        }
    }
    goals.retain(|goal| !matches!(goal.step, Step::Mirror { .. }));
    Ok(goals)
}

fn mirror(images: &[u32], this: &Problem, earlier: &Problem) -> Result<()> {
    require!(
        this.length == earlier.length && this.is_paired == earlier.is_paired,
        "the parts differ in shape"
    );
    let map = Map::permuting(images, this.length)?;
    require!(
        map.image(&this.code).is_within(&earlier.code)?,
        "the image of the code is not in the earlier one"
    );
    require!(
        earlier.trivial_code()?.is_within(&map.image(&this.trivial))?,
        "a trivial word of the earlier part is not the image of a trivial vector"
    );
    Ok(())
}

pub fn gf4<'a>(proof: &'a Step, problem: &Problem, claim: usize) -> Goals<'a> {
    require!(problem.is_paired && problem.field().size == 2, "this step is for a paired problem over GF(2)");
    let n = problem.length;
    let trivial_code = problem.trivial_code()?;
    for word in trivial_code.generators()? {
        // In GF(4), 2(x + 2z) = z + 2(x + z).
        let terms = word.iter().flat_map(|&(j, _)| [(n + j % n, 1), (j % n, u8::from(j >= n))]);
        let doubled = row::sum(problem.field(), terms);
        require!(problem.trivial.contains(&doubled)?, "a multiple of a trivial word is not trivial");
    }
    let gf4 = Arc::new(Field::new(2, &[1, 1, 1])?);
    let span = |space: &Space| -> Result<Space> {
        Ok(Space::span(&gf4, n, space.generators()?.iter().map(|word| over_gf4(&gf4, word, n)).collect()))
    };
    Ok(vec![Goal {
        step: proof,
        problem: Problem::new(span(&problem.code)?, span(&trivial_code)?, false),
        claim,
    }])
}

/// A binary word of n pairs (x, z) as the word of the elements x + 2z.
pub fn over_gf4(gf4: &Field, word: &Row, n: usize) -> Row {
    row::sum(gf4, word.iter().map(|&(column, _)| if column < n { (column, 1) } else { (column - n, 2) }))
}
