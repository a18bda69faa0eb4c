/* Plain lines, as GNU sort reads them: a field ends at a separator, or else where blanks start. */
#include "record/record.h"

/* Finds the ends of fields one after the other, 32 bytes at a time. */
typedef struct {
    const char *at, *end;
    int separator;
    uint32_t found;
    uint32_t blank_before; /* a field includes its leading blanks */
} Ends;

INLINE void look_for_ends(Ends *ends)
{
    if (ends->separator != BLANK_SEPARATED) {
        ends->found = matches32(ends->at, (char)ends->separator);
        return;
    }
    uint32_t blanks = blanks16(ends->at) | blanks16(ends->at + 16) << 16;
    ends->found = blanks & ~(blanks << 1 | ends->blank_before);
    ends->blank_before = blanks >> 31;
}

INLINE Ends ends_from(const char *at, const char *end, int separator)
{
    Ends ends = {.at = at, .end = end, .separator = separator, .blank_before = 1};
    look_for_ends(&ends);
    return ends;
}

/* The n-th end from here on, counted from 1, or that of the line. */
INLINE const char *nth_end(Ends *ends, size_t n)
{
    for (;;) {
        while (!ends->found) {
            if (ends->end - ends->at <= 32)
                return ends->end;
            ends->at += 32;
            look_for_ends(ends);
        }
        const char *found = ends->at + __builtin_ctz(ends->found);
        ends->found &= ends->found - 1;
        if (--n == 0)
            return found < ends->end ? found : ends->end;
    }
}

static bool has_own_blanks(const Syntax *syntax)
{
    return syntax->separator == BLANK_SEPARATED && syntax->locale.own_blanks;
}

/* Where the n-th field from `at` on ends, counted from 1. */
static const char *field_end(const Syntax *syntax, const char *at, const char *end, size_t n)
{
    if (syntax->long_separator.size) {
        while ((at = find_separator(syntax, span_between(at, end))) < end && --n)
            at += syntax->long_separator.size;
        return at;
    }
    if (has_own_blanks(syntax)) {
        for (; n && at < end; n--)
            for (at = skip_blanks(&syntax->locale, at, end);
                 at < end && !syntax->locale.blank[(uint8_t)*at];)
                at++;
        return at;
    }
    Ends ends = ends_from(at, end, syntax->separator);
    return nth_end(&ends, n);
}

INLINE const char *skip_fields(const Syntax *syntax, const char *at, const char *end, size_t n)
{
    if (n == 0)
        return at;
    at = field_end(syntax, at, end, n);
    return at < end ? at + separator_size(syntax) : at;
}

INLINE const char *into_field(const Syntax *syntax, const char *field, const char *end, Position to)
{
    if (to.skip_blanks)
        field = skip_blanks(&syntax->locale, field, end);
    return field + min_size(to.offset, (size_t)(end - field));
}

static Span locate_any(const Key *key, Span line)
{
    const Syntax *syntax = key->syntax;
    const char *end = span_end(line);
    const char *field = skip_fields(syntax, line.at, end, key->start.field);
    const char *start = into_field(syntax, field, end, key->start);

    if (key->end.field != LINE_END) {
        bool onward = key->end.field >= key->start.field;
        const char *from = onward ? field : line.at;
        size_t skipped = key->end.field - (onward ? key->start.field : 0);
        if (key->end.offset == 0)
            end = field_end(syntax, from, end, skipped + 1);
        else
            end = into_field(syntax, skip_fields(syntax, from, end, skipped), end, key->end);
    }
    return span_between(start, end > start ? end : start);
}

/* A key of whole fields needs only one pass for both of its ends. */
INLINE Span locate_whole_fields(const Key *key, Span line, int separator)
{
    const char *start = line.at, *end = span_end(line);
    Ends ends = ends_from(start, end, separator);
    if (key->start.field) {
        start = nth_end(&ends, key->start.field);
        start += separator != BLANK_SEPARATED && start < end;
    }
    if (key->end.field != LINE_END)
        end = nth_end(&ends, key->end.field - key->start.field + 1);
    return span_between(start, end);
}

static Span locate_between_blanks(const Key *key, Span line)
{
    return locate_whole_fields(key, line, BLANK_SEPARATED);
}

static Span locate_between_separators(const Key *key, Span line)
{
    return locate_whole_fields(key, line, (uint8_t)key->syntax->separator);
}

/* This looks at no other fields than the last, which halves the time of -t/ --key=-1 on paths. */
static Span locate_last_fields(const Key *key, Span line)
{
    const char *start = span_end(line);
    for (size_t i = 0; i <= key->start.field; i++)
        if (!(start = memrchr(line.at, key->syntax->separator, (size_t)(start - line.at))))
            return line;
    return span_between(start + 1, span_end(line));
}

static Locator *locator_for(const Key *key)
{
    const Syntax *syntax = key->syntax;
    const bool blanks = syntax->separator == BLANK_SEPARATED;
    const bool whole_fields = !key->start.offset && !key->start.skip_blanks && !key->end.offset;
    const bool simple = whole_fields && !has_own_blanks(syntax) && !syntax->long_separator.size;
    if (!has_fixed_fields(key)) {
        bool to_line_end = key->end.field == (key->end.from_end ? 0 : LINE_END);
        return simple && !blanks && key->start.from_end && to_line_end ? locate_last_fields : NULL;
    }
    if (!simple || key->end.field < key->start.field)
        return locate_any;
    return blanks ? locate_between_blanks : locate_between_separators;
}

Span next_plain_field(const Syntax *syntax, Span *rest)
{
    const char *end = span_end(*rest), *stop = field_end(syntax, rest->at, end, 1);
    Span field = span_between(rest->at, stop);

    if (syntax->separator != BLANK_SEPARATED)
        *rest = stop < end ? span_between(stop + separator_size(syntax), end) : (Span){0};
    else
        *rest = skip_blanks(&syntax->locale, stop, end) < end ? span_between(stop, end) : (Span){0};
    return field;
}

const RecordFormat format_lines = {
    .locator_for = locator_for,
    .next_field = next_plain_field,
};
