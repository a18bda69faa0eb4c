/* Decimal numbers of any length, as they stand in the text. All numeric orders rest on these. */
#pragma once

#include "order/key.h"

/* The value is 0.DIGITS times ten to the exponent, where DIGITS are `whole` and then `fraction`. */
typedef struct {
    Span whole, fraction; /* without leading zeros, so both are empty for zero */
    int64_t exponent;
    bool negative;
    bool grouped;    /* `whole` may hold other bytes between its digits */
    bool has_digits; /* the text had one, if only a zero */
    const char *end; /* of what was read */
} Decimal;

/* No number's normalized key starts with these bytes, so they can mark what sorts outside. */
enum { BELOW_NUMBERS = 0x02, ABOVE_NUMBERS = 0xfe };

INLINE bool decimal_is_zero(const Decimal *number)
{
    return number->whole.size + number->fraction.size == 0;
}

/* Reads the fraction, if one follows at number->end. */
INLINE void decimal_read_fraction(Decimal *number, const char *end, char point)
{
    const char *at = number->end;
    number->fraction = (Span){at, 0};
    if (at == end || *at != point)
        return;
    number->end = skip_digits(++at, end);
    number->has_digits |= number->end > at;
    if (number->whole.size == 0)
        for (; at < number->end && *at == '0'; at++)
            number->exponent--;
    number->fraction = span_between(at, number->end);
}

/* Reads digits and a fraction. The `group` byte is skipped anywhere before the point. */
INLINE Decimal decimal_read_unsigned(const char *at, const char *end, char point, int group)
{
    Decimal number = {0};
    for (; at < end && (*at == '0' || (uint8_t)*at == group); at++)
        number.has_digits |= *at == '0', number.grouped |= *at != '0';

    const char *start = at;
    size_t separators = 0;
    while ((at = skip_digits(at, end)) < end && (uint8_t)*at == group)
        at++, separators++;

    number.whole = span_between(start, at);
    number.exponent = (int64_t)(number.whole.size - separators);
    number.grouped |= separators > 0;
    number.has_digits |= at > start;
    number.end = at;
    decimal_read_fraction(&number, end, point);
    return number;
}

/* The syntax of -n: blanks, a minus sign, digits in groups, a fraction. */
INLINE Decimal decimal_read(const Conventions *locale, Span text)
{
    const char *end = span_end(text), *at = skip_blanks(locale, text.at, end);
    bool negative = at < end && *at == '-';
    Decimal number = decimal_read_unsigned(at + negative, end, locale->point, locale->group);
    number.negative = negative;
    return number;
}

/* Whether a number that was read up to `at` ends where a person would see it end. */
INLINE bool ends_well(const Syntax *syntax, const char *at, const char *end)
{
    return at == end || (uint8_t)*at <= ' ' || (uint8_t)*at == syntax->separator;
}

/* Reads an exponent such as e-5, if one follows. Returns false if that is too large to hold. */
bool decimal_read_exponent(Decimal *, const char *end);

/* Whether `whole` has its separators where people put them: 1,234,567 or 12,34,567. */
bool groups_are_regular(Span whole);

int decimal_compare(const Decimal *a, const Decimal *b);

/* Copies the first `count` digits, with zeros for any that are missing. */
void decimal_digits(const Decimal *, char *out, size_t count);

/* What decimal_normalize does for a number that is zero, long, grouped or extreme. */
NormalizedKey decimal_normalize_slowly(const Decimal *, char *room, size_t wanted);

/*
 * The value of a numeric key times ten to the `decimals`, in two's complement, read from its
 * normalized key. If that product is no integer of 64 bits, the result has no meaning.
 */
uint64_t key_scaled_value(const Key *, Span line, size_t decimals);

/*
 * The normalized key of a positive number is a byte for the exponent, and then four bits for each
 * digit. That of a negative number is the two's complement of this. The top bit is then flipped, so
 * that negative numbers come first. The first window, of eight bytes, holds 14 digits.
 */
enum { SMALL_EXPONENT = 58, EXPONENT_BIAS = 60, DIGITS_IN_WINDOW = 14 };
#define SIGN_BYTE (UINT64_C(1) << 63)

/* The first fifteen digits, a nibble each, from the top. */
INLINE uint64_t pack_digits(Span digits)
{
#ifdef __x86_64__
    __m128i low = _mm_and_si128(_mm_loadu_si128((const __m128i *)digits.at), _mm_set1_epi8(15));
    __m128i pairs = _mm_srli_epi16(_mm_or_si128(low, _mm_slli_epi16(low, 12)), 8);
    uint64_t packed =
        __builtin_bswap64((uint64_t)_mm_cvtsi128_si64(_mm_packus_epi16(pairs, pairs)));
#else
    uint64_t packed = 0;
    FOR_UNROLLED (int half = 0; half < 16; half += 8) {
        uint64_t word = load_big(digits.at + half) & EVERY_BYTE(15);
        word = (word | word >> 4) & 0x00ff00ff00ff00ff;
        word = (word | word >> 8) & 0x0000ffff0000ffff;
        packed = packed << 32 | (uint32_t)(word | word >> 16);
    }
#endif
    return packed & ~(UINT64_MAX >> 4 * min_size(digits.size, 15));
}

/* Makes the first window from the result of pack_digits. `cut` says that more digits follow. */
INLINE NormalizedKey normalize_packed(uint64_t nibbles, int64_t exponent, bool negative, bool cut,
                                      char *room)
{
    uint64_t window = (uint64_t)(exponent + EXPONENT_BIAS) << 56 | nibbles >> 8;
    store_big(room, ((window ^ -(uint64_t)negative) + (negative & !cut)) ^ SIGN_BYTE);
    return (NormalizedKey){room, 8, .cut = cut};
}

INLINE NormalizedKey decimal_normalize(const Decimal *number, char *room, size_t wanted)
{
    size_t digits = number->whole.size + number->fraction.size;
    bool cut = digits > DIGITS_IN_WINDOW;
    Span last = number->fraction.size ? number->fraction : number->whole;

    if (UNLIKELY(number->grouped || digits == 0 || llabs(number->exponent) > SMALL_EXPONENT ||
                 (cut && (wanted > 8 || span_end(last)[-1] == '0')))) {
        Decimal copy = *number; /* a pointer to the original would keep it out of registers */
        return decimal_normalize_slowly(&copy, room, wanted);
    }
    uint64_t nibbles = pack_digits(number->whole) |
                       pack_digits(number->fraction) >> 4 * min_size(number->whole.size, 15);
    return normalize_packed(nibbles, number->exponent, number->negative, cut, room);
}
