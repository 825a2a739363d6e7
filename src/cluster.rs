//! Shares the tasks of a search among MPI ranks.
//!
//! The root runs the search as it would alone, and also grants ranges of units to the ranks that ask. A request
//! carries the rank's last finished range together with its lightest word, so the root's ledger and witness,
//! and hence its checkpoints, never get ahead of each other. Only the calling thread uses MPI.

use std::cell::{Cell, RefCell};
use std::ops::{ControlFlow, Range};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use mpi::Threading;
use mpi::environment::Universe;
use mpi::traits::{Communicator, Destination, MatchedReceiveVec, Source};

use crate::checkpoint::{Reader, Stored, stored_by_fields};
use crate::code::{Basis, Field, Matrix};
use crate::kernel::{Isa, Shape};
use crate::plan::{Resources, Task};
use crate::pulse::{Flow, Halt, Pulse};
use crate::run::{Board, Callbacks, Crew, Goal, Monitor};
use crate::search::{Execution, Hit, Sink, Site};
use crate::{Error, Kernel, Progress, memory};

/// The work in a grant for each thread, in nanoseconds: a thousand ranks then send 4,000 requests a second.
const GRANT_COST: f64 = 2.5e8;
/// Smaller tasks are not worth sending.
const LEAST_SHARED_COST: f64 = 1e7;
const IDLE_PAUSE: Duration = Duration::from_micros(200);
/// Set by the launchers of Open MPI, MPICH and Slurm.
const LAUNCHER_VARIABLES: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"];

/// All that a rank needs to run the units of a task.
struct Job {
    q: usize,
    n: usize,
    rows: Vec<u64>,
    pivots: Vec<usize>,
    checks: Vec<usize>,
    offset: Option<Vec<u64>>,
    task: Task,
    shape: Option<Shape>,
    cost: f64,
}

/// From a rank to the root. The last one, after a dismissal, is empty.
#[derive(Default)]
struct Request {
    threads: u64,
    /// The number of the job that `finished` and `word` belong to, and 0 before the first.
    job: u64,
    finished: Option<Range<u64>>,
    word: Option<Vec<u64>>,
}

/// From the root to a rank. A new job follows it in a message of its own. An empty message is a dismissal.
struct Grant {
    job: u64,
    limit: usize,
    units: Range<u64>,
}

stored_by_fields! {
    Job { q, n, rows, pivots, checks, offset, task, shape, cost }
    Shape { blocks, groups, planes }
    Request { threads, job, finished, word }
    Grant { job, limit, units }
}

fn encode(message: &impl Stored) -> Vec<u8> {
    let mut bytes = Vec::new();
    message.put(&mut bytes);
    bytes
}

fn decode<T: Stored>(bytes: &[u8]) -> T {
    T::get(&mut Reader(bytes)).expect("all ranks run the same program")
}

/// The task that the root is sharing.
struct Offer {
    job: Vec<u8>,
    field: Field,
    unit_cost: f64,
}

/// This process's place among the ranks. When the root's is dropped, the others are dismissed.
pub struct Cluster {
    universe: Universe,
    job_number: Cell<u64>,
    offer: RefCell<Option<Offer>>,
    /// The ranks that wait for a grant.
    waiting: RefCell<Vec<(i32, Request)>>,
    grants: Cell<u64>,
}

impl Cluster {
    /// `None` unless an MPI launcher started this process.
    pub fn join() -> Result<Option<Cluster>, Error> {
        if LAUNCHER_VARIABLES.iter().all(|name| std::env::var_os(name).is_none()) {
            return Ok(None);
        }
        let (universe, _) = mpi::initialize_with_threading(Threading::Funneled)
            .ok_or_else(|| Error::invalid("MPI is already in use"))?;
        Ok(Some(Cluster {
            universe,
            job_number: Cell::new(0),
            offer: RefCell::default(),
            waiting: RefCell::default(),
            grants: Cell::new(0),
        }))
    }

    /// Whether this rank reads the input and runs the search.
    pub fn is_root(&self) -> bool {
        self.universe.world().rank() == 0
    }

    /// The number of ranks.
    pub fn ranks(&self) -> usize {
        self.universe.world().size() as usize
    }

    /// The ranges of units that the root has handed out, at two messages each.
    pub fn grants(&self) -> u64 {
        self.grants.get()
    }

    fn send(&self, rank: i32, bytes: &[u8]) {
        self.universe.world().process_at_rank(rank).send(bytes);
    }

    fn try_receive(&self) -> Option<(i32, Vec<u8>)> {
        let (message, status) = self.universe.world().any_process().immediate_matched_probe()?;
        Some((status.source_rank(), (message, status).matched_receive_vec().0))
    }

    /// Sleeps between looks, since a blocking receive would spin.
    fn receive(&self) -> Vec<u8> {
        loop {
            match self.try_receive() {
                Some((_, bytes)) => return bytes,
                None => std::thread::sleep(IDLE_PAUSE),
            }
        }
    }

    /// The root's turn: takes in results, and grants units to the waiting ranks.
    pub(crate) fn poll(&self, board: &Board) -> Flow {
        let (offer, mut waiting) = (self.offer.borrow(), self.waiting.borrow_mut());
        let (Some(offer), job) = (offer.as_ref(), self.job_number.get()) else { return Ok(()) };
        let mut flow = Ok(());
        while let Some((rank, bytes)) = self.try_receive() {
            let mut request: Request = decode(&bytes);
            // The results of a task that was given up are dropped, words and units alike.
            if request.job == job {
                if let Some(word) = request.word.take() {
                    let hit = Hit { word: &word, weight: offer.field.weight(&word), is_first: true };
                    flow = flow.and(Pulse::unstoppable(|pulse| Ok(board.accept(hit, pulse))));
                }
                request.finished.iter().for_each(|units| board.ledger.finish(units.clone()));
            } else {
                request.finished = None;
            }
            waiting.push((rank, request));
        }
        flow?;
        while let Some((rank, request)) = waiting.last() {
            // Grants shrink towards the end, so that all ranks finish together.
            let fair_share = board.ledger.waiting() / (2 * self.ranks() as u64);
            let most = ((GRANT_COST / offer.unit_cost) as u64 * request.threads)
                .min(fair_share)
                .max(request.threads);
            let last_end = request.finished.as_ref().filter(|_| request.job == job).map(|units| units.end);
            let Some(units) = board.ledger.take_apart(last_end, most) else { break };
            self.send(*rank, &encode(&Grant { job, limit: board.limit(), units }));
            if request.job != job {
                self.send(*rank, &offer.job);
            }
            self.grants.set(self.grants.get() + 1);
            waiting.pop();
        }
        Ok(())
    }

    /// Runs a task on the root's threads and on the other ranks. The sink is the board.
    pub(crate) fn run(&self, execution: &mut Execution, cost: f64, crew: &mut Crew) -> Flow {
        let (board, (site, task, shape)) = (crew.monitor.board, execution.parts());
        if cost > LEAST_SHARED_COST && execution.units() > 1 {
            // The job, and its encoding.
            memory::ensure(3 * size_of_val(site.basis.matrix.words()))?;
            let (Basis { matrix, pivots }, checks) = (site.basis, site.checks.to_vec());
            let (rows, offset) = (matrix.words().to_vec(), site.offset.map(<[u64]>::to_vec));
            let job = Job {
                q: matrix.field.q,
                n: matrix.columns,
                rows,
                pivots: pivots.clone(),
                checks,
                offset,
                task: task.clone(),
                shape,
                cost,
            };
            self.job_number.set(self.job_number.get() + 1);
            self.offer.replace(Some(Offer {
                job: encode(&job),
                field: matrix.field.clone(),
                unit_cost: cost / execution.units() as f64,
            }));
        }
        let mut flow = crew.pulse().poll().and_then(|()| execution.run(&board.ledger, cost, board, crew));
        while flow.is_ok() && !board.ledger.is_complete() {
            std::thread::sleep(IDLE_PAUSE);
            flow = crew.pulse().poll();
        }
        self.offer.take();
        flow
    }

    /// Ends every rank with this exit status, after a failure that the others would wait out for ever.
    pub fn abort(&self, status: u8) -> ! {
        self.universe.world().abort(status.into())
    }

    /// Collects a message from each rank at the root, in the order of the ranks. Every rank calls this before any
    /// search. The others get nothing back.
    pub fn gather(&self, message: &[u8]) -> Vec<Vec<u8>> {
        if !self.is_root() {
            self.send(0, message);
            return Vec::new();
        }
        let world = self.universe.world();
        let others = (1..world.size()).map(|rank| world.process_at_rank(rank).receive_vec().0);
        [message.to_vec()].into_iter().chain(others).collect()
    }

    /// What a rank other than the root does, until it is dismissed. Zero threads stand for all cores.
    pub fn serve(&self, kernel: Kernel, threads: usize, memory: usize) -> Result<(), Error> {
        // Nodes may differ. Whether the root has the kernel is for the root to say.
        let resources =
            Resources::new(Isa::new(kernel).or_else(|_| Isa::new(Kernel::Auto))?, memory, threads);
        let ask = |request: Request| {
            self.send(0, &encode(&Request { threads: resources.threads() as u64, ..request }));
            Some(self.receive()).filter(|bytes| !bytes.is_empty()).map(|bytes| decode::<Grant>(&bytes))
        };
        let mut next = ask(Request::default());
        while let Some(first) = next.take() {
            let job: Job = decode(&self.receive());
            let field = Field::new(job.q)?;
            let basis = Basis { matrix: Matrix::from_words(&field, job.n, job.rows), pivots: job.pivots };
            let site = Site { basis: &basis, checks: &job.checks, offset: job.offset.as_deref() };
            let shape = |_| job.shape.expect("joins come with a shape");
            let mut execution = Execution::new(site, &job.task, shape, &resources, &mut Pulse::unlinked())?;
            // Only a dismissal comes unasked.
            let mut listen = |_: &Progress| {
                self.try_receive().map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
            };
            let (board, callbacks) = (
                Board::new(&field, job.n, Goal::default()),
                Callbacks { progress: Some(&mut listen), word: None },
            );
            let mut crew =
                Crew::new(Monitor::new(&board, job.n, Instant::now(), None, callbacks), &resources);
            let (relay, number) =
                (Relay { limit: first.limit.into(), lightest: Mutex::default() }, first.job);
            next = Some(first);
            while let Some(Grant { limit, units, .. }) = next.take_if(|grant| grant.job == number) {
                relay.limit.fetch_min(limit, Relaxed);
                board.ledger.open(units.end, std::slice::from_ref(&(0..units.start)));
                let flow = execution.run(&board.ledger, job.cost, &relay, &mut crew);
                if flow == Err(Halt::OutOfMemory) {
                    return Err(Halt::OutOfMemory.into());
                }
                if flow.is_ok() {
                    let word = relay.lightest.lock().expect("no panic under the lock").take();
                    next = ask(Request { threads: 0, job: number, finished: Some(units), word });
                }
            }
        }
        Ok(())
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        let world = self.universe.world();
        if std::thread::panicking() {
            // The other ranks would wait for this one for ever.
            world.abort(101);
        }
        if self.is_root() {
            (1..world.size()).for_each(|rank| self.send(rank, &[]));
            for _ in 1..world.size() {
                while !self.receive().is_empty() {}
            }
        } else {
            self.send(0, &[]);
        }
    }
}

/// Keeps a rank's lightest word until its next request.
struct Relay {
    limit: AtomicUsize,
    lightest: Mutex<Option<Vec<u64>>>,
}

impl Sink for Relay {
    fn limit(&self) -> usize {
        self.limit.load(Relaxed)
    }

    fn accept(&self, hit: Hit, _: &mut Pulse) -> Flow {
        let mut lightest = self.lightest.lock().expect("no panic under the lock");
        if hit.weight <= self.limit.fetch_min(hit.weight.saturating_sub(1), Relaxed) {
            *lightest = Some(hit.word.to_vec());
        }
        Ok(())
    }
}
