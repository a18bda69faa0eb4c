/*
 * The ways to sort a batch and write it out. Each rearranges the batch, which is then only fit to
 * be cleared, and none closes the sink. The merger's engine does the sorting. The progress may be
 * NULL.
 */
#pragma once

#include "base/progress.h"
#include "merge/merge.h"
#include "sort/batch.h"

/* buckets.c: writes the text alone, and ignores any numbers. */
void write_text(Batch *, const Merger *, Sink, Progress *);

/* numbers.c: writes both the numbers and the text. */
void write_batch(Batch *, const Merger *, Sink, Progress *);

/* counted.c: the same by QuickXsort alone, on one array, counting each comparison. */
void write_counted(Batch *, const Merger *, Sink, Counts *);

/* demote.c: turns numbers into text, at their places in the input if the batch has kept those. */
void demote_all(Batch *, Team *);
void demote_tying(Batch *, Team *); /* at least those that tie with an exception */
