// Copies matrices out of GAP.

#include "call.h"
// From GAP 4.15 on, the include path is a folder below the kernel's headers.
#if __has_include("vecgf2.h")
#include "vec8bit.h"
#include "vecgf2.h"
#else
#include "../vec8bit.h"
#include "../vecgf2.h"
#endif

#include <stdio.h>
#include <string.h>

// Checks with more places are passed as a sparse matrix, if at most one in so many is nonzero.
enum { LARGEST_QUICK_MATRIX = 1 << 22, SPARSENESS = 16 };

// The four bits of each number, lowest first.
static const uint8_t BITS_OF[16][4] = {
    { 0, 0, 0, 0 }, { 1, 0, 0, 0 }, { 0, 1, 0, 0 }, { 1, 1, 0, 0 }, { 0, 0, 1, 0 }, { 1, 0, 1, 0 }, { 0, 1, 1, 0 }, { 1, 1, 1, 0 },
    { 0, 0, 0, 1 }, { 1, 0, 0, 1 }, { 0, 1, 0, 1 }, { 1, 1, 0, 1 }, { 0, 0, 1, 1 }, { 1, 0, 1, 1 }, { 0, 1, 1, 1 }, { 1, 1, 1, 1 },
};

// Raises an error about the matrix that is being read. `cause` may take two integers.
static void Refuse(const Call * call, const char * cause, Int first, Int second)
{
    const char * name = call->matrixName;
    char         format[160];
    snprintf(format, sizeof format, "MinDist: %s%s%s", name ? name : "", name ? ": " : "", cause);
    ErrorMayQuit(format, first, second);
}

// The number of a field element or an integer, or -1.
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

// Reading a compressed vector as a list would call a GAP method for each entry.
static int IsPacked(const Call * call, Obj row)
{
    return row && call->p == 2 && IS_GF2VEC_REP(row) && (Int)LEN_GF2VEC(row) == call->rowLength;
}

// The same for a vector that is compressed over the field itself, if that has more than two elements.
static int HasPackedBytes(const Call * call, Obj row)
{
    return row && call->p != 4 && IS_VEC8BIT_REP(row) && (int)FIELD_VEC8BIT(row) == call->q
        && (Int)LEN_VEC8BIT(row) == call->rowLength;
}

static void EncodePackedBytes(const Call * call, Obj row, uint8_t * bytes)
{
    Obj           info = GetFieldInfo8Bit(call->q);
    const UInt1 * packed = CONST_BYTES_VEC8BIT(row), * entryOf = GETELT_FIELDINFO_8BIT(info);
    // Within such a vector, GAP has a numbering of its own.
    uint8_t numberOf[256];
    for (int own = 0; own < call->q; own++)
        numberOf[own] = Encode(call, FFE_FELT_FIELDINFO_8BIT(info, own));
    int n = call->rowLength, perByte = ELS_BYTE_FIELDINFO_8BIT(info);
    for (int place = 0; place < perByte; place++)
        for (int j = place, byte = 0; j < n; j += perByte)
            bytes[j] = numberOf[entryOf[256 * place + packed[byte++]]];
}

void EncodeRow(const Call * call, Obj row, Int number, uint8_t * bytes)
{
    Int n = call->rowLength;
    if (IsPacked(call, row) && call->entryBytes == 1) {
        const UInt * blocks = CONST_BLOCKS_GF2VEC(row);
        Int          j = 0;
        for (; j + 4 <= n; j += 4)
            memcpy(bytes + j, BITS_OF[blocks[j / BIPEB] >> j % BIPEB & 15], 4);
        for (; j < n; j++)
            bytes[j] = blocks[j / BIPEB] >> j % BIPEB & 1;
        return;
    }
    if (HasPackedBytes(call, row)) {
        EncodePackedBytes(call, row, bytes);
        return;
    }
    if (!row || !IS_LIST(row) || LEN_LIST(row) != n)
        Refuse(call, "row %d is not a list of length %d", number, n);
    for (Int j = 0; j < n; j++) {
        int entry = Encode(call, ELM0_LIST(row, j + 1));
        if (entry < 0)
            Refuse(call, "the entry in row %d, column %d is not in the field", number, j + 1);
        if (call->entryBytes == 1)
            bytes[j] = entry;
        else
            ((uint16_t *)bytes)[j] = entry;
    }
}

static void Rest(Call * call, int hasMore)
{
    TakeInterrupt();
    call->outOfTime = call->deadline && hasMore && Now() > call->deadline;
}

// Returns the number of entries that a sparse matrix keeps of a row, and writes them unless `columns` is NULL.
static size_t Compress(const Call * call, Obj row, Int number, uint8_t * scratch, int * columns, uint8_t * entries)
{
    size_t count = 0;
    if (row && IS_PREC(row)) {
        Obj indices = Get(row, "indices"), values = Get(row, "entries");
        count = LEN_LIST(indices);
        for (size_t j = 0; columns && j < count; j++) {
            int byte = Encode(call, ELM0_LIST(values, j + 1));
            columns[j] = INT_INTOBJ(ELM_LIST(indices, j + 1)) - 1;
            if (byte < 0)
                Refuse(call, "the entry in row %d, column %d is not in the field", number, columns[j] + 1);
            entries[j] = byte;
        }
        return count;
    }
    int isPacked = IsPacked(call, row);
    if (!isPacked)
        EncodeRow(call, row, number, scratch);
    for (int j = 0; j < call->rowLength; j++) {
        UInt rest = isPacked ? CONST_BLOCKS_GF2VEC(row)[j / BIPEB] >> j % BIPEB : 1;
        uint8_t byte = isPacked ? rest & 1 : scratch[j];
        if (byte && columns) {
            columns[count] = j;
            entries[count] = byte;
        }
        count += byte != 0;
        if (!rest)
            j |= BIPEB - 1;
    }
    return count;
}

// Leaves `entries` NULL if the rows so far have more than one entry in `sparseness` places.
static Rows EncodeSparse(Call * call, Obj rows, size_t sparseness)
{
    size_t    count = LEN_LIST(rows), n = call->rowLength;
    size_t *  starts = Allocate(call, (count + 1) * sizeof(size_t));
    uint8_t * scratch = Allocate(call, n);
    for (size_t i = 0; !call->outOfMemory && !call->outOfTime && i < count; i++) {
        starts[i + 1] = starts[i] + Compress(call, ELM0_LIST(rows, i + 1), i + 1, scratch, NULL, NULL);
        if (starts[i + 1] * sparseness > (i + 1 + count / 64) * n)
            return (Rows){ 0 };
        Rest(call, 1);
    }
    int *     columns = starts ? Allocate(call, starts[count] * sizeof(int)) : NULL;
    uint8_t * entries = starts ? Allocate(call, starts[count]) : NULL;
    for (size_t i = 0; !call->outOfMemory && !call->outOfTime && i < count; i++) {
        Obj row = ELM0_LIST(rows, i + 1);
        // A break loop may have changed it.
        if (Compress(call, row, i + 1, scratch, NULL, NULL) != starts[i + 1] - starts[i])
            Refuse(call, "row %d has changed", i + 1, 0);
        Compress(call, row, i + 1, scratch, columns + starts[i], entries + starts[i]);
        Rest(call, i + 1 < count);
    }
    return (Rows){ .entries = entries, .starts = starts, .columns = columns };
}

Rows EncodeRows(Call * call, Obj rows, int areChecks)
{
    size_t count = LEN_LIST(rows), places = count * call->rowLength;
    // Only the X checks or the Z checks may be records, so that one is at an end if any is.
    Obj ends[] = { ELM0_LIST(rows, 1), ELM0_LIST(rows, count ? count : 1) };
    int hasRecords = (ends[0] && IS_PREC(ends[0])) || (ends[1] && IS_PREC(ends[1]));
    if (hasRecords && call->entryBytes > 1)
        Refuse(call, "a sparse matrix needs a field up to GF(256)", 0, 0);
    if (hasRecords)
        return EncodeSparse(call, rows, 0);
    areChecks = areChecks && call->entryBytes == 1;
    Rows sparse = areChecks && places > LARGEST_QUICK_MATRIX ? EncodeSparse(call, rows, SPARSENESS) : (Rows){ 0 };
    if (sparse.entries)
        return sparse;
    if (places > (size_t)1 << 31)
        Refuse(call, "a matrix with more than 2^31 entries must be sparse", 0, 0);
    uint8_t * bytes = Allocate(call, call->entryBytes * places);
    for (size_t i = 0; bytes && i < count && !call->outOfTime; i++) {
        EncodeRow(call, ELM0_LIST(rows, i + 1), i + 1, bytes + i * call->entryBytes * call->rowLength);
        Rest(call, i + 1 < count);
    }
    return (Rows){ .entries = bytes };
}
