//! JSON without white space, whose keys keep their order. The hash of a problem depends on both.

use std::fmt::Write;

use crate::code::{Sparse, Term};
use crate::memory;
use crate::polling::Flow;
use crate::structure::Automorphism;

/// The text of an entry of a matrix, in the few copies that are made while its step is wrapped in others.
const BYTES_PER_ENTRY: usize = 48;

pub(crate) trait ToJson {
    fn write(&self, text: &mut String);
}

/// A value that has been written already.
#[derive(Clone, Debug)]
pub(crate) struct Json(String);

/// The members of an object, without its braces.
#[derive(Clone, Debug, Default)]
pub(crate) struct Object(String);

/// A vector by its nonzero entries, whose columns ascend.
#[derive(Clone, Debug)]
pub(crate) struct Row(pub Vec<Term>);

impl Json {
    pub fn of(value: impl ToJson) -> Json {
        let mut text = String::new();
        value.write(&mut text);
        Json(text)
    }

    /// The list of these rows, which have at most this many `entries` in all.
    pub fn of_rows(rows: impl Iterator<Item = Row>, entries: usize) -> Flow<Json> {
        memory::ensure(BYTES_PER_ENTRY * entries)?;
        let mut text = String::new();
        write_list(rows, &mut text);
        Ok(Json(text))
    }

    pub fn of_matrix(matrix: &Sparse) -> Flow<Json> {
        Json::of_rows(matrix.iter().map(|row| Row(row.to_vec())), matrix.nonzeros() + matrix.rows())
    }

    pub fn text(&self) -> &str {
        &self.0
    }
}

impl Object {
    pub fn with(mut self, key: &str, value: impl ToJson) -> Object {
        self.0.extend([if self.is_empty() { "\"" } else { ",\"" }, key, "\":"]);
        value.write(&mut self.0);
        self
    }

    pub fn with_optional(self, key: &str, value: Option<impl ToJson>) -> Object {
        value.into_iter().fold(self, |object, value| object.with(key, value))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// An automorphism of a problem whose symbols have `width` columns.
    pub fn of_automorphism(map: &Automorphism, width: usize) -> Object {
        let images = Vec::from_iter(map.images.iter().step_by(width).map(|image| image / width));
        let factors = Vec::from_iter(map.factors.iter().step_by(width).copied());
        let is_scaled = factors.iter().any(|&factor| factor != 1);
        Object::default().with("images", images).with_optional("factors", is_scaled.then_some(factors))
    }
}

impl Row {
    pub fn of_entries(entries: &[u8]) -> Row {
        let nonzero = entries.iter().enumerate().filter(|(_, entry)| **entry != 0);
        Row(nonzero.map(|(column, &entry)| Term::new(column, entry)).collect())
    }
}

fn write_list(items: impl Iterator<Item = impl ToJson>, text: &mut String) {
    text.push('[');
    for (index, item) in items.enumerate() {
        text.extend((index > 0).then_some(','));
        item.write(text);
    }
    text.push(']');
}

macro_rules! as_displayed {
    ($($type:ty),*) => {$(
        impl ToJson for $type {
            fn write(&self, text: &mut String) {
                write!(text, "{self}").expect("a string takes any text");
            }
        }
    )*};
}

as_displayed!(u8, u32, usize, bool);

/// The names in a certificate need no escapes.
impl ToJson for str {
    fn write(&self, text: &mut String) {
        text.extend(["\"", self, "\""]);
    }
}

impl<T: ToJson + ?Sized> ToJson for &T {
    fn write(&self, text: &mut String) {
        (**self).write(text);
    }
}

impl<T: ToJson> ToJson for [T] {
    fn write(&self, text: &mut String) {
        write_list(self.iter(), text);
    }
}

impl<T: ToJson> ToJson for Vec<T> {
    fn write(&self, text: &mut String) {
        write_list(self.iter(), text);
    }
}

impl ToJson for Json {
    fn write(&self, text: &mut String) {
        text.push_str(&self.0);
    }
}

impl ToJson for Object {
    fn write(&self, text: &mut String) {
        text.extend(["{", &self.0, "}"]);
    }
}

impl ToJson for Row {
    fn write(&self, text: &mut String) {
        text.push_str("{\"columns\":");
        write_list(self.0.iter().map(|term| term.column), text);
        if self.0.iter().any(|term| term.value != 1) {
            text.push_str(",\"entries\":");
            write_list(self.0.iter().map(|term| term.value), text);
        }
        text.push('}');
    }
}
