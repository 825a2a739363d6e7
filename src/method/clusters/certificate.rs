//! The searches of clusters as steps of a certificate.

use crate::certificate::{Json, ProofStep, Row};
use crate::code::{Checks, Sparse, Term};
use crate::polling::{Flow, Halt, Poller};
use crate::problem::{Group, Problem};
use crate::structure::VANISHES;
use crate::tuning::Work;
use crate::tuning::clusters::REPLAY_RATIO;

const PHRASE: &str = "an exhaustive search for connected clusters";

/// Looks for the symmetry that repays itself in the replay of a search which took this much `work`. A resumed run may have had
/// no reason to look for any.
pub(super) fn grow_for_replay(group: &mut Group, work: Work, poller: &mut Poller) -> Flow {
    match group.grow(REPLAY_RATIO * work, 1, poller) {
        // The step is sound with any group.
        Err(Halt::Stopped) => Ok(()),
        flow => flow,
    }
}

pub(super) fn clusters_step(problem: &Problem, checks: &Checks, group: &Group) -> Flow<ProofStep> {
    let (width, n) = (problem.symbols().width(), problem.length());
    // Beside one column of a qudit, the given checks also describe the other, which may belong to another summand.
    let is_used = problem.known_generators().map(|code| code.matrix.nonzero_columns());
    let is_unused = |column: usize| is_used.as_ref().is_some_and(|is_used| !is_used[column]);
    let unit_checks = Vec::from_iter(
        (0..problem.columns()).filter(|&column| is_unused(column)).map(|column| Term::new(column, 1)),
    );
    let trivial = checks.trivial.iter().filter(|row| !row.iter().any(|term| is_unused(term.column())));
    // The search keeps the two columns of a qudit side by side, and a certificate has all X before all Z.
    let as_row = |terms: &[Term]| {
        let moved = |term: &Term| Term::new(term.column() % width * n + term.column() / width, term.value);
        let mut terms = Vec::from_iter(terms.iter().map(moved));
        terms.sort_unstable();
        Row(terms)
    };
    let rows = checks.rows.iter().chain(unit_checks.chunks(1));
    Ok(ProofStep::new("clusters")
        .described(PHRASE)
        .with_automorphisms(&group.generators, width)
        .with("checks", Json::of_rows(rows.map(as_row), checks.nonzeros() + n)?)
        .with("trivial", Json::of_rows(trivial.map(as_row), checks.nonzeros())?))
}

/// `sums` has the detectors of each summed one, and `images` the summed fault of each fault. `triples` and `group` are those of the
/// summed model.
pub(super) fn lifts_step(
    sums: &[Vec<usize>],
    images: &[u32],
    triples: &Sparse,
    group: &Group,
) -> Flow<ProofStep> {
    let mut first_preimages = vec![0; triples.columns];
    for (fault, &image) in images.iter().enumerate().rev().filter(|(_, image)| **image != VANISHES) {
        first_preimages[image as usize] = fault;
    }
    Ok(ProofStep::new("lifts")
        .described("sums of the detectors over the rounds")
        .described(PHRASE)
        .with("checks", sums)
        .with("columns", first_preimages)
        .with_automorphisms(&group.generators, 1)
        .with("triples", Json::of_matrix(triples)?))
}
