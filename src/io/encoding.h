/* Byte-order marks, and conversion between character sets. */
#pragma once

#include "base/memory.h"

#include <iconv.h>

typedef struct {
    const char *name; /* for iconv; NULL where the bytes are taken as they are */
    Span mark;
} Encoding;

/* The encoding that a byte-order mark at the start of `head` stands for, or all zeros. */
Encoding marked_encoding(Span head);

bool encoding_is_known(const char *name);
bool is_utf8(const char *name);

/*
 * iconv writes a byte-order mark for a name such as UTF-16. This returns the name, such as
 * UTF-16LE, that gives the same bytes without a mark.
 */
const char *without_own_mark(const char *name);

/* What text is decoded to: UTF-8, unless the locale collates another character set. */
const char *working_charset(void);

typedef struct {
    iconv_t iconv;      /* NULL unless it is open */
    Buffer unconverted; /* what waits for the rest of its character */
} Converter;

Converter converter_open(const char *from, const char *to);
void converter_close(Converter *);

typedef enum { MORE_FOLLOWS, AT_END } Flush;

/* Moves all that it can from `unconverted` to `out`. False at bytes that are not valid. */
bool convert(Converter *, Buffer *out, Flush);

/* Converts one file to the working character set. */
typedef struct {
    const char *path, *encoding;
    Converter forward;
    uint64_t lines;

    /*
     * Some encodings spell one character in two ways, so decoding and encoding it may change its
     * bytes. Before a file is rewritten, its text is therefore encoded again and compared with it.
     */
    Converter back;           /* not open unless that is so */
    Buffer original, encoded; /* what has not been matched yet */
    uint64_t matched_lines;
} Decoder;

/* Appends to `text` what it can of `forward.unconverted`, whose last `fresh` bytes are new. */
void decode(Decoder *, size_t fresh, Buffer *text, Flush);

/* Frees a decoder that was allocated, or does nothing for NULL. */
void decoder_free(Decoder *);
