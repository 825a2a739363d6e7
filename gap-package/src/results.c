// Hands words, counts and progress from the library to GAP.

#include "call.h"

Obj CallWithCatch, CopyToVectorRep;

Obj Vector(const Call * call, const uint8_t * entries)
{
    // GAP may have noted properties of the last word, such as that it was sorted.
    RetypeBag(call->scratch, T_PLIST);
    Obj *       places = ADDR_OBJ(call->scratch) + 1;
    const Obj * elements = CONST_ADDR_OBJ(call->elements) + 1;
    for (int j = 0; j < call->wordLength; j++)
        places[j] = elements[call->entryBytes == 1 ? entries[j] : entries[2 * j] + 256 * entries[2 * j + 1]];
    SET_LEN_PLIST(call->scratch, call->wordLength);
    CHANGED_BAG(call->scratch);
    // GAP compresses no vector over a larger field, or over Z4.
    if (call->q > 256 || call->p == 4)
        return SHALLOW_COPY_OBJ(call->scratch);
    return CALL_2ARGS(CopyToVectorRep, call->scratch, INTOBJ_INT(call->q));
}

// Returns nonzero if the function raised an error.
static int CallSafely(Obj function, Obj argument)
{
    Obj arguments = NEW_PLIST(T_PLIST, 1);
    PushPlist(arguments, argument);
    return ELM_LIST(CALL_2ARGS(CallWithCatch, function, arguments), 1) != True;
}

int OnProgress(const mindist_progress * progress, void * data)
{
    Call * call = data;
    // An interrupt that came while the problem was made also stops the question.
    if (call->interrupted)
        return 1;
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

void OnSnapshot(const uint8_t * bytes, size_t size, void * data)
{
    Keep(data, bytes, size);
}

// Past the budget, words are only counted.
int KeepWord(const uint8_t * word, void * data)
{
    Call * call = data;
    return call->kept.size < call->room && Keep(call, word, call->wordLength);
}

// Hands over a plain list, since compressing it runs GAP code.
int VisitWord(const uint8_t * word, void * data)
{
    Call * call = data;
    Obj    list = NEW_PLIST(T_PLIST, call->wordLength);
    for (int j = 0; j < call->wordLength; j++)
        SET_ELM_PLIST(list, j + 1, ELM_PLIST(call->elements, word[j] + 1));
    SET_LEN_PLIST(list, call->wordLength);
    return CallSafely(call->visit, list);
}

int KeepCount(int weight, const char * count, void * data)
{
    (void)weight;
    return (((Call *)data)->kept.size > 0 && Keep(data, " ", 1)) || Keep(data, count, strlen(count));
}

// Adds the counts up to `weight`, and the words if all were kept.
void PutCensus(Call * call, Obj answer, const uint64_t * counts, int weight, int isListed)
{
    Obj      list = NEW_PLIST(T_PLIST, weight + 1);
    uint64_t total = 0;
    for (int w = 0; w <= weight; total += counts[w++])
        PushPlist(list, ObjInt_UInt8(counts[w]));
    Put(answer, "counts", list);
    if (!isListed || total * call->wordLength != call->kept.size)
        return;
    // Whether GAP's workspace can grow by that much.
    void * volatile trial = malloc(call->kept.size + total * BYTES_BESIDE_A_WORD + 1);
    call->outOfMemory |= !trial;
    free(trial);
    Obj words = NEW_PLIST(T_PLIST, 0);
    for (size_t at = 0; at < call->kept.size && !call->outOfMemory; at += call->wordLength)
        PushPlist(words, Vector(call, (const uint8_t *)call->kept.bytes + at));
    Put(answer, "words", words);
}
