/* duration: 250ms, 1m30s, 3 weeks, 4:05, 1-02:03:04, PT5M or bare seconds, as nanoseconds. */
#include "order/named/quantity.h"

enum { MINUTE = 60, HOUR = 3600, DAY = 24 * HOUR, YEAR = 365 * DAY + DAY / 4, NANO = 9 };

typedef struct {
    char word[12];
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
    const uint64_t start = folded_start(word);
    for (const Unit *unit = units; unit < units + COUNT_OF(units); unit++)
        if (start == load_little(unit->word) && is_word(word, unit->word))
            return unit;
    return NULL;
}

/* A point is accepted under a decimal comma too, as programs print durations so in any locale. */
INLINE bool take_decimal(const Key *key, Span *text, Decimal *number)
{
    const bool comma = key->syntax->loose_point == ',' && key->syntax->separator != ',' &&
                       starts_with_mark_and_digit(span_after(*text, digits_at(*text, 0)), ",");
    *number = decimal_read_unsigned(text->at, span_end(*text), comma ? ',' : '.', NO_GROUPS);
    return number->has_digits && take_up_to(text, number->end);
}

/* Whether digits, a colon and two more digits start the text. */
static bool starts_clock(Span text)
{
    size_t digits = digits_at(text, 0);
    return digits && byte_at(text, digits) == ':' && digits_at(text, digits + 1) == 2;
}

/* Reads h:mm:ss, or else two parts, of which the second has `short_unit` seconds. */
static double take_clock(const Key *key, Span *text, int short_unit)
{
    Decimal part;
    double sum = 0;
    int colons = 0;
    take_decimal(key, text, &part);
    for (; colons < 2 && byte_at(*text, 0) == ':' && digits_at(*text, 1) == 2; colons++) {
        sum = (sum + scaled_by_ten(&part, NANO)) * 60;
        take(text, 1);
        take_decimal(key, text, &part);
    }
    return (sum + scaled_by_ten(&part, NANO)) * (colons == 1 ? short_unit : 1);
}

/* A number and its unit. */
typedef struct {
    Decimal number;
    Span word, rest;  /* the word after the number, and the text after that */
    const Unit *unit; /* NULL if there is no number, or the word is no unit */
} Term;

INLINE Term term_at(const Key *key, Span text)
{
    static const char one[1 + SLACK] = "1";
    Term term;
    const bool numeral = take_decimal(key, &text, &term.number);
    const bool article = !numeral && (take_word(&text, "a") || take_word(&text, "an"));
    if (article)
        term.number = (Decimal){.whole = {one, 1}, .exponent = 1};
    take_space(&text);
    term.word = word_at(text);
    term.rest = span_after(text, term.word.size);
    term.unit = numeral || article ? find_unit(term.word) : NULL;
    return term;
}

static double value_of(const Term *term)
{
    return scaled_by_ten(&term->number, NANO - term->unit->power) * term->unit->seconds;
}

/* Reads what follows the P of ISO 8601. Before its T, a unit is one letter and M is a month. */
static bool take_iso(const Key *key, Span *text, double *sum)
{
    static const Unit month = {"m", YEAR / 12};
    for (bool any = false, after_t = false;; any = true) {
        after_t = after_t || take_byte(text, 'T');
        Term term = term_at(key, *text);
        if (!after_t && term.number.has_digits) {
            term.word.size = min_size(term.word.size, 1);
            term.unit = is_word(term.word, month.word) ? &month : find_unit(term.word);
        }
        if (!term.unit)
            return any;
        *sum += value_of(&term);
        take_up_to(text, span_end(term.word));
    }
}

/* Reads the forms without words: 4:05, 1-02:03:04 and PT5M. After days, 2:03 has no seconds. */
static bool take_compact(const Key *key, Span *text, double *sum)
{
    const size_t digits = digits_at(*text, 0);
    Decimal days;
    if (starts_clock(*text)) {
        *sum = take_clock(key, text, 1);
    } else if (digits && byte_at(*text, digits) == '-' &&
               starts_clock(span_after(*text, digits + 1))) {
        take_decimal(key, text, &days);
        take(text, 1);
        *sum = scaled_by_ten(&days, NANO) * DAY + take_clock(key, text, MINUTE);
    } else {
        return take_byte(text, 'P') && take_iso(key, text, sum);
    }
    return true;
}

/* A term or a clock has the sign of the first term, unless it has its own, as in PostgreSQL. */
static int take_sign(Span *text, int otherwise)
{
    return take_byte(text, '-') ? -1 : take_byte(text, '+') ? 1 : otherwise;
}

/*
 * Adds the terms after one with this unit, and returns the last unit. Each must be smaller than the
 * one before, so that the next field is not taken for a term.
 */
static const Unit *take_terms(const Key *key, Span *text, const Unit *unit, int sign, double *sum)
{
    while (text->size) {
        Span rest = *text;
        const bool comma = take(&rest, span_starts_with(rest, span_of(", ")));
        const bool apart = take_spaces(&rest);
        if (take_word(&rest, "and"))
            take_space(&rest);
        const int own_sign = apart ? take_sign(&rest, sign) : sign;
        if (unit->seconds >= DAY && starts_clock(rest)) {
            /* Python writes minus one second as "-1 day, 23:59:59". */
            *sum += (comma ? 1 : own_sign) * take_clock(key, &rest, MINUTE);
            *text = rest;
            break;
        }
        const Term next = term_at(key, rest);
        if (!next.unit || (next.unit->seconds >= unit->seconds && next.unit->power <= unit->power))
            break;
        *sum += own_sign * value_of(&next);
        *text = next.rest;
        unit = next.unit;
    }
    return unit;
}

/*
 * What looks like more of the value. After a clock, where `last` is NULL, that is a unit: "1:30 h".
 * After a term it is another that lacks a known unit: "1 day 3 Stunden", or "1 h 30". In "5m 12",
 * whose unit needed no blank, the blank starts the next field.
 */
static Span unread_term(const Key *key, Span rest, const Unit *last, bool spaced)
{
    take_byte(&rest, ',');
    if (!take_space(&rest))
        return (Span){rest.at, 0};
    const Term term = term_at(key, rest);
    if (!last && term.word.size == trimmed(rest).size && find_unit(term.word))
        return term.word;
    if (!last || !term.number.has_digits || term.unit)
        return (Span){rest.at, 0};

    const Span all = trimmed(first_cell(key->syntax, rest));
    const bool sixtieths = (last->seconds == HOUR || last->seconds == MINUTE) && all.size == 2 &&
                           digits_at(all, 0) == 2 && *all.at < '6';
    if (sixtieths && (spaced || has_cells(key->syntax)))
        return all;
    return span_between(rest.at, weight_as_unit(term.word) == CERTAIN ? term.rest.at : rest.at);
}

/* In 1,500 ms the number does not end at the comma. */
static bool is_cut_at_comma(const Key *key, Span rest)
{
    return key->syntax->separator != ',' && starts_with_mark_and_digit(rest, ",");
}

Quantity read_duration(const Key *key, Span text)
{
    const Quantity none = {{NO_VALUE, text.at}};
    Span rest = value_start(key, text);
    const int sign = take_sign(&rest, 1);
    /* Docker writes "About an hour" and "Less than a second". */
    const bool less = take_byte(&rest, '<') ||
                      (take_word(&rest, "less") && take_space(&rest) && take_word(&rest, "than"));
    const bool vague = take_word(&rest, "about") || less;
    take_space(&rest);

    double value = 0;
    Suffix suffix = {SUFFIX_UNIT, NEUTRAL};
    const Unit *last = NULL;
    if (take_compact(key, &rest, &value)) {
        value *= sign;
    } else {
        const Term first = term_at(key, rest);
        const bool numeral = first.number.has_digits;
        if (!first.unit || (numeral && is_next_field(key, first.word, first.rest))) {
            if (!numeral || vague || !take_up_to(&rest, first.number.end) ||
                is_cut_at_comma(key, rest))
                return none;
            return bare_quantity(key, sign * scaled_by_ten(&first.number, NANO), text, rest);
        }
        suffix = numeral ? known_unit(first.word, first.rest) : (Suffix){SUFFIX_UNIT, CERTAIN};
        value = sign * value_of(&first);
        rest = first.rest;
        last = take_terms(key, &rest, first.unit, sign, &value);
    }
    if (!value_ends(key, rest) || is_cut_at_comma(key, rest))
        return none;

    take_string(&rest, " ago");
    if (suffix.unread.size == 0)
        suffix.unread = unread_term(key, rest, last, suffix.weight != NEUTRAL);
    suffix.weight = suffix.unread.size ? CERTAIN : suffix.weight;
    return (Quantity){{HAS_VALUE, rest.at}, value - less * value * SLIGHTLY, suffix};
}
