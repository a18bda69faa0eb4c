#include "sort/distribute.h"

#include "base/pipeline.h"
#include "engine/sample.h"
#include "sort/splitters.h"

typedef struct {
    Batch *batch;
    Distribution *distribution;
    Splitters splitters;
    Buffer *samples;       /* one for each chunk */
    double sampled_weight; /* the weight that a line of the sample stands for */
    atomic_size_t next;    /* the chunk that is distributed next */
    Progress *progress;
} Distributor;

/*
 * A random byte tends to fall into a long line, and what follows long lines may be all of a kind.
 * So the line that is taken lies a random number of lines further on.
 */
static void sample_chunk(void *context, size_t index)
{
    enum { FARTHEST = 32 };
    const Distributor *distributor = context;
    const Framing *framing = &distributor->batch->parser->framing;
    const Chunk *chunk = &distributor->batch->chunks[index];
    const Span all = chunk_text(distributor->batch, chunk);
    size_t count =
        (size_t)((double)weight_of(chunk->size, chunk->count) / distributor->sampled_weight) + 1;
    const size_t farthest = clamp_size(chunk->count / count / 8, 1, FARTHEST);
    Random random = {index};
    Span rest = all;

    for (size_t i = 0; i < count; i++) {
        size_t share = part_start(all.size, count, i), passed = all.size - rest.size;
        size_t offset = share + random_below(&random, part_start(all.size, count, i + 1) - share);
        if (offset < passed)
            continue;
        rest = span_after(rest, whole_lines(framing, (Span){rest.at, offset - passed}));
        for (size_t skipped = 1 + random_below(&random, farthest); skipped && rest.size; skipped--)
            take_line(framing, &rest);
        Span line = first_line(framing, rest.size ? rest : all);
        if (line.size < STRIDE_SPAN)
            buffer_append(&distributor->samples[index], with_delimiter(line));
    }
}

/* The sample is copied, as distributing moves the lines. */
static void choose_splitters(Distributor *distributor, const Engine *engine, size_t buckets,
                             Buffer *text)
{
    const Batch *batch = distributor->batch;
    distributor->samples = allocate(batch->chunk_count, sizeof(Buffer));
    distributor->sampled_weight = (double)weight_of(batch->held.text, batch->held.lines) /
                                  (double)(buckets * SAMPLED_A_BUCKET);
    team_for(engine->team, batch->chunk_count, sample_chunk, distributor);
    for (size_t i = 0; i < batch->chunk_count; i++) {
        buffer_append(text, buffer_span(&distributor->samples[i]));
        buffer_free(&distributor->samples[i]);
    }
    free(distributor->samples);

    Ordering with_repeats = *batch->parser->ordering;
    Parser parser = *batch->parser;
    with_repeats.unique = false;
    parser.ordering = &with_repeats;
    Sorter sorter = {.parser = &parser,
                     .engine = engine_alone(engine),
                     .key_memory = batch_workspace(batch) / 4};
    sorter_begin(&sorter, count_lines(&parser.framing, buffer_span(text)));
    sorter_add(&sorter, buffer_span(text), NULL);
    sorter_sort(&sorter, (Shared){0});
    sorter.parser = batch->parser;
    const size_t fitting = (size_t)((double)sorter.key_memory / distributor->sampled_weight);
    distributor->splitters = splitters_choose(&sorter, fitting);
    sorter_free(&sorter);
}

/* What one thread needs for a chunk, and uses again for the next. */
typedef struct {
    Buffer lines, buckets, order, places, text, abbreviations;
    Arena normalized_keys;
} Buffers;

INLINE void gather(char *out, const Span *lines, const uint32_t *order, size_t count, Reach reach)
{
    for (size_t i = 0; i < count; i++)
        out = copy_text(out, with_delimiter(lines[order[i]]), reach);
}

static void rearrange(Buffers *buffers, Span text, AbbreviatedKey *abbreviations,
                      const uint32_t *order, size_t count)
{
    const Span *lines = (const void *)buffers->lines.at;
    char *out = buffer_renew(&buffers->text, text.size, 1);
    switch (reach_for(text.size, count)) {
    case SHORT_REACH: gather(out, lines, order, count, SHORT_REACH); break;
    case MEDIUM_REACH: gather(out, lines, order, count, MEDIUM_REACH); break;
    case LONG_REACH: gather(out, lines, order, count, LONG_REACH); break;
    }
    memcpy((char *)text.at, out, text.size);
    if (!abbreviations)
        return;
    const AbbreviatedKey *old = memcpy(buffer_renew(&buffers->abbreviations, count, sizeof *old),
                                       abbreviations, count * sizeof *old);
    for (size_t i = 0; i < count; i++)
        abbreviations[i] = old[order[i]];
}

static BucketOffset end_offset(const Chunk *chunk)
{
    BucketOffset end = bucket_offset(chunk->size, chunk->count);
    assert(offset_bytes(end) == chunk->size && offset_lines(end) == chunk->count);
    return end;
}

/* A counting sort by bucket, which keeps the order of the input within each. */
static void distribute_chunk(const Distributor *distributor, size_t index, Buffers *buffers)
{
    const Batch *batch = distributor->batch;
    const Chunk *chunk = &batch->chunks[index];
    const size_t count = chunk->count, bucket_count = distributor->splitters.bucket_count;
    AbbreviatedKey *abbreviations = batch_abbreviations(batch, chunk->first);
    Span *lines = buffer_renew(&buffers->lines, count + STRIDE_ROOM, sizeof *lines);
    uint16_t *buckets = buffer_renew(&buffers->buckets, count, sizeof *buckets);

    Span rest = chunk_text(batch, chunk);
    for (size_t done = 0, taken; (taken = take_lines(&batch->parser->framing, &rest, lines + done));
         done += taken)
        find_buckets(&distributor->splitters, lines + done,
                     abbreviations ? abbreviations + done : NULL, taken, buckets + done,
                     &buffers->normalized_keys);

    BucketOffset *places = buffer_renew(&buffers->places, bucket_count + 1, sizeof *places);
    memset(places, 0, buffers->places.size);
    bool in_order = true;
    for (size_t i = 0; i < count; i++) {
        places[buckets[i] + 1] += bucket_offset(lines[i].size + 1, 1);
        in_order &= i == 0 || buckets[i - 1] <= buckets[i];
    }
    for (size_t i = 0; i < bucket_count; i++)
        places[i + 1] += places[i];
    assert(places[bucket_count] == end_offset(chunk));
    memcpy(distributor->distribution->offsets + index * (bucket_count + 1), places,
           buffers->places.size);
    if (in_order)
        return;

    uint32_t *order = buffer_renew(&buffers->order, count, sizeof *order);
    for (size_t i = 0; i < count; i++)
        order[offset_lines(places[buckets[i]]++)] = (uint32_t)i;
    rearrange(buffers, chunk_text(batch, chunk), abbreviations, order, count);
}

static void distribute_chunks(void *context, size_t worker)
{
    (void)worker;
    Distributor *distributor = context;
    Buffers buffers = {0};
    for (size_t i; (i = distributor->next++) < distributor->batch->chunk_count;) {
        distribute_chunk(distributor, i, &buffers);
        if (distributor->progress)
            distributor->progress->done += distributor->batch->chunks[i].count;
    }
    buffer_free(&buffers.lines);
    buffer_free(&buffers.buckets);
    buffer_free(&buffers.order);
    buffer_free(&buffers.places);
    buffer_free(&buffers.text);
    buffer_free(&buffers.abbreviations);
    arena_free(&buffers.normalized_keys);
}

/* A thread has a copy of a chunk, and for each line its span, bucket, rank and abbreviated key. */
static size_t choose_threads(const Batch *batch, const Team *team)
{
    size_t heaviest = 0;
    for (const Chunk *each = batch->chunks; each < batch->chunks + batch->chunk_count; each++)
        heaviest = max_size(heaviest, weight_of(each->size, each->count));
    /* The splitters keep a quarter of the workspace. */
    return min_size(threads_within(team, batch_workspace(batch) / 4 * 3, heaviest),
                    batch->chunk_count);
}

static size_t choose_bucket_count(const Batch *batch)
{
    enum { LINES_A_BUCKET = SHRINKABLE(8, 2) * SAMPLED_A_BUCKET };
    size_t weight = weight_of(batch->held.text, batch->held.lines);
    size_t most = min_size(batch->held.lines / LINES_A_BUCKET, BUCKETS_LIMIT);
    /* So that the bucket offsets take no more than a word a line. */
    most = min_size(most, batch->held.lines / max_size(batch->chunk_count, 1));
    /* The sample may take half of the workspace. Each of its lines is held about three times. */
    size_t line = min_size(batch->held.text / max_size(batch->held.lines, 1), STRIDE_SPAN);
    size_t for_sample = max_size(batch_workspace(batch) / 2, SHRINKABLE(128 * KIB, 32 * KIB));
    most = min_size(most, for_sample / SAMPLED_A_BUCKET / weight_of(3 * line, 3));
    return weight <= 2 * batch->grain ? 1 : min_size(weight / batch_grain(batch), most);
}

Distribution distribute_batch(Batch *batch, const Engine *engine, Progress *progress)
{
    size_t buckets = choose_bucket_count(batch);
    Distribution distribution = {.batch = batch, .bucket_count = 1};
    if (buckets < 2) {
        distribution.shared = allocate(1, sizeof(Shared));
        distribution.offsets = allocate(2 * batch->chunk_count, sizeof(BucketOffset));
        for (size_t i = 0; i < batch->chunk_count; i++)
            distribution.offsets[2 * i + 1] = end_offset(&batch->chunks[i]);
        return distribution;
    }

    Distributor distributor = {.batch = batch, .distribution = &distribution, .progress = progress};
    Buffer sample = {0};
    choose_splitters(&distributor, engine, buckets, &sample);
    distribution.bucket_count = distributor.splitters.bucket_count;
    distribution.offsets = reallocate(NULL, batch->chunk_count * (distribution.bucket_count + 1),
                                      sizeof(BucketOffset));
    team_run(engine->team, choose_threads(batch, engine->team), distribute_chunks, &distributor);

    distribution.shared = distributor.splitters.shared;
    distributor.splitters.shared = NULL;
    splitters_free(&distributor.splitters);
    buffer_free(&sample);
    return distribution;
}

void distribution_free(Distribution *distribution)
{
    free(distribution->shared);
    free(distribution->offsets);
}
