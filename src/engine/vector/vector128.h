/*
 * The primitives of lanes.h on 128 bits, for both SSE4.2 and NEON. Shuffles are written for four
 * cells of 32 bits, of which a key takes one or two.
 */
#pragma once

#include "base/vector128.h"
#include "engine/vector/split_table.h"

typedef Key Vector __attribute__((vector_size(16)));
enum { CELL_BITS = KEY_BITS == 64, LANE_BITS = 2 - CELL_BITS };

/*
 * NEON and SSE differ only here. choose takes 64-bit keys from a where the mask is set and from b
 * elsewhere, cell_bits gives one bit for each cell of a mask, and shuffle_bytes picks bytes by
 * their places.
 * SSE compares only signed numbers, so it holds keys in registers with their top bit flipped.
 */
#ifdef ISA_neon
#define FLIPPED_BIT 0
#define greater(a, b) ((Vector)((a) > (b)))
#define min_cells(a, b) ((Vector)vminq_u32((U32x4)(a), (U32x4)(b)))
#define max_cells(a, b) ((Vector)vmaxq_u32((U32x4)(a), (U32x4)(b)))
#define choose(mask, a, b) ((Vector)vbslq_u64((U64x2)(mask), (U64x2)(a), (U64x2)(b)))
#define cell_bits(mask) vaddvq_u32((U32x4)(mask) & (U32x4){1, 2, 4, 8})
#define shuffle_bytes(v, places) ((Vector)vqtbl1q_u8((U8x16)(v), (U8x16)(places)))
#else
#define FLIPPED_BIT (KEY_MAX / 2 + 1)
#define SSE(name, a, b) ((Vector)_mm_##name((__m128i)(a), (__m128i)(b)))
#define greater(a, b) (KEY_BITS == 32 ? SSE(cmpgt_epi32, a, b) : SSE(cmpgt_epi64, a, b))
#define min_cells(a, b) SSE(min_epi32, a, b)
#define max_cells(a, b) SSE(max_epi32, a, b)
#define choose(mask, a, b) ((Vector)_mm_blendv_ps((__m128)(b), (__m128)(a), (__m128)(mask)))
#define cell_bits(mask) ((unsigned)_mm_movemask_ps((__m128)(mask)))
#define shuffle_bytes(v, places) SSE(shuffle_epi8, v, places)
#endif

/* Picks four cells by their numbers, which are 0 to 3 for a and 4 to 7 for b. */
#ifdef __clang__
#define PICK(a, b, ...) ((Vector)__builtin_shufflevector((U32x4)(a), (U32x4)(b), __VA_ARGS__))
#else
#define PICK(a, b, ...) ((Vector)__builtin_shuffle((U32x4)(a), (U32x4)(b), (U32x4){__VA_ARGS__}))
#endif

INLINE Vector load(const Key *from)
{
    return (Vector)load16(from) ^ FLIPPED_BIT;
}

INLINE void store(Key *to, Vector v)
{
    v ^= FLIPPED_BIT;
    memcpy(to, &v, sizeof v);
}

INLINE Vector broadcast(Key key)
{
    return (Vector){0} + (key ^ FLIPPED_BIT);
}

/* There are no masked loads or stores, but at most one row of a network is partly filled. */
INLINE Vector load_first(const Key *from, size_t n)
{
    if (n == LANES)
        return load(from);
    Vector v = ~(Vector){0};
    FOR_UNROLLED (size_t lane = 0; lane < LANES - 1; lane++)
        if (lane < n)
            v[lane] = from[lane];
    return v ^ FLIPPED_BIT;
}

INLINE void store_first(Key *to, size_t n, Vector v)
{
    if (n == LANES)
        store(to, v);
    else
        FOR_UNROLLED (size_t lane = 0; lane < LANES - 1; lane++)
            if (lane < n)
                to[lane] = v[lane] ^ FLIPPED_BIT;
}

INLINE void order(Vector *a, Vector *b)
{
    if (KEY_BITS == 32) {
        SET_PAIR(a, b, min_cells(*a, *b), max_cells(*a, *b));
    } else {
        const Vector swapped = greater(*a, *b);
        SET_PAIR(a, b, choose(swapped, *b, *a), choose(swapped, *a, *b));
    }
}

INLINE void transpose(Vector *a, Vector *b, int bit)
{
    if (bit + CELL_BITS == 1)
        SET_PAIR(a, b, PICK(*a, *b, 0, 1, 4, 5), PICK(*a, *b, 2, 3, 6, 7));
    else
        SET_PAIR(a, b, PICK(*a, *b, 0, 4, 2, 6), PICK(*a, *b, 1, 5, 3, 7));
}

INLINE void zip(Vector *a, Vector *b, int bits)
{
    if (bits == 2)
        SET_PAIR(a, b, PICK(*a, *b, 0, 4, 1, 5), PICK(*a, *b, 2, 6, 3, 7));
    else
        transpose(a, b, 0);
}

INLINE Vector mirror(Vector v, int bits)
{
    if (KEY_BITS == 64)
        return PICK(v, v, 2, 3, 0, 1);
    return bits == 2 ? PICK(v, v, 3, 2, 1, 0) : PICK(v, v, 1, 0, 3, 2);
}

/* For each mask of four cells, its row of split_table in bytes, and the number of marked keys. */
#define CELL_BYTES(mask, place) (0x03020100 + 0x04040404 * (ROW(mask) >> 4 * (place)&3))
#define BYTE_ROW(m)                                                                                \
    {                                                                                              \
        CELL_BYTES(m, 0), CELL_BYTES(m, 1), CELL_BYTES(m, 2), CELL_BYTES(m, 3)                     \
    }
#define KEY_COUNT(m) (__builtin_popcount(m) >> CELL_BITS)
static const U32x4 split_places[16] = {ROWS_16(BYTE_ROW, 0)};
static const size_t split_counts[16] = {ROWS_16(KEY_COUNT, 0)};

INLINE size_t split(Vector v, Vector pivot, Key *low, Key *high_end)
{
    size_t below = cell_bits(greater(pivot, v));
    v = shuffle_bytes(v ^ FLIPPED_BIT, split_places[below]) ^ FLIPPED_BIT;
    store(low, v);
    store(high_end - LANES, v);
    return split_counts[below];
}
