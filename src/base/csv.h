/* The one rule of RFC 4180 that both records and fields depend on. */
#pragma once

#include "base/basics.h"

/* The quote that closes the one at `opening`, or NULL. A doubled quote closes nothing. */
INLINE const char *closing_quote(const char *opening, const char *end)
{
    for (const char *at = opening + 1; (at = memchr(at, '"', (size_t)(end - at))); at += 2)
        if (at + 1 == end || at[1] != '"')
            return at;
    return NULL;
}
