//! The calling thread's duties: the time limit, the callbacks, the journal and the peers.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::{Journal, Ledger, Lightest, Meter, Peers, Step};
use crate::polling::{Flow, Halt, Link};
use crate::{Progress, Stop, WordHistory};

pub(super) const REPORT_INTERVAL: Duration = Duration::from_millis(50);

pub(crate) type Callback<'a, T> = Option<&'a mut dyn FnMut(&T) -> ControlFlow<()>>;

#[derive(Default)]
pub(crate) struct Callbacks<'a> {
    pub progress: Callback<'a, Progress>,
    pub word: Callback<'a, [u8]>,
    pub explanation: Option<&'a dyn Fn(&str)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Clock {
    pub started: Instant,
    pub time_limit: Option<Duration>,
}

/// Where the search stands. Costs are the model's, in nanoseconds of one thread.
#[derive(Clone, Copy, Default)]
pub(crate) struct Status {
    pub lower: usize,
    pub level: usize,
    /// The work done in this run before the current step.
    pub spent: f64,
    /// The work left, with all of the current step. `None` until there is a plan.
    pub remaining: Option<f64>,
    /// The work left on another part that takes turns with the current one.
    pub remaining_elsewhere: f64,
    /// `remaining` rests on an upper bound that is about to fall, and so is no forecast.
    pub is_premature: bool,
    step_cost: f64,
    /// The share of the current step that an earlier run had done.
    inherited_share: f64,
}

pub(crate) struct Monitor<'a> {
    pub status: Status,
    pub stop: Option<Stop>,
    /// The search goes on from a checkpoint.
    pub is_resumed: bool,
    /// The question is a count, so a proof that ends is not the end of the work.
    pub is_count_to_follow: bool,
    pub journal: Option<Box<dyn Journal>>,
    pub peers: Option<&'a dyn Peers>,
    /// The work halts once this much time has elapsed, with no `stop` recorded. Only an estimate sets it.
    pub deadline: Option<Duration>,
    pub(super) meter: &'a Meter,
    pub(super) lightest: &'a Lightest,
    pub(super) ledger: &'a Ledger,
    callbacks: Callbacks<'a>,
    clock: Clock,
    next_report: Duration,
}

impl<'a> Monitor<'a> {
    pub fn new(
        lightest: &'a Lightest,
        ledger: &'a Ledger,
        meter: &'a Meter,
        clock: Clock,
        callbacks: Callbacks<'a>,
    ) -> Monitor<'a> {
        Monitor {
            status: Status::default(),
            stop: None,
            is_resumed: false,
            is_count_to_follow: false,
            journal: None,
            peers: None,
            deadline: None,
            meter,
            lightest,
            ledger,
            callbacks,
            clock,
            next_report: REPORT_INTERVAL,
        }
    }

    pub fn elapsed(&self) -> Duration {
        self.clock.started.elapsed()
    }

    pub fn word_history(&self) -> Option<WordHistory> {
        let (found_at, times_met_again) = self.lightest.history()?;
        Some(WordHistory { found_after: found_at.duration_since(self.clock.started), times_met_again })
    }

    /// The processes that share the proof.
    pub fn processes(&self) -> usize {
        self.peers.map_or(1, Peers::count)
    }

    pub fn saves_to_disk(&self) -> bool {
        self.journal.as_ref().is_some_and(|journal| journal.is_on_disk())
    }

    pub fn wants_explanation(&self) -> bool {
        self.callbacks.explanation.is_some()
    }

    pub(super) fn explain(&self, sentence: impl FnOnce() -> String) {
        if let Some(tell) = self.callbacks.explanation {
            tell(&sentence());
        }
    }

    pub fn takes_words(&self) -> bool {
        self.callbacks.word.is_some()
    }

    /// The ledger is open for `step`.
    pub(super) fn begin_step(&mut self, step: Step) {
        self.status.level = step.level;
        self.status.step_cost = step.cost;
        self.status.inherited_share = self.ledger.share_finished();
    }

    pub(super) fn end_step(&mut self) {
        let cost = std::mem::take(&mut self.status.step_cost);
        self.status.spent += cost * (self.ledger.share_finished() - self.status.inherited_share);
        self.status.remaining = self.status.remaining.map(|remaining| (remaining - cost).max(0.0));
    }

    fn progress(&mut self, elapsed: Duration) -> Progress {
        let Status {
            lower,
            level,
            spent,
            remaining,
            remaining_elsewhere,
            is_premature,
            step_cost,
            inherited_share,
        } = self.status;
        let share = self.ledger.share_finished();
        let upper = self.lightest.upper().unwrap_or(self.lightest.n());
        // The pace so far corrects the model for this processor and these threads.
        let done = spent + step_cost * (share - inherited_share);
        let pace = (elapsed.as_secs_f64() + 0.1) / (done + 1e8);
        Progress {
            lower: lower.min(upper),
            upper,
            history: self.word_history(),
            level,
            elapsed,
            seconds_left: remaining
                .filter(|_| !is_premature)
                .map(|remaining| ((remaining - step_cost * share).max(0.0) + remaining_elsewhere) * pace),
            warning: self.journal.as_mut().and_then(|journal| journal.take_warning()),
        }
    }

    fn halt(&mut self, stop: Stop) -> Flow {
        self.stop.get_or_insert(stop);
        Err(Halt::Stopped)
    }

    /// All duties but the meter's.
    pub(super) fn check_limits(&mut self) -> Flow {
        if self.stop.is_some() {
            return Err(Halt::Stopped);
        }
        // Reading the clock is a noticeable part of the search of a small code.
        let is_timed = self.clock.time_limit.or(self.deadline).is_some() || self.callbacks.progress.is_some();
        let elapsed = if is_timed { self.elapsed() } else { Duration::ZERO };
        if self.clock.time_limit.is_some_and(|limit| elapsed >= limit) {
            return self.halt(Stop::TimeLimit);
        }
        if self.deadline.is_some_and(|deadline| elapsed >= deadline) {
            return Err(Halt::Stopped);
        }
        if let Some(peers) = self.peers {
            peers.poll(self.lightest, self.ledger)?;
        }
        if let Some(journal) = &mut self.journal {
            journal.save_if_due(self.lightest, self.ledger);
        }
        if elapsed >= self.next_report && self.callbacks.progress.is_some() {
            self.next_report = elapsed + REPORT_INTERVAL;
            let progress = self.progress(elapsed);
            if self.callbacks.progress.as_mut().is_some_and(|report| report(&progress).is_break()) {
                return self.halt(Stop::Cancelled);
            }
        }
        Ok(())
    }
}

impl Link for Monitor<'_> {
    fn poll(&mut self, work: usize) -> Flow {
        self.meter.add(work);
        self.check_limits()?;
        self.meter.check()
    }

    fn deliver(&mut self, word: Vec<u8>) -> Flow {
        if self.stop.is_some() || self.callbacks.word.as_mut().is_some_and(|take| take(&word).is_break()) {
            return self.halt(Stop::Cancelled);
        }
        // The callback may be slow, and no poller counts its time, so the limits are checked here. The meter is not,
        // since it must not interrupt the multiples of a listed word.
        self.check_limits()
    }
}
