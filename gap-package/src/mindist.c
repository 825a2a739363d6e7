// The kernel extension: puts a question to the library, and makes a record of the answer.

#include "call.h"

// In the order of MINDIST.questions.
enum Kind { DISTANCE = 1, AT_LEAST, UPPER_BOUND, ESTIMATE, DISTANCE_TO, COUNT, WORDS, VISIT, DISTRIBUTION, ENUMERATORS, COSETS };

enum { PROOF_SIZE = 2048, STATEMENT_SIZE = 1024 };

// What the library is asked, beside the options.
typedef struct {
    enum Kind  kind;
    int        amount;
    uint8_t *  target;
    uint64_t * counts;
} Request;

static int Ask(const mindist_problem * problem, Request request, const mindist_options * options, mindist_result * result)
{
    switch (request.kind) {
    case DISTANCE:
        return mindist_problem_distance(problem, options, result);
    case AT_LEAST:
        return mindist_problem_at_least(problem, request.amount, options, result);
    case UPPER_BOUND:
        return mindist_problem_upper_bound(problem, request.amount, options, result);
    case ESTIMATE:
        return mindist_problem_estimate(problem, options, result);
    case DISTANCE_TO:
        return mindist_problem_distance_to(problem, request.target, options, result);
    case COUNT:
        return mindist_problem_words(problem, request.amount, request.counts, NULL, options, result);
    case WORDS:
        return mindist_problem_words(problem, request.amount, request.counts, KeepWord, options, result);
    case VISIT:
        return mindist_problem_words(problem, request.amount, request.counts, VisitWord, options, result);
    case DISTRIBUTION:
        return mindist_problem_weight_distribution(problem, KeepCount, options, result);
    case ENUMERATORS:
        return mindist_problem_weight_enumerators(problem, KeepCount, options, result);
    case COSETS:
        return mindist_problem_covering_radius(problem, KeepCount, options, result);
    }
    return MINDIST_ERROR_ARGUMENT;
}

static Request ReadRequest(Call * call, Obj question, int greatestWeight)
{
    Request request = { .kind = GetInteger(question, "kind"), .amount = GetInteger(question, "amount") };
    // The rows of a punctured code are longer than its words.
    if (call->rowLength > call->wordLength)
        call->rowLength = call->wordLength;
    if (request.kind == DISTANCE_TO && (request.target = Allocate(call, call->entryBytes * call->rowLength)))
        EncodeRow(call, Get(question, "target"), 1, request.target);
    if (request.kind == COUNT || request.kind == WORDS || request.kind == VISIT)
        request.counts = Allocate(call, (greatestWeight + 1) * sizeof(uint64_t));
    return request;
}

static Obj Answer(Call * call, Obj input, Obj question)
{
    int             greatestWeight = Get(input, "greatestWeight") ? GetInteger(input, "greatestWeight") : call->n;
    Request         request = ReadRequest(call, question, greatestWeight);
    mindist_options options = ReadOptions(call, Get(input, "options"));
    mindist_result  result = { .size = sizeof result, .dimension = -1, .upper = greatestWeight };
    char            proof[PROOF_SIZE];
    proof[0] = 0;
    options.proof = proof;
    options.proof_size = Get(question, "wantsProof") ? PROOF_SIZE : 0;
    char statement[STATEMENT_SIZE];
    statement[0] = 0;
    options.statement = statement;
    options.statement_size = STATEMENT_SIZE;
    size_t budget = options.memory ? options.memory : (size_t)1 << 30;
    call->room = budget / (call->wordLength + BYTES_BESIDE_A_WORD) * call->wordLength;

    int status = MakeProblem(call, input, Get(input, "rows"), &result);
    options.time_limit = SecondsLeft(call);
    if (status == 0)
        status = Ask(call->problems[call->problemCount - 1], request, &options, &result);

    Obj answer = NEW_PREC(8);
    Put(answer, "dimension", result.dimension < 0 ? Fail : INTOBJ_INT(result.dimension));
    Put(answer, "lower", INTOBJ_INT(result.lower));
    Put(answer, "upper", INTOBJ_INT(result.upper < greatestWeight ? result.upper : greatestWeight));
    Put(answer, "word", result.has_word ? Vector(call, options.word) : Fail);
    if (options.proof_size) {
        Put(answer, "proof", MakeString(proof));
        Put(answer, "assumed", result.assumed ? True : False);
        Put(answer, "resumed", result.resumed ? True : False);
    }
    if (statement[0])
        Put(answer, "statement", MakeString(statement));
    if (call->interrupted)
        Put(answer, "interrupted", True);
    if (request.kind == UPPER_BOUND) {
        Put(answer, "foundAfter", NEW_MACFLOAT(result.found_after));
        Put(answer, "timesMetAgain", ObjInt_UInt8(result.times_met_again));
    }
    if (request.kind == ESTIMATE) {
        Put(answer, "seconds", NEW_MACFLOAT(result.estimated_seconds));
        Put(answer, "leastSeconds", NEW_MACFLOAT(result.least_seconds));
        Put(answer, "mostSeconds", NEW_MACFLOAT(result.most_seconds));
    }
    if (request.counts)
        PutCensus(call, answer, request.counts, result.counted_weight, request.kind == WORDS && status >= 0);
    if (request.kind >= DISTRIBUTION && status >= 0)
        Put(answer, "decimals", MakeStringWithLen(call->kept.bytes, call->kept.size));
    else if ((request.kind == DISTANCE || request.kind == AT_LEAST || request.kind == COUNT) && call->kept.size)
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
    double timeLimit = GetSeconds(Get(input, "options"), "timeLimit");
    Call   call = {
        .report = Get(question, "report"),
        .visit = Get(question, "visit"),
        .scratch = NEW_PLIST(T_PLIST, GetInteger(input, "wordLength")),
        .nextReport = 1,
        .deadline = timeLimit ? Now() + timeLimit : 0,
    };
    SetShape(&call, input);
    return AnswerAndRelease(&call, input, question);
}

static StructGVarFunc GVarFuncs[] = {
    GVAR_FUNC_2ARGS(MINDIST_CALL, input, question),
    GVAR_FUNC_2ARGS(MINDIST_DESCRIBE, text, q),
    GVAR_FUNC_3ARGS(MINDIST_SCREEN, inputs, matrices, question),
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
