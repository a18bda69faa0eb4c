/*
 * Merging sorted streams: runs on disk, the files of -m, or a batch's numbers and exceptions.
 *
 * Each stream is seen through a lookahead, its next few kilobytes. The least of the lookaheads'
 * last lines is the bound: nothing that is still unread can go before it. So all lines up to the
 * bound, a slice, can be merged without knowing the rest:
 *
 *               lookahead          part of this slice
 *   stream 0    a  d  f  k  ...    a  d  f
 *   stream 1    b  c  e  f  ...    b  c  e  f            its last line, f, is the bound
 *   stream 2    f  g  h  m  ...    nothing
 *
 * Stream 1 may have another f to come, which must go before that of stream 2. So streams after the
 * bounding one keep their equals of the bound for a later slice.
 *
 * One thread at a time cuts a slice, by bisection in each lookahead. It merges that (slice.c) while
 * the next thread cuts the next, and the slices go to the sink in order.
 *
 * One tournament (tournament.c) on one thread does all that is left where slices will not do:
 *
 *   - Cutting takes for granted that the streams are sorted, and merging finds out. If they are
 *     not, that slice and the later ones are put back first.
 *   - A slice has no room in the budget (room.h), or a line is very long.
 *   - The streams are very many, or --count wants the comparisons.
 *   - The slices prove too thin to repay a look at every stream. They are if a lookahead holds only
 *     a line or two, or if many streams follow one another, as daily logs do.
 */
#include "merge/merge.h"

#include "base/pipeline.h"
#include "merge/room.h"
#include "merge/slice.h"
#include "merge/tournament.h"
#include "parse/unique.h"

/* A line this long is written from where it is, which only the tournament does. */
enum { LONG_LINE = SHRINKABLE(4 * MIB, KIB) };

typedef struct {
    const Merger *merger;
    const Parser *parser;
    Stream *streams;
    size_t count, lookahead;
    Trust trust;
    Sink sink;

    size_t need;            /* the sum of the streams' needs */
    int64_t credit;         /* the lines that slices have held, less what cutting them cost */
    atomic_bool halted;     /* no further slice is cut */
    bool failed, satisfied; /* a slice was out of order; the sink wants no more */
    Buffer *put_back;       /* for each stream, the lines of slices that failed */
    Totals dropped;         /* by -u */
    Buffer last;            /* under -u, the last line that went out */
    Buffer printed[2];      /* the text of numbers that are compared with lines */
    Part *parts;            /* of the tournament */
} Merge;

/* One line or number of a stream. */
typedef struct {
    Span bytes;
    Storage storage;
} Element;

static Element element_at(const Merge *merge, Span from, Storage storage)
{
    Span bytes = storage.width ? (Span){from.at, storage.width}
                               : with_delimiter(first_line(&merge->parser->framing, from));
    return (Element){bytes, storage};
}

/* The element that holds the byte at `offset`. */
static Element element_around(const Merge *merge, Span elements, size_t offset, Storage storage)
{
    size_t start = storage.width
                       ? offset / storage.width * storage.width
                       : whole_lines(&merge->parser->framing, (Span){elements.at, offset});
    return element_at(merge, span_after(elements, start), storage);
}

/* Among quoted records this takes a pass over the lookahead, so the stream remembers it. */
static Element last_element(const Merge *merge, Stream *stream)
{
    Span front = stream_front(stream);
    if (!stream->last_size)
        stream->last_size =
            element_around(merge, front, front.size - 1, stream->storage).bytes.size;
    return (Element){span_after(front, front.size - stream->last_size), stream->storage};
}

static uint64_t number_of(Element element)
{
    return number_at(numbers_in(element.bytes, element.storage), 0);
}

static Span line_of(const Merge *merge, Element element, Buffer *room)
{
    return element.storage.width ? number_line(merge->parser->format, number_of(element), room)
                                 : (Span){element.bytes.at, element.bytes.size - 1};
}

static int compare_elements(Merge *merge, Element a, Element b)
{
    if (a.storage.width && b.storage.width)
        return THREE_WAY(number_of(a), number_of(b));
    return ordering_compare(merge->parser->ordering, 0, line_of(merge, a, &merge->printed[0]),
                            line_of(merge, b, &merge->printed[1]));
}

/*
 * The size of the elements that go before the bound, or also tie with it under ASCENDING. Often
 * there are none, so the bisection tries the first element first.
 */
static size_t size_before(Merge *merge, Span elements, Storage storage, Element bound,
                          Ascent ascent)
{
    Span open = elements;
    for (size_t probe = 0; open.size; probe = open.size / 2) {
        Element element = element_around(merge, open, probe, storage);
        if (ascends(compare_elements(merge, element, bound), ascent))
            open = span_between(span_end(element.bytes), span_end(open));
        else
            open = span_between(open.at, element.bytes.at);
    }
    return (size_t)(open.at - elements.at);
}

static Span peek(const Merge *merge, size_t stream)
{
    return stream_peek(&merge->streams[stream], &merge->parser->framing, merge->lookahead);
}

typedef struct {
    Slice slice;
    size_t *sizes;
    bool sorted;
    Prepared prepared;
    Span last; /* under -u, the last of the merged lines */
} Worker;

/*
 * Fills the lookaheads, and returns whether a thread has room for a slice of them. Its buffers grow
 * to the largest part that it has had of each stream, which is at most a whole lookahead.
 */
static bool look_ahead(Merge *merge)
{
    for (size_t i = 0; i < merge->count; i++) {
        Stream *stream = &merge->streams[i];
        const size_t before = stream_front(stream).size, size = peek(merge, i).size;
        if (size > merge->lookahead + LONG_LINE)
            return false;
        if (size == before && stream->need)
            continue;
        size_t more = less_or_zero(memory_for_part(merge->parser, stream), stream->need);
        stream->need += more;
        merge->need += more;
    }
    return merge->need <= memory_for_slices(merge->merger);
}

/*
 * A slice costs two or more comparisons for each stream, on one thread. It repays that only if it
 * holds about this many lines. Where slices are thinner, as with 365 daily files or 200 files of
 * 20 KB lines, the tournament takes about a tenth of their time.
 */
static int64_t cost_of_slice(const Merge *merge)
{
    enum { LINES_A_STREAM = SHRINKABLE(4, 1) };
    return (int64_t)merge->count * LINES_A_STREAM;
}

/* Thick slices pay for only so many thin ones, as the lines may get long further on. */
static void account_for_slice(Merge *merge, size_t lines)
{
    enum { MOST_PREPAID = 64 };
    const int64_t cost = cost_of_slice(merge), credit = merge->credit + (int64_t)lines - cost;
    merge->credit = credit < MOST_PREPAID * cost ? credit : MOST_PREPAID * cost;
}

/* Numbers stay with slices, as the tournament would have to take them as text. */
static bool slices_pay(const Merge *merge)
{
    enum { ON_TRIAL = SHRINKABLE(4, 8) };
    return merge->parser->format || merge->credit >= -ON_TRIAL * cost_of_slice(merge);
}

/* Finds the size of each stream's part, and returns their sum. */
static size_t measure_slice(Merge *merge, size_t *sizes)
{
    size_t bounding = merge->count, total = 0;
    Element bound = {0};

    for (size_t i = 0; i < merge->count; i++) {
        sizes[i] = stream_front(&merge->streams[i]).size;
        if (!stream_has_more(&merge->streams[i]))
            continue;
        Element last = last_element(merge, &merge->streams[i]);
        if (!bound.bytes.at || compare_elements(merge, last, bound) < 0) {
            bound = last;
            bounding = i;
        }
    }
    for (size_t i = 0; i < merge->count; i++) {
        /* Later streams keep their equals of the bound for later. */
        if (bound.bytes.at && i != bounding)
            sizes[i] =
                size_before(merge, stream_front(&merge->streams[i]), merge->streams[i].storage,
                            bound, i < bounding ? ASCENDING : STRICTLY_ASCENDING);
        total += sizes[i];
    }
    account_for_slice(merge, total / max_size(bound.bytes.size, 1));
    return total;
}

static size_t need_of_slice(void *context, void *state)
{
    (void)state;
    return ((const Merge *)context)->need;
}

static bool cut_slice(void *context, void *state)
{
    Merge *merge = context;
    Worker *worker = state;
    if (!worker->sizes) {
        worker->sizes = allocate(merge->count, sizeof(size_t));
        worker->slice =
            (Slice){.parts = allocate(merge->count, sizeof(Part)), .count = merge->count};
    }
    if (merge->halted || !slices_pay(merge) || !look_ahead(merge) ||
        !measure_slice(merge, worker->sizes))
        return false;
    for (size_t i = 0; i < merge->count; i++)
        stream_take(&merge->streams[i], worker->sizes[i], &worker->slice.parts[i]);
    return true;
}

static void merge_slice(void *context, void *state)
{
    const Merge *merge = context;
    Worker *worker = state;
    Slice *slice = &worker->slice;
    worker->sorted = slice_merge(slice, merge->merger, merge->trust,
                                 merge->sink.write_packed ? PACKED_IF_NUMBERS : AS_TEXT);
    if (!worker->sorted || slice->packed)
        return;
    if (merge->parser->ordering->unique)
        worker->last = last_line(&merge->parser->framing, slice->merged);
    sink_prepare(merge->sink, slice->merged, &worker->prepared);
}

/* Under -u, a slice may start with a repeat of the line that the one before ended with. */
static Span without_repeat(Merge *merge, Span lines, Span last)
{
    const Parser *parser = merge->parser;
    Span first = first_line(&parser->framing, lines);
    if (drop_if_duplicate(parser, kept_line(&merge->last), first, &merge->dropped))
        lines = span_after(lines, first.size + 1);
    if (lines.size)
        buffer_assign(&merge->last, with_delimiter(last));
    return lines;
}

static bool write_slice(Merge *merge, const Worker *worker)
{
    Span merged = worker->slice.merged;
    totals_add(&merge->dropped, worker->slice.dropped);
    if (worker->slice.packed)
        return merge->sink.write_packed(merge->sink.context, merged);
    if (merge->parser->ordering->unique)
        merged = without_repeat(merge, merged, worker->last);
    return merged.size == worker->prepared.lines.size
               ? sink_write_prepared(merge->sink, &worker->prepared)
               : sink_write(merge->sink, merged);
}

static void deliver_slice(void *context, void *state)
{
    Merge *merge = context;
    Worker *worker = state;
    if (!worker->sorted && merge->trust == KNOWN_SORTED)
        die_of_failed_check("a sorted run has come back out of order");
    merge->failed |= !worker->sorted;

    for (size_t i = 0; i < merge->count && !merge->satisfied; i++) {
        Part *part = &worker->slice.parts[i];
        if (merge->failed) {
            buffer_append(&merge->put_back[i], part->bytes);
        } else if (part->bytes.size) {
            part_pass(part, merge->parser, &merge->streams[i]);
            part_keep_last(part, merge->parser, &merge->streams[i]);
        }
    }
    if (!merge->failed && !merge->satisfied)
        merge->satisfied = !write_slice(merge, worker);
    if (merge->failed || merge->satisfied)
        merge->halted = true;
}

static void release_worker(void *context, void *state)
{
    (void)context;
    slice_free(&((Worker *)state)->slice);
    prepared_free(&((Worker *)state)->prepared);
    free(((Worker *)state)->sizes);
}

static void merge_by_slices(Merge *merge)
{
    enum { TOO_FEW_FOR_THREADS = 2 };
    Pipeline steps = {.claim = cut_slice,
                      .need = need_of_slice,
                      .work = merge_slice,
                      .commit = deliver_slice,
                      .release = release_worker,
                      .state_size = sizeof(Worker),
                      .memory = memory_for_slices(merge->merger),
                      .solo = TOO_FEW_FOR_THREADS};
    merge->put_back = allocate(merge->count, sizeof(Buffer));
    pipeline_run(&steps, merge->merger->engine.team, merge);

    for (size_t i = 0; i < merge->count; i++) {
        if (merge->put_back[i].size)
            stream_put_back(&merge->streams[i], buffer_span(&merge->put_back[i]));
        buffer_free(&merge->put_back[i]);
    }
    free(merge->put_back);
}

/* Hands the tournament the stream's whole lookahead, in place of the one before. */
static Entrant next_entrant(void *context, size_t i)
{
    Merge *merge = context;
    Part *part = &merge->parts[i];
    stream_reclaim(&merge->streams[i], part);
    size_t size = peek(merge, i).size;
    if (size == 0)
        return (Entrant){0};

    Parser of_text = parser_of_text(merge->parser);
    stream_take(&merge->streams[i], size, part);
    Span text = part_text(part, merge->parser);
    part_parse(part, &of_text);
    part_pass(part, &of_text, &merge->streams[i]);
    return (Entrant){text, parsed_abbreviations(&part->parsed)};
}

static void tell_of_disorder(void *context, size_t i, Span line)
{
    Merge *merge = context;
    part_tell_of_disorder(&merge->parts[i], merge->parser, line);
}

static void merge_by_tournament(Merge *merge)
{
    Buffer out = {0}, cursors = {0};
    Entrant *entrants = allocate(merge->count, sizeof *entrants);
    merge->parts = allocate(merge->count, sizeof(Part));
    Tournament rules = {.parser = merge->parser,
                        .out = &out,
                        .cursors = &cursors,
                        .last = &merge->last,
                        .dropped = &merge->dropped,
                        .comparisons = merge->merger->comparisons,
                        .refill = next_entrant,
                        .disorder = tell_of_disorder,
                        .context = merge,
                        .sink = merge->sink,
                        .flush_size = merge->merger->block_size};
    tournament_run(&rules, entrants, merge->count);

    for (size_t i = 0; i < merge->count; i++)
        part_free(&merge->parts[i]);
    free(merge->parts);
    free(entrants);
    buffer_free(&out);
    buffer_free(&cursors);
}

void merge_streams(const Merger *merger, Stream *streams, size_t count, Trust trust,
                   size_t lookahead, Sink sink)
{
    /* Each slice costs a look at every stream, yet may hold no more than one lookahead. */
    enum { LOOKAHEAD_A_STREAM = SHRINKABLE(32, 8) };
    Merge merge = {.merger = merger,
                   .parser = merger->parser,
                   .streams = streams,
                   .count = count,
                   .lookahead = lookahead,
                   .trust = trust,
                   .sink = sink};
    if (!merger->comparisons && count <= lookahead / LOOKAHEAD_A_STREAM)
        merge_by_slices(&merge);

    bool left = false;
    for (size_t i = 0; i < count && !merge.satisfied; i++)
        left |= peek(&merge, i).size > 0;
    if (left)
        merge_by_tournament(&merge);
    ledger_book(merger->parser->ledger, DROPPED, merge.dropped);

    for (size_t i = 0; i < count; i++) {
        buffer_free(&streams[i].lookahead);
        buffer_free(&streams[i].last);
    }
    buffer_free(&merge.last);
    buffer_free(&merge.printed[0]);
    buffer_free(&merge.printed[1]);
}
