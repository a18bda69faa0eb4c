/* Putting a window on each line's code into the high bits of its word. */
#pragma once

#include "job/batch.h"

/* Lines that tie so far, and where in which key's code they may start to differ. */
typedef struct {
    uint64_t *words;
    size_t n;
    size_t key, bit;
} Group;

typedef struct {
    bool varied;  /* not all prefixes are the same */
    bool more;    /* some code goes on beyond its prefix */
    bool inexact; /* some code does not tell all */
} Survey;

/* Moves `bit` past the bytes that all the codes share. The team may be NULL, here and below. */
void skip_shared(Batch *, Team *, Group *);

Survey load_prefixes(Batch *, Team *, Group);
