/* What the property tests share. Each is a program that takes the name of one of its tests. */
#pragma once

#include "base/memory.h"
#include "engine/sample.h"

#include <stdio.h>

#define CHECK(condition, ...)                                                                      \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            printf("%s:%d: not true: %s\n  ", __FILE__, __LINE__, #condition);                     \
            printf(__VA_ARGS__);                                                                   \
            printf("\n");                                                                          \
            (void)fflush(stdout);                                                                  \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

typedef struct {
    const char *name;
    void (*run)(void);
} Test;

/* Runs the named test, or all if none is named. */
INLINE int run_tests(const Test *tests, size_t count, int argc, char **argv)
{
    size_t ran = 0;
    for (size_t i = 0; i < count; i++)
        if (argc < 2 || strcmp(argv[1], tests[i].name) == 0) {
            tests[i].run();
            ran++;
        }
    CHECK(ran > 0, "no test is called %s", argv[1]);
    return 0;
}

#define TESTS(...)                                                                                 \
    int main(int argc, char **argv)                                                                \
    {                                                                                              \
        static const Test tests[] = {__VA_ARGS__};                                                 \
        return run_tests(tests, COUNT_OF(tests), argc, argv);                                      \
    }

typedef enum {
    RANDOM,
    SORTED,
    REVERSED,
    EQUAL,
    FEW,
    ORGAN_PIPE,
    SAWTOOTH,
    EXTREMES,
    PATTERNS
} Pattern;

INLINE uint64_t pattern_key(Pattern pattern, size_t i, size_t n, Random *random)
{
    switch (pattern) {
    case SORTED: return i;
    case REVERSED: return n - i;
    case EQUAL: return 7;
    case FEW: return random_below(random, 5);
    case ORGAN_PIPE: return min_size(i, n - i);
    case SAWTOOTH: return i % 97;
    case EXTREMES: return random_below(random, 4) - 2; /* the largest key is also the padding */
    default: return random_next(random);
    }
}

INLINE uint64_t *make_keys(Pattern pattern, size_t n, Random *random)
{
    uint64_t *keys = allocate(n, sizeof *keys);
    for (size_t i = 0; i < n; i++)
        keys[i] = pattern_key(pattern, i, n, random);
    return keys;
}

/* The same for any order of the same keys. */
INLINE uint64_t fingerprint(const void *keys, size_t n, size_t width)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += random_next(
            &(Random){width == 4 ? ((const uint32_t *)keys)[i] : ((const uint64_t *)keys)[i]});
    return sum;
}

INLINE bool is_sorted(const void *keys, size_t n, size_t width)
{
    const uint32_t *narrow = keys;
    const uint64_t *wide = keys;
    for (size_t i = 1; i < n; i++)
        if (width == 4 ? narrow[i - 1] > narrow[i] : wide[i - 1] > wide[i])
            return false;
    return true;
}

/* Calls `test` with every combination of the paper's parameters. */
INLINE void for_each_variant(void (*test)(Variant))
{
    static const size_t ks[] = {K_SQRT, 1, 3, 21, 1001};
    static const double alphas[] = {1, 0.5, 0.3, 0.01}, skews[] = {0.5, 0.2, 0.99};
    uint64_t seed = 0;

    for (Method method = METHOD_MERGE; method <= METHOD_HEAP_BITS; method++)
        for (size_t k = 0; k < COUNT_OF(ks); k++)
            for (size_t a = 0; a < (is_heap(method) ? 1 : COUNT_OF(alphas)); a++)
                for (Base base = BASE_FASTEST; base <= BASE_MERGEINSERTION; base++)
                    for (size_t s = 0; s < (base == BASE_FASTEST ? COUNT_OF(skews) : 1); s++)
                        test((Variant){method, base, ks[k], alphas[a], skews[s], seed++});
}

#define VARIANT_FORMAT "method %d, base %d, k %zu, alpha %g, skew %g"
#define VARIANT_VALUES(v) (v).method, (v).base, (v).k, (v).alpha, (v).skew
