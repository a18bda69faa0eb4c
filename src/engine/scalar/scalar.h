/*
 * What the files of the scalar engine share; quickxsort.c tells how they work together. Counting
 * and sorting run this same code. All of it rearranges the caller's array in place.
 */
#pragma once

#include "engine/sample.h"

typedef uint64_t Item;

/* The state of one sort, on one thread. */
typedef struct {
    Engine engine;
    Random random;
    uint64_t comparisons, swaps;
} Sort;

/* The only way that any of this code looks at an item. */
INLINE int compare(Sort *sort, Item a, Item b)
{
    sort->comparisons++;
    return sort->engine.compare ? sort->engine.compare(sort->engine.context, a, b)
                                : THREE_WAY(a, b);
}

/* An item is passed to `prefetch` about this many steps before it is compared. */
enum { LOOKAHEAD = 8 };

/* The only way that any of this code moves an item. */
INLINE void swap(Sort *sort, Item *a, Item *b)
{
    Item held = *a;
    *a = *b;
    *b = held;
    sort->swaps++;
}

/* Swaps n items, front to back. If b starts inside a, its items still arrive in their order. */
INLINE void swap_ranges(Sort *sort, Item *a, Item *b, size_t n)
{
    for (size_t i = 0; i < n; i++)
        swap(sort, a + i, b + i);
}

/* The same from back to front. If b starts inside a, the items of a arrive in their order. */
INLINE void swap_ranges_backwards(Sort *sort, Item *a, Item *b, size_t n)
{
    while (a != b && n--)
        swap(sort, a + n, b + n);
}

typedef struct {
    Item *at;
    size_t n;
} Segment;

INLINE Segment segment_after(Segment segment, size_t skipped)
{
    return (Segment){segment.at + skipped, segment.n - skipped};
}

/* The outcome of a partition. Whatever lies between the sides equals the pivot and is done. */
typedef struct {
    Segment low, high;
} Sides;

/* Items that are still to be sorted. Only sorted_sample.c makes `sampled` other than 0. */
typedef struct {
    Segment all;
    size_t sampled; /* This many at the front are a sample of them all, and are sorted. */
} Part;

typedef struct {
    Part low, high;
} Parts;

INLINE Segment unsampled(Part part)
{
    return segment_after(part.all, part.sampled);
}

/*
 * Where a binary search for one of the places from low to high probes next. Unless their number is
 * a power of two, some take one comparison less than the others. Those are put at the left end,
 * where the callers' items are more likely to belong.
 */
INLINE size_t next_probe(size_t low, size_t high)
{
    size_t places = high - low + 1, power = ((size_t)1 << bit_width(places)) / 2;
    return low + max_size(power / 2, places - power) - 1;
}

/* partition.c */

/* Moves k random items to the front. */
void draw_sample(Sort *, Segment, size_t k);
/* Draws a sample of k items and partitions it around the one of the given rank. */
Sides choose_pivot(Sort *, Segment, size_t k, size_t rank);
/*
 * Partitions a segment that starts with a partitioned sample, with one comparison for each further
 * item. The sides of the sample end up at the two ends of the segment, each in the order it had.
 */
Sides partition(Sort *, Segment, Sides sample);

/* sorted_sample.c. A round calls split_sorted_sample(), partition() and keep_sorted_sample(). */

bool keeps_sorted_sample(const Variant *);
/* Splits the part's sample at its middle. If it has none, one is drawn and sorted first. */
Sides split_sorted_sample(Sort *, Part);
/* Puts each half of the sample at the front of its side of the partition. */
Parts keep_sorted_sample(Sort *, Sides, Sides sample);

/* hwang_lin.c */

/*
 * Merges `run` into `sorted`, which grows downwards. The items in its way move to where the run
 * was. Its comparisons are tuned for the worst case.
 */
void merge_down(Sort *, Segment run, Segment sorted);
/*
 * Merges the first `run` items with the others. It has no buffer, and so takes up to n + run^2 / 2
 * swaps. Its comparisons are tuned for the average.
 */
void merge_in_place(Sort *, Segment, size_t run);

/* The methods X. Each leaves the buffer with its own items, in any order. */

/* Any buffer will do that is not empty. */
void mergesort_top_down(Sort *, Segment, Segment buffer);
void mergesort_bottom_up(Sort *, Segment, Segment buffer);
/*
 * The buffer is at least as long as the segment. If it lies after the segment, all its items are
 * greater than the segment's, and if it lies before, they are all less.
 */
void external_heapsort(Sort *, Segment, Segment buffer);
/* The buffer is at least as long as the segment. */
void heapsort_with_bits(Sort *, Segment, Segment buffer);

/* base_case.c */

/* The most items that sort_base_case() takes. It is 1 if there is no base case. */
size_t base_case_limit(Base);
void sort_base_case(Sort *, Segment);

/* guard.c */

/* Sorts any input in n lg n + O(n) comparisons, without a pivot or a buffer. */
void sort_guarded(Sort *, Segment);

/* The part of a buffer that X may use to sort the segment: alpha times the segment's length. */
INLINE Segment buffer_for(const Sort *sort, Segment segment, Segment buffer)
{
    size_t allowed = max_size(1, (size_t)(sort->engine.variant.alpha * (double)segment.n));
    return (Segment){buffer.at, min_size(allowed, buffer.n)};
}
