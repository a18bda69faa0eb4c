/* From keys back to bytes. Each thread renders a stretch of keys; the stretches go out in order. */
#include "base/pipeline.h"
#include "job/batch.h"

typedef struct {
    const Batch *batch;
    const char *keys;
    size_t count, claimed, step;
    Sink sink;
    bool packed;
    Progress *progress;
} Emission;

typedef struct {
    size_t start, next, end;
    Buffer bytes, distinct;
} Stretch;

static bool claim(void *context, void *state)
{
    Emission *emission = context;
    Stretch *stretch = state;
    stretch->start = stretch->next = emission->claimed;
    stretch->end = emission->claimed = min_size(stretch->start + emission->step, emission->count);
    return stretch->start < stretch->end;
}

static void release(void *context, void *state)
{
    (void)context;
    buffer_free(&((Stretch *)state)->bytes);
    buffer_free(&((Stretch *)state)->distinct);
}

/* Stops short at a line that does not fit, as a few lines may be far longer than the average. */
static void gather_lines(const Emission *emission, Stretch *stretch)
{
    const Batch *batch = emission->batch;
    const uint64_t *words = (const void *)emission->keys;
    const LineMap map = batch->map;
    size_t i = stretch->next, end = stretch->end, room = 2 * batch->job->plan.block;
    char *start = buffer_reserve(&stretch->bytes, room), *out = start;

    for (; i < end; i++) {
        prefetch_ahead(&map, words, i, end);
        if (is_dropped(&map, words[i]))
            continue;
        Span line = line_of(&map, words[i]);
        if (++line.size > room - (size_t)(out - start))
            break;
        out = copy_text(out, line, reach_of(&map));
    }
    stretch->bytes.size = (size_t)(out - start);
    stretch->next = i;
}

static void render_integers(const Emission *emission, Stretch *stretch)
{
    const Batch *batch = emission->batch;
    size_t width = batch->layout.width, n = stretch->end - stretch->start;
    const char *keys = emission->keys + stretch->start * width;

    if (batch->job->config->unique) {
        char *distinct = buffer_reserve(&stretch->distinct, n * width);
        n = width == 4
                ? integers_distinct(distinct, emission->keys, stretch->start, stretch->end, 4)
                : integers_distinct(distinct, emission->keys, stretch->start, stretch->end, 8);
        keys = distinct;
    }
    if (emission->packed)
        integers_pack(&stretch->bytes, keys, n, batch->layout);
    else
        integers_print_sorted(batch->job->codec, &stretch->bytes, keys, n, batch->layout,
                              batch->job->framing.delimiter);
    stretch->next = stretch->end;
}

static void render(void *context, void *state)
{
    const Emission *emission = context;
    Stretch *stretch = state;
    stretch->bytes.size = 0;
    (emission->batch->integers ? render_integers : gather_lines)(emission, stretch);
}

static void deliver(void *context, void *state)
{
    const Emission *emission = context;
    Stretch *stretch = state;
    const Sink *sink = &emission->sink;

    sink->write(sink->context, buffer_span(&stretch->bytes));
    while (stretch->next < stretch->end) {
        uint64_t word = key_at(emission->keys, stretch->next++, sizeof word);
        Span line = line_of(&emission->batch->map, word);
        sink->write(sink->context, (Span){line.at, line.size + 1});
        render(context, state);
        sink->write(sink->context, buffer_span(&stretch->bytes));
    }
    if (emission->progress)
        emission->progress->done += stretch->end - stretch->start;
}

void batch_emit(const Batch *batch, Sink sink, bool packed, Progress *progress)
{
    Emission emission = {batch,
                         batch_keys(batch, batch->count),
                         batch->count,
                         0,
                         batch_lines_a_block(batch),
                         sink,
                         packed,
                         progress};
    if (progress)
        progress_phase(progress, "writing", UNIT_LINES, 0, batch->count);
    pipeline_run(
        &(Pipeline){claim, render, deliver, NULL, release, sizeof(Stretch), SOLO_STRETCHES},
        batch->job->team, &emission);
}
