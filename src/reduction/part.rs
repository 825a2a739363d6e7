//! A summand as a problem of its own.
//!
//! A summand of a quantum code that has one column of each qudit, as a sector of a CSS code does, is a linear code. Any
//! other is searched on pairs of columns.

use std::sync::Arc;

use super::faults::by_faults;
use super::gf4;
use super::summands::Summand;
use crate::code::{Basis, Checks, Elimination, Embedding, Field, Observables};
use crate::error::Abort;
use crate::polling::{Flow, Poller};
use crate::problem::{Problem, Representation, WholeProblem};
use crate::structure::Divisibility;

/// The whole of a linear code that has its generators, with none of its structure known.
pub(crate) fn undivided(whole: &WholeProblem) -> Problem {
    let generators = whole.generators.clone().expect("the code was lowered to generators");
    Problem::new(
        whole,
        Representation::Generators(generators),
        Embedding::identity(&whole.field, whole.columns),
    )
}

/// `None` if the summand has no word that counts.
pub(crate) fn part_of(
    whole: &WholeProblem,
    summand: &Summand,
    poller: &mut Poller,
) -> Result<Option<Problem>, Abort> {
    let qudits = paired_qudits(whole, summand);
    let columns = match &qudits {
        Some(qudits) => Some(qudits.iter().flat_map(|&qudit| [qudit, whole.length + qudit]).collect()),
        None => (summand.columns.len() < whole.columns).then(|| summand.columns.clone()),
    };
    let embedding = Embedding { columns, ..Embedding::identity(&whole.field, whole.columns) };
    let mut part = match (&whole.generators, &whole.faults) {
        (Some(basis), _) => by_generators(whole, basis, summand, embedding, qudits.is_some(), poller)?,
        (_, Some(model)) => by_faults(whole, model, summand, embedding, poller)?,
        _ => by_checks(whole, summand, embedding, poller)?,
    };
    if part.dimension == 0 || part.observables.as_ref().is_some_and(|observables| observables.rows.rows == 0)
    {
        return Ok(None);
    }
    if let Some(qudits) = qudits {
        part.alphabet = Some(Field::new(whole.field.q * whole.field.q)?);
        part.coordinates = qudits;
        part = gf4::if_linear(whole, part, poller)?;
    }
    part.divisibility = match (part.elimination(), part.known_generators()) {
        (Some(checks), _) if part.is_linear() => {
            Divisibility::of_checks(checks, part.observables.as_ref(), part.field(), poller)?
        }
        (_, Some(code)) => Divisibility::of(&code.matrix, part.symbols(), part.observables.as_ref(), poller)?,
        _ => Divisibility::NONE,
    };
    Ok(Some(part))
}

/// The qudits of a summand, ascending, if it has both columns of one.
fn paired_qudits(whole: &WholeProblem, summand: &Summand) -> Option<Vec<usize>> {
    let mut qudits = whole
        .has_qudits()
        .then(|| Vec::from_iter(summand.columns.iter().map(|column| column % whole.length)))?;
    qudits.sort_unstable();
    qudits.dedup();
    (qudits.len() < summand.columns.len()).then_some(qudits)
}

fn by_generators(
    whole: &WholeProblem,
    basis: &Arc<Basis>,
    summand: &Summand,
    embedding: Embedding,
    is_paired: bool,
    poller: &mut Poller,
) -> Flow<Problem> {
    let generators = match &embedding.columns {
        None => basis.clone(),
        Some(columns) if is_paired => {
            Arc::new(Basis::echelon(&basis.matrix.select(&summand.rows, columns, poller)?, poller)?)
        }
        Some(columns) => {
            let place = |&row: &usize| columns.partition_point(|&column| column < basis.pivots[row]);
            let pivots = summand.rows.iter().map(place).collect();
            Arc::new(Basis { matrix: basis.matrix.select(&summand.rows, columns, poller)?, pivots })
        }
    };
    let observables =
        restricted_observables(whole, embedding.columns.as_ref().unwrap_or(&summand.columns), poller)?;
    let mut part = Problem::new(whole, Representation::Generators(generators), embedding);
    part.observables = observables;
    Ok(part)
}

fn by_checks(
    whole: &WholeProblem,
    summand: &Summand,
    embedding: Embedding,
    poller: &mut Poller,
) -> Result<Problem, Abort> {
    let reduced = whole.checks.as_ref().expect("a problem has one of the two forms");
    let columns = &summand.columns;
    let order = |column: usize| (column % whole.length, column);
    // The columns of a sector are consecutive, and then need no search.
    let place = |column: usize| match column.wrapping_sub(columns[0]) {
        offset if columns.get(offset) == Some(&column) => offset,
        _ => columns.partition_point(|&other| order(other) < order(column)),
    };
    let check_count = reduced.checks.rows.rows();
    let (rows, trivial) = summand.rows.split_at(summand.rows.partition_point(|&row| row < check_count));
    let trivial = Vec::from_iter(trivial.iter().map(|row| row - check_count));
    let checks = Checks {
        rows: reduced.checks.rows.select(rows, columns.len(), place, poller)?,
        trivial: reduced.checks.trivial.select(&trivial, columns.len(), place, poller)?,
    };
    let elimination = match &embedding.columns {
        None => reduced.eliminated(poller)?,
        Some(_) => Arc::new(Elimination::of(&checks.rows, poller)?),
    };
    let observables = match restricted_observables(whole, columns, poller)? {
        Some(observables) => Some(observables.modulo(&elimination, poller)?),
        None if reduced.trivial_span.is_none() => None,
        None => Some(Observables::of_sparse_subcode(&checks.trivial, &elimination.free_columns(), poller)?),
    };
    let mut part = Problem::new(whole, Representation::Checks(checks, elimination), embedding);
    part.observables = observables;
    Ok(part)
}

fn restricted_observables(
    whole: &WholeProblem,
    columns: &[usize],
    poller: &mut Poller,
) -> Flow<Option<Observables>> {
    whole.observables.as_ref().map(|observables| observables.restricted(columns, poller)).transpose()
}
