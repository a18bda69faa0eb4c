#include "sort/deal.h"

#include "engine/sample.h"
#include "sort/pivots.h"

typedef struct {
    Batch *batch;
    Deal *deal;
    Pivots pivots;
    Buffer *samples;       /* one for each stretch */
    double sampled_weight; /* the weight that a line of the sample stands for */
    atomic_size_t next;
    Progress *progress;
} Dealing;

/* The line after a random byte is as likely to be short as long, unlike the line around it. */
static void sample_stretch(void *context, size_t index)
{
    const Dealing *dealing = context;
    const Framing *framing = &dealing->batch->parser->framing;
    const Stretch *stretch = &dealing->batch->stretches[index];
    const Span all = stretch_text(dealing->batch, stretch);
    size_t count =
        (size_t)((double)weight_of(stretch->size, stretch->count) / dealing->sampled_weight) + 1;
    Random random = {index};
    Span rest = all;

    for (size_t i = 0; i < count; i++) {
        size_t share = part_start(all.size, count, i), passed = all.size - rest.size;
        size_t offset = share + random_below(&random, part_start(all.size, count, i + 1) - share);
        if (offset < passed)
            continue;
        rest = span_after(rest, whole_lines(framing, (Span){rest.at, offset - passed}));
        take_line(framing, &rest);
        Span line = first_line(framing, rest.size ? rest : all);
        if (line.size < STRIDE_SPAN)
            buffer_append(&dealing->samples[index], with_delimiter(line));
    }
}

/* The sample is copied, as dealing moves the lines. */
static void choose_pivots(Dealing *dealing, const Engine *engine, size_t buckets, Buffer *text)
{
    const Batch *batch = dealing->batch;
    dealing->samples = allocate(batch->stretch_count, sizeof(Buffer));
    dealing->sampled_weight = (double)weight_of(batch->held.text, batch->held.lines) /
                              (double)(buckets * SAMPLED_A_BUCKET);
    team_for(engine->team, batch->stretch_count, sample_stretch, dealing);
    for (size_t i = 0; i < batch->stretch_count; i++) {
        buffer_append(text, buffer_span(&dealing->samples[i]));
        buffer_free(&dealing->samples[i]);
    }
    free(dealing->samples);

    Ordering with_repeats = *batch->parser->ordering;
    Parser parser = *batch->parser;
    with_repeats.unique = false;
    parser.ordering = &with_repeats;
    Sorter sorter = {.parser = &parser, .engine = engine_alone(engine)};
    sorter_begin(&sorter, count_lines(&parser.framing, buffer_span(text)));
    sorter_add(&sorter, buffer_span(text), NULL);
    sorter_sort(&sorter, (Shared){0});
    sorter.parser = batch->parser;
    dealing->pivots = pivots_choose(&sorter);
    sorter_free(&sorter);
}

/* What one thread deals with. */
typedef struct {
    Buffer lines, buckets, order, places, text, prefixes;
    Arena codes;
} Hands;

INLINE void gather(char *out, const Span *lines, const uint32_t *order, size_t count, Reach reach)
{
    for (size_t i = 0; i < count; i++)
        out = copy_text(out, with_delimiter(lines[order[i]]), reach);
}

static void rearrange(Hands *hands, Span text, Prefix *prefixes, const uint32_t *order,
                      size_t count)
{
    const Span *lines = (const void *)hands->lines.at;
    char *out = buffer_renew(&hands->text, text.size, 1);
    switch (reach_for(text.size, count)) {
    case SHORT_REACH: gather(out, lines, order, count, SHORT_REACH); break;
    case MEDIUM_REACH: gather(out, lines, order, count, MEDIUM_REACH); break;
    case LONG_REACH: gather(out, lines, order, count, LONG_REACH); break;
    }
    memcpy((char *)text.at, out, text.size);
    if (!prefixes)
        return;
    const Prefix *old =
        memcpy(buffer_renew(&hands->prefixes, count, sizeof *old), prefixes, count * sizeof *old);
    for (size_t i = 0; i < count; i++)
        prefixes[i] = old[order[i]];
}

static Seam seam_of_end(const Stretch *stretch)
{
    Seam end = seam_at(stretch->size, stretch->count);
    assert(seam_offset(end) == stretch->size && seam_line(end) == stretch->count);
    return end;
}

static void deal_stretch(const Dealing *dealing, size_t index, Hands *hands)
{
    const Batch *batch = dealing->batch;
    const Stretch *stretch = &batch->stretches[index];
    const size_t count = stretch->count, bucket_count = dealing->pivots.bucket_count;
    Prefix *prefixes = batch_prefixes(batch, stretch->first);
    Span *lines = buffer_renew(&hands->lines, count + STRIDE_ROOM, sizeof *lines);
    uint16_t *buckets = buffer_renew(&hands->buckets, count, sizeof *buckets);

    Span rest = stretch_text(batch, stretch);
    for (size_t done = 0, taken; (taken = take_lines(&batch->parser->framing, &rest, lines + done));
         done += taken)
        find_buckets(&dealing->pivots, lines + done, prefixes ? prefixes + done : NULL, taken,
                     buckets + done, &hands->codes);

    Seam *places = buffer_renew(&hands->places, bucket_count + 1, sizeof *places);
    memset(places, 0, hands->places.size);
    bool in_order = true;
    for (size_t i = 0; i < count; i++) {
        places[buckets[i] + 1] += seam_at(lines[i].size + 1, 1);
        in_order &= i == 0 || buckets[i - 1] <= buckets[i];
    }
    for (size_t i = 0; i < bucket_count; i++)
        places[i + 1] += places[i];
    assert(places[bucket_count] == seam_of_end(stretch));
    memcpy(dealing->deal->seams + index * (bucket_count + 1), places, hands->places.size);
    if (in_order)
        return;

    uint32_t *order = buffer_renew(&hands->order, count, sizeof *order);
    for (size_t i = 0; i < count; i++)
        order[seam_line(places[buckets[i]]++)] = (uint32_t)i;
    rearrange(hands, stretch_text(batch, stretch), prefixes, order, count);
}

static void deal_stretches(void *context, size_t worker)
{
    (void)worker;
    Dealing *dealing = context;
    Hands hands = {0};
    for (size_t i; (i = dealing->next++) < dealing->batch->stretch_count;) {
        deal_stretch(dealing, i, &hands);
        if (dealing->progress)
            dealing->progress->done += dealing->batch->stretches[i].count;
    }
    buffer_free(&hands.lines);
    buffer_free(&hands.buckets);
    buffer_free(&hands.order);
    buffer_free(&hands.places);
    buffer_free(&hands.text);
    buffer_free(&hands.prefixes);
    arena_free(&hands.codes);
}

static size_t choose_bucket_count(const Batch *batch)
{
    enum { LINES_A_BUCKET = SHRINKABLE(8, 2) * SAMPLED_A_BUCKET };
    size_t weight = weight_of(batch->held.text, batch->held.lines);
    size_t most = min_size(batch->held.lines / LINES_A_BUCKET, BUCKETS_LIMIT);
    /* So that the seams take no more than a word a line. */
    most = min_size(most, batch->held.lines / max_size(batch->stretch_count, 1));
    return weight <= 2 * batch->grain ? 1 : min_size(weight / batch_grain(batch), most);
}

Deal deal_batch(Batch *batch, const Engine *engine, Progress *progress)
{
    size_t buckets = choose_bucket_count(batch);
    Deal deal = {.batch = batch, .bucket_count = 1};
    if (buckets < 2) {
        deal.shared = allocate(1, sizeof(Shared));
        deal.seams = allocate(2 * batch->stretch_count, sizeof(Seam));
        for (size_t i = 0; i < batch->stretch_count; i++)
            deal.seams[2 * i + 1] = seam_of_end(&batch->stretches[i]);
        return deal;
    }

    Dealing dealing = {.batch = batch, .deal = &deal, .progress = progress};
    Buffer sample = {0};
    choose_pivots(&dealing, engine, buckets, &sample);
    deal.bucket_count = dealing.pivots.bucket_count;
    deal.seams = reallocate(NULL, batch->stretch_count * (deal.bucket_count + 1), sizeof(Seam));
    team_run(engine->team, batch->stretch_count, deal_stretches, &dealing);

    deal.shared = dealing.pivots.shared;
    dealing.pivots.shared = NULL;
    pivots_free(&dealing.pivots);
    buffer_free(&sample);
    return deal;
}

void deal_free(Deal *deal)
{
    free(deal->shared);
    free(deal->seams);
}
