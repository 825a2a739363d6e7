//! Threads, the time limit and the memory limit.
//!
//! Invariant: `for_each` returns `Ok` only if every unit of work returned `Ok`.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Instant;

use super::{Halt, Outcome};
use crate::Settings;

const MAX_THREADS: usize = 1024;
const MIB: f64 = (1 << 20) as f64;

pub struct Runner {
    settings: Settings,
    deadline: Option<Instant>,
    /// Set while the threads wind down after one of them has halted.
    is_halting: AtomicBool,
}

impl Runner {
    pub fn new(settings: &Settings) -> Self {
        let deadline = settings.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { settings: settings.clone(), deadline, is_halting: AtomicBool::new(false) }
    }

    /// Halts unless a replay may start or go on. Long loops call this every so often.
    pub fn poll(&self) -> Outcome {
        let reason = if !self.settings.replay {
            "replays are turned off"
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            "the time limit has passed"
        } else if self.is_halting.load(Relaxed) {
            "another thread has halted"
        } else {
            return Ok(());
        };
        Err(Halt::Unfinished(reason.into()))
    }

    /// Counts a node of a search, and polls at every few thousandth.
    #[inline]
    pub fn tick(&self, nodes: &mut usize) -> Outcome {
        *nodes += 1;
        if nodes.is_multiple_of(4096) { self.poll() } else { Ok(()) }
    }

    pub fn memory(&self) -> f64 {
        self.settings.memory as f64
    }

    /// Halts unless tables of so many bytes are allowed.
    pub fn allow(&self, bytes: f64) -> Outcome {
        if bytes <= self.memory() {
            return Ok(());
        }
        let (needed, allowed) = ((bytes / MIB).ceil(), self.memory() / MIB);
        Err(Halt::Unfinished(format!(
            "it needs {needed:.3e} MiB of memory, and the limit is {allowed:.0} MiB"
        )))
    }

    /// The number of threads for work of about so many nanoseconds. Short work is not worth starting any.
    pub fn threads_for(&self, nanoseconds: f64) -> usize {
        match self.settings.threads {
            _ if nanoseconds < 1e6 => 1,
            0 => thread::available_parallelism().map_or(1, usize::from),
            threads => threads.min(MAX_THREADS),
        }
    }

    /// Runs `work` on each of the units 0..`units`. Each thread has a state of its own.
    pub fn for_each<State>(
        &self,
        units: usize,
        nanoseconds: f64,
        new_state: impl Fn() -> State + Sync,
        work: impl Fn(&mut State, usize) -> Outcome + Sync,
    ) -> Outcome {
        let (next, first_halt) = (AtomicUsize::new(0), Mutex::new(None));
        let take_units = || {
            let mut state = new_state();
            let mut own =
                std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&unit| unit < units);
            if let Err(halt) = own.try_for_each(|unit| self.poll().and_then(|()| work(&mut state, unit))) {
                first_halt.lock().expect("no thread panics").get_or_insert(halt);
                self.is_halting.store(true, Relaxed);
            }
        };
        thread::scope(|scope| {
            for _ in 1..self.threads_for(nanoseconds).min(units) {
                // If the system grants no further thread, the others take its units.
                let _ = thread::Builder::new().spawn_scoped(scope, take_units);
            }
            take_units();
        });
        self.is_halting.store(false, Relaxed);
        first_halt.into_inner().expect("no thread panics").map_or(Ok(()), Err)
    }
}
