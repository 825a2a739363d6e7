//! The constants that steer the trellis. Chosen by `benches/trellis.py`, and held against `make bench ARGS=default`.

use super::{Ratio, Work};

/// A shorter code is searched before an order could be found.
pub(crate) const SHORTEST: usize = 40;
/// The bytes of the largest matrix that is brought into minimal-span form.
pub(crate) const LARGEST_MATRIX: usize = 64 << 20;

/// The share of another leader's work that goes into looking for an order.
pub(crate) const SHARE: Ratio = 0.008;
/// The same in a count, where the other methods must meet each word and the trellis need not.
pub(crate) const SHARE_IN_COUNT: Ratio = 0.016;
/// Outside a count, that is a long shot until the cuts of some order have at most this many states together.
pub(crate) const PROMISING_STATES: f64 = 1e14;
/// Once the trellis leads, it looks for a better order for this share of its forecast.
pub(crate) const PLANNING_SHARE: Ratio = 0.25;
pub(crate) const LEAST_PLANNING: Work = 5e4;
pub(crate) const LONGEST_PLANNING: Work = 2e10;
/// A forced trellis is refused if none that fits in the memory has been found by then.
pub(crate) const LONGEST_FORCED_PLANNING: Work = 1e9;
/// This many sets of priorities are drawn before the best is changed.
pub(crate) const FRESH_PRIORITIES: usize = 30;
/// The search then ends unless the states of all cuts together are within this factor of the memory.
pub(crate) const HOPELESS_RATIO: Ratio = 1e5;
/// An order is given up once this many rows cross a cut. Some of them may depend on others.
pub(crate) const MOST_CROSSING_ROWS: usize = 100;
/// Generators with more nonzero entries in a column, on average, suggest no order.
pub(crate) const HEAVIEST_GENERATOR_COLUMN: usize = 20;
/// No order is looked for if a symbol joins more pairs of rows than this, on average.
pub(crate) const MOST_NEIGHBOURS: usize = 400;

/// The work of one section beside its table, and of one state of a binary table.
pub(crate) const PER_SECTION: Work = 3e3;
pub(crate) const PER_BINARY_STATE: Work = 0.06;
/// In any other table, the work of one digit of a state or one value of a symbol.
pub(crate) const PER_DIGIT: Work = 3.0;
/// The work of taking a bundle of paths back by one section.
pub(crate) const PER_PATH: Work = 100.0;
/// A count is expected to follow this many bundles at a cut, until it has begun.
pub(crate) const USUAL_BUNDLES: f64 = 2e3;
/// The work of keeping one state of a table for the way back.
pub(crate) const PER_KEPT_STATE: Work = 0.3;
/// In a weight distribution, the work of adding 64 bits of one number, for each value of a symbol.
pub(crate) const PER_LIMB: Work = 1.0;
/// No trellis is looked for if a sweep gives the weight distribution with less work.
pub(crate) const LEAST_RIVAL_SWEEP: Work = 3e7;
/// The most paths that end within one segment.
pub(crate) const SEGMENT_PATHS: usize = 256;
pub(crate) const STEP: Work = 3e7;
/// The bytes of the largest table that a checkpoint holds.
pub(crate) const LARGEST_SAVED_TABLE: usize = 4 << 20;

/// A coset has 2 to this power chunks of a table, and should fit in the second cache.
pub(crate) const COSET_DIMENSION: usize = 5;
pub(crate) const CHUNK_BYTES: usize = 8 << 10;

/// The sparse trellis. Chosen by `benches/circuits.py`.
pub(crate) mod sparse {
    use super::{Ratio, Work};

    /// A trellis with more checks across a cut has too many light parts.
    pub const GREATEST_WIDTH: usize = 80;
    /// The search for parts recurses once for each unit of weight.
    pub const HEAVIEST_PART: usize = 100;
    /// Once it leads, it looks for a better order for this share of its forecast.
    pub const PLANNING_SHARE: Ratio = 0.1;
    /// An order is tried if its cuts have this many times fewer states than those of the last.
    pub const BETTER_ORDER: Ratio = 1.5;
    pub const PLANNING_PER_COLUMN: Work = 3e3;
    /// The parts of each weight that are drawn to estimate their number, until that passes the one that follows.
    pub const SAMPLES: usize = 400;
    pub const MOST_PARTS: f64 = 1e16;

    /// The most pairs that are compared in the search for barred pairs, in all and for each column on average.
    pub const MOST_PAIRS: usize = 1 << 22;
    pub const MOST_PAIRS_OF_COLUMN: usize = 1000;
    /// The most pairs with one sum that are compared with each other.
    pub const MOST_EQUAL_PAIRS: usize = 24;

    /// The work of meeting a part that is continued, and one that is complete.
    pub const PER_BEGINNING: Work = 20.0;
    pub const PER_PART: Work = 1.0;
    /// The work of adding a part to the table, and of looking one up.
    pub const PER_ADDITION: Work = 20.0;
    pub const PER_LOOK_UP: Work = 9.0;
    /// The work of a split for each column, whatever its parts.
    pub const PER_POSITION: Work = 200.0;
    /// The share of the entries of a table that are to be filled.
    pub const LOAD: Ratio = 0.55;
    /// A block is made longer while it has fewer second parts than the first of these, and fewer first parts than the second.
    pub const SMALL_TABLE: f64 = 1e5;
    pub const FEW_LOOK_UPS: f64 = 1e8;
    pub const MOST_BLOCKS: usize = 200;
}
