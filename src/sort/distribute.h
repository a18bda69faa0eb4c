/*
 * Distributing a batch's text into buckets, the multiway round that comes before QuickXsort. Each
 * chunk is rearranged in place, so that it holds one fragment of each bucket after the other.
 * A bucket is thus a fragment in every chunk, and its lines keep the order of the input.
 */
#pragma once

#include "base/progress.h"
#include "sort/batch.h"

/*
 * Where a fragment starts in its chunk. The high 40 bits are a byte offset and the low 24 a line
 * number, so one addition advances both.
 */
typedef uint64_t BucketOffset;

INLINE BucketOffset bucket_offset(size_t offset, size_t line)
{
    return offset << CHUNK_LINE_BITS | line;
}

INLINE size_t offset_bytes(BucketOffset offset)
{
    return offset >> CHUNK_LINE_BITS;
}

INLINE size_t offset_lines(BucketOffset offset)
{
    return offset & CHUNK_LINES_LIMIT;
}

typedef struct {
    const Batch *batch;
    size_t bucket_count;
    Shared *shared;        /* for each bucket, as in Splitters */
    BucketOffset *offsets; /* for each chunk, of each bucket and of the end */
} Distribution;

/* The lines that one chunk has of one bucket. */
typedef struct {
    Span text;
    const AbbreviatedKey *abbreviations;
    size_t count;
} Fragment;

/*
 * Rearranges the text of the batch, which must then stay as it is until distribution_free. A small
 * batch is one bucket as it stands. The progress counts the lines, and may be NULL.
 */
Distribution distribute_batch(Batch *, const Engine *, Progress *);
void distribution_free(Distribution *);

INLINE Fragment fragment_of(const Distribution *distribution, size_t bucket, size_t chunk)
{
    const Chunk *whole = &distribution->batch->chunks[chunk];
    const BucketOffset *offset =
        distribution->offsets + chunk * (distribution->bucket_count + 1) + bucket;
    const char *text = chunk_text(distribution->batch, whole).at;
    return (Fragment){
        .text = span_between(text + offset_bytes(offset[0]), text + offset_bytes(offset[1])),
        .abbreviations =
            batch_abbreviations(distribution->batch, whole->first + offset_lines(offset[0])),
        .count = offset_lines(offset[1] - offset[0]),
    };
}
