/* The ways to sort a batch and write it out. Each may leave the batch in any order. */
#pragma once

#include "base/progress.h"
#include "merge/merge.h"
#include "sort/batch.h"

/* The progress may be NULL. The merger's engine does the sorting. */

/* buckets.c: the text alone. */
void write_text(Batch *, const Merger *, Sink, Progress *);

/* numbers.c: the numbers, and the text as their exceptions. */
void write_batch(Batch *, const Merger *, Sink, Progress *);

/* counted.c: all of it by the paper's algorithm, on one array, one comparison at a time. */
void write_counted(Batch *, const Merger *, Sink, Counts *);

/* demote.c: numbers into text, at their places in the input if the batch has kept those. */
void demote_all(Batch *, Team *);
void demote_tying(Batch *, Team *); /* at least those that tie with an exception */
