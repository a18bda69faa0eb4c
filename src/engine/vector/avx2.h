/*
 * The primitives of lanes.h on AVX2. It compares signed numbers only, so a register holds its keys
 * with their top bits flipped. Shuffles are written for 32-bit cells; a key takes one or two.
 */
#pragma once

#include "engine/vector/split_table.h"

#include <immintrin.h>

typedef __m256i Vector;
typedef Key Keys __attribute__((vector_size(sizeof(Vector))));
typedef int32_t Cells __attribute__((vector_size(sizeof(Vector))));

enum { CELL_BITS = KEY_BITS == 64, LANE_BITS = 3 - CELL_BITS };

#define CELL ((Cells){0, 1, 2, 3, 4, 5, 6, 7})

INLINE Vector flip(Vector v)
{
    return (Vector)((Keys)v ^ (KEY_MAX / 2 + 1));
}

INLINE Vector load(const Key *from)
{
    return flip(_mm256_loadu_si256((const Vector *)from));
}

INLINE void store(Key *to, Vector v)
{
    _mm256_storeu_si256((Vector *)to, flip(v));
}

INLINE Vector broadcast(Key key)
{
    return flip((Vector)((Keys){0} + key));
}

INLINE Vector first_lanes(size_t n)
{
    return (Vector)(CELL >> CELL_BITS < (int32_t)n);
}

INLINE Vector load_first(const Key *from, size_t n)
{
    return flip(_mm256_maskload_epi32((const int *)from, first_lanes(n)) | ~first_lanes(n));
}

INLINE void store_first(Key *to, size_t n, Vector v)
{
    _mm256_maskstore_epi32((int *)to, first_lanes(n), flip(v));
}

INLINE Vector greater(Vector a, Vector b)
{
    return KEY_BITS == 32 ? _mm256_cmpgt_epi32(a, b) : _mm256_cmpgt_epi64(a, b);
}

INLINE void order(Vector *a, Vector *b)
{
    if (KEY_BITS == 32) {
        SET_PAIR(a, b, _mm256_min_epi32(*a, *b), _mm256_max_epi32(*a, *b));
    } else {
        __m256d x = (__m256d)*a, y = (__m256d)*b, swapped = (__m256d)greater(*a, *b);
        SET_PAIR(a, b, (Vector)_mm256_blendv_pd(x, y, swapped),
                 (Vector)_mm256_blendv_pd(y, x, swapped));
    }
}

INLINE void transpose(Vector *a, Vector *b, int bit)
{
    if (bit + CELL_BITS == 2)
        SET_PAIR(a, b, _mm256_permute2x128_si256(*a, *b, 0x20),
                 _mm256_permute2x128_si256(*a, *b, 0x31));
    else if (bit + CELL_BITS == 1)
        SET_PAIR(a, b, _mm256_unpacklo_epi64(*a, *b), _mm256_unpackhi_epi64(*a, *b));
    else
        SET_PAIR(a, b, _mm256_blend_epi32(*a, _mm256_slli_epi64(*b, 32), 0xaa),
                 _mm256_blend_epi32(_mm256_srli_epi64(*a, 32), *b, 0xaa));
}

INLINE void zip(Vector *a, Vector *b, int bits)
{
    if (KEY_BITS == 32 && bits > 1)
        SET_PAIR(a, b, _mm256_unpacklo_epi32(*a, *b), _mm256_unpackhi_epi32(*a, *b));
    else
        transpose(a, b, 0);
    if (bits == LANE_BITS)
        transpose(a, b, LANE_BITS - 1);
}

INLINE Vector mirror(Vector v, int bits)
{
    if (bits + CELL_BITS == 3)
        return _mm256_permutevar8x32_epi32(v, (Vector)(CELL ^ (7 - CELL_BITS)));
    if (KEY_BITS == 64)
        return _mm256_shuffle_epi32(v, 0x4e);
    return bits == 2 ? _mm256_shuffle_epi32(v, 0x1b) : _mm256_shuffle_epi32(v, 0xb1);
}

INLINE size_t split(Vector v, Vector pivot, Key *low, Key *high_end)
{
    unsigned below = (unsigned)_mm256_movemask_ps((__m256)greater(pivot, v));
    Vector nibbles = _mm256_set1_epi32((int)split_table[below]);
    Vector places = _mm256_srlv_epi32(nibbles, (Vector)(CELL * 4));
    v = flip(_mm256_permutevar8x32_epi32(flip(v), places));
    store(low, v);
    store(high_end - LANES, v);
    return (size_t)__builtin_popcount(below) >> CELL_BITS;
}
