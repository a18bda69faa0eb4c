/* -c and -C. Each thread checks within its block; the joints are checked in order. */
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
