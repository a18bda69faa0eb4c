/*
 * Under -u and --tally, a line that the same thread has seen before need not be sorted. Looking it
 * up costs time and memory, so a thread does that only as far as its finds have paid for it.
 */
#pragma once

#include "base/line_table.h"
#include "io/framing.h"

/* Each thread has its own. All zeros has seen nothing. */
typedef struct {
    LineTable seen; /* the value says how often a line was left out */
    int64_t debt;   /* the lookups that failed, less the credit that has been earned */
    Buffer kept;
} Repeats;

/* Returns the text without lines that were seen before. That is valid until the next call. */
Span leave_out_repeats(Repeats *, const Framing *, Span text, size_t memory);

/* Adds how often each line was left out to `totals`, unless that is NULL, and frees all. */
void repeats_close(Repeats *, LineTable *totals);
