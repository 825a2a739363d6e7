//! What a weight counts: single columns, or pairs of neighbouring ones such as the X and Z of a qudit.

use super::Field;

#[derive(Clone, Copy)]
pub(crate) enum Symbols<'a> {
    Single,
    /// The pair (x, z) over GF(q) is the element x + q·z of this field, GF(q²). Only its addition is used.
    Paired(&'a Field),
}

impl<'a> Symbols<'a> {
    /// The columns of a symbol.
    pub fn width(self) -> usize {
        if self.is_paired() { 2 } else { 1 }
    }

    pub fn is_paired(self) -> bool {
        matches!(self, Symbols::Paired(_))
    }

    /// The values of a symbol whose columns are over `field`.
    pub fn alphabet(self, field: &'a Field) -> &'a Field {
        match self {
            Symbols::Single => field,
            Symbols::Paired(alphabet) => alphabet,
        }
    }

    /// The nonzero symbols among some `Field::support_bits`.
    #[inline(always)]
    pub fn count(self, field: &Field, support: u64) -> usize {
        let bits = match self {
            Symbols::Single => support,
            Symbols::Paired(_) if field.q == 2 => (support | support >> 1) & 0x5555_5555_5555_5555,
            Symbols::Paired(_) => (support | support >> 8) & 0x0080_0080_0080_0080,
        };
        bits.count_ones() as usize
    }

    #[inline(always)]
    pub fn weight(self, field: &Field, word: &[u64]) -> usize {
        word.iter().map(|&part| self.count(field, field.support_bits(part))).sum()
    }
}

/// The columns of some symbols of this `width`, in order.
pub(crate) fn columns_of(symbols: &[usize], width: usize) -> impl Iterator<Item = usize> {
    symbols.iter().flat_map(move |symbol| symbol * width..(symbol + 1) * width)
}
