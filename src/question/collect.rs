//! Counts and lists the light words.

use super::Call;
use super::findings::{Aim, Findings};
use super::parts::{Parts, Split};
use crate::method::{Target, Wanted, count_words};
use crate::run::{Callback, Goal};
use crate::structure::Part;
use crate::{Answer, BigUint, Error};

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
        let is_listed = on_word.is_some();
        let code = self.given.code;
        let mut present = on_word.map(|take| move |word: &[u8]| take(&code.present(word.into())));
        self.with_runner(Goal::default(), present.as_mut().map(|present| present as _), |given, runner| {
            let space = given.space(runner)?;
            let n = space.length();
            let mut findings = Findings::new(1);
            let mut parts = Parts::new(&space, options, runner)?;
            if max_weight.is_none() {
                parts.split(Split::SomeLightest, &mut runner.pulse())?;
                findings.search_parts(&parts, Vec::new(), Aim::Distance, runner)?;
            }
            parts.split(
                if max_weight.is_none() { Split::AllLightest } else { Split::All },
                &mut runner.pulse(),
            )?;
            let limit = max_weight.or(runner.lightest().upper()).unwrap_or(n).min(n);
            let mut counts = vec![0u64; limit + 1];
            for summand in &parts.summands {
                let part = Part::new(&space, summand, &mut runner.pulse())?;
                let group = parts.group(&part, &mut runner.pulse())?;
                let listing = is_listed.then_some(&part.embedding);
                let wanted = Wanted { limit, is_least_weight: max_weight.is_none(), listing };
                add_counts(&mut counts, &count_words(Target::of(&part), group, wanted, options, runner)?)?;
            }
            let mut bounds = findings.conclude(Some(&space), runner);
            bounds.word = bounds.word.map(|word| code.present(word.into()).into_owned());
            Ok(Census { counts, bounds })
        })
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
