/*
 * Vectors of 128 bits, for NEON and SSE alike. The compiler's vector extension gives arithmetic,
 * comparisons and fixed shuffles on any CPU, and this file adds the few operations that it lacks.
 * A comparison gives a mask: a vector whose elements are all ones where it holds, and else zero.
 */
#pragma once

#include "base/basics.h"

#include <endian.h>
#if defined __SSE4_2__
#include <nmmintrin.h>
#elif defined __SSE2__
#include <emmintrin.h>
#elif defined __AARCH64EL__
#include <arm_neon.h>
#endif

typedef uint8_t U8x16 __attribute__((vector_size(16)));
typedef int8_t I8x16 __attribute__((vector_size(16)));
typedef uint32_t U32x4 __attribute__((vector_size(16)));
typedef uint64_t U64x2 __attribute__((vector_size(16)));

INLINE U8x16 load16(const void *at)
{
    U8x16 bytes;
    memcpy(&bytes, at, sizeof bytes);
    return bytes;
}

/* These give one bit for each byte of one, two or four masks. The first byte has the lowest. */
#ifdef __AARCH64EL__

/* NEON has no instruction for it. Each byte keeps its own bit, and neighbours are added up. */
INLINE U8x16 add_bit_pairs(I8x16 a, I8x16 b)
{
    const U8x16 bit = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    return vpaddq_u8((U8x16)a & bit, (U8x16)b & bit);
}

INLINE uint64_t mask_bits64(I8x16 a, I8x16 b, I8x16 c, I8x16 d)
{
    U8x16 nibbles = vpaddq_u8(add_bit_pairs(a, b), add_bit_pairs(c, d));
    return ((U64x2)vpaddq_u8(nibbles, nibbles))[0];
}

/* The compiler computes a repeated mask only once. */
#define mask_bits32(a, b) ((uint32_t)mask_bits64(a, b, a, b))
#define mask_bits16(a) ((uint32_t)(uint16_t)mask_bits64(a, a, a, a))

#else

INLINE uint32_t mask_bits16(I8x16 mask)
{
#ifdef __SSE2__
    return (uint32_t)_mm_movemask_epi8((__m128i)mask);
#else
    /* The product has the top bits of all eight bytes side by side in its highest byte. */
    const uint64_t gather = 0x0002040810204081;
    U64x2 tops = (U64x2)mask & 0x8080808080808080;
    return (uint32_t)(le64toh(tops[0]) * gather >> 56 | le64toh(tops[1]) * gather >> 56 << 8);
#endif
}

#define mask_bits32(a, b) (mask_bits16(a) | mask_bits16(b) << 16)
#define mask_bits64(a, b, c, d) (mask_bits32(a, b) | (uint64_t)mask_bits32(c, d) << 32)

#endif
