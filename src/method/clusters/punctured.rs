//! The clusters of a punctured code, grown on the checks that it had before it was punctured.
//!
//! Eliminating the punctured columns makes the checks far heavier. Here those columns stay, and a cluster takes them at no cost.
//!
//! Invariant: the words of the longer problem are those of the context's problem, each extended in one way, and have their weights.

use std::sync::Arc;

use super::certificate::{clusters_step, grow_for_replay};
use super::method::Clusters;
use crate::certificate::ProofStep;
use crate::method::interface::{Context, Forecast, Method, Registration, Rival, Started};
use crate::options::Options;
use crate::polling::{Flow, Poller};
use crate::problem::Group;
use crate::proof::{Argument, Proof};
use crate::run::{Runner, Step};
use crate::tuning::Work;
use crate::tuning::clusters::SHARE_WITH_PUNCTURED_COLUMNS;
use crate::tuning::scheduler::{ELABORATE_WORK, LOOK_AHEAD_FOR_STRUCTURE};

pub(in crate::method) const PUNCTURED_COLUMNS: Registration = Registration {
    name: "clusters with punctured columns",
    tag: 15,
    is_allowed: Options::allows_clusters,
    is_decisive: false,
    meets_words: true,
    start,
    read_job: None,
};

struct PuncturedColumns<'a> {
    clusters: Clusters<'a>,
    /// That of the longer problem.
    group: Group<'a>,
}

fn start<'a>(context: &mut Context<'a>, saved: Option<&[u8]>, runner: &mut Runner) -> Started<'a> {
    let poller = &mut runner.poller();
    if context.count.is_some() {
        return Ok(None);
    }
    let Some(longer) = context.problem.unpunctured(poller)? else { return Ok(None) };
    let group = if context.options.no_symmetry {
        Group::trivial(longer.length())
    } else {
        Group::of(longer, &[], poller)?
    };
    let checks = longer.known_checks().expect("it was made from checks");
    Ok(Some(Box::new(PuncturedColumns {
        clusters: Clusters::new((longer, checks), None, saved, context, poller)?,
        group,
    })))
}

impl<'a> Method<'a> for PuncturedColumns<'a> {
    fn bound(&self) -> usize {
        self.clusters.bound()
    }

    fn spent(&self) -> Work {
        self.clusters.spent()
    }

    fn forecast(
        &mut self,
        context: &mut Context<'a>,
        _: Option<Rival>,
        runner: &mut Runner,
    ) -> Flow<Option<Forecast>> {
        let (limit, is_elaborate) = (context.limit(runner), context.options.forced.elaborate);
        let Forecast { total, next, .. } = self.clusters.forecast_with(&self.group, limit);
        let worth = total.unwrap_or(0.0).min(LOOK_AHEAD_FOR_STRUCTURE * (self.spent() + next));
        self.group.grow(if is_elaborate { ELABORATE_WORK } else { worth }, 1, &mut runner.poller())?;
        let handicap = if context.options.forced.punctured_columns { 0.0 } else { 1.0 };
        let forecast = self.clusters.forecast_with(&self.group, limit);
        Ok(Some(Forecast { share: SHARE_WITH_PUNCTURED_COLUMNS, handicap, ..forecast }))
    }

    fn next_step(&mut self, context: &Context<'a>, work: Work, runner: &mut Runner) -> Flow<Option<Step>> {
        self.clusters.next_step(context, work, runner)
    }

    fn run_step(&mut self, step: Step, context: &mut Context<'a>, runner: &mut Runner) -> Flow {
        self.clusters.run_step(step, context, runner)
    }

    fn argument(&self, _: &Context<'a>) -> Arc<dyn Argument> {
        Arc::new(PuncturedArgument { weight: self.bound() - 1 })
    }

    /// The checker replays the search on the eliminated checks, which need no rule of their own.
    fn proof_step(&mut self, context: &mut Context<'a>, poller: &mut Poller) -> Flow<ProofStep> {
        grow_for_replay(&mut context.group, self.spent(), poller)?;
        clusters_step(context.problem, context.problem.any_checks(&mut Poller::unlinked())?, &context.group)
    }

    fn open_units(&self) -> Option<u64> {
        self.clusters.open_units()
    }

    fn save(&self) -> Option<Vec<u8>> {
        self.clusters.save()
    }

    fn hoped_for_work(&self, word_work: Work, runner: &Runner) -> Option<Work> {
        self.clusters.hoped_for_work(word_work, runner)
    }

    fn later_steps(&self, limit: usize) -> Vec<(usize, Work)> {
        self.clusters.later_steps(limit)
    }
}

#[derive(Debug)]
struct PuncturedArgument {
    weight: usize,
}

impl Argument for PuncturedArgument {
    fn summarise(&self, proof: &mut Proof) {
        let weight = self.weight;
        proof.theorem = Some(format!(
            "the clusters of its checks were grown up to weight {weight}, with the punctured columns at no cost"
        ));
    }
}
