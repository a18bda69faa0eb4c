/*
 * The worst-case guard, which takes over when pivots are bad. It needs no pivot: Mergesort sorts
 * half of the unsorted items with the other half as its buffer, and that run is merged into the
 * result, which grows from the end of the array. This is repeated until one item is left. The
 * method is that of Katajainen, Pasanen and Teuhola.
 *
 * It takes at most n lg n - 0.74n + O(log^2 n) comparisons, as quickxsort(7) proves.
 */
#include "engine/scalar/scalar.h"

void sort_guarded(Sort *sort, Segment all)
{
    assert(all.n > 0);
    for (size_t unsorted = all.n; unsorted > 1; unsorted -= unsorted / 2) {
        Segment run = {all.at, unsorted / 2}, others = {run.at + run.n, unsorted - run.n};
        mergesort_top_down(sort, run, buffer_for(sort, run, others));
        merge_down(sort, run, segment_after(all, unsorted));
    }
    merge_in_place(sort, all, 1);
}
