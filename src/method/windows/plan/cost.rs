//! The cost model, in nanoseconds of one core: the counts that multiply the times of [`crate::tuning::cost_model`].

use crate::Kernel;
use crate::code::{Basis, Field, Symbols};
use crate::kernel::Shape;
use crate::run::Resources;
use crate::tuning::cost_model::times::{
    ENTRY, ENTRY_WORD, ODD_ENTRY, RECORD, RECORD_WORD, SCANNED_BYTE, UNSORTED, UNSORTED_WORD,
};

/// How the windows divide the memory budget.
impl Resources {
    /// The bytes for the tables that are alive at one time.
    pub fn table_memory(&self) -> u64 {
        self.memory as u64 / 8 * 5
    }

    /// The bytes for the cached bases of the windows.
    pub fn basis_memory(&self) -> usize {
        self.memory / 16
    }

    /// The most entries of `words` words in the slice of one side on one thread.
    pub fn slice_capacity(&self, words: usize) -> usize {
        (self.memory / 8 / self.threads() / (4 * words + 64)).clamp(32, 1 << 21)
    }
}

pub(super) struct Model<'a> {
    /// The symbols, and the fewest of them that can hold an information set.
    pub n: usize,
    pub k: usize,
    /// That of the symbols.
    pub field: Field,
    pub symbol_width: usize,
    /// The field and the rank of the matrix.
    pub scalars: Field,
    rank: usize,
    /// The parity of the weight is known, and is one more check.
    pub has_parity: bool,
    pub resources: &'a Resources,
    /// `binomials[size][span]`, as far as they have been needed.
    binomials: Vec<Vec<f64>>,
    /// The powers of q − 1, as far as `binomials`.
    coefficients: Vec<f64>,
}

impl<'a> Model<'a> {
    pub fn new(
        field: &Field,
        symbols: Symbols,
        columns: usize,
        rank: usize,
        resources: &'a Resources,
    ) -> Model<'a> {
        Model {
            n: columns / symbols.width(),
            k: rank.div_ceil(symbols.width()),
            field: symbols.alphabet(field).clone(),
            symbol_width: symbols.width(),
            scalars: field.clone(),
            rank,
            has_parity: false,
            resources,
            binomials: Vec::new(),
            coefficients: Vec::new(),
        }
    }

    pub fn is_linear(&self) -> bool {
        self.symbol_width == 1
    }

    /// The base-p digits of a syndrome in a window of `width`.
    pub fn syndrome_digits(&self, width: usize) -> usize {
        self.field.syndrome_digits(width * self.symbol_width - self.rank, self.symbol_width)
            + usize::from(self.has_parity)
    }

    pub fn widest(&self) -> usize {
        self.n.min(self.k + self.field.check_limit())
    }

    /// Makes `subsets` available up to this size.
    pub fn extend_to(&mut self, size: usize) {
        while self.binomials.len() <= size {
            let row = match self.binomials.last() {
                None => vec![1.0; 1 + if self.is_linear() { self.widest() } else { self.n }],
                Some(last) => {
                    let mut row = last.clone();
                    row.iter_mut().fold(0.0, |sum, term| sum + std::mem::replace(term, sum));
                    row
                }
            };
            self.coefficients.push(((self.field.q - 1) as f64).powi(self.binomials.len() as i32).min(1e150));
            self.binomials.push(row);
        }
    }

    /// The subsets of `size` among `span` positions, with all nonzero coefficients.
    #[inline]
    pub fn subsets(&self, span: usize, size: usize) -> f64 {
        self.binomials[size][span] * self.coefficients[size]
    }

    /// About how many words of weight up to `limit` a random code has, taking its multiples for one word.
    pub fn expected_words(&self, limit: usize) -> f64 {
        let q = self.field.q as f64;
        let scalars = self.scalars.q as f64;
        let of_weight = |weight: usize| {
            let ln_vectors = ln_binomial(self.n, weight) + weight as f64 * (q - 1.0).ln();
            (ln_vectors - (scalars - 1.0).ln() - (self.columns() - self.rank) as f64 * scalars.ln()).exp()
        };
        // The terms grow quickly up to the mean weight, and there the last few are within a small factor of all.
        let top = limit.min((self.n as f64 * (1.0 - 1.0 / q)) as usize + 4).min(self.n);
        (top.saturating_sub(8).max(1)..=top).map(of_weight).sum()
    }

    fn columns(&self) -> usize {
        self.n * self.symbol_width
    }

    pub fn row_addition(&self) -> f64 {
        self.scalars.addition_cost(self.scalars.stride(self.columns())) as f64
    }

    /// Choosing a window and reducing the matrix on it.
    pub fn window_setup(&self) -> f64 {
        300.0 + Basis::reduction_cost(&self.scalars, self.columns(), self.rank) + 14.0 * self.columns() as f64
    }

    /// Generating and sorting a list entry.
    pub fn entry(&self, words: usize) -> f64 {
        match self.field.record_width(words) {
            Some(width) => RECORD + RECORD_WORD * (width + words / 2) as f64,
            None => ENTRY + ENTRY_WORD * words as f64 + if self.field.p > 2 { ODD_ENTRY } else { 0.0 },
        }
    }

    /// The same for an entry that is not sorted.
    pub fn unsorted_entry(&self, words: usize) -> f64 {
        UNSORTED + UNSORTED_WORD * words as f64 + if self.field.p > 2 { ODD_ENTRY } else { 0.0 }
    }

    /// Whether look-ups of nibbles can beat the kernel's own count of bits.
    pub fn may_scan(&self) -> bool {
        matches!(self.resources.isa.kernel(), Kernel::Avx2 | Kernel::Sse)
    }

    /// The time of a scan for a pair.
    pub fn scanned_pair(&self, bytes: usize) -> f64 {
        SCANNED_BYTE * (bytes as f64 + 0.7) * 8.0 / self.resources.isa.lanes() as f64
    }

    /// The kernel's time for one pair, from its count of instructions.
    pub fn pair(&self, shape: Shape) -> f64 {
        let words = shape.words() as f64;
        let groups = shape.groups as f64;
        let per_vector = match self.resources.isa.kernel() {
            Kernel::Avx512 => 0.18 * (words + 2.0 * groups),
            Kernel::Avx2 | Kernel::Sse => 0.1 * (2.0 * words + 6.0 * groups + 2.0),
            Kernel::Neon => 0.12 * (2.0 * words + groups + 2.0),
            _ => 0.1 * (2.0 * words + 10.0 * groups + 10.0),
        };
        // Wide shapes do not stay in registers, and their loops are not unrolled.
        let overhead = match self.resources.isa.kernel() {
            _ if words <= 6.0 => 1.0,
            // With a population count in hardware, little else hides the loop over the planes.
            Kernel::Avx512 if shape.planes > 1 => 2.0,
            _ if shape.planes > 1 => 1.0,
            _ => 1.3,
        };
        per_vector / self.resources.isa.lanes() as f64 * overhead
    }
}

/// The natural logarithm of a binomial coefficient, by Stirling's series.
pub(super) fn ln_binomial(span: usize, size: usize) -> f64 {
    let ln_factorial = |count: usize| {
        let x = count as f64 + 1.0;
        (x - 0.5) * x.ln() - x + 0.918_938_533 + 1.0 / (12.0 * x)
    };
    span.checked_sub(size)
        .map_or(f64::NEG_INFINITY, |rest| ln_factorial(span) - ln_factorial(size) - ln_factorial(rest))
}
