// Copies matrices and options out of GAP.

#include "call.h"
// From GAP 4.15 on, the include path is a folder below the kernel's headers.
#if __has_include("vecgf2.h")
#include "vecgf2.h"
#else
#include "../vecgf2.h"
#endif

// The byte of a field element or an integer, or -1.
static int Encode(const Call * call, Obj entry)
{
    if (entry && IS_INTOBJ(entry))
        return (INT_INTOBJ(entry) % call->p + call->p) % call->p;
    if (!entry || !IS_FFE(entry) || (int)CHAR_FF(FLD_FFE(entry)) != call->p)
        return -1;
    if (VAL_FFE(entry) == 0 || VAL_FFE(entry) == 1)
        return VAL_FFE(entry);
    // The entry may be stored over a smaller or a larger field.
    UInt scaled = (UInt)(VAL_FFE(entry) - 1) * (call->q - 1);
    UInt order = SIZE_FF(FLD_FFE(entry)) - 1;
    return scaled % order ? -1 : (int)INT_INTOBJ(ELM_LIST(call->powers, scaled / order + 1));
}

void EncodeRow(const Call * call, Obj row, Int number, uint8_t * bytes)
{
    Int n = call->rowLength;
    // Reading a compressed vector as a list would call a GAP method for each entry.
    if (row && call->p == 2 && IS_GF2VEC_REP(row) && (Int)LEN_GF2VEC(row) == n) {
        const UInt * blocks = CONST_BLOCKS_GF2VEC(row);
        for (Int j = 0; j < n; j++)
            bytes[j] = blocks[j / BIPEB] >> j % BIPEB & 1;
        return;
    }
    if (!row || !IS_LIST(row) || LEN_LIST(row) != n)
        ErrorMayQuit("MinDist: row %d is not a list of length %d", number, n);
    for (Int j = 0; j < n; j++) {
        int byte = Encode(call, ELM0_LIST(row, j + 1));
        if (byte < 0)
            ErrorMayQuit("MinDist: the entry in row %d, column %d is not in the field", number, j + 1);
        bytes[j] = byte;
    }
}

uint8_t * EncodeRows(Call * call, Obj rows)
{
    Int       count = LEN_LIST(rows);
    uint8_t * bytes = Allocate(call, (size_t)count * call->rowLength);
    for (Int i = 0; bytes && i < count && !call->outOfTime; i++) {
        EncodeRow(call, ELM0_LIST(rows, i + 1), i + 1, bytes + i * call->rowLength);
        TakeInterrupt();
        call->outOfTime = call->deadline && i + 1 < count && Now() > call->deadline;
    }
    return bytes;
}

static void * CopyString(Call * call, Obj string)
{
    void * copy = string ? Allocate(call, GET_LEN_STRING(string)) : NULL;
    return copy ? memcpy(copy, CONST_CHARS_STRING(string), GET_LEN_STRING(string)) : NULL;
}

// `given` was checked by MINDIST.Options, and holds small integers, floats and strings only.
mindist_options ReadOptions(Call * call, Obj given)
{
    Obj   images = Get(given, "automorphisms");
    Obj   resume = Get(given, "resume");
    Int   imageCount = images ? LEN_LIST(images) : 0;
    int * automorphisms = imageCount ? Allocate(call, imageCount * sizeof(int)) : NULL;
    for (Int i = 0; automorphisms && i < imageCount; i++)
        automorphisms[i] = INT_INTOBJ(ELM_LIST(images, i + 1)) - 1;
    double secondsLeft = call->deadline ? call->deadline - Now() : 0;
    return (mindist_options){
        .size = sizeof(mindist_options),
        .memory = GetInteger(given, "memory"),
        .time_limit = call->deadline && secondsLeft <= 0 ? 1e-9 : secondsLeft,
        .checkpoint_interval = GetSeconds(given, "checkpointInterval"),
        .seed = GetInteger(given, "seed"),
        .threads = GetInteger(given, "threads"),
        .algorithm = GetInteger(given, "algorithm"),
        .kernel = GetInteger(given, "kernel"),
        .lower_bound = GetInteger(given, "lowerBound"),
        .parity_check = Get(given, "parityCheck") == True,
        .no_symmetry = Get(given, "symmetry") == False,
        .saved_rows = GetInteger(given, "savedRows"),
        .unrolling = GetInteger(given, "unrolling"),
        .scalar = Get(given, "scalar") == True,
        .automorphism_count = imageCount ? imageCount / call->n : 0,
        .automorphisms = automorphisms,
        .word = Allocate(call, call->wordLength),
        .progress = OnProgress,
        .user_data = call,
        .checkpoint = CopyString(call, Get(given, "checkpoint")),
        .snapshot = OnSnapshot,
        .resume = CopyString(call, resume),
        .resume_size = resume ? GET_LEN_STRING(resume) : 0,
        .code_kind = GetInteger(given, "codeKind"),
        .x_rows = GetInteger(given, "xRows"),
        .sector = GetInteger(given, "sector"),
        .subsystem = Get(given, "subsystem") == True,
    };
}
