/* What the locale says about text, numbers and dates. It is read once, and not for each line. */
#pragma once

#include "base/basics.h"
#include "order/collation/collation.h"

typedef struct {
    char name[64]; /* in upper case, without blanks */
    int number;
} Month;

enum { NO_GROUPS = 256, LOCAL_DATE_FORMATS = 2 };

typedef struct {
    bool blank[256], dictionary[256], printable[256];
    char upper[256];
    char point;           /* the decimal point */
    int group;            /* the byte that separates digit groups, or NO_GROUPS */
    bool own_blanks;      /* it has other blanks than space, tab and newline */
    bool ascii_case;      /* its capitals of a to z are A to Z, unlike in Turkish */
    bool long_point;      /* its real point has several bytes, which only strtold() reads */
    bool named_collation; /* LC_COLLATE is neither C nor POSIX */
    bool collated;        /* its order is not that of the bytes */
    Collation *collation; /* without it, collated text has empty normalized keys */
    bool other_charset;   /* its encoding is neither UTF-8 nor ASCII */
    Month months[12];     /* for -M, sorted by name */

    /* For dates: the names in full and abbreviated, those of months in two grammatical cases. */
    Span month_names[4 * 12], day_names[2 * 7];
    const char *date_formats[LOCAL_DATE_FORMATS]; /* those of date(1) and of %c */
    bool english_dates; /* the names are English, so none of these needs to be tried */
} Conventions;

/* Reads the current locale. */
void conventions_load(Conventions *);

int this_year(void);

INLINE const char *skip_blanks(const Conventions *locale, const char *at, const char *end)
{
    while (at < end && locale->blank[(uint8_t)*at])
        at++;
    return at;
}

INLINE Span after_blanks(const Conventions *locale, Span text)
{
    return span_between(skip_blanks(locale, text.at, span_end(text)), span_end(text));
}
