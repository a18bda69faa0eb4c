/* The ways to find a key that work in every record format. */
#include "order/key.h"

static Span locate_match(const Key *key, Span line)
{
    Span match = regex_find(key->regex, without_carriage_return(line));
    if (match.at && key->start.skip_blanks)
        match = span_between(skip_blanks(&key->syntax->locale, match.at, span_end(match)),
                             span_end(match));
    return match.at ? match : absent_key;
}

/* Once the line's fields are counted, it is a key like any other. */
static Span locate_from_end(const Key *key, Span line)
{
    const Syntax *syntax = key->syntax;
    const size_t count = syntax->headings ? syntax->heading_count
                                          : count_fields(syntax, without_carriage_return(line));
    Key counted = *key;
    counted.start.from_end = counted.end.from_end = false;

    if (key->start.from_end && key->start.field < count)
        counted.start.field = count - 1 - key->start.field;
    else if (key->start.from_end)
        counted.start = (Position){.skip_blanks = key->start.skip_blanks};

    if (key->end.from_end && key->end.field < count)
        counted.end.field = count - 1 - key->end.field;
    else if (key->end.from_end) /* it ends before the line starts */
        return key->empty_rows_last && is_empty_row(syntax, line) ? absent_key : (Span){line.at, 0};
    return syntax->format->locator_for(&counted)(&counted, line);
}

Locator *choose_locator(const Key *key)
{
    Locator *own = key->regex ? locate_match : key->syntax->format->locator_for(key);
    return own ? own : locate_from_end;
}
