/*
 * The part that most sinks have in common. A stage takes its lines one at a time, and what it puts
 * out is gathered and passed on in large writes. Its own state is a struct that starts with a
 * Stage.
 */
#pragma once

#include "sinks/sinks.h"

typedef struct Stage {
    const Framing *framing;
    Sink next;
    void (*take)(struct Stage *, Span line); /* the line is followed by its delimiter */
    void (*end)(struct Stage *); /* optional: puts out what is held back, and frees it */
    bool looks_back;             /* it uses `previous` */

    Span previous; /* the line before the one that is being taken; at first, its `at` is NULL */
    bool full;     /* this stage or the next has found that no more lines are wanted */
    Buffer copy;   /* of the previous line, between writes */
    Buffer out;
} Stage;

/* The sink has a copy of the state, which has that size. Set the Stage's first five members. */
Sink stage_sink(const Stage *, size_t size);

/* Puts out text that ends with a whole line. The start of that line may be in `out` already. */
void stage_put(Stage *, Span text);
