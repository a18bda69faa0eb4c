#include "order/conventions.h"

#include "order/collation/weights.h"

#include <ctype.h>
#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <time.h>

static int single_byte(const char *text, int otherwise)
{
    return text[0] && !text[1] ? (uint8_t)text[0] : otherwise;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const Month *)a)->name, ((const Month *)b)->name);
}

static void load_months(Conventions *locale)
{
    for (int i = 0; i < 12; i++) {
        Month *month = &locale->months[i];
        size_t size = 0;
        for (const char *at = nl_langinfo(ABMON_1 + i); *at && size + 1 < sizeof month->name; at++)
            if (!isblank((uint8_t)*at))
                month->name[size++] = locale->upper[(uint8_t)*at];
        month->name[size] = '\0';
        month->number = i + 1;
    }
    qsort(locale->months, 12, sizeof(Month), by_name);
}

static void load_names(Span *names, const nl_item *forms, size_t form_count, size_t count)
{
    for (size_t i = 0; i < form_count * count; i++)
        names[i] = trimmed(span_of(nl_langinfo(forms[i / count] + (nl_item)(i % count))));
}

static void load_dates(Conventions *locale)
{
    load_names(locale->month_names, (nl_item[]){MON_1, ABMON_1, ALTMON_1, _NL_ABALTMON_1}, 4, 12);
    load_names(locale->day_names, (nl_item[]){DAY_1, ABDAY_1}, 2, 7);
    locale->date_formats[0] = nl_langinfo(_DATE_FMT);
    locale->date_formats[1] = nl_langinfo(D_T_FMT);
    locale->english_dates =
        strcmp(nl_langinfo(MON_1), "January") == 0 && strcmp(nl_langinfo(DAY_1), "Sunday") == 0;
}

int this_year(void)
{
    enum { SECONDS_A_YEAR = 31556952 }; /* on average, which is near enough */
    return 1970 + (int)(time(NULL) / SECONDS_A_YEAR);
}

void conventions_load(Conventions *locale)
{
    for (int c = 0; c < 256; c++) {
        locale->blank[c] = isblank(c) || c == '\n';
        locale->own_blanks |= locale->blank[c] != (c == ' ' || c == '\t' || c == '\n');
        locale->dictionary[c] = isalnum(c) || locale->blank[c];
        locale->printable[c] = isprint(c);
        locale->upper[c] = (char)toupper(c);
    }
    locale->ascii_case = memcmp(&locale->upper['a'], &locale->upper['A'], 26) == 0;
    locale->point = (char)single_byte(nl_langinfo(RADIXCHAR), '.');
    locale->long_point = strlen(nl_langinfo(RADIXCHAR)) > 1;
    locale->group = single_byte(nl_langinfo(THOUSEP), NO_GROUPS);
    locale->named_collation = strcmp(setlocale(LC_COLLATE, NULL), "C") != 0;
    locale->collated = locale_has_collation();
    const char *charset = nl_langinfo(CODESET);
    locale->other_charset = strcmp(charset, "UTF-8") != 0 && strcmp(charset, "ANSI_X3.4-1968") != 0;
    load_months(locale);
    load_dates(locale);
}
