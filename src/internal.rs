//! What the command, the tests and the benchmarks need of the library. No release promises any of it.

use crate::code::Kind;
use crate::error::Abort;
#[cfg(feature = "readers")]
pub use crate::format::{
    Entry, Hints, ReadError, RowKind, StimText, css_entry, for_each_code, read_codes, read_permutations,
    read_word,
};
use crate::kernel::{Buckets, Isa, Planes, Shape, Watcher};
pub use crate::memory::affordable_threads;
#[cfg(feature = "mpi")]
pub use crate::mpi::World;
pub use crate::options::{Forced, Rules};
use crate::polling::{Flow, Poller};
pub use crate::proof::{CoverArgument, CoverDetails, Monomial, RingProof};
pub use crate::question::Census;
use crate::rng::Rng;
use crate::run::Callback;
pub use crate::run::{JobReader, Ranks};
use crate::{Code, Error, ErrorModel, Kernel, Metric, Proof, Search, Sector};

/// Lets the time limit run from before the question is put.
pub fn started_at(mut search: Search, started: std::time::Instant) -> Search {
    search.options.started = Some(started);
    search
}

/// Overrides the planner.
pub fn force(mut search: Search, forced: Forced) -> Search {
    search.options.forced = forced;
    search
}

/// Sets or clears the file of the certificate between two questions.
pub fn set_certificate(search: &mut Search, path: Option<std::path::PathBuf>) {
    search.options.certificate = path;
}

/// Makes the proofs name the columns of their windows, and their groups.
pub fn with_details(mut search: Search) -> Search {
    search.options.wants_details = true;
    search
}

/// The argument of a proof by windows: its ring, and what [`with_details`] asked for.
pub fn cover(proof: &Proof) -> Option<&CoverArgument> {
    proof.cover()
}

/// Passes `tell` a sentence on each reduction and method that is weighed.
pub fn explained<'a>(mut search: Search<'a>, tell: &'a dyn Fn(&str)) -> Search<'a> {
    search.on_explanation = Some(tell);
    search
}

/// The best bound from algebra on a nonzero linear code, and its theorem.
pub fn theorem(code: &Code) -> Result<Option<(usize, String)>, Error> {
    let poller = &mut Poller::unlinked();
    let basis = code.basis(poller).map_err(Abort::into_error)?;
    Ok(crate::method::best_bound(&basis, poller)?.map(|bound| (bound.weight, bound.theorem)))
}

/// Shares the search with `ranks`.
pub fn shared_with<'a>(mut search: Search<'a>, ranks: Ranks<'a>) -> Search<'a> {
    search.peers = Some(ranks.0);
    search
}

/// What a rank needs to run the units that the root sends.
pub const JOB_READER: JobReader = JobReader(crate::method::with_units_of);

/// The dimension of the code, by a row reduction that the next question does not repeat.
pub fn dimension(search: &mut Search) -> Result<usize, Error> {
    search.reduce()
}

/// The code that the rows of a linear code generate, whether they are its generators or its checks.
pub fn spanned_by_rows(code: &Code) -> Code {
    Code::spanned_by(code.rows.clone())
}

/// One sector of a quantum code that was read from a file.
pub fn in_sector(code: &Code, sector: Sector) -> Result<Code, Error> {
    code.in_sector(sector, &mut Poller::unlinked()).map_err(Abort::into_error)
}

/// An error model that was read from a file, with only these observables.
pub fn with_observables(code: &Code, observables: &[usize]) -> Result<Code, Error> {
    code.with_observables(observables)
}

/// A code over Z4 that was read from a file, with another weight.
pub fn with_metric(code: &Code, metric: Metric) -> Result<Code, Error> {
    code.with_metric(metric)
}

/// Whether a code that was read from a file is an additive one.
pub fn is_additive(code: &Code) -> bool {
    code.kind == Kind::Additive
}

/// The number of columns that were deleted from the matrix of a punctured code.
pub fn punctured_columns(code: &Code) -> usize {
    let puncturing = code.provenance.as_ref().and_then(|provenance| provenance.puncturing.as_ref());
    puncturing.map_or(0, |puncturing| puncturing.columns.len())
}

/// The error model that was read from a file, if that is what the code is.
pub fn as_error_model(code: &Code) -> Option<ErrorModel> {
    code.faults().map(|_| ErrorModel(code.clone()))
}

/// A count, or a listing, together with the distance that it rests on.
pub fn census(
    search: &mut Search,
    max_weight: Option<usize>,
    visit: Callback<[u8]>,
) -> Result<Census, Error> {
    search.census(max_weight, visit)
}

/// The task that a checkpoint has open, as text, and the number of its finished units.
pub fn open_task(checkpoint: &[u8]) -> Option<(String, u64)> {
    let record = crate::checkpoint::decode(checkpoint).ok()?;
    let mut states = record.parts.iter().chain(&record.counted_parts).flatten().rev();
    states.find_map(|state| Some((crate::method::describe_open_step(state)?, state.finished.count())))
}

/// The kernels of this processor, fastest first.
pub fn kernels() -> Vec<Kernel> {
    Isa::available().map(Isa::kernel).collect()
}

/// A closure that compares all pairs of two lists of `entries` random 64-bit words.
pub fn kernel_workload(kernel: Kernel, entries: u32) -> Result<impl FnMut(), Error> {
    struct Idle;
    impl Watcher for Idle {
        fn hit(&mut self, _: usize, _: usize) -> Flow<u32> {
            self.rest()
        }

        fn rest(&mut self) -> Flow<u32> {
            Ok(4)
        }
    }
    let isa = Isa::new(kernel)?;
    let shape = Shape { blocks: 2, groups: 2, planes: 1 };
    let mut rng = Rng::new(1);
    let lists = [(); 2].map(|()| {
        let mut planes = Planes::new(2, entries as usize).expect("memory for the lists");
        (0..2).for_each(|word| planes.plane_mut(word).fill_with(|| rng.next() as u32));
        planes
    });
    Ok(move || {
        let starts = &[0, entries];
        let [held, broadcast] = lists.each_ref().map(|planes| Buckets { planes, starts });
        isa.close_pairs(shape, held, broadcast, 4, &mut Idle).expect("nothing halts");
    })
}
