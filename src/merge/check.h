/*
 * -c and -C. Each thread checks the lines within its block. The first line of each block is then
 * checked against the last of the block before, in the order of the input.
 */
#pragma once

#include "parse/scan.h"

typedef struct {
    Scan *scan;
    uint64_t *lines; /* counts those that are checked */
    /* Must not return, as other threads may be waiting on input that is slow to come. */
    void (*on_disorder)(void *context, Place, Span line);
    void *context;
} Check;

void check_order(const Check *);
