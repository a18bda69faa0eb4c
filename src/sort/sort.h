/* Sorting: fill a batch, sort it and write it out; or spill it, and merge the runs in the end. */
#pragma once

#include "base/line_table.h"
#include "merge/range.h"
#include "merge/runs.h"
#include "parse/scan.h"
#include "sort/select.h"

/* What becomes of the sorted lines, as far as that lets the sort leave some out. */
typedef struct {
    Range *range;               /* NULL for all lines */
    size_t top;                 /* only so many are wanted; SIZE_MAX for all */
    size_t per;                 /* that is for each group of lines that tie on so many keys */
    const Ordering *tallied_by; /* lines that tie on this are counted as one; NULL if none are */
    LineTable *repeats;         /* if not NULL, repeats of a line may be counted here instead */
    Ranks *ranks;               /* only the lines at these are wanted; NULL for all */
} Demand;

typedef struct {
    Scan *scan;
    Runs *runs;          /* with the merger, the engine and the budget */
    uint64_t input_size; /* 0 if unknown */
    Demand demand;
    Counts *counts; /* if not NULL, the paper's algorithm runs alone, and is counted */
} Sorting;

typedef struct {
    uint64_t lines, runs; /* the lines that were sorted, and the runs that were written */
} Sorted;

/* Reads the scan to its end, and writes the result to the sink, which the caller closes. */
Sorted sort_input(const Sorting *, Sink);
