// Tests many candidates in one call of the library.

#include "call.h"

typedef struct {
    Call call;
    // The problems of the first `count` candidates.
    mindist_problem ** problems;
    int                count;
} Screening;

static Obj Screen(Screening * screening, Obj inputs, Obj matrices, Obj question)
{
    Call *         call = &screening->call;
    mindist_result result = { .size = sizeof result };
    int            status = 0, total = LEN_LIST(inputs);
    while (status == 0 && screening->count < total) {
        status = MakeProblem(call, ELM_LIST(inputs, screening->count + 1), ELM_LIST(matrices, screening->count + 1), &result);
        if (status == 0)
            screening->problems[screening->count++] = call->problems[--call->problemCount];
        Release(call);
    }
    mindist_options options = ReadOptions(call, Get(question, "options"));
    int8_t *        verdicts = Allocate(call, total);
    options.time_limit = GetSeconds(Get(question, "options"), "timeLimit");
    if (status == 0 && !call->outOfMemory)
        status = mindist_at_least_each((const mindist_problem * const *)screening->problems, total,
            GetInteger(question, "amount"), GetInteger(question, "leastDimension"), verdicts, &options, &result);

    Obj answer = NEW_PREC(4), list = NEW_PLIST(T_PLIST, total);
    for (int i = 0; status >= 0 && !call->outOfMemory && i < total; i++)
        PushPlist(list, verdicts[i] < 0 ? Fail : verdicts[i] ? True : False);
    Put(answer, "verdicts", list);
    Put(answer, "made", INTOBJ_INT(screening->count));
    if (call->interrupted)
        Put(answer, "interrupted", True);
    else if (status < 0 || call->outOfMemory)
        Put(answer, "message", MakeString(call->outOfMemory ? "there is not enough memory" : result.message));
    return answer;
}

static void Finish(Screening * screening)
{
    Release(&screening->call);
    while (screening->count > 0)
        mindist_problem_free(screening->problems[--screening->count]);
    free(screening->problems);
}

// Frees the memory of the screening, also if an error jumps out.
static Obj ScreenAndFinish(Screening * volatile screening, Obj inputs, Obj matrices, Obj question)
{
    Obj volatile answer = 0;
    GAP_TRY
    {
        answer = Screen(screening, inputs, matrices, question);
    }
    GAP_CATCH
    {
        Finish(screening);
        GAP_THROW();
    }
    Finish(screening);
    return answer;
}

// Each candidate has a record from MINDIST.Input, and the rows that stand in place of that record's own.
Obj FuncMINDIST_SCREEN(Obj self, Obj inputs, Obj matrices, Obj question)
{
    (void)self;
    Screening screening = {
        .call = { .report = Get(question, "report"), .nextReport = 1 },
        .problems = calloc(LEN_LIST(inputs) + 1, sizeof(mindist_problem *)),
    };
    if (!screening.problems)
        ErrorMayQuit("MinDist: there is not enough memory", 0, 0);
    return ScreenAndFinish(&screening, inputs, matrices, question);
}
