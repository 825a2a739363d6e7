//! Dense vectors, with a bit for each entry over GF(2) and a byte otherwise.

use super::{Field, Row, row};

#[derive(Clone, PartialEq)]
pub enum Dense {
    Bits(Vec<u64>),
    Bytes(Vec<u8>),
}

impl Dense {
    pub fn new(field: &Field, width: usize, row: &[(usize, u8)]) -> Self {
        if field.size == 2 {
            let mut words = vec![0; width.div_ceil(64)];
            row.iter().for_each(|&(column, _)| words[column / 64] |= 1 << (column % 64));
            Self::Bits(words)
        } else {
            let mut entries = vec![0; width];
            row.iter().for_each(|&(column, entry)| entries[column] = entry);
            Self::Bytes(entries)
        }
    }

    /// The memory that a vector of this width takes.
    pub fn bytes(field: &Field, width: usize) -> usize {
        size_of::<Self>() + if field.size == 2 { width.div_ceil(8) } else { width }
    }

    pub fn get(&self, column: usize) -> u8 {
        match self {
            Self::Bits(words) => (words[column / 64] >> (column % 64) & 1) as u8,
            Self::Bytes(entries) => entries[column],
        }
    }

    /// Adds `factor` times `other`.
    pub fn add(&mut self, field: &Field, factor: u8, other: &Self) {
        self.add_from(0, field, factor, other);
    }

    /// Adds `factor` times `other`, which is zero before the column `start`.
    pub fn add_from(&mut self, start: usize, field: &Field, factor: u8, other: &Self) {
        match (self, other) {
            _ if factor == 0 => {}
            (Self::Bits(words), Self::Bits(others)) => {
                words[start / 64..]
                    .iter_mut()
                    .zip(&others[start / 64..])
                    .for_each(|(word, other)| *word ^= other);
            }
            (Self::Bytes(entries), Self::Bytes(others)) => {
                for (entry, &other) in entries[start..].iter_mut().zip(&others[start..]) {
                    *entry = field.add(*entry, field.multiply(factor, other));
                }
            }
            _ => unreachable!("vectors over one field have one form"),
        }
    }

    pub fn divide(&mut self, field: &Field, divisor: u8) {
        if let Self::Bytes(entries) = self {
            entries.iter_mut().for_each(|entry| *entry = field.divide(*entry, divisor));
        }
    }

    /// The first nonzero column of a vector that is zero before the column `start`.
    pub fn first_from(&self, start: usize) -> Option<usize> {
        match self {
            Self::Bits(words) => {
                let index = start / 64 + words[start / 64..].iter().position(|&word| word != 0)?;
                Some(64 * index + words[index].trailing_zeros() as usize)
            }
            Self::Bytes(entries) => Some(start + entries[start..].iter().position(|&entry| entry != 0)?),
        }
    }

    /// The last nonzero column.
    pub fn last(&self) -> Option<usize> {
        match self {
            Self::Bits(words) => {
                let index = words.iter().rposition(|&word| word != 0)?;
                Some(64 * index + words[index].ilog2() as usize)
            }
            Self::Bytes(entries) => entries.iter().rposition(|&entry| entry != 0),
        }
    }

    pub fn weight(&self) -> usize {
        match self {
            Self::Bits(words) => words.iter().map(|word| word.count_ones() as usize).sum(),
            Self::Bytes(entries) => entries.iter().filter(|&&entry| entry != 0).count(),
        }
    }

    pub fn to_row(&self) -> Row {
        match self {
            Self::Bits(words) => {
                let mut row = Row::new();
                for (index, mut word) in words.iter().copied().enumerate() {
                    while word != 0 {
                        row.push((64 * index + word.trailing_zeros() as usize, 1));
                        word &= word - 1;
                    }
                }
                row
            }
            Self::Bytes(entries) => row::from_entries(entries.iter().copied()),
        }
    }
}
