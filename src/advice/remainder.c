#include "advice/remainder.h"

#include "order/loose.h"
#include "order/take.h"

static bool is_padding(char c)
{
    return (uint8_t)c <= ' ' || c == '"';
}

bool is_missing(Span text)
{
    static const char *const words[] = {
        "na",   "n/a", "#n/a", "n.a.", "<na>",   "nan",       "-nan",    "nat",
        "null", "nil", "none", "\\n",  "<none>", "<unknown>", "unknown", "undefined",
        "?",    "-",   "--",   ".",    "..",     "\u2013",    "\u2014"};
    while (text.size && *text.at && is_padding(*text.at))
        take(&text, 1);
    size_t size = 0;
    while (size < text.size && !is_padding(text.at[size]))
        size++;
    for (size_t i = 0; i < COUNT_OF(words) && size; i++)
        if (is_word((Span){text.at, size}, words[i]))
            return true;
    return size == 0;
}

Span remainder_of(Span text, const char *end)
{
    Span rest = span_between(end < span_end(text) ? end : span_end(text), span_end(text));
    for (Span after = rest; after.size; rest = after) {
        take_ornaments(&after);
        while (after.size && *after.at && strchr("\"')]\r", *after.at))
            take(&after, 1);
        if (after.size && (*after.at == ',' || *after.at == '.') &&
            (uint8_t)byte_at(after, 1) <= ' ')
            take(&after, 1);
        /* A blank that sets off the next word stays. */
        if (after.at == rest.at || (after.size && (uint8_t)after.at[-1] <= ' '))
            break;
    }
    return rest;
}

Span unit_of(Span remainder)
{
    size_t size = byte_at(remainder, 0) == ' ';
    while ((uint8_t)byte_at(remainder, size) > ' ')
        size++;
    return (Span){remainder.at, size};
}

uint32_t pattern_of(Span text)
{
    uint32_t hash = 0;
    for (size_t i = 0; i < text.size; i++)
        hash = (hash + (is_digit(text.at[i]) ? '0' : (uint8_t)text.at[i]) + 1) * 0x9e3779b1;
    return hash;
}

/* What clings to the number, up to a blank or a separator. All the text if there is no number. */
static Span unread_part(const Key *key, Span text)
{
    const Conventions *locale = &key->syntax->locale;
    const char *end = span_end(text), *start = skip_blanks(locale, text.at, end);
    const char *stop = key->order->reading_end(key, span_between(start, end)), *at = stop;

    while (at < end && (uint8_t)*at != key->syntax->separator &&
           (stop == start || ((uint8_t)*at > ' ' && *at != '"')))
        at++;
    /* A colon, as from grep -n, ends a number well, unless it is a time of day. */
    bool label =
        stop > start && at > stop && *stop == ':' && !is_digit(byte_at(span_between(stop, at), 1));
    return span_between(stop, label ? stop : at);
}

bool differ_past_number(const Key *key, Span line_a, Span line_b)
{
    SCRATCH(for_a);
    SCRATCH(for_b);
    Span a = key_filter(key, key_text(key, line_a), &for_a);
    Span b = key_filter(key, key_text(key, line_b), &for_b);
    if (span_equals(a, b))
        return false;
    return !span_equals(unread_part(key, a), unread_part(key, b));
}
