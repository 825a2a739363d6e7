// The clock and the memory of a call, and GAP's records.

#include "call.h"

#include <time.h>

double Now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

// The time limit for the library, which takes zero for none.
double SecondsLeft(const Call * call)
{
    double left = call->deadline - Now();
    return !call->deadline ? 0 : left > 0 ? left : 1e-9;
}

void * Allocate(Call * call, size_t size)
{
    void * memory = call->blockCount < MOST_BLOCKS ? calloc(size + 1, 1) : NULL;
    if (memory)
        return call->blocks[call->blockCount++] = memory;
    call->outOfMemory = 1;
    return NULL;
}

void Release(Call * call)
{
    while (call->blockCount > 0)
        free(call->blocks[--call->blockCount]);
    free(call->kept.bytes);
    call->kept = (Buffer){ 0 };
    while (call->problemCount > 0)
        mindist_problem_free(call->problems[--call->problemCount]);
}

// Takes the field and the lengths from a record of MINDIST.Input.
void SetShape(Call * call, Obj input)
{
    Obj field = Get(input, "field");
    call->n = GetInteger(input, "n");
    call->rowLength = GetInteger(input, "rowLength");
    call->wordLength = GetInteger(input, "wordLength");
    call->p = GetInteger(field, "p");
    call->q = GetInteger(field, "q");
    call->entryBytes = call->q > 256 ? 2 : 1;
    call->elements = Get(field, "elements");
    call->powers = Get(field, "powers");
}

// Returns nonzero if there is no memory.
int Keep(Call * call, const void * bytes, size_t size)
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

// GAP's number for the name of a component. The name must be a string literal, since it is remembered by its address.
// GAP's own look-ups would take as long as the search of a small code.
static UInt Component(const char * name)
{
    enum { PLACES = 1021 };
    static const char * names[PLACES];
    static UInt         components[PLACES];
    size_t              place = (uintptr_t)name % PLACES;
    if (names[place] != name) {
        components[place] = RNamName(name);
        names[place] = name;
    }
    return components[place];
}

// 0 if it is not bound.
Obj Get(Obj record, const char * name)
{
    UInt component = LEN_PREC(record) ? Component(name) : 0;
    return component && IsbPRec(record, component) ? ElmPRec(record, component) : 0;
}

Int GetInteger(Obj record, const char * name)
{
    Obj value = Get(record, name);
    return value ? INT_INTOBJ(value) : 0;
}

double GetSeconds(Obj record, const char * name)
{
    Obj value = Get(record, name);
    return value ? VAL_MACFLOAT(value) : 0;
}

void Put(Obj record, const char * name, Obj value)
{
    AssPRec(record, Component(name), value);
}
