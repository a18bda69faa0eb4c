/*
 * The primitives that vector.c is written over. A lane is 128 bits.
 *
 *   bytes_between(at, least, most)   a bit for each of 64 bytes that lies in that range
 *   index_bits(bits, base, out)      writes base plus the number of each set bit; returns the count
 *   load_lanes(text, offsets)        a lane from every second offset
 *   store_lanes(out, stride, a, b)   the lanes of a and b in turn
 *   load_stored(numbers, width)      a stored number to each 64 bits
 *   any_bit(v)                       whether one is set
 *   load_sizes(sizes)                the same from 16 bits
 */
#pragma once

#include "base/basics.h"

#include <immintrin.h>

#ifdef ISA_avx512

typedef __m512i Vector;
#define V(operation) _mm512_##operation

INLINE uint64_t bytes_between(const char *at, char least, char most)
{
    Vector text = _mm512_loadu_si512(at);
    if (__builtin_constant_p(least == most) && least == most)
        return _mm512_cmpeq_epi8_mask(text, V(set1_epi8)(least));
    return _mm512_cmple_epu8_mask(V(sub_epi8)(text, V(set1_epi8)(least)),
                                  V(set1_epi8)((char)(most - least)));
}

INLINE Vector load_lanes(const char *text, const int16_t *offsets)
{
    Vector v = _mm512_castsi128_si512(_mm_loadu_si128((const void *)(text + offsets[0])));
    v = _mm512_inserti32x4(v, _mm_loadu_si128((const void *)(text + offsets[2])), 1);
    v = _mm512_inserti32x4(v, _mm_loadu_si128((const void *)(text + offsets[4])), 2);
    return _mm512_inserti32x4(v, _mm_loadu_si128((const void *)(text + offsets[6])), 3);
}

INLINE void store_lanes(char *out, size_t stride, Vector even, Vector odd)
{
#define STORE_PAIR(lane)                                                                           \
    _mm_storeu_si128((void *)(out + stride * 2 * (lane)), _mm512_extracti32x4_epi32(even, lane)),  \
        _mm_storeu_si128((void *)(out + stride * (2 * (lane) + 1)),                                \
                         _mm512_extracti32x4_epi32(odd, lane))
    STORE_PAIR(0), STORE_PAIR(1), STORE_PAIR(2), STORE_PAIR(3);
}

INLINE Vector load_stored(const void *numbers, size_t width)
{
    return width == 4 ? V(cvtepu32_epi64)(_mm256_loadu_si256(numbers))
                      : _mm512_loadu_si512(numbers);
}

INLINE Vector load_sizes(const int16_t *sizes)
{
    return V(cvtepi16_epi64)(_mm_loadu_si128((const void *)sizes));
}

INLINE bool any_bit(Vector v)
{
    return V(test_epi64_mask)(v, v) != 0;
}

#define in_every_lane _mm512_broadcast_i32x4

INLINE size_t index_bits(uint64_t bits, size_t base, int16_t *out)
{
    const Vector places = V(set_epi64)(0x3f3e3d3c3b3a3938, 0x3736353433323130, 0x2f2e2d2c2b2a2928,
                                       0x2726252423222120, 0x1f1e1d1c1b1a1918, 0x1716151413121110,
                                       0x0f0e0d0c0b0a0908, 0x0706050403020100);
    Vector found = V(mask_compress_epi8)(places, bits, places),
           bases = V(set1_epi16)((int16_t)base);
    size_t count = (size_t)__builtin_popcountll(bits);
    _mm512_storeu_si512(out, V(cvtepu8_epi16)(_mm512_castsi512_si256(found)) | bases);
    if (UNLIKELY(count > 32))
        _mm512_storeu_si512(out + 32,
                            V(cvtepu8_epi16)(_mm512_extracti64x4_epi64(found, 1)) | bases);
    return count;
}

#else

typedef __m256i Vector;
#define V(operation) _mm256_##operation

INLINE uint64_t bytes_between(const char *at, char least, char most)
{
    uint64_t bits = 0;
    FOR_UNROLLED (int half = 0; half < 64; half += 32) {
        Vector text = _mm256_loadu_si256((const void *)(at + half)), nearest = V(set1_epi8)(least);
        if (!__builtin_constant_p(least == most) || least != most)
            nearest = V(min_epu8)(V(max_epu8)(text, nearest), V(set1_epi8)(most));
        bits |= (uint64_t)(uint32_t)V(movemask_epi8)(V(cmpeq_epi8)(text, nearest)) << half;
    }
    return bits;
}

INLINE Vector load_lanes(const char *text, const int16_t *offsets)
{
    return _mm256_loadu2_m128i((const void *)(text + offsets[2]),
                               (const void *)(text + offsets[0]));
}

INLINE void store_lanes(char *out, size_t stride, Vector even, Vector odd)
{
#define STORE_PAIR(lane)                                                                           \
    _mm_storeu_si128((void *)(out + stride * 2 * (lane)), _mm256_extracti128_si256(even, lane)),   \
        _mm_storeu_si128((void *)(out + stride * (2 * (lane) + 1)),                                \
                         _mm256_extracti128_si256(odd, lane))
    STORE_PAIR(0), STORE_PAIR(1);
}

INLINE Vector load_stored(const void *numbers, size_t width)
{
    return width == 4 ? V(cvtepu32_epi64)(_mm_loadu_si128(numbers)) : _mm256_loadu_si256(numbers);
}

INLINE Vector load_sizes(const int16_t *sizes)
{
    return V(cvtepi16_epi64)(_mm_loadl_epi64((const void *)sizes));
}

INLINE bool any_bit(Vector v)
{
    return !_mm256_testz_si256(v, v);
}

#define in_every_lane _mm256_broadcastsi128_si256

/* Four at a time whether they are there or not, which spares a branch that is hard to predict. */
INLINE size_t index_bits(uint64_t bits, size_t base, int16_t *out)
{
    size_t count = (size_t)__builtin_popcountll(bits);
    do
        FOR_UNROLLED (int step = 0; step < 4; step++, bits = _blsr_u64(bits))
            *out++ = (int16_t)(base + _tzcnt_u64(bits));
    while (bits);
    return count;
}

#endif
