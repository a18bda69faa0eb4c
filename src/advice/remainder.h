/* What an order leaves unread of a key. */
#pragma once

#include "order/key.h"

/* Whether the text is empty, or a word for a missing value, such as NA or null. */
bool is_missing(Span text);

/* The same, except that to the order `list`, "none" and "unknown" are values like any other. */
bool is_missing_for(const Key *, Span text);

/* The text after a value that ends at `end`, past any sign that changes no value. */
Span remainder_of(Span text, const char *end);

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
