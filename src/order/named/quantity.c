#include "order/named/quantity.h"

#include <float.h>

double quantity_scale(const Decimal *number, int power)
{
    /* The bound keeps sums of these finite, and their normalized keys clear of those of gaps. */
    enum { EXACT_POWERS = 22, MOST_DIGITS = 18, BOUND = 200 };
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const Span parts[] = {number->whole, number->fraction};
    int64_t digits = 0, count = 0;
    for (size_t part = 0; part < COUNT_OF(parts); part++)
        for (size_t i = 0; i < parts[part].size && count < MOST_DIGITS; i++)
            if (is_digit(parts[part].at[i])) {
                digits = digits * 10 + (parts[part].at[i] - '0');
                count++;
            }
    for (; count > DBL_DIG && digits % 10 == 0; count--)
        digits /= 10;

    int64_t exponent = number->exponent + power - count;
    exponent = exponent > BOUND ? BOUND : exponent < -BOUND ? -BOUND : exponent;
    double value = (double)digits;
    for (; exponent > EXACT_POWERS; exponent -= EXACT_POWERS)
        value *= powers[EXACT_POWERS];
    for (; exponent < -EXACT_POWERS; exponent += EXACT_POWERS)
        value /= powers[EXACT_POWERS];
    return exponent < 0 ? value / powers[-exponent] : value * powers[exponent];
}

int quantity_compare(const Key *key, Quantity a, Quantity b)
{
    if (a.parsed.kind != HAS_VALUE || b.parsed.kind != HAS_VALUE)
        return compare_gaps(key, a.parsed.kind != HAS_VALUE, b.parsed.kind != HAS_VALUE);
    return THREE_WAY(a.value, b.value);
}

NormalizedKey quantity_normalize(const Key *key, Quantity quantity, char *room)
{
    if (quantity.parsed.kind != HAS_VALUE)
        return normalize_gap(key, room);
    uint64_t bits;
    memcpy(&bits, &quantity.value, sizeof bits);
    store_big(room, bits & SIGN_BYTE ? SIGN_BYTE - (bits ^ SIGN_BYTE) : SIGN_BYTE + bits);
    return (NormalizedKey){room, 8};
}
