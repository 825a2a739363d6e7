//! The one boundary of the C interface: checks the arguments, converts them, and stops panics.

use std::ffi::{CStr, CString, OsStr};
use std::mem::{offset_of, zeroed};
use std::ops::ControlFlow;
use std::os::unix::ffi::OsStrExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};
use std::{ptr, slice};

use libc::{c_char, c_int};

use super::convert::{borrow, choice, natural, read_struct, seconds, stated_size};
use super::handle::{handle, mindist_problem};
use super::rows::{Rows, in_sector, read_code, refuse_matrix_options};
use super::types::*;
use crate::code::check_size;
use crate::error::Abort;
use crate::polling::Poller;
use crate::run::{Clock, Intake};
use crate::{Algorithm, Answer, Code, Error, ErrorKind, Kernel, Progress, Search, Stop, WordHistory, memory};

/// The sizes in the first release, which a `size` of zero stands for.
const FIRST_OPTIONS_SIZE: usize = offset_of!(mindist_options, resume_size) + size_of::<usize>();
const FIRST_RESULT_SIZE: usize = offset_of!(mindist_result, message) + 256;

/// What a question may tell the caller beside its return value.
pub(super) struct Reply<'a> {
    pub options: &'a mindist_options,
    pub result: mindist_result,
    started: Instant,
    /// The length of the code, the bytes of one of its words, and the most that a word can weigh.
    pub length: usize,
    pub word_length: usize,
    pub greatest_weight: usize,
}

/// Where the code of a call comes from.
pub(super) enum Source {
    Matrix(Rows),
    Problem(*const mindist_problem),
}

impl Source {
    /// The problem that the source and the options describe.
    ///
    /// # Safety
    ///
    /// Each pointer is NULL or valid as the header describes.
    pub unsafe fn take_in(self, reply: &mut Reply) -> Result<mindist_problem, Error> {
        let options = reply.options;
        // SAFETY: the caller vouches for the pointers.
        unsafe {
            match self {
                Source::Matrix(Rows { entries, k, n }) => {
                    let (k, n) = (natural(k, "k")?, natural(n, "n")?);
                    let code = reply.stoppably(n, |poller| {
                        in_sector(read_code(entries, k, n, options, poller)?, options, poller)
                    })?;
                    Ok(mindist_problem { code, left_out: None })
                }
                Source::Problem(problem) => {
                    let mindist_problem { code, left_out } = handle(problem)?;
                    refuse_matrix_options(options)?;
                    let code =
                        reply.stoppably(code.length(), |poller| in_sector(code.clone(), options, poller))?;
                    Ok(mindist_problem { code, left_out: left_out.clone() })
                }
            }
        }
    }
}

/// Puts `question` to the code.
///
/// # Safety
///
/// Each pointer is NULL or valid as the header describes.
pub(super) unsafe fn call(
    source: Source,
    options: *const mindist_options,
    result: *mut mindist_result,
    question: impl FnOnce(&mut Search, &mut Reply) -> Result<c_int, Error>,
) -> c_int {
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        guarded(options, result, |reply| {
            let mindist_problem { code, left_out } = source.take_in(reply)?;
            reply.length = code.length();
            (reply.word_length, reply.greatest_weight) = (code.word_bytes(), code.greatest_weight());
            let mut search = left_out.iter().fold(configure(&code, reply.options)?, Search::outside);
            search.options.started = Some(reply.started);
            question(&mut search, reply)
        })
    }
}

/// Runs `work`, turns its errors and panics into statuses, and passes the result on.
///
/// # Safety
///
/// Each pointer is NULL or valid as the header describes.
pub(super) unsafe fn guarded(
    options: *const mindist_options,
    result: *mut mindist_result,
    work: impl FnOnce(&mut Reply) -> Result<c_int, Error>,
) -> c_int {
    let started = Instant::now();
    // SAFETY: the caller vouches for the pointers, and zero is a valid value of every field.
    unsafe {
        let result_size =
            if result.is_null() { Ok(0) } else { stated_size(result.cast(), FIRST_RESULT_SIZE, "result") };
        let Ok(result_size) = result_size else { return MINDIST_ERROR_ARGUMENT };
        let options = read_struct(options, FIRST_OPTIONS_SIZE, "options");
        let defaults = zeroed();
        let blank = mindist_result { dimension: -1, upper: c_int::MAX, ..zeroed() };
        let mut reply = Reply {
            options: options.as_ref().unwrap_or(&defaults),
            result: blank,
            started,
            length: 0,
            word_length: 0,
            greatest_weight: 0,
        };
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            options.as_ref().map_err(Error::clone)?;
            write_statement(reply.options, "");
            work(&mut reply)
        }));
        let status = match outcome {
            Ok(Ok(value)) => value,
            Ok(Err(error)) => reply.fail(status_of(error.kind()), &error.to_string()),
            Err(panic) => {
                let cause = panic
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(panic.downcast_ref::<&str>().copied());
                reply.fail(MINDIST_ERROR_INTERNAL, cause.unwrap_or("an internal fault"))
            }
        };
        if !result.is_null() {
            // The caller's `size` stays, and fields that this release lacks read as zero.
            let start = size_of::<usize>();
            let end = result_size.min(size_of::<mindist_result>());
            result.cast::<u8>().add(start).write_bytes(0, result_size - start);
            result
                .cast::<u8>()
                .add(start)
                .copy_from_nonoverlapping((&raw const reply.result).cast::<u8>().add(start), end - start);
        }
        status
    }
}

fn status_of(kind: ErrorKind) -> c_int {
    match kind {
        ErrorKind::InvalidArgument => MINDIST_ERROR_ARGUMENT,
        ErrorKind::TooLarge => MINDIST_ERROR_TOO_LARGE,
        ErrorKind::InvalidField => MINDIST_ERROR_FIELD,
        ErrorKind::InvalidEntry => MINDIST_ERROR_ENTRY,
        ErrorKind::KernelUnavailable => MINDIST_ERROR_KERNEL,
        ErrorKind::NotAnAutomorphism => MINDIST_ERROR_AUTOMORPHISM,
        ErrorKind::Checkpoint => MINDIST_ERROR_CHECKPOINT,
        ErrorKind::Stopped(Stop::TimeLimit) => MINDIST_STOPPED_TIME_LIMIT,
        ErrorKind::Stopped(Stop::Cancelled) => MINDIST_STOPPED_CANCELLED,
    }
}

impl Reply<'_> {
    /// Runs `work` on a code of length `n` under the time limit and the progress callback, before there is a search.
    pub fn stoppably<T>(
        &mut self,
        n: usize,
        work: impl FnOnce(&mut Poller) -> Result<T, Abort>,
    ) -> Result<T, Error> {
        let options = self.options;
        // SAFETY: a reply is made only by `guarded`, whose caller vouches for the callback.
        let mut report = |progress: &Progress| unsafe { report_progress(options, progress) };
        let mut intake =
            Intake::new(n, Clock { started: self.started, time_limit: time_limit(options)? }, &mut report);
        let outcome = work(&mut Poller::new(&mut intake));
        // A word over Z4 may weigh more than its length.
        if intake.stop.is_some() && n > 0 && options.code_kind != MINDIST_CODE_Z4 {
            self.result.upper = n as c_int;
        }
        outcome.map_err(|abort| abort.or_stop(intake.stop))
    }

    fn fail(&mut self, status: c_int, message: &str) -> c_int {
        // A warning about a checkpoint says more than that the search was stopped.
        if self.result.message[0] == 0 {
            write_text(&mut self.result.message, message);
        }
        status
    }

    /// Passes the bounds on, and fails if the search was stopped.
    pub fn bounds(&mut self, answer: &Answer) -> Result<(), Error> {
        let result = &mut self.result;
        let options = self.options;
        result.dimension = answer.dimension().map_or(-1, |k| k as c_int);
        result.lower = answer.lower() as c_int;
        result.upper = answer.upper() as c_int;
        result.has_word = answer.word().is_some().into();
        (result.found_after, result.times_met_again) = in_numbers(answer.history());
        result.assumed = answer.is_assumed().into();
        result.resumed = answer.is_resumed().into();
        result.kernel =
            Kernel::ALL.iter().position(|&kernel| kernel == answer.kernel()).unwrap_or(0) as c_int;
        write_text(&mut result.message, answer.warning().unwrap_or(""));
        // SAFETY: a reply is made only by `guarded`, whose caller vouches for the buffers and the callback.
        unsafe {
            if !options.word.is_null() {
                options.word.write_bytes(0, self.word_length);
                answer
                    .word()
                    .into_iter()
                    .for_each(|word| options.word.copy_from_nonoverlapping(word.as_ptr(), self.word_length));
            }
            if !options.proof.is_null() && options.proof_size > 0 {
                let lines: Vec<String> = answer.proofs().iter().map(ToString::to_string).collect();
                write_text(slice::from_raw_parts_mut(options.proof, options.proof_size), &lines.join("\n"));
            }
            write_statement(options, answer.statement().unwrap_or(""));
            if let (Some(take), Some(bytes)) = (options.snapshot, &answer.snapshot) {
                take(bytes.as_ptr(), bytes.len(), options.user_data);
            }
        }
        answer.stopped().map_or(Ok(()), |stop| Err(stop.into()))
    }

    /// The distance of a question that ends only when it is exact or stopped.
    pub fn distance(&mut self, answer: &Answer) -> Result<c_int, Error> {
        self.bounds(answer)?;
        Ok(answer.distance().expect("the search ran to its end") as c_int)
    }
}

/// # Safety
///
/// The buffer for it in `options` is NULL or valid.
unsafe fn write_statement(options: &mindist_options, text: &str) {
    if !options.statement.is_null() && options.statement_size > 0 {
        // SAFETY: the caller vouches for the buffer.
        write_text(unsafe { slice::from_raw_parts_mut(options.statement, options.statement_size) }, text);
    }
}

/// `buffer` is not empty.
fn write_text(buffer: &mut [c_char], text: &str) {
    let length = (0..buffer.len().min(text.len() + 1)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    buffer.iter_mut().zip(&text.as_bytes()[..length]).for_each(|(place, &byte)| *place = byte as c_char);
    buffer[length] = 0;
}

/// # Safety
///
/// The pointers in `options` are NULL or valid as the header describes.
pub(super) unsafe fn configure<'a>(
    code: &'a Code,
    options: &'a mindist_options,
) -> Result<Search<'a>, Error> {
    let mut search = Search::new(code);
    let own = &mut search.options;
    own.threads = natural(options.threads, "threads")?;
    own.memory = options.memory;
    own.algorithm = choice(Algorithm::ALL, options.algorithm, "algorithm")?;
    own.kernel = choice(Kernel::ALL, options.kernel, "kernel")?;
    own.lower_bound = natural(options.lower_bound, "lower_bound")?;
    own.target = options.target;
    own.no_symmetry = options.no_symmetry != 0;
    own.seed = options.seed;
    own.saved_rows = natural(options.saved_rows, "saved_rows")?;
    own.unrolling = natural(options.unrolling, "unrolling")?;
    own.scalar = options.scalar != 0;
    own.checkpoint_interval = seconds(options.checkpoint_interval, "checkpoint_interval")?;
    own.time_limit = time_limit(options)?;
    let count = natural(options.automorphism_count, "automorphism_count")?;
    let n = code.length();
    check_size(count, n)?;
    memory::ensure(count * (8 * n + 64))?;
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        for images in borrow(options.automorphisms, count * n, "automorphisms")?.chunks(n.max(1)) {
            search = search.automorphism(&images.iter().map(|&image| image as usize).collect::<Vec<_>>());
        }
        if !options.checkpoint.is_null() {
            search = search.checkpoint(OsStr::from_bytes(CStr::from_ptr(options.checkpoint).to_bytes()));
        }
        if !options.certificate.is_null() {
            search = search.certificate(OsStr::from_bytes(CStr::from_ptr(options.certificate).to_bytes()));
        }
        if options.resume_size > 0 {
            if !options.checkpoint.is_null() {
                return Err(Error::invalid(
                    "a search resumes from a checkpoint or from a snapshot, not from both",
                ));
            }
            // The record that is decoded from the copy takes as much again.
            memory::ensure(options.resume_size.saturating_mul(3))?;
            search.options.resume = Some(borrow(options.resume, options.resume_size, "resume")?.to_vec());
        }
    }
    search.options.wants_snapshot = options.snapshot.is_some();
    if options.progress.is_none() {
        return Ok(search);
    }
    // SAFETY: the caller vouches for the callback.
    Ok(search.on_progress(|progress| unsafe { report_progress(options, progress) }))
}

fn time_limit(options: &mindist_options) -> Result<Option<Duration>, Error> {
    (options.time_limit != 0.0).then(|| seconds(options.time_limit, "time_limit")).transpose()
}

/// # Safety
///
/// The progress callback in `options` is NULL or valid.
pub(super) unsafe fn report_progress(options: &mindist_options, progress: &Progress) -> ControlFlow<()> {
    let Some(report) = options.progress else { return ControlFlow::Continue(()) };
    let warning = progress.warning.as_deref().and_then(|warning| CString::new(warning).ok());
    let (found_after, times_met_again) = in_numbers(progress.history);
    let progress = mindist_progress {
        size: size_of::<mindist_progress>(),
        elapsed: progress.elapsed.as_secs_f64(),
        seconds_left: progress.seconds_left.unwrap_or(-1.0),
        warning: warning.as_deref().map_or(ptr::null(), CStr::as_ptr),
        lower: progress.lower as c_int,
        upper: progress.upper as c_int,
        level: progress.level as c_int,
        found_after,
        times_met_again,
    };
    // SAFETY: the caller vouches for the callback.
    flow(unsafe { report(&progress, options.user_data) })
}

fn in_numbers(history: Option<WordHistory>) -> (f64, u64) {
    history.map_or((0.0, 0), |history| (history.found_after.as_secs_f64(), history.times_met_again))
}

/// What a callback's return value asks for.
pub(super) fn flow(returned: c_int) -> ControlFlow<()> {
    if returned == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}
