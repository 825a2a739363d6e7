//! Threads, the time limit and the memory limit.
//!
//! All threads run the same function, which passes the same *units* of work in the same order. A thread does only
//! the units that it claims. Invariant: if `share` returns `Ok`, then each unit was claimed and finished.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Instant;

use crate::{Refusal, Settings};

/// Why a step did not succeed.
pub enum Halt {
    Refused(Refusal),
    /// A replay was skipped or stopped for this reason, so that its claim is neither confirmed nor refuted.
    Unfinished(String),
}

impl From<Refusal> for Halt {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

pub type Outcome<T = ()> = Result<T, Halt>;

/// Leaves the replay unfinished unless the condition holds.
pub fn go_on_if(condition: bool, reason: &str) -> Outcome {
    if condition { Ok(()) } else { Err(Halt::Unfinished(reason.into())) }
}

pub struct Runner {
    settings: Settings,
    started: Instant,
}

impl Runner {
    pub fn new(settings: &Settings) -> Self {
        Self { settings: settings.clone(), started: Instant::now() }
    }

    /// Halts unless a replay may start or go on.
    pub fn poll(&self) -> Outcome {
        go_on_if(self.settings.replay, "replays are turned off")?;
        let is_in_time = self.settings.time_limit.is_none_or(|limit| self.started.elapsed() < limit);
        go_on_if(is_in_time, "the time limit has passed")
    }

    /// Halts unless a replay may start whose recursion is so deep. The stack of a thread sets the bound.
    pub fn start(&self, depth: usize) -> Outcome {
        self.poll().and(go_on_if(depth <= 2048, "it would recurse more than 2048 deep"))
    }

    /// The bytes that the tables may take. The cap keeps the number of their entries within 32 bits.
    pub fn memory(&self) -> f64 {
        self.settings.memory.min(128 << 30) as f64
    }

    /// Halts unless tables of so many bytes are allowed.
    pub fn allow(&self, bytes: f64) -> Outcome {
        let mebibytes = bytes / f64::from(1 << 20);
        go_on_if(bytes <= self.memory(), &format!("it needs {mebibytes:.1e} MiB, which is over the limit"))
    }

    /// Runs `work` on this thread, which claims all units.
    pub fn alone(&self, work: impl FnOnce(&mut Worker) -> Outcome) -> Outcome {
        let (tickets, halt) = (&AtomicUsize::new(0), &OnceLock::new());
        work(&mut Worker { runner: self, tickets, halt, ticket: 0, passed: 0, effort: 0 })
    }

    /// Runs `work` on all threads, or on this one alone if it is expected to take under a millisecond.
    pub fn share(&self, nanoseconds: f64, work: impl Fn(&mut Worker) -> Outcome + Sync) -> Outcome {
        self.poll()?;
        let threads = match self.settings.threads {
            _ if nanoseconds < 1e6 => 1,
            0 => thread::available_parallelism().map_or(1, usize::from),
            threads => threads.min(1024),
        };
        let (tickets, halt) = (&AtomicUsize::new(0), OnceLock::new());
        let run = || {
            let mut worker = Worker { runner: self, tickets, halt: &halt, ticket: 0, passed: 0, effort: 0 };
            work(&mut worker).unwrap_or_else(|reason| _ = halt.set(reason));
        };
        thread::scope(|scope| {
            // If the system grants no further thread, the others claim its units.
            (1..threads).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, run));
            run();
        });
        halt.into_inner().map_or(Ok(()), Err)
    }
}

/// The state of one thread.
pub struct Worker<'a> {
    runner: &'a Runner,
    /// The number of tickets that all threads have drawn. The ticket i is for the unit i, from 1.
    tickets: &'a AtomicUsize,
    /// Why the first thread that halted did so.
    halt: &'a OnceLock<Halt>,
    ticket: usize,
    passed: usize,
    effort: usize,
}

impl Worker<'_> {
    /// Passes the next unit, and says whether this thread must do it.
    pub fn claims(&mut self) -> bool {
        self.passed += 1;
        if self.ticket < self.passed {
            self.ticket = self.tickets.fetch_add(1, Relaxed) + 1;
        }
        self.ticket == self.passed
    }

    /// Counts about so many nanoseconds of work, and halts every so often if the replay should stop.
    #[inline]
    pub fn tick(&mut self, nanoseconds: usize) -> Outcome {
        self.effort += nanoseconds;
        if self.effort < 1 << 18 {
            return Ok(());
        }
        self.effort = 0;
        self.runner.poll().and(go_on_if(self.halt.get().is_none(), "another thread has halted"))
    }
}
