// Stops the build if a field of the header has moved from where released programs expect it.
// The offsets are those of 64-bit targets.

#include <mindist.h>

#if UINTPTR_MAX == UINT64_MAX
#define AT(type, field, offset) _Static_assert(offsetof(type, field) == (offset), #type "." #field " has moved")

AT(mindist_progress, size, 0);
AT(mindist_progress, elapsed, 8);
AT(mindist_progress, seconds_left, 16);
AT(mindist_progress, warning, 24);
AT(mindist_progress, lower, 32);
AT(mindist_progress, upper, 36);
AT(mindist_progress, level, 40);
AT(mindist_progress, found_after, 48);
AT(mindist_progress, times_met_again, 56);

AT(mindist_options, size, 0);
AT(mindist_options, memory, 8);
AT(mindist_options, time_limit, 16);
AT(mindist_options, checkpoint_interval, 24);
AT(mindist_options, seed, 32);
AT(mindist_options, threads, 40);
AT(mindist_options, algorithm, 44);
AT(mindist_options, kernel, 48);
AT(mindist_options, lower_bound, 52);
AT(mindist_options, parity_check, 56);
AT(mindist_options, no_symmetry, 60);
AT(mindist_options, saved_rows, 64);
AT(mindist_options, unrolling, 68);
AT(mindist_options, scalar, 72);
AT(mindist_options, automorphism_count, 76);
AT(mindist_options, automorphisms, 80);
AT(mindist_options, word, 88);
AT(mindist_options, proof, 96);
AT(mindist_options, proof_size, 104);
AT(mindist_options, progress, 112);
AT(mindist_options, user_data, 120);
AT(mindist_options, checkpoint, 128);
AT(mindist_options, snapshot, 136);
AT(mindist_options, resume, 144);
AT(mindist_options, resume_size, 152);
AT(mindist_options, code_kind, 160);
AT(mindist_options, x_rows, 164);
AT(mindist_options, sector, 168);
AT(mindist_options, subsystem, 172);
AT(mindist_options, row_starts, 176);
AT(mindist_options, columns, 184);
AT(mindist_options, target, 192);
AT(mindist_options, certificate, 200);
AT(mindist_options, statement, 208);
AT(mindist_options, statement_size, 216);

AT(mindist_format, size, 0);
AT(mindist_format, field, 8);
AT(mindist_format, circulant, 12);
AT(mindist_format, parity_check, 16);
AT(mindist_format, generator, 20);
AT(mindist_format, transpose, 24);
AT(mindist_format, stabilizer, 28);
AT(mindist_format, subsystem, 32);
AT(mindist_format, additive, 36);
AT(mindist_format, interleaved, 40);
AT(mindist_format, z4, 44);

AT(mindist_result, size, 0);
AT(mindist_result, estimated_seconds, 8);
AT(mindist_result, dimension, 16);
AT(mindist_result, lower, 20);
AT(mindist_result, upper, 24);
AT(mindist_result, has_word, 28);
AT(mindist_result, assumed, 32);
AT(mindist_result, kernel, 36);
AT(mindist_result, message, 40);
AT(mindist_result, least_seconds, 296);
AT(mindist_result, most_seconds, 304);
AT(mindist_result, counted_weight, 312);
AT(mindist_result, resumed, 316);
AT(mindist_result, found_after, 320);
AT(mindist_result, times_met_again, 328);
AT(mindist_result, probability, 336);

#endif
