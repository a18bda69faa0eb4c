/*
 * -g: whatever strtold() reads, compared as long doubles. The normalized key is that of the long
 * double rounded to 18 decimal digits. A number with no more digits than that comes back unchanged
 * from a long double, so it is normalized straight from its text, without the slow strtold().
 */
#include "order/decimal.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdio.h>

enum {
    DIGITS = LDBL_DIG >= 18 ? 18 : DBL_DIG,
    SAFE_EXPONENT = LDBL_MAX_10_EXP - 30,
};

typedef struct {
    enum { JUNK, NOT_A_NUMBER, NUMBER } kind;
    long double value;
    const char *end;
} Float;

static Float read_float(Span text)
{
    SCRATCH(scratch);
    char *string = scratch_string(&scratch, text), *end;
    long double value = strtold(string, &end);
    return (Float){end == string  ? JUNK
                   : isnan(value) ? NOT_A_NUMBER
                                  : NUMBER,
                   value, text.at + (end - string)};
}

static int compare(const Key *key, Span a, Span b)
{
    (void)key;
    Float x = read_float(a), y = read_float(b);
    if (x.kind != y.kind)
        return THREE_WAY(x.kind, y.kind);
    if (x.kind == NOT_A_NUMBER) /* -nan goes before nan */
        return !signbit(x.value) - !signbit(y.value);
    return THREE_WAY(x.value, y.value);
}

/* Reads what strtold() would, or returns false. */
INLINE bool read_decimal(const Conventions *locale, Span text, Decimal *number)
{
    const char *end = span_end(text), *at = text.at;
    while (at < end && (*at == ' ' || *at == '\t'))
        at++;
    bool negative = at < end && *at == '-';
    at += negative | (at < end && *at == '+');
    *number = decimal_read_unsigned(at, end, locale->point, NO_GROUPS);
    number->negative = negative;

    bool hexadecimal = number->end < end && (*number->end | 0x20) == 'x';
    return number->has_digits && !hexadecimal && decimal_read_exponent(number, end) &&
           llabs(number->exponent) < SAFE_EXPONENT;
}

/*
 * Rounds the text to DIGITS digits. False if the rest is so near a half that the long double, which
 * is not exact, may round the other way.
 */
static bool round_digits(Decimal *number, char *digits)
{
    decimal_digits(number, digits, DIGITS + 2);
    int beyond = (digits[DIGITS] - '0') * 10 + digits[DIGITS + 1] - '0';
    if (beyond > 37 && beyond < 62)
        return false;
    for (int i = DIGITS - 1; beyond > 50 && ++digits[i] > '9'; i--) {
        if (i == 0)
            return false;
        digits[i] = '0';
    }
    number->whole = (Span){digits, DIGITS};
    number->fraction.size = 0;
    return true;
}

static NormalizedKey normalize_converted(Span text, char *room, size_t wanted)
{
    Float converted = read_float(text);
    if (converted.kind != NUMBER || isinf(converted.value)) {
        store_little(room, converted.kind != NUMBER ? converted.kind
                           : converted.value < 0    ? BELOW_NUMBERS
                                                    : ABOVE_NUMBERS);
        room[1] = (char)(converted.kind == NOT_A_NUMBER && !signbit(converted.value));
        return (NormalizedKey){room, 2, .doubtful = converted.kind == JUNK};
    }
    char printed[SLACK] = "";
    (void)snprintf(printed, sizeof printed, "%+.*Le", DIGITS - 1, converted.value);
    const char *exponent = strchr(printed, 'e');
    Decimal number = {
        .whole = {printed + 1, converted.value != 0},
        .fraction = {exponent - (DIGITS - 1), converted.value != 0 ? DIGITS - 1 : 0},
        .exponent = strtol(exponent + 1, NULL, 10) + 1,
        .negative = converted.value < 0,
    };
    NormalizedKey normalized = decimal_normalize_slowly(&number, room, wanted);
    normalized.inexact = true;
    return normalized;
}

__attribute__((noinline)) static NormalizedKey normalize_any(const Key *key, Span text, char *room,
                                                             size_t wanted)
{
    const Conventions *locale = &key->syntax->locale;
    Decimal number;
    if (locale->long_point || !read_decimal(locale, text, &number))
        return normalize_converted(text, room, wanted);
    while (number.fraction.size && span_end(number.fraction)[-1] == '0')
        number.fraction.size--;

    char digits[2 * DIGITS] = ""; /* with room for the vector that reads them */
    const bool rounded = number.whole.size + number.fraction.size > DIGITS;
    NormalizedKey normalized = rounded && !round_digits(&number, digits)
                                   ? normalize_converted(text, room, wanted)
                                   : decimal_normalize(&number, room, wanted);
    normalized.inexact |= rounded;
    normalized.doubtful = !ends_well(key->syntax, number.end, span_end(text));
    return normalized;
}

/*
 * The fast path, for a float as printf() writes it, when only eight bytes are wanted. It has no
 * branch that depends on the spelling. Eight bytes hold 14 digits. Rounding to 18 can change those,
 * or make all later ones zero, only if the next four are near 0000 or 9999. All such doubtful cases
 * are collected in one test at the end, and go to normalize_any. Without this path, the output of
 * NumPy's savetxt takes over twice as long.
 */
static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    const Conventions *locale = &key->syntax->locale;
    const char *end = span_end(text), *at = skip_blanks(locale, text.at, end);
    bool negative = (at < end) & (*at == '-');
    at += negative;

    const size_t size = min_size((size_t)(end - at), 31);
    uint32_t digits = (digits16(at) | digits16(at + 16) << 16) & ((1U << size) - 1);
    size_t whole = (size_t)__builtin_ctz(~digits);
    bool point = (whole < size) & (at[whole] == locale->point);
    size_t read = (size_t)__builtin_ctz(~(digits | (uint32_t)point << whole));
    size_t first = (size_t)__builtin_ctz((digits & ~matches16(at, '0')) | 1U << 16);

    bool powered = ((at[read] | 0x20) == 'e') & ((at[read + 1] == '+') | (at[read + 1] == '-')) &
                   (((uint64_t)digits >> (read + 2) & 3) == 3);
    int64_t power = (at[read + 2] * 10 + at[read + 3] - '0' * 11) * (at[read + 1] == '-' ? -1 : 1);
    bool across_point = point & (first < whole);
    int64_t exponent =
        (int64_t)whole - (int64_t)first + (first > whole) + (power & -(int64_t)powered);
    size_t count = read - min_size(read, first + across_point);

    uint64_t packed = pack_digits((Span){at + first, 15});
    uint64_t after_point = UINT64_MAX >> 4 * ((whole - first) % 16) & -(uint64_t)across_point;
    uint64_t nibbles = ((packed & ~after_point) | (packed << 4 & after_point)) &
                       ~(UINT64_MAX >> 4 * min_size(count, DIGITS_IN_WINDOW));
    uint64_t next = pack_digits((Span){at + first + across_point + DIGITS_IN_WINDOW,
                                       count - min_size(count, DIGITS_IN_WINDOW)}) >>
                    48;

    const char *stop = at + read + 4 * powered;
    bool near_tie = (count > DIGITS) & ((next < 0x0002) | (next > 0x9997));
    if (UNLIKELY((wanted > 8) | (DIGITS < DIGITS_IN_WINDOW + 4) | locale->long_point |
                 locale->own_blanks | (first > 15) | (count == 0) | (whole > DIGITS_IN_WINDOW) |
                 near_tie | (llabs(exponent) > SMALL_EXPONENT) |
                 !ends_well(key->syntax, stop, end) |
                 (stop < end && (isalnum((uint8_t)*stop) || *stop == locale->point))))
        return normalize_any(key, text, room, wanted);
    return normalize_packed(nibbles, exponent, negative, next != 0, room);
}

static ParseResult parse(const Key *key, Span text)
{
    (void)key;
    Float converted = read_float(text);
    return (ParseResult){converted.kind == JUNK ? NO_VALUE : HAS_VALUE, converted.end};
}

const Order order_general = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .word = "general-numeric",
    .letter = 'g',
    .noun = "number",
    .numeric = true,
};
