//! A problem in the form that the methods search.
//!
//! It starts with a generator matrix or with sparse checks. The other form is made only when a method asks for it.

use std::sync::{Arc, OnceLock};

use super::fault_sets::FaultSets;
use super::given::GivenChecks;
use super::timeline::Timeline;
use super::whole::WholeProblem;
use crate::code::{
    Basis, Checks, Code, Elimination, Embedding, Field, Observables, Reduced, Rows, Symbols, check_size,
};
use crate::polling::{Flow, Poller};
use crate::structure::{Automorphism, CheckSpace, Divisibility};
use crate::tuning::Work;

pub(crate) struct Problem {
    /// It holds the field, and sends each word to one of the whole problem.
    pub embedding: Embedding,
    /// For each symbol, a column of the whole problem that automorphisms move as they move the symbol.
    pub coordinates: Vec<usize>,
    /// The field of the pairs of neighbouring columns, if those are the symbols.
    pub alphabet: Option<Field>,
    /// A word of the coset, if the words are those of a coset of the code.
    pub offset: Option<Vec<u64>>,
    pub observables: Option<Observables>,
    pub divisibility: Divisibility,
    /// That of the code as a linear space, trivial words included.
    pub dimension: usize,
    /// Present if the columns are the faults of a circuit whose rounds repeat.
    pub timeline: Option<Box<Timeline<Problem>>>,
    /// Present if the columns stand for several faults each, and a count is to be of the fault sets.
    pub fault_sets: Option<Box<FaultSets>>,
    /// The code as it was given, which holds the words of this problem.
    pub origin: Option<Code>,
    /// This many of the last columns are punctured, and add nothing to a weight. Only the clusters search such a problem.
    pub weightless: usize,
    pub(super) unpunctured: OnceLock<Option<Box<Problem>>>,
    pub may_make_generators: bool,
    pub(super) generators: OnceLock<Arc<Basis>>,
    /// The row reduction of the checks, if the problem started from those.
    pub(super) elimination: Option<Arc<Elimination>>,
    pub(super) checks: KnownChecks,
    /// The generators of a linear code that this problem is a proper summand of.
    pub(super) parent: Option<Arc<Basis>>,
}

/// An empty cell has not been worth filling, and `None` in it stands for dense checks.
#[derive(Default)]
pub(super) struct KnownChecks {
    pub source: Option<Arc<GivenChecks>>,
    /// The rows of the whole code, where those are generators instead.
    pub generator_source: Option<Rows>,
    pub given: OnceLock<Option<Box<Checks>>>,
    pub found: OnceLock<Option<Box<Checks>>>,
    pub dense: OnceLock<Box<Checks>>,
    /// The trivial rows of the given checks span all trivial words, so they determine the observables.
    pub do_trivial_rows_span: bool,
}

/// What a problem starts from.
pub(crate) enum Representation {
    Generators(Arc<Basis>),
    Checks(Checks, Arc<Elimination>),
}

impl Problem {
    /// A problem on some columns of `whole`, with single columns as its symbols and nothing yet known of its weights.
    pub fn new(whole: &WholeProblem, representation: Representation, embedding: Embedding) -> Problem {
        let mut problem = Problem::standalone(representation, embedding);
        problem.may_make_generators = !whole.forced.no_generators;
        problem.origin.clone_from(&whole.origin);
        if problem.elimination.is_some() {
            problem.checks.do_trivial_rows_span = whole.observables.is_none();
        } else {
            problem.checks.source = whole.given.clone();
            problem.checks.generator_source = whole.given_generators.clone();
        }
        if problem.embedding.columns.is_some() && !whole.has_qudits() {
            problem.parent = whole.generators.clone();
        }
        problem
    }

    /// The problem of a linear code that is no part of a whole one.
    pub fn of_generators(code: &Basis, poller: &mut Poller) -> Flow<Problem> {
        let generators = Representation::Generators(Arc::new(Basis::echelon(&code.matrix, poller)?));
        let mut problem = Problem::standalone(generators, Embedding::identity(&code.matrix.field, code.n()));
        problem.divisibility = Divisibility::of(&code.matrix, Symbols::Single, None, poller)?;
        Ok(problem)
    }

    /// A problem that takes nothing from a whole one.
    pub(super) fn standalone(representation: Representation, embedding: Embedding) -> Problem {
        let mut problem = Problem {
            coordinates: embedding.columns.clone().unwrap_or_else(|| (0..embedding.length).collect()),
            alphabet: None,
            offset: None,
            observables: None,
            divisibility: Divisibility::NONE,
            dimension: 0,
            timeline: None,
            fault_sets: None,
            origin: None,
            weightless: 0,
            unpunctured: OnceLock::new(),
            may_make_generators: false,
            generators: OnceLock::new(),
            elimination: None,
            checks: KnownChecks::default(),
            parent: None,
            embedding,
        };
        match representation {
            Representation::Generators(basis) => {
                problem.dimension = basis.k();
                problem.generators = basis.into();
            }
            Representation::Checks(checks, elimination) => {
                problem.dimension = checks.rows.columns - elimination.rank();
                problem.elimination = Some(elimination);
                problem.checks.given = Some(Box::new(checks)).into();
            }
        }
        problem
    }

    pub fn field(&self) -> &Field {
        &self.embedding.field
    }

    pub fn symbols(&self) -> Symbols<'_> {
        self.alphabet.as_ref().map_or(Symbols::Single, Symbols::Paired)
    }

    /// The number of symbols.
    pub fn length(&self) -> usize {
        self.coordinates.len()
    }

    pub fn columns(&self) -> usize {
        self.length() * self.symbols().width()
    }

    /// Whether its words are those of a linear code, by the Hamming weight.
    pub fn is_linear(&self) -> bool {
        self.offset.is_none() && self.alphabet.is_none()
    }

    /// Whether they are those of a linear code over GF(2).
    pub fn is_binary(&self) -> bool {
        self.is_linear() && self.field().q == 2
    }

    /// Whether a codeword is trivial.
    pub fn is_trivial(&self, word: &[u64]) -> bool {
        self.observables.as_ref().is_some_and(|observables| observables.vanish_on(word))
    }

    /// Whether a vector is a word that counts.
    pub fn holds(&self, word: &[u64], poller: &mut Poller) -> Flow<bool> {
        let field = self.field();
        let mut codeword = word.to_vec();
        match &self.offset {
            Some(offset) => field.add_scaled(&mut codeword, offset, field.neg(1)),
            None if field.weight(word) == 0 || self.is_trivial(word) => return Ok(false),
            None => {}
        }
        match self.check_space() {
            Some(checks) => {
                poller.add_work(2 * checks.rows.nonzeros())?;
                Ok(checks.rows.annihilates(&field.unpack(&codeword, self.columns())))
            }
            None => self.generators(poller)?.contains(codeword, poller),
        }
    }

    /// The row reduction of the checks, if the problem started from those.
    pub fn elimination(&self) -> Option<&Elimination> {
        self.elimination.as_deref()
    }

    /// The checks that the problem started from, if it did.
    pub fn check_space(&self) -> Option<CheckSpace<'_>> {
        let (span, checks) = (self.elimination()?, self.checks.given.get()?.as_ref()?);
        Some(CheckSpace { rows: &checks.rows, span, observables: self.observables.as_ref() })
    }

    /// The generator matrix in echelon form, if it has been made.
    pub fn known_generators(&self) -> Option<&Basis> {
        self.generators.get().map(|basis| &**basis)
    }

    /// The work that `generators` would take. `None` if the matrix would be past the limits.
    pub fn generator_cost(&self) -> Option<Work> {
        let Some(Some(checks)) = self.checks.given.get().filter(|_| self.generators.get().is_none()) else {
            return Some(0.0);
        };
        let (rows, columns) = (checks.rows.rows(), self.columns());
        let fits = self.may_make_generators && check_size(rows.max(self.dimension), columns).is_ok();
        fits.then(|| Reduced::cost_from_checks(self.field(), rows, columns))
    }

    /// The generator matrix in echelon form. The caller has seen that it has a `generator_cost`.
    pub fn generators(&self, poller: &mut Poller) -> Flow<&Basis> {
        if let Some(basis) = self.known_generators() {
            return Ok(basis);
        }
        let checks = self.any_checks(poller)?.rows.to_dense(poller)?;
        let basis = Reduced::of_checks(&checks, poller)?.into_basis(poller)?;
        Ok(self.generators.get_or_init(|| Arc::new(basis)))
    }

    /// The trivial words, if there are observables.
    pub fn trivial_words(&self, poller: &mut Poller) -> Flow<Option<Basis>> {
        let Some(observables) = &self.observables else { return Ok(None) };
        observables.trivial_words(self.generators(poller)?, poller).map(Some)
    }

    /// The work of adding up the rows of one information set, as deep as words of weight `limit` demand. That is seldom
    /// less than a search takes, and it is far quicker to work out than a plan.
    pub fn enumeration_cost(&self, limit: usize) -> Work {
        let (field, rows) = (self.field(), self.dimension.div_ceil(self.symbols().width()));
        let units = (self.symbols().alphabet(field).q - 1) as f64;
        let level = (limit * rows / self.length()).min(rows / 2).min(12);
        let sums =
            (0..level).fold(1.0, |sums, taken| sums * units * (rows - taken) as f64 / (taken + 1) as f64);
        let stride = field.stride(self.columns());
        let per_sum =
            if units == 1.0 { 0.6 + 0.45 * stride as f64 } else { 1.4 * field.addition_cost(stride) as f64 };
        60.0 + sums / (field.q - 1) as f64 * (per_sum + 12.0 * level as f64 / rows.max(1) as f64)
    }

    /// Those `candidates` that map the code to itself, and its trivial words too.
    pub fn verified(&self, candidates: Vec<Automorphism>, poller: &mut Poller) -> Flow<Vec<Automorphism>> {
        let mut verified = Vec::new();
        let trivial = if self.elimination.is_none() && !candidates.is_empty() {
            self.trivial_words(poller)?
        } else {
            None
        };
        let weighing = self.columns() - self.weightless;
        let keeps_weights = |candidate: &Automorphism| {
            (weighing..self.columns()).all(|column| candidate.images[column] >= weighing)
        };
        for candidate in candidates.into_iter().filter(keeps_weights) {
            let is_automorphism = match self.check_space() {
                Some(checks) => candidate.dual(self.field()).maps_checks(checks, checks, poller)?,
                None => {
                    candidate.preserves(self.generators(poller)?, poller)?
                        && trivial
                            .as_ref()
                            .map_or(Ok(true), |trivial| candidate.preserves(trivial, poller))?
                }
            };
            verified.extend(is_automorphism.then_some(candidate));
        }
        Ok(verified)
    }

    /// The same for `candidates` that are known to preserve the code, or the whole problem.
    pub(super) fn admitted(
        &self,
        candidates: Vec<Automorphism>,
        poller: &mut Poller,
    ) -> Flow<Vec<Automorphism>> {
        let is_plain = self.observables.is_none()
            && self.alphabet.is_none()
            && !self.embedding.splits_entries
            && self.weightless == 0;
        if is_plain { Ok(candidates) } else { self.verified(candidates, poller) }
    }
}
