/*
 * The first-level collation weights of a text, which decide strcoll() unless they are all equal.
 * strxfrm() yields them too, but takes ten times as long, as it works out the other levels as well.
 * So they are looked up in the tables that glibc's own functions use, which nl_langinfo() gives.
 */
#pragma once

#include "base/basics.h"

typedef struct {
    const int32_t *by_first_byte, *in_ranges;
    const uint8_t *weights, *sequences;
} Weights;

bool locale_has_collation(void);

/* False if the tables are not understood. */
bool weights_load(Weights *);

/* Takes a collating element, one character or a few, off a text. Returns its weights. */
Span take_element(const Weights *, Span *text);

/* A weight is spelled as a character in UTF-8 is. This is the size of the first. */
size_t weight_size(Span weights);

typedef struct {
    uint16_t rows[16];
} ByteSet;

INLINE bool has_byte(const ByteSet *set, uint8_t byte)
{
    return set->rows[byte / 16] >> byte % 16 & 1;
}

/* The bytes that may follow the character within one element, as h follows c in Czech. */
ByteSet contracting_bytes(const Weights *, Span character);
