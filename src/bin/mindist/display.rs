//! Progress on standard error: a bar on a terminal, and elsewhere plain lines on request.

use std::io::{IsTerminal, Write, stderr};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use mindist::internal::{Entry, RowKind, dimension, punctured_columns};
use mindist::{Progress, Search};

const BAR_DELAY: Duration = Duration::from_millis(300);
const LINE_INTERVAL: Duration = Duration::from_secs(1);
/// By then the first light words have been found, and the estimate has settled.
const FORECAST_DELAY: Duration = Duration::from_secs(2);
const DAY: f64 = 86_400.0;

/// A closed standard error must not end a long search.
pub fn note(message: impl std::fmt::Display) {
    let _ = writeln!(stderr(), "mindist: {message}");
}

pub fn duration(seconds: f64) -> String {
    let units = [(365.25 * DAY, "years"), (DAY, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (length, unit) =
        units.into_iter().find(|(length, _)| seconds >= 2.0 * length).unwrap_or((1.0, "seconds"));
    match seconds / length {
        count if count > 1e20 => format!("more than 1e20 {unit}"),
        count if count > 1e5 => format!("about {count:.0e} {unit}"),
        count if count >= 10.0 => format!("about {count:.0} {unit}"),
        count if count >= 0.1 => format!("about {count:.1} {unit}"),
        _ => "less than 0.1 seconds".into(),
    }
}

pub struct Display {
    wants_lines: bool,
    /// The question is a mere upper bound.
    is_upper_bound: bool,
    is_terminal: bool,
    bar: Option<ProgressBar>,
    next_line: Duration,
    has_forecast: bool,
    last_warning: Option<String>,
}

impl Display {
    pub fn new(wants_lines: bool, is_upper_bound: bool) -> Display {
        Display {
            wants_lines,
            is_upper_bound,
            is_terminal: stderr().is_terminal(),
            bar: None,
            next_line: Duration::ZERO,
            has_forecast: false,
            last_warning: None,
        }
    }

    pub fn show(&mut self, progress: &Progress) {
        let bounds = format!("{} <= d <= {}", progress.lower, progress.upper);
        let left =
            progress.seconds_left.map_or(String::new(), |seconds| format!(", {} left", duration(seconds)));
        let status = match progress.history.filter(|_| self.is_upper_bound) {
            Some(history) => format!(
                "d <= {}, found after {:.2} s, met again {} times{left}",
                progress.upper,
                history.found_after.as_secs_f64(),
                history.times_met_again
            ),
            None => format!("{bounds}, level {}{left}", progress.level),
        };
        if let Some(warning) = progress.warning.as_ref().filter(|_| progress.warning != self.last_warning) {
            self.note(format!("warning: {warning}; the search goes on"));
            self.last_warning = Some(warning.clone());
        }
        if let Some(seconds) =
            progress.seconds_left.filter(|&seconds| seconds > DAY && progress.elapsed > FORECAST_DELAY)
            && !self.is_upper_bound
            && !std::mem::replace(&mut self.has_forecast, true)
        {
            self.note(format!("this search will take {}; so far {bounds}; going on", duration(seconds)));
        }
        if self.is_terminal && progress.elapsed > BAR_DELAY {
            let style = || {
                ProgressStyle::with_template("{elapsed_precise} [{bar:20}] {wide_msg}")
                    .expect("a valid template")
            };
            let bar = self
                .bar
                .get_or_insert_with(|| ProgressBar::new(1000).with_style(style().progress_chars("=> ")));
            let elapsed = progress.elapsed.as_secs_f64();
            bar.set_position(
                (1000.0 * elapsed / (elapsed + progress.seconds_left.unwrap_or(f64::INFINITY))) as u64,
            );
            bar.set_message(status);
        } else if !self.is_terminal && self.wants_lines && progress.elapsed >= self.next_line {
            // Lines thin out, so that a log of days stays short.
            self.next_line =
                progress.elapsed + (progress.elapsed / 20).clamp(LINE_INTERVAL, 600 * LINE_INTERVAL);
            note(format!("{:.1} s: {status}", progress.elapsed.as_secs_f64()));
        }
    }

    fn note(&self, message: String) {
        match &self.bar {
            Some(bar) => bar.suspend(|| note(message)),
            None => note(message),
        }
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}

/// What was read.
pub fn describe(entry: &Entry, search: &mut Search) -> String {
    let Entry { code, rows, kind: row_kind, is_subsystem, .. } = entry;
    let (n, q) = (code.length(), code.field_size());
    if let RowKind::ErrorModel { observables } = row_kind {
        return format!(
            "read an error model with {n} faults, {rows} detectors and {observables} observables"
        );
    }
    if *row_kind == RowKind::Z4 {
        return format!("read a code of length {n} over Z4 from {rows} generators");
    }
    let is_linear = matches!(row_kind, RowKind::Generators | RowKind::Checks);
    // The row reduction of a large matrix is left to the search, which can be stopped.
    let reduced = if is_linear { *rows } else { 4 * n };
    let is_quick =
        (reduced * reduced) as f64 * n as f64 <= if q == 2 { 1e9 } else { 1e7 } && rows * n < 1 << 24;
    let k = is_quick.then(|| dimension(search).ok()).flatten();
    let kind = match row_kind {
        RowKind::Generators | RowKind::Checks | RowKind::Z4 | RowKind::ErrorModel { .. } => "code",
        RowKind::Css { .. } if *is_subsystem => "CSS subsystem code",
        RowKind::Css { .. } => "CSS code",
        RowKind::Operators if *is_subsystem => "subsystem code",
        RowKind::Operators => "stabilizer code",
        RowKind::Additive => "additive code",
    };
    let code = match (k, row_kind) {
        (None, RowKind::Additive) => format!("an {kind} of length {n}"),
        (None, _) => format!("a {kind} of length {n}"),
        (Some(k), RowKind::Additive) => format!("a ({n},2^{k}) {kind}"),
        (Some(k), _) if is_linear => format!("a [{n},{k}] {kind}"),
        (Some(k), _) => format!("a [[{n},{k}]] {kind}"),
    };
    let punctured = punctured_columns(&entry.code);
    let (columns, less) =
        (n + punctured, if punctured > 0 { format!(", less {punctured} columns") } else { String::new() });
    let source = match row_kind {
        RowKind::Generators => format!("a {rows} x {columns} generator matrix{less}"),
        RowKind::Checks => format!("a {rows} x {columns} parity-check matrix{less}"),
        RowKind::Css { x_rows } => format!("{x_rows} X checks and {} Z checks", rows - x_rows),
        _ => format!("{rows} generators"),
    };
    format!("read {code} over GF({q}) from {source}")
}
