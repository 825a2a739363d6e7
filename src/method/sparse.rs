//! The methods for a code that has no generator matrix: cycles if they apply, and otherwise clusters.

use super::clusters::{self, Clusters};
use super::cycles::Cycles;
use super::{GraphTarget, Method};
use crate::options::Options;
use crate::pulse::{Flow, Halt};
use crate::rng::Rng;
use crate::run::{Runner, Sink};
use crate::structure::{Group, Piece};

/// The words that are tried for a first upper bound.
const FIRST_WORDS: u64 = 4;
/// The most that an estimate spends on the search, in nanoseconds.
const ESTIMATE_LEAD: f64 = 1e9;

pub(super) struct SparseChoice<'a> {
    piece: &'a Piece,
    group: Group<'a>,
    cycles: Option<Cycles<'a>>,
    clusters: Clusters<'a>,
    seed: u64,
    tried_words: u64,
}

impl<'a> SparseChoice<'a> {
    pub fn new(
        piece: &'a Piece,
        group: Group<'a>,
        state: clusters::State,
        budget: f64,
        options: &Options,
        runner: &mut Runner,
    ) -> Flow<SparseChoice<'a>> {
        let target = GraphTarget::of(piece);
        let cycles = if options.forced.no_cycles || state.is_open() {
            None
        } else {
            Cycles::new(target, &mut runner.pulse())?
        };
        let mut clusters = Clusters::new(target, state, options, runner.resources);
        clusters.budget = budget;
        Ok(SparseChoice { piece, group, cycles, clusters, seed: options.seed, tried_words: 0 })
    }

    pub fn leader(&self) -> &dyn Method {
        self.cycles.as_ref().map_or(&self.clusters, |cycles| cycles)
    }

    pub fn save(&self) -> Vec<u8> {
        self.clusters.save()
    }

    pub fn has_cycles(&self) -> bool {
        self.cycles.is_some()
    }

    pub fn offer_first_words(&mut self, runner: &mut Runner) -> Flow {
        self.offer_words(FIRST_WORDS, runner)
    }

    /// Offers words with one nonzero entry on an information set, until `count` were tried in all.
    pub fn offer_words(&mut self, count: u64, runner: &mut Runner) -> Flow {
        if self.tried_words >= count {
            return Ok(());
        }
        let mut seeds = self.piece.seeds();
        Rng::new(self.seed).shuffle(&mut seeds);
        for &seed in seeds.iter().take(count as usize).skip(self.tried_words as usize) {
            let word = self.piece.word_of(seed, &mut runner.pulse())?;
            runner.lightest().offer(&word, self.piece.symbols().weight(&self.piece.embedding.field, &word));
        }
        self.tried_words = count;
        Ok(())
    }

    pub fn at_work(&mut self) -> &mut (dyn Method + 'a) {
        self.cycles.as_mut().map_or(&mut self.clusters, |cycles| cycles)
    }

    /// Readies the next step, unless the time goes into a dive.
    pub fn prepare(&mut self, runner: &mut Runner) -> Flow<bool> {
        if self.has_cycles() {
            return Ok(true);
        }
        let limit = runner.lightest().limit();
        if self.clusters.spent() + self.clusters.next_cost(limit) > self.clusters.budget {
            return Err(Halt::Stopped);
        }
        let worth = self.clusters.worth_of_structure(limit);
        self.group.grow(worth, runner.resources.threads_for(worth), &mut runner.pulse())?;
        self.clusters.adopt(&self.piece.checks, &self.group);
        runner.monitor.status.remaining = Some(self.clusters.cost_to(limit));
        runner.monitor.status.is_premature = self.clusters.is_premature(runner);
        Ok(!self.clusters.dive(runner)?)
    }

    /// The cost of the proof, or `None` while an estimate can afford the next step.
    pub fn estimate(&self, limit: usize) -> Option<f64> {
        let is_affordable = self.clusters.spent() + self.clusters.next_cost(limit) < ESTIMATE_LEAD;
        (self.cycles.is_none() && !is_affordable && self.clusters.budget.is_infinite())
            .then(|| self.clusters.cost_to(limit))
    }
}
