/* Finding lines and records, written once over two primitives that each codec has. */
#pragma once

#include "base/bytes.h"
#include "io/codec/codec.h"

INLINE uint64_t bytes_equal(const char *at, char byte);
INLINE size_t index_bits(uint64_t bits, size_t base, int16_t *out);

static size_t index_lines(Span text, char delimiter, int16_t ends[STRIDE_ROOM])
{
    size_t count = 0, size = min_size(text.size, STRIDE_SPAN);
    for (size_t i = 0; i < size && count < STRIDE; i += 64)
        count +=
            index_bits(bytes_equal(text.at + i, delimiter) & low_bits(size - i), i, ends + count);
    return count;
}

/* The parity of the quotes tells which delimiters count, as long as each stands at a field's edge.
 */
static size_t index_records(Span text, char delimiter, char separator, int16_t ends[STRIDE_ROOM])
{
    size_t count = 0, size = min_size(text.size, STRIDE_SPAN);
    uint64_t open = 0, edge_before = 1, closing_before = 0;

    for (size_t i = 0; i < size && count < STRIDE; i += 64) {
        const char *at = text.at + i;
        uint64_t quotes = bytes_equal(at, '"'), delimiters = bytes_equal(at, delimiter);
        uint64_t quoted = running_parity(quotes) ^ open, closing = quotes & ~quoted;
        uint64_t edges = quotes | delimiters | bytes_equal(at, separator);
        uint64_t irregular = quotes & quoted & ~(edges << 1 | edge_before);
        uint64_t after_closing = (closing << 1 | closing_before) & ~edges;
        if (after_closing)
            irregular |= after_closing & ~bytes_equal(at, '\r');

        count +=
            index_bits(delimiters & ~quoted & low_bits(size - i) & (irregular - 1) & ~irregular, i,
                       ends + count);
        if (irregular)
            break;
        open = -(quoted >> 63);
        edge_before = edges >> 63;
        closing_before = closing >> 63;
    }
    return count;
}
