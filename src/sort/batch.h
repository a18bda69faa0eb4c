/*
 * What is sorted in memory at one time: numbers, and the text of the other lines, both in the order
 * of the input. Room for a block is set aside in that order too, and filled by any thread.
 */
#pragma once

#include "sort/sorter.h"

/*
 * Neighbouring blocks that are distributed in one go. SLACK lies between two chunks, so that one
 * thread's reading ahead does not meet another's writing.
 */
typedef struct {
    size_t offset, size;
    size_t first, count; /* lines */
} Chunk;

/* A chunk has fewer than 2^CHUNK_LINE_BITS lines, so that distribute.h can pack their number. */
enum { CHUNK_LINE_BITS = SHRINKABLE(24, 8), CHUNK_LINES_LIMIT = (1 << CHUNK_LINE_BITS) - 1 };
_Static_assert((int)BLOCK_LIMIT <= (int)CHUNK_LINES_LIMIT, "any block fits a stretch");

typedef enum { TEXT, ABBREVIATIONS, POSITIONS, NUMBERS, REGIONS } RegionName;

typedef struct {
    size_t text, lines, numbers;
    size_t parsed;  /* the bytes of input behind all those */
    size_t longest; /* no line is longer */
} Amounts;

typedef struct {
    const Parser *parser;
    size_t budget; /* without the workspace; job/plan.h tells who pays for what */
    Workspace workspace;
    size_t grain, coarsest_grain; /* what one thread is to work on at a time, by weight */
    uint64_t expected;            /* bytes of input, from this batch on; 0 if unknown */
    bool keeps_positions;         /* how many numbers came before each line of text */
    bool counted;                 /* it is to be sorted as one array of words */
    bool sorts_into_copy;         /* as for the cuts of --top */
    struct Ranks *ranks;          /* If not NULL, only these are wanted; see select.h. */

    size_t waiting; /* the memory of blocks that wait for the next batch */
    Storage storage;
    Amounts held;
    Region regions[REGIONS];
    Chunk *chunks;
    size_t chunk_count;
    uint32_t stores_begun;
    Counter stores_ended;
} Batch;

/* The weight of a chunk or a bucket. It grows with the batch, so that fragments stay long. */
size_t batch_grain(const Batch *);

/* Where a block goes. */
typedef struct {
    Amounts before;
    Storage storage;
} Reservation;

/* False if the batch is full, which an empty one never is. It was parsed for `storage`. */
bool batch_reserve(Batch *, const Parsed *, Storage storage, Reservation *);
Reservation batch_insist(Batch *, const Parsed *); /* whatever the budget */
void batch_store(Batch *, const Parsed *, Reservation);

/* Whether the budget has room to turn all numbers into text. */
bool batch_can_demote_all(const Batch *);

/* Cuts the regions back to what they hold, if sorting needs their room. They may move. */
void batch_make_way(Batch *);

/* The memory that the threads have for sorting it. */
size_t batch_workspace(const Batch *);

/* What a thread needs for copies of the longest line. */
size_t batch_line_memory(const Batch *);

/* Adds lines as text, whatever the budget. */
void batch_add_text(Batch *, Span text);

void batch_swap_text(Batch *, Batch *);
void batch_clear_text(Batch *);
void batch_clear(Batch *);
void batch_free(Batch *);

INLINE Numbers batch_numbers(const Batch *batch)
{
    return (Numbers){batch->regions[NUMBERS].at, batch->held.numbers, batch->storage};
}

INLINE Span chunk_text(const Batch *batch, const Chunk *chunk)
{
    return (Span){batch->regions[TEXT].at + chunk->offset, chunk->size};
}

/* NULL if there are none. */
INLINE AbbreviatedKey *batch_abbreviations(const Batch *batch, size_t first_line)
{
    return batch->parser->abbreviated
               ? (AbbreviatedKey *)(void *)batch->regions[ABBREVIATIONS].at + first_line
               : NULL;
}
