/* A slice is a part of each stream, all that lies between two bounds. One thread merges it. */
#pragma once

#include "merge/merge.h"

typedef struct {
    Part *parts;
    size_t count;

    Span merged; /* lines, or frames of numbers */
    bool packed;
    Totals dropped; /* by -u */
    Buffer entrants, numbers, exceptions, out, cursors;
} Slice;

typedef enum { AS_TEXT, PACKED_IF_NUMBERS } Rendering;

/* Returns false if a part is out of order. */
bool slice_merge(Slice *, const Merger *, Trust, Rendering);

void slice_free(Slice *);
