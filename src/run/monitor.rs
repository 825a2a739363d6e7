//! The calling thread's duties: the time limit, the callbacks and checkpoints.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::Board;
use crate::checkpoint::Saver;
use crate::pulse::{Flow, Halt, Link};
use crate::{Progress, Stop};

pub(super) const REPORT_INTERVAL: Duration = Duration::from_millis(50);

pub(crate) type Callback<'a, T> = Option<&'a mut dyn FnMut(&T) -> ControlFlow<()>>;

#[derive(Default)]
pub(crate) struct Callbacks<'a> {
    pub progress: Callback<'a, Progress>,
    pub word: Callback<'a, [u8]>,
}

/// Where the search stands. Costs are the model's, in nanoseconds of one thread.
#[derive(Clone, Copy, Default)]
pub(crate) struct Status {
    pub lower: usize,
    pub level: usize,
    /// The work done in this run before the current task.
    pub spent: f64,
    /// The work left, with all of the current task. `None` until there is a plan.
    pub remaining: Option<f64>,
    /// `remaining` rests on an upper bound that is about to fall, and so is no forecast.
    pub is_premature: bool,
    /// The current task's cost, and the share of it that an earlier run had done.
    pub task: (f64, f64),
}

pub(crate) struct Monitor<'a> {
    pub board: &'a Board,
    pub status: Status,
    pub stop: Option<Stop>,
    pub saver: Option<Saver>,
    #[cfg(feature = "mpi")]
    pub cluster: Option<&'a crate::cluster::Cluster>,
    callbacks: Callbacks<'a>,
    n: usize,
    started: Instant,
    time_limit: Option<Duration>,
    next_report: Duration,
}

impl<'a> Monitor<'a> {
    pub fn new(
        board: &'a Board,
        n: usize,
        started: Instant,
        time_limit: Option<Duration>,
        callbacks: Callbacks<'a>,
    ) -> Monitor<'a> {
        Monitor {
            board,
            status: Status::default(),
            stop: None,
            saver: None,
            #[cfg(feature = "mpi")]
            cluster: None,
            callbacks,
            n,
            started,
            time_limit,
            next_report: REPORT_INTERVAL,
        }
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The processes that share the proof.
    pub fn ranks(&self) -> usize {
        #[cfg(feature = "mpi")]
        if let Some(cluster) = self.cluster {
            return cluster.ranks();
        }
        1
    }

    pub fn takes_words(&self) -> bool {
        self.callbacks.word.is_some()
    }

    /// Notes that a task has begun, after its ledger was opened.
    pub fn begin_task(&mut self, level: usize, cost: f64) {
        (self.status.level, self.status.task) = (level, (cost, self.task_share()));
    }

    pub fn end_task(&mut self) {
        let (cost, inherited) = std::mem::take(&mut self.status.task);
        self.status.spent += cost * (self.task_share() - inherited);
        self.status.remaining = self.status.remaining.map(|remaining| (remaining - cost).max(0.0));
    }

    fn task_share(&self) -> f64 {
        let (finished, units) = self.board.ledger.tally();
        finished as f64 / units.max(1) as f64
    }

    fn progress(&mut self, elapsed: Duration) -> Progress {
        let Status { lower, level, spent, remaining, is_premature, task: (cost, inherited) } = self.status;
        let (share, upper) = (self.task_share(), self.board.upper().unwrap_or(self.n));
        // The pace so far corrects the model for this processor and these threads.
        let done = spent + cost * (share - inherited);
        let pace = (elapsed.as_secs_f64() + 0.1) / (done + 1e8);
        Progress {
            lower: lower.min(upper),
            upper,
            level,
            elapsed,
            seconds_left: remaining
                .filter(|_| !is_premature)
                .map(|remaining| (remaining - cost * share).max(0.0) * pace),
            warning: self.saver.as_mut().and_then(Saver::take_warning),
        }
    }

    fn halt(&mut self, stop: Stop) -> Flow {
        self.stop.get_or_insert(stop);
        Err(Halt::Stopped)
    }
}

impl Link for Monitor<'_> {
    fn poll(&mut self) -> Flow {
        if self.stop.is_some() {
            return Err(Halt::Stopped);
        }
        let elapsed = self.elapsed();
        if self.time_limit.is_some_and(|limit| elapsed >= limit) {
            return self.halt(Stop::TimeLimit);
        }
        #[cfg(feature = "mpi")]
        if let Some(cluster) = self.cluster {
            cluster.poll(self.board)?;
        }
        if let Some(saver) = &mut self.saver {
            saver.save_if_due(self.board);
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

    fn deliver(&mut self, word: Vec<u8>) -> Flow {
        if self.stop.is_some() || self.callbacks.word.as_mut().is_some_and(|take| take(&word).is_break()) {
            return self.halt(Stop::Cancelled);
        }
        // The callback may be slow, which the workers' pulses do not count.
        self.poll()
    }
}
