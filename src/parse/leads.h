/* Going through lines that should be sorted, a stride at a time, with each one's lead. */
#pragma once

#include "parse/parser.h"

#define UNKNOWN_LEAD (UINT64_MAX - 1) /* of the very first line */
#define BEHIND (UINT64_MAX - 2)       /* in place of a lead: the line is less than an earlier one */

typedef struct {
    Span text;
    const Prefix *prefixes; /* may be NULL */
    Head heads[2];
    size_t greatest; /* the head of the greatest line so far, over which leads are measured */
} Leads;

INLINE void leads_start(Leads *leads, Span text, const Prefix *prefixes)
{
    leads->text = text;
    leads->prefixes = prefixes;
    leads->heads[0].line.at = NULL;
    leads->greatest = 0;
}

/* Returns the number of lines, which is 0 at the end of the text. */
size_t take_leads(const Parser *, Leads *, Span lines[STRIDE_ROOM], Lead leads[STRIDE_ROOM]);
