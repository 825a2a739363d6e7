//! The structs and constants of `include/mindist.h`, which is generated from this module and its parent.
//!
//! Fields are only ever appended, and leave no padding. `layout.c` pins the released offsets.
#![allow(non_camel_case_types, dead_code)]

use libc::{c_char, c_int, c_void};

/// A NULL pointer, a negative size, or an option that makes no sense.
pub const MINDIST_ERROR_ARGUMENT: c_int = -1;
/// The matrix or the job is past the limits, or the system has no memory for it.
pub const MINDIST_ERROR_TOO_LARGE: c_int = -2;
/// q is not a prime power up to 256, or up to 65536 where a function says so.
pub const MINDIST_ERROR_FIELD: c_int = -3;
/// An entry lies outside the field.
pub const MINDIST_ERROR_ENTRY: c_int = -4;
/// This processor lacks the kernel that was asked for.
pub const MINDIST_ERROR_KERNEL: c_int = -5;
/// A permutation does not map the code to itself.
pub const MINDIST_ERROR_AUTOMORPHISM: c_int = -6;
/// A checkpoint is damaged, foreign, too new or in use, or cannot be written.
pub const MINDIST_ERROR_CHECKPOINT: c_int = -7;
/// A fault in the library.
pub const MINDIST_ERROR_INTERNAL: c_int = -8;
/// The time limit passed. The result holds the bounds so far.
pub const MINDIST_STOPPED_TIME_LIMIT: c_int = -9;
/// A callback returned nonzero. The result holds the bounds so far.
pub const MINDIST_STOPPED_CANCELLED: c_int = -10;

/// Whatever the cost model finds fastest.
pub const MINDIST_ALGORITHM_AUTO: c_int = 0;
/// Classic Brouwer-Zimmermann.
pub const MINDIST_ALGORITHM_BZ: c_int = 1;
/// This and the next four are the paper's baselines, for the distance and at-least questions over GF(2).
pub const MINDIST_ALGORITHM_BASIC: c_int = 2;
pub const MINDIST_ALGORITHM_OPTIMIZED: c_int = 3;
pub const MINDIST_ALGORITHM_STACK: c_int = 4;
pub const MINDIST_ALGORITHM_SAVED: c_int = 5;
pub const MINDIST_ALGORITHM_SAVED_UNROLLED: c_int = 6;
/// The search of windows alone.
pub const MINDIST_ALGORITHM_WINDOWS: c_int = 7;
/// The search of sparse checks alone.
pub const MINDIST_ALGORITHM_CLUSTERS: c_int = 8;
pub const MINDIST_ALGORITHM_TRELLIS: c_int = 9;

/// The fastest kernel that this processor has.
pub const MINDIST_KERNEL_AUTO: c_int = 0;
pub const MINDIST_KERNEL_PORTABLE: c_int = 1;
pub const MINDIST_KERNEL_SSE: c_int = 2;
pub const MINDIST_KERNEL_AVX2: c_int = 3;
pub const MINDIST_KERNEL_AVX512: c_int = 4;
pub const MINDIST_KERNEL_NEON: c_int = 5;

/// The rows span a linear code.
pub const MINDIST_CODE_LINEAR: c_int = 0;
/// The first `x_rows` rows are Hx and the others Hz, each of n entries. The distance is min(dX, dZ), and the words
/// are the logical operators that are all X or all Z.
pub const MINDIST_CODE_CSS: c_int = 1;
/// Each row is a generator (X|Z) of 2n entries, over a field up to GF(16).
pub const MINDIST_CODE_STABILIZER: c_int = 2;
/// The code is all sums of the rows, over GF(4). Its dimension is that over GF(2).
pub const MINDIST_CODE_ADDITIVE: c_int = 3;
/// What mindist_problem_describe says of an error model. It is no value for the options.
pub const MINDIST_CODE_ERROR_MODEL: c_int = 4;
/// The rows generate a code over Z4, and q is 4. Its dimension is the logarithm to base 2 of the number of its words. Its weights
/// are Lee weights, so that `counts` needs 2n + 1 places, or 4n + 1 with the Euclidean metric.
pub const MINDIST_CODE_Z4: c_int = 5;

/// Over Z4, the entry 2 weighs 2, 1 and 4 in these three.
pub const MINDIST_METRIC_LEE: c_int = 0;
pub const MINDIST_METRIC_HAMMING: c_int = 1;
pub const MINDIST_METRIC_EUCLIDEAN: c_int = 2;

/// Both sectors of a CSS code.
pub const MINDIST_SECTOR_ANY: c_int = 0;
/// Only the words of ker Hz outside the row space of Hx.
pub const MINDIST_SECTOR_X: c_int = 1;
/// Only the words of ker Hx outside the row space of Hz.
pub const MINDIST_SECTOR_Z: c_int = 2;

/// The state of a running search. It is valid during the callback only.
#[repr(C)]
pub struct mindist_progress {
    /// The size of this struct in the library, which may grow.
    pub size: usize,
    /// Seconds since the call began.
    pub elapsed: f64,
    /// An estimate, which may be infinite. Negative until there is a plan and a fair upper bound.
    pub seconds_left: f64,
    /// A new trouble that does not stop the search, such as a full disk. Otherwise NULL.
    pub warning: *const c_char,
    /// The distance is at least this.
    pub lower: c_int,
    /// The distance is at most this.
    pub upper: c_int,
    /// The level being searched.
    pub level: c_int,
    /// As in mindist_result, for the lightest word so far.
    pub found_after: f64,
    pub times_met_again: u64,
}

/// Runs about every 50 ms. A nonzero return cancels the search.
pub type mindist_progress_callback =
    Option<unsafe extern "C" fn(progress: *const mindist_progress, user_data: *mut c_void) -> c_int>;
/// Takes a word of n entries. A nonzero return cancels the search.
pub type mindist_word_callback =
    Option<unsafe extern "C" fn(word: *const u8, user_data: *mut c_void) -> c_int>;
/// Takes the number of words of one weight, in decimal. A nonzero return cancels the rest.
pub type mindist_count_callback =
    Option<unsafe extern "C" fn(weight: c_int, count: *const c_char, user_data: *mut c_void) -> c_int>;
/// Takes the bytes from which a stopped search can go on. They are valid during the callback only.
pub type mindist_snapshot_callback =
    Option<unsafe extern "C" fn(bytes: *const u8, size: usize, user_data: *mut c_void)>;

/// Zero it, set `size`, and then set what you need: zero is the default of every field.
#[repr(C)]
pub struct mindist_options {
    /// sizeof(mindist_options).
    pub size: usize,
    /// The working memory in bytes, beside a few copies of the matrix. The default is 1 GiB.
    pub memory: usize,
    /// Seconds from the call until the search stops. The default is no limit.
    pub time_limit: f64,
    /// Seconds between two checkpoints. The default is 60.
    pub checkpoint_interval: f64,
    /// Seeds the choice of windows. Distances and counts do not depend on it.
    pub seed: u64,
    /// The most threads to use. The default is all cores.
    pub threads: c_int,
    /// A MINDIST_ALGORITHM_ constant.
    pub algorithm: c_int,
    /// A MINDIST_KERNEL_ constant.
    pub kernel: c_int,
    /// A bound on the minimum distance that you vouch for. mindist_gf2 and mindist_gfq end at a word of exactly
    /// this weight, and set `assumed` in the result. If a lighter word turns up first, the bound is ignored.
    pub lower_bound: c_int,
    /// Nonzero if the rows are parity checks.
    pub parity_check: c_int,
    /// Nonzero to use no automorphisms.
    pub no_symmetry: c_int,
    /// The parameter s of the saved algorithms. The default is the greatest up to 5 that fits in memory.
    pub saved_rows: c_int,
    /// The combinations that the saved-unrolled algorithm takes at a time: 2 (the default) or 3.
    pub unrolling: c_int,
    /// Nonzero to run the saved algorithms without vector instructions.
    pub scalar: c_int,
    /// The number of permutations in `automorphisms`.
    pub automorphism_count: c_int,
    /// Permutations that preserve the code, each as the images of 0, ..., n - 1. They are checked.
    pub automorphisms: *const c_int,
    /// Receives the codeword as n bytes, one entry each, also over GF(2). All zero if there is none.
    pub word: *mut u8,
    /// Receives how the lower bound was proved, as text cut to `proof_size` bytes with its terminator.
    pub proof: *mut c_char,
    pub proof_size: usize,
    /// The progress callback.
    pub progress: mindist_progress_callback,
    /// Passed to every callback.
    pub user_data: *mut c_void,
    /// The file in which the distance, at-least and a count without `visit` save their progress, and from which they
    /// resume.
    pub checkpoint: *const c_char,
    /// Called once if such a question is stopped after its row reduction: a checkpoint in memory.
    pub snapshot: mindist_snapshot_callback,
    /// The `resume_size` bytes of a snapshot to go on from. Not together with `checkpoint`.
    pub resume: *const u8,
    pub resume_size: usize,
    /// A MINDIST_CODE_ constant, for the functions that take bytes. With a CSS or a stabilizer code, n and the
    /// dimension count qudits, and every word, here and in callbacks, has 2n entries, X before Z. Only linear codes
    /// have a distance to a word.
    pub code_kind: c_int,
    /// The rows of Hx.
    pub x_rows: c_int,
    /// A MINDIST_SECTOR_ constant.
    pub sector: c_int,
    /// Nonzero if the rows are gauge generators, which need not commute. The distance is then the dressed one.
    pub subsystem: c_int,
    /// Makes the matrix sparse, for the functions that take bytes: row i has `entries[j]` in the column `columns[j]`
    /// (from 0), for j from `row_starts[i]` up to `row_starts[i + 1]`. This holds k + 1 numbers, and the first is 0.
    /// `entries` may then be NULL, for all ones. Checks, quantum generators and subcodes stay sparse,
    /// and may pass 2^31 entries.
    pub row_starts: *const usize,
    /// Those of one row are distinct, in any order.
    pub columns: *const c_int,
    /// mindist_upper_bound ends at a word of at most this weight. No other question uses it.
    pub target: usize,
    /// The file that gets a certificate of the bounds, for the program mindist-check. It serves the questions that give
    /// bounds, but for an estimate. With a count of the lightest words it certifies their weight.
    pub certificate: *const c_char,
    /// Receives a paragraph for a paper, with the hash of the certificate, as text cut to `statement_size` bytes with its
    /// terminator. It takes less than 1024. It is empty if no certificate was written.
    pub statement: *mut c_char,
    pub statement_size: usize,
}

/// What a file may leave unsaid about its matrices. Zero it, set `size`, and then set what you need. Each field is the
/// option of the mindist command that has its name.
#[repr(C)]
pub struct mindist_format {
    /// sizeof(mindist_format).
    pub size: usize,
    /// The field size, where the file names none.
    pub field: c_int,
    /// The size of the circulants, if the file is a base matrix.
    pub circulant: c_int,
    /// This and the following fields are nonzero for yes.
    pub parity_check: c_int,
    pub generator: c_int,
    pub transpose: c_int,
    pub stabilizer: c_int,
    pub subsystem: c_int,
    pub additive: c_int,
    pub interleaved: c_int,
    pub z4: c_int,
}

/// Set `size` before the call. The library writes the other fields.
#[repr(C)]
pub struct mindist_result {
    /// sizeof(mindist_result).
    pub size: usize,
    /// The predicted time, from mindist_estimate. It may be infinite.
    pub estimated_seconds: f64,
    /// The dimension of the code, or -1 if it is not known.
    pub dimension: c_int,
    /// The distance is at least this. It is 0 if nothing is known.
    pub lower: c_int,
    /// The distance is at most this. It is INT_MAX if nothing is known.
    pub upper: c_int,
    /// Nonzero if there is a codeword for `upper`. The zero code has none.
    pub has_word: c_int,
    /// Nonzero if `lower` is the caller's `lower_bound`, and was not proved.
    pub assumed: c_int,
    /// The MINDIST_KERNEL_ constant of the kernel that ran, for the questions that give bounds.
    pub kernel: c_int,
    /// The cause of a negative status, or a warning, or else empty.
    pub message: [c_char; 256],
    /// The least and the most time that are likely, from mindist_estimate. They differ from `estimated_seconds` only if
    /// that is a rough guess. The most may be infinite.
    pub least_seconds: f64,
    pub most_seconds: f64,
    /// The greatest weight up to which mindist_words has filled in its `counts`, also if it was stopped.
    pub counted_weight: c_int,
    /// Nonzero if the search went on from a checkpoint or a snapshot.
    pub resumed: c_int,
    /// The seconds from the call until the word was found. It is 0 if there is none.
    pub found_after: f64,
    /// How many further attempts of the search for light words reached its weight. A large number suggests that no word is
    /// lighter, but proves nothing.
    pub times_met_again: u64,
    /// After a count of the lightest fault sets of an error model that does not list them, the sum over those sets of the
    /// product of their probabilities. Otherwise 0.
    pub probability: f64,
}
