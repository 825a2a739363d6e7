//! What a rank other than the root does: it asks for units, runs them, and asks again.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use super::messages::{Found, Grant, Request, decode};
use super::world::World;
use crate::code::{Embedding, Field};
use crate::kernel::Isa;
use crate::polling::{Flow, Halt, Poller};
use crate::run::{
    Callbacks, Clock, FinishedUnits, Goal, Hit, JobReader, Ledger, Lightest, Meter, Monitor, Resources,
    Runner, Sink, Units,
};
use crate::stored::Stored;
use crate::{Error, Kernel, Progress};

impl World {
    /// Works for the root until it dismisses this rank. Zero threads stand for all cores.
    pub fn serve(
        &self,
        reader: JobReader,
        kernel: Kernel,
        threads: usize,
        memory: usize,
    ) -> Result<(), Error> {
        // Nodes may differ. Whether the root has the kernel is for the root to say.
        let isa = Isa::new(kernel).or_else(|_| Isa::new(Kernel::Auto))?;
        let resources = Resources::new(isa, memory, threads);
        let mut next = self.ask(Request::default(), &resources);
        while next.is_some() {
            reader.0(&self.channel.receive(), &resources, &mut |units| {
                self.run_job(units, &mut next, &resources)
            })?;
        }
        Ok(())
    }

    /// `None` for a dismissal.
    fn ask(&self, request: Request, resources: &Resources) -> Option<Grant> {
        self.channel.send(0, &Request { threads: resources.threads() as u64, ..request }.to_bytes());
        Some(self.channel.receive()).filter(|bytes| !bytes.is_empty()).map(|bytes| decode(&bytes))
    }

    /// Runs the `next` grant and those that follow it, until one is for another job or there is none.
    fn run_job(
        &self,
        units: &mut dyn Units,
        next: &mut Option<Grant>,
        resources: &Resources,
    ) -> Result<(), Error> {
        // Only a dismissal comes unasked.
        let mut listen = |_: &Progress| {
            self.channel.try_receive().map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
        };
        let callbacks = Callbacks { progress: Some(&mut listen), ..Callbacks::default() };
        // Words go to the relay, so this stays empty.
        let lightest = Lightest::new(Embedding::identity(&Field::new(2)?, 0), 0, Goal::default());
        let (ledger, meter) = (Ledger::default(), Meter::new());
        let mut runner = Runner::new(
            Monitor::new(
                &lightest,
                &ledger,
                &meter,
                Clock { started: Instant::now(), time_limit: None },
                callbacks,
            ),
            resources,
        );
        let relay = Relay { limit: usize::MAX.into(), lightest: Mutex::default(), notes: Mutex::default() };
        let job = next.as_ref().map_or(0, |grant| grant.job);
        while let Some(grant) = next.take_if(|grant| grant.job == job) {
            relay.limit.fetch_min(grant.limit, Relaxed);
            let ranges = Vec::from_iter(std::iter::once(0..grant.units.start));
            ledger.open(grant.units.end, FinishedUnits { ranges, ..FinishedUnits::default() });
            match runner.run_here(units, grant.cost, &relay) {
                Err(Halt::OutOfMemory) => return Err(Halt::OutOfMemory.into()),
                Err(Halt::Stopped) => {}
                Ok(()) => {
                    let found = relay.lightest.lock().expect("no panic under the lock").take();
                    let notes = Vec::from_iter(std::mem::take(
                        &mut *relay.notes.lock().expect("no panic under the lock"),
                    ));
                    *next = self.ask(
                        Request { threads: 0, job, finished: Some(grant.units), found, notes },
                        resources,
                    );
                }
            }
        }
        Ok(())
    }
}

/// Keeps a rank's lightest word until its next request.
struct Relay {
    limit: AtomicUsize,
    lightest: Mutex<Option<Found>>,
    notes: Mutex<BTreeSet<u64>>,
}

impl Sink for Relay {
    fn limit(&self) -> usize {
        self.limit.load(Relaxed)
    }

    fn note(&self, class: u64) {
        self.notes.lock().expect("no panic under the lock").insert(class);
    }

    fn accept(&self, hit: Hit, _: &mut Poller) -> Flow {
        let mut lightest = self.lightest.lock().expect("no panic under the lock");
        if hit.weight <= self.limit.fetch_min(hit.weight.saturating_sub(1), Relaxed) {
            *lightest = Some(Found { word: hit.word.to_vec(), weight: hit.weight });
        }
        Ok(())
    }
}
