/* -M: the locale's abbreviated month names. Keys that start with none come first. */
#include "order/key.h"
#include "order/take.h"

/*
 * Returns the month from 1, or 0. Where one name starts with another, the winner is the one that a
 * binary search meets first, as in GNU sort.
 */
INLINE int take_month(const Key *key, Span *text)
{
    const Conventions *locale = &key->syntax->locale;
    *text = after_blanks(locale, *text);
    for (size_t low = 0, high = 12; low < high;) {
        const size_t middle = (low + high) / 2;
        const char *name = locale->months[middle].name, *at = text->at, *end = span_end(*text);
        while (*name && at < end && locale->upper[(uint8_t)*at] == *name)
            name++, at++;
        if (!*name && take_up_to(text, at))
            return locale->months[middle].number;
        if (at == end || (uint8_t)locale->upper[(uint8_t)*at] < (uint8_t)*name)
            high = middle;
        else
            low = middle + 1;
    }
    return 0;
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    const int number = take_month(key, &text);
    store_little(room, (uint64_t)number);
    return (NormalizedKey){room, 1, .doubtful = number == 0};
}

static const char *reading_end(const Key *key, Span text)
{
    take_month(key, &text);
    return text.at;
}

/* For advice, all of "January" counts as read, though "Jan" decides. */
static ParseResult parse(const Key *key, Span text)
{
    Span rest = text;
    return take_month(key, &rest) ? (ParseResult){HAS_VALUE, span_end(word_at(rest))}
                                  : (ParseResult){NO_VALUE, text.at};
}

const Order order_month = {
    .compare = compare_short_values,
    .normalize = normalize,
    .reading_end = reading_end,
    .parse = parse,
    .word = "month",
    .letter = 'M',
    .noun = "month of this locale",
};
