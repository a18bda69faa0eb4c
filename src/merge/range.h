/*
 * --from and --before keep the lines in one range of the order. Each gives a line, its bound.
 *
 * A sort leaves the other lines out as it reads them (range_sift). A merge reads only the part of
 * each file that bisection finds (range_narrow). As that is not possible for every file, it also
 * filters what it has merged (range_sink).
 */
#pragma once

#include "io/input.h"
#include "io/sink.h"
#include "order/key.h"

typedef struct {
    Span line; /* its `at` is NULL if the range is open at this end */
    Buffer copy;

    /* What the comparisons have shown. Advice warns of a bound that splits the lines of one key. */
    atomic_bool met;       /* the input has this very line */
    atomic_bool parts_tie; /* a line with the same keys goes before it, by the last resort */
} Bound;

typedef struct {
    const Ordering *ordering;
    const Framing *framing;
    Ledger *ledger; /* If it is set, range_sift books the other lines there. */
    Bound from, before;
    bool met_disorder; /* An input of -m is not sorted, so any of its lines may be in the range. */
} Range;

/* Either line may be NULL. Both are copied. */
void range_open(Range *, const Ordering *, const Framing *, const char *from, const char *before);
void range_close(Range *);

/* Copies the lines that are in the range to `kept`, and returns them. Any thread may call it. */
Span range_sift(Range *, Span text, Buffer *kept);

bool precedes_bound(const Range *, Span line, Bound *);

/* Passes on the merged lines that are in the range, and wants no more once they are past it. */
Sink range_sink(Range *, Sink next);

/* bisect.c limits the reading of a sorted file to the range, and returns whether it could. */
bool range_narrow(Range *, Input *);
