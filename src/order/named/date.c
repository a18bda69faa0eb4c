/*
 * date: instants, as a day number, seconds and nanoseconds in UTC.
 *
 * A key is read by the formats of --date-format (date_format.c), or else by the known spellings
 * (date_spellings.c). Both take its parts with calendar.c and zone.c. A date without a year is in
 * year 0, and a time without a date is on the first day of that year. This file also finds what a
 * date leaves unread that looks like more of it.
 */
#include "order/named/date.h"

static Date read_by_format(const Key *key, Span text, const char *format)
{
    /* A bracket or a quote before the date is skipped, unless the format spells it out. */
    Date date = {.key = key, .rest = value_start(key, text)};
    if (date.rest.at > text.at && date.rest.at[-1] == *format)
        date.rest = span_between(date.rest.at - 1, span_end(text));
    if (!take_by_format(&date, format))
        date.day = -1;
    return date;
}

Date read_date(const Key *key, Span text)
{
    const Syntax *syntax = key->syntax;
    Date date = {.key = key, .rest = value_start(key, text)};
    if (syntax->date_format_count || !take_any_spelling(&date) || !value_ends(key, date.rest))
        date.day = -1;
    for (size_t i = 0; i < syntax->date_format_count && date.day < 0; i++)
        date = read_by_format(key, text, syntax->date_formats[i]);
    if (syntax->date_format_count || syntax->locale.english_dates)
        return date;

    /* The locale's own formats, in which date(1) writes, count where they read further. */
    for (size_t i = 0; i < LOCAL_DATE_FORMATS && (date.day < 0 || date.rest.size); i++) {
        Date local = read_by_format(key, text, syntax->locale.date_formats[i]);
        if (local.day >= 0 && (date.day < 0 || local.rest.size < date.rest.size))
            date = local;
    }
    return date;
}

DateOrder date_order_shown(const Key *key, Span text)
{
    return read_date(key, text).shown;
}

static void learn(Key *key, Span text)
{
    if (!key->date_order && !key->syntax->date_order)
        key->date_order = date_order_shown(key, text);
    if (!key->first_day)
        key->first_day = 1 + read_date(key, text).day;
}

/* In a log without years, a date this far from the first may lie across New Year. */
static bool may_be_of_another_year(const Date *date)
{
    enum { MOST_OF_A_YEAR = 200 };
    return !date->has_year && abs(date->day - date->key->first_day) > MOST_OF_A_YEAR;
}

bool is_far_ahead(const Date *date)
{
    return date->short_year && date->day > day_number(this_year() + 10, 12, 31);
}

/*
 * Looks for the year of a date that has none. After a day it must be a word of its own, as in
 * "Mar 15 10:00 LOCAL 2024". After a time alone it may be anywhere, as in "10:00 - 30/06/2023".
 */
static Suffix unread_year(const Date *date, Span text)
{
    for (size_t i = 1; i + 4 <= text.size; i++) {
        const Span year = {text.at + i, 4};
        if (digits_at(text, i) != 4 || is_digit(year.at[-1]) ||
            !is_among((Span){year.at, 2}, "19 20"))
            continue;
        if (!date->has_day)
            return (Suffix){SUFFIX_YEAR, POSSIBLE, trimmed(text)};
        if (year.at[-1] == ' ' && (uint8_t)byte_at(text, i + 4) <= ' ')
            return (Suffix){SUFFIX_YEAR, POSSIBLE, year};
    }
    return (Suffix){0};
}

/* How much the first number after a date without a time looks like the rest of that date. */
static Weight weight_as_detail(const Date *date, Span between, Span number)
{
    const size_t digits = digits_at(number, 0);
    const Span after = span_after(number, digits);
    const bool padded = *number.at == '0' && digits > 1, next = trimmed(between).size == 0;
    Span rest = number;
    if (take_clock(&rest, &(Clock){0}))
        return CERTAIN;
    if (!date->has_day) { /* 2024 03, 2024 3 15, or 2024-Q1 */
        bool then_day = byte_at(after, 0) == ' ' && digits_at(after, 1) - 1 < 2;
        bool likely = (next && (padded || then_day)) || is_one_of(number.at[-1], "QHW");
        return digits <= 2 && likely ? POSSIBLE : ARBITRARY;
    }

    if (!take_basic_clock(&rest, &(Clock){0}))
        return ARBITRARY;
    if (digits <= 2 &&
        (is_among(word_at(trimmed(after)), "h uhr") || (uint8_t)byte_at(after, 0) >= 0xe4))
        return CERTAIN; /* 9h30, 9 Uhr, or the word for hour in an East Asian script */
    /* 12.50 and 1200 are more often amounts, unless the date has dots too. 12.50.30 is none. */
    const size_t size = (size_t)(rest.at - number.at);
    const bool dotted = date->has_year && date->rest.at[-5] == '.' && byte_at(after, 0) == '.';
    if (size >= sizeof "9.50.30" - 1 || (next && size >= 4 && (padded || dotted || size == 6)))
        return POSSIBLE;
    return next && size >= 4 ? NEUTRAL : ARBITRARY;
}

/* A format reads only what it names, so even a known zone or PM may be left over. */
static Suffix unread_zone(Span text)
{
    static const char halves_of_day[] =
        "a p vorm. nachm. \u03c0\u03bc \u03bc\u03bc \u03c0.\u03bc. \u03bc.\u03bc. "
        "\u4e0a\u5348 \u4e0b\u5348 \u5348\u524d \u5348\u5f8c \uc624\uc804 \uc624\ud6c4";
    Span rest = text, word = token_at(trimmed(text));
    Zone zone = read_zone(text);
    if (take_half_of_day(&rest, &(int){0}))
        return (Suffix){SUFFIX_ZONE, CERTAIN, trimmed(span_between(text.at, rest.at))};
    if (zone.weight != ARBITRARY)
        return (Suffix){SUFFIX_ZONE, zone.weight, trimmed(zone.text)};
    /* A last word or one in capitals may be a zone, if other lines have theirs in its place. */
    const bool last = word.size == trimmed(text).size;
    if (last && (is_among(word, halves_of_day) || (*word.at == '+' && digits_at(word, 1) == 3)))
        return (Suffix){SUFFIX_ZONE, POSSIBLE, word};
    bool may_be_zone =
        starts_with_letter(word) && (last || (word.size <= 4 && is_in_capitals(word)));
    return may_be_zone ? (Suffix){SUFFIX_ZONE, ARBITRARY, word} : (Suffix){0};
}

/*
 * After a day, only the first number can be its time. After a year or a month, the day may come
 * before the time.
 */
static Suffix unread_detail(const Date *date, Span text)
{
    for (Span number = text; number.size && *number.at != '\t';) {
        if (take(&number, !is_digit(*number.at)))
            continue;
        const Weight weight = weight_as_detail(date, span_between(text.at, number.at), number);
        take(&number, token_at(number).size);
        while (!date->has_day && is_digit(byte_at(number, 1)) && take_byte(&number, ' '))
            take(&number, token_at(number).size);
        take_half_of_day(&number, &(int){0});
        if (weight != ARBITRARY)
            return (Suffix){SUFFIX_DETAIL, weight, trimmed(span_between(text.at, number.at))};
        if (date->has_day)
            break;
    }
    return (Suffix){0};
}

static Suffix suffix_of(const Date *date)
{
    enum { NEARBY = 32 }; /* bytes after the date in which its missing parts are looked for */
    const Span near = {date->rest.at, min_size(date->rest.size, NEARBY)};
    const Span text = near.size ? first_cell(date->key->syntax, near) : near;
    if (trimmed(text).size == 0)
        return date->zone.unread.at ? date->zone
                                    : (Suffix){SUFFIX_UNRELATED, NEUTRAL, {text.at, 0}};
    if (is_among(trimmed(text), "bc bce b.c.")) /* An era is the unit of its years. */
        return (Suffix){SUFFIX_UNIT, CERTAIN, trimmed(text)};

    Suffix suffix = date->has_year ? (Suffix){0} : unread_year(date, text);
    if (!suffix.unread.at)
        suffix = !date->has_time        ? unread_detail(date, text)
                 : date->zone.unread.at ? date->zone
                                        : unread_zone(text);
    return suffix.unread.at ? suffix : (Suffix){SUFFIX_UNRELATED, ARBITRARY, text};
}

/*
 * Five bytes of seconds, and then 30 bits of nanoseconds. The bias keeps the first byte above that
 * of a gap, also where a zone takes the seconds of day 0 below zero.
 */
static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    const int64_t bias = INT64_C(16) << 32;
    Date date = read_date(key, text);
    if (date.day < 0)
        return normalize_gap(key, room);
    uint64_t seconds = (uint64_t)(seconds_of(&date) + bias);
    uint64_t fraction = (uint64_t)date.clock.nanoseconds << 2;
    assert(seconds >> 32 > BELOW_NUMBERS && seconds >> 32 < ABOVE_NUMBERS);
    store_big(room, seconds << 24 | fraction >> 8);
    room[8] = (char)fraction;

    bool unusual = !is_outvoted(&key->vote) && is_unusual(&key->vote, suffix_of(&date).unread);
    return (NormalizedKey){
        room, 9, .doubtful = unusual || is_far_ahead(&date) || may_be_of_another_year(&date)};
}

static ParseResult parse(const Key *key, Span text)
{
    Date date = read_date(key, text);
    if (date.day < 0 && !date.other_convention)
        return (ParseResult){NO_VALUE, text.at};
    return (ParseResult){date.other_convention ? OTHER_CONVENTION : HAS_VALUE, date.rest.at};
}

static Suffix suffix(const Key *key, Span text)
{
    Date date = read_date(key, text);
    return date.day < 0 ? (Suffix){0} : suffix_of(&date);
}

const Order order_date = {
    .compare = compare_short_values,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .suffix = suffix,
    .learn = learn,
    .word = "date",
    .noun = "date",
    .remedy = "correct it, or give its layout with --date-format",
    .gaps_last = true,
    .strict = true,
};
