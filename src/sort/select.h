/*
 * --quantiles wants the lines at a few ranks. Where every line of the input has a rank of its own,
 * the sort knows those ranks before it starts to write. It then drops most lines unsorted, and
 * lowers each rank by the lines dropped before it. What is left is sorted as usual, and
 * sinks/ranking.c picks from that.
 *
 * Of 9 lines, the median has rank 5. If partitioning leaves 3 1 2 | 6 4 5 | 9 7 8, only the middle
 * part is sorted, and the rank becomes 2.
 */
#pragma once

#include "sort/distribute.h"

/* The fraction whole.decimals / divisor. It stays in digits, so that its ranks are exact. */
typedef struct {
    uint64_t whole, divisor;
    Span decimals;
} Quantile;

typedef struct Ranks {
    const Quantile *quantiles;
    uint64_t *at; /* a rank for each, counted from 1, in rising order */
    size_t count;
    bool in_advance; /* They were computed before the first line was written. */
} Ranks;

/* The quantile times the number of lines, rounded up, and at least 1. */
uint64_t quantile_rank(Quantile, uint64_t lines);

void ranks_compute(Ranks *, uint64_t lines);

/* These two are for a batch with `ranks`, and enter what they drop in the ledger. */

void select_numbers(Batch *, const Engine *);

/* Returns for each bucket whether it is still wanted. The caller frees the array. */
bool *select_buckets(const Distribution *);
