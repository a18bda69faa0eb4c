/*
 * What happens to sorted lines on their way out. Each step is a sink that feeds the next, and a job
 * chains those that its options ask for, in this order:
 *
 *     audit -> range -> tie break -> top -> tally -> ranking -> underline or unjoin -> the output
 *
 * Each function here returns a new sink that owns `next`: closing the first closes them all. What
 * the other arguments point to must last until then. io/sink.h gives the order of the calls, and
 * the range's sink is in merge/range.h.
 */
#pragma once

#include "base/line_table.h"
#include "io/ledger.h"
#include "io/multiline.h"
#include "io/sink.h"
#include "io/spill.h"
#include "order/key.h"
#include "sort/select.h"

/* audit.c enters the lines in the ledger as written, and checks their order. */

typedef struct {
    Ledger *ledger;
    const Ordering *ordering; /* NULL if the order is not to be checked */
    bool merges;              /* A disorder is then the fault of an input, and not ours. */
    bool takes_all;           /* It goes on when `next` is full, so that the ledger must balance. */
} AuditRules;

Sink audit_sink(AuditRules, Sink next);

/* tie_break.c puts neighbours that tie on the ordering into the order of the key. */
Sink tie_break_sink(const Framing *, const Ordering *, const Key *, Sink next);

/* Which neighbouring lines --tally counts as one. Together they are a class. */
typedef struct {
    enum { EACH_LINE, IDENTICAL_LINES, TYING_LINES } kind;
    const Ordering *ordering; /* on which they tie */
} Equivalence;

INLINE bool in_same_class(Equivalence equivalence, Span a, Span b)
{
    if (equivalence.kind == TYING_LINES)
        return ordering_compare(equivalence.ordering, 0, a, b) == 0;
    return equivalence.kind == IDENTICAL_LINES && same_text(a, b);
}

/* Whether a line begins a group of --per. The earlier line's `at` is NULL if there is none. */
INLINE bool begins_group(const Ordering *per, Span earlier, Span line)
{
    return per->count && (!earlier.at || ordering_compare(per, 0, earlier, line) != 0);
}

/* top.c passes on the first `count` classes of each group. */
Sink top_sink(const Framing *, Ordering per, Equivalence, size_t count, Sink next);

/*
 * tally.c writes the size of each class, and then its first line. `repeats` tells how often a line
 * was left out before the sort. It may be filled until the first write.
 */
Sink tally_sink(Ledger *, Equivalence, const LineTable *repeats, Sink next);

/* ranking.c does what has to wait for the end of a group: --tally=most and --quantiles. */

typedef struct {
    const Framing *framing;
    Ordering per;
    bool most_first; /* It orders each group by the counts of --tally. */
    size_t top;      /* It keeps so many of that order, and SIZE_MAX means all. */
    Ranks *ranks;    /* It picks these from what is left, unless there are none. */
    size_t memory;   /* It holds what goes beyond this in a file of the spill. */
    Spill spill;     /* The sink frees it. It must not compress. */
} RankingRules;

Sink ranking_sink(RankingRules, Sink next);

/* underline.c follows each line with an underlining for each key, as GNU sort draws them. */
Sink underline_sink(const Framing *, const Ordering *, Sink next);

/* unjoin.c turns the records of --records back into lines. */
Sink unjoin_sink(const Multiline *, Sink next);
