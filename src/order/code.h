/*
 * A code is a byte string that sorts as its key does, so that a key is parsed once and then sorted
 * as machine words. Codes compare byte by byte, as if zeros followed them forever. Keys with
 * different codes are in the order of their codes. Keys with equal codes are equal if both are
 * final.
 */
#pragma once

#include "base/bytes.h"

typedef struct {
    const char *at;
    uint32_t size; /* so that a code is returned in two registers */
    bool cut;      /* there may be more; `size` is at least what was asked for */
    bool inexact;  /* only the comparison can tell this key from others with its code */
    bool doubtful; /* the text may not mean what it was read as */
} Code;

INLINE bool is_final(Code code)
{
    return !(code.cut | code.inexact);
}

/* A final NUL looks like the padding. */
INLINE Code code_of_bytes(Span text)
{
    size_t size = min_size(text.size, INT32_MAX);
    return (Code){text.at, (uint32_t)size,
                  .inexact = (size < text.size) | ((size > 0) & !text.at[size - 1])};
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

/* The start of a line's first code, kept with it where that is dear to parse. */
enum { PREFIX_SIZE = 7 };
typedef struct {
    char bytes[PREFIX_SIZE];
    enum __attribute__((packed)) { PREFIX_FINAL, PREFIX_CUT } state;
} Prefix;

INLINE void prefix_store(Prefix *prefix, Code code)
{
    bool more =
        !is_final(code) | (code_window(code, PREFIX_SIZE) != 0) | (code.size > PREFIX_SIZE + 8);
    store_big(prefix,
              (code_window(code, 0) & ~UINT64_C(0xff)) | (more ? PREFIX_CUT : PREFIX_FINAL));
}

INLINE Code code_of_prefix(const Prefix *prefix)
{
    return (Code){prefix->bytes, PREFIX_SIZE, .cut = prefix->state == PREFIX_CUT};
}
