/* Warns where an order has to guess, and the other lines make its guess doubtful. */
#include "advice/diagnosis.h"
#include "order/named/date.h"

enum { DAYS_A_YEAR = 366 }; /* of year 0, which dates without a year are in */

typedef struct {
    const Reading *value; /* NULL if there is nothing to doubt */
    const char *words;    /* that follow "FILE, line N: 'value' " */
} Doubt;

typedef struct {
    const Key *key;
    const Reading *values;
    const Date *dates;
    size_t count;
} Dates;

static Doubt doubt_missing_year(const Dates *all)
{
    for (size_t i = 1; i < all->count; i++)
        if (all->dates[i].has_year != all->dates[0].has_year)
            return (Doubt){&all->values[all->dates[i].has_year ? 0 : i],
                           "has no year, so it counts as before all that have; add one"};
    return (Doubt){0};
}

typedef struct {
    int first, last;
} Days;

static void include_day(Days *days, int day)
{
    days->first = day < days->first ? day : days->first;
    days->last = day > days->last ? day : days->last;
}

/*
 * 23/12/30, 24/01/02 and 23/11/05 span 28 years with the day first, and two months with the year
 * first. A smaller gain counts too if the dates as read reach into the future.
 */
static Doubt doubt_year_last(const Dates *all)
{
    enum { FAR_BETTER = 8, BETTER = 2, FIRST_TWO_PARTS = sizeof "23/12" };
    Syntax syntax = *all->key->syntax;
    if (syntax.date_order || syntax.date_format_count)
        return (Doubt){0};
    syntax.date_order = YEAR_FIRST;
    const Key year_first = {.order = &order_date, .syntax = &syntax};
    const int end_of_year = day_number(syntax.locale.this_year, 12, 31);

    Days as_read = {INT32_MAX, 0}, other = as_read;
    bool only_last_part_varies = true; /* then the order is the same either way */
    for (size_t i = 0; i < all->count; i++) {
        Span text = all->values[i].whole;
        int day = all->dates[i].short_year ? read_date(&year_first, text).day : -1;
        if (day < 0 || day > end_of_year)
            return (Doubt){0};
        include_day(&as_read, all->dates[i].day);
        include_day(&other, day);
        text.size = min_size(text.size, FIRST_TWO_PARTS);
        only_last_part_varies &= span_starts_with(all->values->whole, text);
    }
    const int factor = as_read.last > end_of_year + DAYS_A_YEAR ? BETTER : FAR_BETTER;
    if (only_last_part_varies ||
        as_read.last - as_read.first <= factor * (other.last - other.first))
        return (Doubt){0};
    return (Doubt){all->values,
                   "is read with the day first, but the dates fit far better with the "
                   "year first; use --date-order=ymd, or insist with --date-order=dmy"};
}

static Doubt doubt_century(const Dates *all)
{
    for (size_t i = 0; i < all->count; i++)
        if (is_far_ahead(&all->dates[i]))
            return (Doubt){&all->values[i],
                           "is read as more than ten years in the future, as two-digit years stand "
                           "for 1969 to 2068; write the year with its century"};
    return (Doubt){0};
}

/*
 * Dates without a year run across New Year if the input is in order, in either direction, but for
 * a short step from the end of the year to its start. Time stamps in no order do so if they crowd
 * around New Year and leave a far larger part of the year empty.
 */
static Doubt doubt_one_year(const Dates *all)
{
    enum { SHORT_STEP = 62, MONTH = 31, RARE = 8 };
    size_t steps[2] = {0}, crossings[2] = {0}; /* backward and forward */
    size_t earliest = 0, latest = 0;
    bool seen[DAYS_A_YEAR] = {0}, stamps = true;
    for (size_t i = 0; i < all->count; i++) {
        const Date *date = &all->dates[i];
        if (date->has_year || !date->has_day || date->day >= DAYS_A_YEAR)
            return (Doubt){0};
        const int step = i ? date->day - date[-1].day : 0;
        if (abs(step) >= DAYS_A_YEAR - SHORT_STEP)
            crossings[step < 0]++;
        else if (step)
            steps[step > 0]++;
        seen[date->day] = true;
        stamps &= date->has_time;
        earliest = date->day < all->dates[earliest].day ? i : earliest;
        latest = date->day > all->dates[latest].day ? i : latest;
    }
    /* A file of January and then December is taken to be in order, unless it has further steps. */
    bool in_order = (crossings[1] && RARE * steps[0] <= steps[1]) ||
                    (crossings[0] && RARE * steps[1] < steps[0]);

    int largest_gap = 0;
    for (int day = 0, gap = 0; day < DAYS_A_YEAR; day++) {
        gap = seen[day] ? 0 : gap + 1;
        largest_gap = gap > largest_gap ? gap : largest_gap;
    }
    const int across = all->dates[earliest].day + DAYS_A_YEAR - all->dates[latest].day;
    bool crowded = stamps && across <= MONTH && largest_gap > 3 * MONTH + RARE * across / 2;
    if (!in_order && !crowded)
        return (Doubt){0};
    return (Doubt){&all->values[earliest],
                   "has no year, so it comes before the dates of December, though the input seems "
                   "to run across New Year; add the year to each line"};
}

/* CST is also China's and Cuba's, which matters among other zones, unless those are American. */
static Doubt doubt_central_time(const Dates *all)
{
    const Reading *central = NULL;
    bool mixed = false;
    for (const Reading *value = all->values; value < all->values + all->count; value++) {
        const Date *date = &all->dates[value - all->values];
        if (is_among(date->zone_name, "est edt cdt mst mdt pst pdt"))
            return (Doubt){0};
        central = !central && is_word(date->zone_name, "cst") ? value : central;
        mixed |= date->zone.kind == SUFFIX_ZONE && !is_word(date->zone_name, "cst");
    }
    return (Doubt){mixed ? central : NULL,
                   "is taken to be in North America's Central Time, though "
                   "CST is also China's; write the offset instead, such as -0600"};
}

static Doubt doubt_dates(const Key *key, const Reading *values, size_t count)
{
    static Doubt (*const checks[])(const Dates *) = {
        doubt_missing_year, doubt_year_last, doubt_century, doubt_one_year, doubt_central_time};
    Date *dates = allocate(count, sizeof *dates);
    for (size_t i = 0; i < count; i++)
        dates[i] = read_date(key, values[i].whole);
    Doubt doubt = {0};
    for (size_t i = 0; i < COUNT_OF(checks) && !doubt.value; i++)
        doubt = checks[i](&(Dates){key, values, dates, count});
    free(dates);
    return doubt;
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
static Doubt doubt_decimal_units(const Key *key, const Reading *values, size_t count)
{
    enum { MOST_TRIES = 16 }; /* which keeps this linear */
    for (size_t i = 0, tries = 0; i < count && tries < MOST_TRIES; i++) {
        Span text = trimmed(values[i].whole);
        if (!has_decimal_unit(text, 4) || memcmp(text.at, "1024", 4) > 0)
            continue;
        tries++;
        SCRATCH(scratch);
        const Span thousand = {memcpy(scratch_string(&scratch, text), "1000", 4), text.size};
        for (const Reading *other = values; other < values + count; other++)
            if (has_decimal_unit(other->whole, 1) &&
                order_size.compare(key, thousand, other->whole) <= 0 &&
                order_size.compare(key, other->whole, text) <= 0)
                return (Doubt){&values[i],
                               "is not less than 1 of the next unit, as KB, MB and GB count "
                               "in 1000s; if they are 1024s, write KiB, MiB and GiB"};
    }
    return (Doubt){0};
}

void advise_on_guesses(Advisor *advisor, const Key *key, const Reading *values, size_t count)
{
    Doubt doubt = count == 0                  ? (Doubt){0}
                  : key->order == &order_date ? doubt_dates(key, values, count)
                  : key->order == &order_size ? doubt_decimal_units(key, values, count)
                                              : (Doubt){0};
    if (doubt.value && first_time_for_key(advisor, key, SAID_CUT_SHORT))
        warn(advisor->warnings, "%s: %s %s", SUBJECT(doubt.value), doubt.words);
}
