/* The loop of QuickXsort. */
#include "engine/kernel.h"
#include "engine/scalar/scalar.h"

#include "engine/model.h"

static void (*const methods[])(Sort *, Segment, Segment buffer) = {
    [METHOD_MERGE] = mergesort_top_down,
    [METHOD_MERGE_BU] = mergesort_bottom_up,
    [METHOD_HEAP] = external_heapsort,
    [METHOD_HEAP_BITS] = heapsort_with_bits,
};

/* Books the comparisons made since the last call, and returns their number. */
static uint64_t book(Sort *sort, uint64_t *account)
{
    uint64_t made = sort->comparisons;
    sort->comparisons = 0;
    *account += made;
    return made;
}

static void quickxsort(Sort *sort, Segment rest, Counts *counts)
{
    const Variant *variant = &sort->variant;
    void (*X)(Sort *, Segment, Segment) = methods[variant->method];
    uint64_t budget = partition_budget(variant, rest.n), spent = 0;

    while (rest.n > base_case_limit(variant->base) && spent + rest.n <= budget) {
        size_t k = sample_size(variant->k, rest.n);
        Sides sample = choose_pivot(sort, rest, k, pivot_rank(variant->skew, k));
        spent += book(sort, &counts->sampling);

        Sides sides = partition(sort, rest, sample);
        spent += book(sort, &counts->partitioning);

        Segment smaller = sides.low.n < sides.high.n ? sides.low : sides.high;
        Segment larger = sides.low.n < sides.high.n ? sides.high : sides.low;
        bool larger_first = x_takes_larger(variant->alpha, smaller.n, larger.n);
        Segment mine = larger_first ? larger : smaller;
        rest = larger_first ? smaller : larger;

        X(sort, mine, buffer_for(sort, mine, rest));
        book(sort, &counts->x);
        counts->rounds++;
    }

    if (rest.n > base_case_limit(variant->base)) {
        counts->guarded += rest.n;
        sort_guarded(sort, rest);
    } else {
        sort_base_case(sort, rest);
    }
    book(sort, &counts->x);
    counts->swaps += sort->swaps;
}

static Sort sort_for(const Engine *engine, Random random)
{
    return (Sort){.variant = engine->variant,
                  .compare = engine->compare,
                  .foresee = engine->foresee,
                  .context = engine->context,
                  .random = random};
}

void engine_count(const Engine *engine, uint64_t *keys, size_t n, Counts *counts)
{
    Sort sort = sort_for(engine, (Random){engine->variant.seed});
    quickxsort(&sort, (Segment){keys, n}, counts);
}

static uint64_t kernel_pivot(const Engine *engine, void *keys, size_t n, Random *random)
{
    Sort sort = sort_for(engine, (Random){random_next(random)});
    size_t k = sample_size(sort.variant.k, n);
    Sides sample = choose_pivot(&sort, (Segment){keys, n}, k, pivot_rank(sort.variant.skew, k));
    return sample.high.at[-1];
}

static size_t kernel_partition(const Engine *engine, void *keys, size_t n, uint64_t pivot,
                               bool or_equal)
{
    Sort sort = sort_for(engine, (Random){0});
    Item *items = keys;
    size_t low = 0;
    for (size_t i = 0; i < n; i++) {
        swap(&sort, items + low, items + i);
        low += compare(&sort, items[low], pivot) < or_equal;
    }
    return low;
}

static void kernel_sort(const Engine *engine, void *keys, size_t n)
{
    engine_count(engine, keys, n, &(Counts){0});
}

const Kernel kernel_scalar = {sizeof(Item), kernel_pivot, kernel_partition, kernel_sort};
