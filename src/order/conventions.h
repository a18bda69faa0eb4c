/* What the locale says about text, in tables. */
#pragma once

#include "base/basics.h"
#include "order/collation/collation.h"

typedef struct {
    char name[64]; /* in upper case, without blanks */
    int number;
} Month;

enum { NO_GROUPS = 256 };

typedef struct {
    bool blank[256], dictionary[256], printable[256];
    char upper[256];
    char point;           /* the decimal point */
    int group;            /* the byte that separates digit groups, or NO_GROUPS */
    bool own_blanks;      /* it has others than space, tab and newline */
    bool long_point;      /* its real point has several bytes, and only strtold() takes that */
    bool named_collation; /* LC_COLLATE is neither C nor POSIX */
    bool collated;        /* its order is not that of the bytes */
    Collation *collation; /* without it, collated text has empty normalized keys */
    bool other_charset;   /* than UTF-8 or ASCII */
    Month months[12];     /* by name */
    Span month_names[4 * 12], day_names[2 * 7]; /* in all their forms */
} Conventions;

/* Reads the current locale. */
void conventions_load(Conventions *);

INLINE const char *skip_blanks(const Conventions *locale, const char *at, const char *end)
{
    while (at < end && locale->blank[(uint8_t)*at])
        at++;
    return at;
}
