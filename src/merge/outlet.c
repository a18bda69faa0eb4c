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

INLINE void tally_line(Outlet *outlet, Span line)
{
    if (outlet->count && same_text(outlet->counted, line)) {
        outlet->count++;
        return;
    }
    if (outlet->count && (!outlet->tallied_by ||
                          ordering_compare(outlet->tallied_by, 0, outlet->counted, line) != 0))
        end_count(outlet);
    if (outlet->count++ == 0)
        outlet->counted = line;

    LineEntry *repeats =
        outlet->repeats.count ? line_table_find(&outlet->repeats, line, line_hash(line)) : NULL;
    if (repeats) {
        outlet->count += repeats->value;
        repeats->value = 0;
    }
}

static bool flush(Outlet *outlet)
{
    bool wanted = sink_write(outlet->next, buffer_span(&outlet->text));
    outlet->text.size = 0;
    return wanted && !is_full(outlet);
}

static bool write_lines(void *context, Span text)
{
    Outlet *outlet = context;
    while (text.size && !is_full(outlet)) {
        Span lines[STRIDE_ROOM];
        size_t count = take_lines(&outlet->framing, &text, lines);
        for (size_t i = 0; i < count && !is_full(outlet); i++)
            if (outlet->tally)
                tally_line(outlet, lines[i]);
            else
                put_line(outlet, lines[i]);
    }
    if (outlet->count && outlet->counted.at != outlet->kept.at) {
        buffer_assign(&outlet->kept, with_delimiter(outlet->counted));
        outlet->counted.at = outlet->kept.at;
    }
    return flush(outlet);
}

Sink outlet_sink(Outlet *outlet)
{
    bool idle = !outlet->tally && !outlet->underlined && outlet->top == SIZE_MAX;
    return idle ? outlet->next : (Sink){.context = outlet, .write = write_lines};
}

void outlet_close(Outlet *outlet)
{
    end_count(outlet);
    flush(outlet);
    buffer_free(&outlet->text);
    buffer_free(&outlet->kept);
    line_table_free(&outlet->repeats);
}
