/*
 * Where lines end. In a record format with quotes, such as CSV, a "line" is a whole record, and may
 * hold delimiters within its quotes. Its end can then only be found from its start.
 */
#pragma once

#include "io/codec/codec.h"

typedef struct Framing Framing;

typedef struct {
    const char *end;      /* the delimiter, or NULL if the text ends first */
    const char *unclosed; /* a quote that is never closed, or only by mistake in a later line */
} Record;

/* How such a format finds the ends of records, in a text that starts with one. */
typedef struct {
    char quote; /* in a text without this byte, every delimiter ends a record */
    Record (*first_record)(const Framing *, Span text);
    /* As the codec's index_lines. It may stop early, and leave a hard record to first_record. */
    size_t (*index_records)(const Framing *, Span text, int16_t ends[STRIDE_ROOM]);
} Quoting;

struct Framing {
    const Codec *codec;
    char delimiter;
    const Quoting *quoting; /* NULL if every delimiter ends a line */
    char separator;         /* of fields, as a quote can only open at the start of one */
    bool ruled;             /* the header has a rule of dashes, so a closing rule is no row */
};

/* Where the first line of any text ends, if it does. */
Record first_record(const Framing *, Span text);

/* Whether some delimiter in the text may be quoted. */
INLINE bool has_quotes(const Framing *framing, Span text)
{
    return framing->quoting && memchr(text.at, framing->quoting->quote, text.size);
}

/* The same framing for a text without quotes, or for physical lines. */
INLINE Framing ignoring_quotes(const Framing *framing)
{
    return (Framing){framing->codec, framing->delimiter};
}

/* The line that starts `text`, without its delimiter, which must be there. */
INLINE Span first_line(const Framing *framing, Span text)
{
    if (UNLIKELY(framing->quoting))
        return span_between(text.at, framing->quoting->first_record(framing, text).end);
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

INLINE Span without_carriage_return(Span line)
{
    return (Span){line.at, line.size - (line.size && line.at[line.size - 1] == '\r')};
}

/* The line that a buffer holds with its delimiter. Its `at` is NULL if the buffer is empty. */
INLINE Span kept_line(const Buffer *kept)
{
    return kept->size ? (Span){kept->at, kept->size - 1} : (Span){0};
}

/*
 * Takes a stride of lines off a text of whole lines, and returns their number. That is less than
 * STRIDE_ROOM, and 0 only if the text is empty.
 */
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

/* Whether the line has nothing but a CR, or the separators of a format with quotes. */
bool is_blank_row(const Framing *, Span line);

/* Whether it is a rule such as ----+----, |:-|-:| or one drawn with box characters. */
bool is_rule(Span line, char separator);
