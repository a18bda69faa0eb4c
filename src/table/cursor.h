/*
 * What the files that find the header share. They read lines off the front of a file on trial. A
 * cursor is a position in what the source has pending. Nothing is consumed, so a copy of a cursor
 * is a place to go back to.
 */
#pragma once

#include "io/input.h"
#include "table/columns.h"
#include "table/header.h"

typedef struct {
    Header *header;
    Source *source;
    size_t size;    /* of all that has been taken */
    size_t records; /* that have been taken since the comments */
    struct {
        size_t offset, size;
    } line; /* the current line: the one taken last, or in the end the one with the names */
} Cursor;

/*
 * cursor.c. The first two take a line, and return it without its line end. Its `at` is NULL if the
 * file has no more. The first three may move the source's buffer, which ends all earlier spans.
 */
Span next_record(Cursor *);
Span next_plain_line(Cursor *);  /* whatever quotes it has */
Span rows_ahead(const Cursor *); /* as much as a table is judged by */
Span current_line(const Cursor *);
Place current_place(const Cursor *);

/* How a CSV file is written. */
typedef struct {
    char separator;
    size_t columns;   /* that most records have */
    char alternative; /* another separator that fits as well, or NUL */
    bool guessed;     /* neither -t, nor a "sep=" line, nor an earlier file named it */
} Dialect;

/*
 * dialect.c. The first file sets these in the header's syntax and framing, and it is fatal if a
 * later one differs. The line ends come first, before any line is taken.
 */
void settle_line_ends(const Cursor *);
Dialect settle_separator(Cursor *); /* takes a "sep=" line if there is one */
void use_separator(Header *, char separator);

/* title.c. It takes any title and the header, and makes the names the current line. */
void take_names(Cursor *);

/* Whether the keys name some columns, and this line has them all. */
bool has_named_columns(const Header *, const Syntax *, Span line);
