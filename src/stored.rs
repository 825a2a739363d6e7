//! Values as little-endian 64-bit numbers, for checkpoints and for messages between processes.

use std::ops::Range;

pub(crate) struct Reader<'a>(pub &'a [u8]);

pub(crate) trait Stored: Sized {
    fn put(&self, bytes: &mut Vec<u8>);

    /// `None` if the bytes run out or make no such value.
    fn get(reader: &mut Reader) -> Option<Self>;

    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.put(&mut bytes);
        bytes
    }

    /// `None` unless the bytes make one such value and no more.
    fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let mut reader = Reader(bytes);
        Self::get(&mut reader).filter(|_| reader.0.is_empty())
    }
}

impl Stored for u64 {
    fn put(&self, bytes: &mut Vec<u8>) {
        bytes.extend(self.to_le_bytes());
    }

    fn get(reader: &mut Reader) -> Option<u64> {
        let (number, rest) = reader.0.split_first_chunk()?;
        reader.0 = rest;
        Some(u64::from_le_bytes(*number))
    }
}

macro_rules! stored_as_number {
    ($($type:ty: $to:expr, $from:expr;)*) => {$(
        impl Stored for $type {
            fn put(&self, bytes: &mut Vec<u8>) {
                u64::put(&$to(*self), bytes);
            }

            fn get(reader: &mut Reader) -> Option<Self> {
                $from(u64::get(reader)?)
            }
        }
    )*};
}

stored_as_number! {
    u8: u64::from, |number| u8::try_from(number).ok();
    usize: |value| value as u64, |number| usize::try_from(number).ok();
    bool: u64::from, |number| (number < 2).then_some(number == 1);
    f64: f64::to_bits, |number| Some(f64::from_bits(number));
}

impl<T: Stored> Stored for Vec<T> {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.len().put(bytes);
        self.iter().for_each(|item| item.put(bytes));
    }

    fn get(reader: &mut Reader) -> Option<Self> {
        (0..usize::get(reader)?).map(|_| T::get(reader)).collect()
    }
}

impl<T: Stored> Stored for Option<T> {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.is_some().put(bytes);
        self.iter().for_each(|item| item.put(bytes));
    }

    fn get(reader: &mut Reader) -> Option<Self> {
        if bool::get(reader)? { T::get(reader).map(Some) } else { Some(None) }
    }
}

impl<T: Stored, const COUNT: usize> Stored for [T; COUNT] {
    fn put(&self, bytes: &mut Vec<u8>) {
        self.iter().for_each(|item| item.put(bytes));
    }

    fn get(reader: &mut Reader) -> Option<Self> {
        (0..COUNT).map(|_| T::get(reader)).collect::<Option<Vec<T>>>()?.try_into().ok()
    }
}

/// The order of the fields is the stored format.
macro_rules! stored_by_fields {
    ($($type:ty { $($field:ident),* })*) => {$(
        impl $crate::stored::Stored for $type {
            fn put(&self, bytes: &mut Vec<u8>) {
                $($crate::stored::Stored::put(&self.$field, bytes);)*
            }

            fn get(reader: &mut $crate::stored::Reader) -> Option<Self> {
                Some(Self { $($field: $crate::stored::Stored::get(reader)?),* })
            }
        }
    )*};
}
pub(crate) use stored_by_fields;

stored_by_fields! {
    Range<u64> { start, end }
}
