//! The words that cost next to nothing, and give the first upper bound.

use crate::method::Context;
use crate::polling::Flow;
use crate::rng::Rng;
use crate::run::{Hit, Runner, Sink};
use crate::tuning::scheduler::FIRST_WORDS;

/// Offers the rows of the generator matrix, or the word of a coset that is zero on their pivots. Where the problem started
/// from checks, each such row takes a pass over them, so that only a few rows are made.
pub(super) fn offer(context: &Context, runner: &mut Runner) -> Flow {
    let (problem, lightest) = (context.problem, runner.lightest());
    let field = problem.field();
    let poller = &mut runner.poller();
    if let Some(elimination) = problem.elimination() {
        let mut free = elimination.free_columns();
        // The observables lie on the free columns, so a row counts if one of them is not zero on its column.
        if let Some(observed) =
            problem.observables.as_ref().map(|observables| observables.rows.nonzero_columns())
        {
            free.retain(|&column| observed[column]);
        }
        Rng::new(context.options.seed).shuffle(&mut free);
        for &column in free.iter().take(FIRST_WORDS) {
            let word = field.pack(&elimination.kernel_vector(column, poller)?);
            lightest.offer(&word, problem.symbols().weight(field, &word));
        }
        return Ok(());
    }
    let code = problem.generators(poller)?;
    if let Some(mut word) = problem.offset.clone() {
        code.reduce(&mut word, poller)?;
        return lightest.accept(Hit { weight: field.weight(&word), word: &word, is_first: true }, poller);
    }
    lightest.offer_lightest(
        code.matrix.iter(),
        |row| problem.symbols().weight(field, row),
        problem.observables.as_ref(),
        poller,
    )
}
