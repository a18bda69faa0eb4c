/*
 * QuickMergesort on vectors. The build compiles this once for each key width and instruction set,
 * over the primitives of lanes.h.
 *
 * A round takes the pivot from a sorted sample and partitions the keys (partition.h). It sorts one
 * side by Mergesort (mergesort.h), with the other side as the buffer, and goes on with that other
 * side. A side that is too large for Mergesort to pay gets rounds of its own. The last few vectors
 * of keys go to a sorting network (network.h).
 *
 * Each range knows bounds on its keys from the pivots before. When they meet, all its keys are
 * equal and it is done, which makes repeated keys cheap.
 */
#include "engine/kernel.h"
#include "engine/vector/mergesort.h"
#include "engine/vector/partition.h"

/*
 * The most keys that Mergesort gets. A level of merging takes twice as long as one of partitioning,
 * but ends in full networks, where partitioning leaves them partly empty. That evens out near here.
 */
#define X_LIMIT (8 * NETWORK_KEYS)

typedef struct {
    Key *keys;
    size_t n;
    Key least, most; /* bounds on the keys, known from earlier pivots */
} Range;

typedef struct {
    const Variant *variant;
    Random *random;
} Sort;

static void sort_keys(const Sort *sort, Key *keys, size_t n);

/* The sample is evenly spaced from a random start, which takes only one random number. */
static Key choose_pivot(const Sort *sort, Key *keys, size_t n)
{
    size_t k = sample_size(sort->variant->k, n), stride = n / k;
    assert(k <= n);
    Key *drawn = keys + random_below(sort->random, n - (k - 1) * stride);
    for (size_t i = 0; i < k; i++) {
        Key key = drawn[i * stride];
        drawn[i * stride] = keys[i];
        keys[i] = key;
    }
    sort_keys(sort, keys, k);
    return keys[pivot_rank(sort->variant->skew, k)];
}

/*
 * Sorts one side with the other as its buffer, or returns false if the sizes do not allow that.
 * Mergesort needs whole blocks, so it includes the nearest keys of the other side. These are all
 * greater or all less than its own, and so end up on their side again.
 */
static bool try_x(Range side, Range other)
{
    size_t n = divide_up(side.n, BLOCK) * BLOCK, borrowed = n - side.n;
    if (n > X_LIMIT || borrowed + n / 2 > other.n)
        return false;
    if (side.keys < other.keys)
        mergesort(side.keys, n, other.keys + borrowed);
    else
        mergesort(side.keys - borrowed, n, other.keys);
    return true;
}

/*
 * `depth_limit` guards against the worst case. After that many rounds the pivot is no longer
 * sampled, but halves the interval between the bounds, which can happen only KEY_BITS times.
 */
static void quickmergesort(const Sort *sort, Range rest, int depth_limit)
{
    while (rest.n > NETWORK_KEYS && rest.least < rest.most) {
        Key pivot = depth_limit-- > 0 ? choose_pivot(sort, rest.keys, rest.n)
                                      : rest.least + (rest.most - rest.least) / 2;
        /* No key is below the least. Those equal to it make up the low side instead. */
        pivot += pivot == rest.least;

        size_t below = partition(rest.keys, rest.n, pivot);
        Range low = {rest.keys, below, rest.least, pivot - 1};
        Range high = {rest.keys + below, rest.n - below, pivot, rest.most};
        Range smaller = low.n < high.n ? low : high, larger = low.n < high.n ? high : low;

        if (low.least == low.most) {
            rest = high;
        } else if (x_takes_larger(sort->variant->alpha, smaller.n, larger.n) &&
                   try_x(larger, smaller)) {
            rest = smaller;
        } else {
            if (!try_x(smaller, larger))
                quickmergesort(sort, smaller, depth_limit);
            rest = larger;
        }
    }
    if (rest.least < rest.most)
        sort_by_network(rest.keys, rest.n);
}

static void sort_keys(const Sort *sort, Key *keys, size_t n)
{
    if (n <= NETWORK_KEYS)
        sort_by_network(keys, n);
    else
        quickmergesort(sort, (Range){keys, n, 0, KEY_MAX}, 2 * (int)bit_width(n));
}

static uint64_t kernel_pivot(const Engine *engine, void *keys, size_t n, Random *random)
{
    return choose_pivot(&(Sort){&engine->variant, random}, keys, n);
}

static size_t kernel_partition(const Engine *engine, void *keys, size_t n, uint64_t pivot,
                               Front front)
{
    (void)engine;
    const bool or_equal = front == UP_TO_PIVOT;
    return or_equal && pivot == KEY_MAX ? n : partition(keys, n, (Key)(pivot + or_equal));
}

static void kernel_sort(const Engine *engine, void *keys, size_t n)
{
    sort_keys(&(Sort){&engine->variant, &(Random){engine->variant.seed}}, keys, n);
}

const Kernel KERNEL = {sizeof(Key), kernel_pivot, kernel_partition, kernel_sort};
