/*
 * --top: the first lines of the result, or of each of its groups. This sink makes the exact cut.
 * A sort has dropped most of the other lines long before; see sort/top.h.
 */
#include "sinks/outbox.h"
#include "sinks/sinks.h"

typedef struct {
    const Framing *framing;
    Groups groups;
    Equivalence equivalence;
    size_t count;
    Outbox out;

    size_t begun; /* classes of the present group, counted up to one more than `count` */
    Span last;    /* the line before, while its class may be wanted */
    Buffer copy;  /* of that line, between writes */
} Top;

static bool is_wanted(Top *top, Span line)
{
    if (begins_group(&top->groups, line))
        top->begun = 0;
    if (top->begun > top->count)
        return false;
    top->begun += top->begun == 0 || !in_same_class(top->equivalence, top->last, line);
    top->last = line;
    return top->begun <= top->count;
}

/* The last class that is wanted may go on, and under --per there may always be another group. */
static bool is_full(const Top *top)
{
    return (top->groups.per.count == 0 || top->count == 0) &&
           top->begun + (top->equivalence.kind == EACH_LINE) > top->count;
}

static bool write_lines(void *context, Span text)
{
    Top *top = context;
    while (text.size && top->out.wanted && !is_full(top)) {
        Span line = take_line(top->framing, &text);
        if (is_wanted(top, line))
            outbox_put(&top->out, with_delimiter(line));
    }
    if (top->equivalence.kind != EACH_LINE && top->last.at != kept_line(&top->copy).at) {
        buffer_assign(&top->copy, with_delimiter(top->last));
        top->last = kept_line(&top->copy);
    }
    return outbox_flush(&top->out) && !is_full(top);
}

static void close_top(void *context)
{
    Top *top = context;
    outbox_close(&top->out);
    buffer_free(&top->groups.first);
    buffer_free(&top->copy);
    free(top);
}

Sink top_sink(const Framing *framing, Ordering per, Equivalence equivalence, size_t count,
              Sink next)
{
    Top *top = allocate(1, sizeof *top);
    *top = (Top){framing, {per}, equivalence, count, outbox_for(next)};
    return (Sink){.context = top, .write = write_lines, .close = close_top};
}
