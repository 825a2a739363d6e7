//! The function that tests many problems against one target.

use libc::c_int;

use super::call::{configure, guarded, report_progress};
use super::convert::{borrow, natural};
use super::handle::{handle, mindist_problem};
use super::rows::{refuse_matrix_options, sector_of};
use super::types::*;
use crate::error::Abort;
use crate::polling::Poller;
use crate::screening::Screening;
use crate::{Code, Error, Progress, Search};

/// Tests `count` problems side by side on all threads, and returns the number that pass. `verdicts[i]` becomes 1 if problem i has
/// a dimension of at least `least_dimension` and a distance of at least d, 0 if it has not, and -1 if its time limit came first.
///
/// The time limit holds for each problem. The progress has only its `elapsed`. Automorphisms, checkpoints and certificates are
/// refused, and no word is returned.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_at_least_each(
    problems: *const *const mindist_problem,
    count: c_int,
    d: c_int,
    least_dimension: c_int,
    verdicts: *mut i8,
    options: *const mindist_options,
    result: *mut mindist_result,
) -> c_int {
    // SAFETY: the caller vouches for the pointers and the callback.
    unsafe {
        guarded(options, result, |reply| {
            let (count, options) = (natural(count, "count")?, reply.options);
            refuse_matrix_options(options)?;
            if options.automorphism_count != 0 || verdicts.is_null() && count > 0 {
                return Err(Error::invalid(
                    "a screening takes no automorphisms, and needs a place for its verdicts",
                ));
            }
            let problems = borrow(problems, count, "problems")?.iter().map(|&problem| handle(problem));
            let (problems, sector) = (problems.collect::<Result<Vec<_>, _>>()?, sector_of(options)?);
            let in_sector = |problem: &&mindist_problem| match sector {
                Some(sector) => {
                    problem.code.in_sector(sector, &mut Poller::unlinked()).map_err(Abort::into_error)
                }
                None => Ok(problem.code.clone()),
            };
            let (codes, any_code) =
                (Vec::from_iter(problems.iter().map(in_sector)), Code::from_generator(2, 0, &[])?);
            let search_of = |index: usize| {
                let search = Search::new(codes[index].as_ref().map_err(Error::clone)?);
                Ok(problems[index].left_out.iter().fold(search, Search::outside))
            };
            let (d, least_dimension) = (natural(d, "d")?, natural(least_dimension, "least_dimension")?);
            let screening = Screening {
                count,
                search_of,
                options: &configure(&any_code, options)?.options,
                d,
                least_dimension,
            };
            let found = screening.run(&mut |elapsed| {
                let progress = Progress {
                    lower: 0,
                    upper: 0,
                    history: None,
                    level: 0,
                    elapsed,
                    seconds_left: None,
                    warning: None,
                };
                report_progress(options, &progress)
            })?;
            for (index, verdict) in found.iter().enumerate() {
                verdicts.add(index).write(verdict.map_or(-1, i8::from));
            }
            Ok(found.iter().filter(|&&verdict| verdict == Some(true)).count() as c_int)
        })
    }
}
