/*
 * Finding lines and CSV records, 64 bytes at a time. Each codec includes this after it has defined
 * bytes_equal and index_bits, which lanes.h describes.
 */
#pragma once

#include "base/csv.h"
#include "io/codec/codec.h"

/* Fetching so far ahead saves a seventh of the time that indexing takes in a sort of paths. */
enum { PREFETCH_DISTANCE = SHRINKABLE(4 * KIB, 64) };

static size_t index_lines(Span text, char delimiter, int16_t ends[STRIDE_ROOM])
{
    size_t count = 0, size = min_size(text.size, STRIDE_SPAN);
    for (size_t i = 0; i < size && count < STRIDE; i += 64) {
        if (i + PREFETCH_DISTANCE < text.size)
            __builtin_prefetch(text.at + i + PREFETCH_DISTANCE);
        count +=
            index_bits(bytes_equal(text.at + i, delimiter) & low_bits(size - i), i, ends + count);
    }
    return count;
}

static size_t index_records(Span text, char delimiter, char separator, int16_t ends[STRIDE_ROOM])
{
    size_t count = 0, size = min_size(text.size, STRIDE_SPAN);
    QuoteScan scan = QUOTE_SCAN_START;
    uint64_t irregular = 0;

    for (size_t i = 0; i < size && count < STRIDE && !irregular; i += 64) {
        const char *at = text.at + i;
        const uint64_t delimiters = bytes_equal(at, delimiter);
        const Quotes quotes =
            scan_quotes(&scan, bytes_equal(at, '"'), delimiters | bytes_equal(at, separator));
        irregular = quotes.opening_amid_field;
        if (quotes.after_closing) /* only the CR of a CRLF is regular there */
            irregular |= quotes.after_closing & ~bytes_equal(at, '\r');

        const uint64_t trusted = low_bits(size - i) & (irregular - 1) & ~irregular;
        count += index_bits(delimiters & ~quotes.quoted & trusted, i, ends + count);
    }
    return count;
}
