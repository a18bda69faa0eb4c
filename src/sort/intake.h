/*
 * Filling a batch from the input, on all threads. Set the first group of members, which stay the
 * caller's, and the rest to zeros. Then call intake_fill until it returns INPUT_ENDED. In between,
 * empty the batch after BATCH_FULL, and call cutoff_tighten after ENOUGH_FOR_TOP.
 */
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
    size_t repeats_memory; /* for each of those */

    atomic_size_t repeats_taken;
    atomic_bool wide;                       /* some block had numbers that need 64 bits */
    struct Waiting *waiting, **waiting_end; /* blocks that were read when the batch was full */
} Intake;

typedef enum { INPUT_ENDED, BATCH_FULL, ENOUGH_FOR_TOP } Stop;

Stop intake_fill(Intake *);
