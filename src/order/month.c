/* -M: the locale's abbreviated month names. Keys that start with none come first. */
#include "order/key.h"
#include "order/take.h"

typedef struct {
    int number; /* from 1, or 0 if there is no month */
    const char *end;
} Reading;

/* A binary search, as in GNU sort, which also decides where one name starts with another. */
static Reading read_month(const Key *key, Span text)
{
    const Conventions *locale = &key->syntax->locale;
    const char *end = span_end(text), *start = skip_blanks(locale, text.at, end);

    for (size_t low = 0, high = 12; low < high;) {
        size_t middle = (low + high) / 2;
        const char *name = locale->months[middle].name, *at = start;
        while (*name && at < end && locale->upper[(uint8_t)*at] == *name)
            name++, at++;
        if (!*name)
            return (Reading){locale->months[middle].number, at};
        if (at == end || (uint8_t)locale->upper[(uint8_t)*at] < (uint8_t)*name)
            high = middle;
        else
            low = middle + 1;
    }
    return (Reading){0, start};
}

static int compare(const Key *key, Span a, Span b)
{
    return read_month(key, a).number - read_month(key, b).number;
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    int number = read_month(key, text).number;
    store_little(room, (uint64_t)number);
    return (NormalizedKey){room, 1, .doubtful = number == 0};
}

static const char *reading_end(const Key *key, Span text)
{
    return read_month(key, text).end;
}

/* For advice, all of "January" counts as read, though "Jan" decides. */
static ParseResult parse(const Key *key, Span text)
{
    Reading month = read_month(key, text);
    if (month.number == 0)
        return (ParseResult){NO_VALUE, text.at};
    return (ParseResult){HAS_VALUE, span_end(word_at(span_between(month.end, span_end(text))))};
}

const Order order_month = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = reading_end,
    .parse = parse,
    .word = "month",
    .letter = 'M',
    .noun = "month of this locale",
};
