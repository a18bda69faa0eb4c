/* duration: 250ms, 1m30s, 3 weeks, 4:05, 1-02:03:04 and PT5M, in nanoseconds. */
#include "order/named/quantity.h"

enum { MINUTE = 60, HOUR = 3600, DAY = 24 * HOUR, YEAR = 365 * DAY + DAY / 4, NANO = 9 };

typedef struct {
    const char *word;
    int seconds;
    int power; /* the unit is `seconds` divided by ten to this power */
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
        {"mon", YEAR / 12}, {"msec", 1, 3}, {"usec", 1, 6}, {"nsec", 1, 9},
        {"millisecond", 1, 3}, {"microsecond", 1, 6}, {"nanosecond", 1, 9},
    };
    /* clang-format on */
    word = is_letter(byte_at(word, 0)) ? singular(word) : word;
    for (const Unit *unit = units; unit < units + COUNT_OF(units); unit++)
        if (is_word(word, unit->word))
            return unit;
    return NULL;
}

/* A point is accepted under a decimal comma too, as programs print durations so in any locale. */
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

/* Reads m:ss or h:mm:ss. */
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

/* After days, as uptime and ps print them, 2:03 is hours and minutes. */
static double take_clock_after_days(const Key *key, Span *text)
{
    bool has_seconds = starts_clock(span_after(*text, digits_at(*text, 0) + 1));
    return take_clock(key, text) * (has_seconds ? 1 : 60);
}

/* Before the T of ISO 8601, as in P1MT5M, each unit is one letter and M is a month. */
typedef enum { ANYWHERE, BEFORE_T } Context;

/* Takes a number and its unit, and adds them to the sum. NULL if there are none. */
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

/* A term or a clock has the sign of the first term, unless it has its own, as in PostgreSQL. */
static int take_sign(Span *text, int otherwise)
{
    return take_byte(text, '-') ? -1 : take_byte(text, '+') ? 1 : otherwise;
}

/* Each further term must have a smaller unit, so that the next field is not taken for one. */
static bool take_terms(const Key *key, Span *text, int sign, double *sum)
{
    const Unit *unit = take_term(key, text, ANYWHERE, sum), *next;
    *sum *= sign;
    while (unit && text->size) {
        Span rest = *text;
        double more = 0;
        bool comma = take(&rest, *rest.at == ',' && byte_at(rest, 1) == ' ');
        bool apart = take_spaces(&rest);
        if (take_word(&rest, "and"))
            take_space(&rest);
        int own_sign = apart ? take_sign(&rest, sign) : sign;
        if (unit->seconds >= DAY && starts_clock(rest)) {
            /* Python writes minus one second as "-1 day, 23:59:59". */
            *sum += (comma ? 1 : own_sign) * take_clock_after_days(key, &rest);
            *text = rest;
            break;
        }
        if (!(next = take_term(key, &rest, ANYWHERE, &more)) ||
            (next->seconds >= unit->seconds && next->power <= unit->power))
            break;
        *sum += own_sign * more;
        *text = rest;
        unit = next;
    }
    return unit != NULL;
}

/* Reads the forms without words: 4:05, 1-02:03:04 and PT5M. */
static bool take_compact(const Key *key, Span *text, double *sum)
{
    size_t digits = digits_at(*text, 0);
    if (starts_clock(*text)) {
        *sum = take_clock(key, text);
        return true;
    }
    if (digits && byte_at(*text, digits) == '-' && starts_clock(span_after(*text, digits + 1))) {
        Decimal days;
        take_decimal(key, text, &days);
        take(text, 1);
        *sum = quantity_scale(&days, NANO) * DAY + take_clock_after_days(key, text);
        return true;
    }
    return take_byte(text, 'P') && take_iso(key, text, sum);
}

/* What looks like a unit after a clock, or like one more term: "1:30 h", "1 day 3 Stunden". */
static Span unread_term(const Key *key, Span rest, bool after_clock)
{
    take_byte(&rest, ',');
    if (!take_space(&rest))
        return (Span){rest.at, 0};
    const char *start = rest.at;
    if (!after_clock && !take_decimal(key, &rest, &(Decimal){0}))
        return (Span){start, 0};
    take_space(&rest);
    const Span word = word_at(rest);
    bool is_unit = after_clock ? word.size == trimmed(rest).size && find_unit(word)
                               : !find_unit(word) && weight_as_unit(word) == CERTAIN;
    return span_between(start, is_unit ? span_end(word) : start);
}

/* In 1,500 ms the number does not end at the comma. */
static bool is_cut_at_comma(const Key *key, Span rest)
{
    return key->syntax->separator != ',' && byte_at(rest, 0) == ',' && is_digit(byte_at(rest, 1));
}

static Quantity read_duration(const Key *key, Span text)
{
    Span rest = value_start(key, text);
    int sign = 1;
    bool less = false, vague = false;
    if (!is_digit(byte_at(rest, 0))) { /* Docker writes "About an hour" and "Less than a second". */
        sign = take_sign(&rest, 1);
        less = take_byte(&rest, '<') ||
               (take_word(&rest, "less") && take_space(&rest) && take_word(&rest, "than"));
        vague = take_word(&rest, "about") || less;
        take_space(&rest);
    }
    Quantity duration = {{NO_VALUE, text.at}};
    const bool compact = take_compact(key, &rest, &duration.value);
    if (compact) {
        duration.value *= sign;
        duration.suffix = (Suffix){SUFFIX_UNIT, NEUTRAL};
    } else {
        Span after = rest;
        Decimal number;
        const bool numeral = take_decimal(key, &after, &number), apart = take_space(&after);
        const Span word = word_at(after);
        after = span_after(after, word.size);
        if (!(numeral && apart && !is_unit_apart(key, word, after)) &&
            take_terms(key, &rest, sign, &duration.value)) {
            duration.suffix = numeral ? known_unit(word, after) : (Suffix){SUFFIX_UNIT, CERTAIN};
        } else if (numeral && !vague) { /* A bare number is seconds. */
            rest = span_between(number.end, span_end(text));
            duration = bare_quantity(key, sign * quantity_scale(&number, NANO), text, rest);
            return is_cut_at_comma(key, rest) ? (Quantity){{NO_VALUE, text.at}} : duration;
        } else {
            return duration;
        }
    }
    if (!value_ends(key, rest) || is_cut_at_comma(key, rest))
        return (Quantity){{NO_VALUE, text.at}};

    take_string(&rest, " ago");
    if (duration.suffix.unread.size == 0)
        duration.suffix.unread = unread_term(key, rest, compact);
    duration.suffix.weight = duration.suffix.unread.size ? CERTAIN : duration.suffix.weight;
    duration.value -= less * duration.value * NUDGE;
    duration.parsed = (ParseResult){HAS_VALUE, rest.at};
    return duration;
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

static Suffix suffix(const Key *key, Span text)
{
    return quantity_suffix(read_duration(key, text));
}

const Order order_duration = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .suffix = suffix,
    .word = "duration",
    .noun = "duration",
    .gaps_last = true,
};
