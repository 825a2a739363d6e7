//! Tells rows from titles, headers and bracketed matrices.

use super::brackets;
use super::cell::{Cell, integer, named_field};
use super::table::Row;
use super::text::Line;
use super::{Reading, refuse};

pub(super) enum Item {
    /// True for an empty row of a spreadsheet.
    Blank(bool),
    Title(Title),
    /// A row, or a header that is nothing but numbers.
    Row(Row),
    /// Two or three numbers with words after them.
    Header(Row),
    /// A matrix whose brackets say where it ends.
    Matrix(Vec<Row>),
    /// Text after a bracket, which speaks of the matrix before it.
    Trailer(Title),
}

#[derive(Clone, Default)]
pub(super) struct Title {
    pub line: usize,
    pub field: Option<usize>,
    /// The field holds for the later matrices too.
    pub is_lasting: bool,
    pub is_source: bool,
    /// The n and k that it states.
    pub parameters: Option<(usize, usize)>,
    pub is_parity_check: bool,
    pub mentions_parity: bool,
}

impl Title {
    pub fn new(text: &str, line: usize) -> Reading<Title> {
        let (parameters, field) = (stated_parameters(text), named_field(text, line)?);
        if field.is_some() && ["modulus", "ext<", "PrimitiveP"].iter().any(|mark| text.contains(mark)) {
            return refuse(line, "the field has a polynomial of its own; only the Conway polynomial is read");
        }
        Ok(Title {
            line,
            field,
            is_lasting: parameters.is_none() && !text.trim_start().starts_with("z = Z("),
            is_source: text.contains(['=', '!', '<', '*']) || text.to_lowercase().contains("matrix("),
            parameters: parameters.filter(|_| text.contains("Code over GF(")),
            is_parity_check: text.contains("CheckMatCode("),
            mentions_parity: text.to_lowercase().contains("parity"),
        })
    }
}

/// The n and k of a title such as `[20, 8, 4] Linear Code`.
fn stated_parameters(text: &str) -> Option<(usize, usize)> {
    let (before, rest) = text.split_once('[')?;
    let (inside, after) = rest.split_once(']')?;
    let mut parts = inside.split(',').map(|part| part.trim().parse::<usize>().ok());
    let (n, k) = (parts.next()??, parts.next()??);
    let is_prose = !before.trim_end().ends_with(['=', '|', '(', '!', ',', '['])
        && !after.trim_start().starts_with([',', '*', ']', '>']);
    (parts.count() <= 1
        && n >= k.max(2)
        && is_prose
        && [before, after].concat().contains(char::is_alphabetic))
    .then_some((n, k))
}

/// Splits at separators outside parentheses, and keeps a sum such as `a + 1` together.
pub(super) fn tokens(text: &str) -> Vec<&str> {
    let (bytes, mut tokens, mut depth, mut start) = (text.as_bytes(), Vec::new(), 0usize, 0);
    for (at, &byte) in bytes.iter().enumerate() {
        depth = (depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        let is_in_sum =
            || at > start && byte == b' ' && (bytes[at - 1] == b'+' || bytes[at..].starts_with(b" + "));
        if depth == 0 && matches!(byte, b' ' | b'\t' | b',' | b';' | b'|' | b'"') && !is_in_sum() {
            tokens.extend((at > start).then(|| &text[start..at]));
            start = at + 1;
        }
    }
    tokens.extend((start < text.len()).then(|| &text[start..]));
    tokens
}

pub(super) fn scan(lines: &[Line]) -> Reading<Vec<Item>> {
    let (mut items, mut rest) = (Vec::new(), lines);
    while let Some(line) = rest.first() {
        let text = line.text.trim();
        let is_remark = |(_, after): (&str, &str)| {
            after.split_once(']').is_some_and(|(inside, _)| is_prose(&tokens(inside)))
        };
        if brackets::opens_statement(text)
            && stated_parameters(text).is_none()
            && !text.split_once('[').is_some_and(is_remark)
        {
            rest = brackets::read_statement(rest, &mut items)?;
            continue;
        }
        rest = &rest[1..];
        items.push(if line.is_blank() {
            Item::Blank(!text.is_empty())
        } else {
            classify(text, line.number)?
        });
    }
    Ok(items)
}

/// Words, or column names such as `a,b,c`, as opposed to entries with a slip in them.
fn is_prose(tokens: &[&str]) -> bool {
    let is_wordy = |token: &&str| {
        token.starts_with(char::is_alphabetic) && !token.starts_with("Z(") && !token.contains(['^', '+'])
    };
    let is_one_root = tokens.len() > 1
        && tokens.iter().all(|token| *token == tokens[0])
        && Cell::parse(tokens[0]).is_some();
    let has_digits = |token: &&str| token.contains(|c: char| c.is_ascii_digit()) || *token == ".";
    let is_name_or_mark =
        |token: &&str| is_wordy(token) || !(has_digits(token) || token.contains(['^', '+']));
    !tokens.is_empty()
        && tokens.iter().all(is_name_or_mark)
        && !is_one_root
        && !tokens.iter().all(|token| *token == "...")
}

fn classify(text: &str, line: usize) -> Reading<Item> {
    let tokens = tokens(text);
    let row = |cells, is_run| Row { line, cells, is_run, has_commas: text.contains(',') };
    if let [run] = &tokens[..]
        && run.len() > 1
        && run.bytes().all(|c| c.is_ascii_digit() || c == b'.')
        && (!run.contains('.') || run.len() > 3 && !run.contains('0'))
    {
        return Ok(Item::Row(row(
            run.bytes().map(|c| Cell::Integer(c.saturating_sub(b'0').into())).collect(),
            true,
        )));
    }
    if is_prose(&tokens) || stated_parameters(text).is_some() {
        return Title::new(text, line).map(Item::Title);
    }
    let cells: Vec<Option<Cell>> = tokens.iter().map(|token| Cell::parse(token)).collect();
    let entries = cells.iter().flatten().count();
    if entries < cells.len() {
        let numbers = tokens.iter().take_while(|token| integer(token).is_some()).count();
        let is_binary = |cell: &Option<Cell>| matches!(cell, Some(Cell::Integer(0 | 1)));
        let has_words =
            tokens[numbers..].iter().any(|token| token.chars().filter(|c| c.is_alphabetic()).count() > 2);
        if (2..=3).contains(&numbers) && has_words && is_prose(&tokens[numbers..]) {
            return Ok(Item::Header(row(cells.into_iter().take(numbers).flatten().collect(), false)));
        }
        // A label before a row must not make a title of it.
        let ends_in_bits = cells.iter().rev().take_while(|cell| is_binary(cell)).count() >= 3
            || tokens.last().is_some_and(|last| last.len() > 4 && last.bytes().all(|c| b"01".contains(&c)));
        let starts_with_word =
            text.trim_start_matches(|c: char| !c.is_alphanumeric()).starts_with(char::is_alphabetic);
        let letters = text.chars().filter(|c| c.is_alphabetic()).count();
        let is_wordy = 2 * entries <= cells.len()
            && (starts_with_word || letters > text.matches(|c: char| c.is_ascii_digit()).count());
        if (is_wordy && letters > 1 || text.contains('=') && entries < 3) && !ends_in_bits {
            return Title::new(text, line).map(Item::Title);
        }
    }
    let fields: Vec<&str> = text.trim_end_matches([',', ';']).split([',', ';']).collect();
    if fields.len() > 1 && fields.iter().any(|field| field.trim().is_empty()) {
        return refuse(line, "this row has an empty cell");
    }
    if text.contains(',') && text.trim_end_matches(';').contains(';') {
        return refuse(line, "this row has both commas and semicolons, so the commas may be decimal ones");
    }
    Ok(Item::Row(row(tokens.iter().map(|token| Cell::read(token, line)).collect::<Reading<_>>()?, false)))
}
