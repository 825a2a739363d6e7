//! Raises the lower bound of one summand until it passes the board's limit.
//!
//! Invariant: of the words within the limit, the board has seen all that the track's finished levels and units
//! cover. The limit only falls, so what was searched under an earlier one still counts. Probes only lower it.

use super::subject::Subject;
use crate::Proof;
use crate::plan::{OpenTask, Outline, Track};
use crate::pulse::{Flow, Halt};
use crate::run::Crew;
use crate::search::Sink;

/// The share of the expected time that goes into looking for lighter words, which make the proof cheaper.
const PROBE_SHARE: f64 = 0.05;
/// Probes run ahead of the proof by this much at most, in nanoseconds, so that the lower bound keeps rising.
const PROBE_LEAD: f64 = 3e7;
/// The most that is spent on probes before there is a plan.
const FIRST_PROBES: f64 = 8e5;
/// Probes end when they would have met a lighter word this often on average.
const ENOUGH_MEETINGS: f64 = 2.5;
/// The same share and lead for an estimate, which no proof follows.
const ESTIMATE_SHARE: f64 = 0.25;
const ESTIMATE_LEAD: f64 = 2e9;
/// The most that a round of an upper-bound search should cost.
const ROUND_COST: f64 = 1e6;

pub(super) struct Prover<'a> {
    subject: Subject<'a>,
    pub track: Track,
    /// This summand's place among those in a checkpoint.
    index: usize,
    /// The least bound of the other summands.
    others: usize,
    /// The limit that the outlines were made for.
    aim: Option<usize>,
    outlines: Vec<Outline>,
}

impl<'a> Prover<'a> {
    pub fn new(subject: Subject<'a>, track: Track, index: usize, others: usize) -> Prover<'a> {
        Prover { subject, track, index, others, aim: None, outlines: Vec::new() }
    }

    /// The least weight of a word within the limit that was not seen.
    pub fn bound(&self) -> usize {
        let bound = self.track.best_cover().map_or(self.subject.planner.first_level(), |cover| cover.bound());
        self.subject.divisibility.round_up(bound)
    }

    pub fn proof(&self) -> Proof {
        Proof::new(self.subject.code, self.track.best_cover(), self.subject.divisibility, self.bound())
    }

    /// Repeats `step` until it returns false, the summand is proved, or the whole search must end.
    fn drive(&mut self, crew: &mut Crew, mut step: impl FnMut(&mut Self, &mut Crew) -> Flow<bool>) -> Flow {
        let board = crew.monitor.board;
        let mut flow = self.subject.offer_first_words(crew).map(|()| true);
        loop {
            let bound = self.bound();
            board.set_floor(bound);
            crew.monitor.status.lower = bound.min(self.others);
            if board.limit() < bound {
                return Ok(());
            }
            if board.is_settled() || !flow? {
                return if board.is_settled() { Err(Halt) } else { Ok(()) };
            }
            flow = crew.pulse().poll().and_then(|()| step(self, crew));
        }
    }

    pub fn prove(&mut self, crew: &mut Crew) -> Flow {
        let mut cover_aim = None;
        self.drive(crew, |prover, crew| {
            if prover.probe_first(crew)? {
                return Ok(true);
            }
            let remaining = prover.plan(crew)?;
            if prover.track.task.is_none() {
                let allowance =
                    (PROBE_SHARE * (remaining + prover.track.spent)).min(PROBE_LEAD + prover.track.spent);
                // Other ranks wait while the root probes.
                let allowance = allowance / crew.monitor.ranks() as f64;
                if prover.probe_within(allowance, crew)? {
                    return Ok(true);
                }
                if std::mem::replace(&mut cover_aim, prover.aim) != prover.aim {
                    prover.reconsider_cover(crew)?;
                    return Ok(true);
                }
            }
            prover.run_task(crew)?;
            Ok(true)
        })
    }

    /// Probes for a while, and returns the cost of the proof.
    pub fn estimate(&mut self, crew: &mut Crew) -> Flow<f64> {
        let mut cost = 0.0;
        self.drive(crew, |prover, crew| {
            if prover.probe_first(crew)? {
                return Ok(true);
            }
            let remaining = prover.plan(crew)?;
            if prover.probe_within((ESTIMATE_SHARE * remaining).min(ESTIMATE_LEAD), crew)? {
                return Ok(true);
            }
            prover.reconsider_cover(crew)?;
            cost = prover.plan(crew)? * (1.0 + PROBE_SHARE);
            Ok(false)
        })?;
        Ok(cost)
    }

    /// Searches this many random windows, and nothing else.
    pub fn probe_only(&mut self, rounds: u64, crew: &mut Crew) -> Flow {
        self.drive(crew, |prover, crew| {
            let done = prover.track.probes;
            prover.subject.planner.aim_at(crew.monitor.board.limit());
            let probe = prover.subject.planner.probe(ROUND_COST);
            crew.monitor.status.remaining = Some((rounds - done) as f64 * probe.cost);
            prover.track.probes += (rounds - done).min(done.clamp(1, 256));
            prover.subject.probe(&probe, done..prover.track.probes, crew)?;
            crew.monitor.status.spent += (prover.track.probes - done) as f64 * probe.cost;
            Ok(prover.track.probes < rounds)
        })
    }

    /// Brings the outlines up to date with the limit, and returns the cost of the rest of the proof.
    fn plan(&mut self, crew: &mut Crew) -> Flow<f64> {
        let limit = crew.monitor.board.limit();
        if self.aim != Some(limit) {
            self.outlines = self.subject.outlines(limit, &mut crew.pulse())?;
            self.aim = Some(limit);
        }
        let remaining = match &self.track.cover {
            Some(cover) if !self.outlines[0].is_negligible() => self.subject.planner.remaining(cover),
            _ => self.outlines[0].cost,
        };
        crew.monitor.status.remaining = Some(remaining);
        Ok(remaining)
    }

    /// The rows are a poor bound, so a code that is clearly not small gets a few probes before any plan.
    fn probe_first(&mut self, crew: &mut Crew) -> Flow<bool> {
        if self.aim.is_some() || self.track.task.is_some() {
            return Ok(false);
        }
        if self.track.probes == 0 && !self.subject.planner.forced.no_probes {
            self.subject.offer_pairs(crew)?;
        }
        self.subject.planner.aim_at(crew.monitor.board.limit());
        let allowance = (self.subject.planner.rough_cost().sqrt() * 40.0).min(FIRST_PROBES);
        self.probe_within(allowance, crew)
    }

    /// Runs one batch of probes, unless they have had their `allowance` in all.
    fn probe_within(&mut self, allowance: f64, crew: &mut Crew) -> Flow<bool> {
        let (track, planner) = (&mut self.track, &mut self.subject.planner);
        // Waiting for a worthwhile amount keeps planning rare.
        let left = allowance - track.probe_cost;
        let is_due = left > planner.least_probe_cost().max(track.probe_cost / 8.0);
        if planner.classic || planner.forced.no_probes || !is_due || track.meetings >= ENOUGH_MEETINGS {
            return Ok(false);
        }
        // Batches grow, since the first ones lower the limit and with it the allowance.
        let batch = left.min((2.0 * track.probe_cost).clamp(2e5, 2e9));
        let probe = planner.probe((batch / 3.0).min(2e7));
        let chance = (probe.chance * self.subject.orbits.longest() as f64).min(1.0);
        let rounds = (batch / probe.cost).min((ENOUGH_MEETINGS - track.meetings) / chance).ceil().max(1.0);
        let numbers = track.probes..track.probes + rounds as u64;
        self.subject.probe(&probe, numbers.clone(), crew)?;
        track.probes = numbers.end;
        track.probe_cost += rounds * probe.cost;
        track.meetings += rounds * chance;
        crew.monitor.status.spent += rounds * probe.cost;
        self.publish(crew);
        Ok(true)
    }

    /// Starts afresh on another cover if that is clearly cheaper than going on.
    fn reconsider_cover(&mut self, crew: &mut Crew) -> Flow {
        if self.track.cover.is_some() && self.outlines[0].is_negligible() {
            return Ok(());
        }
        let to_beat = self.track.cover.as_ref().map(|cover| 0.95 * self.subject.planner.remaining(cover));
        if let Some(cover) = self.subject.new_cover(&self.outlines, to_beat, &mut crew.pulse())? {
            self.track.retired = self.track.best_cover().cloned();
            self.track.cover = Some(cover);
        }
        Ok(())
    }

    fn run_task(&mut self, crew: &mut Crew) -> Flow {
        let (cover, planner) =
            (self.track.cover.as_ref().expect("a cover was chosen"), &mut self.subject.planner);
        let index = self.track.task.as_ref().map_or_else(|| cover.next_window(), |open| open.window);
        let (task, cost) = planner.next_task(&cover.windows[index], cover.sweep);
        let open = self.track.task.get_or_insert(OpenTask { window: index, task, finished: Vec::new() });
        crew.monitor.board.ledger.open(planner.units(&open.task), &open.finished);
        self.publish(crew);

        let (Some(cover), Some(open)) = (&mut self.track.cover, &self.track.task) else {
            unreachable!("both were set")
        };
        let flow =
            self.subject.search((index, &cover.windows[index]), (&open.task, cost), crew.monitor.board, crew);
        if flow.is_ok() {
            cover.windows[index].complete(&open.task);
            self.track.spent += cost;
            self.track.task = None;
            self.publish(crew);
        } else if let Some(saver) = &mut crew.monitor.saver {
            saver.close_ledger(crew.monitor.board);
        }
        flow
    }

    /// The ledger must be open for the track's task, if it has one.
    fn publish(&self, crew: &mut Crew) {
        if let Some(saver) = &mut crew.monitor.saver {
            saver.update(self.index, &self.track);
        }
    }
}
