/* Says for --debug which rules are in force, and what looks unintended about the keys. */
#include "advice/advice.h"

#include <locale.h>

static bool spans_fields(const Key *key)
{
    return key->order->numeric && has_fixed_fields(key) && key->end.field > key->start.field;
}

static void explain_key(const Key *key, size_t number)
{
    bool reads_start = key->order->reading_end != NULL;
    if (has_fixed_fields(key) && key->end.field < key->start.field)
        say("key %zu ends before it starts, so it is always empty", number);
    else if (spans_fields(key) && !key->whole_line)
        say("key %zu is a number, yet spans several fields; end it at its field", number);
    if (key->syntax->separator == BLANK_SEPARATED && key->start.field > 0 &&
        !key->start.skip_blanks && (!reads_start || key->start.offset))
        say("key %zu includes the blanks before its field; the letter b skips them", number);
}

static void explain_global_options(const Request *request, const Ordering *ordering)
{
    char unused[MODIFIERS_LIMIT];
    unused_modifiers(request->keys, request->key_count, &request->global, unused);
    for (const char *letter = unused; *letter; letter++)
        if (*letter == 'r' && !is_stable(ordering))
            say("-r turns only the last resort, as each key has letters of its own");
        else
            say("-%c goes unused, as each key has letters of its own", *letter);
}

static void explain_separator(const Syntax *syntax)
{
    int separator = syntax->separator;
    const char *role = separator == (uint8_t)syntax->locale.point ? "the decimal mark"
                       : separator == syntax->locale.group        ? "a separator of digit groups"
                       : separator == '-'                         ? "a minus sign"
                                                                  : NULL;
    if (role && separator_in_keys(syntax) == separator)
        say("in a number, the field separator is read as %s", role);
}

void explain_ordering(const Request *request, const Ordering *ordering)
{
    const Syntax *syntax = ordering->keys->syntax;
    const Conventions *locale = &syntax->locale;
    if (!setlocale(LC_ALL, ""))
        say("a locale that LANG or an LC_ variable names is missing, so C is used; "
            "locale -a lists those there are");
    if (locale->collated)
        say("text is ordered by the rules of locale %s", QUOTE(setlocale(LC_COLLATE, NULL)));
    else
        say("text is ordered by its bytes");
    if (request->k_reading)
        say("-k is read as %s", request->k_reading);

    bool numbers = false, across_fields = false;
    for (size_t i = 0; i < ordering->stated; i++) {
        numbers |= ordering->keys[i].order->numeric && ordering->keys[i].order != &order_loose;
        across_fields |= spans_fields(&ordering->keys[i]);
        explain_key(&ordering->keys[i], i + 1);
    }
    if (numbers && across_fields)
        explain_separator(syntax);
    if (numbers)
        say("the decimal mark is %s", EXCERPT(((Span){&locale->point, 1})));
    explain_global_options(request, ordering);
}
