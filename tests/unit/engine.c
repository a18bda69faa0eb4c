/* The engine sorts, whatever the variant, the instruction set, the size and the pattern. */
#include "check.h"

#include "engine/scalar/scalar.h"

static void check_sorts(const Engine *engine, size_t width, Pattern pattern, size_t n)
{
    Random random = {n + engine->variant.seed};
    void *keys = allocate(n, width); /* of the exact size, for the address sanitizer */
    for (size_t i = 0; i < n; i++) {
        uint64_t key = pattern_key(pattern, i, n, &random);
        if (width == 4)
            ((uint32_t *)keys)[i] = (uint32_t)key;
        else
            ((uint64_t *)keys)[i] = key;
    }
    uint64_t before = fingerprint(keys, n, width);
    if (width == 4)
        engine_sort32(engine, keys, n);
    else
        engine_sort64(engine, keys, n);
    CHECK(is_sorted(keys, n, width) && fingerprint(keys, n, width) == before,
          VARIANT_FORMAT ", %s, width %zu, pattern %d, n %zu", VARIANT_VALUES(engine->variant),
          isa_name(engine->isa), width, pattern, n);
    free(keys);
}

static void check_kernels(Engine engine, Pattern pattern, size_t n)
{
    if (!engine_is_vectorized(&engine)) {
        check_sorts(&engine, 8, pattern, n);
        return;
    }
    for (engine.isa = ISA_PORTABLE; engine.isa <= isa_supported(); engine.isa++) {
        check_sorts(&engine, 4, pattern, n);
        check_sorts(&engine, 8, pattern, n);
    }
}

static void every_size(void)
{
    enum { PAST_TWO_SIDES_FOR_X = 2 * 2048 + 100 };
    /* The sanitizers are slow, so their build skips some of the larger sizes. */
    for (size_t n = 0; n < PAST_TWO_SIDES_FOR_X; n += n < 600 ? 1 : SHRINKABLE(1, 7)) {
        check_kernels((Engine){DEFAULT_VARIANT}, RANDOM, n);
        check_kernels((Engine){DEFAULT_VARIANT}, 1 + n % (PATTERNS - 1), n);
    }
}

static void powers_of_two(void)
{
    for (size_t power = 2; power <= 1 << 16; power *= 2)
        for (size_t n = power - 1; n <= power + 1; n++)
            for (Pattern pattern = 0; pattern < PATTERNS; pattern++)
                check_kernels((Engine){DEFAULT_VARIANT}, pattern, n);
}

static void sizes_of_variant(Variant variant)
{
    for (size_t n = 0; n < 70; n++)
        check_kernels((Engine){variant}, (n + variant.seed) % PATTERNS, n);
    for (size_t power = 128; power <= 1024; power *= 2)
        for (size_t n = power - 1; n <= power + 1; n++)
            check_kernels((Engine){variant}, (n + variant.seed) % PATTERNS, n);
    check_kernels((Engine){variant}, variant.seed % 3 ? RANDOM : variant.seed % PATTERNS,
                  16383 + variant.seed % 3);
}

static void every_variant(void)
{
    for_each_variant(sizes_of_variant);
}

static void base_case_sizes(void)
{
    Variant variant = DEFAULT_VARIANT;
    for (variant.base = BASE_INSERTION; variant.base <= BASE_MERGEINSERTION; variant.base++) {
        size_t limit = base_case_limit(variant.base);
        for (size_t n = 0; n <= limit + 1; n++)
            if (n < 400 || n % 191 == 0 || n + 3 > limit)
                check_kernels((Engine){variant}, n % 2 ? RANDOM : FEW, n);
    }
}

/* Long enough for several rounds on one sorted sample. */
static void sorted_sample(void)
{
    for (Method method = METHOD_MERGE; method <= METHOD_HEAP_BITS; method++)
        for (Pattern pattern = 0; pattern < PATTERNS; pattern++) {
            Variant variant = {method, BASE_MERGEINSERTION, K_SQRT, is_heap(method) ? 1 : 0.3, 0.5};
            check_kernels((Engine){variant}, pattern, SHRINKABLE(40000, 4000));
        }
}

static void merges_in_place(void)
{
    for (size_t n = 0; n < 60; n++)
        for (size_t run = 0; run <= n; run++) {
            uint64_t *items = make_keys((n + run) % PATTERNS, n, &(Random){n});
            uint64_t before = fingerprint(items, n, 8);
            engine_sort64(&(Engine){DEFAULT_VARIANT}, items, run);
            engine_sort64(&(Engine){DEFAULT_VARIANT}, items + run, n - run);
            merge_in_place(&(Sort){{DEFAULT_VARIANT}}, (Segment){items, n}, run);
            CHECK(is_sorted(items, n, 8) && fingerprint(items, n, 8) == before, "%zu of %zu", run,
                  n);
            free(items);
        }
}

static int by_value(const void *context, uint64_t a, uint64_t b)
{
    (void)context;
    return THREE_WAY(a, b);
}

static int at_random(const void *random, uint64_t a, uint64_t b)
{
    (void)a;
    (void)b;
    return (int)random_below((Random *)random, 9) - 4;
}

/* The answers of a --compare-program may contradict each other. */
static void contradictions_lose_nothing(void)
{
    enum { N = SHRINKABLE(30000, 6000) };
    Random random = {1};
    Engine engine = {DEFAULT_VARIANT, .compare = at_random, .context = &random};
    for (Base base = BASE_NONE; base <= BASE_MERGEINSERTION; base++) {
        uint64_t *items = make_keys(SORTED, N, NULL), before = fingerprint(items, N, 8);
        engine.variant.base = base;
        engine_sort64(&engine, items, N);
        CHECK(fingerprint(items, N, 8) == before, "base %d", base);
        free(items);
    }
}

static void threads(void)
{
    static const size_t team_sizes[] = {2, 3, 64};
    for (size_t i = 0; i < COUNT_OF(team_sizes); i++) {
        _Atomic uint64_t sorted = 0;
        Engine engine = {DEFAULT_VARIANT, isa_supported(), team_create(team_sizes[i]),
                         .sorted = &sorted};
        size_t n = SHRINKABLE(150001, 15001) * (i + 1);
        for (Pattern pattern = 0; pattern < PATTERNS; pattern++)
            check_sorts(&engine, pattern % 2 ? 4 : 8, pattern, n);
        CHECK(sorted == PATTERNS * n, "%zu threads reported %lu keys", team_sizes[i], sorted);

        engine.variant.skew = 0.001;
        check_sorts(&engine, 4, RANDOM, n);
        engine.variant.skew = 0.5;
        engine.compare = by_value;
        check_sorts(&engine, 8, i ? SAWTOOTH : RANDOM, n);
        team_destroy(engine.team);
    }
}

/* The buffer's items are marked by their top bit. */
static int never_the_buffer(const void *context, uint64_t a, uint64_t b)
{
    CHECK(!((a | b) >> 63), "a buffer item was compared");
    return by_value(context, a, b);
}

static void check_buffer(void (*X)(Sort *, Segment, Segment), size_t n, size_t buffer_size)
{
    Random random = {n};
    uint64_t *items = make_keys(RANDOM, n + buffer_size, &random), *buffer = items + n;
    for (size_t i = 0; i < n + buffer_size; i++)
        items[i] = items[i] >> 1 | (uint64_t)(i >= n) << 63;
    uint64_t own = fingerprint(items, n, 8), lent = fingerprint(buffer, buffer_size, 8);

    Sort sort = {{DEFAULT_VARIANT, .compare = X == external_heapsort ? NULL : never_the_buffer}};
    X(&sort, (Segment){items, n}, (Segment){buffer, buffer_size});
    CHECK(is_sorted(items, n, 8) && fingerprint(items, n, 8) == own &&
              fingerprint(buffer, buffer_size, 8) == lent,
          "n %zu, buffer %zu", n, buffer_size);
    free(items);
}

static void buffer_survives(void)
{
    for (size_t n = 0; n < 300; n++) {
        check_buffer(external_heapsort, n, n);
        for (size_t size = 1; size <= n; size *= 3) {
            check_buffer(mergesort_top_down, n, size);
            check_buffer(mergesort_bottom_up, n, size);
        }
    }
}

TESTS({"every-size", every_size}, {"powers-of-two", powers_of_two},
      {"every-variant", every_variant}, {"base-case-sizes", base_case_sizes},
      {"sorted-sample", sorted_sample}, {"merges-in-place", merges_in_place},
      {"contradictions-lose-nothing", contradictions_lose_nothing}, {"threads", threads},
      {"buffer-survives", buffer_survives})
