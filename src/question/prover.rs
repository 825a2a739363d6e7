//! Raises the lower bound of one summand until it passes the board's limit.
//!
//! Invariant: of the words within the limit, the board has seen all that the track's finished levels and units
//! cover. The limit only falls, so what was searched under an earlier one still counts. Probes only lower it.

use super::distribution::{counts_by_dual, dual_cost};
use super::subject::Subject;
use crate::Proof;
use crate::checkpoint::Saver;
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
/// The windows get this share of the cost of a sweep over the dual first, since a lighter word may make them cheaper.
const SHARE_BEFORE_DUAL: f64 = 0.15;
/// A sweep over the dual is neither saved nor shared among ranks, so such runs use it up to this cost only.
const LONGEST_UNSAVED: f64 = 3e10;
/// A forecast of more than an hour waits while a lighter word is likely and would bring it below a day, though
/// for no more than a minute of probes.
const HOUR: f64 = 3.6e12;
const LONGEST_WAIT: f64 = 6e10;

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
    /// The least weight that the distribution of the dual leaves possible, once it is known.
    bound_by_dual: Option<usize>,
    /// What the proof would cost for a random code, once a forecast has needed it.
    cost_if_random: Option<f64>,
}

impl<'a> Prover<'a> {
    pub fn new(subject: Subject<'a>, track: Track, index: usize, others: usize) -> Prover<'a> {
        Prover {
            subject,
            track,
            index,
            others,
            aim: None,
            outlines: Vec::new(),
            bound_by_dual: None,
            cost_if_random: None,
        }
    }

    /// The least weight of a word within the limit that was not seen.
    pub fn bound(&self) -> usize {
        let bound = self.track.best_cover().map_or(self.subject.planner.first_level(), |cover| cover.bound());
        self.subject.divisibility.round_up(bound.max(self.bound_by_dual.unwrap_or(0)))
    }

    pub fn proof(&self) -> Proof {
        let (code, divisibility) = (self.subject.code, self.subject.divisibility);
        if self.bound_by_dual.is_none() {
            return Proof::new(code, self.track.best_cover(), divisibility, self.bound());
        }
        let theorem = format!(
            "the MacWilliams identities, from every word of the [{},{}] dual",
            code.n(),
            code.n() - code.k()
        );
        Proof {
            exhaustive: true,
            theorem: Some(theorem),
            ..Proof::new(code, None, divisibility, self.bound())
        }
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
                return if board.is_settled() { Err(Halt::Stopped) } else { Ok(()) };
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
                let by_dual = prover.cheaper_by_dual(remaining, crew);
                // Once the distance is known, a word of that weight is all that is missing.
                let share = if prover.bound_by_dual.is_some() { 0.5 } else { PROBE_SHARE };
                let whole = by_dual.unwrap_or(remaining) + prover.track.spent;
                let allowance = (share * whole).min(PROBE_LEAD + prover.track.spent);
                // Other ranks wait while the root probes.
                let allowance = allowance / crew.monitor.ranks() as f64;
                if prover.probe_within(allowance, crew)? {
                    return Ok(true);
                }
                if by_dual.is_some_and(|cost| prover.is_dual_due(cost)) {
                    return prover.sweep_dual(crew).map(|()| true);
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
            let remaining = prover.plan(crew)?;
            cost = prover.cheaper_by_dual(remaining, crew).unwrap_or(remaining) * (1.0 + PROBE_SHARE);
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
        let forecast = self.cheaper_by_dual(remaining, crew).unwrap_or(remaining);
        crew.monitor.status.remaining = Some(forecast);
        crew.monitor.status.is_premature = forecast > HOUR && self.awaits_lighter_word(crew)?;
        Ok(remaining)
    }

    /// Whether a random code would have words within the limit that the probes cannot have met yet, and that would
    /// make this a short search.
    fn awaits_lighter_word(&mut self, crew: &mut Crew) -> Flow<bool> {
        let (planner, track) = (&mut self.subject.planner, &self.track);
        let words = planner.expected_words(crew.monitor.board.limit());
        let is_probing = !planner.classic && !planner.forced.no_probes && track.probe_cost < LONGEST_WAIT;
        if !is_probing || words < 1.0 || words * track.meetings >= ENOUGH_MEETINGS {
            return Ok(false);
        }
        if self.cost_if_random.is_none() {
            self.cost_if_random = Some(planner.cost_if_random(&self.subject.orbits, &mut crew.pulse())?);
        }
        Ok(self.cost_if_random.is_some_and(|cost| cost < 24.0 * HOUR))
    }

    /// The cost of a sweep over the dual, if that is clearly less than the `remaining` cost of the windows.
    fn cheaper_by_dual(&self, remaining: f64, crew: &Crew) -> Option<f64> {
        let (planner, code) = (&self.subject.planner, self.subject.code);
        let is_open = !planner.is_coset && !planner.classic && self.bound_by_dual.is_none();
        let is_promising = 2 * code.k() > code.n() && remaining > 1e5;
        let is_free = !planner.forced.names_windows() && !planner.forced.sweep;
        let is_wanted = planner.forced.dual || is_promising && is_free;
        if !is_open || !is_wanted {
            return None;
        }
        let cost = dual_cost(code, crew.monitor.board.limit(), crew.resources)?;
        let is_saved = crew.monitor.saver.as_ref().is_some_and(Saver::has_file) || crew.monitor.ranks() > 1;
        (planner.forced.dual || 1.3 * cost < remaining && (cost < LONGEST_UNSAVED || !is_saved))
            .then_some(cost)
    }

    /// Whether the windows' next step would take them past their share of the dual's `cost`.
    fn is_dual_due(&mut self, cost: f64) -> bool {
        let planner = &mut self.subject.planner;
        let next_step = match &self.track.cover {
            Some(cover) => planner.next_task(cover, cover.next_window()).1,
            None => self.outlines[0].windows as f64 * planner.window_setup(),
        };
        planner.forced.dual || self.track.spent + next_step > SHARE_BEFORE_DUAL * cost
    }

    fn sweep_dual(&mut self, crew: &mut Crew) -> Flow {
        let counts = counts_by_dual(self.subject.code, crew.monitor.board.limit(), crew)?;
        self.bound_by_dual =
            Some((1..counts.len()).find(|&weight| counts[weight].bits() > 0).unwrap_or(counts.len()));
        self.track.meetings = 0.0;
        Ok(())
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
        let (task, cost) = planner.next_task(cover, index);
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
