//! The methods and searches that are at work on one problem: how they start, what they have proved, and how they are saved.

use super::candidate::Candidate;
use super::light_words::{self, LightWords};
use crate::certificate::ProofStep;
use crate::code::Checks;
use crate::error::Abort;
use crate::method::{Context, Count, METHODS};
use crate::options::Options;
use crate::polling::Flow;
use crate::problem::{Group, Problem};
use crate::proof::Subject;
use crate::run::{Runner, SavedState, Slot};
use crate::tuning::Work;
use crate::{Algorithm, BigUint, Error, ErrorKind, Proof};

/// Where a problem stands among the parts of a code.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// Its number in a checkpoint.
    pub index: usize,
    /// The least bound of the other parts.
    pub others: usize,
}

impl Place {
    pub const ALONE: Place = Place { index: 0, others: usize::MAX };
}

pub(crate) struct Scheduler<'a> {
    pub place: Place,
    /// A count of the lightest words follows, and could finish the proof.
    pub may_leave_rest_to_count: bool,
    pub(super) context: Context<'a>,
    /// In the order of the registry.
    pub(super) candidates: Vec<Candidate<'a>>,
    pub(super) light_words: LightWords<'a>,
    /// The candidate that led in the last round.
    pub(super) leader: Option<usize>,
    /// The candidate that must finish a list of words alone.
    pub(super) sole_lister: Option<usize>,
    /// The checks that the methods have been offered. Only their identity is used.
    pub(super) offered_checks: Option<*const Checks>,
    pub(super) has_begun: bool,
    pub(super) has_had_first_look: bool,
    /// In a search for a mere upper bound, the work after which checks and symmetry are looked for again.
    pub(super) next_study: Work,
    /// The work that has gone into forecasts, and into looking for checks and symmetry.
    pub(super) preparation_work: Work,
    /// The version of the group when it was last explained.
    pub(super) explained_group: usize,
}

impl<'a> Scheduler<'a> {
    /// It goes on from the `saved` states, and fails if one of them cannot be right.
    pub fn new<'r: 'a>(
        problem: &'a Problem,
        group: Group<'a>,
        count: Option<Count<'a>>,
        saved: &[SavedState],
        options: &'a Options,
        runner: &mut Runner<'r>,
    ) -> Result<Scheduler<'a>, Abort> {
        let resources = runner.resources;
        let mut scheduler = Scheduler {
            place: Place::ALONE,
            may_leave_rest_to_count: false,
            context: Context {
                problem,
                options,
                resources,
                group,
                count,
                powers: None,
                order_search: None,
                expected_meetings: 0.0,
                search_factor: Scheduler::search_factor,
                continue_search: Scheduler::continue_search,
            },
            candidates: Vec::with_capacity(4),
            light_words: LightWords::default(),
            leader: None,
            sole_lister: None,
            offered_checks: None,
            has_begun: false,
            has_had_first_look: false,
            next_study: 0.0,
            preparation_work: 0.0,
            explained_group: 0,
        };
        scheduler.start_methods(saved, runner)?;
        if let Some(state) = saved.iter().find(|state| state.tag == light_words::TAG) {
            scheduler.light_words = LightWords::resumed(&state.bytes, &mut scheduler.context)?;
        }
        let fits = |state: &SavedState| {
            let candidate = scheduler.candidates.iter().find(|candidate| candidate.entry.tag == state.tag);
            let units = candidate.and_then(|candidate| candidate.method.open_units());
            let is_known = candidate.is_some() || state.tag == light_words::TAG;
            is_known && state.finished.fit(units.unwrap_or(0))
        };
        if !saved.iter().all(fits) {
            return Err(Error::new(ErrorKind::Checkpoint, "its plan does not fit the code").into());
        }
        Ok(scheduler)
    }

    /// Adds the methods that have come to apply.
    pub(super) fn start_methods(&mut self, saved: &[SavedState], runner: &mut Runner) -> Result<(), Abort> {
        let mut position = 0;
        for entry in METHODS {
            let state = saved.iter().find(|state| state.tag == entry.tag);
            if self.candidates.get(position).is_some_and(|candidate| candidate.entry.tag == entry.tag) {
                position += 1;
            } else if (state.is_some() || (entry.is_allowed)(self.context.options))
                && let Some(method) =
                    (entry.start)(&mut self.context, state.map(|state| &state.bytes[..]), runner)?
            {
                let finished = state.map(|state| state.finished.clone()).unwrap_or_default();
                self.candidates.insert(position, Candidate::new(entry, method, finished));
                self.leader = None;
                position += 1;
            }
        }
        Ok(())
    }

    /// Whether light words are searched for beside the methods. The classic algorithms do without.
    pub(super) fn seeks_light_words(&self) -> bool {
        let Options { algorithm, forced, .. } = *self.context.options;
        self.context.count.is_none()
            && algorithm != Algorithm::Bz
            && !algorithm.is_from_paper()
            && !forced.no_probes
    }

    /// The candidate with the greatest bound. A search has the say where a theorem adds nothing.
    fn most_advanced(&self) -> Option<&Candidate<'a>> {
        let progress =
            |candidate: &&Candidate| (candidate.bound, candidate.steps > 0 && candidate.entry.meets_words);
        self.candidates.iter().rev().max_by_key(progress)
    }

    /// The least weight of a word within the limit that has not been seen, or not been counted.
    pub fn bound(&self) -> usize {
        debug_assert!(self.candidates.iter().all(|candidate| candidate.bound == candidate.method.bound()));
        let bounds = self.candidates.iter().map(|candidate| candidate.bound);
        self.context.problem.divisibility.round_up(bounds.max().unwrap_or(1))
    }

    /// `None` if no method has been set up yet.
    pub fn proof(&self) -> Option<Proof> {
        let Problem { dimension, divisibility, .. } = *self.context.problem;
        let length = self.context.problem.length();
        let subject =
            Subject { length, dimension, modulus: divisibility.modulus, residues: divisibility.residues };
        Some(Proof::new(subject, self.bound(), self.most_advanced()?.method.argument(&self.context)))
    }

    /// The step of a certificate that proves the bound.
    pub fn proof_step(&mut self, runner: &mut Runner) -> Flow<ProofStep> {
        let best = self.most_advanced().filter(|best| best.bound > 1).map(|best| best.entry.tag);
        let step = match self.candidates.iter_mut().find(|candidate| Some(candidate.entry.tag) == best) {
            Some(best) => best.method.proof_step(&mut self.context, &mut runner.poller())?,
            None => ProofStep::default(),
        };
        Ok(step.rounded_by(self.context.problem.divisibility))
    }

    /// In a count, the words of each weight from 0. Weights that are missing at the end have none, up to the bound.
    pub fn counts(&self) -> Vec<BigUint> {
        let mut counts = self.most_advanced().map_or_else(Vec::new, |candidate| candidate.method.counts());
        counts.truncate(self.bound());
        counts
    }

    /// In a count of fault sets, the sum of the probabilities of those that `counts` has.
    pub fn probability(&self) -> f64 {
        self.most_advanced().map_or(0.0, |candidate| candidate.method.probability())
    }

    /// Gives the journal, if there is one, the present states. `running` is the tag of a method that is about to step.
    pub(super) fn record_with(&self, running: Option<u64>, runner: &mut Runner) {
        let Some(journal) = &mut runner.monitor.journal else { return };
        let slot = Slot { part: self.place.index, count: self.context.count.map(|count| count.words) };
        journal.record(slot, self.states(), running);
    }

    pub(super) fn states(&self) -> Vec<SavedState> {
        let of_words = self.seeks_light_words().then(|| self.light_words.save(&self.context));
        self.candidates.iter().filter_map(Candidate::save).chain(of_words).collect()
    }

    /// Gives the journal, if there is one, the states between two steps.
    pub fn record(&self, runner: &mut Runner) {
        self.record_with(None, runner);
    }
}
