/* Byte-order marks, and conversion to and from UTF-8. */
#pragma once

#include "base/memory.h"

#include <iconv.h>

typedef struct {
    const char *name; /* for iconv; NULL where the bytes are taken as they are */
    Span mark;
} Encoding;

/* By the mark that starts `head`; all zeros if there is none. */
Encoding marked_encoding(Span head);

bool encoding_is_known(const char *name);

typedef struct {
    iconv_t iconv;
    Buffer unconverted; /* what waits for the rest of its character */
} Converter;

Converter *converter_open(const char *from, const char *to);
void converter_close(Converter *);

/* Moves all that it can from `unconverted` to `out`. False at bytes that are not valid. */
bool convert(Converter *, Buffer *out, bool last);
