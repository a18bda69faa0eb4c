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

    Sink next;
    bool entered, left;
} Range;

/* Either line may be NULL. */
void range_open(Range *, const Ordering *, const Framing *, const char *from, const char *before);
void range_close(Range *);

/* Of lines in any order, on any thread. The result lies in `kept`. */
Span range_sift(Range *, Span text, Buffer *kept);

/* Of sorted lines, on their way to `next`. It wants no more once they are past the range. */
Sink range_sink(Range *, Sink next);

/* Has only the range read of a sorted file, if that can be found by bisection. */
void range_narrow(Range *, Input *);
