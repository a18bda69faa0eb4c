/*
 * Hwang and Lin's merge of a short run into a long one. An ordinary merge compares nearly every
 * item of the long run. This one leaps over them, and takes about lg(long / short) + 2 comparisons
 * for each item of the short run.
 */
#include "engine/scalar/scalar.h"

#include <math.h>

/*
 * The leap that is best in the worst case: the ratio of the lengths, rounded down to a power of
 * two. The proof in quickxsort(7) depends on it.
 */
static size_t worst_case_leap(size_t short_run, size_t long_run)
{
    return (size_t)1 << bit_width(long_run / short_run / 2);
}

/* The best leap on average falls short half of the time, as in Golomb's code. */
static size_t average_case_leap(size_t short_run, size_t long_run)
{
    return (size_t)(M_LN2 * (double)long_run / (double)short_run) + 1;
}

/* Returns how many items of `sorted` are less than `item`. It leaps, and bisects the last leap. */
static size_t count_below(Sort *sort, Segment sorted, Item item, size_t leap)
{
    size_t low = 0;
    while (low + leap <= sorted.n && compare(sort, sorted.at[low + leap - 1], item) < 0)
        low += leap;
    for (size_t high = min_size(low + leap - 1, sorted.n); low < high;) {
        size_t probe = next_probe(low, high);
        if (compare(sort, sorted.at[probe], item) < 0)
            low = probe + 1;
        else
            high = probe;
    }
    return low;
}

void merge_down(Sort *sort, Segment run, Segment sorted)
{
    Item *out = sorted.at - run.n;
    assert(run.at + run.n <= out);
    for (; run.n; run = segment_after(run, 1)) {
        size_t below = count_below(sort, sorted, *run.at, worst_case_leap(run.n, sorted.n));
        swap_ranges(sort, out, sorted.at, below);
        sorted = segment_after(sorted, below);
        out += below;
        swap(sort, out++, run.at);
    }
}

static void reverse(Sort *sort, Item *at, size_t n)
{
    for (size_t i = 0; i < n / 2; i++)
        swap(sort, at + i, at + n - 1 - i);
}

/* Moves the first `front` items behind the `back` items after them. Both keep their order. */
static void rotate(Sort *sort, Item *at, size_t front, size_t back)
{
    if (back == 0)
        return;
    reverse(sort, at, front);
    reverse(sort, at + front, back);
    reverse(sort, at, front + back);
}

void merge_in_place(Sort *sort, Segment all, size_t run)
{
    assert(run <= all.n);
    for (; run; run--) {
        size_t below = count_below(sort, segment_after(all, run), *all.at,
                                   average_case_leap(run, all.n - run));
        rotate(sort, all.at, run, below);
        all = segment_after(all, below + 1);
    }
}
