/* Finding fields: between separators, at the start of blanks, or in CSV. */
#include "order/key.h"

#include "base/csv.h"

/* The n-th separator from `at` on, counted from 1, or `end`. */
INLINE const char *nth_separator(const char *at, const char *end, char separator, size_t n)
{
    for (; at < end; at += 32)
        for (uint32_t found = matches32(at, separator); found; found &= found - 1)
            if (--n == 0) {
                at += __builtin_ctz(found);
                return at < end ? at : end;
            }
    return end;
}

static const char *csv_field_end(const char *at, const char *end, char separator)
{
    const char *opening = opening_quote(at, end, separator);
    const char *closing = opening ? closing_quote(opening, end) : NULL;
    return nth_separator(closing ? closing : at, end, separator, 1);
}

/* Where the n-th field from `at` on ends, counted from 1. A field includes its leading blanks. */
INLINE const char *field_end(const Syntax *syntax, const char *at, const char *end, size_t n)
{
    if (syntax->separator == BLANK_SEPARATED) {
        for (; n && at < end; n--)
            for (at = skip_blanks(&syntax->locale, at, end);
                 at < end && !syntax->locale.blank[(uint8_t)*at];)
                at++;
        return at;
    }
    if (!syntax->csv)
        return nth_separator(at, end, (char)syntax->separator, n);
    while ((at = csv_field_end(at, end, (char)syntax->separator)) < end && --n)
        at++;
    return at;
}

INLINE const char *skip_fields(const Syntax *syntax, const char *at, const char *end, size_t n)
{
    if (n == 0)
        return at;
    at = field_end(syntax, at, end, n);
    return at + (at < end && syntax->separator != BLANK_SEPARATED);
}

INLINE const char *into_field(const Syntax *syntax, const char *field, const char *end, Position to)
{
    if (to.skip_blanks)
        field = skip_blanks(&syntax->locale, field, end);
    return field + min_size(to.offset, (size_t)(end - field));
}

static Span without_carriage_return(Span record)
{
    return (Span){record.at, record.size - (record.size && record.at[record.size - 1] == '\r')};
}

Span key_locate(const Key *key, Span line)
{
    const Syntax *syntax = key->syntax;
    const char *end = span_end(syntax->csv ? without_carriage_return(line) : line);
    const char *field = skip_fields(syntax, line.at, end, key->start.field);
    const char *start = syntax->csv ? field : into_field(syntax, field, end, key->start);

    if (key->end.field != LINE_END) {
        bool onward = key->end.field >= key->start.field;
        const char *from = onward ? field : line.at;
        size_t skipped = key->end.field - (onward ? key->start.field : 0);
        if (key->end.offset == 0 || syntax->csv)
            end = field_end(syntax, from, end, skipped + 1);
        else
            end = into_field(syntax, skip_fields(syntax, from, end, skipped), end, key->end);
    }
    return span_between(start, end > start ? end : start);
}

Span next_field(const Syntax *syntax, Span *rest)
{
    const char *end = span_end(syntax->csv ? without_carriage_return(*rest) : *rest);
    const char *stop = field_end(syntax, rest->at, end, 1);
    Span field = span_between(rest->at, stop);

    if (syntax->separator != BLANK_SEPARATED)
        *rest = stop < end ? span_between(stop + 1, span_end(*rest)) : (Span){0};
    else
        *rest = skip_blanks(&syntax->locale, stop, end) < end ? span_between(stop, end) : (Span){0};
    return field;
}

size_t count_fields(const Syntax *syntax, Span line)
{
    size_t count = 0;
    for (; line.at; count++)
        next_field(syntax, &line);
    return count;
}

size_t csv_decode(const Syntax *syntax, Span fields, char *out)
{
    char *start = out;
    for (const char *at = fields.at, *end = span_end(fields);; at++) {
        const char *opening = opening_quote(at, end, (char)syntax->separator);
        const char *closing = opening ? closing_quote(opening, end) : NULL;
        if (closing) {
            for (at = opening + 1; at < closing; at += 1 + (*at == '"'))
                *out++ = *at;
            at++;
        }
        const char *stop = nth_separator(at, end, (char)syntax->separator, 1);
        out = mempcpy(out, at, (size_t)(stop - at));
        if ((at = stop) == end)
            return (size_t)(out - start);
        *out++ = '\0';
    }
}
