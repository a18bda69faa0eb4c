/* The primitives of lanes.h on AVX-512. */
#pragma once

#include "engine/vector/split_table.h"

#include <immintrin.h>

typedef __m512i Vector;

/* The shuffles compute lane numbers from constants, so the compiler does all of that arithmetic. */
typedef Key Numbers __attribute__((vector_size(sizeof(Vector))));

#if KEY_BITS == 32
enum { LANE_BITS = 4 };
typedef __mmask16 Mask;
#define SIGNED(name) _mm512_##name##_epi32
#define UNSIGNED(name) _mm512_##name##_epu32
#define LANE ((Numbers){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
#else
enum { LANE_BITS = 3 };
typedef __mmask8 Mask;
#define SIGNED(name) _mm512_##name##_epi64
#define UNSIGNED(name) _mm512_##name##_epu64
#define LANE ((Numbers){0, 1, 2, 3, 4, 5, 6, 7})
#endif

INLINE Vector load(const Key *from)
{
    return _mm512_loadu_si512(from);
}

INLINE void store(Key *to, Vector v)
{
    _mm512_storeu_si512(to, v);
}

INLINE Vector broadcast(Key key)
{
    return (Vector)((Numbers){0} + key);
}

INLINE Mask first_lanes(size_t n)
{
    return (Mask)_bzhi_u32(UINT32_MAX, (unsigned)n);
}

INLINE Vector load_first(const Key *from, size_t n)
{
    return SIGNED(mask_loadu)(broadcast(KEY_MAX), first_lanes(n), from);
}

INLINE void store_first(Key *to, size_t n, Vector v)
{
    SIGNED(mask_storeu)(to, first_lanes(n), v);
}

INLINE void order(Vector *a, Vector *b)
{
    SET_PAIR(a, b, UNSIGNED(min)(*a, *b), UNSIGNED(max)(*a, *b));
}

/* Picks new lanes for a and b by their numbers, in which b's lanes follow those of a. */
INLINE void shuffle_pair(Vector *a, Vector *b, Numbers for_a, Numbers for_b)
{
    SET_PAIR(a, b, SIGNED(permutex2var)(*a, (Vector)for_a, *b),
             SIGNED(permutex2var)(*a, (Vector)for_b, *b));
}

INLINE void transpose(Vector *a, Vector *b, int bit)
{
    Key step = (Key)1 << bit;
    Numbers from = (LANE & ~step) + (LANE >> bit & 1) * (Key)LANES;
    shuffle_pair(a, b, from, from + step);
}

INLINE void zip(Vector *a, Vector *b, int bits)
{
    Key group = (Key)1 << bits;
    Numbers from = (LANE & -group) + (LANE & (group - 1)) / 2 + (LANE & 1) * (Key)LANES;
    shuffle_pair(a, b, from, from + group / 2);
}

INLINE Vector mirror(Vector v, int bits)
{
    return SIGNED(permutexvar)((Vector)(LANE ^ (((Key)1 << bits) - 1)), v);
}

INLINE Mask lanes_below(Vector v, Vector pivot)
{
    Mask below = KEY_BITS == 32 ? (Mask)_mm512_cmplt_epu32_mask(v, pivot)
                                : (Mask)_mm512_cmplt_epu64_mask(v, pivot);
    /* Without this barrier, GCC 12 may spill the mask as one byte and reload it as more. */
    __asm__("" : "+k"(below));
    return below;
}

/* Compressing straight into memory would be shorter, but is microcoded on AMD's cores. */
INLINE size_t split(Vector v, Vector pivot, Key *low, Key *high_end)
{
    Mask below = lanes_below(v, pivot);
#if KEY_BITS == 32
    Vector others = mirror(_mm512_mask_compress_epi32(v, _knot_mask16(below), v), LANE_BITS);
    v = _mm512_mask_compress_epi32(others, below, v);
#else
    Vector nibbles = _mm512_set1_epi32((int)split_table[below]);
    v = _mm512_permutexvar_epi64(_mm512_srlv_epi64(nibbles, (Vector)(LANE * 4)), v);
#endif
    store(low, v);
    store(high_end - LANES, v);
    return (size_t)__builtin_popcount(below);
}
