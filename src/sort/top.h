/*
 * --top=N in one pass. Whenever enough lines have gathered, the batch is sorted and cut back to its
 * first N numbers and its first N lines of text. The last of each becomes a limit, and from then on
 * only what goes before the limit is let in. Enough is a multiple of what was kept, so cuts are
 * rare.
 *
 * Under --per each group keeps N lines and has a limit of its own, which a hash table finds by the
 * text of the group's keys. That limit is only an abbreviated key, so that it takes little memory
 * and one lookup. Whatever it cannot rule out is let in, and left to the next cut. So it does no
 * harm that the table may be full, or that one group may be spelled in several ways.
 */
#pragma once

#include "base/line_table.h"
#include "merge/merge.h"
#include "sort/batch.h"

typedef struct {
    size_t top;
    const Ordering *ordering;
    bool admits_ties; /* Lines that tie take one place together, as --tally has to count them. */
    size_t per;       /* how many of the first keys make a group */
    size_t memory;    /* for the limits of groups */

    uint64_t number_limit;
    Buffer line_limit;      /* with its delimiter; empty while any text is let in */
    LineTable group_limits; /* in place of that under --per */
    size_t enough;          /* so many lines in the batch call for the next cut */
} Cutoff;

/* With `tallied_by`, lines that tie on that ordering count as one. */
Cutoff cutoff_start(size_t top, size_t per, const Ordering *, const Ordering *tallied_by);

/* Takes out of a parsed block what cannot reach the top. Any thread may call it between cuts. */
void cutoff_filter(const Cutoff *, const Parser *, Parsed *);

/* Cuts the batch back, and enters what it drops in the ledger. */
void cutoff_tighten(Cutoff *, Batch *, const Merger *);

void cutoff_free(Cutoff *);
