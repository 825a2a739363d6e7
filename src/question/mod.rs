//! The questions. Each splits the code, hands its parts to the methods, and words what they find.

mod bounds;
mod collect;
mod distribution;
mod findings;
mod parts;
mod pieces;
mod route;

pub use collect::Census;
pub(crate) use findings::Aim;

use std::time::Instant;

use crate::code::{Embedding, Kind, Reduced, Space};
use crate::error::Abort;
use crate::kernel::Isa;
use crate::options::Options;
use crate::pulse::Pulse;
use crate::run::{Callback, Callbacks, Clock, Goal, Ledger, Lightest, Monitor, Peers, Resources, Runner};
use crate::{Code, Error, Progress, memory};

const MOST_THREADS: usize = 4096;

/// A code, and its row reduction if that was made before the question.
pub(crate) struct Given<'a> {
    pub code: &'a Code,
    pub prepared: Option<Prepared>,
}

pub(crate) enum Prepared {
    /// The generator matrix of a code that is given by its checks may be too large, and is not always needed.
    Linear(Reduced),
    Other(Space),
}

impl Prepared {
    pub fn new(code: &Code, pulse: &mut Pulse) -> Result<Prepared, Abort> {
        Ok(match code.kind {
            Kind::Linear => Prepared::Linear(code.reduce(pulse)?),
            _ => Prepared::Other(Space::of(code, pulse)?),
        })
    }

    pub fn dimension(&self) -> usize {
        match self {
            Prepared::Linear(reduced) => reduced.dimension(),
            Prepared::Other(space) => space.dimension,
        }
    }
}

impl Given<'_> {
    /// The code is linear.
    fn reduce(&mut self, runner: &mut Runner) -> Result<Reduced, Abort> {
        match self.prepared.take() {
            Some(Prepared::Linear(reduced)) => Ok(reduced),
            _ => self.code.reduce(&mut runner.pulse()),
        }
    }

    fn space(&mut self, runner: &mut Runner) -> Result<Space, Abort> {
        let pulse = &mut runner.pulse();
        match self.prepared.take() {
            None => Space::of(self.code, pulse),
            Some(Prepared::Linear(reduced)) => {
                Ok(Space::spanned(self.code, reduced.into_checked_basis(pulse)?))
            }
            Some(Prepared::Other(space)) => Ok(space),
        }
    }
}

/// All that a question starts from.
pub(crate) struct Call<'a> {
    pub given: Given<'a>,
    pub options: &'a Options,
    pub on_progress: Callback<'a, Progress>,
    pub peers: Option<&'a dyn Peers>,
}

impl Call<'_> {
    /// Starts the clock, and gives `work` the threads.
    fn with_runner<T>(
        mut self,
        goal: Goal,
        on_word: Callback<[u8]>,
        work: impl FnOnce(&mut Given, &mut Runner) -> Result<T, Abort>,
    ) -> Result<T, Error> {
        let options = self.options;
        let code = self.given.code;
        if options.threads > MOST_THREADS {
            return Err(Error::invalid(format!(
                "{} threads are past the limit of {MOST_THREADS}",
                options.threads
            )));
        }
        let resources = Resources::new(Isa::new(options.kernel)?, options.memory(), options.threads);
        memory::ensure_for_length(code.length(), 9 * code.length() * options.automorphisms.len())?;
        let clock =
            Clock { started: options.started.unwrap_or_else(Instant::now), time_limit: options.time_limit };
        let lightest =
            Lightest::new(Embedding::identity(code.rows.field(), code.rows.columns()), code.length(), goal);
        let ledger = Ledger::default();
        let callbacks = Callbacks {
            progress: self.on_progress.map(|report| report as _),
            word: on_word.map(|take| take as _),
        };
        let mut runner = Runner::new(Monitor::new(&lightest, &ledger, clock, callbacks), &resources);
        runner.monitor.peers = self.peers;
        work(&mut self.given, &mut runner).map_err(|abort| abort.or_stop(runner.monitor.stop))
    }

    fn refuse_unless_linear(&self, question: &str) -> Result<(), Error> {
        match self.given.code.kind {
            Kind::Linear => Ok(()),
            _ => Err(Error::invalid(format!(
                "{question} is computed for linear codes, not for quantum or additive ones"
            ))),
        }
    }

    /// Refuses the options that only the distance and at-least questions can honour.
    fn refuse_proof_options(&self, question: &str) -> Result<(), Error> {
        let Options { algorithm, checkpoint, resume, .. } = self.options;
        if algorithm.is_from_paper() {
            Err(Error::invalid(format!(
                "the {algorithm} algorithm does not compute {question}; use auto or bz"
            )))
        } else if checkpoint.is_some() || resume.is_some() {
            Err(Error::invalid(format!(
                "checkpoints serve the distance and at-least questions, not {question}"
            )))
        } else {
            Ok(())
        }
    }
}
