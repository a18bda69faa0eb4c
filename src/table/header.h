/*
 * What stands above the rows of a table, and what the rest of the program must learn from it:
 *
 *     # exported on Monday       comments, under --comments                  header.c
 *     sep=;                      the separator, declared or else guessed     dialect.c
 *     Rainfall by year           a title                                     title.c
 *     year;mm                    the names of the columns                    columns.c, headings.c
 *     ----;--                    a rule of dashes                            header.c
 *     1999;710                   the first row
 *
 * The caller fills in the first part of a Header, and then calls
 *
 *  1. header_find for each file as it is opened, on one thread at a time. The first file that is
 *     not empty completes the syntax and the framing, so nothing may copy those before. Later files
 *     must agree with it, and their headers are left out of the result.
 *  2. header_resolve for each key, once that first file has been opened.
 *  3. header_free, which also frees the syntax's headings. All else that it was given is borrowed.
 *
 * Only --header, --comments, --csv and --aligned keep lines out of the sort. Rows that merely look
 * like a total or a note are sorted, and advice/margins.c warns of them.
 */
#pragma once

#include "base/message.h"
#include "io/framing.h"
#include "io/source.h"
#include "order/ordering.h"
#include "record/record.h"

typedef struct {
    size_t lines;         /* as asked for; 0 for no header */
    bool counted;         /* the user gave that number, so no header is searched for */
    const char *comments; /* what they start with, or NULL */
    int separator;        /* as given, or BLANK_SEPARATED */
    const KeySpec *keys;
    size_t key_count;
    Syntax *syntax;
    Framing *framing;
    Warnings *warnings;

    /* These are of the first file that is not empty. */
    const char *path;
    Buffer text;         /* all that stands above its rows, which goes on top of the output */
    size_t comments_end; /* where in that text further comments would go */
    Buffer names;        /* the line that names the columns */
    size_t records;      /* the N with which --header=N would take the same text */
} Header;

/* Returns the front of what the source has pending, which the caller must then drop. */
Span header_find(Header *, Source *);

/* Turns a key's column name, if it has one, into a field. An unknown name is fatal. */
KeySpec header_resolve(const Header *, KeySpec);

void header_free(Header *);
