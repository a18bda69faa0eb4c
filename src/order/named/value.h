/* What the orders share that read a value at the start of a key, and put keys without one last. */
#pragma once

#include "order/decimal.h"
#include "order/take.h"

/* Past blanks, and past a quote or a bracket. */
INLINE Span value_start(const Key *key, Span text)
{
    text = span_between(skip_blanks(&key->syntax->locale, text.at, span_end(text)), span_end(text));
    char first = byte_at(text, 0);
    return span_after(text, first == '"' || first == '\'' || first == '[' || first == '(');
}

/* Whether a value may end before this, rather than go on in a way that was not understood. */
INLINE bool value_ends(const Key *key, Span rest)
{
    char next = byte_at(rest, 0);
    if ((uint8_t)next <= ' ' || (uint8_t)next == key->syntax->separator)
        return true;
    bool joins = next == '.' || next == ':' || next == '/' || next == '-';
    return !is_letter(next) && !is_digit(next) && !(joins && is_digit(byte_at(rest, 1)));
}

INLINE int compare_gaps(const Key *key, bool a_is_gap, bool b_is_gap)
{
    return key->reverse ? b_is_gap - a_is_gap : a_is_gap - b_is_gap;
}

/* The normalized keys of values must start with a byte between these two. */
INLINE NormalizedKey normalize_gap(const Key *key, char *room)
{
    store_little(room, key->reverse ? BELOW_NUMBERS : ABOVE_NUMBERS);
    return (NormalizedKey){room, 1, .doubtful = true};
}

static inline const char *parse_end(const Key *key, Span text)
{
    return key->order->parse(key, text).end;
}
