/* Where sorted lines go: to the next stage, to a run on disk, or to the output. */
#pragma once

#include "base/memory.h"

/* Lines of which a sink has done the middle ahead of their turn. All zeros is ready for use. */
typedef struct {
    Span start; /* still to do */
    Buffer middle;
    Span last; /* the sink's own: what it was in the midst of at the end */
    uint64_t count;
} Prepared;

/* Writes come one at a time and in order. They return false once no more is wanted. */
typedef struct {
    void *context;
    bool (*write)(void *context, Span whole_lines);
    bool (*write_packed)(void *context, Span frames); /* NULL unless it takes numbers as they are */

    /* NULL unless the sink has work that any thread can do at any time. */
    void (*prepare)(void *context, Span whole_lines, Prepared *);
    bool (*write_prepared)(void *context, const Prepared *);
} Sink;

INLINE bool sink_write(Sink sink, Span whole_lines)
{
    return sink.write(sink.context, whole_lines);
}

INLINE void sink_prepare(Sink sink, Span whole_lines, Prepared *prepared)
{
    prepared->start = whole_lines;
    prepared->count = 0;
    if (sink.prepare)
        sink.prepare(sink.context, whole_lines, prepared);
}

INLINE bool sink_write_prepared(Sink sink, const Prepared *prepared)
{
    return sink_write(sink, prepared->start) &&
           (!prepared->count || sink.write_prepared(sink.context, prepared));
}

static inline bool append_to_buffer(void *buffer, Span lines)
{
    buffer_append(buffer, lines);
    return true;
}

INLINE Sink buffer_sink(Buffer *buffer)
{
    return (Sink){.context = buffer, .write = append_to_buffer};
}
