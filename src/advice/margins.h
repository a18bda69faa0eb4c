/* Warns of totals, notes and further header rows that are sorted as if they were data. */
#pragma once

#include "advice/advisor.h"

/* Is shown each block in the order of the input, even an empty one. */
void margins_see_block(Advisor *, const Block *);

/*
 * Judges the file that was seen last, which must have ended, and frees `margins`. The rows that it
 * warns of leave the sample, so it comes before the advice on keys. It may be called again.
 */
void advise_on_margins(Advisor *);
