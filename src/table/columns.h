/* The cells of a row in any format, and the names of columns. */
#pragma once

#include "order/take.h"
#include "record/record.h"

#define CSV_SEPARATORS "\t;,|" /* the earlier wins a tie */

/* A walk along a row. It holds no memory. */
typedef struct {
    const Syntax *syntax;
    Span rest;
    AlignedWalk aligned;
    size_t taken;
} Cells;

Cells cells_of(const Syntax *, Span line);

/* Gives the next cell without quotes and outer blanks. It lies in the line or in the scratch. */
bool next_cell(Cells *, Scratch *, Span *cell);

typedef struct {
    size_t fields, filled; /* all, and those up to the last that is not empty */
    bool numeric;          /* some cell starts as a number does, which few names do */
} RowShape;

RowShape shape_of(const Syntax *, Span line);

bool has_csv_separator(Span line);

/* How many columns have this name, whatever their case and outer blanks, and which is the first. */
size_t find_column(const Syntax *, Span names, const char *name, size_t *column);

/*
 * headings.c gives an aligned syntax its headings, which the caller frees, or its bars. It returns
 * whether the rows confirm them: there are at least two names, and the cells are in line with each.
 */
bool find_headings(Syntax *, Span names, Span rows, char delimiter);

/* Whether the text has what parts columns: a tab or two blanks between its words. */
bool has_gutter(Span text);
