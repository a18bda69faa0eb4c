/* Where lines end. Under --csv a line is a record, which may hold line breaks within quotes. */
#pragma once

#include "base/bytes.h"

typedef struct {
    char delimiter;
    bool csv;
    char separator; /* of CSV fields, as a quote can only open at the start of one */
} Framing;

typedef struct {
    const char *end; /* the delimiter, or NULL if the text ends first */
    const char
        *unclosed; /* a quote that is still open there, or that a later line's quote closed */
} Record;

Record csv_record(const Framing *, Span text);

/* The line that starts `text`, without its delimiter, which must be there. */
INLINE Span first_line_within(const Framing *framing, Span text, Reach reach)
{
    if (UNLIKELY(framing->csv))
        return span_between(text.at, csv_record(framing, text).end);
    return span_between(text.at, find_byte(text.at, framing->delimiter, reach));
}

INLINE Span first_line(const Framing *framing, Span text)
{
    return first_line_within(framing, text, LONG_REACH);
}

INLINE Span take_line(const Framing *framing, Span *text)
{
    Span line = first_line(framing, *text);
    *text = span_after(*text, line.size + 1);
    return line;
}

/* How many bytes of `text`, which starts with a line, are whole lines. */
size_t whole_lines(const Framing *, Span text);

/* The last line of a text of whole lines. */
Span last_line(const Framing *, Span text);
