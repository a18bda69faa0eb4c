/* The contract of format.h: a number prints back to its line, and sorts as that does. */
#pragma once

#include "agreement.h"

#include "parse/learn.h"

INLINE Parser parser_for(const Ordering *ordering, Isa isa)
{
    return (Parser){.framing = {.codec = codec_for(isa), .delimiter = '\n'},
                    .ordering = ordering,
                    .storage = WIDE,
                    .abbreviated = key_to_abbreviate(ordering)};
}

/* Learns a format from the sample and tries it on the text. Returns how many lines fit. */
INLINE size_t check_numbers(const Ordering *ordering, Span sample, Span text)
{
    Format format;
    Parser parser = parser_for(ordering, ISA_PORTABLE);
    learn_format(&parser, sample, &format);
    if (!parser.format)
        return 0;

    Buffer numbers = {0}, exceptions = {0}, printed = {0};
    Span before = {0};
    uint64_t number_before = 0;
    for (Span rest = text; rest.size;) {
        Span line = take_line(&parser.framing, &rest);
        uint64_t number = format_read(&format, line);
        if (number - parser.storage.base > storage_span(parser.storage))
            buffer_append(&exceptions, with_delimiter(line));
        else
            buffer_append(&numbers, (Span){(const char *)&number, sizeof number});
        if (number == EXCEPTION)
            continue;
        CHECK(span_equals(number_line(&format, number, &printed), line), "%s comes back as %s",
              EXCERPT(line), EXCERPT(buffer_span(&printed)));
        int order = before.at ? ordering_compare(ordering, 0, before, line) : 0;
        CHECK(!before.at || THREE_WAY(order, 0) == THREE_WAY(number_before, number),
              "%s against %s", EXCERPT(before), EXCERPT(line));
        before = line;
        number_before = number;
    }

    Parsed parsed = {0};
    for (Isa isa = ISA_PORTABLE; isa <= isa_supported(); isa++) {
        parser.framing.codec = codec_for(isa);
        parse_text(&parser, text, &parsed);
        CHECK(span_equals(buffer_span(&parsed.numbers), buffer_span(&numbers)) &&
                  span_equals(parsed.text, buffer_span(&exceptions)),
              "%s has the strays %s, not %s", isa_name(isa), EXCERPT(parsed.text),
              EXCERPT(buffer_span(&exceptions)));
    }
    size_t count = parsed_numbers(&parsed).count;
    parsed_free(&parsed);
    buffer_free(&numbers);
    buffer_free(&exceptions);
    buffer_free(&printed);
    return count;
}
