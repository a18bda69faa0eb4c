#include "merge/files.h"

#include "io/fd.h"

#include <sys/resource.h>

typedef struct {
    Input *input;
    Progress *progress;
    Block *block; /* shared by all files, as one is read at a time */
    Range *range; /* NULL unless the file may have lines outside it, which are to be booked */
} File;

static void fill_from_file(Stream *stream, size_t size)
{
    const File *file = stream->context;
    Block *block = file->block;
    while (stream->lookahead.size < size) {
        stream->ended =
            !input_claim(file->input, block, max_size(size - stream->lookahead.size, LEAST_BLOCK));
        if (stream->ended)
            return;
        block_load(block);
        Buffer unused = {0};
        if (file->range)
            range_sift(file->range, buffer_span(&block->text), &unused);
        buffer_free(&unused);
        file->progress->done += block->text.size;
        stream->completed = block->completed;
        if (block->place.line)
            stream->place = block->place;
        if (stream->lookahead.size < block->text.size / 8) {
            /* The block may be one long line, so the little before it is copied instead. */
            buffer_swap(&stream->lookahead, &block->text);
            buffer_prepend(&stream->lookahead, buffer_span(&block->text));
        } else {
            buffer_append(&stream->lookahead, buffer_span(&block->text));
        }
    }
}

typedef struct {
    uint64_t lines;
    size_t longest; /* no line is longer */
} Merged;

static Merged merge_some(Input *inputs, size_t count, Range *range, const Runs *runs, Sink sink)
{
    File *files = allocate(count, sizeof *files);
    Stream *streams = allocate(count, sizeof *streams);
    Block block = {0};
    for (size_t i = 0; i < count; i++) {
        files[i] = (File){.input = &inputs[i], .progress = runs->progress, .block = &block};
        if (range && !range_narrow(range, &inputs[i]) && range->ledger)
            files[i].range = range;
        streams[i] = (Stream){.fill = fill_from_file, .context = &files[i]};
    }
    const Merger merger = runs_merger(runs);
    /* With only a few files, a longer lookahead would cost memory and gain no speed. */
    const size_t lookahead =
        min_size(lookahead_for(&merger, count), max_size(merger.block_size / 2, LEAST_BLOCK));
    merge_streams(&merger, streams, count, SAID_SORTED, lookahead, sink);

    Merged merged = {0};
    for (size_t i = 0; i < count; i++) {
        merged.lines += streams[i].lines;
        merged.longest = max_size(merged.longest, streams[i].longest);
    }
    buffer_free(&block.text);
    free(streams);
    free(files);
    return merged;
}

static SourceNeeds needs_of(Input *input)
{
    if (!input->source.path && input->count && is_standard_input(*input->paths))
        input_open_next(input); /* which takes no descriptor, and lets us look into it */
    if (input->unstarted)
        return needs_of_opened(&input->source);
    if (!input->source.path && input->count)
        return needs_of_path(*input->paths);
    return (SourceNeeds){.decompressor = input->source.path && input->source.compression};
}

/* Most of the processes that the user may have are left to our threads and to other programs. */
static size_t most_decompressors(void)
{
    enum { MOST = 64, SHARE = 4 };
    struct rlimit processes = {RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(RLIMIT_NPROC, &processes);
    return clamp_size(processes.rlim_cur / SHARE, 1, MOST);
}

/* How many of the first `count` files can be open at once, with `reserved` descriptors to spare. */
static size_t count_fitting(const SourceNeeds *needs, size_t count, size_t reserved)
{
    size_t wanted = reserved;
    for (size_t i = 0; i < count; i++)
        wanted += needs[i].more_descriptors;
    const size_t descriptors = free_descriptors(wanted), processes = most_decompressors();

    size_t taken = reserved, decompressors = 0;
    for (size_t i = 0; i < count; i++) {
        taken += needs[i].more_descriptors;
        decompressors += needs[i].decompressor;
        if (taken > descriptors || decompressors > processes)
            return i;
    }
    return count;
}

/* No other line has been read yet, so all are taken to be as long as the very first. */
static size_t most_files(const Input *inputs, size_t count, const Runs *runs)
{
    const Merger merger = runs_merger(runs);
    const Input *input = inputs;
    while (input < inputs + count - 1 && !input->queued)
        input++;
    Span text = input->queued ? buffer_span(&input->queued->text) : span_of("");
    enum { COPIES = 3 }; /* in the reader, in the lookahead, and kept to notice disorder */
    size_t line = COPIES * take_until(&text, merger.parser->framing.delimiter).size;
    return min_size(most_streams(&merger, (LongLines){line, count * line}), runs->batch_size);
}

uint64_t merge_files(Input *inputs, size_t count, Range *range, Runs *runs, Caution caution,
                     Sink sink)
{
    enum { TO_START_A_PROGRAM = 5 };
    const size_t most = most_files(inputs, count, runs);
    size_t reserved = 0;
    SourceNeeds *needs = allocate(count, sizeof *needs);
    for (size_t i = 0; i < count; i++) {
        needs[i] = needs_of(&inputs[i]);
        if (needs[i].decompressor || inputs[i].compressed) /* the result may be compressed too */
            reserved = TO_START_A_PROGRAM;
    }

    if (caution == WRITE_AT_ONCE && count <= most &&
        count_fitting(needs, count, reserved) == count) {
        free(needs);
        return merge_some(inputs, count, range, runs, sink).lines;
    }

    uint64_t lines = 0;
    reserved += runs->spill->compress_program ? TO_START_A_PROGRAM : 1; /* for the run */
    runs->trust = SAID_SORTED;
    for (size_t first = 0, group; first < count; first += group) {
        group = max_size(count_fitting(needs + first, min_size(most, count - first), reserved), 1);
        Merged merged = merge_some(inputs + first, group, range, runs, run_begin(runs));
        run_end(runs, merged.longest);
        lines += merged.lines;
    }
    free(needs);
    runs_merge(runs, sink);
    return lines;
}
