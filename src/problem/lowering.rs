//! Lowers each kind of code to a [`WholeProblem`]. This is the last place that knows the kinds.

use std::ops::Range;
use std::sync::Arc;

use super::given::GivenChecks;
use super::whole::{OWN_TRIVIAL_ROWS, ReducedChecks, WholeProblem};
use crate::Error;
use crate::code::{Basis, Code, Elimination, Kind, Matrix, Observables, Reduced, Sector, Sparse, Term};
use crate::code::{check_generator_size, check_size, is_sparse, twisted};
use crate::error::Abort;
use crate::options::Options;
use crate::polling::{Flow, Poller};
use crate::tuning::lowering::{HEAVIEST_SPARSE_COLUMN, QUICK_GENERATORS, QUICK_GENERATORS_WITH_CHECKPOINT};
use crate::tuning::trellis;

/// What the caller asks about.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub code: &'a Code,
    /// A linear code whose words do not count. Its checks are the caller's observables.
    pub left_out: Option<&'a Code>,
    pub refinement: Option<&'a Refinement>,
}

/// Narrows a code with observables down to some of its logical classes. All its rows vanish on the trivial words.
pub(crate) struct Refinement {
    /// Further checks.
    pub checks: Arc<Sparse>,
    /// They take the place of the code's own.
    pub observables: Matrix,
    /// A word of the one class that is left, up to a factor, if the question is about that word.
    pub word: Option<Vec<u8>>,
}

/// What a problem starts from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Generators,
    /// The checks as they were given, with no dense row reduction.
    Checks,
}

impl Input<'_> {
    /// Whether the rows of the code define its words without a dense row reduction.
    pub fn has_form(self, form: Form) -> bool {
        let code = self.code;
        form == Form::Generators && code.kind != Kind::ErrorModel
            || code.has_checks() && (!matches!(code.kind, Kind::Css(_)) || code.has_pure_rows())
    }

    /// A generator matrix shows more structure than checks do, so it is made at once if that is quick. A search
    /// for a `mere_upper_bound` does without one wherever the checks are sparse.
    pub fn preferred_form(
        self,
        options: &Options,
        mere_upper_bound: bool,
        poller: &mut Poller,
    ) -> Flow<Form> {
        let code = self.code;
        if code.kind == Kind::ErrorModel {
            return Ok(Form::Checks);
        }
        if !code.has_checks() || !options.can_search_checks() {
            return Ok(Form::Generators);
        }
        let (field, rows, columns) = (code.rows.field(), code.rows.count(), code.rows.columns());
        let mut cost = Reduced::cost_from_checks(field, rows, columns);
        if code.kind != Kind::Linear {
            let observables = columns.saturating_sub(2 * rows) as f64;
            cost = 8.0 * cost + observables * observables * field.addition_cost(field.stride(columns)) as f64;
        }
        // A checkpoint of the generators opens with every matrix of the code, which is worth some waiting.
        let quick =
            if options.checkpoint.is_some() { QUICK_GENERATORS_WITH_CHECKPOINT } else { QUICK_GENERATORS };
        let is_worth_it = options.forced.no_generators
            || mere_upper_bound && is_sparse(rows, columns, code.rows.nonzeros(poller)?)
            || cost >= quick && code.rows.nonzeros(poller)? <= HEAVIEST_SPARSE_COLUMN * columns;
        Ok(if is_worth_it && self.has_form(Form::Checks) { Form::Checks } else { Form::Generators })
    }

    /// The code has this `form`.
    pub fn lower(self, form: Form, options: &Options, poller: &mut Poller) -> Result<WholeProblem, Abort> {
        let code = self.code;
        let (columns, length) = (code.rows.columns(), code.length());
        let mut whole = WholeProblem {
            field: code.rows.field().clone(),
            columns,
            length,
            dimension: 0,
            support: match code.kind {
                Kind::Css(Some(Sector::X)) => 0..length,
                Kind::Css(Some(Sector::Z)) => length..columns,
                _ => 0..columns,
            },
            block_size: if matches!(code.kind, Kind::Css(_)) { length } else { columns },
            generators: None,
            checks: None,
            faults: code.faults().cloned(),
            observables: None,
            given: None,
            given_generators: (length >= trellis::SHORTEST && code.kind == Kind::Linear && !code.by_checks)
                .then(|| code.rows.clone()),
            origin: self.refinement.is_none().then(|| code.clone()),
            forced: options.forced,
            fingerprint_end: None,
        };
        self.check_left_out()?;
        match form {
            _ if whole.faults.is_some() => Ok(keep_faults(&mut whole, options)?),
            Form::Generators => self.find_generators(&mut whole, poller),
            Form::Checks => self.keep_checks(&mut whole, poller),
        }?;
        Ok(whole)
    }

    fn find_generators(self, whole: &mut WholeProblem, poller: &mut Poller) -> Result<(), Abort> {
        let code = self.code;
        let mut basis;
        if matches!(code.kind, Kind::Linear | Kind::Additive) {
            basis = code.basis(poller)?;
            whole.dimension = basis.k();
        } else {
            let group = Basis::echelon(&*code.rows.dense(poller)?, poller)?;
            check_generator_size(whole.columns - group.k(), whole.columns)?;
            // All that commutes with the centre of the group is the group, and what commutes with all of it.
            let normaliser =
                Basis::echelon(&commutant(&group, poller)?.matrix.above(&group.matrix, poller)?, poller)?;
            whole.dimension = (normaliser.k() - group.k()) / 2;
            if whole.dimension == 0 {
                let stabilizers = Basis::echelon(&commutant(&normaliser, poller)?.matrix, poller)?;
                basis = rows_within(stabilizers, &whole.support, poller)?;
            } else {
                basis = rows_within(normaliser, &whole.support, poller)?;
                let trivial = rows_within(group, &whole.support, poller)?;
                whole.observables = Some(Observables::of_subcode(&basis, &trivial, poller)?);
            }
        }
        if let Some(further) = self.further_checks() {
            let subcode = Observables { rows: further.to_dense(poller)? }.trivial_words(&basis, poller)?;
            basis = Basis::echelon(&subcode.matrix, poller)?;
        }
        if let Some(chosen) = self.chosen_observables(whole, poller)? {
            whole.observables = Some(chosen.in_normal_form(&basis, poller)?);
        }
        whole.generators = Some(Arc::new(basis));
        whole.given = GivenChecks::of(code, self.left_out, self.further_checks(), whole.dimension > 0);
        whole.fingerprint_end = whole.has_qudits().then_some(2);
        Ok(())
    }

    fn keep_checks(self, whole: &mut WholeProblem, poller: &mut Poller) -> Result<(), Abort> {
        let code = self.code;
        let checks_of = |has_logical_qudits, poller: &mut Poller| {
            GivenChecks::of(code, self.left_out, None, has_logical_qudits)
                .expect("the code has checks")
                .make(poller)
        };
        let mut reduced =
            ReducedChecks { checks: checks_of(true, poller)?, elimination: None, trivial_span: None };
        if code.kind != Kind::Linear || reduced.checks.trivial.rows() > 0 {
            reduced.trivial_span = Some(Elimination::of(&reduced.checks.trivial, poller)?);
        }
        let trivial_rank = reduced.trivial_span.as_ref().map_or(0, Elimination::rank);
        if code.kind == Kind::Linear || !code.by_checks {
            reduced.elimination = Some(reduced.eliminated(poller)?);
        }
        // The checks of a stabilizer code are its stabilizers, with X and Z exchanged.
        whole.dimension =
            whole.columns - reduced.elimination.as_deref().map_or(trivial_rank, Elimination::rank);
        if code.kind != Kind::Linear {
            whole.dimension = (whole.dimension - trivial_rank) / 2;
            if whole.dimension == 0 {
                reduced = ReducedChecks {
                    checks: checks_of(false, poller)?,
                    elimination: None,
                    trivial_span: None,
                };
            }
        }
        // The dimension is that of the code without these.
        if let Some(further) = self.further_checks() {
            reduced.checks.rows.append(&further, Some, poller)?;
            reduced.elimination = None;
        }
        if code.kind != Kind::Linear || reduced.trivial_span.is_none() || self.refinement.is_some() {
            whole.observables = self.chosen_observables(whole, poller)?;
            reduced.trivial_span.take_if(|_| whole.observables.is_some());
        }
        let kind = match code.kind {
            Kind::Linear => 3,
            Kind::Css(Some(Sector::X)) => 4,
            Kind::Css(Some(Sector::Z)) => 5,
            Kind::Css(None) => 6,
            _ => 7,
        };
        let has_own_trivial_rows = self.left_out.is_some() || !code.by_checks;
        whole.fingerprint_end = Some(kind + if has_own_trivial_rows { OWN_TRIVIAL_ROWS } else { 0 });
        whole.checks = Some(Box::new(reduced));
        Ok(())
    }

    fn further_checks(self) -> Option<Arc<Sparse>> {
        self.refinement.map(|refinement| refinement.checks.clone()).filter(|checks| checks.rows() > 0)
    }

    pub fn check_left_out(self) -> Result<(), Error> {
        let (code, Some(other)) = (self.code, self.left_out) else { return Ok(()) };
        let name = if other.by_checks { "the logicals" } else { "the words to leave out" };
        let sizes = |code: &Code| format!("length {} over GF({})", code.length(), code.field_size());
        let cause = if code.kind == Kind::ErrorModel {
            format!("{name} go with a code; the observables of an error model are chosen by their numbers")
        } else if !matches!(code.kind, Kind::Linear | Kind::LargeField | Kind::Css(Some(_))) {
            format!("{name} go with a linear code, or with one sector of a CSS code; choose a sector")
        } else if !other.is_linear_over_any_field() {
            format!("{name} must be a plain matrix over a field, not a quantum or an additive code")
        } else if (other.length(), other.field_size()) != (code.length(), code.field_size()) {
            format!("{name} have {}, and the code has {}", sizes(other), sizes(code))
        } else {
            return Ok(());
        };
        Err(Error::invalid(cause))
    }

    /// Those of the refinement, or else the checks of the code that is left out, on the columns of the whole problem.
    fn chosen_observables(
        self,
        whole: &WholeProblem,
        poller: &mut Poller,
    ) -> Result<Option<Observables>, Abort> {
        if let Some(refinement) = self.refinement {
            return Ok(Some(Observables { rows: refinement.observables.copy(poller)? }));
        }
        let Some(other) = self.left_out else { return Ok(None) };
        let checks = if other.by_checks {
            other.rows.sparse(poller)?
        } else {
            check_size(other.length().saturating_sub(other.rows.count()), other.length())?;
            Arc::new(Sparse::of(&other.reduce(poller)?.into_checks(poller)?.matrix, poller)?)
        };
        let mut rows = Sparse::empty(&whole.field, whole.columns);
        rows.append(
            &checks,
            |term| Some(Term::new(whole.support.start + term.column(), term.value)),
            poller,
        )?;
        if whole.has_qudits() {
            let products = rows.products(&*self.code.rows.sparse(poller)?, poller)?;
            if let Some(row) = (0..rows.rows()).find(|&row| !products.row(row).is_empty()) {
                let (own, opposite) = if whole.support.start == 0 { ("X", "Z") } else { ("Z", "X") };
                return Err(Error::invalid(if other.by_checks {
                    format!(
                        "row {} of the logicals does not commute with every {own} generator of the code; \
                         the {own} sector takes logical {opposite} operators",
                        row + 1
                    )
                } else {
                    format!("the words to leave out must span every {own} generator of the code")
                })
                .into());
            }
        }
        check_size(rows.rows(), rows.columns)?;
        Ok(Some(Observables { rows: rows.to_dense(poller)? }))
    }
}

/// An error model stays as it is, and the reductions make its checks.
fn keep_faults(whole: &mut WholeProblem, options: &Options) -> Result<(), Error> {
    whole.dimension = whole.faults.as_ref().map_or(0, |faults| faults.chosen.len());
    whole.fingerprint_end = Some(1);
    let cause = if whole.dimension == 0 {
        "the model has no observable, so there is no distance; a circuit declares one with OBSERVABLE_INCLUDE"
            .into()
    } else if !options.can_search_checks() {
        format!(
            "the {} algorithm does not search an error model; use auto, clusters or trellis",
            options.algorithm
        )
    } else if !options.automorphisms.is_empty() {
        "an error model takes no automorphisms, since those of its reductions are found unaided".into()
    } else {
        return Ok(());
    };
    Err(Error::invalid(cause))
}

/// All that commutes with the operators (X|Z).
fn commutant(operators: &Basis, poller: &mut Poller) -> Flow<Basis> {
    Basis::echelon(&twisted(&operators.matrix, poller)?, poller)?.dual(poller)
}

/// The rows of `group` that lie on the `support`. None of them lies partly on it.
fn rows_within(group: Basis, support: &Range<usize>, poller: &mut Poller) -> Flow<Basis> {
    if support.len() == group.n() {
        return Ok(group);
    }
    let rows: Vec<usize> = (0..group.k()).filter(|&row| support.contains(&group.pivots[row])).collect();
    let matrix: Matrix = group.matrix.select(&rows, &Vec::from_iter(0..group.n()), poller)?;
    Ok(Basis { matrix, pivots: rows.iter().map(|&row| group.pivots[row]).collect() })
}
