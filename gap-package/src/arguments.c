// Copies options out of GAP.

#include "call.h"

static void * CopyString(Call * call, Obj string)
{
    void * copy = string ? Allocate(call, GET_LEN_STRING(string)) : NULL;
    return copy ? memcpy(copy, CONST_CHARS_STRING(string), GET_LEN_STRING(string)) : NULL;
}

// The options of a question, but for its time limit.
// `given` was checked by MINDIST.Options, and holds small integers, floats and strings only.
mindist_options ReadOptions(Call * call, Obj given)
{
    Obj   images = Get(given, "automorphisms");
    Obj   resume = Get(given, "resume");
    Int   imageCount = images ? LEN_LIST(images) : 0;
    int * automorphisms = imageCount ? Allocate(call, imageCount * sizeof(int)) : NULL;
    for (Int i = 0; automorphisms && i < imageCount; i++)
        automorphisms[i] = INT_INTOBJ(ELM_LIST(images, i + 1)) - 1;
    return (mindist_options){
        .size = sizeof(mindist_options),
        .memory = GetInteger(given, "memory"),
        .checkpoint_interval = GetSeconds(given, "checkpointInterval"),
        .seed = GetInteger(given, "seed"),
        .threads = GetInteger(given, "threads"),
        .algorithm = GetInteger(given, "algorithm"),
        .kernel = GetInteger(given, "kernel"),
        .lower_bound = GetInteger(given, "lowerBound"),
        .no_symmetry = Get(given, "symmetry") == False,
        .saved_rows = GetInteger(given, "savedRows"),
        .unrolling = GetInteger(given, "unrolling"),
        .scalar = Get(given, "scalar") == True,
        .automorphism_count = imageCount ? imageCount / call->n : 0,
        .automorphisms = automorphisms,
        .word = Allocate(call, call->entryBytes * call->wordLength),
        .progress = OnProgress,
        .user_data = call,
        .checkpoint = CopyString(call, Get(given, "checkpoint")),
        .snapshot = OnSnapshot,
        .resume = CopyString(call, resume),
        .resume_size = resume ? GET_LEN_STRING(resume) : 0,
        .target = GetInteger(given, "target"),
        .certificate = CopyString(call, Get(given, "certificate")),
        .sector = GetInteger(given, "sector"),
    };
}
