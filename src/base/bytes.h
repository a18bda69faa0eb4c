/*
 * Scanning text 16 or more bytes at a time. These functions may read into the SLACK beyond the
 * text. Those that return a bit for each byte leave it to the caller to drop the bits beyond it.
 */
#pragma once

#include "base/vector128.h"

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

INLINE I8x16 are_equal(const char *at, char byte)
{
    return load16(at) == (uint8_t)byte;
}

INLINE I8x16 are_digits(const char *at)
{
    /* The sum turns the digits, and only them, into the ten least signed bytes. */
    return (I8x16)(load16(at) + (128 - '0')) < -128 + 10;
}

/* Bit i of the result tells whether at[i] is `byte`, for i below 16, 32 or 64. */
INLINE uint32_t matches16(const char *at, char byte)
{
    return mask_bits16(are_equal(at, byte));
}

INLINE uint32_t matches32(const char *at, char byte)
{
    return mask_bits32(are_equal(at, byte), are_equal(at + 16, byte));
}

INLINE uint64_t matches64(const char *at, char byte)
{
    return mask_bits64(are_equal(at, byte), are_equal(at + 16, byte), are_equal(at + 32, byte),
                       are_equal(at + 48, byte));
}

/* Bit i tells whether at[i] is a space, a tab or a newline. */
INLINE uint32_t blanks16(const char *at)
{
    I8x16 tab_or_newline = (I8x16)(load16(at) + (128 - '\t')) < -128 + 2;
    return mask_bits16(tab_or_newline | are_equal(at, ' '));
}

/* Bit i tells whether at[i] is a digit. */
INLINE uint32_t digits16(const char *at)
{
    return mask_bits16(are_digits(at));
}

/* Bit i tells whether a[i] differs from b[i]. */
INLINE uint32_t differences32(const char *a, const char *b)
{
    return ~mask_bits32(load16(a) == load16(b), load16(a + 16) == load16(b + 16));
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

/* A mask of the lowest `count` bits, or of all bits if `count` is 64 or more. */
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

/* The first `byte` from `at` on, or else `end`. On short text it is faster than memchr(). */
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

/* A reach that is enough for most of `count` lines, which have `size` bytes together. */
INLINE Reach reach_for(size_t size, size_t count)
{
    return size <= 22 * count ? SHORT_REACH : size <= 46 * count ? MEDIUM_REACH : LONG_REACH;
}

/* Returns the end of the copy. It may overwrite up to `reach` bytes after that end. */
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

/* Both return how many bytes a and b have in common at their start, up to `most`. */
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

/* The same as span_equals, but it needs SLACK and makes no call for short text. */
INLINE bool same_text(Span a, Span b)
{
    return a.size == b.size && common_size(a.at, b.at, a.size) == a.size;
}
