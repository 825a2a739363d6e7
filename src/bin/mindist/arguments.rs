//! The command line.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgGroup, Parser};
use mindist::internal::Hints;
use mindist::{Algorithm, Kernel};

use crate::quantum::Sectors;
use crate::values::{Columns, MetricName, bytes, columns, seconds};

/// The exact minimum distance of a linear code, a quantum code or a fault-tolerant circuit.
///
/// Prints a line for each code in FILE. Exit status: 0 answered (or yes), 1 no, 2 bad input or usage, or no room for
/// the certificate, 3 stopped with bounds only.
#[derive(Clone, Debug, Parser)]
#[command(version, group = ArgGroup::new("question"))]
pub struct Arguments {
    /// The matrices in any common form, codes by their polynomials, or a Stim circuit or error model; standard input if absent or -
    pub file: Option<PathBuf>,
    /// Print one JSON object for each code
    #[arg(long)]
    pub json: bool,
    /// Add the columns of each window and the generators of the group to the proofs in JSON
    #[arg(long, requires = "json")]
    pub full_proof: bool,
    /// Write a certificate of the bounds there, for mindist-check
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Print a paragraph for a paper: the result, the method, the release and the certificate's hash
    #[arg(long, requires = "certificate", conflicts_with = "census")]
    pub statement: bool,
    /// Do not say what was read
    #[arg(long, short)]
    pub quiet: bool,

    /// The rows are parity checks
    #[arg(long, help_heading = "Input")]
    pub parity_check: bool,
    /// The rows are generators, whatever a name or a title suggests
    #[arg(long, conflicts_with_all = ["parity_check", "circulant"], help_heading = "Input")]
    pub generator: bool,
    /// Exchange the rows and the columns of each matrix
    #[arg(long, help_heading = "Input")]
    pub transpose: bool,
    /// FILE is a base matrix of parity checks: the shifts of circulants of size Z, with -1 for a zero block
    #[arg(long, value_name = "Z", help_heading = "Input")]
    pub circulant: Option<usize>,
    /// The field size, where the file names none
    #[arg(long, value_name = "Q", help_heading = "Input")]
    pub field: Option<usize>,
    /// Permutations that preserve the code, one a line, as cycles or images of 1..n
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub automorphisms: Option<PathBuf>,
    /// Only words that have a nonzero product with some row of this matrix; for a linear code, or one --sector
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub logicals: Option<PathBuf>,
    /// Only words outside the code that these rows generate
    #[arg(long, value_name = "FILE", conflicts_with = "logicals", help_heading = "Input")]
    pub outside: Option<PathBuf>,
    /// These rows generate a code, over this field or an extension, that holds the code; its distance is then proved
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub inside: Option<PathBuf>,
    /// These columns, as in 1-768,900, are not sent. Every other option then refers to the code without them
    #[arg(long, value_name = "LIST", value_parser = columns, help_heading = "Input")]
    pub punctured: Option<Columns>,
    /// The rows generate a code over Z4. Prints its Lee distance
    #[arg(long, conflicts_with_all = ["field", "parity_check", "circulant", "hx", "stabilizer", "subsystem", "additive"], help_heading = "Input")]
    pub z4: bool,
    /// With --z4: the weight of a word [default: lee]
    #[arg(long, value_name = "NAME", requires = "z4", ignore_case = true, help_heading = "Input")]
    pub metric: Option<MetricName>,
    /// A lower bound that you vouch for: the search ends at a word of this weight
    #[arg(long, value_name = "D", conflicts_with = "question", help_heading = "Input")]
    pub lower_bound: Option<usize>,

    /// The X checks of a CSS code, in place of FILE. Prints min(dX, dZ)
    #[arg(long, value_name = "FILE", requires = "hz", conflicts_with_all = ["file", "generator", "stabilizer", "additive"], help_heading = "Quantum codes")]
    pub hx: Option<PathBuf>,
    /// Its Z checks
    #[arg(long, value_name = "FILE", requires = "hx", help_heading = "Quantum codes")]
    pub hz: Option<PathBuf>,
    /// Only dX, only dZ, or both, printed as "dX dZ". dZ is the least weight in ker Hx outside the row space of Hz
    #[arg(long, value_name = "SECTOR", ignore_case = true, help_heading = "Quantum codes")]
    pub sector: Option<Sectors>,
    /// The rows generate a stabilizer group, as (X|Z) unless the form says otherwise
    #[arg(long, conflicts_with_all = ["parity_check", "generator"], help_heading = "Quantum codes")]
    pub stabilizer: bool,
    /// The rows are gauge generators, and the distance is the dressed one
    #[arg(long, conflicts_with_all = ["parity_check", "generator"], help_heading = "Quantum codes")]
    pub subsystem: bool,
    /// The columns are x1 z1 x2 z2 and so on
    #[arg(long, requires = "stabilizer", conflicts_with = "additive", help_heading = "Quantum codes")]
    pub interleaved: bool,
    /// The rows generate an additive code over GF(4); with --stabilizer, they are qubit operators X + wZ
    #[arg(long, conflicts_with = "parity_check", help_heading = "Quantum codes")]
    pub additive: bool,

    /// Only fault sets that flip this observable, from 0. If it is repeated, those that flip any of them
    #[arg(long, value_name = "I", conflicts_with_all = ["hx", "sector"], help_heading = "Circuits")]
    pub observable: Vec<usize>,

    /// Is the distance at least D?
    #[arg(long, value_name = "D", group = "question", help_heading = "Questions")]
    pub at_least: Option<usize>,
    /// With --at-least: the answer is also no if the dimension is less than K
    #[arg(
        long,
        value_name = "K",
        requires = "at_least",
        conflicts_with = "certificate",
        help_heading = "Questions"
    )]
    pub least_dimension: Option<usize>,
    /// Also count the words of minimum weight
    #[arg(long, groups = ["question", "census"], help_heading = "Questions")]
    pub count: bool,
    /// List the words of minimum weight
    #[arg(long, groups = ["question", "census"], help_heading = "Questions")]
    pub words: bool,
    /// Count or list all nonzero words up to this weight instead
    #[arg(long, value_name = "W", requires = "census", help_heading = "Questions")]
    pub max_weight: Option<usize>,
    /// Print the number of words of each weight from 0 to n
    #[arg(long, group = "question", help_heading = "Questions")]
    pub weight_distribution: bool,
    /// The same, then a bar, and the same for the dual. For a stabilizer code: its stabilizer group and its normalizer
    #[arg(long, group = "question", help_heading = "Questions")]
    pub weight_enumerators: bool,
    /// The greatest distance from any vector to the code
    #[arg(long, group = "question", help_heading = "Questions")]
    pub covering_radius: bool,
    /// Print the number of cosets of each least weight, from 0 to the covering radius
    #[arg(long, group = "question", help_heading = "Questions")]
    pub coset_weights: bool,
    /// The distance from WORD, written as a row, to the code
    #[arg(long, value_name = "WORD", group = "question", help_heading = "Questions")]
    pub distance_to: Option<String>,
    /// With --count: a line for each logical class, with its weight, its number of words, and one of them
    #[arg(long, requires = "count", help_heading = "Questions")]
    pub by_class: bool,
    /// The least weight of an operator that differs from WORD, a row or a Pauli string, by stabilizers
    #[arg(
        long,
        value_name = "WORD",
        group = "question",
        allow_hyphen_values = true,
        help_heading = "Questions"
    )]
    pub equivalent_to: Option<String>,
    /// A basis of the logical operators with the least weights
    #[arg(long, group = "question", help_heading = "Questions")]
    pub logical_basis: bool,
    /// An upper bound only, from this many rounds of about a millisecond each
    #[arg(long, value_name = "ROUNDS", group = "question", help_heading = "Questions")]
    pub upper_bound: Option<u64>,
    /// With --upper-bound: stop at a word of at most this weight
    #[arg(long, value_name = "W", requires = "upper_bound", help_heading = "Questions")]
    pub target: Option<usize>,
    /// Estimate the time of the exact computation
    #[arg(long, group = "question", help_heading = "Questions")]
    pub estimate: bool,

    /// [default: all cores]
    #[arg(long, value_name = "N", help_heading = "Running")]
    pub threads: Option<usize>,
    /// Stop each code with the bounds so far after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Running")]
    pub time_limit: Option<Duration>,
    /// The working memory, such as 512M or 4G
    #[arg(long, value_name = "BYTES", value_parser = bytes, default_value = "1G", help_heading = "Running")]
    pub memory: usize,
    /// Print progress as plain lines where standard error is no terminal
    #[arg(long, help_heading = "Running")]
    pub progress: bool,
    /// Save progress there, and resume from it if it exists
    #[arg(long, value_name = "FILE", help_heading = "Running")]
    pub checkpoint: Option<PathBuf>,
    /// The time between two checkpoints [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "checkpoint", help_heading = "Running")]
    pub checkpoint_interval: Option<Duration>,
    /// Do not join the other ranks of an MPI launcher
    #[arg(long, help_heading = "Running")]
    pub no_mpi: bool,

    /// auto, windows, clusters, trellis, bz, or the paper's basic, optimized, stack, saved and saved-unrolled
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Method")]
    pub algorithm: Algorithm,
    /// Say which reductions and methods were weighed, their forecasts, and the work that they took
    #[arg(long, help_heading = "Method")]
    pub explain: bool,
    /// auto, portable, sse, avx2, avx512 or neon
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Method")]
    pub kernel: Kernel,
    /// Use no automorphisms
    #[arg(long, help_heading = "Method")]
    pub no_symmetry: bool,
    /// Seeds the choice of windows
    #[arg(long, value_name = "N", default_value = "0", help_heading = "Method")]
    pub seed: u64,
    /// The parameter s of the saved algorithms [default: 5, or less to fit in memory]
    #[arg(long, value_name = "S", help_heading = "Method")]
    pub saved_rows: Option<usize>,
    /// The combinations that saved-unrolled takes at a time: 2 or 3
    #[arg(long, value_name = "N", default_value = "2", help_heading = "Method")]
    pub unrolling: usize,
    /// Run the saved algorithms without vector instructions
    #[arg(long, help_heading = "Method")]
    pub scalar: bool,
}

impl Arguments {
    /// That of FILE or of Hx, and `None` for standard input.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().or(self.hx.as_deref()).filter(|path| *path != Path::new("-"))
    }

    pub fn has_question(&self) -> bool {
        let has_amount = self.at_least.is_some() || self.distance_to.is_some() || self.upper_bound.is_some();
        let is_about_classes = self.equivalent_to.is_some() || self.logical_basis;
        has_amount
            || is_about_classes
            || self.count
            || self.words
            || self.asks_for_distribution()
            || self.estimate
    }

    pub fn asks_for_distribution(&self) -> bool {
        self.weight_distribution || self.weight_enumerators || self.covering_radius || self.coset_weights
    }

    pub fn hints(&self) -> Hints {
        let hints = Hints {
            field: self.field,
            parity_check: self.parity_check,
            generator: self.generator,
            transpose: self.transpose,
            circulant: self.circulant,
            stabilizer: self.stabilizer,
            subsystem: self.subsystem,
            additive: self.additive,
            interleaved: self.interleaved,
            z4: self.z4,
            ..Hints::default()
        };
        self.path().map_or(hints, |path| hints.for_path(path))
    }
}
