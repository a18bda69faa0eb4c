/* -m. */
#pragma once

#include "merge/range.h"
#include "merge/runs.h"

/* Whether the sink may be written while the files are read, or would destroy one of them. */
typedef enum { WRITE_AT_ONCE, READ_ALL_FIRST } Caution;

/*
 * Merges one file from each input, and returns the number of lines. They go through the runs, some
 * at a time, if they cannot all be open at once or must be read first. The range may be NULL.
 */
uint64_t merge_files(Input *inputs, size_t count, Range *, Runs *, Caution, Sink);
