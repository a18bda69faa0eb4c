/*
 * The first-level collation weights of a text, which decide strcoll() unless they are all equal.
 * strxfrm() yields them too, but takes ten times as long, as it works out the other levels as well.
 * So they are looked up in the tables that glibc's own functions use, which nl_langinfo() gives.
 */
#pragma once

#include "base/basics.h"

/* All NULL if the tables are not understood; then no text has any weights. */
typedef struct {
    const int32_t *by_first_byte, *in_ranges;
    const uint8_t *weights, *sequences;
} Weights;

bool locale_has_collation(void);
void weights_load(Weights *);

/* Stops at a NUL or after `wanted` bytes of weights, and writes at most SLACK more than that. */
size_t first_level_weights(const Weights *, Span text, char *out, size_t wanted);
