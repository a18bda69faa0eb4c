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

/* The same for spaces, tabs and newlines. */
INLINE uint32_t blanks16(const char *at)
{
#ifdef __SSE2__
    __m128i text = _mm_loadu_si128((const __m128i *)at);
    __m128i tab_or_newline =
        _mm_cmplt_epi8(_mm_add_epi8(text, _mm_set1_epi8(128 - '\t')), _mm_set1_epi8(-128 + 2));
    return (uint32_t)_mm_movemask_epi8(tab_or_newline | _mm_cmpeq_epi8(text, _mm_set1_epi8(' ')));
#else
    return matches16(at, ' ') | matches16(at, '\t') | matches16(at, '\n');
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

/* The same for the bytes that a and b do not share. */
INLINE uint32_t differences16(const char *a, const char *b)
{
#ifdef __SSE2__
    __m128i x = _mm_loadu_si128((const __m128i *)a), y = _mm_loadu_si128((const __m128i *)b);
    return (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(x, y)) ^ 0xffff;
#else
    uint32_t differences = 0;
    FOR_UNROLLED (int half = 0; half < 16; half += 8) {
        uint64_t word = load_little(a + half) ^ load_little(b + half), low = EVERY_BYTE(0x7f);
        differences |= top_bits(((word & low) + low) | word) << half;
    }
    return differences;
#endif
}

INLINE uint32_t matches32(const char *at, char byte)
{
    return matches16(at, byte) | matches16(at + 16, byte) << 16;
}

INLINE uint32_t differences32(const char *a, const char *b)
{
    return differences16(a, b) | differences16(a + 16, b + 16) << 16;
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

/* Bit i of the result is the parity of bits 0 to i. */
INLINE uint64_t running_parity(uint64_t bits)
{
    FOR_UNROLLED (int shift = 1; shift < 64; shift *= 2)
        bits ^= bits << shift;
    return bits;
}

/* The first `byte` at or after `at`. There must be one. */
INLINE const char *find_byte(const char *at, char byte)
{
    uint64_t matches = matches64(at, byte);
    if (matches)
        return at + __builtin_ctzll(matches);
    matches = matches64(at + 64, byte);
    return matches ? at + 64 + __builtin_ctzll(matches) : rawmemchr(at + 128, byte);
}

/* The first `byte` from `at` on, or `end`. For text too short to be worth a call of memchr(). */
INLINE const char *find_byte_before(const char *at, const char *end, char byte)
{
    for (; at < end; at += 32) {
        uint32_t matches = matches32(at, byte);
        if (matches)
            return at + min_size((size_t)__builtin_ctz(matches), (size_t)(end - at));
    }
    return end;
}

/*
 * Short text is copied in one step of `reach` bytes, whatever its size, as a branch on that would
 * often be mispredicted.
 */
typedef enum { SHORT_REACH = 32, MEDIUM_REACH = 64, LONG_REACH = SLACK } Reach;

/* One that covers most of `count` lines of that size in all. */
INLINE Reach reach_for(size_t size, size_t count)
{
    return size <= 22 * count ? SHORT_REACH : size <= 46 * count ? MEDIUM_REACH : LONG_REACH;
}

/* It may write into the SLACK. Returns the copy's end. */
INLINE char *copy_text(char *to, Span text, Reach reach)
{
    if (text.size > reach)
        memcpy(to, text.at, text.size);
    else if (reach == SHORT_REACH)
        memcpy(to, text.at, SHORT_REACH);
    else if (reach == MEDIUM_REACH)
        memcpy(to, text.at, MEDIUM_REACH);
    else
        memcpy(to, text.at, LONG_REACH);
    return to + text.size;
}

size_t count_byte(Span text, char byte);

/* How many bytes are the same at a and b, up to `most`. */
size_t common_size_of_long(const char *a, const char *b, size_t most);

INLINE size_t common_size(const char *a, const char *b, size_t most)
{
    for (size_t i = 0; i < 128; i += 32) {
        uint32_t differences = differences32(a + i, b + i);
        size_t same = i + (size_t)__builtin_ctzll(differences | UINT64_C(1) << 32);
        if (differences || same >= most)
            return min_size(same, most);
    }
    return common_size_of_long(a, b, most);
}

/* As span_equals, without a call for short text. */
INLINE bool same_text(Span a, Span b)
{
    return a.size == b.size && common_size(a.at, b.at, a.size) == a.size;
}
