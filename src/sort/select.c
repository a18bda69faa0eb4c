#include "sort/select.h"

/* This is long multiplication from the last digit on. Rounding up at each step changes nothing. */
uint64_t quantile_rank(Quantile quantile, uint64_t lines)
{
    assert(quantile.whole <= quantile.divisor && lines < UINT64_MAX / 2 / 100);
    uint64_t carry = 0;
    for (size_t i = quantile.decimals.size; i--;)
        carry = divide_up((uint64_t)(quantile.decimals.at[i] - '0') * lines + carry, 10);
    return max_size(divide_up(quantile.whole * lines + carry, quantile.divisor), 1);
}

void ranks_compute(Ranks *ranks, uint64_t lines)
{
    for (size_t i = 0; i < ranks->count; i++)
        ranks->at[i] = quantile_rank(ranks->quantiles[i], lines);
    engine_sort64(&(Engine){DEFAULT_VARIANT}, ranks->at, ranks->count);
}
