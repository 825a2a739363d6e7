//! Counts and lists the light words.

use super::call::Call;
use super::certifying::Request;
use super::findings::{Aim, Findings};
use super::parts::Opened;
use super::z4;
use crate::checkpoint::SavedQuestion;
use crate::code::Kind;
use crate::error::Abort;
use crate::run::{Callback, Counted, Goal, Lighter, Runner};
use crate::{Answer, BigUint, Error, Stop};

/// The result of a count.
pub struct Census {
    /// The nonzero words of each weight from 0. After a stop it ends with the last weight that was finished.
    pub counts: Vec<BigUint>,
    /// For the lightest fault sets of an error model, if they were counted and not listed: the sum over them of the product
    /// of their probabilities.
    pub probability: Option<f64>,
    /// Why the count ended early, if it did.
    pub stop: Option<Stop>,
    /// The minimum distance, if it was asked for, and otherwise only the dimension.
    pub bounds: Answer,
}

impl Census {
    /// The counts, unless the count was stopped.
    pub(crate) fn into_counts(self) -> Result<Vec<u64>, Error> {
        match self.stop {
            None => self.counts_in_64_bits(),
            Some(stop) => Err(Error::from(stop).with_finished_counts(self.counts_in_64_bits()?)),
        }
    }

    /// The same for numbers of any size. The error has the finished counts if they fit in 64 bits.
    pub(crate) fn into_exact_counts(self) -> Result<Vec<BigUint>, Error> {
        match self.stop {
            None => Ok(self.counts),
            Some(stop) => {
                Err(Error::from(stop).with_finished_counts(self.counts_in_64_bits().unwrap_or_default()))
            }
        }
    }

    /// Their total must fit as well as each of them.
    pub(crate) fn counts_in_64_bits(&self) -> Result<Vec<u64>, Error> {
        let total: BigUint = self.counts.iter().sum();
        if u64::try_from(&total).is_err() {
            return Err(Error::too_large(format!(
                "there are {total} such words, which is past 64 bits; ask for the exact count or the weight distribution, or use the command"
            )));
        }
        Ok(self.counts.iter().map(|count| count.try_into().expect("less than the total")).collect())
    }
}

/// The search for the distance, and the count that follows it or takes its place.
struct Stages {
    proof: Findings,
    count: Findings,
    is_listed: bool,
}

impl Call<'_> {
    pub fn census(self, max_weight: Option<usize>, on_word: Callback<[u8]>) -> Result<Census, Error> {
        let (input, options, is_listed) = (self.input, self.options, on_word.is_some());
        let n = input.code.length();
        if let (Kind::Z4(metric), false) = (input.code.kind, is_listed) {
            self.refuse_options_of_small_fields()?;
            let counted = max_weight.map_or(z4::Counted::Lightest, z4::Counted::UpTo);
            let (bounds, counts) = self.over_z4(metric, Goal::default(), counted)?;
            let counts = counts.unwrap_or_else(|| {
                vec![
                    BigUint::ZERO;
                    bounds.lower.min(max_weight.map_or(usize::MAX, |weight| weight.saturating_add(1)))
                ]
            });
            return Ok(Census { counts, probability: None, stop: bounds.stop, bounds });
        }
        self.refuse_unless_lowerable()?;
        self.refuse_paper_algorithm("a count of words")?;
        if is_listed {
            // A resumed list would repeat the words of the units that were broken off.
            self.refuse_proof_options("a list of words")?;
        }
        if max_weight.is_some() {
            self.refuse_certificate("the words up to a weight")?;
        }
        let request = Request::open(input, None, options)?;
        let max_weight = max_weight.map(|weight| weight.min(n));
        let question =
            (!is_listed).then(|| max_weight.map_or(SavedQuestion::CountOfLightest, SavedQuestion::CountUpTo));
        let mut present = on_word.map(|take| move |word: &[u8]| take(&input.code.present(word.into())));
        self.with_runner(
            Goal::default(),
            present.as_mut().map(|present| present as _),
            |mut lowered, runner| {
                runner.monitor.is_count_to_follow = true;
                runner.monitor.status.lower = 1;
                let mut stages = Stages { proof: Findings::new(1), count: Findings::new(1), is_listed };
                let outcome =
                    Opened::new(input, &mut lowered, question, options, runner).and_then(|opened| {
                        match max_weight {
                            Some(limit) => stages.count_words(
                                &opened,
                                Counted { limit, lighter: Lighter::Counted },
                                runner,
                            ),
                            None => stages.count_lightest(&opened, runner),
                        }
                    });
                let stop = runner.monitor.stop.filter(|_| outcome.is_err());
                let Stages { proof, count, .. } = stages;
                let outcome = outcome.and_then(|()| count.refuse_if_all_left_out(input));
                let bounds = proof.conclude(outcome, input, lowered.as_ref(), request.as_ref(), runner)?;
                let limit = max_weight.unwrap_or(bounds.upper);
                let finished =
                    if stop.is_some() { limit.min(count.lower.max(bounds.lower).max(1) - 1) } else { limit };
                let has_probability = input.code.faults().is_some() && max_weight.is_none() && !is_listed;
                let probability = (has_probability && stop.is_none()).then_some(count.probability);
                let mut counts = count.counts;
                counts.resize(finished + 1, BigUint::ZERO);
                // A count of fault sets saturates.
                if has_probability && counts[finished] >= u64::MAX.into() {
                    return Err(Error::too_large(
                        "there are 2^64 or more lightest fault sets, which is past the limit",
                    )
                    .into());
                }
                Ok(Census { counts, probability, stop, bounds })
            },
        )
    }
}

impl Stages {
    fn count_words(&mut self, opened: &Opened, words: Counted, runner: &mut Runner) -> Result<(), Abort> {
        self.count = Findings::new(1);
        self.count.search(opened, Aim::Count { words, is_listed: self.is_listed }, runner)
    }

    /// A count of the lightest words meets all that the end of the proof would, so it takes that end's place where it can.
    fn count_lightest(&mut self, opened: &Opened, runner: &mut Runner) -> Result<(), Abort> {
        let saved = runner.monitor.journal.as_ref().and_then(|journal| journal.count());
        // A word that was listed cannot be taken back when a lighter one turns up, and other processes do not count.
        // A certificate has no step for a count.
        let mut may_prove_by_count = !self.is_listed
            && opened.options.certificate.is_none()
            && opened.whole.faults.is_none()
            && runner.monitor.processes() == 1
            && saved.is_none_or(|saved| saved.lighter == Lighter::Unknown);
        loop {
            let aim = if may_prove_by_count { Aim::DistanceBeforeCount } else { Aim::Distance };
            self.proof = Findings::new(1);
            self.proof.search(opened, aim, runner)?;
            if self.proof.is_empty && opened.whole.faults.is_some() {
                self.count.is_empty = true;
                return Ok(());
            }
            let limit = runner.lightest().upper().unwrap_or(opened.whole.length);
            if self.proof.lower >= limit || !may_prove_by_count {
                return self.count_words(opened, Counted { limit, lighter: Lighter::Absent }, runner);
            }
            let outcome = self.count_words(opened, Counted { limit, lighter: Lighter::Unknown }, runner);
            let is_lightest = runner.lightest().upper() == Some(limit)
                && self.count.counts.iter().take(limit).all(|count| count.bits() == 0);
            if is_lightest && self.count.lower > self.proof.lower {
                self.proof.proofs = std::mem::take(&mut self.count.proofs);
                self.proof.lower = self.count.lower;
                return outcome;
            }
            self.count = Findings::new(1);
            match outcome {
                // A sweep has shown that there is a lighter word, but not which.
                Ok(()) => may_prove_by_count = false,
                // The count has met a lighter word.
                Err(Abort::Stopped) if runner.monitor.stop.is_none() => {}
                failure => return failure,
            }
        }
    }
}
