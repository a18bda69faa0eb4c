/* A slice is a part of each stream, all that lies between two bounds. One thread merges it. */
#pragma once

#include "merge/merge.h"

typedef struct {
    Part *parts;
    size_t count;

    Span merged; /* lines, or frames of numbers if `packed` */
    bool packed;
    Totals dropped; /* by -u */
    Buffer entrants, numbers, exceptions, out, cursors;
} Slice;

typedef enum { AS_TEXT, PACKED_IF_NUMBERS } Rendering;

/*
 * Merges the parts, which the caller has allocated and taken off the streams, into `merged`. That
 * is valid until the next take. Returns false if a part is out of order.
 */
bool slice_merge(Slice *, const Merger *, Trust, Rendering);

void slice_free(Slice *); /* with its parts */
