#include "order/named/calendar.h"

#include <wchar.h>
#include <wctype.h>

static wint_t take_folded(Span *text)
{
    wchar_t wide = (uint8_t)*text->at;
    size_t size = wide < 0x80 ? 1 : mbrtowc(&wide, text->at, text->size, &(mbstate_t){0});
    take(text, size > text->size ? 1 : size);
    return wide < 0x80 ? (wint_t)(wide | is_letter((char)wide) << 5) : towlower((wint_t)wide);
}

/* The name may end in a dot, and may have words before it, as in Catalan. */
static bool take_local_name(Span *text, Span name)
{
    Span rest = *text;
    name.size -= name.size && span_end(name)[-1] == '.';
    if (name.size == 0 || name.size > rest.size)
        return false;
    while (name.size)
        if (rest.size == 0 || take_folded(&rest) != take_folded(&name))
            return false;
    return word_at(rest).size == 0 && take(text, text->size - rest.size);
}

/* Which of the names starts the text, from 1; or 0. Three letters of an English one are enough. */
static size_t take_name(Span *text, const char *const *english, size_t count, const Span *local,
                        size_t local_count)
{
    Span word = word_at(*text);
    if (word.size == 0)
        return 0;
    uint32_t start = ((uint32_t)load_little(word.at) | 0x202020) & 0xffffff;
    size_t found = 0;
    for (size_t i = 0; i < count; i++) { /* without a branch, as any of them may come */
        const uint8_t *name = (const uint8_t *)english[i];
        found = start == (uint32_t)(name[0] | name[1] << 8 | name[2] << 16) ? i + 1 : found;
    }
    if (found && word.size >= 3 && abbreviates(word, english[found - 1]))
        take(text, word.size);
    else
        found = 0;
    for (size_t i = 0; i < local_count && !found; i++)
        found = take_local_name(text, local[i]) ? i % count + 1 : 0;
    return found;
}

int take_month_name(const Conventions *locale, Span *text)
{
    static const char *const english[] = {"january",   "february", "march",    "april",
                                          "may",       "june",     "july",     "august",
                                          "september", "october",  "november", "december"};
    return (int)take_name(text, english, COUNT_OF(english), locale->month_names,
                          COUNT_OF(locale->month_names));
}

bool take_weekday(const Conventions *locale, Span *text)
{
    static const char *const english[] = {"sunday",   "monday", "tuesday", "wednesday",
                                          "thursday", "friday", "saturday"};
    return take_name(text, english, COUNT_OF(english), locale->day_names,
                     COUNT_OF(locale->day_names)) > 0;
}

int day_number(int year, int month, int day)
{
    static const short days_before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    bool leap = (year % 4 == 0) & ((year % 100 != 0) | (year % 400 == 0));
    if (year < 0 || month < 1 || month > 12 || day < 1 ||
        day > days_before[month] - days_before[month - 1] + (leap & (month == 2)))
        return -1;
    int leap_days = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400 + (leap & (month > 2));
    return 365 * year + leap_days + days_before[month - 1] + day - 1;
}

/* Week 1 is that of January 4, and day 0 was a Saturday. */
int day_number_by_week(int year, int week, int weekday)
{
    int fourth = day_number(year, 1, 4), monday = fourth - (fourth + 5) % 7 + 7 * (week - 1);
    bool exists = week >= 1 && monday + 3 <= day_number(year, 12, 31);
    return exists && weekday >= 1 && weekday <= 7 ? monday + weekday - 1 : -1;
}

static uint32_t take_fraction(Span *text)
{
    static const uint32_t scales[] = {0,     100000000, 10000000, 1000000, 100000,
                                      10000, 1000,      100,      10,      1};
    char mark = byte_at(*text, 0);
    size_t digits = mark == '.' || mark == ',' ? digits_at(*text, 1) : 0;
    if (digits == 0)
        return 0;
    Span kept = {text->at + 1, min_size(digits, 9)};
    take(text, 1 + digits);
    return scales[min_size(digits, 9)] * (uint32_t)take_digits(&kept, kept.size);
}

/* Returns whether AM or PM follows, and makes the hour one of 24, or -1. */
static bool take_half_of_day(Span *text, int *hour)
{
    Span rest = *text;
    take_space(&rest);
    int half = byte_at(rest, 0) | 0x20;
    if ((half != 'a' && half != 'p') || !take(&rest, 1))
        return false;
    bool dotted = take_byte(&rest, '.');
    if (!take_word(&rest, "m"))
        return false;
    take(&rest, dotted && byte_at(rest, 0) == '.');
    *text = rest;
    *hour = *hour > 12 && half == 'a' ? -1 : *hour % 12 + (half == 'p' ? 12 : 0);
    return true;
}

static bool set_clock(Clock *clock, int hour, int minute, int second)
{
    clock->seconds = (hour * 60 + minute) * 60 + second;
    return (hour | minute | second) >= 0 && minute < 60 && second <= 60 &&
           clock->seconds <= 24 * 60 * 60;
}

bool take_clock(Span *text, Clock *clock)
{
    Span rest = *text;
    int hour = take_integer(&rest, 1, 2), minute = 0, second = 0;
    if (hour < 0)
        return false;
    bool has_minute = take_byte(&rest, ':');
    if (has_minute)
        minute = take_integer(&rest, 1, 2);
    Clock read = {0};
    if (has_minute && is_digit(byte_at(rest, 1)) && take_byte(&rest, ':')) {
        second = take_integer(&rest, 1, 2);
        read.nanoseconds = take_fraction(&rest);
    }
    if (hour > 24 || (!take_half_of_day(&rest, &hour) && !has_minute) ||
        !set_clock(&read, hour, minute, second))
        return false;
    *text = rest;
    *clock = read;
    return true;
}

/* Two digits, perhaps after the mark of 10.30 or 10h30; or -1. */
static int take_sixtieths(Span *text)
{
    char mark = byte_at(*text, 0);
    take(text, (mark == '.' || mark == 'h') && digits_at(*text, 1) == 2);
    return digits_at(*text, 0) >= 2 ? take_digits(text, 2) : -1;
}

bool take_basic_clock(Span *text, Clock *clock)
{
    size_t digits = digits_at(*text, 0);
    if (digits == 0 || (digits != 1 && digits % 2) || digits > 6)
        return false;
    int hour = take_digits(text, min_size(digits, 2)), minute = take_sixtieths(text);
    int second = minute < 0 ? -1 : take_sixtieths(text);
    clock->nanoseconds = second < 0 ? 0 : take_fraction(text);
    take_half_of_day(text, &hour);
    return set_clock(clock, hour, minute < 0 ? 0 : minute, second < 0 ? 0 : second);
}

/* Those of RFC 5322, and others that mean one thing. CST is North America's. */
static bool take_zone_name(Span *text, int *hours)
{
    static const struct {
        char name[5];
        short hours;
    } zones[] = {
        {"Z", 0},     {"UTC", 0},   {"GMT", 0},   {"UT", 0},    {"EST", -5},  {"EDT", -4},
        {"CST", -6},  {"CDT", -5},  {"MST", -7},  {"MDT", -6},  {"PST", -8},  {"PDT", -7},
        {"AKST", -9}, {"AKDT", -8}, {"HST", -10}, {"WET", 0},   {"WEST", 1},  {"BST", 1},
        {"CET", 1},   {"CEST", 2},  {"MEZ", 1},   {"MESZ", 2},  {"EET", 2},   {"EEST", 3},
        {"MSK", 3},   {"SAST", 2},  {"HKT", 8},   {"SGT", 8},   {"AWST", 8},  {"JST", 9},
        {"KST", 9},   {"AEST", 10}, {"AEDT", 11}, {"NZST", 12}, {"NZDT", 13}, {"z", 0},
    };
    Span word = word_at(*text);
    for (size_t i = 0; i < COUNT_OF(zones) && word.size - 1 < 4; i++)
        if (*word.at == *zones[i].name && span_equals(word, span_of(zones[i].name))) {
            *hours = zones[i].hours;
            return take(text, word.size);
        }
    return false;
}

/* Such as IST, which may be of India, Ireland or Israel. In a log, GET may stand there too. */
static bool is_unknown_zone(Span text)
{
    Span word = word_at(text);
    bool capitals = word.size == text.size && word.size >= 3 && word.size <= 5;
    for (size_t i = 0; i < word.size && capitals; i++)
        capitals = word.at[i] >= 'A' && word.at[i] <= 'Z';
    return capitals && span_end(word)[-1] == 'T' && strchr("SD", span_end(word)[-2]) &&
           !is_word(word, "post") && !is_word(word, "test");
}

bool take_zone(Span *text, Clock *clock)
{
    Span rest = *text;
    bool apart = take_spaces(&rest);
    int hours = 0, minutes = 0;
    bool named = take_zone_name(&rest, &hours);
    if (named) {
        clock->seconds -= hours * 3600;
        *text = rest;
    }
    char sign = byte_at(rest, 0);
    size_t digits = (sign == '+' || sign == '-') && hours == 0 ? digits_at(rest, 1) : 0;
    if (digits != 2 && digits != 4 && (digits != 1 || (apart && !named)))
        return named || !is_unknown_zone(rest);

    take(&rest, 1);
    hours = take_digits(&rest, min_size(digits, 2));
    if (digits == 4 || (is_digit(byte_at(rest, 1)) && take_byte(&rest, ':')))
        minutes = take_integer(&rest, 2, 2);
    if (hours > 14 || minutes < 0 || minutes > 59)
        return apart && !named; /* then it is some other number */
    clock->seconds -= (sign == '-' ? -60 : 60) * (hours * 60 + minutes);

    Span name = rest; /* as Go and mail repeat it */
    take_space(&name);
    take_byte(&name, '(');
    if (take_zone_name(&name, &hours)) {
        take_byte(&name, ')');
        rest = name;
    }
    *text = rest;
    return true;
}
