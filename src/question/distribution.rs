//! The whole weight distribution: by a trellis, by a sweep over the code, or by one over its dual with the MacWilliams identities.

use super::call::Call;
use crate::error::Abort;
use crate::method::{Histogram, distribution_by_trellis, macwilliams};
use crate::options::Options;
use crate::problem::{Form, Input};
use crate::reduction::undivided;
use crate::run::{Goal, Runner};
use crate::tuning::Work;
use crate::tuning::sweep::FEW_WORDS;
use crate::tuning::trellis::LEAST_RIVAL_SWEEP;
use crate::{Algorithm, BigUint, Error, memory};

impl Call<'_> {
    pub fn weight_distribution(self) -> Result<Vec<BigUint>, Error> {
        self.refuse_proof_options("a weight distribution")?;
        self.refuse_certificate("a weight distribution")?;
        self.refuse_unless_linear("a weight distribution")?;
        let (input, options, code) = (self.input, self.options, self.input.code);
        let field = code.rows.field();
        let q = field.q;
        let n = code.length();
        self.with_runner(Goal::default(), None, |_, runner| {
            let reduced = code.reduce(&mut runner.poller())?;
            let k = reduced.dimension();
            let is_direct = 2 * k <= n || (q as f64).powi(k as i32) < FEW_WORDS;
            let swept = if is_direct { k } else { n - k };
            let histogram =
                Histogram::plan(field, n, swept, runner.resources).filter(|_| k == 0 || options.algorithm != Algorithm::Trellis);
            let sweep_work = histogram.as_ref().map_or(Work::INFINITY, |histogram| histogram.cost);
            if let Some(counts) = by_trellis(input, options, sweep_work, runner)? {
                return Ok(counts);
            }
            let histogram = histogram.ok_or_else(|| {
                let no_trellis = "no trellis was found that fits in the memory budget";
                Error::too_large(match options.algorithm {
                    Algorithm::Trellis => format!("{no_trellis}; raise it, or use auto"),
                    Algorithm::Auto => format!("the smaller of the code and its dual has {q}^{swept} words, past the limit of 2^62, and {no_trellis}"),
                    _ => format!("the smaller of the code and its dual has {q}^{swept} words, past the limit of 2^62"),
                })
            })?;
            if is_direct {
                let basis = reduced.into_basis(&mut runner.poller())?;
                return Ok(histogram.count(&basis, runner)?.into_iter().map(BigUint::from).collect());
            }
            let bytes = n as f64 * k as f64 * (q as f64).log2() / 8.0;
            if bytes > runner.resources.memory as f64 {
                let message =
                    format!("the weight distribution takes {bytes:.0} bytes, past the memory budget");
                return Err(Error::too_large(message).into());
            }
            memory::ensure(2 * bytes as usize)?;
            let checks = reduced.into_checks(&mut runner.poller())?;
            Ok(macwilliams(&histogram.count(&checks, runner)?, q, n, &mut runner.poller())?)
        })
    }
}

/// `None` unless a trellis takes less than the work of the sweep.
fn by_trellis(
    input: Input,
    options: &Options,
    sweep_work: Work,
    runner: &mut Runner,
) -> Result<Option<Vec<BigUint>>, Abort> {
    if sweep_work < LEAST_RIVAL_SWEEP || ![Algorithm::Auto, Algorithm::Trellis].contains(&options.algorithm) {
        return Ok(None);
    }
    let whole = match input.lower(Form::Generators, options, &mut runner.poller()) {
        // A sweep over the dual needs no generator matrix.
        Err(Abort::Failed(_)) => return Ok(None),
        lowered => lowered?,
    };
    Ok(distribution_by_trellis(&undivided(&whole), sweep_work, runner)?)
}
