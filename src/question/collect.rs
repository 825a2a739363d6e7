//! Counts and lists the light words.

use super::Call;
use super::Given;
use super::findings::{Aim, Findings};
use super::parts::{Parts, Split};
use super::pieces::Pieces;
use super::route::Route;
use crate::code::Words;
use crate::error::Abort;
use crate::method::{Lighter, Target, Wanted, count_by_checks, count_words};
use crate::options::Options;
use crate::pulse::Flow;
use crate::run::{Callback, Goal, Runner};
use crate::structure::{Part, SparseSpace};
use crate::{Answer, BigUint, Code, Error};

/// The result of a count.
pub struct Census {
    /// The nonzero words of each weight.
    pub counts: Vec<u64>,
    /// The minimum distance, if it was asked for, and otherwise only the dimension.
    pub bounds: Answer,
}

impl Call<'_> {
    pub fn collect(self, max_weight: Option<usize>, on_word: Callback<[u8]>) -> Result<Census, Error> {
        self.refuse_proof_options("a count of words")?;
        let options = self.options;
        let request = Request { max_weight, is_listed: on_word.is_some(), options };
        let code = self.given.code;
        let mut present = on_word.map(|take| move |word: &[u8]| take(&code.present(word.into())));
        self.with_runner(Goal::default(), present.as_mut().map(|present| present as _), |given, runner| {
            let mut census = match Route::of(code, options, &mut runner.pulse())? {
                Route::Checks | Route::OnlyChecks => request.by_checks(code, runner),
                Route::Generators | Route::ChecksFirst(_) => request.by_generators(given, runner),
            }?;
            census.bounds.word = census.bounds.word.map(|word| code.present(word.into()).into_owned());
            Ok(census)
        })
    }
}

struct Request<'a> {
    max_weight: Option<usize>,
    is_listed: bool,
    options: &'a Options,
}

impl Request<'_> {
    /// The distance is known unless there is a greatest weight.
    fn wanted(&self, n: usize, runner: &Runner) -> Wanted<'static> {
        let limit = self.max_weight.or(runner.lightest().upper()).unwrap_or(n).min(n);
        let lighter = if self.max_weight.is_none() { Lighter::Absent } else { Lighter::Counted };
        Wanted { limit, lighter, listing: None }
    }

    fn by_generators(&self, given: &mut Given, runner: &mut Runner) -> Result<Census, Abort> {
        let space = given.space(runner)?;
        let mut findings = Findings::new(1);
        let mut parts = Parts::new(&space, self.options, runner)?;
        if self.max_weight.is_some() {
            parts.split(Split::All, &mut runner.pulse())?;
        } else if let Some(found) = self.find_distance(&mut parts, &mut findings, runner)? {
            let mut counts = vec![0u64; found.len()];
            add_counts(&mut counts, &found)?;
            return Ok(Census { counts, bounds: findings.conclude(Some(&space), runner) });
        }
        let wanted = self.wanted(space.length(), runner);
        let mut counts = vec![0u64; wanted.limit + 1];
        for summand in &parts.summands {
            let part = Part::new(&space, summand, &mut runner.pulse())?;
            let group = parts.group(&part, &mut runner.pulse())?;
            let wanted = Wanted { listing: self.is_listed.then_some(&part.embedding), ..wanted };
            add_counts(&mut counts, &count_words(Target::of(&part), group, wanted, self.options, runner)?)?;
        }
        Ok(Census { counts, bounds: findings.conclude(Some(&space), runner) })
    }

    /// Returns the counts if they came with it. The `parts` are left split for a count of the lightest words.
    fn find_distance(
        &self,
        parts: &mut Parts,
        findings: &mut Findings,
        runner: &mut Runner,
    ) -> Flow<Option<Vec<BigUint>>> {
        parts.split(Split::SomeLightest, &mut runner.pulse())?;
        // A word that was listed cannot be taken back when a lighter one turns up, and other processes do not count.
        if parts.summands.len() == 1 && !self.is_listed && runner.monitor.processes() == 1 {
            parts.split(Split::AllLightest, &mut runner.pulse())?;
            return findings.search_counting(parts, runner);
        }
        findings.search_parts(parts, Vec::new(), Aim::Distance, runner)?;
        parts.split(Split::AllLightest, &mut runner.pulse()).map(|()| None)
    }

    fn by_checks(&self, code: &Code, runner: &mut Runner) -> Result<Census, Abort> {
        let space = SparseSpace::of(code, true, &mut runner.pulse())?;
        let mut findings = Findings::new(1);
        let pieces = Pieces::new(&space, self.options, &mut runner.pulse())?;
        if self.max_weight.is_none() {
            pieces.prove(Vec::new(), f64::INFINITY, Aim::Distance, &mut findings, runner)?;
        }
        let wanted = self.wanted(space.length(), runner);
        let mut counts = vec![0u64; wanted.limit + 1];
        for piece in &space.pieces {
            let wanted = Wanted { listing: self.is_listed.then_some(&piece.embedding), ..wanted };
            add_counts(
                &mut counts,
                &count_by_checks(piece, pieces.group(piece), wanted, self.options, runner)?,
            )?;
        }
        Ok(Census { counts, bounds: findings.conclude(Some(&space), runner) })
    }
}

/// The total must fit as well as each count.
fn add_counts(counts: &mut [u64], found: &[BigUint]) -> Result<(), Error> {
    let total = found.iter().skip(1).sum::<BigUint>() + counts.iter().sum::<u64>();
    if u64::try_from(&total).is_err() {
        return Err(Error::too_large(format!(
            "there are {total} such words, which is past 64 bits; ask for the weight distribution"
        )));
    }
    for (count, found) in counts.iter_mut().zip(found).skip(1) {
        *count += u64::try_from(found).expect("less than the total");
    }
    Ok(())
}
