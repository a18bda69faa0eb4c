/* What stands above the data: comments, --header, and with --csv Excel's sep= line and a title. */
#pragma once

#include "base/message.h"
#include "io/framing.h"
#include "io/source.h"
#include "order/ordering.h"
#include "record/record.h"

typedef struct {
    size_t lines;         /* as asked for; 0 for no header */
    bool counted;         /* the user gave that number */
    const char *comments; /* what they start with, or NULL */
    int separator;        /* as given, or BLANK_SEPARATED */
    const KeySpec *keys;
    size_t key_count;
    Syntax *syntax; /* these two get the separator or the headings that are found */
    Framing *framing;
    Warnings *warnings;

    Buffer text;         /* of the first file that is not empty; it goes on top of the output */
    size_t comments_end; /* where in it further comments would go */
    Buffer names;        /* the line of it that names the columns */
    const char *path;
} Header;

/* Finds the header of a file that was just opened. It is the first bytes that are pending. */
Span header_find(Header *, Source *);

/* Turns a key's column name, if it has one, into fields. */
KeySpec header_resolve(const Header *, KeySpec);

void header_free(Header *);
