/* Telling binary data from text, by the content alone. */
#pragma once

#include "io/source.h"

/* The bytes that the user has named as line end and field separator. They are text, even NUL. */
typedef struct {
    char delimiter;
    int separator; /* a byte, or any other value if there is none */
} Separators;

/* Judges by samples of the decoded content, and takes nothing from the source. */
bool is_plainly_binary(Source *, Separators);
