/* What the command line and advice need to know about dates, beyond their order. */
#pragma once

#include "order/named/calendar.h"

/* Exits with an error unless --date-format can use it. */
void date_format_check(const char *format);

/* The day is -1 if the text has no date. */
Date read_date(const Key *, Span text);

/* For dates such as 25/4/2024, the only order by which this is one; else UNDECIDED. */
DateOrder date_order_shown(const Key *, Span text);

/* Sets what the key does not know yet of its `date_order` and `first_day`. */
void date_learn(Key *, Span text);

/* Whether a two-digit year was put more than ten years ahead, so that it may mean 19xx. */
bool is_far_ahead(const Date *);
