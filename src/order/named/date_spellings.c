/*
 * The spellings of dates that need no format. What a date starts with selects how it is read: a
 * name, a day or a month, or a year. So each key is read once, without trying format after format.
 */
#include "order/named/calendar.h"

/* Returns -1 unless two or four digits follow. */
static int take_year(Date *date, Span *text)
{
    size_t digits = digits_at(*text, 0);
    int year = digits == 2 || digits == 4 ? take_digits(text, digits) : -1;
    date->short_year = digits == 2;
    return date->short_year ? full_year(year) : year;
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

/* Takes what stands between a name and a number, as in "5th of May" or "3 de mayo de 2001". */
static void take_joiner(Span *text)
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
    date->has_year = date->has_day = true;
    return (date->day = day_number_in_year(year, take_digits(&date->rest, 3))) >= 0;
}

/* Chinese, Japanese and Korean put a word after each number: year, month, day. */
static bool take_east_asian(Date *date, int year)
{
    Span *text = &date->rest;
    take_spaces(text);
    int month = take_integer(text, 1, 2);
    if (!take_string(text, "\u6708") && !take_string(text, "\uc6d4"))
        return false;
    Span rest = *text;
    take_spaces(&rest);
    int day = take_integer(&rest, 1, 2);
    if (!take_string(&rest, "\u65e5") && !take_string(&rest, "\uc77c"))
        return set_month(date, year, month);
    *text = rest;
    return set_day(date, year, month, day);
}

/* Takes the mark between two numbers. A dot may have a blank after it, as in 2. 1. 2018. */
static bool take_mark(Span *text, char mark)
{
    size_t size = mark == '.' && byte_at(*text, 1) == ' ' ? 2 : 1;
    return byte_at(*text, 0) == mark && is_digit(byte_at(*text, size)) && take(text, size);
}

static bool take_year_first(Date *date)
{
    Span *text = &date->rest;
    const int year = take_digits(text, 4);
    const char mark = byte_at(*text, 0);
    if (!is_date_mark(mark) || !take_mark(text, mark)) {
        if (take_string(text, "-W") || take_byte(text, 'W'))
            return take_week(date, year);
        if (take_string(text, "\u5e74") || take_string(text, "\ub144"))
            return take_east_asian(date, year);
        Span rest = *text;
        take_joiner(&rest);
        int month =
            starts_with_letter(rest) ? take_month_name(&date->key->syntax->locale, &rest) : 0;
        if (month == 0)
            return set_month(date, year, 1);
        *text = rest;
        take_joiner(&rest);
        int day = take_integer(&rest, 1, 2);
        *text = day < 0 ? *text : rest;
        return day < 0 ? set_month(date, year, month) : set_day(date, year, month, day);
    }
    if (mark == '-' && digits_at(*text, 0) == 3)
        return take_day_of_year(date, year);
    int month = take_integer(text, 1, 2);
    if (!take_mark(text, mark))
        return mark != '.' && byte_at(*text, 0) != mark && set_month(date, year, month);
    return set_day(date, year, month, take_integer(text, 1, 2));
}

/* Reads ISO 8601's basic form, 20240315, perhaps with the time right after it. */
static bool take_basic(Date *date)
{
    Span *text = &date->rest;
    int year = take_digits(text, 4), month = take_digits(text, 2), day = take_digits(text, 2);
    bool exists = set_day(date, year, month, day);
    if (!is_digit(byte_at(*text, 0)))
        return exists;
    date->has_time = true;
    return exists && take_basic_clock(text, &date->clock) && take_zone(date, text);
}

/*
 * Makes a day of three numbers such as 3/4/05, by --date-order or else by the order that earlier
 * lines have shown. It also notes what this line shows: 25/4/05 can only have the day first.
 */
static bool set_by_order(Date *date, int first, int second, int year, bool may_start_with_year)
{
    const int days[] = {
        [DAY_FIRST] = day_number(year, second, first),
        [MONTH_FIRST] = day_number(year, first, second),
        [YEAR_FIRST] = day_number(full_year(first), second, year % 100),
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
        return set_month(date, take_year(date, text), first);
    int second = take_integer(text, 1, 2);
    if (!take_mark(text, mark))
        return false;
    const int year = take_year(date, text);
    const bool year_first = date->key->syntax->date_order == YEAR_FIRST;
    if (mark == '.' && !(year_first && date->short_year))
        return set_day(date, year, second, first);
    if (year < 0 || (year_first && !date->short_year))
        return false;
    return set_by_order(date, first, second, year, mark == '-' && date->short_year);
}

/* A number after the day and the month's name is the year, unless it starts a time. */
static bool take_optional_year(Date *date, int month, int day)
{
    Span rest = date->rest, clock;
    take_joiner(&rest);
    take_byte(&rest, '\'');
    clock = rest;
    bool is_hour = digits_at(rest, 0) <= 2 && take_clock(&clock, &(Clock){0});
    int year = is_hour ? -1 : take_year(date, &rest);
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
    if (is_date_mark(mark) && take_mark(text, mark))
        return take_all_numbers(date, first, mark);

    take_ordinal_suffix(text);
    take_joiner(text);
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
    take_joiner(&rest);
    size_t digits = digits_at(rest, 0);
    if (digits == 0)
        return (date->day = day_number(0, month, 1)) >= 0;

    date->rest = rest;
    /* Jan-24 is how spreadsheets show a month. */
    if (digits == 4 || (digits == 2 && dash && byte_at(rest, 2) != '-'))
        return set_month(date, take_year(date, &date->rest), month);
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

/* ctime() and date(1) put the year after the time and its zone, even one that is unknown here. */
static bool take_late_year(Date *date)
{
    Span rest = date->rest;
    if (date->zone.kind == SUFFIX_ZONE && date->zone.unread.size)
        rest = span_between(span_end(date->zone.unread), span_end(rest));
    if (date->has_year || !take_spaces(&rest) || digits_at(rest, 0) != 4)
        return true;
    int year = take_digits(&rest, 4), month = 12;
    while (day_number(0, month, 1) > date->day)
        month--;
    date->rest = rest;
    return set_day(date, year, month, date->day - day_number(0, month, 1) + 1) &&
           (date->zone.kind == SUFFIX_ZONE || take_zone(date, &date->rest));
}

/* Takes "at" between a day and its time, in one of the commoner languages. */
static bool take_word_for_at(Span *text)
{
    Span rest = *text;
    take(&rest, span_starts_with(rest, span_of("a las ")) ? 2 : 0);
    Span word = token_at(rest);
    if (!is_among(word, "at - @ um om las alle kl kl. klo \u00e0 \u00e0s \u0432"))
        return false;
    *text = span_after(rest, word.size);
    return take_spaces(text);
}

/* Takes the time after a day, if there is one. False if that is an impossible time. */
static bool take_time(Date *date)
{
    const Syntax *syntax = date->key->syntax;
    Span rest = date->rest;
    take(&rest, byte_at(rest, 0) == '.' && byte_at(rest, 1) == ' ');
    char mark = byte_at(rest, 0);
    bool next_cell = (uint8_t)mark == syntax->separator || mark == '\t' || mark == '\0';
    bool iso = mark == 'T' || mark == 't' || mark == '_';
    take(&rest, rest.size && (next_cell || iso || mark == ':' || mark == ','));
    bool announced = take_spaces(&rest) && !is_digit(byte_at(rest, 0)) && take_word_for_at(&rest);

    /* A comma after the seconds may start the next cell, and then starts no fraction. */
    Span cell = separator_in_keys(syntax) == ',' ? first_cell(syntax, rest) : rest;
    if (!take_clock(&cell, &date->clock)) {
        size_t digits = digits_at(rest, 0);
        char after = byte_at(rest, digits);
        if (digits && after == ':' && is_digit(byte_at(rest, digits + 1)))
            return next_cell || digits > 2;
        /* Within a cell, a number after the day can only be its time. */
        bool must = digits && !next_cell && has_cells(syntax);
        bool may = iso || (announced && is_one_of(after, ".h") && digits_at(rest, digits + 1) == 2);
        Clock clock = {0};
        if (!(may || must) || !take_basic_clock(&cell, &clock))
            return !must;
        date->clock = clock;
    }
    date->has_time = true;
    date->clock.is_stamp |= iso;
    date->rest = span_between(cell.at, span_end(rest));
    return take_zone(date, &date->rest) && take_late_year(date);
}

static bool take_weekday_and_day(Date *date)
{
    if (!starts_with_letter(date->rest) || !take_weekday(&date->key->syntax->locale, &date->rest))
        return false;
    take_joiner(&date->rest);
    return take_day(date) && date->has_day;
}

/* Reads a time alone, or a time and then its day. */
static bool take_time_first(Date *date)
{
    if (!take_clock(&date->rest, &date->clock) || !take_zone(date, &date->rest))
        return false;
    date->has_time = true;
    Date dated = *date;
    take_byte(&dated.rest, ',');
    if (!take_spaces(&dated.rest))
        return true;
    Date with_weekday = dated;
    if (take_weekday_and_day(&with_weekday))
        *date = with_weekday;
    else if ((take_day(&dated) && dated.has_day) || dated.other_convention)
        *date = dated;
    return !date->other_convention;
}

bool take_any_spelling(Date *date)
{
    const Date start = *date;
    bool found = take_day(date) &&
                 (!date->has_day || date->has_time || date->rest.size == 0 || take_time(date));
    if ((found && date->has_year) || date->other_convention)
        return found;

    /* What looked like March may be a weekday: "mar" is Tuesday in French and Spanish. */
    Date other = start;
    bool better = take_weekday_and_day(&other) && (other.has_time || take_time(&other));
    if (better || other.other_convention)
        *date = other;
    if (found || better || other.other_convention)
        return !other.other_convention;

    *date = start;
    return take_time_first(date);
}
