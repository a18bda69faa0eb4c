/*
 * The callbacks through which advice/ sees the input, so that the stages need know nothing of it.
 */
#pragma once

#include "io/input.h"
#include "order/key.h"

typedef struct {
    void *context;

    /* These come from any thread. What they find in a block they note in the block. */
    void (*inspect)(void *context, Block *);
    bool (*cares_for)(void *context, const Key *);
    void (*doubt)(void *context, Block *, const Key *,
                  Span line);                             /* the key looks misread in this line */
    void (*drop)(void *context, Span kept, Span dropped); /* under -u; may be NULL */

    /*
     * `arrive` comes for each block in the order of the input, once the block has its place. After
     * that, `disorder` may tell of a line in it that is out of order for -m. It may be NULL.
     */
    void (*disorder)(void *context, Block *, Span line);
    void (*arrive)(void *context, Block *);
} Watcher;
