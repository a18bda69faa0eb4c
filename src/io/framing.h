/* Where lines end. Under --csv a line is a record, which may hold line breaks within quotes. */
#pragma once

#include "io/codec/codec.h"

typedef struct {
    const Codec *codec;
    char delimiter;
    bool csv;
    char separator; /* of CSV fields, as a quote can only open at the start of one */
} Framing;

typedef struct {
    const char *end;      /* the delimiter, or NULL if the text ends first */
    const char *unclosed; /* a quote that is still open there, or that a later line's closed */
} Record;

Record csv_record(const Framing *, Span text);

/* The line that starts `text`, without its delimiter, which must be there. */
INLINE Span first_line(const Framing *framing, Span text)
{
    if (UNLIKELY(framing->csv))
        return span_between(text.at, csv_record(framing, text).end);
    return span_between(text.at, find_byte(text.at, framing->delimiter));
}

INLINE Span take_line(const Framing *framing, Span *text)
{
    Span line = first_line(framing, *text);
    *text = span_after(*text, line.size + 1);
    return line;
}

INLINE Span with_delimiter(Span line)
{
    return (Span){line.at, line.size + 1};
}

/* The line that a buffer holds with its delimiter. Its `at` is NULL if the buffer is empty. */
INLINE Span kept_line(const Buffer *kept)
{
    return kept->size ? (Span){kept->at, kept->size - 1} : (Span){0};
}

/* Takes a stride off a text of whole lines, and returns their number: 0 only if it is empty,
 * and less than STRIDE_ROOM. */
size_t take_lines(const Framing *, Span *text, Span *lines);

/* Takes whole lines of at most `size` bytes off such a text, or one line if that is longer. */
Span take_whole_lines(const Framing *, Span *text, size_t size);

size_t count_lines(const Framing *, Span text);

INLINE size_t count_delimiters(const Framing *framing, Span text)
{
    return framing->codec->count_byte(text, framing->delimiter);
}

/* How many bytes of `text`, which starts with a line, are whole lines. */
size_t whole_lines(const Framing *, Span text);

/* The last line of a text of whole lines. */
Span last_line(const Framing *, Span text);
