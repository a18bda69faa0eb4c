#include "merge/outlet.h"

static bool is_full(const Outlet *outlet)
{
    return outlet->lines >= outlet->top;
}

INLINE void put_line(Outlet *outlet, Span line)
{
    outlet->lines++;
    if (outlet->underlined)
        underline_keys(outlet->underlined, line, &outlet->text);
    else
        copy_text(buffer_extend(&outlet->text, line.size + 1, 1), with_delimiter(line),
                  SHORT_REACH);
}

/* As uniq -c prints it: seven places, and a blank. */
INLINE void put_count(Buffer *text, uint64_t count)
{
    size_t digits = 1;
    for (uint64_t rest = count; rest >= 10; rest /= 10)
        digits++;
    size_t size = max_size(digits, 7) + 1;
    char *start = buffer_extend(text, size, 1), *at = start + size - 1;
    memset(start, ' ', 24);
    for (; digits--; count /= 10)
        *--at = (char)('0' + count % 10);
}

INLINE void end_count(Outlet *outlet)
{
    if (outlet->count == 0 || is_full(outlet))
        return;
    put_count(&outlet->text, outlet->count);
    put_line(outlet, outlet->counted);
    outlet->count = 0;
}

static bool count_together(const Outlet *outlet, Span a, Span b)
{
    return outlet->tallied_by ? ordering_compare(outlet->tallied_by, 0, a, b) == 0
                              : same_text(a, b);
}

INLINE void tally_line(Outlet *outlet, Span line, LineEntry *repeats)
{
    if (outlet->count && same_text(outlet->counted, line)) {
        outlet->count++;
        return;
    }
    if (outlet->count && !(outlet->tallied_by && count_together(outlet, outlet->counted, line)))
        end_count(outlet);
    if (outlet->count++ == 0)
        outlet->counted = line;

    if (repeats && __atomic_load_n(&repeats->value, __ATOMIC_RELAXED))
        outlet->count += __atomic_exchange_n(&repeats->value, 0, __ATOMIC_RELAXED);
}

static bool flush(Outlet *outlet)
{
    bool wanted = sink_write(outlet->next, buffer_span(&outlet->text));
    outlet->text.size = 0;
    return wanted && !is_full(outlet);
}

static void take_in(Outlet *outlet, Span text)
{
    while (text.size && !is_full(outlet)) {
        Span lines[STRIDE_ROOM];
        size_t count = take_lines(&outlet->framing, &text, lines);
        LineEntry *repeats[STRIDE_ROOM];
        line_table_find_all(&outlet->repeats, lines, count, repeats);
        for (size_t i = 0; i < count && !is_full(outlet); i++)
            if (outlet->tally)
                tally_line(outlet, lines[i], repeats[i]);
            else
                put_line(outlet, lines[i]);
    }
}

static void keep_counted(Outlet *outlet)
{
    if (outlet->count && outlet->counted.at != outlet->kept.at) {
        buffer_assign(&outlet->kept, with_delimiter(outlet->counted));
        outlet->counted.at = outlet->kept.at;
    }
}

static bool write_lines(void *outlet, Span text)
{
    take_in(outlet, text);
    keep_counted(outlet);
    return flush(outlet);
}

/* The first lines may count together with earlier ones, and the last with later ones. */
static void prepare_tally(void *context, Span text, Prepared *prepared)
{
    const Outlet *outlet = context;
    Span rest = text, first = text.size ? take_line(&outlet->framing, &rest) : text;
    while (rest.size && count_together(outlet, first, first_line(&outlet->framing, rest)))
        take_line(&outlet->framing, &rest);

    Outlet own = {.framing = outlet->framing,
                  .top = SIZE_MAX,
                  .tally = true,
                  .tallied_by = outlet->tallied_by,
                  .repeats = outlet->repeats,
                  .text = prepared->middle};
    own.text.size = 0;
    take_in(&own, rest);
    *prepared = (Prepared){.start = span_between(text.at, rest.at),
                           .middle = own.text,
                           .last = own.counted,
                           .count = own.count};
}

static bool write_tally(void *context, const Prepared *prepared)
{
    Outlet *outlet = context;
    end_count(outlet);
    outlet->counted = prepared->last;
    outlet->count = prepared->count;
    keep_counted(outlet);
    return flush(outlet) && sink_write(outlet->next, buffer_span(&prepared->middle));
}

Sink outlet_sink(Outlet *outlet)
{
    if (outlet->top != SIZE_MAX || outlet->underlined)
        return (Sink){.context = outlet, .write = write_lines};
    if (outlet->tally)
        return (Sink){.context = outlet,
                      .write = write_lines,
                      .prepare = prepare_tally,
                      .write_prepared = write_tally};
    return outlet->next;
}

void outlet_close(Outlet *outlet)
{
    end_count(outlet);
    flush(outlet);
    buffer_free(&outlet->text);
    buffer_free(&outlet->kept);
    line_table_free(&outlet->repeats);
}
