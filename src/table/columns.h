/* Making sense of a table: its separator, and the names of its columns. */
#pragma once

#include "order/key.h"

typedef struct {
    char separator;
    size_t columns; /* of most records */
} Shape;

/* Tries comma, semicolon and tab on the first records, unless the syntax has a separator. */
Shape table_shape(const Syntax *, Span head, char delimiter);

/* The number of fields up to the last one that is not empty. */
size_t filled_columns(const Syntax *, Span line);

/* How many columns have this name, whatever their case and outer blanks, and which is the first. */
size_t find_column(const Syntax *, Span names, const char *name, size_t *column);

/* The names as a list for a message. To be freed. */
char *list_columns(const Syntax *, Span names);
