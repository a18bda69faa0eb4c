/* Each thread sorts a bucket and writes it when its turn comes, while the others sort the next. */
#include "base/pipeline.h"
#include "parse/unique.h"
#include "sort/select.h"
#include "sort/writers.h"

typedef struct {
    Distribution distribution;
    Engine engine;
    bool *wanted; /* for each bucket, or NULL if all are */
    size_t claimed;
    size_t memory, share; /* for all threads, and for one */
    size_t out_size;      /* the most text that a thread has ready before its turn */
    Sink sink;
    Progress *progress;
    atomic_bool satisfied; /* the sink wants no more */
} Buckets;

typedef struct {
    size_t bucket;
    Amounts amounts;
    Buffer fragments, out;
    Sorter sorter;
    Prepared prepared;
} Worker;

static bool claim(void *context, void *state)
{
    Buckets *buckets = context;
    Worker *worker = state;
    const size_t count = buckets->distribution.bucket_count;
    while (buckets->wanted && buckets->claimed < count && !buckets->wanted[buckets->claimed])
        buckets->claimed++;
    if (buckets->satisfied || buckets->claimed == count)
        return false;
    worker->bucket = buckets->claimed++;
    worker->amounts = (Amounts){0};
    worker->fragments.size = 0;
    for (size_t i = 0; i < buckets->distribution.batch->chunk_count; i++) {
        Fragment fragment = fragment_of(&buckets->distribution, worker->bucket, i);
        worker->amounts.text += fragment.text.size;
        worker->amounts.lines += fragment.count;
        if (fragment.count)
            *(Fragment *)buffer_extend(&worker->fragments, 1, sizeof fragment) = fragment;
    }
    return true;
}

/* Whether the bucket's lines are known to tie on all keys. */
static bool all_tie(const Distribution *distribution, size_t bucket)
{
    return distribution->shared[bucket].key == distribution->batch->parser->ordering->count;
}

/* A sink that prepares lines may make two more copies of them. */
static size_t out_copies(Sink sink)
{
    return sink.prepare ? 3 : 1;
}

/*
 * What a line needs beside its normalized key, if ties are ranked by transformed keys (ties.c).
 * With less, too many are left to strcoll(), and the sort is no faster than GNU's.
 */
static size_t transformed_key_memory(const Ordering *ordering)
{
    enum { FOR_A_LINE = 48 };
    for (size_t i = 0; i < ordering->count; i++)
        if (ordering->keys[i].order->transform)
            return FOR_A_LINE;
    return 0;
}

/*
 * The memory for the claimed bucket. It also sets the limit for normalized keys: half of what the
 * rest leaves of the thread's share, but no less than they usually take.
 */
static size_t need(void *context, void *state)
{
    enum { LEAST_KEY_MEMORY = SHRINKABLE(64 * KIB, 2 * KIB) };
    const Buckets *buckets = context;
    const Batch *batch = buckets->distribution.batch;
    Worker *worker = state;
    const Amounts bucket = worker->amounts;
    size_t size = worker->fragments.size + batch_line_memory(batch) +
                  out_copies(buckets->sink) * min_size(buckets->out_size, bucket.text);
    if (all_tie(&buckets->distribution, worker->bucket))
        return size;

    size += sorter_memory(bucket.lines);
    const Ordering *ordering = batch->parser->ordering;
    const size_t keys = bucket.text + bucket.lines * transformed_key_memory(ordering);
    size_t usual =
        ordering->keys->plain ? 0 : max_size(min_size(keys, buckets->memory / 4), LEAST_KEY_MEMORY);
    worker->sorter.key_memory = max_size(less_or_zero(buckets->share, size) / 2, usual);
    return size + worker->sorter.key_memory;
}

/* Fragments are too short for the processor's own prefetching to set in. */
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
    const Fragment *fragments = (const void *)worker->fragments.at;
    const size_t count = worker->fragments.size / sizeof *fragments;
    if (all_tie(distribution, worker->bucket))
        return;

    Sorter *sorter = &worker->sorter;
    sorter->parser = distribution->batch->parser;
    sorter->engine = buckets->engine;
    sorter_begin(sorter, worker->amounts.lines);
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
        buckets->progress->done += worker->amounts.lines;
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
                       .sink = sink,
                       .progress = progress};
    if (batch->ranks && batch->held.numbers == 0) /* Ranks among exceptions are not known. */
        buckets.wanted = select_buckets(&buckets.distribution);
    /* With one bucket nobody waits for a turn, so a small buffer will do. */
    Team *team = buckets.distribution.bucket_count > 1 ? engine->team : NULL;
    buckets.memory = batch_workspace(batch);
    buckets.share = buckets.memory / team_size(team);
    buckets.out_size = buckets.distribution.bucket_count > 1
                           ? min_size(2 * max_size(batch->grain, batch_grain(batch)),
                                      buckets.share / 2 / out_copies(sink))
                           : 0;
    buckets.out_size = max_size(buckets.out_size, SMALL_OUT_SIZE);

    if (progress)
        progress_phase(progress, "writing", UNIT_LINES, 0, batch->held.lines);
    Pipeline steps = {.claim = claim,
                      .need = need,
                      .work = sort_bucket,
                      .commit = write_bucket,
                      .release = release,
                      .state_size = sizeof(Worker),
                      .memory = buckets.memory};
    pipeline_run(&steps, team, &buckets);
    distribution_free(&buckets.distribution);
    free(buckets.wanted);
}
