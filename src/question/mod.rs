//! The questions. Each is the same search with another use of its hits.

mod bounds;
mod collect;
mod distribution;
mod prover;
mod subject;

pub(crate) use bounds::Aim;
pub use collect::Census;

use std::time::Instant;

use crate::code::Basis;
use crate::error::Abort;
use crate::kernel::Isa;
use crate::options::Options;
use crate::plan::Resources;
use crate::run::{Board, Callback, Callbacks, Crew, Goal, Monitor};
use crate::structure::Automorphism;
use crate::{Code, Error, ErrorKind, Progress, memory};

const MOST_THREADS: usize = 4096;

/// One question's code, options and progress callback.
pub(crate) struct Call<'a> {
    pub code: &'a Code,
    pub options: &'a Options,
    pub on_progress: Callback<'a, Progress>,
    #[cfg(feature = "mpi")]
    pub cluster: Option<&'a crate::cluster::Cluster>,
}

impl Call<'_> {
    /// Starts the clock, and gives `work` the threads.
    fn with_crew<T>(
        self,
        goal: Goal,
        on_word: Callback<[u8]>,
        work: impl FnOnce(&mut Crew) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (options, n) = (self.options, self.code.length());
        if options.threads > MOST_THREADS {
            return Err(Error::invalid(format!(
                "{} threads are past the limit of {MOST_THREADS}",
                options.threads
            )));
        }
        let resources = Resources::new(Isa::new(options.kernel)?, options.memory(), options.threads);
        memory::ensure_for_length(n, 9 * n * options.automorphisms.len())?;
        let started = options.started.unwrap_or_else(Instant::now);
        let board = Board::new(&self.code.matrix.field, n, goal);
        let callbacks = Callbacks {
            progress: self.on_progress.map(|report| report as _),
            word: on_word.map(|take| take as _),
        };
        let mut crew = Crew::new(Monitor::new(&board, n, started, options.time_limit, callbacks), &resources);
        #[cfg(feature = "mpi")]
        {
            crew.monitor.cluster = self.cluster;
        }
        work(&mut crew)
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

/// The result of a question that has no partial answer.
fn whole<T>(result: Result<T, Abort>, crew: &Crew) -> Result<T, Error> {
    result.map_err(|abort| abort.or_stop(crew.monitor.stop))
}

/// Checks the caller's permutations against the code.
fn given_automorphisms(
    basis: &Basis,
    options: &Options,
    crew: &mut Crew,
) -> Result<Vec<Automorphism>, Abort> {
    let n = basis.n();
    let check = |(index, images): (usize, &Vec<usize>)| {
        let mut is_free = vec![true; n];
        if images.len() != n
            || !images.iter().all(|&image| is_free.get_mut(image).is_some_and(std::mem::take))
        {
            let message = format!("permutation {} is not a permutation of the {n} coordinates", index + 1);
            return Err(Error::invalid(message).into());
        }
        Automorphism::from_permutation(basis, images, &mut crew.pulse())?.ok_or_else(|| {
            let message = format!("permutation {} does not map the code to itself", index + 1);
            Error::new(ErrorKind::NotAnAutomorphism, message).into()
        })
    };
    options.automorphisms.iter().enumerate().map(check).collect()
}
