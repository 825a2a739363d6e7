// What the files of the kernel extension share: one call of the library.
//
// GAP's errors jump, and its collector moves objects. So the library sees only malloc'd memory, the GAP
// functions that it calls back run under CALL_WITH_CATCH, and its failures are returned as a status for the
// GAP code to raise. GAP quits when its own workspace cannot grow, so nothing large is kept there on the way in.

#pragma once

#include "gap_all.h"
#include "mindist.h"

#include <stdlib.h>
#include <string.h>

// Otherwise a name of GAP's own could take the place of one of these.
#pragma GCC visibility push(hidden)

enum { BYTES_BESIDE_A_WORD = 400, MOST_BLOCKS = 24, MOST_PROBLEMS = 8 };

typedef struct {
    char * bytes;
    size_t size, capacity;
} Buffer;

// A matrix as mindist.h takes it. It is dense if `starts` is NULL.
typedef struct {
    const uint8_t * entries;
    const size_t *  starts;
    const int *     columns;
} Rows;

// One call of the library.
typedef struct {
    // Over Z4, both p and q are 4.
    int n, p, q;
    // The entries of a row, and of a word. A quantum code has 2n in a word.
    int rowLength, wordLength;
    // Past GF(256), an entry takes two bytes.
    int entryBytes;
    // The option whose matrix is being read, for messages. It is NULL for the code's own matrix.
    const char * matrixName;
    // From MINDIST.Field: the element of each byte, and the byte of each power of Z(q).
    Obj elements, powers;
    Obj report, visit;
    // A plain list of that length, through which words become vectors.
    Obj    scratch;
    double nextReport;
    // When the time limit passes, or 0.
    double deadline;
    int    interrupted, outOfMemory, outOfTime;
    // The listed words, the decimal counts or the snapshot, up to `room` bytes.
    Buffer kept;
    size_t room;
    // What is freed at the end.
    void *            blocks[MOST_BLOCKS];
    int               blockCount;
    mindist_problem * problems[MOST_PROBLEMS];
    int               problemCount;
} Call;

// call.c
double Now(void);
double SecondsLeft(const Call * call);
void * Allocate(Call * call, size_t size);
void Release(Call * call);
void SetShape(Call * call, Obj input);
int Keep(Call * call, const void * bytes, size_t size);
Obj Get(Obj record, const char * name);
Int GetInteger(Obj record, const char * name);
double GetSeconds(Obj record, const char * name);
void Put(Obj record, const char * name, Obj value);

// rows.c
void EncodeRow(const Call * call, Obj row, Int number, uint8_t * bytes);
Rows EncodeRows(Call * call, Obj rows, int areChecks);

// arguments.c
mindist_options ReadOptions(Call * call, Obj given);

// problem.c
int MakeProblem(Call * call, Obj input, Obj rows, mindist_result * result);
Obj FuncMINDIST_DESCRIBE(Obj self, Obj text, Obj q);

// screening.c
Obj FuncMINDIST_SCREEN(Obj self, Obj inputs, Obj matrices, Obj question);

// results.c
extern Obj CallWithCatch, CopyToVectorRep;
Obj Vector(const Call * call, const uint8_t * entries);
int OnProgress(const mindist_progress * progress, void * data);
void OnSnapshot(const uint8_t * bytes, size_t size, void * data);
int KeepWord(const uint8_t * word, void * data);
int VisitWord(const uint8_t * word, void * data);
int KeepCount(int weight, const char * count, void * data);
void PutCensus(Call * call, Obj answer, const uint64_t * counts, int weight, int isListed);

#pragma GCC visibility pop
