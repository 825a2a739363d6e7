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
    for (options.algorithm = 0; options.algorithm <= MINDIST_ALGORITHM_CLUSTERS; options.algorithm++) {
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
    CHECK(second.lower >= first.lower && second.upper <= first.upper);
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

int main(void)
{
    answers();
    questions();
    quantum_codes();
    sparse_matrices();
    refusals();
    other_sizes();
    long_runs();
    printf("C: %d passed, %d failed\n", passed, failed);
    return failed > 0;
}
