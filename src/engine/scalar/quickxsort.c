/*
 * QuickXsort, one comparison at a time. This is the main file of the engine.
 *
 * Mergesort and external Heapsort need few comparisons, but they need a buffer. QuickXsort borrows
 * it from the array itself. It repeats one round until no more than a base case is left:
 *
 *  1. Draw a sample, and take its median as the pivot (partition.c, or sorted_sample.c).
 *  2. Partition around the pivot. The items that equal it are done.
 *  3. Sort one side by the method X (mergesort.c, heapsort.c, heap_bits.c), with the other side as
 *     its buffer. X only swaps with the buffer, which therefore keeps its items, in another order.
 *  4. Go on with the side that was the buffer.
 *
 *     6 2 8 5 1 9 4 7 3     The pivot is 5.
 *     2 1 4 3 5 9 7 8 6     X sorts the right side, and borrows the left one.
 *     4 1 2 3 5 6 7 8 9     The next round works on 4 1 2 3.
 *
 * Bad pivots could make this quadratic, so the rounds have a budget. When it is used up, guard.c
 * sorts what is left without pivots.
 *
 * The files in this directory serve --count, --compare-program and the variants that vectors
 * cannot run. An ordinary sort runs the same rounds in ../vector/. ../engine.c chooses between the
 * two, ../parallel.c spreads either over threads, and ../model.c predicts the comparisons.
 * quickxsort(7) has the theory. "The paper" is Sebastian Wild's "Average Cost of QuickXsort with
 * Pivot Sampling".
 */
#include "engine/kernel.h"
#include "engine/scalar/scalar.h"

static void (*const methods[])(Sort *, Segment, Segment buffer) = {
    [METHOD_MERGE] = mergesort_top_down,
    [METHOD_MERGE_BU] = mergesort_bottom_up,
    [METHOD_HEAP] = external_heapsort,
    [METHOD_HEAP_BITS] = heapsort_with_bits,
};

/* Adds the comparisons made since the last call to one of the counts. */
static void book(Sort *sort, uint64_t *count)
{
    *count += sort->comparisons;
    sort->comparisons = 0;
}

/* Steps 1 and 2 of a round. */
static Parts split(Sort *sort, Part part, Counts *counts)
{
    const Variant *variant = &sort->engine.variant;
    bool keep = keeps_sorted_sample(variant);
    size_t k = sample_size(variant->k, part.all.n);
    Sides sample = keep ? split_sorted_sample(sort, part)
                        : choose_pivot(sort, part.all, k, pivot_rank(variant->skew, k));
    book(sort, &counts->sampling);

    Sides sides = partition(sort, part.all, sample);
    book(sort, &counts->partitioning);
    return keep ? keep_sorted_sample(sort, sides, sample) : (Parts){{sides.low}, {sides.high}};
}

/* Step 3. Returns the side that was the buffer. */
static Part sort_one_side(Sort *sort, Parts sides, Counts *counts)
{
    size_t low = unsampled(sides.low).n, high = unsampled(sides.high).n;
    bool larger =
        x_takes_larger(sort->engine.variant.alpha, min_size(low, high), max_size(low, high));
    bool takes_high = larger == (low < high);
    Part mine = takes_high ? sides.high : sides.low, other = takes_high ? sides.low : sides.high;

    Segment items = unsampled(mine);
    methods[sort->engine.variant.method](sort, items, buffer_for(sort, items, unsampled(other)));
    merge_in_place(sort, mine.all, mine.sampled);
    book(sort, &counts->x);
    return other;
}

/* A round is lopsided if one side has more than 3/4 of its n items. */
static bool is_lopsided(Parts sides, size_t n)
{
    return 4 * max_size(sides.low.all.n, sides.high.all.n) > 3 * n;
}

/*
 * The median of a square-root sample is so reliable that only lopsided rounds are charged, with
 * their items. A single large one ends the budget. But the last rounds of any sort have small
 * samples, and are often lopsided by chance. They pass, and add only O(sqrt n) to the worst case.
 *
 * With other pivots lopsided rounds are normal. There all comparisons of sampling and partitioning
 * are charged, and a round must fit into what remains. Small inputs scatter more.
 */
static uint64_t budget_for(const Variant *variant, size_t n)
{
    enum { SQRT_FACTOR = 8, SMALL_INPUT_ALLOWANCE = 256 };
    return takes_median_of_sqrt(variant) ? (uint64_t)(SQRT_FACTOR * __builtin_sqrt((double)n))
                                         : BUDGET_FACTOR * n + SMALL_INPUT_ALLOWANCE;
}

/* Runs rounds until a base case is left or the budget is used up, and returns what is left. */
static Part run_rounds(Sort *sort, Part rest, Counts *counts)
{
    const Variant *variant = &sort->engine.variant;
    const bool reliable = takes_median_of_sqrt(variant);
    const uint64_t budget = budget_for(variant, rest.all.n);
    const uint64_t before = counts->sampling + counts->partitioning;

    for (uint64_t charge = 0; unsampled(rest).n > base_case_limit(variant->base);) {
        if (!reliable)
            charge = counts->sampling + counts->partitioning - before + rest.all.n;
        if (charge > budget)
            break;
        Parts sides = split(sort, rest, counts);
        if (reliable && is_lopsided(sides, rest.all.n))
            charge += rest.all.n;
        rest = sort_one_side(sort, sides, counts);
        counts->rounds++;
    }
    return rest;
}

void engine_count(const Engine *engine, uint64_t *keys, size_t n, Counts *counts)
{
    Sort sort = {*engine, {engine->variant.seed}};
    Part rest = run_rounds(&sort, (Part){{keys, n}}, counts);
    Segment items = unsampled(rest);
    if (items.n > base_case_limit(engine->variant.base)) {
        counts->guarded += items.n;
        sort_guarded(&sort, items);
    } else {
        sort_base_case(&sort, items);
    }
    merge_in_place(&sort, rest.all, rest.sampled);
    book(&sort, &counts->x);
    counts->swaps += sort.swaps;
}

/* The rest of this file is the Kernel through which parallel.c runs this code on threads. */

static uint64_t kernel_pivot(const Engine *engine, void *keys, size_t n, Random *random)
{
    Sort sort = {*engine, {random_next(random)}};
    size_t k = sample_size(engine->variant.k, n);
    Sides sample = choose_pivot(&sort, (Segment){keys, n}, k, pivot_rank(engine->variant.skew, k));
    return sample.high.at[-1];
}

static size_t kernel_partition(const Engine *engine, void *keys, size_t n, uint64_t pivot,
                               Front front)
{
    Sort sort = {*engine};
    Item *items = keys;
    size_t low = 0;
    for (size_t i = 0; i < n; i++) {
        swap(&sort, items + low, items + i);
        low += compare(&sort, items[low], pivot) < (front == UP_TO_PIVOT);
    }
    return low;
}

static void kernel_sort(const Engine *engine, void *keys, size_t n)
{
    engine_count(engine, keys, n, &(Counts){0});
}

const Kernel kernel_scalar = {sizeof(Item), kernel_pivot, kernel_partition, kernel_sort};
