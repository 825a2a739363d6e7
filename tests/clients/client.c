// The C interface as a C program uses it.
#define _POSIX_C_SOURCE 200809L

#include <dirent.h>
#include <limits.h>
#include <mindist.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static int passed, failed;

#define CHECK(condition) \
    ((condition) ? (void)passed++ : (void)(failed++, fprintf(stderr, "line %d: %s\n", __LINE__, #condition)))

static const uint32_t hamming[4] = { 0x0b | 0xffffff80, 0x16, 0x2c, 0x58 };
static const uint8_t  tetracode[8] = { 1, 0, 1, 1, 0, 1, 1, 2 };

static uint8_t * random_matrix(int k, int n)
{
    uint8_t * entries = malloc((size_t)k * n);
    uint64_t  state = 1;
    for (int i = 0; i < k * n; i++)
        entries[i] = (state = state * 6364136223846793005u + 1442695040888963407u) >> 63;
    return entries;
}

static int weight(const uint8_t * word, int n)
{
    int count = 0;
    for (int j = 0; j < n; j++)
        count += word[j] != 0;
    return count;
}

static void answers(void)
{
    uint8_t         word[7];
    char            proof[200];
    mindist_options options = { .size = sizeof options, .word = word, .proof = proof, .proof_size = sizeof proof };
    mindist_result  result = { .size = sizeof result };
    CHECK(mindist_gf2(hamming, 4, 7, NULL, NULL) == 3);
    CHECK(mindist_gf2(NULL, 0, 9, NULL, &result) == 9 && !result.has_word && result.dimension == 0);
    for (options.algorithm = 0; options.algorithm <= MINDIST_ALGORITHM_TRELLIS; options.algorithm++) {
        CHECK(mindist_gf2(hamming, 4, 7, &options, &result) == 3 && weight(word, 7) == 3);
        CHECK(result.lower == 3 && result.upper == 3 && result.dimension == 4 && strstr(proof, "[7,4]"));
    }
    options.algorithm = MINDIST_ALGORITHM_AUTO;
    options.parity_check = 1;
    options.proof_size = 4;
    CHECK(mindist_gf2(hamming, 4, 7, &options, NULL) == 4 && !strcmp(proof, "[7,"));
    options.parity_check = 0;
    options.automorphisms = (int[]){ 1, 2, 3, 4, 5, 6, 0, 1, 0, 2, 3, 4, 5, 6 };
    options.automorphism_count = 1;
    CHECK(mindist_gf2(hamming, 4, 7, &options, NULL) == 3);
    options.automorphism_count = 2;
    CHECK(mindist_gf2(hamming, 4, 7, &options, NULL) == MINDIST_ERROR_AUTOMORPHISM);
}

static int count_word(const uint8_t * word, void * total)
{
    *(int *)total += weight(word, 4);
    return 0;
}

static int append_count(int weight, const char * count, void * text)
{
    sprintf((char *)text + strlen(text), "%d:%s ", weight, count);
    return 0;
}

static void questions(void)
{
    uint8_t         word[4];
    uint64_t        counts[5];
    int             total = 0;
    char            text[64] = "";
    mindist_options options = { .size = sizeof options, .word = word, .user_data = &total };
    mindist_result  result = { .size = sizeof result };
    CHECK(mindist_gfq(tetracode, 2, 4, 3, NULL, NULL) == 3);
    CHECK(mindist_at_least(tetracode, 2, 4, 3, 3, NULL, NULL) == 1);
    CHECK(mindist_at_least(tetracode, 2, 4, 3, 4, &options, NULL) == 0 && weight(word, 4) == 3);
    CHECK(mindist_upper_bound(tetracode, 2, 4, 3, 5, NULL, NULL) == 3);
    uint8_t * long_code = random_matrix(60, 300);
    mindist_options with_target = { .size = sizeof with_target, .target = 100 };
    int reached = mindist_upper_bound(long_code, 60, 300, 2, UINT64_MAX, &with_target, &result);
    CHECK(0 < reached && reached <= 100 && result.lower < reached && result.found_after > 0);
    free(long_code);
    CHECK(mindist_estimate(tetracode, 2, 4, 3, NULL, &result) == 0 && result.estimated_seconds > 0);
    CHECK(mindist_distance_to(tetracode, 2, 4, 3, (uint8_t[]){ 1, 0, 1, 0 }, &options, NULL) == 1);
    CHECK(!memcmp(word, tetracode, 4));
    CHECK(mindist_words(tetracode, 2, 4, 3, 0, counts, count_word, &options, NULL) == 3 && total == 24);
    CHECK(!memcmp(counts, (uint64_t[]){ 0, 0, 0, 8, 0 }, sizeof counts));
    options.user_data = text;
    CHECK(mindist_weight_distribution(tetracode, 2, 4, 3, append_count, &options, NULL) == 0);
    CHECK(!strcmp(text, "0:1 1:0 2:0 3:8 4:0 "));
}

static void refusals(void)
{
    mindist_result result = { .size = sizeof result };
    CHECK(mindist_gf2(NULL, 4, 7, NULL, &result) == MINDIST_ERROR_ARGUMENT && result.upper == INT_MAX);
    CHECK(mindist_gf2(hamming, -1, 7, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_gf2(hamming, 4, -7, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_gf2(hamming, 1, (1 << 20) + 1, NULL, NULL) == MINDIST_ERROR_TOO_LARGE);
    CHECK(mindist_gf2(hamming, INT_MAX, 7, NULL, NULL) == MINDIST_ERROR_TOO_LARGE);
    CHECK(mindist_gfq(tetracode, 2, 4, 6, NULL, &result) == MINDIST_ERROR_FIELD && strstr(result.message, "6"));
    CHECK(mindist_gfq(tetracode, 2, 4, 2, NULL, &result) == MINDIST_ERROR_ENTRY);
    CHECK(strstr(result.message, "row 2, column 4"));
    CHECK(mindist_distance_to(tetracode, 2, 4, 3, NULL, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_weight_distribution(tetracode, 2, 4, 3, NULL, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    mindist_options bad[] = { { .threads = -1 }, { .algorithm = 99 }, { .time_limit = -1 }, { .automorphism_count = 1 } };
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        CHECK(mindist_gf2(hamming, 4, 7, &bad[i], NULL) == MINDIST_ERROR_ARGUMENT);
    for (int status = MINDIST_STOPPED_CANCELLED; status < 0; status++)
        CHECK(strcmp(mindist_strerror(status), mindist_strerror(-999)));
}

// Programs built against a shorter or a longer header keep working.
static void other_sizes(void)
{
    size_t   short_size = offsetof(mindist_result, upper);
    size_t * options = malloc(sizeof(size_t)), *result = malloc(short_size);
    *options = sizeof(size_t);
    *result = short_size;
    CHECK(mindist_gf2(hamming, 4, 7, (void *)options, (void *)result) == 3 && *result == short_size);
    free(options);
    free(result);
    struct {
        mindist_options known;
        size_t          later;
    } longer = { .known.size = sizeof longer };
    CHECK(mindist_gf2(hamming, 4, 7, &longer.known, NULL) == 3);
    longer.later = 1;
    CHECK(mindist_gf2(hamming, 4, 7, &longer.known, NULL) == MINDIST_ERROR_ARGUMENT);
}

static int cancel_with_a_bound(const mindist_progress * progress, void * data)
{
    (void)data;
    return progress->lower > 4;
}

static void keep_snapshot(const uint8_t * bytes, size_t size, void * data)
{
    mindist_options * next = data;
    next->resume = memcpy(malloc(size), bytes, size);
    next->resume_size = size;
}

// A joined thread can linger in /proc for a moment. Where there is no /proc, there is nothing to see.
static int threads_are_gone(void)
{
    for (int attempt = 0; attempt < 500; attempt++) {
        DIR * tasks = opendir("/proc/self/task");
        int   entries = 0;
        while (tasks && readdir(tasks))
            entries++;
        if (!tasks || (closedir(tasks), entries <= 3))
            return 1;
        nanosleep(&(struct timespec){ .tv_nsec = 10000000 }, NULL);
    }
    return 0;
}

static void long_runs(void)
{
    uint8_t *       large = random_matrix(150, 300);
    mindist_options next = { .progress = cancel_with_a_bound };
    mindist_options options = { .threads = 2, .progress = cancel_with_a_bound, .snapshot = keep_snapshot, .user_data = &next };
    mindist_result  first = { .size = sizeof first }, second = first;
    CHECK(mindist_gfq(large, 150, 300, 2, &options, &first) == MINDIST_STOPPED_CANCELLED);
    CHECK(first.lower > 4 && first.lower < first.upper && threads_are_gone());
    CHECK(mindist_gfq(large, 150, 300, 2, &next, &second) == MINDIST_STOPPED_CANCELLED);
    CHECK(second.lower >= first.lower && second.upper <= first.upper && second.resumed && !first.resumed);
    CHECK(mindist_gfq(large, 149, 300, 2, &next, NULL) == MINDIST_ERROR_CHECKPOINT);
    free((void *)next.resume);
    CHECK(mindist_gfq(large, 150, 300, 2, &(mindist_options){ .time_limit = 0.01 }, NULL) == MINDIST_STOPPED_TIME_LIMIT);

    mindist_options threaded = { .threads = 2 };
    int             distance = mindist_gfq(large, 48, 112, 2, &threaded, NULL), status;
    if (fork() == 0)
        _exit(mindist_gfq(large, 48, 112, 2, &threaded, NULL));
    CHECK(wait(&status) > 0 && WIFEXITED(status) && WEXITSTATUS(status) == distance && distance > 0);
    free(large);
}

static void quantum_codes(void)
{
    // XZZXI and its shifts.
    static const uint8_t five[4][10] = { { 1, 0, 0, 1, 0, 0, 1, 1, 0, 0 }, { 0, 1, 0, 0, 1, 0, 0, 1, 1, 0 },
                                         { 1, 0, 1, 0, 0, 0, 0, 0, 1, 1 }, { 0, 1, 0, 1, 0, 1, 0, 0, 0, 1 } };
    static const uint8_t repetition[6] = { 1, 1, 0, 0, 1, 1 };
    uint8_t *       word = malloc(10);
    uint64_t        counts[6];
    mindist_options options = { .size = sizeof options, .word = word, .code_kind = MINDIST_CODE_STABILIZER };
    mindist_result  result = { .size = sizeof result };
    CHECK(mindist_gfq((const uint8_t *)five, 4, 5, 2, &options, &result) == 3 && result.dimension == 1);
    int qubits = 0;
    for (int j = 0; j < 5; j++)
        qubits += word[j] || word[5 + j];
    CHECK(qubits == 3);
    CHECK(mindist_words((const uint8_t *)five, 4, 5, 2, 0, counts, NULL, &options, NULL) == 3 && counts[3] == 30);
    CHECK(mindist_gf2(hamming, 4, 7, &options, NULL) == MINDIST_ERROR_ARGUMENT);
    options.code_kind = MINDIST_CODE_CSS;
    options.sector = MINDIST_SECTOR_X;
    CHECK(mindist_gfq(repetition, 2, 3, 2, &options, NULL) == 3 && !memcmp(word, "\1\1\1\0\0\0", 6));
    options.x_rows = 1;
    CHECK(mindist_gfq(repetition, 2, 3, 2, &options, &result) < 0 && strstr(result.message, "commute"));
    options.subsystem = 1;
    CHECK(mindist_gfq(repetition, 2, 3, 2, &options, &result) == 1 && result.dimension == 2);
    options.x_rows = 3;
    CHECK(mindist_gfq(repetition, 2, 3, 2, &options, NULL) == MINDIST_ERROR_ARGUMENT);
    free(word);
}

static void sparse_matrices(void)
{
    // Neighbours on a ring are equal, so the words are constant.
    enum { LENGTH = 50000 };
    size_t * starts = malloc((LENGTH + 1) * sizeof *starts);
    int *    columns = malloc(2 * LENGTH * sizeof *columns);
    for (int i = 0; i <= LENGTH; i++)
        starts[i] = 2 * i;
    for (int j = 0; j < 2 * LENGTH; j++)
        columns[j] = (j + 1) / 2 % LENGTH;
    mindist_options options = { .size = sizeof options, .parity_check = 1, .row_starts = starts, .columns = columns };
    mindist_result  result = { .size = sizeof result };
    CHECK(mindist_gfq(NULL, LENGTH, LENGTH, 2, &options, &result) == LENGTH && result.dimension == 1);
    // Over GF(3) the signs must cancel round the ring.
    columns[5] = 0;
    CHECK(mindist_gfq((uint8_t[]){ 1, 2, 1, 2, 1, 2 }, 3, 3, 3, &options, &result) == 3 && result.dimension == 1);
    CHECK(mindist_gfq(NULL, 3, 3, 3, &options, &result) == 3 && result.dimension == 0);
    CHECK(mindist_gfq((uint8_t[]){ 1, 2, 1, 2, 1, 3 }, 3, 3, 3, &options, NULL) == MINDIST_ERROR_ENTRY);
    options.parity_check = 0;
    CHECK(mindist_gfq(NULL, 3, 3, 2, &options, &result) == 2 && result.dimension == 2);
    CHECK(mindist_gfq(NULL, LENGTH, LENGTH, 2, &options, NULL) == MINDIST_ERROR_TOO_LARGE);
    CHECK(mindist_gf2(hamming, 3, 7, &options, NULL) == MINDIST_ERROR_ARGUMENT);
    for (columns[5] = -1; columns[5] <= 3; columns[5]++)
        CHECK((mindist_gfq(NULL, 3, 3, 2, &options, NULL) < 0) == (columns[5] != 0 && columns[5] != 1));
    starts[1] = 5;
    CHECK(mindist_gfq(NULL, 3, 3, 2, &options, &result) < 0 && strstr(result.message, "row_starts"));
    free(starts);
    free(columns);
}

static mindist_problem * problem_of(const uint8_t * entries, int k, int n, int q, mindist_options options)
{
    mindist_problem * problem = NULL;
    CHECK(mindist_problem_new(entries, k, n, q, &problem, &options, NULL) == 0 && problem);
    return problem;
}

enum { K = 6, N = 15 };

static int count_call(const uint8_t * word, void * calls)
{
    *(uint64_t *)calls += weight(word, N) > 0;
    return 0;
}

static void problems_agree_with_matrices(void)
{
    uint8_t * rows = random_matrix(K + 1, N), *target = rows + K * N;
    for (int q = 2; q <= 4; q++) {
        mindist_options   plain = { .size = sizeof plain }, matrix = { .size = sizeof matrix, .parity_check = q == 2 };
        mindist_result    own = { .size = sizeof own }, expected = own;
        uint8_t *         copy = memcpy(malloc(K * N), rows, K * N);
        mindist_problem * problem = problem_of(copy, K, N, q, matrix);
        free(copy);
        int n = 0, field = 0, kind = -1, d = mindist_gfq(rows, K, N, q, &matrix, &expected);
        CHECK(mindist_problem_describe(problem, &n, &field, &kind) == 0);
        CHECK(n == N && field == q && kind == MINDIST_CODE_LINEAR);
        CHECK(d > 0 && mindist_problem_distance(problem, NULL, &own) == d && own.dimension == expected.dimension);
        CHECK(mindist_problem_at_least(problem, d, NULL, NULL) == 1);
        CHECK(mindist_problem_at_least(problem, d + 1, NULL, NULL) == 0);
        CHECK(mindist_problem_upper_bound(problem, 2, NULL, NULL) == mindist_upper_bound(rows, K, N, q, 2, &matrix, NULL));
        CHECK(mindist_problem_estimate(problem, NULL, &own) == 0 && own.dimension == expected.dimension);
        CHECK(0 < own.least_seconds && own.least_seconds <= own.estimated_seconds);
        CHECK(own.estimated_seconds <= own.most_seconds);
        int to_target = mindist_distance_to(rows, K, N, q, target, &matrix, NULL);
        CHECK(to_target >= 0 && mindist_problem_distance_to(problem, target, NULL, NULL) == to_target);

        uint64_t counts[2][N + 1], calls = 0;
        plain.user_data = &calls;
        CHECK(mindist_problem_words(problem, 0, counts[0], count_call, &plain, &own) == d && own.counted_weight == d);
        CHECK(mindist_words(rows, K, N, q, 0, counts[1], NULL, &matrix, NULL) == d);
        CHECK(!memcmp(counts[0], counts[1], sizeof counts[0]) && calls == counts[0][d]);
        char texts[2][256] = { "", "" };
        plain.user_data = texts[0];
        matrix.user_data = texts[1];
        CHECK(mindist_problem_weight_distribution(problem, append_count, &plain, NULL) == 0);
        CHECK(mindist_weight_distribution(rows, K, N, q, append_count, &matrix, NULL) == 0 && !strcmp(texts[0], texts[1]));
        // A count leaves out the zero word.
        texts[0][0] = 0;
        CHECK(mindist_problem_exact_count(problem, N, append_count, &plain, NULL) == N);
        CHECK(!strncmp(texts[0], "0:0", 3) && !strcmp(texts[0] + 3, texts[1] + 3));
        mindist_problem_free(problem);
    }
    free(rows);
}

// Frees `restricted`.
static void check_counts(mindist_problem * restricted, const uint64_t expected[N + 1])
{
    uint64_t counts[N + 1];
    int      d = 1;
    while (d < N && !expected[d])
        d++;
    CHECK(mindist_problem_distance(restricted, NULL, NULL) == d);
    CHECK(mindist_problem_words(restricted, N, counts, NULL, NULL, NULL) == N && !memcmp(counts, expected, sizeof counts));
    mindist_problem_free(restricted);
}

static void logicals_against_brute_force(void)
{
    uint8_t * rows = random_matrix(K + 2, N), *logicals = rows + K * N;
    uint64_t  seen[N + 1] = { 0 }, outside[N + 1] = { 0 };
    for (int i = 0; i < K * K; i++)
        rows[i / K * N + i % K] = i / K == i % K;
    for (int message = 0; message < 1 << K; message++) {
        uint8_t word[N] = { 0 }, products[2] = { 0 };
        for (int i = 0; i < K * N; i++)
            word[i % N] ^= (message >> i / N) & rows[i];
        for (int i = 0; i < 2 * N; i++)
            products[i / N] ^= word[i % N] & logicals[i];
        seen[weight(word, N)] += products[0] || products[1];
        outside[weight(word, N)] += message >= 1 << (K - 1);
    }
    mindist_options   none = { 0 };
    mindist_problem * code = problem_of(rows, K, N, 2, none), *subcode = problem_of(rows, K - 1, N, 2, none);
    mindist_problem * chosen = problem_of(logicals, 2, N, 2, none), *first, *second, *twice = code;
    CHECK(mindist_problem_with_logicals(code, chosen, &first, NULL) == 0);
    CHECK(mindist_problem_outside(code, subcode, &second, NULL) == 0);
    CHECK(mindist_problem_outside(first, subcode, &twice, NULL) == MINDIST_ERROR_ARGUMENT && !twice);
    CHECK(mindist_problem_distance_to(first, rows, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    // What was made from a problem outlives it.
    mindist_problem_free(code);
    mindist_problem_free(subcode);
    mindist_problem_free(chosen);
    check_counts(first, seen);
    check_counts(second, outside);
    free(rows);
}

static int keep_problem(mindist_problem * problem, const char * warnings, void * place)
{
    *(mindist_problem **)place = problem;
    return warnings[0] != 0;
}

static void files(const char * fixtures)
{
    char              path[PATH_MAX];
    mindist_problem * problem = NULL;
    mindist_options   reading = { .size = sizeof reading, .user_data = &problem };
    mindist_format    format = { .size = sizeof format, .parity_check = 1 };
    mindist_result    result = { .size = sizeof result };
    int               n = 0, kind = 0;
    snprintf(path, sizeof path, "%s/quantum/surface.json", fixtures);
    CHECK(mindist_problem_read(path, NULL, keep_problem, &reading, NULL) == 1);
    CHECK(mindist_problem_describe(problem, &n, NULL, &kind) == 0 && n == 8 && kind == MINDIST_CODE_CSS);
    CHECK(mindist_problem_distance(problem, &(mindist_options){ .size = sizeof reading, .sector = MINDIST_SECTOR_X }, NULL) == 3);
    CHECK(mindist_problem_distance(problem, &(mindist_options){ .size = sizeof reading, .sector = MINDIST_SECTOR_Z }, NULL) == 2);
    mindist_problem_free(problem);
    snprintf(path, sizeof path, "%s/quantum/hx.txt", fixtures);
    CHECK(mindist_problem_read(path, &format, keep_problem, &reading, NULL) == 1);
    CHECK(mindist_problem_distance(problem, NULL, &result) == 2 && result.dimension == 5);
    mindist_problem_free(problem);
    CHECK(mindist_problem_read(path, NULL, NULL, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_problem_read(NULL, NULL, keep_problem, &reading, NULL) == MINDIST_ERROR_ARGUMENT);
    format.z4 = 1;
    CHECK(mindist_problem_read(path, &format, keep_problem, &reading, NULL) == MINDIST_ERROR_ARGUMENT);
    snprintf(path, sizeof path, "%s/missing", fixtures);
    CHECK(mindist_problem_read(path, NULL, keep_problem, &reading, &result) == MINDIST_ERROR_ARGUMENT && result.message[0]);
}

static int add_class(const uint8_t * word, int class_weight, uint64_t count, void * total)
{
    *(uint64_t *)total += count * (weight(word, 6) == class_weight);
    return 0;
}

static int add_weight(const uint8_t * word, void * total)
{
    *(uint64_t *)total += (uint64_t)weight(word, 6);
    return 0;
}

static void logical_classes(void)
{
    /* The repetition code on three qubits, whose stabilizers are ZZI and IZZ. */
    const uint8_t     checks[6] = { 1, 1, 0, 0, 1, 1 }, zzz[6] = { 0, 0, 0, 1, 1, 1 };
    mindist_options   css = { .size = sizeof css, .code_kind = MINDIST_CODE_CSS };
    mindist_problem * code = problem_of(checks, 2, 3, 2, css);
    uint8_t           word[6];
    uint64_t          total = 0;
    mindist_options   options = { .size = sizeof options, .word = word, .user_data = &total };
    CHECK(mindist_problem_equivalent_to(code, zzz, &options, NULL) == 1 && weight(word + 3, 3) == 1);
    CHECK(mindist_problem_count_by_class(code, 3, add_class, &options, NULL) == 3 && total == 5);
    total = 0;
    CHECK(mindist_problem_logical_basis(code, add_weight, &options, NULL) == 2 && total == 1 + 3);
    CHECK(mindist_problem_logical_basis(code, NULL, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    mindist_problem_free(code);
}

static void error_models(void)
{
    const char *      text = "error(0.5) D0 L0\nerror(0.5) D0 D1 L2\nerror(0.5) D1\nerror(0.5) L1\n";
    mindist_problem * model = NULL, *chosen = NULL;
    uint8_t           word[4];
    uint64_t          counts[5];
    int               kind = 0, flipped[2] = { -1, -1 };
    mindist_options   options = { .size = sizeof options, .word = word };
    mindist_result    result = { .size = sizeof result };
    CHECK(mindist_problem_error_model(text, 9, &model, NULL, &result) == MINDIST_ERROR_ARGUMENT && !model);
    CHECK(mindist_problem_error_model(text, strlen(text), &model, NULL, NULL) == 0);
    CHECK(mindist_problem_describe(model, NULL, NULL, &kind) == 0 && kind == MINDIST_CODE_ERROR_MODEL);
    CHECK(mindist_problem_distance(model, NULL, NULL) == 1);
    CHECK(mindist_problem_with_observables(model, (int[]){ 3 }, 1, &chosen, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_problem_with_observables(model, (int[]){ 2 }, 1, &chosen, NULL) == 0);
    CHECK(mindist_problem_words(chosen, 0, counts, NULL, &options, &result) == 3);
    CHECK(counts[3] == 1 && result.probability == 0.125 && !memcmp(word, (uint8_t[]){ 1, 1, 1, 0 }, 4));
    CHECK(mindist_problem_flipped_observables(model, word, flipped, 1, NULL) == 2);
    CHECK(flipped[0] == 0 && flipped[1] == -1);
    mindist_problem_free(chosen);
    mindist_problem_free(model);
}

static void problem_refusals(void)
{
    mindist_options   none = { 0 };
    mindist_result    result = { .size = sizeof result };
    mindist_problem * code = problem_of(tetracode, 2, 4, 3, none), *binary = problem_of(tetracode, 1, 4, 2, none);
    mindist_problem * made = code;
    CHECK(mindist_problem_new(tetracode, 2, 4, 2, &made, NULL, NULL) == MINDIST_ERROR_ENTRY && !made);
    CHECK(mindist_problem_new(NULL, 2, 4, 3, &made, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_problem_new(tetracode, 2, 4, 3, NULL, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_problem_distance(NULL, NULL, &result) == MINDIST_ERROR_ARGUMENT && strstr(result.message, "NULL"));
    CHECK(mindist_problem_describe(NULL, NULL, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_problem_with_logicals(code, NULL, &made, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_problem_outside(NULL, code, &made, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_problem_outside(code, code, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_problem_distance_to(code, NULL, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_problem_weight_distribution(code, NULL, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_problem_exact_count(code, 0, NULL, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    mindist_problem_free(NULL);
    mindist_options bad[] = { { .parity_check = 1 }, { .code_kind = MINDIST_CODE_CSS }, { .x_rows = 1 }, { .subsystem = 1 },
                              { .row_starts = (size_t[]){ 0 } }, { .columns = (int[]){ 0 } }, { .sector = MINDIST_SECTOR_X } };
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        bad[i].size = sizeof *bad;
        CHECK(mindist_problem_distance(code, &bad[i], NULL) == MINDIST_ERROR_ARGUMENT);
    }
    // No word lies outside the code itself, and the other subcode is over another field.
    for (int i = 0; i < 2; i++) {
        CHECK(mindist_problem_outside(code, i ? binary : code, &made, NULL) == 0);
        CHECK(mindist_problem_distance(made, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
        mindist_problem_free(made);
    }

    // The result of the first release ends with its message. A size of zero stands for that size.
    size_t old_size = offsetof(mindist_result, least_seconds);
    for (size_t stated = 0; stated <= old_size; stated += old_size) {
        size_t * old = memset(malloc(old_size + 8), 0x55, old_size + 8);
        *old = stated;
        CHECK(mindist_problem_estimate(code, NULL, (void *)old) == 0 && *old == stated);
        memcpy(&result, old, old_size);
        CHECK(result.dimension == 2 && !memcmp((char *)old + old_size, "UUUUUUUU", 8));
        free(old);
    }
    mindist_problem_free(code);
    mindist_problem_free(binary);
}

static void further_kinds(void)
{
    mindist_problem *hamming = NULL, *outer = NULL, *held = NULL, *shorter = NULL, *large = NULL;
    CHECK(mindist_problem_from_polynomials("cyclic(7, x^3 + x + 1)", 0, &hamming, NULL) == 0);
    CHECK(mindist_problem_from_polynomials("cyclic(7, (x - w)(x - w^2))", 8, &outer, NULL) == 0);
    CHECK(mindist_problem_from_polynomials("cyclic(7)", 0, &held, NULL) < 0);
    CHECK(mindist_problem_inside(hamming, outer, &held, NULL, NULL) == 0);
    CHECK(mindist_problem_punctured(hamming, (int[]){ 7 }, 1, &shorter, NULL, NULL) == MINDIST_ERROR_ARGUMENT);
    CHECK(mindist_problem_punctured(hamming, (int[]){ 6 }, 1, &shorter, NULL, NULL) == 0);
    CHECK(mindist_problem_covering_radius(hamming, NULL, NULL, NULL) == 1);

    const mindist_problem * candidates[] = { held, shorter, outer };
    int8_t verdicts[3];
    CHECK(mindist_at_least_each(candidates, 3, 3, 0, verdicts, NULL, NULL) == 2 && !memcmp(verdicts, "\1\0\1", 3));
    CHECK(mindist_at_least_each(candidates, 3, 3, 5, verdicts, NULL, NULL) == 1 && !memcmp(verdicts, "\0\0\1", 3));

    uint8_t word[6];
    CHECK(mindist_problem_new_large((uint16_t[]){ 1, 0, 1000 }, 1, 3, 1009, &large, NULL, NULL) == 0);
    CHECK(mindist_problem_distance(large, &(mindist_options){ .size = sizeof(mindist_options), .word = word }, NULL) == 2);
    CHECK(word[0] == 1 && word[4] + 256 * word[5] == 1000);

    mindist_problem * made[] = { hamming, outer, held, shorter, large };
    for (int i = 0; i < 5; i++)
        mindist_problem_free(made[i]);
}

static void certificates(void)
{
    char path[] = "/tmp/mindist-certificate-XXXXXX", statement[1024], text[2048] = "";
    close(mkstemp(path));
    mindist_options options = { .size = sizeof options, .certificate = path, .statement = statement };
    options.statement_size = sizeof statement;
    CHECK(mindist_gfq(tetracode, 2, 4, 3, &options, NULL) == 3 && strstr(statement, "[4,2] code over GF(3) is 3."));
    FILE * file = fopen(path, "r");
    CHECK(fread(text, 1, sizeof text - 1, file) > 0 && strstr(text, "\"lower\":3,\"upper\":3,"));
    fclose(file);
    options.statement_size = 4;
    CHECK(mindist_at_least(tetracode, 2, 4, 3, 2, &options, NULL) == 1 && !strcmp(statement, "The"));
    CHECK(mindist_estimate(tetracode, 2, 4, 3, &options, NULL) == MINDIST_ERROR_ARGUMENT && !statement[0]);
    unlink(path);
}

// The argument is the folder tests/fixtures.
int main(int count, char ** arguments)
{
    if (count != 2)
        return fprintf(stderr, "usage: %s FIXTURES\n", arguments[0]), 2;
    answers();
    questions();
    quantum_codes();
    sparse_matrices();
    refusals();
    other_sizes();
    problems_agree_with_matrices();
    logicals_against_brute_force();
    files(arguments[1]);
    logical_classes();
    error_models();
    problem_refusals();
    further_kinds();
    certificates();
    long_runs();
    printf("C: %d passed, %d failed\n", passed, failed);
    return failed > 0;
}
