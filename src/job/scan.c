#include "job/scan.h"

#include "base/pipeline.h"

typedef struct {
    Job *job;
    const Consumer *consumer;
    void *context;
    atomic_bool stopped;
} Scan;

void piece_inspect(Job *job, Piece *piece)
{
    piece->lines = count_byte(piece_text(piece), job->framing.delimiter);
    inspect_block(job, &piece->findings, piece_text(piece), piece->block.offset,
                  piece->block.completed);
}

void piece_arrive(Job *job, const Reader *reader, Piece *piece)
{
    const Block *block = &piece->block;
    piece->place = (Place){block->path, block->offset ? reader->next_line : block->first_line};
    advise(job, &piece->findings, piece_text(piece), piece->place);
}

void piece_pass(Job *job, Reader *reader, const Piece *piece)
{
    reader->next_line = piece->place.line + piece->lines;
    job->progress.done += piece->block.text.size;
}

static bool claim(void *context, void *state)
{
    Scan *scan = context;
    Piece *piece = state;
    return !scan->stopped &&
           input_claim(&scan->job->readers->input, &piece->block, scan->job->plan.block);
}

static void work(void *context, void *state)
{
    Scan *scan = context;
    Piece *piece = state;
    piece->findings = NO_FINDINGS;
    block_load(&piece->block);
    scan->consumer->work(scan->context, piece);
}

static void commit(void *context, void *state)
{
    Scan *scan = context;
    Piece *piece = state;
    Reader *reader = scan->job->readers;

    if (!scan->stopped) {
        piece_arrive(scan->job, reader, piece);
        scan->stopped = !scan->consumer->accept(scan->context, piece);
    }
    piece->accepted = !scan->stopped;
    if (piece->accepted)
        piece_pass(scan->job, reader, piece);
    else
        input_give_back(&reader->input, &piece->block);
}

static void finish(void *context, void *state)
{
    Scan *scan = context;
    Piece *piece = state;
    if (piece->accepted && scan->consumer->finish)
        scan->consumer->finish(scan->context, piece);
}

static void release(void *context, void *state)
{
    Scan *scan = context;
    Piece *piece = state;
    if (scan->consumer->release)
        scan->consumer->release(piece);
    buffer_free(&piece->block.text);
}

bool scan(Job *job, const Consumer *consumer, void *context)
{
    size_t solo =
        job->progress.done ? 0 : PREVIEW_SIZE / LEAST_BLOCK + 4; /* the preview, and a bit */
    Scan scan = {job, consumer, context, false};
    pipeline_run(&(Pipeline){claim, work, commit, finish, release, consumer->size, solo}, job->team,
                 &scan);
    input_rewind(&job->readers->input);
    return !scan.stopped;
}
