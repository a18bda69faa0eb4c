/* QuickMergesort on vectors. It is compiled once for each key width and instruction set. */
#include "engine/kernel.h"
#include "engine/vector/mergesort.h"
#include "engine/vector/partition.h"

/* A level of merging costs two of partitioning, but fills its networks. They balance near here. */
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

/* Evenly spaced from a random start: cheap, and each key is as likely to be drawn as any other. */
static Key choose_pivot(const Sort *sort, Key *keys, size_t n)
{
    size_t k = sample_size(sort->variant->k, n), stride = n / k;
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
 * Sorts one side with the other as its buffer, if that is large enough. X needs whole blocks, so
 * it borrows some keys from the other side; they sort to that side's end and so stay on it.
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
 * After `patience` rounds the pivots count as bad, and the middle of the bounds is taken instead,
 * which ends after at most KEY_BITS more.
 */
static void quickmergesort(const Sort *sort, Range rest, int patience)
{
    while (rest.n > NETWORK_KEYS && rest.least < rest.most) {
        Key pivot = patience-- > 0 ? choose_pivot(sort, rest.keys, rest.n)
                                   : rest.least + (rest.most - rest.least) / 2;
        pivot += pivot == rest.least; /* sets the least key's equals aside */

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
                quickmergesort(sort, smaller, patience);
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
                               bool or_equal)
{
    (void)engine;
    return or_equal && pivot == KEY_MAX ? n : partition(keys, n, (Key)(pivot + or_equal));
}

static void kernel_sort(const Engine *engine, void *keys, size_t n)
{
    sort_keys(&(Sort){&engine->variant, &(Random){engine->variant.seed}}, keys, n);
}

const Kernel KERNEL = {sizeof(Key), kernel_pivot, kernel_partition, kernel_sort};
