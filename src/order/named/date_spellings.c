/*
 * The spellings of dates that need no format. What a date starts with selects how it is read: a
 * name, a day or a month, or a year. So each key is read once, without trying format after format.
 */
#include "order/named/date.h"

enum { OMITTED = -2 }; /* a year or a day that the text lacks; -1 is one that is malformed */

static bool set_day(Date *date, int year, int month, int day)
{
    date->has_year = year != OMITTED;
    date->has_day = day != OMITTED;
    date->day = day_number(date->has_year ? year : 0, month, date->has_day ? day : 1);
    return date->day >= 0;
}

/* Returns -1 unless two or four digits follow. */
static int take_year(Date *date, Span *text)
{
    date->short_year = digits_at(*text, 0) == 2;
    return date->short_year ? full_year(take_digits(text, 2)) : take_integer(text, 4, 4);
}

/* Takes what stands between a name and a number, as in "5th of May" or "3 de mayo de 2001". */
static void take_joiner(Span *text)
{
    take_byte(text, '.');
    take_byte(text, ',');
    if (!take_spaces(text))
        TAKE_ANY(text, "-", "/", ".");
    else if (take_word(text, "of") || take_word(text, "de"))
        take_spaces(text);
}

static int take_ordinal(Span *text)
{
    const int number = take_integer(text, 1, 2);
    const Span ending = word_at(*text);
    take(text, ending.size == 2 && is_among(ending, "st nd rd th er") ? 2 : 0);
    return number;
}

/* Takes the mark between two numbers. A dot may have a blank after it, as in 2. 1. 2018. */
INLINE bool take_mark(Span *text, char mark)
{
    size_t size = mark == '.' && byte_at(*text, 1) == ' ' ? 2 : 1;
    return is_one_of(mark, "-/.") && byte_at(*text, 0) == mark && is_digit(byte_at(*text, size)) &&
           take(text, size);
}

/* Chinese, Japanese and Korean put a word after each number: year, month, day. */
static int take_east_asian(Span *text, const char *chinese_word, const char *korean_word)
{
    Span rest = *text;
    take_spaces(&rest);
    const int number = take_integer(&rest, 1, 2);
    const bool found = take_string(&rest, chinese_word) || take_string(&rest, korean_word);
    return found && take_up_to(text, rest.at) ? number : OMITTED;
}

/* 2024-03-15, 2024-03, 2024-075, 2024-W11-5, 2024 Mar 15, or 2024 alone. */
static bool take_year_first(Date *date)
{
    Span *text = &date->rest;
    const int year = take_digits(text, 4);
    const char mark = byte_at(*text, 0);
    if (take_mark(text, mark)) {
        if (mark == '-' && digits_at(*text, 0) == 3) {
            date->has_year = date->has_day = true;
            return (date->day = day_number_in_year(year, take_digits(text, 3))) >= 0;
        }
        const int month = take_integer(text, 1, 2);
        if (take_mark(text, mark))
            return set_day(date, year, month, take_integer(text, 1, 2));
        return mark != '.' && byte_at(*text, 0) != mark && set_day(date, year, month, OMITTED);
    }
    if (TAKE_ANY(text, "-W", "W")) {
        const int week = digits_at(*text, 0) >= 2 ? take_digits(text, 2) : -1;
        take_byte(text, '-');
        date->has_year = true;
        date->has_day = digits_at(*text, 0) == 1;
        date->day = day_number_by_week(year, week, date->has_day ? take_digits(text, 1) : 1);
        return date->day >= 0;
    }
    if (TAKE_ANY(text, "\u5e74", "\ub144")) {
        const int month = take_east_asian(text, "\u6708", "\uc6d4");
        return set_day(date, year, month, take_east_asian(text, "\u65e5", "\uc77c"));
    }

    Span rest = *text;
    take_joiner(&rest);
    const int month = starts_with_letter(rest) ? take_month_name(date->key, &rest) : 0;
    if (month == 0)
        return set_day(date, year, 1, OMITTED);
    *text = rest;
    take_joiner(&rest);
    const int day = take_integer(&rest, 1, 2);
    return set_day(date, year, month, day >= 0 && take_up_to(text, rest.at) ? day : OMITTED);
}

/* ISO 8601's basic form, 20240315, perhaps with the time right after it. */
static bool take_basic(Date *date)
{
    Span *text = &date->rest;
    int year = take_digits(text, 4), month = take_digits(text, 2), day = take_digits(text, 2);
    date->has_time = is_digit(byte_at(*text, 0));
    return set_day(date, year, month, day) &&
           (!date->has_time || (take_basic_clock(text, &date->clock) && take_zone(date)));
}

/*
 * Makes a day of three numbers such as 3/4/05, by --date-order or else by the order that earlier
 * lines have shown. It also notes what this line shows: 25/4/05 can only have the day first.
 */
static bool set_by_order(Date *date, int first, int second, int year, char mark)
{
    const int days[] = {
        [UNDECIDED] = first == second ? day_number(year, first, first) : -1,
        [DAY_FIRST] = day_number(year, second, first),
        [MONTH_FIRST] = day_number(year, first, second),
        [YEAR_FIRST] = day_number(full_year(first), second, year % 100),
    };
    const DateOrder given = date->key->syntax->date_order;
    const bool day_first = days[DAY_FIRST] >= 0, month_first = days[MONTH_FIRST] >= 0;
    date->has_year = date->has_day = true;
    if (given) {
        date->day = days[given];
    } else if (mark == '-' && date->short_year && days[YEAR_FIRST] >= 0) {
        date->other_convention = true; /* 24-03-15 may well be ISO 8601 without the century */
    } else {
        date->shown = day_first == month_first ? UNDECIDED : day_first ? DAY_FIRST : MONTH_FIRST;
        date->day = days[date->key->date_order];
        date->other_convention = (day_first || month_first) && date->day < 0;
    }
    return !date->other_convention && date->day >= 0;
}

/* A number after the day and the month's name is the year, unless it starts a time. */
static bool take_optional_year(Date *date, int month, int day)
{
    Span rest = date->rest;
    take_joiner(&rest);
    take_byte(&rest, '\'');
    const bool is_hour = take_clock(&(Span){rest.at, rest.size}, &(Clock){0});
    const int year = is_hour ? -1 : take_year(date, &rest);
    return set_day(date, year >= 0 && take_up_to(&date->rest, rest.at) ? year : OMITTED, month,
                   day);
}

/* 15th March 2024, 3/2024, 15.3.24, or 3/4/05 in any order. */
static bool take_number_first(Date *date)
{
    Span *text = &date->rest;
    const int first = take_ordinal(text);
    const char mark = byte_at(*text, 0);
    if (!is_digit(text->at[-1]) || !take_mark(text, mark)) {
        take_joiner(text);
        const int month = take_month_name(date->key, text);
        return month && take_optional_year(date, month, first);
    }
    if (mark != '.' && digits_at(*text, 0) == 4)
        return set_day(date, take_digits(text, 4), first, OMITTED);

    const int second = take_integer(text, 1, 2);
    const int year = take_mark(text, mark) ? take_year(date, text) : -1;
    const bool year_first = date->key->syntax->date_order == YEAR_FIRST;
    if (mark == '.' && !(year_first && date->short_year))
        return set_day(date, year, second, first);
    return year >= 0 && (date->short_year || !year_first) &&
           set_by_order(date, first, second, year, mark);
}

/* March 15th 2024, March 2024, March alone, or Jan-24, which is how spreadsheets show a month. */
static bool take_name_first(Date *date)
{
    Span *text = &date->rest;
    const int month = take_month_name(date->key, text);
    const bool dash = byte_at(*text, 0) == '-';
    Span rest = *text;
    take_joiner(&rest);
    const size_t digits = digits_at(rest, 0);
    if (month == 0 || digits == 0)
        return set_day(date, OMITTED, month, OMITTED);
    *text = rest;
    if (digits == 4 || (digits == 2 && dash && byte_at(rest, 2) != '-'))
        return set_day(date, take_year(date, text), month, OMITTED);
    return take_optional_year(date, month, take_ordinal(text));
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
        take_up_to(&rest, span_end(date->zone.unread));
    if (!take_spaces(&rest) || digits_at(rest, 0) != 4)
        return true;
    int year = take_digits(&rest, 4), month = 12;
    while (day_number(0, month, 1) > date->day)
        month--;
    date->rest = rest;
    return set_day(date, year, month, date->day - day_number(0, month, 1) + 1) &&
           (date->zone.kind == SUFFIX_ZONE || take_zone(date));
}

/* Takes "at" between a day and its time, in one of the commoner languages. */
static bool take_word_for_at(Span *text)
{
    const Span word = token_at(span_after(*text, span_starts_with(*text, span_of("a las ")) * 2));
    return is_among(word, "at - @ um om las alle kl kl. klo \u00e0 \u00e0s \u0432") &&
           take_up_to(text, span_end(word)) && take_spaces(text);
}

/* Takes the time after a day, if there is one. False if that is an impossible time. */
static bool take_time(Date *date)
{
    const Syntax *syntax = date->key->syntax;
    Span rest = date->rest;
    take(&rest, span_starts_with(rest, span_of(". ")));
    const char mark = byte_at(rest, 0);
    const bool next_cell = (uint8_t)mark == syntax->separator || mark == '\t' || mark == '\0';
    const bool iso = is_one_of(mark, "Tt_");
    take(&rest, rest.size && (next_cell || iso || is_one_of(mark, ":,")));
    bool announced = take_spaces(&rest) && !is_digit(byte_at(rest, 0)) && take_word_for_at(&rest);

    /* A comma after the seconds may start the next cell, and then starts no fraction. */
    Span cell = separator_in_keys(syntax) == ',' ? first_cell(syntax, rest) : rest;
    if (!take_clock(&cell, &date->clock)) {
        const size_t digits = digits_at(rest, 0);
        const char after = byte_at(rest, digits);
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
    take_up_to(&date->rest, cell.at);
    return take_zone(date) && (date->has_year || take_late_year(date));
}

static bool take_weekday_and_day(Date *date)
{
    if (!starts_with_letter(date->rest) || !take_weekday(date->key, &date->rest))
        return false;
    take_joiner(&date->rest);
    return take_day(date) && date->has_day;
}

/* Reads a time alone, or a time and then its day. */
static bool take_time_first(Date *date)
{
    date->has_time = true;
    if (!take_clock(&date->rest, &date->clock) || !take_zone(date))
        return false;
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
    const Span text = date->rest;
    const bool found = take_day(date) && (!date->has_day || date->has_time || take_time(date));
    if ((found && date->has_year) || date->other_convention)
        return found;

    /* What looked like March may be a weekday: "mar" is Tuesday in French and Spanish. */
    Date other = {date->key, text};
    if ((take_weekday_and_day(&other) && (other.has_time || take_time(&other))) ||
        other.other_convention) {
        *date = other;
        return !date->other_convention;
    }
    if (!found)
        *date = (Date){date->key, text};
    return found || take_time_first(date);
}
