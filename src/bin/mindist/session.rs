//! Answers the codes of the input in their order: small ones side by side, and large ones on all threads.

use std::io::{self, BufWriter, Stdout, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::RwLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use mindist::internal::{Entry, Ranks, explained, in_sector, shared_with, started_at};
use mindist::{Code, Error, ErrorKind, Progress, Search, Sector, Stop};

use crate::arguments::Arguments;
use crate::display::{Display, describe, note};
use crate::input::Input;
use crate::quantum::{self, Sectors, Spelling};
use crate::queue::Queue;
use crate::report::{self, Report};
use crate::side_files::SideFiles;
use crate::watch::Watch;
use crate::{Failure, Status, batch, catch_signals, changes};

/// A code that needs more seconds than this on one thread gets all of them, and a progress bar.
const LONGEST_BESIDE_OTHERS: f64 = 2.0;

/// What the threads of a session have in common.
struct Job<'a> {
    arguments: &'a Arguments,
    side_files: SideFiles,
    watch: &'a Watch,
}

struct Output {
    lines: BufWriter<Stdout>,
    notes: Vec<u8>,
    status: Status,
    answered: usize,
}

pub fn run(arguments: &Arguments, input: Input, ranks: Option<Ranks>) -> Result<Status, Failure> {
    // The time limit of a file's first code takes in the reading. Time spent waiting for a pipe does not count.
    let started = input.is_file.then(Instant::now);
    if let Some(q) = arguments.field {
        Code::from_large_generator(q, 0, &[]).map_err(|error| format!("--field: {error}"))?;
    }
    if arguments.sector == Some(Sectors::Both) && arguments.has_question() {
        return Err("--sector both gives the two distances; put another question to x or to z".into());
    }
    // Opening a named pipe waits for its writer, and a signal that is caught would not end that wait.
    let hz = arguments.hz.as_deref().map(|path| Input::open(Some(path))).transpose()?;
    let watch = Watch::new(catch_signals()?, arguments.time_limit);
    let name = input.name.clone();
    let hz = hz.map(|hz| hz.watched_by(&watch));
    let queue = Queue::start(input.watched_by(&watch), hz, arguments.hints())?;
    let mut output = Output {
        lines: BufWriter::new(io::stdout()),
        notes: Vec::new(),
        status: Status::Answered,
        answered: 0,
    };
    let outcome = SideFiles::read(arguments, &watch).and_then(|side_files| {
        Job { arguments, side_files, watch: &watch }.answer_all(&queue, &name, started, ranks, &mut output)
    });
    match outcome.as_ref().err().and_then(|failure| failure.downcast_ref()).map(Error::kind) {
        Some(ErrorKind::Stopped(Stop::TimeLimit)) => {
            output.add_report(Report::of_unread_code(), arguments.json)?;
            output.flush()?;
        }
        Some(ErrorKind::Stopped(_)) => {
            if output.status != Status::Stopped && !queue.is_exhausted(output.answered) {
                note(format!("stopped on request before code {}", output.answered + 1));
                return Ok(Status::Stopped);
            }
        }
        _ => outcome?,
    }
    Ok(output.status)
}

fn explain(sentence: &str) {
    note(format!("explain: {sentence}"));
}

impl Job<'_> {
    /// `name` is that of the input. A stop while the input is being read is an error.
    fn answer_all(
        &self,
        queue: &Queue,
        name: &str,
        mut started: Option<Instant>,
        ranks: Option<Ranks>,
        output: &mut Output,
    ) -> Result<(), Failure> {
        let arguments = self.arguments;
        let threads = arguments
            .threads
            .filter(|&threads| threads > 0)
            .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
        let is_one_by_one = threads == 1
            || arguments.words
            || arguments.progress
            || arguments.estimate
            || arguments.explain
            || ranks.is_some()
            || arguments.sector.is_some();
        let next_codes = || self.watch.wait(|patience| queue.next(patience));
        loop {
            let mut entries = next_codes()?;
            for entry in &mut entries {
                changes::apply(entry, arguments, &self.side_files, self.watch)?;
            }
            if entries.is_empty() {
                return Ok(());
            }
            let checkpoint = arguments.checkpoint.as_ref().map(|_| "checkpoint");
            if let Some(file) = checkpoint.or(arguments.certificate.as_ref().map(|_| "certificate"))
                && (entries.len() > 1 || !next_codes()?.is_empty())
            {
                return Err(format!("a {file} serves one code, and {name} holds more").into());
            }
            if is_one_by_one || entries.len() == 1 {
                for entry in entries.iter().take_while(|_| !self.watch.is_interrupted()) {
                    self.answer_alone(entry, started.take(), ranks, output)?;
                }
            } else {
                self.answer_together(&entries, threads, output)?;
            }
            started = None;
        }
    }

    fn search<'a>(&self, code: &'a Code) -> Result<Search<'a>, Failure> {
        let arguments = self.arguments;
        let mut search = Search::new(code)
            .threads(arguments.threads.unwrap_or(0))
            .memory(arguments.memory)
            .algorithm(arguments.algorithm)
            .kernel(arguments.kernel)
            .lower_bound(arguments.lower_bound.unwrap_or(0))
            .target(arguments.target.unwrap_or(0))
            .symmetry(!arguments.no_symmetry)
            .seed(arguments.seed)
            .saved_rows(arguments.saved_rows.unwrap_or(0))
            .unrolling(arguments.unrolling)
            .scalar(arguments.scalar)
            .checkpoint_interval(arguments.checkpoint_interval.unwrap_or_default());
        search = self.side_files.apply(search, code, self.watch)?;
        if arguments.explain {
            search = explained(search, &explain);
        }
        search = arguments.time_limit.into_iter().fold(search, Search::time_limit);
        search = arguments.certificate.iter().fold(search, Search::certificate);
        Ok(arguments.checkpoint.iter().fold(search, Search::checkpoint))
    }

    /// What was read, and the reader's warnings.
    fn introduce(&self, entry: &Entry, search: &mut Search) -> Vec<String> {
        let description = (!self.arguments.quiet).then(|| describe(entry, search));
        description
            .into_iter()
            .chain(entry.warnings.iter().map(|warning| format!("warning: {warning}")))
            .collect()
    }

    fn answer_alone(
        &self,
        entry: &Entry,
        started: Option<Instant>,
        ranks: Option<Ranks>,
        output: &mut Output,
    ) -> Result<(), Failure> {
        let Some(sectors) = self.arguments.sector else {
            let search = started.into_iter().fold(self.search(&entry.code)?, started_at);
            let report = self.ask_alone((entry, None), search, ranks, true, output)?;
            return Ok(output.add_report(report, self.arguments.json).and_then(|()| output.flush())?);
        };
        // The sectors share the time limit, and each has a checkpoint and a certificate of its own.
        let started = started.unwrap_or_else(Instant::now);
        let mut reports = Vec::new();
        for &sector in sectors.each() {
            // It may take a row reduction to tell that a code is CSS.
            let whole = entry.code.clone();
            let in_sector =
                move || in_sector(&whole, sector).map_err(|error| format!("--sector: {error}").into());
            let code = self.watch.read(in_sector)?;
            let mut search = started_at(self.search(&code)?, started);
            if sectors == Sectors::Both {
                let of_sector = |path: &PathBuf| {
                    let mut path = path.clone().into_os_string();
                    path.extend([".", quantum::name(sector)].map(std::ffi::OsStr::new));
                    path
                };
                search = self.arguments.checkpoint.iter().map(of_sector).fold(search, Search::checkpoint);
                search = self.arguments.certificate.iter().map(of_sector).fold(search, Search::certificate);
            }
            reports.push(self.ask_alone((entry, Some(sector)), search, ranks, reports.is_empty(), output)?);
        }
        let report = reports.into_iter().reduce(quantum::both).expect("a sector");
        Ok(output.add_report(report, self.arguments.json).and_then(|()| output.flush())?)
    }

    fn ask_alone<'s>(
        &'s self,
        (entry, sector): (&Entry, Option<Sector>),
        mut search: Search<'s>,
        ranks: Option<Ranks<'s>>,
        is_new: bool,
        output: &mut Output,
    ) -> Result<Report, Failure> {
        if is_new {
            output.add_notes(self.introduce(entry, &mut search))?;
        }
        if self.arguments.words && !self.arguments.json && output.answered > 0 {
            writeln!(output.lines)?;
        }
        output.flush()?;
        let mut display = Display::new(self.arguments.progress, self.arguments.upper_bound.is_some());
        let search = ranks.into_iter().fold(search, shared_with).on_progress(move |progress| {
            display.show(progress);
            if self.watch.is_interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let spelling = Spelling::of(entry, sector);
        report::ask(search, &entry.code, spelling, self.arguments, &mut output.lines)
    }

    /// `None` if the code is worth all threads. `unstarted` counts the codes that no thread has taken yet.
    fn answer_on_one_thread(
        &self,
        entry: &Entry,
        threads: usize,
        unstarted: &AtomicUsize,
    ) -> Result<Option<Report>, Failure> {
        let mut is_given_up = false;
        let watch = |progress: &Progress| {
            let elapsed = progress.elapsed.as_secs_f64();
            let left = progress.seconds_left.unwrap_or(0.0);
            let would_idle_others = unstarted.load(Relaxed) == 0 && left > 4.0 * elapsed;
            is_given_up = would_idle_others || elapsed + left > LONGEST_BESIDE_OTHERS;
            if is_given_up || self.watch.is_interrupted() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let mut search = self
            .search(&entry.code)?
            .threads(1)
            .memory((self.arguments.memory / threads).max(1))
            .on_progress(watch);
        let notes = self.introduce(entry, &mut search);
        let report =
            report::ask(search, &entry.code, Spelling::of(entry, None), self.arguments, &mut io::sink());
        // With all of the memory and the threads, a failure or a stop may turn into an answer.
        let mut report = report.ok().filter(|report| report.status != Status::Stopped);
        report.iter_mut().for_each(|report| report.notes = [&notes[..], &report.notes].concat());
        Ok(report)
    }

    fn answer_together(&self, entries: &[Entry], threads: usize, output: &mut Output) -> Result<(), Failure> {
        let unstarted = AtomicUsize::new(entries.len());
        // Held for writing while one code has all threads.
        let cores = RwLock::new(());
        let attempt = |index: usize| {
            let _shared = cores.read();
            unstarted.fetch_sub(1, Relaxed);
            // A time limit is meant for all threads, and two attempts would pass it.
            let is_tight = self
                .arguments
                .time_limit
                .is_some_and(|limit| limit.as_secs_f64() < 2.0 * LONGEST_BESIDE_OTHERS);
            let is_large = entries[index].rows * entries[index].code.length() > 2000;
            if self.watch.is_interrupted() || is_tight && is_large {
                return None;
            }
            self.answer_on_one_thread(&entries[index], threads, &unstarted).ok()?
        };
        batch::in_order(entries.len(), threads, attempt, |index, attempt, will_wait| {
            match attempt {
                _ if self.watch.is_interrupted() => {}
                Some(report) => output.add_report(report, self.arguments.json)?,
                None => {
                    let _exclusive = cores.write();
                    self.answer_alone(&entries[index], None, None, output)?;
                }
            }
            Ok(if will_wait { output.flush() } else { Ok(()) }?)
        })
    }
}

impl Output {
    fn add_notes(&mut self, notes: Vec<String>) -> io::Result<()> {
        notes.iter().try_for_each(|note| writeln!(self.notes, "mindist: {note}"))
    }

    fn add_report(&mut self, report: Report, is_json: bool) -> io::Result<()> {
        self.add_notes(report.notes)?;
        self.status = self.status.max(report.status);
        self.answered += 1;
        match report.statement.or(report.text) {
            _ if is_json => writeln!(self.lines, "{}", serde_json::Value::Object(report.json)),
            Some(text) => writeln!(self.lines, "{text}"),
            None => Ok(()),
        }
    }

    /// A closed standard error must not end a long search.
    fn flush(&mut self) -> io::Result<()> {
        let _ = io::stderr().write_all(&std::mem::take(&mut self.notes));
        self.lines.flush()
    }
}
