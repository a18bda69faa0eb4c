/* What stands above the data: --header, and with --csv also Excel's sep= line and any title. */
#pragma once

#include "base/message.h"
#include "io/framing.h"
#include "io/source.h"
#include "order/ordering.h"

typedef struct {
    size_t lines;  /* as asked for; 0 for no header */
    bool counted;  /* the user gave that number */
    int separator; /* as given, or BLANK_SEPARATED */
    const KeySpec *keys;
    size_t key_count;
    Syntax *syntax; /* under --csv, these two get the separator that is found */
    Framing *framing;
    Warnings *warnings;

    Buffer text;  /* of the first file that is not empty; it goes on top of the output */
    Buffer names; /* the line of it that names the columns */
    const char *path;
} Header;

/* Finds the header of a file that was just opened. It is the first bytes that are pending. */
Span header_find(Header *, Source *);

/* Turns a key's column name, if it has one, into fields. */
KeySpec header_resolve(const Header *, KeySpec);

void header_free(Header *);
