/* Warns where the line given to --from or --before does not mean what it seems to. */
#include "advice/advice.h"
#include "advice/typing.h"

/* Shows a line that has the value in that field, unless such a line is hard to read or to type. */
static Phrase line_with(const Syntax *syntax, size_t field, Span value)
{
    enum { FIELDS_SHOWN = 40 };
    const char separator = (char)syntax->separator;
    if (field > FIELDS_SHOWN || is_aligned(syntax) || separator == '\t')
        return (Phrase){""};
    Buffer line = {0};
    for (size_t i = 0; i < field; i++)
        buffer_append(&line, has_cells(syntax) ? (Span){&separator, 1} : span_of("- "));
    buffer_append(&line, value);
    const Phrase example = phrase(", such as %s", EXCERPT(buffer_span(&line)));
    buffer_free(&line);
    return example;
}

static bool lacks_field(const Key *key, Span line)
{
    return is_aligned(key->syntax) ? key_text(key, line).size == 0
                                   : count_fields(key->syntax, line) <= key->start.field;
}

static void advise_on_bound(const Advisor *advisor, const char *option, Span line)
{
    const Key *key = advisor->ordering->keys;
    const RecordFormat *format = advisor->syntax->format;
    if (format->problem_of && format->problem_of(line))
        die("%s: %s is no JSON value; give a whole line, with any string in quotes", option,
            EXCERPT(line));
    if ((key->regex || key->path.size) && key_text(key, line).at == absent_key.at) {
        warn(advisor->warnings, "%s: %s has nothing at %s, so it comes last; give a whole line",
             option, EXCERPT(line),
             EXCERPT(key->regex ? span_of(regex_text(key->regex)) : key->path));
        return;
    }
    if (key->start.field && lacks_field(key, line)) {
        warn(advisor->warnings, "%s: %s has no field %zu, so its key is empty; give a whole line%s",
             option, EXCERPT(line), key->start.field + 1,
             line_with(key->syntax, key->start.field, line).text);
        return;
    }
    for (size_t i = 0; i < advisor->ordering->stated; i++, key++) {
        SCRATCH(scratch);
        Span text = key_filter(key, key_text(key, line), &scratch);
        ParseStatus kind = key->order->noun ? key->order->parse(key, text).kind : HAS_VALUE;
        if (kind == OTHER_CONVENTION && key->order->strict)
            die("%s: %s is no %s as the input has them; write it %s", option, EXCERPT(text),
                key->order->noun,
                key->order == &order_date ? "as YYYY-MM-DD" : "without groups of digits");
        if (kind == NO_VALUE && i == 0)
            warn(advisor->warnings, "%s: %s is no %s; give a line that has one as its key", option,
                 EXCERPT(text), key->order->noun);
    }
}

void advise_on_range(const Advisor *advisor, const Range *range)
{
    Span from = range->from.line, before = range->before.line;
    if (from.at)
        advise_on_bound(advisor, "--from", from);
    if (before.at)
        advise_on_bound(advisor, "--before", before);
    if (from.at && before.at && ordering_compare(range->ordering, 0, from, before) > 0)
        warn(advisor->warnings, "no line is --from %s and --before %s in this order; swap them",
             EXCERPT(from), EXCERPT(before));
}

/* A bound that is itself a line of the input is meant to cut just there, and gets no warning. */
static bool advise_on_tie(const Advisor *advisor, const char *option, const Bound *bound)
{
    if (!bound->parts_tie || bound->met)
        return false;
    warn(advisor->warnings,
         "%s: lines with the key of %s go before it by the last resort; add -s to let the keys "
         "alone decide",
         option, EXCERPT(bound->line));
    return true;
}

void advise_on_parted_ties(const Advisor *advisor, const Range *range)
{
    if (!advise_on_tie(advisor, "--from", &range->from))
        advise_on_tie(advisor, "--before", &range->before);
}
