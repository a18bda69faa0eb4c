/*
 * What is sorted in memory at one time. Keys fill one region from the top down, so the first
 * line's key is the last in memory, and text fills it from the bottom up. Bare integers have keys
 * only. The key of any other line is a word with the line's offset in its low bits.
 */
#pragma once

#include "io/integers.h"
#include "job/scan.h"

typedef struct {
    size_t offset;
    Place place;
} Landmark;

/* What it takes to get from a word to its line. Hot loops keep a copy, which stays in registers. */
typedef struct {
    const char *text, *end;
    uint64_t mask; /* the bits of the offset; a word with all of them set is a line that -u drops */
    size_t reach;  /* how far most lines get looked at */
    Framing framing;
} LineMap;

typedef struct {
    Job *job;
    Region region;
    size_t count;
    size_t text_size; /* of integers, what they would take as lines */

    bool integers;
    IntegerLayout layout;
    IntegerRange range; /* of all batches so far */

    Landmark *landmarks; /* where each block of lines came from */
    size_t landmark_count;
    Findings findings;
    LineMap map; /* from sorting on */
} Batch;

/* batch.c */

void batch_init(Batch *, Job *);
void batch_clear(Batch *);
void batch_free(Batch *);

/* Whether this much text and this many bytes of keys fit. An empty batch grows until they do. */
bool batch_holds(Batch *, size_t text_size, size_t keys_size, const char *path);

/* The progress may be NULL, here and below. */
void batch_sort(Batch *, Progress *);

INLINE size_t batch_width(const Batch *batch)
{
    return batch->integers ? batch->layout.width : sizeof(uint64_t);
}

/* The keys of the first `count` lines. */
INLINE void *batch_keys(const Batch *batch, size_t count)
{
    return batch->region.at + batch->region.size - count * batch_width(batch);
}

/* A stretch of keys whose lines fill about a block. The first few start no thread. */
enum { SOLO_STRETCHES = 2 };
INLINE size_t batch_lines_a_block(const Batch *batch)
{
    return batch->job->plan.block / (batch->text_size / max_size(batch->count, 1) + 1) + 1;
}

INLINE char *batch_text(const Batch *batch)
{
    return batch->region.at + SLACK;
}

INLINE bool is_dropped(const LineMap *map, uint64_t word)
{
    return (word & map->mask) == map->mask;
}

INLINE Reach reach_of(const LineMap *map)
{
    return map->reach < SHORT_REACH ? SHORT_REACH : LONG_REACH;
}

INLINE Span line_of(const LineMap *map, uint64_t word)
{
    return first_line_within(&map->framing, span_between(map->text + (word & map->mask), map->end),
                             reach_of(map));
}

/* Into the second-level cache, which can have twice as many misses under way as the first. */
INLINE void prefetch_line(const LineMap *map, uint64_t word)
{
    enum { SECOND_LEVEL = 2 };
    const char *line = map->text + (word & map->mask);
    __builtin_prefetch(line, 0, SECOND_LEVEL);
    __builtin_prefetch(line + map->reach, 0, SECOND_LEVEL);
    if (map->reach >= 64)
        __builtin_prefetch(line + map->reach / 2, 0, SECOND_LEVEL);
}

/* For a loop over n words that is at word i. */
INLINE void prefetch_ahead(const LineMap *map, const uint64_t *words, size_t i, size_t n)
{
    enum { AHEAD = 48 };
    if (i + AHEAD < n)
        prefetch_line(map, words[i + AHEAD]);
}

/* Why reading has stopped. */
typedef enum { INPUT_ENDED, BATCH_FULL, NOT_INTEGERS, ENOUGH_FOR_TOP } Stop;

/* read_integers.c */

Stop read_integers(Batch *);

/* convert.c */

/* There must be room for the new keys. */
void batch_recode(Batch *, IntegerLayout);

/* Turns the integers into lines, if there is room for their text. */
bool batch_spell_out(Batch *);

/* read_lines.c */

/* With a cutoff, it takes only the lines that may still be among the first. */
typedef struct Cutoff Cutoff;
Stop read_lines(Batch *, const Cutoff *);

/* Lines that have been given room in a batch, and can be stored by any thread. */
typedef struct {
    Span text;
    size_t count;
    size_t offset, index;
} Lines;

void lines_reserve(Batch *, Lines *, Place origin);
void lines_store(const Batch *, const Lines *);

/* emit.c */

/* Writes the sorted lines to the sink; integers in packed form if `packed`. */
void batch_emit(const Batch *, Sink, bool packed, Progress *);

/* sort_lines.c */

void sort_lines(Batch *, Progress *);
