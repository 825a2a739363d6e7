//! From bytes to lines: encodings, line ends, comments and wrapped lines.

use std::borrow::Cow;

use super::{Reading, refuse};

/// They begin as comments do.
const SPREADSHEET_ERRORS: [&str; 8] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#SPILL!", "#VALUE!"];

pub(super) struct Line<'a> {
    pub number: usize,
    pub text: Cow<'a, str>,
}

impl Line<'_> {
    /// A spreadsheet writes an empty row as its separators.
    pub fn is_blank(&self) -> bool {
        self.text.chars().all(|c| c.is_whitespace() || ",;\"".contains(c))
    }
}

/// UTF-8 or UTF-16, with plain spaces and line feeds. Other code pages can differ only in titles and comments.
pub(super) fn decode(bytes: &[u8]) -> Reading<String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| match bytes.as_chunks::<2>() {
        (pairs, []) => {
            Ok(String::from_utf16_lossy(&pairs.iter().copied().map(unit).collect::<Vec<_>>()).into())
        }
        _ => refuse(1, "the UTF-16 text is cut short in the middle of a character"),
    };
    let text: Cow<str> = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes)?,
        _ => String::from_utf8_lossy(bytes),
    };
    let (mut plain, mut previous) = (String::with_capacity(text.len()), ' ');
    let mut chars = text.trim_end_matches('\u{1a}').chars();
    while let Some(c) = chars.next() {
        match c {
            // The colours of a terminal's log.
            '\u{1b}' if chars.as_str().starts_with('[') => _ = chars.find(char::is_ascii_alphabetic),
            '\n' if previous == '\r' => {}
            // What a CRLF becomes when Windows translates it a second time.
            '\r' if chars.as_str().starts_with("\r\n") => {}
            '\r' | '\n' => plain.push('\n'),
            '\u{feff}' | '\u{200b}' => {}
            '\u{2212}' => plain.push('-'),
            '\0' => return refuse(plain.matches('\n').count() + 1, "this is not UTF-8 or UTF-16 text"),
            _ => plain.push(if c.is_whitespace() && c != '\t' { ' ' } else { c }),
        }
        previous = c;
    }
    Ok(plain)
}

/// Drops comments and the lines that hold nothing else, and joins lines that end in a backslash, as GAP's do.
/// A `Field:` comment is kept as a title.
pub(super) fn without_comments(text: &str) -> Reading<Vec<Line<'_>>> {
    let (mut lines, mut open_comment, mut is_continued): (Vec<Line>, _, _) = (Vec::new(), None, false);
    for (number, mut rest) in (1..).zip(text.lines()) {
        let (mut kept, mut has_comment) = (Cow::Borrowed(""), open_comment.is_some());
        while !rest.is_empty() {
            if open_comment.is_some() {
                let Some((_, after)) = rest.split_once("*/") else { break };
                rest = after;
            }
            let starts = ["#", "%", "//", "/*"].into_iter().filter_map(|mark| rest.find(mark));
            let (before, comment) = rest.split_at(starts.min().unwrap_or(rest.len()));
            if let Some(error) = SPREADSHEET_ERRORS.iter().find(|error| comment.starts_with(**error)) {
                return refuse(number, format!("'{error}' is a spreadsheet's error, not a matrix entry"));
            }
            kept += before;
            has_comment |= !comment.is_empty();
            rest = comment.strip_prefix("/*").unwrap_or("");
            open_comment = comment.starts_with("/*").then_some(number);
            let remark = comment.trim_start_matches(['#', '%', '/', ' ', '\t']);
            if remark.starts_with("Field:") && kept.trim().is_empty() {
                kept = remark.into();
            }
        }
        match lines.last_mut() {
            Some(last) if is_continued => last.text += kept,
            _ if has_comment && kept.trim().is_empty() => continue,
            _ => lines.push(Line { number, text: kept }),
        }
        let last = &mut lines.last_mut().expect("a line was kept").text;
        is_continued = last.trim_end().ends_with('\\');
        if is_continued {
            let length = last.trim_end().len() - 1;
            last.to_mut().truncate(length);
        }
    }
    match (open_comment, lines.last()) {
        (Some(number), _) => refuse(number, "the comment that starts here is never closed"),
        (_, Some(last)) if is_continued => refuse(last.number, "the input is cut short after a backslash"),
        _ => Ok(lines),
    }
}

/// Enough of a token for a message.
pub(super) fn excerpt(token: &str) -> String {
    let shown: String = token.chars().take(24).flat_map(char::escape_debug).collect();
    if token.chars().nth(24).is_some() { shown + "..." } else { shown }
}
