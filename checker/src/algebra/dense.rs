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
        self.add_words(field, factor, other.words.iter().copied().enumerate());
    }

    /// The words that are not zero, with their places. They are a compact form of a vector of any density.
    pub fn nonzero_words(&self) -> Vec<(usize, u64)> {
        self.words.iter().copied().enumerate().filter(|&(_, word)| word != 0).collect()
    }

    /// Adds `factor` times the vector that has these words in these places.
    pub fn add_words(&mut self, field: &Field, factor: u8, words: impl Iterator<Item = (usize, u64)>) {
        match factor {
            0 => {}
            1 if field.characteristic == 2 => words.for_each(|(index, word)| self.words[index] ^= word),
            _ => words.for_each(|(index, word)| {
                let (a, b) = (self.words[index].to_le_bytes(), word.to_le_bytes());
                let sum = std::array::from_fn(|i| field.add(a[i], field.multiply(factor, b[i])));
                self.words[index] = u64::from_le_bytes(sum);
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
        let first = self.words.get(start / 64)? & u64::MAX << (start % 64);
        if first != 0 {
            return Some((start / 64 * 64 + first.trailing_zeros() as usize) >> self.shift);
        }
        let index = start / 64 + 1 + self.words[start / 64 + 1..].iter().position(|&word| word != 0)?;
        Some((64 * index + self.words[index].trailing_zeros() as usize) >> self.shift)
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

    /// The multiple that has a 1 in a column where this vector is not zero.
    pub fn normalised(mut self, field: &Field, column: usize) -> Self {
        if self.get(column) != 1 {
            let factor = field.add(field.divide(1, self.get(column)), field.negative(1));
            self.add_words(field, factor, self.nonzero_words().into_iter());
        }
        self
    }

    /// The sparse form of the vector that has these words in these places.
    pub fn row_of(field: &Field, words: &[(usize, u64)]) -> Row {
        let (bits, mut row) = (if field.size == 2 { 1 } else { 8 }, Row::new());
        for &(index, mut word) in words {
            while word != 0 {
                let lane = word.trailing_zeros() as usize / bits;
                let entry = word >> (lane * bits) & ((1 << bits) - 1);
                row.push((64 * index / bits + lane, entry as u8));
                word ^= entry << (lane * bits);
            }
        }
        row
    }

    pub fn to_row(&self, field: &Field) -> Row {
        Self::row_of(field, &self.nonzero_words())
    }
}
