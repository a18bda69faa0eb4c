/*
 * A normalized key is a byte string that sorts as its key does, so that a key is parsed once and
 * then sorted as machine words. Normalized keys compare byte by byte, as if zeros followed them
 * forever. Keys with different normalized keys are in the order of their normalized keys. For equal
 * ones, see proves_equal.
 */
#pragma once

#include "base/bytes.h"

typedef struct {
    const char *at;
    uint32_t size; /* so that a normalized key is returned in two registers */
    union {
        struct {
            unsigned cut : 1; /* there may be more; `size` is at least what was asked for */
            unsigned
                inexact : 1; /* only the comparison tells apart keys with this normalized key */
            unsigned doubtful : 1; /* the text may not mean what it was read as */
            unsigned unused : 29;  /* or the compiler would take pains to keep the padding */
        };
        uint32_t flags; /* all at once, which spares taking them apart for a copy */
    };
} NormalizedKey;

INLINE bool is_final(NormalizedKey normalized)
{
    return !(normalized.cut | normalized.inexact);
}

/* Whether equal normalized keys prove their keys equal. Their sizes tell a final NUL from the
 * padding. */
INLINE bool proves_equal(NormalizedKey a, NormalizedKey b)
{
    return is_final(a) && is_final(b) && a.size == b.size;
}

/* The size of a normalized key has 32 bits, so longer text is told apart only by the comparison. */
enum { NORMALIZED_SIZE_LIMIT = SHRINKABLE(INT32_MAX, 2 * KIB) };

INLINE NormalizedKey bytes_as_key(Span text)
{
    return UNLIKELY(text.size > NORMALIZED_SIZE_LIMIT)
               ? (NormalizedKey){text.at, NORMALIZED_SIZE_LIMIT, .inexact = true}
               : (NormalizedKey){text.at, (uint32_t)text.size};
}

/* Eight bytes of a normalized key as a number. */
INLINE uint64_t key_window(NormalizedKey normalized, size_t skipped)
{
    static const uint64_t first_bytes[] = {
        0,           ~0ULL << 56, ~0ULL << 48, ~0ULL << 40, ~0ULL << 32,
        ~0ULL << 24, ~0ULL << 16, ~0ULL << 8,  ~0ULL,
    };
    skipped = min_size(skipped, normalized.size);
    return load_big(normalized.at + skipped) & first_bytes[min_size(normalized.size - skipped, 8)];
}

/* Where two normalized keys first differ, looking from `start` up to `limit`; `limit` if they do
 * not. */
INLINE size_t key_difference(NormalizedKey a, NormalizedKey b, size_t start, size_t limit)
{
    size_t both = min_size(min_size(a.size, b.size), limit), at = start;
    if (start < both && (at += common_size(a.at + start, b.at + start, both - start)) < both)
        return at;
    const NormalizedKey longer = a.size < b.size ? b : a;
    for (size_t end = min_size(longer.size, limit); at < end; at++)
        if (longer.at[at])
            return at;
    return limit;
}

#define NO_DIFFERENCE SIZE_MAX /* the limit that is none */

/* The start of a normalized key, kept with the line where its key is expensive to parse. */
enum { ABBREVIATION_SIZE = 7 };
typedef struct {
    char bytes[ABBREVIATION_SIZE];
    enum __attribute__((packed)) { ABBREVIATION_FINAL, ABBREVIATION_CUT } state;
} AbbreviatedKey;

INLINE void abbreviate(AbbreviatedKey *abbreviation, NormalizedKey normalized)
{
    uint64_t window = key_window(normalized, 0);
    bool more = !is_final(normalized) | ((uint8_t)window != 0);
    for (size_t i = 8; i < normalized.size; i++)
        more |= normalized.at[i] != 0;
    store_big(abbreviation,
              (window & ~UINT64_C(0xff)) | (more ? ABBREVIATION_CUT : ABBREVIATION_FINAL));
}

INLINE NormalizedKey expand_abbreviation(const AbbreviatedKey *abbreviation)
{
    return (NormalizedKey){abbreviation->bytes, ABBREVIATION_SIZE,
                           .cut = abbreviation->state == ABBREVIATION_CUT};
}
