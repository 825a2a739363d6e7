//! Cuts a problem into direct summands: sets of columns such that no row of its matrix has entries in two of them.
//!
//! A word is the sum of its parts on the summands. Each part is a word, and one of them counts if the word does. So a
//! lightest word that counts lies within one summand.

use super::detectors::exact_parts;
use crate::code::{Basis, Checks, Faults};
use crate::polling::{Flow, Poller};
use crate::problem::WholeProblem;
use crate::structure::Partition;

#[derive(Default)]
pub(crate) struct Summand {
    /// Columns of the whole problem.
    pub columns: Vec<usize>,
    /// Its generators, or else its checks and then its trivial rows, which are numbered after all checks. For an error
    /// model they are its symptoms.
    pub rows: Vec<usize>,
    /// It is an error model with all its faults, equal ones included.
    pub is_whole_model: bool,
    /// In a count of fault sets, the observables whose fault sets the summands before it count.
    pub counted_before: Option<Vec<usize>>,
}

/// Which words must each lie within one summand.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Split {
    SomeLightest,
    /// The same with at most two summands for checks, as checkpoints of version 2 have them.
    SomeLightestInSectors,
    AllLightest,
    /// Each lightest fault set of an error model is accounted for by one lightest word of one summand.
    FaultSets,
    All,
}

impl Summand {
    /// The summands, smallest first. Checkpoints depend on their order, and on the order of their columns.
    pub fn all_of(whole: &WholeProblem, split: Split, poller: &mut Poller) -> Flow<Vec<Summand>> {
        let mut summands = match (&whole.generators, &whole.checks, &whole.faults) {
            (Some(basis), ..) => of_generators(whole, basis, split, poller)?,
            (_, Some(reduced), _) => of_checks(whole, &reduced.checks, split, poller)?,
            (.., Some(model)) => of_faults(model, split, !whole.forced.all_detectors, poller)?,
            _ => unreachable!("a problem has one of the three forms"),
        };
        summands.retain(|summand| summand.columns.first().is_some_and(|first| whole.support.contains(first)));
        Ok(summands)
    }
}

/// The parts of an error model may share faults. They keep its distance, but not all its words.
fn of_faults(model: &Faults, split: Split, may_drop: bool, poller: &mut Poller) -> Flow<Vec<Summand>> {
    let detectors = model.symptoms.detectors;
    if matches!(split, Split::All | Split::AllLightest) {
        let rows =
            (0..detectors).chain(model.chosen.iter().map(|observable| detectors + observable)).collect();
        return Ok(vec![Summand {
            columns: model.possible().collect(),
            rows,
            is_whole_model: true,
            counted_before: None,
        }]);
    }
    let mut parts = exact_parts(model, may_drop, poller)?;
    parts.sort_by_key(|part| part.faults.len());
    let (mut summands, mut earlier_observables) = (Vec::new(), Vec::new());
    for part in parts {
        let counted_before = (split == Split::FaultSets).then(|| earlier_observables.clone());
        earlier_observables.extend(part.symptoms.iter().filter(|&&symptom| symptom >= detectors));
        earlier_observables.sort_unstable();
        summands.push(Summand {
            columns: part.faults,
            rows: part.symptoms,
            is_whole_model: false,
            counted_before,
        });
    }
    Ok(summands)
}

/// The columns that must stay together for the `split`, whatever the matrix is.
fn tied_columns(whole: &WholeProblem, split: Split) -> Partition {
    let mut partition = Partition::singletons(whole.columns);
    if split == Split::All {
        (0..whole.columns).for_each(|column| _ = partition.merge(column - column % whole.block_size, column));
    } else if split == Split::AllLightest && whole.block_size > whole.length {
        // An X on a qudit may take a Z beside it at no cost in weight.
        (0..whole.length).for_each(|qudit| _ = partition.merge(qudit, whole.length + qudit));
    }
    partition
}

/// The summands of the echelon form cannot be cut further. Those with only trivial words are left out.
fn of_generators(
    whole: &WholeProblem,
    basis: &Basis,
    split: Split,
    poller: &mut Poller,
) -> Flow<Vec<Summand>> {
    let mut summands = if is_plainly_connected(basis, poller)? {
        vec![Summand {
            columns: (0..basis.n()).collect(),
            rows: (0..basis.k()).collect(),
            ..Summand::default()
        }]
    } else {
        let mut partition = tied_columns(whole, split);
        for (row, &pivot) in basis.matrix.iter().zip(&basis.pivots) {
            poller.add_work(basis.n())?;
            whole.field.support(row).for_each(|column| _ = partition.merge(pivot, column));
        }
        gather(partition, basis.pivots.iter().copied().enumerate())
    };
    // The observables lie on the pivots, so a row counts if some observable is not zero on its pivot.
    let observed = whole.observables.as_ref().map(|observables| observables.rows.nonzero_columns());
    let counts = |&row: &usize| observed.as_ref().is_none_or(|observed| observed[basis.pivots[row]]);
    summands.retain(|summand| summand.rows.iter().any(counts));
    summands.sort_by_key(|summand| (summand.rows.len(), summand.columns[0]));
    Ok(summands)
}

/// The components of the Tanner graph, with the trivial rows as further checks.
fn of_checks(whole: &WholeProblem, checks: &Checks, split: Split, poller: &mut Poller) -> Flow<Vec<Summand>> {
    let n = whole.length;
    let has_mixed_operators = whole.block_size > n;
    let is_by_blocks = split == Split::SomeLightestInSectors && !has_mixed_operators;
    let mut partition = tied_columns(whole, if is_by_blocks { Split::All } else { split });
    let rows = checks.rows.iter().chain(checks.trivial.iter());
    for pair in rows.clone().flat_map(|row| row.windows(2)) {
        poller.add_work(20)?;
        let [first, second] = [pair[0].column(), pair[1].column()];
        partition.merge(first, second);
        // A summand then has both columns of each of its qudits, or one of each.
        if has_mixed_operators {
            partition.merge((first + n) % (2 * n), (second + n) % (2 * n));
        }
    }
    if split == Split::SomeLightestInSectors && has_mixed_operators {
        partition = two_sectors(partition, whole);
    }
    let first_columns = rows.enumerate().filter_map(|(row, terms)| Some((row, terms.first()?.column())));
    let mut summands = gather(partition, first_columns);
    poller.add_work(100 * whole.columns)?;
    summands.iter_mut().for_each(|summand| summand.columns.sort_by_key(|column| column % n));
    summands.sort_by_key(|summand| (summand.columns.len(), summand.columns[0]));
    Ok(summands)
}

/// Merges the classes into two that each have one column of every qudit, or into one if that cannot be done.
fn two_sectors(mut classes: Partition, whole: &WholeProblem) -> Partition {
    let n = whole.length;
    let mut sectors = Partition::singletons(2 * n);
    for qudit in 0..n {
        let [x, z] = [qudit, n + qudit].map(|column| classes.root(column));
        if x == z {
            return tied_columns(whole, Split::All);
        }
        sectors.merge(if x < z { 0 } else { n }, qudit);
        sectors.merge(if x < z { n } else { 0 }, n + qudit);
    }
    sectors
}

/// The classes of the `partition` with their rows, each of which comes with one of its columns.
fn gather(partition: Partition, rows: impl Iterator<Item = (usize, usize)>) -> Vec<Summand> {
    let classes = partition.classes();
    let mut class_of = vec![0; classes.iter().map(Vec::len).sum()];
    for (index, columns) in classes.iter().enumerate() {
        columns.iter().for_each(|&column| class_of[column] = index);
    }
    let mut summands =
        Vec::from_iter(classes.into_iter().map(|columns| Summand { columns, ..Summand::default() }));
    rows.for_each(|(row, column)| summands[class_of[column]].rows.push(row));
    summands
}

/// The usual case, settled a word at a time: each row meets the earlier ones, and no column is zero.
fn is_plainly_connected(basis: &Basis, poller: &mut Poller) -> Flow<bool> {
    let field = &basis.matrix.field;
    let mut reached = vec![0; basis.matrix.stride];
    for (index, row) in basis.matrix.iter().enumerate() {
        poller.add_work(row.len())?;
        let mut shared = 0;
        for (reached, &word) in reached.iter_mut().zip(row) {
            shared |= *reached & field.support_bits(word);
            *reached |= field.support_bits(word);
        }
        if index > 0 && shared == 0 {
            return Ok(false);
        }
    }
    Ok(basis.k() > 0 && field.weight(&reached) == basis.n())
}
