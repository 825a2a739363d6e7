// The kernel extension: copies a matrix out of GAP, calls the library, and copies the answer back.
//
// GAP's errors jump, and its collector moves objects. So the library sees only malloc'd memory, and
// nothing between the first malloc and the last free may raise an error: the two GAP callbacks run
// under CALL_WITH_CATCH, and failures are returned as a status for the GAP code to raise.

#include "gap_all.h"
#include "mindist.h"
#include "vecgf2.h"

#include <stdlib.h>
#include <string.h>

// In the order of MINDIST.questions.
enum Question { DISTANCE = 1, AT_LEAST, UPPER_BOUND, ESTIMATE, DISTANCE_TO, COUNT, WORDS, VISIT, DISTRIBUTION };

enum { PROOF_SIZE = 2048, BYTES_BESIDE_A_WORD = 400 };

static Obj CallWithCatch;

typedef struct {
    char * bytes;
    size_t size, capacity;
} Buffer;

typedef struct {
    int    n;
    Obj    report, visit, elements;
    double nextReport;
    int    interrupted, outOfMemory;
    // The listed words, the decimal counts or the snapshot, up to `room` bytes.
    Buffer kept;
    size_t room;
} Context;

static int Keep(Context * context, const void * bytes, size_t size)
{
    Buffer * kept = &context->kept;
    if (kept->size + size > kept->capacity) {
        char * grown = realloc(kept->bytes, 2 * (kept->size + size));
        if (!grown)
            return context->outOfMemory = 1;
        kept->bytes = grown;
        kept->capacity = 2 * (kept->size + size);
    }
    memcpy(kept->bytes + kept->size, bytes, size);
    kept->size += size;
    return 0;
}

// Returns nonzero if the function raised an error.
static int CallSafely(Obj function, Obj argument)
{
    Obj arguments = NEW_PLIST(T_PLIST, 1);
    PushPlist(arguments, argument);
    return ELM_LIST(CALL_2ARGS(CallWithCatch, function, arguments), 1) != True;
}

static void Put(Obj record, const char * name, Obj value)
{
    AssPRec(record, RNamName(name), value);
}

static Obj Vector(const uint8_t * entries, int n, Obj elements)
{
    Obj vector = NEW_PLIST(T_PLIST, n);
    for (int j = 0; j < n; j++)
        SET_ELM_PLIST(vector, j + 1, ELM_PLIST(elements, entries[j] + 1));
    SET_LEN_PLIST(vector, n);
    return vector;
}

static int OnProgress(const mindist_progress * progress, void * data)
{
    Context * context = data;
    if (HaveInterrupt()) {
        // Otherwise the next GAP statement would raise the interrupt, before the bounds are shown.
        ClearError();
        return context->interrupted = 1;
    }
    if (progress->elapsed < context->nextReport && !progress->warning)
        return 0;
    context->nextReport = 1.05 * progress->elapsed + 1;
    Obj state = NEW_PREC(6);
    Put(state, "lower", INTOBJ_INT(progress->lower));
    Put(state, "upper", INTOBJ_INT(progress->upper));
    Put(state, "level", INTOBJ_INT(progress->level));
    Put(state, "elapsed", NEW_MACFLOAT(progress->elapsed));
    Put(state, "secondsLeft", NEW_MACFLOAT(progress->seconds_left));
    Put(state, "warning", MakeString(progress->warning ? progress->warning : ""));
    return CallSafely(context->report, state);
}

static void OnSnapshot(const uint8_t * bytes, size_t size, void * data)
{
    Keep(data, bytes, size);
}

// Past the budget, words are only counted.
static int KeepWord(const uint8_t * word, void * data)
{
    Context * context = data;
    return context->kept.size < context->room && Keep(context, word, context->n);
}

static int VisitWord(const uint8_t * word, void * data)
{
    Context * context = data;
    return CallSafely(context->visit, Vector(word, context->n, context->elements));
}

static int KeepCount(int weight, const char * count, void * data)
{
    return (weight > 0 && Keep(data, " ", 1)) || Keep(data, count, strlen(count));
}

// The byte of a field element or an integer, or -1. `powers` holds the bytes of the powers of Z(q).
static int Encode(Obj entry, Int p, Int q, Obj powers)
{
    if (entry && IS_INTOBJ(entry))
        return (INT_INTOBJ(entry) % p + p) % p;
    if (!entry || !IS_FFE(entry) || (Int)CHAR_FF(FLD_FFE(entry)) != p)
        return -1;
    if (VAL_FFE(entry) == 0 || VAL_FFE(entry) == 1)
        return VAL_FFE(entry);
    // The entry may be stored over a smaller or a larger field.
    UInt scaled = (UInt)(VAL_FFE(entry) - 1) * (q - 1), order = SIZE_FF(FLD_FFE(entry)) - 1;
    return scaled % order ? -1 : (int)INT_INTOBJ(ELM_LIST(powers, scaled / order + 1));
}

// The rows as a string of bytes. `field` is a record from MINDIST.Field.
static Obj EncodeRows(Obj rows, Int n, Obj field)
{
    Obj powers = ElmPRec(field, RNamName("powers"));
    Int p = INT_INTOBJ(ElmPRec(field, RNamName("p"))), q = LEN_LIST(powers) + 1, count = LEN_LIST(rows);
    Obj bytes = NEW_STRING(count * n);
    for (Int i = 0; i < count; i++) {
        Obj row = ELM0_LIST(rows, i + 1);
        // Reading a compressed vector as a list would call a GAP method for each entry.
        if (row && p == 2 && IS_GF2VEC_REP(row) && (Int)LEN_GF2VEC(row) == n) {
            for (Int j = 0; j < n; j++)
                CHARS_STRING(bytes)[i * n + j] = CONST_BLOCKS_GF2VEC(row)[j / BIPEB] >> j % BIPEB & 1;
            continue;
        }
        if (!row || !IS_LIST(row) || LEN_LIST(row) != n)
            ErrorMayQuit("MinDist: row %d is not a list of length %d", i + 1, n);
        for (Int j = 0; j < n; j++) {
            int byte = Encode(ELM0_LIST(row, j + 1), p, q, powers);
            if (byte < 0)
                ErrorMayQuit("MinDist: the entry in row %d, column %d is not in the field", i + 1, j + 1);
            CHARS_STRING(bytes)[i * n + j] = byte;
        }
        TakeInterrupt();
    }
    return bytes;
}

static Obj Option(Obj options, const char * name)
{
    UInt field = LEN_PREC(options) ? RNamName(name) : 0;
    return field && IsbPRec(options, field) ? ElmPRec(options, field) : 0;
}

static Int IntegerOption(Obj options, const char * name)
{
    Obj value = Option(options, name);
    return value ? INT_INTOBJ(value) : 0;
}

static double SecondsOption(Obj options, const char * name)
{
    Obj value = Option(options, name);
    return value ? VAL_MACFLOAT(value) : 0;
}

static void * Allocate(Context * context, size_t size)
{
    void * memory = calloc(size + 1, 1);
    context->outOfMemory |= !memory;
    return memory;
}

static void * CopyString(Context * context, Obj string)
{
    void * copy = string ? Allocate(context, GET_LEN_STRING(string)) : NULL;
    return copy ? memcpy(copy, CONST_CHARS_STRING(string), GET_LEN_STRING(string)) : NULL;
}

// `options` was checked by MINDIST.Options, and holds small integers, floats and strings only.
static mindist_options ReadOptions(Obj options, Context * context)
{
    Obj   images = Option(options, "automorphisms"), resume = Option(options, "resume");
    Int   imageCount = images ? LEN_LIST(images) : 0;
    int * automorphisms = imageCount ? Allocate(context, imageCount * sizeof(int)) : NULL;
    for (Int i = 0; automorphisms && i < imageCount; i++)
        automorphisms[i] = INT_INTOBJ(ELM_LIST(images, i + 1)) - 1;
    return (mindist_options){
        .size = sizeof(mindist_options),
        .memory = IntegerOption(options, "memory"),
        .time_limit = SecondsOption(options, "timeLimit"),
        .checkpoint_interval = SecondsOption(options, "checkpointInterval"),
        .seed = IntegerOption(options, "seed"),
        .threads = IntegerOption(options, "threads"),
        .algorithm = IntegerOption(options, "algorithm"),
        .kernel = IntegerOption(options, "kernel"),
        .lower_bound = IntegerOption(options, "lowerBound"),
        .parity_check = Option(options, "parityCheck") == True,
        .no_symmetry = Option(options, "symmetry") == False,
        .saved_rows = IntegerOption(options, "savedRows"),
        .unrolling = IntegerOption(options, "unrolling"),
        .scalar = Option(options, "scalar") == True,
        .automorphism_count = imageCount ? imageCount / context->n : 0,
        .automorphisms = automorphisms,
        .progress = OnProgress,
        .user_data = context,
        .checkpoint = CopyString(context, Option(options, "checkpoint")),
        .snapshot = OnSnapshot,
        .resume = CopyString(context, resume),
        .resume_size = resume ? GET_LEN_STRING(resume) : 0,
    };
}

static Obj KeptWords(const Context * context)
{
    Obj words = NEW_PLIST(T_PLIST, 0);
    for (size_t at = 0; at < context->kept.size; at += context->n)
        PushPlist(words, Vector((const uint8_t *)context->kept.bytes + at, context->n, context->elements));
    return words;
}

// `matrix` is [ rows, n, field ]. `question` is [ number, argument, progress function ].
static Obj FuncMINDIST_CALL(Obj self, Obj matrix, Obj question, Obj optionsRecord)
{
    (void)self;
    Obj rows = ELM_LIST(matrix, 1), field = ELM_LIST(matrix, 3), argument = ELM_LIST(question, 2);
    Int number = INT_INTOBJ(ELM_LIST(question, 1)), n = INT_INTOBJ(ELM_LIST(matrix, 2)), k = LEN_LIST(rows);
    Obj elements = ElmPRec(field, RNamName("elements"));
    Obj bytes = EncodeRows(rows, n, field), targetBytes = number == DISTANCE_TO ? EncodeRows(argument, n, field) : 0;
    Int q = LEN_PLIST(elements), amount = IS_INTOBJ(argument) ? INT_INTOBJ(argument) : 0;
    int isCensus = number == COUNT || number == WORDS || number == VISIT;

    Context context = { .n = n, .report = ELM_LIST(question, 3), .elements = elements, .nextReport = 1 };
    context.visit = Option(optionsRecord, "visit");
    mindist_options options = ReadOptions(optionsRecord, &context);
    mindist_result  result = { .size = sizeof result, .dimension = -1 };
    uint8_t *       entries = CopyString(&context, bytes), *target = CopyString(&context, targetBytes);
    uint64_t *      counts = isCensus ? Allocate(&context, (n + 1) * sizeof(uint64_t)) : NULL;
    char            proof[PROOF_SIZE];
    proof[0] = 0;
    context.room = (options.memory ? options.memory : (size_t)1 << 30) / (n + BYTES_BESIDE_A_WORD) * n;
    options.word = Allocate(&context, n);
    options.proof = proof;
    options.proof_size = Option(optionsRecord, "proof") ? PROOF_SIZE : 0;

    int status = MINDIST_ERROR_TOO_LARGE;
    switch (context.outOfMemory ? 0 : number) {
    case DISTANCE:
        status = mindist_gfq(entries, k, n, q, &options, &result);
        break;
    case AT_LEAST:
        status = mindist_at_least(entries, k, n, q, amount, &options, &result);
        break;
    case UPPER_BOUND:
        status = mindist_upper_bound(entries, k, n, q, amount, &options, &result);
        break;
    case ESTIMATE:
        status = mindist_estimate(entries, k, n, q, &options, &result);
        break;
    case DISTANCE_TO:
        status = mindist_distance_to(entries, k, n, q, target, &options, &result);
        break;
    case COUNT:
    case WORDS:
    case VISIT:
        status = mindist_words(entries, k, n, q, amount, counts,
                               number == WORDS ? KeepWord : number == VISIT ? VisitWord : NULL, &options, &result);
        break;
    case DISTRIBUTION:
        status = mindist_weight_distribution(entries, k, n, q, KeepCount, &options, &result);
        break;
    }

    Obj answer = NEW_PREC(8);
    Put(answer, "status", INTOBJ_INT(context.outOfMemory ? MINDIST_ERROR_INTERNAL : status));
    Put(answer, "dimension", result.dimension < 0 ? Fail : INTOBJ_INT(result.dimension));
    Put(answer, "lower", INTOBJ_INT(result.lower));
    Put(answer, "upper", INTOBJ_INT(result.upper < n ? result.upper : n));
    Put(answer, "word", result.has_word ? Vector(options.word, n, elements) : Fail);
    if (options.proof_size) {
        Put(answer, "proof", MakeString(proof));
        Put(answer, "assumed", result.assumed ? True : False);
    }
    if (result.message[0] || context.outOfMemory)
        Put(answer, "message", MakeString(context.outOfMemory ? "out of memory" : result.message));
    if (context.interrupted)
        Put(answer, "interrupted", True);
    if (number == ESTIMATE)
        Put(answer, "seconds", NEW_MACFLOAT(result.estimated_seconds));
    if (isCensus && status >= 0) {
        Obj      list = NEW_PLIST(T_PLIST, status + 1);
        uint64_t total = 0;
        for (int weight = 0; weight <= status; total += counts[weight++])
            PushPlist(list, ObjInt_UInt8(counts[weight]));
        Put(answer, "counts", list);
        if (number == WORDS && total * n == context.kept.size)
            Put(answer, "words", KeptWords(&context));
    }
    else if (context.kept.size && number != WORDS)
        Put(answer, "bytes", MakeStringWithLen(context.kept.bytes, context.kept.size));

    void * owned[] = { entries, target, counts, options.word, context.kept.bytes, (void *)options.automorphisms,
                       (void *)options.checkpoint, (void *)options.resume };
    for (size_t i = 0; i < sizeof owned / sizeof *owned; i++)
        free(owned[i]);
    return answer;
}

static StructGVarFunc GVarFuncs[] = {
    GVAR_FUNC_3ARGS(MINDIST_CALL, matrix, question, options),
    { 0 },
};

static Int InitKernel(StructInitInfo * module)
{
    (void)module;
    InitHdlrFuncsFromTable(GVarFuncs);
    InitFopyGVar("CALL_WITH_CATCH", &CallWithCatch);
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
