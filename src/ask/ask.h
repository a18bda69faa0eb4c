/*
 * --compare-program, where each comparison is expensive and nothing else is. All lines are read
 * into memory, and those with the same keys become one item. The engine sorts the items,
 * and each comparison whose answer is not known yet is a question to the program (judge.h). The
 * lines are then written in the order of their items.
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

/* -c. Of the Check, it uses only `on_disorder` and its context. */
void check_by_asking(const Asking *, const Check *);
