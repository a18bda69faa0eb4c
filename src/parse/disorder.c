/* Whether a block is in order. */
#include "order/head.h"
#include "parse/parser.h"

static bool numbers_ascend(Numbers numbers, Ascent ascent)
{
    const uint64_t *at = (const void *)numbers.at, least_step = ascent == STRICTLY_ASCENDING;
    size_t descents = 0;
    for (size_t i = 1; i < numbers.count; i++)
        descents += at[i] < at[i - 1] + least_step;
    return descents == 0;
}

static bool strays_fit_in(const Parser *parser, Span text, const Parsed *parsed, Ascent ascent)
{
    const Stray *strays = (const void *)parsed->strays.at;
    for (size_t i = 0; i < parsed->count; i++) {
        Span line = strays[i].line, before = span_between(text.at, line.at);
        Span after = span_between(span_end(line) + 1, span_end(text));
        Framing framing = parser->framing;
        framing.csv = false; /* there are no quotes, or there would be no numbers */
        if (before.size &&
            !ascends(ordering_compare(parser->ordering, 0, last_line(&framing, before), line),
                     ascent))
            return false;
        if (after.size &&
            !ascends(ordering_compare(parser->ordering, 0, line, first_line(&framing, after)),
                     ascent))
            return false;
    }
    return true;
}

Span find_disorder(const Parser *parser, Span text, const Parsed *parsed, Ascent ascent)
{
    Numbers numbers = parsed_numbers(parsed);
    if (numbers.count > 8 * parsed->count && numbers_ascend(numbers, ascent) &&
        strays_fit_in(parser, text, parsed, ascent))
        return (Span){0};

    const Prefix *prefixes = numbers.count ? NULL : parsed_prefixes(parsed);
    Head heads[2];
    for (size_t i = 0; text.size; i++) {
        Head *head = &heads[i % 2], *before = &heads[(i + 1) % 2];
        head_load(head, take_line(&parser->framing, &text), prefixes ? prefixes + i : NULL);
        if (i > 0 && !ascends(head_compare(parser->ordering, before, head).order, ascent))
            return head->line;
    }
    return (Span){0};
}
