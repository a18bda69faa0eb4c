/* The lines of the input, grouped into items by the text that the program would see of them. */
#pragma once

#include "ask/judge.h"
#include "base/line_table.h"
#include "parse/scan.h"

/* The item of lines that lack the first key; it is last without a question. */
#define EMPTY_ROW SIZE_MAX

typedef struct {
    size_t start, size; /* in the text */
    size_t item;
    Place place;
} Line;

typedef struct {
    Span keys;
    size_t equal; /* an earlier item that it is known to equal, or itself */
} Item;

typedef struct {
    const Parser *parser;
    bool by_keys;
    Buffer text, keys;
    Line *lines;
    Item *items; /* in the order of the input */
    size_t line_count, count;
    LineTable by_text; /* the values are items */

    Judge judge;
    LineTable answers;
    uint64_t spared;
} Items;

/* Set `parser` and `by_keys` first, and the rest to zeros. */
void items_read(Items *, Scan *);
void items_free(Items *);

/* Compares two items, reversed under -r. It asks the program only if the answer is unknown. */
int items_compare(Items *, size_t a, size_t b);

/* The first item of those known to equal this one. */
size_t first_equal(Items *, size_t item);

INLINE Span line_text(const Items *items, const Line *line)
{
    return (Span){items->text.at + line->start, line->size};
}
