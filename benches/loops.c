// Calls a second in a loop over many codes, for each library that is named. The libraries take turns.
//
//     cc -O2 -Iinclude benches/loops.c -ldl -o loops && ./loops target/release/libmindist.so OTHER.so
#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "mindist.h"

enum { MOST_LIBRARIES = 4, BATCHES = 20, ROUNDS = 3 };

// With a `circulant` size the codes are quasi-cyclic. Without a `wanted` distance, the distance is computed.
typedef struct {
    int q, n, k, circulant, wanted, batch;
} Workload;

static const Workload WORKLOADS[] = {
    {2, 16, 8, 0, 0, 1000},   {2, 32, 16, 0, 0, 500},   {16, 12, 6, 0, 0, 300},  {2, 100, 50, 0, 0, 4},
    {2, 100, 50, 50, 18, 200}, {2, 100, 50, 25, 16, 200}, {3, 60, 30, 30, 18, 200}, {3, 60, 30, 15, 15, 200},
};

typedef struct {
    int (*distance)(const uint8_t *, int, int, int, const mindist_options *, mindist_result *);
    int (*at_least)(const uint8_t *, int, int, int, int, const mindist_options *, mindist_result *);
} Library;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

// A quasi-cyclic code is (I | A), where A is made of circulants.
static void draw(const Workload *work, uint8_t *entries, uint64_t *state) {
    int m = work->circulant, n = work->n;
    for (int row = 0; row < work->k; row++) {
        for (int column = 0; column < n; column++) {
            *state = *state * 6364136223846793005u + 1442695040888963407u;
            uint8_t entry = (uint8_t)((*state >> 33) % (uint64_t)work->q);
            if (m && column < work->k)
                entry = row == column;
            else if (m && row % m)
                entry = entries[(row - 1) * n + column / m * m + (column + m - 1) % m];
            entries[row * n + column] = entry;
        }
    }
}

// Returns the sum of the answers.
static long ask(const Library *library, const Workload *work, const uint8_t *codes) {
    mindist_options options = {.size = sizeof options, .threads = 1};
    long sum = 0;
    for (int code = 0; code < work->batch; code++) {
        const uint8_t *entries = codes + code * work->k * work->n;
        sum += work->wanted ? library->at_least(entries, work->k, work->n, work->q, work->wanted, &options, NULL)
                            : library->distance(entries, work->k, work->n, work->q, &options, NULL);
    }
    return sum;
}

static void measure(const Workload *work, const Library *libraries, int count) {
    uint8_t *codes = malloc((size_t)(work->batch * work->k * work->n));
    uint64_t state = 1;
    double totals[MOST_LIBRARIES] = {0};
    for (int batch = 0; batch < BATCHES && codes; batch++) {
        for (int code = 0; code < work->batch; code++)
            draw(work, codes + code * work->k * work->n, &state);
        double least[MOST_LIBRARIES] = {0};
        long answers[MOST_LIBRARIES] = {0};
        for (int turn = 0; turn < ROUNDS * count; turn++) {
            int index = (turn + batch) % count;
            double start = now();
            answers[index] = ask(&libraries[index], work, codes);
            double time = now() - start;
            least[index] = turn < count || time < least[index] ? time : least[index];
        }
        for (int index = 0; index < count; index++) {
            totals[index] += least[index];
            if (answers[index] != answers[0]) {
                fputs("the libraries disagree\n", stderr);
                exit(1);
            }
        }
    }
    printf("| [%d,%d] over GF(%d) | %d | %d |", work->n, work->k, work->q, work->circulant, work->wanted);
    for (int index = 0; index < count; index++)
        printf(" %.0f |", BATCHES * work->batch / totals[index]);
    puts("");
    free(codes);
}

int main(int argc, char **argv) {
    Library libraries[MOST_LIBRARIES];
    int count = argc - 1 < MOST_LIBRARIES ? argc - 1 : MOST_LIBRARIES;
    for (int index = 0; index < count; index++) {
        void *handle = dlopen(argv[index + 1], RTLD_NOW | RTLD_LOCAL);
        if (!handle) {
            fprintf(stderr, "%s\n", dlerror());
            return 1;
        }
        *(void **)&libraries[index].distance = dlsym(handle, "mindist_gfq");
        *(void **)&libraries[index].at_least = dlsym(handle, "mindist_at_least");
    }
    puts("| Codes | Circulants | At least | Calls a second, for each library |");
    for (size_t index = 0; count > 0 && index < sizeof WORKLOADS / sizeof *WORKLOADS; index++)
        measure(&WORKLOADS[index], libraries, count);
    return 0;
}
