//! Where the entries of a part's words go in the words of the whole code.

use super::Field;

#[derive(Clone)]
pub(crate) struct Embedding {
    /// The part's field.
    pub field: Field,
    /// The whole code's column for each of the part's, or `None` if they are the same.
    pub columns: Option<Vec<usize>>,
    /// The part is over GF(4) and the whole code is binary. Each entry then fills two of `columns` with its bits.
    pub splits_entries: bool,
    /// The columns of the whole code.
    pub length: usize,
}

impl Embedding {
    pub fn identity(field: &Field, length: usize) -> Embedding {
        Embedding { field: field.clone(), columns: None, splits_entries: false, length }
    }

    /// Overwrites `entries` with `factor` times the part's `word`, as a word of the whole code.
    pub fn expand(&self, word: &[u64], factor: u8, entries: &mut Vec<u8>) {
        entries.clear();
        entries.resize(self.length, 0);
        let place = |index: usize| self.columns.as_ref().map_or(index, |columns| columns[index]);
        for index in self.field.support(word) {
            let entry = self.field.mul(factor, self.field.get(word, index));
            if self.splits_entries {
                entries[place(2 * index)] = entry & 1;
                entries[place(2 * index + 1)] = entry >> 1;
            } else {
                entries[place(index)] = entry;
            }
        }
    }
}
