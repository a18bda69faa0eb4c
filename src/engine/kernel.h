/* A kernel is QuickXsort on one thread, for one width of key and one instruction set. */
#pragma once

#include "engine/engine.h"
#include "engine/sample.h"

typedef struct {
    size_t width; /* of a key, in bytes */
    uint64_t (*pivot)(const Engine *, void *keys, size_t n, Random *);
    /* Moves the keys below the pivot, or up to it, to the front, and returns their number. */
    size_t (*partition)(const Engine *, void *keys, size_t n, uint64_t pivot, bool or_equal);
    void (*sort)(const Engine *, void *keys, size_t n);
} Kernel;

extern const Kernel kernel_scalar;
extern const Kernel kernel_portable_32, kernel_avx2_32, kernel_avx512_32;
extern const Kernel kernel_portable_64, kernel_avx2_64, kernel_avx512_64;

/* Sorts with the engine's whole team. */
void parallel_sort(const Kernel *, const Engine *, void *keys, size_t n);
