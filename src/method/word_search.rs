//! What the scheduler asks of a search for light words. Such a search lowers the limit, and proves nothing.

use super::finds::Finds;
use super::interface::Context;
use crate::polling::Flow;
use crate::run::Runner;
use crate::tuning::{Ratio, Work};

/// What the searches know of each other and of the proof.
#[derive(Clone, Copy, Default)]
pub(crate) struct Situation {
    /// The work of all searches so far.
    pub work: Work,
    /// The lower bound that has been proved.
    pub bound: usize,
    /// A word whose weight is that bound may be all that the proof lacks.
    pub is_witness_missing: bool,
    /// No other search applies.
    pub is_alone: bool,
}

/// What a search asks for.
#[derive(Clone, Copy)]
pub(crate) struct Bid {
    /// Its share of the work beside the others, before any of them has found a word.
    pub share: Ratio,
    /// The work of its shortest batch, with what it must set up first.
    pub least_work: Work,
}

pub(crate) trait WordSearch<'a> {
    /// `None` if the search does not apply for now.
    fn bid(&mut self, situation: Situation, context: &Context<'a>) -> Option<Bid>;

    /// Runs a batch of about this much `work` on all threads together, and returns the work that it took.
    fn run(
        &mut self,
        work: Work,
        finds: &Finds,
        context: &mut Context<'a>,
        runner: &mut Runner,
    ) -> Flow<Work>;

    /// What the proof would take after a lighter word, if one is likely and this search has hardly begun to look for it.
    fn hoped_for_work(&mut self, _: &Context<'a>, _: &mut Runner) -> Flow<Option<Work>> {
        Ok(None)
    }
}

pub(crate) struct WordSearchRegistration {
    pub name: &'static str,
    /// Otherwise it looks only at words of a special form.
    pub may_find_any_word: bool,
    pub start: for<'a> fn(&Context<'a>) -> Box<dyn WordSearch<'a> + 'a>,
}
