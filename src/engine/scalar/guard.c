/*
 * The way out when pivots keep being bad. It keeps the idea, one half sorted by Mergesort with the
 * other as its buffer, but drops the partition and merges each sorted half into the result instead,
 * after Katajainen, Pasanen and Teuhola.
 */
#include "engine/scalar/scalar.h"

/*
 * How many items of `sorted` belong before `item`, which is the first of `pending` that are still
 * to be placed. Leaps of the expected length and then bisection, as in Hwang and Lin's merge, keep
 * all these lopsided merges linear in total.
 */
static size_t count_below(Sort *sort, Segment sorted, Item item, size_t pending)
{
    size_t leap = (size_t)1 << bit_width(sorted.n / pending / 2), low = 0;
    while (low + leap <= sorted.n && compare(sort, sorted.at[low + leap - 1], item) < 0)
        low += leap;
    for (size_t high = min_size(low + leap - 1, sorted.n); low < high;) {
        size_t middle = (low + high) / 2;
        if (compare(sort, sorted.at[middle], item) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Merges `run` into `sorted`, which grows downwards over as many unsorted items. */
static void merge_down(Sort *sort, Segment run, Segment sorted)
{
    Item *out = sorted.at - run.n;
    for (; run.n; run.at++, run.n--) {
        size_t below = count_below(sort, sorted, *run.at, run.n);
        swap_ranges(sort, out, sorted.at, below);
        sorted = (Segment){sorted.at + below, sorted.n - below};
        out += below;
        swap(sort, out++, run.at);
    }
}

void sort_guarded(Sort *sort, Segment all)
{
    size_t unsorted = all.n;
    while (unsorted > 1) {
        Segment run = {all.at, unsorted / 2}, others = {run.at + run.n, unsorted - run.n};
        mergesort_top_down(sort, run, buffer_for(sort, run, others));
        merge_down(sort, run, (Segment){all.at + unsorted, all.n - unsorted});
        unsorted = others.n;
    }
    Segment sorted = {all.at + 1, all.n - 1};
    swap_ranges(sort, all.at, sorted.at, count_below(sort, sorted, *all.at, 1));
}
