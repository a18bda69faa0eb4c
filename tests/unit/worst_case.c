/*
 * The bound that quickxsort(7) proves, held against adversaries that come close to it.
 *
 * An adversary decides the keys while the sort asks for them, and reads in the Counts what the
 * sort is doing. While a pivot is chosen it gives an item the least key left, as McIlroy's does.
 * In a partition it puts a chosen share of the items below the pivot. It then gives those the
 * order that costs Mergesort most, and does the same for each run of the guard.
 */
#include "check.h"

#include "engine/model.h"

#include <math.h>

#define UNDECIDED INFINITY

/* What a round is made to look like: the shares of its items below the pivot and equal to it. */
typedef struct {
    double below, equal;
} Split;

/* Rounds are split in the first way until the round `turn`, and from there in the second. */
typedef struct {
    Split first, second;
    uint64_t turn;
} Plan;

typedef struct {
    Plan plan;
    size_t n;
    uint64_t *items;
    double *keys;        /* by item */
    double given;        /* the greatest whole number that is a key so far */
    double pivot;        /* of a partition whose low side is not yet arranged, or 0 */
    size_t done;         /* items up to the last pivot */
    size_t guard_left;   /* items that are in no run of the guard yet */
    double below, equal; /* items that are due to go below the pivot, and to equal it */
    Counts counts, before_round;
} Adversary;

/* The rank of the item at place i in a run of n that makes every merge alternate to its end. */
static size_t worst_rank(size_t i, size_t n)
{
    size_t half = n / 2;
    return n < 2 ? 0 : i < half ? 2 * worst_rank(i, half) + 1 : 2 * worst_rank(i - half, n - half);
}

/* Spreads the items of a run that have the key `open` between `base` and the next whole number. */
static void arrange(Adversary *adversary, size_t start, size_t n, double open, double base)
{
    for (size_t i = 0; i < n; i++) {
        double *key = &adversary->keys[adversary->items[start + i]];
        if (*key == open)
            *key = base + ((double)worst_rank(i, n) + 0.5) / (double)n;
    }
}

static void arrange_low_side(Adversary *adversary)
{
    size_t below = 0, up_to = 0;
    for (size_t i = 0; i < adversary->n; i++) {
        below += adversary->keys[i] < adversary->pivot;
        up_to += adversary->keys[i] <= adversary->pivot;
    }
    if (below > adversary->done)
        arrange(adversary, adversary->done, below - adversary->done, adversary->pivot - 0.5,
                adversary->pivot - 1);
    adversary->done = up_to;
    adversary->pivot = 0;
}

static void arrange_guard_run(Adversary *adversary)
{
    if (adversary->guard_left == 0)
        adversary->guard_left = adversary->counts.guarded;
    size_t run = adversary->guard_left / 2;
    arrange(adversary, adversary->n - adversary->counts.guarded, run, UNDECIDED, adversary->given);
    adversary->guard_left -= run;
}

static void choose_side(Adversary *adversary, double *key, double pivot)
{
    const Plan *plan = &adversary->plan;
    Split split = adversary->counts.rounds < plan->turn ? plan->first : plan->second;
    adversary->pivot = pivot;
    adversary->below += split.below;
    adversary->equal += split.equal;
    if (adversary->below >= 1) {
        adversary->below--;
        *key = pivot - 0.5;
    } else if (adversary->equal >= 1) {
        adversary->equal--;
        *key = pivot;
    }
}

static int answer(const void *context, uint64_t a, uint64_t b)
{
    Adversary *adversary = (Adversary *)context;
    const Counts *now = &adversary->counts;
    Counts *before = &adversary->before_round;
    double *keys = adversary->keys;

    if (now->rounds > before->rounds)
        *before = *now;
    bool partitions = now->sampling > before->sampling && now->partitioning == before->partitioning;
    if (!partitions && adversary->pivot > 0)
        arrange_low_side(adversary);

    if (now->guarded && (keys[a] == UNDECIDED || keys[b] == UNDECIDED)) {
        arrange_guard_run(adversary);
        for (int i = 0; i < 2; i++) /* A merge may have moved it out of the run already. */
            if (keys[i ? a : b] == UNDECIDED)
                keys[i ? a : b] = adversary->given + 0.5;
    } else if (keys[a] == UNDECIDED && keys[b] == UNDECIDED) {
        keys[b] = ++adversary->given;
    } else if (partitions && keys[a] == UNDECIDED) {
        choose_side(adversary, &keys[a], keys[b]);
    }
    return THREE_WAY(keys[a], keys[b]);
}

static Counts play(Variant variant, size_t n, Plan plan)
{
    Adversary adversary = {plan, n, make_keys(SORTED, n, NULL), allocate(n, sizeof(double))};
    uint64_t *items = adversary.items, all = fingerprint(items, n, 8);
    for (size_t i = 0; i < n; i++)
        adversary.keys[i] = UNDECIDED;
    engine_count(&(Engine){variant, .compare = answer, .context = &adversary}, items, n,
                 &adversary.counts);

    CHECK(fingerprint(items, n, 8) == all, "n %zu: items are lost", n);
    for (size_t i = 1; i < n; i++)
        CHECK(adversary.keys[items[i - 1]] <= adversary.keys[items[i]], "n %zu, turn %lu: at %zu",
              n, plan.turn, i);
    free(adversary.keys);
    free(items);
    return adversary.counts;
}

/* The greatest b over these plans, each with its turn at every round that there is. */
static double worst_b(Variant variant, size_t n)
{
    static const Plan plans[] = {
        {{0.26}, {0}},     {{0.6}, {0}}, {{0.66}, {0.2}}, {{0, 0.26}, {0}},
        {{0.1, 0.2}, {0}}, {{0}, {0.6}}, {{0.23}, {0.6}},
    };
    double worst = -INFINITY;
    for (size_t i = 0; i < COUNT_OF(plans); i++)
        for (Plan plan = plans[i];; plan.turn++) {
            Counts counts = play(variant, n, plan);
            worst = fmax(worst, linear_term(counts_comparisons(&counts), n));
            if (plan.turn >= counts.rounds)
                break;
        }
    return worst;
}

/* Mergesort is at its worst at ln 2 times a power of two. */
enum { HARD_N = 22713 };

static void bound_holds(void)
{
    Variant variant = DEFAULT_VARIANT;
    double b = worst_b(variant, HARD_N);
    CHECK(b < 0.26, "b %g", b);
    CHECK(b > 0.06, "the adversary has become too weak to test the bound: b %g", b);

    variant.alpha = 0.1; /* X now takes the larger side of most splits. */
    CHECK((b = worst_b(variant, HARD_N / 4)) < 0.26, "alpha 0.1: b %g", b);

    variant = DEFAULT_VARIANT;
    for (variant.base = BASE_INSERTION; variant.base <= BASE_MERGEINSERTION; variant.base++)
        CHECK((b = worst_b(variant, HARD_N)) < 0.26, "base %d: b %g", variant.base, b);
}

/* For small n, the term in sqrt n shows. */
static void small_inputs(void)
{
    for (size_t n = 2; n < 3000; n += 1 + n / 4) {
        double b = worst_b(DEFAULT_VARIANT, n);
        CHECK(b < 0.26 + 4 / sqrt((double)n), "n %zu: b %g", n, b);
    }
}

static void guard_enters_at_three_quarters(void)
{
    for (uint64_t turn = 0; turn < 4; turn++) {
        Counts counts = play(DEFAULT_VARIANT, HARD_N, (Plan){{0.26}, {0.24}, turn});
        CHECK(counts.rounds == turn + 1 && counts.guarded > 0, "turn %lu: %lu rounds", turn,
              counts.rounds);
    }

    /* A fixed k and a skew go on until they have spent 14n. */
    Variant others[] = {DEFAULT_VARIANT, DEFAULT_VARIANT};
    others[0].k = 3;
    others[1].skew = 0.4;
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        Counts counts = play(others[i], HARD_N, (Plan){{0}, {0}});
        CHECK(counts.rounds >= 13 && counts.rounds <= 14 && counts.guarded > 0, "%lu rounds",
              counts.rounds);
    }
}

/* Each round halves the sorted sample. If it leaves 3/4 of the rest, a new sample is needed. */
static void sorted_sample_runs_out(void)
{
    enum { N = 600000 };
    Variant variant = DEFAULT_VARIANT;
    variant.base = BASE_MERGEINSERTION;
    Counts counts = play(variant, N, (Plan){.second = {0, 0.255}});
    CHECK(counts.rounds > bit_width(10 * sample_size(K_SQRT, N)) && counts.guarded == 0,
          "%lu rounds", counts.rounds);
}

TESTS({"bound-holds", bound_holds}, {"small-inputs", small_inputs},
      {"guard-enters-at-three-quarters", guard_enters_at_three_quarters},
      {"sorted-sample-runs-out", sorted_sample_runs_out})
