/*
 * Mergesort that only swaps with its buffer, so that the buffer keeps its items. A merge swaps its
 * left run into the buffer, and merges it back with the right run. A buffer too small for that
 * costs more swaps, but no more comparisons.
 */
#include "engine/scalar/scalar.h"

typedef struct {
    Item *left, *left_end, *right, *right_end;
} Runs;

/* Swaps the least items into [out, limit) until that is full or a run is empty. */
static Item *merge_into(Sort *sort, Runs *runs, Item *out, const Item *limit)
{
    Runs r = *runs;
    while (out < limit && r.left < r.left_end && r.right < r.right_end) {
        bool right_first = compare(sort, *r.left, *r.right) > 0;
        swap(sort, out++, right_first ? r.right : r.left);
        r.right += right_first;
        r.left += !right_first;
        if (sort->engine.prefetch && r.left_end - r.left > LOOKAHEAD &&
            r.right_end - r.right > LOOKAHEAD)
            sort->engine.prefetch(sort->engine.context,
                                  (right_first ? r.right : r.left)[LOOKAHEAD]);
    }
    *runs = r;
    return out;
}

/* Merges the adjacent runs [start, middle) and [middle, end). */
/* NOLINTNEXTLINE(readability-non-const-parameter): items are moved through `runs` */
static void merge(Sort *sort, Item *start, Item *middle, Item *end, Segment buffer)
{
    /*
     * While the left run does not fit: merge into the buffer until that is full, slide the rest of
     * the left run up against the right one, and swap the merged items into the room that leaves.
     */
    while ((size_t)(middle - start) > buffer.n && middle < end) {
        Runs runs = {start, middle, middle, end};
        size_t merged =
            (size_t)(merge_into(sort, &runs, buffer.at, buffer.at + buffer.n) - buffer.at);
        size_t left = (size_t)(middle - runs.left);
        swap_ranges_backwards(sort, runs.left, runs.right - left, left);
        swap_ranges(sort, start, buffer.at, merged);
        start += merged;
        middle = runs.right;
    }
    if (middle == end)
        return;

    size_t n = (size_t)(middle - start);
    swap_ranges(sort, buffer.at, start, n);
    Runs runs = {buffer.at, buffer.at + n, middle, end};
    Item *out = merge_into(sort, &runs, start, end);
    swap_ranges(sort, out, runs.left, (size_t)(runs.left_end - runs.left));
}

void mergesort_top_down(Sort *sort, Segment all, Segment buffer)
{
    if (all.n <= base_case_limit(sort->engine.variant.base)) {
        sort_base_case(sort, all);
        return;
    }
    assert(buffer.n > 0);
    size_t half = all.n / 2;
    /* Merges of short runs are over too soon to look ahead, so their items are fetched here. */
    if (sort->engine.prefetch && half < 2 * LOOKAHEAD && all.n >= 2 * LOOKAHEAD)
        for (size_t i = 0; i < all.n; i++)
            sort->engine.prefetch(sort->engine.context, all.at[i]);
    mergesort_top_down(sort, (Segment){all.at, half}, buffer);
    mergesort_top_down(sort, (Segment){all.at + half, all.n - half}, buffer);
    merge(sort, all.at, all.at + half, all.at + all.n, buffer);
}

void mergesort_bottom_up(Sort *sort, Segment all, Segment buffer)
{
    assert(buffer.n > 0 || all.n == 0);
    size_t run = base_case_limit(sort->engine.variant.base);
    for (size_t i = 0; run > 1 && i < all.n; i += run)
        sort_base_case(sort, (Segment){all.at + i, min_size(run, all.n - i)});
    for (; run < all.n; run *= 2)
        for (size_t i = 0; i + run < all.n; i += 2 * run)
            merge(sort, all.at + i, all.at + i + run, all.at + min_size(i + 2 * run, all.n),
                  buffer);
}
