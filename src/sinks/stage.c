#include "sinks/stage.h"

static void flush(Stage *stage)
{
    stage->full |= !sink_write(stage->next, buffer_span(&stage->out));
    stage->out.size = 0;
}

void stage_put(Stage *stage, Span text)
{
    enum { FLUSH_SIZE = SHRINKABLE(128 * KIB, 256) };
    buffer_append(&stage->out, text);
    if (stage->out.size >= FLUSH_SIZE)
        flush(stage);
}

static bool write_lines(void *context, Span text)
{
    Stage *stage = context;
    for (Span lines[STRIDE_ROOM]; text.size && !stage->full;) {
        const size_t count = take_lines(stage->framing, &text, lines);
        for (size_t i = 0; i < count && !stage->full; stage->previous = lines[i++])
            stage->take(stage, lines[i]);
    }
    if (stage->looks_back && stage->previous.at != stage->copy.at) {
        buffer_assign(&stage->copy, with_delimiter(stage->previous));
        stage->previous = kept_line(&stage->copy);
    }
    flush(stage);
    return !stage->full;
}

static void close_stage(void *context)
{
    Stage *stage = context;
    if (stage->end)
        stage->end(stage);
    flush(stage);
    sink_close(stage->next);
    buffer_free(&stage->copy);
    buffer_free(&stage->out);
    free(stage);
}

Sink stage_sink(const Stage *stage, size_t size)
{
    return (Sink){memcpy(allocate(1, size), stage, size), write_lines, .close = close_stage};
}
