//! The bounds for products and by representatives, which `docs/products.md` proves.

use std::collections::HashMap;

use super::{Goal, Goals};
use crate::algebra::{MAX_LENGTH, Matrix, Row, Space, nonzero_rows, row};
use crate::certificate::{Factor, Subsystem, Tensor, WrittenRow, permutation, read_rows};
use crate::problem::Problem;
use crate::refusal::{Result, require, well_formed};
use crate::replay::Outcome;

pub fn tensor<'a>(step: &'a Tensor, code: &Space, claim: usize) -> Goals<'a> {
    let (field, n, length) = (code.field(), code.width(), step.row_length as usize);
    require!((1..=n).contains(&length) && n.is_multiple_of(length), "`row_length` does not divide {n}");
    let claims = step.claims.map(|claim| claim as usize);
    require!(claims[0] * claims[1] >= claim, "the product of the claims is less than {claim}");
    let (mut columns, mut rows) = (Vec::new(), Vec::new());
    for word in code.generators()? {
        columns.extend(row::gather(field, word.iter().map(|&(j, entry)| (j % length, (j / length, entry)))));
        rows.extend(row::gather(field, word.iter().map(|&(j, entry)| (j / length, (j % length, entry)))));
    }
    let span =
        |lines: Vec<(_, Row)>, n| Space::span(field, n, lines.into_iter().map(|line| line.1).collect());
    Ok(vec![
        Goal::plain(&step.proofs[0], span(columns, n / length), claims[0]),
        Goal::plain(&step.proofs[1], span(rows, length), claims[1]),
    ])
}

pub fn subsystem<'a>(step: &'a Subsystem, problem: &Problem, claim: usize) -> Goals<'a> {
    let (field, length) = (problem.field(), step.lines.first().map_or(0, Vec::len));
    well_formed!(length > 0 && step.lines.iter().all(|line| line.len() == length), "the lines are unequal");
    let columns = permutation(&step.lines.concat(), problem.length)?;
    let on_each_line = |row: &Row| -> Vec<Row> {
        columns.chunks(length).map(|line| row::moved(row, |place| Some(line[place]))).collect()
    };
    let inner = Matrix::new(field, length, read_rows(&step.inner, field, length)?);
    for row in &inner.rows {
        require!(problem.trivial.contains_all(&on_each_line(row))?, "an inner row is not trivial on a line");
    }
    let words = problem.code.generators()?;
    let outer = inner.kernel()?.iter().flat_map(|check| {
        let checks = Matrix::new(field, problem.length, on_each_line(check));
        words.iter().map(move |word| checks.times(word))
    });
    Ok(vec![Goal::plain(&step.proof, Space::span(field, step.lines.len(), nonzero_rows(outer)?), claim)])
}

pub fn hypergraph<'a>(
    factors: &'a [Factor; 2],
    columns: &[u32],
    problem: &Problem,
    claim: usize,
) -> Goals<'a> {
    let field = problem.field();
    require!(field.size == 2, "this step is for GF(2)");
    let read = |factor: &Factor| -> Result<Space> {
        let length = factor.length as usize;
        well_formed!(length <= MAX_LENGTH, "too large: the length of a factor exceeds {MAX_LENGTH}");
        Ok(Space::kernel(field, length, read_rows(&factor.checks, field, length)?))
    };
    let kernels = [read(&factors[0])?, read(&factors[1])?];
    let (h1, h2) = (&kernels[0].matrix, &kernels[1].matrix);
    let (m1, n1, m2, n2) = (h1.rows.len(), h1.width, h2.rows.len(), h2.width);
    require!(n1 * m2 + m1 * n2 == problem.length, "the product of the factors has another length");
    well_formed!(m1 * m2 + n1 * n2 <= 8 * MAX_LENGTH, "too large: the product has too many rows");
    let columns = permutation(columns, problem.length)?;
    let x = |i: usize, j: usize| columns[i * m2 + j];
    let y = |i: usize, j: usize| columns[n1 * m2 + i * n2 + j];
    let pairs = |rows: usize, columns: usize| (0..rows).flat_map(move |i| (0..columns).map(move |j| (i, j)));

    for (i, j) in pairs(m1, m2) {
        let (in_x, in_y) =
            (h1.rows[i].iter().map(|&(k, _)| x(k, j)), h2.rows[j].iter().map(|&(k, _)| y(i, k)));
        require!(
            problem.code.dual().contains(&row::ones(in_x.chain(in_y)))?,
            "a row of the product is no check"
        );
    }
    for (u, v) in pairs(n1, n2) {
        let in_x = h2.columns()[v].iter().map(|&(k, _)| x(u, k));
        let in_y = h1.columns()[u].iter().map(|&(k, _)| y(k, v));
        require!(
            problem.trivial.contains(&row::ones(in_x.chain(in_y)))?,
            "a word of the product is not trivial"
        );
    }
    let mut goals = Vec::new();
    for (index, (factor, other)) in factors.iter().zip([h2, h1]).enumerate() {
        if let Some(proof) = &factor.proof {
            goals.push(Goal::plain(proof, kernels[index].clone(), claim));
        } else {
            let has_no_words = kernels[index].dimension()? == 0 || other.rank()? == other.rows.len();
            require!(has_no_words, "the factor {index} needs a proof");
        }
    }
    Ok(goals)
}

pub fn representatives(groups: &[Vec<WrittenRow>], problem: &Problem, claim: usize) -> Outcome {
    let (field, n) = (problem.field(), problem.length);
    let mut firsts = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        well_formed!(!group.is_empty(), "the group {index} is empty");
        let rows = read_rows(group, field, n)?;
        let mut rows_on_column = HashMap::new();
        for row in &rows {
            let difference =
                row::sum(field, row::scaled(field, field.negative(1), &rows[0]).chain(row.clone()));
            require!(
                problem.code.dual().contains(&difference)?,
                "rows of the group {index} differ by no check"
            );
            row.iter().for_each(|&(column, _)| *rows_on_column.entry(column).or_insert(0_usize) += 1);
        }
        let overlap = rows_on_column.into_values().max().unwrap_or(0);
        require!(
            rows.len() > overlap.saturating_mul(claim - 1),
            "the group {index} is too small for the claim"
        );
        firsts.push(rows[0].clone());
    }
    let undetected = problem.code.intersection(&Space::kernel(field, n, firsts))?;
    require!(undetected.is_within(&problem.trivial)?, "a word that no group detects counts");
    Ok(())
}
