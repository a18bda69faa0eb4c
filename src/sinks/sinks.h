/*
 * What happens to sorted lines on their way out. Each step is a sink that feeds the next, and a job
 * chains those that its options ask for, in this order:
 *
 *     audit -> range -> tie break -> top -> tally or underline -> the output
 *
 * Each function here returns a new sink that owns `next`: closing the first closes them all. What
 * the other arguments point to must last until then. io/sink.h gives the order of the calls, and
 * the range's sink is in merge/range.h.
 */
#pragma once

#include "base/line_table.h"
#include "io/ledger.h"
#include "io/sink.h"
#include "order/key.h"

/* audit.c books the lines as written, and checks their order. */

typedef struct {
    Ledger *ledger;
    const Ordering *ordering; /* NULL if the order is not to be checked */
    bool merges;              /* so a disorder is that of an input */
    bool takes_all;           /* even once `next` wants no more, so that the ledger must balance */
} AuditRules;

Sink audit_sink(AuditRules, Sink next);

/* tie_break.c puts neighbours that tie on the ordering into the order of the key. */
Sink tie_break_sink(const Framing *, const Ordering *, const Key *, Sink next);

/* Which neighbouring lines form a group, and so count as one. */
typedef struct {
    enum { EACH_LINE, IDENTICAL_LINES, TYING_LINES } kind;
    const Ordering *ordering; /* on which they tie */
} Grouping;

INLINE bool in_same_group(Grouping grouping, Span a, Span b)
{
    if (grouping.kind == TYING_LINES)
        return ordering_compare(grouping.ordering, 0, a, b) == 0;
    return grouping.kind == IDENTICAL_LINES && same_text(a, b);
}

/* top.c passes on the first `count` groups. */
Sink top_sink(const Framing *, Grouping, size_t count, Sink next);

/*
 * tally.c writes the first line of each group after the group's size. `repeats` tells how often a
 * line was left out before the sort. It may be filled until the first write.
 */
Sink tally_sink(Ledger *, Grouping, const LineTable *repeats, Sink next);

/* underline.c follows each line with an underlining for each key, as GNU sort draws them. */
Sink underline_sink(const Framing *, const Ordering *, Sink next);
