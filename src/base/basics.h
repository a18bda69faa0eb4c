/* The types and small functions that every file uses. */
#pragma once

#include "base/limits.h"

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define INLINE static inline __attribute__((always_inline, unused))
#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define THREE_WAY(a, b) (((a) > (b)) - ((a) < (b)))

#define SWAP(a, b)                                                                                 \
    do {                                                                                           \
        __typeof__(a) swapped = (a);                                                               \
        (a) = (b);                                                                                 \
        (b) = swapped;                                                                             \
    } while (0)

/* Unrolls a loop with a constant bound, so that the arrays it indexes can live in registers. */
#ifdef __clang__
#define FOR_UNROLLED(...) _Pragma("clang loop unroll(full)") for (__VA_ARGS__)
#else
#define FOR_UNROLLED(...) _Pragma("GCC unroll 64") for (__VA_ARGS__)
#endif

/* Text is read and written a vector at a time, so every buffer has this much room at both ends. */
enum { SLACK = 128 };

typedef struct {
    const char *at;
    size_t size;
} Span;

INLINE Span span_between(const char *start, const char *end)
{
    return (Span){start, (size_t)(end - start)};
}

INLINE const char *span_end(Span span)
{
    return span.at + span.size;
}

INLINE Span span_after(Span span, size_t skipped)
{
    return (Span){span.at + skipped, span.size - skipped};
}

INLINE Span span_of(const char *string)
{
    return (Span){string, strlen(string)};
}

INLINE bool span_equals(Span a, Span b)
{
    return a.size == b.size && memcmp(a.at, b.at, a.size) == 0;
}

INLINE bool span_starts_with(Span span, Span start)
{
    return span.size >= start.size && memcmp(span.at, start.at, start.size) == 0;
}

INLINE bool span_holds(Span span, const char *at)
{
    return (uintptr_t)at - (uintptr_t)span.at < span.size;
}

/* Returns the text before the next `byte`, and takes both off `text`. */
INLINE Span take_until(Span *text, char byte)
{
    const char *end = memchr(text->at, byte, text->size);
    Span taken = end ? span_between(text->at, end) : *text;
    *text = span_after(*text, taken.size + (end != NULL));
    return taken;
}

/* Without the blanks and control characters at either end. */
INLINE Span trimmed(Span text)
{
    while (text.size && (uint8_t)*text.at <= ' ')
        text = span_after(text, 1);
    while (text.size && (uint8_t)span_end(text)[-1] <= ' ')
        text.size--;
    return text;
}

INLINE size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

INLINE size_t max_size(size_t a, size_t b)
{
    return a > b ? a : b;
}

INLINE size_t clamp_size(size_t value, size_t least, size_t most)
{
    return max_size(least, min_size(value, most));
}

INLINE size_t less_or_zero(size_t value, size_t taken)
{
    return value - min_size(value, taken);
}

INLINE size_t divide_up(size_t value, size_t unit)
{
    return (value + unit - 1) / unit;
}

/* Where part `index` begins when `total` items are divided into `parts` even parts. */
INLINE size_t part_start(size_t total, size_t parts, size_t index)
{
    return total / parts * index + min_size(index, total % parts);
}

INLINE unsigned bit_width(uint64_t value)
{
    return value ? 64 - (unsigned)__builtin_clzll(value) : 0;
}

INLINE bool is_digit(char c)
{
    return (unsigned char)(c - '0') <= 9;
}

INLINE const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
