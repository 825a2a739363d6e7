//! Packed vectors: 64 entries a word over GF(2), and 8 over larger fields. Entries past the length are zero.

use super::Field;

const LOW_SEVEN: u64 = 0x7f7f_7f7f_7f7f_7f7f;
const ONES: u64 = 0x0101_0101_0101_0101;

/// Takes each byte, which is less than 2p, modulo p.
#[inline(always)]
fn reduced(bytes: u64, p: u64) -> u64 {
    bytes - (((bytes + (128 - p) * ONES) >> 7) & ONES) * p
}

/// The lowest bit of each byte, side by side.
#[inline(always)]
pub(crate) fn lowest_bits(bytes: u64) -> u64 {
    (bytes & ONES).wrapping_mul(0x0102_0408_1020_4080) >> 56
}

/// Up to eight bytes, the first of them lowest.
fn word_of(bytes: &[u8]) -> u64 {
    let short = || bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
    bytes.first_chunk().map_or_else(short, |&all| u64::from_le_bytes(all))
}

impl Field {
    /// The number of words in a vector of this length.
    pub fn stride(&self, length: usize) -> usize {
        length.div_ceil(self.entries_per_word())
    }

    fn entries_per_word(&self) -> usize {
        if self.q == 2 { 64 } else { 8 }
    }

    #[inline]
    pub fn get(&self, vector: &[u64], index: usize) -> u8 {
        if self.q == 2 {
            (vector[index / 64] >> (index % 64)) as u8 & 1
        } else {
            (vector[index / 8] >> (index % 8 * 8)) as u8
        }
    }

    #[inline]
    pub fn set(&self, vector: &mut [u64], index: usize, value: u8) {
        let change = u64::from(self.get(vector, index) ^ value);
        if self.q == 2 {
            vector[index / 64] ^= change << (index % 64);
        } else {
            vector[index / 8] ^= change << (index % 8 * 8);
        }
    }

    /// One bit for each nonzero entry of a word.
    #[inline(always)]
    pub fn support_bits(&self, word: u64) -> u64 {
        if self.q == 2 { word } else { (((word & LOW_SEVEN) + LOW_SEVEN) | word) & !LOW_SEVEN }
    }

    #[inline(always)]
    pub fn weight(&self, vector: &[u64]) -> usize {
        vector.iter().map(|&word| self.support_bits(word).count_ones() as usize).sum()
    }

    /// The indices of the nonzero entries, ascending.
    pub fn support(&self, vector: &[u64]) -> impl Iterator<Item = usize> {
        let per_word = self.entries_per_word();
        vector.iter().enumerate().flat_map(move |(index, &word)| {
            let nonzero = |bits: u64| (bits != 0).then_some(bits);
            std::iter::successors(nonzero(self.support_bits(word)), move |&bits| nonzero(bits & (bits - 1)))
                .map(move |bits| index * per_word + bits.trailing_zeros() as usize * per_word / 64)
        })
    }

    /// The inner product. It is quickest if `b` is the sparse one.
    pub fn product(&self, a: &[u64], b: &[u64]) -> u8 {
        if self.q == 2 {
            return (a.iter().zip(b).fold(0, |sum, (a, b)| sum ^ a & b).count_ones() % 2) as u8;
        }
        self.support(b).fold(0, |sum, index| self.add(sum, self.mul(self.get(a, index), self.get(b, index))))
    }

    /// `sum += factor * vector`.
    #[inline(always)]
    pub fn add_scaled(&self, sum: &mut [u64], vector: &[u64], factor: u8) {
        if self.q == 2 {
            let mask = u64::from(factor).wrapping_neg();
            sum.iter_mut().zip(vector).for_each(|(sum, word)| *sum ^= word & mask);
        } else if factor != 0 {
            self.add_scaled_bytes(sum, vector, factor);
        }
    }

    fn add_scaled_bytes(&self, sum: &mut [u64], vector: &[u64], factor: u8) {
        let (multiples, p) = (self.multiples(factor), self.p as u64);
        let pairs = sum.iter_mut().zip(vector);
        // The factors 1 and -1, which are all that GF(3) has, need no table.
        if self.is_small_prime() && factor == 1 {
            return pairs.for_each(|(sum, &word)| *sum = reduced(*sum + word, p));
        }
        if self.is_small_prime() && u64::from(factor) == p - 1 {
            return pairs.for_each(|(sum, &word)| *sum = reduced(*sum + (p * ONES - word), p));
        }
        for (sum, &word) in pairs {
            let scaled = word.to_le_bytes().map(|entry| multiples[usize::from(entry)]);
            *sum = self.add_bytes(*sum, u64::from_le_bytes(scaled));
        }
    }

    /// Whether the sum of two elements, as integers, fits in a byte.
    #[inline(always)]
    fn is_small_prime(&self) -> bool {
        self.degree == 1 && self.p < 128
    }

    /// The sum of eight entries and eight others, over a field with more than two elements.
    #[inline(always)]
    pub fn add_bytes(&self, a: u64, b: u64) -> u64 {
        if self.p == 2 {
            a ^ b
        } else if self.is_small_prime() {
            reduced(a + b, self.p as u64)
        } else {
            let (a, b) = (a.to_le_bytes(), b.to_le_bytes());
            u64::from_le_bytes(std::array::from_fn(|i| self.add(a[i], b[i])))
        }
    }

    /// Multiplies by a nonzero factor.
    pub fn scale(&self, vector: &mut [u64], factor: u8) {
        if factor != 1 {
            for word in vector {
                *word = u64::from_le_bytes(word.to_le_bytes().map(|entry| self.mul(factor, entry)));
            }
        }
    }

    /// Roughly the nanoseconds that `add_scaled` takes.
    pub fn addition_cost(&self, stride: usize) -> usize {
        match self.q {
            2 => 1 + stride / 3,
            3 => 3 + stride,
            _ => 3 + 4 * stride,
        }
    }

    /// Overwrites `vector` with entries that lie in the field.
    pub fn pack_into(&self, vector: &mut [u64], entries: &[u8]) {
        for (word, chunk) in vector.iter_mut().zip(entries.chunks(self.entries_per_word())) {
            *word = if self.q == 2 {
                chunk.chunks(8).rev().fold(0, |word, bits| word << 8 | lowest_bits(word_of(bits)))
            } else {
                word_of(chunk)
            };
        }
    }

    pub fn pack(&self, entries: &[u8]) -> Vec<u64> {
        let mut vector = vec![0; self.stride(entries.len())];
        self.pack_into(&mut vector, entries);
        vector
    }

    pub fn unpack(&self, vector: &[u64], length: usize) -> Vec<u8> {
        (0..length).map(|index| self.get(vector, index)).collect()
    }
}
