//! Splits a line into names, numbers and signs. Type-set and LaTeX spellings become plain ones.

use super::Outcome;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    /// Decimal digits, or a prefix such as `0o` with the digits of its base.
    Number(&'a str),
    /// An exponent in raised digits.
    Superscript(i64),
    Sign(char),
}

const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

pub(super) fn tokens_of(line: &str) -> Outcome<Vec<Token<'_>>> {
    let (mut rest, mut tokens) =
        (line.split('#').next().unwrap_or("").trim_start_matches('\u{feff}'), Vec::new());
    while let Some(first) = rest.chars().next() {
        let run = |start: usize, belongs: &dyn Fn(char) -> bool| {
            rest[start..].find(|c| !belongs(c)).map_or(rest.len(), |end| start + end)
        };
        let raised = |c: char| RAISED_DIGITS.chars().position(|digit| digit == c);
        let (length, token) = match first {
            _ if first.is_whitespace() || first == '$' => (first.len_utf8(), None),
            '0'..='9' => {
                let has_base = ["0o", "0b"].iter().any(|prefix| {
                    rest.strip_prefix(prefix)
                        .is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit()))
                });
                let end = run(if has_base { 2 } else { 0 }, &|c| c.is_ascii_digit());
                (end, Some(Token::Number(&rest[..end])))
            }
            _ if first == '⁻' || raised(first).is_some() => {
                let start = if first == '⁻' { first.len_utf8() } else { 0 };
                let end = run(start, &|c| raised(c).is_some());
                let digits = String::from_iter(
                    rest[start..end].chars().filter_map(raised).map(|digit| char::from(b'0' + digit as u8)),
                );
                let exponent: i64 =
                    digits.parse().map_err(|_| format!("'{:.20}' is no exponent", &rest[..end]))?;
                (end, Some(Token::Superscript(if start > 0 { -exponent } else { exponent })))
            }
            '\\' if rest.starts_with("\\cdot") => (5, Some(Token::Sign('*'))),
            _ if first.is_alphabetic() || first == '\\' => {
                let end = run(first.len_utf8(), &|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
                (end, Some(Token::Name(rest[..end].trim_start_matches('\\'))))
            }
            '*' if rest.starts_with("**") => (2, Some(Token::Sign('^'))),
            '−' | '–' => (first.len_utf8(), Some(Token::Sign('-'))),
            '·' | '⋅' | '×' => (first.len_utf8(), Some(Token::Sign('*'))),
            _ if "+-*/^()[]{},;=".contains(first) => (1, Some(Token::Sign(first))),
            _ => return Err(format!("'{}' has no meaning in a polynomial", first.escape_debug())),
        };
        tokens.extend(token);
        rest = &rest[length..];
    }
    Ok(tokens)
}
