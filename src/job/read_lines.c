/* Filling a batch with lines. */
#include "job/top.h"

typedef struct {
    Piece piece;
    Buffer admitted;
    Lines lines;
} Counted;

typedef struct {
    Batch *batch;
    const Cutoff *cutoff;
    Stop stop;
} Intake;

void lines_reserve(Batch *batch, Lines *lines, Place origin)
{
    if (lines->count) {
        batch->landmarks = grow(batch->landmarks, batch->landmark_count, sizeof(Landmark));
        batch->landmarks[batch->landmark_count++] = (Landmark){batch->text_size, origin};
    }
    lines->offset = batch->text_size;
    lines->index = batch->count;
    batch->text_size += lines->text.size;
    batch->count += lines->count;
}

void lines_store(const Batch *batch, const Lines *lines)
{
    const Framing *framing = &batch->job->framing;
    uint64_t *word = batch_keys(batch, lines->index), start = lines->offset;
    Span text = lines->text;

    memcpy(batch_text(batch) + start, text.at, text.size);
    while (framing->csv && text.size) {
        *--word = start;
        start += take_line(framing, &text).size + 1;
    }
    for (size_t done = 0; done < text.size; done += INDEX_SPAN) {
        int16_t ends[INDEX_ROOM];
        Span part = {text.at + done, min_size(text.size - done, INDEX_SPAN)};
        size_t count = batch->job->codec->index_lines(part, framing->delimiter, ends);
        size_t next = lines->offset + done + 1;
        for (size_t i = 0; i < count; i++) {
            *--word = start;
            start = next + (size_t)ends[i];
        }
    }
}

static size_t count_records(const Framing *framing, const Piece *piece)
{
    Span rest = piece_text(piece);
    if (!framing->csv || !memchr(rest.at, '"', rest.size))
        return piece->lines;
    size_t count = 0;
    for (; rest.size; count++)
        take_line(framing, &rest);
    return count;
}

static void count(void *context, Piece *piece)
{
    const Intake *intake = context;
    Job *job = intake->batch->job;
    Counted *counted = (Counted *)piece;

    piece_inspect(job, piece);
    if (intake->cutoff) {
        counted->admitted.size = 0;
        counted->lines.count = cutoff_filter(intake->cutoff, job, piece, &counted->admitted);
        counted->lines.text = buffer_span(&counted->admitted);
    } else {
        counted->lines = (Lines){piece_text(piece), count_records(&job->framing, piece)};
    }
}

static bool accept(void *context, Piece *piece)
{
    Intake *intake = context;
    Batch *batch = intake->batch;
    Lines *lines = &((Counted *)piece)->lines;

    if (intake->cutoff && batch->count >= intake->cutoff->enough)
        intake->stop = ENOUGH_FOR_TOP;
    else if (!batch_holds(batch, batch->text_size + lines->text.size,
                          (batch->count + lines->count) * sizeof(uint64_t), piece->block.path))
        intake->stop = BATCH_FULL;
    else /* what is left of a filtered block has no line numbers */
        lines_reserve(batch, lines,
                      lines->text.size == piece->block.text.size ? piece->place : (Place){0});
    return intake->stop == INPUT_ENDED;
}

static void store(void *context, Piece *piece)
{
    const Lines *lines = &((Counted *)piece)->lines;
    if (lines->count) /* or else the batch may still be empty, and move */
        lines_store(((Intake *)context)->batch, lines);
}

static void release(Piece *piece)
{
    buffer_free(&((Counted *)piece)->admitted);
}

Stop read_lines(Batch *batch, const Cutoff *cutoff)
{
    Intake intake = {batch, cutoff, INPUT_ENDED};
    scan(batch->job, &(Consumer){sizeof(Counted), count, accept, store, release}, &intake);
    return intake.stop;
}
