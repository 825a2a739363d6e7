// The kernel extension: copies a matrix out of GAP, calls the library, and copies the answer back.
//
// GAP's errors jump, and its collector moves objects. So the library sees only malloc'd memory, the GAP
// functions that it calls back run under CALL_WITH_CATCH, and its failures are returned as a status for the
// GAP code to raise. GAP quits when its own workspace cannot grow, so nothing large is kept there on the way in.

#include "gap_all.h"
#include "mindist.h"
// From GAP 4.15 on, the include path is a folder below the kernel's headers.
#if __has_include("vecgf2.h")
#include "vecgf2.h"
#else
#include "../vecgf2.h"
#endif

#include <stdlib.h>
#include <string.h>
#include <time.h>

// In the order of MINDIST.questions.
enum Kind { DISTANCE = 1, AT_LEAST, UPPER_BOUND, ESTIMATE, DISTANCE_TO, COUNT, WORDS, VISIT, DISTRIBUTION };

enum { PROOF_SIZE = 2048, BYTES_BESIDE_A_WORD = 400, MOST_BLOCKS = 16 };

static Obj CallWithCatch, CopyToVectorRep;

typedef struct {
    char * bytes;
    size_t size, capacity;
} Buffer;

// One call of the library.
typedef struct {
    int n, p, q;
    // From MINDIST.Field: the element of each byte, and the byte of each power of Z(q).
    Obj elements, powers;
    Obj report, visit;
    // A plain list of length n, through which words become vectors.
    Obj    scratch;
    double nextReport;
    // When the time limit passes, or 0.
    double deadline;
    int    interrupted, outOfMemory, outOfTime;
    // The listed words, the decimal counts or the snapshot, up to `room` bytes.
    Buffer kept;
    size_t room;
    // What is freed at the end.
    void * blocks[MOST_BLOCKS];
    int    blockCount;
} Call;

static double Now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

static void * Allocate(Call * call, size_t size)
{
    void * memory = call->blockCount < MOST_BLOCKS ? calloc(size + 1, 1) : NULL;
    if (memory)
        return call->blocks[call->blockCount++] = memory;
    call->outOfMemory = 1;
    return NULL;
}

static void Release(Call * call)
{
    while (call->blockCount > 0)
        free(call->blocks[--call->blockCount]);
    free(call->kept.bytes);
}

// Returns nonzero if there is no memory.
static int Keep(Call * call, const void * bytes, size_t size)
{
    Buffer * kept = &call->kept;
    if (kept->size + size > kept->capacity) {
        char * grown = realloc(kept->bytes, 2 * (kept->size + size));
        if (!grown)
            return call->outOfMemory = 1;
        kept->bytes = grown;
        kept->capacity = 2 * (kept->size + size);
    }
    memcpy(kept->bytes + kept->size, bytes, size);
    kept->size += size;
    return 0;
}

// Records

// 0 if it is not bound.
static Obj Get(Obj record, const char * name)
{
    UInt component = LEN_PREC(record) ? RNamName(name) : 0;
    return component && IsbPRec(record, component) ? ElmPRec(record, component) : 0;
}

static Int GetInteger(Obj record, const char * name)
{
    Obj value = Get(record, name);
    return value ? INT_INTOBJ(value) : 0;
}

static double GetSeconds(Obj record, const char * name)
{
    Obj value = Get(record, name);
    return value ? VAL_MACFLOAT(value) : 0;
}

static void Put(Obj record, const char * name, Obj value)
{
    AssPRec(record, RNamName(name), value);
}

// From GAP to the library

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

static void EncodeRow(const Call * call, Obj row, Int number, uint8_t * bytes)
{
    Int n = call->n;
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

static uint8_t * EncodeRows(Call * call, Obj rows)
{
    Int       count = LEN_LIST(rows);
    uint8_t * bytes = Allocate(call, (size_t)count * call->n);
    for (Int i = 0; bytes && i < count && !call->outOfTime; i++) {
        EncodeRow(call, ELM0_LIST(rows, i + 1), i + 1, bytes + i * call->n);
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

// From the library to GAP

static Obj Vector(const Call * call, const uint8_t * entries)
{
    // GAP may have noted properties of the last word, such as that it was sorted.
    RetypeBag(call->scratch, T_PLIST);
    Obj *       places = ADDR_OBJ(call->scratch) + 1;
    const Obj * elements = CONST_ADDR_OBJ(call->elements) + 1;
    for (int j = 0; j < call->n; j++)
        places[j] = elements[entries[j]];
    SET_LEN_PLIST(call->scratch, call->n);
    return CALL_2ARGS(CopyToVectorRep, call->scratch, INTOBJ_INT(call->q));
}

// Returns nonzero if the function raised an error.
static int CallSafely(Obj function, Obj argument)
{
    Obj arguments = NEW_PLIST(T_PLIST, 1);
    PushPlist(arguments, argument);
    return ELM_LIST(CALL_2ARGS(CallWithCatch, function, arguments), 1) != True;
}

static int OnProgress(const mindist_progress * progress, void * data)
{
    Call * call = data;
    if (HaveInterrupt()) {
        // Otherwise the next GAP statement would raise the interrupt, before the bounds are shown.
        ClearError();
        return call->interrupted = 1;
    }
    if (progress->elapsed < call->nextReport && !progress->warning)
        return 0;
    call->nextReport = 1.05 * progress->elapsed + 1;
    Obj state = NEW_PREC(6);
    Put(state, "lower", INTOBJ_INT(progress->lower));
    Put(state, "upper", INTOBJ_INT(progress->upper));
    Put(state, "level", INTOBJ_INT(progress->level));
    Put(state, "elapsed", NEW_MACFLOAT(progress->elapsed));
    Put(state, "secondsLeft", NEW_MACFLOAT(progress->seconds_left));
    Put(state, "warning", MakeString(progress->warning ? progress->warning : ""));
    return CallSafely(call->report, state);
}

static void OnSnapshot(const uint8_t * bytes, size_t size, void * data)
{
    Keep(data, bytes, size);
}

// Past the budget, words are only counted.
static int KeepWord(const uint8_t * word, void * data)
{
    Call * call = data;
    return call->kept.size < call->room && Keep(call, word, call->n);
}

// Hands over a plain list, since compressing it runs GAP code.
static int VisitWord(const uint8_t * word, void * data)
{
    Call * call = data;
    Obj    list = NEW_PLIST(T_PLIST, call->n);
    for (int j = 0; j < call->n; j++)
        SET_ELM_PLIST(list, j + 1, ELM_PLIST(call->elements, word[j] + 1));
    SET_LEN_PLIST(list, call->n);
    return CallSafely(call->visit, list);
}

static int KeepCount(int weight, const char * count, void * data)
{
    return (weight > 0 && Keep(data, " ", 1)) || Keep(data, count, strlen(count));
}

// Adds the counts up to `weight`, and the words if all were kept.
static void PutCensus(Call * call, Obj answer, const uint64_t * counts, int weight, int isListed)
{
    Obj      list = NEW_PLIST(T_PLIST, weight + 1);
    uint64_t total = 0;
    for (int w = 0; w <= weight; total += counts[w++])
        PushPlist(list, ObjInt_UInt8(counts[w]));
    Put(answer, "counts", list);
    if (!isListed || total * call->n != call->kept.size)
        return;
    // Whether GAP's workspace can grow by that much.
    void * volatile trial = malloc(call->kept.size + total * BYTES_BESIDE_A_WORD + 1);
    call->outOfMemory |= !trial;
    free(trial);
    Obj words = NEW_PLIST(T_PLIST, 0);
    for (size_t at = 0; at < call->kept.size && !call->outOfMemory; at += call->n)
        PushPlist(words, Vector(call, (const uint8_t *)call->kept.bytes + at));
    Put(answer, "words", words);
}

// The call

// `given` was checked by MINDIST.Options, and holds small integers, floats and strings only.
static mindist_options ReadOptions(Call * call, Obj given)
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
        .word = Allocate(call, call->n),
        .progress = OnProgress,
        .user_data = call,
        .checkpoint = CopyString(call, Get(given, "checkpoint")),
        .snapshot = OnSnapshot,
        .resume = CopyString(call, resume),
        .resume_size = resume ? GET_LEN_STRING(resume) : 0,
    };
}

// What the library is asked, beside the options.
typedef struct {
    enum Kind       kind;
    const uint8_t * entries;
    int             k, amount;
    uint8_t *       target;
    uint64_t *      counts;
} Request;

static int Ask(const Call * call, Request request, const mindist_options * options, mindist_result * result)
{
    const uint8_t * entries = request.entries;
    int             k = request.k, n = call->n, q = call->q;
    switch (request.kind) {
    case DISTANCE:
        return mindist_gfq(entries, k, n, q, options, result);
    case AT_LEAST:
        return mindist_at_least(entries, k, n, q, request.amount, options, result);
    case UPPER_BOUND:
        return mindist_upper_bound(entries, k, n, q, request.amount, options, result);
    case ESTIMATE:
        return mindist_estimate(entries, k, n, q, options, result);
    case DISTANCE_TO:
        return mindist_distance_to(entries, k, n, q, request.target, options, result);
    case COUNT:
        return mindist_words(entries, k, n, q, request.amount, request.counts, NULL, options, result);
    case WORDS:
        return mindist_words(entries, k, n, q, request.amount, request.counts, KeepWord, options, result);
    case VISIT:
        return mindist_words(entries, k, n, q, request.amount, request.counts, VisitWord, options, result);
    case DISTRIBUTION:
        return mindist_weight_distribution(entries, k, n, q, KeepCount, options, result);
    }
    return MINDIST_ERROR_ARGUMENT;
}

static Request ReadRequest(Call * call, Obj input, Obj question)
{
    Request request = {
        .kind = GetInteger(question, "kind"),
        .entries = EncodeRows(call, Get(input, "rows")),
        .k = LEN_LIST(Get(input, "rows")),
        .amount = GetInteger(question, "amount"),
    };
    if (request.kind == DISTANCE_TO && (request.target = Allocate(call, call->n)))
        EncodeRow(call, Get(question, "target"), 1, request.target);
    if (request.kind == COUNT || request.kind == WORDS || request.kind == VISIT)
        request.counts = Allocate(call, (call->n + 1) * sizeof(uint64_t));
    return request;
}

static Obj Answer(Call * call, Obj input, Obj question)
{
    Request         request = ReadRequest(call, input, question);
    mindist_options options = ReadOptions(call, Get(input, "options"));
    mindist_result  result = { .size = sizeof result, .dimension = -1, .upper = call->n };
    char            proof[PROOF_SIZE];
    proof[0] = 0;
    options.proof = proof;
    options.proof_size = Get(question, "wantsProof") ? PROOF_SIZE : 0;
    call->room = (options.memory ? options.memory : (size_t)1 << 30) / (call->n + BYTES_BESIDE_A_WORD) * call->n;

    int status = MINDIST_STOPPED_TIME_LIMIT;
    if (call->outOfTime)
        strcpy(result.message, "the time limit passed");
    else if (!call->outOfMemory)
        status = Ask(call, request, &options, &result);

    Obj answer = NEW_PREC(8);
    Put(answer, "dimension", result.dimension < 0 ? Fail : INTOBJ_INT(result.dimension));
    Put(answer, "lower", INTOBJ_INT(result.lower));
    Put(answer, "upper", INTOBJ_INT(result.upper < call->n ? result.upper : call->n));
    Put(answer, "word", result.has_word ? Vector(call, options.word) : Fail);
    if (options.proof_size) {
        Put(answer, "proof", MakeString(proof));
        Put(answer, "assumed", result.assumed ? True : False);
    }
    if (call->interrupted)
        Put(answer, "interrupted", True);
    if (request.kind == ESTIMATE)
        Put(answer, "seconds", NEW_MACFLOAT(result.estimated_seconds));
    if (request.counts && status >= 0)
        PutCensus(call, answer, request.counts, status, request.kind == WORDS);
    else if (request.kind == DISTRIBUTION && status >= 0)
        Put(answer, "decimals", MakeStringWithLen(call->kept.bytes, call->kept.size));
    else if ((request.kind == DISTANCE || request.kind == AT_LEAST) && call->kept.size)
        Put(answer, "snapshot", MakeStringWithLen(call->kept.bytes, call->kept.size));
    Put(answer, "status", INTOBJ_INT(call->outOfMemory ? MINDIST_ERROR_TOO_LARGE : status));
    if (result.message[0] || call->outOfMemory)
        Put(answer, "message", MakeString(call->outOfMemory ? "there is not enough memory" : result.message));
    return answer;
}

// Frees the memory of `call`, also if an error jumps out.
static Obj AnswerAndRelease(Call * volatile call, Obj input, Obj question)
{
    Obj volatile answer = 0;
    GAP_TRY
    {
        answer = Answer(call, input, question);
    }
    GAP_CATCH
    {
        Release(call);
        GAP_THROW();
    }
    Release(call);
    return answer;
}

// `input` is a record from MINDIST.Input, and `question` one for MINDIST.Run.
static Obj FuncMINDIST_CALL(Obj self, Obj input, Obj question)
{
    (void)self;
    Obj    field = Get(input, "field");
    double timeLimit = GetSeconds(Get(input, "options"), "timeLimit");
    Call   call = {
        .n = GetInteger(input, "n"),
        .p = GetInteger(field, "p"),
        .q = GetInteger(field, "q"),
        .elements = Get(field, "elements"),
        .powers = Get(field, "powers"),
        .report = Get(question, "report"),
        .visit = Get(question, "visit"),
        .scratch = NEW_PLIST(T_PLIST, GetInteger(input, "n")),
        .nextReport = 1,
        .deadline = timeLimit ? Now() + timeLimit : 0,
    };
    return AnswerAndRelease(&call, input, question);
}

static StructGVarFunc GVarFuncs[] = {
    GVAR_FUNC_2ARGS(MINDIST_CALL, input, question),
    { 0 },
};

static Int InitKernel(StructInitInfo * module)
{
    (void)module;
    InitHdlrFuncsFromTable(GVarFuncs);
    InitFopyGVar("CALL_WITH_CATCH", &CallWithCatch);
    InitFopyGVar("CopyToVectorRep", &CopyToVectorRep);
    return 0;
}

static Int InitLibrary(StructInitInfo * module)
{
    (void)module;
    InitGVarFuncsFromTable(GVarFuncs);
    return 0;
}

static StructInitInfo module = {
    .type = MODULE_DYNAMIC,
    .name = "mindist",
    .initKernel = InitKernel,
    .initLibrary = InitLibrary,
};

StructInitInfo * Init__Dynamic(void)
{
    return &module;
}
