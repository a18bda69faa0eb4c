/* Warns where the keys miss their columns, and of rows that are not data. */
#pragma once

#include "advice/advisor.h"

/* Is shown each block that is not empty, in the order of the input. */
void layout_see_block(Advisor *, const Block *);

/* Judges by the sample so far. It is called before the keys are, and may be called again. */
void advise_on_layout(Advisor *);

/* These are called once, at the end of the input. The first frees `last_rows`. */
void advise_on_last_rows(Advisor *);
void advise_on_fields(const Advisor *); /* that no line has */
