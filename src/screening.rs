//! Tests many codes against one target. Each thread takes one code after another.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use crate::options::Options;
use crate::{Error, Progress, Search, Stop, memory};

const REPORT_INTERVAL: Duration = Duration::from_millis(50);
/// Once no code waits, a search starts again on all threads if it has this many times its past still to go.
const RESTART_RATIO: f64 = 4.0;

pub(crate) struct Screening<'a, SearchOf> {
    pub count: usize,
    /// Gives the search of each code, whose options are then replaced.
    pub search_of: SearchOf,
    pub options: &'a Options,
    pub d: usize,
    pub least_dimension: usize,
}

/// Whether a code passes. `None` if its time limit came first.
type Verdict = Option<bool>;

impl<'c, SearchOf: Fn(usize) -> Result<Search<'c>, Error> + Sync> Screening<'_, SearchOf> {
    /// `report` runs on the calling thread about every 50 ms, and may cancel the whole call.
    pub fn run(&self, report: &mut dyn FnMut(Duration) -> ControlFlow<()>) -> Result<Vec<Verdict>, Error> {
        let (started, options) = (Instant::now(), self.options);
        if options.checkpoint.is_some() || options.resume.is_some() || options.certificate.is_some() {
            return Err(Error::invalid("a checkpoint or a certificate serves one code, and not a screening"));
        }
        let all_cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if options.threads == 0 { all_cores() } else { options.threads };
        let side_by_side = threads.min(self.count).max(1);
        let (next, is_ended, mut next_report) =
            (AtomicUsize::new(0), AtomicBool::new(false), REPORT_INTERVAL);
        let mut is_cancelled = false;
        let mut poll = || {
            if started.elapsed() >= next_report {
                next_report = started.elapsed() + REPORT_INTERVAL;
                is_cancelled = is_cancelled || report(started.elapsed()).is_break();
                is_ended.fetch_or(is_cancelled, Relaxed);
            }
        };
        // Each outcome is `None` if the code is worth all threads.
        let work = |poll: &mut dyn FnMut()| {
            let mut outcomes = Vec::new();
            for index in
                std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&index| index < self.count)
            {
                let should_end = |progress: &Progress| {
                    poll();
                    let is_long =
                        progress.seconds_left > Some(RESTART_RATIO * progress.elapsed.as_secs_f64());
                    is_ended.load(Relaxed)
                        || is_long && threads > 1 && next.load(Relaxed) >= self.count + side_by_side - 1
                };
                let outcome = self.test(index, 1, options.memory() / side_by_side, should_end);
                is_ended.fetch_or(outcome.is_err(), Relaxed);
                outcomes.push((index, outcome));
                poll();
                if is_ended.load(Relaxed) {
                    break;
                }
            }
            outcomes
        };
        let mut outcomes = std::thread::scope(|scope| {
            let (sender, inbox) = channel();
            for _ in 0..if side_by_side > 1 { memory::affordable_threads(side_by_side - 1) } else { 0 } {
                let sender = sender.clone();
                // The calling thread takes the codes of a thread that the system refuses.
                let _ =
                    std::thread::Builder::new().spawn_scoped(scope, move || sender.send(work(&mut || {})));
            }
            drop(sender);
            let mut outcomes = work(&mut poll);
            loop {
                match inbox.recv_timeout(REPORT_INTERVAL) {
                    Ok(more) => outcomes.extend(more),
                    Err(RecvTimeoutError::Timeout) => poll(),
                    Err(RecvTimeoutError::Disconnected) => break outcomes,
                }
            }
        });
        outcomes.sort_by_key(|(index, outcome)| (outcome.is_ok(), *index));
        let mut verdicts = Vec::with_capacity(self.count);
        for (index, outcome) in outcomes {
            let verdict = match outcome? {
                None if !is_ended.load(Relaxed) => self.test(index, threads, options.memory(), |_| {
                    poll();
                    is_ended.load(Relaxed)
                })?,
                verdict => verdict,
            };
            verdicts.extend(verdict);
        }
        if verdicts.len() == self.count && !is_ended.into_inner() {
            Ok(verdicts)
        } else {
            Err(Stop::Cancelled.into())
        }
    }

    /// `None` if `should_end` has ended the search.
    fn test(
        &self,
        index: usize,
        threads: usize,
        memory: usize,
        mut should_end: impl FnMut(&Progress) -> bool,
    ) -> Result<Option<Verdict>, Error> {
        let named = |error: Error| Error::new(error.kind(), format!("candidate {}: {error}", index + 1));
        let mut search: Search = (self.search_of)(index).map_err(named)?;
        search.options = Options { threads, memory: memory.max(1), ..self.options.clone() };
        if self.least_dimension > 0 && search.reduce().map_err(named)? < self.least_dimension {
            return Ok(Some(Some(false)));
        }
        let watch = |progress: &Progress| {
            if should_end(progress) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let answer = search.on_progress(watch).at_least(self.d).map_err(named)?;
        Ok((answer.stopped() != Some(Stop::Cancelled)).then(|| answer.is_at_least(self.d)))
    }
}
