/*
 * --records: several lines as one record. On the way in, the newline that ends a record becomes a
 * NUL, and sinks/unjoin.c makes it a newline again. All stages between therefore work as under
 * -z, and none of them has to apply the rule a second time.
 *
 *     in the file, as paragraphs     b \n 2 \n \n \n a \n
 *     in between                     b \n 2 \0 a \0
 *     in the result                  a \n \n b \n 2 \n
 */
#pragma once

#include "base/message.h"
#include "base/regex.h"
#include "io/framing.h"
#include "io/sink.h"

typedef struct {
    enum { SINGLE_LINES, BY_COUNT, PARAGRAPHS, BY_REGEX } kind;
    size_t count; /* of lines in a record */
    Regex *regex; /* that the first line of a record matches */
} RecordRule;

/* What all inputs share. */
typedef struct {
    RecordRule rule;
    const Framing *framing; /* of the records */
    Buffer *top;            /* gets the lines before a file's first record */
    Warnings *warnings;
} Multiline;

/* Joins the lines of one file. Set the first four members, and the rest to zeros. */
typedef struct {
    const Multiline *multiline;
    const Framing *framing; /* of the lines */
    const char *path;
    uint64_t lines_before; /* in the file's header */

    uint64_t lines;
    bool in_record;
    Buffer unfinished; /* the record that the next line may still belong to */
    uint64_t left_out; /* the bytes of all lines that are in no record */
} Joiner;

/* Replaces the file's next lines by the records that they finish, which may be none. */
void join_lines(Joiner *, Buffer *text);

/* At the end of the file. Puts its last record into `text`, or returns false if none is left. */
bool join_last_record(Joiner *, Buffer *text);

/* To be called last. A footer keeps the empty line between it and the last paragraph. */
void set_off_footer(const Joiner *, Buffer *footer);

/* An empty line that ends as this line does, with or without a CR. */
Span empty_line_like(Span line);
