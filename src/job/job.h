/* One run of the program. It builds the stages and connects them, and they know nothing of it. */
#pragma once

#include "base/message.h"
#include "job/config.h"

/* What the run has cost, for the report of --count. */
typedef struct {
    uint64_t lines;
    Counts counts;
    uint64_t runs, merging, checking;
    uint64_t spared; /* comparisons that took no question to --compare-program */
} Effort;

/* The two points at which the job calls its caller back. */
typedef struct {
    /* Once the start of the input is known, and while the keys may still change. */
    void (*previewed)(void *context, Span preview, Warnings *);
    /* When the work is done, or just before the exit at a line that is out of order. */
    void (*ended)(void *context, const Effort *, const Warnings *);
    void *context;
} Hooks;

void job_run(const Config *, const Hooks *);
