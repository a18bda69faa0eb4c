/* The rules on CSV quotes, for all who look for records or fields. */
#pragma once

#include "base/bytes.h"

/* The quote that opens the field at `at`, or NULL. Unlike RFC 4180, it allows spaces before it. */
INLINE const char *opening_quote(const char *at, const char *end, char separator)
{
    while (at < end && *at == ' ' && separator != ' ')
        at++;
    return at < end && *at == '"' ? at : NULL;
}

/* Whether the quote opens a field of the record that starts at `start`. */
INLINE bool opens_field(const char *quote, const char *start, char separator)
{
    while (quote > start && quote[-1] == ' ' && separator != ' ')
        quote--;
    return quote == start || quote[-1] == separator;
}

/* The quote that closes the one at `opening`, or NULL. A doubled quote closes nothing. */
INLINE const char *closing_quote(const char *opening, const char *end)
{
    for (const char *at = opening + 1; (at = find_byte_before(at, end, '"')) < end; at += 2)
        if (at + 1 == end || at[1] != '"')
            return at;
    return NULL;
}

/*
 * Telling quoted text from bare text, 64 bytes at a time, with a bit for each byte. A byte is
 * quoted if an odd number of quotes come up to it. A doubled quote closes and opens again.
 *
 *     text     a,"b,""c",5"
 *     quoted   001110110001
 *
 * That holds only while all quotes are regular, which means at the edge of a field. The last one
 * above is not, and the scan reports it.
 */
typedef struct {
    uint64_t open;           /* all ones if the next byte is quoted */
    uint64_t edge_before;    /* 1 if the last byte was a quote or ended a field */
    uint64_t closing_before; /* 1 if it was a closing quote */
} QuoteScan;

#define QUOTE_SCAN_START ((QuoteScan){.edge_before = 1})

typedef struct {
    uint64_t quoted;
    uint64_t opening_amid_field; /* quotes that open, though no field starts there */
    uint64_t after_closing;      /* bytes that follow a closing quote, though they end no field */
} Quotes;

/* Takes the next 64 bytes: where they have quotes, and where separators or delimiters. */
INLINE Quotes scan_quotes(QuoteScan *scan, uint64_t quotes, uint64_t field_ends)
{
    const uint64_t quoted = running_parity(quotes) ^ scan->open;
    const uint64_t edges = quotes | field_ends, closing = quotes & ~quoted;
    const Quotes found = {.quoted = quoted,
                          .opening_amid_field = quotes & quoted & ~(edges << 1 | scan->edge_before),
                          .after_closing = (closing << 1 | scan->closing_before) & ~edges};
    *scan = (QuoteScan){-(quoted >> 63), edges >> 63, closing >> 63};
    return found;
}
