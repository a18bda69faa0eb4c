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
    *range = (Range){.ordering = ordering, .framing = framing, .entered = !from};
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

static bool precedes(const Range *range, Span line, Bound *bound)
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

/* What is left of sorted lines without those that precede the bound. */
static Span from_bound_on(const Range *range, Span lines, Bound *bound)
{
    if (lines.size && precedes(range, last_line(range->framing, lines), bound))
        return span_after(lines, lines.size);
    for (Span rest = lines; rest.size && precedes(range, take_line(range->framing, &rest), bound);)
        lines = rest;
    return lines;
}

static bool write_within(void *context, Span lines)
{
    Range *range = context;
    if (range->left)
        return false;
    if (!range->entered) {
        lines = from_bound_on(range, lines, &range->from);
        range->entered = lines.size > 0;
    }
    size_t beyond = range->before.line.at ? from_bound_on(range, lines, &range->before).size : 0;
    range->left = beyond > 0;
    return sink_write(range->next, (Span){lines.at, lines.size - beyond}) && !range->left;
}

Sink range_sink(Range *range, Sink next)
{
    range->next = next;
    return (Sink){.context = range, .write = write_within};
}

/* Where the first line lies that does not precede the bound. */
static off_t bisect(const Range *range, const Input *input, Offsets lines, Bound *bound)
{
    Buffer probe = {0};
    for (off_t limit = lines.end; lines.start < limit;) { /* no line starts from the limit on */
        off_t middle = lines.start + (limit - lines.start) / 2, start = middle;
        if (middle > lines.start)
            start += (off_t)input_rest_of_line(input, middle - 1, &probe).size;
        if (start >= limit) {
            limit = middle;
            continue;
        }
        Span line = input_rest_of_line(input, start, &probe);
        if (precedes(range, line, bound))
            lines.start = start + (off_t)line.size + 1;
        else
            lines.end = limit = start;
    }
    buffer_free(&probe);
    return lines.end;
}

void range_narrow(Range *range, Input *input)
{
    Offsets lines;
    if (!input_offsets(input, &lines))
        return;
    if (range->from.line.at)
        lines.start = bisect(range, input, lines, &range->from);
    if (range->before.line.at)
        lines.end = bisect(range, input, lines, &range->before);
    input_narrow(input, lines);
}
