/* The paper's algorithms, one comparison at a time. Counting and sorting run this same code. */
#pragma once

#include "engine/sample.h"

typedef uint64_t Item;

typedef struct {
    Variant variant;
    Compare *compare;
    void (*foresee)(const void *context, Item);
    const void *context;
    Random random;
    uint64_t comparisons, swaps;
} Sort;

/* The only way that any of this code looks at an item. */
INLINE int compare(Sort *sort, Item a, Item b)
{
    sort->comparisons++;
    return sort->compare ? sort->compare(sort->context, a, b) : THREE_WAY(a, b);
}

/* Lets the caller fetch what the item stands for, some steps before it is compared. */
enum { FORESIGHT = 8 };
INLINE void foresee(const Sort *sort, Item item)
{
    if (sort->foresee)
        sort->foresee(sort->context, item);
}

/* The only way that any of this code moves an item. */
INLINE void swap(Sort *sort, Item *a, Item *b)
{
    Item held = *a;
    *a = *b;
    *b = held;
    sort->swaps++;
}

/* Front to back, so b may overlap the end of a, and then slides down intact. */
INLINE void swap_ranges(Sort *sort, Item *a, Item *b, size_t n)
{
    for (size_t i = 0; i < n; i++)
        swap(sort, a + i, b + i);
}

typedef struct {
    Item *at;
    size_t n;
} Segment;

/* The outcome of a partition. Whatever lies between the sides equals the pivot and is done. */
typedef struct {
    Segment low, high;
} Sides;

/* partition.c */

/* Moves k random items to the front and partitions them around the one of the given rank. */
Sides choose_pivot(Sort *, Segment, size_t k, size_t rank);
/* Extends a partitioned sample to the whole segment, with one comparison for each further item. */
Sides partition(Sort *, Segment, Sides sample);

/* The methods X. Each leaves the buffer with its own items, in any order. */

void mergesort_top_down(Sort *, Segment, Segment buffer);
void mergesort_bottom_up(Sort *, Segment, Segment buffer);
/* The buffer is at least as long, and lies wholly above or wholly below the segment in order. */
void external_heapsort(Sort *, Segment, Segment buffer);
/* The buffer is at least as long. */
void heapsort_with_bits(Sort *, Segment, Segment buffer);

/* base_case.c */

size_t base_case_limit(Base);
void sort_base_case(Sort *, Segment);

/* guard.c: n lg n + O(n) comparisons on any input, without a pivot. */
void sort_guarded(Sort *, Segment);

/* The part of a buffer that X may ask for. */
INLINE Segment buffer_for(const Sort *sort, Segment segment, Segment buffer)
{
    size_t allowed = max_size(1, (size_t)(sort->variant.alpha * (double)segment.n));
    return (Segment){buffer.at, min_size(allowed, buffer.n)};
}
