/* What an order leaves unread of a key. */
#pragma once

#include "order/key.h"

/* Empty, NA, null and their like. */
bool is_missing(Span text);

/* The text after a value that ends at `end`, past any sign that changes no value. */
Span remainder_of(Span text, const char *end);

/* The start of a remainder: the word that may be a unit. */
Span unit_of(Span remainder);

/* A hash that is the same for texts which differ only in their digits. */
uint32_t pattern_of(Span text);

/* Whether two lines that tie on a numeric key differ right where its reading stopped. */
bool differ_past_number(const Key *, Span line_a, Span line_b);
