/*
 * --tally=most and --quantiles. Neither can write a line before it has seen the whole group, as the
 * commonest line may come last, and a rank depends on the number of lines. So this sink holds one
 * group at a time, and at its end passes on the entries that are wanted. An entry is a line of the
 * result, which under --tally starts with a count.
 *
 * --tally=most needs no second sort. Each count has a queue of its entries, which arrive in sorted
 * order, and the queues are read from the highest count down:
 *
 *     2 a, 3 b, 2 c, 1 d   ->   3: b   2: a c   1: d   ->   3 b, 2 a, 2 c, 1 d
 *
 * There are few queues, since k different counts take k (k + 1) / 2 lines of input. Without
 * --tally=most, all entries go into one queue. And if the sort has worked out the ranks in advance
 * (sort/select.h), nothing is held at all.
 */
#include "sinks/stage.h"

/* The first entries of a queue may be on disk. There and in memory, each follows its size. */
typedef struct {
    uint64_t count, entries;
    Buffer spilled; /* an array of Extent */
    Buffer held;
} Queue;

typedef struct {
    Stage stage;
    RankingRules rules;

    Buffer first;  /* a copy of the group's first line */
    Queue *queues; /* by falling count */
    size_t queue_count;
    uint64_t entries;
    size_t held; /* bytes in memory */

    uint64_t rank; /* of the latest entry that was offered */
    size_t picked; /* how many of the ranks have been written */
    _Atomic uint64_t bytes_read;
} Ranking;

/* Takes the entries of a group in their final order. Two quantiles may pick the same one. */
static void offer(Ranking *ranking, Span entry)
{
    const Ranks *ranks = ranking->rules.ranks;
    if (++ranking->rank <= ranking->rules.top && ranks->count == 0)
        stage_put(&ranking->stage, entry);
    for (; ranking->picked < ranks->count && ranks->at[ranking->picked] == ranking->rank;
         ranking->picked++)
        stage_put(&ranking->stage, entry);
}

/* Returns false if a size reaches beyond the end. */
static bool offer_stored(Ranking *ranking, Span stored)
{
    for (size_t size; stored.size > sizeof size; stored = span_after(stored, size)) {
        memcpy(&size, stored.at, sizeof size);
        stored = span_after(stored, sizeof size);
        if (size > stored.size)
            return false;
        offer(ranking, (Span){stored.at, size});
    }
    return stored.size == 0;
}

static void offer_queue(Ranking *ranking, const Queue *queue)
{
    const Extent *extents = (const void *)queue->spilled.at;
    ranking->rules.spill.bytes_read = &ranking->bytes_read;
    for (size_t i = 0; i < queue->spilled.size / sizeof *extents; i++) {
        Buffer stored = {0};
        SpillReader reader;
        spill_open(&ranking->rules.spill, &reader, extents[i]);
        spill_read(&reader, buffer_extend(&stored, extents[i].size, 1), extents[i].size);
        if (!offer_stored(ranking, buffer_span(&stored)))
            spill_die_damaged(&reader);
        spill_close(&reader);
        spill_reclaim(extents[i]);
        buffer_free(&stored);
    }
    offer_stored(ranking, buffer_span(&queue->held));
}

static void drop_last_queue(Ranking *ranking)
{
    Queue *queue = &ranking->queues[--ranking->queue_count];
    ranking->entries -= queue->entries;
    ranking->held -= queue->held.size;
    buffer_free(&queue->spilled);
    buffer_free(&queue->held);
}

static void end_group(Ranking *ranking)
{
    if (ranking->entries == 0)
        return;
    ranks_compute(ranking->rules.ranks, min_size(ranking->entries, ranking->rules.top));
    for (size_t i = 0; i < ranking->queue_count; i++)
        offer_queue(ranking, &ranking->queues[i]);
    if (ranking->rank != ranking->entries)
        die_of_failed_check("%lu lines were held back, but %lu were found again", ranking->entries,
                            ranking->rank);
    while (ranking->queue_count)
        drop_last_queue(ranking);
    ranking->rank = ranking->picked = 0;
}

/* Frees at least half of the memory. Short queues are not worth a write, and stay. */
static void spill_long_queues(Ranking *ranking)
{
    assert(ranking->queue_count > 0);
    const size_t least = divide_up(ranking->held, 2 * ranking->queue_count);
    Spill *spill = &ranking->rules.spill;
    for (Queue *queue = ranking->queues; queue < ranking->queues + ranking->queue_count; queue++) {
        if (queue->held.size < least)
            continue;
        spill_begin(spill);
        spill_write(spill, span_of(""), buffer_span(&queue->held));
        *(Extent *)buffer_extend(&queue->spilled, 1, sizeof(Extent)) = spill_end(spill);
        ranking->held -= queue->held.size;
        buffer_free(&queue->held);
    }
}

/*
 * A linear search will do: it passes fewer than `count` queues, and the entry stands for `count`
 * lines.
 */
static Queue *queue_for(Ranking *ranking, uint64_t count)
{
    size_t i = ranking->queue_count;
    while (i && ranking->queues[i - 1].count < count)
        i--;
    if (i && ranking->queues[i - 1].count == count)
        return &ranking->queues[i - 1];
    Queue *queues = ranking->queues = grow(ranking->queues, ranking->queue_count, sizeof *queues);
    memmove(&queues[i + 1], &queues[i], (ranking->queue_count++ - i) * sizeof *queues);
    queues[i] = (Queue){.count = count};
    return &queues[i];
}

static const Queue *last_queue(const Ranking *ranking)
{
    return &ranking->queues[ranking->queue_count - 1];
}

static void hold(void *context, Tallied entry)
{
    enum { OVERHEAD = 3 }; /* Buffers have room to grow, and an extent is read beside them. */
    Ranking *ranking = context;
    const RankingRules *rules = &ranking->rules;
    const uint64_t count = rules->most_first ? entry.count : 0;
    if (begins_group(&rules->per, kept_line(&ranking->first), entry.line)) {
        end_group(ranking);
        buffer_assign(&ranking->first, with_delimiter(entry.line));
    }
    if (ranking->entries >= rules->top && (rules->top == 0 || count <= last_queue(ranking)->count))
        return;

    Queue *queue = queue_for(ranking, count);
    buffer_append(&queue->held, (Span){(const char *)&entry.text.size, sizeof entry.text.size});
    buffer_append(&queue->held, entry.text);
    ranking->held += sizeof entry.text.size + entry.text.size;
    queue->entries++;
    ranking->entries++;

    if (ranking->entries - last_queue(ranking)->entries >= rules->top)
        drop_last_queue(ranking);
    if (ranking->held > rules->memory / OVERHEAD)
        spill_long_queues(ranking);
}

static void take_entry(Stage *stage, Span line)
{
    Ranking *ranking = (Ranking *)stage;
    if (ranking->rules.ranks->in_advance)
        offer(ranking, with_delimiter(line));
    else
        hold(ranking, (Tallied){.text = with_delimiter(line), .line = line});
}

static void end_ranking(Stage *stage)
{
    Ranking *ranking = (Ranking *)stage;
    end_group(ranking);
    spill_free(&ranking->rules.spill);
    buffer_free(&ranking->first);
    free(ranking->queues);
}

Sink ranking_sink(RankingRules rules, Sink next)
{
    const Ranking ranking = {{rules.framing, next, take_entry, end_ranking}, rules};
    Sink sink = stage_sink(&ranking.stage, sizeof ranking);
    sink.write_tallied = hold;
    return sink;
}
