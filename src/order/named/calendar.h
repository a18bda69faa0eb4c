/* The parts of a date: names, days, the clock and its zone. */
#pragma once

#include "order/named/value.h"

/* In English or the locale's language. The month is from 1, or 0 if there is none. */
int take_month_name(const Conventions *, Span *text);
bool take_weekday(const Conventions *, Span *text);

/* Days since the start of year 0, by the Gregorian calendar; -1 if there is no such day. */
int day_number(int year, int month, int day);
int day_number_by_week(int year, int week, int weekday);

typedef struct {
    int seconds; /* since midnight */
    uint32_t nanoseconds;
} Clock;

/* Such as 9:30, 09:30:15.25 or 9 PM. 0930 and 9.30 are times only where one must come. */
bool take_clock(Span *text, Clock *);
bool take_basic_clock(Span *text, Clock *);

/* Takes a zone off the clock if one follows. False if that is one, but unknown or impossible. */
bool take_zone(Span *text, Clock *);
