/*
 * A suffix is what stands after the number or the clock of a value. It may be more of the value,
 * like a unit or a time zone, or it may be the next field, and one line cannot tell: "4 po" could
 * be four petaoctets, or the size of a file called po. So the lines vote. Each suffix has a weight
 * for how much it looks like part of a value, and the sum over the lines decides for all of them.
 *
 * The vote has two uses. The lines at the start of the input decide whether a key reads such words
 * at all: beside "196 big", po is no unit. And advice/values.c warns of suffixes that win the
 * vote but that the order cannot read.
 */
#pragma once

#include "base/basics.h"

typedef enum {
    SUFFIX_UNRELATED, /* it is no part of the value, however the vote ends */
    SUFFIX_UNIT,
    SUFFIX_FRACTION,
    SUFFIX_YEAR,
    SUFFIX_ZONE,
    SUFFIX_DETAIL, /* it could only break ties, like the time of a day */
} SuffixKind;

typedef enum { ARBITRARY = -2, NEUTRAL = 0, POSSIBLE = 1, CERTAIN = 4 } Weight;

/* All zeros for a key that has no value. */
typedef struct {
    SuffixKind kind;
    Weight weight;
    Span unread; /* empty if the order has read it, or if there is none */
} Suffix;

/* All zeros before the first line. */
typedef struct {
    long sum;
    uint32_t first, last_arbitrary; /* hashes of unread text */
    bool started;
    bool varied; /* not all lines leave the same text unread */
} Vote;

void vote_add(Vote *, Suffix);

/* Whether the words in the place of a suffix are so arbitrary that none is read as one. */
INLINE bool is_outvoted(const Vote *vote)
{
    return vote->varied && vote->sum < 0;
}

/* Whether all lines that voted leave just this text unread, so that it changes no order. */
bool is_throughout(const Vote *, Span unread);

/* Whether advice should see a line that leaves this unread, as it may not be in the sample. */
bool is_unusual(const Vote *, Span unread);

/* How much a word that an order does not know looks like a unit all the same. */
Weight weight_as_unit(Span word);
