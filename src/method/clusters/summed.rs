//! The clusters of an error model whose detectors are summed over the rounds, as a method for the model itself.
//!
//! A step grows the clusters of the summed model up to one more weight, and lifts the words that it meets. That serves up
//! to two past the distance of the summed model. The method then turns to the next longer period.
//!
//! Invariant: no step has a weight past [`greatest_liftable_weight`] of the lightest summed word of the steps before it.

use std::sync::Arc;

use super::certificate::{grow_for_replay, lifts_step};
use super::fault_sets::least_summed_weight;
use super::method::Clusters;
use crate::BigUint;
use crate::certificate::ProofStep;
use crate::error::Abort;
use crate::method::interface::{Context, Forecast, Method, Registration, Rival, Started, damaged};
use crate::options::Options;
use crate::polling::{Flow, Halt, Poller};
use crate::problem::{Group, LONGEST_PERIOD, Problem, greatest_liftable_weight};
use crate::proof::{Argument, Proof};
use crate::run::{Lighter, Runner, Step};
use crate::stored::{Reader, Stored, stored_by_fields};
use crate::tuning::Work;
use crate::tuning::circuits::SUMMED_SHARE;
use crate::tuning::scheduler::{ELABORATE_WORK, LOOK_AHEAD_FOR_STRUCTURE};

pub(in crate::method) const SUMMED_DETECTORS: Registration = Registration {
    name: "summed detectors",
    tag: 8,
    is_allowed: Options::allows_clusters,
    is_decisive: false,
    meets_words: true,
    start,
    read_job: None,
};

struct SummedDetectors<'a> {
    progress: Progress,
    /// The search with the present period, and the group of its summed model. `None` once no period is left.
    search: Option<(Clusters<'a>, Group<'a>)>,
    /// The work on the shorter periods.
    earlier_work: Work,
}

/// A checkpoint holds this, and then the state of the search if it has one.
#[derive(Clone, Copy)]
struct Progress {
    period: usize,
    /// The distance of the summed model with that period, once a word of it has been met.
    summed_distance: Option<usize>,
    /// The best result so far.
    argument: SummedArgument,
}

#[derive(Clone, Copy, Debug)]
struct SummedArgument {
    period: usize,
    /// The numbers of faults of the summed model, and the weight up to which its words were lifted.
    faults: usize,
    weight: usize,
    summed_distance: Option<usize>,
}

stored_by_fields! {
    Progress { period, summed_distance, argument }
    SummedArgument { period, faults, weight, summed_distance }
}

fn start<'a>(context: &mut Context<'a>, saved: Option<&[u8]>, runner: &mut Runner) -> Started<'a> {
    // Only the lightest words are sure to hold no other word.
    let is_served = context
        .count
        .is_none_or(|count| count.words.lighter == Lighter::Absent && context.problem.fault_sets.is_some());
    if context.problem.timeline.is_none() || !is_served {
        return Ok(None);
    }
    let argument = SummedArgument { period: 1, faults: 0, weight: 0, summed_distance: None };
    let (mut progress, mut state) = (Progress { period: 1, summed_distance: None, argument }, None);
    if let Some(mut reader) = saved.map(Reader) {
        let fits = |progress: &Progress| {
            (1..=LONGEST_PERIOD + 1).contains(&progress.period)
                && progress.argument.weight.max(progress.summed_distance.unwrap_or(0))
                    <= context.problem.length()
        };
        progress = Progress::get(&mut reader)
            .filter(fits)
            .ok_or_else(|| damaged("its plan does not fit the code"))?;
        state = Some(reader.0).filter(|bytes| !bytes.is_empty());
    }
    let search = search_with(progress.period, state, context, &mut runner.poller())?;
    Ok(Some(Box::new(SummedDetectors { progress, search, earlier_work: 0.0 })))
}

fn search_with<'a>(
    period: usize,
    saved: Option<&[u8]>,
    context: &Context<'a>,
    poller: &mut Poller,
) -> Result<Option<(Clusters<'a>, Group<'a>)>, Abort> {
    let Some((summed, lifting)) = context.problem.summed(period, poller)? else { return Ok(None) };
    let group = group_of(summed, context, poller)?;
    let checks = summed.known_checks().expect("a model has checks");
    Ok(Some((Clusters::new((summed, checks), Some(lifting), saved, context, poller)?, group)))
}

fn group_of<'a>(summed: &'a Problem, context: &Context, poller: &mut Poller) -> Flow<Group<'a>> {
    if context.options.no_symmetry {
        Ok(Group::trivial(summed.length()))
    } else {
        Group::of(summed, &[], poller)
    }
}

impl<'a> SummedDetectors<'a> {
    fn clusters(&self) -> Option<&Clusters<'a>> {
        self.search.as_ref().map(|(clusters, _)| clusters)
    }

    fn clusters_mut(&mut self) -> &mut Clusters<'a> {
        &mut self.search.as_mut().expect("there was a forecast").0
    }

    /// Turns to the next period if the present one can raise its bound no further.
    fn leave_exhausted_period(&mut self, context: &Context<'a>, poller: &mut Poller) -> Flow {
        let Progress { period, summed_distance, .. } = self.progress;
        let Some(clusters) = self.clusters() else { return Ok(()) };
        if clusters.bound() > greatest_liftable_weight(summed_distance).min(clusters.length()) {
            let next = search_with(period + 1, None, context, poller).map_err(|abort| match abort {
                Abort::Stopped => Halt::Stopped,
                Abort::Failed(_) => Halt::OutOfMemory,
            })?;
            self.earlier_work = self.spent();
            self.search = next;
            self.progress = Progress { period: period + 1, summed_distance: None, ..self.progress };
        }
        Ok(())
    }
}

impl<'a> Method<'a> for SummedDetectors<'a> {
    fn bound(&self) -> usize {
        self.progress.argument.weight + 1
    }

    fn spent(&self) -> Work {
        self.earlier_work + self.clusters().map_or(0.0, Clusters::spent)
    }

    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        _: Option<Rival>,
        runner: &mut Runner,
    ) -> Flow<Option<Forecast>> {
        let (limit, forced) = (context.limit(runner), context.options.forced);
        let poller = &mut runner.poller();
        self.leave_exhausted_period(context, poller)?;
        let Some((clusters, group)) = &mut self.search else { return Ok(None) };
        let Forecast { total, next, .. } = clusters.forecast_with(group, limit);
        let worth = total.unwrap_or(0.0).min(LOOK_AHEAD_FOR_STRUCTURE * (clusters.spent() + next));
        group.grow(if forced.elaborate { ELABORATE_WORK } else { worth }, 1, poller)?;
        let handicap = if forced.sums { 0.0 } else { 1.0 };
        Ok(Some(Forecast { share: SUMMED_SHARE, handicap, ..clusters.forecast_with(group, limit) }))
    }

    fn next_step(&mut self, context: &Context<'a>, work: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        self.clusters_mut().next_step(context, work, runner)
    }

    fn run_step(&mut self, step: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        let clusters = self.clusters_mut();
        clusters.run_step(step, context, runner)?;
        let (faults, weight) = (clusters.length(), clusters.bound() - 1);
        let Progress { period, summed_distance, argument } = &mut self.progress;
        *summed_distance = summed_distance.or(least_summed_weight(&runner.ledger().finished().sums));
        if weight > argument.weight {
            *argument = SummedArgument { period: *period, faults, weight, summed_distance: *summed_distance };
        }
        Ok(())
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        Arc::new(self.progress.argument)
    }

    fn proof_step(&mut self, context: &mut Context<'a>, poller: &mut Poller) -> Flow<ProofStep> {
        let (period, unstopped) = (self.progress.argument.period, &mut Poller::unlinked());
        let (summed, lifting) = context.problem.summed(period, unstopped)?.ok_or(Halt::OutOfMemory)?;
        let (work, mut fresh) = (self.spent(), group_of(summed, context, unstopped)?);
        let group = match &mut self.search {
            Some((_, group)) if self.progress.period == period => group,
            _ => &mut fresh,
        };
        grow_for_replay(group, work, poller)?;
        let sums = context.problem.timeline.as_ref().expect("the method has started").rounds.sums(period);
        lifts_step(&sums, &lifting.images, &summed.known_checks().expect("a model has checks").trivial, group)
    }

    fn open_units(&self) -> Option<u64> {
        self.clusters()?.open_units()
    }

    fn save(&self) -> Option<Vec<u8>> {
        Some(
            [self.progress.to_bytes(), self.clusters().and_then(Clusters::save).unwrap_or_default()].concat(),
        )
    }

    fn counts(&self) -> Vec<BigUint> {
        self.clusters().map_or_else(Vec::new, Clusters::counts)
    }

    fn probability(&self) -> f64 {
        self.clusters().map_or(0.0, Clusters::probability)
    }

    fn hoped_for_work(&self, word_work: Work, runner: &Runner) -> Option<Work> {
        self.clusters()?.hoped_for_work(word_work, runner)
    }

    fn later_steps(&self, limit: usize) -> Vec<(usize, Work)> {
        self.clusters().map_or_else(Vec::new, |clusters| clusters.later_steps(limit))
    }
}

impl Argument for SummedArgument {
    fn summarise(&self, proof: &mut Proof) {
        let SummedArgument { period, faults, weight, summed_distance } = *self;
        let rounds = if period == 1 { "all rounds".into() } else { format!("the rounds modulo {period}") };
        let outcome = match summed_distance {
            None => format!("which have no logical error up to weight {weight}"),
            Some(least) => {
                format!("of distance {least}, whose logical errors were lifted up to weight {weight}")
            }
        };
        proof.theorem =
            Some(format!("its detectors were summed over {rounds}, which leaves {faults} faults, {outcome}"));
    }
}
