/* Filling a batch with bare integers, in the narrowest keys that hold them all. */
#include "job/batch.h"

typedef struct {
    Piece piece;
    Buffer values;
    IntegerRange range;
    void *keys;
} Parsed;

typedef struct {
    Batch *batch;
    Stop stop;
    IntegerLayout needed;
} Intake;

static IntegerRange range_union(IntegerRange a, IntegerRange b)
{
    return (IntegerRange){a.positive_bits | b.positive_bits, a.negative_bits | b.negative_bits,
                          a.negatives || b.negatives};
}

/* Its width is 0 if there is none. */
static IntegerLayout layout_for(const Job *job, IntegerRange range)
{
    Engine engine = job_engine(job);
    size_t least = engine_is_vectorized(&engine) && !job->config->report ? 4 : 8;
    size_t bits = bit_width(range.positive_bits | range.negative_bits) + range.negatives;
    return (IntegerLayout){bits <= 32   ? least
                           : bits <= 64 ? 8
                                        : 0,
                           range.negatives, job->ordering.keys->reverse};
}

static bool same_layout(IntegerLayout a, IntegerLayout b)
{
    return a.width == b.width && a.is_signed == b.is_signed;
}

static void parse(void *context, Piece *piece)
{
    const Job *job = ((Intake *)context)->batch->job;
    Parsed *parsed = (Parsed *)piece;
    Span text = piece_text(piece);

    piece->lines = 0;
    if (first_line(&job->framing, text).size < INTEGER_LINE_LIMIT) {
        void *values = buffer_reserve(&parsed->values, (text.size / 2 + 8) * sizeof(uint64_t));
        piece->lines =
            job->codec->parse_integers(text, job->framing.delimiter, values, &parsed->range);
    }
    if (piece->lines && job->framing.delimiter == '\n')
        piece->findings.at[FOUND_LF] = memchr(text.at, '\n', text.size - piece->block.completed);
}

static bool accept(void *context, Piece *piece)
{
    Intake *intake = context;
    Batch *batch = intake->batch;
    Parsed *parsed = (Parsed *)piece;
    IntegerRange range = range_union(batch->range, parsed->range);
    IntegerLayout layout = layout_for(batch->job, range);

    if (piece->lines == 0 || layout.width == 0) {
        intake->stop = NOT_INTEGERS;
    } else if (!batch_holds(batch, 0, (batch->count + piece->lines) * layout.width,
                            piece->block.path)) {
        intake->stop = BATCH_FULL;
    } else if (batch->count && !same_layout(layout, batch->layout)) {
        intake->needed = layout;
    } else {
        if (batch->count == 0)
            batch->layout = layout;
        batch->range = range;
        batch->count += piece->lines;
        batch->text_size += piece->block.text.size;
        parsed->keys = batch_keys(batch, batch->count);
        return true;
    }
    return false;
}

static void store(void *context, Piece *piece)
{
    const Parsed *parsed = (Parsed *)piece;
    IntegerLayout layout = ((Intake *)context)->batch->layout;
    const uint64_t flip = layout_flip(layout), *values = (const void *)parsed->values.at;
    const size_t n = piece->lines;

    if (layout.width == sizeof(uint32_t)) {
        uint32_t *keys = parsed->keys;
#pragma omp simd
        for (size_t i = 0; i < n; i++)
            keys[i] = (uint32_t)(values[n - 1 - i] ^ flip);
    } else {
        uint64_t *keys = parsed->keys;
#pragma omp simd
        for (size_t i = 0; i < n; i++)
            keys[i] = values[n - 1 - i] ^ flip;
    }
}

static void release(Piece *piece)
{
    buffer_free(&((Parsed *)piece)->values);
}

Stop read_integers(Batch *batch)
{
    static const Consumer consumer = {sizeof(Parsed), parse, accept, store, release};
    if (batch->count == 0)
        batch->layout = layout_for(batch->job, batch->range);
    for (;;) {
        Intake intake = {batch, INPUT_ENDED};
        scan(batch->job, &consumer, &intake);
        if (intake.needed.width == 0)
            return intake.stop;
        batch_recode(batch, intake.needed);
    }
}
