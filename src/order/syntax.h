/*
 * How the input is written: its record format, its separator, and the conventions of its values.
 * All keys share one syntax. The formats themselves are in record/.
 */
#pragma once

#include "base/bytes.h"
#include "io/framing.h"
#include "order/conventions.h"

typedef struct Key Key;
typedef struct Order Order;
typedef struct Syntax Syntax;
typedef struct ValueList ValueList;

/* Returns the part of the line that the key selects, or `absent_key`. */
typedef Span Locator(const Key *, Span line);

/*
 * A record format says where a record ends, and where a field is in it. A key is found in three
 * steps. ordering_build() calls `locator_for` once for each key. That locator then finds the key in
 * each line, on any thread, and `unquote` turns what it found into the text that the order reads.
 * No function keeps state, and every span that is returned lies in the line or in the scratch.
 */
typedef struct {
    const char *option;     /* that chooses it; NULL for plain lines */
    const Quoting *quoting; /* NULL if every delimiter ends a record */

    /* The fastest function that can find this key. May be NULL for one that counts from the end. */
    Locator *(*locator_for)(const Key *);
    /* Takes one field off the front of a line. After the last one, `rest->at` is NULL. */
    Span (*next_field)(const Syntax *, Span *rest);
    /* The bare text of some fields, with NULs between them. NULL if the format has no quotes. */
    Span (*unquote)(const Syntax *, Span fields, Scratch *);
    /*
     * What is wrong with a line, in words that follow it, or NULL. The format's locators must find
     * no key in such a line. A format in which any line will do leaves this out.
     */
    const char *(*problem_of)(Span line);

    const Order *own_order; /* reads fields as written, if a key names no order; may be NULL */
    bool has_cells;         /* fields may hold blanks, and a key's offsets count in the bare text */
    bool empty_rows_last;   /* a record of nothing but separators comes last in either direction */
} RecordFormat;

enum { BLANK_SEPARATED = -1 };

/* A column of --aligned. */
typedef struct {
    size_t start, end; /* of its name, in screen columns */
    bool flush_left;   /* its cells start below the name, rather than end there */
    bool has_blanks;   /* many of them have several words */
} Heading;

/* How 3/4/05 is read. */
typedef enum { UNDECIDED, DAY_FIRST, MONTH_FIRST, YEAR_FIRST } DateOrder;

struct Syntax {
    const RecordFormat *format;
    int separator;       /* its first byte, or BLANK_SEPARATED */
    Span long_separator; /* all of it, if it has several bytes */
    Heading *headings;
    size_t heading_count;
    Span bar;             /* between aligned cells, if any; `headings` is then NULL */
    Span border;          /* before the first of them */
    DateOrder date_order; /* as given */
    const char **date_formats;
    size_t date_format_count;
    ValueList *list;  /* of the order `list` */
    char loose_point; /* the decimal point of -N */
    char salt[16];    /* of -R */
    Conventions locale;
};

/* Whether fields may hold blanks. */
INLINE bool has_cells(const Syntax *syntax)
{
    return syntax->separator != BLANK_SEPARATED || syntax->format->has_cells;
}

INLINE size_t separator_size(const Syntax *syntax)
{
    return syntax->long_separator.size ? syntax->long_separator.size
                                       : syntax->separator != BLANK_SEPARATED;
}

/* The first separator in the text, or its end. Not for fields that blanks separate. */
INLINE const char *find_separator(const Syntax *syntax, Span text)
{
    const Span wanted = syntax->long_separator;
    const char *at = text.at, *const end = span_end(text);
    while ((at = find_byte_before(at, end, (char)syntax->separator)) < end && wanted.size &&
           !span_starts_with(span_between(at, end), wanted))
        at++;
    return at;
}

/* The byte between the fields of a key as its order sees them, or BLANK_SEPARATED. */
INLINE int separator_in_keys(const Syntax *syntax)
{
    return syntax->format->unquote ? '\0' : syntax->separator;
}

INLINE Span next_field(const Syntax *syntax, Span *rest)
{
    return syntax->format->next_field(syntax, rest);
}

INLINE size_t count_fields(const Syntax *syntax, Span line)
{
    size_t count = 0;
    for (; line.at; count++)
        next_field(syntax, &line);
    return count;
}

/* Whether the line has nothing but separators. */
INLINE bool is_empty_row(const Syntax *syntax, Span line)
{
    size_t size = 0;
    while (size < line.size && (uint8_t)line.at[size] == syntax->separator)
        size++;
    return size == without_carriage_return(line).size;
}
