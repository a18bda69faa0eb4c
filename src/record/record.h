/*
 * The record formats, one file for each. Every one fills in a RecordFormat (order/syntax.h). The
 * command line picks one, and the stages below this directory reach it only through that table.
 */
#pragma once

#include "order/key.h"

extern const RecordFormat format_lines, format_csv, format_aligned, format_json;

INLINE bool is_csv(const Syntax *syntax)
{
    return syntax->format == &format_csv;
}

INLINE bool is_aligned(const Syntax *syntax)
{
    return syntax->format == &format_aligned;
}

/* lines.c */

Span next_plain_field(const Syntax *, Span *rest);

/* aligned.c */

/* A walk along the cells of an aligned row, from left to right. */
typedef struct {
    const Syntax *syntax;
    size_t index;    /* of the next cell */
    Span rest;       /* of the line, from that cell on */
    Span below_name; /* the part of the line that stands below that cell's name */
    bool pushed;     /* that cell is out of place, as one before it was too wide */
    Span unseen;     /* the part of the line whose screen columns have not been counted */
    size_t column;   /* where that starts */
} AlignedWalk;

AlignedWalk aligned_walk(const Syntax *, Span line);
Span take_aligned_cell(AlignedWalk *); /* with the blanks around it */

/* The cells from `first` to `last`, without the blanks around them. */
Span aligned_cells(const Syntax *, Span line, size_t first, size_t last);

/* Takes one character, and returns the screen column after it. */
size_t take_character(Span *text, size_t column);
