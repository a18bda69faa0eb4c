/* Each thread sorts a bucket and writes it when its turn comes, while the others sort the next. */
#include "base/pipeline.h"
#include "parse/unique.h"
#include "sort/distribute.h"
#include "sort/writers.h"

typedef struct {
    Distribution distribution;
    Engine engine;
    size_t claimed, out_size;
    Sink sink;
    Progress *progress;
    atomic_bool satisfied;
} Buckets;

typedef struct {
    size_t bucket, lines;
    Buffer fragments, out;
    Sorter sorter;
    Prepared prepared;
} Worker;

static bool claim(void *context, void *state)
{
    Buckets *buckets = context;
    ((Worker *)state)->bucket = buckets->claimed;
    return !buckets->satisfied && buckets->claimed++ < buckets->distribution.bucket_count;
}

static bool all_tie(const Distribution *distribution, size_t bucket)
{
    return distribution->shared[bucket].key == distribution->batch->parser->ordering->count;
}

/* Fragments are too short for the processor to see that they are read in order. */
static void prefetch_fragment(const Fragment *fragment)
{
    enum { CACHE_LINE = 64, MOST = 2 * KIB };
    for (size_t i = 0; i < min_size(fragment->text.size + CACHE_LINE, MOST); i += CACHE_LINE)
        __builtin_prefetch(fragment->text.at + i);
    for (size_t i = 0; fragment->abbreviations &&
                       i < min_size(fragment->count * sizeof(AbbreviatedKey) + CACHE_LINE, MOST);
         i += CACHE_LINE)
        __builtin_prefetch((const char *)fragment->abbreviations + i);
}

static void sort_bucket(void *context, void *state)
{
    enum { AHEAD = 2 };
    const Buckets *buckets = context;
    const Distribution *distribution = &buckets->distribution;
    Worker *worker = state;
    Fragment *fragments =
        buffer_renew(&worker->fragments, distribution->batch->chunk_count, sizeof *fragments);
    size_t count = 0;

    worker->lines = 0;
    for (size_t i = 0; i < distribution->batch->chunk_count; i++) {
        fragments[count] = fragment_of(distribution, worker->bucket, i);
        worker->lines += fragments[count].count;
        count += fragments[count].count > 0;
    }
    worker->fragments.size = count * sizeof *fragments;
    if (all_tie(distribution, worker->bucket))
        return;

    Sorter *sorter = &worker->sorter;
    sorter->parser = distribution->batch->parser;
    sorter->engine = buckets->engine;
    sorter_begin(sorter, worker->lines);
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count)
            prefetch_fragment(&fragments[i + AHEAD]);
        sorter_add(sorter, fragments[i].text, fragments[i].abbreviations);
    }
    sorter_sort(sorter, distribution->shared[worker->bucket]);
    ledger_book(sorter->parser->ledger, DROPPED, sorter->dropped);
    sorter_render(sorter, &worker->out, buckets->out_size);
    sink_prepare(buckets->sink, buffer_span(&worker->out), &worker->prepared);
}

static bool write_first_only(const Buckets *buckets, const Fragment *fragments, size_t count)
{
    const Parser *parser = buckets->distribution.batch->parser;
    Span kept = first_line(&parser->framing, fragments->text);
    Totals dropped = {0};
    for (size_t i = 0; i < count; i++)
        drop_duplicates(parser, kept, span_after(fragments[i].text, i ? 0 : kept.size + 1),
                        &dropped);
    ledger_book(parser->ledger, DROPPED, dropped);
    return sink_write(buckets->sink, with_delimiter(kept));
}

/* Lines that all tie are in order as they stand, however many they are. */
static bool write_ties(const Buckets *buckets, Worker *worker)
{
    const Fragment *fragments = (const void *)worker->fragments.at;
    size_t count = worker->fragments.size / sizeof *fragments;
    if (count && buckets->distribution.batch->parser->ordering->unique)
        return write_first_only(buckets, fragments, count);

    Buffer *out = &worker->out;
    out->size = 0;
    for (size_t i = 0; i < count; i++) {
        if (out->size + fragments[i].text.size < buckets->out_size / 4) {
            buffer_append(out, fragments[i].text);
            continue;
        }
        if (!sink_write(buckets->sink, buffer_span(out)) ||
            !sink_write(buckets->sink, fragments[i].text))
            return false;
        out->size = 0;
    }
    return sink_write(buckets->sink, buffer_span(out));
}

static void write_bucket(void *context, void *state)
{
    Buckets *buckets = context;
    Worker *worker = state;
    if (buckets->satisfied)
        return;
    bool wanted = all_tie(&buckets->distribution, worker->bucket)
                      ? write_ties(buckets, worker)
                      : sink_write_prepared(buckets->sink, &worker->prepared) &&
                            sorter_write_rest(&worker->sorter, &worker->out, buckets->out_size,
                                              buckets->sink);
    buckets->satisfied = !wanted;
    if (buckets->progress)
        buckets->progress->done += worker->lines;
}

static void release(void *context, void *state)
{
    (void)context;
    Worker *worker = state;
    buffer_free(&worker->fragments);
    buffer_free(&worker->out);
    prepared_free(&worker->prepared);
    sorter_free(&worker->sorter);
}

void write_text(Batch *batch, const Merger *merger, Sink sink, Progress *progress)
{
    enum { SMALL_OUT_SIZE = SHRINKABLE(64 * KIB, 256) };
    const Engine *engine = &merger->engine;
    if (progress)
        progress_phase(progress, "sorting", UNIT_LINES, 0, batch->held.lines);
    Buckets buckets = {.distribution = distribute_batch(batch, engine, progress),
                       .engine = engine_alone(engine),
                       .out_size = 2 * max_size(batch->grain, batch_grain(batch)),
                       .sink = sink,
                       .progress = progress};
    if (buckets.distribution.bucket_count ==
        1) /* nobody waits for the turn, so a small buffer will do */
        buckets.out_size = SMALL_OUT_SIZE;
    if (progress)
        progress_phase(progress, "writing", UNIT_LINES, 0, batch->held.lines);
    Pipeline steps = {.claim = claim,
                      .work = sort_bucket,
                      .commit = write_bucket,
                      .release = release,
                      .state_size = sizeof(Worker)};
    pipeline_run(&steps, buckets.distribution.bucket_count > 1 ? engine->team : NULL, &buckets);
    distribution_free(&buckets.distribution);
}
