/*
 * --top=N in one pass. Whenever enough lines have gathered, the batch is sorted and cut back to its
 * first N numbers and its first N lines of text. The last of each becomes a limit, and from then on
 * only what goes before the limit is let in. Enough is twice what was kept, so cuts stay rare.
 *
 * Under --per each group keeps N lines and has a limit of its own, which a hash table finds by the
 * text of the group's keys. A line that finds no limit there is let in, and left to the next cut.
 * So it does no harm that the table may be full, or that a group may be spelled in several ways.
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
    Buffer limits;    /* of text, each a Limit; without --per, at most one */
    LineTable groups; /* for the keys of a group, the offset of its limit */
    size_t enough;    /* so many lines in the batch call for the next cut */
} Cutoff;

/* With `tallied_by`, lines that tie on that ordering count as one. */
Cutoff cutoff_start(size_t top, size_t per, const Ordering *, const Ordering *tallied_by);

/* Takes out of a parsed block what cannot reach the top. Any thread may call it between cuts. */
void cutoff_filter(const Cutoff *, const Parser *, Parsed *);

/* Cuts the batch back, and enters what it drops in the ledger. */
void cutoff_tighten(Cutoff *, Batch *, const Merger *);

void cutoff_free(Cutoff *);
