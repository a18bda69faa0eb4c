/*
 * One sorted sample that gives the pivots of all rounds, for --base=mergeinsertion.
 *
 * What is learnt in selecting the median of a fresh sample is mostly forgotten, and so a sample
 * must be small. Sorting a sample wastes next to nothing, because its order is used in the end.
 * So this one can be ten times as large, and its pivots are that much closer to the median.
 *
 * A round takes the middle of the sample as its pivot. Each side of the partition then starts
 * with its half of the sample, which is still sorted:
 *
 *     before:   1 3 5 7 9 | 8 2 6 0 4
 *     after:    1 3 | 2 0 4     5     7 9 | 8 6
 *
 * X sorts the other items of one side, and that half of the sample is merged into them. The other
 * half is the sample of the next round.
 */
#include "engine/scalar/scalar.h"

/* The sample has this many times sqrt n items. */
enum { SAMPLE_FACTOR = 10 };

bool keeps_sorted_sample(const Variant *variant)
{
    return variant->base == BASE_MERGEINSERTION && takes_median_of_sqrt(variant);
}

static Segment draw_sorted_sample(Sort *sort, Segment all)
{
    Segment sample = {all.at, SAMPLE_FACTOR * sample_size(K_SQRT, all.n)};
    assert(sample.n < all.n); /* It is, for anything too long for the base case. */
    draw_sample(sort, all, sample.n);
    mergesort_top_down(sort, sample, buffer_for(sort, sample, segment_after(all, sample.n)));
    return sample;
}

Sides split_sorted_sample(Sort *sort, Part part)
{
    Segment sample =
        part.sampled ? (Segment){part.all.at, part.sampled} : draw_sorted_sample(sort, part.all);
    size_t low = sample.n / 2, high = low + 1;
    Item pivot = sample.at[low];

    /* An equal of the pivot that stayed in the sample would be a useless pivot later. */
    while (low > 0 && compare(sort, sample.at[low - 1], pivot) == 0)
        low--;
    while (high < sample.n && compare(sort, sample.at[high], pivot) == 0)
        high++;
    return (Sides){{sample.at, low}, segment_after(sample, high)};
}

Parts keep_sorted_sample(Sort *sort, Sides sides, Sides sample)
{
    Segment high = sides.high;
    assert(sample.low.n <= sides.low.n && sample.high.n <= high.n);
    /* The partition has left the upper half of the sample at the very end. */
    swap_ranges(sort, high.at, high.at + high.n - sample.high.n, sample.high.n);
    return (Parts){{sides.low, sample.low.n}, {high, sample.high.n}};
}
