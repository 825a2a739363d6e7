//! What every question starts from: the input, the options, the clock and the threads.

use std::time::Instant;

use crate::code::{Embedding, Field, Kind};
use crate::error::Abort;
use crate::kernel::Isa;
use crate::options::Options;
use crate::problem::{Input, WholeProblem};
use crate::run::{
    Callback, Callbacks, Clock, Goal, Ledger, Lightest, Meter, Monitor, Peers, Resources, Runner,
};
use crate::{Algorithm, Error, Progress, memory};

const MOST_THREADS: usize = 4096;

pub(crate) struct Call<'a> {
    pub input: Input<'a>,
    /// The input in its preferred form, if it was lowered before the question.
    pub lowered: Option<WholeProblem>,
    pub options: &'a Options,
    pub on_progress: Callback<'a, Progress>,
    pub on_explanation: Option<&'a dyn Fn(&str)>,
    pub peers: Option<&'a dyn Peers>,
}

impl Call<'_> {
    /// The same as `run`, for a question that starts from a `WholeProblem`.
    pub(super) fn with_runner<T>(
        self,
        goal: Goal,
        on_word: Callback<[u8]>,
        work: impl FnOnce(Option<WholeProblem>, &mut Runner) -> Result<T, Abort>,
    ) -> Result<T, Error> {
        self.refuse_unless_lowerable()?;
        self.run(goal, on_word, work)
    }

    /// Starts the clock, and gives `work` the threads.
    pub(super) fn run<T>(
        self,
        goal: Goal,
        on_word: Callback<[u8]>,
        work: impl FnOnce(Option<WholeProblem>, &mut Runner) -> Result<T, Abort>,
    ) -> Result<T, Error> {
        let (options, code) = (self.options, self.input.code);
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
        let embedding = match code.kind {
            // Its words are kept as their bytes.
            Kind::LargeField => Embedding::identity(&Field::new(256)?, code.word_bytes()),
            _ => Embedding::identity(code.rows.field(), code.rows.columns()),
        };
        let lightest = Lightest::new(embedding, code.greatest_weight(), goal);
        let (ledger, meter) = (Ledger::default(), Meter::new());
        let callbacks = Callbacks {
            progress: self.on_progress.map(|report| report as _),
            word: on_word.map(|take| take as _),
            explanation: self.on_explanation,
        };
        let mut runner = Runner::new(Monitor::new(&lightest, &ledger, &meter, clock, callbacks), &resources);
        runner.monitor.peers = self.peers;
        work(self.lowered, &mut runner).map_err(|abort| abort.or_stop(runner.monitor.stop))
    }

    /// Refuses a `question` that is about all words of a linear code, if this is another kind of input.
    pub(super) fn refuse_unless_linear(&self, question: &str) -> Result<(), Error> {
        self.refuse_unless_lowerable()?;
        if self.input.code.kind != Kind::Linear {
            Err(Error::invalid(format!(
                "{question} is computed for linear codes, not for quantum or additive ones, nor for error models"
            )))
        } else if self.input.left_out.is_some() {
            Err(Error::invalid(format!(
                "{question} is computed for a whole code, with no logicals and no words left out"
            )))
        } else {
            Ok(())
        }
    }

    /// Refuses the codes that have searches of their own, since the question is none that those answer.
    pub(super) fn refuse_unless_lowerable(&self) -> Result<(), Error> {
        match self.input.code.kind {
            Kind::LargeField => {
                Err(Error::invalid("past GF(256), the only questions are the distance and at-least"))
            }
            Kind::Z4(_) => {
                Err(Error::invalid("over Z4, the only questions are the distance, at-least and counts"))
            }
            _ => Ok(()),
        }
    }

    /// Refuses the options that those searches lack.
    pub(super) fn refuse_options_of_small_fields(&self) -> Result<(), Error> {
        let options = self.options;
        let lacking = [
            (options.checkpoint.is_some() || options.resume.is_some(), "checkpoints"),
            (options.certificate.is_some(), "certificates"),
            (!options.automorphisms.is_empty(), "automorphisms"),
            (options.algorithm != Algorithm::Auto, "algorithms other than auto"),
        ];
        let Some((_, option)) = lacking.iter().find(|(is_given, _)| *is_given) else { return Ok(()) };
        let code = if self.input.code.kind == Kind::LargeField { "past GF(256)" } else { "over Z4" };
        Err(Error::invalid(format!(
            "{option} serve the codes over fields up to GF(256), and this code is {code}"
        )))
    }

    pub(super) fn refuse_paper_algorithm(&self, question: &str) -> Result<(), Error> {
        let algorithm = self.options.algorithm;
        if algorithm.is_from_paper() {
            return Err(Error::invalid(format!(
                "the {algorithm} algorithm does not compute {question}; use auto or bz"
            )));
        }
        Ok(())
    }

    pub(super) fn refuse_certificate(&self, question: &str) -> Result<(), Error> {
        if self.options.certificate.is_some() {
            return Err(Error::invalid(format!(
                "a certificate proves bounds on one distance, not {question}"
            )));
        }
        Ok(())
    }

    /// Refuses the options that only the distance, at-least and a count can honour.
    pub(super) fn refuse_proof_options(&self, question: &str) -> Result<(), Error> {
        self.refuse_paper_algorithm(question)?;
        if self.options.checkpoint.is_some() || self.options.resume.is_some() {
            return Err(Error::invalid(format!(
                "checkpoints serve the distance, at-least and counts, not {question}"
            )));
        }
        Ok(())
    }
}
