/* -n: exact decimal numbers. -h: the same with a suffix such as K or M, which ranks first. */
#include "order/decimal.h"
#include "order/take.h"

static int compare(const Key *key, Span a, Span b)
{
    Decimal x = decimal_read(&key->syntax->locale, a), y = decimal_read(&key->syntax->locale, b);
    return decimal_compare(&x, &y);
}

__attribute__((noinline)) static NormalizedKey normalize_any(const Syntax *syntax, Span text,
                                                             char *room, size_t wanted)
{
    Decimal number = decimal_read(&syntax->locale, text);
    NormalizedKey normalized = decimal_normalize(&number, room, wanted);
    normalized.doubtful = !ends_well(syntax, number.end, span_end(text)) || !number.has_digits ||
                          number.grouped ||
                          (number.fraction.size && syntax->separator == syntax->locale.point);
    return normalized;
}

/*
 * Most numbers are short and plain, and need no branch that depends on their digits. The codec
 * packs only a first numeric key, so this saves 5% on a table of prices with two.
 */
static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    const Syntax *syntax = key->syntax;
    const char *end = span_end(text), *at = skip_blanks(&syntax->locale, text.at, end);
    bool negative = (at < end) & (*at == '-');
    at += negative;

    size_t size = min_size((size_t)(end - at), 16);
    uint32_t digits = digits16(at) & ((1U << size) - 1);
    size_t whole = (size_t)__builtin_ctz(~digits);
    if (at + whole == end && whole - 1 < DIGITS_IN_WINDOW && *at != '0')
        return normalize_packed(pack_digits((Span){at, whole}), (int64_t)whole, negative, false,
                                room);

    bool point = (whole < size) & (at[whole] == syntax->locale.point);
    size_t read = (size_t)__builtin_ctz(~(digits | (uint32_t)point << whole));

    uint64_t all = pack_digits((Span){at, read}), after_whole = UINT64_MAX >> 4 * (whole % 16);
    uint64_t nibbles = (all & ~after_whole) | (all << 4 & after_whole);
    if (UNLIKELY(read - point > DIGITS_IN_WINDOW || nibbles == 0 ||
                 syntax->separator == syntax->locale.point ||
                 (at + read < end && (uint8_t)at[read] == syntax->locale.group)))
        return normalize_any(syntax, text, room, wanted);

    int zeros = __builtin_clzll(nibbles) / 4;
    normalize_packed(nibbles << 4 * zeros, (int64_t)whole - zeros, negative, false, room);
    return (NormalizedKey){room, 8, .doubtful = !ends_well(syntax, at + read, end)};
}

/*
 * Where GNU sort looks for the suffix of -h, and ends its underline. Unlike the comparison, it
 * accepts a group separator only singly and between two digits.
 */
static const char *number_end(const Key *key, Span text)
{
    const Conventions *locale = &key->syntax->locale;
    const char *end = span_end(text), *start = skip_blanks(locale, text.at, end);
    const char *first = start + (start < end && *start == '-'), *at = skip_digits(first, end);

    while (at > first && at < end && (uint8_t)*at == locale->group) {
        if (at + 1 == end || !is_digit(at[1]))
            return at;
        at = skip_digits(at + 1, end);
    }
    bool point = at < end && *at == locale->point;
    at = point ? skip_digits(at + 1, end) : at;
    return at > first + point ? at : start;
}

static int suffix_rank(const char *at, const char *end)
{
    static const uint8_t ranks[256] = {
        ['k'] = 1, ['K'] = 1, ['M'] = 2, ['G'] = 3, ['T'] = 4,  ['P'] = 5,
        ['E'] = 6, ['Z'] = 7, ['Y'] = 8, ['R'] = 9, ['Q'] = 10,
    };
    return at < end ? ranks[(uint8_t)*at] : 0;
}

static int signed_suffix_rank(const Key *key, Span text, const Decimal *number)
{
    const char *end = number_end(key, text);
    int rank = decimal_is_zero(number) ? 0 : suffix_rank(end, span_end(text));
    return number->negative ? -rank : rank;
}

static int compare_human(const Key *key, Span a, Span b)
{
    Decimal x = decimal_read(&key->syntax->locale, a), y = decimal_read(&key->syntax->locale, b);
    int order = signed_suffix_rank(key, a, &x) - signed_suffix_rank(key, b, &y);
    return order ? order : decimal_compare(&x, &y);
}

static NormalizedKey normalize_human(const Key *key, Span text, char *room, size_t wanted)
{
    Decimal number = decimal_read(&key->syntax->locale, text);
    NormalizedKey normalized = decimal_normalize(&number, room + 1, max_size(wanted - 1, 8));
    int rank = signed_suffix_rank(key, text, &number);
    *room = (char)(16 + rank);
    bool clean = ends_well(key->syntax, number.end + (rank != 0), span_end(text));
    return (NormalizedKey){room, normalized.size + 1, .cut = normalized.cut,
                           .doubtful = !clean || !number.has_digits || number.grouped};
}

static const char *human_end(const Key *key, Span text)
{
    const char *end = number_end(key, text);
    bool found = end > skip_blanks(&key->syntax->locale, text.at, span_end(text));
    return end + (found && suffix_rank(end, span_end(text)));
}

/*
 * -n skips group separators wherever they stand, and reads 1,5 as 15. Advice is told that such a
 * text is in another convention.
 */
static ParseResult parse(const Key *key, Span text)
{
    const Conventions *locale = &key->syntax->locale;
    Decimal number = decimal_read(locale, text);
    if (!number.has_digits)
        return (ParseResult){NO_VALUE, text.at};
    Span whole = span_between(skip_blanks(locale, text.at, span_end(text)) + number.negative,
                              span_end(number.whole));
    while (whole.size && !is_digit(span_end(whole)[-1]))
        whole.size--; /* as in "12, 13" */
    bool fits = digits_at(whole, 0) == whole.size || groups_are_regular(whole);
    return (ParseResult){fits ? HAS_VALUE : OTHER_CONVENTION, number.end};
}

static ParseResult parse_human(const Key *key, Span text)
{
    ParseResult number = parse(key, text);
    Span rest = span_between(number.end, span_end(text));
    if (number.kind == NO_VALUE)
        return number;
    if (take(&rest, suffix_rank(rest.at, span_end(rest)) > 0))
        take_byte(&rest, 'i');
    take_byte(&rest, 'B');
    return (ParseResult){number.kind, rest.at};
}

const Order order_numeric = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = number_end,
    .parse = parse,
    .word = "numeric",
    .letter = 'n',
    .noun = "number",
    .numeric = true,
};
const Order order_human = {
    .compare = compare_human,
    .normalize = normalize_human,
    .reading_end = human_end,
    .parse = parse_human,
    .word = "human-numeric",
    .letter = 'h',
    .noun = "number",
    .numeric = true,
};
