/* The primitives of lanes.h on SSE4.2, AVX2 and AVX-512. V names an intrinsic for any of them. */
#pragma once

#include <immintrin.h>

#if defined ISA_avx512

typedef __m512i Vector;
#define V(operation) _mm512_##operation

#define bytes_equal(at, byte) ((uint64_t)V(cmpeq_epi8_mask)(V(loadu_si512)(at), V(set1_epi8)(byte)))
#define in_every_lane(bytes) ((Bytes)V(broadcast_i32x4)((__m128i)(bytes)))
#define load_shorts_as_words(at) ((Sizes)V(cvtepi16_epi64)((__m128i)load16(at)))
#define load_quads_as_words(at) ((Words)V(cvtepu32_epi64)(_mm256_loadu_si256(at)))

INLINE Bytes load_lanes(const char *text, const int16_t *offsets)
{
    Vector v = V(castsi128_si512)((__m128i)load16(text + offsets[0]));
    v = V(inserti32x4)(v, (__m128i)load16(text + offsets[2]), 1);
    v = V(inserti32x4)(v, (__m128i)load16(text + offsets[4]), 2);
    return (Bytes)V(inserti32x4)(v, (__m128i)load16(text + offsets[6]), 3);
}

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

INLINE Vector look_up128(const char table[128], Vector places)
{
    return V(permutex2var_epi8)(_mm512_loadu_si512(table), places, _mm512_loadu_si512(table + 64));
}

/*
 * The codec's `translate`. Only AVX-512 can look up 128 bytes and close the gaps in a vector.
 * A character's translation appears at the place of its last byte.
 */
static Translated translate_vector(const Translation *table, Span text, char out[64])
{
    const Vector bytes = _mm512_loadu_si512(text.at);
    const uint64_t inside = _bzhi_u64(UINT64_MAX, (unsigned)min_size(text.size, 64));
    uint64_t second_leads = bytes_equal(text.at, table->leads[1]);
    uint64_t continuations = V(cmplt_epi8_mask)(bytes, V(set1_epi8)('\xc0'));
    uint64_t trailing = (bytes_equal(text.at, table->leads[0]) | second_leads) << 1 & continuations;
    uint64_t last_bytes = (~V(movepi8_mask)(bytes) | trailing) & inside;

    Vector low = bytes & V(set1_epi8)(63);
    Vector pairs =
        look_up128(table->pairs, V(mask_add_epi8)(low, second_leads << 1, low, V(set1_epi8)(64)));
    Vector codes = V(mask_mov_epi8)(look_up128(table->singles, bytes), trailing, pairs);
    uint64_t known = last_bytes & V(test_epi8_mask)(codes, codes);
    size_t read = _tzcnt_u64(~(known | (known & trailing) >> 1));
    uint64_t kept =
        V(mask_cmpneq_epi8_mask)(last_bytes, codes, V(set1_epi8)(TRANSLATES_TO_NOTHING));
    _mm512_storeu_si512(out, V(mask_compress_epi8)(codes, kept, codes));

    if (read < text.size && read > 0)
        read -= 1 + (trailing >> (read - 1) & 1);
    return (Translated){read, (size_t)__builtin_popcountll(_bzhi_u64(kept, (unsigned)read))};
}

#elif defined ISA_avx2

typedef __m256i Vector;
#define V(operation) _mm256_##operation

#define in_every_lane(bytes) ((Bytes)V(broadcastsi128_si256)((__m128i)(bytes)))
#define load_shorts_as_words(at) ((Sizes)V(cvtepi16_epi64)(_mm_loadl_epi64((const void *)(at))))
#define load_quads_as_words(at) ((Words)V(cvtepu32_epi64)((__m128i)load16(at)))

INLINE uint64_t bytes_equal(const char *at, char byte)
{
    uint64_t bits = 0;
    FOR_UNROLLED (int half = 0; half < 64; half += 32) {
        Bytes text = (Bytes)V(loadu_si256)((const void *)(at + half));
        bits |= (uint64_t)(uint32_t)V(movemask_epi8)((Vector)(text == byte)) << half;
    }
    return bits;
}

INLINE Bytes load_lanes(const char *text, const int16_t *offsets)
{
    return (Bytes)V(loadu2_m128i)((const void *)(text + offsets[2]),
                                  (const void *)(text + offsets[0]));
}

#else

typedef __m128i Vector;
#define V(operation) _mm_##operation

#define load_shorts_as_words(at) ((Sizes)V(cvtepi16_epi64)(V(loadl_epi64)((const void *)(at))))
#define load_quads_as_words(at) ((Words)V(cvtepu32_epi64)(V(loadl_epi64)(at)))

#endif

#define shuffle(table, places) ((Bytes)V(shuffle_epi8)((Vector)(table), (Vector)(places)))
/* The sum is negative from 16 on, and keeps the low four bits, which are all that shuffle reads. */
#define look_up(table, places) shuffle(table, V(adds_epu8)((Vector)(places), V(set1_epi8)(0x70)))
#define shift_in(bytes, before) ((Bytes)V(alignr_epi8)((Vector)(bytes), (Vector)(before), 15))
#define subtract_or_zero(bytes, n) ((Bytes)V(subs_epu8)((Vector)(bytes), V(set1_epi8)(n)))
#define multiply_low(words, n) ((Words)V(mul_epu32)((Vector)(words), V(set1_epi32)((int)(n))))
#define multiply_small(pairs, n) ((Pairs)V(maddubs_epi16)((Vector)(pairs), V(set1_epi16)(n)))
#define multiply_high(pairs, n) ((Pairs)V(mulhi_epu16)((Vector)(pairs), V(set1_epi16)(n)))

INLINE Words or_halves(Bytes even, Bytes odd)
{
    return (Words)(V(unpacklo_epi64)((Vector)even, (Vector)odd) |
                   V(unpackhi_epi64)((Vector)even, (Vector)odd));
}

INLINE Vector join_fours(Bytes digits)
{
    Vector twos = V(maddubs_epi16)((Vector)digits, V(set1_epi16)(1 << 8 | 10));
    return V(madd_epi16)(twos, V(set1_epi32)(1 << 16 | 100));
}

INLINE Words join_digits(Bytes even, Bytes odd)
{
    Vector fours = V(packus_epi32)(join_fours(even), join_fours(odd));
    return (Words)V(madd_epi16)(fours, V(set1_epi32)(1 << 16 | 10000));
}
