//! Work as threads and other processes see it: numbered units that are independent of each other.
//!
//! Invariant: a unit is marked finished only after the sink has taken all its words.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Mutex;

use super::{Counter, FinishedUnits, Hit, Ledger, Lightest, Resources, Runner, Sink, Step, Worker};
use crate::Error;
use crate::polling::{Flow, Poller};

/// The units of a step, ready to run.
pub(crate) trait Units: Sync {
    fn count(&self) -> u64;

    /// Builds what unit `first` and some after it have in common, and returns those units. All take about `cost`.
    fn prepare(&mut self, first: u64, cost: f64, runner: &mut Runner) -> Flow<Range<u64>>;

    /// `unit` is among those that were prepared last.
    fn run(&self, unit: u64, sink: &dyn Sink, worker: &mut Worker) -> Flow;

    /// All that another process needs to run the same units.
    fn to_bytes(&self) -> Flow<Vec<u8>>;
}

pub(crate) type UnitsWork<'a> = &'a mut dyn FnMut(&mut dyn Units) -> Result<(), Error>;

/// Turns the bytes of some units back into them, for as long as some work takes.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "only other processes use it")]
pub struct JobReader(pub(crate) fn(&[u8], &Resources, UnitsWork) -> Result<(), Error>);

impl Runner<'_> {
    /// Puts the units of `step` in the ledger, for `work` to run those that are not `finished`.
    pub fn take_step<T>(
        &mut self,
        step: Step,
        finished: FinishedUnits,
        work: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Flow<T> {
        self.ledger().open(step.units, finished);
        self.monitor.begin_step(step);
        let flow = work(self);
        self.monitor.end_step();
        assert!(flow.is_err() || self.ledger().is_complete(), "a step ends with every unit finished");
        flow
    }

    /// Runs the waiting units in search of the lightest word, with the peers if there are any.
    pub fn run_everywhere(&mut self, units: &mut dyn Units, cost: f64) -> Flow {
        let sink = ProofSink { lightest: self.lightest(), ledger: self.ledger() };
        let Some(peers) = self.monitor.peers else { return self.run_here(units, cost, &sink) };
        peers.offer(units.count(), cost, &|| units.to_bytes())?;
        let mut flow = self.poller().poll().and_then(|()| self.run_here(units, cost, &sink));
        while flow.is_ok() && !self.ledger().is_complete() {
            peers.pause();
            flow = self.poller().poll();
        }
        peers.withdraw();
        flow
    }

    /// Runs the waiting units on this process's threads. All units together take about `cost`.
    pub fn run_here(&mut self, units: &mut dyn Units, cost: f64, sink: &dyn Sink) -> Flow {
        self.run_each(units, cost, |units, unit, worker| {
            units.run(unit, sink, worker).map(|()| BTreeMap::new())
        })
    }

    /// The same for a count. The sums of the classes go to the ledger.
    pub fn count_here(&mut self, units: &mut dyn Units, cost: f64, counter: &dyn Counter) -> Flow {
        self.run_each(units, cost, |units, unit, worker| {
            let sink = UnitSums { counter, sums: Mutex::default() };
            units.run(unit, &sink, worker)?;
            Ok(sink.sums.into_inner().expect("no panic under the lock"))
        })
    }

    fn run_each(
        &mut self,
        units: &mut dyn Units,
        cost: f64,
        run: impl Fn(&dyn Units, u64, &mut Worker) -> Flow<BTreeMap<u64, u64>> + Sync,
    ) -> Flow {
        let ledger = self.ledger();
        let cost = if units.count() > 1 { cost } else { 0.0 };
        while let Some(first) = ledger.first_waiting() {
            let prepared = units.prepare(first, cost, self)?;
            self.share(cost, |worker| {
                while let Some(taken) = ledger.take(&prepared, 1) {
                    let sums = run(units, taken.start, worker)?;
                    ledger.finish_counting(taken, sums);
                }
                Ok(())
            })?;
        }
        Ok(())
    }
}

/// The sink of one unit of a count.
struct UnitSums<'a> {
    counter: &'a dyn Counter,
    sums: Mutex<BTreeMap<u64, u64>>,
}

impl Sink for UnitSums<'_> {
    fn limit(&self) -> usize {
        self.counter.limit()
    }

    fn accept(&self, hit: Hit, poller: &mut Poller) -> Flow {
        self.counter.add(hit, &mut self.sums.lock().expect("no panic under the lock"), poller)
    }
}

/// The sink of a step of a proof.
struct ProofSink<'a> {
    lightest: &'a Lightest,
    ledger: &'a Ledger,
}

impl Sink for ProofSink<'_> {
    #[inline]
    fn limit(&self) -> usize {
        self.lightest.limit()
    }

    fn accept(&self, hit: Hit, poller: &mut Poller) -> Flow {
        self.lightest.accept(hit, poller)
    }

    fn note(&self, class: u64) {
        self.ledger.note(class);
    }
}
