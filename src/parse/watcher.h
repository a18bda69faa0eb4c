/* How the stages let someone look over their shoulder, without knowing what for. */
#pragma once

#include "io/input.h"
#include "order/key.h"

typedef struct {
    void *context;

    /* These come from any thread. What they find in a block they note in the block. */
    void (*inspect)(void *context, Block *);
    bool (*cares_for)(void *context, const Key *);
    void (*doubt)(void *context, Block *, const Key *,
                  Span line);                             /* its normalized key was doubtful */
    void (*drop)(void *context, Span kept, Span dropped); /* under -u; may be NULL */

    /* These come in the order of the input. The first is of -m, and may be NULL. */
    void (*disorder)(void *context, Block *, Span line);
    void (*arrive)(void *context, Block *); /* it has its place now */
} Watcher;
