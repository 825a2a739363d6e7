//! Reads the text a line or a statement at a time, and says what each is.

use std::collections::VecDeque;
use std::io::Read;

use super::claims::Claims;
use super::hints::Hints;
use super::printed::row::Row;
use super::printed::title::Title;
use super::printed::{alist, latex, market, pauli, row, title, unread};
use super::refusal::{ReadError, Reading, excerpt, refuse};
use super::scalar::{Scalar, Scalars};
use super::sheet::Table;
use super::source::{Evaluator, SharedFate, Statement};
use super::text::{Kind, Token, spell};

/// A line of column names has three tokens for each at most.
const LONGEST_TITLE: usize = 3 << 20;
/// A list of more matrices is passed on as it is read, so that nothing can follow its last bracket.
const LONGEST_HELD_LIST: usize = 20_000;
const PROMPTS: [&str; 9] = ["gap >", "brk >", "julia >", "sage :", "gp >", "> > >", "> >", ">", "?"];
/// These lines change what follows them.
const KEYWORDS: [&str; 6] = ["for", "while", "if", "def", "function", "repeat"];

pub(super) enum Item {
    /// With whether it is an empty row of a spreadsheet.
    Blank {
        is_empty_row: bool,
    },
    Title(Title, Claims),
    /// A row, or a header that is nothing but numbers.
    Row(Row),
    /// Two or three numbers with words after them.
    Header(Row),
    /// A matrix that says where it ends, with its usage if it has a name.
    Table(Table, Option<SharedFate>),
    /// What a statement says of the matrices after it.
    Claims(Claims),
    /// A session is about to print a matrix of this shape, which its input has given already.
    Echo(Option<(usize, usize)>),
    /// A statement that was not understood, which only a printout of its result makes good.
    Unread(ReadError),
    End,
}

pub(super) struct Items<'a> {
    evaluator: Evaluator<'a>,
    hints: Hints,
    ready: VecDeque<Item>,
    is_at_line_start: bool,
    has_had_rows: bool,
    paulis: pauli::Watch,
    /// The length that the text since the last matrix states.
    stated_length: Option<usize>,
    /// The line before had a prompt and a question, whose answer may follow.
    awaits_answer: bool,
}

impl<'a> Items<'a> {
    pub fn new(input: &'a mut dyn Read, hints: Hints) -> Items<'a> {
        let mut evaluator = Evaluator::new(input);
        evaluator.scalars.is_z4_read = hints.z4;
        Items {
            evaluator,
            hints,
            ready: VecDeque::new(),
            is_at_line_start: true,
            has_had_rows: false,
            paulis: pauli::Watch::default(),
            stated_length: None,
            awaits_answer: false,
        }
    }

    pub fn scalars(&mut self) -> &mut Scalars {
        &mut self.evaluator.scalars
    }

    /// Whether the next item may have to wait for more input.
    pub fn is_drained(&self) -> bool {
        self.ready.is_empty() && self.evaluator.tokens.is_drained()
    }

    pub fn line(&mut self) -> usize {
        self.evaluator.tokens.line()
    }

    /// What the comments up to that line say.
    pub fn remarks(&mut self, line: usize) -> Claims {
        let mut claims = Claims::default();
        while let Some(comment) = self.evaluator.tokens.take_comment(line) {
            claims.merge(Claims::of_comment(&comment.text, comment.line));
        }
        claims
    }

    pub fn next(&mut self) -> Reading<Item> {
        loop {
            if let Some(item) = self.ready.pop_front() {
                match &item {
                    Item::Row(_) | Item::Table(..) => (self.has_had_rows, self.stated_length) = (true, None),
                    Item::Title(_, claims) | Item::Claims(claims) => {
                        self.stated_length =
                            claims.quantum_shape.unwrap_or(claims.shape).length.or(self.stated_length)
                    }
                    Item::End if !self.has_had_rows => self.paulis.refuse_suspect()?,
                    _ => {}
                }
                return Ok(item);
            }
            let result = self.read();
            self.evaluator.tokens.forget_mark();
            self.evaluator.tokens.check()?;
            result?;
            self.is_at_line_start = *self.evaluator.tokens.kind() == Kind::LineEnd;
            self.evaluator.tokens.skip(self.is_at_line_start.into());
        }
    }

    /// Reads up to the end of a line or of a statement.
    fn read(&mut self) -> Reading<()> {
        let is_prompted = self.is_at_line_start && self.skip_prompt();
        let tokens = &mut self.evaluator.tokens;
        let separators = (0..LONGEST_TITLE).find(|&index| !is_separator(tokens.kind_at(index))).unwrap_or(0);
        let first = tokens.peek_at(separators).clone();
        if self.evaluator.open_collection {
            return self.read_from_collection();
        }
        if first.kind.ends_line() {
            tokens.skip(separators);
            let item = if first.kind == Kind::End {
                Item::End
            } else {
                Item::Blank { is_empty_row: separators > 0 }
            };
            self.ready.push_back(item);
            return Ok(());
        }
        let is_answer = std::mem::take(&mut self.awaits_answer)
            && first.kind.is_number()
            && tokens.kind_at(1).ends_line();
        // PARI/GP's comment.
        if is_answer || first.kind == Kind::RowEnd {
            let length = tokens.line_length(0, LONGEST_TITLE);
            tokens.skip(length);
            return Ok(());
        }
        unread::refuse_known_form(tokens, self.has_had_rows)?;
        if let Kind::Banner(banner) = &first.kind {
            tokens.skip(1);
            let table = market::read(&mut self.evaluator, banner, first.line)?;
            self.ready.push_back(Item::Table(table, None));
        } else if !self.has_had_rows && !self.hints.has_shifts() && alist::is_next(tokens) {
            let table = alist::read(&mut self.evaluator.tokens, &mut self.evaluator.scalars)?;
            self.ready.push_back(Item::Table(table, None));
        } else if pauli::is_next(tokens, self.has_had_rows && !self.paulis.has_begun()) {
            self.ready
                .push_back(Item::Table(pauli::read(tokens, &mut self.paulis, self.stated_length)?, None));
        } else if let Some(lead) = if first.kind.is_number() { None } else { latex::lead(tokens) } {
            self.read_latex(lead)?;
        } else if let Some(name) = self.evaluator.label() {
            let cause = format!("'{}' is a printout, which a statement cannot use", excerpt(&name));
            self.read_title(ReadError::new(first.line, &cause), false)?;
            self.evaluator.spoil(name, ReadError::new(first.line, cause));
        } else if self.starts_long_collection() {
            self.evaluator.tokens.skip(1);
            self.evaluator.open_collection = true;
        } else {
            self.read_line(is_prompted)?;
        }
        Ok(())
    }

    fn skip_prompt(&mut self) -> bool {
        let tokens = &mut self.evaluator.tokens;
        if !matches!(tokens.kind(), Kind::Word(_) | Kind::Symbol('>' | '?')) {
            return false;
        }
        let length = tokens.line_length(0, 5);
        let spelled: Vec<String> = tokens.look(length).iter().map(|token| token.kind.to_string()).collect();
        let spelled: Vec<&str> = spelled.iter().map(String::as_str).collect();
        let known = PROMPTS
            .iter()
            .map(|prompt| prompt.split(' ').collect::<Vec<_>>())
            .find(|prompt| spelled.starts_with(prompt));
        let length = match spelled[..] {
            ["In" | "Out", "[", _, "]", ":" | ":=" | "="] => 5,
            ["?", next, ..] if !next.starts_with(char::is_alphabetic) => 0,
            _ => known.map_or(0, |prompt| prompt.len()),
        };
        tokens.skip(length);
        self.evaluator.has_prompts |= length > 0;
        length > 0 && spelled[0] != "Out"
    }

    /// A list of objects, or a long list of matrices.
    fn starts_long_collection(&mut self) -> bool {
        let tokens = &mut self.evaluator.tokens;
        if !tokens.kind().is_symbol("[") || tokens.kind_at(1).is_number() {
            return false;
        }
        let mut opening =
            (1..9).map(|index| tokens.kind_at(index).clone()).filter(|kind| *kind != Kind::LineEnd);
        match opening.next() {
            Some(Kind::Symbol('{') | Kind::Json(_)) => true,
            Some(Kind::Symbol('[')) if opening.next() == Some(Kind::Symbol('[')) => {
                // A long first matrix does not make a long list.
                let mut depth = 0i64;
                let mut matrices = 0;
                let is_short = (0..LONGEST_HELD_LIST).any(|index| {
                    let kind = tokens.kind_at(index);
                    depth += i64::from(kind.is_symbol("[")) - i64::from(kind.is_symbol("]"));
                    matrices += usize::from(depth == 1 && kind.is_symbol("]"));
                    depth == 0 || *kind == Kind::End
                });
                !is_short && matrices > 1
            }
            _ => false,
        }
    }

    fn read_from_collection(&mut self) -> Reading<()> {
        let tokens = &mut self.evaluator.tokens;
        tokens.skip_line_ends();
        if tokens.take_symbol("]") {
            self.evaluator.open_collection = false;
            while tokens.take_symbol(";") {}
            return if tokens.kind().ends_line() {
                Ok(())
            } else {
                tokens.unexpected("the end of this long list")
            };
        }
        if !tokens.kind().opens_list() {
            return tokens.unexpected("a matrix or ']'");
        }
        let line = tokens.line();
        let statement = self.evaluator.statement()?;
        if statement.is_row {
            return refuse(line, "rows and matrices stand in one list");
        }
        self.add_statement(statement, false);
        Ok(())
    }

    fn read_latex(&mut self, lead: usize) -> Reading<()> {
        let tokens = self.evaluator.tokens.look(lead);
        let is_plain = |token: &&Token| {
            !token.kind.is_symbol("$\\[({")
                && !matches!(token.kind.word(), Some("\\left" | "\\bigl" | "\\Bigl"))
        };
        let last = tokens.iter().rposition(|token| is_plain(&token));
        if let Some(last) = last {
            let is_operand = !tokens[last].kind.is_symbol("=:}.")
                && tokens[last].kind != Kind::Assign
                && tokens[last].kind.word().is_none();
            let Some(title) = title::read(&tokens[..=last]).filter(|_| !is_operand) else {
                return refuse(
                    tokens[0].line,
                    "the matrix is part of an expression that is not read; give the matrix itself",
                );
            };
            self.add_title(title, &tokens[..=last]);
        }
        self.evaluator.tokens.skip(lead);
        let table = latex::read(&mut self.evaluator, &mut self.paulis)?;
        self.ready.push_back(Item::Table(table, None));
        Ok(())
    }

    /// A statement or a row, or else a title.
    fn read_line(&mut self, is_prompted: bool) -> Reading<()> {
        self.evaluator.tokens.mark();
        let is_statement = self.evaluator.starts_statement() && !self.is_caption();
        let assigned = self.evaluator.assigned_name();
        let line = self.line();
        let result = if is_statement {
            let tokens = &mut self.evaluator.tokens;
            let is_end = |kind: &Kind| kind.ends_line() || kind.is_number();
            let length = (0..200).find(|&index| is_end(tokens.kind_at(index))).unwrap_or(200);
            self.paulis.pass_line(&tokens.look(length))?;
            self.evaluator.statement().map(|statement| self.add_statement(statement, is_prompted))
        } else {
            self.read_row()
        };
        let Err(cause) = result else { return Ok(()) };
        // A statement that has gone on to another line is no title.
        if assigned.is_some() && self.line() > line || !self.evaluator.tokens.rewind() {
            return Err(cause);
        }
        let is_call = (2..6).any(|index| self.evaluator.tokens.kind_at(index).is_symbol("(<"));
        self.read_title(cause.clone(), assigned.is_some() && is_call)?;
        if let Some(name) = assigned {
            self.ready.extend(is_call.then(|| Item::Unread(cause.clone())));
            // `q=3 k=3 n=7` and `R<x> := PolynomialRing(F)` leave their names free.
            if is_call {
                self.evaluator.spoil(name, cause);
            }
        }
        Ok(())
    }

    /// Such as `[7, 4, 3] Linear Code over GF(2)`, which starts as a row does.
    fn is_caption(&mut self) -> bool {
        let tokens = &mut self.evaluator.tokens;
        let close = tokens
            .kind()
            .is_symbol("[")
            .then(|| (2..9).find(|&index| tokens.kind_at(index).is_symbol("]")))
            .flatten();
        close.is_some_and(|close| {
            tokens.kind_at(close + 1).word() == Some("over")
                && title::is_remark_bracket(&tokens.look(close + 1), 0)
        })
    }

    fn read_row(&mut self) -> Reading<()> {
        let line = self.line();
        let row = row::read(&mut self.evaluator, self.hints.has_shifts())?;
        // Letters alone are a title or the names of the columns, unless they are one root.
        let cells = &row.sheet.grid.cells;
        let scalars = &self.evaluator.scalars;
        let name = |cell| match scalars.scalar(cell) {
            Scalar::Formal(polynomial)
                if Scalar::root(&polynomial.name) == Scalar::Formal(polynomial.clone()) =>
            {
                Some(polynomial.name)
            }
            _ => None,
        };
        if cells.iter().all(|cell| name(cell).is_some())
            && (cells.len() == 1 || cells.iter().any(|cell| cell != cells.get(0)))
        {
            return refuse(line, "these letters are not the entries of one field; write powers as w^2");
        }
        self.ready.push_back(Item::Row(row));
        Ok(())
    }

    fn add_statement(&mut self, mut statement: Statement, is_prompted: bool) {
        self.awaits_answer = is_prompted && statement.has_answer;
        if let Some((table, _)) = statement.tables.pop_if(|_| statement.is_row) {
            let modulus = table.claims.modulus.is_some() || table.claims.field.is_some();
            self.ready.push_back(Item::Row(Row {
                trailer: modulus.then(|| Box::new(table.claims)),
                ..Row::bracketed(table.sheet)
            }));
            return;
        }
        self.ready.extend(is_prompted.then_some(Item::Echo(None)));
        self.ready.push_back(Item::Claims(statement.claims));
        self.ready.extend(statement.tables.into_iter().map(|(table, usage)| Item::Table(table, usage)));
        self.ready.extend(is_prompted.then_some(Item::Echo(statement.echo)));
    }

    fn add_title(&mut self, mut title: Title, tokens: &[Token]) {
        let is_list_of_names = title.column_range.is_some()
            || title.columns.is_some() && tokens.iter().any(|token| token.kind.is_symbol(",;"));
        let is_import = matches!(
            tokens[0].kind.word(),
            Some("import" | "from" | "using" | "LoadPackage" | "pkg" | "\\usepackage")
        ) && !tokens.iter().any(|token| token.kind.is_number());
        let mut claims = if is_list_of_names || is_import {
            Claims::default()
        } else {
            Claims::of_title(&spell(tokens), title.line)
        };
        let has_words = tokens.iter().any(|token| token.kind.word().is_some_and(|word| word.len() > 3));
        claims.merge(if is_list_of_names && has_words {
            Claims::of_comment(&spell(tokens), title.line)
        } else {
            Claims::default()
        });
        claims.field.iter().for_each(|claim| self.evaluator.forget_roots_outside(claim.field.q));
        if claims.field.is_some() && title.is_lone {
            title.widths.clear();
        }
        self.ready.push_back(Item::Title(title, claims));
    }

    /// Takes the line for a title, or its start if a matrix follows on it. Otherwise fails with `cause`.
    fn read_title(&mut self, cause: ReadError, is_source: bool) -> Reading<()> {
        let tokens = &mut self.evaluator.tokens;
        let length = tokens.line_length(0, 200);
        let mut line = tokens.look(length);
        let opening = (0..length)
            .find(|&index| line[index].kind.opens_list() && !title::is_remark_bracket(&line, index));
        if let Some(opening) = opening {
            let is_prose = opening > 0
                && line[opening].is_spaced
                && (line[opening - 1].kind.is_symbol(":")
                    || line[opening - 1].kind.word().is_some() && opening > 1);
            let is_source =
                line[..opening].iter().any(|token| token.kind.is_symbol("=<*") || token.kind == Kind::Assign);
            let starts_loop = line[0].kind.word().is_some_and(|word| KEYWORDS.contains(&word));
            if !is_prose || is_source || starts_loop {
                return Err(cause);
            }
            line.truncate(opening);
        } else if length == 200 {
            let length = tokens.line_length(0, LONGEST_TITLE);
            line = tokens.look(length);
        }
        let count = |symbols: &str| line.iter().filter(|token| token.kind.is_symbol(symbols)).count();
        let has_marks =
            line.iter().any(|token| token.kind.is_symbol("([{=<~*") || token.kind == Kind::Assign)
                || count(".") > 0 && line.len() < 6
                || line[0].kind.word() == Some("del");
        let is_label = line.len() == 2 && line[0].kind.word().is_some();
        let has_matrix = has_marks
            && !is_label
            && line
                .iter()
                .any(|token| token.kind.word().is_some_and(|name| self.evaluator.names_matrix(name)));
        let is_open =
            count("(<") > count(")>=") && line.last().is_none_or(|token| token.kind.word().is_none());
        let is_control = line[0].kind.word().is_some_and(|word| KEYWORDS.contains(&word))
            && line.last().is_some_and(|token| {
                matches!(token.kind.word(), Some("do" | "then"))
                    || token.kind.is_symbol(":") && count("=(") > 0
            });
        if is_control {
            return refuse(line[0].line, format!("'{}' is not read; give the matrix itself", line[0].kind));
        }
        if has_matrix || is_open || line.len() == LONGEST_TITLE {
            return Err(cause);
        }
        self.paulis.pass_title(&line)?;
        let numbers = line.iter().take_while(|token| matches!(token.kind, Kind::Integer(_))).count();
        let is_header = (2..=3).contains(&numbers)
            && line[numbers..].iter().any(|token| token.kind.word().is_some_and(|word| word.len() > 2));
        let words = if is_header { &line[numbers..] } else { &line[..] };
        let Some(title) = title::read(words) else {
            let is_labelled_row = line.len() > 3 && line[0].kind.word().is_some() && count("[({") == 0;
            let label =
                format!("'{}' is not a matrix entry, but the line may be a row", excerpt(&line[0].kind));
            return if is_labelled_row { refuse(line[0].line, label) } else { Err(cause) };
        };
        if is_header && words.iter().all(|token| !token.kind.is_number() || !token.is_spaced) {
            self.add_title(Title { line: title.line, ..Title::default() }, words);
            self.ready
                .push_back(Item::Header(Row::of_numbers(&line[..numbers], &mut self.evaluator.scalars)?));
        } else if is_header {
            return Err(cause);
        } else {
            self.add_title(title, words);
        }
        if let (true, Some(Item::Title(_, claims))) = (is_source, self.ready.back_mut()) {
            claims.field.iter_mut().for_each(|claim| claim.is_source = true);
            claims.shape = Default::default();
        }
        self.evaluator.tokens.skip(line.len());
        Ok(())
    }
}

/// A spreadsheet writes an empty row as its separators.
fn is_separator(kind: &Kind) -> bool {
    kind.is_symbol(",;") || matches!(kind, Kind::Text(text) if text.is_empty())
}
