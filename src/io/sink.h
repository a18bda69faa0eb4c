/* Where sorted lines go: to the next stage, to a run on disk, or to the output. */
#pragma once

#include "base/memory.h"

/* The calls come one at a time and in order. They return false once no more is wanted. */
typedef struct {
    void *context;
    bool (*write)(void *context, Span whole_lines);
    bool (*write_packed)(void *context, Span frames); /* NULL unless it takes numbers as they are */
} Sink;

INLINE bool sink_write(Sink sink, Span whole_lines)
{
    return sink.write(sink.context, whole_lines);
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
