//! The whole weight distribution of a code, and that of its dual.
//!
//! It comes from the cheapest of three: a sweep over the smaller of the two codes, a trellis, and counts of light words. The
//! MacWilliams identities give the rest. The code of a stabilizer code is its stabilizer group, and its dual is the normalizer.

use super::call::Call;
use super::light_counts::LightCounts;
use crate::code::{Basis, Kind, Rows, Sparse, Term, by_symbol, check_generator_size, twisted};
use crate::error::Abort;
use crate::method::{Histogram, distribution_by_trellis, macwilliams};
use crate::options::Options;
use crate::polling::{Flow, Poller};
use crate::problem::{Form, Input};
use crate::reduction::undivided;
use crate::run::{Goal, Runner};
use crate::tuning::Work;
use crate::tuning::enumerator::{LEAST_RIVAL_PER_CUBE, LONGEST};
use crate::tuning::sweep::FEW_WORDS;
use crate::tuning::trellis::LEAST_RIVAL_SWEEP;
use crate::{Algorithm, BigUint, Code, Error, memory};

const QUESTION: &str = "a weight distribution";

impl Call<'_> {
    /// With `wants_dual`, the distribution of the dual follows that of the code.
    pub fn weight_distributions(self, wants_dual: bool) -> Result<Vec<Vec<BigUint>>, Error> {
        let (options, code) = (self.options, self.input.code);
        self.refuse_proof_options(QUESTION)?;
        self.refuse_certificate(QUESTION)?;
        let is_stabilizer_code = code.by_checks && matches!(code.kind, Kind::Quantum | Kind::Css(None));
        let is_paired = self.input.left_out.is_none() && (is_stabilizer_code || code.kind == Kind::Additive);
        if !is_paired && matches!(code.kind, Kind::Quantum | Kind::Css(_)) {
            return Err(Error::invalid(format!(
                "{QUESTION} is computed for a whole stabilizer code, not for a sector or a subsystem code"
            )));
        } else if !is_paired {
            self.refuse_unless_linear(QUESTION)?;
        }
        self.with_runner(Goal::default(), None, |_, runner| {
            let counts = if is_paired {
                of_pairs(code, options, runner)
            } else {
                of_linear_code(code, None, options, runner)
            }?;
            let alphabet = code.rows.field_size().pow(1 + u32::from(is_paired));
            let of_dual = wants_dual.then(|| transformed(&counts, alphabet, runner)).transpose()?;
            Ok([counts].into_iter().chain(of_dual).collect())
        })
    }
}

/// If the code is the image of one on pairs of columns, then `pairs` has that code and its dual.
fn of_linear_code(
    code: &Code,
    pairs: Option<[Basis; 2]>,
    options: &Options,
    runner: &mut Runner,
) -> Result<Vec<BigUint>, Abort> {
    let (field, n) = (code.rows.field(), code.length());
    let (q, length) = (field.q, pairs.as_ref().map_or(n, |[basis, _]| basis.n() / 2));
    // Each nonzero pair has q nonzero entries in the image.
    let stride = if pairs.is_some() { q } else { 1 };
    let reduced = code.reduce(&mut runner.poller())?;
    let k = reduced.dimension();
    let is_direct = 2 * k <= n || (q as f64).powi(k as i32) < FEW_WORDS;
    let swept = if is_direct { k } else { n - k };
    let histogram = Histogram::plan(field, n, swept, runner.resources)
        .filter(|_| k == 0 || options.algorithm != Algorithm::Trellis);
    let sweep_work = histogram.as_ref().map_or(Work::INFINITY, |histogram| histogram.cost);

    let rival = if options.forced.light_counts { Work::INFINITY } else { sweep_work };
    let mut light_counts = None;
    if options.algorithm == Algorithm::Auto
        && length <= LONGEST
        && rival > LEAST_RIVAL_PER_CUBE * (length as f64).powi(3)
    {
        let (are_paired, poller) = (pairs.is_some(), &mut runner.poller());
        let bases = pairs
            .map_or_else(|| Ok::<_, Abort>([code.basis(poller)?, code.as_checks().basis(poller)?]), Ok)?;
        light_counts = LightCounts::plan(bases, are_paired, rival, poller)?;
    }
    let counts = match (
        by_trellis(code, options, light_counts.as_ref().map_or(sweep_work, |plan| plan.cost), runner)?,
        light_counts,
    ) {
        (Some(counts), _) => counts,
        (None, Some(plan)) => return plan.distribution(options, runner),
        (None, None) => {
            let histogram = histogram.ok_or_else(|| too_many_words(q, swept, options))?;
            if is_direct {
                let basis = reduced.into_basis(&mut runner.poller())?;
                histogram.count(&basis, runner)?.into_iter().map(BigUint::from).collect()
            } else {
                check_memory(n, k as f64 * (q as f64).log2(), runner)?;
                let checks = reduced.into_checks(&mut runner.poller())?;
                macwilliams(&histogram.count(&checks, runner)?, q, n, &mut runner.poller())?
            }
        }
    };
    Ok(counts.into_iter().step_by(stride).take(length + 1).collect())
}

fn too_many_words(q: usize, dimension: usize, options: &Options) -> Error {
    let no_trellis = "no trellis was found that fits in the memory budget";
    let too_many =
        format!("the smaller of the code and its dual has {q}^{dimension} words, past the limit of 2^62");
    Error::too_large(match options.algorithm {
        Algorithm::Trellis => format!("{no_trellis}; raise it, or use auto"),
        Algorithm::Auto => {
            format!("{too_many}, the MacWilliams identities leave too many counts open, and {no_trellis}")
        }
        _ => too_many,
    })
}

/// For the span of the rows (X|Z) of a stabilizer or an additive code.
fn of_pairs(code: &Code, options: &Options, runner: &mut Runner) -> Result<Vec<BigUint>, Abort> {
    let (n, q, poller) = (code.length(), code.rows.field_size(), &mut runner.poller());
    if q * q > 256 {
        return Err(Error::invalid(format!("{QUESTION} of a quantum code needs a field up to GF(16)")).into());
    }
    let own = Basis::echelon(&*code.rows.dense(poller)?, poller)?;
    check_generator_size(2 * n, (q + 1) * n)?;
    let dual = Basis::echelon(&twisted(&own.matrix, poller)?, poller)?.dual(poller)?;
    if own.k() <= dual.k() {
        return of_linear_code(&linear_image(&code.rows, poller)?, Some([own, dual]), options, runner);
    }
    let image = linear_image(&dual.matrix.copy(poller)?.into(), poller)?;
    transformed(&of_linear_code(&image, Some([dual, own]), options, runner)?, q * q, runner)
}

/// The linear code in which each pair (x, z) becomes the q + 1 entries z and x + λz, of which q are nonzero unless the pair is zero.
fn linear_image(rows: &Rows, poller: &mut Poller) -> Flow<Code> {
    let (field, n) = (rows.field(), rows.columns() / 2);
    let mut side_by_side = Sparse::empty(field, 2 * n);
    side_by_side.append(
        &*rows.sparse(poller)?,
        |term| Some(Term::new(term.column() % n * 2 + term.column() / n, term.value)),
        poller,
    )?;
    let mut image = Sparse::empty(field, (field.q + 1) * n);
    for row in side_by_side.iter() {
        poller.add_work(20 * field.q * row.len())?;
        image.push(by_symbol(row, 2).flat_map(|(symbol, [x, z])| {
            let entries = (0..field.q).map(move |factor| field.add(x, field.mul(factor as u8, z))).chain([z]);
            ((field.q + 1) * symbol..).zip(entries).map(|(column, entry)| Term::new(column, entry))
        }))?;
    }
    Ok(Code::spanned_by(image))
}

/// The distribution of the dual, where a symbol has `alphabet` values.
fn transformed(counts: &[BigUint], alphabet: usize, runner: &mut Runner) -> Result<Vec<BigUint>, Abort> {
    let n = counts.len() - 1;
    check_memory(n, n as f64 * (alphabet as f64).log2(), runner)?;
    Ok(macwilliams(counts, alphabet, n, &mut runner.poller())?)
}

/// For a distribution whose numbers have this many `bits`.
fn check_memory(n: usize, bits: f64, runner: &Runner) -> Result<(), Abort> {
    let bytes = n as f64 * bits / 8.0;
    if bytes > runner.resources.memory as f64 {
        return Err(Error::too_large(format!(
            "the weight distribution takes {bytes:.0} bytes, past the memory budget"
        ))
        .into());
    }
    Ok(memory::ensure(2 * bytes as usize)?)
}

/// `None` unless a trellis takes less than the `rival` work.
fn by_trellis(
    code: &Code,
    options: &Options,
    rival: Work,
    runner: &mut Runner,
) -> Result<Option<Vec<BigUint>>, Abort> {
    if rival < LEAST_RIVAL_SWEEP
        || options.forced.light_counts
        || ![Algorithm::Auto, Algorithm::Trellis].contains(&options.algorithm)
    {
        return Ok(None);
    }
    let input = Input { code, left_out: None, refinement: None };
    let whole = match input.lower(Form::Generators, options, &mut runner.poller()) {
        // A sweep over the dual needs no generator matrix.
        Err(Abort::Failed(_)) => return Ok(None),
        lowered => lowered?,
    };
    Ok(distribution_by_trellis(&undivided(&whole), rival, runner)?)
}
