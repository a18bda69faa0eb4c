/*
 * Short normalized keys for collated text. glibc's weights take two to four bytes a letter, and
 * finding those of a letter beyond ASCII is a linear search. Here the weights that a text uses most
 * get one byte, in any script, and each character is looked up once.
 */
#pragma once

#include "io/codec/codec.h"

typedef struct Collation Collation;

/* Whether there is enough text. A few lines are sorted by strcoll() faster than tables are made. */
bool collation_pays(Span preview, char delimiter);

/* For the current locale, and for text like the sample. NULL if its tables are not understood. */
Collation *collation_create(const Codec *, Span sample);
void collation_free(Collation *);

/* Stops at a NUL or after `wanted` bytes, and writes at most SLACK more. Any thread may call it. */
size_t collation_normalize(Collation *, Span text, char *out, size_t wanted);
