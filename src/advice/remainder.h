/* What an order leaves unread of a key. */
#pragma once

#include "order/key.h"

/* Whether the text is empty, or a word for a missing value, such as NA or null. */
bool is_missing(Span text);

bool has_digit(Span text);

/* Whether a letter comes before any digit, as in the name of a column. */
bool starts_as_name(Span text);

/* The text after a value that ends at `end`, past any sign that changes no value. */
Span remainder_of(Span text, const char *end);

/* A ParseResult, with that remainder. */
typedef struct {
    ParseStatus kind;
    const char *end;
    Span rest;
} Parse;

Parse parse_with_rest(const Key *, Span text);

/* Whether the text is a value of the key's order, with no remainder. */
bool is_all_value(const Key *, Span text);

/* Says how much the text after the key's value looks like more of that value. */
Suffix suffix_of_value(const Key *, Span text);

/* The first word of a remainder, which may be a unit, with the blank before it if there is one. */
Span unit_of(Span remainder);

/* As in 250m, which is a quarter of a CPU to Kubernetes. */
INLINE bool is_milli(Span unit)
{
    return span_equals(unit, span_of("m"));
}

/* A hash that is the same for texts which differ only in their digits. */
uint32_t pattern_of(Span text);

/* Whether two lines that tie on a numeric key differ right where its reading stopped. */
bool differ_past_number(const Key *, Span line_a, Span line_b);
