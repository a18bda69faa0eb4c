#include "merge/files.h"

#include "io/fd.h"

typedef struct {
    Input *input;
    Progress *progress;
    Block *block; /* shared by all */
} File;

static void fill_from_file(Stream *stream, size_t size)
{
    const File *file = stream->context;
    Block *block = file->block;
    while (stream->window.size < size) {
        stream->ended =
            !input_claim(file->input, block, max_size(size - stream->window.size, LEAST_BLOCK));
        if (stream->ended)
            return;
        block_load(block);
        file->progress->done += block->text.size;
        stream->completed = block->completed;
        if (block->place.line)
            stream->place = block->place;
        if (stream->window.size < block->text.size / 8) { /* as a long line is not to be copied */
            buffer_swap(&stream->window, &block->text);
            buffer_prepend(&stream->window, buffer_span(&block->text));
        } else {
            buffer_append(&stream->window, buffer_span(&block->text));
        }
    }
}

static uint64_t merge_some(Input *inputs, size_t count, Range *range, const Runs *runs, Sink sink)
{
    File *files = allocate(count, sizeof *files);
    Stream *streams = allocate(count, sizeof *streams);
    Block block = {0};
    for (size_t i = 0; i < count; i++) {
        if (range)
            range_narrow(range, &inputs[i]);
        files[i] = (File){.input = &inputs[i], .progress = runs->progress, .block = &block};
        streams[i] = (Stream){.fill = fill_from_file, .context = &files[i]};
    }
    merge_streams(runs->merger, streams, count, SAID_SORTED,
                  window_for(runs->merger, runs->memory, count), sink);

    uint64_t lines = 0;
    for (size_t i = 0; i < count; i++)
        lines += streams[i].lines;
    buffer_free(&block.text);
    free(streams);
    free(files);
    return lines;
}

uint64_t merge_files(Input *inputs, size_t count, Range *range, Runs *runs, Caution caution,
                     Sink sink)
{
    enum { LEAST_AT_ONCE = 16, UNPACKERS_AT_ONCE = 64, TO_START_ONE = 4 };
    size_t most = max_size(runs->memory / 4 / LEAST_BLOCK, LEAST_AT_ONCE), open = 0;
    most = min_size(min_size(most, runs->batch_size), count);
    for (size_t i = 0; i < count; i++)
        open += inputs[i].source.path && !is_standard_input(inputs[i].source.path);

    sink = range ? range_sink(range, sink) : sink;
    size_t for_runs = runs->spill->compress_program ? 5 : 1;
    size_t spare = inputs->packed ? TO_START_ONE : 0;
    most = inputs->packed ? min_size(most, UNPACKERS_AT_ONCE) : most;
    size_t descriptors = free_descriptors(most + for_runs + spare) + open;
    descriptors -= min_size(descriptors, spare);
    if (most == count && descriptors >= count && caution == WRITE_AT_ONCE)
        return merge_some(inputs, count, range, runs, sink);

    uint64_t lines = 0;
    most = clamp_size(descriptors - min_size(descriptors, for_runs), 1, most);
    runs->trust = SAID_SORTED;
    for (size_t first = 0; first < count; first += most) {
        lines +=
            merge_some(inputs + first, min_size(most, count - first), range, runs, run_begin(runs));
        run_end(runs);
    }
    runs_merge(runs, sink);
    return lines;
}
