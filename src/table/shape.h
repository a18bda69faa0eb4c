/* How the rows of a table are divided. */
#pragma once

#include "order/key.h"

#define CSV_SEPARATORS "\t;,|" /* the earlier wins a tie */

typedef struct {
    char separator;
    size_t columns; /* of most records */
    char rival;     /* another separator that fits as well, or NUL */
} Shape;

/* Tries the separators on the first records, unless the syntax has one. */
Shape csv_shape(const Syntax *, Span head, char delimiter);

/* Gives an aligned syntax its headings, which are to be freed. */
void find_headings(Syntax *, Span names, Span rows, char delimiter);
