// Makes the library's problem of a code, and of the options that change the code or restrict its words.

#include "call.h"

#include <stdio.h>

static mindist_problem ** NewProblem(Call * call)
{
    call->problems[call->problemCount] = NULL;
    return &call->problems[call->problemCount++];
}

static mindist_problem * LastProblem(const Call * call)
{
    return call->problems[call->problemCount - 1];
}

// `options` with the time limit and the progress callback.
static mindist_options Stoppable(Call * call, mindist_options options)
{
    options.size = sizeof options;
    options.time_limit = SecondsLeft(call);
    options.progress = OnProgress;
    options.user_data = call;
    return options;
}

// `options` say what the rows are. Returns a status.
static int FromRows(Call * call, Obj list, mindist_options options, mindist_result * result)
{
    Rows rows = EncodeRows(call, list, options.parity_check || options.code_kind);
    if (call->outOfMemory)
        return MINDIST_ERROR_TOO_LARGE;
    if (call->outOfTime) {
        strcpy(result->message, "the time limit passed");
        return MINDIST_STOPPED_TIME_LIMIT;
    }
    options = Stoppable(call, options);
    options.row_starts = rows.starts;
    options.columns = rows.columns;
    int k = LEN_LIST(list), n = call->rowLength / (options.code_kind == MINDIST_CODE_STABILIZER ? 2 : 1);
    if (call->q > 256)
        return mindist_problem_new_large((const uint16_t *)rows.entries, k, n, call->q, NewProblem(call), &options, result);
    return mindist_problem_new(rows.entries, k, n, call->q, NewProblem(call), &options, result);
}

// The `rows` are a text if the code is given by its polynomials.
static int FromInput(Call * call, Obj input, Obj rows, mindist_result * result)
{
    Obj             given = Get(input, "options");
    mindist_options meaning = {
        .parity_check = Get(given, "parityCheck") == True,
        .code_kind = GetInteger(given, "codeKind"),
        .x_rows = GetInteger(given, "xRows"),
        .subsystem = Get(given, "subsystem") == True,
    };
    SetShape(call, input);
    if (Get(input, "hasPolynomials"))
        return mindist_problem_from_polynomials(CONST_CSTR_STRING(rows), call->q, NewProblem(call), result);
    return FromRows(call, rows, meaning, result);
}

// Puts the name of the option whose matrix was read in front of the message of a negative status.
static int Named(Call * call, int status, mindist_result * result)
{
    if (status < 0) {
        char cause[sizeof result->message];
        strcpy(cause, result->message);
        snprintf(result->message, sizeof result->message, "%s: %.240s", call->matrixName, cause);
    }
    call->matrixName = NULL;
    return status;
}

static int Puncture(Call * call, Obj list, mindist_result * result)
{
    int   count = LEN_LIST(list);
    int * columns = Allocate(call, count * sizeof(int));
    if (!columns)
        return MINDIST_ERROR_TOO_LARGE;
    for (int i = 0; i < count; i++)
        columns[i] = INT_INTOBJ(ELM_LIST(list, i + 1)) - 1;
    const mindist_problem * code = LastProblem(call);
    mindist_options         options = Stoppable(call, (mindist_options){ 0 });
    return mindist_problem_punctured(code, columns, count, NewProblem(call), &options, result);
}

static int PlaceInside(Call * call, Obj input, Obj outerInput, mindist_result * result)
{
    const mindist_problem * code = LastProblem(call);
    call->matrixName = "inside";
    int status = Named(call, FromInput(call, outerInput, Get(outerInput, "rows"), result), result);
    SetShape(call, input);
    const mindist_problem * outer = LastProblem(call);
    mindist_options         options = Stoppable(call, (mindist_options){ 0 });
    return status < 0 ? status : mindist_problem_inside(code, outer, NewProblem(call), &options, result);
}

static int Restrict(Call * call, Obj logicals, Obj outside, mindist_result * result)
{
    const mindist_problem * code = LastProblem(call);
    // These rows have n entries, also beside stabilizers (X|Z).
    call->rowLength = call->n;
    call->matrixName = logicals ? "logicals" : "outside";
    int status = Named(call, FromRows(call, logicals ? logicals : outside, (mindist_options){ 0 }, result), result);
    const mindist_problem * rows = LastProblem(call);
    if (status < 0)
        return status;
    return (logicals ? mindist_problem_with_logicals : mindist_problem_outside)(code, rows, NewProblem(call), result);
}

// Returns a status. The problem is then the last of the call's `problems`.
int MakeProblem(Call * call, Obj input, Obj rows, mindist_result * result)
{
    Obj logicals = Get(input, "logicals"), outside = Get(input, "outside");
    int status = FromInput(call, input, rows, result);
    if (status == 0 && Get(input, "metric")) {
        const mindist_problem * code = LastProblem(call);
        status = mindist_problem_with_metric(code, GetInteger(input, "metric"), NewProblem(call), result);
    }
    if (status == 0 && Get(input, "punctured"))
        status = Puncture(call, Get(input, "punctured"), result);
    if (status == 0 && Get(input, "inside"))
        status = PlaceInside(call, input, Get(input, "inside"), result);
    if (status == 0 && (logicals || outside))
        status = Restrict(call, logicals, outside, result);
    return status;
}

// The length `n`, the field size `q` and the `kind` of the code in a text of polynomials, or else a `message`.
Obj FuncMINDIST_DESCRIBE(Obj self, Obj text, Obj q)
{
    (void)self;
    mindist_problem * problem;
    mindist_result    result = { .size = sizeof result };
    int               n = 0, fieldSize = 0, kind = 0;
    int               status = mindist_problem_from_polynomials(CONST_CSTR_STRING(text), INT_INTOBJ(q), &problem, &result);
    mindist_problem_describe(problem, &n, &fieldSize, &kind);
    mindist_problem_free(problem);
    Obj description = NEW_PREC(3);
    Put(description, "n", INTOBJ_INT(n));
    Put(description, "q", INTOBJ_INT(fieldSize));
    Put(description, "kind", INTOBJ_INT(kind));
    if (status < 0)
        Put(description, "message", MakeString(result.message));
    return description;
}
