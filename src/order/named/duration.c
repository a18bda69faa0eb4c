/* duration: 250ms, 1m30s, 3 weeks, 4:05, 1-02:03:04 and PT5M, in nanoseconds. */
#include "order/named/quantity.h"

enum { MINUTE = 60, HOUR = 3600, DAY = 24 * HOUR, YEAR = 365 * DAY + DAY / 4, NANO = 9 };

typedef struct {
    const char *word;
    int seconds;
    int power; /* of ten, less than that */
} Unit;

static const Unit *find_unit(Span word)
{
    /* clang-format off */
    static const Unit units[] = {
        {"s", 1}, {"m", MINUTE}, {"h", HOUR}, {"d", DAY}, {"ms", 1, 3}, {"w", 7 * DAY}, {"y", YEAR},
        {"us", 1, 6}, {"\u00b5s", 1, 6}, {"\u03bcs", 1, 6}, {"ns", 1, 9},
        {"second", 1}, {"minute", MINUTE}, {"hour", HOUR}, {"day", DAY}, {"week", 7 * DAY},
        {"month", YEAR / 12}, {"year", YEAR},
        {"sec", 1}, {"min", MINUTE}, {"hr", HOUR}, {"wk", 7 * DAY}, {"mo", YEAR / 12}, {"yr", YEAR},
        {"msec", 1, 3}, {"usec", 1, 6}, {"nsec", 1, 9},
        {"millisecond", 1, 3}, {"microsecond", 1, 6}, {"nanosecond", 1, 9},
    };
    /* clang-format on */
    word.size -= word.size > 2 && (span_end(word)[-1] | 0x20) == 's' && is_letter(*word.at);
    for (const Unit *unit = units; unit < units + COUNT_OF(units); unit++)
        if (is_word(word, unit->word))
            return unit;
    return NULL;
}

/* Programs print durations with a point in every locale. */
static bool take_decimal(const Key *key, Span *text, Decimal *number)
{
    *number = decimal_read_unsigned(text->at, span_end(*text), '.', NO_GROUPS);
    if (key->syntax->loose_point == ',' && key->syntax->separator != ',' &&
        is_digit(byte_at(*text, (size_t)(number->end - text->at) + 1)) && *number->end == ',')
        *number = decimal_read_unsigned(text->at, span_end(*text), ',', NO_GROUPS);
    return number->has_digits && take(text, (size_t)(number->end - text->at));
}

static bool starts_clock(Span text)
{
    size_t digits = digits_at(text, 0);
    return digits && byte_at(text, digits) == ':' && digits_at(text, digits + 1) == 2;
}

/* m:ss or h:mm:ss. */
static double take_clock(const Key *key, Span *text)
{
    Decimal part;
    double sum = 0;
    take_decimal(key, text, &part);
    for (int colons = 0; colons < 2 && byte_at(*text, 0) == ':' && digits_at(*text, 1) == 2;
         colons++) {
        sum = (sum + quantity_scale(&part, NANO)) * 60;
        take(text, 1);
        take_decimal(key, text, &part);
    }
    return sum + quantity_scale(&part, NANO);
}

/* After days, as uptime and ps have it, a clock starts with the hours. */
static double take_clock_after_days(const Key *key, Span *text)
{
    bool has_seconds = starts_clock(span_after(*text, digits_at(*text, 0) + 1));
    return take_clock(key, text) * (has_seconds ? 1 : 60);
}

typedef enum { ANYWHERE, BEFORE_T } Context; /* of ISO 8601, where M is a month */

/* A number and its unit. */
static const Unit *take_term(const Key *key, Span *text, Context context, double *sum)
{
    const bool before_t = context == BEFORE_T;
    Span rest = *text;
    Decimal number;
    if (!take_decimal(key, &rest, &number)) {
        if (!take_word(&rest, "a") && !take_word(&rest, "an"))
            return NULL;
        static const char one[1 + SLACK] = "1";
        number = (Decimal){.whole = {one, 1}, .exponent = 1};
    }
    take_space(&rest);
    Span word = word_at(rest);
    word.size = before_t ? min_size(word.size, 1) : word.size;
    const Unit *unit = find_unit(before_t && is_word(word, "m") ? span_of("mo") : word);
    if (unit) {
        *sum += quantity_scale(&number, NANO - unit->power) * unit->seconds;
        *text = span_after(rest, word.size);
    }
    return unit;
}

static bool take_iso(const Key *key, Span *text, double *sum)
{
    bool any = false;
    while (take_term(key, text, BEFORE_T, sum))
        any = true;
    if (take_byte(text, 'T'))
        while (take_term(key, text, ANYWHERE, sum))
            any = true;
    return any;
}

/* Each further term has a smaller unit, so that the next field is not taken for one. */
static bool take_terms(const Key *key, Span *text, double *sum)
{
    const Unit *unit = take_term(key, text, ANYWHERE, sum), *next;
    while (unit && text->size) {
        Span rest = *text;
        double more = 0;
        take(&rest, *rest.at == ',' && byte_at(rest, 1) == ' ');
        take_spaces(&rest);
        if (take_word(&rest, "and"))
            take_space(&rest);
        if (unit->seconds >= DAY && starts_clock(rest)) {
            *sum += take_clock_after_days(key, &rest);
            *text = rest;
            break;
        }
        if (!(next = take_term(key, &rest, ANYWHERE, &more)) ||
            (next->seconds >= unit->seconds && next->power <= unit->power))
            break;
        *sum += more;
        *text = rest;
        unit = next;
    }
    return unit != NULL;
}

static bool take_duration(const Key *key, Span *text, double *sum)
{
    size_t digits = digits_at(*text, 0);
    Decimal number;
    if (starts_clock(*text)) {
        *sum = take_clock(key, text);
        return true;
    }
    if (digits && byte_at(*text, digits) == '-' && starts_clock(span_after(*text, digits + 1))) {
        take_decimal(key, text, &number);
        take(text, 1);
        *sum = quantity_scale(&number, NANO) * DAY + take_clock_after_days(key, text);
        return true;
    }
    if (take_byte(text, 'P'))
        return take_iso(key, text, sum);
    if (take_terms(key, text, sum))
        return true;

    /* A bare number is seconds. */
    if (!take_decimal(key, text, &number))
        return false;
    *sum = quantity_scale(&number, NANO);
    Span rest = *text;
    return !(has_cells(key->syntax) && take_space(&rest) && word_at(rest).size);
}

static Quantity read_duration(const Key *key, Span text)
{
    Span rest = value_start(key, text);
    bool negative = false, less = false, vague = false;
    if (!is_digit(byte_at(rest, 0))) { /* docker has "About an hour" and "Less than a second" */
        negative = take_byte(&rest, '-');
        less = take_byte(&rest, '<') ||
               (take_word(&rest, "less") && take_space(&rest) && take_word(&rest, "than"));
        vague = take_word(&rest, "about") || less;
        take_space(&rest);
    }
    double sum = 0;
    if (!(vague ? take_terms : take_duration)(key, &rest, &sum) || !value_ends(key, rest) ||
        (key->syntax->separator != ',' && byte_at(rest, 0) == ',' && is_digit(byte_at(rest, 1))))
        return (Quantity){{NO_VALUE, text.at}};
    take_string(&rest, " ago");
    return (Quantity){{HAS_VALUE, rest.at}, (negative ? -sum : sum) - less * sum * 0x1p-50};
}

static int compare(const Key *key, Span a, Span b)
{
    return quantity_compare(key, read_duration(key, a), read_duration(key, b));
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    return quantity_normalize(key, read_duration(key, text), room);
}

static ParseResult parse(const Key *key, Span text)
{
    return read_duration(key, text).parsed;
}

const Order order_duration = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .word = "duration",
    .noun = "duration",
    .gaps_last = true,
};
