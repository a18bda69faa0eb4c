#include "job/merge_lines.h"

#include "job/tournament.h"

typedef struct {
    Span rest;
    bool ended;
    Head head;
} Cursor;

typedef struct {
    Job *job;
    size_t count;
    Cursor *cursors;
    Refill *refill;
    void *context;
    Piece *pieces;
    Buffer *out;
    Sink sink; /* if it has none, all stays in `out` */
    KeptHead kept;
    size_t ended;
} Merge;

static bool goes_first(void *context, size_t run, size_t other)
{
    Merge *merge = context;
    Job *job = merge->job;
    const Cursor *a = &merge->cursors[run], *b = &merge->cursors[other];
    if (a->ended || b->ended)
        return b->ended;
    if (job->config->report)
        job->effort.merging++;
    return head_compare(&job->ordering, &a->head, &b->head) < (run < other);
}

INLINE Player next_line(Merge *merge, size_t run)
{
    const Job *job = merge->job;
    Cursor *cursor = &merge->cursors[run];
    if (cursor->rest.size == 0 && merge->refill)
        cursor->rest = merge->refill(merge->context, run);
    if (cursor->rest.size == 0) {
        cursor->ended = true;
        merge->ended++;
        return (Player){UINT64_MAX, run};
    }
    Span line = take_line(&job->framing, &cursor->rest);
    if (merge->pieces)
        load_watched(job, &merge->pieces[run].findings, &cursor->head, line);
    else
        head_load(&cursor->head, &job->ordering, line);
    /* Under --count every match goes to the umpire, who counts it. */
    return (Player){job->config->report ? 0 : cursor->head.prefix, run};
}

static bool is_repeat(Merge *merge, size_t run)
{
    Job *job = merge->job;
    const Head *head = &merge->cursors[run].head, *kept = &merge->kept.head;
    if (!holds_head(&merge->kept) || head_compare(&job->ordering, kept, head) != 0) {
        head_copy(&merge->kept, head);
        return false;
    }
    Findings findings = NO_FINDINGS;
    inspect_repeat(job, merge->pieces ? &merge->pieces[run].findings : &findings, kept->line,
                   head->line);
    if (findings.at[FOUND_DROPPED])
        advise(job, &findings, (Span){head->line.at, head->line.size + 1}, (Place){0});
    return true;
}

static void flush(Merge *merge)
{
    merge->sink.write(merge->sink.context, buffer_span(merge->out));
    merge->out->size = 0;
}

/* Returns false if no more is wanted. */
INLINE bool put(Merge *merge, Span lines)
{
    const size_t flush_at = merge->job->plan.block;
    Buffer *out = merge->out;
    if (!merge->sink.write || out->size + lines.size < flush_at) {
        copy_text(buffer_reserve(out, lines.size), lines, LONG_REACH);
        out->size += lines.size;
        return true;
    }
    flush(merge);
    if (lines.size < flush_at / 2)
        buffer_append(out, lines);
    else
        merge->sink.write(merge->sink.context, lines);
    return !merge->pieces || !outlet_is_full(merge->job);
}

static void put_rest(Merge *merge, size_t run)
{
    const Cursor *cursor = &merge->cursors[run];
    Span rest = span_between(cursor->head.line.at, span_end(cursor->rest));
    while (rest.size && put(merge, rest) && merge->refill)
        rest = merge->refill(merge->context, run);
}

static void merge_cursors(Merge *merge)
{
    Job *job = merge->job;
    Tournament tree = {allocate(3 * merge->count, sizeof(Player)), merge->count};
    Player *winners = tree.losers + tree.runs;

    const bool unique = job->config->unique;
    /* Whether even the last stream has to go line by line. */
    const bool watchful = unique || (merge->pieces && job->ordering.keys->order == &order_numeric);

    for (size_t run = 0; run < tree.runs; run++)
        winners[tree.runs + run] = next_line(merge, run);
    for (Player winner = tournament_start(tree, winners, goes_first, merge);
         !merge->cursors[winner.run].ended;
         winner = tournament_replay(tree, next_line(merge, winner.run), goes_first, merge)) {
        if (merge->ended + 1 == tree.runs && !watchful) {
            put_rest(merge, winner.run);
            break;
        }
        Span line = merge->cursors[winner.run].head.line;
        if (!(unique && is_repeat(merge, winner.run)) &&
            !put(merge, (Span){line.at, line.size + 1}))
            break;
    }
    free(tree.losers);
    free(merge->cursors);
    buffer_free(&merge->kept.text);
}

void merge_streams(Job *job, size_t count, Refill *refill, void *context, Piece *pieces, Sink sink)
{
    Buffer out = {0};
    Merge merge = {job,  count, allocate(count, sizeof(Cursor)), refill, context, pieces,
                   &out, sink};
    merge_cursors(&merge);
    flush(&merge);
    buffer_free(&out);
}

void merge_texts(Job *job, const Buffer *texts, size_t count, Buffer *out)
{
    Merge merge = {job, 0, allocate(count, sizeof(Cursor)), .out = out};
    for (size_t i = 0; i < count; i++)
        if (texts[i].size)
            merge.cursors[merge.count++].rest = buffer_span(&texts[i]);
    merge_cursors(&merge);
}
