/* What theory says that QuickXsort costs. quickxsort(7) explains it. */
#pragma once

#include "engine/engine.h"

/* A cost of n lg n + b n comparisons, or the reason why there is none. */
typedef struct {
    double b;
    const char *unavailable; /* This is the reason, or NULL if b is valid. */
    /* The standard deviation of one run's count, over n. It is NaN for k = sqrt or with a skew. */
    double deviation;
} Prediction;

Prediction predict(const Variant *, uint64_t n);

/* What sampling and partitioning add to X's linear term, by the transfer theorem. */
double penalty(size_t k, double alpha);

/* The variance of the count over n^2, for a fixed k. */
double variance_factor(size_t k, double alpha);

/* These convert between b and the count n lg n + b n. */
uint64_t comparisons_for(double b, uint64_t n);
double linear_term(uint64_t comparisons, uint64_t n);

/* The ceiling of lg n!, which any sort needs in its worst case. */
uint64_t lower_bound(uint64_t n);
