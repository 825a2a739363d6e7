//! A part of an error model as a problem of its own: some of its faults, with some of their symptoms.

use super::detectors::KeptSymptoms;
use super::summands::Summand;
use crate::code::{DistinctFaults, Embedding, Faults, Sparse, Symptoms, Term};
use crate::error::Abort;
use crate::options::Forced;
use crate::polling::{Flow, Poller};
use crate::problem::{FaultSets, Problem, Tally, WholeProblem};
use crate::structure::{Rounds, triples_of};
use crate::tuning::circuits::LEAST_SHRINKAGE;
use crate::{Error, memory};

pub(super) fn by_faults(
    whole: &WholeProblem,
    model: &Faults,
    summand: &Summand,
    embedding: Embedding,
    poller: &mut Poller,
) -> Result<Problem, Abort> {
    let kept = KeptSymptoms::new(&model.symptoms, &summand.rows);
    memory::ensure_for_length(summand.columns.len(), 0)?;
    let mut symptoms = Symptoms::empty(kept.detectors, kept.observables);
    let mut distinct = DistinctFaults::new(kept.detectors, kept.observables);
    // For each distinct fault, its first column. Only a model that is not reduced has further ones.
    let (mut first_columns, mut image) = (Vec::new(), Vec::new());
    for (column, &fault) in summand.columns.iter().enumerate() {
        poller.add_work(50 + 10 * model.symptoms.of(fault).len())?;
        kept.restrict(model.symptoms.of(fault), &mut image);
        symptoms.rows.push(image.iter().copied())?;
        if distinct.insert(&image)? == first_columns.len() {
            first_columns.push(column);
        }
    }
    let mut trivial = Sparse::empty(&whole.field, symptoms.faults());
    if let Some(triples) = triples_of(&distinct, poller)? {
        trivial.append(&triples, |term| Some(Term::new(first_columns[term.column()], 1)), poller)?;
    }
    let rounds = match first_columns.len() == symptoms.faults() && !summand.is_whole_model {
        true => useful_rounds(&symptoms, &trivial, whole.forced, poller)?,
        false => None,
    };
    let mut part =
        Problem::of_faults(&symptoms, trivial, embedding, poller).map_err(|abort| match abort {
            Abort::Failed(error) => {
                Error::new(error.kind(), format!("the model is too large to search: {error}")).into()
            }
            stopped => stopped,
        })?;
    // Only the clusters count fault sets, and a circuit with many rounds is too long for the windows.
    part.may_make_generators =
        !whole.forced.no_generators && rounds.is_none() && summand.counted_before.is_none();
    if let Some(rounds) = rounds {
        part.set_rounds(symptoms, rounds);
    }
    if let Some(counted_before) = &summand.counted_before {
        part.fault_sets = Some(Box::new(fault_sets(model, &kept, distinct, counted_before, poller)?));
    }
    Ok(part)
}

/// The rounds, if the sum over them is a much smaller problem. The shortest cycles of a graph are quicker than any sum.
fn useful_rounds(
    symptoms: &Symptoms,
    triples: &Sparse,
    forced: Forced,
    poller: &mut Poller,
) -> Flow<Option<Rounds>> {
    let is_graph = (0..symptoms.faults()).all(|fault| symptoms.split(fault).0.len() <= 2);
    if forced.no_sums || is_graph && !forced.sums {
        return Ok(None);
    }
    let rounds = Rounds::find(symptoms, triples, poller)?;
    let shrinks = LEAST_SHRINKAGE * rounds.summed_faults as f64 <= symptoms.faults() as f64;
    Ok((shrinks || forced.sums).then_some(rounds))
}

/// `columns` has the kept symptoms of each column. The observables in `counted_before` ascend.
fn fault_sets(
    model: &Faults,
    kept: &KeptSymptoms,
    mut columns: DistinctFaults,
    counted_before: &[usize],
    poller: &mut Poller,
) -> Flow<FaultSets> {
    let symptoms = &*model.symptoms;
    let mut lists = DistinctFaults::new(symptoms.detectors, symptoms.observables());
    let (mut variants, mut buffer) = (vec![Vec::new(); columns.symptoms.faults()], Vec::new());
    memory::ensure(64 * symptoms.faults())?;
    for fault in model.possible() {
        poller.add_work(100 + 10 * symptoms.of(fault).len())?;
        kept.restrict(symptoms.of(fault), &mut buffer);
        if buffer.is_empty() {
            continue;
        }
        let column = columns.insert(&buffer)?;
        let (detectors, observables) = symptoms.split(fault);
        buffer.clear();
        buffer.extend(detectors.iter().filter(|detector| !kept.holds(detector)));
        buffer.extend(observables.iter().filter(|term| counted_before.binary_search(&term.column()).is_ok()));
        variants[column]
            .push((lists.insert(&buffer)?, Tally { count: 1, probability: model.probabilities[fault] }));
    }
    for of_column in &mut variants {
        of_column.sort_by_key(|(list, _)| *list);
        of_column.dedup_by(|later, kept| (later.0 == kept.0).then(|| kept.1.add(later.1)).is_some());
    }
    Ok(FaultSets { other_symptoms: lists.symptoms, variants })
}
