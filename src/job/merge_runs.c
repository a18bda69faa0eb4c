/*
 * Merging runs on all threads. Whatever in the runs' windows goes before the least of their last
 * lines can be merged without knowing the rest. One thread takes that slice, the next thread the
 * next one, and the slices go out in order.
 */
#include "base/pipeline.h"
#include "job/merge_lines.h"
#include "job/runs.h"
#include "job/tournament.h"

typedef struct {
    const Runs *runs;
    RunReader *readers;
    size_t count, window;
    Sink sink;
    bool last_pass;
} Merge;

typedef struct {
    Buffer *parts; /* one from each run */
    Buffer keys, out;
} Slice;

/* A record is a line, or a 64-bit key if the runs are packed. */

static Span last_record(const Runs *runs, Span records)
{
    if (runs->packed)
        return span_after(records, records.size - sizeof(uint64_t));
    return last_line(&runs->job->framing, records);
}

static int compare_records(const Runs *runs, Span a, Span b)
{
    if (runs->job->config->report)
        runs->job->effort.merging++;
    if (runs->packed)
        return THREE_WAY(key_at(a.at, 0, sizeof(uint64_t)), key_at(b.at, 0, sizeof(uint64_t)));
    return ordering_compare(&runs->job->ordering, 0, a, b);
}

/* The size of the records below the bound, or up to it. */
static size_t size_below(const Runs *runs, Span records, Span bound, bool or_equal)
{
    const Framing *framing = &runs->job->framing;
    for (Span open = records;;) {
        if (open.size == 0)
            return (size_t)(open.at - records.at);
        Span half = {open.at, open.size / 2};
        size_t skipped = runs->packed ? half.size / 8 * 8 : whole_lines(framing, half);
        Span rest = span_after(open, skipped);
        Span record = runs->packed ? (Span){rest.at, 8} : first_line(framing, rest);
        if (compare_records(runs, record, bound) < or_equal)
            open = span_after(rest, record.size + !runs->packed);
        else
            open.size = skipped;
    }
}

static Span records_of(const RunReader *reader)
{
    return (Span){reader->window.at, reader->whole};
}

static bool claim(void *context, void *state)
{
    Merge *merge = context;
    Slice *slice = state;
    const Runs *runs = merge->runs;
    size_t bounding = merge->count, total = 0;
    Span bound = {0};

    for (size_t i = 0; i < merge->count; i++) {
        RunReader *reader = &merge->readers[i];
        run_fill(runs, reader, merge->window);
        Span last = run_has_more(reader) ? last_record(runs, records_of(reader)) : (Span){0};
        if (last.at && (!bound.at || compare_records(runs, last, bound) < 0))
            bound = last, bounding = i;
    }
    if (!slice->parts)
        slice->parts = allocate(merge->count, sizeof(Buffer));
    for (size_t i = 0; i < merge->count; i++) {
        /* Later runs keep their equals of the bound for later, but -u must see them together. */
        RunReader *reader = &merge->readers[i];
        bool or_equal = i < bounding || runs->job->config->unique;
        size_t size = bound.at && i != bounding
                          ? size_below(runs, records_of(reader), bound, or_equal)
                          : reader->whole;
        run_take(reader, size, &slice->parts[i]);
        total += size;
    }
    return total > 0;
}

typedef struct {
    const uint64_t *next, *end;
} KeyCursor;

typedef struct {
    KeyCursor *cursors;
    uint64_t *comparisons;
} Counting;

static bool goes_first_counted(void *context, size_t run, size_t other)
{
    Counting *counting = context;
    const KeyCursor *a = &counting->cursors[run], *b = &counting->cursors[other];
    if (a->next == a->end || b->next == b->end)
        return b->next == b->end;
    ++*counting->comparisons;
    return *a->next < *b->next;
}

/* With an umpire, all prefixes tie, so that it sees every match. */
INLINE Player key_player(const KeyCursor *cursors, size_t run, Umpire *umpire)
{
    const KeyCursor *cursor = &cursors[run];
    return (Player){umpire ? 0 : cursor->next < cursor->end ? *cursor->next : UINT64_MAX, run};
}

/* A run that has ended can only win when all that is left equals its stand-in, the largest key. */
INLINE void merge_keys(Tournament tree, Counting counting, uint64_t *out, size_t n, Umpire *umpire)
{
    Player *winners = tree.losers + tree.runs;
    for (size_t run = 0; run < tree.runs; run++)
        winners[tree.runs + run] = key_player(counting.cursors, run, umpire);

    Player winner = tournament_start(tree, winners, umpire, &counting);
    for (size_t i = 0; i < n; i++) {
        KeyCursor *cursor = &counting.cursors[winner.run];
        out[i] = umpire ? *cursor->next : winner.prefix;
        cursor->next += cursor->next < cursor->end;
        winner = tournament_replay(tree, key_player(counting.cursors, winner.run, umpire), umpire,
                                   &counting);
    }
}

static void merge_integers(const Merge *merge, Slice *slice)
{
    Job *job = merge->runs->job;
    Counting counting = {allocate(merge->count, sizeof(KeyCursor)), &job->effort.merging};
    Tournament tree = {allocate(3 * merge->count, sizeof(Player)), 0};
    size_t n = 0;

    for (const Buffer *part = slice->parts; part < slice->parts + merge->count; part++) {
        const uint64_t *keys = (const void *)part->at;
        if (part->size)
            counting.cursors[tree.runs++] = (KeyCursor){keys, keys + part->size / sizeof *keys};
        n += part->size / sizeof *keys;
    }
    uint64_t *keys = (void *)buffer_reserve(&slice->keys, n * sizeof *keys);
    if (job->config->report)
        merge_keys(tree, counting, keys, n, goes_first_counted);
    else
        merge_keys(tree, counting, keys, n, NULL);
    free(tree.losers);
    free(counting.cursors);

    if (job->config->unique)
        n = integers_distinct(keys, keys, 0, n, sizeof *keys);
    if (merge->last_pass)
        integers_print_sorted(job->codec, &slice->out, keys, n, merge->runs->layout,
                              job->framing.delimiter);
    else
        integers_pack(&slice->out, keys, n, merge->runs->layout);
}

static void merge_slice(void *context, void *state)
{
    const Merge *merge = context;
    Slice *slice = state;
    slice->out.size = 0;
    if (merge->runs->packed)
        merge_integers(merge, slice);
    else
        merge_texts(merge->runs->job, slice->parts, merge->count, &slice->out);
}

static void deliver(void *context, void *state)
{
    const Merge *merge = context;
    merge->sink.write(merge->sink.context, buffer_span(&((Slice *)state)->out));
}

static void release(void *context, void *state)
{
    Slice *slice = state;
    for (size_t i = 0; slice->parts && i < ((Merge *)context)->count; i++)
        buffer_free(&slice->parts[i]);
    free(slice->parts);
    buffer_free(&slice->keys);
    buffer_free(&slice->out);
}

void merge_in_parallel(const Runs *runs, RunReader *readers, size_t count, size_t window, Sink sink,
                       bool last_pass)
{
    pipeline_run(&(Pipeline){claim, merge_slice, deliver, NULL, release, sizeof(Slice)},
                 runs->job->team, &(Merge){runs, readers, count, window, sink, last_pass});
}
