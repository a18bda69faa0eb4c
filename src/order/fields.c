/* Finding fields: between separators, at the start of blanks, or in CSV. */
#include "order/key.h"

#include "base/csv.h"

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

INLINE const char *csv_field_end(const char *at, const char *end, char separator)
{
    const char *opening = opening_quote(at, end, separator);
    const char *closing = opening ? closing_quote(opening, end) : NULL;
    return find_byte_before(closing ? closing : at, end, separator);
}

static bool has_own_blanks(const Syntax *syntax)
{
    return syntax->separator == BLANK_SEPARATED && syntax->locale.own_blanks;
}

/* Where the n-th field from `at` on ends, counted from 1. */
static const char *field_end(const Syntax *syntax, const char *at, const char *end, size_t n)
{
    if (syntax->csv) {
        while ((at = csv_field_end(at, end, (char)syntax->separator)) < end && --n)
            at++;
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

static const char empty_row_room[2 * SLACK] = {[SLACK] = '\r', '\n', '"'};
const Span empty_row = {empty_row_room + SLACK, 3};

bool is_empty_row(const Syntax *syntax, Span line)
{
    size_t size = 0;
    while (size < line.size && (uint8_t)line.at[size] == syntax->separator)
        size++;
    return size == without_carriage_return(line).size;
}

__attribute__((noinline)) static Span locate_any(const Key *key, Span line)
{
    const Syntax *syntax = key->syntax;
    if (syntax->aligned)
        return aligned_cells(syntax, line, key->start.field, key->end.field);
    if (key->empty_rows_last && UNLIKELY(is_empty_row(syntax, line)))
        return empty_row;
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

bool is_whole_fields(const Key *key)
{
    return key->start.offset == 0 && !key->start.skip_blanks && key->end.offset == 0 &&
           key->end.field >= key->start.field && !key->syntax->aligned &&
           !has_own_blanks(key->syntax);
}

/* Both ends in one pass. */
INLINE Span locate_fields(const Key *key, Span line, int separator)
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

/* The separators outside quotes, 64 bytes at a time, for as long as all quotes are regular. */
__attribute__((noinline)) static Span locate_cells(const Key *key, Span line)
{
    const char separator = (char)key->syntax->separator;
    const Span record = without_carriage_return(line);
    const char *start = key->start.field ? span_end(record) : record.at;
    uint64_t open = 0, edge_before = 1;
    size_t field = 0;
    if (UNLIKELY(record.size == 0 || *record.at == separator))
        return locate_any(key, line);

    for (size_t i = 0; i < record.size; i += 64) {
        const char *at = record.at + i;
        uint64_t inside = low_bits(record.size - i), quotes = matches64(at, '"') & inside;
        uint64_t quoted = running_parity(quotes) ^ open, ends = matches64(at, separator) & inside;
        if (UNLIKELY(quotes & quoted & ~((quotes | ends) << 1 | edge_before)))
            return locate_any(key, line);
        open = -(quoted >> 63);
        edge_before = (quotes | ends) >> 63;

        for (ends &= ~quoted; ends; ends &= ends - 1) {
            if (field == key->end.field)
                return span_between(start, at + __builtin_ctzll(ends));
            if (++field == key->start.field)
                start = at + __builtin_ctzll(ends) + 1;
        }
    }
    return open ? locate_any(key, line) : span_between(start, span_end(record));
}

Span key_locate(const Key *key, Span line)
{
    int separator = key->syntax->separator;
    if (!key->whole_fields)
        return locate_any(key, line);
    if (key->syntax->csv)
        return locate_cells(key, line);
    if (separator == BLANK_SEPARATED)
        return locate_fields(key, line, BLANK_SEPARATED);
    return locate_fields(key, line, (uint8_t)separator);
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
        const char *stop = find_byte_before(at, end, (char)syntax->separator);
        out = mempcpy(out, at, (size_t)(stop - at));
        if ((at = stop) == end)
            return (size_t)(out - start);
        *out++ = '\0';
    }
}
