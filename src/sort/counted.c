/*
 * --count: QuickXsort on one array, with one comparison for the whole ordering. Each line is one
 * word. Its low bits are the line's offset, and its high bits the start of its first normalized
 * key. Those make most comparisons cheaper, but never change their result or their number.
 */
#include "parse/unique.h"
#include "sort/writers.h"

typedef struct {
    const Parser *parser;
    Span text;
    uint64_t mask; /* the bits of the offset */
} Lines;

INLINE Span line_of(const Lines *lines, uint64_t word)
{
    return first_line(&lines->parser->framing, span_after(lines->text, word & lines->mask));
}

static int compare_lines(const void *context, uint64_t a, uint64_t b)
{
    const Lines *lines = context;
    const Ordering *ordering = lines->parser->ordering;
    if ((a ^ b) > lines->mask)
        return THREE_WAY(a, b);
    int order = ordering_compare(ordering, 0, line_of(lines, a), line_of(lines, b));
    /* Lines that tie keep their order, unless they are identical. strcoll() ties others too. */
    return order || ordering->keys[ordering->count - 1].plain ? order : THREE_WAY(a, b);
}

/* The same for the order of the bytes, in one pass over both lines. It saves 30% on URLs. */
static int compare_plain_lines(const void *context, uint64_t a, uint64_t b)
{
    const Lines *lines = context;
    if ((a ^ b) > lines->mask)
        return THREE_WAY(a, b);
    const char *x = lines->text.at + (a & lines->mask), *y = lines->text.at + (b & lines->mask);
    const char delimiter = lines->parser->framing.delimiter;

    uint32_t stops;
    for (; !(stops = differences32(x, y) | matches32(x, delimiter)); y += 32)
        x += 32;
    char p = x[__builtin_ctz(stops)], q = y[__builtin_ctz(stops)];
    int order = (p == delimiter ? -1 : (uint8_t)p) - (q == delimiter ? -1 : (uint8_t)q);
    return lines->parser->ordering->keys->reverse ? -order : order;
}

/* The engine calls this some comparisons ahead. That halves the time on URLs. */
static void fetch_line(const void *context, uint64_t word)
{
    const Lines *lines = context;
    __builtin_prefetch(lines->text.at + (word & lines->mask));
    __builtin_prefetch(lines->text.at + (word & lines->mask) + 63);
}

/* The bytes that all normalized keys start with would tell nothing, and are skipped. */
static void make_words(const Batch *batch, const Lines *lines, uint64_t *words)
{
    enum { WANTED = SHRINKABLE(256, 32) };
    const Key *key = lines->parser->ordering->keys;
    char rooms[2][WANTED + SLACK];
    size_t count = 0, shared = WANTED - 8;
    for (size_t i = 0; i < batch->chunk_count; i++)
        for (Span rest = chunk_text(batch, &batch->chunks[i]); rest.size;)
            words[count++] =
                (size_t)(take_line(&lines->parser->framing, &rest).at - lines->text.at);

    NormalizedKey first = key_normalize(key, line_of(lines, words[0]), rooms[0], WANTED);
    shared = min_size(shared, first.size);
    for (size_t i = 1; i < count && shared; i++)
        shared = key_difference(
            first, key_normalize(key, line_of(lines, words[i]), rooms[1], max_size(shared, 8)), 0,
            shared);
    for (size_t i = 0; i < count; i++) {
        NormalizedKey normalized =
            key_normalize(key, line_of(lines, words[i]), rooms[1], shared + 8);
        words[i] |= (key_window(normalized, shared) ^ key_direction(key)) & ~lines->mask;
    }
}

static void write_in_order(const Lines *lines, const uint64_t *words, size_t count,
                           size_t block_size, Sink sink)
{
    enum { AHEAD = 16 };
    const Parser *parser = lines->parser;
    Buffer out = {0};
    Span kept = {0};
    Totals dropped = {0};
    for (size_t i = 0; i < count; i++) {
        fetch_line(lines, words[min_size(i + AHEAD, count - 1)]);
        Span line = line_of(lines, words[i]);
        if (parser->ordering->unique && drop_if_duplicate(parser, kept, line, &dropped))
            continue;
        kept = line;
        if (out.size + line.size < block_size) {
            buffer_append(&out, with_delimiter(line));
            continue;
        }
        sink_write(sink, buffer_span(&out));
        sink_write(sink, with_delimiter(line));
        out.size = 0;
    }
    sink_write(sink, buffer_span(&out));
    ledger_book(parser->ledger, DROPPED, dropped);
    buffer_free(&out);
}

static void count_text(const Batch *batch, const Merger *merger, Sink sink, Counts *counts)
{
    const Parser *parser = batch->parser;
    Lines lines = {.parser = parser,
                   .text = {batch->regions[TEXT].at, batch->held.text},
                   .mask = low_bits(bit_width(batch->held.text))};
    uint64_t *words = reallocate(NULL, batch->held.lines, sizeof *words);
    make_words(batch, &lines, words);

    Engine engine = merger->engine;
    engine.compare = parser->ordering->keys->plain ? compare_plain_lines : compare_lines;
    engine.prefetch = fetch_line;
    engine.context = &lines;
    engine_count(&engine, words, batch->held.lines, counts);
    write_in_order(&lines, words, batch->held.lines, merger->block_size, sink);
    free(words);
}

void write_counted(Batch *batch, const Merger *merger, Sink sink, Counts *counts)
{
    if (batch->held.lines && batch->held.numbers)
        demote_all(batch, NULL);
    if (batch->held.lines) {
        count_text(batch, merger, sink, counts);
        return;
    }
    Numbers numbers = batch_numbers(batch);
    Stream sorted = stream_of_numbers(numbers);
    Merger uncounted = *merger;
    uncounted.comparisons = NULL;
    engine_count(&merger->engine, (void *)numbers.at, numbers.count, counts);
    merge_streams(&uncounted, &sorted, 1, KNOWN_SORTED, merger->block_size / 2, sink);
}
