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

/* The cells from `first` to `last`, without the blanks around them. */
Span aligned_cells(const Syntax *, Span line, size_t first, size_t last);

/* Takes one character, and returns the screen column after it. */
size_t take_character(Span *text, size_t column);
