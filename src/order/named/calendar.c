/* The names of months and days, the Gregorian calendar, and the time of day. */
#include "order/named/calendar.h"

/* The dot of an abbreviation is optional. A name may have several words, or end in a digit. */
static bool take_local_name(Span *text, Span name)
{
    Span rest = *text;
    name.size -= name.size && span_end(name)[-1] == '.';
    if (name.size == 0 || name.size > rest.size)
        return false;
    while (name.size)
        if (rest.size == 0 || take_folded(&rest) != take_folded(&name))
            return false;
    bool goes_on = is_digit(rest.at[-1]) ? is_digit(byte_at(rest, 0)) : starts_with_letter(rest);
    return !goes_on && take(text, text->size - rest.size);
}

/*
 * Returns which of `count` names starts the text, from 1, or 0. Three letters of an English name
 * are enough. `local` has several forms of the names, with `count` names in each.
 */
static size_t take_name(Span *text, const char *const *english, size_t count, const Span *local,
                        size_t local_count)
{
    Span word = word_at(*text);
    uint32_t start = ((uint32_t)load_little(word.at) | 0x202020) & 0xffffff;
    size_t found = 0;
    for (size_t i = 0; i < count; i++) { /* No branch here, as it could not be predicted. */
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
                          locale->english_dates ? 0 : COUNT_OF(locale->month_names));
}

int take_weekday(const Conventions *locale, Span *text)
{
    static const char *const english[] = {"sunday",   "monday", "tuesday", "wednesday",
                                          "thursday", "friday", "saturday"};
    return (int)take_name(text, english, COUNT_OF(english), locale->day_names,
                          locale->english_dates ? 0 : COUNT_OF(locale->day_names));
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

int day_number_in_year(int year, int day_of_year)
{
    int day = day_number(year, 1, 1) + day_of_year - 1;
    return day_of_year >= 1 && day <= day_number(year, 12, 31) ? day : -1;
}

/* Week 1 is the one with January 4 in it, and a week belongs to the year of its Thursday. */
int day_number_by_week(int year, int iso_week, int iso_weekday)
{
    int fourth = day_number(year, 1, 4);
    int monday = fourth - days_since_monday(fourth) + 7 * (iso_week - 1);
    bool exists = iso_week >= 1 && monday + 3 <= day_number(year, 12, 31);
    return exists && iso_weekday >= 1 && iso_weekday <= 7 ? monday + iso_weekday - 1 : -1;
}

uint32_t take_nanoseconds(Span *text)
{
    static const uint32_t scales[] = {0,     100000000, 10000000, 1000000, 100000,
                                      10000, 1000,      100,      10,      1};
    Span digits = {text->at, digits_at(*text, 0)};
    take(text, digits.size);
    size_t kept = min_size(digits.size, COUNT_OF(scales) - 1);
    return scales[kept] * (uint32_t)take_digits(&digits, kept);
}

uint32_t take_fraction(Span *text)
{
    char mark = byte_at(*text, 0);
    bool follows = (mark == '.' || mark == ',') && is_digit(byte_at(*text, 1));
    return take(text, follows) ? take_nanoseconds(text) : 0;
}

bool take_half_of_day(Span *text, int *hour)
{
    Span rest = *text;
    take_space(&rest);
    int half = byte_at(rest, 0) | 0x20;
    if ((half != 'a' && half != 'p') || !take(&rest, 1))
        return false;
    bool dotted = take_byte(&rest, '.');
    if (dotted)
        take_space(&rest);
    if (!take_word(&rest, "m"))
        return false;
    take(&rest, dotted && byte_at(rest, 0) == '.');
    *text = rest;
    *hour = *hour > 12 && half == 'a' ? -1 : *hour % 12 + (half == 'p' ? 12 : 0);
    return true;
}

/* Second 60 is a leap second, and 24:00 is the end of the day. */
bool set_clock(Clock *clock, int hour, int minute, int second)
{
    clock->seconds = (hour * 60 + minute) * 60 + second;
    return (hour | minute | second) >= 0 && minute < 60 && second <= 60 &&
           clock->seconds <= SECONDS_A_DAY;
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
        read.is_stamp = true;
    }
    if (hour > 24 || (!take_half_of_day(&rest, &hour) && !has_minute) ||
        !set_clock(&read, hour, minute, second))
        return false;
    *text = rest;
    *clock = read;
    return true;
}

/* Reads minutes or seconds: two digits, perhaps after the mark of 10.30 or 10h30. Else -1. */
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
