/* --top: the first lines of the result. sort/top.c spares the sort most of the others. */
#include "sinks/sinks.h"

typedef struct {
    const Framing *framing;
    Grouping grouping;
    size_t left; /* groups that may still begin */
    Sink next;
    Buffer last; /* line that was passed on, with its delimiter */
    bool full;
} Top;

static bool write_lines(void *context, Span text)
{
    Top *top = context;
    Span rest = text, last = kept_line(&top->last);
    while (rest.size && !top->full) {
        Span line = first_line(top->framing, rest);
        bool begins_group = !last.at || !in_same_group(top->grouping, last, line);
        top->full = begins_group && top->left == 0;
        if (top->full)
            break;
        top->left -= begins_group;
        last = take_line(top->framing, &rest);
    }
    if (top->grouping.kind == EACH_LINE)
        top->full = top->left == 0;
    else if (rest.size < text.size)
        buffer_assign(&top->last, with_delimiter(last));
    return sink_write(top->next, (Span){text.at, text.size - rest.size}) && !top->full;
}

static void close_top(void *context)
{
    Top *top = context;
    sink_close(top->next);
    buffer_free(&top->last);
    free(top);
}

Sink top_sink(const Framing *framing, Grouping grouping, size_t count, Sink next)
{
    Top *top = allocate(1, sizeof *top);
    *top = (Top){.framing = framing, .grouping = grouping, .left = count, .next = next};
    return (Sink){.context = top, .write = write_lines, .close = close_top};
}
