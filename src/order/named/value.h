/*
 * What the orders in this directory share. Each reads a value at the start of the key. A key that
 * has none is called a gap, and gaps come last in either direction.
 */
#pragma once

#include "order/decimal.h"
#include "order/take.h"

/* The key's text up to its first separator. All of it where blanks separate the fields. */
INLINE Span first_cell(const Syntax *syntax, Span text)
{
    if (syntax->format->unquote)
        return span_between(text.at, find_byte_before(text.at, span_end(text), '\0'));
    return syntax->separator == BLANK_SEPARATED
               ? text
               : span_between(text.at, find_separator(syntax, text));
}

/* Skips blanks, and then one opening quote or bracket. */
INLINE Span value_start(const Key *key, Span text)
{
    text = after_blanks(&key->syntax->locale, text);
    TAKE_ANY(&text, "\"", "'", "[", "(");
    return text;
}

/* Whether a value can end where `rest` starts. 1.2.3 cannot end after 1.2, nor 12ab after 12. */
INLINE bool value_ends(const Key *key, Span rest)
{
    char next = byte_at(rest, 0);
    if ((uint8_t)next <= ' ' || (uint8_t)next == key->syntax->separator)
        return true;
    return !is_letter(next) && !is_digit(next) && !starts_with_mark_and_digit(rest, ".:/-");
}

/* A value's normalized key must start with a byte between BELOW_NUMBERS and ABOVE_NUMBERS. */
INLINE NormalizedKey normalize_gap(const Key *key, char *room)
{
    store_little(room, key->reverse ? BELOW_NUMBERS : ABOVE_NUMBERS);
    return (NormalizedKey){room, 1, .doubtful = true};
}
