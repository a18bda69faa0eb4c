/*
 * -N: numbers as people write them. A key without a number comes last.
 *
 * A number is read in four steps. In ($1,200.50) they take "($", the whole part "1,200", the
 * fraction ".50" with any exponent, and the ")" that makes it negative. The digits stay where they
 * are, as a Decimal, which makes the comparison exact at any length.
 */
#include "order/loose.h"

#include "order/named/value.h"

#define NO_BREAK_SPACES "\xa0", "\u00a0", "\u202f", "\u2009", "\u2007"
#define MINUS_SIGNS "-", "\u2212", "\u2013"
#define QUOTES "\"", "'", "=\"", "\u201c", "\u201e", "\u2018"

bool take_currency(Span *text)
{
    const uint8_t *at = (const uint8_t *)text->at;
    if (text->size >= 3 && at[0] == 0xe2 && /* U+20A0 to U+20CF */
        (at[1] == 0x82 ? at[2] >= 0xa0 : at[1] == 0x83 && at[2] < 0x90))
        return take(text, 3);
    /* The single bytes are the euro, pound and yen of Windows-1252. */
    return TAKE_ANY(text, "$", "\u00a2", "\u00a3", "\u00a4", "\u00a5", "\uffe5", "\u0e3f", "\x80",
                    "\xa3", "\xa5", "US$", "R$", "A$", "C$", "HK$", "NZ$", "USD", "EUR", "GBP",
                    "JPY", "CHF", "CNY", "INR", "CAD", "AUD");
}

void take_ornaments(Span *text)
{
    while (TAKE_ANY(text, " ", "\t", "%", NO_BREAK_SPACES) || take_currency(text))
        continue;
}

/* Takes all that may stand before the digits, in any order. Returns -1 or 1 for a sign, or 0. */
static int take_opening_signs(Span *text, LooseNumber *loose)
{
    int sign = 0;
    while (text->size && !is_digit(*text->at)) {
        if (!sign && TAKE_ANY(text, MINUS_SIGNS))
            sign = -1;
        else if (!sign && take_byte(text, '+'))
            sign = 1;
        else if (!loose->parenthesis && take_byte(text, '('))
            loose->parenthesis = true;
        else if (take_currency(text))
            loose->money = true;
        else if (TAKE_ANY(text, "<=", ">=", "\u2264", "\u2265", " ", "\t", "%", NO_BREAK_SPACES,
                          QUOTES))
            continue;
        else if (!loose->inequality && TAKE_ANY(text, "<", ">"))
            loose->inequality = text->at[-1] == '<' ? -1 : 1;
        else
            break;
    }
    return sign;
}

/* Takes the digits before the point, and returns how many there are. */
static size_t take_whole(Span *text, char group)
{
    size_t digits = digits_at(*text, 0);
    bool spaces_may_group = digits <= 3 && digits && *text->at != '0';
    take(text, digits);

    while (digits && text->size) {
        /* A plain space may also end the number, so it counts only before exactly three digits. */
        const bool space = *text->at == ' ';
        Span rest = *text;
        bool marked =
            take_byte(&rest, group) || TAKE_ANY(&rest, " ", "'", "\u2019", NO_BREAK_SPACES);
        size_t more = marked ? digits_at(rest, 0) : 0;
        if (more == 0 || (space && (more != 3 || !spaces_may_group)))
            break;
        spaces_may_group = space;
        *text = span_after(rest, more);
        digits += more;
    }
    return digits;
}

/* Takes the dash that marks a whole amount, as in 12,- and 12.--. */
static bool take_no_cents(Span *text)
{
    Span rest = *text;
    if (!TAKE_ANY(&rest, ",", ".") || !TAKE_ANY(&rest, MINUS_SIGNS))
        return false;
    TAKE_ANY(&rest, MINUS_SIGNS);
    return !is_digit(byte_at(rest, 0)) && take_up_to(text, rest.at);
}

/* YAML writes .inf, and old Windows programs 1.#INF. */
static bool take_infinity(Span *text)
{
    Span rest = span_after(*text, byte_at(*text, 0) == '.');
    return (take_word(&rest, "inf") || take_word(&rest, "infinity") ||
            TAKE_ANY(&rest, "\u221e", "1.#INF")) &&
           take_up_to(text, rest.at);
}

/* Takes a minus sign or a parenthesis after the digits. Returns whether the number is negative. */
static bool take_closing_signs(Span *text, int sign, const LooseNumber *loose)
{
    Span rest = *text;
    if (!sign && TAKE_ANY(&rest, MINUS_SIGNS) &&
        ((uint8_t)byte_at(rest, 0) <= ' ' || TAKE_ANY((&(Span){rest.at, rest.size}), QUOTES)))
        return take_up_to(text, rest.at);
    if (!loose->parenthesis)
        return sign < 0;
    rest = *text;
    take_ornaments(&rest);
    return take_byte(&rest, ')') && take_up_to(text, rest.at) ? sign <= 0 : sign < 0;
}

Span loose_field(const Syntax *syntax, Span text)
{
    bool separated = syntax->separator != BLANK_SEPARATED && !syntax->format->unquote;
    return separated ? span_between(text.at, find_separator(syntax, text)) : text;
}

LooseNumber loose_read(const Key *key, Span text)
{
    const char point = key->syntax->loose_point;
    LooseNumber loose = {NO_VALUE, {.end = text.at}};
    text = loose_field(key->syntax, text);
    const int sign = take_opening_signs(&text, &loose);
    const bool numeral = is_digit(byte_at(text, 0)) || starts_with_mark_and_digit(text, ".,");
    if (UNLIKELY(!numeral || byte_at(text, 2) == '#') && take_infinity(&text))
        return (LooseNumber){HAS_VALUE, {.negative = sign < 0, .end = text.at}, .infinite = true};
    if (!numeral)
        return loose;

    Span whole = text;
    size_t digits = take_whole(&text, point == '.' ? ',' : '.');
    whole.size -= text.size;
    bool grouped = whole.size > digits, fits = !grouped || groups_are_regular(whole);
    while (take_byte(&whole, '0'))
        digits--;

    Decimal *number = &loose.number;
    *number = (Decimal){whole, {text.at, 0}, (int64_t)digits, .grouped = grouped, .end = text.at};
    if (text.size && !take_no_cents(&text)) {
        decimal_read_fraction(number, span_end(text), point);
        fits &= decimal_read_exponent(number, span_end(text));
        take_up_to(&text, number->end);
        fits &= !starts_with_mark_and_digit(text, ".,");
    }
    number->negative = take_closing_signs(&text, sign, &loose);
    number->end = text.at;
    loose.kind = fits ? HAS_VALUE : OTHER_CONVENTION;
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
    return order ? order : x.inequality - y.inequality;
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
        room, normalized.size, .cut = normalized.cut, .inexact = loose.inequality != 0,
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
