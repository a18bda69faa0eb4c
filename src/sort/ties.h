/* What the two halves of the sorter share: ties.c sorts by windows, and ranks.c by comparison. */
#pragma once

#include "sort/sorter.h"

/* The most bytes of normalized key that a line ever gets. */
enum { MOST_WANTED = SHRINKABLE(16 * MIB, KIB) };

/* Two or more lines that are equal so far. It and a Round are each passed in two registers. */
typedef struct {
    uint64_t *words;
    size_t count;
} Tie;

/* How far they are equal: on all keys before `key`, and on its normalized key up to `depth`. */
typedef struct {
    uint32_t key, depth;
    uint32_t wanted; /* the bytes at which their normalized keys may have been cut off */
    uint32_t number; /* of rounds so far */
} Round;

INLINE const Key *key_of(const Sorter *sorter, Round round)
{
    return &sorter->parser->ordering->keys[round.key];
}

INLINE Span line_of(const Sorter *sorter, uint64_t word)
{
    return sorter->lines[word & sorter->mask];
}

INLINE NormalizedKey normalized_of(const Sorter *sorter, uint64_t word)
{
    return sorter->normalized_keys[word & sorter->mask];
}

/* Gives the lines empty normalized keys, marked as inexact, so that only comparing sorts them. */
void use_empty_keys(Sorter *, Tie);

/* Sorts the words one comparison at a time, and gives each its rank as its window. */
void rank_by_comparison(Sorter *, Tie, Round);

/* The same with fewer comparisons, for lines whose normalized keys tie to their end. */
void rank_beyond_keys(Sorter *, Tie, Round);
