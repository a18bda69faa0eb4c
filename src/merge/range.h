/* --from and --before: the lines in one range of the order. */
#pragma once

#include "io/input.h"
#include "io/sink.h"
#include "order/key.h"

typedef struct {
    Span line; /* its `at` is NULL if that end is open */
    Buffer copy;
    atomic_bool met;       /* a line of the input is the same */
    atomic_bool parts_tie; /* one with the same keys goes before it, by the last resort */
} Bound;

typedef struct {
    const Ordering *ordering;
    const Framing *framing;
    Bound from, before;
    bool met_disorder; /* in an input of -m, so any of its lines may be in the range */
} Range;

/* Either line may be NULL. */
void range_open(Range *, const Ordering *, const Framing *, const char *from, const char *before);
void range_close(Range *);

/* Of lines in any order, on any thread. The result lies in `kept`. */
Span range_sift(Range *, Span text, Buffer *kept);

bool precedes_bound(const Range *, Span line, Bound *);

/* Passes on the merged lines that are in the range, and wants no more once they are past it. */
Sink range_sink(Range *, Sink next);

/* bisect.c has only the range read of a sorted file, if that can be found by bisection. */
void range_narrow(Range *, Input *);
