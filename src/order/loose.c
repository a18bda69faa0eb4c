/* -N: signs, exponents, digit groups, currencies, quotes. What has no number comes last. */
#include "order/loose.h"

#define NO_BREAK_SPACES "\u00a0", "\u202f", "\u2009", "\u2007"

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

size_t minus_size(Span text)
{
    return SIZE_OF_ANY(text, "-", "\u2212", "\u2013");
}

size_t quote_size(Span text)
{
    return SIZE_OF_ANY(text, "\"", "'", "=\"", "\u201c", "\u201e", "\u2018");
}

size_t group_mark_size(Span text)
{
    return SIZE_OF_ANY(text, "'", "\u2019", "\xa0", NO_BREAK_SPACES);
}

static size_t space_size(Span text)
{
    return SIZE_OF_ANY(text, " ", "\t", "\xa0", NO_BREAK_SPACES);
}

static bool take(Span *text, size_t size)
{
    *text = span_after(*text, size);
    return size > 0;
}

static bool take_byte(Span *text, char byte)
{
    return take(text, text->size && *text->at == byte);
}

static size_t digits_at(Span text, size_t offset)
{
    return (size_t)(skip_digits(text.at + offset, span_end(text)) - text.at) - offset;
}

/* Whether a point or a comma, and then a digit, start the text. */
static bool mark_and_digit(Span text)
{
    return text.size > 1 && (*text.at == '.' || *text.at == ',') && is_digit(text.at[1]);
}

typedef struct {
    bool minus, plus, parenthesis;
} Signs;

/* Whatever may stand before the digits, in any order. */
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
        else if (!take(text, space_size(*text)) && !take(text, quote_size(*text)) &&
                 !take(text, currency_size(*text)) && !take_byte(text, '%'))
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
        /* A plain space also ends a number, so it groups only where that fits exactly. */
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

/* Takes what may stand after the digits, and tells whether the signs make a negative number. */
static bool take_closing_signs(Span *text, Signs signs)
{
    Span rest = *text;
    if (!signs.minus && !signs.plus && take(&rest, minus_size(rest)) &&
        (rest.size == 0 || (uint8_t)*rest.at <= ' ' || quote_size(rest))) {
        *text = rest;
        return true;
    }
    for (rest = *text; take(&rest, space_size(rest)) || take(&rest, currency_size(rest)) ||
                       take_byte(&rest, '%');)
        continue;
    if (!signs.parenthesis || !take_byte(&rest, ')'))
        return signs.minus;
    *text = rest;
    return !signs.plus;
}

Span loose_field(const Syntax *syntax, Span text)
{
    bool separated = syntax->separator != BLANK_SEPARATED && !syntax->csv;
    const char *end = separated ? memchr(text.at, syntax->separator, text.size) : NULL;
    return end ? span_between(text.at, end) : text;
}

LooseNumber loose_read(const Key *key, Span text)
{
    const char point = key->syntax->loose_point, *start = text.at;
    text = loose_field(key->syntax, text);
    const char *end = span_end(text);

    Signs signs = take_signs(&text);
    if (digits_at(text, 0) == 0 && !mark_and_digit(text))
        return (LooseNumber){LOOSE_NONE, {.end = start}};

    Span whole = text;
    size_t digits = take_whole(&text, point == '.' ? ',' : '.');
    whole.size -= text.size;
    bool grouped = whole.size > digits, fits = !grouped || groups_are_regular(whole);
    for (; whole.size && *whole.at == '0'; digits--)
        whole = span_after(whole, 1);

    Decimal number = {whole, .exponent = (int64_t)digits, .grouped = grouped, .end = text.at};
    decimal_read_fraction(&number, end, point);
    fits &= decimal_read_exponent(&number, end);
    text = span_between(number.end, end);
    fits &= !mark_and_digit(text);

    number.negative = take_closing_signs(&text, signs);
    number.end = text.at;
    return (LooseNumber){fits ? LOOSE_NUMBER : LOOSE_UNFIT, number};
}

static int compare(const Key *key, Span a, Span b)
{
    LooseNumber x = loose_read(key, a), y = loose_read(key, b);
    if (x.kind == LOOSE_NUMBER && y.kind == LOOSE_NUMBER)
        return decimal_compare(&x.number, &y.number);
    int order = (x.kind != LOOSE_NUMBER) - (y.kind != LOOSE_NUMBER);
    return key->reverse ? -order : order;
}

static Code encode(const Key *key, Span text, char *room, size_t wanted)
{
    LooseNumber reading = loose_read(key, text);
    if (reading.kind != LOOSE_NUMBER) {
        store_little(room, key->reverse ? BELOW_NUMBERS : ABOVE_NUMBERS);
        return (Code){room, 1, .doubtful = true};
    }
    Code code = decimal_encode(&reading.number, room, wanted);
    code.doubtful = reading.number.end < span_end(text);
    return code;
}

static const char *reading_end(const Key *key, Span text)
{
    return loose_read(key, text).number.end;
}

const Order order_loose = {compare, encode, reading_end, .numeric = true};
