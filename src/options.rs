//! The choices that a caller has.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::{Duration, Instant};

use crate::Error;

/// Defines an enum whose variants have names for the command, GAP and the bindings.
macro_rules! named_choice {
    ($(#[$doc:meta])* $choice:ident, $noun:literal, { $($(#[$about:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $choice {
            $($(#[$about])* $variant,)*
        }

        impl $choice {
            /// In the order of their numbers in the C interface.
            pub(crate) const ALL: &[$choice] = &[$($choice::$variant),*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $($choice::$variant => $name,)*
                }
            }
        }

        impl fmt::Display for $choice {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $choice {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                Self::ALL.iter().copied().find(|choice| choice.name() == name).ok_or_else(|| {
                    Error::invalid(format!("there is no {} '{name}'; choose from {}", $noun, [$($name),*].join(", ")))
                })
            }
        }
    };
}

named_choice!(
    /// How to search. Those from `Basic` to `SavedUnrolled` are the enumerators of Hernando, Igual and
    /// Quintana-Ortí: baselines that answer [`distance`](crate::Search::distance) and
    /// [`at_least`](crate::Search::at_least) for binary codes.
    Algorithm, "algorithm", {
        /// Whatever the cost model finds fastest.
        #[default]
        Auto = "auto",
        /// Classic Brouwer-Zimmermann: windows of k columns.
        Bz = "bz",
        /// Adds up each combination from scratch.
        Basic = "basic",
        /// Adds up all rows but the last once.
        Optimized = "optimized",
        /// Keeps the partial sums on a stack.
        Stack = "stack",
        /// Stores the sums of up to s rows.
        Saved = "saved",
        /// The same, with two or three combinations at a time.
        SavedUnrolled = "saved-unrolled",
        /// The search of windows alone, which suits dense codes.
        Windows = "windows",
        /// The search of a Tanner graph alone, which suits sparse checks.
        Clusters = "clusters",
        /// The trellis alone, which suits codes that lie along a line or in a plane.
        Trellis = "trellis",
    }
);

named_choice!(
    /// The instruction set of the inner loops. All give the same distances.
    Kernel, "kernel", {
        /// The fastest that this processor has.
        #[default]
        Auto = "auto",
        /// Plain Rust.
        Portable = "portable",
        /// SSE4.1 with POPCNT.
        Sse = "sse",
        /// AVX2.
        Avx2 = "avx2",
        /// AVX-512 with VPOPCNTDQ.
        Avx512 = "avx512",
        /// NEON on AArch64.
        Neon = "neon",
    }
);

impl Algorithm {
    pub(crate) fn is_from_paper(self) -> bool {
        !matches!(
            self,
            Algorithm::Auto | Algorithm::Bz | Algorithm::Windows | Algorithm::Clusters | Algorithm::Trellis
        )
    }
}

/// A set of the rules that prune the cluster search.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rules(pub u8);

impl Rules {
    /// The unsatisfied checks are priced.
    pub const PRICES: Rules = Rules(1);
    /// The images of a searched pair are banned.
    pub const BANS: Rules = Rules(2);
    /// A word holds at most half of a trivial one.
    pub const HALVES: Rules = Rules(4);
    /// The last column is looked up.
    pub const LOOK_UP: Rules = Rules(8);
    /// The satisfied checks raise the prices too.
    pub const LONELY: Rules = Rules(16);
    /// A column is barred where it would raise the price past the limit.
    pub const SURCHARGES: Rules = Rules(32);
    /// Binary clusters are priced many at once, and more closely.
    pub const BATCHES: Rules = Rules(64);
    /// Each of the above.
    pub const ALL: Rules = Rules(127);

    pub(crate) fn has(self, rule: Rules) -> bool {
        self.0 & rule.0 != 0
    }
}

/// Overrides of the planner, for tests and benchmarks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Forced {
    /// The number of windows and the sum of their widths.
    pub cover: Option<(usize, usize)>,
    /// Sweep over all words.
    pub sweep: bool,
    /// Sweep over the dual code.
    pub dual: bool,
    /// Use only sums of rows and rank tests.
    pub no_joins: bool,
    /// Use joins even on small levels.
    pub joins: bool,
    /// Use a ring wherever there is one.
    pub ring: bool,
    /// Do not search for light words.
    pub no_probes: bool,
    /// Use only the search for light words that has this name.
    pub word_search: Option<&'static str>,
    /// In the search for an upper bound, let the method with this name work instead, for as long as it has something to do.
    pub sole_method: Option<&'static str>,
    /// Use no bound from algebra, from products or from representatives.
    pub no_theorems: bool,
    /// Look for no symmetric code from which this one is derived.
    pub no_parents: bool,
    /// Leave the trellis no room for full tables.
    pub sparse_trellis: bool,
    /// Grow clusters even where the columns are the edges of a graph.
    pub no_cycles: bool,
    /// Make no generator matrix, however short the code is.
    pub no_generators: bool,
    /// Drop no detector of an error model.
    pub all_detectors: bool,
    /// Sum no detectors over the rounds.
    pub no_sums: bool,
    /// Sum them however little that saves, and let that search lead for as long as it can.
    pub sums: bool,
    /// Let the clusters that take punctured columns at no cost lead.
    pub punctured_columns: bool,
    /// Use the MacWilliams identities with counts of light words, however short a sweep would be.
    pub light_counts: bool,
    /// Let the binary engine search every coset of twos of a code over Z4.
    pub searched_cosets: bool,
    /// Set the clusters out as for a long search: with all symmetry, in many units, and in a way that the seed picks.
    pub elaborate: bool,
    /// The rules of the clusters that are left out.
    pub without: Rules,
}

impl Forced {
    /// Whether the windows must do the work.
    pub(crate) fn names_windows(&self) -> bool {
        self.cover.is_some() || self.ring || self.joins || self.no_joins || self.no_probes
    }
}

/// Zero stands for the default in every number.
#[derive(Clone, Default)]
pub(crate) struct Options {
    pub threads: usize,
    pub time_limit: Option<Duration>,
    /// When the caller's call began, if that was before the question was put.
    pub started: Option<Instant>,
    pub memory: usize,
    pub algorithm: Algorithm,
    pub kernel: Kernel,
    pub lower_bound: usize,
    pub target: usize,
    pub no_symmetry: bool,
    pub automorphisms: Vec<Vec<usize>>,
    pub seed: u64,
    pub saved_rows: usize,
    pub unrolling: usize,
    pub scalar: bool,
    pub checkpoint: Option<PathBuf>,
    pub checkpoint_interval: Duration,
    pub certificate: Option<PathBuf>,
    /// A checkpoint in memory to start from.
    pub resume: Option<Vec<u8>>,
    /// Return a checkpoint in memory if the search is stopped.
    pub wants_snapshot: bool,
    /// Proofs name the columns of their windows, and their groups.
    pub wants_details: bool,
    pub forced: Forced,
}

impl Options {
    pub fn allows_clusters(&self) -> bool {
        self.algorithm == Algorithm::Clusters || self.allows_any_method()
    }

    /// Whether some method may work that needs no generator matrix.
    pub fn can_search_checks(&self) -> bool {
        self.algorithm == Algorithm::Trellis || self.allows_clusters()
    }

    pub fn allows_any_method(&self) -> bool {
        let Forced { sweep, dual, .. } = self.forced;
        self.algorithm == Algorithm::Auto && !sweep && !dual && !self.forced.names_windows()
    }

    pub fn memory(&self) -> usize {
        if self.memory == 0 { 1 << 30 } else { self.memory }
    }
}
