/*
 * Reading lines off the front of a file, on trial. A cut is a position in what the source has
 * pending. Nothing is consumed, so a copy of a cut is a place to go back to.
 */
#pragma once

#include "table/header.h"

typedef struct {
    Header *header;
    Source *source;
    size_t size;              /* of all that has been taken */
    size_t names, names_size; /* where the last line of that is, or the one with the names */
    size_t records;           /* that have been taken since the comments */
} Cut;

/*
 * These take a line, and return it without its line end. Its `at` is NULL if the file has no more.
 * They may read on and move the source's buffer, which ends the life of all earlier spans.
 */
Span cut_record(Cut *);
Span cut_plain_line(Cut *); /* whatever quotes it has */

/* What follows the cut, as much as a table is judged by. This may move the buffer too. */
Span cut_sample(const Cut *);

/* The line that `names` points to, and its number. */
Span cut_last(const Cut *);
uint64_t cut_line_number(const Cut *);

INLINE bool is_comment(Span line)
{
    return line.size && *line.at == '#';
}
