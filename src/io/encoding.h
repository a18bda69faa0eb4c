/* Byte-order marks, and conversion between character sets. */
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
bool is_utf8(const char *name);

/* UTF-16 and its like would write a mark unasked. This names the same bytes without one. */
const char *without_own_mark(const char *name);

/* What text is decoded to: UTF-8, unless the locale collates another character set. */
const char *working_charset(void);

typedef struct {
    iconv_t iconv;
    Buffer unconverted; /* what waits for the rest of its character */
} Converter;

Converter *converter_open(const char *from, const char *to);
void converter_close(Converter *);

typedef enum { MORE_FOLLOWS, AT_END } Flush;

/* Moves all that it can from `unconverted` to `out`. False at bytes that are not valid. */
bool convert(Converter *, Buffer *out, Flush);

/* Some encodings spell a character in two ways, and only one of them comes back from decoding. */
typedef struct {
    Converter *converter;     /* the way back */
    Buffer original, encoded; /* what has not been matched yet */
    uint64_t lines;           /* that have */
} Echo;

/* Whether the decoded text, as far as it goes, gives the bytes in `original` again. */
bool converts_back(Echo *, Span decoded, Flush);
void echo_close(Echo *);
