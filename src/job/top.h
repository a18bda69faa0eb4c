/*
 * --top=N in one pass. Whenever enough lines have gathered, the batch is sorted and cut back to its
 * first N. From then on, only lines that go before the last of those are let in.
 */
#pragma once

#include "job/batch.h"

struct Cutoff {
    Ordering ordering;
    bool admits_ties; /* --tally still has to count them */
    KeptHead last;
    size_t enough; /* lines in the batch that call for the next cut */
};

Cutoff cutoff_start(const Job *);

/* Appends the lines of the piece that may still make the top, and returns their number. */
size_t cutoff_filter(const Cutoff *, const Job *, Piece *, Buffer *admitted);

/* Cuts a sorted batch back. Its lines are unsorted afterwards. */
void cutoff_tighten(Cutoff *, Batch *);
