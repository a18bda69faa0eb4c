/* The ranks of --quantiles. */
#pragma once

#include "sort/distribute.h"

/* The fraction whole.decimals / divisor. It stays in digits, so that its ranks are exact. */
typedef struct {
    uint64_t whole, divisor;
    Span decimals;
} Quantile;

typedef struct {
    const Quantile *quantiles;
    uint64_t *at; /* a rank for each, counted from 1, in rising order */
    size_t count;
    bool in_advance; /* They were computed before the first line was written. */
} Ranks;

/* The quantile times the number of lines, rounded up, and at least 1. */
uint64_t quantile_rank(Quantile, uint64_t lines);

void ranks_compute(Ranks *, uint64_t lines);
