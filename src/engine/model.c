/*
 * The formulas of quickxsort(7), "The cost model". A cost is written n lg n + b n, and b is called
 * its linear term. For QuickXsort it is the b of the method X plus a penalty q for the pivots.
 */
#include "engine/model.h"

#include "engine/sample.h"

#include <math.h>

#define LN_2 0.693147180559945309417232121458L
#define LN_SQRT_2_PI 0.918938533204672741780329736406L

/*
 * The natural logarithm, by the series of 2 atanh((x - 1) / (x + 1)). Loading libm for this one
 * function would slow every start of the program by a tenth.
 */
static long double ln(long double x)
{
    assert(x > 0);
    int halvings = 0;
    for (; x >= 2; halvings++)
        x /= 2;
    for (; x < 1; halvings--)
        x *= 2;
    long double z = (x - 1) / (x + 1), power = z, atanh = 0;
    for (int odd = 1; odd < 50; odd += 2) {
        atanh += power / odd;
        power *= z * z;
    }
    return halvings * LN_2 + 2 * atanh;
}

static long double lg(long double x)
{
    return ln(x) / LN_2;
}

/*
 * The regularized incomplete beta function I_x(a, b). For whole a and b it is the chance of at
 * least a successes in a + b - 1 trials of chance x. The sum runs outwards from the likeliest
 * count, with weights relative to that one, so nothing overflows and the tails can be cut off.
 */
static double incomplete_beta(double x, uint64_t a, uint64_t b)
{
    const double negligible = 1e-20, odds = x / (1 - x);
    uint64_t trials = a + b - 1, likeliest = (uint64_t)(x * (double)trials);
    double all = 0, enough = 0, weight = 1;

    for (uint64_t i = likeliest; weight > negligible; i++) {
        all += weight;
        enough += i >= a ? weight : 0;
        weight *= odds * (double)(trials - i) / (double)(i + 1);
    }
    weight = 1;
    for (uint64_t i = likeliest; i > 0 && weight > negligible; i--) {
        weight *= (double)i / (odds * (double)(trials - i + 1));
        all += weight;
        enough += i - 1 >= a ? weight : 0;
    }
    return enough / all;
}

static double harmonic(uint64_t n)
{
    const double euler_gamma = 0.57721566490153286, x = (double)n;
    if (n > 1000)
        return (double)ln(x) + euler_gamma + 1 / (2 * x) - 1 / (12 * x * x);
    double sum = 0;
    for (; n; n--)
        sum += 1 / (double)n;
    return sum;
}

double penalty(size_t k, double alpha)
{
    if (k == K_SQRT)
        return 0;
    uint64_t t = k / 2;
    /* S is the share of a round that X is expected to sort. The paper calls it H. */
    double S = incomplete_beta(alpha / (1 + alpha), t + 2, t + 1) +
               incomplete_beta(1 / (1 + alpha), t + 2, t + 1) - incomplete_beta(0.5, t + 2, t + 1);
    return (1 - (harmonic(k + 1) - harmonic(t + 1)) / (double)LN_2) / S;
}

static long double raised(long double base, uint64_t exponent)
{
    long double power = 1;
    for (; exponent; exponent /= 2) {
        power *= exponent % 2 ? base : 1;
        base *= base;
    }
    return power;
}

/*
 * The manual's formula for c. Its expectations are integrals over z, the share of the smaller side,
 * which has a beta distribution. They are taken by the midpoint rule, in two pieces: below `turn`
 * X sorts the smaller side, and above it the larger. Further than `reach` from 1/2, which is ten
 * standard deviations, the density is negligible.
 */
double variance_factor(size_t k, double alpha)
{
    enum { STEPS = 1000 };
    const double q = penalty(k, alpha), reach = 5 / __builtin_sqrt((double)k);
    const double least = reach < 0.5 ? 0.5 - reach : 0, turn = alpha / (1 + alpha);
    const double bounds[] = {least, turn > least ? turn : least, 0.5};
    long double mass = 0, toll = 0, onward = 0;

    for (int larger_sorted = 0; larger_sorted < 2; larger_sorted++) {
        long double step = (bounds[larger_sorted + 1] - bounds[larger_sorted]) / STEPS;
        for (int i = 0; i < STEPS && step > 0; i++) {
            long double z = bounds[larger_sorted] + (i + 0.5L) * step,
                        s = larger_sorted ? z : 1 - z;
            long double weight = step * raised(4 * z * (1 - z), k / 2);
            long double excess = 1 + z * lg(z) + (1 - z) * lg(1 - z) - q * (1 - s);
            mass += weight;
            toll += weight * excess * excess;
            onward += weight * s * s;
        }
    }
    return (double)(toll / (mass - onward));
}

/* The linear term of X on its own. */
static Prediction cost_of_x(const Variant *variant)
{
    bool plain = variant->base == BASE_NONE || variant->base == BASE_FASTEST;
    if (variant->method == METHOD_HEAP)
        return (Prediction){0.967444, NULL};
    if (variant->method == METHOD_HEAP_BITS)
        return (Prediction){-0.997, NULL};
    if (variant->method == METHOD_MERGE_BU)
        return plain ? (Prediction){-0.26, NULL}
                     : (Prediction){0, "no bound is known for bottom-up Mergesort on a base case"};
    return (Prediction){plain ? -1.24 : variant->base == BASE_INSERTION ? -1.37 : -1.3999, NULL};
}

/* The paper's formula for a pivot at the exact quantile rho. */
static Prediction skew_penalty(const Variant *variant, uint64_t n)
{
    double rho = variant->skew, smaller = rho < 0.5 ? rho : 1 - rho;
    double turning_point = variant->alpha / (1 + variant->alpha);
    double share = smaller >= turning_point ? 1 - smaller : smaller;
    if (1 / share > BUDGET_FACTOR)
        return (Prediction){0, "pivots this skewed set off the worst-case guard"};

    /*
     * The formula holds only if X sorts the same side in nearly every round. So the pivot must be
     * two standard deviations away from the quantile at which X changes sides.
     */
    double k = (double)sample_size(variant->k, n), off = smaller - turning_point;
    bool clear = variant->alpha == 1 || off * off >= 4 * rho * (1 - rho) / k;
    if (k < 100 || !clear)
        return (Prediction){0, "the sample is too small for the formula for exact quantiles"};
    return (Prediction){(double)(1 + rho * lg(rho) + (1 - rho) * lg(1 - rho)) / share, NULL};
}

Prediction predict(const Variant *variant, uint64_t n)
{
    if (n < 3)
        return (Prediction){0, "n is too small for an asymptotic formula"};
    if (variant->k >= n)
        return (Prediction){0, "the sample is not smaller than the input"};

    Prediction x = cost_of_x(variant);
    Prediction extra = variant->skew == 0.5
                           ? (Prediction){penalty(variant->k, variant->alpha), NULL}
                           : skew_penalty(variant, n);
    bool scatters = variant->k != K_SQRT && variant->skew == 0.5;
    return (Prediction){x.b + extra.b, x.unavailable ? x.unavailable : extra.unavailable,
                        scatters ? __builtin_sqrt(variance_factor(variant->k, variant->alpha))
                                 : NAN};
}

uint64_t comparisons_for(double b, uint64_t n)
{
    return (uint64_t)(n * (lg(n) + b) + 0.5L);
}

double linear_term(uint64_t comparisons, uint64_t n)
{
    return (double)((long double)comparisons / n - lg(n));
}

uint64_t lower_bound(uint64_t n)
{
    if (n < 3)
        return n / 2;
    /* Stirling's series. From 3 on, n! is no power of two, so the ceiling is the floor plus one. */
    long double x = n;
    long double ln_factorial =
        (x + 0.5L) * ln(x) - x + LN_SQRT_2_PI + 1 / (12 * x) - 1 / (360 * x * x * x);
    return (uint64_t)(ln_factorial / LN_2) + 1;
}
