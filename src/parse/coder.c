/* Checking that lines are in order, and finding their offset-value codes on the way. */
#include "parse/coder.h"

size_t coder_take(const Parser *parser, OffsetValueCoder *coder, Span lines[STRIDE_ROOM],
                  OffsetValueCode codes[STRIDE_ROOM])
{
    size_t count = take_lines(&parser->framing, &coder->text, lines), greatest = coder->greatest;
    /* Copies, so that the stores of the loop do not make the compiler load them again. */
    const Parser own = *parser;
    const AbbreviatedKey *abbreviations = coder->abbreviations;
    for (size_t i = 0; i < count; i++) {
        Head *before = &coder->heads[greatest], *head = &coder->heads[!greatest];
        load_head(&own, head, lines[i], abbreviations ? abbreviations + i : NULL);
        Verdict verdict = before->line.at ? head_compare(own.ordering, before, head, coder->reuse)
                                          : (Verdict){-1, UNKNOWN_CODE};
        codes[i] = verdict.code;
        if (UNLIKELY(verdict.order > 0))
            codes[i] = OUT_OF_ORDER;
        else
            greatest = !greatest;
    }
    coder->abbreviations = abbreviations ? abbreviations + count : NULL;
    coder->greatest = greatest;
    return count;
}

static bool numbers_ascend(Numbers numbers, Ascent ascent)
{
    const uint64_t *at = (const void *)numbers.at;
    size_t wrong = 0;
    if (ascent == ASCENDING)
#pragma GCC unroll 8
        for (size_t i = 1; i < numbers.count; i++)
            wrong += at[i] < at[i - 1];
    else
        for (size_t i = 1; i < numbers.count; i++)
            wrong += at[i] <= at[i - 1];
    return wrong == 0;
}

/* Whether each exception is in order with its two neighbours in the text. */
static bool exceptions_fit_in(const Parser *parser, Span text, const Parsed *parsed, Ascent ascent)
{
    const Framing framing = ignoring_quotes(&parser->framing); /* text with quotes has no numbers */
    const Exception *exceptions = (const void *)parsed->exceptions.at;
    for (size_t i = 0; i < parsed->count; i++) {
        Span line = exceptions[i].line, before = span_between(text.at, line.at);
        Span after = span_between(span_end(line) + 1, span_end(text));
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
        exceptions_fit_in(parser, text, parsed, ascent))
        return (Span){0};

    OffsetValueCoder coder;
    Span lines[STRIDE_ROOM];
    OffsetValueCode codes[STRIDE_ROOM];
    coder_start(&coder, text, numbers.count ? NULL : parsed_abbreviations(parsed), COMPARED_SELDOM);
    for (size_t count; (count = coder_take(parser, &coder, lines, codes));)
        for (size_t i = 0; i < count; i++)
            if (codes[i] == OUT_OF_ORDER ||
                (codes[i] == DUPLICATE_CODE && ascent == STRICTLY_ASCENDING))
                return lines[i];
    return (Span){0};
}
