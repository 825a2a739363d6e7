//! The constants that only steer. A wrong one can make a search slow, but never wrong.

pub(crate) mod cost_model;
pub(crate) mod light_words;
pub(crate) mod searches;
pub(crate) mod trellis;

/// Nanoseconds of one thread, as a model or a loop counts them.
pub(crate) type Work = f64;
/// A factor or a share, which has no unit.
pub(crate) type Ratio = f64;

/// Which form a problem starts from. Chosen by `make bench ARGS=default` and `ARGS=sparse`.
pub(crate) mod lowering {
    use super::Work;

    /// A generator matrix that takes less work is made at once.
    pub const QUICK_GENERATORS: Work = 2e7;
    /// The same for a run that keeps a checkpoint.
    pub const QUICK_GENERATORS_WITH_CHECKPOINT: Work = 2e8;
    /// Checks with more nonzero entries in a column, on average, are of no use without a generator matrix.
    pub const HEAVIEST_SPARSE_COLUMN: usize = 64;
}

/// How the scheduler shares the work. Chosen by `make bench ARGS=default`, and held against `ARGS=base`.
pub(crate) mod scheduler {
    use super::{Ratio, Work};

    /// The loops count their work roughly. A step has overrun its forecast only if they count this many times as much.
    pub const OVERRUN_TOLERANCE: Ratio = 2.0;
    /// A step is interrupted once its loops have counted this many times its forecast.
    pub const INTERRUPTION_RATIO: Ratio = 4.0;
    /// A step that takes less work says nothing of the forecasts, and is never interrupted.
    pub const LEAST_JUDGED_WORK: Work = 5e6;
    /// For the shares of the other methods, the leader's work is taken to be at most this many times all work so far.
    pub const LOOK_AHEAD_FOR_SHARES: Ratio = 60.0;
    /// The same for a long shot, and only if the leader's forecast is far longer still.
    pub const LOOK_AHEAD_FOR_LONG_SHOTS: Ratio = 8.0;
    /// The theorems add this part of the leader's forecast, which no lighter word is likely to undercut, up to the work
    /// that follows.
    pub const SURE_SHARE: Ratio = 1e-3;
    pub const GREATEST_SURE_WORK: Work = 4e9;
    /// For the search of checks and symmetry, a method's work is taken to be at most this many times its past and next steps.
    pub const LOOK_AHEAD_FOR_STRUCTURE: Ratio = 25.0;
    /// A count takes over from the proof once the rest of the proof is at most this many times its past.
    pub const LOOK_AHEAD_FOR_COUNT: Ratio = 50.0;
    /// The share of the whole work that goes into looking for lighter words, which make the proof cheaper.
    pub const WORD_SHARE: Ratio = 0.05;
    /// Beside a leader whose forecast is not firm, the share falls from the first of these to the second as the lightest
    /// weight is met again.
    pub const WORD_SHARE_IN_DOUBT: Ratio = 0.25;
    pub const LEAST_WORD_SHARE: Ratio = 0.02;
    /// Those searches run ahead of the proof by this much at most, so that the lower bound keeps rising.
    pub const WORD_HEAD_START: Work = 3e7;
    /// Their share while a word that attains a proved bound may be all that is missing.
    pub const WORD_SHARE_FOR_WITNESS: Ratio = 0.3;
    /// They then get up to this many times the work of the proof so far.
    pub const WORDS_PER_PROOF_FOR_WITNESS: Ratio = 3.0;
    /// No forecast is then shown until they have had this much.
    pub const LONGEST_WAIT_FOR_WITNESS: Work = 1e10;
    /// They may always have this share of the preparations and the past and next steps of the proof, so that a run that is stopped has given them
    /// a quarter of its time.
    pub const WORD_SHARE_OF_NEAR_STEPS: Ratio = 0.45;
    /// A forecast above this (an hour) is held back while a lighter word is likely, and would bring it below a day.
    pub const LONG_FORECAST: Work = 3.6e12;
    /// An estimate from this work on allows for a lighter word.
    pub const LEAST_DOUBTED: Work = 1e9;
    /// This many of the largest parts of a code take turns. Each holds its plans in memory meanwhile.
    pub const MOST_PARTS_IN_TURNS: usize = 8;
    /// A part keeps its turn while its methods hold more than this share of the memory budget.
    pub const MEMORY_BETWEEN_TURNS: Ratio = 0.02;
    /// A leader that needs less work finishes sooner than another method or a search for light words could be set up.
    pub const NEGLIGIBLE_WORK: Work = 2e4;
    /// The rows of a generator matrix that are made from sparse checks for a first upper bound.
    pub const FIRST_WORDS: usize = 4;
    /// For a mere upper bound, a method that settles the question in one step may take this much beyond the rounds.
    pub const LONGEST_DECISIVE_STEP: Work = 5e8;
    /// An estimate gives each method and search this share of the forecast, and at least the work that follows.
    pub const ESTIMATE_SHARE: Ratio = 0.1;
    pub const LEAST_ESTIMATE_WORK: Work = 1e6;
    /// It raises their allowance from the first of these to the last, unless its time is up.
    pub const FIRST_ESTIMATE_STAGE: Work = 1e7;
    pub const LAST_ESTIMATE_STAGE: Work = 2e9;
    /// What a search is taken to cost where a test forces it to be elaborate.
    pub const ELABORATE_WORK: Work = 5e7;
}

/// What the search for structure may cost. Chosen by `make bench ARGS=real` and `ARGS=sparse`.
pub(crate) mod structure {
    use super::Ratio;

    /// Structure is looked for once the search would take this many times as long as the look.
    pub const REPAYMENT: Ratio = 10.0;
    /// The same for the rows that may be missing from checks which have other redundant rows.
    pub const REPAYMENT_FOR_DEPENDENT_CHECKS: Ratio = 2.0;
}

/// The windows among the other methods. Chosen by `make bench ARGS=default` and `ARGS=plans`.
pub(crate) mod windows {
    use super::{Ratio, Work};

    /// Their share of the work of a leader that meets words itself.
    pub const SHARE: Ratio = 0.01;
    /// Their share of the work of a sweep. They may meet a lighter word, which a sweep cannot.
    pub const SHARE_BESIDE_SWEEP: Ratio = 0.15;
    /// Another search gets this many row reductions' time before the windows are planned at all.
    pub const REDUCTIONS_BEFORE_PLANNING: Ratio = 20.0;
    /// That is at most this much, and one row reduction.
    pub const LONGEST_PLANNING: Work = 2e7;
    /// They are not planned against a rival that needs less.
    pub const LEAST_WORTH_PLANNING: Work = 2e4;
    /// From this work on their tables are large, so a method that needs next to no memory wins a near tie.
    pub const LARGE_TABLES: Work = 2e9;
    pub const LARGE_TABLE_HANDICAP: Ratio = 1.3;
    /// Light trivial words are met over and over, which the forecast of a count does not foresee.
    pub const TRIVIAL_WORD_HANDICAP: Ratio = 1.5;
    /// A new cover must cost at most this share of the rest of the present one.
    pub const NEW_COVER_RATIO: Ratio = 0.95;
    /// A group that an old checkpoint did not keep is looked for as if it saved this much.
    pub const WORTH_OF_LOST_GROUP: Work = 1e12;
}

/// The sweep over the code or its dual. Chosen by `make bench ARGS=plans`.
pub(crate) mod sweep {
    use super::{Ratio, Work};

    /// One step of the MacWilliams identities.
    pub const KRAWTCHOUK_STEP: Work = 400.0;
    /// The identities take longer than a sweep over this many words.
    pub const FEW_WORDS: f64 = 5e3;
    /// In a proof the witness is still to be found after the sweep.
    pub const HANDICAP: Ratio = 1.3;
    /// The bound falls short if a trivial word is the lightest.
    pub const TRIVIAL_WORD_RISK: Ratio = 4.0;
    /// A sweep keeps to its forecast, while a count by windows takes more than its own. The second is from GF(16) on.
    pub const HANDICAP_IN_COUNT: Ratio = 1.0 / 1.5;
    pub const HANDICAP_IN_COUNT_OVER_LARGE_FIELD: Ratio = 1.0 / 2.5;
    /// A sweep runs on one process, so a proof on several uses it up to this work only.
    pub const LONGEST_UNSHARED: Work = 3e10;
    /// The work of one step on each thread, and its least number of units.
    pub const BATCH: Work = 5e7;
    pub const LEAST_UNITS_PER_THREAD: Ratio = 32.0;
}

/// The theorems. Chosen by `make bench ARGS=textbook` and `ARGS=overhead`.
pub(crate) mod theorems {
    use super::{Ratio, Work};

    /// Their share of the time of the leader.
    pub const SHARE: Ratio = 0.012;
    /// With less they would not get far.
    pub const LEAST_BUDGET: Work = 1e5;
    /// An attempt that ran out of work is repeated with this many times as much.
    pub const RETRY_RATIO: Ratio = 3.0;
    /// A bound is far ahead of the searches if a plain enumeration would take this much to reach it.
    pub const FAR_AHEAD: Work = 1e9;
    /// A code up to this length is searched in microseconds over any field.
    pub const LONGEST_IMMEDIATE: usize = 14;
}

/// The steps of the clusters. Chosen by `make bench ARGS=sparse` and `ARGS=default`.
pub(crate) mod clusters {
    use super::{Ratio, Work};

    /// The share of the search that keeps the punctured columns, in the work of another leader.
    pub const SHARE_WITH_PUNCTURED_COLUMNS: Ratio = 0.2;
    /// Their share of the work of another leader. Each search that it pays for sharpens their forecast.
    pub const SHARE: Ratio = 0.03;
    /// About how many times as long a checker takes to replay their search.
    pub const REPLAY_RATIO: Ratio = 20.0;
    /// A count goes straight to its limit once the lighter searches have had this share of it.
    pub const SHARE_BEFORE_COUNT: Ratio = 0.03;
    /// A proof goes straight to the limit if that costs at most this many times the next weight.
    pub const JUMP: Ratio = 12.0;
    /// A weight that takes more is never passed over, since its bound is worth having.
    pub const LONGEST_SKIPPED: Work = 1e10;
    /// Trials get this share of the whole search at most.
    pub const SIDE_SHARE: Ratio = 0.04;
    /// While the limit may yet fall, they get this share of the past and next steps.
    pub const NEAR_SHARE: Ratio = 0.3;
    /// Longer trials tell nothing more.
    pub const LONGEST_TRIALS: Work = 2e9;
    /// A long forecast is held back until they and the search for light words have had this much.
    pub const LONGEST_WAIT: Work = 1e10;
    /// A forecast that is r times the last search, or r times the work that follows, may be off by r to this power.
    pub const SPREAD_EXPONENT: Ratio = 0.17;
    pub const LEAST_EXTRAPOLATED: Work = 1e7;
}

/// The time that an estimate takes, and how it turns work into seconds. Chosen by `make bench ARGS=default`.
pub(crate) mod estimate {
    use std::time::Duration;

    use super::{Ratio, Work};

    /// An estimate ends this long after the call began, but has at least the time that follows after the input is read.
    pub const DEADLINE: Duration = Duration::from_millis(1400);
    pub const LEAST_TIME: Duration = Duration::from_millis(200);
    /// The pace that was measured counts beside this much work at the pace of the model.
    pub const PRIOR_WORK: Work = 2e8;
    /// The processor is taken to be at most this many times as fast as the model, or as slow.
    pub const GREATEST_PACE: Ratio = 2.0;
    /// An estimate calls itself rough if its most is more than this many times its least.
    pub const WIDEST_FIRM_RANGE: Ratio = 5.0;
}

/// Error models. Chosen by `benches/circuits.py`.
pub(crate) mod circuits {
    use super::Ratio;

    /// The rounds are used only if their sum has this many times fewer faults.
    pub const LEAST_SHRINKAGE: Ratio = 2.0;
    /// The share of the summed detectors in the work of another leader.
    pub const SUMMED_SHARE: Ratio = 0.1;
    /// The most half rounds of a window in which light words are looked for.
    pub const WIDEST_WINDOW: usize = 5;
}

/// The theorems on products. Chosen by `benches/trellis.py`.
pub(crate) mod products {
    use super::{Ratio, Work};

    pub const SHORTEST: usize = 60;
    /// Their share of the leader's work while they look for factors, and once they have some.
    pub const SHARE: Ratio = 0.015;
    pub const SHARE_OF_FACTORS: Ratio = 0.5;
    /// The work of the look for each edge of the Tanner graph, and for each column of the grids and each pair of those.
    pub const PER_EDGE: Work = 300.0;
    pub const PER_GRID_COLUMN: Work = 500.0;
    pub const PER_GRID_ENTRY: Work = 2.0;
    /// What a factor gets at first, and the ratio from one attempt to the next.
    pub const FIRST_ALLOWANCE: Work = 1e6;
    pub const ALLOWANCE_RATIO: Ratio = 4.0;
}

/// The bound from representatives. Chosen by `benches/trellis.py`.
pub(crate) mod representatives {
    use super::Ratio;

    /// Its share of the leader's work, and the same once some representative is very light.
    pub const SHARE: Ratio = 0.004;
    pub const SHARE_IF_PROMISING: Ratio = 0.05;
    /// Automorphisms are then looked for as if they saved this many times its work so far.
    pub const WORTH_OF_AUTOMORPHISMS: Ratio = 30.0;
    /// The sweeps over the checks in a descent, which double every few descents.
    pub const FIRST_SWEEPS: usize = 32;
    pub const DESCENTS_PER_DOUBLING: u32 = 4;
    pub const MOST_DESCENTS: u32 = 32;
    /// The images that are packed, for each observable and each unit of the bound that is wanted, and in all.
    pub const IMAGES_PER_UNIT_OF_WEIGHT: usize = 3;
    pub const MOST_IMAGES: usize = 1 << 13;
}

/// The order bound, and the outer code that a caller names.
pub(crate) mod order_bound {
    use super::{Ratio, Work};

    /// The lengths for which the order bound is tried. Its work grows as their cube.
    pub const SHORTEST: usize = 16;
    pub const LONGEST: usize = 1 << 13;
    /// The most rows that may be no products of earlier rows.
    pub const MOST_GENERATORS: usize = 12;
    /// The passes over the rows in the search for the weights of those.
    pub const MOST_SWEEPS: usize = 4000;
    /// The growth of a function is measured until this many products have added nothing, or until it is this many times the least.
    pub const MISSES_IN_GROWTH: usize = 4;
    pub const GREATEST_GROWTH_RATIO: usize = 4;
    /// The share of the order bound in the leader's work, and that of an outer code.
    pub const SHARE: Ratio = 0.01;
    pub const SHARE_OF_OUTER_CODE: Ratio = 0.5;
    /// What the first attempt may take, and the ratio from one attempt to the next.
    pub const FIRST_BUDGET: Work = 5e4;
    pub const RETRY_RATIO: Ratio = 4.0;
}

/// The symmetric codes from which others are derived. Chosen by `make bench ARGS=default` and `benches/kinds.py`.
pub(crate) mod parents {
    use std::time::Duration;

    use super::{Ratio, Work};

    /// The lengths for which a parent is looked for.
    pub const SHORTEST: usize = 24;
    pub const LONGEST: usize = 2048;
    /// The layouts that are tried: blocks in a row, and two to four that are interleaved, each for the code and its dual.
    pub const LAYOUTS: usize = 8;
    /// The work of a layout for each entry of the matrix, beside its row reduction.
    pub const PER_ENTRY: Work = 6.0;
    /// The orbits may take this many steps for each column.
    pub const LONGEST_WALKS: usize = 16;
    /// The missing columns and the tail are at most this share of the length.
    pub const MOST_CHANGED_SHARE: Ratio = 0.25;
    /// A shift of a smaller order would save too little.
    pub const LEAST_ORDER: usize = 4;
    /// The shares in the leader's work: of the look, of the steps that give a forecast, and of the later ones.
    pub const SHARE: Ratio = 0.008;
    pub const SHARE_OF_FIRST_STEPS: Ratio = 0.5;
    pub const SHARE_OF_KNOWN_PARENT: Ratio = 0.15;
    /// The first stretch of work on a parent. A later one may be this many times all earlier work.
    pub const FIRST_ALLOWANCE: Work = 3e6;
    pub const STRETCH_RATIO: Ratio = 3.0;
    /// The planning at the start of each stretch.
    pub const WORK_OF_RESUMING: Work = 1e6;
    pub const WORK_ON_TAIL: Work = 1e7;
    /// In a run with a checkpoint, a stretch ends after this time.
    pub const LONGEST_UNSAVED: Duration = Duration::from_secs(60);
}

/// The search over the fields past GF(256).
pub(crate) mod rank_tests {
    use super::{Ratio, Work};

    /// The theorems may take as long as the search would, up to this.
    pub const LONGEST_THEOREMS: Work = 1e12;
    /// The share of the search for light dependent sets, where the zero sets are cheaper at the limit.
    pub const SHARE_OF_LIGHT_WEIGHTS: Ratio = 0.1;
}

/// Weight distributions from counts of light words.
pub(crate) mod enumerator {
    use super::{Ratio, Work};

    /// The greatest length for which the equations are set up. Their work grows as its cube.
    pub const LONGEST: usize = 600;
    /// A sweep must take this many times that cube.
    pub const LEAST_RIVAL_PER_CUBE: Ratio = 200.0;
    /// The forecast of a count, for each sum of rows on an information set and for each word.
    pub const PER_SUM: Work = 0.3;
    pub const PER_COUNTED_WORD: Work = 60.0;
    /// No counts are begun whose forecast is longer. It is that of the longest sweep.
    pub const LONGEST_COUNTS: Work = 4e18;
}

/// Codes over Z4.
pub(crate) mod z4 {
    /// The most sets of one size that are tried one by one as the twos of a word.
    pub const MOST_PLAIN_SETS: f64 = 5e4;
}
