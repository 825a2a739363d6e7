//! The step `cycles`, for codes whose words are flows in a graph.
//!
//! The *label* of a flow is the list of its products with the observables. It is linear, and a codeword counts if
//! and only if its label is not zero.

use std::collections::VecDeque;

use crate::algebra::{Dense, Field, row};
use crate::certificate::{WrittenRow, positions, read_rows};
use crate::problem::Problem;
use crate::refusal::{Refusal, Result, require, well_formed};

pub fn cycles(checks: &[WrittenRow], sources: &[u32], problem: &Problem, claim: usize) -> Result<()> {
    let mut graph = Graph::new(checks, problem)?;
    let vertices = graph.arcs.len();
    for source in positions(sources, vertices)? {
        let tree = graph.grow_tree(source, claim - 1);
        require!(
            tree.is_some(),
            "a closed walk from the vertex {source} is shorter than {claim} and not trivial"
        );
        tree.into_iter().flatten().for_each(|vertex| graph.reached[vertex] = None);
        graph.is_deleted[source] = true;
    }
    for root in 0..vertices {
        if !graph.is_deleted[root] && graph.reached[root].is_none() {
            require!(
                graph.grow_tree(root, usize::MAX).is_some(),
                "a cycle that meets no source is not trivial"
            );
        }
    }
    Ok(())
}

/// One direction of an edge.
#[derive(Clone)]
struct Arc {
    to: usize,
    column: usize,
    /// The entry in that column of the word that carries one unit along the arc.
    entry: u8,
}

struct Graph<'a> {
    field: &'a Field,
    /// The arcs that leave each vertex.
    arcs: Vec<Vec<Arc>>,
    /// The label of the unit vector of each column.
    labels: Vec<Dense>,
    zero_label: Dense,
    is_deleted: Vec<bool>,
    /// For a vertex of the tree: its depth, and the label of one unit of flow to it from the root.
    reached: Vec<Option<(usize, Dense)>>,
}

impl<'a> Graph<'a> {
    fn new(checks: &[WrittenRow], problem: &'a Problem) -> Result<Self> {
        let (field, n, boundary) = (problem.field(), problem.length, checks.len());
        let checks = read_rows(checks, field, n)?;
        require!(problem.code.dual().contains_all(&checks)?, "a row is no check");
        let mut arcs = vec![Vec::new(); boundary + 1];
        for (column, entries) in row::transpose(&checks, n).iter().enumerate() {
            let (from, to, scale) = match entries[..] {
                [] => (boundary, boundary, 1),
                [(from, scale)] => (from, boundary, scale),
                [(from, scale), (to, other)] if field.add(scale, other) == 0 => (from, to, scale),
                _ => return Err(Refusal::Fails(format!("the column {column} is no edge"))),
            };
            let entry = field.divide(1, scale);
            arcs[from].push(Arc { to, column, entry });
            arcs[to].push(Arc { to: from, column, entry: field.negative(entry) });
        }
        let observables = problem.observables()?;
        let bytes = (n + boundary) * Dense::bytes(field, observables.len());
        well_formed!(bytes <= 2 << 30, "too large: the labels of the edges take over 2 GiB");
        let label = |products: &[(usize, u8)]| Dense::new(field, observables.len(), products);
        let labels = row::transpose(&observables, n).iter().map(|products| label(products)).collect();
        let (is_deleted, reached) = (vec![false; boundary + 1], vec![None; boundary + 1]);
        Ok(Self { field, arcs, labels, zero_label: label(&[]), is_deleted, reached })
    }

    /// Grows a breadth-first tree as far as closed walks of `longest` edges reach, and returns its vertices.
    /// Returns `None` if an edge closes such a walk with a label that is not zero.
    fn grow_tree(&mut self, root: usize, longest: usize) -> Option<Vec<usize>> {
        self.reached[root] = Some((0, self.zero_label.clone()));
        let mut tree = vec![root];
        let mut queue = VecDeque::from([(root, 0, self.zero_label.clone())]);
        while let Some((vertex, depth, label)) = queue.pop_front() {
            for arc in self.arcs[vertex].iter().filter(|arc| !self.is_deleted[arc.to]) {
                let mut onward = label.clone();
                onward.add(self.field, arc.entry, &self.labels[arc.column]);
                match &self.reached[arc.to] {
                    Some((back, other)) if depth + back < longest && onward != *other => return None,
                    None if depth < longest / 2 => {
                        self.reached[arc.to] = Some((depth + 1, onward.clone()));
                        tree.push(arc.to);
                        queue.push_back((arc.to, depth + 1, onward));
                    }
                    _ => {}
                }
            }
        }
        Some(tree)
    }
}
