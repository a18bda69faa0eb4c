/* Sampling, selection and three-way partitioning. */
#include "engine/scalar/scalar.h"

Sides partition(Sort *sort, Segment all, Sides sample)
{
    assert(sample.low.at == all.at && sample.low.at + sample.low.n < sample.high.at);
    Item *low_end = sample.low.at + sample.low.n, *next = sample.high.at, pivot = next[-1];
    Item *end = all.at + all.n, *high = end - sample.high.n;

    /* The sample's high side moves to the end, so that it is not compared again. */
    swap_ranges_backwards(sort, next, high, sample.high.n);

    /*
     * Items before low_end are less than the pivot, and those from there to `next` equal it. Those
     * from `next` to `high` are yet to be compared, and those from `high` on are greater.
     */
    while (next < high) {
        if (sort->engine.prefetch && high - next > LOOKAHEAD) {
            sort->engine.prefetch(sort->engine.context, next[LOOKAHEAD]);
            sort->engine.prefetch(sort->engine.context, high[-LOOKAHEAD]);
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
 * To find the item of a given rank among n, a pivot is taken from a sample of k of them. This
 * returns the pivot's rank in that sample. It aims a little nearer to the middle than the wanted
 * item, which then tends to fall on the short side, as in Floyd and Rivest's selection.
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
 * Partitions around the item of the given rank. At a deadline it settles for the last pivot that
 * it tried, so it takes O(n) comparisons on any input. Any pivot gives a correct sort, and the
 * guard limits the harm of bad ones.
 */
static Sides select_rank(Sort *sort, Segment all, size_t rank)
{
    enum { COMPARISONS_PER_ITEM = 4, SMALL_SAMPLE_ALLOWANCE = 256 };
    const uint64_t deadline =
        sort->comparisons + COMPARISONS_PER_ITEM * all.n + SMALL_SAMPLE_ALLOWANCE;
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

void draw_sample(Sort *sort, Segment all, size_t k)
{
    assert(k <= all.n);
    for (size_t i = 0; i < k; i++)
        swap(sort, all.at + i, all.at + i + random_below(&sort->random, all.n - i));
}

Sides choose_pivot(Sort *sort, Segment all, size_t k, size_t rank)
{
    assert(rank < k);
    draw_sample(sort, all, k);
    return select_rank(sort, (Segment){all.at, k}, rank);
}
