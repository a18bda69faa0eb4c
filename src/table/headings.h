/* Learning the columns of --aligned from the header and the first rows. */
#pragma once

#include "record/record.h"

/*
 * Gives an aligned syntax its headings, which the caller frees, or its bars. Returns whether the
 * rows confirm them: there are at least two names, and the cells stand in line with each.
 */
bool find_headings(Syntax *, Span names, Span rows, char delimiter);

/* Whether the text has a tab or two blanks in a row between its words. */
bool has_gap(Span text);
