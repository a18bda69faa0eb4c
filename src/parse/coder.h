/*
 * Goes through lines that should be sorted, a stride at a time, and gives each its offset-value
 * code (see order/head.h) relative to the greatest line before it. -c and -m both start from these
 * codes.
 */
#pragma once

#include "parse/parser.h"

#define UNKNOWN_CODE (UINT64_MAX - 1) /* for the first line, which has none before it */
#define OUT_OF_ORDER (UINT64_MAX - 2) /* for a line that is less than an earlier one */

typedef struct {
    Span text;
    const AbbreviatedKey *abbreviations; /* may be NULL */
    Reuse reuse;
    Head heads[2];
    size_t greatest; /* which of the heads has the greatest line so far */
} OffsetValueCoder;

INLINE void coder_start(OffsetValueCoder *coder, Span text, const AbbreviatedKey *abbreviations,
                        Reuse reuse)
{
    coder->reuse = reuse;
    coder->text = text;
    coder->abbreviations = abbreviations;
    coder->heads[0].line.at = NULL;
    coder->greatest = 0;
}

/* Returns the number of lines, which is 0 at the end of the text. */
size_t coder_take(const Parser *, OffsetValueCoder *, Span lines[STRIDE_ROOM],
                  OffsetValueCode codes[STRIDE_ROOM]);
