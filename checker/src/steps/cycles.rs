//! The step `cycles`, for codes whose words are flows in a graph.
//!
//! The *label* of a flow is the list of its products with the observables. It is linear, and a codeword counts if
//! and only if its label is not zero.

use crate::algebra::{Dense, limit_bytes, row};
use crate::certificate::{WrittenRow, positions, read_rows};
use crate::problem::Problem;
use crate::refusal::{Refusal, require};
use crate::replay::Outcome;

pub fn cycles(checks: &[WrittenRow], sources: &[u32], problem: &Problem, limit: usize) -> Outcome {
    let (field, n, boundary) = (problem.field(), problem.length, checks.len());
    let (checks, sources) = (read_rows(checks, field, n)?, positions(sources, boundary + 1)?);
    require!(problem.code.dual().contains_all(&checks)?, "a row is no check");

    // An arc has the vertex that it leads to, its column, and the entry there that carries one unit along it.
    let mut arcs = vec![Vec::new(); boundary + 1];
    for (column, entries) in row::transpose(&checks, n).iter().enumerate() {
        let (from, to, scale) = match entries[..] {
            [] => (boundary, boundary, 1),
            [(from, scale)] => (from, boundary, scale),
            [(from, scale), (to, other)] if field.add(scale, other) == 0 => (from, to, scale),
            _ => Err(Refusal::Fails(format!("the column {column} is no edge")))?,
        };
        arcs[from].push((to, column, field.divide(1, scale)));
        arcs[to].push((from, column, field.negative(field.divide(1, scale))));
    }
    let observables = problem.observables()?;
    limit_bytes(n + boundary, Dense::bytes(field, observables.len()), "the labels")?;
    let label = |products: &[(usize, u8)]| Dense::new(field, observables.len(), products);
    let labels: Vec<Dense> = row::transpose(&observables, n).iter().map(|products| label(products)).collect();

    // Once the sources are deleted, one tree of any depth covers each component that is left.
    let roots = sources.iter().map(|&root| (root, true)).chain((0..=boundary).map(|root| (root, false)));
    let mut is_deleted = vec![false; boundary + 1];
    // For each vertex of the tree: its depth, and the label of one unit of flow to it from the root.
    let mut reached: Vec<Option<(usize, Dense)>> = vec![None; boundary + 1];
    for (root, is_source) in roots {
        if is_deleted[root] || reached[root].is_some() {
            continue;
        }
        let (longest, mut tree, mut done) = (if is_source { limit } else { usize::MAX }, vec![root], 0);
        reached[root] = Some((0, label(&[])));
        while let Some(&vertex) = tree.get(done) {
            done += 1;
            let (depth, so_far) = reached[vertex].clone().expect("the vertex is in the tree");
            for &(to, column, entry) in arcs[vertex].iter().filter(|arc| !is_deleted[arc.0]) {
                let mut onward = so_far.clone();
                onward.add(field, entry, &labels[column]);
                if let Some((back, other)) = &reached[to] {
                    let is_harmless = depth + back >= longest || onward == *other;
                    require!(is_harmless, "a closed walk from the vertex {root} is not trivial");
                } else if depth < longest / 2 {
                    reached[to] = Some((depth + 1, onward));
                    tree.push(to);
                }
            }
        }
        if is_source {
            tree.iter().for_each(|&vertex| reached[vertex] = None);
            is_deleted[root] = true;
        }
    }
    Ok(())
}
