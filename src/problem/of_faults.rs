//! Makes a problem of the faults of an error model, and the relaxations of such a problem.

use std::sync::Arc;

use super::lifting::Lifting;
use super::searched::{Problem, Representation};
use super::timeline::{LONGEST_PERIOD, Timeline};
use crate::code::{Checks, Elimination, Embedding, Observables, Sparse, Symptoms, check_size};
use crate::error::Abort;
use crate::polling::{Flow, Halt, Poller};
use crate::structure::{Rounds, SummedFaults, triples_of};

impl Problem {
    /// `trivial` are some of the trivial words. The problem will make no generator matrix unless that is allowed later.
    pub fn of_faults(
        symptoms: &Symptoms,
        trivial: Sparse,
        embedding: Embedding,
        poller: &mut Poller,
    ) -> Result<Problem, Abort> {
        let [rows, observables] = symptoms.checks_and_observables(poller)?;
        check_size(observables.rows(), observables.columns)?;
        let elimination = Arc::new(Elimination::of(&rows, poller)?);
        let observables = Observables { rows: observables.to_dense(poller)? }.modulo(&elimination, poller)?;
        let mut problem =
            Problem::standalone(Representation::Checks(Checks { rows, trivial }, elimination), embedding);
        problem.observables = Some(observables);
        Ok(problem)
    }

    /// `symptoms` are those of the columns.
    pub fn set_rounds(&mut self, symptoms: Symptoms, rounds: Rounds) {
        let timeline = Timeline { symptoms: Arc::new(symptoms), rounds, relaxations: Default::default() };
        self.timeline = Some(Box::new(timeline));
    }

    /// The problem whose detectors are summed with this `period`, and the way back from its words. Its trivial rows are all
    /// its triples. `None` if there is no such problem.
    pub fn summed(&self, period: usize, poller: &mut Poller) -> Flow<Option<&(Problem, Lifting)>> {
        let Some(timeline) = self.timeline.as_deref().filter(|_| (1..=LONGEST_PERIOD).contains(&period))
        else {
            return Ok(None);
        };
        let cell = &timeline.relaxations[period - 1];
        if cell.get().is_none() {
            match relaxation(timeline, period, poller) {
                Err(Abort::Stopped) => return Err(Halt::Stopped),
                made => _ = cell.set(made.ok().flatten()),
            }
        }
        Ok(cell.get().and_then(Option::as_ref))
    }
}

fn relaxation(
    Timeline { symptoms, rounds, .. }: &Timeline<Problem>,
    period: usize,
    poller: &mut Poller,
) -> Result<Option<(Problem, Lifting)>, Abort> {
    if period > 1 && 2 * period > rounds.count {
        return Ok(None);
    }
    let SummedFaults { faults, images } = rounds.summed(symptoms, period, poller)?;
    let Some(triples) = triples_of(&faults, poller)? else { return Ok(None) };
    let lifting = Lifting::new(symptoms.clone(), images, &triples, poller)?;
    let embedding = Embedding::identity(&triples.field, triples.columns);
    Ok(Some((Problem::of_faults(&faults.symptoms, triples, embedding, poller)?, lifting)))
}
