/* Looking at text many bytes at a time. All of it may read into the SLACK beyond the text. */
#pragma once

#include "base/basics.h"

#include <endian.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define EVERY_BYTE(byte) (UINT64_C(0x0101010101010101) * (uint8_t)(byte))

INLINE uint64_t load_little(const void *at)
{
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return le64toh(word);
}

INLINE void store_little(void *at, uint64_t word)
{
    word = htole64(word);
    memcpy(at, &word, sizeof word);
}

INLINE uint64_t load_big(const void *at)
{
    return __builtin_bswap64(load_little(at));
}

INLINE void store_big(void *at, uint64_t word)
{
    store_little(at, __builtin_bswap64(word));
}

/* The top bits of eight bytes, side by side. */
INLINE uint32_t top_bits(uint64_t bytes)
{
    return (uint32_t)((bytes & EVERY_BYTE(0x80)) * 0x0002040810204081 >> 56);
}

/* Bit i of the result tells whether at[i] is `byte`, for i below 16. */
INLINE uint32_t matches16(const char *at, char byte)
{
#ifdef __SSE2__
    __m128i text = _mm_loadu_si128((const __m128i *)at);
    return (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(text, _mm_set1_epi8(byte)));
#else
    uint32_t matches = 0;
    FOR_UNROLLED (int half = 0; half < 16; half += 8) {
        uint64_t word = load_little(at + half) ^ EVERY_BYTE(byte), low = EVERY_BYTE(0x7f);
        matches |= top_bits(~(((word & low) + low) | word)) << half;
    }
    return matches;
#endif
}

/* The same for digits. */
INLINE uint32_t digits16(const char *at)
{
#ifdef __SSE2__
    /* The sum turns the digits, and only them, into the ten least signed bytes. */
    __m128i text = _mm_add_epi8(_mm_loadu_si128((const __m128i *)at), _mm_set1_epi8(128 - '0'));
    return (uint32_t)_mm_movemask_epi8(_mm_cmplt_epi8(text, _mm_set1_epi8(-128 + 10)));
#else
    uint32_t digits = 0;
    FOR_UNROLLED (int half = 0; half < 16; half += 8) {
        uint64_t word = load_little(at + half) ^ EVERY_BYTE('0'), low = EVERY_BYTE(0x7f);
        digits |= top_bits(~(((word & low) + EVERY_BYTE(128 - 10)) | word)) << half;
    }
    return digits;
#endif
}

INLINE uint32_t matches32(const char *at, char byte)
{
    return matches16(at, byte) | matches16(at + 16, byte) << 16;
}

INLINE uint64_t matches64(const char *at, char byte)
{
    return matches32(at, byte) | (uint64_t)matches32(at + 32, byte) << 32;
}

/* The end of the run of digits that starts at `at`, or `end` if that comes first. */
INLINE const char *skip_digits(const char *at, const char *end)
{
    for (;; at += 16) {
        size_t run = min_size((size_t)__builtin_ctz(~digits16(at)), (size_t)(end - at));
        if (run < 16)
            return at + run;
    }
}

/* A mask of the lowest `count` bits; of all bits from 64 on. */
INLINE uint64_t low_bits(size_t count)
{
    return count < 64 ? (UINT64_C(1) << count) - 1 : UINT64_MAX;
}

/*
 * Short text is handled in one step of `reach` bytes, whatever its size, as a branch on that would
 * often be mispredicted. A short reach spares cache lines where the text is scattered.
 */
typedef enum { SHORT_REACH = 32, LONG_REACH = 64 } Reach;

/* The first `byte` at or after `at`. There must be one. */
INLINE const char *find_byte(const char *at, char byte, Reach reach)
{
    uint64_t matches = reach == SHORT_REACH ? matches32(at, byte) : matches64(at, byte);
    if (matches)
        return at + __builtin_ctzll(matches);
    at += reach;
    matches = matches32(at, byte);
    return matches ? at + __builtin_ctzll(matches) : rawmemchr(at + 32, byte);
}

/* It may write into the SLACK. Returns the copy's end. */
INLINE char *copy_text(char *to, Span text, Reach reach)
{
    if (text.size > reach)
        memcpy(to, text.at, text.size);
    else if (reach == SHORT_REACH)
        memcpy(to, text.at, SHORT_REACH);
    else
        memcpy(to, text.at, LONG_REACH);
    return to + text.size;
}

size_t count_byte(Span text, char byte);

/* How many bytes a and b share at their start. */
size_t common_prefix(Span a, Span b);
