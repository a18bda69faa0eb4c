#include "io/framing.h"

#include "base/csv.h"

Record csv_record(const Framing *framing, Span text)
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

size_t whole_lines(const Framing *framing, Span text)
{
    if (!framing->csv || !memchr(text.at, '"', text.size)) {
        const char *last = memrchr(text.at, framing->delimiter, text.size);
        return last ? (size_t)(last + 1 - text.at) : 0;
    }
    Span rest = text;
    for (Record record; (record = csv_record(framing, rest)).end && !record.unclosed;)
        rest = span_between(record.end + 1, span_end(text));
    return text.size - rest.size;
}

Span last_line(const Framing *framing, Span text)
{
    text.size--;
    return span_after(text, whole_lines(framing, text));
}
