//! The bounds for products and by representatives, which `docs/products.md` proves.

use std::collections::HashMap;

use super::Goals;
use super::theorems::plain;
use crate::algebra::{MAX_LENGTH, Matrix, Row, Space, limit_entries, nonzero_rows, row};
use crate::certificate::{Factor, Step, WrittenRow, permutation, read_rows};
use crate::problem::Problem;
use crate::refusal::{Result, require, well_formed};

pub fn tensor<'a>(
    row_length: usize,
    claims: [u32; 2],
    proofs: &'a [Step; 2],
    code: &Space,
    claim: usize,
) -> Goals<'a> {
    let (field, n) = (code.field(), code.width());
    require!(
        (1..=n).contains(&row_length) && n.is_multiple_of(row_length),
        "`row_length` does not divide {n}"
    );
    let claims = claims.map(|claim| claim as usize);
    require!(claims[0] * claims[1] >= claim, "the product of the claims is less than {claim}");
    let (mut columns, mut rows) = (Vec::new(), Vec::new());
    for word in code.generators()? {
        columns.extend(split(word, |j| (j % row_length, j / row_length)));
        rows.extend(split(word, |j| (j / row_length, j % row_length)));
    }
    Ok(vec![
        plain(&proofs[0], Space::span(field, n / row_length, columns), claims[0]),
        plain(&proofs[1], Space::span(field, row_length, rows), claims[1]),
    ])
}

/// The nonzero pieces of a word. `locate` gives the piece of each column, and its place in that piece.
fn split(word: &Row, locate: impl Fn(usize) -> (usize, usize)) -> Vec<Row> {
    let mut entries: Vec<_> = word.iter().map(|&(column, entry)| (locate(column), entry)).collect();
    entries.sort_unstable();
    let pieces = entries.chunk_by(|((a, _), _), ((b, _), _)| a == b);
    pieces.map(|piece| piece.iter().map(|&((_, place), entry)| (place, entry)).collect()).collect()
}

pub fn subsystem<'a>(
    lines: &[Vec<u32>],
    inner: &[WrittenRow],
    proof: &'a Step,
    problem: &Problem,
    claim: usize,
) -> Goals<'a> {
    let field = problem.field();
    let line_length = lines.first().map_or(0, Vec::len);
    well_formed!(
        line_length > 0 && lines.iter().all(|line| line.len() == line_length),
        "the lines are unequal or empty"
    );
    let columns = permutation(&lines.concat(), problem.length)?;
    let lines = || columns.chunks(line_length);
    let on_line = |row: &Row, line: &[usize]| row::moved(row, |place| Some(line[place]));
    let inner = Matrix::new(field, line_length, read_rows(inner, field, line_length)?);
    for (row, line) in inner.rows.iter().flat_map(|row| lines().map(move |line| (row, line))) {
        require!(problem.trivial.contains(&on_line(row, line))?, "an inner row is not trivial on some line");
    }
    let words = problem.code.generators()?;
    let outer = inner.kernel()?.iter().flat_map(|check| {
        let on_each_line =
            Matrix::new(field, problem.length, lines().map(|line| on_line(check, line)).collect());
        words.iter().map(move |word| on_each_line.times(word))
    });
    Ok(vec![plain(proof, Space::span(field, lines().len(), nonzero_rows(outer)?), claim)])
}

pub fn hypergraph<'a>(
    factors: &'a [Factor; 2],
    columns: &[u32],
    problem: &Problem,
    claim: usize,
) -> Goals<'a> {
    let field = problem.field();
    require!(field.size == 2, "this step is for GF(2)");
    let read = |factor: &Factor| {
        let length = factor.length as usize;
        well_formed!(length <= MAX_LENGTH, "too large: the length of a factor exceeds {MAX_LENGTH}");
        Result::Ok(Space::kernel(field, length, read_rows(&factor.checks, field, length)?))
    };
    let kernels = [read(&factors[0])?, read(&factors[1])?];
    let (h1, h2) = (&kernels[0].matrix, &kernels[1].matrix);
    let (m1, n1, m2, n2) = (h1.rows.len(), h1.width, h2.rows.len(), h2.width);
    require!(n1 * m2 + m1 * n2 == problem.length, "the product of the factors has another length");
    limit_entries(m1 * m2 + n1 * n2)?;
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
            goals.push(plain(proof, kernels[index].clone(), claim));
        } else {
            let has_no_words = kernels[index].dimension()? == 0 || other.rank()? == other.rows.len();
            require!(has_no_words, "the factor {index} needs a proof");
        }
    }
    Ok(goals)
}

pub fn representatives(groups: &[Vec<WrittenRow>], problem: &Problem, claim: usize) -> Result<()> {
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
