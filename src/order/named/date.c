/*
 * date: instants. The spelling is read off each key, as strptime() could only try one after the
 * other. A date without a year is in year 0, and a time without a date is on the first day of that.
 */
#include "order/named/date.h"

#include "order/named/calendar.h"

typedef struct {
    const Key *key;
    Span rest;
    int day; /* its number, or -1 */
    Clock clock;
    bool has_year, has_day;
    bool other_convention; /* the order of day and month is unknown, or another than that of the key
                            */
    DateOrder shown;       /* the only one that fits */
} Date;

/* Two digits are of 1969 to 2068, as in POSIX. */
static int take_year(Span *text)
{
    size_t digits = digits_at(*text, 0);
    int year = digits == 2 || digits == 4 ? take_digits(text, digits) : -1;
    return digits == 2 ? year + (year < 69 ? 2000 : 1900) : year;
}

static bool set_day(Date *date, int year, int month, int day)
{
    date->has_year = date->has_day = true;
    return (date->day = day_number(year, month, day)) >= 0;
}

static bool set_month(Date *date, int year, int month)
{
    date->has_year = true;
    return (date->day = day_number(year, month, 1)) >= 0;
}

static bool is_date_mark(char c)
{
    return c == '-' || c == '/' || c == '.';
}

/* What stands between a name and a number, as in "5th of May" or "3 de mayo de 2001". */
static void take_filling(Span *text)
{
    take_byte(text, '.');
    take_byte(text, ',');
    if (!take_spaces(text))
        take(text, is_date_mark(byte_at(*text, 0)));
    else if (is_letter(byte_at(*text, 0)) && (take_word(text, "of") || take_word(text, "de")))
        take_spaces(text);
}

static void take_ordinal_suffix(Span *text)
{
    static const char *const suffixes[] = {"st", "nd", "rd", "th", "er"};
    for (size_t i = 0; i < COUNT_OF(suffixes) && is_letter(byte_at(*text, 0)); i++)
        take_word(text, suffixes[i]);
}

static bool take_week(Date *date, int year)
{
    Span *text = &date->rest;
    int week = digits_at(*text, 0) >= 2 ? take_digits(text, 2) : -1;
    take_byte(text, '-');
    date->has_year = true;
    date->has_day = digits_at(*text, 0) == 1;
    date->day = day_number_by_week(year, week, date->has_day ? take_digits(text, 1) : 1);
    return date->day >= 0;
}

static bool take_day_of_year(Date *date, int year)
{
    int day = take_digits(&date->rest, 3);
    set_day(date, year, 1, 1);
    date->day += day - 1;
    return day > 0 && date->day <= day_number(year, 12, 31);
}

static bool take_east_asian(Date *date, int year)
{
    Span *text = &date->rest;
    int month = take_integer(text, 1, 2);
    if (!take_string(text, "\u6708"))
        return false;
    int day = take_integer(text, 1, 2);
    return day < 0 ? set_month(date, year, month)
                   : take_string(text, "\u65e5") && set_day(date, year, month, day);
}

static bool take_year_first(Date *date)
{
    Span *text = &date->rest;
    const int year = take_digits(text, 4);
    const char mark = byte_at(*text, 0);
    if (!is_date_mark(mark) || !is_digit(byte_at(*text, 1))) {
        if (take_string(text, "-W") || take_byte(text, 'W'))
            return take_week(date, year);
        if (take_string(text, "\u5e74"))
            return take_east_asian(date, year);
        Span rest = *text;
        take_filling(&rest);
        int month = take_month_name(&date->key->syntax->locale, &rest);
        if (month == 0)
            return set_month(date, year, 1);
        *text = rest;
        take_filling(&rest);
        int day = take_integer(&rest, 1, 2);
        *text = day < 0 ? *text : rest;
        return day < 0 ? set_month(date, year, month) : set_day(date, year, month, day);
    }
    take(text, 1);
    if (mark == '-' && digits_at(*text, 0) == 3)
        return take_day_of_year(date, year);
    int month = take_integer(text, 1, 2);
    if (byte_at(*text, 0) != mark)
        return mark != '.' && set_month(date, year, month);
    take(text, 1);
    return set_day(date, year, month, take_integer(text, 1, 2));
}

/* 20240315, perhaps with the time right after it. */
static bool take_basic(Date *date)
{
    Span *text = &date->rest;
    int year = take_digits(text, 4), month = take_digits(text, 2), day = take_digits(text, 2);
    bool exists = set_day(date, year, month, day);
    if (!is_digit(byte_at(*text, 0)))
        return exists;
    date->has_day = false; /* so that no second time is looked for */
    return exists && take_basic_clock(text, &date->clock) && take_zone(text, &date->clock);
}

/* Three numbers with slashes or dashes, of which the year is not known to be the first. */
static bool set_by_order(Date *date, int first, int second, int year, bool may_start_with_year)
{
    const int days[] = {
        [DAY_FIRST] = day_number(year, second, first),
        [MONTH_FIRST] = day_number(year, first, second),
        [YEAR_FIRST] = day_number(first + (first < 69 ? 2000 : 1900), second, year % 100),
    };
    const DateOrder given = date->key->syntax->date_order, settled = date->key->date_order;
    date->has_year = date->has_day = true;
    if (given)
        return (date->day = days[given]) >= 0;

    bool any = days[DAY_FIRST] >= 0 || days[MONTH_FIRST] >= 0;
    if (may_start_with_year && days[YEAR_FIRST] >= 0) {
        date->other_convention = true;
        return false;
    }
    date->shown = !any                    ? UNDECIDED
                  : days[MONTH_FIRST] < 0 ? DAY_FIRST
                  : days[DAY_FIRST] < 0   ? MONTH_FIRST
                                          : UNDECIDED;
    date->day = settled ? days[settled] : first == second ? days[DAY_FIRST] : -1;
    date->other_convention = any && date->day < 0;
    return date->day >= 0;
}

static bool take_all_numbers(Date *date, int first, char mark)
{
    Span *text = &date->rest;
    if (mark != '.' && digits_at(*text, 0) == 4)
        return set_month(date, take_year(text), first);
    int second = take_integer(text, 1, 2);
    if (!take_byte(text, mark))
        return false;
    take(text, mark == '.' && byte_at(*text, 0) == ' ');
    bool short_year = digits_at(*text, 0) == 2;
    int year = take_year(text);
    if (mark == '.')
        return set_day(date, year, second, first);
    if (year < 0 || (!short_year && date->key->syntax->date_order == YEAR_FIRST))
        return false;
    return set_by_order(date, first, second, year, mark == '-' && short_year);
}

/* The year after a day and a month's name, unless that is the hour. */
static bool take_optional_year(Date *date, int month, int day)
{
    Span rest = date->rest, clock;
    take_filling(&rest);
    take_byte(&rest, '\'');
    clock = rest;
    bool is_hour = digits_at(rest, 0) <= 2 && take_clock(&clock, &(Clock){0});
    int year = is_hour ? -1 : take_year(&rest);
    if (year >= 0)
        date->rest = rest;
    bool exists = set_day(date, year < 0 ? 0 : year, month, day);
    date->has_year = year >= 0;
    return exists;
}

static bool take_number_first(Date *date)
{
    Span *text = &date->rest;
    int first = take_integer(text, 1, 2);
    char mark = byte_at(*text, 0);
    size_t gap = mark == '.' && byte_at(*text, 1) == ' ' ? 2 : 1;
    if (is_date_mark(mark) && is_digit(byte_at(*text, gap)) && take(text, gap))
        return take_all_numbers(date, first, mark);

    take_ordinal_suffix(text);
    take_filling(text);
    int month = take_month_name(&date->key->syntax->locale, text);
    return month && take_optional_year(date, month, first);
}

static bool take_name_first(Date *date)
{
    int month = take_month_name(&date->key->syntax->locale, &date->rest);
    if (month == 0)
        return false;
    Span rest = date->rest;
    bool dash = byte_at(rest, 0) == '-';
    take_filling(&rest);
    size_t digits = digits_at(rest, 0);
    if (digits == 0)
        return (date->day = day_number(0, month, 1)) >= 0;

    date->rest = rest;
    /* Jan-24 is how spreadsheets show a month. */
    if (digits == 4 || (digits == 2 && dash && byte_at(rest, 2) != '-'))
        return set_month(date, take_year(&date->rest), month);
    int day = take_integer(&date->rest, 1, 2);
    take_ordinal_suffix(&date->rest);
    return take_optional_year(date, month, day);
}

static bool take_day(Date *date)
{
    switch (digits_at(date->rest, 0)) {
    case 0: return take_name_first(date);
    case 1:
    case 2: return take_number_first(date);
    case 4: return take_year_first(date);
    case 8:
    case 12:
    case 14: return take_basic(date);
    default: return false;
    }
}

/* ctime() and date(1) put the year after the time. */
static bool take_late_year(Date *date)
{
    Span rest = date->rest;
    if (date->has_year || !take_spaces(&rest) || digits_at(rest, 0) != 4)
        return true;
    int year = take_digits(&rest, 4), month = 12;
    while (day_number(0, month, 1) > date->day)
        month--;
    date->rest = rest;
    return set_day(date, year, month, date->day - day_number(0, month, 1) + 1) &&
           take_zone(&date->rest, &date->clock);
}

/* The time after a day, if there is one. False if that is impossible. */
static bool take_time(Date *date)
{
    const Syntax *syntax = date->key->syntax;
    Span rest = date->rest;
    char mark = byte_at(rest, 0);
    bool next_cell = (uint8_t)mark == syntax->separator || mark == '\t' || mark == '\0';
    bool iso = mark == 'T' || mark == 't' || mark == '_';
    take(&rest, rest.size && (next_cell || iso || mark == ':' || mark == ','));
    if (take_spaces(&rest) && !is_digit(byte_at(rest, 0)) && take_word(&rest, "at"))
        take_spaces(&rest);

    /* A comma after the seconds may start the next cell. */
    Span cell = rest;
    if (separator_in_keys(syntax) == ',')
        cell = span_between(rest.at, find_byte_before(rest.at, span_end(rest), ','));
    if (!take_clock(&cell, &date->clock)) {
        size_t digits = digits_at(rest, 0);
        if (digits && byte_at(rest, digits) == ':' && is_digit(byte_at(rest, digits + 1)))
            return next_cell || digits > 2;
        /* Within a cell, a number after the day can only be its time. */
        bool must = digits && !next_cell && has_cells(syntax);
        if (!(iso || must) || !take_basic_clock(&cell, &date->clock))
            return !must;
    }
    bool fits = take_zone(&cell, &date->clock);
    date->rest = span_between(cell.at, span_end(rest));
    return fits && take_late_year(date);
}

static bool take_after_weekday(Date *date)
{
    if (!take_weekday(&date->key->syntax->locale, &date->rest))
        return false;
    take_filling(&date->rest);
    return take_day(date) && date->has_day && take_time(date);
}

static bool take_instant(Date *date)
{
    const Date start = *date;
    bool found = take_day(date) && (!date->has_day || date->rest.size == 0 || take_time(date));
    if ((found && date->has_year) || date->other_convention)
        return found;

    Date other = start; /* "mar" is March, but also a Tuesday in French and Spanish */
    bool better = take_after_weekday(&other);
    if (better || other.other_convention)
        *date = other;
    if (found || better || other.other_convention)
        return !other.other_convention;

    *date = start;
    if (!take_clock(&date->rest, &date->clock) || !take_zone(&date->rest, &date->clock))
        return false;
    Date dated = *date;
    take_byte(&dated.rest, ',');
    if (take_spaces(&dated.rest) && ((take_day(&dated) && dated.has_day) || dated.other_convention))
        *date = dated;
    return !date->other_convention;
}

/* The day is -1 if the text has no date. */
static Date read_date(const Key *key, Span text)
{
    Date date = {.key = key, .rest = value_start(key, text)};
    if (!take_instant(&date) || !value_ends(key, date.rest))
        date.day = -1;
    return date;
}

static int64_t seconds_of(const Date *date)
{
    return (int64_t)date->day * 24 * 60 * 60 + date->clock.seconds;
}

static int compare(const Key *key, Span a, Span b)
{
    Date x = read_date(key, a), y = read_date(key, b);
    if (x.day < 0 || y.day < 0)
        return compare_gaps(key, x.day < 0, y.day < 0);
    int order = THREE_WAY(seconds_of(&x), seconds_of(&y));
    return order ? order : THREE_WAY(x.clock.nanoseconds, y.clock.nanoseconds);
}

/* Five bytes of seconds, and four of nanoseconds. */
static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    Date date = read_date(key, text);
    if (date.day < 0)
        return normalize_gap(key, room);
    uint64_t fraction = (uint64_t)date.clock.nanoseconds << 2;
    store_big(room, (uint64_t)(seconds_of(&date) + (INT64_C(16) << 32)) << 24 | fraction >> 8);
    room[8] = (char)fraction;
    return (NormalizedKey){room, 9};
}

static ParseResult parse(const Key *key, Span text)
{
    Date date = read_date(key, text);
    if (date.day < 0 && !date.other_convention)
        return (ParseResult){NO_VALUE, text.at};
    return (ParseResult){date.other_convention ? OTHER_CONVENTION : HAS_VALUE, date.rest.at};
}

const Order order_date = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .word = "date",
    .noun = "date",
    .gaps_last = true,
    .strict = true,
};

DateOrder date_order_shown(const Key *key, Span text)
{
    return read_date(key, text).shown;
}

bool date_lacks_year(const Key *key, Span text)
{
    Date date = read_date(key, text);
    return date.day >= 0 && !date.has_year;
}
