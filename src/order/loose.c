/*
 * -N: numbers as people write them. A key without a number comes last.
 *
 * A number is read in four steps. In ($1,200.50) they take "($", the whole part "1,200", the
 * fraction ".50" with any exponent, and the ")" that makes it negative. The digits stay where they
 * are, as a Decimal, which makes the comparison exact at any length.
 */
#include "order/loose.h"

#include "order/named/value.h"

#define NO_BREAK_SPACES "\u00a0", "\u202f", "\u2009", "\u2007"

/* The size of the first choice that starts the text, or 0. */
static size_t size_of_any(Span text, const char *const *choices, size_t count)
{
    for (size_t i = 0; text.size && i < count; i++)
        if (*text.at == *choices[i] && span_starts_with(text, span_of(choices[i])))
            return strlen(choices[i]);
    return 0;
}

#define SIZE_OF_ANY(text, ...)                                                                     \
    size_of_any(text, (const char *const[]){__VA_ARGS__},                                          \
                COUNT_OF(((const char *const[]){__VA_ARGS__})))

size_t currency_size(Span text)
{
    const uint8_t *at = (const uint8_t *)text.at;
    bool in_currency_block = text.size >= 3 && at[0] == 0xe2 &&
                             (at[1] == 0x82 ? at[2] >= 0xa0 : at[1] == 0x83 && at[2] < 0x90);
    if (in_currency_block) /* U+20A0 to U+20CF */
        return 3;
    /* The single bytes are the euro, pound and yen of Windows-1252. */
    return SIZE_OF_ANY(text, "$", "\u00a2", "\u00a3", "\u00a4", "\u00a5", "\uffe5", "\u0e3f",
                       "\x80", "\xa3", "\xa5", "US$", "R$", "A$", "C$", "HK$", "NZ$", "USD", "EUR",
                       "GBP", "JPY", "CHF", "CNY", "INR", "CAD", "AUD");
}

static size_t minus_size(Span text)
{
    return SIZE_OF_ANY(text, "-", "\u2212", "\u2013");
}

static size_t quote_size(Span text)
{
    return SIZE_OF_ANY(text, "\"", "'", "=\"", "\u201c", "\u201e", "\u2018");
}

static size_t group_mark_size(Span text)
{
    return SIZE_OF_ANY(text, "'", "\u2019", "\xa0", NO_BREAK_SPACES);
}

static size_t space_size(Span text)
{
    return SIZE_OF_ANY(text, " ", "\t", "\xa0", NO_BREAK_SPACES);
}

/* Whether a point or a comma, and then a digit, start the text. */
static bool mark_and_digit(Span text)
{
    return text.size > 1 && (*text.at == '.' || *text.at == ',') && is_digit(text.at[1]);
}

typedef struct {
    bool minus, plus, parenthesis, money;
    int lean;
} Signs;

/* Takes all that may stand before the digits, in any order. */
static Signs take_signs(Span *text)
{
    Signs signs = {0};
    while (text->size && !is_digit(*text->at)) {
        bool unsigned_yet = !signs.minus && !signs.plus;
        if (unsigned_yet && take(text, minus_size(*text)))
            signs.minus = true;
        else if (unsigned_yet && take_byte(text, '+'))
            signs.plus = true;
        else if (!signs.parenthesis && take_byte(text, '('))
            signs.parenthesis = true;
        else if (take(text, currency_size(*text)))
            signs.money = true;
        else if (take(text, SIZE_OF_ANY(*text, "<=", ">=", "\u2264", "\u2265")))
            continue;
        else if (!signs.lean && (*text->at == '<' || *text->at == '>'))
            signs.lean = take_byte(text, '<') ? -1 : take_byte(text, '>');
        else if (!take(text, space_size(*text)) && !take(text, quote_size(*text)) &&
                 !take_byte(text, '%'))
            break;
    }
    return signs;
}

/* Takes the digits before the point, and returns how many there are. */
static size_t take_whole(Span *text, char group)
{
    size_t digits = digits_at(*text, 0);
    bool spaces_may_group = digits <= 3 && digits && *text->at != '0';
    take(text, digits);

    while (digits && text->size) {
        /* A plain space may also end the number, so it counts only before exactly three digits. */
        bool space = *text->at == ' ';
        size_t mark = space || *text->at == group ? 1 : group_mark_size(*text);
        size_t more = mark ? digits_at(*text, mark) : 0;
        if (more == 0 || (space && (more != 3 || !spaces_may_group)))
            break;
        spaces_may_group = space;
        take(text, mark + more);
        digits += more;
    }
    return digits;
}

void take_ornaments(Span *text)
{
    while (take(text, space_size(*text)) || take(text, currency_size(*text)) ||
           take_byte(text, '%'))
        continue;
}

/* Takes the dash that marks a whole amount, as in 12,- and 12.--. */
static void take_no_cents(Span *text)
{
    Span rest = *text;
    if (!(take_byte(&rest, ',') || take_byte(&rest, '.')) || !take(&rest, minus_size(rest)))
        return;
    take(&rest, minus_size(rest));
    if (!is_digit(byte_at(rest, 0)))
        *text = rest;
}

static bool take_infinity(Span *text)
{
    Span rest = *text;
    take_byte(&rest, '.'); /* YAML writes .inf. */
    if (!take_word(&rest, "inf") && !take_word(&rest, "infinity") &&
        !take_string(&rest, "\u221e") && !take_string(&rest, "1.#INF"))
        return false;
    *text = rest;
    return true;
}

/* Takes what may stand after the digits, and tells whether the signs make a negative number. */
static bool take_closing_signs(Span *text, Signs signs)
{
    Span rest = *text;
    if (!signs.minus && !signs.plus && take(&rest, minus_size(rest)) &&
        (rest.size == 0 || (uint8_t)*rest.at <= ' ' || quote_size(rest))) {
        *text = rest;
        return true;
    }
    if (!signs.parenthesis)
        return signs.minus;
    rest = *text;
    take_ornaments(&rest);
    if (!take_byte(&rest, ')'))
        return signs.minus;
    *text = rest;
    return !signs.plus;
}

Span loose_field(const Syntax *syntax, Span text)
{
    bool separated = syntax->separator != BLANK_SEPARATED && !syntax->format->unquote;
    return separated ? span_between(text.at, find_separator(syntax, text)) : text;
}

LooseNumber loose_read(const Key *key, Span text)
{
    const char point = key->syntax->loose_point, *start = text.at;
    text = loose_field(key->syntax, text);
    const char *end = span_end(text);

    Signs signs = take_signs(&text);
    LooseNumber loose = {
        .lean = signs.lean, .money = signs.money, .parenthesis = signs.parenthesis};
    /* The # is that of 1.#INF, which is how old Windows programs print infinity. */
    if (UNLIKELY((!is_digit(byte_at(text, 0)) && !mark_and_digit(text)) ||
                 byte_at(text, 2) == '#')) {
        loose.infinite = take_infinity(&text);
        loose.number = (Decimal){.negative = signs.minus, .end = loose.infinite ? text.at : start};
        loose.kind = loose.infinite ? HAS_VALUE : NO_VALUE;
        if (loose.infinite || !is_digit(byte_at(text, 0)))
            return loose;
    }

    assert(is_digit(byte_at(text, 0)) || mark_and_digit(text));
    Span whole = text;
    size_t digits = take_whole(&text, point == '.' ? ',' : '.');
    whole.size -= text.size;
    bool grouped = whole.size > digits, fits = !grouped || groups_are_regular(whole);
    for (; whole.size && *whole.at == '0'; digits--)
        whole = span_after(whole, 1);

    Decimal number = {
        whole, {text.at, 0}, .exponent = (int64_t)digits, .grouped = grouped, .end = text.at};
    if (text.size)
        take_no_cents(&text);
    if (text.at == number.end) {
        decimal_read_fraction(&number, end, point);
        fits &= decimal_read_exponent(&number, end);
        text = span_between(number.end, end);
        fits &= !mark_and_digit(text);
    }
    number.negative = text.size ? take_closing_signs(&text, signs) : signs.minus;
    number.end = text.at;
    loose.kind = fits ? HAS_VALUE : OTHER_CONVENTION;
    loose.number = number;
    return loose;
}

static int infinity_of(const LooseNumber *loose)
{
    return !loose->infinite ? 0 : loose->number.negative ? -1 : 1;
}

static int compare(const Key *key, Span a, Span b)
{
    LooseNumber x = loose_read(key, a), y = loose_read(key, b);
    if (x.kind != HAS_VALUE || y.kind != HAS_VALUE)
        return compare_gaps(key, x.kind != HAS_VALUE, y.kind != HAS_VALUE);
    if (x.infinite || y.infinite)
        return infinity_of(&x) - infinity_of(&y);
    int order = decimal_compare(&x.number, &y.number);
    return order ? order : x.lean - y.lean;
}

/* Whether a unit may follow. After a blank it must be short enough to be the rest of the key. */
static bool may_have_unit(const Syntax *syntax, Span rest)
{
    enum { LONGEST_UNIT = sizeof " minutes ago" };
    if (byte_at(rest, 0) == ' ' && syntax->separator != ' ')
        return has_cells(syntax) || rest.size < LONGEST_UNIT;
    return !ends_well(syntax, rest.at, span_end(rest));
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    LooseNumber loose = loose_read(key, text);
    if (loose.kind != HAS_VALUE)
        return normalize_gap(key, room);
    if (loose.infinite) {
        store_little(room, loose.number.negative ? BELOW_NUMBERS + 1 : ABOVE_NUMBERS - 1);
        return (NormalizedKey){room, 1};
    }
    NormalizedKey normalized = decimal_normalize(&loose.number, room, wanted);
    return (NormalizedKey){
        room, normalized.size, .cut = normalized.cut, .inexact = loose.lean != 0,
        .doubtful = may_have_unit(key->syntax, span_between(loose.number.end, span_end(text)))};
}

static ParseResult parse(const Key *key, Span text)
{
    LooseNumber loose = loose_read(key, text);
    return (ParseResult){loose.kind, loose.number.end};
}

const Order order_loose = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .word = "number",
    .letter = 'N',
    .noun = "number",
    .numeric = true,
    .gaps_last = true,
    .strict = true,
};
