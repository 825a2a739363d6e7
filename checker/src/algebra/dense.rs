//! Dense vectors, with a bit for each entry over GF(2) and a byte otherwise.

use super::{Field, Row};

#[derive(Clone, PartialEq)]
pub struct Dense {
    words: Vec<u64>,
    /// An entry takes 2^`shift` bits.
    shift: u8,
}

impl Dense {
    pub fn new(field: &Field, width: usize, row: &[(usize, u8)]) -> Self {
        let shift = if field.size == 2 { 0 } else { 3 };
        let mut words = vec![0; (width << shift).div_ceil(64)];
        for (bit, entry) in row.iter().map(|&(column, entry)| (column << shift, u64::from(entry))) {
            words[bit / 64] |= entry << (bit % 64);
        }
        Self { words, shift }
    }

    /// The memory that a vector of this width takes.
    pub fn bytes(field: &Field, width: usize) -> usize {
        size_of::<Self>() + if field.size == 2 { width.div_ceil(8) } else { width }
    }

    pub fn get(&self, column: usize) -> u8 {
        let bit = column << self.shift;
        (self.words[bit / 64] >> (bit % 64) & ((1 << (1 << self.shift)) - 1)) as u8
    }

    /// Adds `factor` times `other`.
    pub fn add(&mut self, field: &Field, factor: u8, other: &Self) {
        let pairs = self.words.iter_mut().zip(&other.words);
        match factor {
            0 => {}
            1 if field.characteristic == 2 => pairs.for_each(|(word, other)| *word ^= other),
            _ => pairs.filter(|(_, other)| **other != 0).for_each(|(word, other)| {
                let (a, b) = (word.to_le_bytes(), other.to_le_bytes());
                let sum = std::array::from_fn(|i| field.add(a[i], field.multiply(factor, b[i])));
                *word = u64::from_le_bytes(sum);
            }),
        }
    }

    /// Adds the multiple of `other` that makes this vector zero in a column where `other` is not.
    pub fn eliminate(&mut self, field: &Field, column: usize, other: &Self) {
        self.add(field, field.negative(field.divide(self.get(column), other.get(column))), other);
    }

    /// The first nonzero column from `start` on.
    pub fn first_from(&self, start: usize) -> Option<usize> {
        let start = start << self.shift;
        let (mut index, mut word) = (start / 64, self.words.get(start / 64)? & u64::MAX << (start % 64));
        while word == 0 {
            index += 1;
            word = *self.words.get(index)?;
        }
        Some((64 * index + word.trailing_zeros() as usize) >> self.shift)
    }

    /// The last nonzero column.
    pub fn last(&self) -> Option<usize> {
        let index = self.words.iter().rposition(|&word| word != 0)?;
        Some((64 * index + self.words[index].ilog2() as usize) >> self.shift)
    }

    pub fn weight(&self) -> usize {
        match self.shift {
            0 => self.words.iter().map(|word| word.count_ones() as usize).sum(),
            _ => self.words.iter().flat_map(|word| word.to_le_bytes()).filter(|&entry| entry != 0).count(),
        }
    }

    pub fn to_row(&self) -> Row {
        let columns = std::iter::successors(self.first_from(0), |column| self.first_from(column + 1));
        columns.map(|column| (column, self.get(column))).collect()
    }
}
