/*
 * --compare-program, where each comparison is expensive and nothing else is. All lines are held in
 * memory. Those with the same keys are one item, and no answer is asked for twice.
 */
#pragma once

#include "engine/engine.h"
#include "io/sink.h"
#include "merge/check.h"

typedef struct {
    const char *program;
    Scan *scan;
    bool by_keys; /* or else by the lines as they stand */
    Engine engine;
    size_t top; /* SIZE_MAX for all */

    uint64_t *lines;
    Counts *counts;
    uint64_t *spared; /* comparisons that took no question */
} Asking;

void sort_by_asking(const Asking *, Sink);

/* Of the check, only what it does on a disorder is used. */
void check_by_asking(const Asking *, const Check *);
