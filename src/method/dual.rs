//! A method for codes of high rate: a sweep over the dual, and the MacWilliams identities.

use num_bigint::{BigInt, BigUint};

use super::windows::Histogram;
use super::{Method, Target};
use crate::code::Basis;
use crate::options::Options;
use crate::pulse::{Flow, Pulse};
use crate::run::{Resources, Runner, Sink, Step};
use crate::{Algorithm, Proof};

/// One step of the MacWilliams identities, in nanoseconds.
const KRAWTCHOUK_STEP: f64 = 400.0;
/// Against less than this, the sweep is not worth pricing.
const LEAST_TO_BEAT: f64 = 7.5e4;
/// The sweep is neither saved nor shared among processes, so such runs use it up to this cost only.
const LONGEST_UNSAVED: f64 = 3e10;
/// The bound falls short if a trivial word is the lightest, so with such words the sweep is priced this many times as high.
const TRIVIAL_WORD_RISK: f64 = 4.0;

pub(super) struct Dual<'a> {
    target: Target<'a>,
    is_forced: bool,
    /// The least weight that the distribution of the dual leaves possible, or 0 before the sweep.
    bound: usize,
}

impl<'a> Dual<'a> {
    /// `None` where it cannot be of use.
    pub fn new(target: Target<'a>, options: &Options) -> Option<Dual<'a>> {
        let forced = options.forced;
        let is_allowed = target.is_linear() && options.algorithm == Algorithm::Auto;
        let is_promising = 2 * target.code.k() > target.code.n() && !forced.names_windows() && !forced.sweep;
        (is_allowed && (forced.dual || is_promising)).then_some(Dual {
            target,
            is_forced: forced.dual,
            bound: 0,
        })
    }

    fn sweep(&self, runner: &Runner) -> Option<DualSweep<'a>> {
        DualSweep::plan(self.target.code, runner.lightest().limit(), runner.resources)
    }
}

impl Method for Dual<'_> {
    fn bound(&self) -> usize {
        self.bound
    }

    fn price(&mut self, to_beat: f64, runner: &mut Runner) -> Flow<Option<f64>> {
        if self.bound > 0 || (to_beat < LEAST_TO_BEAT && !self.is_forced) {
            return Ok(None);
        }
        let risk = if self.target.subcode.is_some() { TRIVIAL_WORD_RISK } else { 1.0 };
        let cost = self.sweep(runner).map(|sweep| if self.is_forced { 0.0 } else { risk * sweep.cost() });
        let is_saved = runner.monitor.saves_to_disk() || runner.monitor.processes() > 1;
        Ok(cost.filter(|&cost| cost < LONGEST_UNSAVED || !is_saved))
    }

    fn next_step(&mut self, runner: &mut Runner) -> Flow<Step> {
        Ok(self.sweep(runner).expect("the sweep was priced").histogram.step)
    }

    fn run_step(&mut self, _: Step, runner: &mut Runner) -> Flow {
        let counts = self.sweep(runner).expect("the sweep was priced").run(runner)?;
        self.bound = (1..counts.len()).find(|&weight| counts[weight].bits() > 0).unwrap_or(counts.len());
        Ok(())
    }

    fn explain(&self) -> Proof {
        let code = self.target.code;
        let n = code.n();
        let theorem =
            format!("the MacWilliams identities, from every word of the [{n},{}] dual", n - code.k());
        Proof { exhaustive: true, theorem: Some(theorem), ..Proof::by_windows(self.target, None, self.bound) }
    }
}

/// Counts the words of `code` of each weight from 0 to `limit`.
pub(super) struct DualSweep<'a> {
    code: &'a Basis,
    limit: usize,
    pub histogram: Histogram,
}

impl<'a> DualSweep<'a> {
    /// `None` if the words of the dual cannot be numbered.
    pub fn plan(code: &'a Basis, limit: usize, resources: &Resources) -> Option<DualSweep<'a>> {
        let histogram = Histogram::plan(&code.matrix.field, code.n(), code.n() - code.k(), resources)?;
        Some(DualSweep { code, limit, histogram })
    }

    pub fn cost(&self) -> f64 {
        let n = self.code.n() as f64;
        let k = self.code.k() as f64;
        // The weights that occur lie within a few deviations of their mean.
        let weights = n.min(6.0 * n.sqrt());
        self.histogram.cost + 4.0 * k * (n - k) + KRAWTCHOUK_STEP * weights * (self.limit + 2) as f64
    }

    /// The ledger is open for the histogram's step.
    pub fn run(&self, runner: &mut Runner) -> Flow<Vec<BigUint>> {
        let dual = self.code.dual(&mut runner.pulse())?;
        let counts = self.histogram.run(&dual, runner)?;
        macwilliams(&counts, self.code.matrix.field.q, self.limit.min(self.code.n()), &mut runner.pulse())
    }
}

/// The distribution up to weight `limit` of the dual of a code with the distribution `counts`.
pub(crate) fn macwilliams(counts: &[u64], q: usize, limit: usize, pulse: &mut Pulse) -> Flow<Vec<BigUint>> {
    let (n, q) = (counts.len() as i64 - 1, q as i64);
    let mut sums = vec![BigInt::ZERO; limit + 1];
    for (weight, &count) in (0i64..).zip(counts).filter(|(_, count)| **count > 0) {
        // `count` times the Krawtchouk polynomials at `weight`, by their three-term recurrence.
        let mut previous = BigInt::ZERO;
        let mut current = BigInt::from(count);
        for (degree, sum) in (0i64..).zip(&mut sums) {
            pulse.beat(200 + current.bits() as usize / 4)?;
            *sum += &current;
            let next = &current * ((n - degree) * (q - 1) + degree - q * weight)
                - previous * ((q - 1) * (n - degree + 1));
            previous = std::mem::replace(&mut current, next / (degree + 1));
        }
    }
    let size: u64 = counts.iter().sum();
    Ok(sums.into_iter().map(|sum| BigUint::try_from(sum / size).expect("counts are not negative")).collect())
}
