/* Sorted runs in temporary files, and merging them. */
#pragma once

#include "io/integers.h"
#include "job/job.h"

typedef struct {
    Extent extent;
    bool packed; /* integers in frames, not text */
} Run;

typedef struct {
    Job *job;
    Run *at; /* in the order of the input, which stable merging relies on */
    size_t count;
    bool packed;          /* all of them are, so they merge as integers */
    IntegerLayout layout; /* 64-bit keys that hold all the integers */
} Runs;

/* runs.c */

Sink run_begin(Runs *);
void run_end(Runs *, bool packed);

/* Merges all the runs into the outlet, in several passes if need be, and frees them. */
void runs_merge(Runs *);

/* A stretch of a run in memory: lines, or keys if the runs merge as integers. */
typedef struct {
    SpillReader reader;
    bool packed;
    Buffer frames, window;
    size_t whole; /* bytes of the window that are whole lines */
} RunReader;

/* Tops the window up to about `size` bytes. It stays empty only at the end of the run. */
void run_fill(const Runs *, RunReader *, size_t size);

/* Hands the first `size` bytes of the window over. */
void run_take(RunReader *, size_t size, Buffer *to);

INLINE bool run_has_more(const RunReader *reader)
{
    return reader->reader.left || reader->frames.size;
}

/* merge_runs.c */

void merge_in_parallel(const Runs *, RunReader *, size_t count, size_t window, Sink,
                       bool last_pass);
