/* The names of months and days, the Gregorian calendar, and the time of day. */
#include "order/named/date.h"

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
    return !goes_on && take_up_to(text, rest.at);
}

typedef char EnglishName[sizeof "wednesday"];

/*
 * Returns which of `count` names starts the text, from 1, or 0. Three letters of an English name
 * are enough. `local` has several forms of the names, with `count` names in each.
 */
static int take_name(const Conventions *locale, Span *text, const EnglishName *english, int count,
                     const Span *local, int local_count)
{
    const Span word = word_at(*text);
    const uint16_t letters = (uint16_t)((load_little(word.at) | EVERY_BYTE(0x20)) >> 8);
    int found = 0;
    /* The second and third letters tell the names apart. A branch could not be predicted. */
    for (int i = 0; i < count; i++)
        found = letters == (uint16_t)load_little(english[i] + 1) ? i + 1 : found;
    if (found && word.size >= 3 && abbreviates(word, english[found - 1]) && take(text, word.size))
        return found;
    for (int i = 0; i < local_count && !locale->english_dates; i++)
        if (take_local_name(text, local[i]))
            return i % count + 1;
    return 0;
}

int take_month_name(const Key *key, Span *text)
{
    static const EnglishName english[] = {"january",   "february", "march",    "april",
                                          "may",       "june",     "july",     "august",
                                          "september", "october",  "november", "december"};
    const Conventions *locale = &key->syntax->locale;
    return take_name(locale, text, english, 12, locale->month_names, COUNT_OF(locale->month_names));
}

int take_weekday(const Key *key, Span *text)
{
    static const EnglishName english[] = {"sunday",   "monday", "tuesday", "wednesday",
                                          "thursday", "friday", "saturday"};
    const Conventions *locale = &key->syntax->locale;
    return take_name(locale, text, english, 7, locale->day_names, COUNT_OF(locale->day_names));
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
    return take_mark_before_digit(text, ".,") ? take_nanoseconds(text) : 0;
}

bool take_half_of_day(Span *text, int *hour)
{
    Span rest = *text;
    take_space(&rest);
    const bool am = TAKE_ANY(&rest, "a", "A");
    if (!am && !TAKE_ANY(&rest, "p", "P"))
        return false;
    const bool dotted = take_byte(&rest, '.');
    if (dotted)
        take_space(&rest);
    if (!take_word(&rest, "m"))
        return false;
    *hour = *hour > 12 && am ? -1 : *hour % 12 + (am ? 0 : 12);
    return take_up_to(text, rest.at + (dotted && byte_at(rest, 0) == '.'));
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
    int hour = take_integer(&rest, 1, 2);
    if (hour < 0 || hour > 24)
        return false;
    const bool has_minute = take_byte(&rest, ':');
    const int minute = has_minute ? take_integer(&rest, 1, 2) : 0;
    Clock read = {.is_stamp = take_mark_before_digit(&rest, ":")};
    const int second = read.is_stamp ? take_integer(&rest, 1, 2) : 0;
    read.nanoseconds = read.is_stamp ? take_fraction(&rest) : 0;
    if (!(take_half_of_day(&rest, &hour) || has_minute) || !set_clock(&read, hour, minute, second))
        return false;
    *clock = read;
    return take_up_to(text, rest.at);
}

/* Reads minutes or seconds: two digits, perhaps after the mark of 10.30 or 10h30. Else -1. */
static int take_sixtieths(Span *text)
{
    take(text, is_one_of(byte_at(*text, 0), ".h") && digits_at(*text, 1) == 2);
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
