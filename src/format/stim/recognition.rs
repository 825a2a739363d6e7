//! Tells Stim's texts from matrices by their first instructions.

use std::io::{BufRead, BufReader, Cursor, Read};

use crate::format::hints::StimText;
use crate::format::refusal::{AtLine, NO_LINE, Reading};

/// A text that has not shown itself by then is not Stim's.
const LONGEST_LOOK: u64 = 1 << 20;

/// Each is the start of the name of a gate or an annotation.
const ONLY_IN_CIRCUITS: [&str; 14] = [
    "qubit_coords",
    "shift_coords",
    "observable_include",
    "depolarize",
    "pauli_channel",
    "x_error",
    "y_error",
    "z_error",
    "correlated_error",
    "heralded_",
    "sqrt_",
    "mpp",
    "mpad",
    "c_xyz",
];
/// These gates could also be the title of a matrix, or a Pauli operator on the qubits that follow.
const SHORT_GATES: [&str; 28] = [
    "i", "x", "y", "z", "h", "s", "s_dag", "e", "m", "mx", "my", "mz", "mr", "mrx", "mry", "mrz", "r", "rx",
    "ry", "rz", "cx", "cy", "cz", "cnot", "swap", "iswap", "mxx", "mzz",
];

enum Verdict {
    Stim(StimText),
    Other,
    Undecided,
}

fn judge(line: &str) -> Verdict {
    let line = line.trim_start_matches('\u{feff}').trim().to_ascii_lowercase();
    let (name, rest) =
        line.split_at(line.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(line.len()));
    let target = rest.trim_start();
    let starts_with_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let has_arguments = rest.starts_with(['(', '[']);
    let has_model_targets =
        has_arguments || starts_with_number(target.strip_prefix(['d', 'l']).unwrap_or(target));
    match name {
        "" if line.is_empty() || line.starts_with(['#', '}']) => Verdict::Undecided,
        "repeat" if line.contains('{') => Verdict::Undecided,
        "detector" if rest.contains("rec[") => Verdict::Stim(StimText::Circuit),
        "tick" if target.is_empty() => Verdict::Stim(StimText::Circuit),
        "error" | "detector" | "logical_observable" | "shift_detectors" if has_model_targets => {
            Verdict::Stim(StimText::Model)
        }
        _ if ONLY_IN_CIRCUITS.iter().any(|start| name.starts_with(start))
            && (has_arguments || !target.is_empty()) =>
        {
            Verdict::Stim(StimText::Circuit)
        }
        _ if SHORT_GATES.contains(&name) && (rest.starts_with("(0") || starts_with_number(target)) => {
            Verdict::Undecided
        }
        _ => Verdict::Other,
    }
}

/// What kind of text the `input` is, and all of its bytes. It reads no further than it must, since a pipe may not have more
/// yet. `by_name` is what the name of the file suggests, and holds unless the text starts as a matrix does.
pub(in crate::format) fn recognise<'a>(
    input: Box<dyn Read + 'a>,
    by_name: Option<StimText>,
) -> Reading<(Option<StimText>, Box<dyn Read + 'a>)> {
    let (mut input, mut seen) = (BufReader::with_capacity(1 << 12, input), Vec::new());
    let kind = loop {
        let first = input.fill_buf().at(NO_LINE)?.first().copied();
        if first.is_some_and(|byte| byte.is_ascii_digit() || b"[{(%".contains(&byte)) {
            break None;
        }
        let start = seen.len();
        if input.by_ref().take(LONGEST_LOOK - start as u64).read_until(b'\n', &mut seen).at(NO_LINE)? == 0 {
            break by_name;
        }
        match judge(&String::from_utf8_lossy(&seen[start..seen.len().min(start + 200)])) {
            Verdict::Stim(kind) => break Some(kind),
            Verdict::Other => break by_name,
            Verdict::Undecided => {}
        }
    };
    Ok((kind, Box::new(Cursor::new(seen).chain(input))))
}
