/* The cells of a row in any format, and the names of columns. */
#pragma once

#include "record/record.h"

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

/* Whether some cell starts as a number does, which few names do. */
bool has_numeric_cell(const Syntax *, Span line);

/* The number of fields up to the last one that is not empty. */
size_t filled_columns(const Syntax *, Span line);

/* How many columns have this name, whatever their case and outer blanks, and which is the first. */
size_t find_column(const Syntax *, Span names, const char *name, size_t *column);

/* The names as a list for a message. To be freed. */
char *list_columns(const Syntax *, Span names);
