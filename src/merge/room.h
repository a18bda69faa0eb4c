/* How much memory a merge takes, and what follows from that for lookaheads and the fan-in. */
#pragma once

#include "merge/merge.h"

/* The memory for the slices of all threads. The rest of the workspace is for the lookaheads. */
size_t memory_for_slices(const Merger *);

/* What a thread needs for a part that is the whole front of the stream. */
size_t memory_for_part(const Parser *, const Stream *);

/* The lookahead for each of `count` streams, with which all threads have room for a slice. */
size_t lookahead_for(const Merger *, size_t count);

/* The lengths of the longest lines of some streams: the greatest, and their sum. */
typedef struct {
    size_t most, sum;
} LongLines;

/* How many of those streams one tournament has room for. That is at least two. */
size_t most_streams(const Merger *, LongLines);
