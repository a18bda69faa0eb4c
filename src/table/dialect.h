/* Learning how a CSV file is written: how its lines end, and what separates its fields. */
#pragma once

#include "table/cut.h"

#define CSV_SEPARATORS "\t;,|" /* the earlier wins a tie */

typedef struct {
    char separator;
    size_t columns;   /* that most records have */
    char alternative; /* another separator that fits as well, or NUL */
    bool guessed;     /* neither -t, nor a "sep=" line, nor an earlier file named it */
} Dialect;

/*
 * The first file sets these in the header's syntax and framing. It is fatal if a later one differs.
 * The line ends come first, before any line is taken.
 */
void settle_line_ends(const Cut *);
Dialect settle_separator(Cut *); /* takes a "sep=" line if there is one */

void use_separator(Header *, char separator);
