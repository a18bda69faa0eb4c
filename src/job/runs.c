#include "job/runs.h"

#include "io/fd.h"
#include "job/merge_lines.h"

enum { LEAST_FAN_IN = 16, MOST_FAN_IN = 1024 };

static void write_to_spill(void *spill, Span bytes)
{
    spill_write(spill, bytes);
}

Sink run_begin(Runs *runs)
{
    spill_begin(&runs->job->spill);
    return (Sink){write_to_spill, &runs->job->spill};
}

void run_end(Runs *runs, bool packed)
{
    runs->at = grow(runs->at, runs->count, sizeof(Run));
    runs->at[runs->count++] = (Run){spill_end(&runs->job->spill), packed};
}

static void read_more(RunReader *run, Buffer *to, size_t size)
{
    size = min_size(size, run->reader.left);
    spill_read(&run->reader, buffer_reserve(to, size), size);
    to->size += size;
}

/* Unpacks a frame or more: as keys, or as lines if other runs are text. */
static void unpack_more(const Runs *runs, RunReader *run, size_t size)
{
    enum {
        BURST = 4 * FRAME_LIMIT,
        FRAME_BYTES = sizeof(FrameHeader) + FRAME_LIMIT * sizeof(uint64_t)
    };
    uint64_t keys[BURST + FRAME_LIMIT];
    if (run->frames.size < FRAME_BYTES)
        read_more(run, &run->frames, size / 4 + FRAME_BYTES);

    Span frames = buffer_span(&run->frames);
    for (size_t n, goal = run->window.size + size;
         run->window.size < goal &&
         (n = integers_unpack(&frames, keys, min_size(BURST, size / 8 + 1), runs->layout));)
        if (runs->packed)
            buffer_append(&run->window, (Span){(const char *)keys, n * sizeof *keys});
        else
            integers_print(&run->window, keys, n, runs->layout, runs->job->framing.delimiter);
    if (frames.size == run->frames.size)
        spill_die_damaged(&run->reader);
    buffer_drop_front(&run->frames, run->frames.size - frames.size);
}

void run_fill(const Runs *runs, RunReader *run, size_t size)
{
    if (run->whole > size / 2)
        return;
    for (;; size += size / 2) {
        while (run->window.size < size && run_has_more(run))
            if (run->packed)
                unpack_more(runs, run, size - run->window.size);
            else
                read_more(run, &run->window, size - run->window.size);
        Span window = buffer_span(&run->window);
        run->whole = runs->packed ? window.size : whole_lines(&runs->job->framing, window);
        if (!run_has_more(run) && run->whole < window.size)
            spill_die_damaged(&run->reader);
        if (run->whole || !run_has_more(run))
            return;
    }
}

void run_take(RunReader *run, size_t size, Buffer *to)
{
    to->size = 0;
    if (size == 0)
        return;
    buffer_swap(&run->window, to);
    buffer_assign(&run->window, span_after(buffer_span(to), size));
    to->size = size;
    run->whole -= size;
}

/* Each thread holds a window of every run, and what those merge to, beside the readers' own. */
static size_t window_memory(const Job *job)
{
    return job->plan.memory / (5 * job->plan.threads + 2);
}

static size_t choose_fan_in(const Job *job)
{
    const Config *config = job->config;
    size_t fan_in = clamp_size(window_memory(job) / LEAST_BLOCK, LEAST_FAN_IN, MOST_FAN_IN);
    if (config->batch_size != UNSET)
        fan_in = min_size(fan_in, config->batch_size);
    else if (config->compress_program) /* a process for each run */
        fan_in = LEAST_FAN_IN;
    if (config->compress_program)
        fan_in = max_size(free_descriptors(2 * fan_in + 4), 8) / 2 - 2;
    return fan_in;
}

typedef struct {
    const Runs *runs;
    RunReader *readers;
    Buffer *texts;
    size_t window;
} Feed;

static Span next_window(void *context, size_t i)
{
    Feed *feed = context;
    run_fill(feed->runs, &feed->readers[i], feed->window);
    run_take(&feed->readers[i], feed->readers[i].whole, &feed->texts[i]);
    return buffer_span(&feed->texts[i]);
}

/* The files of -m need not be sorted, and only a plain merge treats those as GNU sort does. */
static void merge_serially(const Runs *runs, RunReader *readers, size_t count, size_t window,
                           Sink sink)
{
    Feed feed = {runs, readers, allocate(count, sizeof(Buffer)), window};
    merge_streams(runs->job, count, next_window, &feed, NULL, sink);
    for (size_t i = 0; i < count; i++)
        buffer_free(&feed.texts[i]);
    free(feed.texts);
}

static void merge_group(const Runs *runs, const Run *group, size_t count, Sink sink, bool last_pass)
{
    Job *job = runs->job;
    RunReader *readers = allocate(count, sizeof *readers);
    size_t window = max_size(min_size(window_memory(job), 2 * job->plan.block) / count,
                             min_size(window_memory(job) / count, 16 * KIB));
    window = max_size(window, LEAST_BLOCK);

    for (size_t i = 0; i < count; i++) {
        spill_open(&job->spill, &readers[i].reader, group[i].extent);
        readers[i].packed = group[i].packed;
    }
    if (job->config->mode == MODE_MERGE)
        merge_serially(runs, readers, count, window, sink);
    else
        merge_in_parallel(runs, readers, count, window, sink, last_pass);
    for (size_t i = 0; i < count; i++) {
        spill_close(&readers[i].reader, !last_pass);
        buffer_free(&readers[i].frames);
        buffer_free(&readers[i].window);
    }
    free(readers);
}

static void show_merging(const Runs *runs)
{
    uint64_t total = 0;
    for (size_t i = 0; i < runs->count; i++)
        total += runs->at[i].extent.size;
    progress_phase(&runs->job->progress, "merging", UNIT_BYTES, 0, total);
    runs->job->spill.bytes_read = &runs->job->progress.done;
}

/* Merges neighbours, but no more of them than it takes to get down to `fan_in` runs. */
static void reduce(Runs *runs, size_t fan_in)
{
    size_t kept = 0;
    for (size_t i = 0, count; i < runs->count; i += count) {
        size_t left = runs->count - i, surplus = kept + left - min_size(kept + left, fan_in);
        count = min_size(min_size(fan_in, left), surplus + 1);
        Run run = runs->at[i];
        if (count > 1) {
            merge_group(runs, runs->at + i, count, run_begin(runs), false);
            run = (Run){spill_end(&runs->job->spill), runs->packed};
        }
        runs->at[kept++] = run;
    }
    runs->count = kept;
}

void runs_merge(Runs *runs)
{
    if (runs->count == 0)
        return;
    size_t fan_in = choose_fan_in(runs->job);
    for (show_merging(runs); runs->count > fan_in; show_merging(runs))
        reduce(runs, fan_in);
    merge_group(runs, runs->at, runs->count, outlet_sink(runs->job), true);
    free(runs->at);
}
