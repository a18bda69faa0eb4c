/*
 * What is sorted in memory at one time: numbers, and the text of the other lines, both in the order
 * of the input. The batch owns copies of all that it is given.
 *
 * The order of calls:
 *
 *   1. Set the members up to `storage`, and the rest to zeros.
 *   2. For each block, batch_reserve and then batch_store. Reservations are made one at a time and
 *      in the order of the input. Stores run on any thread, and each must follow soon, as the next
 *      reservation may wait for it.
 *   3. When all stores have ended, batch_make_way, and a function of writers.h to sort and write.
 *   4. batch_clear to go on with step 2, or batch_free.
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
_Static_assert((int)BLOCK_LIMIT <= (int)CHUNK_LINES_LIMIT, "any block fits a chunk");

/* POSITIONS has, for each line of text, how many numbers came before it in the input. */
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
    size_t grain, coarsest_grain; /* the least and the most for batch_grain */
    uint64_t expected;            /* bytes of input, from this batch on; 0 if unknown */
    bool keeps_positions;         /* it fills POSITIONS */
    bool counted;                 /* it will be sorted for --count, with a word for each line */
    bool sorts_into_copy;         /* it will be sorted into memory, as --top does */
    struct Ranks *ranks;          /* if not NULL, only these are wanted; see select.h */

    Storage storage; /* of the numbers; it is widened when a block needs that */

    size_t waiting;   /* the memory of blocks that wait for the next batch */
    unsigned as_text; /* for so many batches, this one included, no line is to become a number */
    Amounts held;
    Region regions[REGIONS];
    Chunk *chunks;
    size_t chunk_count;
    uint32_t stores_begun;
    Counter stores_ended;
} Batch;

/*
 * The weight (see weight_of) that a chunk or a bucket should have. It grows with the batch, as more
 * chunks and buckets would make the fragments too short to be read fast.
 */
size_t batch_grain(const Batch *);

/* Where a block goes: after all that the batch held before it. */
typedef struct {
    Amounts before;
    Storage storage;
} Reservation;

/*
 * Sets room aside for a block that was parsed for `storage`. Returns false if the batch is full. An
 * empty batch exceeds its budget if need be, and fails only if the system has no memory.
 */
bool batch_reserve(Batch *, const Parsed *, Storage storage, Reservation *);
Reservation batch_reserve_anyway(Batch *, const Parsed *); /* ignores the budget */
void batch_store(Batch *, const Parsed *, Reservation);

/* Whether the budget has room to turn all numbers into text. */
bool batch_can_demote_all(const Batch *);

/* Cuts the regions back to what they hold, if sorting needs their room. They may move. */
void batch_make_way(Batch *);

/* The memory that the threads have for sorting it. */
size_t batch_workspace(const Batch *);

/* What a thread needs for copies of the longest line. */
size_t batch_line_memory(const Batch *);

/* Parses and adds lines as text, ignoring the budget. */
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

/* The abbreviated keys from that line on, or NULL if the parser makes none. */
INLINE AbbreviatedKey *batch_abbreviations(const Batch *batch, size_t first_line)
{
    return batch->parser->abbreviated
               ? (AbbreviatedKey *)(void *)batch->regions[ABBREVIATIONS].at + first_line
               : NULL;
}
