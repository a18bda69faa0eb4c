#include "order/decimal.h"

/* The digits one by one, and then zeros. */
typedef struct {
    Span now, next;
} Digits;

static Span without_final_zeros(Span digits)
{
    while (digits.size && (unsigned char)(digits.at[digits.size - 1] - '1') > 8)
        digits.size--;
    return digits;
}

static Digits digits_of(const Decimal *number)
{
    Span fraction = without_final_zeros(number->fraction);
    return (Digits){fraction.size ? number->whole : without_final_zeros(number->whole), fraction};
}

INLINE bool digits_remain(const Digits *digits)
{
    return digits->now.size || digits->next.size;
}

INLINE unsigned next_digit(Digits *digits)
{
    while (digits_remain(digits)) {
        if (digits->now.size == 0)
            *digits = (Digits){digits->next, {0}};
        char c = *digits->now.at;
        digits->now = span_after(digits->now, 1);
        if (is_digit(c))
            return (unsigned)(c - '0');
    }
    return 0;
}

void decimal_digits(const Decimal *number, char *out, size_t count)
{
    Digits digits = digits_of(number);
    while (count--)
        *out++ = (char)('0' + next_digit(&digits));
}

bool decimal_read_exponent(Decimal *number, const char *end)
{
    const int64_t limit = INT64_C(1000000000000000);
    const char *at = number->end;
    if (end - at < 2 || (*at | 0x20) != 'e')
        return true;

    bool negative = *++at == '-';
    at += negative | (*at == '+');
    if (at == end || !is_digit(*at))
        return true;
    int64_t value = 0;
    for (; at < end && is_digit(*at); at++)
        if (value < limit)
            value = value * 10 + (*at - '0');
    number->exponent += negative ? -value : value;
    number->end = at;
    return value < limit;
}

bool groups_are_regular(Span whole)
{
    const char *end = span_end(whole), *at = skip_digits(whole.at, end);
    if (at == whole.at || at - whole.at > 3 || *whole.at == '0')
        return false;
    for (;;) {
        while (at < end && !is_digit(*at))
            at++;
        const char *group = at;
        at = skip_digits(group, end);
        if (at == end || at - group < 2 || at - group > 3)
            return at == end && at - group == 3;
    }
}

static int compare_magnitudes(const Decimal *a, const Decimal *b)
{
    if (a->exponent != b->exponent)
        return THREE_WAY(a->exponent, b->exponent);

    Digits x = digits_of(a), y = digits_of(b);
    if (!a->grouped && !b->grouped) {
        size_t same = common_size(x.now.at, y.now.at, min_size(x.now.size, y.now.size));
        x.now = span_after(x.now, same);
        y.now = span_after(y.now, same);
    }
    int order = 0;
    while (order == 0 && (digits_remain(&x) || digits_remain(&y)))
        order = (int)next_digit(&x) - (int)next_digit(&y);
    return order;
}

static int sign_of(const Decimal *number)
{
    return decimal_is_zero(number) ? 0 : number->negative ? -1 : 1;
}

int decimal_compare(const Decimal *a, const Decimal *b)
{
    int sign = sign_of(a);
    if (sign != sign_of(b) || sign == 0)
        return sign - sign_of(b);
    return sign * compare_magnitudes(a, b);
}

/* An exponent that does not fit the first byte is marked there, and stored in the next seven. */
static size_t normalize_exponent(int64_t exponent, char *room)
{
    if (llabs(exponent) <= SMALL_EXPONENT) {
        *room = (char)(exponent + EXPONENT_BIAS);
        return 1;
    }
    uint64_t escape =
        exponent < 0 ? EXPONENT_BIAS - SMALL_EXPONENT - 1 : EXPONENT_BIAS + SMALL_EXPONENT + 1;
    store_big(room, escape << 56 | (uint64_t)(exponent + (INT64_C(1) << 55)));
    return 8;
}

NormalizedKey decimal_normalize_slowly(const Decimal *number, char *room, size_t wanted)
{
    if (decimal_is_zero(number)) {
        store_big(room, SIGN_BYTE);
        return (NormalizedKey){room, 8};
    }
    uint8_t *out = (uint8_t *)room;
    Digits digits = digits_of(number);
    size_t size = normalize_exponent(number->exponent, room);
    for (; size < wanted && digits_remain(&digits); size++) {
        unsigned high = next_digit(&digits);
        out[size] = (uint8_t)(high << 4 | next_digit(&digits));
    }

    bool cut = digits_remain(&digits);
    if (number->negative) {
        for (size_t i = 0; i < size; i++)
            out[i] = (uint8_t)~out[i];
        out[size - 1] += !cut; /* no carry, as the last byte held a digit other than zero */
    }
    out[0] ^= SIGN_BYTE >> 56;
    return (NormalizedKey){room, (uint32_t)size, .cut = cut};
}

uint64_t key_scaled_value(const Key *key, Span line, size_t decimals)
{
    enum { WANTED = 24, DIGITS = 30 };
    __extension__ typedef unsigned __int128 Bits;
    char room[WANTED + SLACK];
    NormalizedKey normalized = key_normalize(key, line, room, WANTED);
    size_t skipped = key->order == &order_human; /* the rank of the suffix */

    Bits bits = (Bits)(key_window(normalized, skipped) ^ SIGN_BYTE) << 64 |
                key_window(normalized, skipped + 8);
    bool negative = bits >> 127;
    bits = negative ? -bits : bits;
    int64_t digits = (int64_t)(bits >> 120) - EXPONENT_BIAS + (int64_t)decimals;
    uint64_t magnitude = 0;
    for (int i = 0; i < digits && i < DIGITS; i++)
        magnitude = magnitude * 10 + (uint64_t)(bits >> (116 - 4 * i) & 15);
    return negative ? -magnitude : magnitude;
}
