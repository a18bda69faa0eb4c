/*
 * The primitives that vector.c is written over, besides the compiler's operators on vectors. A
 * vector consists of lanes of 16 bytes, and no primitive moves a byte from one lane to another.
 * A lane holds the text of one line, but a 64-bit word is enough for its number. So the lines of a
 * vector of words need two vectors of lanes, one for the even lines and one for the odd lines.
 *
 * These depend on the size of the vector:
 *   bytes_equal(at, byte)            a bit for each of the 64 bytes at `at` that equals `byte`
 *   index_bits(bits, base, out)      writes base plus the place of each set bit; returns how many
 *   in_every_lane(bytes)             a vector with the same 16 bytes in each lane
 *   load_lanes(text, offsets)        lanes from text + offsets[0], text + offsets[2] and so on
 *   load_shorts_as_words(at)         widens 16-bit numbers, with their sign
 *   load_quads_as_words(at)          widens unsigned 32-bit numbers
 *
 * These work alike in every lane:
 *   shuffle(table, places)           table[place] for places up to 15, and 0 for negative ones
 *   look_up(table, places)           the same, but 0 for all places outside the table
 *   shift_in(bytes, before)          the last byte of `before`, then all but the last of `bytes`
 *   subtract_or_zero(bytes, n)       unsigned subtraction that stops at 0
 *   or_halves(even, odd)             a word for each line: the OR of the halves of its lane
 *   join_digits(even, odd)           a word for each line, whose lane has 16 digits from 0 to 9:
 *                                    the value of the first 8 below that of the last 8
 *   multiply_low(words, n)           the low 32 bits of each word, times n
 *   multiply_small(pairs, n)         for factors below 128; `*` would become shifts and additions
 *   multiply_high(pairs, n)          the high 16 bits of each product, for factors below 2^15
 */
#pragma once

#include "base/bytes.h"
#include "io/codec/codec.h"

#if defined ISA_avx512
#define VECTOR_SIZE 64
#elif defined ISA_avx2
#define VECTOR_SIZE 32
#else
#define VECTOR_SIZE 16
#endif

typedef int8_t Bytes __attribute__((vector_size(VECTOR_SIZE)));
typedef int16_t Shorts __attribute__((vector_size(VECTOR_SIZE)));
typedef int64_t Sizes __attribute__((vector_size(VECTOR_SIZE)));
typedef uint16_t Pairs __attribute__((vector_size(VECTOR_SIZE))); /* of bytes */
typedef uint32_t Quads __attribute__((vector_size(VECTOR_SIZE)));
typedef uint64_t Words __attribute__((vector_size(VECTOR_SIZE)));

#if VECTOR_SIZE == 16
#define bytes_equal matches64
#define in_every_lane(bytes) ((Bytes)(bytes))
#define load_lanes(text, offsets) ((Bytes)load16((text) + *(offsets)))
#endif

#if VECTOR_SIZE < 64
/*
 * It writes four places at a time, even if there are fewer, as their number is hard to predict.
 * Without `volatile`, gcc would collect the four in a vector, which takes longer than storing each.
 */
INLINE size_t index_bits(uint64_t bits, size_t base, volatile int16_t *out)
{
    /* On long lines, four steps for nothing would make 128 bits slower than the portable codec. */
    if (VECTOR_SIZE == 16 && !bits)
        return 0;
    size_t count = (size_t)__builtin_popcountll(bits);
    do
        FOR_UNROLLED (int step = 0; step < 4; step++, bits &= bits - 1)
            *out++ = (int16_t)(base + (size_t)__builtin_ctzll(bits | UINT64_C(1) << 63));
    while (bits);
    return count;
}
#endif

#ifdef ISA_neon
#include "io/codec/neon.h"
#else
#include "io/codec/x86.h"
#endif

enum {
    LINES_A_STEP = sizeof(Words) / sizeof(uint64_t),
    SHORTS_A_STEP = sizeof(Shorts) / sizeof(int16_t)
};

#define LANE_OF(...) in_every_lane(((I8x16){__VA_ARGS__}))

/* Fills the lane of each even or each odd line with the low byte of that line's word. */
INLINE Bytes spread(Sizes sizes, int odd)
{
    return shuffle((Bytes)sizes, (Bytes){0} + (int8_t)(8 * odd));
}
