/*
 * A normalized key is a byte string that sorts as its key does. A key is thus parsed once, and then
 * sorted as machine words. Under -n, for example, the first byte has the sign and the exponent, and
 * each digit follows in four bits:
 *
 *     9.5     bd 95 00 ...
 *     10      be 10 00 ...
 *
 * Normalized keys compare byte by byte, as if zeros followed them for ever. Where two differ, they
 * decide the order. Where they are equal, proves_equal tells whether the keys are too.
 */
#pragma once

#include "base/bytes.h"

typedef struct {
    const char *at;
    uint32_t size; /* 32 bits, so that the struct is returned in two registers */
    union {
        struct {
            unsigned cut : 1;      /* there may be more; `size` is at least what was asked for */
            unsigned inexact : 1;  /* keys that differ may have these same bytes */
            unsigned doubtful : 1; /* the text may not mean what it was read as */
            unsigned unused : 29;  /* named, or the compiler would spend code on preserving it */
        };
        uint32_t flags; /* all the bits above, to copy them in one step */
    };
} NormalizedKey;

INLINE bool is_final(NormalizedKey normalized)
{
    return !(normalized.cut | normalized.inexact);
}

/* Whether keys with equal normalized bytes tie. The sizes tell "a\0" from a padded "a". */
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

/* A window is eight bytes of a normalized key, from `skipped` on, as a big-endian number. */
INLINE uint64_t key_window(NormalizedKey normalized, size_t skipped)
{
    static const uint64_t first_bytes[] = {
        0,           ~0ULL << 56, ~0ULL << 48, ~0ULL << 40, ~0ULL << 32,
        ~0ULL << 24, ~0ULL << 16, ~0ULL << 8,  ~0ULL,
    };
    skipped = min_size(skipped, normalized.size);
    return load_big(normalized.at + skipped) & first_bytes[min_size(normalized.size - skipped, 8)];
}

/* The first place from `start` on where the two differ, or `limit` if there is none before that. */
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

#define NO_DIFFERENCE SIZE_MAX /* as a limit, it lets the search go to the end */

/*
 * An abbreviated key is the start of a normalized key. It is stored with its line if the key is
 * expensive to parse. It is final if the rest of the normalized key is all zeros and exact.
 */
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
