/*
 * A code is a byte string that sorts as its key does, so that a key is parsed once and then sorted
 * as machine words. Codes compare byte by byte, as if zeros followed them forever. Keys with
 * different codes are in the order of their codes. For equal ones, see codes_suffice.
 */
#pragma once

#include "base/bytes.h"

typedef struct {
    const char *at;
    uint32_t size; /* so that a code is returned in two registers */
    union {
        struct {
            unsigned cut : 1;      /* there may be more; `size` is at least what was asked for */
            unsigned inexact : 1;  /* only the comparison tells apart keys with this code */
            unsigned doubtful : 1; /* the text may not mean what it was read as */
            unsigned unused : 29;  /* or the compiler would take pains to keep the padding */
        };
        uint32_t flags; /* all at once, which spares taking them apart for a copy */
    };
} Code;

INLINE bool is_final(Code code)
{
    return !(code.cut | code.inexact);
}

/* Whether equal codes prove their keys equal. Their sizes tell a final NUL from the padding. */
INLINE bool codes_suffice(Code a, Code b)
{
    return is_final(a) && is_final(b) && a.size == b.size;
}

/* The size of a code has 32 bits, so longer text is told apart only by the comparison. */
enum { CODE_SIZE_LIMIT = SHRINKABLE(INT32_MAX, 2 * KIB) };

INLINE Code code_of_bytes(Span text)
{
    return UNLIKELY(text.size > CODE_SIZE_LIMIT) ? (Code){text.at, CODE_SIZE_LIMIT, .inexact = true}
                                                 : (Code){text.at, (uint32_t)text.size};
}

/* Eight bytes of a code as a number. */
INLINE uint64_t code_window(Code code, size_t skipped)
{
    static const uint64_t first_bytes[] = {
        0,           ~0ULL << 56, ~0ULL << 48, ~0ULL << 40, ~0ULL << 32,
        ~0ULL << 24, ~0ULL << 16, ~0ULL << 8,  ~0ULL,
    };
    skipped = min_size(skipped, code.size);
    return load_big(code.at + skipped) & first_bytes[min_size(code.size - skipped, 8)];
}

/* Where two codes first differ, looking from `start` up to `limit`; `limit` if they do not. */
INLINE size_t code_difference(Code a, Code b, size_t start, size_t limit)
{
    size_t both = min_size(min_size(a.size, b.size), limit), at = start;
    if (start < both && (at += common_size(a.at + start, b.at + start, both - start)) < both)
        return at;
    const Code longer = a.size < b.size ? b : a;
    for (size_t end = min_size(longer.size, limit); at < end; at++)
        if (longer.at[at])
            return at;
    return limit;
}

#define SAME_CODE SIZE_MAX /* the limit that is none */

/* The start of a code, kept with the line where its key is dear to parse. */
enum { PREFIX_SIZE = 7 };
typedef struct {
    char bytes[PREFIX_SIZE];
    enum __attribute__((packed)) { PREFIX_FINAL, PREFIX_CUT } state;
} Prefix;

INLINE void prefix_store(Prefix *prefix, Code code)
{
    uint64_t window = code_window(code, 0);
    bool more = !is_final(code) | ((uint8_t)window != 0);
    for (size_t i = 8; i < code.size; i++)
        more |= code.at[i] != 0;
    store_big(prefix, (window & ~UINT64_C(0xff)) | (more ? PREFIX_CUT : PREFIX_FINAL));
}

INLINE Code code_of_prefix(const Prefix *prefix)
{
    return (Code){prefix->bytes, PREFIX_SIZE, .cut = prefix->state == PREFIX_CUT};
}
