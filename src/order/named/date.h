/*
 * A date while it is being read, and the functions that read its parts. Each take_ function moves
 * the text past what it has read. date.c tells how the files work together.
 */
#pragma once

#include "order/named/value.h"

enum { SECONDS_A_DAY = 24 * 60 * 60 };

typedef struct {
    int seconds; /* since midnight in UTC, so a zone may take them below 0 or beyond a day */
    uint32_t nanoseconds;
    bool is_stamp; /* it has seconds or follows a T, so a program wrote it */
} Clock;

typedef struct {
    const Key *key;
    Span rest; /* of the key, after what has been read */
    int day;   /* by day_number, or -1 if the key has no date */
    Clock clock;
    Suffix zone;    /* what stands where the zone would */
    Span zone_name; /* if the zone was read by its name */
    bool has_year, has_day, has_time;
    bool short_year;       /* it has two digits, so its century is a guess */
    bool other_convention; /* the order of day and month is undecided, or not that of the key */
    DateOrder shown;       /* the only order of day and month that fits, if just one does */
} Date;

INLINE int64_t seconds_of(const Date *date)
{
    return (int64_t)date->day * SECONDS_A_DAY + date->clock.seconds;
}

/* date.c */

Date read_date(const Key *, Span text);

/* For dates such as 25/4/2024, the only order by which this is one; else UNDECIDED. */
DateOrder date_order_shown(const Key *, Span text);

/* Whether a two-digit year was put more than ten years ahead, so that it may mean 19xx. */
bool is_far_ahead(const Date *);

/* date_spellings.c and date_format.c. Both are given a date with only its key and its text. */

bool take_any_spelling(Date *);
bool take_by_format(Date *, const char *format);

/* Exits with an error unless --date-format can use it. */
void date_format_check(const char *format);

/* calendar.c */

/* These read English or the locale's language. January and Sunday are 1, and no name is 0. */
int take_month_name(const Key *, Span *text);
int take_weekday(const Key *, Span *text);

/* Days since the start of year 0, by the Gregorian calendar; -1 if there is no such day. */
int day_number(int year, int month, int day);
int day_number_in_year(int year, int day_of_year);
int day_number_by_week(int year, int iso_week, int iso_weekday);

/* 0 for a Monday, up to 6. Day 0 was a Saturday. */
INLINE int days_since_monday(int day)
{
    return (day + 5) % 7;
}

/* Two digits stand for 1969 to 2068, as in POSIX. */
INLINE int full_year(int two_digits)
{
    return two_digits + (two_digits < 69 ? 2000 : 1900);
}

/* Takes all digits, and returns them as the fraction of a second, in nanoseconds. */
uint32_t take_nanoseconds(Span *text);

/* The same after a point or a comma; 0 if none follows. */
uint32_t take_fraction(Span *text);

/* Returns whether AM or PM follows. If so, it makes the hour one of 24, or -1 if that cannot be. */
bool take_half_of_day(Span *text, int *hour);

/* False if there is no such time. */
bool set_clock(Clock *, int hour, int minute, int second);

/* Reads what can only be a time, such as 9:30, 09:30:15.25 or 9 PM. */
bool take_clock(Span *text, Clock *);

/* Reads 0930, 9.30 or 9h30, for places where nothing but a time can stand. */
bool take_basic_clock(Span *text, Clock *);

/* zone.c */

typedef struct {
    Span text;     /* from its start, with any blanks before it */
    Span name;     /* empty if an offset gives the zone */
    int minutes;   /* east of UTC */
    bool known;    /* if not, it may still look like a zone, as IST does */
    Weight weight; /* ARBITRARY if there is no zone */
} Zone;

/* Reads a name or an offset, from a text that starts right after a clock. */
Zone read_zone(Span text);

/* Converts the date's clock to UTC if a known zone follows. False for an impossible offset. */
bool take_zone(Date *);
