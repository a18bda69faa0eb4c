/* The rules on quotes that both records and fields depend on. */
#pragma once

#include "base/bytes.h"

/* The quote that opens the field at `at`, or NULL. People type spaces before it, though RFC 4180
 * has none. */
INLINE const char *opening_quote(const char *at, const char *end, char separator)
{
    while (at < end && *at == ' ' && separator != ' ')
        at++;
    return at < end && *at == '"' ? at : NULL;
}

/* Whether a quote is such a one, in a record that starts at `start`. */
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
