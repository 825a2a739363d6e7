//! The questions. Each splits the code, hands its parts to the methods, and words what they find.

mod bounds;
mod collect;
mod distribution;
mod parts;

pub(crate) use bounds::Aim;
pub use collect::Census;

use std::time::Instant;

use crate::code::{Basis, Reduced};
use crate::error::Abort;
use crate::kernel::Isa;
use crate::options::Options;
use crate::pulse::Flow;
use crate::run::{Callback, Callbacks, Clock, Goal, Ledger, Lightest, Monitor, Peers, Resources, Runner};
use crate::{Code, Error, Progress, memory};

const MOST_THREADS: usize = 4096;

/// A code, and its row reduction if that was made before the question.
pub(crate) struct Given<'a> {
    pub code: &'a Code,
    pub reduced: Option<Reduced>,
}

impl Given<'_> {
    fn reduce(&mut self, runner: &mut Runner) -> Flow<Reduced> {
        self.reduced.take().map_or_else(|| self.code.reduce(&mut runner.pulse()), Ok)
    }

    fn basis(&mut self, runner: &mut Runner) -> Result<Basis, Abort> {
        self.reduce(runner)?.into_checked_basis(&mut runner.pulse())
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
        let lightest = Lightest::new(&code.matrix.field, code.length(), goal);
        let ledger = Ledger::default();
        let callbacks = Callbacks {
            progress: self.on_progress.map(|report| report as _),
            word: on_word.map(|take| take as _),
        };
        let mut runner = Runner::new(Monitor::new(&lightest, &ledger, clock, callbacks), &resources);
        runner.monitor.peers = self.peers;
        work(&mut self.given, &mut runner).map_err(|abort| abort.or_stop(runner.monitor.stop))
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
