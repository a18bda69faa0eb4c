/* -m: merging files that are said to be sorted. */
#pragma once

#include "merge/range.h"
#include "merge/runs.h"

/* Whether the sink may be written while the files are read, or would destroy one of them. */
typedef enum { WRITE_AT_ONCE, READ_ALL_FIRST } Caution;

/*
 * Merges the inputs, which have one file each, and returns the number of lines. If they cannot all
 * be open at once, or must be read first, groups of them are merged into runs. The range may be
 * NULL. The sink is left open.
 */
uint64_t merge_files(Input *inputs, size_t count, Range *, Runs *, Caution, Sink);
