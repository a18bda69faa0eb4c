#include "merge/range.h"

#include "order/head.h"
#include "parse/filter.h"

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

/* `limit` is a head of the bound's line. The last resort is compared apart, for the advice. */
static bool head_precedes(const Range *range, Head *head, Bound *bound, Head *limit)
{
    const Ordering by_keys = {.keys = range->ordering->keys,
                              .count = max_size(range->ordering->stated, 1)};
    int order = head_compare(&by_keys, head, limit, COMPARED_SELDOM).order;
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

typedef enum { BELOW, WITHIN, BEYOND } Side;

/* One thread's heads of the bounds, so that it normalizes their keys only once. */
typedef struct {
    Range *range;
    Head from, before;
} Limits;

static void load_limits(Limits *limits, Range *range)
{
    limits->range = range;
    head_load(&limits->from, range->from.line);
    head_load(&limits->before, range->before.line);
}

INLINE Side side_of(Limits *limits, Span line)
{
    Range *range = limits->range;
    Head head;
    head_load(&head, line);
    if (range->from.line.at && head_precedes(range, &head, &range->from, &limits->from))
        return BELOW;
    if (range->before.line.at && !head_precedes(range, &head, &range->before, &limits->before))
        return BEYOND;
    return WITHIN;
}

static size_t choose_within(void *limits, Span *lines, size_t count)
{
    size_t chosen = 0;
    for (size_t i = 0; i < count; i++)
        if (side_of(limits, lines[i]) == WITHIN)
            lines[chosen++] = lines[i];
    return chosen;
}

Span range_sift(Range *range, Span text, Buffer *kept)
{
    Limits limits;
    load_limits(&limits, range);
    const Span within = filter_lines(range->framing, text, choose_within, &limits, kept);
    Ledger *ledger = range->ledger;
    ledger_book(ledger, OUT_OF_RANGE,
                totals_without(totals_of_text(ledger, text), totals_of_text(ledger, within)));
    return within;
}

typedef struct {
    Limits limits;
    Sink next;
    Buffer kept;
    size_t beyond; /* bytes of lines in a row, up to the latest, that were beyond the range */
} RangeSink;

/*
 * A few lines beyond the range may be out of order, with more of the range after them. So the merge
 * ends only after many such lines, and never early once the range has gone on after one of them.
 */
static bool is_past_range(const RangeSink *sink)
{
    enum { CONVINCING = SHRINKABLE(32 * KIB, 512) };
    return sink->beyond >= CONVINCING && !sink->limits.range->met_disorder;
}

static void note_side(RangeSink *sink, Side side, size_t size)
{
    sink->limits.range->met_disorder |= sink->beyond && side != BEYOND;
    sink->beyond = side == BEYOND ? sink->beyond + size : 0;
}

static size_t choose_and_note_sides(void *context, Span *lines, size_t count)
{
    RangeSink *sink = context;
    size_t chosen = 0;
    for (size_t i = 0; i < count; i++) {
        Side side = side_of(&sink->limits, lines[i]);
        note_side(sink, side, lines[i].size + 1);
        if (side == WITHIN)
            lines[chosen++] = lines[i];
    }
    return chosen;
}

static bool write_lines(void *context, Span text)
{
    RangeSink *sink = context;
    const Framing *framing = sink->limits.range->framing;
    Span kept = filter_lines(framing, text, choose_and_note_sides, sink, &sink->kept);
    return sink_write(sink->next, kept) && !is_past_range(sink);
}

static void prepare(void *context, Prepared *prepared)
{
    sink_prepare(((const RangeSink *)context)->next, prepared->lines, prepared);
}

/* Prepared lines are in order, so if the first and the last are on one side, then all are. */
static bool write_prepared(void *context, const Prepared *prepared)
{
    RangeSink *sink = context;
    const Framing *framing = sink->limits.range->framing;
    const Span text = prepared->lines;
    if (text.size == 0)
        return write_lines(sink, text);
    Side side = side_of(&sink->limits, first_line(framing, text));
    if (side != side_of(&sink->limits, last_line(framing, text)))
        return write_lines(sink, text);
    note_side(sink, side, text.size);
    return side == WITHIN ? sink_write_prepared(sink->next, prepared) : !is_past_range(sink);
}

static void close_range_sink(void *context)
{
    RangeSink *sink = context;
    sink_close(sink->next);
    buffer_free(&sink->kept);
    free(sink);
}

Sink range_sink(Range *range, Sink next)
{
    RangeSink *sink = allocate(1, sizeof *sink);
    load_limits(&sink->limits, range);
    sink->next = next;
    return (Sink){.context = sink,
                  .write = write_lines,
                  .prepare = prepare,
                  .write_prepared = write_prepared,
                  .close = close_range_sink};
}
