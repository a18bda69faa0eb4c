/* Taking lines off the front of a file, on trial: a copy of a cut is a place to go back to. */
#pragma once

#include "table/header.h"

typedef struct {
    Header *header;
    Source *source;
    size_t size;              /* so far, of what the source has pending */
    size_t names, names_size; /* where the last line of that is */
    size_t records;           /* since the comments */
} Cut;

/* cut.c. A line lasts until the next is taken. Its `at` is NULL if the file has no more. */

Span cut_record(Cut *);
Span cut_plain_line(Cut *); /* whatever quotes it has */
Span cut_last(const Cut *);
uint64_t cut_line_number(const Cut *);

/* What follows the cut, as far as a table is judged by it. */
Span cut_sample(const Cut *);

/* title.c: where a CSV table starts. */

/* Settles its separator, and takes all up to the row of names. */
void cut_csv_header(Cut *);

bool has_named_columns(const Header *, Span line);
