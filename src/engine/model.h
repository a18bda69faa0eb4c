/* What theory says that QuickXsort costs. quickxsort(7) explains it. */
#pragma once

#include "engine/engine.h"

/* A cost of n lg n + b n comparisons, or the reason why there is none. */
typedef struct {
    double b;
    const char *unavailable;
    double deviation; /* of one run, over n; NaN but for the median of a fixed k */
} Prediction;

Prediction predict(const Variant *, uint64_t n);

/* What sampling and partitioning add to X's linear term, by the transfer theorem. */
double penalty(size_t k, double alpha);

/* The variance of the count over n^2, for a fixed k. */
double variance_factor(size_t k, double alpha);

/* The comparisons that sampling and partitioning may spend before the guard takes over. */
uint64_t partition_budget(const Variant *, size_t n);

uint64_t comparisons_for(double b, uint64_t n);
double linear_term(uint64_t comparisons, uint64_t n);

/* The ceiling of lg n!. */
uint64_t lower_bound(uint64_t n);
