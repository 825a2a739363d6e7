//! Counts and lists the light words.

use super::Call;
use super::bounds::{Aim, Findings};
use super::parts::Parts;
use crate::method::{Listing, Wanted, count_words};
use crate::run::{Callback, Goal};
use crate::structure::Summand;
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
        self.with_runner(Goal::default(), on_word, |given, runner| {
            let basis = given.basis(runner)?;
            let n = basis.n();
            let mut findings = Findings::new(1);
            let mut parts = Parts::new(&basis, options, runner)?;
            // A word of minimum weight lies in one summand. A heavier one need not.
            if max_weight.is_none() || basis.k() == 0 {
                parts.summands = Summand::split(&basis, &mut runner.pulse())?;
                findings.search_parts(&parts, Vec::new(), Aim::Distance, runner)?;
            } else {
                parts.summands = vec![Summand::whole(&basis)];
            }
            let limit = max_weight.or(runner.lightest().upper()).unwrap_or(n).min(n);
            let mut counts = vec![0u64; limit + 1];
            for summand in &parts.summands {
                let listing = is_listed.then_some(Listing { coordinates: &summand.coordinates, n });
                let wanted = Wanted { limit, is_least_weight: max_weight.is_none(), listing };
                let found = parts.with_target(summand, runner, |target, group, runner| {
                    count_words(target, group, wanted, options, runner)
                })?;
                add_counts(&mut counts, &found)?;
            }
            Ok(Census { counts, bounds: findings.conclude(Some(&basis), runner) })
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
