#include "order/named/quantity.h"

#include "order/loose.h"

#include <float.h>

double scaled_by_ten(const Decimal *number, int power)
{
    /*
     * Up to 15 digits and powers of ten up to 10^22 are exact in a double, so one multiplication
     * or division rounds correctly. BOUND limits the exponent, so that sums stay finite and no
     * normalized key starts with the byte of a gap.
     */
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

static bool touches_number(Span word)
{
    return is_digit(word.at[-1]) || word.at[-1] == '.';
}

bool is_next_field(const Key *key, Span word, Span rest)
{
    if (touches_number(word) || has_cells(key->syntax))
        return false;
    bool file_name = is_one_of(byte_at(rest, 0), "._-") && is_letter(byte_at(rest, 1));
    return file_name || is_outvoted(&key->vote);
}

Suffix known_unit(Span word, Span rest)
{
    /* GB, ms and days are units wherever they stand, but k and go are likelier to be names. */
    bool distinct = word.size > 2 || (word.size == 2 && (*word.at <= 'Z' || word.at[1] == 's'));
    Suffix suffix = {SUFFIX_UNIT, distinct ? CERTAIN : POSSIBLE, {rest.at, 0}};
    if (byte_at(rest, 0) == '/') /* A rate per second is not one per minute. */
        suffix.unread.size = 1 + word_at(span_after(rest, 1)).size;
    else if (touches_number(word))
        suffix.weight = NEUTRAL; /* It says nothing about the words after a blank. */
    return suffix;
}

/*
 * A word that touches the number, or shares its cell, must be its unit. The number is then of no
 * use unless all lines have that same unit. After a blank, the word may be the next field.
 */
Quantity bare_quantity(const Key *key, double value, Span text, Span rest)
{
    Span after = first_cell(key->syntax, rest);
    const bool may_be_field = take_space(&after) && !has_cells(key->syntax);
    const bool money = take_currency(&(Span){after.at, after.size});
    const Span word = money ? (Span){0} : word_at(after);
    Suffix suffix = {0};
    bool usable = value_ends(key, rest);
    if (word.size && !may_be_field) {
        /* A unit has no digits: 12ab3 is no number at all. */
        suffix = (Suffix){SUFFIX_UNIT, CERTAIN, singular(token_at(after))};
        usable = value_ends(key, span_after(after, word.size)) &&
                 is_throughout(&key->vote, suffix.unread);
    } else if (may_be_field && !money) {
        suffix = (Suffix){word.size ? SUFFIX_UNIT : SUFFIX_UNRELATED, ARBITRARY, token_at(after)};
    } else if (value != 0) { /* Zero needs no unit. */
        suffix = (Suffix){SUFFIX_UNIT, NEUTRAL, {rest.at, 0}};
    }
    return (Quantity){{usable ? HAS_VALUE : NO_VALUE, usable ? rest.at : text.at}, value, suffix};
}

static Quantity read_quantity(const Key *key, Span text)
{
    assert(key->order == &order_size || key->order == &order_duration);
    return key->order == &order_size ? read_size(key, text) : read_duration(key, text);
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    const Quantity quantity = read_quantity(key, text);
    if (quantity.parsed.kind != HAS_VALUE)
        return normalize_gap(key, room);
    /* The bits of a double rise with its magnitude, so they only need its sign applied. */
    uint64_t bits;
    memcpy(&bits, &quantity.value, sizeof bits);
    store_big(room, bits & SIGN_BYTE ? SIGN_BYTE - (bits ^ SIGN_BYTE) : SIGN_BYTE + bits);
    const Span unread = quantity.suffix.unread;
    return (NormalizedKey){room, 8, .doubtful = unread.at && is_unusual(&key->vote, unread)};
}

static ParseResult parse(const Key *key, Span text)
{
    return read_quantity(key, text).parsed;
}

/* Looking an unknown word up takes too long to do for every line, so that is left until here. */
static Suffix suffix_of(const Key *key, Span text)
{
    Suffix suffix = read_quantity(key, text).suffix;
    const Span word = word_at(suffix.unread);
    if (suffix.kind == SUFFIX_UNIT && suffix.weight == ARBITRARY &&
        is_one_of(byte_at(suffix.unread, word.size), "\n/,"))
        suffix.weight = weight_as_unit(word);
    return suffix;
}

const Order order_size = {
    .compare = compare_short_values,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .suffix = suffix_of,
    .word = "size",
    .noun = "size",
    .gaps_last = true,
};
const Order order_duration = {
    .compare = compare_short_values,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .suffix = suffix_of,
    .word = "duration",
    .noun = "duration",
    .gaps_last = true,
};
