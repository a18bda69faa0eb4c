/*
 * --top=N in one pass. Whenever enough lines have gathered, the batch is sorted and cut back to its
 * first N numbers and its first N lines of text. From then on, only what goes before the last of
 * those is let in.
 */
#pragma once

#include "merge/merge.h"
#include "sort/batch.h"

typedef struct {
    size_t top;
    const Ordering *ordering; /* by which lines take one place together, if ties are admitted */
    bool admits_ties;         /* --tally still has to count them */
    uint64_t number_limit;
    Buffer last;   /* with its delimiter; empty while any text is let in */
    size_t enough; /* lines in the batch that call for the next cut */
} Cutoff;

/* With `tallied_by`, lines that tie on that ordering count as one, and are all let in. */
Cutoff cutoff_start(size_t top, const Ordering *, const Ordering *tallied_by);

/* Takes out of a parsed block what cannot make the top. */
void cutoff_filter(const Cutoff *, const Parser *, Parsed *);

void cutoff_tighten(Cutoff *, Batch *, const Merger *);
