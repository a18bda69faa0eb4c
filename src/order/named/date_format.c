/*
 * Dates by a format in the notation of strptime(3): that of --date-format, or the locale's own.
 *
 * strptime() itself has no fraction of a second, reads %s by the local zone, and skips %Z, %G and
 * %V without using them. Here each conversion stores one part of the date, and the parts are put
 * together at the end.
 */
#include "order/named/date.h"

#include "base/message.h"

#include <langinfo.h>

/* clang-format off */
typedef enum {
    NO_PART,
    CENTURY, SHORT_YEAR, YEAR, MONTH, DAY, DAY_OF_YEAR, ISO_WEEK, SUNDAY_WEEK, MONDAY_WEEK, WEEKDAY,
    HOUR, HALF_OF_DAY, MINUTE, SECOND, FRACTION, EPOCH, ZONE,
    PART_COUNT
} Part;
/* clang-format on */

/* `digits` is 0 for the conversions that are not plain numbers. */
static const struct {
    Part part;
    short digits, most;
} conversions[UINT8_MAX + 1] = {
    ['Y'] = {YEAR, 4, 9999},
    ['G'] = {YEAR, 4, 9999},
    ['C'] = {CENTURY, 2, 99},
    ['y'] = {SHORT_YEAR, 2, 99},
    ['g'] = {SHORT_YEAR, 2, 99},
    ['m'] = {MONTH, 2, 12},
    ['d'] = {DAY, 2, 31},
    ['e'] = {DAY, 2, 31},
    ['j'] = {DAY_OF_YEAR, 3, 366},
    ['V'] = {ISO_WEEK, 2, 53},
    ['U'] = {SUNDAY_WEEK, 2, 53},
    ['W'] = {MONDAY_WEEK, 2, 53},
    ['u'] = {WEEKDAY, 1, 7},
    ['w'] = {WEEKDAY, 1, 6},
    ['H'] = {HOUR, 2, 24},
    ['k'] = {HOUR, 2, 24},
    ['I'] = {HOUR, 2, 12},
    ['l'] = {HOUR, 2, 12},
    ['M'] = {MINUTE, 2, 59},
    ['S'] = {SECOND, 2, 60},
    ['b'] = {MONTH},
    ['B'] = {MONTH},
    ['h'] = {MONTH},
    ['a'] = {WEEKDAY},
    ['A'] = {WEEKDAY},
    ['p'] = {HALF_OF_DAY},
    ['P'] = {HALF_OF_DAY},
    ['f'] = {FRACTION},
    ['N'] = {FRACTION},
    ['s'] = {EPOCH},
    ['z'] = {ZONE},
    ['Z'] = {ZONE},
};

/* The format that a conversion is short for, or NULL. */
static const char *expansion_of(char letter)
{
    switch (letter) {
    case 'F': return "%Y-%m-%d";
    case 'D': return "%m/%d/%y";
    case 'T': return "%H:%M:%S";
    case 'R': return "%H:%M";
    case 'r': return *nl_langinfo(T_FMT_AMPM) ? nl_langinfo(T_FMT_AMPM) : "%I:%M:%S %p";
    case 'c': return nl_langinfo(D_T_FMT);
    case 'x': return nl_langinfo(D_FMT);
    case 'X': return nl_langinfo(T_FMT);
    case 'n':
    case 't': return " ";
    default: return NULL;
    }
}

/* The letter of the conversion that starts there, past the flags and widths of date(1). */
static const char *letter_of(const char *percent)
{
    assert(*percent == '%');
    return is_letter(percent[1]) && percent[1] != 'E' && percent[1] != 'O'
               ? percent + 1
               : percent + 1 + strspn(percent + 1, "-_^#:EO0123456789");
}

static bool starts_fraction(const char *format)
{
    return *format == '%' && conversions[(uint8_t)*letter_of(format)].part == FRACTION;
}

typedef struct {
    Date *date;
    const char *format;
    int64_t parts[PART_COUNT]; /* ZONE is a day, less the seconds east of UTC, so never negative */
    unsigned given;            /* a bit for each part */
    bool before_1970;
} Reader;

static bool has(unsigned given, Part part)
{
    return given >> part & 1;
}

/* A digit that would take the number out of range is left for the next conversion. */
static int take_number(Span *text, int most_digits, int most)
{
    take_spaces(text);
    int value = 0, digits = 0;
    for (; digits < most_digits && is_digit(byte_at(*text, 0)) && 10 * value <= most; digits++)
        value = 10 * value + take_digits(text, 1);
    bool cut_short = most_digits == 4 && digits < 4; /* 24 is not meant as the year 0024 */
    return digits && value <= most && !cut_short ? value : -1;
}

/* Where the fraction follows without a mark, as in %s%3N, its width says where the seconds end. */
static int64_t take_epoch(Span *text, const char *next)
{
    enum { DIGITS_TODAY = 10, MOST_DIGITS = 11 };
    size_t digits = digits_at(*text, 0);
    if (starts_fraction(next))
        digits = is_digit(next[1]) ? digits - min_size(digits, (size_t)next[1] - '0')
                                   : min_size(digits, DIGITS_TODAY);
    if (digits == 0 || digits > MOST_DIGITS)
        return -1;
    int64_t seconds = 0;
    while (digits--)
        seconds = 10 * seconds + take_digits(text, 1);
    return seconds;
}

/* 0 for AM, 12 for PM, or -1. */
static int take_am_or_pm(Span *text)
{
    int hour = 0;
    if (take_half_of_day(text, &hour))
        return hour;
    return take_string(text, nl_langinfo(AM_STR))   ? 0
           : take_string(text, nl_langinfo(PM_STR)) ? 12
                                                    : -1;
}

/* Returns the value, or a negative number. `next` is the rest of the format. */
static int64_t take_other_part(Reader *reader, Part part, const char *next)
{
    Date *date = reader->date;
    Span *text = &date->rest;
    switch (part) {
    case MONTH:
    case WEEKDAY: {
        /* The format may add an ending to the name, as Finnish does in %Bta. */
        const size_t word = word_at(*text).size, ending = word_at(span_of(next)).size;
        Span name = {text->at, ending && word > ending ? word - ending : text->size};
        int number =
            part == MONTH ? take_month_name(date->key, &name) : take_weekday(date->key, &name);
        take_up_to(text, name.at);
        take(text, byte_at(*text, 0) == '.' && *next != '.'); /* that of an abbreviation */
        return number == 0 ? -1 : part == MONTH ? number : number - 1;
    }
    case HALF_OF_DAY: return take_am_or_pm(text);
    case FRACTION: return digits_at(*text, 0) ? (int64_t)take_nanoseconds(text) : -1;
    case EPOCH: reader->before_1970 = take_byte(text, '-'); return take_epoch(text, next);
    default: {
        assert(part == ZONE);
        Zone zone = read_zone(*text);
        date->zone_name = zone.name;
        date->zone = (Suffix){SUFFIX_ZONE, CERTAIN, {text->at, zone.known ? 0 : zone.text.size}};
        return take(text, zone.text.size) ? SECONDS_A_DAY - 60 * zone.minutes : -1;
    }
    }
}

/* A blank stands for any number of them, and for the separator between the fields of a key. */
static bool take_literal(Date *date, char wanted)
{
    const Syntax *syntax = date->key->syntax;
    Span *text = &date->rest;
    bool at_separator = text->size && (uint8_t)*text->at == separator_in_keys(syntax);
    if (wanted != ' ')
        return take_byte(text, wanted) || take(text, at_separator && wanted == syntax->separator);
    take(text, at_separator);
    while (take_spaces(text) || take_byte(text, '\t'))
        continue;
    return true;
}

static bool take_parts(Reader *reader, const char *format)
{
    Span *text = &reader->date->rest;
    for (const char *at = format; *at; at++) {
        if (*at != '%' || *(at = letter_of(at)) == '%') {
            if (take_literal(reader->date, *at))
                continue;
            /* Python and Java leave out a fraction that is zero, with its mark. */
            if (!starts_fraction(at + 1) || is_digit(byte_at(*text, 1)))
                return false;
            at = letter_of(at + 1);
            continue;
        }
        const uint8_t letter = (uint8_t)*at;
        const Part part = conversions[letter].part;
        if (part == NO_PART) {
            if (!expansion_of(*at) || !take_parts(reader, expansion_of(*at)))
                return false;
        } else {
            reader->given |= 1U << part;
            reader->parts[part] =
                conversions[letter].digits
                    ? take_number(text, conversions[letter].digits, conversions[letter].most)
                    : take_other_part(reader, part, at + 1);
            if (reader->parts[part] < 0)
                return false;
        }
        /* Seconds bring their fraction along, unless the format has its own use for the mark. */
        bool after_seconds = part == SECOND || part == EPOCH || strchr("TXc", letter);
        char mark = byte_at(*text, 0);
        bool mark_has_use = mark == at[1] || mark == separator_in_keys(reader->date->key->syntax);
        if (after_seconds && !mark_has_use && (at[1] || format == reader->format))
            reader->parts[FRACTION] += take_fraction(text);
    }
    return true;
}

/* Week 1 of %U or %W starts on the year's first Sunday or Monday. */
static int day_of(const Reader *reader, int year)
{
    const int64_t *parts = reader->parts;
    const unsigned given = reader->given;
    if (has(given, DAY_OF_YEAR))
        return day_number_in_year(year, (int)parts[DAY_OF_YEAR]);
    const int from_sunday = has(given, SUNDAY_WEEK);
    const int weekday = has(given, WEEKDAY) ? ((int)parts[WEEKDAY] + 6 + from_sunday) % 7 : 0;
    if (has(given, DAY) || !(from_sunday || has(given, MONDAY_WEEK) || has(given, ISO_WEEK)))
        return day_number(year, (int)parts[MONTH], (int)parts[DAY]);
    if (has(given, ISO_WEEK))
        return day_number_by_week(year, (int)parts[ISO_WEEK], weekday + 1);
    const int seventh = day_number(year, 1, 7);
    const int week_one = seventh - days_since_monday(seventh + from_sunday);
    const int day = week_one + 7 * ((int)(parts[SUNDAY_WEEK] + parts[MONDAY_WEEK]) - 1) + weekday;
    return has(given, WEEKDAY) || day > seventh - 6 ? day : seventh - 6;
}

static bool set_from_epoch(const Reader *reader, Date *date)
{
    enum { NANOSECONDS = 1000000000 };
    int64_t seconds = reader->parts[EPOCH], fraction = reader->parts[FRACTION];
    if (reader->before_1970) {
        seconds = -seconds - (fraction > 0);
        fraction = (NANOSECONDS - fraction) % NANOSECONDS;
    }
    seconds += (int64_t)day_number(1970, 1, 1) * SECONDS_A_DAY;
    date->day = (int)(seconds / SECONDS_A_DAY);
    date->clock = (Clock){(int)(seconds % SECONDS_A_DAY), (uint32_t)fraction};
    date->zone = (Suffix){SUFFIX_ZONE, CERTAIN, {date->rest.at, 0}};
    date->has_year = date->has_day = date->has_time = true;
    return seconds >= 0;
}

bool take_by_format(Date *date, const char *format)
{
    Reader reader = {date, format, .parts = {[MONTH] = 1, [DAY] = 1, [ZONE] = SECONDS_A_DAY}};
    if (!take_parts(&reader, format) || is_digit(byte_at(date->rest, 0)))
        return false;
    const int64_t *parts = reader.parts;
    const unsigned given = reader.given;
    if (has(given, EPOCH))
        return set_from_epoch(&reader, date);

    date->short_year = has(given, SHORT_YEAR) && !has(given, CENTURY) && !has(given, YEAR);
    date->has_year = has(given, SHORT_YEAR) || has(given, CENTURY) || has(given, YEAR);
    date->has_day = has(given, DAY) || has(given, DAY_OF_YEAR) || has(given, WEEKDAY);
    date->has_time = has(given, HOUR) || has(given, MINUTE) || has(given, SECOND);
    int64_t year = has(given, YEAR)   ? parts[YEAR]
                   : date->short_year ? full_year((int)parts[SHORT_YEAR])
                                      : 100 * parts[CENTURY] + parts[SHORT_YEAR];
    int64_t hour = has(given, HALF_OF_DAY) && parts[HOUR] <= 12
                       ? parts[HOUR] % 12 + parts[HALF_OF_DAY]
                       : parts[HOUR];
    date->day = day_of(&reader, (int)year);
    bool exists = set_clock(&date->clock, (int)hour, (int)parts[MINUTE], (int)parts[SECOND]);
    date->clock.seconds += (int)parts[ZONE] - SECONDS_A_DAY;
    date->clock.nanoseconds = (uint32_t)parts[FRACTION];
    return exists && date->day >= 0;
}

/* Returns a bit for each part that the format gives. */
static unsigned check_conversions(const char *format, const char *whole)
{
    unsigned given = 0;
    for (const char *at = format; (at = strchr(at, '%')); at++) {
        const char *start = at;
        const Part part = conversions[(uint8_t) * (at = letter_of(at))].part;
        if (part == NO_PART && *at != '%' && !expansion_of(*at))
            die("--date-format %s has the unknown conversion %s; see strptime(3), and write %%%% "
                "for a percent sign",
                QUOTE(whole), EXCERPT(span_between(start, at + (*at != '\0'))));
        given |= expansion_of(*at) ? check_conversions(expansion_of(*at), whole) : 1U << part;
    }
    return given & ~(1U << NO_PART);
}

void date_format_check(const char *format)
{
    const unsigned given = check_conversions(format, format);
    if (given == 0)
        die("--date-format %s has no conversion; write it like '%%Y-%%m-%%d %%H:%%M:%%S'",
            QUOTE(format));
    bool skips_month =
        (has(given, YEAR) || has(given, SHORT_YEAR)) && has(given, DAY) && !has(given, MONTH);
    if (skips_month || (has(given, HOUR) && has(given, SECOND) && !has(given, MINUTE)))
        die("--date-format %s lacks the %s; %%m is the month, and %%M the minute", QUOTE(format),
            skips_month ? "month" : "minute");
}
