//! JSON objects and Python dictionaries.

use std::cell::Cell;
use std::rc::Rc;

use super::evaluator::Evaluator;
use super::expression::Spaces;
use super::value::Value;
use crate::format::grid::allocated;
use crate::format::record::{Item, Record};
use crate::format::refusal::{AtLine, Reading, excerpt, refuse};
use crate::format::scalar::Scalar;
use crate::format::text::Kind;
use crate::memory;

impl Evaluator<'_> {
    /// Whether the brace `index` tokens ahead opens an object, and not one of Mathematica's lists.
    pub(super) fn starts_record(&mut self, index: usize) -> bool {
        let first =
            (index + 1..index + 9).find(|&at| *self.tokens.kind_at(at) != Kind::LineEnd).unwrap_or(index + 1);
        let is_key = matches!(self.tokens.kind_at(first), Kind::Text(_));
        self.tokens.kind_at(index).is_symbol("{") && (is_key || self.tokens.kind_at(first).is_symbol("}"))
    }

    pub(super) fn record(&mut self) -> Reading<Value> {
        let line = self.tokens.next().line;
        let open_lists = std::mem::take(&mut self.current.open_lists);
        let mut record = Record::default();
        while self.gap(line).map(|_| !self.tokens.take_symbol("}"))? {
            let token = self.tokens.next();
            let Kind::Text(key) = token.kind else {
                return refuse(
                    token.line,
                    format!("'{}' stands where a key in quotes should", excerpt(token.kind)),
                );
            };
            self.tokens.skip_line_ends();
            self.tokens.expect_symbol(':')?;
            self.tokens.skip_line_ends();
            if &*key == "checks" && self.starts_record(0) && self.starts_supports() {
                record.merge(self.supports()?, token.line)?;
                continue;
            }
            if Record::is_remark(&key)
                && !matches!(self.tokens.kind(), Kind::Text(_))
                && !self.starts_record(0)
            {
                self.skip_value(line)?;
                continue;
            }
            let value = self.expression(Spaces::AreIgnored)?;
            add_to_record(&mut record, &key, value, token.line)?;
            self.tokens.skip_line_ends();
            if !self.tokens.kind().is_symbol(",}") {
                return self.tokens.unexpected("',' or '}'");
            }
        }
        self.current.open_lists = open_lists;
        Ok(Value::Record(Rc::new(Cell::new(record))))
    }

    fn starts_supports(&mut self) -> bool {
        let key = (1..9).map(|index| self.tokens.kind_at(index).clone()).find(|kind| *kind != Kind::LineEnd);
        matches!(key, Some(Kind::Text(key)) if ["X", "Z"].contains(&&*key))
    }

    /// `{"X": [[0, 1], …], "Z": […]}`: the qubits of each check, which make no matrix.
    fn supports(&mut self) -> Reading<Record> {
        let mut record = Record::default();
        self.list_between('{', '}', |evaluator| {
            let index = match evaluator.tokens.kind() {
                Kind::Text(key) if &**key == "X" && record.supports[0].is_none() => 0,
                Kind::Text(key) if &**key == "Z" && record.supports[1].is_none() => 1,
                _ => return evaluator.tokens.unexpected("\"X\" or \"Z\", once each"),
            };
            evaluator.tokens.skip(1);
            evaluator.tokens.skip_line_ends();
            evaluator.tokens.expect_symbol(':')?;
            record.supports[index] =
                Some(evaluator.list_between('[', ']', |row| row.list_between('[', ']', Self::qubit))?);
            Ok(())
        })?;
        Ok(record)
    }

    fn qubit(&mut self) -> Reading<usize> {
        let Kind::Integer(qubit) = *self.tokens.kind() else {
            return self.tokens.unexpected("the number of a qubit");
        };
        self.tokens.skip(1);
        Ok(qubit as usize)
    }

    /// Items with commas between them, on any number of lines.
    fn list_between<T>(
        &mut self,
        open: char,
        close: char,
        mut item: impl FnMut(&mut Self) -> Reading<T>,
    ) -> Reading<Vec<T>> {
        let mut items = Vec::new();
        self.tokens.skip_line_ends();
        self.tokens.expect_symbol(open)?;
        self.tokens.skip_line_ends();
        while *self.tokens.kind() != Kind::Symbol(close) {
            allocated(memory::reserve(&mut items, 1)).at(self.tokens.line())?;
            items.push(item(self)?);
            self.tokens.skip_line_ends();
            if *self.tokens.kind() != Kind::Symbol(close) {
                self.tokens.expect_symbol(',')?;
                self.tokens.skip_line_ends();
            }
        }
        self.tokens.skip(1);
        Ok(items)
    }

    /// Passes over the value of a key that bears on nothing, such as a time in seconds.
    fn skip_value(&mut self, line: usize) -> Reading<()> {
        let mut depth = 0usize;
        while depth > 0 || !self.tokens.kind().is_symbol(",}") {
            match self.tokens.next().kind {
                Kind::Symbol('[' | '{' | '(') => depth += 1,
                Kind::Symbol(']' | '}' | ')') if depth > 0 => depth -= 1,
                Kind::Symbol(':' | ']') if depth == 0 => return refuse(line, "this is not valid JSON"),
                Kind::End => {
                    return refuse(
                        line,
                        "the bracket that opens here is never closed, so the input is cut short",
                    );
                }
                _ => {}
            }
        }
        Ok(())
    }
}

pub(super) fn add_to_record(record: &mut Record, key: &str, value: Value, line: usize) -> Reading<()> {
    let item = match value {
        Value::Record(inner) if Record::is_remark(key) => return record.merge(inner.take(), line),
        Value::Sheet(sheet) => Item::Matrix(sheet),
        Value::Scalar(Scalar::Integer(number)) => Item::Number(number),
        Value::Field(field) => Item::Field(field),
        Value::Truth(truth) => truth.map_or(Item::Absent, Item::Flag),
        Value::Text(text) => Item::Text(text.to_string()),
        Value::List(values) if values.is_empty() => Item::NoRows,
        _ => Item::Other,
    };
    record.add(key, item, line)
}
