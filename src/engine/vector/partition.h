/* Partitioning in place, a vector at a time. */
#pragma once

#include "engine/vector/lanes.h"

enum { BATCH_ROWS = 8, PREFETCH_BATCHES = 4, KEYS_A_CACHE_LINE = 64 / sizeof(Key) };
#define BATCH (BATCH_ROWS * LANES)

/*
 * The free room between the keys placed so far runs from low + below to high + below, where `below`
 * counts the keys placed at the low end. Both ends then move with one addition for each vector.
 */
typedef struct {
    Key *low, *high;
    size_t below;
} Gap;

INLINE void place_vector(Gap *gap, Vector v, Vector pivot)
{
    gap->below += split(v, pivot, gap->low + gap->below, gap->high + gap->below);
    gap->high -= LANES;
}

INLINE void place_key(Gap *gap, Key key, Key pivot)
{
    gap->low[gap->below] = (--gap->high)[gap->below] = key;
    gap->below += key < pivot;
}

/*
 * Moves the keys below the pivot to the front and returns their number. A batch from each end is
 * held aside to make room. Each further batch is read from the end that has less room, so there is
 * always enough at both.
 */
static size_t partition(Key *keys, size_t n, Key pivot_key)
{
    const Vector pivot = broadcast(pivot_key);
    Gap gap = {keys, keys + n};
    Key held[3 * BATCH], *held_end = held, *unread = keys, *unread_end = keys + n;

    if (n >= 2 * BATCH) {
        unread_end -= BATCH;
        FOR_UNROLLED (size_t i = 0; i < BATCH; i += LANES) {
            store(held + i, load(unread + i));
            store(held + BATCH + i, load(unread_end + i));
        }
        unread += BATCH;
        held_end += 2 * BATCH;

        while ((size_t)(unread_end - unread) >= BATCH) {
            const Key *from, *soon;
            if (unread - (gap.low + gap.below) <= gap.high + gap.below - unread_end) {
                from = unread;
                soon = from + PREFETCH_BATCHES * BATCH;
                unread += BATCH;
            } else {
                from = unread_end -= BATCH;
                soon = from - PREFETCH_BATCHES * BATCH;
            }
            FOR_UNROLLED (size_t i = 0; i < BATCH; i += KEYS_A_CACHE_LINE)
                __builtin_prefetch(soon + i);
            Vector v[BATCH_ROWS];
            FOR_UNROLLED (size_t row = 0; row < BATCH_ROWS; row++)
                v[row] = load(from + row * LANES);
            FOR_UNROLLED (size_t row = 0; row < BATCH_ROWS; row++)
                place_vector(&gap, v[row], pivot);
        }
    }
    held_end = mempcpy(held_end, unread, (size_t)(unread_end - unread) * sizeof(Key));

    /* Single keys go first. The last vector then fills the gap exactly, and both stores agree. */
    for (size_t odd = n % LANES; odd; odd--)
        place_key(&gap, *--held_end, pivot_key);
    for (const Key *from = held; from < held_end; from += LANES)
        place_vector(&gap, load(from), pivot);
    return gap.below;
}
