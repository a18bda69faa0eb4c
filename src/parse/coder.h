/* Going through lines that should be sorted, a stride at a time, with each one's offset-value code.
 */
#pragma once

#include "parse/parser.h"

#define UNKNOWN_CODE (UINT64_MAX - 1) /* of the very first line */
#define OUT_OF_ORDER                                                                               \
    (UINT64_MAX - 2) /* in place of an offset-value code: the line is less than an earlier one */

typedef struct {
    Span text;
    const AbbreviatedKey *abbreviations; /* may be NULL */
    Head heads[2];
    size_t greatest; /* the head of the greatest line so far, over which offset-value codes are
                        measured */
} OffsetValueCoder;

INLINE void coder_start(OffsetValueCoder *codes, Span text, const AbbreviatedKey *abbreviations)
{
    codes->text = text;
    codes->abbreviations = abbreviations;
    codes->heads[0].line.at = NULL;
    codes->greatest = 0;
}

/* Returns the number of lines, which is 0 at the end of the text. */
size_t coder_take(const Parser *, OffsetValueCoder *, Span lines[STRIDE_ROOM],
                  OffsetValueCode codes[STRIDE_ROOM]);
