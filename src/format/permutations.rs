//! Permutations, for `--automorphisms`.

use std::io::Read;

use super::refusal::{Reading, excerpt, refuse};
use super::text::{Kind, Tokens};

/// Permutations of 1..=`n`, one a line, as cycles `(1,2,3)(4,5)` or as images `2 3 1 5 4`. Returns images from 0.
pub fn read_permutations(mut input: impl Read, n: usize) -> Reading<Vec<Vec<usize>>> {
    let mut tokens = Tokens::new(&mut input);
    let mut permutations = Vec::new();
    loop {
        while tokens.take_symbol(",;[]") || *tokens.kind() == Kind::LineEnd {
            tokens.skip_line_ends();
        }
        if *tokens.kind() == Kind::End {
            return tokens.check().map(|()| permutations);
        }
        let line = tokens.line();
        if crate::memory::ensure(n * 16 * (permutations.len() + 1)).is_err() {
            return refuse(line, "there is not enough memory for these permutations");
        }
        let images =
            if tokens.kind().is_symbol("(") { cycles(&mut tokens, n) } else { points(&mut tokens, n) };
        tokens.check()?;
        permutations.push(images?);
        while tokens.take_symbol(",;]") {}
        if !tokens.kind().ends_line() {
            return refuse(line, "a line holds one permutation, as cycles in brackets or as images");
        }
    }
}

/// Up to a closing bracket or the end of the line.
fn points(tokens: &mut Tokens, n: usize) -> Reading<Vec<usize>> {
    let mut points = Vec::new();
    while !tokens.kind().ends_line() && !tokens.kind().is_symbol(")]") {
        let token = tokens.next();
        match token.kind {
            Kind::Symbol(',' | ';') => {}
            Kind::Integer(_) if points.len() == n => {
                return refuse(token.line, format!("there are more than {n} points"));
            }
            Kind::Integer(point) if (1..=n).contains(&(point as usize)) => points.push(point as usize - 1),
            other => {
                return refuse(token.line, format!("'{}' is not a coordinate from 1 to {n}", excerpt(other)));
            }
        }
    }
    Ok(points)
}

fn cycles(tokens: &mut Tokens, n: usize) -> Reading<Vec<usize>> {
    let line = tokens.line();
    let mut images: Vec<usize> = (0..n).collect();
    let mut is_free = vec![true; n];
    while tokens.take_symbol("(") {
        let cycle = points(tokens, n)?;
        tokens.expect_symbol(')')?;
        for (index, &point) in cycle.iter().enumerate() {
            if !std::mem::take(&mut is_free[point]) {
                return refuse(line, format!("the cycles name {} twice", point + 1));
            }
            images[point] = cycle[(index + 1) % cycle.len()];
        }
    }
    Ok(images)
}
