//! The constants that steer the searches themselves, and the sharing of their work.

use super::{Ratio, Work};

/// How the tables of a join are built. They were chosen by hand.
pub(crate) mod tables {
    /// A tail costs this many times as much as finding one head's run for one piece.
    pub const TAIL_COST: u64 = 2;
    /// A piece of this many entries is sorted in cache, and takes about as long as the shortest unit.
    pub const PIECE_ENTRIES: usize = 1 << 13;
    /// Joins are prepared together up to this many bytes for each thread, so that the threads seldom wait for each
    /// other.
    pub const BATCH_BYTES: u64 = 4 << 20;
}

/// The first look for a light word, among the sums of two rows. They were chosen by hand.
pub(crate) mod first_look {
    use super::Work;

    /// Fewer pairs of rows are not worth a step before the proof.
    pub const FEWEST_PAIRS: usize = 300;
    /// The look is left out if one step would take more nanoseconds than this.
    pub const LONGEST_STEP: usize = 400_000;
    /// A step exchanges about one pivot in this many.
    pub const EXCHANGED: usize = 7;
    /// After this much work, random windows with joins do better.
    pub const LONGEST_WALK: Work = 1.5e5;
}

/// The sweep for a weight distribution. Its constant was chosen by hand.
pub(crate) mod histogram {
    use super::Work;

    /// Counting one word.
    pub const TALLY: Work = 0.6;
}

/// The work that a search over clusters counts. These are integers, since its loops add them up. They were chosen by
/// hand.
pub(crate) mod cluster_work {
    /// The nanoseconds for one cluster of the depth-first walk.
    pub const PER_CLUSTER: usize = 100;
    /// The nanoseconds for each active point that enters the price of such a cluster.
    pub const PER_PRICED_POINT: usize = 15;
    /// The nanoseconds for each point that the walk looks at.
    pub const PER_POINT: usize = 2;
    /// The nanoseconds for one cluster of a batch, without computing its price.
    pub const PER_BATCHED_CLUSTER: usize = 110;
    /// The picoseconds for each edge of the Tanner graph, in each pass of a batch.
    pub const PER_EDGE: usize = 1000;
    /// The further picoseconds for each edge of a point that is active in some cluster of the batch.
    pub const PER_ACTIVE_EDGE: usize = 5000;
    /// With more points, their surcharges leave the nearest cache, and a batch takes twice as long.
    pub const MOST_CACHED_POINTS: usize = 1500;
}

/// Where the rules that prune clusters repay their work. They were chosen by hand.
pub(crate) mod cluster_pruning {
    use super::Ratio;

    /// No prices are computed if a check holds more points than this.
    pub const LONGEST_CHECK: usize = 128;
    /// One point of slack makes a branch about this many times as large.
    pub const GROWTH: Ratio = 3.0;
    /// With more points or checks than this, the pass of a batch over all of them costs more than it saves.
    pub const MOST_POINTS: usize = 1 << 13;
    /// The passes of a batch over all checks end at this number, or once one has gained less than the next, in 120ths of a
    /// point for each cluster.
    pub const MOST_PASSES: usize = 10;
    pub const LEAST_GAIN_OF_PASS: usize = 15;
    /// The most banned pairs for each point, on average.
    pub const PAIRS_PER_POINT: usize = 16;
}

/// How a search over clusters is cut into units. They were chosen by hand.
pub(crate) mod cluster_units {
    use super::Work;

    /// The work of a unit while there are few, so that all threads have some.
    pub const SHORT_UNIT: Work = 5e5;
    /// The work of a unit in a long search.
    pub const LONG_UNIT: Work = 1e7;
    /// From this number of units on, they grow from `SHORT_UNIT` to `LONG_UNIT`.
    pub const FEW_UNITS: f64 = 32.0;
    /// With more orbits than this, their order is not shuffled, since neighbours are best barred together.
    pub const MOST_SHUFFLED_ROOTS: usize = 64;
}

/// How the cost of a search over clusters is forecast from lighter searches. They were chosen by hand.
pub(crate) mod cluster_forecasts {
    use super::{Ratio, Work};

    /// A search with less work for each root is mostly its roots, and says little about the growth.
    pub const TELLING_COST_PER_ROOT: Work = 3e3;
    /// Each further unit of weight is taken to multiply the cost by at least this.
    pub const LEAST_GROWTH: Ratio = 1.02;
}

/// The trials, which compare ways to set out a search over clusters. They were chosen by hand.
pub(crate) mod trials {
    use super::Ratio;

    /// The number of orders of the roots that are compared.
    pub const ORDERS: u64 = 10;
    /// The most subgroups that are compared with the whole group.
    pub const SUBGROUPS: usize = 6;
    /// Trials are repeated once their budget is this many times as large.
    pub const RETRIAL_RATIO: Ratio = 12.0;
}

/// The search for automorphisms. They were chosen by hand.
pub(crate) mod symmetry {
    use super::{Ratio, Work};

    /// A search of a graph that ran out of work is repeated with this many times as much.
    pub const RETRY_RATIO: Ratio = 8.0;
    /// A search of a graph that had more work than this is not repeated, and a search of the hull gets no more.
    pub const LONGEST_GRAPH_SEARCH: Work = 1e9;
    /// The shifts that come with a code are checked once the search has this much work for each entry of a generator matrix.
    pub const PER_CHECKED_ENTRY: Work = 20.0;
    /// With an orbit of this many symbols, no hidden symmetry is looked for.
    pub const LONG_ORBIT: usize = 8;
    /// Most codes have no hidden symmetry, so the search for it gets only this share of the time.
    pub const HIDDEN_SHARE: Ratio = 0.007;
    /// The number of elements of the group that are tried as the rotation of a ring.
    pub const ROTATION_DRAWS: usize = 48;
}

/// The search for sparse checks by row reductions on random information sets. They were chosen by hand.
pub(crate) mod light_rows {
    /// Sums of sparse checks are formed this many times over, at about this work for each entry of the checks.
    pub const ROUNDS_OF_SUMS: usize = 2;
    pub const SUMS_PER_ENTRY: super::Work = 2000.0;
    /// They are used only if the clusters can then still be priced in batches.
    pub const MOST_CHECKS_ON_COLUMN: usize = 15;
    /// The number of reductions. Each meets a given word of weight 8 in a space of rate 1/2 once in 32 times.
    pub const LIGHT_ROW_ROUNDS: usize = 400;
    /// After this many reductions, a space with many light words has shown some.
    pub const FIRST_ROUNDS: usize = 4;
}

/// How work is shared among threads and among MPI ranks. They were chosen by hand.
pub(crate) mod sharing {
    use super::Work;

    /// The work for which one more thread is worth waking.
    pub const WORK_PER_THREAD: Work = 2e5;
    /// The work in a grant for each thread. A thousand ranks then send 4,000 requests a second.
    #[cfg(feature = "mpi")]
    pub const GRANT_COST: Work = 2.5e8;
    /// Smaller steps are not worth sending to other ranks.
    #[cfg(feature = "mpi")]
    pub const LEAST_SHARED_COST: Work = 1e7;
}
