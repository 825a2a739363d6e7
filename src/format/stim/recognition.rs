//! Tells Stim's texts from matrices by their first instructions.

use std::io::{BufRead, BufReader, Cursor, Read};

use crate::format::hints::StimText;
use crate::format::refusal::{AtLine, NO_LINE, Reading};

/// A text that has not shown itself by then is not Stim's.
const LONGEST_LOOK: u64 = 1 << 20;

/// Each needs arguments in brackets, so that no title of a matrix is taken for one.
const ONLY_IN_CIRCUITS: [&str; 11] = [
    "qubit_coords",
    "shift_coords",
    "observable_include",
    "depolarize1",
    "depolarize2",
    "pauli_channel_1",
    "pauli_channel_2",
    "x_error",
    "y_error",
    "z_error",
    "heralded_erase",
];

enum Verdict {
    Stim(StimText),
    Other,
    Undecided,
}

/// A gate alone decides nothing, since `H 3 7` may also be the title of a matrix.
fn judge(line: &str) -> Verdict {
    let line = line.trim_start_matches('\u{feff}').trim().to_ascii_lowercase();
    let (name, rest) =
        line.split_at(line.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(line.len()));
    let rest =
        rest.strip_prefix('[').and_then(|tagged| tagged.split_once(']')).map_or(rest, |(_, after)| after);
    let rest = rest.split('#').next().unwrap_or("");
    let bracketed = rest.strip_prefix('(').map(|inside| inside.split_once(')').unwrap_or((inside, "")));
    let (has_arguments, target) = (bracketed.is_some(), bracketed.map_or(rest, |(_, after)| after).trim());
    let has_number_after = |starts: &[&str]| {
        starts
            .iter()
            .filter_map(|start| target.strip_prefix(start))
            .any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    match name {
        "" if target.is_empty() && !has_arguments || target == "}" => Verdict::Undecided,
        "" => Verdict::Other,
        "error" if has_arguments || has_number_after(&["d", "l"]) => Verdict::Stim(StimText::Model),
        "detector" | "logical_observable" if has_number_after(&["d", "l"]) => Verdict::Stim(StimText::Model),
        "shift_detectors" if has_number_after(&[""]) => Verdict::Stim(StimText::Model),
        "detector" if has_number_after(&["rec[-"]) => Verdict::Stim(StimText::Circuit),
        _ if has_arguments && ONLY_IN_CIRCUITS.contains(&name) => Verdict::Stim(StimText::Circuit),
        "tick" | "detector" if target.is_empty() => Verdict::Undecided,
        _ if has_number_after(&["", "!", "x", "y", "z", "!x", "!y", "!z", "rec[-", "sweep["]) => {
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
