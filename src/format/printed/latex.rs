//! LaTeX's matrices, arrays and tables.

use crate::format::claims::Claims;
use crate::format::grid::{Cells, Grid};
use crate::format::refusal::{AtLine, Reading, refuse};
use crate::format::sheet::{Layout, Sheet, Table};
use crate::format::source::Evaluator;
use crate::format::text::{Kind, Tokens, spell};

/// No one writes more before a matrix on its line.
const LONGEST_LEAD: usize = 60;
const RULES: [&str; 5] = ["\\hline", "\\toprule", "\\midrule", "\\bottomrule", "\\hdashline"];
/// What may close a formula.
const CLOSERS: [&str; 8] =
    ["\\right", "\\bigr", "\\Bigr", "\\big", "\\Big", "\\quad", "\\qquad", "\\nonumber"];

fn is_matrix_environment(name: &str) -> bool {
    name.ends_with("matrix") || name == "array" || name == "tabular"
}

/// The number of tokens before the `\begin` of a matrix, if one is on this line.
pub(in crate::format) fn lead(tokens: &mut Tokens) -> Option<usize> {
    let length = tokens.line_length(0, LONGEST_LEAD);
    (0..length).find(|&index| {
        tokens.kind_at(index).word() == Some("\\begin")
            && tokens.kind_at(index + 2).word().is_some_and(is_matrix_environment)
    })
}

/// Passes over a group such as the name of an environment or its column alignments.
fn skip_group(tokens: &mut Tokens, open: char, close: char) -> Reading<()> {
    tokens.expect_symbol(open)?;
    let mut depth = 1;
    while depth > 0 {
        match tokens.kind() {
            Kind::End | Kind::LineEnd => return tokens.unexpected(&format!("'{close}'")),
            kind => depth += i32::from(*kind == Kind::Symbol(open)) - i32::from(*kind == Kind::Symbol(close)),
        }
        tokens.skip(1);
    }
    Ok(())
}

/// Spaces, rules and the dollars of a table's cells.
fn skip_layout(tokens: &mut Tokens) {
    while *tokens.kind() == Kind::LineEnd
        || tokens.kind().is_symbol("$~")
        || tokens.kind().word().is_some_and(|word| RULES.contains(&word))
    {
        tokens.skip(1);
    }
}

/// Starts at `\begin`.
pub(in crate::format) fn read(evaluator: &mut Evaluator) -> Reading<Table> {
    let tokens = &mut evaluator.tokens;
    let line = tokens.next().line;
    let has_alignments = !tokens.kind_at(1).word().is_some_and(|name| name.ends_with("matrix"));
    skip_group(tokens, '{', '}')?;
    if tokens.kind().is_symbol("[") {
        skip_group(tokens, '[', ']')?;
    }
    if has_alignments {
        skip_group(tokens, '{', '}')?;
    }
    let mut matrix: Option<Grid> = None;
    loop {
        skip_layout(&mut evaluator.tokens);
        if evaluator.tokens.take_word("\\end") {
            break;
        }
        let row = row(evaluator)?;
        match &mut matrix {
            Some(matrix) => matrix.append_rows(&row).at(row.line(0))?,
            None => matrix = Some(row),
        }
    }
    skip_group(&mut evaluator.tokens, '{', '}')?;
    let Some(matrix) = matrix else { return refuse(line, "this matrix is empty") };
    after_matrix(&mut evaluator.tokens, Sheet::new(matrix, Layout::Nested))
}

fn row(evaluator: &mut Evaluator) -> Reading<Grid> {
    let line = evaluator.tokens.line();
    let mut cells = Cells::default();
    loop {
        skip_layout(&mut evaluator.tokens);
        if evaluator.tokens.kind().is_symbol("&") || matches!(evaluator.tokens.kind(), Kind::RowEnd) {
            return refuse(line, "this row has an empty cell");
        }
        let entry = evaluator.entry()?;
        cells.push(evaluator.scalars.cell(entry).at(line)?).at(line)?;
        let tokens = &mut evaluator.tokens;
        skip_layout(tokens);
        if *tokens.kind() == Kind::RowEnd {
            tokens.skip(1);
            if tokens.kind().is_symbol("[") {
                skip_group(tokens, '[', ']')?;
            }
        } else if tokens.take_symbol("&") {
            continue;
        } else if tokens.kind().word() != Some("\\end") {
            return tokens.unexpected("'&' or '\\\\'");
        }
        return Ok(Grid::row(cells, line));
    }
}

/// Closing brackets, a transposition, and the field.
fn after_matrix(tokens: &mut Tokens, mut sheet: Sheet) -> Reading<Table> {
    let mut claims = Claims::default();
    loop {
        let line = tokens.line();
        let is_closer = |kind: &Kind| {
            kind.is_symbol(")]}$.,;\\") || kind.word().is_some_and(|word| CLOSERS.contains(&word))
        };
        if is_closer(tokens.kind())
            || *tokens.kind() == Kind::LineEnd
                && (is_closer(tokens.kind_at(1)) || tokens.kind_at(1).is_symbol("^"))
        {
            tokens.skip(1);
        } else if tokens.take_symbol("^") {
            tokens.take_symbol("{");
            if !matches!(tokens.next().kind.word(), Some("T" | "t" | "\\top" | "\\intercal")) {
                return refuse(
                    line,
                    "the matrix is part of an expression that is not read; give the matrix itself",
                );
            }
            sheet = sheet.transposed()?;
        } else if matches!(
            tokens.kind().word(),
            Some("\\in" | "\\pmod" | "\\bmod" | "\\mod" | "\\text" | "over")
        ) && lead(tokens).is_none()
        {
            let length = tokens.line_length(0, LONGEST_LEAD);
            claims = Claims::of_title(&spell(&tokens.look(length)).replace("bmod", "mod"), line);
            tokens.skip(length);
        } else if tokens.kind().ends_line()
            || tokens.kind().word() == Some("\\end")
            || lead(tokens).is_some_and(|length| {
                length > 1 && tokens.look(length).iter().any(|token| token.kind.is_symbol("="))
            })
        {
            return Ok(Table { claims, ..Table::dense(sheet) });
        } else {
            return tokens.unexpected("the end of the formula");
        }
    }
}
