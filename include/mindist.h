// mindist: the exact minimum distance of a linear code, a quantum code or a fault-tolerant circuit.
//
// A function returns its answer, or a negative status that mindist_strerror explains. `options` and `result`
// may be NULL, so mindist_gf2(rows, k, n, NULL, NULL) is a whole call. Every other pointer must be valid for the
// sizes given, and is not kept after the call.
//
// Rows may be dependent or zero, and k counts the rows given. The zero code has distance n. The limits are
// n <= 2^20 and k * n <= 2^31.
//
// The library keeps no global state, and may be called from many threads and after fork. It prints nothing,
// installs no signal handler and leaves no thread behind. Callbacks run on the calling thread. They must return:
// no exception or longjmp may pass through the library.

#ifndef MINDIST_H
#define MINDIST_H

// Generated from src/ffi by `make header`. Do not edit.

#include <stddef.h>
#include <stdint.h>

// A NULL pointer, a negative size, or an option that makes no sense.
#define MINDIST_ERROR_ARGUMENT -1

// The matrix or the job is past the limits, or the system has no memory for it.
#define MINDIST_ERROR_TOO_LARGE -2

// q is not a prime power up to 256, or up to 65536 where a function says so.
#define MINDIST_ERROR_FIELD -3

// An entry lies outside the field.
#define MINDIST_ERROR_ENTRY -4

// This processor lacks the kernel that was asked for.
#define MINDIST_ERROR_KERNEL -5

// A permutation does not map the code to itself.
#define MINDIST_ERROR_AUTOMORPHISM -6

// A checkpoint is damaged, foreign, too new or in use, or cannot be written.
#define MINDIST_ERROR_CHECKPOINT -7

// A fault in the library.
#define MINDIST_ERROR_INTERNAL -8

// The time limit passed. The result holds the bounds so far.
#define MINDIST_STOPPED_TIME_LIMIT -9

// A callback returned nonzero. The result holds the bounds so far.
#define MINDIST_STOPPED_CANCELLED -10

// Whatever the cost model finds fastest.
#define MINDIST_ALGORITHM_AUTO 0

// Classic Brouwer-Zimmermann.
#define MINDIST_ALGORITHM_BZ 1

// This and the next four are the paper's baselines, for the distance and at-least questions over GF(2).
#define MINDIST_ALGORITHM_BASIC 2

#define MINDIST_ALGORITHM_OPTIMIZED 3

#define MINDIST_ALGORITHM_STACK 4

#define MINDIST_ALGORITHM_SAVED 5

#define MINDIST_ALGORITHM_SAVED_UNROLLED 6

// The search of windows alone.
#define MINDIST_ALGORITHM_WINDOWS 7

// The search of sparse checks alone.
#define MINDIST_ALGORITHM_CLUSTERS 8

#define MINDIST_ALGORITHM_TRELLIS 9

// The fastest kernel that this processor has.
#define MINDIST_KERNEL_AUTO 0

#define MINDIST_KERNEL_PORTABLE 1

#define MINDIST_KERNEL_SSE 2

#define MINDIST_KERNEL_AVX2 3

#define MINDIST_KERNEL_AVX512 4

#define MINDIST_KERNEL_NEON 5

// The rows span a linear code.
#define MINDIST_CODE_LINEAR 0

// The first `x_rows` rows are Hx and the others Hz, each of n entries. The distance is min(dX, dZ), and the words
// are the logical operators that are all X or all Z.
#define MINDIST_CODE_CSS 1

// Each row is a generator (X|Z) of 2n entries, over a field up to GF(16).
#define MINDIST_CODE_STABILIZER 2

// The code is all sums of the rows, over GF(4). Its dimension is that over GF(2).
#define MINDIST_CODE_ADDITIVE 3

// What mindist_problem_describe says of an error model. It is no value for the options.
#define MINDIST_CODE_ERROR_MODEL 4

// The rows generate a code over Z4, and q is 4. Its dimension is the logarithm to base 2 of the number of its words. Its weights
// are Lee weights, so that `counts` needs 2n + 1 places, or 4n + 1 with the Euclidean metric.
#define MINDIST_CODE_Z4 5

// Over Z4, the entry 2 weighs 2, 1 and 4 in these three.
#define MINDIST_METRIC_LEE 0

#define MINDIST_METRIC_HAMMING 1

#define MINDIST_METRIC_EUCLIDEAN 2

// Both sectors of a CSS code.
#define MINDIST_SECTOR_ANY 0

// Only the words of ker Hz outside the row space of Hx.
#define MINDIST_SECTOR_X 1

// Only the words of ker Hx outside the row space of Hz.
#define MINDIST_SECTOR_Z 2

// A code, with all else that says which of its words count. It never changes once it is made, so many threads may put
// questions to it at once. Free it with mindist_problem_free.
typedef struct mindist_problem mindist_problem;

// The state of a running search. It is valid during the callback only.
typedef struct {
  // The size of this struct in the library, which may grow.
  size_t size;
  // Seconds since the call began.
  double elapsed;
  // An estimate, which may be infinite. Negative until there is a plan and a fair upper bound.
  double seconds_left;
  // A new trouble that does not stop the search, such as a full disk. Otherwise NULL.
  const char *warning;
  // The distance is at least this.
  int lower;
  // The distance is at most this.
  int upper;
  // The level being searched.
  int level;
  // As in mindist_result, for the lightest word so far.
  double found_after;
  uint64_t times_met_again;
} mindist_progress;

// Runs about every 50 ms. A nonzero return cancels the search.
typedef int (*mindist_progress_callback)(const mindist_progress *progress, void *user_data);

// Takes the bytes from which a stopped search can go on. They are valid during the callback only.
typedef void (*mindist_snapshot_callback)(const uint8_t *bytes, size_t size, void *user_data);

// Zero it, set `size`, and then set what you need: zero is the default of every field.
typedef struct {
  // sizeof(mindist_options).
  size_t size;
  // The working memory in bytes, beside a few copies of the matrix. The default is 1 GiB.
  size_t memory;
  // Seconds from the call until the search stops. The default is no limit.
  double time_limit;
  // Seconds between two checkpoints. The default is 60.
  double checkpoint_interval;
  // Seeds the choice of windows. Distances and counts do not depend on it.
  uint64_t seed;
  // The most threads to use. The default is all cores.
  int threads;
  // A MINDIST_ALGORITHM_ constant.
  int algorithm;
  // A MINDIST_KERNEL_ constant.
  int kernel;
  // A bound on the minimum distance that you vouch for. mindist_gf2 and mindist_gfq end at a word of exactly
  // this weight, and set `assumed` in the result. If a lighter word turns up first, the bound is ignored.
  int lower_bound;
  // Nonzero if the rows are parity checks.
  int parity_check;
  // Nonzero to use no automorphisms.
  int no_symmetry;
  // The parameter s of the saved algorithms. The default is the greatest up to 5 that fits in memory.
  int saved_rows;
  // The combinations that the saved-unrolled algorithm takes at a time: 2 (the default) or 3.
  int unrolling;
  // Nonzero to run the saved algorithms without vector instructions.
  int scalar;
  // The number of permutations in `automorphisms`.
  int automorphism_count;
  // Permutations that preserve the code, each as the images of 0, ..., n - 1. They are checked.
  const int *automorphisms;
  // Receives the codeword as n bytes, one entry each, also over GF(2). All zero if there is none.
  uint8_t *word;
  // Receives how the lower bound was proved, as text cut to `proof_size` bytes with its terminator.
  char *proof;
  size_t proof_size;
  // The progress callback.
  mindist_progress_callback progress;
  // Passed to every callback.
  void *user_data;
  // The file in which the distance, at-least and a count without `visit` save their progress, and from which they
  // resume.
  const char *checkpoint;
  // Called once if such a question is stopped after its row reduction: a checkpoint in memory.
  mindist_snapshot_callback snapshot;
  // The `resume_size` bytes of a snapshot to go on from. Not together with `checkpoint`.
  const uint8_t *resume;
  size_t resume_size;
  // A MINDIST_CODE_ constant, for the functions that take bytes. With a CSS or a stabilizer code, n and the
  // dimension count qudits, and every word, here and in callbacks, has 2n entries, X before Z. Only linear codes
  // have a distance to a word.
  int code_kind;
  // The rows of Hx.
  int x_rows;
  // A MINDIST_SECTOR_ constant.
  int sector;
  // Nonzero if the rows are gauge generators, which need not commute. The distance is then the dressed one.
  int subsystem;
  // Makes the matrix sparse, for the functions that take bytes: row i has `entries[j]` in the column `columns[j]`
  // (from 0), for j from `row_starts[i]` up to `row_starts[i + 1]`. This holds k + 1 numbers, and the first is 0.
  // `entries` may then be NULL, for all ones. Checks, quantum generators and subcodes stay sparse,
  // and may pass 2^31 entries.
  const size_t *row_starts;
  // Those of one row are distinct, in any order.
  const int *columns;
  // mindist_upper_bound ends at a word of at most this weight. No other question uses it.
  size_t target;
  // The file that gets a certificate of the bounds, for the program mindist-check. It serves the questions that give
  // bounds, but for an estimate. With a count of the lightest words it certifies their weight.
  const char *certificate;
  // Receives a paragraph for a paper, with the hash of the certificate, as text cut to `statement_size` bytes with its
  // terminator. It takes less than 1024. It is empty if no certificate was written.
  char *statement;
  size_t statement_size;
} mindist_options;

// Set `size` before the call. The library writes the other fields.
typedef struct {
  // sizeof(mindist_result).
  size_t size;
  // The predicted time, from mindist_estimate. It may be infinite.
  double estimated_seconds;
  // The dimension of the code, or -1 if it is not known.
  int dimension;
  // The distance is at least this. It is 0 if nothing is known.
  int lower;
  // The distance is at most this. It is INT_MAX if nothing is known.
  int upper;
  // Nonzero if there is a codeword for `upper`. The zero code has none.
  int has_word;
  // Nonzero if `lower` is the caller's `lower_bound`, and was not proved.
  int assumed;
  // The MINDIST_KERNEL_ constant of the kernel that ran, for the questions that give bounds.
  int kernel;
  // The cause of a negative status, or a warning, or else empty.
  char message[256];
  // The least and the most time that are likely, from mindist_estimate. They differ from `estimated_seconds` only if
  // that is a rough guess. The most may be infinite.
  double least_seconds;
  double most_seconds;
  // The greatest weight up to which mindist_words has filled in its `counts`, also if it was stopped.
  int counted_weight;
  // Nonzero if the search went on from a checkpoint or a snapshot.
  int resumed;
  // The seconds from the call until the word was found. It is 0 if there is none.
  double found_after;
  // How many further attempts of the search for light words reached its weight. A large number suggests that no word is
  // lighter, but proves nothing.
  uint64_t times_met_again;
  // After a count of the lightest fault sets of an error model that does not list them, the sum over those sets of the
  // product of their probabilities. Otherwise 0.
  double probability;
} mindist_result;

// Takes a word of n entries. A nonzero return cancels the search.
typedef int (*mindist_word_callback)(const uint8_t *word, void *user_data);

// Takes one word of a logical class, its weight, and the number of the words of that class and weight. The word is valid
// during the callback only. A nonzero return cancels the rest.
typedef int (*mindist_class_callback)(const uint8_t *word, int weight, uint64_t count, void *user_data);

// Takes the number of words of one weight, in decimal. A nonzero return cancels the rest.
typedef int (*mindist_count_callback)(int weight, const char *count, void *user_data);

// What a file may leave unsaid about its matrices. Zero it, set `size`, and then set what you need. Each field is the
// option of the mindist command that has its name.
typedef struct {
  // sizeof(mindist_format).
  size_t size;
  // The field size, where the file names none.
  int field;
  // The size of the circulants, if the file is a base matrix.
  int circulant;
  // This and the following fields are nonzero for yes.
  int parity_check;
  int generator;
  int transpose;
  int stabilizer;
  int subsystem;
  int additive;
  int interleaved;
  int z4;
} mindist_format;

// Takes a problem, which is now the callback's to free, and the reader's warnings about it, one a line. The warnings are
// valid during the callback only. A nonzero return cancels the rest.
typedef int (*mindist_problem_callback)(mindist_problem *problem, const char *warnings, void *user_data);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Returns the least weight of a word that differs from `word` by a trivial one, such as a product of stabilizers. `word` has
// as many entries as `options.word`, which gets the lightest word.
//
// This and the next two questions need a quantum code, or a linear code with logicals or a subcode.
int mindist_problem_equivalent_to(const mindist_problem *problem,
                                  const uint8_t *word,
                                  const mindist_options *options,
                                  mindist_result *result);

// Passes `visit` the words of a basis of the logical operators with the least weights, lightest first. Returns their number.
int mindist_problem_logical_basis(const mindist_problem *problem,
                                  mindist_word_callback visit,
                                  const mindist_options *options,
                                  mindist_result *result);

// Counts the words that mindist_problem_words counts, by logical class. Calls `take` for each class and weight that has
// words, and returns the number of those calls.
int mindist_problem_count_by_class(const mindist_problem *problem,
                                   int max_weight,
                                   mindist_class_callback take,
                                   const mindist_options *options,
                                   mindist_result *result);

// As mindist_problem_new, for a dense matrix of a linear code over any field up to GF(65536). Of the options, only
// `parity_check` is used.
//
// Past GF(256), each entry of `options.word` takes two bytes, the low one first, and the questions are the distance and
// at-least. That also holds for such a problem from a file or from polynomials.
int mindist_problem_new_large(const uint16_t *entries,
                              int k,
                              int n,
                              int q,
                              mindist_problem **problem,
                              const mindist_options *options,
                              mindist_result *result);

// Returns the degree e of the Conway polynomial of GF(q), q <= 65536, and writes its e + 1 `coefficients`, lowest first. The
// library numbers the elements by its root.
int mindist_conway_polynomial(int q,
                              int *coefficients);

// Makes a problem of one code that `text` gives by its polynomials, such as "cyclic(7, x^3 + x + 1)", stores it in `*problem`, and
// returns 0. Earlier lines may define names. `q` is the size of the field, or 0 to leave that to the text, which is binary by default.
int mindist_problem_from_polynomials(const char *text,
                                     int q,
                                     mindist_problem **problem,
                                     mindist_result *result);

// Stores in `*punctured` the linear code of `problem` without `count` of its `columns` (from 0), and returns 0. Sparse checks are
// still searched as they were given. Of the options, only the time limit and the progress callback are used.
int mindist_problem_punctured(const mindist_problem *problem,
                              const int *columns,
                              int count,
                              mindist_problem **punctured,
                              const mindist_options *options,
                              mindist_result *result);

// Checks that the linear code `outer`, over the same field or an extension, holds that of `problem`. Stores in `*held` a problem whose
// search also proves the distance of `outer`, and returns 0. The options are as for mindist_problem_punctured.
int mindist_problem_inside(const mindist_problem *problem,
                           const mindist_problem *outer,
                           mindist_problem **held,
                           const mindist_options *options,
                           mindist_result *result);

// Stores in `*weighed` the code over Z4 of `problem` with a MINDIST_METRIC_ constant in place of the Lee weight, and returns 0.
int mindist_problem_with_metric(const mindist_problem *problem,
                                int metric,
                                mindist_problem **weighed,
                                mindist_result *result);

// Returns the minimum distance of the binary code with these k rows of length n.
//
// A row is ceil(n/32) words. Coordinate j is bit j % 32 of word j / 32, and bits past n are ignored.
int mindist_gf2(const uint32_t *rows, int k, int n, const mindist_options *options, mindist_result *result);

// Returns the minimum distance of the code over GF(q) with these k rows of length n.
//
// `entries` is row-major, one byte each, here and below. An element's base-p digits are its coefficients in
// the root of the Conway polynomial (GAP's Z(q)), lowest first.
int mindist_gfq(const uint8_t *entries,
                int k,
                int n,
                int q,
                const mindist_options *options,
                mindist_result *result);

// Returns 1 if the minimum distance is at least d, and 0, with a lighter word, if it is not.
// Compare with 1: a negative status is true in C as well.
int mindist_at_least(const uint8_t *entries,
                     int k,
                     int n,
                     int q,
                     int d,
                     const mindist_options *options,
                     mindist_result *result);

// Returns an upper bound, not the distance: the weight of the lightest word that `rounds` rounds of about a millisecond
// of one thread find. With one thread, the seed and the rounds fix the result.
int mindist_upper_bound(const uint8_t *entries,
                        int k,
                        int n,
                        int q,
                        uint64_t rounds,
                        const mindist_options *options,
                        mindist_result *result);

// Predicts the time of mindist_gfq in `result->estimated_seconds`, and returns 0. It takes at most
// two seconds.
int mindist_estimate(const uint8_t *entries,
                     int k,
                     int n,
                     int q,
                     const mindist_options *options,
                     mindist_result *result);

// Returns the distance from `target` (n entries) to the code. The codeword is a nearest one.
int mindist_distance_to(const uint8_t *entries,
                        int k,
                        int n,
                        int q,
                        const uint8_t *target,
                        const mindist_options *options,
                        mindist_result *result);

// Finds the nonzero words of weight up to `max_weight`, or of minimum weight if that is 0, and returns the
// greatest weight that it took in: `max_weight` (at most n), or the minimum distance.
//
// `counts`, unless NULL, has n + 1 places and receives the number of those words of each weight. `visit`, unless
// NULL, is called once with each, in no fixed order. Every nonzero multiple of a word counts. After a stop,
// `counts` holds the weights that were finished, up to `result->counted_weight`.
int mindist_words(const uint8_t *entries,
                  int k,
                  int n,
                  int q,
                  int max_weight,
                  uint64_t *counts,
                  mindist_word_callback visit,
                  const mindist_options *options,
                  mindist_result *result);

// Calls `take` with the number of words of each weight from 0 to n, in order, and returns 0. The numbers are
// exact at any size. For a stabilizer code they count the elements of its stabilizer group. The code must have a narrow
// trellis or very divisible weights, or else it or its dual must have at most 2^62 words.
int mindist_weight_distribution(const uint8_t *entries,
                                int k,
                                int n,
                                int q,
                                mindist_count_callback take,
                                const mindist_options *options,
                                mindist_result *result);

// Explains a status in a static string. The result's `message` says more.
const char *mindist_strerror(int status);

// The library's version, such as "0.1.0", in a static string.
const char *mindist_version(void);

// Makes a problem of a matrix, stores it in `*problem`, and returns 0. The matrix is given as for mindist_gfq, and is
// copied. Of the options, only those that describe the matrix are used, with the time limit and the progress callback.
int mindist_problem_new(const uint8_t *entries,
                        int k,
                        int n,
                        int q,
                        mindist_problem **problem,
                        const mindist_options *options,
                        mindist_result *result);

// Reads a file in any form that the mindist command reads, passes a new problem for each of its codes to `take`, and
// returns their number. `format` may be NULL. Of the options, only the time limit, the progress callback and
// `user_data` are used. A library that was built without the Cargo feature `readers` refuses every file.
int mindist_problem_read(const char *path,
                         const mindist_format *format,
                         mindist_problem_callback take,
                         const mindist_options *options,
                         mindist_result *result);

// Makes a problem of the `length` bytes of a detector error model in Stim's format, stores it in `*problem`, and returns 0.
// Its words are the sets of faults that flip no detector and some observable. A word has an entry for each `error`
// instruction of the unrolled model. Options and the feature `readers` are as for mindist_problem_read, which reads such a
// model from a file, and also runs Stim on a circuit.
int mindist_problem_error_model(const char *text,
                                size_t length,
                                mindist_problem **problem,
                                const mindist_options *options,
                                mindist_result *result);

// Stores in `*restricted` a new problem, in which only those fault sets of the error model `problem` count that flip at
// least one of the `count` `observables` (from 0). Returns 0.
int mindist_problem_with_observables(const mindist_problem *problem,
                                     const int *observables,
                                     int count,
                                     mindist_problem **restricted,
                                     mindist_result *result);

// Returns the number of observables that the faults of `word` flip in the error model `problem`, and writes the first
// `capacity` of them to `observables`, ascending.
int mindist_problem_flipped_observables(const mindist_problem *problem,
                                        const uint8_t *word,
                                        int *observables,
                                        int capacity,
                                        mindist_result *result);

// Stores in `*restricted` a new problem, in which only the words of `problem` count that have a nonzero product with some
// row of `logicals`. Returns 0. `logicals` is a linear code of the same length and field, whose generators are those rows.
//
// `problem` must be a linear code, or a CSS code that is asked about one sector. The logicals of the X sector are Z
// operators, which must commute with the X generators. All this is checked when a question is put.
int mindist_problem_with_logicals(const mindist_problem *problem,
                                  const mindist_problem *logicals,
                                  mindist_problem **restricted,
                                  mindist_result *result);

// The same for the words of `problem` that do not lie in the linear code `subcode`.
int mindist_problem_outside(const mindist_problem *problem,
                            const mindist_problem *subcode,
                            mindist_problem **restricted,
                            mindist_result *result);

// Stores the length, the field size and the MINDIST_CODE_ constant of a problem in those of `n`, `q` and `code_kind` that
// are not NULL, and returns 0.
int mindist_problem_describe(const mindist_problem *problem,
                             int *n,
                             int *q,
                             int *code_kind);

// Frees a problem. NULL is ignored. The problems that were made from it stay valid.
void mindist_problem_free(mindist_problem *problem);

// Returns the minimum distance of a problem, as mindist_gfq does for a matrix.
//
// This and the other questions about a problem take `sector` from the options, and refuse the other options that describe
// a matrix.
int mindist_problem_distance(const mindist_problem *problem,
                             const mindist_options *options,
                             mindist_result *result);

// As mindist_at_least, for a problem.
int mindist_problem_at_least(const mindist_problem *problem,
                             int d,
                             const mindist_options *options,
                             mindist_result *result);

// As mindist_upper_bound, for a problem.
int mindist_problem_upper_bound(const mindist_problem *problem,
                                uint64_t rounds,
                                const mindist_options *options,
                                mindist_result *result);

// As mindist_estimate, for a problem.
int mindist_problem_estimate(const mindist_problem *problem,
                             const mindist_options *options,
                             mindist_result *result);

// As mindist_distance_to, for a problem.
int mindist_problem_distance_to(const mindist_problem *problem,
                                const uint8_t *target,
                                const mindist_options *options,
                                mindist_result *result);

// As mindist_words, for a problem.
int mindist_problem_words(const mindist_problem *problem,
                          int max_weight,
                          uint64_t *counts,
                          mindist_word_callback visit,
                          const mindist_options *options,
                          mindist_result *result);

// Counts as mindist_problem_words does, but passes `take` the number for each weight from 0, which is exact at any size. After
// a stop, `take` gets the weights that were finished.
int mindist_problem_exact_count(const mindist_problem *problem,
                                int max_weight,
                                mindist_count_callback take,
                                const mindist_options *options,
                                mindist_result *result);

// As mindist_weight_distribution, for a problem.
int mindist_problem_weight_distribution(const mindist_problem *problem,
                                        mindist_count_callback take,
                                        const mindist_options *options,
                                        mindist_result *result);

// Calls `take` as mindist_problem_weight_distribution does, and then again from weight 0 for the dual code. The dual of a
// stabilizer group is its normalizer, and that of an additive code is the trace-Hermitian one. Returns 0.
int mindist_problem_weight_enumerators(const mindist_problem *problem,
                                       mindist_count_callback take,
                                       const mindist_options *options,
                                       mindist_result *result);

// Returns the covering radius of a linear code. Unless `take` is NULL, it gets the number of the cosets whose lightest vectors have
// each weight, from 0 to that radius. The memory must hold a byte for each coset, or a little over two bits over GF(2).
int mindist_problem_covering_radius(const mindist_problem *problem,
                                    mindist_count_callback take,
                                    const mindist_options *options,
                                    mindist_result *result);

// Tests `count` problems side by side on all threads, and returns the number that pass. `verdicts[i]` becomes 1 if problem i has
// a dimension of at least `least_dimension` and a distance of at least d, 0 if it has not, and -1 if its time limit came first.
//
// The time limit holds for each problem. The progress has only its `elapsed`. Automorphisms, checkpoints and certificates are
// refused, and no word is returned.
int mindist_at_least_each(const mindist_problem *const *problems,
                          int count,
                          int d,
                          int least_dimension,
                          int8_t *verdicts,
                          const mindist_options *options,
                          mindist_result *result);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MINDIST_H */
