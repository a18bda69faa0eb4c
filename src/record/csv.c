/*
 * CSV: a field in double quotes may hold separators, line ends and doubled quotes. A record may end
 * in CRLF, and the CR is then no part of its last field.
 *
 * Records and fields are each found in two ways. The fast way takes 64 bytes at a time and needs
 * every quote to be regular (see base/csv.h). The other goes from quote to quote, and also copes
 * with an inch mark inside a field or a space before a quote.
 */
#include "base/csv.h"
#include "record/record.h"

static Record first_csv_record(const Framing *framing, Span text)
{
    const char *end = span_end(text), *suspect = NULL;

    for (const char *at = text.at; at < end;) {
        uint32_t found = matches32(at, framing->delimiter) | matches32(at, '"');
        at += found ? __builtin_ctz(found) : 32;
        if (!found || at >= end)
            continue;
        if (*at == framing->delimiter)
            return (Record){at, suspect};
        if (!opens_field(at, text.at, framing->separator)) {
            at++; /* an inch mark or the like */
            continue;
        }

        const char *opening = at, *closing = closing_quote(opening, end);
        if (!closing)
            return (Record){NULL, suspect ? suspect : opening};
        at = closing + 1;
        bool field_ends =
            at == end || *at == framing->separator || *at == framing->delimiter || *at == '\r';
        if (!field_ends && !suspect && memchr(opening, framing->delimiter, (size_t)(at - opening)))
            suspect = opening;
    }
    return (Record){NULL, suspect};
}

static size_t index_records(const Framing *framing, Span text, int16_t ends[STRIDE_ROOM])
{
    return framing->codec->index_records(text, framing->delimiter, framing->separator, ends);
}

/* The separator after the field that starts at `at`, or `end`. */
INLINE const char *field_end(const char *at, const char *end, char separator)
{
    const char *opening = opening_quote(at, end, separator);
    const char *closing = opening ? closing_quote(opening, end) : NULL;
    return find_byte_before(closing ? closing : at, end, separator);
}

static Span next_csv_field(const Syntax *syntax, Span *rest)
{
    const char *end = span_end(without_carriage_return(*rest));
    const char *stop = field_end(rest->at, end, (char)syntax->separator);
    Span field = span_between(rest->at, stop);
    *rest = stop < end ? span_between(stop + 1, span_end(*rest)) : (Span){0};
    return field;
}

__attribute__((noinline)) static Span locate_field_by_field(const Key *key, Span line)
{
    if (key->empty_rows_last && UNLIKELY(is_empty_row(key->syntax, line)))
        return absent_key;
    const char *end = span_end(without_carriage_return(line)), *start = end;
    const size_t last = key->end.field == LINE_END ? 0 : key->end.field;
    for (size_t i = 0; line.at && i <= max_size(key->start.field, last); i++) {
        Span field = next_csv_field(key->syntax, &line);
        start = i == key->start.field ? field.at : start;
        end = i == key->end.field ? span_end(field) : end;
    }
    return span_between(start, end > start ? end : start);
}

static Span locate_among_regular_quotes(const Key *key, Span line)
{
    const char separator = (char)key->syntax->separator;
    const Span record = without_carriage_return(line);
    const char *start = key->start.field ? span_end(record) : record.at;
    QuoteScan scan = QUOTE_SCAN_START;
    size_t field = 0;
    if (UNLIKELY(record.size == 0 || *record.at == separator)) /* it may be an empty row */
        return locate_field_by_field(key, line);

    for (size_t i = 0; i < record.size; i += 64) {
        const char *at = record.at + i;
        const uint64_t inside = low_bits(record.size - i), ends = matches64(at, separator) & inside;
        const Quotes quotes = scan_quotes(&scan, matches64(at, '"') & inside, ends);
        if (UNLIKELY(quotes.opening_amid_field))
            return locate_field_by_field(key, line);

        for (uint64_t bare = ends & ~quotes.quoted; bare; bare &= bare - 1) {
            if (field == key->end.field)
                return span_between(start, at + __builtin_ctzll(bare));
            if (++field == key->start.field)
                start = at + __builtin_ctzll(bare) + 1;
        }
    }
    return scan.open ? locate_field_by_field(key, line) : span_between(start, span_end(record));
}

static Locator *locator_for(const Key *key)
{
    if (!has_fixed_fields(key))
        return NULL;
    return key->end.field >= key->start.field ? locate_among_regular_quotes : locate_field_by_field;
}

static Span copy_unquoted(Span fields, char separator, char *out)
{
    const char *start = out;
    for (const char *at = fields.at, *end = span_end(fields);; at++) {
        const char *opening = opening_quote(at, end, separator);
        const char *closing = opening ? closing_quote(opening, end) : NULL;
        if (closing) {
            for (at = opening + 1; at < closing; at += 1 + (*at == '"'))
                *out++ = *at;
            at++;
        }
        const char *stop = find_byte_before(at, end, separator);
        out = mempcpy(out, at, (size_t)(stop - at));
        if ((at = stop) == end)
            return span_between(start, out);
        *out++ = '\0';
    }
}

/* Most keys are one field with no quote inside, and need no copy. */
static Span unquote(const Syntax *syntax, Span fields, Scratch *scratch)
{
    const char separator = (char)syntax->separator;
    const char *end = span_end(fields), *quote = find_byte_before(fields.at, end, '"');
    if (quote == end && find_byte_before(fields.at, end, separator) == end)
        return fields;
    if (quote == fields.at && fields.size > 1 && find_byte_before(quote + 1, end, '"') == end - 1)
        return span_between(quote + 1, end - 1);
    return copy_unquoted(fields, separator, scratch_room(scratch, fields.size));
}

const RecordFormat format_csv = {
    .option = "--csv",
    .quoting = &(const Quoting){'"', first_csv_record, index_records},
    .locator_for = locator_for,
    .next_field = next_csv_field,
    .unquote = unquote,
    .has_cells = true,
    .empty_rows_last = true,
};
