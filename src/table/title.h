/*
 * Finding the line that names the columns, below any title. Each of these takes the lines up to the
 * end of the header, and leaves the names as the cut's last line.
 */
#pragma once

#include "table/dialect.h"

/* Exactly as many records as were asked for, or the first one that is no rule of dashes. */
void cut_plain_header(Cut *);

void cut_csv_header(Cut *, Dialect);

/* It also gives the syntax its headings, or checks that a later file has the same. */
void cut_aligned_header(Cut *);

/* Whether the keys name some columns, and this line has them all. */
bool has_named_columns(const Header *, const Syntax *, Span line);
