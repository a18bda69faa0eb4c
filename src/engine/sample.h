/* The choices in a round of QuickXsort that do not depend on the kind of key. */
#pragma once

#include "engine/engine.h"

typedef struct {
    uint64_t state;
} Random;

/* SplitMix64, by Steele, Lea and Flood. */
INLINE uint64_t random_next(Random *random)
{
    uint64_t z = random->state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

INLINE size_t random_below(Random *random, size_t bound)
{
    __extension__ typedef unsigned __int128 Product;
    return (size_t)((Product)random_next(random) * bound >> 64);
}

/*
 * The size of the sample from n items: k, or the largest odd number up to sqrt n if k is K_SQRT or
 * not below n. For n above 1 it is less than n.
 */
INLINE size_t sample_size(size_t k, size_t n)
{
    return k != K_SQRT && k < n ? k : ((size_t)__builtin_sqrt((double)n) - 1) | 1;
}

/* Whether pivots are chosen in the default way, for which the worst case is proved. */
INLINE bool takes_median_of_sqrt(const Variant *variant)
{
    return variant->k == K_SQRT && variant->skew == 0.5;
}

/*
 * With other pivots, the guard takes over once sampling and partitioning have spent this many times
 * n. The worst sample size, k = 1, spends 4n on average, and this less than once in a million runs.
 */
enum { BUDGET_FACTOR = 14 };

INLINE size_t pivot_rank(double skew, size_t k)
{
    return min_size((size_t)(skew * (double)k), k - 1);
}

/* X takes the larger side whenever the smaller one is enough of a buffer for it. */
INLINE bool x_takes_larger(double alpha, size_t smaller, size_t larger)
{
    return (double)smaller >= alpha * (double)larger;
}
