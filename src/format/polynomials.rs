//! Files of codes that are written by their polynomials. The module `notation` reads their lines.

use std::io::{BufRead, BufReader, Cursor, Read};
use std::ops::ControlFlow;

use super::entry::{Entry, RowKind};
use super::hints::Hints;
use super::refusal::{AtLine, NO_LINE, Reading, refuse};
use crate::code::Kind;
use crate::notation::{CONSTRUCTORS, Notation};

/// A text that has not shown itself by then is of another form, and no line is longer.
const LONGEST_LOOK: u64 = 1 << 24;

/// Whether the first line that is no comment and no definition makes a code from polynomials, and all bytes of the `input`.
/// It reads no further than it must, since a pipe may not have more yet.
pub(super) fn recognise<'a>(input: Box<dyn Read + 'a>) -> Reading<(bool, Box<dyn Read + 'a>)> {
    let (mut input, mut seen) = (BufReader::with_capacity(1 << 12, input), Vec::new());
    let is_notation = loop {
        let (start, first) = (seen.len(), input.fill_buf().at(NO_LINE)?.first().copied());
        if first.is_some_and(|byte| byte.is_ascii_digit() || b"[{(%".contains(&byte))
            || input.by_ref().take(LONGEST_LOOK - start as u64).read_until(b'\n', &mut seen).at(NO_LINE)? == 0
        {
            break false;
        }
        let line = String::from_utf8_lossy(&seen[start..]);
        let line = line.split('#').next().unwrap_or("").trim_start_matches('\u{feff}').trim();
        let arguments =
            CONSTRUCTORS.iter().find_map(|name| line.strip_prefix(name)?.trim_start().strip_prefix('('));
        if arguments.is_some_and(|arguments| {
            arguments.trim_start().starts_with(|c: char| c.is_ascii_digit()) && arguments.contains(',')
        }) {
            break true;
        }
        let is_flat =
            !line.trim_end_matches(';').contains([';', ':']) && !line.replace(' ', "").contains("[[");
        if !(line.is_empty()
            || line.contains('=') && is_flat && line.matches('[').count() == line.matches(']').count())
        {
            break false;
        }
    };
    Ok((is_notation, Box::new(Cursor::new(seen).chain(input))))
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
    let (mut input, mut notation, mut bytes) =
        (BufReader::new(input), Notation::new(hints.field), Vec::new());
    for line in 1.. {
        bytes.clear();
        match input.by_ref().take(LONGEST_LOOK).read_until(b'\n', &mut bytes).at(line)? as u64 {
            0 => break,
            LONGEST_LOOK => return refuse(line, "this line is past the limit of 16 MiB"),
            _ => {}
        }
        let Some(code) = notation.read_line(&String::from_utf8_lossy(&bytes)).at(line)? else { continue };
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
