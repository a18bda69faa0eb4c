/*
 * The primitives that the vector algorithm is written over. The build defines KEY_BITS and the
 * instruction set. A vector has 2^LANE_BITS lanes, each of which holds one unsigned key.
 *
 *   load, store, broadcast          move keys to and from vectors, which may hold them encoded
 *   load_first, store_first         touch only the first n keys; loading pads with KEY_MAX
 *   order(a, b)                     puts the lesser key of each lane in a, and the greater in b
 *   transpose(a, b, bit)            swaps the lanes of a whose number has that bit set with the
 *                                   lanes of b whose number has not
 *   zip(a, b, bits)                 interleaves a and b within each group of 2^bits lanes
 *   mirror(v, bits)                 reverses each group of 2^bits lanes
 *   split(v, pivot, low, high_end)  stores the keys below the pivot from `low` on, and the others
 *                                   just before `high_end`, and returns how many were below. It
 *                                   may overwrite a whole vector at both places.
 *
 * With a = 0 1 2 3 and b = 4 5 6 7, transpose(a, b, 0) gives 0 4 2 6 and 1 5 3 7, and zip(a, b, 2)
 * gives 0 4 1 5 and 2 6 3 7.
 *
 * Each instruction set spells out its shuffles. Written once with the compiler's vector operators,
 * they take more instructions: a tenth more for AVX2 with clang 14, and five times as many for
 * AVX-512.
 */
#pragma once

#include "base/basics.h"

#if KEY_BITS == 32
typedef uint32_t Key;
#else
typedef uint64_t Key;
#endif

#define KEY_MAX ((Key)-1)
#define LANES ((size_t)1 << LANE_BITS)

/* Computes both new values before it replaces either old one. */
#define SET_PAIR(a, b, new_a, new_b)                                                               \
    do {                                                                                           \
        Vector first = (new_a);                                                                    \
        *(b) = (new_b);                                                                            \
        *(a) = first;                                                                              \
    } while (0)

#if defined ISA_avx512
#include "engine/vector/avx512.h"
#elif defined ISA_avx2
#include "engine/vector/avx2.h"
#elif defined ISA_sse4 || defined ISA_neon
#include "engine/vector/vector128.h"
#else
#include "engine/vector/portable.h"
#endif
