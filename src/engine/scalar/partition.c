/* Sampling, selection and three-way partitioning. */
#include "engine/scalar/scalar.h"

Sides partition(Sort *sort, Segment all, Sides sample)
{
    Item *low_end = sample.low.at + sample.low.n, *next = sample.high.at, pivot = next[-1];
    Item *end = all.at + all.n, *high = end - sample.high.n;

    /* The sample's high side changes places with unseen items, so it is not compared again. */
    size_t moved = min_size(sample.high.n, (size_t)(high - next));
    swap_ranges(sort, next, end - moved, moved);

    /* all.at: low | low_end: equal | next: unseen | high: high | end */
    while (next < high) {
        if (sort->foresee && high - next > FORESIGHT) {
            foresee(sort, next[FORESIGHT]);
            foresee(sort, high[-FORESIGHT]);
        }
        int order = compare(sort, *next, pivot);
        if (order < 0)
            swap(sort, low_end++, next++);
        else if (order > 0)
            swap(sort, next, --high);
        else
            next++;
    }
    return (Sides){{all.at, (size_t)(low_end - all.at)}, {high, (size_t)(end - high)}};
}

/*
 * Which of a sub-sample's k items to try as a pivot when looking for `rank` among n. Aiming a
 * little towards the middle leaves the wanted item on the short side, as in Floyd and Rivest's
 * selection.
 */
static size_t aim(size_t rank, size_t n, size_t k)
{
    double quantile = ((double)rank + 0.5) / (double)n;
    double margin = __builtin_sqrt(quantile * (1 - quantile) / (double)k) + 0.5 / (double)k;
    if (quantile + margin < 0.5)
        return pivot_rank(quantile + margin, k);
    return pivot_rank(quantile - margin > 0.5 ? quantile - margin : 0.5, k);
}

/*
 * Partitions around the item of the given rank. If that takes much longer than it should, it
 * settles for the last pivot it tried: any pivot is correct, and the guard sees to bad ones.
 */
static Sides select_rank(Sort *sort, Segment all, size_t rank)
{
    const uint64_t deadline = sort->comparisons + 4 * all.n + 256;
    Item *wanted = all.at + rank, *end = all.at + all.n;

    for (Segment rest = all;;) {
        Sides sides = {{rest.at, 0}, {rest.at + 1, 0}};
        if (rest.n > 1) {
            size_t k = sample_size(K_SQRT, rest.n);
            size_t target = aim((size_t)(wanted - rest.at), rest.n, k);
            sides = partition(sort, rest, choose_pivot(sort, rest, k, target));
        }
        Item *equal = sides.low.at + sides.low.n, *high = sides.high.at;
        if ((equal <= wanted && wanted < high) || sort->comparisons > deadline)
            return (Sides){{all.at, (size_t)(equal - all.at)}, {high, (size_t)(end - high)}};
        rest = wanted < equal ? sides.low : sides.high;
    }
}

Sides choose_pivot(Sort *sort, Segment all, size_t k, size_t rank)
{
    for (size_t i = 0; i < k; i++)
        swap(sort, all.at + i, all.at + i + random_below(&sort->random, all.n - i));
    return select_rank(sort, (Segment){all.at, k}, rank);
}
