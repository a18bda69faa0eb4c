#include "merge/range.h"

#include "order/head.h"

static void set_bound(Bound *bound, const char *line, char delimiter)
{
    if (!line)
        return;
    buffer_append(&bound->copy, span_of(line));
    buffer_append(&bound->copy, (Span){&delimiter, 1});
    bound->line = kept_line(&bound->copy);
}

void range_open(Range *range, const Ordering *ordering, const Framing *framing, const char *from,
                const char *before)
{
    *range = (Range){.ordering = ordering, .framing = framing};
    set_bound(&range->from, from, framing->delimiter);
    set_bound(&range->before, before, framing->delimiter);
}

void range_close(Range *range)
{
    buffer_free(&range->from.copy);
    buffer_free(&range->before.copy);
}

/* `limit` is the head of the bound. */
static bool head_precedes(const Range *range, Head *head, Bound *bound, Head *limit)
{
    const Ordering by_keys = {.keys = range->ordering->keys,
                              .count = max_size(range->ordering->stated, 1)};
    int order = head_compare(&by_keys, head, limit).order;
    if (order)
        return order < 0;
    order = ordering_compare(range->ordering, by_keys.count, head->line, bound->line);
    atomic_bool *finding = order ? &bound->parts_tie : &bound->met;
    if (order <= 0 && !*finding)
        *finding = true;
    return order < 0;
}

bool precedes_bound(const Range *range, Span line, Bound *bound)
{
    Head head, limit;
    head_load(&head, line);
    head_load(&limit, bound->line);
    return head_precedes(range, &head, bound, &limit);
}

Span range_sift(Range *range, Span text, Buffer *kept)
{
    Span lines[STRIDE_ROOM];
    Head head, from, before;
    head_load(&from, range->from.line);
    head_load(&before, range->before.line);
    kept->size = 0;

    for (size_t count; (count = take_lines(range->framing, &text, lines));)
        for (size_t i = 0; i < count; i++) {
            head_load(&head, lines[i]);
            if ((!from.line.at || !head_precedes(range, &head, &range->from, &from)) &&
                (!before.line.at || head_precedes(range, &head, &range->before, &before)))
                buffer_append(kept, with_delimiter(lines[i]));
        }
    return buffer_span(kept);
}

typedef enum { BELOW, WITHIN, BEYOND } Side;

static Side side_of(Range *range, Span line)
{
    if (range->from.line.at && precedes_bound(range, line, &range->from))
        return BELOW;
    return !range->before.line.at || precedes_bound(range, line, &range->before) ? WITHIN : BEYOND;
}

typedef struct {
    Range *range;
    Sink next;
    Buffer kept;
    size_t beyond; /* bytes of the latest lines that were all beyond the range */
} Filter;

/*
 * A few lines beyond the range may be ones that are out of order, with more of the range after
 * them. Once that has happened, it may happen again anywhere.
 */
static bool is_past_range(const Filter *filter)
{
    enum { CONVINCING = SHRINKABLE(32 * KIB, 512) };
    return filter->beyond >= CONVINCING && !filter->range->met_disorder;
}

static void note_side(Filter *filter, Side side, size_t size)
{
    filter->range->met_disorder |= filter->beyond && side != BEYOND;
    filter->beyond = side == BEYOND ? filter->beyond + size : 0;
}

static bool write_lines(void *context, Span text)
{
    Filter *filter = context;
    filter->kept.size = 0;
    while (text.size) {
        Span line = take_line(filter->range->framing, &text);
        Side side = side_of(filter->range, line);
        note_side(filter, side, line.size + 1);
        if (side == WITHIN)
            buffer_append(&filter->kept, with_delimiter(line));
    }
    return sink_write(filter->next, buffer_span(&filter->kept)) && !is_past_range(filter);
}

static void prepare(void *context, Prepared *prepared)
{
    sink_prepare(((const Filter *)context)->next, prepared->lines, prepared);
}

/* These lines are in order, so the first and the last mostly tell of all. */
static bool write_prepared(void *context, const Prepared *prepared)
{
    Filter *filter = context;
    Range *range = filter->range;
    const Span text = prepared->lines;
    if (text.size == 0)
        return write_lines(filter, text);
    Side side = side_of(range, first_line(range->framing, text));
    if (side != side_of(range, last_line(range->framing, text)))
        return write_lines(filter, text);
    note_side(filter, side, text.size);
    return side == WITHIN ? sink_write_prepared(filter->next, prepared) : !is_past_range(filter);
}

static void close_filter(void *context)
{
    Filter *filter = context;
    sink_close(filter->next);
    buffer_free(&filter->kept);
    free(filter);
}

Sink range_sink(Range *range, Sink next)
{
    Filter *filter = allocate(1, sizeof *filter);
    *filter = (Filter){.range = range, .next = next};
    return (Sink){.context = filter,
                  .write = write_lines,
                  .prepare = prepare,
                  .write_prepared = write_prepared,
                  .close = close_filter};
}
