/* The parts of the vector algorithm. The build compiles this for each width and instruction set. */
#include "check.h"

#include "engine/vector/mergesort.h"
#include "engine/vector/partition.h"

static Key *keys_of(Pattern pattern, size_t n)
{
    Random random = {n * PATTERNS + pattern};
    Key *keys = allocate(n, sizeof *keys);
    for (size_t i = 0; i < n; i++)
        keys[i] = (Key)pattern_key(pattern, i, n, &random);
    return keys;
}

static void network(void)
{
    for (size_t n = 0; n <= NETWORK_KEYS; n++)
        for (Pattern pattern = 0; pattern < PATTERNS; pattern++) {
            Key *keys = keys_of(pattern, n);
            uint64_t before = fingerprint(keys, n, sizeof(Key));
            sort_by_network(keys, n);
            CHECK(is_sorted(keys, n, sizeof(Key)) && fingerprint(keys, n, sizeof(Key)) == before,
                  "n %zu, pattern %d", n, pattern);
            free(keys);
        }
}

static void partitioning(void)
{
    for (size_t n = 1; n <= 6 * BATCH; n++)
        for (Pattern pattern = 0; pattern < PATTERNS; pattern++) {
            Key *keys = keys_of(pattern, n), pivot = keys[n / 3];
            uint64_t before = fingerprint(keys, n, sizeof(Key));
            size_t below = partition(keys, n, pivot);
            for (size_t i = 0; i < n; i++)
                CHECK((keys[i] < pivot) == (i < below), "n %zu, pattern %d, key %zu", n, pattern,
                      i);
            CHECK(fingerprint(keys, n, sizeof(Key)) == before, "n %zu, pattern %d", n, pattern);
            free(keys);
        }
}

static void merging_swaps(void)
{
    for (size_t n = 0; n <= 70 * BLOCK; n += BLOCK)
        for (Pattern pattern = 0; pattern < PATTERNS; pattern++) {
            Key *keys = keys_of(pattern, n), *buffer = keys_of(RANDOM, n / 2);
            uint64_t own = fingerprint(keys, n, sizeof(Key)),
                     lent = fingerprint(buffer, n / 2, sizeof(Key));
            mergesort(keys, n, buffer);
            CHECK(is_sorted(keys, n, sizeof(Key)) && fingerprint(keys, n, sizeof(Key)) == own,
                  "n %zu, pattern %d", n, pattern);
            CHECK(fingerprint(buffer, n / 2, sizeof(Key)) == lent, "n %zu, pattern %d", n, pattern);
            free(keys);
            free(buffer);
        }
}

TESTS({"network", network}, {"partitioning", partitioning}, {"merging-swaps", merging_swaps})
