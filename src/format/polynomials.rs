//! Files of codes that are written by their polynomials. The module `notation` reads their lines.

use std::io::{BufRead, BufReader, Cursor, Read};
use std::ops::ControlFlow;

use super::entry::{Entry, RowKind};
use super::hints::Hints;
use super::refusal::{AtLine, NO_LINE, Reading, refuse};
use super::text::Lines;
use crate::code::Kind;
use crate::notation::{CONSTRUCTORS, Notation};

/// A text that has not shown itself by then is of another form.
const LONGEST_LOOK: u64 = 1 << 24;

/// Keeps what it reads.
struct Recorder<R> {
    input: R,
    seen: Vec<u8>,
}

impl<R: Read> Read for Recorder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.input.read(buffer).inspect(|&count| self.seen.extend_from_slice(&buffer[..count]))
    }
}

/// Whether the first line that is no comment and no definition makes a code from polynomials, and all bytes of the `input`.
pub(super) fn recognise<'a>(input: Box<dyn Read + 'a>) -> Reading<(bool, Box<dyn Read + 'a>)> {
    let mut input = BufReader::with_capacity(1 << 12, input);
    let first = input.fill_buf().at(NO_LINE)?.first();
    if first.is_none_or(|byte| byte.is_ascii_digit() || b"[{(%".contains(byte)) {
        return Ok((false, Box::new(input)));
    }
    let mut recorder = Recorder { input: input.by_ref().take(LONGEST_LOOK), seen: Vec::new() };
    let is_notation = starts_with_code(Lines::new(&mut recorder));
    Ok((is_notation, Box::new(Cursor::new(recorder.seen).chain(input))))
}

/// Text that cannot be decoded is left to the other readers, which name the cause.
fn starts_with_code(mut lines: Lines) -> bool {
    while let Ok(Some(line)) = lines.next() {
        let line = line.split('#').next().unwrap_or("").trim();
        let arguments =
            CONSTRUCTORS.iter().find_map(|name| line.strip_prefix(name)?.trim_start().strip_prefix('('));
        if arguments.is_some_and(|arguments| {
            arguments.trim_start().starts_with(|c: char| c.is_ascii_digit()) && arguments.contains(',')
        }) {
            return true;
        }
        let is_flat =
            !line.trim_end_matches(';').contains([';', ':']) && !line.replace(' ', "").contains("[[");
        let is_definition =
            line.contains('=') && is_flat && line.matches('[').count() == line.matches(']').count();
        if !line.is_empty() && !is_definition {
            break;
        }
    }
    false
}

pub(super) fn for_each_code(
    input: &mut dyn Read,
    hints: Hints,
    take: &mut dyn FnMut(Entry) -> ControlFlow<()>,
) -> Reading<()> {
    if hints.names_quantum_code() || hints.has_shifts() || hints.transpose || hints.z4 {
        return refuse(
            NO_LINE,
            "these codes are given by polynomials, so only --field and --parity-check apply to them",
        );
    }
    let (mut lines, mut notation) = (Lines::new(input), Notation::new(hints.field));
    for line in 1.. {
        let Some(text) = lines.next().at(line)? else { break };
        let Some(code) = notation.read_line(&text).at(line)? else { continue };
        let rows = code.rows.count();
        let (code, kind) = match code.kind {
            Kind::Css(_) if hints.names_role() => {
                return refuse(
                    line,
                    "a bicycle code is a quantum code; leave out --parity-check and --generator",
                );
            }
            Kind::Css(_) => (code, RowKind::Css { x_rows: rows / 2 }),
            _ if hints.parity_check => (code.dual().at(line)?, RowKind::Checks),
            _ => (code, RowKind::Generators),
        };
        if take(Entry { code, rows, kind, is_subsystem: false, warnings: Vec::new() }).is_break() {
            break;
        }
    }
    Ok(())
}
