//! Three faults whose symptoms cancel, observables included, are a trivial word. Such triples are to a circuit what light
//! stabilizers are to a code.

use crate::code::{DistinctFaults, Sparse, Term};
use crate::polling::{Flow, Poller};

/// For each fault on average, the most pairs that are tried, and the most triples that are kept.
const MOST_PAIRS: usize = 2000;
const MOST_TRIPLES: usize = 64;

/// All triples, with a column for each fault. `None` if there are too many.
///
/// The least symptom of a triple lies in exactly two of its faults, and is the first of both. So only such pairs are tried.
pub(crate) fn triples_of(faults: &DistinctFaults, poller: &mut Poller) -> Flow<Option<Sparse>> {
    let (count, by_first) = (faults.symptoms.faults(), faults.by_first_symptom(poller)?);
    let pairs: usize = by_first.iter().map(|sharing| sharing.len().pow(2) / 2).sum();
    if pairs > MOST_PAIRS * count {
        return Ok(None);
    }
    let mut triples = Sparse::empty(&by_first.field, count);
    for sharing in by_first.iter() {
        for (place, &first) in sharing.iter().enumerate() {
            poller.add_work(10 * place)?;
            for &second in &sharing[..place] {
                if let Some(third) = faults.sum_of(first.column(), second.column()) {
                    triples.push([first, second, Term::new(third, 1)])?;
                }
            }
            if triples.rows() > MOST_TRIPLES * count {
                return Ok(None);
            }
        }
    }
    Ok(Some(triples))
}
