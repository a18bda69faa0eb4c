#include "sort/top.h"

#include "sort/writers.h"

static size_t enough_after(size_t kept, size_t top)
{
    enum {
        LEAST_INTAKE = SHRINKABLE(8192, 32)
    }; /* so that a small N does not sort after every block */
    return 2 * max_size(kept, min_size(top, SIZE_MAX / 4)) + LEAST_INTAKE;
}

Cutoff cutoff_start(size_t top, const Ordering *ordering, const Ordering *tallied_by)
{
    return (Cutoff){.top = max_size(top, 1),
                    .ordering = tallied_by ? tallied_by : ordering,
                    .admits_ties = tallied_by != NULL,
                    .number_limit = EXCEPTION,
                    .enough = enough_after(0, top)};
}

static void filter_numbers(uint64_t limit, Buffer *buffer)
{
    enum { AT_ONCE = SLACK / sizeof(uint64_t) };
    uint64_t *numbers = (void *)buffer->at;
    size_t kept = 0;
    for (size_t first = 0, count = buffer->size / sizeof *numbers; first < count;
         first += AT_ONCE) {
        size_t below = 0; /* seldom any; what lies beyond the numbers can only make it more */
        FOR_UNROLLED (size_t i = 0; i < AT_ONCE; i++)
            below += numbers[first + i] < limit;
        for (size_t i = first; below && i < min_size(first + AT_ONCE, count); i++)
            if (numbers[i] < limit)
                numbers[kept++] = numbers[i];
    }
    buffer->size = kept * sizeof *numbers;
}

static void filter_text(const Cutoff *cutoff, const Parser *parser, Parsed *parsed)
{
    const Ascent admitted = cutoff->admits_ties ? ASCENDING : STRICTLY_ASCENDING;
    AbbreviatedKey *abbreviations = (AbbreviatedKey *)parsed_abbreviations(parsed),
                   last_abbreviation;
    Span last_line = kept_line(&cutoff->last), rest = parsed->text, lines[STRIDE_ROOM];
    Head last, head;
    if (abbreviations)
        last_abbreviation = key_abbreviate(parser->abbreviated, last_line);
    load_head(parser, &last, last_line, abbreviations ? &last_abbreviation : NULL);

    Buffer kept = {0};
    size_t count = 0;
    for (size_t done = 0, taken; (taken = take_lines(&parser->framing, &rest, lines));
         done += taken)
        for (size_t i = 0; i < taken; i++) {
            load_head(parser, &head, lines[i], abbreviations ? &abbreviations[done + i] : NULL);
            if (!ascends(head_compare(cutoff->ordering, &head, &last).order, admitted))
                continue;
            buffer_append(&kept, with_delimiter(lines[i]));
            if (abbreviations)
                abbreviations[count] = head.abbreviation;
            count++;
        }
    buffer_swap(&parsed->copy, &kept);
    buffer_free(&kept);
    parsed->text = buffer_span(&parsed->copy);
    parsed->count = count;
    parsed->abbreviations.size = abbreviations ? count * sizeof(AbbreviatedKey) : 0;
}

void cutoff_filter(const Cutoff *cutoff, const Parser *parser, Parsed *parsed)
{
    filter_numbers(cutoff->number_limit, &parsed->numbers);
    if (cutoff->last.size && parsed->count)
        filter_text(cutoff, parser, parsed);
}

/* The sorted lines that take the first places. It notes the last, if all those are taken. */
static Span first_places(Cutoff *cutoff, const Framing *framing, Span sorted)
{
    Span rest = sorted, last = {0};
    size_t places = 0;
    while (rest.size) {
        Span line = first_line(framing, rest);
        bool tie = cutoff->admits_ties && last.at &&
                   ordering_compare(cutoff->ordering, 0, last, line) == 0;
        if (!tie && places == cutoff->top)
            break;
        places += !tie;
        last = line;
        rest = span_after(rest, line.size + 1);
    }
    if (places == cutoff->top)
        buffer_assign(&cutoff->last, with_delimiter(last));
    return span_between(sorted.at, rest.at);
}

void cutoff_tighten(Cutoff *cutoff, Batch *batch, const Merger *merger)
{
    const Parser *parser = batch->parser;
    Numbers numbers = batch_numbers(batch);
    if (numbers.count >= cutoff->top) {
        sort_numbers(&merger->engine, numbers);
        cutoff->number_limit = number_at(numbers, cutoff->top - 1);
        batch->held.numbers = cutoff->top;
        Numbers cut = numbers_between(numbers, cutoff->top, numbers.count);
        ledger_book(parser->ledger, DROPPED,
                    totals_of_numbers(parser->ledger, parser->format, cut));
    }
    if (batch->held.lines) {
        Buffer sorted = {0};
        write_text(batch, merger, buffer_sink(&sorted), NULL);
        batch_clear_text(batch);
        Span kept = first_places(cutoff, &parser->framing, buffer_span(&sorted));
        batch_add_text(batch, kept);
        ledger_book(parser->ledger, DROPPED,
                    totals_of_text(parser->ledger, span_after(buffer_span(&sorted), kept.size)));
        buffer_free(&sorted);
    }
    cutoff->enough = enough_after(batch->held.numbers + batch->held.lines, cutoff->top);
}
