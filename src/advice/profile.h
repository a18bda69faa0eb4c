/* Telling the rows of a table that are data from those that are not. */
#pragma once

#include "order/key.h"

typedef enum {
    ROW_DATA,
    ROW_BLANK,
    ROW_RULE, /* of dashes */
    ROW_TEXT, /* a note, or names and units */
    ROW_TOTAL,
} RowKind;

typedef struct {
    Span line;
    uint64_t number; /* of that line in its file */
    RowKind kind;
} TableRow;

/*
 * Gives each row its kind. They are a sample of a table that has about `all` rows. If that is given
 * as 0, every row that could be a total is called one.
 */
void classify_rows(const Syntax *, TableRow *rows, size_t count, uint64_t all);
