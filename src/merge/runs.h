/*
 * Sorted runs in temporary files, and merging them. Set the first group of members, which stay the
 * caller's, and the rest to zeros. For each run, call run_begin, write to its sink, and call
 * run_end. Then call runs_merge once.
 */
#pragma once

#include "base/progress.h"
#include "io/spill.h"
#include "merge/room.h"

typedef struct {
    const Merger *merger;
    Spill *spill;
    size_t memory;     /* for a batch, and later for merging, beside the workspace */
    size_t batch_size; /* the most to merge at once, or SIZE_MAX */
    Progress *progress;
    Trust trust;

    Extent *at; /* in the order of the input, which stable merging relies on */
    size_t count;
    LongLines long_lines;
} Runs;

/* One run is written at a time. */
Sink run_begin(Runs *);
void run_end(Runs *, size_t longest_line); /* which may be an overestimate */

/* The merger, with all the memory that there is while no batch is held. */
Merger runs_merger(const Runs *);

/* Merges all the runs, in several passes if need be, and frees them. */
void runs_merge(Runs *, Sink);
