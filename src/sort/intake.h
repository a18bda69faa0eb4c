/* Filling a batch from the input, on all threads. */
#pragma once

#include "merge/range.h"
#include "parse/scan.h"
#include "sort/repeats.h"
#include "sort/top.h"

typedef struct {
    Scan *scan;
    Batch *batch;
    Range *range;          /* may be NULL */
    const Cutoff *cutoff;  /* may be NULL */
    Repeats *repeats;      /* one for each thread of the team, or NULL */
    size_t repeats_memory; /* for each */

    atomic_size_t repeats_taken;
    atomic_bool wide;
    struct Waiting *waiting, **waiting_end; /* blocks that were read when the batch was full */
} Intake;

typedef enum { INPUT_ENDED, BATCH_FULL, ENOUGH_FOR_TOP } Stop;

Stop intake_fill(Intake *);
