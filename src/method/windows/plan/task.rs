//! A task searches one level of one window, in numbered units that are independent of each other.
//!
//! A task fixes what each unit covers, whatever the processor, so it is what checkpoints store.

use super::Window;
use crate::code::Field;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Task {
    /// Adds up every `lowest..=level` rows. One unit.
    Rows { lowest: usize, level: usize },
    /// Finds the minimal words among the combinations of `level` rows by rank tests.
    Ranks { level: usize, subsets_per_unit: u64 },
    /// Meets every word of weight `level` on the window, if the joins form a staircase. In a binary code it may meet
    /// only those whose whole weight has this `parity`, which is one more check.
    Joins { level: usize, joins: Vec<JoinPlan>, parity: Option<u8> },
    /// Meets every word of the code.
    Sweep(SweepPlan),
}

/// Pairs the subsets of two sides that have equal syndromes.
///
/// The lowest `bucket_digits` base-p digits of a syndrome name its bucket, and the next `slice_digits` its
/// slice. A unit is a block of each side and a range of slices.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct JoinPlan {
    pub sides: [SidePlan; 2],
    pub bucket_digits: usize,
    pub slice_digits: usize,
    pub slices_per_unit: u64,
}

/// The subsets of `size` among the first `span` positions of the window, or the last ones for the right
/// side, with all nonzero coefficients.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SidePlan {
    pub size: usize,
    pub span: usize,
    /// The innermost position has coefficient 1 only, which picks one of the multiples of each word.
    pub normalised: bool,
    /// The most entries in one stored table.
    pub table_limit: u64,
    /// The subsets in a block.
    pub block: u64,
}

/// The words are the sums of an inner part, from the first `inner_rows` rows, and an outer part.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SweepPlan {
    /// The inner weights come from a Walsh-Hadamard transform, not from a stored list.
    pub transform: bool,
    pub inner_rows: usize,
    pub outer_per_unit: u64,
}

/// C(`span`, `size`) · `coefficients`^`size`, unless it overflows.
pub(crate) fn subset_count(span: usize, size: usize, coefficients: usize) -> Option<u64> {
    if size > span {
        return Some(0);
    }
    let mut count = 1u64;
    for taken in 0..size.min(span - size) {
        count = u64::try_from(u128::from(count) * (span - taken) as u128 / (taken + 1) as u128).ok()?;
    }
    count.checked_mul((coefficients as u64).checked_pow(u32::try_from(size).ok()?)?)
}

impl SidePlan {
    pub fn subsets(&self, field: &Field) -> Option<u64> {
        let multiples = if self.normalised { field.q as u64 - 1 } else { 1 };
        Some(subset_count(self.span, self.size, field.q - 1)? / multiples)
    }

    pub fn blocks(&self, field: &Field) -> Option<u64> {
        Some(self.subsets(field)?.div_ceil(self.block))
    }

    /// The table of the subsets of `size` covers this many positions: all that fit and can be of use.
    pub fn table_span(&self, size: usize, field: &Field) -> usize {
        let fits =
            |span| subset_count(span, size, field.q - 1).is_some_and(|count| count <= self.table_limit);
        let mut low = size.saturating_sub(1);
        let mut high = self.span - (self.size - size);
        while low < high {
            let middle = (low + high).div_ceil(2);
            if fits(middle) { low = middle } else { high = middle - 1 }
        }
        low
    }

    /// The size and span of each table that the side needs, largest size first.
    pub fn tables(&self, field: &Field) -> Vec<(usize, usize)> {
        let mut tables = Vec::new();
        for size in (0..=self.size).rev() {
            tables.push((size, self.table_span(size, field)));
            if tables[tables.len() - 1].1 == self.span - (self.size - size) {
                break;
            }
        }
        tables
    }
}

impl JoinPlan {
    pub fn slices(&self, field: &Field) -> u64 {
        (field.p as u64).pow(self.slice_digits as u32)
    }

    pub fn units(&self, field: &Field) -> Option<u64> {
        let blocks = self.sides[0].blocks(field)?.checked_mul(self.sides[1].blocks(field)?)?;
        blocks.checked_mul(self.slices(field).div_ceil(self.slices_per_unit))
    }

    /// Whether the join meets this set of ascending positions in a window of `width`.
    pub fn meets(&self, positions: &[usize], width: usize) -> bool {
        let (left, right) = positions.split_at(self.sides[0].size);
        left.last().is_none_or(|&last| last < self.sides[0].span)
            && right.first().is_none_or(|&first| first + self.sides[1].span >= width)
    }

    /// The bytes that its tables take, while `builders` of them are being built.
    pub fn table_bytes(&self, field: &Field, words: usize, builders: usize) -> u64 {
        let tables = self.sides.iter().flat_map(|side| side.tables(field));
        let sizes: Vec<u64> =
            tables.map(|(size, span)| subset_count(span, size, field.q - 1).unwrap_or(0)).collect();
        let total = sizes.iter().sum::<u64>();
        let largest = sizes.iter().copied().max().unwrap_or(0);
        let stored = field.record_width(words).unwrap_or(words) as u64;
        let temporary = (24 + 8 * field.digit_bits() as u64) * total.min(largest * builders as u64);
        total * (8 + 4 * stored) + temporary + 4 * sizes.len() as u64 * self.slices(field)
    }
}

impl SweepPlan {
    /// The number of outer parts: all for a coset, and otherwise zero and one multiple of each other.
    pub fn outer_parts(&self, field: &Field, k: usize, is_coset: bool) -> Option<u64> {
        let all = (field.q as u64).checked_pow(u32::try_from(k - self.inner_rows).ok()?)?;
        Some(if is_coset { all } else { 1 + (all - 1) / (field.q as u64 - 1) })
    }
}

/// Whether the joins meet every set of `level` positions. Join y takes y positions below the step t(y) and the
/// others from t(y + 1) on, where t(0) = `width` and t(`level` + 1) = 0. Joins with an empty side are left out.
fn is_staircase(joins: &[JoinPlan], level: usize, width: usize) -> bool {
    let (Some([first, _]), Some([last, end])) =
        (joins.first().map(|join| &join.sides), joins.last().map(|join| &join.sides))
    else {
        return level > width;
    };
    let is_step = |pair: &[JoinPlan]| {
        pair[1].sides[0].size == pair[0].sides[0].size + 1
            && pair[1].sides[0].span + pair[0].sides[1].span >= width
    };
    joins.iter().all(|join| join.sides[0].size + join.sides[1].size == level)
        && joins.windows(2).all(is_step)
        && (first.size == 0 || width - first.span <= level - first.size)
        && (last.size == level || width - end.span <= last.size)
}

impl Task {
    pub fn parity(&self) -> Option<u8> {
        if let Task::Joins { parity, .. } = self { *parity } else { None }
    }

    /// Whether the task is well formed, and covers all that [`Window::complete`] will claim for it.
    /// `field` is that of the symbols.
    pub fn completes(&self, window: &Window, field: &Field, is_coset: bool) -> bool {
        let k = window.pivots.len();
        let width = window.width();
        let is_linear = window.symbol_width == 1;
        let side_fits = |side: &SidePlan| {
            (side.size..=width).contains(&side.span)
                && (1..1 << 31).contains(&side.table_limit)
                && side.block > 0
                && (side.size > 0 || !side.normalised)
        };
        let join_fits = |join: &JoinPlan| {
            join.sides.iter().all(side_fits)
                && join.sides.iter().filter(|side| side.normalised).count()
                    == usize::from(!is_coset && is_linear)
                && join.bucket_digits <= field.bucket_digit_limit()
                && join.slice_digits.saturating_add(join.bucket_digits)
                    <= field.syndrome_digits(window.checks.len(), window.symbol_width)
                        + usize::from(self.parity().is_some())
                && (1..=join.slices(field)).contains(&join.slices_per_unit)
                && join.slices(field) < 1 << 31
        };
        match self {
            Task::Rows { lowest, level } => (*lowest, *level) == (window.by_rows, window.searched),
            Task::Ranks { level, subsets_per_unit } => {
                [window.by_rows, window.searched] == [*level; 2]
                    && *level + usize::from(is_coset) >= 2
                    && *subsets_per_unit > 0
                    && is_linear
            }
            Task::Joins { level, joins, parity } => {
                parity.is_none_or(|parity| parity < 2 && field.q == 2)
                    && *level == window.searched
                    && joins.iter().all(join_fits)
                    && is_staircase(joins, *level, width)
            }
            Task::Sweep(plan) => {
                let least = if plan.transform { 4 } else { 0 };
                (least..=k.min(20)).contains(&plan.inner_rows)
                    && plan.outer_per_unit > 0
                    && is_linear
                    && (field.q == 2 || !plan.transform)
            }
        }
    }

    /// `None` if they cannot be numbered. The planner makes no such task.
    pub fn units(&self, field: &Field, k: usize, is_coset: bool) -> Option<u64> {
        match self {
            Task::Rows { .. } => Some(1),
            Task::Ranks { level, subsets_per_unit } => {
                Some(subset_count(k, *level, 1)?.div_ceil(*subsets_per_unit))
            }
            Task::Joins { joins, .. } => {
                joins.iter().try_fold(0u64, |sum, join| sum.checked_add(join.units(field)?))
            }
            Task::Sweep(plan) => Some(plan.outer_parts(field, k, is_coset)?.div_ceil(plan.outer_per_unit)),
        }
    }
}
