//! The safe interface: options are set on a [`Search`], and each question is one of its methods.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

use crate::code::Kind;
use crate::error::Abort;
use crate::options::Options;
use crate::polling::{Flow, Poller};
use crate::problem::{Input, WholeProblem};
use crate::question::{Aim, Call, Census};
use crate::run::{Callback, Peers};
use crate::tuning::light_words::sharing::ROUND;
use crate::{
    Algorithm, Answer, BigUint, ClassCount, Code, Error, ErrorModel, Estimate, FaultSets, Kernel, Progress,
    QuantumCode, Z4Code, memory,
};

type ProgressCallback<'a> = Box<dyn FnMut(&Progress) -> ControlFlow<()> + 'a>;

/// A code, and the options for questions about it.
///
/// A question that returns an [`Answer`] gives the bounds so far when it is stopped. The others then fail with
/// [`ErrorKind::Stopped`](crate::ErrorKind::Stopped).
#[must_use]
pub struct Search<'a> {
    code: &'a Code,
    /// A linear code whose words do not count.
    left_out: Option<Code>,
    pub(crate) options: Options,
    on_progress: Option<ProgressCallback<'a>>,
    pub(crate) peers: Option<&'a dyn Peers>,
    pub(crate) on_explanation: Option<&'a dyn Fn(&str)>,
    /// A row reduction that the next question takes over.
    lowered: Option<WholeProblem>,
}

/// Options.
impl<'a> Search<'a> {
    /// All cores, no time limit, and 1 GiB of memory.
    pub fn new(code: &'a Code) -> Search<'a> {
        Search {
            code,
            left_out: None,
            options: Options::default(),
            on_progress: None,
            peers: None,
            on_explanation: None,
            lowered: None,
        }
    }

    /// The same for a quantum code, whose logical operators then take the place of the nonzero words. Automorphisms
    /// permute its qudits. [`distance_to`](Self::distance_to) and [`coset_leader_weights`](Self::coset_leader_weights)
    /// are refused.
    pub fn quantum(code: &'a QuantumCode) -> Search<'a> {
        Search::new(&code.0)
    }

    /// The same for an error model. Its words are the sets of faults that flip no detector and some observable, and
    /// [`Answer::dimension`] is the number of its observables. A question fails if there is no such set.
    pub fn error_model(model: &'a ErrorModel) -> Search<'a> {
        Search::new(&model.0)
    }

    /// The same for a code over Z4, whose weights are those of its metric.
    pub fn z4(code: &'a Z4Code) -> Search<'a> {
        Search::new(&code.0)
    }

    fn with(mut self, change: impl FnOnce(&mut Options)) -> Self {
        change(&mut self.options);
        self
    }

    /// Only the words that have a nonzero product with some row of `logicals` count. The rows are the generators of that
    /// code. The searched code must be linear, or [one sector](QuantumCode::sector) of a CSS code. The logicals of its X
    /// sector are Z operators of length n, which must commute with the X generators.
    ///
    /// ```
    /// use mindist::{Code, Search};
    ///
    /// let code = Code::from_generator(2, 5, &[1, 1, 0, 0, 0, 0, 0, 1, 1, 1])?;
    /// let last_coordinate = Code::from_generator(2, 5, &[0, 0, 0, 0, 1])?;
    /// assert_eq!(Search::new(&code).logicals(&last_coordinate).distance()?.distance(), Some(3));
    /// # Ok::<(), mindist::Error>(())
    /// ```
    pub fn logicals(self, logicals: &Code) -> Self {
        self.outside(&logicals.as_checks())
    }

    /// Only the words that do not lie in `subcode` count. This is the same as [`logicals`](Self::logicals) with the dual of
    /// `subcode`, and takes the place of an earlier call of either. A question fails if no word is left.
    pub fn outside(self, subcode: &Code) -> Self {
        Search { left_out: Some(subcode.clone()), lowered: None, ..self }
    }

    /// The most threads to use, or 0 for all cores. Small jobs stay on the calling thread.
    pub fn threads(self, threads: usize) -> Self {
        self.with(|options| options.threads = threads)
    }

    /// Stops the search after this long.
    pub fn time_limit(self, limit: Duration) -> Self {
        self.with(|options| options.time_limit = Some(limit))
    }

    /// The working memory in bytes, beside a few copies of the matrix. Less makes a search slower, never wrong.
    pub fn memory(self, bytes: usize) -> Self {
        self.with(|options| options.memory = bytes)
    }

    /// How to search.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        self.with(|options| options.algorithm = algorithm)
    }

    /// The instruction set to use.
    pub fn kernel(self, kernel: Kernel) -> Self {
        self.with(|options| options.kernel = kernel)
    }

    /// A lower bound on the minimum distance that the caller vouches for. [`distance`](Self::distance) ends at a
    /// word of exactly this weight, and then says that it [is assumed](Answer::is_assumed). If a lighter word
    /// turns up first, the bound is ignored.
    pub fn lower_bound(self, bound: usize) -> Self {
        self.with(|options| options.lower_bound = bound)
    }

    /// Makes [`upper_bound`](Self::upper_bound) end at a word of at most this weight. No other question uses it.
    pub fn target(self, weight: usize) -> Self {
        self.with(|options| options.target = weight)
    }

    /// Whether automorphisms, found or given, are used. They are by default.
    pub fn symmetry(self, is_used: bool) -> Self {
        self.with(|options| options.no_symmetry = !is_used)
    }

    /// Adds the permutation that sends coordinate j to `images[j]` (from 0). It is checked against the code.
    pub fn automorphism(self, images: &[usize]) -> Self {
        self.with(|options| options.automorphisms.push(images.to_vec()))
    }

    /// Seeds the choice of windows. Distances and counts do not depend on it.
    pub fn seed(self, seed: u64) -> Self {
        self.with(|options| options.seed = seed)
    }

    /// The parameter s of the saved algorithms. The default, 0, is the greatest up to 5 that fits in memory.
    pub fn saved_rows(self, s: usize) -> Self {
        self.with(|options| options.saved_rows = s)
    }

    /// How many combinations [`Algorithm::SavedUnrolled`] takes at a time: 2 (the default) or 3.
    pub fn unrolling(self, factor: usize) -> Self {
        self.with(|options| options.unrolling = factor)
    }

    /// Whether the saved algorithms go without vector instructions.
    pub fn scalar(self, is_scalar: bool) -> Self {
        self.with(|options| options.scalar = is_scalar)
    }

    /// Saves the progress of [`distance`](Self::distance), [`at_least`](Self::at_least) or [`count`](Self::count) in this
    /// file, and resumes from it if it exists.
    pub fn checkpoint(self, path: impl Into<PathBuf>) -> Self {
        self.with(|options| options.checkpoint = Some(path.into()))
    }

    /// The time between two checkpoints. The default, zero, stands for a minute.
    pub fn checkpoint_interval(self, interval: Duration) -> Self {
        self.with(|options| options.checkpoint_interval = interval)
    }

    /// Writes a certificate of the bounds to this file, for the program `mindist-check`. A stopped search writes one too. It
    /// serves the questions that give an [`Answer`], and certifies the distance behind a count of the lightest words.
    ///
    /// The question fails at once if the file cannot be written, or holds anything but a certificate. If the writing fails
    /// later, the answer has a [`warning`](Answer::warning) and no [`statement`](Answer::statement).
    ///
    /// ```
    /// use mindist::{Code, Search};
    ///
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("golay.json");
    /// let answer = Search::new(&Code::quadratic_residue(2, 23)?).certificate(path).distance()?;
    /// assert!(answer.statement().unwrap().starts_with("The minimum distance of this [23,12] code over GF(2) is 7."));
    /// # Ok::<(), mindist::Error>(())
    /// ```
    pub fn certificate(self, path: impl Into<PathBuf>) -> Self {
        self.with(|options| options.certificate = Some(path.into()))
    }

    /// Called on the calling thread about every 50 ms. `Break` cancels the search.
    pub fn on_progress(mut self, callback: impl FnMut(&Progress) -> ControlFlow<()> + 'a) -> Self {
        self.on_progress = Some(Box::new(callback));
        self
    }
}

/// Questions.
impl Search<'_> {
    fn call(&mut self) -> Call<'_> {
        Call {
            input: Input { code: self.code, left_out: self.left_out.as_ref(), refinement: None },
            lowered: self.lowered.take(),
            on_explanation: self.on_explanation,
            options: &self.options,
            on_progress: self.on_progress.as_mut().map(|callback| &mut **callback as _),
            peers: self.peers,
        }
    }

    /// The minimum distance, with a word of that weight.
    pub fn distance(&mut self) -> Result<Answer, Error> {
        Ok(self.call().bounds(Aim::Distance)?.bounds)
    }

    /// Does only the work that [`Answer::is_at_least`] needs for `d`. A no comes with a lighter word.
    pub fn at_least(&mut self, d: usize) -> Result<Answer, Error> {
        Ok(self.call().bounds(Aim::AtLeast(d))?.bounds)
    }

    /// Looks for a light word in this many rounds, of about a millisecond of one thread each. That gives an upper
    /// bound only. With one thread, the seed and the rounds fix the result.
    pub fn upper_bound(&mut self, rounds: u64) -> Result<Answer, Error> {
        Ok(self.call().bounds(Aim::UpperBound(rounds as f64 * ROUND))?.bounds)
    }

    /// Predicts the time of [`distance`](Self::distance), within two seconds.
    pub fn estimate(&mut self) -> Result<Estimate, Error> {
        let estimate = self.call().bounds(Aim::Estimate)?;
        estimate.bounds.stopped().map_or(Ok(estimate), |stop| Err(stop.into()))
    }

    /// The distance from `word` to the code, with a nearest codeword.
    pub fn distance_to(&mut self, word: &[u8]) -> Result<Answer, Error> {
        self.call().distance_to(word)
    }

    /// The number of nonzero words of each weight from 0 to `max_weight`, or to the minimum distance if that is
    /// `None`. Weights past n are left out. Every nonzero multiple of a word counts. The error of a stopped count
    /// has the [weights that it finished](Error::finished_counts).
    pub fn count(&mut self, max_weight: Option<usize>) -> Result<Vec<u64>, Error> {
        self.call().census(max_weight, None)?.into_counts()
    }

    /// The same as [`count`](Self::count), for numbers of any size.
    pub fn exact_count(&mut self, max_weight: Option<usize>) -> Result<Vec<BigUint>, Error> {
        self.call().census(max_weight, None)?.into_exact_counts()
    }

    /// For an error model, the number of the lightest fault sets and their probability.
    pub fn lightest_fault_sets(&mut self) -> Result<FaultSets, Error> {
        if self.code.faults().is_none() {
            return Err(Error::invalid("only an error model has fault sets; count the words of a code"));
        }
        let census = self.call().census(None, None)?;
        let (weight, probability) = (census.bounds.upper(), census.probability.unwrap_or(0.0));
        Ok(FaultSets { weight, count: census.into_counts()?[weight], probability })
    }

    /// Passes each of the words that [`count`](Self::count) counts to `visit`, once, on the calling thread and in
    /// no fixed order. `Break` cancels the search. Returns the counts.
    pub fn for_each_word(
        &mut self,
        max_weight: Option<usize>,
        mut visit: impl FnMut(&[u8]) -> ControlFlow<()>,
    ) -> Result<Vec<u64>, Error> {
        self.call().census(max_weight, Some(&mut visit))?.into_counts()
    }

    /// The same words as a sorted list. A list that would pass the memory budget is refused with its size.
    pub fn words(&mut self, max_weight: Option<usize>) -> Result<Vec<Vec<u8>>, Error> {
        let budget = self.options.memory();
        let bytes_each = self.code.rows.columns() + 64;
        let mut words = Vec::new();
        let mut kept = Ok(());
        let counts = self.for_each_word(max_weight, |word| {
            if words.len() < budget / bytes_each {
                kept = keep_word(&mut words, word);
            }
            if kept.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        kept?;
        let counts = counts?;
        let total: u64 = counts.iter().sum();
        if total > words.len() as u64 {
            let bytes = u128::from(total) * bytes_each as u128;
            return Err(Error::too_large(format!(
                "a list of {total} words takes {bytes} bytes, past the memory budget of {budget}"
            )));
        }
        assert_eq!(words.len() as u64, total, "each word that was counted is listed once");
        words.sort_unstable();
        Ok(words)
    }

    /// The least weight of a word that differs from `word` by a trivial one, with such a word. For a quantum code that is the
    /// lightest operator that equals `word` up to stabilizers, and both are (X|Z).
    ///
    /// This and the next two questions need a quantum code, or [`logicals`](Self::logicals) or [`outside`](Self::outside).
    /// They start with a dense row reduction, and fail if they are stopped in it.
    ///
    /// ```
    /// use mindist::{QuantumCode, Search};
    ///
    /// // The repetition code on three qubits, whose stabilizers are ZZI and IZZ.
    /// let code = QuantumCode::css(2, 3, &[], &[1, 1, 0, 0, 1, 1])?;
    /// let zzz = [0, 0, 0, 1, 1, 1];
    /// assert_eq!(Search::quantum(&code).equivalent_to(&zzz)?.distance(), Some(1));
    /// let basis = Search::quantum(&code).logical_basis()?;
    /// assert_eq!([basis[0].upper(), basis[1].upper()], [1, 3]);
    /// # Ok::<(), mindist::Error>(())
    /// ```
    pub fn equivalent_to(&mut self, word: &[u8]) -> Result<Answer, Error> {
        self.call().equivalent_to(word)
    }

    /// A basis of the logical operators with the least weights: an answer for each, lightest first. The operators are
    /// independent modulo the stabilizers, but need not come in anticommuting pairs. A stop is an error.
    pub fn logical_basis(&mut self) -> Result<Vec<Answer>, Error> {
        self.call().logical_basis()
    }

    /// The words that [`count`](Self::count) counts, by logical class and weight, lightest first.
    pub fn count_by_class(&mut self, max_weight: Option<usize>) -> Result<Vec<ClassCount>, Error> {
        self.call().count_by_class(max_weight)
    }

    /// The number of words of each weight from 0 to n. For a stabilizer code these are the elements of its stabilizer group.
    ///
    /// The code must have a narrow trellis, or it or its dual must have at most 2^62 words, or its weights must be so divisible
    /// that the MacWilliams identities leave few counts open.
    pub fn weight_distribution(&mut self) -> Result<Vec<BigUint>, Error> {
        Ok(self.call().weight_distributions(false)?.remove(0))
    }

    /// The [`weight_distribution`](Self::weight_distribution), and that of the dual. The dual of a stabilizer group is its
    /// normalizer, and that of an additive code is the trace-Hermitian one.
    ///
    /// ```
    /// use mindist::{QuantumCode, Search};
    ///
    /// let code = QuantumCode::css(2, 4, &[1, 1, 1, 1], &[1, 1, 1, 1])?;
    /// let [stabilizer, normalizer] = Search::quantum(&code).weight_enumerators()?;
    /// assert_eq!(stabilizer, [1u8, 0, 0, 0, 3].map(Into::into));
    /// assert_eq!(normalizer, [1u8, 0, 18, 24, 21].map(Into::into));
    /// # Ok::<(), mindist::Error>(())
    /// ```
    pub fn weight_enumerators(&mut self) -> Result<[Vec<BigUint>; 2], Error> {
        Ok(self.call().weight_distributions(true)?.try_into().expect("two distributions"))
    }

    /// The number of cosets whose lightest vectors have each weight, from 0 to the covering radius. The memory budget must
    /// hold a byte for each coset, or a little over two bits for a binary code.
    ///
    /// ```
    /// use mindist::{Code, Search};
    ///
    /// let golay = Code::quadratic_residue(2, 23)?;
    /// assert_eq!(Search::new(&golay).coset_leader_weights()?, [1, 23, 253, 1771]);
    /// # Ok::<(), mindist::Error>(())
    /// ```
    pub fn coset_leader_weights(&mut self) -> Result<Vec<u64>, Error> {
        self.call().coset_leader_weights()
    }

    /// The dimension, by a row reduction that nobody can stop and that the next question does not repeat.
    pub(crate) fn reduce(&mut self) -> Result<usize, Error> {
        if matches!(self.code.kind, Kind::LargeField | Kind::Z4(_)) {
            return self.code.try_dimension();
        }
        let (input, poller) = (
            Input { code: self.code, left_out: self.left_out.as_ref(), refinement: None },
            &mut Poller::unlinked(),
        );
        let lowered = input.lower(input.preferred_form(&self.options, false, poller)?, &self.options, poller);
        Ok(self.lowered.insert(lowered.map_err(Abort::into_error)?).dimension)
    }

    /// `count` and `for_each_word` with the bounds that were found on the way.
    pub(crate) fn census(
        &mut self,
        max_weight: Option<usize>,
        visit: Callback<[u8]>,
    ) -> Result<Census, Error> {
        self.call().census(max_weight, visit)
    }
}

fn keep_word(words: &mut Vec<Vec<u8>>, word: &[u8]) -> Flow {
    // Many small allocations would use up the headroom unnoticed.
    let per_check = (1 << 20) / (word.len() + 32) + 1;
    if words.len() % per_check == per_check - 1 {
        memory::ensure(2 << 20)?;
    }
    memory::reserve(words, 1)?;
    words.push(memory::copy_of(word)?);
    Ok(())
}
