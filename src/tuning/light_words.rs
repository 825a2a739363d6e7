//! The constants that steer the search for light words. Chosen by `benches/light_words.py`, and held against
//! `make bench ARGS=default` and `ARGS=small`.

use super::{Ratio, Work};

/// How the work is cut into batches, and shared among the searches.
pub(crate) mod sharing {
    use super::{Ratio, Work};

    /// The work of one round of a search for a mere upper bound.
    pub const ROUND: Work = 1e6;
    /// Less is not worth choosing a search for.
    pub const LEAST_BATCH: Work = 2e4;
    /// The batches grow from the first of these to the second.
    pub const FIRST_BATCH: Work = 2e5;
    pub const GREATEST_BATCH: Work = 2e9;
    /// A batch is this share of the work so far if several searches apply, and the next share if only one does.
    pub const CONTESTED_BATCH_SHARE: Ratio = 0.06;
    pub const LONE_BATCH_SHARE: Ratio = 2.0;
    /// This part of the work is shared by the yields, and the rest by the bids.
    pub const SHARE_BY_YIELD: Ratio = 0.6;
    /// A search is most promising when it has found this many words of the least weight. One that has found far more,
    /// and no lighter one, has most likely found all that it can.
    pub const PROMISING_WORDS: f64 = 3.0;
    /// Beside a proof, the search ends once it would have met a lighter word this often on average.
    pub const ENOUGH_MEETINGS: Ratio = 2.5;
    /// The same where that word is all that the proof lacks.
    pub const MEETINGS_FOR_WITNESS: Ratio = 12.0;
    /// Before there is a plan, it gets this many times the square root of the work of a plain enumeration.
    pub const FIRST_LOOK_FACTOR: Ratio = 40.0;
    pub const LONGEST_FIRST_LOOK: Work = 8e5;
    /// Alone, it looks for the checks and the symmetry that would repay this many times its work so far.
    pub const LOOK_AHEAD_FOR_WORDS: Ratio = 6.0;
    /// It looks again whenever its work has doubled, from this much on.
    pub const FIRST_STUDY: Work = 3e5;
    /// The parts of a code take turns, each for this share of its work so far.
    pub const TURN_SHARE: Ratio = 0.1;
    /// The parts that are too small to take turns get this much together.
    pub const WORK_OF_SMALL_PARTS: Work = 1e8;
}

/// The shares that a search bids for, by how likely it is to be the best on such a code.
pub(crate) mod shares {
    use super::Ratio;

    pub const DOMINANT: Ratio = 10.0;
    pub const LIKELY: Ratio = 1.0;
    pub const POSSIBLE: Ratio = 0.4;
    pub const UNLIKELY: Ratio = 0.15;
}

/// How the words that a search finds are valued.
pub(crate) mod yields {
    use super::Ratio;

    /// Each unit of weight above the least multiplies the value of a word by this.
    pub const DISCOUNT: Ratio = 0.5;
    /// A word that is heavier than the lightest by more than this has no value.
    pub const NOTED_EXCESS: usize = 4;
    /// A word that was found before has no value either, and this many are remembered.
    pub const MOST_REMEMBERED: usize = 1 << 14;
}

/// The guided walks. Each takes its settings at random from the ranges.
pub(crate) mod walks {
    use super::{Ratio, Work};

    /// The exchanges of one step.
    pub const EXCHANGES: (usize, usize) = (6, 16);
    /// The steps after which a score has faded to a third.
    pub const MEMORY: (usize, usize) = (2, 12);
    /// How much heavier than the lightest of a walk a word may be, and still add to the scores.
    pub const SLACK: (usize, usize) = (5, 10);
    /// The steps without a lighter word after which a walk starts afresh.
    pub const PATIENCE: (usize, usize) = (150, 600);
    /// The same for a subcode that has not been searched before.
    pub const LONGEST_GLANCE: usize = 60;
    /// The number of subcodes that are searched again.
    pub const BEST_SUBCODES: usize = 8;
    /// This many exchanges in a hundred of a guided walk ignore the scores.
    pub const UNGUIDED_PERCENT: usize = 7;
    /// The other exchanges take the best of this many random rows, and then of this many of its slots.
    pub const ROW_DRAWS: usize = 8;
    pub const SLOT_DRAWS: usize = 12;
    /// Each slot on which rows must cancel is the one with the least score of this many.
    pub const KEY_DRAWS: usize = 2;
    /// A step always tries single rows, and one in this many also tries sums of two.
    pub const STEPS_PER_PAIR_SEARCH: usize = 2;
    /// The first step of a walk looks at no more rows than this.
    pub const MOST_WORDS_PER_STEP: usize = 16;
    /// The sums of four rows are taken among this many.
    pub const MOST_ROWS_IN_PAIRS: usize = 700;
    /// The columns of the largest local window, over GF(2) and over a larger field.
    pub const LARGEST_BINARY_WINDOW: usize = 4096;
    pub const LARGEST_WINDOW: usize = 1024;
    /// The bytes of the largest tableau of a whole code, and of a code that is folded.
    pub const LARGEST_TABLEAU: usize = 48 << 20;
    pub const LARGEST_FOLD: usize = 16 << 20;
    /// A sparse code up to this length is searched whole for this much work, before any subcode is.
    pub const LONGEST_WITH_HEAD_START: usize = 4096;
    pub const HEAD_START_OF_WHOLE_WALKS: Work = 1e7;
    /// A shorter code is searched whole.
    pub const SHORTEST_FOLDED: usize = 20;
    /// The threads add up their work after this much.
    pub const LEAST_BATCH: Work = 2e4;
    /// On a dense code the walks begin after this much work, if the random windows would have met a given word less
    /// often than the number that follows.
    pub const LEAST_WORK_FOR_DENSE_CODES: Work = 2e7;
    pub const FEW_MEETINGS: Ratio = 0.1;
}

/// The table in which a walk finds rows that cancel on some slots.
pub(crate) mod collisions {
    use super::Ratio;

    /// The slots are as many as leave about this many tests for each entry of the table.
    pub const TESTS_PER_ENTRY: Ratio = 0.5;
    /// They exceed the logarithm of the number of entries by this at most.
    pub const MOST_EXTRA_SLOTS: usize = 48;
    /// An entry is tested against no more than this many with its key.
    pub const LONGEST_CHAIN: usize = 4;
}

/// The local windows.
pub(crate) mod local {
    /// The symbols of the smallest.
    pub const SMALLEST: usize = 64;
}

/// The random windows.
pub(crate) mod probes {
    use super::{Ratio, Work};

    /// Less is not worth planning a batch for.
    pub const LEAST_BATCH: Work = 2e4;
    /// The most that one window should take.
    pub const GREATEST_WINDOW: Work = 2e8;
    /// Where the row reductions take longer, the random windows are searched only if nothing else applies.
    pub const LONGEST_SETUP: Work = 2e8;
    /// The model's work stands unless the loops count this many times as much.
    pub const COUNTING_TOLERANCE: Ratio = 4.0;
    /// A window is given up once they count this many times as much.
    pub const GREATEST_OVERRUN: Ratio = 10.0;
    /// A forecast is held back until the lighter words of a random code would have been met this often, or for this long.
    pub const LIKELY_MEETINGS: Ratio = 2.5;
    pub const LONGEST_WAIT: Work = 6e10;
}

/// The dives, which look for light words among the clusters with a low price.
pub(crate) mod dives {
    use super::{Ratio, Work};

    /// The greatest price of a cluster in the first dive, in points.
    pub const FIRST_CAP: usize = 3;
    /// A dive follows a cluster up to this many times that price, or else somewhat past the lower bound.
    pub const WEIGHT_PER_CAP: usize = 5;
    /// A dive is expected to cost this many times the one before, whether that was finished or not.
    pub const COST_RATIO: Ratio = 3.0;
    /// The work of the tables for each nonzero entry of the checks.
    pub const POINTS_PER_ENTRY: Work = 80.0;
}
