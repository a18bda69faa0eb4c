/*
 * QuickXsort on arrays of unsigned integers. scalar/quickxsort.c explains the algorithm.
 *
 * Fill in an Engine, and pass it to engine_sort32(), engine_sort64() or engine_count(). Each sorts
 * the caller's array in place, is not stable, and keeps nothing after it returns. The Engine is
 * only read, and owns none of what it points to.
 */
#pragma once

#include "base/isa.h"
#include "base/team.h"

#include <stdatomic.h>

typedef enum { METHOD_MERGE, METHOD_MERGE_BU, METHOD_HEAP, METHOD_HEAP_BITS } Method;
/* BASE_FASTEST leaves the choice to the engine: a sorting network on vectors, otherwise none. */
typedef enum { BASE_FASTEST, BASE_NONE, BASE_INSERTION, BASE_MERGEINSERTION } Base;
enum { K_SQRT = 0 };

/* The paper's parameters. They change the work, never the result. */
typedef struct {
    Method method; /* X */
    Base base;
    size_t k;     /* the size of the sample: odd, or K_SQRT */
    double alpha; /* X may ask for a buffer of alpha n elements to sort n */
    double skew;  /* the quantile of the sample that becomes the pivot */
    uint64_t seed;
} Variant;

#define DEFAULT_VARIANT                                                                            \
    ((Variant){                                                                                    \
        .method = METHOD_MERGE, .base = BASE_FASTEST, .k = K_SQRT, .alpha = 0.5, .skew = 0.5})

/* The Heapsorts need a buffer as large as what they sort, so their alpha must be 1. */
INLINE bool is_heap(Method method)
{
    return method == METHOD_HEAP || method == METHOD_HEAP_BITS;
}

/* Returns less than 0 if a comes first, more than 0 if b does, and 0 if they are equal. */
typedef int Compare(const void *context, uint64_t a, uint64_t b);

typedef struct {
    Variant variant;
    Isa isa;
    Team *team;       /* NULL sorts on the calling thread alone */
    Compare *compare; /* NULL orders the elements by value */
    /* If not NULL, it is told of an element that will be compared soon. */
    void (*prefetch)(const void *context, uint64_t element);
    const void *context;      /* is passed to the functions above */
    _Atomic uint64_t *sorted; /* if not NULL, counts the elements done, to show progress */
} Engine;

/* The same engine without its team, for a caller that runs on one of the team's threads. */
INLINE Engine engine_alone(const Engine *engine)
{
    Engine alone = *engine;
    alone.team = NULL;
    return alone;
}

/* Vectors are used for top-down Mergesort by value, with BASE_FASTEST and alpha of 1/2 or more. */
bool engine_is_vectorized(const Engine *);

/* These sort on all threads of the team. The first needs an engine that is vectorized. */
void engine_sort32(const Engine *, uint32_t *keys, size_t n);
void engine_sort64(const Engine *, uint64_t *keys, size_t n);

/* Positions in an array, in any order. */
typedef struct {
    const size_t *at;
    size_t count;
} Cuts;

/* Partitions keys of `width` bytes, until each cut has the same keys before it as after a sort. */
void engine_select(const Engine *, void *keys, size_t n, size_t width, Cuts);

typedef struct {
    uint64_t sampling, partitioning, x; /* comparisons */
    uint64_t swaps, rounds;
    uint64_t guarded; /* elements that the worst-case guard took over */
} Counts;

/* Sorts on one thread, one comparison at a time, and adds what it did to the counts. */
void engine_count(const Engine *, uint64_t *keys, size_t n, Counts *);

INLINE uint64_t counts_comparisons(const Counts *counts)
{
    return counts->sampling + counts->partitioning + counts->x;
}
