#include "parse/unique.h"

void drop_duplicates(const Parser *parser, Span kept, Span whole_lines, Totals *dropped)
{
    if (parser->watcher && parser->watcher->drop)
        while (whole_lines.size)
            drop_duplicate(parser, kept, take_line(&parser->framing, &whole_lines), dropped);
    else
        totals_add(dropped, totals_of_text(parser->ledger, whole_lines));
}

bool drop_if_duplicate(const Parser *parser, Span kept, Span line, Totals *dropped)
{
    bool duplicate = kept.at && ordering_compare(parser->ordering, 0, kept, line) == 0;
    if (duplicate)
        drop_duplicate(parser, kept, line, dropped);
    return duplicate;
}

/* Each number is stored in both places and counted in one, which takes no branch. */
INLINE size_t copy_distinct(const Parser *parser, Numbers numbers, char *to, Totals *dropped,
                            size_t width)
{
    const Numbers stored = {numbers.at, numbers.count, {width, 0}};
    uint64_t before = ~number_at(stored, 0), duplicates[STRIDE];
    size_t kept = 0;

    for (size_t start = 0; start < stored.count; start += STRIDE) {
        const size_t end = min_size(start + STRIDE, stored.count), kept_before = kept;
        for (size_t i = start; i < end; i++) {
            uint64_t number = number_at(stored, i);
            memmove(to + kept * width, stored.at + i * width, width);
            duplicates[(i - start) - (kept - kept_before)] = numbers.storage.base + number;
            kept += number != before;
            before = number;
        }
        Numbers gone = {(const char *)duplicates, (end - start) - (kept - kept_before), WIDE};
        totals_add(dropped, totals_of_numbers(parser->ledger, parser->format, gone));
    }
    return kept;
}

Numbers drop_duplicate_numbers(const Parser *parser, Numbers numbers, char *to, Totals *dropped)
{
    assert(parser->ordering->unique && numbers.count > 0);
    size_t count = is_narrow(numbers.storage)
                       ? copy_distinct(parser, numbers, to, dropped, sizeof(uint32_t))
                       : copy_distinct(parser, numbers, to, dropped, sizeof(uint64_t));
    return (Numbers){to, count, numbers.storage};
}
