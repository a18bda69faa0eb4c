/*
 * Warns where an order has to guess, and the other lines make its guess doubtful. Each function
 * gets the readings that have a value, and their dates. Only the first warning is given.
 */
#include "advice/diagnosis.h"
#include "order/named/date.h"

#include <sys/param.h>

enum { DAYS_A_YEAR = 366 }; /* of year 0, which dates without a year are in */

static void doubt(const Diagnosis *values, size_t index, const char *saying)
{
    warn_of_key(values, SAID_READ_IN_PART, &values->readings[index], saying);
}

static void doubt_missing_year(const Diagnosis *values, const Date *dates)
{
    for (size_t i = 1; i < values->count; i++)
        if (dates[i].has_year != dates[0].has_year)
            doubt(values, dates[i].has_year ? 0 : i,
                  "has no year, so it counts as before all that have; add one");
}

/*
 * 23/12/30, 24/01/02 and 23/11/05 span 28 years with the day first, and two months with the year
 * first. A smaller gain counts too if the dates as read reach into the future.
 */
static void doubt_year_last(const Diagnosis *values, const Date *dates)
{
    enum { FAR_BETTER = 8, BETTER = 2, FIRST_TWO_PARTS = sizeof "23/12" };
    Syntax syntax = *values->key->syntax;
    if (syntax.date_order || syntax.date_format_count)
        return;
    syntax.date_order = YEAR_FIRST;
    const Key year_first = {.order = &order_date, .syntax = &syntax};
    const int end_of_year = day_number(this_year(), 12, 31);

    struct {
        int first, last;
    } as_read = {INT32_MAX, 0}, other = as_read;
    bool only_last_part_varies = true; /* then the order is the same either way */
    for (size_t i = 0; i < values->count; i++) {
        Span text = values->readings[i].whole;
        const int day = dates[i].short_year ? read_date(&year_first, text).day : -1;
        if (day < 0 || day > end_of_year)
            return;
        as_read.first = MIN(as_read.first, dates[i].day);
        as_read.last = MAX(as_read.last, dates[i].day);
        other.first = MIN(other.first, day);
        other.last = MAX(other.last, day);
        text.size = min_size(text.size, FIRST_TWO_PARTS);
        only_last_part_varies &= span_starts_with(values->readings->whole, text);
    }
    const int factor = as_read.last > end_of_year + DAYS_A_YEAR ? BETTER : FAR_BETTER;
    if (!only_last_part_varies &&
        as_read.last - as_read.first > factor * (other.last - other.first))
        doubt(values, 0,
              "is read with the day first, but the dates fit far better with the year first; use "
              "--date-order=ymd, or insist with --date-order=dmy");
}

static void doubt_century(const Diagnosis *values, const Date *dates)
{
    for (size_t i = 0; i < values->count; i++)
        if (is_far_ahead(&dates[i]))
            doubt(values, i,
                  "is read as more than ten years in the future, as two-digit years stand for 1969 "
                  "to 2068; write the year with its century");
}

/*
 * Dates without a year run across New Year if the input is in order, in either direction, but for
 * a short step from the end of the year to its start. Time stamps in no order do so if they crowd
 * around New Year and leave a far larger part of the year empty.
 */
static void doubt_one_year(const Diagnosis *values, const Date *dates)
{
    enum { SHORT_STEP = 62, MONTH = 31, RARE = 8 };
    size_t steps[2] = {0}, crossings[2] = {0}; /* backward and forward */
    size_t earliest = 0, latest = 0;
    bool seen[DAYS_A_YEAR] = {0}, stamps = true;
    for (size_t i = 0; i < values->count; i++) {
        const Date *date = &dates[i];
        if (date->has_year || !date->has_day || date->day >= DAYS_A_YEAR)
            return;
        const int step = i ? date->day - date[-1].day : 0;
        if (abs(step) >= DAYS_A_YEAR - SHORT_STEP)
            crossings[step < 0]++;
        else if (step)
            steps[step > 0]++;
        seen[date->day] = true;
        stamps &= date->has_time;
        earliest = date->day < dates[earliest].day ? i : earliest;
        latest = date->day > dates[latest].day ? i : latest;
    }
    /* A file of January and then December is taken to be in order, unless it has further steps. */
    const bool in_order = (crossings[1] && RARE * steps[0] <= steps[1]) ||
                          (crossings[0] && RARE * steps[1] < steps[0]);

    int largest_gap = 0;
    for (int day = 0, gap = 0; day < DAYS_A_YEAR; day++) {
        gap = seen[day] ? 0 : gap + 1;
        largest_gap = MAX(largest_gap, gap);
    }
    const int across = dates[earliest].day + DAYS_A_YEAR - dates[latest].day;
    if (in_order || (stamps && across <= MONTH && largest_gap > 3 * MONTH + RARE * across / 2))
        doubt(values, earliest,
              "has no year, so it comes before the dates of December, though the input seems to "
              "run across New Year; add the year to each line");
}

/* CST is also China's and Cuba's, which matters among other zones, unless those are American. */
static void doubt_central_time(const Diagnosis *values, const Date *dates)
{
    bool mixed = false;
    for (size_t i = 0; i < values->count; i++) {
        if (is_among(dates[i].zone_name, "est edt cdt mst mdt pst pdt"))
            return;
        mixed |= dates[i].zone.kind == SUFFIX_ZONE && !is_word(dates[i].zone_name, "cst");
    }
    for (size_t i = 0; i < values->count && mixed; i++)
        if (is_word(dates[i].zone_name, "cst"))
            doubt(values, i,
                  "is taken to be in North America's Central Time, though CST is also China's; "
                  "write the offset instead, such as -0600");
}

/* Whether it is written like 1.0MB or 1023 B, with that many digits before any point. */
static bool has_decimal_unit(Span text, size_t digits)
{
    Span rest = text = trimmed(text);
    while (take(&rest, digits_at(rest, 0)) || take(&rest, is_one_of(byte_at(rest, 0), "., ")))
        continue;
    const Span unit = word_at(rest);
    const bool prefixed = unit.size > 1 && is_one_of(*unit.at, "KMGTPE") && unit.at[1] != 'i';
    return digits_at(text, 0) == digits && *text.at == '1' &&
           (prefixed || is_among(unit, "b bit bytes"));
}

/* A program that prints 1023KB and 1.0MB counts in 1024s, though by 1000s the first is more. */
static void doubt_decimal_units(const Diagnosis *values)
{
    enum { MOST_TRIES = 16 }; /* which keeps this linear */
    for (size_t i = 0, tries = 0; i < values->count && tries < MOST_TRIES; i++) {
        const Span text = trimmed(values->readings[i].whole);
        if (!has_decimal_unit(text, 4) || memcmp(text.at, "1024", 4) > 0)
            continue;
        tries++;
        SCRATCH(scratch);
        const Span thousand = {memcpy(scratch_string(&scratch, text), "1000", 4), text.size};
        FOR_READINGS (other, values)
            if (has_decimal_unit(other->whole, 1) &&
                order_size.compare(values->key, thousand, other->whole) <= 0 &&
                order_size.compare(values->key, other->whole, text) <= 0)
                doubt(values, i,
                      "is not less than 1 of the next unit, as KB, MB and GB count in 1000s; if "
                      "they are 1024s, write KiB, MiB and GiB");
    }
}

void advise_on_guesses(const Diagnosis *values)
{
    if (values->key->order == &order_size)
        doubt_decimal_units(values);
    if (values->key->order != &order_date || values->count == 0)
        return;
    Date *dates = allocate(values->count, sizeof *dates);
    for (size_t i = 0; i < values->count; i++)
        dates[i] = read_date(values->key, values->readings[i].whole);
    doubt_missing_year(values, dates);
    doubt_year_last(values, dates);
    doubt_century(values, dates);
    doubt_one_year(values, dates);
    doubt_central_time(values, dates);
    free(dates);
}
