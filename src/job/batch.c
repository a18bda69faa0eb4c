#include "job/batch.h"

enum { MARGINS = 2 * SLACK };

void batch_init(Batch *batch, Job *job)
{
    *batch = (Batch){.job = job};
    size_t size = job->plan.memory;
    if (job->previewed_all) /* a word for each byte is the worst case */
        size = min_size(size, job->preview.size * (1 + sizeof(uint64_t)) + MARGINS);
    else if (job->input_size)
        size = min_size(size, job->input_size * (1 + sizeof(uint64_t)) + MARGINS);
    if (!region_map(&batch->region, size, MARGINS))
        out_of_memory();
    job->plan.memory = batch->region.size;
}

void batch_clear(Batch *batch)
{
    batch->count = batch->text_size = batch->landmark_count = 0;
    if (batch->region.size > batch->job->plan.memory) { /* it had grown for a long line */
        region_unmap(&batch->region);
        if (!region_map(&batch->region, batch->job->plan.memory, LEAST_BLOCK))
            out_of_memory();
    }
}

void batch_free(Batch *batch)
{
    region_unmap(&batch->region);
    free(batch->landmarks);
}

bool batch_holds(Batch *batch, size_t text_size, size_t keys_size, const char *path)
{
    size_t needed = text_size + keys_size + MARGINS;
    if (needed > batch->region.size && batch->count == 0) {
        region_unmap(&batch->region);
        if (!region_map(&batch->region, needed, needed))
            die_of_long_line(path, text_size);
    }
    return needed <= batch->region.size;
}

/* So that --count sees the input in its own order. */
static void reverse(uint64_t *keys, size_t n)
{
    for (size_t i = 0; i < n / 2; i++) {
        uint64_t key = keys[i];
        keys[i] = keys[n - 1 - i];
        keys[n - 1 - i] = key;
    }
}

static void sort_integers(Batch *batch, Progress *progress)
{
    Job *job = batch->job;
    Engine engine = job_engine(job);
    void *keys = batch_keys(batch, batch->count);

    engine.sorted = progress ? &progress->done : NULL;
    if (job->config->report)
        engine_count(&engine, keys, batch->count, &job->effort.counts);
    else if (batch->layout.width == sizeof(uint32_t))
        engine_sort32(&engine, keys, batch->count);
    else
        engine_sort64(&engine, keys, batch->count);
}

static void advise_on_lines(Batch *batch)
{
    for (size_t i = 0; i < batch->landmark_count; i++) {
        const Landmark *landmark = &batch->landmarks[i];
        size_t end = i + 1 < batch->landmark_count ? landmark[1].offset : batch->text_size;
        Span text = {batch_text(batch) + landmark->offset, end - landmark->offset};
        advise(batch->job, &batch->findings, text, landmark->place);
    }
}

static LineMap map_lines(const Batch *batch)
{
    size_t typical = batch->text_size / max_size(batch->count, 1) * 5 / 4;
    /* An offset takes at least seven bits, so that eight bytes of code fill any prefix. */
    return (LineMap){batch_text(batch), batch_text(batch) + batch->text_size,
                     low_bits(max_size(bit_width(batch->text_size), 7)),
                     min_size(typical, 127) | 31, batch->job->framing};
}

void batch_sort(Batch *batch, Progress *progress)
{
    if (progress)
        progress_phase(progress, "sorting", UNIT_LINES, 0, batch->count);
    batch->job->effort.lines += batch->count;
    if (batch->job->config->report)
        reverse(batch_keys(batch, batch->count), batch->count);

    if (batch->integers) {
        sort_integers(batch, progress);
    } else {
        batch->map = map_lines(batch);
        sort_lines(batch, progress);
        advise_on_lines(batch);
    }
}
