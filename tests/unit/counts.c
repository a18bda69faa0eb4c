/* The counter, the cost model and the worst-case guard. */
#include "check.h"

#include "engine/model.h"

#include <math.h>

static int counting(const void *calls, uint64_t a, uint64_t b)
{
    ++*(uint64_t *)calls;
    return THREE_WAY(a, b);
}

static Counts count(Engine engine, Pattern pattern, size_t n, uint64_t seed)
{
    Counts counts = {0};
    uint64_t *keys = make_keys(pattern, n, &(Random){seed});
    engine_count(&engine, keys, n, &counts);
    CHECK(is_sorted(keys, n, 8), VARIANT_FORMAT, VARIANT_VALUES(engine.variant));
    free(keys);
    return counts;
}

static void check_honest(Variant variant)
{
    enum { N = SHRINKABLE(20000, 5000) };
    uint64_t calls = 0;
    Pattern pattern = variant.seed % 4 ? RANDOM : SAWTOOTH;
    Counts watched =
        count((Engine){variant, .compare = counting, .context = &calls}, pattern, N, 1);
    Counts plain = count((Engine){variant}, pattern, N, 1);
    CHECK(calls == counts_comparisons(&watched) && calls == counts_comparisons(&plain),
          VARIANT_FORMAT ": %lu calls", VARIANT_VALUES(variant), calls);
}

static void honest(void)
{
    for_each_variant(check_honest);
}

/*
 * McIlroy's adversary. An item gets a key only when it is compared with another that has none, and
 * it gets the least one left. That makes every pivot bad. worst_case.c has stronger adversaries.
 */
typedef struct {
    uint32_t *keys, given;
    uint64_t candidate;
} Adversary;

#define UNDECIDED UINT32_MAX

static int adversary_compare(const void *context, uint64_t a, uint64_t b)
{
    Adversary *adversary = (Adversary *)context;
    uint32_t *keys = adversary->keys;
    if (keys[a] == UNDECIDED && keys[b] == UNDECIDED)
        keys[a == adversary->candidate ? a : b] = adversary->given++;
    if (keys[a] == UNDECIDED || keys[b] == UNDECIDED)
        adversary->candidate = keys[a] == UNDECIDED ? a : b;
    return THREE_WAY(keys[a], keys[b]);
}

static double against_adversary(Variant variant, size_t n)
{
    Adversary adversary = {memset(allocate(n, sizeof(uint32_t)), 0xff, n * sizeof(uint32_t))};
    uint64_t *items = make_keys(SORTED, n, NULL);
    Counts counts = {0};
    engine_count(&(Engine){variant, .compare = adversary_compare, .context = &adversary}, items, n,
                 &counts);
    for (size_t i = 1; i < n; i++)
        CHECK(adversary.keys[items[i - 1]] < adversary.keys[items[i]], VARIANT_FORMAT,
              VARIANT_VALUES(variant));
    free(items);
    free(adversary.keys);
    return linear_term(counts_comparisons(&counts), n);
}

static void check_below_twice(Variant variant, size_t n)
{
    /* These add nothing: BASE_NONE counts as BASE_FASTEST does, and alpha 0.01 stands for 0.3. */
    if (variant.base == BASE_NONE || variant.alpha == 0.3)
        return;
    double b = against_adversary(variant, n);
    CHECK(b < log2((double)n), VARIANT_FORMAT ", n %zu: b %g", VARIANT_VALUES(variant), n, b);
}

static void check_few_keys(Variant variant)
{
    check_below_twice(variant, 60000);
}

static void check_a_million_keys(Variant variant)
{
    check_below_twice(variant, 1000000);
}

static void adversary(void)
{
    double b = against_adversary(DEFAULT_VARIANT, 1000000);
    CHECK(b < 0.26, "b %g", b);
    for_each_variant(check_few_keys);
}

static void adversary_at_a_million(void)
{
    for_each_variant(check_a_million_keys);
    for (size_t k = 9999; k < 1000000; k = k * 3 + 2)
        check_a_million_keys((Variant){METHOD_HEAP, BASE_FASTEST, k, 1, 0.5});
    check_a_million_keys((Variant){METHOD_HEAP, BASE_FASTEST, 999999, 1, 0.5});
}

static void guard_stays_out(void)
{
    for (uint64_t seed = 0; seed < 2000; seed++) {
        Variant variant = {METHOD_MERGE, BASE_NONE, seed % 2 ? 1 : 3, 1, 0.5, seed};
        CHECK(count((Engine){variant}, RANDOM, 1000 + seed, seed).guarded == 0, "seed %lu", seed);
    }
    for (uint64_t seed = 0; seed < 100; seed++) {
        Variant variant = {
            METHOD_MERGE, seed % 4 ? BASE_NONE : BASE_MERGEINSERTION, K_SQRT, 0.5, 0.5, seed};
        CHECK(count((Engine){variant}, RANDOM, 30000 + seed, seed).guarded == 0, "seed %lu", seed);
    }
}

static void patterns_cost_no_more(void)
{
    enum { N = 50000 };
    for (Method method = METHOD_MERGE; method <= METHOD_HEAP_BITS; method++)
        for (size_t k = K_SQRT; k <= 3; k += 1 + k % 2)
            for (Pattern pattern = 0; pattern < PATTERNS; pattern++) {
                Counts counts = count((Engine){{method, BASE_NONE, k, 1, 0.5}}, pattern, N, 1);
                double b = linear_term(counts_comparisons(&counts), N);
                CHECK(b < 4 && (pattern != EQUAL || counts_comparisons(&counts) < N + 100),
                      "method %d, k %zu, pattern %d: b %g", method, k, pattern, b);
            }
}

static void penalty_table(void)
{
    static const size_t ks[] = {1, 3, 5, 7, 21};
    static const double published[2][5] = {{1.1146, 0.5070, 0.3210, 0.2328, 0.07705},
                                           {0.9120, 0.4050, 0.2526, 0.1815, 0.05956}};
    for (int half = 0; half < 2; half++)
        for (size_t i = 0; i < COUNT_OF(ks); i++) {
            double q = penalty(ks[i], half ? 0.5 : 1);
            CHECK(fabs(q - published[half][i]) < 6e-5, "k %zu: %.5f", ks[i], q);
        }
    /* With a large sample the split is even, and what is lost is the sample's variance. */
    for (size_t k = 1001; k < 2000000000; k = k * 10 + 1)
        CHECK(fabs(penalty(k, 0.5) * (double)k * M_LN2 - 1) < 0.03, "k %zu: %g", k,
              penalty(k, 0.5));
}

static void variances(void)
{
    enum { N = 10000, TRIALS = 600 };
    static const size_t ks[] = {1, 3, 9};
    static const double alphas[] = {1, 0.5, 0.25};
    static const double published[3][3] = {
        {0.4344, 0.1119, 0.01763}, {0.4281, 0.1068, 0.01572}, {0.3134, 0.0728, 0.00988}};
    for (size_t a = 0; a < COUNT_OF(alphas); a++)
        for (size_t i = 0; i < COUNT_OF(ks); i++) {
            double c = variance_factor(ks[i], alphas[a]), sum = 0, squares = 0;
            CHECK(fabs(c / published[a][i] - 1) < 0.001, "k %zu, alpha %g: %g", ks[i], alphas[a],
                  c);

            Variant variant = {METHOD_MERGE, BASE_NONE, ks[i], alphas[a], 0.5};
            for (; variant.seed < TRIALS; variant.seed++) {
                Counts counts = count((Engine){variant}, RANDOM, N, variant.seed);
                double b = linear_term(counts_comparisons(&counts), N);
                sum += b;
                squares += b * b;
            }
            double measured = sqrt((squares - sum * sum / TRIALS) / (TRIALS - 1));
            CHECK(fabs(measured / predict(&variant, N).deviation - 1) < 0.2,
                  "k %zu, alpha %g: measured %g", ks[i], alphas[a], measured);
        }
    /* With a large sample the excess is a chi-square over 2 k ln 2. */
    for (size_t k = 1001; k < 200000000; k = k * 10 + 1)
        CHECK(fabs(variance_factor(k, 0.5) * pow((double)k * M_LN2, 2) * 1.5 - 1) < 0.1,
              "k %zu: %g", k, variance_factor(k, 0.5));
}

/* The count oscillates with lg n, so this goes through one doubling. */
static void heap_bits(void)
{
    Variant variant = {METHOD_HEAP_BITS, BASE_NONE, K_SQRT, 1, 0.5};
    for (size_t n = 100000; n < 210000; n += n / 40, variant.seed++) {
        Counts counts = count((Engine){variant}, RANDOM, n, n);
        double b = linear_term(counts_comparisons(&counts), n);
        CHECK(b <= -1.15, "n %zu: b %g", n, b);
    }
}

static void lower_bounds(void)
{
    long double lg_factorial = 0;
    CHECK(lower_bound(0) == 0, "of nothing");
    for (uint64_t n = 1; n <= 100000; n++) {
        lg_factorial += log2l(n);
        CHECK(lower_bound(n) == (uint64_t)ceill(lg_factorial), "n %lu", n);
    }
}

static void averages(void)
{
    enum { N = 20000, TRIALS = 150 };
    /* Bottom-up Mergesort meets its bound only just above a power of two, and heap-bits never. */
    static const double slack[] = {0.15, [METHOD_MERGE_BU] = 1, 0.15, [METHOD_HEAP_BITS] = 0.4};
    for (Method method = METHOD_MERGE; method <= METHOD_HEAP_BITS; method++) {
        Variant variant = {method, BASE_NONE, 5, is_heap(method) ? 1 : 0.25, 0.5};
        double mean = 0, bound = predict(&variant, N).b;
        for (; variant.seed < TRIALS; variant.seed++) {
            Counts counts = count((Engine){variant}, RANDOM, N, variant.seed);
            mean += linear_term(counts_comparisons(&counts), N) / TRIALS;
        }
        CHECK(mean < bound + 0.06 && mean > bound - slack[method], "method %d: %g against %g",
              method, mean, bound);
    }
}

static void check_mergeinsertion(size_t n, uint64_t trials, double bound)
{
    Variant variant = DEFAULT_VARIANT;
    double mean = 0;
    for (variant.base = BASE_MERGEINSERTION; variant.seed < trials; variant.seed++) {
        /* With the sort's own seed, the keys would depend on where the sample is drawn. */
        Counts counts = count((Engine){variant}, RANDOM, n, n + variant.seed);
        mean += linear_term(counts_comparisons(&counts), n) / (double)trials;
    }
    CHECK(mean < bound && mean > -1 / M_LN2, "n %zu: b %g", n, mean);
}

static void record(void)
{
    check_mergeinsertion(4400, 40, -1.422); /* one base case, a little above a power of two */
    check_mergeinsertion(10000, 40, -1.418);
    for (size_t n = 100000; n < 200000; n += n / 4)
        check_mergeinsertion(n, 3, -1.421);
    check_mergeinsertion(151000, 8, -1.4214); /* b is greatest here, of all n from 10^5 on */
    check_mergeinsertion(1 << 22, 1, -1.421);
}

/* Equal keys leave the sorted sample as they leave the rest, so each value takes about a round. */
static void sorted_sample_with_equal_keys(void)
{
    enum { N = 200000 };
    Variant variant = DEFAULT_VARIANT;
    variant.base = BASE_MERGEINSERTION;
    for (uint64_t rare = 0; rare <= 2; rare += 2) {
        Counts counts = {0};
        uint64_t *keys = allocate(N, sizeof *keys);
        for (size_t i = 0; i < N; i++)
            keys[i] = i % 10 ? 1 : rare;
        engine_count(&(Engine){variant}, keys, N, &counts);
        CHECK(is_sorted(keys, N, 8) && counts.rounds == 2 && counts.guarded == 0 &&
                  counts_comparisons(&counts) < 3 * N / 2,
              "%lu rounds, %lu comparisons", counts.rounds, counts_comparisons(&counts));
        free(keys);
    }
}

TESTS({"honest", honest}, {"adversary", adversary},
      {"adversary-at-a-million", adversary_at_a_million}, {"guard-stays-out", guard_stays_out},
      {"patterns-cost-no-more", patterns_cost_no_more}, {"penalty-table", penalty_table},
      {"lower-bounds", lower_bounds}, {"averages", averages}, {"variances", variances},
      {"heap-bits", heap_bits}, {"record", record},
      {"sorted-sample-with-equal-keys", sorted_sample_with_equal_keys})
