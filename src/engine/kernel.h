/*
 * A kernel is QuickXsort on one thread, for one width of key and one instruction set.
 *
 * With several threads, parallel_sort calls `pivot` on a large range and `partition` on pieces of
 * it, until there are ranges for all threads. It then calls `sort` on each range. A kernel keeps no
 * state and works in place on the caller's keys, so threads may use it on separate ranges at once.
 */
#pragma once

#include "engine/engine.h"
#include "engine/sample.h"

/* Which keys a partition moves to the front. */
typedef enum { BELOW_PIVOT, UP_TO_PIVOT } Front;

typedef struct {
    size_t width; /* of a key, in bytes */
    /* Returns one of the n keys, chosen from a sample. It may reorder them. */
    uint64_t (*pivot)(const Engine *, void *keys, size_t n, Random *);
    /* Returns how many keys it has moved to the front. */
    size_t (*partition)(const Engine *, void *keys, size_t n, uint64_t pivot, Front);
    void (*sort)(const Engine *, void *keys, size_t n);
} Kernel;

extern const Kernel kernel_scalar;
extern const Kernel kernel_portable_32, kernel_portable_64;
extern const Kernel kernel_neon_32, kernel_neon_64, kernel_sse4_32, kernel_sse4_64;
extern const Kernel kernel_avx2_32, kernel_avx2_64, kernel_avx512_32, kernel_avx512_64;

/* Sorts with the engine's whole team. */
void parallel_sort(const Kernel *, const Engine *, void *keys, size_t n);
void parallel_select(const Kernel *, const Engine *, void *keys, size_t n, Cuts);
