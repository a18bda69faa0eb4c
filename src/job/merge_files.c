/*
 * -m. The files go through runs on disk, group by group, if they cannot all be open at once, or if
 * writing the output might destroy one of them.
 */
#include "io/fd.h"
#include "job/merge_lines.h"
#include "job/runs.h"

typedef struct {
    Job *job;
    Reader *readers;
    Piece *pieces;
    size_t block;
} Files;

static Span next_block(void *context, size_t i)
{
    Files *files = context;
    Job *job = files->job;
    Piece *piece = &files->pieces[i];

    advise(job, &piece->findings, piece_text(piece), piece->place);
    if (!input_claim(&files->readers[i].input, &piece->block, files->block))
        return (Span){0};
    block_load(&piece->block);
    piece_inspect(job, piece);
    piece_arrive(job, &files->readers[i], piece);
    piece_pass(job, &files->readers[i], piece);
    job->effort.lines += piece->lines;
    return piece_text(piece);
}

static void merge_group(Job *job, size_t first, size_t count, Sink sink)
{
    size_t block = clamp_size(job->plan.memory / (3 * count + 1), LEAST_BLOCK,
                              job->plan.block / 2 + LEAST_BLOCK);
    Files files = {job, job->readers + first, allocate(count, sizeof(Piece)), block};
    merge_streams(job, count, next_block, &files, files.pieces, sink);
    for (size_t i = 0; i < count; i++)
        buffer_free(&files.pieces[i].block.text);
    free(files.pieces);
}

/* Standard input can be read only once, so any further "-" is an empty file. */
static void disarm_repeated_standard_input(Job *job)
{
    bool seen = false;
    for (size_t i = 0; i < job->reader_count; i++) {
        bool standard = is_standard_input(job->config->paths[i]);
        if (standard && seen)
            job->readers[i].input.count = 0;
        seen |= standard;
    }
}

void merge_files(Job *job)
{
    const Config *config = job->config;
    size_t total = job->reader_count, most = max_size(job->plan.memory / 3 / LEAST_BLOCK, 16);
    most = min_size(min_size(most, config->batch_size), total);
    disarm_repeated_standard_input(job);

    size_t open = 0; /* since the preview */
    for (size_t i = 0; i < total; i++)
        open += job->readers[i].input.source.path && !is_standard_input(config->paths[i]);
    size_t for_runs = config->compress_program ? 5 : 1;
    size_t descriptors = free_descriptors(most + for_runs) + open;
    if (most == total && descriptors >= total && !output_overwrites_input(&job->outlet.output)) {
        merge_group(job, 0, total, outlet_sink(job));
        return;
    }

    Runs runs = {job};
    most = clamp_size(descriptors - min_size(descriptors, for_runs), 1, most);
    for (size_t first = 0; first < total; first += most) {
        merge_group(job, first, min_size(most, total - first), run_begin(&runs));
        run_end(&runs, false);
    }
    runs_merge(&runs);
}
